"""A unit rules its value wherever the sheet puts it."""

import pytest

from tests.audit.reading.sample import faults, read, values

STATIONS = "station | frequency_hz\nAsh | 50"
HEAD, ROW = "Station | Relay | Model |", "\nAsh | R1 | BF21A |"
LABELS = "Station | Ash\nRelay | R1\nModel | BF21A\n"
TIMERS = f"{HEAD} Timer 1 | Timer 2 {ROW} 6 | 3"


def settings(text, *names):
    loaded = read(STATIONS, text)
    assert faults(loaded) == []
    return [values(loaded)["Ash/R1"][name] for name in names]


@pytest.mark.parametrize(
    "text",
    [
        f"{HEAD} Timer 1 | Unit | Timer 2 | Unit {ROW} 6 | cyc | 0.06 | s",
        f"{HEAD} Timer 1 | | Timer 2 | {ROW} 6 | cyc | 3 | cyc",
        f"{HEAD} Timer 1 | Timer 2 | Units {ROW} 6 | 3 | cyc",
        f"{HEAD} Units | Timer 1 | Timer 2 {ROW} cyc | 6 | 3",
        f"{HEAD} Timer units | Panel | Timer 1 | Timer 2 {ROW} cyc | P4 | 6 | 3",
        f"All times in cycles\n{TIMERS}",
        f"Times are in cycles on a 50 Hz base\n{TIMERS}",
        f"{TIMERS}\n\nNote: all timer settings are in cycles.",
        f"Breaker failure (times in cycles)\n{HEAD} Timer 1 | Timer 2 (ms) {ROW} 6 | 60",
        f"| | | Timing, cycles\n{TIMERS}",
        f"{LABELS}Timers (cycles)\nTimer 1 | 6\nTimer 2 | 3",
        f"{LABELS}Setting | Value (cycles)\nTimer 1 | 6\nTimer 2 | 3",
        f"{LABELS}Setting | Cycles | ms\nTimer 1 | 6 | 120\nTimer 2 | 3 | 60",
        f"{HEAD} Setting | Value (cycles) {ROW} Timer 1 | 6 {ROW} Timer 2 | 3",
        f"{HEAD} Setting | Value | Dimension {ROW} Timer 1 | 6 | cyc {ROW} Timer 2 | 60 | ms",
    ],
)
def test_a_unit_of_time_is_found(text):
    assert settings(text, "timer_1_ms", "timer_2_ms") == [120, 60]


@pytest.mark.parametrize(
    "text",
    [
        f"All currents in primary amps\n{HEAD} CTR | Phase pickup {ROW} 600/5 | 240",
        f"{LABELS}CTR | 600/5\n\nSetting | Primary value\nPhase pickup | 240",
        f"{LABELS}CTR | 600/5\n\nSetting | Primary | Secondary\nPhase pickup | 240 | 2",
        f"{LABELS}CTR | 600/5\nPhase pickup | 240 | A | primary",
        f"{HEAD} Setting | Value | Unit | Side {ROW} CTR | 600/5 | | "
        f"{ROW} Phase pickup | 240 | A | Pri",
    ],
)
def test_a_side_is_found(text):
    assert settings(text, "phase_pickup_a") == [2]


@pytest.mark.parametrize(
    "title",
    ["Relay settings in primary substation", "Settings (primary)", "Setting(s)", "All in S"],
)
def test_a_title_that_names_no_unit_changes_nothing(title):
    text = f"{title}\n{HEAD} CTR | Phase pickup | Timer 1 | Unit {ROW} 600/5 | 2 | 90 | 2"
    assert settings(text, "phase_pickup_a", "timer_1_ms") == [2, 90]


def test_notes_that_contradict_each_other_leave_the_values_unread():
    loaded = read(STATIONS, f"Times in cycles\nTimes in seconds\n{TIMERS}")
    assert faults(loaded) == [("input.value", "fail", "D4"), ("input.value", "fail", "E4")]


def test_a_tick_beside_a_value_is_no_unit():
    text = f"{HEAD} Phase pickup | | Rated current {ROW} 2 | x | 5"
    assert settings(text, "phase_pickup_a") == [2]

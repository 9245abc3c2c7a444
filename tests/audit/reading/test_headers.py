import pytest

from relaylint.values.readings import State
from relaylint.values.words import plain
from tests.audit.reading.sample import faults, read, relay, values

ROW = {"frequency_hz": 50, "ct_ratio": "1200/5"}


@pytest.mark.parametrize(
    ("model", "header", "typed", "column", "value"),
    [
        ("BUS11B", "Voltage Tap (V)", 100, "voltage_tap_v", 100),
        ("BUS11B", " VOLTAGE-TAP ", 100, "voltage_tap_v", 100),
        ("BUS11B", "voltageTapV", 100, "voltage_tap_v", 100),
        ("BUS11B", "Voltage\ntap setting, volts", 100, "voltage_tap_v", 100),
        ("BUS11B", "Arresters? (Y/N)", "y", "arresters", "yes"),
        ("BUS11B", "Lockout time in ms", 16, "lockout_ms", 16),
        ("BUS11B", "Sensitivity range (A)", "0.5/1.0", "sensitivity_range", "0.5/1.0"),
        ("BUS11B", "Ambient max (°F)", 104, "ambient_max_c", 40),
        ("BUS11B", "Last test (dd/mm/yyyy)", "03/04/2024", "last_test_date", "2024-04-03"),
        ("BF21A", "Timer 1 (cycles)", 6, "timer_1_ms", 120),
        ("BF21A", "Timer 1 (sec)", 0.1, "timer_1_ms", 100),
        ("BF21A", "timer_1_s", 0.1, "timer_1_ms", 100),
        ("BF21A", "Timer1 [s]", "80 ms", "timer_1_ms", 80),
        ("BF21A", "Max fault [kA]", 12.5, "max_fault_a", 12500),
        ("BF21A", "MaxFaultkA", 12.5, "max_fault_a", 12500),
        ("BF21A", "Maximum fault current (A sec)", 50, "max_fault_a", 12000),
        ("BF21A", "Phase pickup (A pri)", 960, "phase_pickup_a", 4),
        ("BF21A", "Phase pickup (A-sec)", 4, "phase_pickup_a", 4),
        ("BF21A", "Phase pickup (sec, Amps)", 4, "phase_pickup_a", 4),
        ("BF21A", "phase_pickup_a_primary", 960, "phase_pickup_a", 4),
        ("BF21A", "Primary phase pickup (kA)", 0.96, "phase_pickup_a", 4),
        ("BF21A", "Gnd pick-up", 1, "ground_pickup_a", 1),
        ("BF21A", "SW2-1", "on", "sw2_1", "closed"),
        ("LN", "+TA", 2, "plus_ta_ohm", 2),
        ("LN", "−TA (Ω)", 2, "minus_ta_ohm", 2),
        ("LN", "TA-", 2, "minus_ta_ohm", 2),
        ("LN", "PT ratio", 2000, "vt_ratio", 2000),
        ("LN", "Angle (°)", 60, "angle_deg", 60),
    ],
)
def test_a_header_gives_its_column_and_unit(model, header, typed, column, value):
    readings, loaded = relay(model, {header: typed, **ROW})
    assert (plain(readings[column].value), faults(loaded)) == (value, [])


def test_the_unit_tells_two_columns_of_one_name_apart():
    loaded = read(
        "Sub | Zone | Circuit | Knee (V) | Knee current | CTR\nAsh | Z | 1 | 300 | 0.05 | 80"
    )
    assert (loaded.records[0].knee_v, loaded.records[0].knee_a) == (300, 0.05)


def test_a_ratio_may_be_split_into_its_sides():
    readings, _ = relay("BF21A", {"CT primary (A)": 1200, "CT sec": 5})
    assert plain(readings["ct_ratio"].value) == "1200/5"
    readings, _ = relay("BF21A", {"CT primary": 1200, "CT secondary": None})
    assert readings["ct_ratio"].state is State.UNREADABLE


@pytest.mark.parametrize("header", ["lokout_ms", "Lockot (ms)", "Lockout (old)"])
def test_a_near_miss_is_suggested_and_bars_the_meaning_of_a_blank(header):
    readings, loaded = relay("BUS11B", {header: 16})
    assert faults(loaded) == [("input.header", "warn", "D1")]
    assert "Did you mean lockout_ms?" in loaded.findings[0].message
    assert readings["lockout_ms"].state is State.UNREADABLE


def test_a_header_in_the_wrong_kind_of_unit_is_no_value():
    assert faults(relay("BF21A", {"Timer 1 (V)": 5})[1]) == [("input.value", "fail", "D2")]


def test_other_columns_are_kept_and_listed():
    readings, loaded = relay("BUS11B", {"Panel No.": "P4", "Burden (Ω)": "2 kΩ", "timer_1_ms": 9})
    assert (readings["panel_no"].value, readings["burden_ohm"].value) == ("P4", 2000)
    assert [each.what for each in loaded.not_read] == [
        'column "Panel No."',
        'column "Burden (Ω)"',
        'column "timer_1_ms"',
    ]
    assert not loaded.findings


@pytest.mark.parametrize(
    ("header", "value"),
    [("BF delay", 6), ("bf  DELAY (cycles)", 120), ("Timer A", 6), ("T62 (s)", 6000)],
)
def test_the_policy_maps_a_header_whose_unit_still_rules(header, value):
    columns = dict.fromkeys(("BF delay", "Timer A", "T62 (s)"), "timer_1_ms")
    readings, _ = relay("BF21A", {header: 6, **ROW}, columns=columns)
    assert readings["timer_1_ms"].value == value


def test_two_columns_for_one_field_must_agree():
    readings, loaded = relay("BF21A", {"timer_1_ms": 120, "Timer 1 (cycles)": 6, **ROW})
    assert (readings["timer_1_ms"].value, faults(loaded)) == (120, [])
    for other in ("Timer 1 (cycles)", "Timer 1"):
        readings, loaded = relay("BF21A", {"timer_1_ms": 100, other: 6, **ROW})
        assert readings["timer_1_ms"].state is State.UNREADABLE
        assert faults(loaded) == [("input.duplicate", "fail", "D2")]


def test_a_synonym_yields_to_the_real_thing():
    loaded = read("Location | Station | Device | Type | Relay type\nP4 | Ash | 21 | distance | LN")
    assert (values(loaded)["Ash/21"]["model"], faults(loaded)) == ("LN", [])
    assert len(loaded.not_read) == 2


@pytest.mark.parametrize(
    ("typed", "model"),
    [
        ("12BUS11B1A", "BUS11B"),
        ("bus-11b", "BUS11B"),
        ("GE BF21B", "BF21B"),
        ("Type LN", "LN"),
        ("pw-7", "pw-7"),
    ],
)
def test_a_model_is_known_by_its_nameplate(typed, model):
    readings, loaded = relay(typed, {})
    assert (readings["model"].value, faults(loaded)) == (model, [])


def test_a_model_that_is_only_close_is_not_audited():
    readings, loaded = relay("BUS11A", {"voltage_tap_v": 100})
    assert faults(loaded) == [("input.model", "unchecked", "C2")]
    assert "Did you mean BUS11B?" in loaded.findings[0].message
    assert (loaded.records[0].family, readings["voltage_tap_v"].value) == (None, 100)

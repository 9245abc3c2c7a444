import datetime

import pandas
import pytest

from relaylint.reading import limits
from relaylint.reading.grid import Struck
from relaylint.values.numbers import Amount
from relaylint.values.readings import State
from tests.audit.reading.sample import faults, grid, read, relay, values

BUS = "station | relay | model | zone | lockout_ms\nAsh | 87 | BUS11B | Main | 16"


def test_a_blank_takes_the_station_then_the_policy_then_the_column():
    stations = "station | frequency_hz | dc_min_v | dc_max_v\nash | 50 | | oops"
    defaults = {"frequency_hz": 60, "dc_min_v": 100, "dc_max_v": 140}
    loaded = read(
        "station | relay | model | lockout_ms\nAsh | 87 | BUS11B |", stations, defaults=defaults
    )
    readings = loaded.records[0]._readings
    assert (readings["frequency_hz"].value, readings["frequency_hz"].cell.cell) == (50, "B2")
    assert readings["dc_min_v"].remark == "is blank, taken as 100 V from the policy"
    assert readings["dc_max_v"].state is State.UNREADABLE
    assert (readings["lockout_ms"].value, readings["lockout_ms"].state) == (0, State.ASSUMED)
    assert (readings["zone"].value, readings["zone"].state) == ("87", State.ASSUMED)
    assert (readings["voltage_tap_v"].remark, readings["voltage_tap_v"].cell) == (
        "is not given",
        None,
    )
    assert [(each.station, each.relay) for each in loaded.findings] == [("ash", "")]


def test_a_default_may_depend_on_the_row():
    readings, _ = relay("BUS11B", {"frequency_hz": 50}, defaults={"lockout_ms": "1 cycle"})
    assert (readings["lockout_ms"].value, readings["lockout_ms"].state) == (20, State.ASSUMED)


def test_where_errors_look_like_blanks_a_blank_takes_no_meaning():
    loaded = read(grid(BUS.replace("16", ""), sees_errors=False))
    assert loaded.records[0]._readings["lockout_ms"].state is State.UNREADABLE


def test_a_repeated_key_gives_one_record_with_no_values():
    loaded = read(BUS + "\nASH | 87 | BUS11B | main | 16")
    assert values(loaded) == {
        "Ash/87": {"station": "Ash", "relay": "87", "model": "BUS11B", "zone": "Main"}
    }
    assert faults(loaded) == [("input.duplicate", "fail", "B2")]
    assert [cell.cell for cell in loaded.findings[0].cells] == ["B2", "B3"]


def test_a_row_that_is_struck_out_is_left_out():
    rows = grid(BUS).rows
    loaded = read([*rows, ["Ash", *map(Struck, rows[1][1:])]])
    assert (values(loaded), faults(loaded)) == (values(read(BUS)), [("input.struck", "warn", "B3")])


def test_rows_that_disagree_on_the_model_are_of_no_family():
    loaded = read(BUS + "\nAsh | 87 | BF21A | |")
    assert (loaded.records[0].family, faults(loaded)) == (None, [("input.duplicate", "fail", "B2")])


def test_each_end_of_a_line_may_repeat_its_row():
    wires = "line | loop_ohm\nL1 | 900"
    assert (values(read(wires, wires)), faults(read(wires, wires))) == (values(read(wires)), [])
    assert faults(read(wires, wires.replace("900", "950")))[0][0] == "input.duplicate"


def test_a_row_without_its_key_is_reported_and_kept():
    loaded = read(BUS + "\n | 88 | BUS11B | | 16\nAsh | 89 | | | 16\nAsh | TBD | BUS11B | |")
    assert len(loaded.records) == 4
    assert sorted(faults(loaded)) == [
        ("input.reference", "fail", cell) for cell in ("A3", "B5", "C4")
    ]


@pytest.mark.parametrize(
    ("sheets", "cell"),
    [
        ([BUS, "station|zone|circuit|ct_ratio\nAsh|MAIN|1|80\nAsh|Mian|2|80"], "B3"),
        ([BUS, "station|relay|test|measured\nAsh|87|pickup|5\nOak|87|pickup|5"], "B3"),
        (["station|relay|model|line\nAsh|1|LN|L2", "line|loop_ohm\nL1|900"], "D2"),
        (["station|relay|model|line\nAsh|1|LN|L2"], None),
        (
            ["station|relay|model|breaker\nAsh|1|BF21A|B2", "station|breaker|zone_1\nAsh|B1|Bus"],
            "D2",
        ),
        (
            ["station|relay|model|breaker\nAsh|1|BF21A|B2", "station|breaker|zone_1\nOak|B1|Bus"],
            None,
        ),
        (["station|relay|model|inner_relay\nAsh|1|LN|\nAsh|2|LN|1\nAsh|3|LN|9"], "D4"),
    ],
)
def test_a_name_must_point_at_something_in_a_sheet_that_was_given(sheets, cell):
    assert faults(read(*sheets)) == ([("input.reference", "fail", cell)] if cell else [])


def test_a_filled_test_plan_is_the_tests_sheet():
    plan = """
Test plan
station|relay|model|test|title|apply|expected|low|high|unit|band|measured|date|tester|caution|source
Ash|87|BUS11B|pickup|Pickup|Raise it|0.5|0.4|0.6|A|±20 %|510 mA|2024-03-05|AB||p. 3
Ash|87|BUS11B|pickup|Pickup|Raise it|0.5|0.4|0.6|A|±20 %|0.49|2024-03-05|AB||p. 3
Ash|87|BUS11B|timing|Timing|Step it|20|18|22|ms|±2 ms||||
Ash|87|BUS11B|tap|Tap|Raise it|50|45|55|V|±10 %|51|||
"""
    loaded = read(BUS, {"Tests": grid(plan), "About": grid("Date | 2024-03-01\nRelays | 1")})
    assert [each.measured for each in loaded.records[1:]] == [
        Amount(510, "mA"),
        Amount(0.49, "A"),
        Amount(51, "V"),
    ]
    assert not loaded.findings


def test_a_waiver_keeps_numbers_and_words():
    rows = """
station | relay | model | rule | outcome | reason | approved by | expires | value | limit
Ash | 87 | BUS11B | a.b | fail | Spare | AB | 2030-01-31 | unchecked | 98.3 V
"""
    loaded = read(BUS, rows)
    waiver = loaded.records[1]
    assert (waiver.value, waiver.limit, waiver.expires.year) == (
        "unchecked",
        Amount(98.3, "V"),
        2030,
    )
    assert not loaded.findings


def test_the_order_of_the_input_does_not_change_that_of_the_records():
    rows = [["station", "relay", "model"], *([f"S{number}", "1", "LN"] for number in (10, 2, 1))]
    assert [record.station for record in read(rows).records] == ["S1", "S2", "S10"]


def test_a_data_frame_is_a_sheet():
    frame = pandas.DataFrame(
        {
            "station": ["Ash", "Ash"],
            "relay": [1, 2],
            "model": "BF21A",
            "phase_pickup_a": pandas.array([0.1, None], dtype="float32"),
            "last_test_date": pandas.to_datetime(["2024-03-05", None]),
            "trips": [["B1", "B2"], None],
        }
    ).set_index("station")
    loaded = read(frame)
    first, second = loaded.records
    assert (first.phase_pickup_a, first.trips) == (0.1, ("B1", "B2"))
    assert first.last_test_date == datetime.date(2024, 3, 5)
    assert (second._readings["phase_pickup_a"].state, loaded.findings) == (State.BLANK, [])


def test_too_many_relays_or_columns_are_refused(monkeypatch):
    wide = read([["station", "relay", "model", *(f"c{n}" for n in range(2000))]])
    assert "2,000 columns" in wide.errors[0]
    monkeypatch.setattr(limits, "RELAYS", 1)
    loaded = read(BUS, BUS.replace("87", "88"))
    assert len(loaded.records) == 1
    assert "limit of 1 relays" in loaded.errors[0]

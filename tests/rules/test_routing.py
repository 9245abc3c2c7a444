"""The routing rules, against Table I of GEK-86100."""

import pytest

from tests.rules.cases import case, each_case, found_and_wanted
from tests.rules.samples import SBC9300

ROUTING = ("bf.trip-routing", "bf.initiation", "bf.reclose-blocking")


def station(local, remote=()):
    """`local` gives each breaker's two zones, and `remote` the line of each breaker at Far."""
    rows = {f"b{n}": {"breaker": n, "zone_1": a, "zone_2": b} for n, (a, b) in local.items()}
    for n, line in dict(remote).items():
        rows[f"b{n}"] = {"station": "Far", "breaker": n, "zone_1": line, "zone_2": "Far bus"}
    return SBC9300.plus(**{name: ("Breakers", row) for name, row in rows.items()})


SINGLE_BUS = station({n: ("Bus", f"Line {line}") for n, line in enumerate("ABC", 1)})
DOUBLE_BUS = station(
    {
        1: ("North bus", "Line A"),
        2: ("Line A", "South bus"),
        3: ("North bus", "Line B"),
        4: ("Line B", "South bus"),
    },
    {7: "Line A", 8: "Line B"},
)
BREAKER_AND_A_HALF = station(
    {
        1: ("North bus", "Line C"),
        2: ("Line C", "Line D"),
        3: ("Line D", "South bus"),
        4: ("North bus", "Line A"),
        5: ("Line A", "Line B"),
        6: ("Line B", "South bus"),
    },
    {10: "Line A", 11: "Line B"},
)
RING = station(
    {
        n: (f"Line {a}", f"Line {b}")
        for n, (a, b) in enumerate(("AB", "BC", "CD", "DE", "EF", "FA"), 1)
    },
    {7: "Line A", 8: "Line B"},
)

# The arrangement, the failed breaker, what starts its relay, what that trips, and what it blocks.
TABLE_I = [
    (SINGLE_BUS, 2, "Line B", "Bus", ""),
    (DOUBLE_BUS, 3, "Line B, North bus", "North bus, 4, Far/8", "4"),
    (DOUBLE_BUS, 4, "Line B, South bus", "South bus, 3, Far/8", "3"),
    (BREAKER_AND_A_HALF, 4, "Line A, North bus", "North bus, 5, Far/10", "5"),
    (BREAKER_AND_A_HALF, 5, "Line A, Line B", "4, 6, Far/10, Far/11", "4, 6"),
    (BREAKER_AND_A_HALF, 6, "Line B, South bus", "South bus, 5, Far/11", "5"),
    (RING, 1, "Line A, Line B", "2, 6, Far/7, Far/8", "2, 6"),
]
ROWS = [
    sample.but(breaker=failed, initiated_by=starts, trips=trips, blocks_reclosing=blocks)
    for sample, failed, starts, trips, blocks in TABLE_I
]


def each_left_out(column):
    params = [
        pytest.param(row, name, ", ".join(n for n in names if n != name) or "99", id=f"{i}-{name}")
        for i, row in enumerate(ROWS, 1)
        for names in [row.columns[column].split(", ")]
        for name in filter(None, names)
    ]
    return pytest.mark.parametrize(("row", "left_out", "rest"), params)


@pytest.mark.parametrize("row", ROWS)
def test_each_row_of_table_one_passes(row):
    blocking = "pass" if row.columns["blocks_reclosing"] else "none"
    assert [row.outcome(rule) for rule in ROUTING] == ["pass", "pass", blocking]


@each_left_out("trips")
def test_a_trip_left_out_fails_and_is_named(row, left_out, rest):
    finding = row.check("bf.trip-routing", trips=rest)
    assert finding.outcome == "fail"
    assert f" {left_out}" in finding.mend


@each_left_out("initiated_by")
def test_an_initiation_left_out_warns(row, left_out, rest):
    finding = row.check("bf.initiation", initiated_by=rest)
    assert (finding.outcome, finding.message) == ("warn", f"{left_out} does not start it.")


@each_left_out("blocks_reclosing")
def test_a_block_left_out_warns(row, left_out, rest):
    finding = row.check("bf.reclose-blocking", blocks_reclosing=rest)
    assert finding.outcome == "warn"
    assert f"breaker {left_out} on" in finding.message


NOT_A_LINE = {"zone_1_kind": "transformer"}
CASES = {
    "bf.trip-routing": [
        case("pass", trips="north  BUS, line b"),
        case("pass", trips="1, Test/4, Far / 8"),
        case("fail", trips="North bus, 4, 8"),
        case("pass", ROWS[0], trips="1, 3"),
        case("fail", ROWS[0], trips="1"),
        case("pass", trips="North bus, 4", b4=NOT_A_LINE),
        case("fail", trips="North bus", b8=None),
        case("unchecked", b8=None, names=""),
        case("unchecked", trips=None),
        case("unchecked", b2={"zone_1": None}),
        case("unchecked", breaker=None, trips=None, names="breaker zone_1 zone_2 trips"),
        case("none", SBC9300),
    ],
    "bf.initiation": [
        case("warn", ROWS[0], initiated_by="Bus"),
        case("warn", ROWS[5], initiated_by="Line A, Line B"),  # as GEK-34182B misprints it
        case(
            "pass",
            station({1: ("Line A", "Line B"), 2: ("Line B", "Bus")}),
            breaker=1,
            initiated_by="Line A",
        ),
        case("warn", station({1: ("Line A", "Line B")}), breaker=1, initiated_by="Line A"),
        case("unchecked", initiated_by=None),
        case("unchecked", ROWS[0], b2={"zone_2": None}),
        case("none", SBC9300),
    ],
    "bf.reclose-blocking": [
        case("pass", blocks_reclosing="Line B"),
        case("warn", blocks_reclosing="North bus"),
        case("unchecked", blocks_reclosing=None),
        case("none", b4=NOT_A_LINE),
        case("none", SBC9300),
    ],
}


@each_case(ROWS[1], CASES)
def test_outcome(rule, example):
    found, wanted = found_and_wanted(rule, example)
    assert found == wanted


@pytest.mark.parametrize("kinds", [("line", "bus"), ("bus", "line")])
def test_rows_that_disagree_on_a_zones_kind_give_one_outcome_in_any_order(kinds):
    changes = {"b1": {"zone_1_kind": kinds[0]}, "b3": {"zone_1_kind": kinds[1]}}
    assert ROWS[0].outcome("bf.trip-routing", **changes) == "unchecked"

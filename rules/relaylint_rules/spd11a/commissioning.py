"""The SPD11A's commissioning tests."""

from collections.abc import Callable
from functools import partial

from relaylint import Expected, Procedure, look_up, named, surely
from relaylint_rules.spd11a import sums
from relaylint_rules.spd11a.record import Spd11a
from relaylint_rules.spd11a.rules import percent_of, valid_current_tap

SOURCE = "GEK-49794, Installation procedure: Tests to verify settings, item"
STUD = {"A": 4, "B": 5, "C": 6, "G": 3}
LIVE_PILOT = "High voltage can appear on a pilot wire at any time."
DC_MILLIAMPERES = {48: 120, 110: 85, 125: 85}  # Table VII, by tap


def dc_current(relay: Spd11a) -> Expected:
    tap = relay.dc_setting_v
    apply = f"Feed studs 10 and 20 with {tap} V DC through a milliammeter, the relay at rest."
    return Expected(look_up(DC_MILLIAMPERES, tap, "dc_setting_v"), "mA", plus_minus=15, apply=apply)


def _raise_current(pair: str) -> str:
    first, second = (STUD[phase] for phase in pair.split("-"))
    return f"With DC on and the pilot wire open, raise current in studs {first} and {second}."


def phase_pickup(pair: str, percent: float, relay: Spd11a) -> Expected:
    pickup = sums.open_pilot_pickup(
        relay.current_tap_a, percent_of(sums.PHASE_PAIR_PERCENT[pair], relay)
    )
    return Expected(
        pickup,
        "A",
        percent=percent,
        apply=_raise_current(pair),
        provided=[valid_current_tap(relay)],
    )


def ground_pickup(pair: str, relay: Spd11a) -> Expected | None:
    if surely(relay.ground_tap == "F"):
        return None
    percent = named("P", look_up(sums.GROUND_TEST_PERCENT, relay.ground_tap, "ground_tap"))
    return Expected(
        sums.open_pilot_pickup(relay.current_tap_a, percent),
        "A",
        percent=10,
        apply=_raise_current(pair),
        provided=[valid_current_tap(relay)],
    )


def _pickup_test(pair: str, expect: Callable[[Spd11a], Expected | None]) -> Procedure:
    name = f"pickup-{pair.replace('-', '').lower()}"
    return Procedure(name, f"Pickup, {pair}", expect, source=f"{SOURCE} 5", caution=LIVE_PILOT)


TESTS = (
    Procedure("dc-current", "DC current", dc_current, source=f"{SOURCE} 3; Table VII"),
    _pickup_test("A-B", partial(phase_pickup, "A-B", 10)),
    _pickup_test("B-C", partial(phase_pickup, "B-C", 5)),  # the pair that it is calibrated on
    _pickup_test("C-A", partial(phase_pickup, "C-A", 10)),
    *(_pickup_test(pair, partial(ground_pickup, pair)) for pair in ("A-G", "B-G", "C-G")),
)

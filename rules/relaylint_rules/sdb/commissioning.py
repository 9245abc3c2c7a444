"""The SDB's commissioning tests."""

from functools import partial

from relaylint import Expected, Procedure, named, surely
from relaylint_rules.sdb import sums
from relaylint_rules.sdb.record import Sdb
from relaylint_rules.sdb.rules import MANUAL, matching_pairs, valid_angle, valid_taps

TEST_VOLTS = range(40, 0, -5)


def pickup(side: str, fixed_lag: float | None, relay: Sdb) -> Expected:
    tap, angle = relay.plus_ohm if side == "plus" else relay.minus_ohm, relay.angle_deg
    lag = angle - 90 if fixed_lag is None else fixed_lag
    rating = relay.continuous_a
    bearable = (
        each for each in TEST_VOLTS if surely(sums.test_current(each, tap, lag, angle) <= rating)
    )
    volts = next(bearable, TEST_VOLTS[-1])
    phase = f"leading by {90 - angle}°" if fixed_lag is None else f"lagging by {fixed_lag}°"
    into, out_of = (5, 7) if side == "plus" else (7, 5)
    apply = (
        f"With DC on 3 (+) and 2, apply {volts} V to 8 (polarity) and 9, and join 4 to 6. "
        f"Raise current into {into} and out of {out_of}, {phase}, until the output from 10 to 2 "
        "first shows 1 to 2 V DC."
    )
    pair = matching_pairs(relay)[side == "minus"]
    return Expected(
        sums.test_current(named("test voltage", volts, "V"), tap, lag, angle),
        "A",
        percent=5,
        apply=apply,
        provided=[*valid_taps(relay), pair, valid_angle(relay)],
    )


TESTS = tuple(
    Procedure(
        f"{side}-{name}",
        f"{side.title()} blinder, {title}",
        partial(pickup, side, lag),
        source=f"{MANUAL}, Receiving acceptance",
        caution="The test voltage keeps the current within the taps' continuous rating.",
        derived="The manual tests on tap 10 at 40 V. On low taps we lower the voltage.",
    )
    for name, title, lag in (("reach", "square to it", None), ("40", "at 40° lag", 40))
    for side in ("plus", "minus")
)

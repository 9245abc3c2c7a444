"""The commissioning tests of the SBC9100 and SBC9300."""

from functools import partial

from relaylint import Expected, Procedure
from relaylint_rules.breaker_failure.record import CIRCUITS
from relaylint_rules.sbc9000.record import Sbc9000
from relaylint_rules.sbc9000.rules import valid_auxiliary_timer, valid_pickup, valid_timer

SOURCE = "GEK-86100, Acceptance tests, breaker-failure relay:"
UNIT_TESTS = f"{SOURCE} Three-pole and single-pole unit tests"
RATING = "The current circuits carry twice the rated current continuously."


def pickup(kind: str, circuit: str, relay: Sbc9000) -> Expected | None:
    if kind == "ground" and relay.is_single_pole:
        return None
    initiation = "that phase's initiating input" if relay.is_single_pole else "the initiating input"
    apply = f"With {initiation} energised, raise current in {circuit} until the relay trips."
    return Expected(
        relay.real_pickup_a(kind),
        "A",
        percent=20,
        apply=apply,
        provided=[valid_pickup(relay, kind)],
    )


def timer(number: int, relay: Sbc9000) -> Expected | None:
    if relay.is_single_pole:
        return None
    setting = relay.timer_1_ms if number == 1 else relay.timer_2_ms
    inputs = "the initiating input" if number == 1 else "the initiating input and CC1"
    apply = (
        f"With 1.5 times the pickup in phase A, energise {inputs} and time the BFT{number} output."
    )
    if number == 2:
        apply += " Close SW2-1 for this test, and restore it after."
    return Expected(
        setting, "ms", plus_minus=(5, 20), apply=apply, provided=[valid_timer("Timer", setting)]
    )


def single_pole_time(relay: Sbc9000) -> Expected | None:
    if not relay.is_single_pole:
        return None
    first, second = relay.timer_1_ms, relay.timer_2_ms
    return Expected(
        first + second,
        "ms",
        plus_minus=(50, 100),
        apply="With 1.5 times the pickup in phase A, initiate phase A alone and time BFT.",
        provided=[valid_timer("Timer 1", first), valid_timer("Timer 2", second)],
    )


def auxiliary_timer(number: int, relay: Sbc9000) -> Expected | None:
    setting = relay.aux_timer_1_s if number == 1 else relay.aux_timer_2_s
    if setting is None:
        return None
    contact = "BA11 to BA12" if number == 1 else "BA13 to BA14"
    apply = (
        f"With the other timer's input open, energise this one's, and time the contact {contact}."
    )
    return Expected(
        setting, "s", percent=5, apply=apply, provided=[valid_auxiliary_timer("Timer", setting)]
    )


TESTS = (
    *(
        Procedure(
            f"pickup-{name}",
            f"Pickup, {circuit}",
            partial(pickup, kind, circuit),
            source=UNIT_TESTS,
            caution=RATING,
        )
        for name, kind, circuit in CIRCUITS
    ),
    *(
        Procedure(
            f"timer-{number}",
            f"Timer {number}",
            partial(timer, number),
            source=UNIT_TESTS,
            caution=RATING,
        )
        for number in (1, 2)
    ),
    Procedure(
        "single-pole-time",
        "Single-pole time",
        single_pole_time,
        source=UNIT_TESTS,
        caution=RATING,
        derived="The manual's band of −50 and +100 ms, for a sum of 1.49 s, serves for any sum.",
    ),
    *(
        Procedure(
            f"aux-timer-{number}",
            f"Auxiliary timer {number}",
            partial(auxiliary_timer, number),
            source=f"{SOURCE} Auxiliary-timer-unit test; Characteristics",
        )
        for number in (1, 2)
    ),
)

"""The SBC21's commissioning tests."""

from functools import partial

from relaylint import Expected, Procedure, surely
from relaylint_rules.breaker_failure.record import CIRCUITS
from relaylint_rules.sbc21 import sums
from relaylint_rules.sbc21.record import Sbc21
from relaylint_rules.sbc21.rules import valid_fill_in, valid_pickup, valid_timer

SOURCE = "GEK-34182B, Acceptance tests:"
UNGROUNDED = "Do not ground the oscilloscope."
ISOLATED = f"Isolate the trip contacts from the system first. {UNGROUNDED}"


def fill_in(relay: Sbc21) -> Expected:
    apply = (
        "With rated DC on studs 17 and 18 and no current, remove the fill-in timer's input on the "
        "A card, and time its output's fall."
    )
    if surely(relay.fill_in_ms == sums.FACTORY_FILL_IN_MS):
        return Expected(relay.fill_in_ms, "ms", plus_minus=(0.2, 0.3), apply=apply)
    return Expected(relay.fill_in_ms, "ms", percent=3, apply=apply, provided=valid_fill_in(relay))


def pickup(kind: str, circuit: str, relay: Sbc21) -> Expected:
    apply = (
        f"With DC on, raise single-phase current in {circuit} until TP4 of the A card stays high."
    )
    provided = [*valid_pickup(relay, kind), *valid_fill_in(relay)]
    return Expected(relay.real_pickup_a(kind), "A", percent=5, apply=apply, provided=provided)


def _timer(setting_ms: float, preparation: str) -> Expected:
    apply = (
        f"{preparation}With the lowest ground pickup, and 5 times that in the ground circuit, "
        "close the initiating contact and time the trip contact. Then restore the ground pickup."
    )
    return Expected(
        setting_ms, "ms", percent=5, apply=apply, provided=[valid_timer("Timer", setting_ms)]
    )


def timer_1(relay: Sbc21) -> Expected:
    if relay.model in sums.WITH_TIMER_LINK:
        return _timer(
            relay.timer_1_ms, "Put the timer link on OR for this test, and restore it after. "
        )
    return _timer(
        relay.timer_1_ms, "Hold the contact on CC1 open. " if relay.second_timer_runs else ""
    )


def timer_2(relay: Sbc21) -> Expected | None:
    if not relay.second_timer_runs:
        return None
    preparation = (
        "For this test put the AND2 link IN, hold the contact on CC1 closed, and keep timer 1 from "
        "running out first; restore all after. "
    )
    return _timer(relay.timer_2_ms, preparation)


TESTS = (
    Procedure(
        "fill-in",
        "Fill-in time",
        fill_in,
        source=f"{SOURCE} A, Fill-in timer setting",
        caution=UNGROUNDED,
        derived="The manual gives a band for 8.7 ms only. For other settings we use ±3 %.",
    ),
    *(
        Procedure(
            f"pickup-{name}",
            f"Pickup, {circuit}",
            partial(pickup, kind, circuit),
            source=f"{SOURCE} B and C; Installation procedure",
            caution=f"The current circuits carry 10 A continuously. {UNGROUNDED}",
        )
        for name, kind, circuit in CIRCUITS
    ),
    # The manual has timer 2 done first, as that test disturbs timer 1.
    Procedure(
        "timer-2", "Timer 2", timer_2, source=f"{SOURCE} D, Tripping timers", caution=ISOLATED
    ),
    Procedure(
        "timer-1", "Timer 1", timer_1, source=f"{SOURCE} D, Tripping timers", caution=ISOLATED
    ),
)

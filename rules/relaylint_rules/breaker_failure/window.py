"""The timer settings that give the margin and still clear in time."""

import math

from relaylint import known, lowest, named, note
from relaylint_rules.breaker_failure.record import BreakerFailureRelay


def _shortest_setting(relay: BreakerFailureRelay, at_least_ms: float) -> float | None:
    # A dial without steps is quoted to 0.1 ms, inside the window.
    tenths = math.ceil(round(at_least_ms * 10, 6)) / 10
    found = (
        steps.at_or_above(at_least_ms if steps.step else tenths) for steps in relay.timer_settings
    )
    return min((each for each in found if each is not None), default=None)


def _longest_setting(relay: BreakerFailureRelay, at_most_ms: float) -> float | None:
    tenths = math.floor(round(at_most_ms * 10, 6)) / 10
    found = (
        steps.at_or_below(at_most_ms if steps.step else tenths) for steps in relay.timer_settings
    )
    return max((each for each in found if each is not None), default=None)


def describe_window(relay: BreakerFailureRelay, reset_ms: float, margin_ms: float) -> str:
    """Note the window in the finding, and return the mend for a timer that is too short."""
    low = named("shortest setting", relay.timing.setting_for_typical(reset_ms + margin_ms), "ms")
    if not known(low):
        return ""
    shortest = _shortest_setting(relay, low)
    others = relay.other_times_ms
    bounds = [
        (each.timers, relay.timing.setting_for_latest(each.critical_ms - others))
        for each in relay.clearings()
    ]
    limits = [bound / timers if timers > 1 else bound for timers, bound in bounds if known(bound)]
    if shortest is None:
        beyond = low - max(steps.high for steps in relay.timer_settings)
        note(f"There is no window: the margin needs {low} ms, {beyond} ms beyond the timer.", low)
        return f"Shorten the reset by {beyond} ms or more, with {relay.shorter_reset}."
    if len(limits) < len(bounds):
        note(
            f"The window starts at {shortest:g} ms; its top is unknown without the clearing times.",
            low,
        )
        return f"Set the timer to {shortest:g} ms or more, if the critical clearing time allows it."
    high = named("longest setting", lowest(limits), "ms")
    longest = _longest_setting(relay, high)
    timers = "both timers" if len(bounds) > 1 else "the timer"
    if longest is not None and shortest <= longest:
        window = f"from {shortest:g} to {longest:g} ms"
        alike = ", for both timers set alike" if len(bounds) > 1 else ""
        note(f"The window for the margin and the critical time is {window}{alike}.", low, high)
        return f"Set {timers} in the window {window}."
    note(
        f"There is no window: the shortest setting with the margin is {shortest:g} ms, and the "
        f"critical time allows {high} ms, which is {shortest - high} ms too little.",
        low,
        high,
    )
    faster = "faster primary relays, lockout, channel or backup breakers"
    if longest is None:
        return f"Even the shortest setting clears too late. Only {faster} can open a window."
    return (
        f"To open a window at {longest:g} ms, shorten the reset by {low - longest} ms, with "
        f"{relay.shorter_reset}. Or use {faster}."
    )

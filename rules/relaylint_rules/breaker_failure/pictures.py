"""The breaker-failure time chart."""

from relaylint import known
from relaylint.pictures import Mark, Span, Timeline
from relaylint_rules.breaker_failure.record import BreakerFailureRelay
from relaylint_rules.breaker_failure.rules import margin_wanted_ms


def time_chart(relay: BreakerFailureRelay) -> Timeline:
    start = float(relay.primary_relay_ms)
    timer = float(relay.main_timer_ms)
    reset, trip = start + relay.reset_ms, start + relay.timing.typical(timer)
    wanted = margin_wanted_ms(relay, relay.fleet.parameter("bf.timer-margin", "cycles"))
    spans = [
        Span("Healthy breaker", "Relay", 0, start),
        Span("Healthy breaker", "Breaker and reset", start, reset),
        Span("Healthy breaker", "Margin", reset, trip, "good" if trip - reset >= wanted else "bad")
        if trip >= reset
        else Span("Race", "Timer wins by", trip, reset, "bad"),
        Span("Failed breaker", "Relay", 0, start),
    ]
    critical = relay.critical_clearing_ms
    steps = {
        "Timer, at its slowest": relay.timing.latest(timer),
        "Lockout": relay.lockout_ms,
        "Channel": relay.transfer_trip_ms,
        "Backup breaker": relay.backup_interrupt_ms,
    }
    for label, length in steps.items():
        if not known(length):
            break
        if length:
            late = known(critical) and critical < start + length
            spans.append(
                Span("Failed breaker", label, start, start + length, "bad" if late else "plain")
            )
            start += length
    limits = {"Critical time": critical, "Remote zone 2": relay.remote_zone2_ms}
    marks = [Mark(name, time) for name, time in limits.items() if time is not None and known(time)]
    return Timeline("Breaker-failure time chart", "ms", spans, marks)

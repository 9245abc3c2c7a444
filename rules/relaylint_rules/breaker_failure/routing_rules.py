"""The rules on what starts a breaker-failure relay, and on what it trips and blocks."""

from relaylint import Checks, holds, rule, unknown
from relaylint_rules.breaker_failure.record import BreakerFailureRelay
from relaylint_rules.breaker_failure.topology import covers, names_any, remote_breakers, zones_of


@rule(
    "bf.trip-routing",
    "It trips every breaker that still feeds the fault",
    mend="Route a trip to each of those breakers, or to its zone's lockout relay.",
)
def trip_routing(relay: BreakerFailureRelay) -> Checks:
    """A failed breaker joins its two zones, so all other breakers on both must open. Where a line
    has two local breakers, that includes its far end, by transfer trip.
    """
    zones = zones_of(relay, "trips")
    for zone in zones:
        for breaker in zone.neighbours:
            what = f"breaker {breaker.label} on {zone.name}"
            yield holds(
                f"It trips {what}",
                covers(relay.trips, breaker, zones),
                otherwise=f"It does not trip {what}",
                mend=f"Trip {breaker.label}, or the lockout relay of {zone.name}.",
            )
        if zone.is_line and zone.neighbours:
            remotes = [f"{each.station}/{each.label}" for each in remote_breakers(relay, zone)]
            if not remotes:
                yield holds(
                    "Far end", unknown(f"the Breakers sheet lists no far end of {zone.name}")
                )
            for remote in remotes:
                yield holds(
                    f"It transfer-trips {remote} on {zone.name}",
                    names_any(relay.trips, remote, zone.name),
                    otherwise=f"It does not transfer-trip {remote} on {zone.name}",
                    mend=f"Send a transfer trip to {remote}.",
                )


@rule(
    "bf.initiation",
    "The relays of both zones start it",
    level="warn",
    mend="Wire an initiating contact from that zone's relays.",
)
def initiation(relay: BreakerFailureRelay) -> Checks:
    """A breaker can fail on a fault at either side. On a line's only local breaker the line is
    enough, as a bus fault has tripped all that this relay could.
    """
    zones = zones_of(relay, "initiated_by")
    if len(zones) < 2:  # the unknown side may be a line that is enough
        zones = [zone for zone in zones if zone.is_line]
    radial = [zone for zone in zones if zone.is_line and not zone.neighbours]
    for zone in radial if len(radial) == 1 else zones:
        yield holds(
            f"{zone.name} starts it",
            names_any(relay.initiated_by, zone.name),
            otherwise=f"{zone.name} does not start it",
        )


@rule(
    "bf.reclose-blocking",
    "It blocks the reclosing of the line's other breaker",
    level="warn",
    mend="Block that breaker's reclosing from the lockout relay.",
)
def reclose_blocking(relay: BreakerFailureRelay) -> Checks:
    """Otherwise that breaker recloses onto the failed one, and onto the fault."""
    lines = [zone for zone in zones_of(relay, "blocks_reclosing") if zone.is_line]
    for line in lines:
        for breaker in line.neighbours:
            what = f"the reclosing of breaker {breaker.label} on {line.name}"
            yield holds(
                f"It blocks {what}",
                covers(relay.blocks_reclosing, breaker, lines),
                otherwise=f"It does not block {what}",
            )

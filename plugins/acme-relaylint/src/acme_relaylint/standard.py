"""Acme's rules for relays that relaylint already knows."""

from relaylint import Checks, all_same, at_least, rule, system_data
from relaylint_rules import BreakerFailureRelay, Sbc21


class WithTripCoils(BreakerFailureRelay):
    """Adds a column to every breaker-failure relay."""

    trip_coils: int = system_data("How many trip coils the breaker has.", synonyms=("coils",))


@rule(
    "acme.two-trip-coils",
    "The breaker has two trip coils",
    level="warn",
    source="PS-12, section 6",
    mend="Fit a second trip coil.",
)
def two_trip_coils(relay: WithTripCoils, *, fewest: int = 2) -> Checks:
    """One open coil should not be enough to call on breaker-failure protection."""
    yield at_least("Number of trip coils", relay.trip_coils, fewest)


@rule(
    "acme.timers-alike",
    "A station's SBC21 timers are alike",
    level="warn",
    source="PS-12, section 5",
    mend="Use one timer setting in the station.",
)
def timers_alike(relay: Sbc21) -> Checks:
    """With one setting in a station, a spare relay can take any position."""
    relays = relay.fleet.find(Sbc21, station=relay.station)
    if len(relays) > 1:
        yield all_same("Timer 1", [(each.relay, each.timer_1_ms) for each in relays])

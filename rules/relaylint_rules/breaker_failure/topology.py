"""The zones on each side of a breaker, and the other breakers on them."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from relaylint import surely
from relaylint_rules.breaker_failure.record import Breaker, BreakerFailureRelay

_BUS = re.compile(r"(?<![a-z])bus(bar)?(?![a-z])", re.IGNORECASE)


class Zone(NamedTuple):
    name: str
    is_line: bool
    neighbours: list[Breaker]  # the station's other breakers on it


def _key(name: str) -> str:
    return re.sub(r" ?/ ?", "/", " ".join(name.casefold().split()))


def names_any(names: Iterable[str], *wanted: str) -> bool:
    return not set(map(_key, names)).isdisjoint(map(_key, wanted))


def covers(names: Iterable[str], breaker: Breaker, zones: Iterable[Zone]) -> bool:
    """By the breaker's own name, or by that of a zone whose lockout relay trips it."""
    shared = [zone.name for zone in zones if breaker in zone.neighbours]
    return names_any(names, breaker.label, f"{breaker.station}/{breaker.label}", *shared)


def _kinds_stated(breakers: Iterable[Breaker], name: str) -> list[str]:
    stated = []
    for breaker in breakers:
        if surely(breaker.zone_1 != "") and names_any([breaker.zone_1], name):
            stated.append(breaker.zone_1_kind)
        if surely(breaker.zone_2 != "") and names_any([breaker.zone_2], name):
            stated.append(breaker.zone_2_kind)
    return [kind for kind in stated if kind is not None]


def _is_line(name: str, own: Breaker, neighbours: Iterable[Breaker]) -> bool:
    # Where other rows disagree, "line" asks for the most, whatever their order.
    stated = _kinds_stated([own], name) or _kinds_stated(neighbours, name)
    return "line" in stated if stated else not _BUS.search(name)


def zones_of(relay: BreakerFailureRelay, routing: str) -> list[Zone]:
    """Nothing at a station that the Breakers sheet does not list.

    `routing` is the column that the rule holds against them, to be named too if a zone is unknown.
    """
    fleet, station = relay.fleet, relay.station
    if not fleet.find(Breaker, station=station):
        return []
    own = fleet.require(Breaker, station=station, breaker=relay.breaker)[0]
    zones = []
    for name in (own.zone_1, own.zone_2):
        if surely(name != ""):
            on_zone = [
                *fleet.find(Breaker, station=station, zone_1=name),
                *fleet.find(Breaker, station=station, zone_2=name),
            ]
            neighbours = [each for each in dict.fromkeys(on_zone) if each is not own]
            zones.append(Zone(name, _is_line(name, own, neighbours), neighbours))
        else:
            relay.read(routing)
    return zones


def remote_breakers(relay: BreakerFailureRelay, line: Zone) -> list[Breaker]:
    on_line = [
        *relay.fleet.find(Breaker, zone_1=line.name),
        *relay.fleet.find(Breaker, zone_2=line.name),
    ]
    return [
        breaker
        for breaker in dict.fromkeys(on_line)
        if surely(breaker.station != "")
        and not names_any([breaker.station], relay.station)
        and all(kind == "line" for kind in _kinds_stated([breaker], line.name))
    ]

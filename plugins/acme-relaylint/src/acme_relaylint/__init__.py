"""The rules of Acme Power, a made-up utility. These hooks hand them to relaylint."""

from typing import Any

from acme_relaylint import markdown, overcurrent, standard
from relaylint import Family, Record, Report, Rule, hookimpl


@hookimpl
def relaylint_columns() -> list[type[Record]]:
    return [standard.WithTripCoils]


@hookimpl
def relaylint_families() -> list[Family[Any]]:
    return [overcurrent.FAMILY]


@hookimpl
def relaylint_rules() -> list[Rule]:
    return [standard.two_trip_coils, standard.timers_alike, overcurrent.tap, overcurrent.above_load]


@hookimpl
def relaylint_reports() -> list[Report]:
    return [markdown.REPORT]

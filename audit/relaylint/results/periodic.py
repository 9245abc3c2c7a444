"""What a periodic audit adds to a result."""

from __future__ import annotations

import datetime
from dataclasses import dataclass
from typing import NamedTuple

from relaylint.results.findings import Finding, Outcome

NOTICE_DAYS = 90


class RelayName(NamedTuple):
    station: str
    relay: str
    model: str


class ValueChange(NamedTuple):
    """`percent` is given for a fault current."""

    station: str
    relay: str
    column: str
    old: str
    new: str
    percent: float | None = None


class Vanished(NamedTuple):
    """A finding that was open in the baseline and has no counterpart now. It is not mended."""

    station: str
    relay: str
    rule: str
    was: Outcome
    why: str


@dataclass
class Comparison:
    """Since the last audit. `new` and `worse` hold no passes."""

    date: datetime.date
    new: list[Finding]
    worse: list[Finding]
    mended: list[Finding]
    still_open: int
    vanished: list[Vanished]
    added: list[RelayName]
    removed: list[RelayName]
    settings: list[ValueChange]
    faults: list[ValueChange]


class DueTest(NamedTuple):
    """A routine test that is overdue (`days` is negative) or falls due within 90 days."""

    station: str
    relay: str
    due: datetime.date
    days: int


class LapsingWaiver(NamedTuple):
    """A waiver that lapses within 90 days."""

    station: str
    relay: str
    rule: str
    expires: datetime.date
    days: int
    approved_by: str
    reason: str

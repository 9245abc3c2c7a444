"""A finding: one rule's outcome for one relay, with all that is needed to redo it by hand."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from relaylint.values.readings import Cell


class Outcome(StrEnum):
    """From worst to best."""

    ERROR = "error"
    FAIL = "fail"
    WARN = "warn"
    UNCHECKED = "unchecked"
    WAIVED = "waived"
    PASS = "pass"


class Change(StrEnum):
    """How a finding compares with the baseline's."""

    NEW = "new"
    WORSE = "worse"
    UNCHANGED = "unchanged"
    MENDED = "mended"


class Value(NamedTuple):
    """A column's value as it was read. `cell` is None where the input has no such column."""

    column: str
    text: str
    cell: Cell | None


@dataclass(slots=True)
class Detail:
    message: str
    actual: float | str | None = None
    relation: str = ""
    limit: float | str | None = None
    unit: str = ""
    margin: float | None = None
    working: tuple[str, ...] = ()
    inputs: tuple[Value, ...] = ()
    missing: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()
    mend: str = ""


class Finding:
    """Its words are built when they are first asked for, as most passes' never are."""

    __slots__ = (
        "_detail",
        "change",
        "outcome",
        "relay",
        "rule",
        "source",
        "station",
        "waived_outcome",
        "waiver",
        "was",
    )

    def __init__(
        self,
        rule: str,
        outcome: Outcome,
        station: str,
        relay: str,
        source: str,
        detail: Detail | Callable[[], Detail],
    ) -> None:
        self.rule = rule
        self.outcome = outcome
        self.station = station  # these two are empty where the input does not tell them
        self.relay = relay
        self.source = source
        self.waiver = ""  # the waiver that covers it, or why the one that it has does not
        self.waived_outcome: Outcome | None = None  # what it would be without the waiver
        self.change: Change | None = None  # None without a baseline
        self.was: Outcome | None = None  # its outcome in the baseline
        self._detail = detail

    def _worded(self) -> Detail:
        if not isinstance(self._detail, Detail):
            self._detail = self._detail()
        return self._detail

    @property
    def message(self) -> str:
        return self._worded().message

    @property
    def actual(self) -> float | str | None:
        """The value found, in the part that governs: the worst, or the nearest to its limit."""
        return self._worded().actual

    @property
    def relation(self) -> str:
        """How `actual` must stand to `limit`: ≥, ≤, >, <, =, in, or nothing."""
        return self._worded().relation

    @property
    def limit(self) -> float | str | None:
        return self._worded().limit

    @property
    def unit(self) -> str:
        return self._worded().unit

    @property
    def margin(self) -> float | None:
        """The room to the limit, in `unit`; negative beyond it."""
        return self._worded().margin

    @property
    def margin_percent(self) -> float | None:
        """The margin as a share of the limit."""
        margin, limit = self.margin, self.limit
        if margin is None or not limit or isinstance(limit, str):
            return None
        return 100 * margin / abs(limit)

    @property
    def working(self) -> tuple[str, ...]:
        """The sums with their numbers put in, a line each."""
        return self._worded().working

    @property
    def inputs(self) -> tuple[Value, ...]:
        """The values that the rule read."""
        return self._worded().inputs

    @property
    def cells(self) -> tuple[Cell, ...]:
        return tuple(dict.fromkeys(value.cell for value in self.inputs if value.cell))

    @property
    def missing(self) -> tuple[str, ...]:
        """The columns that were blank or unreadable."""
        return self._worded().missing

    @property
    def assumptions(self) -> tuple[str, ...]:
        return self._worded().assumptions

    @property
    def mend(self) -> str:
        return self._worded().mend

    def __repr__(self) -> str:
        return (
            f"<Finding {self.rule} {self.outcome} at {self.station}/{self.relay}: {self.message}>"
        )

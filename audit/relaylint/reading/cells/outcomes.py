"""What a cell can come to, besides a plain value."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

from relaylint.model.columns import Side
from relaylint.model.rules import Rule
from relaylint.values.readings import State

_LONGEST_QUOTE = 60


class NoValueError(Exception):
    """`why` follows the cell's text: "is no number"."""

    def __init__(self, why: str, mend: str = "") -> None:
        super().__init__(why)
        self.why, self.mend = why, mend


class Complaint(NamedTuple):
    rule: Rule
    level: str
    why: str
    mend: str


class Pending(NamedTuple):
    """A number whose conversion waits for its row's frequency, rating or ratios."""

    number: float
    unit: str
    side: Side | None


@dataclass(frozen=True, slots=True)
class Irregular:
    state: State
    value: Any = None
    remark: str = ""
    complaints: tuple[Complaint, ...] = ()


STRUCK_OUT = "is struck through"
BLANK = Irregular(State.BLANK, remark="is blank")


def cut(text: str) -> str:
    return text if len(text) <= _LONGEST_QUOTE else f"{text[: _LONGEST_QUOTE - 1]}…"


def quoted(text: str) -> str:
    return f'"{cut(" ".join(text.split()))}"'

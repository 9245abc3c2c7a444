"""What the rest of a file says about a cell that has two readings."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Notation:
    """The functions are called only when a cell is in doubt.

    `decimal_marks` gives those that the file's other numbers show, and `neighbours` the other
    cells of the column.
    """

    separator: str = ""
    date_order: str | None = None
    decimal_marks: Callable[[], set[str]] = set
    neighbours: Callable[[], Iterable[object]] = tuple

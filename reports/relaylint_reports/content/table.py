"""A titled table, which the page, the workbook and the terminal each lay out in their own way."""

import datetime
from collections.abc import Sequence
from typing import NamedTuple

Entry = str | float | datetime.date | None | tuple[str, ...]  # a tuple holds lines


class Table(NamedTuple):
    title: str
    headers: Sequence[str]
    rows: Sequence[Sequence[Entry]]
    note: str = ""


def filled(*tables: Table) -> list[Table]:
    return [table for table in tables if table.rows]

"""Collects cells by their place, so that a stray cell far away costs next to nothing."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from relaylint.reading import limits


class SparseRows:
    def __init__(self, sheet: str) -> None:
        self._sheet = sheet
        self._rows: dict[int, list[Any]] = {}
        self._size = 0

    def put(self, row: int, column: int, cell: Any) -> None:
        if cell is None or cell == "":
            return
        cells = self._rows.setdefault(row, [])
        if (missing := column + 1 - len(cells)) > 0:
            self._size += missing
            if self._size > limits.SHEET_CELLS:
                raise limits.exceeded(f"sheet {self._sheet} has", limits.SHEET_CELLS, "cells")
            if row >= limits.ROWS:
                raise limits.exceeded(f"sheet {self._sheet} has", limits.ROWS, "rows")
            cells += [None] * missing
        cells[column] = cell

    def rows(self) -> list[Sequence[Any]]:
        rows: list[Sequence[Any]] = [()] * (max(self._rows, default=-1) + 1)
        for number, cells in self._rows.items():
            rows[number] = cells
        return rows

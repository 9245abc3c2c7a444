"""Excel's binary workbooks. calamine knows their dates, and pyxlsb their error cells."""

from __future__ import annotations

import io
import re
from collections.abc import Sequence
from typing import Any

import pyxlsb
from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum
from pyxlsb import biff12

from relaylint.errors import AuditError
from relaylint.reading.formats.sparse import SparseRows
from relaylint.reading.formats.xlsx import calamine_rows
from relaylint.reading.formats.xlsx_screen import is_compact
from relaylint.reading.grid import Broken, Grid

_ERRORS = {
    0: "#NULL!",
    7: "#DIV/0!",
    15: "#VALUE!",
    23: "#REF!",
    29: "#NAME?",
    36: "#NUM!",
    42: "#N/A",
}


def read_xlsb(data: bytes) -> list[Grid]:
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    grids = []
    for sheet in workbook.sheets_metadata:
        seen = _cells_with_errors(data, sheet.name) if sheet.typ == SheetTypeEnum.WorkSheet else []
        rows: Sequence[Sequence[Any]] | None = seen
        if seen is None:
            rows = calamine_rows(workbook, sheet.name)
        elif seen and is_compact(len(seen), max(map(len, seen)), sum(map(len, seen))):
            rows = _with_errors(calamine_rows(workbook, sheet.name), seen)
        if rows is None:
            raise AuditError(f"its sheet {sheet.name} is damaged; save it again as .xlsx")
        hidden = sheet.visible != SheetVisibleEnum.Visible
        grids.append(Grid(sheet.name, rows, hidden=hidden, sees_errors=seen is not None))
    return grids


def _cells_with_errors(data: bytes, name: str) -> list[Sequence[Any]] | None:
    """The sheet with its dates as plain numbers. None if pyxlsb cannot read it."""
    rows = SparseRows(name)
    try:
        with pyxlsb.open_workbook(io.BytesIO(data)) as workbook, workbook.get_sheet(name) as sheet:
            # `rows()` would trust the declared size, and pad every row to it.
            sheet._reader.seek(sheet._data_offset)
            row = 0
            for kind, record in sheet._reader:
                if kind == biff12.ROW:
                    row = record.r
                elif kind == biff12.STRING:
                    rows.put(row, record.c, workbook.stringtable[record.v])
                elif biff12.BLANK < kind <= biff12.FORMULA_BOOLERR:
                    rows.put(row, record.c, _value(kind, record.v))
                elif kind == biff12.SHEETDATA_END:
                    return rows.rows()
    except AuditError:
        raise
    except Exception:
        return None
    return None  # the sheet has no end


def _value(kind: int, value: Any) -> Any:
    if kind in (biff12.BOOLERR, biff12.FORMULA_BOOLERR) and re.fullmatch("0x.*", str(value)):
        return Broken(_ERRORS.get(int(value, 16), "#ERROR"))
    return value


def _with_errors(
    rows: list[list[Any]] | None, seen: list[Sequence[Any]]
) -> Sequence[Sequence[Any]]:
    if rows is None:
        return seen
    rows += [[] for _ in range(len(seen) - len(rows))]
    for row, cells in zip(rows, seen, strict=False):
        row += [None] * (len(cells) - len(row))
        for column, cell in enumerate(cells):
            if isinstance(cell, Broken) or row[column] in (None, ""):
                row[column] = cell
    return rows

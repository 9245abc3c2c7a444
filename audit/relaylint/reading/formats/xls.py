"""Excel 97-2003 workbooks, by xlrd."""

from __future__ import annotations

import datetime
import io
from typing import Any

import xlrd

from relaylint.errors import AuditError
from relaylint.reading.formats.detect import PROTECTED
from relaylint.reading.formats.number_formats import as_shown
from relaylint.reading.grid import Broken, Grid, Struck, text_of, with_strikes

_LAST_DAY_OF_1903 = 1461


def read_xls(data: bytes) -> list[Grid]:
    try:
        book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise AuditError(PROTECTED) from None
        raise
    return [
        Grid(
            sheet.name,
            [
                [_cell(book, sheet, row, column) for column in range(sheet.row_len(row))]
                for row in range(sheet.nrows)
            ],
            hidden=bool(sheet.visibility),
            hidden_rows={row for row, info in sheet.rowinfo_map.items() if info.hidden},
            merged=[
                (top, left, bottom - 1, right - 1)
                for top, bottom, left, right in sheet.merged_cells
            ],
        )
        for sheet in book.sheets()
    ]


def _cell(book: Any, sheet: Any, row: int, column: int) -> Any:
    kind, value = sheet.cell_type(row, column), sheet.cell_value(row, column)
    if value == "":
        return None
    if kind == xlrd.XL_CELL_ERROR:
        return Broken(xlrd.error_text_from_code.get(value, "#ERROR"))
    style = book.xf_list[sheet.cell_xf_index(row, column)]
    if runs := sheet.rich_text_runlist_map.get((row, column)):
        starts, fonts = zip((0, style.font_index), *runs, strict=True)
        return with_strikes(
            (value[start:end], bool(book.font_list[font].struck_out))
            for start, end, font in zip(starts, (*starts[1:], None), fonts, strict=True)
        )
    if kind == xlrd.XL_CELL_BOOLEAN:
        value = bool(value)
    elif kind == xlrd.XL_CELL_DATE:
        value = _moment(value, book.datemode)
    elif kind == xlrd.XL_CELL_NUMBER and style.format_key in book.format_map:
        value = as_shown(value, book.format_map[style.format_key].format_str or "")
    return Struck(text_of(value)) if book.font_list[style.font_index].struck_out else value


def _moment(days: float, date_mode: int) -> Any:
    try:
        if days <= _LAST_DAY_OF_1903:
            return datetime.timedelta(days)
        return xlrd.xldate_as_datetime(days, date_mode)
    except (OverflowError, ValueError):
        return Broken(text_of(days), "is formatted as a date, and is none", "")

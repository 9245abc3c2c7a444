"""Excel's workbooks: each sheet by calamine where that is safe, and by openpyxl otherwise."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from python_calamine import CalamineWorkbook

from relaylint.reading.formats.xlsx_package import Package, SheetPart
from relaylint.reading.formats.xlsx_screen import has_struck_text, screen
from relaylint.reading.grid import Grid

if TYPE_CHECKING:
    from relaylint.reading.formats.xlsx_careful import CarefulReader


def read_xlsx(data: bytes, archive: zipfile.ZipFile) -> list[Grid]:
    workbook = _Workbook(data, Package(archive))
    return [workbook.grid(sheet) for sheet in workbook.package.sheets]


def calamine_rows(workbook: CalamineWorkbook, sheet: str) -> list[list[Any]] | None:
    """None if calamine cannot read the sheet. It reports some faults as panics, not exceptions."""
    try:
        return workbook.get_sheet_by_name(sheet).to_python(skip_empty_area=False)
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException:
        return None


class _Workbook:
    def __init__(self, data: bytes, package: Package) -> None:
        self._data, self.package = data, package

    def grid(self, sheet: SheetPart) -> Grid:
        found = screen(self.package, sheet)
        rows: Sequence[Sequence[Any]] | None = None
        if found.is_plain and self._fast:
            rows = calamine_rows(self._fast, sheet.name)
        if rows is None:
            rows = self._careful.rows(sheet)
        return Grid(
            sheet.name,
            rows,
            hidden=sheet.hidden,
            hidden_rows=found.hidden_rows,
            merged=found.merged,
        )

    @cached_property
    def _fast(self) -> CalamineWorkbook | None:
        if has_struck_text(self.package):
            return None
        try:
            return CalamineWorkbook.from_filelike(io.BytesIO(self._data))
        except Exception:  # the careful reader either copes or says what is wrong
            return None

    @cached_property
    def _careful(self) -> CarefulReader:
        from relaylint.reading.formats.xlsx_careful import CarefulReader

        return CarefulReader(self.package)

"""Reads a sheet with openpyxl's cell parser, and sees errors, unsaved formulas and strike-through.

`load_workbook` would give a formula or its result but not both, cannot open strict files, and
walks every empty row up to a stray cell. So the parser is fed the cells directly.
"""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Sequence
from typing import Any

from defusedxml.ElementTree import iterparse
from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format, is_timedelta_format
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH
from openpyxl.utils.escape import unescape
from openpyxl.worksheet._reader import WorkSheetParser
from openpyxl.xml.constants import SHEET_MAIN_NS

from relaylint.reading.formats.number_formats import as_shown
from relaylint.reading.formats.sparse import SparseRows
from relaylint.reading.formats.xlsx_package import Package, SheetPart, Style, is_struck
from relaylint.reading.grid import Broken, Struck, is_empty, text_of, with_strikes

_NO_STYLE = Style(0, "", False)
# A piece of text, and whether it is struck; None where it leaves that to its cell's style.
_Runs = tuple[tuple[str, bool | None], ...]


def _runs(item: Any) -> _Runs:
    runs: list[tuple[str, bool | None]] = []
    for child in item:
        if child.tag.endswith("}t"):
            runs.append((unescape(child.text or ""), None))
        elif child.tag.endswith("}r"):
            font = child.find("{*}rPr")
            runs.append(
                (unescape(child.findtext("{*}t") or ""), None if font is None else is_struck(font))
            )
    return tuple(runs)


class CarefulReader:
    def __init__(self, package: Package) -> None:
        self._package = package
        self._styles = dict(enumerate(package.styles))
        path = package.strings_path
        self._strings = [_runs(item) for item in self._elements(path, "}si")] if path else []

    def _elements(self, path: str, tag: str) -> Iterator[Any]:
        with self._package.open(path) as stream:
            for _, element in iterparse(stream):
                if element.tag.endswith(tag):
                    yield element
                    element.clear()

    def _parser(self) -> Any:
        codes = {
            index: style.format or BUILTIN_FORMATS.get(style.format_id, "")
            for index, style in self._styles.items()
        }
        return WorkSheetParser(
            None,
            self._strings,
            data_only=True,
            epoch=MAC_EPOCH if self._package.counts_from_1904 else WINDOWS_EPOCH,
            date_formats={index for index, code in codes.items() if is_date_format(code)},
            timedelta_formats={index for index, code in codes.items() if is_timedelta_format(code)},
        )

    def rows(self, sheet: SheetPart) -> list[Sequence[Any]]:
        parser, rows = self._parser(), SparseRows(sheet.name)
        with warnings.catch_warnings(action="ignore"):  # a date out of range also becomes an error
            for row in self._elements(sheet.path, "}row"):
                parser.row_counter = int(float(row.get("r", parser.row_counter + 1)))
                parser.col_counter = 0
                for element in row:
                    if element.tag.endswith("}c") and (len(element) or "r" not in element.attrib):
                        cell = self._cell(parser, element)
                        rows.put(parser.row_counter - 1, parser.col_counter - 1, cell)
        return rows.rows()

    def _cell(self, parser: Any, element: Any) -> Any:
        children = {child.tag.rpartition("}")[2]: child for child in element}
        saved, formula = children.get("v"), children.get("f")
        if saved is not None:
            saved.tag = f"{{{SHEET_MAIN_NS}}}v"  # a strict file has another namespace
        inline = _runs(children["is"]) if "is" in children else None
        if inline is not None:
            element.remove(children["is"])
        try:
            parsed = parser.parse_cell(element)
        except ValueError:
            return Broken(
                text_of(saved is not None and saved.text), "is no valid number or date", ""
            )
        value = parsed["value"] if inline is None else inline
        if parsed["data_type"] == "e":
            return Broken(str(value or "#ERROR"))
        is_empty_text = element.get("t") == "str" and saved is not None
        is_stand_in = value == 0 and self._package.never_calculated
        if formula is not None and ((value is None and not is_empty_text) or is_stand_in):
            return Broken.unsaved(formula.text or "…")
        style = self._styles.get(parsed["style_id"] or 0, _NO_STYLE)
        if isinstance(value, tuple):
            return with_strikes((text, style.struck if own is None else own) for text, own in value)
        if style.struck and not is_empty(value):
            return Struck(text_of(value))
        return as_shown(value, style.format) if type(value) in (int, float) else value

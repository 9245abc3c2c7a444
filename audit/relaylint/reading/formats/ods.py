"""OpenDocument spreadsheets, read from their XML.

calamine sees neither their strike-through nor their merged cells, and odfpy unrolls the million
repeated rows of a formatted column.
"""

from __future__ import annotations

import datetime
import re
from collections.abc import Iterator
from typing import IO, Any

from defusedxml.ElementTree import iterparse

from relaylint.errors import AuditError
from relaylint.reading import limits
from relaylint.reading.formats.number_formats import as_shown
from relaylint.reading.formats.sparse import SparseRows
from relaylint.reading.grid import Broken, Grid, Struck, text_of, with_strikes

_OFFICE, _TABLE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style")
)
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_DURATION = re.compile(r"P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_MOST_COLUMNS = 16_384


def read_ods(stream: IO[bytes]) -> list[Grid]:
    document = _Document()
    for event, element in iterparse(stream, events=("start", "end")):
        if event == "end":
            document.end(element)
        elif element.tag == f"{_TABLE}table":
            document.start_sheet(element)
        elif element.tag == f"{_OFFICE}text":
            raise AuditError("it is a text document, not a spreadsheet")
    return document.grids


class _Document:
    def __init__(self) -> None:
        self.grids: list[Grid] = []
        self._struck: dict[str | None, bool] = {}  # by style, where it says either way
        self._hidden_styles: set[str] = set()

    def start_sheet(self, element: Any) -> None:
        self._name = element.get(f"{_TABLE}name", "")
        self._rows, self._row = SparseRows(self._name), 0
        self._column_styles: list[str | None] = []
        self._hidden_rows: set[int] = set()
        self._merged: list[tuple[int, int, int, int]] = []

    def end(self, element: Any) -> None:
        if element.tag == f"{_TABLE}table-row":
            self._read_row(element)
            element.clear()
        elif element.tag == f"{_TABLE}table-column":
            count = min(int(element.get(f"{_TABLE}number-columns-repeated", 1)), _MOST_COLUMNS)
            self._column_styles += [element.get(f"{_TABLE}default-cell-style-name")] * count
        elif element.tag == f"{_STYLE}style":
            self._read_style(element)
        elif element.tag == f"{_TABLE}table":
            hidden = element.get(f"{_TABLE}style-name") in self._hidden_styles
            rows = self._rows.rows()
            self.grids.append(
                Grid(
                    self._name,
                    rows,
                    hidden=hidden,
                    hidden_rows=self._hidden_rows,
                    merged=self._merged,
                )
            )
            element.clear()

    def _read_style(self, element: Any) -> None:
        name = element.get(f"{_STYLE}name")
        for properties in element:
            lines = [
                properties.get(f"{_STYLE}text-line-through-{each}") for each in ("style", "type")
            ]
            if any(lines):
                self._struck[name] = "none" not in lines
            if properties.get(f"{_TABLE}display") == "false":
                self._hidden_styles.add(name)

    def _read_row(self, element: Any) -> None:
        cells, column = [], 0
        for each in element:
            count = int(each.get(f"{_TABLE}number-columns-repeated", 1))
            if (
                len(each)
                or f"{_OFFICE}value-type" in each.attrib
                or f"{_TABLE}formula" in each.attrib
            ):
                for at in range(column, min(column + count, _MOST_COLUMNS)):
                    cells.append((at, self._cell(each, self._style_of(each, element, at))))
                down = int(each.get(f"{_TABLE}number-rows-spanned", 1)) - 1
                across = int(each.get(f"{_TABLE}number-columns-spanned", 1)) - 1
                if down or across:
                    self._merged.append((self._row, column, self._row + down, column + across))
            column += count
        repeats = int(element.get(f"{_TABLE}number-rows-repeated", 1))
        cells = [each for each in cells if each[1] != ""]
        if repeats * len(cells) > limits.SHEET_CELLS:
            raise limits.exceeded(f"sheet {self._name} has", limits.SHEET_CELLS, "cells")
        for row in range(self._row, self._row + repeats) if cells else ():
            for at, cell in cells:
                self._rows.put(row, at, cell)
            if element.get(f"{_TABLE}visibility", "visible") != "visible":
                self._hidden_rows.add(row)
        self._row += repeats

    def _style_of(self, cell: Any, row: Any, column: int) -> Any:
        own = cell.get(f"{_TABLE}style-name") or row.get(f"{_TABLE}default-cell-style-name")
        return own or next(iter(self._column_styles[column : column + 1]), None)

    def _cell(self, element: Any, style: str | None) -> Any:
        is_struck = self._struck.get(style, False)
        runs: list[tuple[str, bool]] = []
        for paragraph in element.findall(f"{_TEXT}p"):
            runs += [("\n", False)] * bool(runs) + list(self._runs(paragraph, is_struck))
        shown = "".join(text for text, _ in runs)
        kind, formula = element.get(f"{_OFFICE}value-type"), element.get(f"{_TABLE}formula")
        if element.get(_CALC_TYPE) == "error" or (formula and re.match(r"#[A-Z]|Err:\d", shown)):
            return Broken(shown or "#ERROR")
        value = _typed_value(element, kind, shown)
        if value is None and formula and element.find(f"{_TEXT}p") is None and kind != "string":
            return Broken.unsaved(formula.partition("=")[2])
        if value is None:
            return with_strikes(runs) or element.get(f"{_OFFICE}string-value", "")
        return Struck(text_of(value)) if is_struck else value

    def _runs(self, element: Any, is_struck: bool) -> Iterator[tuple[str, bool]]:
        yield element.text or "", is_struck
        for child in element:
            if child.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break"):
                yield "\n" if child.tag.endswith("break") else " ", is_struck
            else:
                yield from self._runs(
                    child, self._struck.get(child.get(f"{_TEXT}style-name"), is_struck)
                )
            yield child.tail or "", is_struck


def _typed_value(element: Any, kind: str | None, shown: str) -> Any:
    """None for text."""
    attribute = "value" if kind in ("float", "percentage", "currency") else f"{kind}-value"
    raw = element.get(f"{_OFFICE}{attribute}")
    if raw is None or kind == "string":
        return None
    try:
        if kind == "date":
            return datetime.datetime.fromisoformat(raw)
        if kind == "time" and (parts := _DURATION.fullmatch(raw)):
            days, hours, minutes, seconds = map(float, parts.groups("0"))
            return datetime.timedelta(days, seconds, minutes=minutes, hours=hours)
        if kind == "boolean":
            return raw == "true"
        if re.fullmatch("0[0-9]+", shown):
            return as_shown(float(raw), "0" * len(shown))
        unit = re.sub(r"^[-\d.,\s]+", "", shown)
        return as_shown(float(raw), "0%" if kind == "percentage" else f'0"{unit}"')
    except (ValueError, OverflowError):
        return Broken(shown or raw, "is no valid number or date", "")

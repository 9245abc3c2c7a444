"""HTML tables and Excel 2003 XML, which databases often export under the name .xls."""

from __future__ import annotations

import datetime
import re
from html.parser import HTMLParser
from typing import Any

from defusedxml.ElementTree import fromstring

from relaylint.errors import AuditError
from relaylint.reading import limits
from relaylint.reading.formats.sparse import SparseRows
from relaylint.reading.grid import Broken, Grid, Struck, text_of, with_strikes

_EXCEL_XML = "urn:schemas-microsoft-com:office:spreadsheet"
_SS = f"{{{_EXCEL_XML}}}"
_BLOCKS = ("p", "div", "h1", "h2", "h3", "h4", "h5", "h6", "caption", "li")
_NEVER_CLOSED = ("br", "hr", "img", "input", "meta", "link", "col")
_LONGEST_SPAN = 1000


def read_markup(text: str, name: str) -> list[Grid]:
    if re.search(r"<(\w+:)?Workbook\b", text[:4096]) and _EXCEL_XML in text[:4096]:
        root = fromstring(re.sub(r"^\s*<\?xml[^>]*>", "", text))
        struck = {
            style.get(f"{_SS}ID")
            for style in root.iter(f"{_SS}Style")
            if any(each.get(f"{_SS}StrikeThrough") == "1" for each in style)
        }
        return [_xml_sheet(sheet, struck) for sheet in root.iter(f"{_SS}Worksheet")]
    page = _Page(name, text)
    page.feed(text)
    page.close()
    if not page.has_table:
        raise AuditError("it is a web page or XML with no table in it")
    if page.open_tables:
        raise AuditError("it is a web page that is cut short; export it again")
    return [Grid(name, page.rows.rows(), merged=page.merged)]


def _xml_sheet(sheet: Any, struck_styles: set[str]) -> Grid:
    name = sheet.get(f"{_SS}Name", "")
    rows, merged, hidden_rows, row = SparseRows(name), [], set(), -1
    for line in sheet.iter(f"{_SS}Row"):
        row, column = int(line.get(f"{_SS}Index", row + 2)) - 1, -1
        if line.get(f"{_SS}Hidden") == "1":
            hidden_rows.add(row)
        for cell in line.findall(f"{_SS}Cell"):
            column = int(cell.get(f"{_SS}Index", column + 2)) - 1
            value = _xml_value(cell)
            is_struck = cell.get(f"{_SS}StyleID", line.get(f"{_SS}StyleID")) in struck_styles
            rows.put(row, column, Struck(text_of(value)) if is_struck and text_of(value) else value)
            down, across = (int(cell.get(f"{_SS}Merge{way}", 0)) for way in ("Down", "Across"))
            if down or across:
                merged.append((row, column, row + down, column + across))
            column += across
        row += int(line.get(f"{_SS}Span", 0))
    hidden = "Hidden" in (sheet.findtext("{*}WorksheetOptions/{*}Visible") or "")
    return Grid(name, rows.rows(), hidden=hidden, hidden_rows=hidden_rows, merged=merged)


def _xml_value(cell: Any) -> Any:
    data, formula = cell.find(f"{_SS}Data"), cell.get(f"{_SS}Formula")
    if data is None:
        return Broken.unsaved(formula) if formula else None
    text, kind = "".join(data.itertext()), data.get(f"{_SS}Type")
    if kind == "Error":
        return Broken(text)
    try:
        if kind == "Number":
            return float(text)
        if kind == "DateTime":
            return datetime.datetime.fromisoformat(text)
    except ValueError:
        return text
    return with_strikes(_xml_runs(data, False))


def _xml_runs(element: Any, is_struck: bool) -> list[tuple[str, bool]]:
    runs = [(element.text or "", is_struck)]
    for child in element:
        runs += [
            *_xml_runs(child, is_struck or child.tag.endswith("}S")),
            (child.tail or "", is_struck),
        ]
    return runs


class _Page(HTMLParser):
    """Lays a page out as a spreadsheet would: its tables and its lines of text, down one sheet."""

    def __init__(self, name: str, text: str) -> None:
        super().__init__()
        self.rows = SparseRows(name)
        self.merged: list[tuple[int, int, int, int]] = []
        self.has_table, self.open_tables = False, 0
        self._struck_classes = set(
            re.findall(r"\.([\w-]{1,40})\s*\{[^{}]{0,2000}line-through", text)
        )
        self._row, self._column = -1, 0
        self._spanned_to: dict[int, int] = {}  # by column, the last row that a cell above covers
        self._cell: int | None = None
        self._runs: list[tuple[str, bool]] = []
        self._striking: list[str] = []
        self._is_code = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = {name: value or "" for name, value in attrs}
        self._is_code = tag in ("style", "script", "title")
        if tag in ("table", "tr", "td", "th") or (tag in _BLOCKS and self._cell is None):
            self._flush()
        if tag == "table":
            self.has_table, self.open_tables = True, self.open_tables + 1
        elif tag == "tr":
            self._row, self._column, self._striking = self._row + 1, 0, []
        elif tag in ("td", "th"):
            self._start_cell(attributes)
        elif tag in ("br", *_BLOCKS):
            self._runs.append(("\n", False))
        classes = set(attributes.get("class", "").split())
        is_styled = "line-through" in attributes.get("style", "") or classes & self._struck_classes
        if (tag in ("s", "strike", "del") or is_styled) and tag not in _NEVER_CLOSED:
            self._striking.append(tag)

    def _start_cell(self, attributes: dict[str, str]) -> None:
        self._row = max(self._row, 0)
        self._striking = [tag for tag in self._striking if tag == "tr"]
        while self._spanned_to.get(self._column, -1) >= self._row:
            self._column += 1
        spans = (attributes.get(name, "") for name in ("rowspan", "colspan"))
        down, across = (max(int(each[:6]), 1) - 1 if each.isdecimal() else 0 for each in spans)
        self._cell, right = self._column, self._column + min(across, _LONGEST_SPAN)
        if down or across:
            self.merged.append((self._row, self._cell, min(self._row + down, limits.ROWS), right))
            self._spanned_to.update(dict.fromkeys(range(self._cell, right + 1), self._row + down))
        self._column = right + 1

    def handle_endtag(self, tag: str) -> None:
        self._is_code = False
        if tag in self._striking:
            self._striking.remove(tag)
        if tag in ("table", "tr", "td", "th", "body") or (tag in _BLOCKS and self._cell is None):
            self._flush()
        if tag == "table" and self.open_tables:
            self._row, self.open_tables = self._row + 1, self.open_tables - 1

    def handle_data(self, data: str) -> None:
        if not self._is_code:
            self._runs.append((re.sub(r"[ \t\r\n]+", " ", data), bool(self._striking)))

    def _flush(self) -> None:
        value = with_strikes(self._runs)
        if text_of(value):
            if self._cell is None:
                self._row += 1
            self.rows.put(
                self._row, self._cell or 0, value.strip() if isinstance(value, str) else value
            )
        self._cell, self._runs = None, []

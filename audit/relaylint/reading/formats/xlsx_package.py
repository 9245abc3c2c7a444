"""The parts of an .xlsx file: its sheets, and what its styles say about their cells."""

from __future__ import annotations

import posixpath
import zipfile
from functools import cached_property
from typing import IO, Any, NamedTuple
from urllib.parse import unquote

from defusedxml.ElementTree import fromstring

from relaylint.errors import AuditError
from relaylint.reading.formats.number_formats import changes_meaning

_PERCENT_FORMATS = {9: "0%", 10: "0.00%"}


class SheetPart(NamedTuple):
    name: str
    path: str
    hidden: bool


class Style(NamedTuple):
    format_id: int
    format: str  # empty for most of the built-in ones
    struck: bool


def is_on(flag: str | None) -> bool:
    return flag in ("1", "true")


def is_struck(properties: Any) -> bool:
    """Whether a font, or the properties of a run of text, strike through."""
    strike = None if properties is None else properties.find("{*}strike")
    return strike is not None and is_on(strike.get("val", "1"))


class Package:
    """Namespaces are ignored, since strict and transitional files differ in little else."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._names = {
            name.replace("\\", "/").lstrip("/").lower(): name for name in archive.namelist()
        }
        main = self._target(self._relations(""), "officeDocument") or "xl/workbook.xml"
        book = self._xml(main) if main.lower() in self._names else None
        if book is None or not book.tag.endswith("workbook"):
            raise AuditError("it is an archive or a document, but no workbook")
        relations = self._relations(main)
        self.strings_path = self._target(relations, "sharedStrings")
        self._styles_path = self._target(relations, "styles")
        self.sheets: list[SheetPart] = []
        for sheet in book.iterfind("{*}sheets/{*}sheet"):
            _, path = relations[next(value for key, value in sheet.items() if key.endswith("}id"))]
            hidden = sheet.get("state", "visible") != "visible"
            self.sheets.append(SheetPart(sheet.get("name", ""), path, hidden))
        self.counts_from_1904 = any(
            is_on(each.get("date1904")) for each in book.iterfind("{*}workbookPr")
        )
        # Programs that cannot calculate ask for this, and may save 0 as every formula's result.
        self.never_calculated = any(
            is_on(each.get("fullCalcOnLoad")) for each in book.iterfind("{*}calcPr")
        )

    def open(self, path: str) -> IO[bytes]:
        if path.lower() not in self._names:
            raise AuditError(f"it is damaged, as its part {path} is missing; save it again")
        return self._archive.open(self._names[path.lower()])

    def _xml(self, path: str) -> Any:
        with self.open(path) as stream:
            return fromstring(stream.read())

    def _relations(self, path: str) -> dict[str, tuple[str, str]]:
        folder, name = posixpath.split(path)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        if listing.lower() not in self._names:
            return {}
        return {
            each.get("Id"): (
                each.get("Type", ""),
                posixpath.normpath(posixpath.join(folder, unquote(each.get("Target")))).lstrip("/"),
            )
            for each in self._xml(listing)
        }

    def _target(self, relations: dict[str, tuple[str, str]], kind: str) -> str:
        paths = (path for type_, path in relations.values() if type_.endswith(f"/{kind}"))
        return next((path for path in paths if path.lower() in self._names), "")

    @cached_property
    def styles(self) -> list[Style]:
        if not self._styles_path:
            return []
        root = self._xml(self._styles_path)
        struck = {
            str(at) for at, font in enumerate(root.iterfind("{*}fonts/{*}font")) if is_struck(font)
        }
        formats = _PERCENT_FORMATS | {
            int(each.get("numFmtId")): each.get("formatCode", "")
            for each in root.iterfind("{*}numFmts/{*}numFmt")
        }
        styles = []
        for each in root.iterfind("{*}cellXfs/{*}xf"):
            number = int(each.get("numFmtId", 0))
            styles.append(Style(number, formats.get(number, ""), each.get("fontId", "0") in struck))
        return styles

    @cached_property
    def telling_styles(self) -> list[int]:
        """The styles that change what a cell says."""
        return [
            at
            for at, style in enumerate(self.styles)
            if style.struck or changes_meaning(style.format)
        ]

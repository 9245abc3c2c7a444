"""Decides whether calamine may read a sheet.

calamine is ten times as fast as openpyxl, but gives an error or an unsaved formula as a blank,
sees no strike-through, and fills in the whole rectangle out to a stray cell. A search of the
sheet's XML rules all that out; whatever the search does not understand counts against it.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import IO

from relaylint.reading import limits
from relaylint.reading.formats.xlsx_package import Package, SheetPart

_CHUNK_BYTES = 4_000_000
_SMALL_AREA = 500_000
_MOST_AREA_PER_CELL = 12
_STRIKE = re.compile(rb"strike(?!\s+val=[\"'](?:0|false))[\s/>]")
_ERROR = re.compile(rb"t=[\"']e[\"']")
_UNSAVED = re.compile(rb"</f>(?!<v>[^<])|<f(?: [^>]*)?/>(?!<v>[^<])")
_SAVED_AS_ZERO = re.compile(rb"(?:</f>|<f [^>]*/>)<v>0</v>")
_FAR_COLUMN = re.compile(rb'<c r="([A-Z]{2,})[0-9]+"[^>/]*>')
_ROW_NUMBER = re.compile(rb'<c r="[A-Z]+([0-9]+)"')
_HIDDEN_ROW = re.compile(rb"<(?:\w+:)?row\s[^>]*hidden=[\"'](?:1|true)[^>]*>")
_MERGE = re.compile(rb"mergeCell\s[^>]*?ref=[\"']([A-Z]+)([0-9]+):([A-Z]+)([0-9]+)")


@dataclass
class Screening:
    is_plain: bool = True
    hidden_rows: set[int] = field(default_factory=set)
    merged: list[tuple[int, int, int, int]] = field(default_factory=list)


def column_number(letters: bytes) -> int:
    """From 0."""
    number = 0
    for letter in letters:
        number = number * 26 + letter - ord("A") + 1
    return number - 1


def is_compact(rows: int, columns: int, cells: int) -> bool:
    return rows * columns <= _SMALL_AREA + _MOST_AREA_PER_CELL * cells


def _chunks(stream: IO[bytes]) -> Iterator[bytes]:
    """Pieces that end where a row does."""
    rest = b""
    while more := stream.read(_CHUNK_BYTES):
        data = rest + more
        end = data.rfind(b"row>") + 4 if b"row>" in data else data.rfind(b">") + 1
        yield data[: end or len(data)]
        rest = data[end or len(data) :]
    yield rest


def has_struck_text(package: Package) -> bool:
    if not package.strings_path:
        return False
    with package.open(package.strings_path) as stream:
        return any(b"strike" in each and _STRIKE.search(each) for each in _chunks(stream))


def screen(package: Package, sheet: SheetPart) -> Screening:
    found = Screening()
    styles = b"|".join(b"%d" % each for each in package.telling_styles)
    styled = re.compile(rb" s=[\"'](?:%s)[\"'][^>/]*>" % styles) if styles else None
    cells, last_row, width, is_usual, is_whole = 0, 0, 26, False, False
    with package.open(sheet.path) as stream:
        for chunk in _chunks(stream):
            is_whole = is_whole or b"</worksheet>" in chunk
            is_usual = is_usual or b"<sheetData" in chunk
            cells += chunk.count(b"</c>") if is_usual else chunk.count(b":c>")
            if cells > limits.SHEET_CELLS:
                raise limits.exceeded(f"sheet {sheet.name} has", limits.SHEET_CELLS, "cells")
            _note_layout(chunk, found)
            if found.is_plain and _needs_care(chunk, package, styled):
                found.is_plain = False
            if found.is_plain and (end := chunk.rfind(b"</c>")) > 0:
                last = _ROW_NUMBER.match(chunk, max(0, chunk.rfind(b'<c r="', 0, end)))
                last_row = max(last_row, int(last[1]) if last else limits.ROWS)
                width = max(
                    [width, *(column_number(each) + 1 for each in set(_FAR_COLUMN.findall(chunk)))]
                )
    found.is_plain &= (
        is_usual
        and is_whole
        and is_compact(last_row, width, cells)
        and 0 not in package.telling_styles
    )
    return found


def _needs_care(chunk: bytes, package: Package, styled: re.Pattern[bytes] | None) -> bool:
    has_formulas = b"</f>" in chunk or b"<f " in chunk or b"<f/>" in chunk
    return bool(
        chunk.count(b"<c ") != chunk.count(b'<c r="')
        or b"<c>" in chunk
        or (b'"e"' in chunk and _ERROR.search(chunk))
        or b"'e'" in chunk
        or (has_formulas and _UNSAVED.search(chunk))
        or (has_formulas and package.never_calculated and _SAVED_AS_ZERO.search(chunk))
        or (b"strike" in chunk and _STRIKE.search(chunk))
        or (styled and styled.search(chunk))
    )


def _note_layout(chunk: bytes, found: Screening) -> None:
    if b'hidden="1' in chunk or b'hidden="t' in chunk or b"hidden='" in chunk:
        numbers = (re.search(rb"\sr=[\"']([0-9]+)", row) for row in _HIDDEN_ROW.findall(chunk))
        found.hidden_rows.update(int(number[1]) - 1 for number in numbers if number)
    if b"mergeCell" in chunk:
        found.merged += [
            (int(top) - 1, column_number(left), int(bottom) - 1, column_number(right))
            for left, top, right, bottom in _MERGE.findall(chunk)
        ]

"""Finds a table's header, with a row of groups above it and rows of names or units below."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from relaylint.model.records import Record
from relaylint.reading.cells.numbers import looks_numeric
from relaylint.reading.cells.words import BLANKS
from relaylint.reading.grid import Struck, text_of
from relaylint.reading.headers.spelling import key_of
from relaylint.reading.layouts.labels import is_label_line
from relaylint.reading.layouts.scene import Scene
from relaylint.reading.layouts.tables import Header, Line
from relaylint.reading.units import kind_of, unit_and_side

_MOST_ROWS_BELOW = 2
_SURE_COUNT = 4
_WIDEST_GAP = 100
_UNIT_ROW_WORDS = ("", "unit", "units", "text", "name", "id", "date", "ratio")


class Head(NamedTuple):
    """`kind` is None for a long export, whose settings tell what its records are."""

    headers: tuple[Header, ...]
    kind: type[Record] | None
    line: Line
    above: int  # how many more lines it takes on each side
    below: int


def find_head(scene: Scene, lines: Sequence[Line], at: int, *, in_table: bool) -> Head | None:
    """The header that starts at `lines[at]`. Right under a table's rows it must be unmistakable."""
    line, vocabulary = lines[at], scene.vocabulary
    filled = [cell for _, cell in line.filled()]
    known = {vocabulary.names(cell) or vocabulary.role(cell) for cell in filled} - {""}
    if len(filled) < 2 or not known or not _is_wording(scene, filled, numbers=len(known) // 2):
        return None
    if in_table and len(known) < _SURE_COUNT and 2 * len(known) <= len(filled):
        return None
    if is_label_line(scene, lines, at):
        return None
    headers = [Header(_header_text(cell)) for cell in scene.merged_into(line)[0]]
    below = 0
    for lower in lines[at + 1 : at + 1 + _MOST_ROWS_BELOW]:
        joined = _with_row_below(scene, headers, line, lower)
        if joined is None:
            break
        headers, below = joined, below + 1
    above = 0
    if at and not in_table and _may_be_groups(scene, lines, at - 1):
        groups = [Header(_header_text(cell)) for cell in scene.merged_into(lines[at - 1])[0]]
        texts = [group.text for group in groups if group.text]
        is_units_row = len(texts) > 2 and all(map(is_unit, texts))
        spread = not (is_units_row or scene.covered(line.number - 1))
        joined = _joined(scene, groups, headers, spread=spread)
        if _meanings(scene, joined) != _meanings(scene, headers):
            headers, above = joined, 1
    headers = _without_strays(headers)
    texts = [header.text for header in headers]
    names = {name for text in texts for name in vocabulary.names(text)}
    if is_long(scene, headers):
        if names & vocabulary.key_names - {"model"}:
            return Head(tuple(headers), None, line, above, below)
        return None
    kind = vocabulary.kind_of([str(header) for header in headers] + texts, scene.grid.name)
    if kind is None or sum(bool(vocabulary.names(text)) for text in texts) < 2:
        return None
    return Head(tuple(headers), kind, line, above, below)


def _without_strays(headers: list[Header]) -> list[Header]:
    """A cell far to the right of the others is no header, and must not widen every row."""
    columns = [column for column, header in enumerate(headers) if header.text]
    ends = (left for left, right in pairwise(columns) if right - left > _WIDEST_GAP)
    return headers[: next(ends, len(headers)) + 1]


def is_long(scene: Scene, headers: Sequence[Header]) -> bool:
    roles = [scene.vocabulary.role(header.text) for header in headers]
    keys = [key_of(header.text) for header in headers]
    names = {name for header in headers for name in scene.vocabulary.names(header.text)}
    if {"test", "measured"} <= names or "rule" in names:
        return False
    return "setting" in roles and ("value" in roles or {"parameter", "setting"} <= set(keys))


def _header_text(cell: object) -> str:
    if isinstance(cell, Struck):
        return cell.kept or f"{cell.struck} (struck through)"
    return " ".join(text_of(cell).split())


def _is_wording(scene: Scene, cells: Sequence[object], numbers: int = 0) -> bool:
    if any(map(scene.vocabulary.models.find, cells)):
        return False
    return (
        sum(looks_numeric(cell) or not isinstance(cell, str | Struck) for cell in cells) <= numbers
    )


def _may_be_groups(scene: Scene, lines: Sequence[Line], at: int) -> bool:
    own = scene.own_cells(lines[at])
    is_title = len(own) == 1 and own[0][0] <= lines[at + 1].filled()[0][0]
    return (
        lines[at].number + 1 == lines[at + 1].number
        and not is_title
        and _is_wording(scene, [cell for _, cell in own])
        and not is_label_line(scene, lines, at)
    )


def _meanings(scene: Scene, headers: Sequence[Header]) -> dict[int, object]:
    vocabulary = scene.vocabulary
    return {
        column: (names, vocabulary.any_kind.meaning(str(header)))
        for column, header in enumerate(headers)
        if (names := vocabulary.names(str(header)) or vocabulary.names(header.text))
    }


def _with_row_below(
    scene: Scene, upper: list[Header], line: Line, lower: Line
) -> list[Header] | None:
    """The headers with the row below them, if that is one of units or of further words."""
    vocabulary = scene.vocabulary
    texts = {column: _header_text(cell) for column, cell in scene.own_cells(lower)}
    words = [text for text in texts.values() if not re.fullmatch("[1-9]", text)]
    if lower.number - line.number > _MOST_ROWS_BELOW or not _is_wording(scene, words):
        return None
    for column, header in enumerate(upper):
        text = texts.get(column, "")
        is_key = vocabulary.names(header.text) & vocabulary.key_names
        if is_key and text.casefold() not in BLANKS and key_of(text) not in _UNIT_ROW_WORDS:
            both = vocabulary.names(f"{header.text} {text}")
            # "Line 1" under Line is a row of data.
            is_numbered = text[-1].isdigit() and bool(both & vocabulary.key_names)
            if text != header.text and (not both or is_numbered):
                return None
    units = {column for column, text in texts.items() if is_unit(text)}
    units -= {at for at in units if at < len(upper) and _ends_name(scene, upper[at], texts[at])}
    width = max(len(upper), max(texts, default=0) + 1)
    below = [Header(texts.get(column, "")) for column in range(width)]
    joined = _joined(scene, upper, below, spread=not scene.covered(line.number))
    before, after = _meanings(scene, upper), _meanings(scene, joined)
    # Under "Zone, Zone", a row of "1, 2" makes two columns of one.
    gains = len(after) > len(before) or _count_names(scene, joined) > _count_names(scene, upper)
    is_units_row = units or vocabulary.role(next(iter(texts.values()), "")) == "unit"
    if not gains and (not is_units_row or any(text[:1].isdigit() for text in texts.values())):
        return None
    for column, text in texts.items():
        is_under = column < len(upper) and upper[column].text not in ("", text)
        if is_under and (column in units or not (gains or joined[column] != upper[column])):
            joined[column] = Header(upper[column].text, unit_text(text))
    return joined


def _count_names(scene: Scene, headers: Sequence[Header]) -> int:
    return len({scene.vocabulary.names(header.text) for header in headers} - {frozenset()})


def _ends_name(scene: Scene, header: Header, text: str) -> bool:
    """Under "Ambient", "Min" is no unit, and under "Fill" nor is "In"."""
    is_word = text.casefold() in ("min", "in")
    return is_word and bool(scene.vocabulary.names(f"{header.text} {text}"))


@lru_cache(maxsize=1024, typed=True)
def unit_text(cell: object) -> str:
    text = text_of(cell)
    if re.fullmatch(r"[(\[][^()\[\]]*[)\]]", text):
        text = text[1:-1].strip()
    return "" if text.casefold() in BLANKS or text.casefold() in _UNIT_ROW_WORDS else text


def is_side(text: str) -> bool:
    unit, side = unit_and_side(text, "") or ("", None)
    return bool(side and not unit)


def under_heading(scene: Scene, heading: object, header: Header) -> Header:
    """The header with the unit or side of the column that its value stands in: "Value (cycles)"."""
    text = text_of(heading)
    if not text or scene.vocabulary.any_kind.meaning(str(header)) is None:
        return header
    added = group_unit(scene, text, Header(str(header)))
    return Header(header.text, f"{header.unit} {added}".strip())


def is_unit(text: str) -> bool:
    found = unit_and_side(text, "") or unit_and_side(text, "s")
    return bool(found and (found[0] or found[1]))


def _joined(
    scene: Scene, upper: Sequence[Header], lower: Sequence[Header], *, spread: bool
) -> list[Header]:
    """Where cells are not merged, a group's name stands only over the first of its columns."""
    joined, group, nothing = [], Header(""), Header("")
    for column in range(max(len(upper), len(lower))):
        top = upper[column] if column < len(upper) else nothing
        bottom = lower[column] if column < len(lower) else nothing
        if top.text or not bottom.text:
            group = top if bottom.text and spread else nothing
        joined.append(_one_header(scene, top if top.text else group, bottom))
    return joined


def _one_header(scene: Scene, top: Header, bottom: Header) -> Header:
    if not top.text or not bottom.text or top.text == bottom.text:
        return bottom if bottom.text else top
    names = scene.vocabulary.names
    singular = re.sub(r"s\b", "", top.text, count=1)
    for group in dict.fromkeys((top.text, singular)):
        for text in (f"{group} {bottom.text}", f"{bottom.text} {group}"):
            if names(text):
                return Header(text, bottom.unit)
    if names(bottom.text):
        return bottom if bottom.unit else Header(bottom.text, group_unit(scene, top.text, bottom))
    if not unit_text(bottom.text):  # the label of a units row, or a dash in it
        return top
    # Under "Voltage tap", "old" and "new" are rival values. Under "Relay", "panel" is not.
    return top if names(top.text) - scene.vocabulary.key_names else bottom


def group_unit(scene: Scene, group: str, header: Header) -> str:
    """ "Timers (cycles)" and "Primary values" rule the columns under them that say nothing else."""
    meaning = scene.vocabulary.any_kind.meaning(header.text)
    if meaning is None or not meaning.column.unit:
        return ""
    column = meaning.column
    has_unit = meaning.unit or key_of(header.text) == key_of(column.name)
    sides = re.findall(r"(?i)\b(?:primary|secondary)\b(?! relay)", group)
    tails = re.split(r"(?i) in |[,:]| [-–—] ", group)[1:]
    # "Group A" and "Seal in" end in no unit.
    last = [word for word in group.split()[1:][-1:] if len(word) > 1 and word.lower() != "in"]
    for text in (*re.findall(r"[(\[]([^)\]]*)", group), *tails, group, *sides, *last):
        unit, side = unit_and_side(text, column.unit) or ("", None)
        unit = unit if not has_unit and kind_of(unit) == kind_of(column.unit) else ""
        if unit or (side and not meaning.side):
            return f"{unit} {side or ''}".strip()
    return ""

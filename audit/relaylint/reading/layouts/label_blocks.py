"""Parts the lines outside a sheet's tables into blocks of labels, one for each setting sheet."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from relaylint.reading.cells.numbers import looks_numeric
from relaylint.reading.grid import Struck, is_empty, text_of
from relaylint.reading.headers.vocabulary import IDENTITY
from relaylint.reading.layouts.labels import has_colon, inline_labels
from relaylint.reading.layouts.row_per_record import NOTE
from relaylint.reading.layouts.scene import Scene
from relaylint.reading.layouts.tables import Line, Place

Cells = list[tuple[int, Any]]
_ASIDE = re.compile(
    r"(?i)\b(units?|notes?|comments?|remarks?|range|min|max|minimum|maximum|default|step|ref"
    r"|reference|description|source|basis|limits?|factory)\b"
)


@dataclass(eq=False)
class Entry:
    """A label, and the filled cells to its right. `heading` is the line over their columns."""

    label: str
    names: frozenset[str]
    place: Place
    heading: Line | None = None
    values: dict[int, tuple[Any, Place]] = field(default_factory=dict)
    is_caption: bool = False  # written with a colon
    is_struck: bool = False

    @property
    def is_identity(self) -> bool:
        return not self.names.isdisjoint(IDENTITY)

    @property
    def is_heading(self) -> bool:
        """Made of a heading whose cells may be the names of relays."""
        return self.heading is not None and self.heading.number == self.place[0]

    def texts(self) -> list[str]:
        return [text_of(cell) for cell, _ in self.values.values()]


def is_aside(heading: object) -> bool:
    """Whether a column with this heading holds something other than values."""
    return bool(_ASIDE.search(text_of(heading)))


def label_blocks(scene: Scene, lines: Sequence[Line]) -> Iterator[list[Entry]]:
    block: list[Entry] = []
    for entry in _entries(scene, lines):
        if entry.is_identity and _starts_again(block, entry):
            start = _start_of_next(block)
            yield block[:start]
            block = block[start:]
        block.append(entry)
    if block:
        yield block


def _starts_again(block: list[Entry], entry: Entry) -> bool:
    """Whether the entry names a station, relay or model that the block has named already."""
    rivals = [each for each in block if each.names == entry.names]
    if entry.is_heading:
        return bool(rivals) and all(e.is_heading and e.texts() != entry.texts() for e in rivals)
    rivals = [each for each in rivals if each.label.casefold() == entry.label.casefold()]
    has_settings = any(each.names and not each.is_identity for each in block)
    return any(not e.is_heading and (has_settings or e.texts() != entry.texts()) for e in rivals)


def _start_of_next(block: list[Entry]) -> int:
    """A station named after a gap, below the settings, is the next relay's."""
    for at in range(len(block) - 1, 0, -1):
        if not block[at].is_identity:
            break
        if block[at].place[0] > block[at - 1].place[0] + 1 and not block[at - 1].is_identity:
            return at if "station" in block[at].names else len(block)
    return len(block)


def _label_columns(scene: Scene, lines: Sequence[Line]) -> tuple[set[int], set[int]]:
    """The columns of labels, and those that only repeat their neighbour in other words."""
    known: dict[int, set[frozenset[str]]] = defaultdict(set)
    numbers: Counter[int] = Counter()
    for line in lines:
        for column, cell in scene.own_cells(line):
            if (names := scene.vocabulary.names(cell)) and not scene.vocabulary.role(cell):
                known[column].add(names)
            elif looks_numeric(cell):
                numbers[column] += 1
    columns = {column for column, names in known.items() if len(names) > 1 + numbers[column]}
    repeats = {
        min(column + 1, column, key=lambda each: len(known[each]))
        for column in columns
        if column + 1 in columns and 2 * len(known[column] & known[column + 1]) > len(known[column])
    }
    return columns - repeats, repeats


def _entries(scene: Scene, lines: Sequence[Line]) -> Iterator[Entry]:
    label_columns, repeats = _label_columns(scene, lines)
    heading: Line | None = None
    for line in lines:
        own = [each for each in scene.own_cells(line) if each[0] not in repeats]
        own = [(column, cell) for column, cell in own if cell not in (":", "=")]
        if _is_heading(scene, own, label_columns):
            heading = line
            yield from _names_in_heading(scene, line, own, label_columns)
        elif entries := _entries_of(scene, line, own, label_columns, heading):
            yield from entries
        elif own:
            scene.survey.leave_row(line.number, NOTE)


def _is_heading(scene: Scene, own: Cells, label_columns: set[int]) -> bool:
    """Whether it is like "Setting, Value, Unit", or has relays' names over their columns."""
    vocabulary = scene.vocabulary
    if not own or not label_columns:
        return False
    if any(has_colon(cell) or inline_labels(scene, cell) for _, cell in own):
        return False
    roles = [vocabulary.role(cell) for _, cell in own]
    over_labels = [cell for column, cell in own if column in label_columns]
    if any(map(vocabulary.names, over_labels)):
        return False
    if "value" in roles and ("setting" in roles or not over_labels):
        return True
    if not over_labels:
        return own[0][0] > min(label_columns) and len(own) > 1
    corners = [
        text_of(cell).casefold() for cell in over_labels if vocabulary.role(cell) == "setting"
    ]
    # "Description, Feeder backup" is a label with its value.
    is_sure = (
        len(own) > 2 or roles[-1] or any(each.startswith(("sett", "param")) for each in corners)
    )
    return bool(corners and len(own) > 1 and is_sure)


def _names_in_heading(
    scene: Scene, line: Line, own: Cells, label_columns: set[int]
) -> Iterator[Entry]:
    role = scene.vocabulary.role
    corners = [column for column, cell in own if column in label_columns and role(cell)]
    left = [column for column in label_columns if column < own[0][0]]
    corner = min(corners) if corners else max(left, default=min(label_columns))
    values = {
        column: (cell, (line.number, column))
        for column, cell in own
        if column > corner and not is_aside(cell) and role(cell) != "unit"
    }
    if values and not any(role(cell) for cell, _ in values.values()):
        yield Entry("Relay", frozenset(("relay",)), (line.number, corner), line, values)


def _entries_of(
    scene: Scene, line: Line, own: Cells, label_columns: set[int], heading: Line | None
) -> list[Entry]:
    names = scene.vocabulary.names
    entries: list[Entry] = []
    current: Entry | None = None
    for column, cell in own:
        place = (line.number, column)
        text = (cell.kept or cell.struck) if isinstance(cell, Struck) else cell
        if (current is None or current.values) and (pairs := inline_labels(scene, cell)):
            current = None
            entries += [
                Entry(label, names(label), place, None, {column: (value, place)}, is_caption=True)
                for label, value in pairs
            ]
        elif isinstance(text, str) and _is_label(
            text, names(text), column in label_columns, current
        ):
            current = Entry(text.strip().rstrip(":：").strip(), names(text), place, heading)
            current.is_caption = has_colon(text)
            current.is_struck = isinstance(cell, Struck) and not cell.kept
            entries.append(current)
        elif current:
            current.values[column] = cell, place
    for column, origin in scene.covered(line.number).items():
        owner = next((each for each in reversed(entries) if each.place[1] <= origin[1]), None)
        if owner and owner.place[1] < origin[1] and not is_empty(scene.cell(origin)):
            owner.values = dict(
                sorted({**owner.values, column: (scene.cell(origin), origin)}.items())
            )
    return [entry for entry in entries if entry.names or entry.values]


def _is_label(
    text: str, names: frozenset[str], in_label_column: bool, before: Entry | None
) -> bool:
    if has_colon(text):
        return True
    if before is None:
        return in_label_column or bool(names)
    if not before.values:  # this is the label's value, unless the label was left without one
        return in_label_column and bool(names) and not before.is_caption
    return in_label_column or (len(before.values) == 1 and not names.isdisjoint(IDENTITY))

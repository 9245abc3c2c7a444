"""Parts the lines outside a sheet's tables into blocks of labels, one for each setting sheet."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from relaylint.reading.grid import Struck, is_empty, text_of
from relaylint.reading.layouts.labels import has_colon, inline_labels
from relaylint.reading.layouts.row_per_record import NOTE
from relaylint.reading.layouts.scene import Scene
from relaylint.reading.layouts.tables import Line, Place


@dataclass
class Entry:
    """A label, and the filled cells to its right. `heading` is the line over their columns."""

    label: str
    names: frozenset[str]
    place: Place
    heading: Line | None
    is_caption: bool = False  # written with a colon
    is_struck: bool = False
    values: dict[int, tuple[Any, Place]] = field(default_factory=dict)

    def texts(self) -> list[str]:
        return [text_of(cell) for cell, _ in self.values.values()]


def label_blocks(scene: Scene, lines: Sequence[Line]) -> Iterator[list[Entry]]:
    """A new block starts where a station, relay or model is named again."""
    identities = {"station", "relay", "model", "circuit"}
    block: list[Entry] = []
    for entry in _entries(scene, lines):
        if entry.names & identities:
            earlier = next((each for each in block if each.names == entry.names), None)
            has_settings = any(each.names and not each.names & identities for each in block)
            is_same_label = earlier and earlier.label.casefold() == entry.label.casefold()
            if earlier and is_same_label and (has_settings or earlier.texts() != entry.texts()):
                # What names the next relay may start with a label that this block lacks.
                start = len(block)
                while (
                    has_settings
                    and block[start - 1].names & identities
                    and block[start - 1].place > earlier.place
                    and _is_apart(block, start - 1)
                ):
                    start -= 1
                yield block[:start]
                block = block[start:]
        block.append(entry)
    if block:
        yield block


def _is_apart(block: list[Entry], at: int) -> bool:
    return block[at].place[0] > block[at - 1].place[0] + 1


def _label_columns(scene: Scene, lines: Sequence[Line]) -> tuple[set[int], set[int]]:
    """The columns of labels, and those that only repeat their neighbour in other words."""
    known: dict[int, set[frozenset[str]]] = defaultdict(set)
    for line in lines:
        for column, cell in scene.own_cells(line):
            if names := scene.vocabulary.names(cell):
                known[column].add(names)
    columns = {column for column, names in known.items() if len(names) > 1}
    repeats = {
        min(column + 1, column, key=lambda each: len(known[each]))
        for column in columns
        if column + 1 in columns and 2 * len(known[column] & known[column + 1]) > len(known[column])
    }
    return columns - repeats, repeats


def _entries(scene: Scene, lines: Sequence[Line]) -> Iterator[Entry]:
    vocabulary = scene.vocabulary
    label_columns, repeats = _label_columns(scene, lines)
    heading: Line | None = None
    for line in lines:
        own = [each for each in scene.own_cells(line) if each[0] not in repeats]
        if _is_heading(scene, own, label_columns):
            heading = line
            continue
        entries: list[Entry] = []
        current: Entry | None = None
        for column, cell in own:
            place = (line.number, column)
            is_struck = isinstance(cell, Struck) and not cell.kept
            text = (cell.kept or cell.struck) if isinstance(cell, Struck) else cell
            names = vocabulary.names(text)
            is_first_value = current is not None and not current.values
            if not is_first_value and (pairs := inline_labels(scene, cell)):
                entries += [
                    Entry(
                        label,
                        vocabulary.names(label),
                        place,
                        None,
                        True,
                        False,
                        {column: (value, place)},
                    )
                    for label, value in pairs
                ]
                current = None
            elif isinstance(text, str) and (
                has_colon(text)
                or (
                    column in label_columns
                    and not (is_first_value and not names)
                    and not (is_first_value and current and current.is_caption)
                )
                or (
                    names
                    and (
                        current is None
                        or (len(current.values) == 1 and names & {"station", "relay", "model"})
                    )
                )
            ):
                label = text.strip().rstrip(":：").strip()
                current = Entry(label, names, place, heading, has_colon(text), is_struck)
                entries.append(current)
            elif current:
                current.values[column] = cell, place
        for column, origin in scene.covered(line.number).items():
            owner = next((each for each in reversed(entries) if each.place[1] < origin[1]), None)
            is_label = any(each.place == origin for each in entries)
            if owner and not is_label and not is_empty(scene.cell(origin)):
                owner.values[column] = scene.cell(origin), origin
        entries = [entry for entry in entries if entry.names or entry.values]
        if not entries and own:
            scene.survey.leave_row(line.number, NOTE)
        for entry in entries:
            entry.values = dict(sorted(entry.values.items()))
            yield entry


def _is_heading(scene: Scene, own: list[tuple[int, Any]], label_columns: set[int]) -> bool:
    """ "Setting, Value, Unit", or the relays' names beside "Setting" or beside nothing."""
    vocabulary = scene.vocabulary
    if not own or not label_columns or any(inline_labels(scene, cell) for _, cell in own):
        return False
    roles = [vocabulary.role(cell) for _, cell in own]
    if len(own) > 1 and "value" in roles and ("setting" in roles or "unit" in roles):
        return True
    over_labels = [cell for column, cell in own if column in label_columns]
    if over_labels:
        cell = over_labels[0]
        is_corner = vocabulary.role(cell) == "setting" and not has_colon(cell)
        return (
            len(own) > 1
            and is_corner
            and (
                len(own) > 2
                or "setting" in text_of(cell).lower()
                or "param" in text_of(cell).lower()
                or bool(roles[-1])
            )
        )
    is_right = own[0][0] > min(label_columns) and not any(vocabulary.names(cell) for _, cell in own)
    return is_right and (len(own) > 1 or "value" in roles)

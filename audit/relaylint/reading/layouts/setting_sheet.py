"""Labels down a column, with one relay's values beside them or a column for each relay."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from relaylint.reading.cells.numbers import looks_numeric
from relaylint.reading.grid import Struck, is_empty, text_of
from relaylint.reading.layouts.header_rows import is_side, is_unit, under_heading, unit_text
from relaylint.reading.layouts.label_blocks import Entry, is_aside
from relaylint.reading.layouts.scene import Scene
from relaylint.reading.layouts.tables import Field, Header, Place

ONE_RECORD = "labels with their values beside them"
MANY_RECORDS = "a column for each record"


def records_in(
    scene: Scene, block: Sequence[Entry]
) -> tuple[list[list[Field]], dict[Header, Place]]:
    """The fields of each record in a block of labels, and where the labels stand."""
    naming = _naming_entry(scene, block)
    block = [entry for entry in block if entry is naming or not entry.is_heading]
    body = [entry for entry in block if naming and entry.place[1] == naming.place[1]]
    columns = _record_columns(scene, naming, body) if naming else []
    records: list[list[Field]] = [[] for _ in columns or [0]]
    places: dict[Header, Place] = {}
    for group in _groups(block):
        unit_column = _unit_column(scene, group)
        value_columns = _value_columns(scene, group, unit_column)
        for entry in group:
            unit_at = unit_column
            if unit_at not in entry.values and len(columns) < 2:
                unit_at = _unit_beside(entry, value_columns)
            unit = unit_text(entry.values[unit_at][0]) if unit_at in entry.values else ""
            sides = [at for at in _sides_beside(entry, value_columns) if at != unit_at]
            unit = " ".join([unit, *(text_of(entry.values[at][0]) for at in sides)]).strip()
            header = Header(entry.label, unit)
            own = [column for column in entry.values if column not in (unit_at, *sides)]
            if naming and len(columns) > 1 and not _holds_for_all(entry, own, naming):
                used = columns
                places.setdefault(header, entry.place)
                for record, column in zip(records, columns, strict=True):
                    record.append(_field(entry, header, column))
            else:
                used = [column for column in value_columns if column in own]
                if entry.is_identity or (not used and entry.is_caption and entry.heading is None):
                    used = (used or own)[:1]
                for at in used or value_columns[:1]:
                    heading = None if naming and naming.is_heading else _heading(entry, at)
                    headed = under_heading(scene, heading, header)
                    places.setdefault(headed, entry.place)
                    for record in records:
                        record.append(_field(entry, headed, at))
            _list_unused(scene, entry, own, used)
    return records, places


def _groups(block: Sequence[Entry]) -> list[list[Entry]]:
    """The entries that share a column of labels and a heading, and so their columns of values."""
    groups: dict[tuple[int, int], list[Entry]] = defaultdict(list)
    for entry in block:
        is_inline = entry.place[1] in entry.values
        heading = -2 if is_inline else entry.heading.number if entry.heading else -1
        groups[entry.place[1], heading].append(entry)
    return [*groups.values()]


def _holds_for_all(entry: Entry, own: list[int], naming: Entry) -> bool:
    """A station named once, or a caption above the relays' columns."""
    if len(own) != 1 or entry is naming:
        return False
    if "station" in entry.names:
        return own[0] <= min(naming.values, default=0) or entry.place[1] != naming.place[1]
    is_apart = entry.place[1] != naming.place[1] or naming.is_heading or entry.place[1] in own
    return entry.place < naming.place and (is_apart or (entry.is_identity and entry.is_caption))


def _field(entry: Entry, header: Header, column: int) -> Field:
    cell, place = entry.values.get(column, (None, (entry.place[0], column)))
    if entry.is_struck and not is_empty(cell) and not isinstance(cell, Struck):
        cell = Struck(text_of(cell))
    return Field(header, cell, place)


def _list_unused(scene: Scene, entry: Entry, own: list[int], used: list[int]) -> None:
    origins = {entry.values[column][1] for column in used if column in entry.values}
    for column in own if entry.names else ():
        if entry.values[column][1] not in origins:
            scene.survey.columns_left[column] = "it stands beside the values"


def _heading(entry: Entry, column: int) -> Any:
    return entry.heading.at(column) if entry.heading else None


def _naming_entry(scene: Scene, block: Sequence[Entry]) -> Entry | None:
    """The row that names the records: a label's, or else a heading, or else the models'."""
    labelled = [entry for entry in block if not entry.is_heading]
    models = [entry for entry in labelled if "model" in entry.names]
    labels = ["relay"] * bool(models) + [entry.label for entry in labelled]
    kind = scene.vocabulary.kind_of(labels, scene.grid.name)
    key = kind.table.key[-1] if kind else "relay"
    if named := [entry for entry in labelled if key in entry.names]:
        return max(named, key=lambda entry: len(entry.values))
    heading = next((entry for entry in block if entry.is_heading), None)
    if heading and key != "station":
        heading.label, heading.names = key, frozenset((key,))
        return heading
    return next(iter(models), None)


def _record_columns(scene: Scene, naming: Entry, body: list[Entry]) -> list[int]:
    """A column is a record's if it has a model, or a name and a number. Notes have neither."""
    models = [entry for entry in body if "model" in entry.names]
    columns: dict[Place | int, int] = {}  # by the name's cell, which may be merged across several
    for column in sorted({*naming.values, *(at for entry in models for at in entry.values)}):
        own = [
            (entry, entry.values[column][0])
            for entry in body
            if entry.names and column in entry.values and entry.values[column][1][1] == column
        ]
        has_model = any(entry in models and _is_model(scene, cell) for entry, cell in own)
        is_named = column in naming.values
        has_values = any(_is_value(cell) for entry, cell in own if not entry.is_identity)
        if not models:  # such as breakers, whose values are all names
            has_values = has_values or 2 * len(own) > len(body)
        is_record = has_model or (is_named and (has_values or not columns))
        if is_record and not any(is_aside(_heading(entry, column)) for entry, _ in own):
            columns.setdefault(naming.values[column][1] if is_named else column, column)
    return [*columns.values()]


def _is_model(scene: Scene, cell: object) -> bool:
    return bool(
        scene.vocabulary.models.find(cell) or re.fullmatch(r"[A-Z][-A-Z]*\d\S*", text_of(cell))
    )


def _is_value(cell: object) -> bool:
    return looks_numeric(cell) or bool(re.fullmatch(r"\d[\d.,/:-]* ?\S{0,6}", text_of(cell)))


def _cells_by_column(group: list[Entry]) -> dict[int, list[tuple[Entry, Any]]]:
    cells = defaultdict(list)
    for entry in group:
        for column, (cell, place) in entry.values.items():
            if place[1] == column:
                cells[column].append((entry, cell))
    return dict(sorted(cells.items()))


def _unit_column(scene: Scene, group: list[Entry]) -> int | None:
    columns = _cells_by_column(group)
    for column in columns:
        if scene.vocabulary.role(_heading(group[0], column)) == "unit":
            return column
    for column, cells in columns.items() if len(columns) > 1 else ():
        texts = [(entry, text) for entry, cell in cells if (text := unit_text(cell))]
        is_plain = not any(entry.is_identity or looks_numeric(text) for entry, text in texts)
        if is_plain and 2 * sum(is_unit(text) for _, text in texts) > len(texts):
            return column
    return None


def _unit_beside(entry: Entry, value_columns: list[int]) -> int | None:
    """A unit in a column that holds other things too, such as notes."""
    others = () if entry.is_identity else entry.values.keys() - value_columns
    has_value = not entry.values.keys().isdisjoint(value_columns)
    units = (at for at in sorted(others) if is_unit(unit_text(entry.values[at][0])))
    return next(units, None) if has_value else None


def _sides_beside(entry: Entry, value_columns: list[int]) -> list[int]:
    """The cells that say "primary" or "secondary" of the value."""
    others = () if entry.is_identity else entry.values.keys() - value_columns
    return [at for at in sorted(others) if is_side(text_of(entry.values[at][0]))]


def _value_columns(scene: Scene, group: list[Entry], unit_column: int | None) -> list[int]:
    """More than one where a sheet gives rival values, such as "as found" and "as left"."""
    if headed := _headed_as_values(scene, group[0]):
        return headed
    # The values stand under the model, or to the right of it.
    models = [e for e in group if "model" in e.names and e.values and not e.is_caption]
    start = min(models[0].values.keys() - {unit_column}, default=0) if models else 0
    candidates = {
        column: [cell for entry, cell in cells if entry.names and not entry.is_identity]
        for column, cells in _cells_by_column(group).items()
        if column >= start and column != unit_column and not is_aside(_heading(group[0], column))
    }
    filled = [column for column, cells in candidates.items() if cells]
    numeric = [
        column
        for column in filled
        if 2 * sum(map(_is_value, candidates[column])) >= len(candidates[column])
        or (column == filled[0] and any(map(_is_value, candidates[column])))
    ]
    return numeric or (
        [start] if models else (filled or [*candidates])[:1] or [group[0].place[1] + 1]
    )


def _headed_as_values(scene: Scene, entry: Entry) -> list[int]:
    """The columns headed "Value", or else "Setting", up to the next column of labels."""
    cells = entry.heading.filled() if entry.heading else []
    roles = {
        column: scene.vocabulary.role(cell)
        for column, cell in cells
        if column > entry.place[1] and not is_aside(cell)
    }
    for wanted in ("value", "setting"):
        if headed := [column for column, role in roles.items() if role == wanted]:
            later = [at for at, role in roles.items() if at > headed[0] and role == "setting"]
            return [column for column in headed if not later or column < later[0]]
    return []

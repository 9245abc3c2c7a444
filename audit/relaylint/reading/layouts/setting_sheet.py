"""Labels down a column, with one relay's values beside them or a column for each relay."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from relaylint.reading.cells.numbers import looks_numeric
from relaylint.reading.grid import Struck, is_empty, text_of
from relaylint.reading.layouts.header_rows import unit_text
from relaylint.reading.layouts.label_blocks import Entry
from relaylint.reading.layouts.scene import Scene
from relaylint.reading.layouts.tables import Field, Header, Place
from relaylint.reading.units import unit_and_side

ONE_RECORD = "labels with their values beside them"
MANY_RECORDS = "a column for each record"
_ASIDE = re.compile(
    r"(?i)\b(notes?|comments?|remarks?|range|min|max|minimum|maximum|default|step|ref|reference"
    r"|description|source|basis|limits?|factory)\b"
)


def records_in(
    scene: Scene, block: Sequence[Entry]
) -> tuple[list[list[Field]], dict[Header, Place]]:
    """The fields of each record in a block of labels, and where the labels stand."""
    groups: dict[tuple[int, int], list[Entry]] = defaultdict(list)
    for entry in block:
        groups[entry.place[1], entry.heading.number if entry.heading else -1].append(entry)
    body = max(groups.values(), key=len)
    naming = _naming_entry(scene, block, body)
    columns = _record_columns(scene, naming, body) if naming else []
    if naming and naming not in block:
        body.insert(0, naming)
    records: list[list[Field]] = [[] for _ in columns or [0]]
    places: dict[Header, Place] = {}
    for group in groups.values():
        unit_column = _unit_column(scene, group)
        is_spread = len(columns) > 1 and group[0].place[1] == body[0].place[1]
        value_columns = columns if is_spread else _value_columns(scene, group, unit_column)
        for entry in group:
            unit = unit_text(entry.values[unit_column][0]) if unit_column in entry.values else ""
            header = Header(entry.label, unit)
            places.setdefault(header, entry.place)
            own = [column for column in entry.values if column != unit_column]
            is_identity = bool(entry.names & {"station", "relay", "model"})
            is_above = naming is not None and entry.place < naming.place
            is_shared = len(own) == 1 and (
                "station" in entry.names
                or (is_above and (entry.is_caption or is_identity or group is not body))
            )
            if is_spread and not is_shared:
                used = columns
                for record, column in zip(records, columns, strict=True):
                    record.append(_field(entry, header, column))
            else:
                used = [column for column in value_columns if column in own]
                if is_shared or (not used and (is_identity or entry.place[1] in own)):
                    used = own[:1]
                for record in records:
                    record += [_field(entry, header, at) for at in used or value_columns[:1]]
            origins = {entry.values[column][1] for column in used if column in entry.values}
            for column in own:
                if entry.names and entry.values[column][1] not in origins:
                    scene.survey.columns_left[column] = "it stands beside the values"
    return records, places


def _field(entry: Entry, header: Header, column: int) -> Field:
    cell, place = entry.values.get(column, (None, (entry.place[0], column)))
    if entry.is_struck and not is_empty(cell) and not isinstance(cell, Struck):
        cell = Struck(text_of(cell))
    return Field(header, cell, place)


def _heading(entry: Entry, column: int) -> Any:
    return entry.heading.at(column) if entry.heading else None


def _is_aside(scene: Scene, entry: Entry, column: int) -> bool:
    heading = _heading(entry, column)
    return scene.vocabulary.role(heading) == "unit" or bool(_ASIDE.search(text_of(heading)))


def _naming_entry(scene: Scene, block: Sequence[Entry], body: list[Entry]) -> Entry | None:
    """The row that names the records. Without one, the heading over the columns names relays."""
    vocabulary = scene.vocabulary
    kind = vocabulary.kind_of(
        ["relay"] * any("model" in e.names for e in block) + [e.label for e in block],
        scene.grid.name,
    )
    key = kind.table.key[-1] if kind else "relay"
    if named := [entry for entry in block if key in entry.names]:
        return max(named, key=lambda entry: len(entry.values))
    heading, label_column = body[0].heading, body[0].place[1]
    if heading is not None:
        values = {
            column: (cell, (heading.number, column))
            for column, cell in heading.filled()
            if column > label_column and not _is_aside(scene, body[0], column)
        }
        if values and not any(vocabulary.role(cell) for cell, _ in values.values()):
            place = (heading.number, label_column)
            return Entry(key, frozenset((key,)), place, heading, values=values)
    return next((entry for entry in block if "model" in entry.names), None)


def _record_columns(scene: Scene, naming: Entry, body: list[Entry]) -> list[int]:
    """A column is a record's if it has a model, or a name and some number. Notes have neither."""
    find_model = scene.vocabulary.models.find
    columns: list[int] = []
    origins = set()
    models = [entry for entry in body if "model" in entry.names]
    for column in sorted({*naming.values, *(at for entry in models for at in entry.values)}):
        cells = [entry.values[column] for entry in body if entry.names and column in entry.values]
        own = [cell for cell, place in cells if place[1] == column]
        if _is_aside(scene, body[0], column) or not own:
            continue
        has_model = any(
            column in each.values and re.search(r"^\S*\d\S*$", text_of(each.values[column][0]))
            for each in models
        )
        is_record = any(map(find_model, own)) or has_model or any(map(_is_value, own))
        origin = naming.values[column][1] if column in naming.values else None
        if (is_record or not columns) and (origin is None or origin not in origins):
            columns.append(column)
            origins.add(origin)
    # With one name, further columns are other values of the same relay.
    is_one = (
        len(naming.values) == 1
        and len({tuple(each.texts()[:1]) == tuple(each.texts()) for each in models} - {True}) == 0
    )
    return columns[:1] if is_one else columns


def _is_value(cell: object) -> bool:
    return looks_numeric(cell) or bool(re.fullmatch(r"[\d.,/:-]+ ?\S{0,6}", text_of(cell)))


def _unit_column(scene: Scene, group: list[Entry]) -> int | None:
    columns = sorted({column for entry in group for column in entry.values})
    for column in columns:
        if scene.vocabulary.role(_heading(group[0], column)) == "unit":
            return column
    for column in columns if len(columns) > 1 else ():
        if any(column in entry.values for entry in group if entry.names & {"relay", "model"}):
            continue
        texts = [text_of(entry.values[column][0]) for entry in group if column in entry.values]
        texts = [text for text in map(unit_text, texts) if text]
        units = sum(any(unit_and_side(text, "") or ()) for text in texts)
        if 2 * units > len(texts) and not any(map(looks_numeric, texts)):
            return column
    return None


def _value_columns(scene: Scene, group: list[Entry], unit_column: int | None) -> list[int]:
    """More than one where a sheet gives rival values, such as "as found" and "as left"."""
    vocabulary, first = scene.vocabulary, group[0]
    label_column = first.place[1]
    headings = first.heading.filled() if first.heading else []
    for role in ("value", "setting"):
        headed = [
            column
            for column, cell in headings
            if column > label_column
            and vocabulary.role(cell) == role
            and not _is_aside(scene, first, column)
        ]
        if headed:
            further = [
                at for at, cell in headings if at > headed[0] and vocabulary.role(cell) == "setting"
            ]
            return [column for column in headed if not further or column < further[0]]
    cells: dict[int, list[Any]] = defaultdict(list)
    for entry in group:
        for column, (cell, place) in entry.values.items():
            is_own = place[1] == column > label_column and column != unit_column
            if is_own and entry.names and not _is_aside(scene, first, column):
                cells[column].append(None if entry.names & {"station", "relay", "model"} else cell)
    numeric = [
        column
        for column in sorted(cells)
        if any(map(_is_value, cells[column]))
        and (
            column == min(cells) or 2 * sum(map(looks_numeric, cells[column])) >= len(cells[column])
        )
    ]
    with_settings = [
        column for column in sorted(cells) if any(each is not None for each in cells[column])
    ]
    models = [entry for entry in group if "model" in entry.names and entry.values]
    if not numeric and models and not models[0].is_caption:
        return [next(iter(models[0].values))]
    return numeric or with_settings[:1] or sorted(cells)[:1] or [label_column + 1]

"""Goes down a grid and hands each stretch of it to its layout."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import compress

from relaylint.model.records import Record
from relaylint.reading import limits
from relaylint.reading.grid import Grid, is_empty, text_of
from relaylint.reading.headers.vocabulary import IDENTITY, Vocabulary
from relaylint.reading.layouts import setting_sheet
from relaylint.reading.layouts.header_rows import Head, find_head, is_long
from relaylint.reading.layouts.label_blocks import label_blocks
from relaylint.reading.layouts.labels import has_colon, inline_labels, is_label_line, labels_go_on
from relaylint.reading.layouts.long_export import long_tables
from relaylint.reading.layouts.row_per_record import NOTE, row_table
from relaylint.reading.layouts.scene import Scene
from relaylint.reading.layouts.tables import Field, Header, Line, Place, Row, Survey, Table
from relaylint.reading.layouts.units_apart import take_units_from_columns, take_units_from_notes


@dataclass
class _Stretch:
    """Loose lines, and then the table under them if there is one."""

    loose: list[Line] = field(default_factory=list)
    head: Head | None = None
    rows: list[Line] = field(default_factory=list)
    owner: list[Field] = field(default_factory=list)  # of the relay whose settings these are


def survey(grid: Grid, vocabulary: Vocabulary, wanted: Mapping[str, Sequence[object]]) -> Survey:
    scene = Scene(grid, vocabulary, wanted)
    labels: list[Field] = []
    previous: Head | None = None
    for stretch in _stretches(scene, _lines(grid)):
        head = stretch.head
        if not (head and previous and head.headers == previous.headers):
            labels = [each for each in labels if "station" in vocabulary.names(each.header.text)]
        labels, previous = _read_loose(scene, stretch, labels), head
        if head is None:
            continue
        own = {name for header in head.headers for name in vocabulary.names(header.text)}
        above = [each for each in labels if not vocabulary.names(each.header.text) & own]
        for each in labels:
            if each not in above and each.place[0] in (line.number for line in stretch.loose):
                scene.survey.leave_row(each.place[0], NOTE)
        if head.kind:
            table = row_table(scene, head, stretch.rows, above)
            take_units_from_columns(scene, table)
            scene.survey.tables.append(table)
        else:
            scene.survey.tables += long_tables(scene, head, stretch.rows, above + stretch.owner)
    notes = scene.survey.rows_left.get(NOTE, ())
    take_units_from_notes(scene, [Line(number, grid.rows[number]) for number in notes])
    return scene.survey


def _lines(grid: Grid) -> list[Line]:
    rows = grid.rows
    lines = [
        Line(number, rows[number])
        for number in compress(range(len(rows)), rows)
        if any(map(_is_filled, rows[number]))
    ]
    wide = (line for line in lines if len(line.cells) > limits.USED_COLUMNS)
    if any(len(line.filled()) > limits.USED_COLUMNS for line in wide):
        raise limits.exceeded(f"sheet {grid.name} has", limits.USED_COLUMNS, "columns")
    return lines


def _is_filled(cell: object) -> bool:
    return not is_empty(cell)


def _stretches(scene: Scene, lines: list[Line]) -> list[_Stretch]:
    names, find_model = scene.vocabulary.names, scene.vocabulary.models.find
    stretches = [_Stretch()]
    resumable: Head | None = None  # a table that a label interrupted goes on under that label
    at = 0
    while at < len(lines):
        line, current = lines[at], stretches[-1]
        after_gap = at == 0 or line.number > lines[at - 1].number + 1
        has_names = any(map(names, line.cells))
        in_table = current.head is not None and not after_gap
        may_be_head = has_names and not any(map(find_model, line.cells))
        if may_be_head and current.rows and (first := line.filled()[:1]):
            # A row that goes on with the station above is data, whatever its other words.
            column, cell = first[0]
            may_be_head = bool(names(cell)) or cell != current.rows[-1].at(column)
        head = find_head(scene, lines, at, in_table=in_table) if may_be_head else None
        if head:
            if current.head:
                if head.above and current.rows:
                    current.rows.pop()
                is_titled = current.rows and not after_gap and len(current.rows[-1].filled()) == 1
                stretches.append(current := _Stretch([current.rows.pop()] if is_titled else []))
            elif head.above and current.loose:
                current.loose.pop()
            current.head, resumable = head, None
            at += head.below
        elif len(current.rows) == 1 and _lists_settings(scene, current, line):
            _turn_into_owner(current, line)
        elif current.head and not _starts_labels(scene, lines, at, after_gap, current.head):
            current.rows.append(line)
        elif current.head:
            resumable = current.head
            stretches.append(_Stretch([line]))
        elif resumable and _resumes(scene, line):
            current.head, resumable = resumable, None
            current.rows.append(line)
        else:
            current.loose.append(line)
            if not is_label_line(scene, lines, at) and has_names:
                resumable = None
        at += 1
    return stretches


def _lists_settings(scene: Scene, stretch: _Stretch, line: Line) -> bool:
    """Whether a table of one relay is followed by a heading such as "Setting, Value"."""
    is_relay = stretch.head and stretch.head.kind is scene.vocabulary.catalogue.unknown_relay
    return bool(is_relay) and is_long(scene, [Header(text_of(cell)) for cell in line.cells])


def _turn_into_owner(stretch: _Stretch, heading: Line) -> None:
    assert stretch.head
    row = stretch.rows.pop()
    stretch.owner = [
        Field(header, row.at(column), (row.number, column))
        for column, header in enumerate(stretch.head.headers)
        if header.text
    ]
    stretch.head = Head(tuple(Header(text_of(cell)) for cell in heading.cells), None, heading, 0, 0)


def _resumes(scene: Scene, line: Line) -> bool:
    filled = [cell for _, cell in scene.own_cells(line)]
    vocabulary = scene.vocabulary
    if len(filled) < 2 or has_colon(filled[0]) or inline_labels(scene, filled[0]):
        return False
    if vocabulary.names(filled[0]) or vocabulary.role(filled[0]):
        return False
    return len(filled) > 2 or any(map(vocabulary.models.find, filled))


def _starts_labels(scene: Scene, lines: list[Line], at: int, after_gap: bool, head: Head) -> bool:
    vocabulary = scene.vocabulary
    first = next(filter(_is_filled, lines[at].cells))
    if not isinstance(first, str):
        return False
    names = vocabulary.names(first)
    if not names and (":" in first or (" - " in first and len(lines[at].filled()) == 1)):
        names = frozenset().union(
            *(vocabulary.names(label) for label, _ in inline_labels(scene, first))
        )
    if not names & (vocabulary.key_names - {"date"}):
        return False
    if after_gap and head.kind and labels_go_on(scene, lines, at):
        return True
    if ":" not in first:
        # Under a Station header, "Site" is a station's name.
        is_column = any(vocabulary.names(header.text) == names for header in head.headers)
        if names.isdisjoint(IDENTITY) or (is_column and not after_gap):
            return False
    return is_label_line(scene, lines, at)


def _read_loose(scene: Scene, stretch: _Stretch, inherited: list[Field]) -> list[Field]:
    """Read the setting sheets among the loose lines. Returns the labels that hold for the table."""
    vocabulary = scene.vocabulary

    def names(each: Field) -> frozenset[str]:
        return vocabulary.names(each.header.text)

    labels = inherited
    blocks = list(label_blocks(scene, stretch.loose))
    for block in blocks:
        records, places = setting_sheet.records_in(scene, block)
        given = {name for each in records[0] for name in names(each)}
        station = [each for each in labels if "station" in names(each) - given]
        texts = [text for header in places for text in (str(header), header.text)]
        kind = vocabulary.kind_of(texts, scene.grid.name)
        table = stretch.head if block is blocks[-1] else None
        if kind and _is_record(scene, kind, given, table):
            places |= {each.header: each.place for each in station}
            _add_records(scene, kind, [record + station for record in records], places, given)
            shared = vocabulary.key_names - {"model", "date"} if len(records) == 1 else {"station"}
            labels = [each for each in records[0] + station if names(each) & shared]
        else:
            kept = [each for each in labels if not names(each) & given]
            labels = kept + [each for each in records[0] if names(each) and not is_empty(each.cell)]
            for entry in block:
                if not (entry.names and table):
                    scene.survey.leave_row(entry.place[0], NOTE)
    return labels


def _is_record(scene: Scene, kind: type[Record], given: set[str], table: Head | None) -> bool:
    """Above a table, labels may only say whose rows follow."""
    key = kind.table.key[-1]
    has_settings = bool(given - scene.vocabulary.key_names)
    if table is None:
        return (
            key in given
            or ("model" in given and has_settings)
            or (key == "station" and has_settings)
        )
    about_relays = table.kind is None or "relay" in table.kind.table.key
    return key in given and key != "station" and (has_settings or not about_relays)


def _add_records(
    scene: Scene,
    kind: type[Record],
    records: list[list[Field]],
    places: dict[Header, Place],
    given: set[str],
) -> None:
    layout = setting_sheet.MANY_RECORDS if len(records) > 1 else setting_sheet.ONE_RECORD
    table = Table(layout, kind, min(places.values())[0], places)
    table.named_by_sheet = len(records) == 1 and "model" in given and "relay" not in given
    for fields in records:
        row = Row.of(fields, scene.grid)
        if scene.keeps(row.number, row.cells, scene.filters(row.headers)):
            table.rows.append(row)
    scene.survey.tables.append(table)

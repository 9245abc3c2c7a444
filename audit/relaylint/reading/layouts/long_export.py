"""A settings database's export: a row for each setting of each relay."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache, partial

from relaylint.model.records import Record
from relaylint.reading.grid import Broken, Struck, is_empty, text_of
from relaylint.reading.headers.spelling import key_of
from relaylint.reading.layouts.header_rows import Head, under_heading, unit_text
from relaylint.reading.layouts.row_per_record import data_rows
from relaylint.reading.layouts.scene import Scene
from relaylint.reading.layouts.tables import Field, Header, Line, Place, Row, Table
from relaylint.reading.layouts.units_apart import holds_units
from relaylint.values.words import name_key

LAYOUT = "a row for each setting"


def long_tables(
    scene: Scene, head: Head, lines: Sequence[Line], labels: Sequence[Field]
) -> Iterator[Table]:
    vocabulary = scene.vocabulary
    headers = (*head.headers, *(label.header for label in labels))
    setting, values, units = _roles(scene, head, lines)
    others = [
        index
        for index, header in enumerate(headers)
        if header.text and index not in (setting, *units, *values)
    ]
    names = {index: vocabulary.names(headers[index].text) for index in others}
    keys = _key_columns(scene, names)
    records: dict[tuple[str, ...], dict[tuple[Header, object, type], Field]] = {}
    places: dict[Header, Place] = {headers[index]: (head.line.number, index) for index in others}
    places.update({label.header: label.place for label in labels})
    with_heading = cache(partial(under_heading, scene))
    previous: list[object] | None = None
    for row in data_rows(scene, head, lines, labels):
        cells = row.cells
        found = []
        # Most rows repeat the row above in all but their setting.
        if (repeated := [cells[index] for index in others]) != previous:
            previous = repeated
            fields = records.setdefault(tuple(name_key(text_of(cells[at])) for at in keys), {})
            found = [(headers[index], index) for index in others]
        if not is_empty(cells[setting]):
            unit = " ".join([unit_text(cells[at]) for at in units]).strip()
            header = Header(text_of(cells[setting]), unit)
            places.setdefault(header, row.place(setting))
            for index in values:
                own = with_heading(head.headers[index].text, header)
                places.setdefault(own, places[header])
                found.append((own, index))
        elif not all(is_empty(cells[index]) for index in values):
            scene.survey.leave_row(row.number, "it has a value but names no setting")
        for header, index in found:
            cell = cells[index]
            if index in values and row.damage:
                cell = Broken(text_of(cell), f"is in a row that {row.damage}", "Mend the row.")
            elif index in values and isinstance(cells[setting], Struck):
                cell = cell if isinstance(cell, Struck) else Struck(text_of(cell))
            if (header, cell, type(cell)) not in fields:
                fields[header, cell, type(cell)] = Field(header, cell, row.place(index))
    tables: dict[type[Record], Table] = {}
    key_headers = {headers[index] for index in keys}
    for fields in records.values():
        # In an export of several kinds of record, each leaves the others' keys blank.
        texts = [
            text
            for header, cell, _ in fields.values()
            if not is_empty(cell) or header not in key_headers
            for text in (str(header), header.text)
        ]
        kind = vocabulary.kind_of(texts, scene.grid.name) or vocabulary.catalogue.unknown_relay
        if kind is vocabulary.catalogue.unknown_relay:
            kind = _other_kind(scene, [*fields.values()]) or kind
        table = tables.setdefault(kind, Table(LAYOUT, kind, head.line.number, {}))
        row = Row.of([*fields.values()], scene.grid)
        table.rows.append(row)
        table.headers.update({header: places[header] for header in row.headers})
    return iter(tables.values())


def _other_kind(scene: Scene, fields: Sequence[Field]) -> type[Record] | None:
    """Rows with no relay and no model are a station's or a line's, if all their settings are."""
    vocabulary = scene.vocabulary
    filled = (each.header for each in fields if not is_empty(each.cell))
    texts = []
    for header in filled:
        names = vocabulary.names(str(header))
        if names & {"relay", "model"}:
            return None
        texts += [str(header)] if names else []
    kind = vocabulary.kind_of(texts, scene.grid.name)
    return kind if kind and all(map(vocabulary.lexicon(kind).meaning, texts)) else None


def _roles(scene: Scene, head: Head, lines: Sequence[Line]) -> tuple[int, list[int], list[int]]:
    """The columns of the setting's name, of its value, and of its unit and side."""
    names = scene.vocabulary.names
    roles = [scene.vocabulary.role(header.text) for header in head.headers]
    naming = [index for index, role in enumerate(roles) if role == "setting"]
    setting = max(naming, key=lambda at: sum(bool(names(line.at(at))) for line in lines[:200]))
    values = [index for index, role in enumerate(roles) if role == "value"] or [
        index
        for index in naming
        if index != setting and key_of(head.headers[index].text) == "setting"
    ]
    units = [roles.index("unit")] if "unit" in roles else []
    # Whatever its header, a column of units or sides must not be passed over.
    units += [
        at
        for at, header in enumerate(head.headers)
        if not (roles[at] or names(header.text))
        and holds_units([line.at(at) for line in lines[:200]], sides_only=bool(units))
    ]
    return setting, values, units


def _key_columns(scene: Scene, names: dict[int, frozenset[str]]) -> list[int]:
    """The columns that tell records apart. Beside a relay's name, its zone or line is a setting."""
    present = {name for each in names.values() for name in each}
    wanted = {"station", "relay"}
    for kind in scene.vocabulary.catalogue.tables:
        key = kind.table.key
        if key[-1] in present and ("relay" not in present or key[-1] not in kind.table.joins):
            wanted.update(key if set(key) - {"station"} <= present else ())
    return [index for index, each in names.items() if each & wanted]

"""The usual layout: a header, and a row for each relay, CT or station."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import Any

from relaylint.reading.grid import is_empty, text_of
from relaylint.reading.layouts.header_rows import Head
from relaylint.reading.layouts.scene import Scene
from relaylint.reading.layouts.tables import Field, Line, Row, Table

NOTE = "a title or note, outside the tables"
_NOTE_START = re.compile(
    r"(?i)[*#†]+(\s|[^\W\d]+ )|\(\d\) |\d{1,2}[.)] [^\W\d]+ \w+ |[^\W\d][\w .]{0,24}:(\s|$)"
    r"|(notes?|nb|remarks?|comments?|legend"
    r"|(grand |sub)?totals?|(prepared|checked|approved|reviewed|issued|printed|exported|generated)"
    r"( by| on)?|rev(ision|\.)?|page \d+|end of \w+)( ?\d.{0,12})?$"
)
_TOTAL = re.compile(r"(?i)\s*(grand |sub)?totals?:?\s*$")
_PROSE_WORDS = 6
_FEW_CELLS = 4


def row_table(scene: Scene, head: Head, lines: Sequence[Line], labels: Sequence[Field]) -> Table:
    """`labels` stand above the table, and hold for all its rows."""
    assert head.kind
    places = {header: (head.line.number, at) for at, header in reversed([*enumerate(head.headers)])}
    table = Table("a row for each record", head.kind, head.line.number, places)
    table.headers.update({label.header: label.place for label in labels})
    table.rows += data_rows(scene, head, lines, labels)
    return table


def data_rows(
    scene: Scene, head: Head, lines: Sequence[Line], labels: Sequence[Field]
) -> Iterator[Row]:
    grid, width = scene.grid, len(head.headers)
    headers = (*head.headers, *(label.header for label in labels))
    label_cells = [label.cell for label in labels]
    label_places = {width + index: label.place for index, label in enumerate(labels)}
    unheaded = [column for column, header in enumerate(head.headers) if not header.text]
    filters = scene.filters(headers)
    is_regular = bool(grid.separator) and _is_regular(lines, width)
    previous = head.line.number + head.below
    for line in lines:
        after_gap, previous = line.number > previous + 1, line.number
        if _is_note(scene, head, line, after_gap):
            previous = -2 if after_gap else previous  # the notes go on
            if line.filled():
                scene.survey.leave_row(line.number, NOTE)
            continue
        cells, places = scene.merged_into(line)
        damage = ""
        if grid.separator and len(cells) != width:
            is_last = line.number == len(grid.rows) - 1  # and with no line end after it
            damage = _damage(cells, width, grid.separator, is_regular, is_last)
        for column in (*unheaded, *range(width, len(cells))):
            if not is_empty(line.at(column)):
                scene.survey.columns_left[column] = "it has no header"
        if len(cells) != width or labels:
            cells = [*cells[:width], *[None] * (width - len(cells)), *label_cells]
        if scene.keeps(line.number, cells, filters):
            hidden = grid.hidden or line.number in grid.hidden_rows
            own = {at: place for at, place in places.items() if at < width}
            yield Row(line.number, headers, cells, own | label_places or None, hidden, damage)


def _is_regular(lines: Sequence[Line], width: int) -> bool:
    """Whether the file's writer gives every row all its cells, even blank ones at the end."""
    full = [line.cells for line in lines if len(line.cells) == width]
    is_shown = len(full) > _FEW_CELLS or any(is_empty(cells[-1]) for cells in full)
    return is_shown and len(full) >= len(lines) - max(1, len(lines) // 10)


def _damage(
    cells: Sequence[Any], width: int, separator: str, is_regular: bool, is_last: bool
) -> str:
    """In a text file, a separator inside a value moves all later values to the wrong columns."""
    if len(cells) < width:
        return "ends early, as if the file were cut off" if is_last and is_regular else ""
    typed = separator.join(map(text_of, cells))
    split_number = re.search(r"(^|,)\d{1,3},\d{1,3}(,|$)", typed) and separator == ","
    if not all(map(is_empty, cells[width : width + _FEW_CELLS])) or (is_regular and split_number):
        return "has more cells than its header, so its values may be in the wrong columns"
    return ""


def _is_note(scene: Scene, head: Head, line: Line, after_gap: bool) -> bool:
    cells = line.cells
    vocabulary = scene.vocabulary
    is_full = len(cells) - cells.count("") - cells.count(None) > _FEW_CELLS
    if is_full and not scene.covered(line.number):
        return bool(_TOTAL.match(str(next(filter(None, cells), ""))))
    own = scene.own_cells(line)
    if not own or (len(own) > 1 and any(vocabulary.models.find(cell) for _, cell in own)):
        return not own
    column, first = own[0]
    text = text_of(first)
    names = vocabulary.names(head.headers[column].text) if column < len(head.headers) else ()
    if all(at >= len(head.headers) or not vocabulary.names(head.headers[at].text) for at, _ in own):
        return head.kind is not None or len(own) == 1
    if isinstance(first, str) and (_NOTE_START.match(text) or len(text.split()) >= _PROSE_WORDS):
        has_numbers = sum(text_of(cell)[:1].isdigit() for _, cell in own[1:]) > 1
        return bool(_TOTAL.match(text)) or (len(own) <= _FEW_CELLS and not has_numbers)
    if not isinstance(first, str) or len(own) > 2:
        return False
    if len(own) == 2:
        # Below the table, "Settings agreed, J Smith" is no station with its relay.
        is_relay_table = head.kind is vocabulary.catalogue.unknown_relay
        return after_gap and is_relay_table and not re.search(r"\d", text_of(own[1][1]))
    covered = scene.covered(line.number).values()
    if any(top < line.number for top, _ in covered):
        return False
    if head.kind and tuple(names) == tuple(head.kind.table.key):
        return after_gap or bool(covered)  # otherwise a station or line whose data is still blank
    return not text[0].isdigit() or column >= len(head.headers) or bool(covered)

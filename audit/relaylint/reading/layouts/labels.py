"""Labels with their values beside them: "Station:" and "Alder", or "Station: Alder" in one cell."""

from __future__ import annotations

import re
from collections.abc import Sequence

from relaylint.reading.grid import text_of
from relaylint.reading.layouts.scene import Scene
from relaylint.reading.layouts.tables import Line

_INLINE = re.compile(r"([^:=：]{2,60}?)\s*(?:[:=：]|\s[-–—]\s)\s*(\S.*)", re.DOTALL)
_BETWEEN_LABELS = re.compile(r"(?:\s{2,}|\s*[,;|\n]\s*|\s[-–—]\s)(?=[^:,;|\n]{2,30}:)")
_LONGEST_CELL = 300


def inline_labels(scene: Scene, cell: object) -> list[tuple[str, str]]:
    """The known labels that stand in one cell with their values."""
    if not isinstance(cell, str) or len(cell) > _LONGEST_CELL or not _INLINE.search(cell):
        return []
    if scene.vocabulary.names(cell):
        return []
    pieces = _BETWEEN_LABELS.split(re.sub(r":\s+", ": ", cell.strip().lstrip("#").strip()))
    pairs = (found.groups() for piece in pieces if (found := _INLINE.fullmatch(piece)))
    return [(label, value) for label, value in pairs if scene.vocabulary.names(label)]


def has_colon(cell: object) -> bool:
    return isinstance(cell, str) and cell.rstrip().endswith((":", "："))


def is_label_line(scene: Scene, lines: Sequence[Line], at: int) -> bool:
    """Whether the line is labels and values in turn, which a row of headers is not."""
    names = scene.vocabulary.names
    own = scene.own_cells(lines[at])
    cells = [(column, cell) for column, cell in own if not inline_labels(scene, cell)]
    if len(cells) < len(own):
        return len(cells) <= 2 * (len(own) - len(cells))
    labels, values = cells[::2], [cell for _, cell in cells[1::2]]
    if not any(names(cell) for _, cell in labels) or any(map(has_colon, values)):
        return False
    if all(has_colon(cell) for _, cell in labels):
        return True
    if any(names(cell) or scene.vocabulary.role(cell) for cell in values):
        return False
    if len(cells) == 2 or labels_go_on(scene, lines, at):
        return True
    return all(names(cell) for _, cell in labels) and any(text_of(e)[:1].isdigit() for e in values)


def labels_go_on(scene: Scene, lines: Sequence[Line], at: int) -> bool:
    """Whether the next line has another label under this line's first cell."""
    column, cell = lines[at].filled()[0]
    names = scene.vocabulary.names
    below = names(lines[at + 1].at(column)) if at + 1 < len(lines) else None
    return bool(names(cell) and below and below != names(cell))

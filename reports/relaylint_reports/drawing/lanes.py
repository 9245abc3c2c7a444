"""Bars and timelines: named lanes along one horizontal scale, crossed by marks."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import count

from relaylint.pictures import Bar, Bars, Mark, Span, Timeline
from relaylint_reports.content.text import quantity
from relaylint_reports.drawing.canvas import (
    LINE,
    WIDTH,
    Scale,
    fitted,
    frame,
    label,
    scale_for,
    text_width,
)
from relaylint_reports.markup import escape

_THICKNESS = 16
_GAP = 8
_ROOM_FOR_NAMES = 150
_ROOM_FOR_VALUES = 170
_ROOM_FOR_LAST_TICK = 24


def draw_bars(picture: Bars) -> str:
    bars, unit = picture.bars, picture.unit
    readings = [fitted(_reading(bar, unit), _ROOM_FOR_VALUES) for bar in bars]
    values = [bar.value for bar in bars] + [mark.value for mark in picture.marks]
    values += [bar.limit for bar in bars if bar.limit is not None]
    room = max(map(text_width, readings), default=0) + _GAP
    end = WIDTH - max(room, _ROOM_FOR_LAST_TICK)
    scale = scale_for(values, _after_names(bar.label for bar in bars), end)
    zero, y = scale.at(0), _top(picture.marks)
    parts: list[str] = []
    for bar, reading in zip(bars, readings, strict=True):
        parts += (
            _name(bar.label, scale, y),
            _box(zero, scale.at(bar.value), y, bar.tone),
            label(end + _GAP, y + 12, reading, "alarm" if bar.tone == "bad" else ""),
        )
        if bar.limit is not None:
            x = scale.at(bar.limit)
            parts.append(f'<path class="limit" d="M{x} {y - 3}v{_THICKNESS + 6}"/>')
        y += _THICKNESS + _GAP
    return _chart(picture, scale, y, parts)


def draw_timeline(picture: Timeline) -> str:
    lanes: dict[str, list[Span]] = {}
    values = [mark.value for mark in picture.marks]
    for span in picture.spans:
        lanes.setdefault(span.lane, []).append(span)
        values += (span.start, span.end)
    scale = scale_for(values, _after_names(lanes), WIDTH - _ROOM_FOR_LAST_TICK)
    y = _top(picture.marks)
    parts: list[str] = []
    for name, spans in lanes.items():
        markup, height = _lane(spans, picture.unit, scale, y)
        parts += (_name(name, scale, y), *markup)
        y += height + _GAP
    return _chart(picture, scale, y, parts)


def _reading(bar: Bar, unit: str) -> str:
    value = quantity(float(bar.value), unit)
    return value if bar.limit is None else f"{value} (limit {quantity(float(bar.limit))})"


def _lane(spans: Sequence[Span], unit: str, scale: Scale, y: int) -> tuple[list[str], int]:
    """A label stands in its span if it fits, and otherwise on the first free line below.

    They are placed from the right, so that a line that leads to one crosses no other.
    """
    taken: list[list[tuple[int, int]]] = [[]]
    boxes, labels = [], []
    for span in sorted(spans, key=lambda span: -float(span.start)):
        left, right = sorted((scale.at(span.start), scale.at(span.end)))
        boxes.append(_box(left, right, y, span.tone))
        duration = quantity(float(span.end) - float(span.start), unit)
        text = fitted(f"{fitted(span.label, 220)}: {duration}", WIDTH - scale.start)
        width = text_width(text) + 6
        x = min(left, WIDTH - width)
        for line in count(0 if width <= right - left else 1):
            if line == len(taken):
                taken.append([])
            if all(x + width <= start or end <= x for start, end in taken[line]):
                break
        taken[line].append((x, x + width))
        if line:
            for crossed in taken[1:line]:
                crossed.append((left, left + 2))
            boxes.append(
                f'<path class="leader" d="M{left + 1} {y + _THICKNESS}v{line * LINE - 3}"/>'
            )
        labels.append(label(x + 4, y + 12 + (line and line * LINE + 2), text, "halo" * bool(line)))
    return boxes + labels, _THICKNESS + (len(taken) - 1) * LINE


def _after_names(names: Iterable[str]) -> int:
    widths = (text_width(fitted(name, _ROOM_FOR_NAMES)) for name in names)
    return max(max(widths, default=0) + _GAP, _ROOM_FOR_LAST_TICK)


def _top(marks: Sequence[Mark]) -> int:
    return len(marks) * LINE + _GAP


def _name(name: str, scale: Scale, y: int) -> str:
    return label(scale.start - _GAP, y + 12, fitted(name, _ROOM_FOR_NAMES), "end")


def _box(left: int, right: int, y: int, tone: str) -> str:
    return (
        f'<rect class="{escape(tone)}" x="{min(left, right)}" y="{y}" '
        f'width="{max(abs(right - left), 1)}" height="{_THICKNESS}"/>'
    )


def _chart(picture: Bars | Timeline, scale: Scale, bottom: int, lanes: list[str]) -> str:
    """Each mark's label has a line to itself, the farthest right on top, so no mark crosses one."""
    lines, labels = [], []
    for number, mark in enumerate(sorted(picture.marks, key=lambda mark: -float(mark.value))):
        x, y = scale.at(mark.value), number * LINE
        text = (
            f"{fitted(mark.label, 260)}: {fitted(quantity(float(mark.value), picture.unit), 120)}"
        )
        lines.append(f"M{x} {y + 2}V{bottom}")
        labels.append(label(max(x - 4, text_width(text)), y + 11, text, "end halo"))
    marks = f'<path class="mark" d="{"".join(lines)}"/>' if lines else ""
    axis = _axis(scale, _top(picture.marks) - _GAP // 2, bottom, picture.unit)
    boxes = [part for part in lanes if not part.startswith("<text")]
    texts = [part for part in lanes if part.startswith("<text")]
    return frame(picture.title, bottom + 2 * LINE + 2, (axis, *boxes, marks, *texts, *labels))


@lru_cache(maxsize=1024)
def _axis(scale: Scale, top: int, bottom: int, unit: str) -> str:
    ticks = scale.ticks()
    grid = "".join(f"M{x} {top}V{bottom + 3}" for x, _ in ticks)
    labels = [label(x, bottom + LINE, text) for x, text in ticks]
    labels.append(label((scale.start + scale.end) // 2, bottom + 2 * LINE - 1, fitted(unit, 200)))
    return f'<path class="grid" d="{grid}"/><g class="middle faint">{"".join(labels)}</g>'

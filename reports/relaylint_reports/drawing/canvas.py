"""What all pictures share: scales, labels and the frame."""

import math
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from relaylint_reports.markup import escape

WIDTH = 560
LINE = 14  # the height of a line of text
_FARTHEST = 1e100  # keeps every sum of a scale finite


def bounded(value: float) -> float:
    plain = float(value)
    if -_FARTHEST <= plain <= _FARTHEST:
        return plain
    return 0.0 if math.isnan(plain) else math.copysign(_FARTHEST, plain)


class Scale(NamedTuple):
    """Maps round values from `low` to `high` onto the pixels from `start` to `end`."""

    low: float
    high: float
    step: float
    start: int
    end: int

    def at(self, value: float) -> int:
        low, high, _, start, end = self
        return round(start + (bounded(value) - low) / (high - low) * (end - start))

    def ticks(self) -> list[tuple[int, str]]:
        first, last = math.ceil(self.low / self.step), math.floor(self.high / self.step + 1e-9)
        values = (number * self.step for number in range(first, last + 1))
        return [(self.at(value), f"{value:.6g}") for value in values]


def round_step(extent: float, most_steps: int) -> float:
    rough = extent / most_steps
    power = 10.0 ** math.floor(math.log10(rough))
    return next(power * factor for factor in (1, 2, 5, 10, 20) if power * factor >= rough)


def extent_with_zero(values: Iterable[float]) -> tuple[float, float]:
    plain = [0.0, *map(bounded, values)]
    low, high = min(plain), max(plain)
    return (low, high) if high - low > 1 / _FARTHEST else (0.0, 1.0)


def scale_for(values: Iterable[float], start: int, end: int) -> Scale:
    low, high = extent_with_zero(values)
    step = round_step(high - low, 5)
    return Scale(math.floor(low / step) * step, math.ceil(high / step) * step, step, start, end)


@lru_cache(maxsize=4096)
def text_width(text: str) -> int:
    """A little more than it takes in the pictures' font."""
    return round(sum(map(_character_width, text)))


@lru_cache(maxsize=1024)
def _character_width(character: str) -> float:
    if character in " .,:;/()[]'|!-fijlrtI":
        return 3.8
    if character in "mwMW@%…—" or character > "\u2000":
        return 11.5
    return 8.6 if character.isupper() or not character.isascii() else 6.5


@lru_cache(maxsize=4096)
def fitted(text: str, room: int) -> str:
    """As much of the text as fits so many pixels."""
    text = text[:room]
    if text_width(text) <= room:
        return text
    while text and text_width(text + "…") > room:
        text = text[: min(len(text) - 1, room // 3)]
    return text + "…"


def label(x: int, y: int, text: str, style: str = "") -> str:
    """`style` names the page's classes; "end" and "middle" set where `x` is."""
    classes = f' class="{style}"' if style else ""
    return f'<text x="{x}" y="{y}"{classes}>{escape(text)}</text>'


def frame(title: str, height: int, parts: Iterable[str]) -> str:
    name = escape(title, 200)
    return (
        f'<figure><figcaption>{name}</figcaption><svg viewBox="0 0 {WIDTH} {height}" '
        f'role="group" aria-label="{name}">{"".join(parts)}</svg></figure>'
    )

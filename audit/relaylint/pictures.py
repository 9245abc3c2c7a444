"""Describe a picture of a relay's numbers. The HTML report draws it.

A picture that is given an unknown value is left out; filter with `known` to draw the rest.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

__all__ = ["Bar", "Bars", "Line", "Mark", "Picture", "Plane", "Point", "Span", "Timeline", "Tone"]

Tone = Literal["plain", "good", "bad"]


@dataclass(frozen=True, slots=True)
class Mark:
    """A line across a chart, such as a tap or a critical time."""

    label: str
    value: float


@dataclass(frozen=True, slots=True)
class Bar:
    """A value, with a limit of its own if it has one."""

    label: str
    value: float
    limit: float | None = None
    tone: Tone = "plain"


@dataclass(frozen=True, slots=True)
class Bars:
    """Bars from zero, on one scale."""

    title: str
    unit: str
    bars: Sequence[Bar]
    marks: Sequence[Mark] = ()


@dataclass(frozen=True, slots=True)
class Span:
    """A stretch of time. Spans with the same `lane` stand on one line."""

    lane: str
    label: str
    start: float
    end: float
    tone: Tone = "plain"


@dataclass(frozen=True, slots=True)
class Timeline:
    """Lanes of spans, from time zero."""

    title: str
    unit: str
    spans: Sequence[Span]
    marks: Sequence[Mark] = ()


@dataclass(frozen=True, slots=True)
class Point:
    """A place on a plane."""

    label: str
    x: float
    y: float
    tone: Tone = "plain"


@dataclass(frozen=True, slots=True)
class Line:
    """An endless line through a point, at an angle to the x axis."""

    label: str
    x: float
    y: float
    degrees: float
    dashed: bool = False


@dataclass(frozen=True, slots=True)
class Plane:
    """Lines and points about the origin, with both axes on one scale."""

    title: str
    x_label: str
    y_label: str
    lines: Sequence[Line] = ()
    points: Sequence[Point] = ()


Picture = Bars | Timeline | Plane

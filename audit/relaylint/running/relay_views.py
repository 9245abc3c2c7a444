"""A relay's values and pictures, as reports and comparisons see them."""

from __future__ import annotations

from collections.abc import Iterator
from math import isfinite
from typing import Any

from relaylint.model.columns import Column
from relaylint.model.records import Record
from relaylint.model.tables import Relay
from relaylint.pictures import Picture
from relaylint.results.relays import Setting
from relaylint.running.runs import traced
from relaylint.values.readings import Reading, State
from relaylint.values.unknown import Unknown
from relaylint.values.words import plain

_STATE_WORDS = {state: state.name.lower() for state in State}


def parts_of(relay: Relay) -> Iterator[tuple[str, Record]]:
    """The relay's own row, named "", and its rows in its family's other sheets."""
    yield "", relay
    for table in relay.family.tables if relay.family else ():
        for row in relay.fleet._rows_of(relay, table):
            yield f"{table.table.sheet}: {row.label}", row


def values_of(relay: Relay) -> Iterator[tuple[str, Column, Reading]]:
    for part, record in parts_of(relay):
        for name, column in record._columns.items():
            if column.kind != "key" and name != "model":
                yield part, column, record._readings[name]


def settings_of(relay: Relay) -> list[Setting]:
    return [
        Setting(
            part,
            column.name,
            None if reading.state >= State.BLANK else plain(reading.value),
            column.unit,
            column.kind,
            _STATE_WORDS[reading.state],
            reading.cell,
        )
        for part, column, reading in values_of(relay)
    ]


def pictures_of(relay: Relay) -> list[Picture]:
    """A picture only illustrates, so one that lacks a number or crashes is left out."""
    pictures = []
    for draw in relay.family.pictures if relay.family else ():
        with traced():
            picture = draw(relay)
            if isinstance(picture, Picture) and _is_drawable(picture):
                pictures.append(picture)
    return pictures


def _is_drawable(item: Any) -> bool:
    for name in item.__slots__:
        value = getattr(item, name)
        if isinstance(value, list | tuple):
            if not all(map(_is_drawable, value)):
                return False
        elif isinstance(value, Unknown) or (isinstance(value, float) and not isfinite(value)):
            return False
    return True

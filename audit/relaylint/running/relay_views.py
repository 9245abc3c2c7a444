"""A relay's values and pictures, as reports and comparisons see them."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache
from operator import attrgetter
from typing import Any

from relaylint.model.columns import Column
from relaylint.model.records import Record
from relaylint.model.tables import Relay
from relaylint.pictures import Picture
from relaylint.results.relays import Setting
from relaylint.running.runs import traced
from relaylint.values.readings import BLANK, Reading, State
from relaylint.values.unknown import Unknown
from relaylint.values.words import plain

_STATE_WORDS = [state.name.lower() for state in State]


def parts_of(relay: Relay) -> Iterator[tuple[str, Record]]:
    """The relay's own row, named "", and its rows in its family's other sheets."""
    yield "", relay
    for table in relay.family.tables if relay.family else ():
        for row in relay.fleet._rows_of(relay, table):
            yield f"{table.table.sheet}: {row.label}", row


def values_of(relay: Relay) -> Iterator[tuple[str, Column, Reading]]:
    for part, record in parts_of(relay):
        readings = record._readings
        for column in record._values:
            yield part, column, readings[column.name]


def settings_of(relay: Relay) -> list[Setting]:
    """Of the blanks, only those of settings that have a cell."""
    settings = []
    for part, record in parts_of(relay):
        readings = record._readings
        for column in record._values:
            reading = readings[column.name]
            state, sheet = reading.state, reading.sheet
            if state is BLANK and not (sheet and column.kind == "setting"):
                continue
            value = plain(reading.value) if state < BLANK else None
            cell = sheet and sheet.cell(reading.row, reading.col)
            fields = part, column.name, value, column.unit, column.kind, _STATE_WORDS[state], cell
            settings.append(tuple.__new__(Setting, fields))  # twice as fast as Setting(*fields)
    return settings


def pictures_of(relay: Relay) -> list[Picture]:
    """A picture only illustrates, so one that lacks a number or crashes is left out."""
    pictures = []
    for draw in relay.family.pictures if relay.family else ():
        with traced():
            picture = draw(relay)
            if isinstance(picture, Picture) and not _holds_unknown(picture):
                pictures.append(picture)
    return pictures


@cache
def _fields_getter(names: tuple[str, ...]) -> Callable[[object], Any]:
    return attrgetter(*names)


def _holds_unknown(item: Any) -> bool:
    fields = _fields_getter(item.__slots__)(item)
    parts = (part for field in fields if type(field) in (list, tuple) for part in field)
    return Unknown in map(type, fields) or any(map(_holds_unknown, parts))

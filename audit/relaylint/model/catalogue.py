"""The kinds of record in one audit, with the columns that plugins and the policy add."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TypeVar

from relaylint.model.families import Family
from relaylint.model.records import Record
from relaylint.model.tables import Measurement, Relay, Station, Waiver

R = TypeVar("R", bound=Record)


class Catalogue:
    """Each audit makes record classes of its own, so that no two audits share a column."""

    def __init__(self, families: Sequence[Family[Any]], extensions: Sequence[type[Record]]) -> None:
        self._extensions = extensions
        self.relays: dict[Family[Any], type[Relay]] = {
            family: self._extended(family.record, family) for family in families
        }
        self.unknown_relay: type[Relay] = self._extended(Relay)
        own = dict.fromkeys(table for family in families for table in family.tables)
        tables: list[type[Record]] = [Station, *own, Measurement, Waiver]
        self.tables = [self._extended(table) for table in tables]

    def _extended(self, record: type[R], family: Family[Any] | None = None) -> type[R]:
        """An extension adds its columns to its parent class and to all of that class's kin."""
        fitting = [each for each in self._extensions if issubclass(record, each.__bases__[0])]
        if not fitting and family is None:
            return record
        direct = [each for each in fitting if issubclass(each, record)]
        # The record's own declaration of a column wins over a broader extension's.
        broader = [each for each in fitting if each not in direct]
        broader.sort(key=lambda each: -len(each.__mro__))
        namespace: dict[str, Any] = {"__module__": record.__module__, "__doc__": record.__doc__}
        if family:
            namespace["family"] = family
        return type(record.__name__, (*(direct or [record]), *broader), namespace)

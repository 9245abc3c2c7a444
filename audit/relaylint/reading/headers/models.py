"""A model as typed, to its family and its name in the manual."""

from __future__ import annotations

import re
from difflib import get_close_matches
from fnmatch import fnmatchcase
from functools import cache
from typing import NamedTuple

from relaylint.model.catalogue import Catalogue
from relaylint.model.tables import Relay
from relaylint.reading.headers.spelling import LONGEST_HEADER, tidied


class Model(NamedTuple):
    name: str
    kind: type[Relay]


def _bare(text: str, keep: str = "") -> str:
    return "".join(each for each in tidied(text).upper() if each.isalnum() or each in keep)


class Models:
    def __init__(self, catalogue: Catalogue) -> None:
        self._exact: dict[str, Model] = {}
        self._nameplates: list[tuple[str, str, Model]] = []
        self._globs: list[tuple[str, type[Relay]]] = []
        for family, kind in catalogue.relays.items():
            for name in family.models:
                if "*" in name or "?" in name:
                    self._globs.append((_bare(name, "*?"), kind))
                else:
                    self._exact[_bare(name)] = Model(name, kind)
                    pattern = family.nameplate.replace("{model}", _bare(name))
                    self._nameplates.append((_bare(name), pattern, Model(name, kind)))
        self._nameplates.sort(key=lambda each: -len(each[0]))
        self.find = cache(self._find)

    def _find(self, cell: object) -> Model | None:
        if not isinstance(cell, str) or len(cell) > LONGEST_HEADER:
            return None
        # Manuals write (-) for any form number, and lists put the maker last, in brackets.
        bare = _bare(re.sub(r"^(.+)\(([A-Za-z. ]+)\)$", r"\2\1", cell.replace("(-)", "1")))
        spellings = dict.fromkeys((_bare(cell), bare, re.sub(r"^(TYPE|MODEL)|RELAY$", "", bare)))
        for text in spellings:
            if text in self._exact:
                return self._exact[text]
        for text in (*spellings, re.sub("TYPE|MODEL", "", bare)):
            for name, pattern, model in self._nameplates:
                if name in text and re.fullmatch(pattern, text):
                    return model
        for pattern, kind in self._globs:
            if bare and any(fnmatchcase(text, pattern) for text in spellings):
                return Model(tidied(cell), kind)
        return None

    def suggestion(self, text: str) -> str:
        """The known model that is closest, or nothing."""
        matches = get_close_matches(_bare(text[:LONGEST_HEADER]), self._exact, n=1, cutoff=0.65)
        return self._exact[matches[0]].name if matches else ""

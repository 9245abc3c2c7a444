"""Words: yes and no, the positions of links and switches, and lists of names."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import Any
from unicodedata import normalize

from relaylint.model.columns import Column
from relaylint.reading.cells.outcomes import NoValueError
from relaylint.reading.headers.spelling import tidied

BLANKS = frozenset(("", "-", "--", "---", "–", "—", "−", "n/a", "n.a.", "n.a", "not applicable"))
# These are blank only where they cannot be a name.
BLANKS_OF_VALUES = frozenset(("na", "null"))
NONES = frozenset(
    ("none", "off", "disabled", "not used", "unused", "not fitted", "not installed", "nil")
)
DITTOS = frozenset(('"', "''", "”", "“", "〃", '-"-', "-do-", "ditto", "same as above"))
OPEN_QUESTION = re.compile(r"\?+|t\.?b\.?[dca]\.?\??|unknown|to be (determined|confirmed|advised)")
ERROR = re.compile(
    r"#(ref!|div/0!|value!|name\?|n/a|num!|null!|spill!|calc!|error!?|getting_data|#+)|err:\d{3}"
    r"|#(bezug!|wert!|nv|zahl!|valeur!|nom\?|¡ref!|¡valor!|¡div/0!)"
)

_PLAIN_CHARACTERS = {
    **dict.fromkeys((0xAD, 0x200B, 0x200E, 0x200F, *range(0x202A, 0x202F), 0x2060, 0xFEFF), ""),
    **{code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)},  # full-width letters
    **dict.fromkeys((0x2010, 0x2011), "-"),
}
_YES = "yes y true t 1 x ✓ ✔ ☑ on enabled enable in closed close fitted installed present"
_NO = "no n false f 0 ☐ off disabled disable out open none absent notfitted notinstalled"
_SAME_MEANING = (_YES.split(), _NO.split(), ["hi", "high", "h"], ["lo", "low", "l"])
_NUMBER = re.compile(r"[0-9]*[.,]?[0-9]+")


def _key(text: str) -> str:
    """0,5 – 1.0 A and 0.5-1 are one choice, and so are OS-2 Inner and os2 inner."""
    plain = tidied(text).casefold()
    if re.fullmatch(
        rf"{_NUMBER.pattern} ?a? ?([-–—−/:]|to|\.\.+) ?{_NUMBER.pattern} ?(a|amps?)?", plain
    ):
        numbers = _NUMBER.findall(plain.replace("..", " "))
        return "~".join(f"{float(each.replace(',', '.')):g}" for each in numbers)
    if _NUMBER.fullmatch(plain):
        return f"{float(plain.replace(',', '.')):g}"
    return re.sub(r"[\s_.()*·×]|(?<=.)[-–−]", "", plain)


class Words:
    """The spellings of one column's values."""

    def __init__(self, column: Column) -> None:
        self._values: dict[str, Any] = {}
        choices = {_key(each): each for each in column.choices if isinstance(each, str)}
        if column.type is bool:
            choices = {"yes": True, "no": False}  # type: ignore[dict-item]
        for group in _SAME_MEANING:
            fitting = [value for key, value in choices.items() if key in group and len(key) > 1]
            if len(fitting) == 1 and len(choices) == 2:
                self._values.update(dict.fromkeys(group, fitting[0]))
        if column.type is not bool:
            self._values.pop("none", None)
        self._values.update(choices)
        self._values.update({_key(word): value for word, value in column.words.items()})

    def __contains__(self, text: str) -> bool:
        return bool(self._values) and len(text) < 80 and _key(text) in self._values

    def __getitem__(self, text: str) -> Any:
        return self._values[_key(text)]


words_of = lru_cache(maxsize=1024)(Words)


def names_in(text: str) -> tuple[str, ...]:
    """The names of a list. A slash is no separator: it joins a station to its breaker."""
    names = (name_of(part) for part in re.split(r"[,;|\r\n]|\s(?:and|&|\+)\s", text))
    listed = tuple(name for name in names if name)
    if any(OPEN_QUESTION.fullmatch(name.casefold()) for name in listed):
        raise NoValueError("is a list with a name still open", "Complete the list.")
    return listed


def name_of(text: str) -> str:
    """A name keeps its own letters, but not its invisible characters or odd spaces."""
    if not text.isascii():
        text = normalize("NFC", text).translate(_PLAIN_CHARACTERS)
    return " ".join(text.replace("\0", "").split())

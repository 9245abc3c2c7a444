"""A number's format can change what it says: 12.5 shown as "12.5 kA", or 7 as "007"."""

from __future__ import annotations

import re
from functools import lru_cache

from relaylint.reading.units import symbol_of


@lru_cache(maxsize=512)
def shown_unit(code: str) -> str:
    """The unit that a format writes after its number, or nothing."""
    first = re.sub(r"\[[^\]]*\]|[_*].", "", code.split(";")[0])
    parts = re.fullmatch(r"(?:General|[#0?.,]*[#0?])((?:\"[^\"]*\"|\\.|[ %°])+)", first)
    text = re.sub(r'["\\]', "", parts[1]).strip() if parts else ""
    return text if symbol_of(text) else ""


def _pads_with_zeros(code: str) -> bool:
    return len(code) > 1 and not code.strip("0")


def changes_meaning(code: str) -> bool:
    return _pads_with_zeros(code) or bool(shown_unit(code))


def as_shown(number: float, code: str) -> float | str:
    if _pads_with_zeros(code) and number % 1 == 0:
        return f"{number:0{len(code)}.0f}"
    unit = shown_unit(code)
    if not unit:
        return number
    is_scaled = unit == "%" and not re.search(r'"[^"]*%|\\%', code)
    digits = f"{number * 100 if is_scaled else number:.12g}"
    # A fourth decimal keeps 1.250 from looking like a number with a thousands separator.
    return f"{digits}{'0' * bool(re.search(r'[.][0-9]{3}$', digits))} {unit}"

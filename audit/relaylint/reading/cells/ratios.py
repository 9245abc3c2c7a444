"""CT and VT ratios: 1200/5, 1200:5 A, 240, 138 kV/115 V."""

from __future__ import annotations

import re

from relaylint.reading.cells import mangled
from relaylint.reading.cells.numbers import DIGITS, Numbers, checked
from relaylint.reading.cells.outcomes import Irregular, NoValueError
from relaylint.reading.grid import text_of
from relaylint.reading.headers.spelling import tidied
from relaylint.reading.units import convert, kind_of, symbol_of
from relaylint.values.numbers import Amount, Ratio

_SIDE = rf"({DIGITS} ?(?:[kK]?[aAvV]|[aA]mps?|[vV]olts?)?)"
# An accuracy class or a wye connection leaves the ratio as it is. A delta would not.
_REMARK = r"(?:,? \(?(?:C[1-8]00|5P[123]0|10P[123]0|Y|[Ww]ye)\)?)?"
_RATIO = re.compile(rf"{_SIDE}(?: ?(/|:|-|–|−|∶|⁄|to) ?{_SIDE}{_REMARK})?")
_MEND = "Type it like 1200/5, in a cell formatted as text."


def read_ratio(cell: object, name: str, numbers: Numbers) -> Ratio | Irregular:
    if sides := mangled.ratio_sides(cell):
        ratio = Ratio.from_sides(name, sides[0], sides[1] if sides[1] > 1 else None)
        return mangled.recovered(ratio, "{}:{}".format(*sides))
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return from_sides(name, checked(cell), None)
    parts = _RATIO.fullmatch(tidied(text_of(cell)[:80]))
    if not parts:
        raise NoValueError("is no ratio", _MEND)
    # No CT has a primary of 1.2 A, whatever the file's decimal mark.
    is_grouped = parts[3] not in (None, "1") and re.fullmatch(
        r"[1-9]\d{0,2}[.,]\d{3} ?[AV]?", parts[1]
    )
    primary = read_side(re.sub("[.,]", "", parts[1]) if is_grouped else parts[1], "", numbers)
    if not parts[3]:
        if parts[1][-1].isalpha():
            raise NoValueError("is only one side of a ratio", _MEND)
        return from_sides(name, primary, None)
    secondary = read_side(parts[3], "", numbers)
    # 240:1 is the ratio alone, while 240/1 and 240:1 A are a CT with a 1 A secondary.
    is_bare = parts[2] in (":", "∶", "to") and parts[3] == "1"
    return from_sides(name, primary, None if is_bare else secondary)


def read_side(cell: object, unit: str, numbers: Numbers) -> float:
    """One side of a ratio, in amperes or volts."""
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        number, typed = checked(cell), ""
    else:
        number, typed = numbers.split(text_of(cell))
    symbol = symbol_of(typed) if typed else unit or "A"
    base = {"current": "A", "voltage": "V"}.get(kind_of(symbol or ""))
    value = convert(Amount(number, symbol), base) if symbol and base else None
    if value is None or value <= 0:
        raise NoValueError("is no side of a ratio", "Type a current or voltage above zero.")
    return value


def from_sides(name: str, primary: float, secondary: float | None) -> Ratio:
    if primary <= 0:
        raise NoValueError("is no ratio, as it is not above zero", _MEND)
    return Ratio.from_sides(name, primary, secondary)

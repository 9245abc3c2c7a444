"""Values as text, and names as keys."""

from collections.abc import Iterable
from datetime import date
from functools import lru_cache
from typing import Any

from relaylint.values.numbers import Amount, Number, Ratio, figure


def name_key(name: object) -> str:
    """Stations, relays, lines and breakers match whatever their case and spacing."""
    return _folded(name if type(name) is str else shown(name))


@lru_cache(maxsize=4096)
def _folded(name: str) -> str:
    return " ".join(name.casefold().split())


def with_unit(text: str, unit: str) -> str:
    if not unit:
        return text
    return f"{text}{unit}" if unit == "°" else f"{text} {unit}"


def shown(value: object, unit: str = "") -> str:
    """Any value of a cell or a sum, as a finding prints it."""
    if isinstance(value, Number):
        return with_unit(format(value), unit)
    if value is None:
        return "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return with_unit(figure(value, 6), unit)
    if isinstance(value, Amount):
        return shown(value.value, value.unit or unit)
    if isinstance(value, tuple | list):
        return ", ".join(map(shown, value))
    return str(value)


def plain(value: Any) -> float | str | None:
    """A value as JSON or a spreadsheet holds it: a number without its noise, or text."""
    if isinstance(value, Ratio) and value.stated_secondary is not None:
        return format(value)
    if isinstance(value, int | float) and not isinstance(value, bool):
        rounded = float(f"{float(value):.12g}")
        return int(rounded) if rounded.is_integer() and abs(rounded) < 1e15 else rounded
    if isinstance(value, date):
        return value.isoformat()
    return None if value is None else shown(value)


def listed(items: Iterable[str], last: str = "and") -> str:
    """`a, b and c`."""
    *most, final = [*items] or [""]
    return f"{', '.join(most)} {last} {final}" if most else final

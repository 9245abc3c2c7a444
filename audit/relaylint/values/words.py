"""Values as text, and names as keys."""

from collections.abc import Iterable
from datetime import date
from functools import lru_cache
from typing import Any

from relaylint.values.numbers import Amount, Named, Number, Ratio, figure, rounded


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
    if type(value) is str:
        return value
    if isinstance(value, Number):
        text = value.__format__("")
    elif isinstance(value, bool):
        return "yes" if value else "no"
    elif isinstance(value, (float, int)):
        text = figure(value, 6)
    elif isinstance(value, Amount):
        return shown(value.value, value.unit or unit)
    elif isinstance(value, (tuple, list)):
        return ", ".join(map(shown, value))
    else:
        return "none" if value is None else str(value)
    return with_unit(text, unit) if unit else text


def plain(value: Any) -> float | str | None:
    """A value as JSON or a spreadsheet holds it: a number without its noise, or text."""
    if type(value) is Named:  # by far the most usual
        return _without_noise(float(value))
    if value is None or type(value) is str:
        return value
    if isinstance(value, (float, int)) and type(value) is not bool:
        is_stated_ratio = type(value) is Ratio and value.stated_secondary is not None
        return format(value) if is_stated_ratio else _without_noise(float(value))
    return value.isoformat() if isinstance(value, date) else shown(value)


@lru_cache(maxsize=16_384)
def _without_noise(value: float) -> float:
    number = rounded(value)
    return int(number) if number.is_integer() and abs(number) < 1e15 else number


def listed(items: Iterable[str], last: str = "and") -> str:
    """`a, b and c`."""
    *most, final = [*items] or [""]
    return f"{', '.join(most)} {last} {final}" if most else final

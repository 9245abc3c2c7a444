"""Whether two values of a column are the same, however they were spelt."""

import re

from relaylint.values.numbers import close
from relaylint.values.words import name_key, plain

_RATIO = re.compile(r"(\d+(?:\.\d+)?)/(\d*[1-9]\d*(?:\.\d+)?|0\.\d*[1-9]\d*)")


def _comparable(value: object) -> float | frozenset[str] | None:
    value = plain(value)
    if not isinstance(value, str):
        return value
    if ratio := _RATIO.fullmatch(value):
        return float(ratio[1]) / float(ratio[2])
    return frozenset(map(name_key, value.split(",")))  # a list's order means nothing


def same_value(a: object, b: object) -> bool:
    left, right = _comparable(a), _comparable(b)
    if isinstance(left, int | float) and isinstance(right, int | float):
        return close(left, right)
    return left == right

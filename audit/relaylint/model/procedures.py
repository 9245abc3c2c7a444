"""A commissioning test: what to apply, and what the relay's own settings say it must give."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

from relaylint.model.checks import Check


@dataclass(frozen=True)
class Expected:
    """The band is `percent` of the value, or `plus_minus` in its unit; a pair is (below, above).

    `apply` says what to apply and where. The plan gives no number unless all of `provided` are met.
    """

    value: float
    unit: str
    _: KW_ONLY
    apply: str
    percent: float | tuple[float, float] = 0
    plus_minus: float | tuple[float, float] = 0
    provided: Sequence[Check] = ()


@dataclass(frozen=True, eq=False)
class Procedure:
    """`expect` takes the relay, and returns None where the test does not apply to it.

    Its results are judged by the rule `test.<name>`. `caution` gives any limit on duration.
    """

    name: str
    title: str
    expect: Callable[[Any], Expected | None]
    _: KW_ONLY
    source: str = ""
    caution: str = ""
    derived: str = ""

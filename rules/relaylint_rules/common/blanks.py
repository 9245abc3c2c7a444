"""Judging what is known while the rest is blank."""

from relaylint import surely


def known_ones(amounts: list[float]) -> list[float]:
    """The known ones, or all if none is. One that is left out bars a pass, but hides no failure.

    Only for a highest or a lowest that a further value could make worse, and never better.
    """
    return [each for each in amounts if surely(each >= 0)] or amounts

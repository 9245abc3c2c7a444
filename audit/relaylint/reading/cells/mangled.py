"""What a spreadsheet makes of a typed range or ratio, and what must have been typed."""

from __future__ import annotations

import datetime
import re
from collections.abc import Sequence
from typing import Any

from relaylint.reading import rules
from relaylint.reading.cells.dates import EXCEL_EPOCH, month_of
from relaylint.reading.cells.outcomes import Complaint, Irregular, NoValueError
from relaylint.values.readings import State

MOMENTS = (datetime.date, datetime.time, datetime.timedelta)
_CT_SECONDARIES = (1, 5)
_MINUTES_A_DAY = 1440
_MEND = "Format the cell as text, and type the value again."


def recovered(value: Any, typed: str) -> Irregular:
    why = f"is what a spreadsheet makes of {typed}, and was read as that"
    complaint = Complaint(rules.VALUE, "warn", why, _MEND)
    return Irregular(State.GIVEN, value, f"was recovered as {typed}", (complaint,))


def lost() -> NoValueError:
    return NoValueError(
        "is a date or time, which a spreadsheet may have made of what was typed", _MEND
    )


def day_and_month(cell: object) -> set[int] | None:
    """The two numbers that were taken for a date, also where the date was then saved as text."""
    if isinstance(cell, datetime.date):
        return {cell.day, cell.month}
    if not isinstance(cell, str) or len(cell) > 30:
        return None
    words = re.findall(r"[^\W\d_]+|[0-9]+", re.sub(r"[ T]0?0:00(:00)?$", "", cell.strip()))
    if len(words) == 3 and (len(words[0]) == 4 or (len(words[2]) in (2, 4) and words[2].isdigit())):
        del words[0 if len(words[0]) == 4 and words[0].isdigit() else 2]
    elif not any(map(month_of, words)):
        return None
    numbers = [int(word) if word.isdecimal() else month_of(word) or 0 for word in words]
    fits = len(numbers) == 2 and 0 < min(numbers) <= 12 and max(numbers) <= 31
    return set(numbers) if fits else None


def choice_from_date(numbers: set[int], choices: Sequence[float | str]) -> Irregular:
    """4-10 becomes 4 October or 10 April."""
    pairs = (re.fullmatch(r"(\d+)[-/](\d+)", str(choice)) for choice in choices)
    fitting = [pair[0] for pair in pairs if pair and set(map(int, pair.groups())) == numbers]
    if len(fitting) != 1:
        raise lost()
    return recovered(fitting[0], fitting[0])


def ratio_sides(cell: object) -> tuple[int, int] | None:
    """The sides of a ratio that became a time (600:5) or a month (2000/5). None if it did not."""
    if isinstance(cell, str):
        if clock := re.fullmatch(
            r"([0-9]{1,6}):([0-9]{2}):00(?:[.,]0+)?|([0-9]{1,6}):(0[15])", cell
        ):
            hours, minutes = map(int, filter(None, clock.groups()))
            return _from_minutes(hours * 60 + minutes)
        if not re.fullmatch(r"[0-9]{1,4}[.,][0-9]{5,}", cell):
            return None
        cell = float(cell.replace(",", "."))
    if isinstance(cell, float) and 0 < cell < 1000:
        # A duration whose format was cleared: 25.00347 days.
        minutes = round(cell * _MINUTES_A_DAY)
        is_time = abs(cell * _MINUTES_A_DAY - minutes) < 0.01 and minutes % 60 in _CT_SECONDARIES
        return _from_minutes(minutes) if is_time else None
    if isinstance(cell, datetime.timedelta):
        return _from_minutes(cell.total_seconds() / 60)
    if isinstance(cell, datetime.datetime) and cell.year < 1904 and cell.minute:
        # Programs disagree by a day about early 1900, but a CT's primary is a round number.
        minutes_since = (cell.replace(tzinfo=None) - EXCEL_EPOCH).total_seconds() / 60
        for candidate in (minutes_since, minutes_since - _MINUTES_A_DAY):
            if round(candidate) // 60 % 5 == 0:
                return _from_minutes(candidate)
    elif isinstance(cell, datetime.date):
        if (
            cell.day == 1
            and cell.month in _CT_SECONDARIES
            and cell.year % 100 == 0
            and cell.year > 1900
        ):
            return cell.year, cell.month
    elif isinstance(cell, datetime.time):
        return _from_minutes(cell.hour * 60 + cell.minute + cell.second / 60)
    else:
        return None
    raise lost()


def _from_minutes(minutes: float) -> tuple[int, int]:
    primary, secondary = divmod(round(minutes), 60)
    # 14400:120 becomes 14402:00, which could have been many things.
    if (
        primary <= 0
        or primary % 5
        or secondary not in _CT_SECONDARIES
        or abs(minutes - round(minutes)) > 0.02
    ):
        raise lost()
    return primary, secondary

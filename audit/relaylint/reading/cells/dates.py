"""Dates as people type them. Day and month are never guessed."""

from __future__ import annotations

import datetime
import re
from functools import cached_property

from relaylint.reading.cells.notation import Notation
from relaylint.reading.cells.outcomes import NoValueError
from relaylint.reading.grid import text_of
from relaylint.reading.headers.spelling import tidied

_MONTHS = "january february march april may june july august september october november december"
_TIME = re.compile(
    r"(?i)[T ,]+\d{1,2}:\d\d(:\d\d([.,]\d+)?)? ?([ap]\.?m\.?)? ?(Z|UTC|[-+]\d\d:?\d\d)?$"
)
_WEEKDAY = re.compile(r"(?i)^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_YEAR_LAST = re.compile(r"([0-9]{1,2}) ?[-/. ] ?([0-9]{1,2}) ?[-/. ] ?([0-9]{4}|[0-9]{2})\.?")
_YEAR_FIRST = re.compile(r"([0-9]{4}) ?[-/. 年] ?([0-9]{1,2}) ?[-/. 月] ?([0-9]{1,2})[.日]?")
_YEAR_AT_EITHER_END = re.compile(r"[0-9]{2}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])")
_COMPACT = re.compile(r"([0-9]{4})([0-9]{2})([0-9]{2})")
EXCEL_EPOCH = datetime.datetime(1899, 12, 30)
_SERIALS = range(25_569, 73_051)  # 1970 to 2099, in a cell that has lost its date format
_EARLIEST_YEAR = 1950
_MEND = "Type the date as year-month-day, like 2024-03-05."


def month_of(word: str) -> int | None:
    if len(word) >= 3:
        for number, name in enumerate(_MONTHS.split(), 1):
            if name.startswith(word.lower()):
                return number
    return None


def _without_time(text: str) -> str:
    return _WEEKDAY.sub("", _TIME.sub("", tidied(text[:80])))


def _date(year: str, month: int, day: int) -> datetime.date:
    full = int(year) + (0 if len(year) > 2 else 2000 if int(year) < 70 else 1900)
    try:
        return datetime.date(full, month, day)
    except ValueError:
        raise NoValueError("is no day of the calendar", _MEND) from None


class Dates:
    """Reads the dates of one column. Its header may give their order, as in "(dd/mm/yyyy)"."""

    def __init__(self, notation: Notation, header: str = "") -> None:
        self._notation = notation
        hint = re.search(r"(?i)\b(dd\W?mm|mm\W?dd)\W?yy", header)
        self._stated = notation.date_order
        if hint:
            self._stated = "day-month" if hint[1][0] in "dD" else "month-day"

    def read(self, cell: object) -> datetime.date:
        if isinstance(cell, datetime.datetime):
            cell = cell.date()
        date = cell if isinstance(cell, datetime.date) else self._parse(text_of(cell))
        if date.year < _EARLIEST_YEAR:
            raise NoValueError("is too long ago to be meant", _MEND)
        return date

    def _parse(self, typed: str) -> datetime.date:
        text = _without_time(typed)
        if parts := _YEAR_FIRST.fullmatch(text) or _COMPACT.fullmatch(text):
            return _date(parts[1], int(parts[2]), int(parts[3]))
        if _YEAR_AT_EITHER_END.fullmatch(text) and not self._stated:
            raise NoValueError("may have its year first or last", _MEND)
        if parts := _YEAR_LAST.fullmatch(text):
            first, second = int(parts[1]), int(parts[2])
            day_first = first > 12 or first == second or (second <= 12 and self._day_first())
            return _date(parts[3], *((second, first) if day_first else (first, second)))
        if re.fullmatch(r"[0-9]{5}(\.[0-9]+)?", text) and int(text[:5]) in _SERIALS:
            return (EXCEL_EPOCH + datetime.timedelta(int(text[:5]))).date()
        words = re.findall(
            r"[^\W\d_]+|[0-9]+", re.sub(r"(?i)(?<=\d)(st|nd|rd|th)\b| of\b", "", text)
        )
        months = [month for word in words if (month := month_of(word))]
        numbers = [word for word in words if re.fullmatch("[0-9]{1,4}", word)]
        if len(words) == 3 and len(months) == 1 and len(numbers) == 2:
            day, year = sorted(numbers, key=lambda number: len(number) == 4)
            if len(year) in (2, 4):
                return _date(year, months[0], int(day))
        raise NoValueError("is no date", _MEND)

    def _day_first(self) -> bool:
        orders = self._orders_shown
        if self._stated and (not orders or self._stated in orders):
            return self._stated == "day-month"
        if len(orders) == 1 and not self._stated:
            return "day-month" in orders
        why = "the file does not settle which"
        if self._stated:
            why = f"the column's other dates are not {self._stated}, as was stated"
        mend = f'{_MEND} Or set date_order = "day-month" or "month-day" in the policy.'
        raise NoValueError(f"may be day-month or month-day, and {why}", mend)

    @cached_property
    def _orders_shown(self) -> set[str]:
        texts = {cell for cell in self._notation.neighbours() if isinstance(cell, str)}
        orders = set()
        for parts in filter(None, map(_YEAR_LAST.fullmatch, map(_without_time, texts))):
            first, second = int(parts[1]), int(parts[2])
            if min(first, second) <= 12 < max(first, second) <= 31:
                orders.add("day-month" if first > 12 else "month-day")
        return orders

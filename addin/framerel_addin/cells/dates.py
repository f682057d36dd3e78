"""The dates of a record, in the layouts of NOAA, rp5 and national weather services."""

import datetime
import re
from collections.abc import Callable, Sequence
from typing import Any

from framerel.errors import InputError
from framerel_addin.cells.values import Label, as_number, clean

_EPOCH = datetime.date(1899, 12, 30)
_DAY_NUMBERS = (2200, 100_000)
"""A number between these is a spreadsheet's count of days. Below, it is a year; above, digits of a date."""
_YEARS = range(1700, 2201)
_TEXT_FORMS = ("%Y-%m-%d", "%d.%m.%Y", "%Y/%m/%d", "%Y.%m.%d", "%Y-%m", "%m.%Y", "%m/%Y")
_DIGITS = re.compile(r"(\d{4})(\d\d)(?:(\d\d)(?:\d\d){0,2})?")
"""A year, a month, and perhaps a day with the hour and the minute."""
_EITHER_WAY = re.compile(r"(\d\d?)[/-](\d\d?)[/-](\d{4})")
"""The day first in Europe, and the month first in America."""
_MONTHS = 12


def read_dates(cells: Sequence[Any], place: Callable[[int], Label]) -> list[datetime.date]:
    """A column of dates. Which of day and month comes first in 03/04/2015 is told by the rest of the column."""
    texts = [_without_time(cell) for cell in cells]
    parts = {
        at: tuple(map(int, found.groups())) for at, text in enumerate(texts) if (found := _EITHER_WAY.fullmatch(text))
    }
    is_day_first = any(first > _MONTHS for first, _, _ in parts.values())
    is_month_first = any(second > _MONTHS for _, second, _ in parts.values())
    if parts and is_day_first == is_month_first:
        at = next(iter(parts))
        raise InputError(
            "{place} is '{found}', and the column does not tell its day from its month; expected a date, or text as "
            "31.01.2020 or 2020-01-31",
            place=place(at),
            found=cells[at],
        )

    dates = []
    for at, (cell, text) in enumerate(zip(cells, texts, strict=True)):
        if at in parts:
            first, second, year = parts[at]
            found_date = _date(year, second, first) if is_day_first else _date(year, first, second)
        else:
            found_date = _plain_date(cell, text)
        dates.append(found_date or _refuse(cell, place(at)))
    return dates


def date_of_parts(year: Any, month: Any, day: Any, place: Label) -> datetime.date:
    """From a cell each."""
    numbers = [as_number(cell) for cell in (year, month, day)]
    whole = [int(number) for number in numbers if number is not None and number.is_integer()]
    found = _date(*whole) if len(whole) == len(numbers) else None
    return found or _refuse(", ".join(map(str, (year, month, day))), place)


def _without_time(cell: Any) -> str:
    if isinstance(cell, str):
        return re.split(r"[ T]", clean(cell))[0]
    number = as_number(cell)
    return str(int(number)) if number is not None and number.is_integer() else ""


def _plain_date(cell: Any, text: str) -> datetime.date | None:
    if isinstance(cell, datetime.date):
        return datetime.date(cell.year, cell.month, cell.day)
    if digits := _DIGITS.fullmatch(text):
        return _date(int(digits[1]), int(digits[2]), int(digits[3] or 1))
    if not isinstance(cell, str):
        day = as_number(cell)
        is_day_number = day is not None and _DAY_NUMBERS[0] < day < _DAY_NUMBERS[1]
        return _EPOCH + datetime.timedelta(int(day or 0)) if is_day_number else None
    for form in _TEXT_FORMS:
        try:
            return datetime.datetime.strptime(text, form).date()
        except ValueError:
            continue
    return None


def _date(year: int, month: int, day: int) -> datetime.date | None:
    try:
        return datetime.date(year, month, day) if year in _YEARS else None
    except (ValueError, OverflowError):
        return None


def _refuse(cell: Any, place: Label) -> datetime.date:
    raise InputError(
        "{place} is '{found}'; expected a date, or text as 31.01.2020 or 2020-01-31",
        place=place,
        found="" if cell is None else cell,
    )

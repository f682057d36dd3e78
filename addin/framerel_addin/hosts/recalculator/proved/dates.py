"""Dates and times, from March 1900 on: Excel takes that year for a leap year, and other programs do not."""

from framerel_addin.hosts.recalculator.forms import Form, from_engine
from framerel_addin.hosts.recalculator.parameters import NUMBER, STRICT_NUMBER, WHOLE, Parameter
from framerel_addin.hosts.recalculator.values import as_text

_FIRST_DAY, _LAST_DAY = 61, 2_958_465  # 1 March 1900 and 31 December 9999
_SECONDS_A_DAY = 86_400
_LONGEST_MONTH = 31
_SECOND_TOLERANCE = 0.01  # a time that was typed is this near to a whole second
_EPOCH = 1900
"""Programs differ on earlier years, and on this one, which Excel counts as a leap year."""
_LAST_YEAR, _MOST_MONTHS, _MOST_DAYS = 9000, 1200, 40_000
"""Together they stay before the year 10000, where the calendar ends."""


def is_whole_seconds(number: float) -> bool:
    """Spreadsheets round a time to the second before they take it apart, but not all in one way."""
    seconds = number * _SECONDS_A_DAY
    return abs(seconds - round(seconds)) < _SECOND_TOLERANCE


def is_day(number: float) -> bool:
    return _FIRST_DAY <= number <= _LAST_DAY and number % 1 < 1 - 1 / _SECONDS_A_DAY


def _is_whole_day(number: float) -> bool:
    return is_day(number) and number.is_integer()


def _is_date(year: float, month: float, day: float) -> bool:
    """Months and days may run over into the next years, or back into the last."""
    earliest = year + (month - 1) / 12 + min(day, 0) / 365
    is_in_reach = abs(month) <= _MOST_MONTHS and abs(day) <= _MOST_DAYS
    return is_in_reach and year >= _EPOCH and _EPOCH + 1 <= earliest <= _LAST_YEAR


def _moves_by_months(day: float, months: float) -> bool:
    return months.is_integer() and is_day(day + _LONGEST_MONTH * months) and is_day(day + _LONGEST_MONTH * (months + 1))


def _moves_by_days(day: float, count: float) -> bool:
    return count.is_integer() and is_day(day + 2 * count)


def _is_clear_of_new_year(day: float, first_weekday: float) -> bool:
    """Spreadsheets number the week of 1 January differently in the old year."""
    return first_weekday in (1, 2) and from_engine("YEAR", day) == from_engine("YEAR", day + 6)


_DAY = Parameter("day", NUMBER.read).proved_for(is_day)
_WHOLE_DAY = Parameter("day", NUMBER.read, spreads=False).proved_for(_is_whole_day)
_TIME = Parameter("day", NUMBER.read).proved_for(lambda time: 0 <= time <= _LAST_DAY and is_whole_seconds(time))
_TIME_PART = Parameter(WHOLE.name, NUMBER.read).proved_for(lambda part: 0 <= part <= 1000 and part.is_integer())
_UNIT_OF_TIME = Parameter("unit of time", as_text).proved_for(lambda unit: unit.lower() in ("d", "m", "y"))
_YEAR = Parameter("year", WHOLE.read)

FORMS = [
    Form("TODAY"),
    Form("NOW"),
    Form("DATE", _YEAR, WHOLE, WHOLE, proved=_is_date),
    Form("TIME", _TIME_PART, _TIME_PART, _TIME_PART),
    *(Form(name, _DAY) for name in ("YEAR", "MONTH", "DAY", "ISOWEEKNUM")),
    *(Form(name, _TIME) for name in ("HOUR", "MINUTE", "SECOND")),
    Form("WEEKDAY", _DAY, WHOLE.optional(1.0).proved_for(lambda kind: kind in (1, 2, 3))),
    *(Form(name, _DAY.single(), STRICT_NUMBER, proved=_moves_by_months) for name in ("EDATE", "EOMONTH")),
    *(Form(name, _WHOLE_DAY, _WHOLE_DAY) for name in ("DAYS", "NETWORKDAYS")),
    Form("WEEKNUM", _WHOLE_DAY, WHOLE.optional(1.0).single(), proved=_is_clear_of_new_year),
    Form("DATEDIF", _WHOLE_DAY, _WHOLE_DAY, _UNIT_OF_TIME, proved=lambda start, end, _: start <= end),
    Form("WORKDAY", _WHOLE_DAY, STRICT_NUMBER, proved=_moves_by_days),
]

"""Dates and times, from March 1900 on: Excel takes that year for a leap year, and other programs do not."""

from framerel_addin.hosts.calc.forms import Form
from framerel_addin.hosts.calc.parameters import NOT_NEGATIVE, NUMBER, STRICT_NUMBER, WHOLE

_FIRST_DAY, _LAST_DAY = 61, 2_958_465  # 1 March 1900 and 31 December 9999
_SECONDS_A_DAY = 86_400


def _is_clear_of_half_seconds(number: float) -> bool:
    """Spreadsheets round a time to the second before they take it apart, but not all in one way."""
    seconds = number * _SECONDS_A_DAY
    return abs(seconds - round(seconds)) < 0.01 or seconds % 1 < 0.49


def is_day(number: float) -> bool:
    return _FIRST_DAY <= number <= _LAST_DAY and number % 1 < 1 - 1 / _SECONDS_A_DAY


def _is_date(year: float, month: float, day: float) -> bool:
    """Months and days may run over into the next years."""
    return 1950 <= year <= 9000 and abs(month) <= 240 and abs(day) <= 10_000


def _are_days(*numbers: float) -> bool:
    return all(is_day(number) and number.is_integer() for number in numbers)


def _moves_by_months(day: float, months: float) -> bool:
    return is_day(day) and months.is_integer() and is_day(day + 31 * months) and is_day(day + 31 * months + 31)


def _time_part(seconds_in_unit: int, units: int) -> Form:
    name = {3600: "HOUR", 60: "MINUTE", 1: "SECOND"}[seconds_in_unit]
    return Form(
        name,
        NOT_NEGATIVE,
        by=lambda number: round(number * _SECONDS_A_DAY) // seconds_in_unit % units,
        proved=lambda number: number <= _LAST_DAY and _is_clear_of_half_seconds(number),
    )


FORMS = [
    Form("TODAY"),
    Form("NOW"),
    Form("DATE", WHOLE, WHOLE, WHOLE, proved=_is_date),
    Form("TIME", WHOLE, WHOLE, WHOLE, proved=lambda *parts: all(0 <= part <= 1000 for part in parts)),
    *(Form(name, NOT_NEGATIVE, proved=is_day) for name in ("YEAR", "MONTH", "DAY", "ISOWEEKNUM")),
    _time_part(3600, 24),
    _time_part(60, 60),
    _time_part(1, 60),
    Form("WEEKDAY", NOT_NEGATIVE, WHOLE.optional(1.0), proved=lambda day, kind: is_day(day) and kind in (1, 2, 3)),
    *(Form(name, STRICT_NUMBER, STRICT_NUMBER, proved=_moves_by_months) for name in ("EDATE", "EOMONTH")),
    Form("DAYS", NUMBER, NUMBER, proved=_are_days),
    Form("NETWORKDAYS", STRICT_NUMBER, STRICT_NUMBER, proved=_are_days),
    Form(
        "WORKDAY",
        STRICT_NUMBER,
        STRICT_NUMBER,
        proved=lambda day, count: _are_days(day, day + 2 * count) and count.is_integer(),
    ),
]

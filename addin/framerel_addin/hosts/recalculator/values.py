"""Values as the engine passes them, and how a spreadsheet turns one kind into another.

A value is a float, a text, a bool, None for a blank, a dict for an error, or a list of rows of these. What cannot be
evaluated is an error of a kind that no spreadsheet has. Every function hands that on, IFERROR and COUNT included.
"""

import math
import re
from collections.abc import Callable, Iterable
from typing import Any

from framerel.errors import excerpt

Error = dict[str, str]
Rows = list[list[Any]]

ERROR_TEXTS = {
    "Null": "#NULL!",
    "Div": "#DIV/0!",
    "Value": "#VALUE!",
    "Ref": "#REF!",
    "Name": "#NAME?",
    "Num": "#NUM!",
    "Na": "#N/A",
}
MAX_ARRAY_CELLS = 2_200_000
"""Two whole columns."""
DIGITS = 15
"""A spreadsheet shows, compares and rounds numbers at this many significant digits."""
_SMALLEST = 2.2250738585072014e-308  # below it a spreadsheet has only 0
_LONGEST_PLAIN_NUMBER = 20  # characters; a number that needs more is written with an exponent
_PLAIN_NUMBER = re.compile(r" *([+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{1,2})?)(%?) *")
# After a digit: an exponent, a.m. or p.m., a time of ISO 8601, roubles or a year.
_LETTER_OF_A_NUMBER = re.compile(r"(?<=[0-9])(?:[et](?=[0-9+-])| ?[apzрг]\b)", re.IGNORECASE)
# Words that may stand in a date, a time or a price, in English, Ukrainian or Russian.
_WORD_OF_A_NUMBER = re.compile(
    r"[ap]m|грн|руб|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec"
    r"|січ|лют|бер|кві|тра|чер|лип|сер|вер|жов|лис|гру|янв|фев|мар|апр|ма[йя]|июн|июл|авг|сен|окт|ноя|дек)\w*",
    re.IGNORECASE,
)


class Declined(Exception):
    """What cannot be evaluated faithfully; the text says why."""


class Failure(Exception):
    """The spreadsheet's own answer is an error value."""

    def __init__(self, kind: str) -> None:
        self.kind = kind


def error(kind: str) -> Error:
    return {"type": "Error", "kind": kind}


def declined(reason: str) -> Error:
    """The reason travels within its formula. The engine drops it when it stores the value in a cell."""
    return {"type": "Error", "kind": "NImpl", "message": reason}


def is_declined(value: Any) -> bool:
    return type(value) is dict and value["kind"] not in ERROR_TEXTS


def first_declined(values: Iterable[Any]) -> Error | None:
    for value in values:
        if type(value) is dict and value["kind"] not in ERROR_TEXTS:
            return value
    return None


def rows_of(value: Any) -> Rows:
    return value if type(value) is list else [[value]]


def checked(value: Any) -> Any:
    """The value itself, unless it is an error."""
    if type(value) is dict:
        raise Failure(value["kind"])
    return value


def finite(number: float) -> float:
    """A result as a cell can hold it: with no infinity, no subnormal number and no negative zero."""
    if not math.isfinite(number):
        raise Failure("Num")
    return number if abs(number) >= _SMALLEST else 0.0


def shown(number: float) -> float:
    return float(f"{number:.{DIGITS}g}")


def number_in(text: str) -> float | None:
    """None if no spreadsheet reads the text as a number. Declined if that depends on its regional settings."""
    if match := _PLAIN_NUMBER.fullmatch(text):
        return float(match[1]) / (100 if match[2] else 1)
    has_digit = any(map(str.isdigit, text))
    words = re.findall(r"[^\W\d]+", _LETTER_OF_A_NUMBER.sub("", text))
    if has_digit and all(_WORD_OF_A_NUMBER.fullmatch(word) for word in words):
        raise Declined(f'whether the text "{excerpt(text)}" is a number or a date depends on regional settings')
    return None


def as_number(value: Any) -> float:
    if type(value) is float:
        return value + 0.0  # a spreadsheet has no negative zero
    if type(value) is str:
        number = number_in(value)
        if number is None:
            raise Failure("Value")
        return number
    return float(checked(value) or 0)


def as_flag(value: Any) -> bool:
    if type(value) is str:
        if value.upper() not in ("TRUE", "FALSE"):
            raise Failure("Value")
        return value.upper() == "TRUE"
    return bool(checked(value))


def as_text(value: Any) -> str:
    if type(value) is str or value is None:
        return value or ""
    if type(value) is bool:
        return str(value).upper()
    return _number_as_text(checked(value))


def _number_as_text(number: float) -> str:
    if abs(number) >= 10.0**DIGITS:
        raise Declined("spreadsheets write a number of over 15 digits differently")
    sign = "-" if number < 0 else ""
    mantissa, exponent = f"{abs(number):.{DIGITS - 1}e}".split("e")
    mantissa = mantissa.rstrip("0").rstrip(".")
    decimals = max(len(mantissa.replace(".", "")) - 1 - int(exponent), 0)
    plain = f"{abs(number):.{decimals}f}"
    return sign + (plain if len(plain) <= _LONGEST_PLAIN_NUMBER else f"{mantissa}E{exponent}")


def guarded(function: Callable[..., Any], *arguments: Any) -> Any:
    """The function's result, or the error value that stands for its failure."""
    try:
        return function(*arguments)
    except Failure as failure:
        return error(failure.kind)
    except Declined as reason:
        return declined(str(reason))


def spread(function: Callable[..., Any], arguments: Iterable[Any]) -> Rows:
    """`function` for each cell of the arguments."""
    return [[function(*cells) for cells in zip(*rows, strict=True)] for rows in zip(*fitted(arguments), strict=True)]


def fitted(arguments: Iterable[Any]) -> list[Rows]:
    """As arrays of one size. A row or a column repeats, and a short array ends in #N/A."""
    grids = list(map(rows_of, arguments))
    height = max(map(len, grids))
    width = max(len(grid[0]) for grid in grids)
    if height * width > MAX_ARRAY_CELLS:
        raise Declined(f"it makes an array of over {MAX_ARRAY_CELLS:,} cells")
    return [_filled(grid, height, width) for grid in grids]


def _filled(grid: Rows, height: int, width: int) -> Rows:
    missing = error("Na")
    if len(grid[0]) < width:
        grid = [row * width if len(row) == 1 else row + [missing] * (width - len(row)) for row in grid]
    return grid * height if len(grid) == 1 else grid + [[missing] * width] * (height - len(grid))

"""Single cell values: blanks, errors, numbers as people type them, and ranges as lists of rows."""

import datetime
import decimal
import math
import numbers
import re
from dataclasses import dataclass
from itertools import chain
from typing import Any

import numpy as np

from framerel.errors import InputError, Message, Warnings, excerpt, require

Grid = list[list[Any]]
Label = str | Message
MAX_CELLS = 5_000_000
MAX_TEXT = 32_767

_ERROR_TEXT = re.compile(r"#(N/A|[A-ZА-ЯІЇЄ_/0]+[!?]|Н/Д|GETTING_DATA)|Err:\d+")
_COM_ERRORS = range(-2146826288, -2146826230)  # how Excel's error values arrive through COM
LEAST_PLAIN, LARGEST = -2e9, 1e300
"""A float between these is a number at a glance: Excel's error codes lie below, and the end of its range above."""
_SPACES = "[ \u00a0\u202f\u2009'’]"
_NUMBER = re.compile(r"([+-]?)([0-9][0-9.,_]*|[.,][0-9]+)(?:[eе]([+-]?[0-9]{1,3}))?_?(%?)", re.IGNORECASE)
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\ufeff\u00ad"))
_DASHES = dict.fromkeys(map(ord, "−–‒—‑"), "-")


class CellError(str):
    """Stands for #VALUE! in one cell of an array. Every host turns it into a real error value."""

    message: Message

    def __new__(cls, message: Message) -> "CellError":
        error = super().__new__(cls, "#VALUE!")
        error.message = message
        return error


@dataclass(frozen=True)
class Noted:
    """What a reader returns when the input was read, but the user should know how."""

    value: Any
    warnings: Warnings


_THREE_DECIMALS = re.compile(r"[-−+]?[1-9]\d{0,2}\.\d{3}")
_A_NUMBER, _A_NAME = Message("a number"), Message("a name")


def clean(text: str) -> str:
    return (text if text.isascii() else text.translate(_INVISIBLE)).strip()


def is_blank(value: Any) -> bool:
    return value is None or (isinstance(value, str) and not value.isalnum() and not clean(value))


def is_error(value: Any) -> bool:
    if isinstance(value, str):
        return _ERROR_TEXT.fullmatch(value) is not None
    return isinstance(value, int | float) and (
        not math.isfinite(value) or (value < LEAST_PLAIN and int(value) == value and int(value) in _COM_ERRORS)
    )


def is_date(value: Any) -> bool:
    return isinstance(value, datetime.date | datetime.time | datetime.timedelta)


def to_grid(value: Any, label: Label) -> Grid:
    """Any argument as a rectangle of rows. A flat list is a column."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if not isinstance(value, list | tuple):
        return [[value]]
    rows: Grid = (
        list(value)
        if set(map(type, value)) == {list}
        else [list(row) if isinstance(row, list | tuple) else [row] for row in value]
    )
    widths = set(map(len, rows))
    width = max(widths, default=0)
    require(
        width * len(rows) <= MAX_CELLS,
        "{place} has more than {limit} cells; select only the filled ones",
        place=label,
        limit=MAX_CELLS,
    )
    if width == 0:
        return [[None]]
    return rows if len(widths) == 1 else [row + [None] * (width - len(row)) for row in rows]


def without_blank_tail(grid: Grid, keep: int = 1) -> Grid:
    end = len(grid)
    while end > keep and all(map(is_blank, grid[end - 1])):
        end -= 1
    return grid[:end]


def transpose(grid: Grid) -> Grid:
    return [list(column) for column in zip(*grid, strict=True)]


def _check_filled(value: Any, label: Label, expected: Message) -> None:
    if is_blank(value):
        raise InputError("{place} is blank; expected {expected}", place=label, expected=expected)
    if is_error(value):
        raise InputError("{place} holds an error value; expected {expected}", place=label, expected=expected)
    if is_date(value):
        raise InputError(
            "{place} is the date {found}; expected {expected}. The spreadsheet may have turned what you typed "
            "into a date: format the cell as a number and type it again",
            place=label,
            found=str(value).removesuffix(" 00:00:00"),
            expected=expected,
        )


def _plain_digits(digits: str) -> str | None:
    """The digits with a decimal point and no grouping; None if they are no number. `_` stands for a space."""
    if re.fullmatch(r"\d*[.,]?\d*", digits):
        return digits.replace(",", ".")
    for group, point in (("_", "[.,]"), (",", r"\."), (r"\.", ",")):
        if match := re.fullmatch(rf"([1-9]\d{{0,2}}(?:{group}\d{{3}})+)(?:{point}(\d*))?", digits):
            return re.sub(r"\D", "", match[1]) + "." + (match[2] or "")
    return None


def _parse_number(text: str, label: Label) -> float:
    typed = clean(text)
    match = (
        _NUMBER.fullmatch(re.sub(_SPACES, "_", typed.translate(_DASHES)))
        if len(typed) < 100 and "_" not in typed
        else None
    )
    digits = _plain_digits(match[2].removesuffix("_")) if match else None
    if match is None or digits is None:
        raise InputError("{place} is the text '{found}'; expected a number", place=label, found=excerpt(typed))
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", match[2]) and not match[3]:
        raise InputError(
            "{place} is the text '{found}', which is ambiguous: it may mean {small} or {large}. Enter it as a number",
            place=label,
            found=typed,
            small=digits,
            large=digits.replace(".", ""),
        )
    return float(f"{match[1]}{digits}e{int(match[3] or 0) - 2 * bool(match[4])}")


def read_number(value: Any, label: Label) -> float:
    """A number, or text that can mean only one number."""
    if type(value) is float and LEAST_PLAIN < value < LARGEST:
        return value
    _check_filled(value, label, _A_NUMBER)
    if isinstance(value, str):
        value = _parse_number(value, label)
    elif isinstance(value, bool) or not isinstance(value, numbers.Real | decimal.Decimal):
        raise InputError("{place} is {found}; expected a number", place=label, found=excerpt(str(value).upper()))
    require(abs(float(value)) < LARGEST, "{place} is too large a number", place=label)
    return float(value)


def as_number(value: Any) -> float | None:
    """The number in a cell, if it holds one."""
    if type(value) is str and value[:1].isalpha():
        return None
    try:
        return read_number(value, "")
    except InputError:
        return None


def read_text(value: Any, label: Label) -> str:
    if type(value) is str and value.isalnum() and len(value) <= MAX_TEXT:
        return value
    _check_filled(value, label, _A_NAME)
    if isinstance(value, str):
        require(len(value) <= MAX_TEXT, "{place} is longer than {limit} characters", place=label, limit=MAX_TEXT)
        return clean(value)
    return f"{value:.15g}" if isinstance(value, float) else str(value)


def read_id(value: Any, label: Label) -> str:
    """An id: 1, 1.0 and "1" are the same one."""
    text = " ".join(read_text(value, label).split())
    return match[1] if (match := re.fullmatch(r"(\d+)[.,]0+", text)) else text


def doubtful_points(grid: Grid, name: Label) -> dict[int, Message]:
    """Texts such as 1.500 in a range whose other texts have decimal commas: there the point may group thousands."""
    texts = [(at, cell.strip()) for at, cell in enumerate(chain.from_iterable(grid)) if isinstance(cell, str)]
    dotted = [(at, text) for at, text in texts if "." in text and _THREE_DECIMALS.fullmatch(text)]
    if not dotted or not any(re.fullmatch(r"[-−+]?[\d.\s]+,\d+", text) for _, text in texts):
        return {}
    return {
        at: Message(
            "{place} is the text '{found}', which is ambiguous: it may mean {small} or {large}. Enter it as a number",
            place=cell_label(name, grid, *divmod(at, len(grid[0]))),
            found=text,
            small=text,
            large=text.replace(".", ""),
        )
        for at, text in dotted
    }


def cell_label(name: Label, grid: Grid, row: int, column: int) -> Label:
    """Names a cell of a range, counted from the range's first cell."""
    if len(grid[0]) > 1:
        return Message("{name} (row {row}, column {column})", name=name, row=row + 1, column=column + 1)
    return Message("{name} (row {row})", name=name, row=row + 1) if len(grid) > 1 else name


def read_list(grid: Grid, label: Label) -> list[float]:
    """The numbers of one row or column, under an optional heading. Blanks may only lie at the ends."""
    filled = [(r, c) for r, row in enumerate(grid) for c, value in enumerate(row) if not is_blank(value)]
    require(bool(filled), "{place} is blank; expected {expected}", place=label, expected=_A_NUMBER)
    (top, left), (bottom, right) = filled[0], filled[-1]
    require(
        len({r for r, _ in filled}) == 1 or len({c for _, c in filled}) == 1,
        "{place} must be one row or one column",
        place=label,
    )
    cells = [(r, c) for r in range(top, bottom + 1) for c in range(left, right + 1)]
    if len(cells) > 1 and is_heading(grid[top][left]):
        cells = cells[1:]
    return [read_number(grid[r][c], cell_label(label, grid, r, c)) for r, c in cells]


def is_heading(value: Any) -> bool:
    """Text that cannot be a mistyped number."""
    return isinstance(value, str) and not is_error(value) and re.match(r"[^\W\d_]|№", clean(value)) is not None

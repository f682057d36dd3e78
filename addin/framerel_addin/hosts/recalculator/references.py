"""A1 references."""

import re
from functools import cache
from string import ascii_uppercase
from typing import NamedTuple

LAST_ROW, LAST_COLUMN = 1_048_576, 16_384
_END = r"(?:(\$?)([A-Za-z]{1,3}))?(?:(\$?)([0-9]{1,7}))?"
_AREA = re.compile(f"{_END}(:{_END})?")
Position = tuple[int, int]


@cache
def column_number(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = len(ascii_uppercase) * number + ascii_uppercase.index(letter) + 1
    return number


@cache
def column_letters(column: int) -> str:
    letters = ""
    while column:
        column, digit = divmod(column - 1, len(ascii_uppercase))
        letters = ascii_uppercase[digit] + letters
    return letters


def address(row: int, column: int) -> str:
    return f"{column_letters(column)}{row}"


@cache
def sheet_prefix(name: str) -> str:
    return "'" + name.replace("'", "''") + "'!"


class Area(NamedTuple):
    sheet: str
    top: int
    left: int
    bottom: int
    right: int

    @property
    def shape(self) -> Position:
        return self.bottom - self.top + 1, self.right - self.left + 1

    @property
    def size(self) -> int:
        return (self.bottom - self.top + 1) * (self.right - self.left + 1)

    @property
    def local(self) -> str:
        first = address(self.top, self.left)
        if self.top == self.bottom and self.left == self.right:
            return first
        return f"{first}:{address(self.bottom, self.right)}"

    def __str__(self) -> str:
        return sheet_prefix(self.sheet) + self.local

    def positions(self) -> list[Position]:
        return [
            (row, column) for row in range(self.top, self.bottom + 1) for column in range(self.left, self.right + 1)
        ]

    def holds(self, row: int, column: int) -> bool:
        return self.top <= row <= self.bottom and self.left <= column <= self.right

    def overlaps(self, other: "Area") -> bool:
        shares_rows = self.top <= other.bottom and other.top <= self.bottom
        shares_columns = self.left <= other.right and other.left <= self.right
        return self.sheet == other.sheet and shares_rows and shares_columns

    def cell_facing(self, row: int, column: int) -> "Area | None":
        """The cell that counts where a formula in this row and column needs one value: Excel's @."""
        row = self.top if self.top == self.bottom else row
        column = self.left if self.left == self.right else column
        return Area(self.sheet, row, column, row, column) if self.holds(row, column) else None


class Corner(NamedTuple):
    """A part that has no $ moves when the formula is copied."""

    row: int
    column: int
    row_moves: bool
    column_moves: bool

    def moved(self, shift: Position) -> Position:
        row = (self.row - 1 + shift[0]) % LAST_ROW + 1 if self.row_moves else self.row
        column = (self.column - 1 + shift[1]) % LAST_COLUMN + 1 if self.column_moves else self.column
        return row, column


class Reference(NamedTuple):
    """An area as a formula writes it."""

    first: Corner
    last: Corner

    def area(self, sheet: str, shift: Position) -> Area:
        row, column = self.first.moved(shift)
        if self.last is self.first:
            return Area(sheet, row, column, row, column)
        other_row, other_column = self.last.moved(shift)
        return Area(
            sheet, min(row, other_row), min(column, other_column), max(row, other_row), max(column, other_column)
        )


def parse_reference(text: str) -> Reference | None:
    match = _AREA.fullmatch(text)
    if not match:
        return None
    parts = match.groups()
    if not match[5]:
        cell = _corner(parts[:4], 0, 0)
        return Reference(cell, cell) if cell else None
    is_alike = (bool(parts[1]), bool(parts[3])) == (bool(parts[6]), bool(parts[8]))
    first = _corner(parts[:4], 1, 1)
    last = _corner(parts[5:], LAST_ROW, LAST_COLUMN)
    return Reference(first, last) if first and last and is_alike and (parts[1] or parts[3]) else None


def _corner(parts: tuple[str, ...], row: int, column: int) -> Corner | None:
    """`row` and `column` stand in for the part that whole columns, or whole rows, leave out."""
    column_mark, letters, row_mark, digits = parts
    row = int(digits) if digits else row
    column = column_number(letters) if letters else column
    if not (1 <= row <= LAST_ROW and 1 <= column <= LAST_COLUMN):
        return None
    return Corner(row, column, bool(digits) and not row_mark, bool(letters) and not column_mark)


def parse_area(text: str, sheet: str) -> Area | None:
    """The area that `text` names; None if it is no reference."""
    reference = parse_reference(text)
    return reference.area(sheet, (0, 0)) if reference else None


def split_sheet(text: str) -> tuple[str | None, str]:
    """("My sheet", "A1") from "'My sheet'!A1"."""
    if "!" not in text:
        return None, text
    if match := re.fullmatch(r"'((?:[^']|'')*)'!(.*)|((?:\[\d+\])?[^'\[\]!]*)!(.*)", text, re.DOTALL):
        return (match[3], match[4]) if match[1] is None else (match[1].replace("''", "'"), match[2])
    return None, text

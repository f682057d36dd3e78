"""A1 references."""

import re
from typing import NamedTuple

LAST_ROW, LAST_COLUMN = 1_048_576, 16_384
_END = r"(?:(\$?)([A-Za-z]{1,3}))?(?:(\$?)(\d{1,7}))?"
_AREA = re.compile(f"{_END}(:{_END})?")
Position = tuple[int, int]


def column_number(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = 26 * number + ord(letter) - 64
    return number


def address(row: int, column: int) -> str:
    letters = ""
    while column:
        column, digit = divmod(column - 1, 26)
        letters = chr(65 + digit) + letters
    return f"{letters}{row}"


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
    def local(self) -> str:
        first, last = address(self.top, self.left), address(self.bottom, self.right)
        if self.shape[0] == LAST_ROW:
            return f"{first.rstrip('1')}:{last.removesuffix(str(LAST_ROW))}"
        if self.shape[1] == LAST_COLUMN:
            return f"{self.top}:{self.bottom}"
        return first if first == last else f"{first}:{last}"

    def __str__(self) -> str:
        return "'" + self.sheet.replace("'", "''") + "'!" + self.local

    def positions(self) -> list[Position]:
        return [
            (row, column) for row in range(self.top, self.bottom + 1) for column in range(self.left, self.right + 1)
        ]

    def holds(self, row: int, column: int) -> bool:
        return self.top <= row <= self.bottom and self.left <= column <= self.right


def parse_area(text: str, sheet: str, shift: Position = (0, 0)) -> Area | None:
    """The area that `text` names, its relative parts moved by `shift`; None if it is no reference."""
    match = _AREA.fullmatch(text)
    if not match:
        return None
    ends = [match.groups()[:4], match.groups()[5:] if match[5] else match.groups()[:4]]
    kinds = {(bool(end[1]), bool(end[3])) for end in ends}
    if len(kinds) > 1 or (False, False) in kinds or (not match[5] and kinds != {(True, True)}):
        return None
    if any(column_number(end[1] or "A") > LAST_COLUMN or not 1 <= int(end[3] or 1) <= LAST_ROW for end in ends):
        return None
    rows = [(int(n) - 1 + (0 if fixed else shift[0])) % LAST_ROW + 1 for _, _, fixed, n in ends if n] or [1, LAST_ROW]
    columns = [(column_number(c) - 1 + (0 if fixed else shift[1])) % LAST_COLUMN + 1 for fixed, c, _, _ in ends if c]
    columns = columns or [1, LAST_COLUMN]
    return Area(sheet, min(rows), min(columns), max(rows), max(columns))


def split_sheet(text: str) -> tuple[str | None, str]:
    """("My sheet", "A1") from "'My sheet'!A1"."""
    if match := re.fullmatch(r"'((?:[^']|'')*)'!(.*)|((?:\[\d+\])?[^'\[\]!]*)!(.*)", text, re.DOTALL):
        return (match[3], match[4]) if match[1] is None else (match[1].replace("''", "'"), match[2])
    return None, text

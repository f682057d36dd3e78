"""Finding the formulas that were copied down a column, so that one rewriting serves them all.

Excel marks most of these as shared. LibreOffice and other programs write each one out.
"""

import re
from collections.abc import Iterable

from framerel_addin.hosts.recalculator.references import LAST_COLUMN, LAST_ROW, column_number
from framerel_addin.hosts.recalculator.workbook import Formula

_PASSED_OVER = r""""[^"]*"|'[^']*'|\[(?:'.|[^\]'])*\]"""
_MOVING_ROW = r"(?<![\w.\\?])([A-Za-z]{1,3})([0-9]{1,7})(?![\w.\\?(!\[])"
_PARTS = re.compile(f"{_PASSED_OVER}|{_MOVING_ROW}")
_WHOLE_ROWS = re.compile(r"[0-9]:\$?[0-9]")


def share_copies(formulas: Iterable[Formula]) -> None:
    """Give each copy the text of its first, and its distance from that."""
    firsts: dict[tuple[int, str], Formula] = {}
    for formula in formulas:
        if formula.kind != "shared" and not _WHOLE_ROWS.search(formula.text):
            row, column = formula.position
            first = firsts.setdefault((column, _without_rows(formula.text, row)), formula)
            formula.text = first.text
            formula.shift = row - first.position[0], 0


def _without_rows(text: str, row: int) -> str:
    """With the distance from `row` in the place of each row number that has no $."""

    def distance(part: re.Match[str]) -> str:
        letters, digits = part.groups()
        if not letters or column_number(letters) > LAST_COLUMN or not 1 <= int(digits) <= LAST_ROW:
            return part[0]
        return f"{letters}\x01{int(digits) - row}"

    return _PARTS.sub(distance, text)

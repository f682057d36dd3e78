"""A template open in a real LibreOffice, edited as a user would. Nothing here asks for a recalculation."""

import json
from functools import cache

import openpyxl
from openpyxl.utils import get_column_letter, range_boundaries

from tests.support import ROOT


@cache
def places(template):
    """For each defined name: its sheet, left column, top row, right column and bottom row."""
    book = openpyxl.load_workbook(ROOT / "templates" / f"{template}.xlsx", read_only=True)
    found = {name: next(defined.destinations) for name, defined in book.defined_names.items()}
    return {name: (sheet, *range_boundaries(cells.replace("$", ""))) for name, (sheet, cells) in found.items()}


def tables_of(template):
    """The input tables: the names that start in the first column of another sheet, with a header."""
    found = places(template).items()
    firsts = {}
    for name, (sheet, left, top, right, _) in found:
        if sheet != "Check" and left == 1 < right:
            firsts.setdefault((sheet, top), []).append(name)
    return [min(names, key=len) for names in firsts.values()]


class LiveSheet:
    def __init__(self, office, template):
        self.office, self.places = office, places(template)
        office("open", ROOT / "templates" / f"{template}.xlsx")

    def cell(self, name, down=0):
        _, left, top, *_ = self.places[name]
        return f"{get_column_letter(left)}{top + down}"

    def read(self, name, sheet="Check", down=0):
        return self.office("read", sheet, self.cell(name, down))

    def verdict(self, sheet="Check"):
        """From the box at the top, which no edit below it moves."""
        return self.office("read", sheet, "A7")

    def type(self, sheet="Check", **inputs):
        for name, value in inputs.items():
            self.office("type", sheet, self.cell(name), "" if value is None else value)

    def paste(self, table, rows, at=1):
        """From the table's row `at`, where 0 is its header."""
        self.office("fill", self.places[table][0], self.cell(table, at), json.dumps(rows))

    def replace(self, table, rows, clear=40):
        _, left, top, right, bottom = self.places[table]
        width = right - left + 1
        height = max(len(rows), min(clear, bottom - top))
        self.paste(table, [([*row] + [None] * width)[:width] for row in [*rows, *[[]] * (height - len(rows))]])

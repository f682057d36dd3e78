"""Helpers for laying results out in a sheet."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from framerel.errors import require, require_choice
from framerel_addin.cells.values import Grid, Label, is_error, read_id, read_text
from framerel_addin.functions.declaration import Argument, Example, Function, Item, identity

_MAX_ROWS = 20_000


@dataclass(frozen=True)
class _Rows:
    body: Grid
    count: int
    width: int

    def padded(self, filler: list[Any]) -> Grid:
        return (self.body + [filler] * self.count)[: self.count]


def _read_result(grid: Grid, label: Label) -> Grid:
    require(
        not any(is_error(cell) for row in grid for cell in row),
        "{place} holds an error value; expected a table",
        place=label,
    )
    return grid


def _rows(table: Grid, rows: float, columns: str | None, key: str | None) -> _Rows:
    require(
        1 <= rows <= _MAX_ROWS and rows == int(rows),
        "rows must be a whole number from 1 to {limit}; found {found}",
        limit=_MAX_ROWS,
        found=rows,
    )
    header = [str(cell) for cell in table[0]]
    wanted = columns.replace(",", " ").split() if columns else header
    for name in wanted:
        require_choice("columns", name, tuple(header))
    return _Rows(
        [
            [row[header.index(name)] for name in wanted]
            for row in table[1:]
            if key is None or read_id(row[0], "table") == key
        ],
        int(rows),
        len(wanted),
    )


FUNCTIONS = (
    Function(
        "FR_ROWS",
        "A result table cut or padded to a fixed number of rows, for sheets and charts that cannot spill.",
        (
            Argument("table", "A table with a header row", _read_result, whole=True),
            Argument("rows", "Number of rows to give, without the header"),
            Argument("columns", 'Names of the columns wanted, as "x y". Blank: all', read_text, optional=True),
            Argument("key", "Keep only the rows whose first cell is this. Blank: all", read_id, optional=True),
        ),
        _rows,
        (
            Item("blank", "Padded with empty text", lambda s: s.padded([""] * s.width), table=True),
            Item(
                "repeat",
                "Padded with the last row, which a chart does not show twice",
                lambda s: s.padded(s.body[-1] if s.body else [0] * s.width),
                table=True,
            ),
            Item("count", "Number of rows that the table has", lambda s: len(s.body)),
        ),
        Example(([["x", "y"], [1, 2], [3, 4]], 3, "y"), 4, "by inspection", "repeat", at=(3, 1)),
    ),
)


def help_function(find: Callable[[str], Function]) -> Function:
    """FR_HELP, on the functions that `find` knows by name."""

    def lines(name: str) -> Grid:
        return [[line] for line in find(name).describe().splitlines()]

    return Function(
        "FR_HELP",
        "Help on a framerel function.",
        (Argument("name", "The function's name, as text", read_text),),
        lines,
        (Item("text", "The signature, the arguments and the items, a line to a row", identity, table=True),),
        Example(("FR_BELS",), "FR_BELS(pf, [item])", "by inspection", at=(1, 1)),
    )

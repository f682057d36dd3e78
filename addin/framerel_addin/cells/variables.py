"""Limit states, tables of random variables, and correlations in cells."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from framerel.errors import InputError, Message, require
from framerel.numerics import Array
from framerel.probability.laws import Law, make_law
from framerel.spelling import hint, require_distinct
from framerel_addin.cells.notes import note
from framerel_addin.cells.tables import Row, Table
from framerel_addin.cells.values import (
    Grid,
    Label,
    as_number,
    cell_label,
    is_blank,
    is_heading,
    read_id,
    read_number,
    read_text,
)
from framerel_addin.cells.vocabulary import COLUMNS, LAWS

_VARIABLES = Table(
    {"name": read_text, "law": LAWS.read, "mean": read_number},
    {"sd": read_number, "v": read_number, "characteristic": read_number},
    same_unit=(("mean", "sd"),),
)
_PAIRS = Table({"first": read_id, "second": read_id, "rho": read_number})
_LARGEST_V = 4
"""A larger one is a percentage."""
_AGREEMENT = 0.01
"""Between a typed sd and v, either of which may be rounded."""


def read_limit_states(grid: Grid, label: Label) -> list[str]:
    lines = []
    for r, row in enumerate(grid):
        for c, cell in enumerate(row):
            if not is_blank(cell):
                place = cell_label(label, grid, r, c)
                text = read_text(cell, place)
                require(
                    as_number(cell) is None,
                    "{place} is the number {found}; expected a formula as text, typed without the leading =",
                    place=place,
                    found=text,
                )
                if COLUMNS.find(text) != "limit_state":
                    lines.append(text)
    require(bool(lines), "{place} is blank; expected {expected}", place=label, expected=Message("a formula as text"))
    return lines


def law_of(row: Row, mean: float | None = None) -> Law:
    """The law of a table's row, from `mean` and either `sd` or `v`. Both may stand only if they agree."""
    mean = row.need("mean") if mean is None else mean
    sd = row.get("sd")
    if "v" in row:
        require(row["v"] >= 0, "{name} must not be negative; found {found}", name=row.place("v"), found=row["v"])
        require(mean != 0 or row["v"] == 0, "{place}: v means nothing at the mean 0; give sd", place=row.place("v"))
        require(
            row["v"] <= _LARGEST_V, "{name} is a ratio, such as 0.5; found {found}", name=row.place("v"), found=row["v"]
        )
        from_v = row["v"] * abs(mean)
        require(
            sd is None or abs(sd - from_v) <= _AGREEMENT * from_v,
            "{place} is {found}, but v makes it {other}; give one of the two",
            place=row.place("sd"),
            found=sd,
            other=from_v,
        )
        sd = from_v if sd is None else sd
    if sd is None:
        sd = 0.0 if row["law"] == "constant" else row.need("sd")
    return make_law(row["law"], mean, sd, (row.place("mean"), row.place("sd")))


@dataclass(frozen=True)
class VariableTable:
    laws: dict[str, Law]
    characteristic: dict[str, float]


def read_variables(grid: Grid, label: str) -> VariableTable:
    rows = _VARIABLES.read(grid, label)
    require_distinct((row["name"] for row in rows), label)
    return VariableTable(
        {row["name"]: law_of(row) for row in rows},
        {row["name"]: row["characteristic"] for row in rows if "characteristic" in row},
    )


@dataclass(frozen=True)
class Correlation:
    """One number or a matrix, with `names` if it was labelled. Of variables that it does not name, it says 0."""

    matrix: Array
    names: Sequence[str] = ()

    def among(self, names: Sequence[str]) -> Array:
        if not self.names:
            return self.matrix
        for name in self.names:
            require(
                name in names, "correlation names '{name}', which is unknown{hint}", name=name, hint=hint(name, names)
            )
        places = [names.index(name) for name in self.names]
        matrix = np.eye(len(names))
        matrix[np.ix_(places, places)] = self.matrix
        return matrix


def _trimmed(grid: Grid) -> Grid:
    rows = [row for row in grid if not all(map(is_blank, row))]
    columns = [c for c in range(len(grid[0])) if not all(is_blank(row[c]) for row in rows)]
    return [[row[c] for c in columns] for row in rows]


def _is_matrix_with_blank_diagonal(grid: Grid) -> bool:
    """Its blank first row or column is then no margin: cutting that off would move every number to another pair."""
    is_square = len(grid) == len(grid[0]) > 1
    if not is_square or any(is_heading(cell) for row in grid for cell in row):
        return False
    block = _trimmed(grid)
    has_own_diagonal = len(block) == len(block[0]) > 1 and all(as_number(row[at]) == 1 for at, row in enumerate(block))
    return not has_own_diagonal and all(is_blank(row[at]) for at, row in enumerate(grid))


def read_correlation(grid: Grid, label: str) -> Correlation | None:
    """One number; a matrix, or one triangle of it, with or without names; or a table of first, second and rho."""
    cells = grid if _is_matrix_with_blank_diagonal(grid) else _trimmed(grid)
    if len(cells) == len(cells[0]) == 1 and min(len(grid), len(grid[0])) > 1:
        note(Message("{place} is a range with one number in it, which was taken for every pair", place=label))
    if len(cells) > 2 and sum(not is_blank(cell) for cell in cells[0]) == 1 and is_heading(cells[0][0]):
        cells = _trimmed(cells[1:])  # a title
    if {"first", "second"} <= {COLUMNS.find(cell) for cell in cells[0] if isinstance(cell, str)}:
        return _read_pairs(grid, label) if len(cells) > 1 else None
    names: list[str] = []
    if len(cells) > 1 and (
        any(map(is_heading, cells[0])) or (is_blank(cells[0][0]) and not is_blank(cells[1][1 % len(cells[1])]))
    ):
        down = [read_id(row[0], label) for row in cells[1:]] if len(cells) == len(cells[0]) else None
        names = [read_id(cell, label) for cell in cells[0][down is not None :]]
        require(down in (None, names), "{place} must list the same names across and down", place=label)
        require_distinct(names, label)
        cells = [row[down is not None :] for row in cells[1:]]
    require(
        len(cells) == len(cells[0]),
        "{place} must be one number or a square matrix; found {found}",
        place=label,
        found=f"{len(cells)}×{len(cells[0])}",
    )

    if {type(cell) for row in cells for cell in row} <= {float, int} and np.abs(cells).max() <= 1:
        return Correlation(np.array(cells, float), names)

    def entry(r: int, c: int) -> float:
        if r == c and is_blank(cells[r][c]):
            return 1.0
        r, c = (c, r) if is_blank(cells[r][c]) else (r, c)
        is_plain = type(cells[r][c]) is float and abs(cells[r][c]) <= 1
        return read_number(cells[r][c], label if is_plain else cell_label(label, cells, r, c))

    return Correlation(np.array([[entry(r, c) for c in range(len(cells))] for r in range(len(cells))]), names)


def _read_pairs(grid: Grid, label: str) -> Correlation:
    rows = _PAIRS.read(grid, label)
    names = list(dict.fromkeys(row[key] for row in rows for key in ("first", "second")))
    require(len(names) <= 1000, "{place} has more than {limit} rows", place=label, limit=1000)
    matrix, seen = np.eye(len(names)), set()
    for row in rows:
        i, j = sorted(names.index(row[key]) for key in ("first", "second"))
        if i == j or (i, j) in seen:
            raise InputError("{place} repeats a pair, or pairs a variable with itself", place=row.place("second"))
        seen.add((i, j))
        matrix[i, j] = matrix[j, i] = row["rho"]
    return Correlation(matrix, names)


def matrix_for(correlation: Correlation | None, names: Any) -> Array | None:
    return None if correlation is None else correlation.among(list(names))

"""One call's arguments read, broadcast and solved, with a refusal kept to the rows that caused it."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np

from framerel.errors import FramerelError, InputError, Message, require
from framerel.numerics import Array
from framerel_addin.cells.notes import collected_notes
from framerel_addin.cells.units import stated_units
from framerel_addin.cells.values import (
    LARGEST,
    LEAST_PLAIN,
    CellError,
    Grid,
    Noted,
    cell_label,
    doubtful_points,
    is_blank,
    read_number,
    without_blank_tail,
)
from framerel_addin.functions.declaration import Argument, Function, Item

MAX_RESULTS = 1_048_576
MAX_PROBLEMS = 2_000
"""Rows in one call of a function that solves them one by one."""
_LEAST_NORMAL = 2.3e-308  # spreadsheets have no subnormal numbers
_WHOLE_COLUMN = 65_536


class Solution:
    """Cells are numbered row by row. `parts` pairs each solved result with the cells that it covers."""

    def __init__(self, function: Function, grids: Sequence[Grid]) -> None:
        self.function = function
        self.errors: dict[int, Message] = {}
        self.notes: list[Message] = []
        self._unread: list[Message] = []
        self.parts: list[tuple[Array, Any]] = []
        self._items: dict[str, list[Any]] = {}
        whole = [argument.is_whole(grid) for argument, grid in zip(function.arguments, grids, strict=True)]
        spread = _fit_together(
            {a.name: grid for a, grid, w in zip(function.arguments, grids, whole, strict=True) if not w}
        )
        self.shape = (
            max((len(g) for g in spread.values()), default=1),
            max((len(g[0]) for g in spread.values()), default=1),
        )
        self.size = self.shape[0] * self.shape[1]
        limit = MAX_RESULTS if function.vectorised else MAX_PROBLEMS
        require(
            self.size <= limit, "the ranges make {count} results; the limit is {limit}", count=self.size, limit=limit
        )
        with stated_units() as units:
            columns = [
                self._read_whole(a, grid) if w else self._read_cells(a, spread[a.name])
                for a, grid, w in zip(function.arguments, grids, whole, strict=True)
            ]
        self.notes += units.warnings
        for cells in self._groups(columns):
            self._solve(columns, cells)
        # A column that was not read may be the true cause, as when a frame seems to have no supports.
        for unread in self._unread:
            self.errors = {
                at: Message("{cause}; {note}", cause=cause, note=unread) for at, cause in self.errors.items()
            }

    def _read_whole(self, argument: Argument, grid: Grid) -> Any:
        if argument.optional and all(is_blank(cell) for row in grid for cell in row):
            return _Fixed(None)
        for doubt in doubtful_points(grid, argument.name).values():
            raise InputError(doubt)
        with collected_notes() as notes:
            value = argument.read(grid, argument.name)
        self.notes += notes
        self._unread += notes
        if isinstance(value, Noted):
            self.notes += value.warnings
            value = value.value
        return _Fixed(value)

    def _read_cells(self, argument: Argument, grid: Grid) -> Any:
        """One value for all cells, or a flat array of a value for each."""
        if len(grid) == len(grid[0]) == 1:
            cell = grid[0][0]
            return _Fixed(None if argument.optional and is_blank(cell) else argument.read(cell, argument.name))
        numeric = argument.read is read_number and not argument.optional
        cells = [cell for row in grid for cell in row]
        if numeric and set(map(type, cells)) <= {float, int}:
            values = np.array(cells, dtype=float)
            doubtful: Any = np.flatnonzero(~((values > LEAST_PLAIN) & (values < LARGEST))).tolist()
        else:
            values = np.zeros(len(cells), float if numeric else object)
            doubtful = range(len(cells))
        causes = doubtful_points(grid, argument.name) if doubtful else {}
        for at in doubtful:
            try:
                blank = argument.optional and is_blank(cells[at])
                values[at] = None if blank else argument.read(cells[at], _Place(argument.name, grid, at))
            except InputError as error:
                causes[at] = error.message
        source = np.broadcast_to(np.arange(len(cells)).reshape(len(grid), -1), self.shape).ravel()
        for cell in np.flatnonzero(np.isin(source, list(causes))).tolist() if causes else ():
            self.errors.setdefault(cell, causes[source[cell]])
        return values[source]

    def _groups(self, columns: list[Any]) -> list[Array]:
        """The cells that can be solved in one go."""
        cells = np.delete(np.arange(self.size), list(self.errors)) if self.errors else np.arange(self.size)
        if not self.function.vectorised:
            return list(cells[:, None])
        words = [column for column in columns if not isinstance(column, _Fixed) and column.dtype == object]
        if not words:
            return [cells]
        groups = defaultdict(list)
        for cell in cells.tolist():
            groups[tuple(column[cell] for column in words)].append(cell)
        return [np.array(group) for group in groups.values()]

    def _solve(self, columns: list[Any], cells: Array) -> None:
        def value(column: Any) -> Any:
            if isinstance(column, _Fixed):
                return column.value
            return column[cells] if self.function.vectorised and column.dtype != object else column[cells[0]]

        while len(cells):
            try:
                self.parts.append((cells, self.function.solve(*map(value, columns))))
                return
            except FramerelError as error:
                hits = _cells_of(error.message, cells) or dict.fromkeys(cells.tolist(), error.message)
                self.errors |= hits
                cells = cells[~np.isin(cells, list(hits))]

    def values(self, item: Item) -> list[Any]:
        """The item for each cell, or a CellError."""
        if item.name not in self._items:
            values = np.empty(self.size, object)
            for cells, result in self.parts:
                self._fill(values, cells, item, result)
            for cell, message in self.errors.items():
                values[cell] = CellError(message)
            self._items[item.name] = values.tolist()
        return self._items[item.name]

    def _fill(self, values: Array, cells: Array, item: Item, result: Any) -> None:
        try:
            value = item.of(result)
        except FramerelError as error:
            value = CellError(error.message)
        is_ordinary = type(value) is float and _LEAST_NORMAL < abs(value) < np.inf
        if is_ordinary or item.table or isinstance(value, str | Message):
            for cell in cells.tolist():
                values[cell] = value
            return
        numbers = np.broadcast_to(np.asarray(value, dtype=float), cells.shape)
        values[cells] = np.where(np.abs(numbers) < _LEAST_NORMAL, 0.0, numbers)
        for cell in cells[~np.isfinite(numbers)]:
            values[cell] = CellError(Message("{item} has no finite value for these inputs", item=item.name))

    def warnings(self) -> list[list[Message]]:
        """For each cell."""
        notes = [list(self.notes) for _ in range(self.size)]
        for cells, result in self.parts:
            try:
                warnings = getattr(result, "warnings", ())
            except FramerelError as error:
                warnings = (error.message,)
            for warning in warnings:
                for cell, message in _cells_of(warning, cells).items():
                    notes[cell].append(message)
        return notes


class _Fixed:
    """An argument that is the same in every cell."""

    def __init__(self, value: Any) -> None:
        self.value = value


class _Place(Message):
    """A cell's label, worked out only if a message needs it."""

    def __init__(self, name: str, grid: Grid, at: int) -> None:
        self._cell = name, grid, *divmod(at, len(grid[0]))

    def render(self, translate: Any = str) -> str:
        label = cell_label(*self._cell)
        return label if isinstance(label, str) else label.render(translate)


def _cells_of(message: Message, cells: Array) -> dict[int, Message]:
    if message.where.shape != cells.shape:
        return dict.fromkeys(cells.tolist(), message) if message.where.any() else {}
    return {int(cells[row]): message.at(row) for row in np.flatnonzero(message.where).tolist()}


def _fit_together(grids: dict[str, Grid]) -> dict[str, Grid]:
    """Drop the blank tail of a range that was selected too long; refuse ranges that still differ."""
    heights = {len(grid) for grid in grids.values()} - {1}
    if len(heights) > 1 or max(heights, default=0) >= _WHOLE_COLUMN:
        height = max(len(without_blank_tail(grid, 2)) for grid in grids.values())
        grids = {name: grid[:height] for name, grid in grids.items()}
    sizes = {name: (len(grid), len(grid[0])) for name, grid in grids.items()}
    if any(len({size[axis] for size in sizes.values()} - {1}) > 1 for axis in (0, 1)):
        raise InputError(
            "the ranges differ in size: {sizes}",
            sizes=[f"{name} {r}×{c}" for name, (r, c) in sizes.items() if r * c > 1],
        )
    return grids

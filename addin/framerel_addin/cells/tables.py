"""Tables with a header row, and lists of name and value."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from framerel.errors import InputError, Message, require
from framerel_addin.cells.names import Names, split_unit
from framerel_addin.cells.values import (
    Grid,
    Label,
    as_number,
    is_blank,
    is_error,
    is_heading,
    read_number,
    transpose,
    without_blank_tail,
)
from framerel_addin.cells.vocabulary import COLUMNS, NOTES, TOTALS

Reader = Callable[[Any, Any], Any]
"""Takes a cell or a range, and its label for messages."""
MAX_ROWS = 20_000
_HEADER_SEARCH = 200
_UNIT_CELL = re.compile(r"[\[(]?(-|—|([kкmмcсMМGГ]?(m|м|N|Н|Pa|Па)[·*/ ]?[²³⁴234]?)+)[\])]?")
_LATIN_UNITS = str.maketrans("кмсНМГПа²", "kmcNMGPa2", " ·*.")


@dataclass(frozen=True)
class Table:
    """The columns of a table and the reader of each.

    A `required` column must be there and filled. Of the `optional` ones, a blank cell is left out of its row. Each
    group of `same_unit` must agree where its headers state units.
    """

    required: Mapping[str, Reader]
    optional: Mapping[str, Reader] = field(default_factory=dict)
    same_unit: tuple[tuple[str, ...], ...] = ()
    closed: bool = False
    """Refuse numbers under an unknown header: where a blank means 0, passing them over would drop a load."""

    @cached_property
    def _names(self) -> Names:
        return COLUMNS.only(*self.required, *self.optional)

    def read(self, grid: Grid, label: Label) -> list["Row"]:
        grid = without_blank_tail(grid)
        top, columns = self._find_header(grid)
        if not self.required.keys() <= columns.keys() and len(grid) <= _HEADER_SEARCH:
            sideways = transpose(grid)
            if self.required.keys() <= self._find_header(sideways)[1].keys():
                return self.read(sideways, label)
        units = self._check_header(grid[top], columns, label)
        if self.closed:
            self._check_other_columns(grid[top:], columns, label)
        readers = {**self.required, **self.optional}
        rows: list[Row] = []
        for number, cells in enumerate(grid[top + 1 :], top + 2):
            filled = {name: cells[at] for name, at in columns.items() if not is_blank(cells[at])}
            if not filled or cells == grid[top] or self._is_total(cells, filled):
                continue
            if (
                not rows
                and len(filled) > 1
                and all(isinstance(v, str) and _UNIT_CELL.fullmatch(v.strip()) for v in filled.values())
            ):
                self._check_units({name: unit.strip("[]()-— ") for name, unit in filled.items()}, label)
                continue
            row = Row(label, number)
            for name in readers:
                if name in filled or name in self.required:
                    row[name] = read_with_unit(readers[name], filled.get(name), units.get(name, ""), row.place(name))
            rows.append(row)
            require(len(rows) <= MAX_ROWS, "{place} has more than {limit} rows", place=label, limit=MAX_ROWS)
        require(bool(rows), "{place} has no rows under its header", place=label)
        return rows

    def _name_of(self, cell: Any) -> str | None:
        """The column that a header cell names."""
        if not isinstance(cell, str):
            return None
        return self._names.find(split_unit(cell)[0])

    def _find_header(self, grid: Grid) -> tuple[int, dict[str, int]]:
        best: tuple[int, dict[str, int]] = 0, {}
        for top, cells in enumerate(grid[:_HEADER_SEARCH]):
            columns = {name: at for at, cell in enumerate(cells) if (name := self._name_of(cell))}
            if self.required and self.required.keys() <= columns.keys():
                return top, columns
            if len(columns) > len(best[1]):
                best = top, columns
        return best

    def _check_header(self, header: list[Any], columns: dict[str, int], label: Label) -> dict[str, str]:
        """Refuse a doubtful header; return its units."""
        for at, cell in enumerate(header):
            require(not is_error(cell), "{place} has an error value in its header", place=label)
            if name := self._name_of(cell):
                require(columns[name] == at, "{place} has two columns for {name}", place=label, name=name)
            elif columns and is_heading(cell) and not NOTES.find(text := split_unit(cell)[0]):
                near = self._names.nearest(text, 0.74 if len(text) > 3 else 0.66)
                near = near or next(
                    ((name, name) for word in re.findall(r"\w+", cell) if (name := self._names.find(word))), None
                )
                if near and near[0] not in columns:
                    raise InputError(
                        "{place} has the column '{found}', which looks like a misspelt '{name}'; correct it, or "
                        "call it 'note'",
                        place=label,
                        found=cell,
                        name=near[1],
                    )
        missing = (
            [name for name in self.required if name not in columns]
            if columns
            else [*(self.required or self.optional)][:3]
        )
        require(
            not missing,
            "{place} lacks the column {missing}; select the table with its header row",
            place=label,
            missing=missing,
        )
        units = {name: split_unit(header[at])[1] for name, at in columns.items()}
        self._check_units(units, label)
        return units

    def _check_other_columns(self, grid: Grid, columns: dict[str, int], label: Label) -> None:
        for at, header in enumerate(grid[0]):
            text = split_unit(header)[0] if isinstance(header, str) else ""
            if text and at not in columns.values() and not NOTES.find(text) and COLUMNS.find(text) != "id":
                require(
                    not any(as_number(row[at]) for row in grid[1:]),
                    "{place} has numbers under the unknown header '{found}'; use one of {choices}, or call it 'note'",
                    place=label,
                    found=header,
                    choices=list(self.optional),
                )

    def _check_units(self, units: dict[str, str], label: Label) -> None:
        for group in self.same_unit:
            stated = {
                units[name].translate(_LATIN_UNITS).lower(): f"{name} [{units[name]}]"
                for name in group
                if units.get(name)
            }
            require(
                len(stated) < 2,
                "{place} mixes units: {columns}. Units are not converted",
                place=label,
                columns=list(stated.values()),
            )

    def _is_total(self, cells: list[Any], filled: dict[str, Any]) -> bool:
        """A row that says "total", unless it is complete enough to be data."""
        says_so = any(isinstance(cell, str) and TOTALS.find(cell) for cell in cells)
        first = next(iter(self.required or self.optional))
        return (
            says_so
            and (first not in filled or bool(TOTALS.find(str(filled[first]))))
            and not ("law" in filled and self.required.keys() <= filled.keys())
        )


class Row(dict[str, Any]):
    """The filled cells of a table's row, by column name."""

    def __init__(self, table: Label, number: int) -> None:
        self.table, self.number = table, number

    def place(self, column: str) -> Message:
        return Message("{name} (row {row}, column {column})", name=self.table, row=self.number, column=column)

    def need(self, column: str) -> Any:
        """An optional column that this row turns out to need."""
        require(
            column in self,
            "{place} is blank; expected {expected}",
            place=self.place(column),
            expected=Message("a number"),
        )
        return self[column]


def read_with_unit(reader: Reader, value: Any, unit: str, label: Label) -> Any:
    """Read a cell whose header or name states a unit. Only a percentage changes the number."""
    result = reader(value, label)
    if unit != "%" or reader is not read_number or "%" in str(value):
        return result
    require(
        result == 0 or abs(result) > 1,
        "{place} is {found} under a heading in %, which is ambiguous; enter a plain ratio and drop the %",
        place=label,
        found=result,
    )
    return result / 100


def read_pairs(grid: Grid, label: Label, names: Names, readers: Mapping[str, Reader]) -> dict[str, Any]:
    """A two-column range of name and value, or the same in two rows. A blank value is left out.

    Values are numbers unless `readers` says otherwise.
    """

    def known(cell: Any) -> str | None:
        return names.find(split_unit(cell)[0]) if isinstance(cell, str) else None

    def best_column(rows: Grid) -> tuple[int, int]:
        counts = [sum(known(cell) is not None for cell in column) for column in transpose(rows[:_HEADER_SEARCH])]
        return max(counts), counts.index(max(counts))

    grid = without_blank_tail(grid)
    if len(grid) <= _HEADER_SEARCH and best_column(transpose(grid))[0] > best_column(grid)[0]:
        grid = transpose(grid)
    at = best_column(grid)[1]
    require(at + 1 < len(grid[0]), "{place} must have two columns, name and value", place=label)
    pairs: dict[str, Any] = {}
    for number, (key, value) in enumerate((row[at : at + 2] for row in grid), 1):
        name = known(key)
        heading = not pairs and (
            is_blank(value)
            or (is_heading(value) and as_number(value) is None and bool(COLUMNS.find(split_unit(value)[0])))
        )
        if name is None and (heading or (is_blank(key) and is_blank(value))):
            continue
        place = Message("{name} (row {row})", name=label, row=number)
        name = name or names.read(split_unit(key)[0] if isinstance(key, str) and not is_error(key) else key, place)
        if not is_blank(value):
            require(name not in pairs, "{place} gives {name} twice", place=label, name=name)
            place = Message("{name} (row {row}, column {column})", name=label, row=number, column=name)
            pairs[name] = read_with_unit(readers.get(name, read_number), value, split_unit(key)[1], place)
    return pairs

"""Tables with a header row, and lists of name and value."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from framerel.errors import InputError, Message, excerpt, require
from framerel_addin.cells.conversions import Quantity, size_of
from framerel_addin.cells.names import Names, split_unit
from framerel_addin.cells.notes import note
from framerel_addin.cells.units import require_share, take_note_of
from framerel_addin.cells.values import (
    Grid,
    Label,
    as_number,
    is_blank,
    is_error,
    is_heading,
    read_id,
    read_number,
    transpose,
    without_blank_tail,
)
from framerel_addin.cells.vocabulary import COLUMNS, NOTES, TOTALS

Reader = Callable[[Any, Any], Any]
"""Takes a cell or a range, and its label for messages."""
MAX_ROWS = 20_000
DASHES = ("-", "—", "–")
"""What people type for "none"."""
_HEADER_SEARCH = 200
_HEADERS_NAMED = 12
_SHORT_HEADER, _CLOSE, _CLOSE_IF_SHORT = 3, 0.74, 0.66
"""How like a known name a header must be to count as misspelt: one wrong letter in four, or in three."""
_PLAIN_DEFAULTS = {"none", "ductile"}
"""A column that holds only these changes nothing by being passed over."""
_PLACES = ("node", "member", "from", "to")
"""A row that fills one of these is data, even if its case or id is called Total."""
_NO_UNIT = "text|yes/no|unitless"
_UNIT_CELL = re.compile(
    rf"[\[(]?(-|—|(?i:{_NO_UNIT})|([kKкКmмcсMМGГ]?(m|м|N|Н|Pa|Па|тс?|tf?|гс|gf)[·*/ -]?[²³⁴234]?)+)[\])]?"
)
_LATIN_UNITS = str.maketrans("кмсНМГПа²", "kmcNMGPa2", " ·*.")


@dataclass(frozen=True)
class Table:
    """The columns of a table and the reader of each.

    A `required` column must be there and filled. Of the `optional` ones, a blank cell is left out of its row. Any other
    column that holds data is named in a warning, unless it is headed as a note.
    """

    required: Mapping[str, Reader]
    optional: Mapping[str, Reader] = field(default_factory=dict)
    same_unit: tuple[tuple[str, ...], ...] = ()
    """Groups of columns that must agree where their headers state units."""
    closed: bool = False
    """Refuse numbers under an unknown header: where a blank means 0, passing them over would drop a load."""
    other_headers: Names = field(default_factory=lambda: Names({}))
    """Each counts only if no column has the usual header."""
    other_forms: Mapping[str, Reader] = field(default_factory=dict)
    """Optional columns that say what a usual one does in another way. Only `other_headers` name them."""
    instead: Mapping[str, str] = field(default_factory=dict)
    """For a required column, the other form that may stand in its place."""
    telltales: Mapping[str, Names] = field(default_factory=dict)
    """For a column, the words that give it away under any header. Passing such a column over is refused."""
    is_partial: bool = False
    """Whether the function has no use for the other columns, whatever they hold."""
    quantities: Mapping[str, Quantity] = field(default_factory=dict)
    """If there are any, the function works in kN and m, and the units stated for these columns are converted."""

    @cached_property
    def _names(self) -> Names:
        return COLUMNS.only(*self.required, *self.optional)

    @cached_property
    def _readers(self) -> dict[str, Reader]:
        return {**self.required, **self.optional, **self.other_forms}

    def read(self, grid: Grid, label: Label) -> list["Row"]:
        grid = without_blank_tail(grid)
        top, columns = self._find_header(grid)
        if self._missing(columns) and len(grid) <= _HEADER_SEARCH:
            sideways = transpose(grid)
            if not self._missing(self._find_header(sideways)[1]):
                return self.read(sideways, label)
        units = self._check_header(grid[top], columns, label)

        rows: list[Row] = []
        body: Grid = []
        for number, cells in enumerate(grid[top + 1 :], top + 2):
            filled = {name: cells[at] for name, at in columns.items() if not is_blank(cells[at])}
            if cells == grid[top] or self._is_total(cells, filled):
                continue
            if not rows and self._is_unit_row(filled):
                stated = {name: stated_unit(text) for name, text in filled.items()}
                self._check_units(stated, label)
                units |= {name: unit for name, unit in stated.items() if unit and name in self.quantities}
                continue
            body.append(cells)
            if filled:
                rows.append(self._row(Row(label, number), filled, columns, units))
            require(len(rows) <= MAX_ROWS, "{place} has more than {limit} rows", place=label, limit=MAX_ROWS)
        self._account_for_the_rest(grid[top], body, columns, label)
        require(bool(rows), "{place} has no rows under its header", place=label)
        return rows

    def _row(self, row: "Row", filled: dict[str, Any], columns: dict[str, int], units: dict[str, str]) -> "Row":
        for name, reader in self._readers.items():
            if name in filled or (name in self.required and name in columns):
                place, unit = row.place(name), units.get(name, "")
                row[name] = read_with_unit(reader, filled.get(name), unit, place)
                if unit and name in self.quantities:
                    row[name] *= size_of(unit, self.quantities[name], place)
        return row

    def _is_unit_row(self, filled: dict[str, Any]) -> bool:
        """One unit alone makes such a row only under a column of numbers; elsewhere "m" or "N" may be a name."""
        are_units = all(isinstance(cell, str) and _UNIT_CELL.fullmatch(cell.strip()) for cell in filled.values())
        return are_units and (len(filled) > 1 or any(self._readers[name] is read_number for name in filled))

    def _name_of(self, cell: Any) -> str | None:
        """The column that a header cell names in the usual way."""
        return self._names.find(split_unit(cell)[0]) if isinstance(cell, str) else None

    def _columns_in(self, cells: list[Any]) -> dict[str, int]:
        """The place of each column, if these cells are the header."""
        columns = {name: at for at, cell in enumerate(cells) if (name := self._name_of(cell))}
        for at, cell in enumerate(cells):
            if isinstance(cell, str) and not self._name_of(cell):
                name = self.other_headers.find(split_unit(cell)[0])
                if name is not None and name in self._readers:
                    columns.setdefault(name, at)
        return columns

    def _missing(self, columns: dict[str, int]) -> list[str]:
        return [name for name in self.required if name not in columns and self.instead.get(name) not in columns]

    def _find_header(self, grid: Grid) -> tuple[int, dict[str, int]]:
        best: tuple[int, dict[str, int]] = 0, {}
        for top, cells in enumerate(grid[:_HEADER_SEARCH]):
            columns = self._columns_in(cells)
            if self.required and not self._missing(columns):
                return top, columns
            if len(columns) > len(best[1]):
                best = top, columns
        return best

    def _check_header(self, header: list[Any], columns: dict[str, int], label: Label) -> dict[str, str]:
        """Refuse a doubtful header; return its units."""
        require(not any(map(is_error, header)), "{place} has an error value in its header", place=label)
        require(
            bool(columns),
            "{place} lacks the column {missing}; select the table with its header row",
            place=label,
            missing=[*(self.required or self.optional)][:3],
        )
        unknown = []
        for at, cell in enumerate(header):
            if name := self._name_of(cell):
                require(columns[name] == at, "{place} has two columns for {name}", place=label, name=name)
            elif at not in columns.values() and is_heading(cell) and not _is_note(cell):
                self._refuse_misspelling(cell, columns, label)
                unknown.append(f"'{cell}'")
        missing = self._missing(columns)
        if missing and unknown:
            raise InputError(
                "{place} lacks the column {missing}, and these headers were not understood: {headers}",
                place=label,
                missing=missing,
                headers=unknown[:_HEADERS_NAMED],
            )
        require(not missing, "{place} lacks the column {missing}", place=label, missing=missing)
        units = {name: split_unit(header[at])[1] for name, at in columns.items()}
        self._check_units(units, label)
        return units

    def _refuse_misspelling(self, cell: str, columns: dict[str, int], label: Label) -> None:
        """Refuse a header that is close to the name of a missing column, or holds that name as a word."""
        text = split_unit(cell)[0]
        near = self._names.nearest(text, _CLOSE if len(text) > _SHORT_HEADER else _CLOSE_IF_SHORT)
        words = filter(None, map(self._names.find, re.findall(r"\w+", cell)))
        name, spelling = near or next(((word, word) for word in words), (None, None))
        if name is not None and name not in columns and self.instead.get(name) not in columns:
            raise InputError(
                "{place} has the column '{found}', which looks like a misspelt '{name}'; correct it, or call it 'note'",
                place=label,
                found=cell,
                name=spelling,
            )

    def _account_for_the_rest(self, header: list[Any], body: Grid, columns: dict[str, int], label: Label) -> None:
        """Every column that holds data and is not read is refused, or named in a warning."""
        if self.is_partial:
            return
        unread: list[Message | str] = []
        for at, title in enumerate(header):
            if at in columns.values():
                continue
            cells = [row[at] for row in body if not is_blank(row[at]) and row[at] not in DASHES]
            if not cells:
                continue
            shown = (
                Message("column {number}", number=at + 1) if is_blank(title) else f"'{excerpt(read_id(title, label))}'"
            )
            needed = self._plainly_holds(cells, columns)
            if _is_note(title):
                unread += [shown] if needed else []
            elif needed:
                raise InputError(
                    "{place} has what looks like its column '{name}' under {found}; head it '{name}', or 'note'",
                    place=label,
                    name=needed,
                    found=shown,
                )
            elif not (self.closed and isinstance(title, str) and COLUMNS.find(split_unit(title)[0]) == "id"):
                self._refuse_numbers(title, cells, label)
                unread.append(shown)
        if unread:
            note(
                Message(
                    "{place} has data that was not read, under {headers}; if it is not needed, head it 'note'",
                    place=label,
                    headers=unread[:_HEADERS_NAMED],
                )
            )

    def _plainly_holds(self, cells: list[Any], columns: dict[str, int]) -> str | None:
        """The missing column whose own words these cells are, if there is one."""
        for name, words in self.telltales.items():
            if not any(found.startswith(name) for found in columns):
                meanings = {words.find(cell) if isinstance(cell, str) else None for cell in cells}
                if None not in meanings and meanings - _PLAIN_DEFAULTS:
                    return name
        return None

    def _refuse_numbers(self, title: Any, cells: list[Any], label: Label) -> None:
        require(
            not (self.closed and is_heading(title) and any(map(as_number, cells))),
            "{place} has numbers under the unknown header '{found}'; use one of {choices}, or call it 'note'",
            place=label,
            found=title,
            choices=list(self.optional),
        )

    def _check_units(self, units: dict[str, str], label: Label) -> None:
        require_share(units.get("at", ""), label)
        if self.quantities or not any(units.values()):
            return
        take_note_of(units)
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
        if not says_so or not filled:
            return says_so
        first = next(iter(self.required or self.optional))
        names_a_place = any(not TOTALS.find(str(filled[name])) for name in _PLACES if name in filled)
        return (
            not names_a_place
            and (first not in filled or bool(TOTALS.find(str(filled[first]))))
            and not ("law" in filled and self.required.keys() <= filled.keys())
        )


def _is_note(title: Any) -> bool:
    return isinstance(title, str) and NOTES.find(split_unit(title)[0]) is not None


def stated_unit(text: str) -> str:
    return "" if re.fullmatch(_NO_UNIT, text.strip(), re.IGNORECASE) else text.strip("[]()-— ")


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
    is_one_pair_upright = len(grid) == 2 and len(grid[0]) == 1
    names_run_across = len(grid) <= _HEADER_SEARCH and best_column(transpose(grid))[0] > best_column(grid)[0]
    if names_run_across or is_one_pair_upright:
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

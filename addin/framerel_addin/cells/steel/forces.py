"""A force table, read column by column, since an export may have a hundred thousand rows."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import compress
from typing import Any

import numpy as np

from framerel.errors import Message, Warnings, excerpt, require, warn_if
from framerel.numerics import Array
from framerel_addin.cells.names import Names
from framerel_addin.cells.steel.force_headers import CHECKED, FORCES, ForceHeader, read_header
from framerel_addin.cells.tables import DASHES
from framerel_addin.cells.values import (
    LEAST_PLAIN,
    Grid,
    Label,
    Noted,
    as_number,
    is_blank,
    read_id,
    read_number,
    without_blank_tail,
)

MAX_ROWS = 400_000
NAMES_SHOWN = 10
_ROBOT_KEY = re.compile(r"([^/]+)/(.+)/\s*([^/(]*?)\s*(\(.*\).*)?")
_NOT_A_CASE = re.compile(r"comb|envel|modal|buckl|spec|max|min|комб|\((C|К|CQC|SRSS)\)|[<>]{2}", re.IGNORECASE)
"""In a column of the results' type, or after Robot's key."""
_STATIONS = Names(
    {"0": "start|begin|origin|i|початок|начало", "0.5": "mid|middle|midspan|середина", "1": "end|j|кінець|конец"}
)


@dataclass(frozen=True)
class ForceTable:
    """The rows of load cases. `values` has a column for each of FORCES, in kN and m, with tension positive.

    `stations` are in m, or shares, or numbers if `are_numbered`. With no `has_order`, they only tell the rows apart.
    `forms` are the parts of a dynamic case, and `left_out` the combinations.
    """

    members: list[str]
    cases: list[str]
    values: Array
    stations: Array | None
    are_numbered: bool
    has_order: bool
    forms: list[Any] | None
    left_out: list[str]
    shear_sign: int | None


class _Rows:
    """The rows under a header, as columns."""

    def __init__(self, grid: Grid, header: ForceHeader, label: Label) -> None:
        self.header, self.label = header, label
        body = grid[header.first :]
        self.columns = [list(column) for column in zip(*body, strict=True)] or [[] for _ in header.cells]
        self.numbers = list(range(header.first + 1, len(grid) + 1))
        headings = grid[: header.first]
        at = header.columns.get("key", header.columns.get("member", 0))
        titles = {row[at] for row in headings if isinstance(row[at], str)}
        forces = [header.columns[name] for name in CHECKED if name in header.columns]

        def holds_data(row: list[Any]) -> bool:
            """Not a blank row, nor the header or its units again, as where several sheets were pasted."""
            if type(row[forces[0]]) in (float, int):
                return True
            return not all(is_blank(row[force]) for force in forces) and not (
                row in headings or (row[at] in titles and as_number(row[forces[0]]) is None)
            )

        self.keep(list(map(holds_data, body)))

    def keep(self, kept: list[bool]) -> None:
        if not all(kept):
            self.columns = [list(compress(column, kept)) for column in self.columns]
            self.numbers = list(compress(self.numbers, kept))

    def column(self, name: str) -> list[Any] | None:
        return self.columns[self.header.columns[name]] if name in self.header.columns else None

    def add(self, name: str, column: list[Any]) -> None:
        self.header.columns[name] = len(self.columns)
        self.columns.append(column)

    def read(self, name: str, reader: Callable[[Any, Label], Any]) -> list[Any]:
        """Each distinct value is read once."""
        column = self.column(name) or []
        rows = dict(zip(reversed(column), reversed(self.numbers), strict=True))
        template = "{name} (row {row}, column {column})"
        read = {
            cell: reader(cell, Message(template, name=self.label, row=row, column=name)) for cell, row in rows.items()
        }
        return [read[cell] for cell in column]

    def forces(self, name: str) -> Array:
        column = self.column(name)
        if column is None:
            return np.zeros(len(self.numbers))
        if set(map(type, column)) <= {float, int}:
            values = np.array(column, float)
            if np.all(np.abs(values) < -LEAST_PLAIN):
                return values * self.header.sizes[name]
        return np.array(self.read(name, _read_force), float) * self.header.sizes[name]


def _read_force(value: Any, label: Label) -> float:
    return 0.0 if is_blank(value) or value in DASHES else read_number(value, label)


def read_forces(grid: Grid, label: Label) -> Noted:
    grid = without_blank_tail(grid)
    require(len(grid) <= MAX_ROWS, "{place} has more than {limit} rows", place=label, limit=MAX_ROWS)
    header = read_header(grid, label)
    rows = _Rows(grid, header, label)
    require(bool(rows.numbers), "{place} has no rows under its header", place=label)
    warnings = _unread(rows) + _doubts(header, label)
    if "key" in header.columns:
        _split_keys(rows)
    left_out = _leave_out_combinations(rows)
    require(bool(rows.numbers), "{place} holds combinations; export the forces of the load cases instead", place=label)
    warnings += warn_if(
        bool(left_out),
        "{place} has combinations or envelopes, which are left out: {names}",
        place=label,
        names=left_out[:NAMES_SHOWN],
    )
    warnings += _fill_members_down(rows)

    stations, has_order = _stations(rows)
    table = ForceTable(
        members=rows.read("member", read_id),
        cases=rows.read("case", read_id),
        values=np.stack([rows.forces(name) for name in FORCES], axis=-1),
        stations=stations,
        are_numbered="station" not in header.columns,
        has_order=has_order,
        forms=rows.column("form"),
        left_out=left_out,
        shear_sign=header.shear_sign if "vz" in header.columns else None,
    )
    return Noted(table, warnings)


def _unread(rows: _Rows) -> Warnings:
    header, unread = rows.header, []
    lacks_a_force = not {"n", "my"} <= header.columns.keys()
    for at in header.unknown:
        cells = [cell for cell in set(rows.columns[at]) if not is_blank(cell) and cell not in DASHES]
        title = header.cells[at]
        require(
            not (lacks_a_force and any(map(as_number, cells))),
            "{place} has numbers under the unknown header '{found}'; use one of {choices}, or call it 'note'",
            place=rows.label,
            found=title or "",
            choices=[*CHECKED, "station"],
        )
        if cells:
            unread.append(Message("column {number}", number=at + 1) if is_blank(title) else f"'{excerpt(title)}'")
    return warn_if(
        bool(unread),
        "{place} has data that was not read, under {headers}; if it is not needed, head it 'note'",
        place=rows.label,
        headers=unread[:NAMES_SHOWN],
    )


def _doubts(header: ForceHeader, label: Label) -> Warnings:
    is_export = header.title("torsion") in ("MK", "МК", "T") or "key" in header.columns
    no_units = warn_if(
        is_export and not header.has_units,
        "{place} states no units, so kN and m are taken; LIRA and SCAD often write tonnes",
        place=label,
    )
    may_be_robot = header.title("n") == "FX" and "key" not in header.columns
    return no_units + warn_if(
        may_be_robot,
        "{place} has FX, which is taken as in Robot, with compression positive; head it n if tension is",
        place=label,
    )


def _split_keys(rows: _Rows) -> None:
    """Robot's "2/ 7460/ 101 (C)" is the member, the node or point, and the case."""

    def parts(cell: Any, label: Label) -> tuple[str | None, ...]:
        match = _ROBOT_KEY.fullmatch(cell.strip()) if isinstance(cell, str) else None
        if match is None and isinstance(cell, str) and "/" not in cell:  # a line of the extremes under the table
            return cell, "0", cell, "envelope"
        require(
            match is not None, "{place} is '{found}'; expected bar/node/case as text", place=label, found=excerpt(cell)
        )
        assert match
        return match.groups()

    members, nodes, cases, marks = map(list, zip(*rows.read("key", parts), strict=True))
    for name, column in (("member", members), ("numbered", nodes), ("case", cases), ("case_type", marks)):
        rows.add(name, column)


def _leave_out_combinations(rows: _Rows) -> list[str]:
    cases = rows.column("case") or []
    is_combined = np.zeros(len(cases), bool)
    for name in ("result_for", "case_type", "step_type"):
        if (column := rows.column(name)) is not None:
            marks = {cell for cell in set(column) if isinstance(cell, str) and _NOT_A_CASE.search(cell)}
            is_combined |= np.array([cell in marks for cell in column])
    names = cases
    if (combinations := rows.column("combination")) is not None:
        filled = {cell for cell in set(combinations) if not is_blank(cell) and cell not in DASHES}
        is_combined |= np.array([cell in filled for cell in combinations])
        names = [other if other in filled else case for case, other in zip(cases, combinations, strict=True)]
    left_out = [read_id(name, rows.label) for name in dict.fromkeys(compress(names, is_combined)) if not is_blank(name)]
    rows.keep((~is_combined).tolist())
    return left_out


def _fill_members_down(rows: _Rows) -> Warnings:
    """Merged cells leave the member in its first row only."""
    members = rows.column("member") or []
    if is_blank(members[0]) or not any(map(is_blank, set(members))):
        return ()
    for at, cell in enumerate(members):
        members[at] = members[at - 1] if is_blank(cell) else cell
    return (Message("{place} has rows with no member, which are given to the member above", place=rows.label),)


def _stations(rows: _Rows) -> tuple[Array | None, bool]:
    name = "station" if "station" in rows.header.columns else "numbered"
    column = rows.column(name)
    if column is None or all(map(is_blank, set(column))):
        return None, False
    if name == "numbered" and (
        "key" in rows.header.columns or rows.header.title(name).startswith(("NODE", "ВУЗ", "УЗЕЛ"))
    ):
        return _in_order_of_appearance(rows, column), True

    def position(cell: Any, label: Label) -> float:
        if is_blank(cell):
            return 0.0
        word = _STATIONS.find(cell) if isinstance(cell, str) else None
        number = float(word) if word else as_number(cell)
        return np.nan if number is None else number * rows.header.sizes.get(name, 1.0)

    stations = np.array(rows.read(name, position))
    if np.isnan(stations).any():
        return _in_order_of_appearance(rows, column), False
    return stations, True


def _in_order_of_appearance(rows: _Rows, column: list[Any]) -> Array:
    """Each member's stations, numbered from 1."""
    known: dict[Any, dict[str, int]] = {}
    numbers = []
    for member, cell in zip(rows.read("member", read_id), column, strict=True):
        own = known.setdefault(member, {})
        numbers.append(own.setdefault(str(cell).strip(), len(own) + 1))
    return np.array(numbers, float)

"""The nodes, members and loads of a frame or a truss in cells."""

import re
from typing import Any, TypeVar

from framerel.errors import InputError, excerpt, require
from framerel.structures.frames.frame import Member
from framerel.structures.geometry import Load, Node
from framerel_addin.cells import program_headers as headers
from framerel_addin.cells.names import Names
from framerel_addin.cells.tables import DASHES, Reader, Row, Table
from framerel_addin.cells.values import Grid, Label, read_id, read_number, read_text
from framerel_addin.cells.vocabulary import BEHAVIOURS, RELEASES, SUPPORTS

T = TypeVar("T")
_FORCES = ("fx", "fy", "m", "qx", "qy", "qx_plan", "qy_plan")
_UPWARD = {"fz": "fy", "qz": "qy", "qz_plan": "qy_plan"}
_HELD = ("held_across", "held_up", "held_turning")
_SUPPORT_BY_HELD: dict[tuple[bool, ...], str] = {
    (True, True, True): "fixed",
    (True, True, False): "pinned",
    (False, True, False): "roller",
}
_RELEASE_BY_ENDS = {(True, True): "both", (True, False): "start", (False, True): "end", (False, False): None}
_IN_PLANE = 1e-6
"""A coordinate that varies by less than this share of the structure's size does not vary."""


class Oriented(list[T]):
    """Nodes or loads, with the axis that their table takes for up: "y", "z", or None if it does not tell."""

    up: str | None = None


def _or_none(names: Names) -> Reader:
    def read(value: Any, label: Label) -> str | None:
        if value in DASHES:
            return None
        name = names.read(re.sub("[,;]", " ", value) if isinstance(value, str) else value, label)
        return None if name == "none" else name

    return read


def flag(names: Names) -> Reader:
    return lambda value, label: value not in DASHES and names.read(value, label) == "yes"


def read_group(value: Any, label: Label) -> str | None:
    return None if value in DASHES else read_id(value, label)


def numbers(*names: str) -> dict[str, Reader]:
    return dict.fromkeys(names, read_number)


def bar_table(columns: dict[str, Reader], **options: Any) -> Table:
    """A table of bars between two nodes, which may stand in one cell, with more required `columns`."""
    other_forms = {"ends": lambda value, label: value} | options.pop("other_forms", {})
    required = dict.fromkeys(("id", "from", "to"), read_id) | columns
    return Table(required, other_forms=other_forms, instead={"from": "ends", "to": "ends"}, **options)


read_release = _or_none(RELEASES)
END_RELEASES = dict.fromkeys(("release_start", "release_end"), flag(headers.END_STATES))
NODES = Table(
    {"id": read_id, **numbers("x", "y")},
    {"support": _or_none(SUPPORTS)},
    same_unit=(("x", "y", "z"),),
    other_headers=headers.NODE_HEADERS,
    other_forms={"z": read_number, **dict.fromkeys(_HELD, flag(headers.FLAGS))},
    instead={"y": "z"},
    telltales={"support": SUPPORTS},
)
_MEMBERS = bar_table(
    {"mp": read_number},
    optional={
        "release": read_release,
        "group": read_group,
        **numbers("npl", "ei", "ea"),
        "behaviour": BEHAVIOURS.read,
    },
    other_headers=headers.MEMBER_HEADERS,
    other_forms=END_RELEASES,
    telltales={"release": RELEASES, "behaviour": BEHAVIOURS},
)
LOADS = Table(
    {},
    {"case": read_id, "node": read_id, "member": read_id, **numbers("at", *_FORCES)},
    same_unit=(("fx", "fy", "fz"), ("qx", "qy", "qz", "qx_plan", "qy_plan", "qz_plan")),
    closed=True,
    other_headers=headers.LOAD_HEADERS,
    other_forms=numbers(*_UPWARD),
)


def read_nodes(grid: Grid, label: Label, table: Table = NODES) -> Oriented[Node]:
    """Where z varies and y does not, z is up."""
    rows = table.read(grid, label)
    spans = {axis: _span([row.get(axis, 0.0) for row in rows]) for axis in "xyz"}
    varying = [axis for axis in "yz" if spans[axis] > _IN_PLANE * max(spans.values())]
    require(
        len(varying) < 2,
        "{place} varies in both y and z, but the structure must be plane: keep x and the axis that is up",
        place=label,
    )
    up = "z" if varying == ["z"] or "y" not in rows[0] else "y"
    nodes = Oriented(Node(row["id"], row["x"], row.need(up), _support(row)) for row in rows)
    nodes.up = up if varying else None
    return nodes


def _span(values: list[float]) -> float:
    return max(values) - min(values)


def _support(row: Row) -> str | None:
    """By its name, or by which of the node's three movements are held."""
    held = tuple(bool(row.get(way)) for way in _HELD)
    if not any(held):
        return row.get("support")
    support = _SUPPORT_BY_HELD.get(held)
    if support is None or row.get("support") not in (None, support):
        raise InputError(
            "{place} must hold the node as one support does: fixed, pinned, or a roller that is held vertically",
            place=row.place("U1, U3, R2"),
        )
    return support


def ends_of(row: Row) -> tuple[str, str]:
    """A bar's two nodes, from a column each or from one cell such as "1 2" or "N1;N2"."""
    if "from" in row and "to" in row:
        return row["from"], row["to"]
    cell, place = row.get("ends"), row.place("nodes")
    names = re.split(r"\s*[,;–—-]\s*|\s+", read_text(cell, place))
    if not isinstance(cell, str) or len(names) != 2:
        raise InputError(
            "{place} is {found}; expected two nodes as text, such as 1 2", place=place, found=excerpt(cell)
        )
    return read_id(names[0], place), read_id(names[1], place)


def read_members(grid: Grid, label: Label) -> list[Member]:
    return [
        Member(
            row["id"],
            *ends_of(row),
            release=release_of(row),
            brittle=row.get("behaviour") == "brittle",
            **{name: row[name] for name in ("mp", "group", "npl", "ei", "ea") if name in row},
        )
        for row in _MEMBERS.read(grid, label)
    ]


def release_of(row: Row) -> str | None:
    """An end is released if either its own column or `release` says so."""
    start, end = (bool(row.get(f"release_{side}")) or row.get("release") in (side, "both") for side in ("start", "end"))
    return _RELEASE_BY_ENDS[start, end]


def read_loads(grid: Grid, label: Label, table: Table = LOADS) -> Oriented[Load]:
    """A table with no cases at all is one case, named 1. Forces along z stand for those along y."""
    rows = table.read(grid, label)
    if any("case" in row for row in rows):
        for row in rows:
            read_text(row.get("case"), row.place("case"))
    has_z = any(row.get(name) for row in rows for name in _UPWARD)
    require(
        not has_z or not any(row.get(name) for row in rows for name in _UPWARD.values()),
        "{place} has forces along both y and z, but the structure must be plane: keep those that are vertical",
        place=label,
    )
    for row in rows:
        for along_z, along_y in _UPWARD.items():
            if force := row.pop(along_z, 0.0):
                row[along_y] = force
    loads = Oriented(Load(row.pop("case", "1"), **row) for row in rows)
    loads.up = "z" if has_z else None
    return loads


def require_one_plane(nodes: Oriented[Node], loads: Oriented[Load]) -> None:
    require(
        (nodes.up, loads.up) != ("y", "z"),
        "loads has Fz or qz, but in nodes y is up, so they act out of the structure's plane; use fy and qy",
    )

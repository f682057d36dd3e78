"""The tables of a steel frame. They are in kN and m, and a unit that a header states is converted."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from framerel.errors import require, warn_if
from framerel.steel.names import find_section
from framerel.structures.frames.frame import Member
from framerel.structures.steel_frames.frame import SteelBar
from framerel_addin.cells import geometry
from framerel_addin.cells.conversions import BENDING_STIFFNESS, FORCE, LENGTH, LINE_LOAD, MOMENT
from framerel_addin.cells.names import Names
from framerel_addin.cells.program_headers import MEMBER_HEADERS
from framerel_addin.cells.steel.members import HEADERS, read_grade, read_section_name, section_warnings
from framerel_addin.cells.steel.words import LOAD_LEVELS, SLACK
from framerel_addin.cells.tables import Reader, Row, Table
from framerel_addin.cells.values import Grid, Label, Noted, read_text
from framerel_addin.cells.vocabulary import RELEASES

_LATERAL = ("length_z", "length_lt", "length_lt_negative")
_PROPERTIES = {"mp": MOMENT, "npl": FORCE, "ei": BENDING_STIFFNESS, "ea": FORCE}
_ANY_STRENGTH = 1.0
"""Stands for a blank mp. α_cr does not depend on it, and nothing else is then given."""

_NODES = replace(geometry.NODES, quantities=dict.fromkeys("xyz", LENGTH))
_LOADS = replace(
    geometry.LOADS,
    quantities={
        "m": MOMENT,
        **dict.fromkeys(("fx", "fy", "fz"), FORCE),
        **dict.fromkeys(("qx", "qy", "qz", "qx_plan", "qy_plan", "qz_plan"), LINE_LOAD),
    },
)
read_nodes = partial(geometry.read_nodes, table=_NODES)
read_loads = partial(geometry.read_loads, table=_LOADS)


def _members_table(required: dict[str, Reader], optional: dict[str, Reader]) -> Table:
    common = {"release": geometry.read_release, "slack": geometry.flag(SLACK), "load_level": LOAD_LEVELS.read}
    return geometry.bar_table(
        required,
        optional=common | optional,
        other_headers=Names({**MEMBER_HEADERS.spellings, **HEADERS}),
        other_forms=geometry.END_RELEASES,
        telltales={"release": RELEASES},
        quantities=dict.fromkeys(_LATERAL, LENGTH) | _PROPERTIES,
    )


_FOR_BETA = _members_table(
    {"section": read_section_name, "grade": read_grade, **geometry.numbers(*_LATERAL[:2])},
    geometry.numbers(_LATERAL[2]),
)
_FOR_STABILITY = _members_table(
    {}, {"section": read_text, "grade": read_grade, **geometry.numbers(*_PROPERTIES, *_LATERAL)}
)


def _steel_bar(row: Row) -> SteelBar:
    others = {name: row[name] for name in (*_LATERAL, "load_level", "slack") if name in row}
    section = find_section(read_section_name(row.get("section"), row.place("section")))[0]
    grade = read_grade(row.get("grade"), row.place("grade"))
    return SteelBar(row["id"], *geometry.ends_of(row), section, grade, geometry.release_of(row), **others)


def read_steel_bars(grid: Grid, label: Label) -> Noted:
    rows = _FOR_BETA.read(grid, label)
    return Noted([_steel_bar(row) for row in rows], section_warnings(rows))


@dataclass(frozen=True)
class StabilityMembers:
    """`without_strength` names the members that bend and have no mp."""

    members: list[SteelBar | Member]
    without_strength: list[str]


def read_stability_members(grid: Grid, label: Label) -> Noted:
    """Each row has a section and a grade, or else its properties. Beside those, a section is only a label."""
    rows = _FOR_STABILITY.read(grid, label)
    typed = [row for row in rows if row.keys() & _PROPERTIES]
    drawn = [row for row in rows if not row.keys() & _PROPERTIES]
    members = [_typed_member(row) if row.keys() & _PROPERTIES else _steel_bar(row) for row in rows]
    without_strength = [row["id"] for row in typed if "mp" not in row and geometry.release_of(row) != "both"]
    warnings = (
        *section_warnings(drawn),
        *warn_if(
            any("section" in row for row in typed), "where mp, npl, ei or ea is given, the section is only a label"
        ),
        *warn_if(
            any(row.get(name) for row in rows for name in _LATERAL),
            "this analysis is in the frame's plane; FR_STEEL_FRAME also checks buckling over length_z and length_lt",
        ),
    )
    return Noted(StabilityMembers(members, without_strength), warnings)


def _typed_member(row: Row) -> Member:
    require(
        "grade" not in row,
        "{place} stands beside mp, npl, ei or ea; give either a section and a grade, or those",
        place=row.place("grade"),
    )
    release = geometry.release_of(row)
    values: dict[str, Any] = {name: row[name] for name in (*_PROPERTIES, "slack") if name in row}
    values.setdefault("mp", 0.0 if release == "both" else _ANY_STRENGTH)
    return Member(row["id"], *geometry.ends_of(row), release=release, **values)

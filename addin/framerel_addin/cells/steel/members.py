"""The table of steel members."""

from typing import Any

from framerel.errors import InputError, Message
from framerel.steel.grades import grade_name
from framerel.steel.members import SteelMember
from framerel.steel.names import find_section
from framerel.steel.sections import Section
from framerel_addin.cells.conversions import LENGTH
from framerel_addin.cells.geometry import numbers
from framerel_addin.cells.names import Names
from framerel_addin.cells.program_headers import BAR_HEADERS
from framerel_addin.cells.steel.words import LOAD_LEVELS, SHAPES
from framerel_addin.cells.tables import Row, Table
from framerel_addin.cells.values import Grid, Label, Noted, as_number, read_id, read_text

LENGTHS = ("length_y", "length_z", "length_lt", "length_lt_negative")
HEADERS = {
    "section": "profile|cross section|профіль|профиль",
    "grade": "steel|material|марка сталі|марка стали|матеріал|материал",
    "length_y": "Ly|Lcr y|lef y",
    "length_z": "Lz|Lcr z|lef z",
    "length_lt": "Llt|L_LT|LLTB",
    "length_lt_negative": "Llt neg|Llt negative",
}
_WARNINGS_SHOWN = 5


def read_section(value: Any, label: Label) -> Section:
    text = read_text(value, label)
    try:
        return find_section(text)[0]
    except InputError as error:
        raise InputError("{place}: {cause}", place=label, cause=error.message) from None


def read_section_name(value: Any, label: Label) -> str:
    """As typed, once it is known to name a section."""
    read_section(value, label)
    return read_text(value, label)


def read_grade(value: Any, label: Label) -> str:
    text = read_text(value, label)
    try:
        return grade_name(text)
    except InputError as error:
        raise InputError("{place}: {cause}", place=label, cause=error.message) from None


def _read_shape(value: Any, label: Label) -> str | float:
    ratio = as_number(value)
    return SHAPES.read(value, label) if ratio is None else ratio


_MEMBERS = Table(
    {"id": read_id, "section": read_section_name, "grade": read_grade, **numbers(*LENGTHS[:3])},
    {**numbers(LENGTHS[3]), "shape": _read_shape, "load_level": LOAD_LEVELS.read},
    other_headers=Names({"id": BAR_HEADERS.spellings["id"] + "|mark", **HEADERS}),
    quantities=dict.fromkeys(LENGTHS, LENGTH),
)


def section_warnings(rows: list[Row]) -> tuple[Message, ...]:
    names = dict.fromkeys(row["section"] for row in rows if "section" in row)
    return tuple(warning for name in names for warning in find_section(name)[1])[:_WARNINGS_SHOWN]


class MemberRows(list[SteelMember]):
    """`numbers` has each member's row in the range."""

    numbers: list[int]


def read_steel_members(grid: Grid, label: Label) -> Noted:
    rows = _MEMBERS.read(grid, label)
    members = MemberRows(SteelMember(**{**row, "section": find_section(row["section"])[0]}) for row in rows)
    members.numbers = [row.number for row in rows]
    return Noted(members, section_warnings(rows))

"""The tables of a frame or a truss in cells."""

from dataclasses import dataclass
from typing import Any

from framerel.errors import InputError, Message, require
from framerel.spelling import require_distinct
from framerel.structures.frames.equations import equation_model
from framerel.structures.frames.frame import Frame, Member
from framerel.structures.frames.model import PlasticModel
from framerel.structures.frames.scatter import Case, Steel
from framerel.structures.geometry import Load, Node
from framerel_addin.cells.names import Names, split_unit
from framerel_addin.cells.tables import Reader, Row, Table, read_pairs
from framerel_addin.cells.values import Grid, Label, cell_label, is_blank, read_id, read_number, read_text
from framerel_addin.cells.variables import law_of
from framerel_addin.cells.vocabulary import AXIAL, BEHAVIOURS, COLUMNS, LAWS, RELEASES, SETTINGS, SUPPORTS

_FORCES = ("fx", "fy", "m", "qx", "qy", "qx_plan", "qy_plan")
_DASHES = ("-", "—", "–")
"""What people type for "none"."""


def _or_none(names: Names) -> Reader:
    def read(value: Any, label: Label) -> str | None:
        name = "none" if value in _DASHES else names.read(value, label)
        return None if name == "none" else name

    return read


def _group(value: Any, label: Label) -> str | None:
    return None if value in _DASHES else read_id(value, label)


def _numbers(*names: str) -> dict[str, Reader]:
    return dict.fromkeys(names, read_number)


BAR_COLUMNS: dict[str, Reader] = dict.fromkeys(("id", "from", "to"), read_id)
_NODES = Table({"id": read_id, **_numbers("x", "y")}, {"support": _or_none(SUPPORTS)}, (("x", "y"),))
_MEMBERS = Table(
    {**BAR_COLUMNS, "mp": read_number},
    {"release": _or_none(RELEASES), "group": _group, **_numbers("npl", "ei", "ea"), "behaviour": BEHAVIOURS.read},
)
_LOADS = Table(
    {},
    {"case": read_id, "node": read_id, "member": read_id, **_numbers("at", *_FORCES)},
    (("fx", "fy"), ("qx", "qy", "qx_plan", "qy_plan")),
    closed=True,
)
_CASES = Table({"case": read_id, "law": LAWS.read}, {**_numbers("mean", "sd", "v", "k", "design"), "group": _group})


def read_nodes(grid: Grid, label: Label) -> list[Node]:
    return [Node(**row) for row in _NODES.read(grid, label)]


def read_members(grid: Grid, label: Label) -> list[Member]:
    return [
        Member(
            row["id"],
            row["from"],
            row["to"],
            brittle=row.get("behaviour") == "brittle",
            **{name: row[name] for name in ("mp", "release", "group", "npl", "ei", "ea") if name in row},
        )
        for row in _MEMBERS.read(grid, label)
    ]


def read_loads(grid: Grid, label: Label) -> list[Load]:
    """A table with no cases at all is one case, named 1."""
    rows = _LOADS.read(grid, label)
    for row in rows if any("case" in row for row in rows) else ():
        read_text(row.get("case"), row.place("case"))
    return [Load(row.pop("case", "1"), **row) for row in rows]


def _case(row: Row) -> Case:
    if "k" not in row:
        law = law_of(row, row.get("mean", 1.0) if row["law"] == "constant" else None)
        return Case(law, row.get("design", 1.0), row.get("group"))
    require(
        not {"mean", "sd", "design"} & row.keys(),
        "{place} goes with v alone; give either v and k, or mean and sd",
        place=row.place("k"),
    )
    typed = law_of(row, 1.0)
    return Case.from_code(row["law"], float(typed.sd), row["k"], row.get("group"))


def read_cases(grid: Grid, label: str) -> dict[str, Case]:
    rows = _CASES.read(grid, label)
    require_distinct((row["case"] for row in rows), label)
    return {row["case"]: _case(row) for row in rows}


@dataclass(frozen=True)
class Settings:
    steel: Steel
    target_beta: float | None


def read_settings(grid: Grid, label: Label) -> Settings:
    given = read_pairs(grid, label, SETTINGS, {"law": LAWS.read, "axial": AXIAL.read})
    missing = [name for name in ("v", "k", "rho") if name not in given]
    require(not missing, "settings lacks {missing}; these have no default", missing=missing)
    target = given.pop("target_beta", None)
    return Settings(Steel(**given), target)


def read_equations(grid: Grid, label: Label) -> PlasticModel:
    """The first column labels the rows. Under the header stands the row `mp`; a column with no mp is a load case."""
    filled = [(r, row) for r, row in enumerate(grid) if not all(map(is_blank, row))]
    labels = [isinstance(row[0], str) and COLUMNS.find(split_unit(row[0])[0]) for _, row in filled]
    if "mp" not in labels[1:]:
        raise InputError(
            "{place} needs a header row, then a row that starts with mp, then a row for each equation", place=label
        )
    at = labels.index("mp", 1)
    header, (top, ratios), body = filled[at - 1][1], filled[at], filled[at + 1 :]
    columns = {
        c: read_id(header[c], cell_label(label, grid, filled[at - 1][0], c))
        for c in range(1, len(header))
        if not all(is_blank(row[c]) for _, row in filled[at - 1 :])
    }
    require_distinct(columns.values(), str(label))

    def column(c: int) -> list[float]:
        return [0.0 if is_blank(row[c]) else read_number(row[c], cell_label(label, grid, r, c)) for r, row in body]

    sections = [c for c in columns if not is_blank(ratios[c])]
    for c in columns:
        # Loads stand last, and sections are often numbered: either way, a forgotten mp must not make a load of one.
        require(
            c in sections or (c > max(sections, default=0) and not columns[c].isdigit()),
            "{place} is blank; expected {expected}",
            place=cell_label(label, grid, top, c),
            expected=Message("a number"),
        )
    mp = {columns[c]: read_number(ratios[c], cell_label(label, grid, top, c)) for c in sections}
    return equation_model(
        mp,
        list(zip(*map(column, sections), strict=True)),
        {name: column(c) for c, name in columns.items() if c not in sections},
    )


def frame_tables(frame: Frame) -> dict[str, Grid]:
    """The inverse of the three readers, for what `regular_frame` uses."""
    return {
        "nodes": [["id", "x", "y", "support"], *([node.id, node.x, node.y, node.support] for node in frame.nodes)],
        "members": [
            ["id", "from", "to", "mp", "group"],
            *([one.id, one.start, one.end, one.mp, one.group] for one in frame.members),
        ],
        "loads": [
            ["case", "node", "member", "fx", "fy", "at", "qy"],
            *([one.case, one.node, one.member, one.fx, one.fy, one.at, one.qy] for one in frame.loads),
        ],
    }

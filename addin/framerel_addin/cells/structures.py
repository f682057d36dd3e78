"""A frame's load cases, settings and equations in cells."""

from dataclasses import dataclass, replace

from framerel.errors import InputError, Message, require
from framerel.spelling import require_distinct
from framerel.structures.frames.equations import equation_model
from framerel.structures.frames.frame import Frame
from framerel.structures.frames.model import PlasticModel
from framerel.structures.frames.scatter import Case, Steel
from framerel_addin.cells.geometry import numbers, read_group
from framerel_addin.cells.names import split_unit
from framerel_addin.cells.program_headers import CASE_HEADERS
from framerel_addin.cells.tables import Row, Table, read_pairs
from framerel_addin.cells.values import Grid, Label, cell_label, is_blank, read_id, read_number
from framerel_addin.cells.variables import law_of
from framerel_addin.cells.vocabulary import AXIAL, BEHAVIOURS, COLUMNS, LAWS, SETTINGS

_CASES = Table(
    {"case": read_id, "law": LAWS.read},
    {**numbers("mean", "sd", "v", "k", "design"), "group": read_group},
    other_headers=CASE_HEADERS,
)


def _case(row: Row) -> Case:
    if "k" not in row:
        law = law_of(row, row.get("mean", 1.0) if row["law"] == "constant" else None)
        return Case(law, row.get("design", 1.0), row.get("group"))
    require(
        not {"mean", "sd", "design"} & row.keys(),
        "{place} goes with v alone; give either v and k, or mean, sd and design",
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
    behaviour: str | None = None

    def applied_to(self, structure: Frame | PlasticModel) -> Frame | PlasticModel:
        """With every member made brittle, if `behaviour` says so. A member that is brittle itself stays so."""
        if self.behaviour is None:
            return structure
        if not isinstance(structure, Frame):
            raise InputError("settings has behaviour, which needs a table of members")
        members = [
            replace(member, brittle=member.brittle or self.behaviour == "brittle") for member in structure.members
        ]
        return Frame(structure.nodes, members, structure.loads)


def read_settings(grid: Grid, label: Label) -> Settings:
    given = read_pairs(grid, label, SETTINGS, {"law": LAWS.read, "axial": AXIAL.read, "behaviour": BEHAVIOURS.read})
    missing = [name for name in ("v", "k", "rho") if name not in given]
    require(not missing, "settings lacks {missing}; these have no default", missing=missing)
    target, behaviour = given.pop("target_beta", None), given.pop("behaviour", None)
    return Settings(Steel(**given), target, behaviour)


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

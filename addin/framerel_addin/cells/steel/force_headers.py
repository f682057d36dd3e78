"""The header of a force table, as LIRA, SCAD, SAP2000, ETABS, Robot and SAF write it, with its units and signs."""

import re
from dataclasses import dataclass
from typing import Any

from framerel.errors import InputError, require
from framerel_addin.cells.conversions import FORCE, LENGTH, MOMENT, Quantity, is_unit_of, size_of
from framerel_addin.cells.names import Names, split_unit
from framerel_addin.cells.program_headers import LOAD_HEADERS
from framerel_addin.cells.values import Grid, Label, is_blank, is_error
from framerel_addin.cells.vocabulary import COLUMNS, NOTES

CHECKED = {"n": FORCE, "my": MOMENT, "mz": MOMENT, "vz": FORCE}
FORCES = CHECKED | {"torsion": MOMENT, "vy": FORCE}
_QUANTITIES = FORCES | {"station": LENGTH}
_NAMES = Names(
    {
        "member": f"{LOAD_HEADERS.spellings['member']}|{COLUMNS.spellings['member']}|unique name",
        "case": f"{LOAD_HEADERS.spellings['case']}|{COLUMNS.spellings['case']}|output case|LC",
        "key": "Bar/Node/Case|Member/Node/Case|Bar/Point/Case|Member/Point/Case|Стержень/Узел/Нагружение",
        "station": "section at|location|location x|x|dx|position|положення|положение|відстань|расстояние",
        "numbered": "№ сечен|№ сечения|сечение|№ переріз|№ перерізу|№ перер|переріз|section|node|node no|вузол|узел",
        "combination": "load combination|combination|комбінація|комбинация|№ РСН|РСН|№ РСУ|РСУ|РСЗ|критерий|критерій",
        "result_for": "",
        "case_type": "",
        "step_type": "",
        "form": "номер формы|номер форми|форма|составл|складова|склад",
        "n": "P|FX|Nx|axial",
        "my": "M3|M33|M",
        "mz": "M2|M22",
        "vz": "V2|Qz|FZ|V|Q",
        "torsion": "T|Mk|Mt|Mx|Мкр",
        "vy": "V3|Qy|FY",
        "aside": (
            "result on|member rib|index|frame elem|elem station|story|step num|step number|Ry|Rz|тип элем|тип елем|"
            "значение|значення|величина"
        ),
    }
)
_STAND_INS = Names({"member": "id|mark|марка|column|brace|label"})
_COMBINED_CASES = re.compile(r"№№\s*(загруж|завант)", re.IGNORECASE)
_SEARCHED = 200  # rows
_PREAMBLE = (
    ("moment", re.compile(r"момент", re.IGNORECASE), MOMENT),
    ("force", re.compile(r"\bсил[ыи]?\b|усили|зусил", re.IGNORECASE), FORCE),
    ("arm", re.compile(r"длин.*силов|довжин.*силов", re.IGNORECASE), LENGTH),
)


@dataclass(frozen=True)
class ForceHeader:
    """`columns` has each known column's place, and `sizes` the factors to kN, m and tension positive.

    The data start at the row `first`. `shear_sign` is that of dMy/dx over vz.
    """

    cells: list[Any]
    first: int
    columns: dict[str, int]
    sizes: dict[str, float]
    unknown: list[int]
    has_units: bool
    shear_sign: int

    def title(self, name: str) -> str:
        return _title(self.cells[self.columns[name]]) if name in self.columns else ""


def _title(cell: Any) -> str:
    return split_unit(cell)[0].upper() if isinstance(cell, str) else ""


def _name_of(cell: Any) -> str | None:
    if not isinstance(cell, str):
        return None
    return _NAMES.find(split_unit(cell)[0]) or _NAMES.find(re.sub(r"\s*\(.*?\)", "", cell))


def _find_row(grid: Grid, label: Label) -> int:
    for top, cells in enumerate(grid[:_SEARCHED]):
        names = set(map(_name_of, cells))
        names |= {_STAND_INS.find(cell) for cell in cells if isinstance(cell, str)}
        is_combined = any(isinstance(cell, str) and _COMBINED_CASES.search(cell) for cell in cells)
        require(
            not ("member" in names and (is_combined or ("combination" in names and "case" not in names))),
            "{place} holds combinations; export the forces of the load cases instead",
            place=label,
        )
        if "key" in names or {"member", "case"} <= names:
            return top
    raise InputError(
        "{place} lacks the column {missing}; select the table with its header row",
        place=label,
        missing=["member", "case"],
    )


def read_header(grid: Grid, label: Label) -> ForceHeader:
    top = _find_row(grid, label)
    cells, first = grid[top], top + 1
    if not CHECKED.keys() & set(map(_name_of, cells)) and first < len(grid):  # SCAD names the forces in a second row
        cells = [below if _name_of(below) else above for above, below in zip(cells, grid[first], strict=True)]
        first += 1
    require(not any(map(is_error, cells)), "{place} has an error value in its header", place=label)
    columns, unknown = _columns(cells, label)

    units = {name: split_unit(cells[at])[1] for name, at in columns.items() if name in _QUANTITIES}
    if first < len(grid) and _is_unit_row(grid[first], columns):
        below = {name: str(grid[first][columns[name]] or "").strip("[]() ") for name in units}
        units = {name: unit or below[name] for name, unit in units.items()}
        first += 1
    stated = _preamble(grid[:top], label)
    sizes = _sizes(units, stated, label)
    if _title(cells[columns["n"]]) == "FX" if "n" in columns else False:  # Robot takes compression as positive
        sizes["n"] = -sizes["n"]
    has_units = bool(stated) or any(units.get(name) for name in CHECKED)
    shear_sign = -1 if "vz" in columns and _title(cells[columns["vz"]]) == "V2" else 1
    return ForceHeader(cells, first, columns, sizes, unknown, has_units, shear_sign)


def _columns(cells: list[Any], label: Label) -> tuple[dict[str, int], list[int]]:
    columns: dict[str, int] = {}
    unknown = []
    for at, cell in enumerate(cells):
        name = _name_of(cell)
        if name in (*FORCES, "case"):
            require(name not in columns, "{place} has two columns for {name}", place=label, name=name)
        if name == "member" and _title(cell) == "UNIQUE NAME":  # ETABS repeats its labels on each storey
            columns[name] = at
        elif name:
            columns.setdefault(name, at)
        elif not (isinstance(cell, str) and NOTES.find(split_unit(cell)[0])):
            unknown.append(at)
    for at in [at for at in unknown if isinstance(cells[at], str) and _STAND_INS.find(cells[at])]:
        columns.setdefault("member", at)
        unknown.remove(at)

    require(
        bool(CHECKED.keys() & columns.keys()), "{place} lacks the column {missing}", place=label, missing=list(CHECKED)
    )
    is_mx = "torsion" in columns and _title(cells[columns["torsion"]]) in ("MX", "МХ", "МX")
    require(
        not is_mx or "mz" in columns,
        "{place} has Mx but no Mz, so x may be the strong axis, as in DBN; head the moments my (strong axis) and mz",
        place=label,
    )
    return columns, unknown


def _is_unit_row(cells: list[Any], columns: dict[str, int]) -> bool:
    under_forces = [(cells[columns[name]], quantity) for name, quantity in CHECKED.items() if name in columns]
    return any(isinstance(cell, str) and is_unit_of(cell.strip("[]() "), quantity) for cell, quantity in under_forces)


def _preamble(rows: Grid, label: Label) -> dict[str, float]:
    """The units that lines above the table state, as in "Силы: Т"."""
    sizes = {}
    for cells in rows:
        for line in " ".join(str(cell) for cell in cells if not is_blank(cell)).splitlines():
            subject, _, unit = line.rpartition(":")
            for name, pattern, quantity in _PREAMBLE:
                if pattern.search(subject) and is_unit_of(unit, quantity):
                    sizes[name] = size_of(unit, quantity, label)
            if not subject and _PREAMBLE[1][1].search(line):
                sizes = _of_title(line, label) | sizes
    return sizes


def _of_title(line: str, label: Label) -> dict[str, float]:
    """As in "Зусилля (т, т·м)"."""
    words = [word.strip() for word in re.split("[,;()]", line)]
    wanted = ("force", FORCE), ("moment", MOMENT)
    return {name: size_of(word, one, label) for name, one in wanted for word in words if is_unit_of(word, one)}


def _sizes(units: dict[str, str], stated: dict[str, float], label: Label) -> dict[str, float]:
    """A column with no unit of its own takes that of the preamble, or else must be among columns in kN and m."""
    force = stated.get("force")
    of_preamble: dict[Quantity, float | None] = {
        FORCE: force,
        MOMENT: stated.get("moment", force and force * stated.get("arm", 1.0)),
    }
    sizes = {
        name: size_of(unit, _QUANTITIES[name], f"{label} ({name})") if unit else of_preamble.get(_QUANTITIES[name])
        for name, unit in units.items()
    }
    lacking = [name for name in CHECKED if name in sizes and sizes[name] is None]
    is_converted = any(sizes.get(name) not in (None, 1.0) for name in CHECKED)
    require(
        not (lacking and is_converted),
        "{place} states units other than kN and m for some forces, but none for {names}",
        place=label,
        names=lacking,
    )
    return {name: size or 1.0 for name, size in sizes.items()}

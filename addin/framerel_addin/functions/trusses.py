"""Trusses by deflection."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from framerel.errors import require
from framerel.probability.pbox.box import PBox
from framerel.structures.trusses.buckling import Buckling, buckling, buckling_factor
from framerel.structures.trusses.deflection import TrussCheck, deflection_check, monitor
from framerel.structures.trusses.strength import TrussStrength, truss_strength
from framerel.structures.trusses.trial_loading import load_test
from framerel.structures.trusses.truss import Truss, TrussBar
from framerel_addin.cells.geometry import bar_table, ends_of, read_loads, require_one_plane
from framerel_addin.cells.names import Names
from framerel_addin.cells.program_headers import TRUSS_BAR_HEADERS
from framerel_addin.cells.tables import Row, Table
from framerel_addin.cells.values import Grid, Label, read_id, read_number
from framerel_addin.cells.vocabulary import CURVES
from framerel_addin.functions.declaration import Argument, Example, Function, Item
from framerel_addin.functions.examples import BOX_HEADER, MODULUS, TRUSS
from framerel_addin.functions.frames import NODES
from framerel_addin.functions.pboxes import BOUNDS, KIND, read_boxes

_BARS = bar_table({"area": read_number}, optional={"radius": read_number}, other_headers=TRUSS_BAR_HEADERS)
_READINGS = Table({"deflection": read_number, "strain": read_number})
_MATERIAL = Names({"E": "modulus|модуль пружності|модуль упругости", "strength": "міцність|прочность|σ|fy|Ry"})


def _read_bars(grid: Grid, label: Label) -> list[TrussBar]:
    return [TrussBar(row["id"], *ends_of(row), row["area"], row.get("radius")) for row in _BARS.read(grid, label)]


def _on_truss(solve: Callable[..., Any]) -> Callable[..., Any]:
    def solve_truss(nodes: Any, bars: Any, loads: Any, node: str, *rest: Any) -> Any:
        require_one_plane(nodes, loads)
        return solve(Truss(nodes, bars, loads, node), *rest)

    return solve_truss


def _material(boxes: dict[str, PBox], name: str) -> PBox:
    found = [box for typed, box in boxes.items() if _MATERIAL.find(typed) == name]
    require(len(found) == 1, "variables needs one row named {name}", name=name)
    return found[0]


def _loads(boxes: dict[str, PBox]) -> dict[str, PBox]:
    return {name: box for name, box in boxes.items() if not _MATERIAL.find(name)}


def _design(truss: Truss, boxes: dict[str, PBox], limit: float, self_weight: float, kind: str | None) -> TrussCheck:
    strength = next((box for name, box in boxes.items() if _MATERIAL.find(name) == "strength"), None)
    modulus = _material(boxes, "E")
    return deflection_check(truss, modulus, _loads(boxes), limit, self_weight, kind or "envelope", strength)


def _strength(truss: Truss, boxes: dict[str, PBox], self_weight: float, curve: str, kind: str | None) -> TrussStrength:
    modulus, strength = _material(boxes, "E"), _material(boxes, "strength")
    return truss_strength(truss, modulus, strength, _loads(boxes), self_weight, curve, kind or "envelope")


def _checked_bars(result: TrussStrength) -> Grid:
    rows = ([one.bar, one.mode, one.force, one.resistance, one.utilisation] for one in result.bars)
    return [["member", "mode", "force", "resistance", "utilisation"], *rows]


def _monitor(truss: Truss, boxes: dict[str, PBox], measured: float, curve: str, kind: str | None) -> TrussCheck:
    return monitor(truss, _material(boxes, "E"), _material(boxes, "strength"), measured, curve, kind or "envelope")


def _load_test(rows: list[Row], limit: float, confidence: float | None) -> Any:
    return load_test(
        [row["deflection"] for row in rows],
        [row["strain"] for row in rows],
        limit,
        0.95 if confidence is None else confidence,
    )


def _forces(truss: Truss) -> Grid:
    columns = (
        [bar.id for bar in truss.members],
        truss.forces,
        truss.unit_forces,
        truss.lengths,
        truss.areas,
        truss.terms,
    )
    return [["member", "force", "unit_force", "length", "area", "term"], *map(list, zip(*columns, strict=True))]


def _bars(result: Buckling) -> Grid:
    columns = (
        result.bars.ids,
        result.bars.forces,
        result.bars.slenderness,
        result.factor.reduced,
        result.factor.phi,
        result.deflections,
    )
    return [
        ["member", "force", "slenderness", "reduced", "phi", "deflection"],
        *sorted(map(list, zip(*columns, strict=True)), key=lambda row: float(f"{row[-1]:.9g}")),
    ]


_TRUSS = (
    NODES,
    Argument("members", "Table: id, from, to, area; optionally radius (of gyration)", _read_bars, whole=True),
    Argument("loads", "Table: case, node, fx, fy", read_loads, whole=True),
    Argument("node", "The node whose downward deflection is wanted", read_id),
)
_STEEL = (Argument("strength", "Strength of the steel"), Argument("modulus", "E, in the same unit"))
_CURVE = Argument("curve", "a, b or c of the code, or paper for 1 − 0.034·λ̄²", CURVES.read)
_BOUNDS = tuple(replace(item, source=f"bounds.{item.name}") for item in (*BOUNDS[2:], *BOUNDS[:2]))

FUNCTIONS = (
    Function(
        "FR_TRUSS",
        "Bar forces and flexibility of a plane truss, determinate or not.",
        _TRUSS,
        Truss,
        (
            Item("flexibility", "E × the downward deflection of node under the typed loads"),
            Item("redundancy", "Degree of static indeterminacy"),
            Item(
                "forces",
                "member, force, unit_force, length, area, term of the Maxwell–Mohr sum; tension is positive",
                _forces,
                table=True,
            ),
        ),
        Example((*TRUSS, "L2"), 84617.516, "Maxwell–Mohr sum", tolerance=1e-7),
    ),
    Function(
        "FR_TRUSS_DEFLECTION",
        "Design stage: bounds on the reliability of a truss against its deflection limit.",
        (
            *_TRUSS,
            Argument(
                "variables",
                "P-boxes of E and of the factor on each load case; with one case, the other rows add up",
                read_boxes,
                whole=True,
            ),
            Argument("limit", "Allowed deflection"),
            Argument("self_weight", "Deflection from self-weight; 0 for none"),
            KIND,
        ),
        _on_truss(_design),
        (
            *_BOUNDS,
            Item("k", "(limit − self_weight)/flexibility", "coefficient"),
            Item("relief", "The share of the deflection that variable loads take away"),
        ),
        Example(
            (*TRUSS, "L2", [BOX_HEADER, MODULUS, ["P", "normal", 72, 80, 10, 14]], 0.048, 0.002, "parametric"),
            2.10772,
            "closed form",
        ),
    ),
    Function(
        "FR_TRUSS_STRENGTH",
        "Design stage: bounds on the reliability of a truss's weakest bar against yield and buckling.",
        (
            *_TRUSS,
            Argument("variables", "As for FR_TRUSS_DEFLECTION, with a row strength", read_boxes, whole=True),
            Argument("self_weight", "Deflection from self-weight; 0 for none"),
            _CURVE,
            KIND,
        ),
        _on_truss(_strength),
        (
            *_BOUNDS,
            Item("governing", "The weakest bar", "weakest.bar"),
            Item("mode", "Whether it yields or buckles", "weakest.mode"),
            Item("force", "Its force under the mean loads; tension is positive", "weakest.force"),
            Item("resistance", "Its resistance at the least mean strength and E", "weakest.resistance"),
            Item("strength", "That least mean strength"),
            Item("modulus", "That least mean E"),
            Item(
                "bars",
                "member, mode, force, resistance, utilisation at those values; the least reliable first",
                _checked_bars,
                table=True,
            ),
        ),
        # Two ties at 45° carry 1/√2 each: (300e3·0.001 − 141.42)/√(20² + 14.14²) = 6.474.
        Example(
            (
                [["id", "x", "y", "support"], ["A", 0, 1, "pinned"], ["B", 1, 0, None], ["C", 2, 1, "pinned"]],
                [["id", "from", "to", "area", "radius"], ["AB", "A", "B", 0.001, 0.02], ["BC", "B", "C", 0.001, 0.02]],
                [["node", "fy"], ["B", -1]],
                "B",
                [BOX_HEADER, MODULUS, ["strength", "normal", 3e5, 3e5, 2e4, 2e4], ["P", "normal", 200, 200, 20, 20]],
                0,
                "a",
            ),
            6.47395,
            "closed form",
        ),
    ),
    Function(
        "FR_BUCKLING_FACTOR",
        "Buckling factor φ of a compressed bar.",
        (Argument("slenderness", "Buckling length over radius of gyration"), *_STEEL, _CURVE),
        buckling_factor,
        (Item("phi", "φ"), Item("reduced", "Reduced slenderness λ̄")),
        Example((78, 240, 206000, "paper"), 0.7590, "the paper on trusses, eq. 19"),
        vectorised=True,
    ),
    Function(
        "FR_TRUSS_BUCKLING",
        "The deflection of a truss at which its first bar buckles.",
        (*_TRUSS, *_STEEL, _CURVE),
        _on_truss(buckling),
        (
            Item("limit_deflection", "The least of the bars' deflections"),
            Item("governing", "The bar that buckles first"),
            Item(
                "bars",
                "member, force, slenderness, reduced, phi, deflection of each compressed bar, the first to "
                "buckle first",
                _bars,
                table=True,
            ),
        ),
        Example((*TRUSS, "L2", 240e3, 206e6, "paper"), 0.033671, "the paper on trusses, eq. 18"),
    ),
    Function(
        "FR_TRUSS_MONITOR",
        "In service: bounds on the reliability against buckling at a measured deflection.",
        (
            *_TRUSS,
            Argument("variables", "P-boxes with the rows E and strength", read_boxes, whole=True),
            Argument("measured", "Deflection under all the load, self-weight included"),
            _CURVE,
            KIND,
        ),
        _on_truss(_monitor),
        (
            *_BOUNDS,
            Item("governing", "The bar that buckles first"),
            Item("ratio", "The strength/E that this bar needs", "coefficient"),
        ),
        Example(
            (
                *TRUSS,
                "L2",
                [BOX_HEADER, ["E", "constant", 206e6, 206e6, 0, 0], ["strength", "normal", 300e3, 310e3, 15e3, 20e3]],
                0.033671,
                "paper",
            ),
            3,
            "closed form",
            tolerance=1e-3,
        ),
    ),
    Function(
        "FR_LOAD_TEST",
        "Limit deflection from a load test's readings of a bar's strain against deflection.",
        (
            Argument("readings", "Table: deflection, strain", _READINGS.read, whole=True),
            Argument("limit_strain", "The bar's limit strain, such as φ·strength/E"),
            Argument("confidence", "Of limit_low; 0.95 if blank", optional=True),
        ),
        _load_test,
        (
            Item("limit_deflection", "Where the fitted line reaches limit_strain"),
            Item("limit_low", "Where its one-sided prediction limit does"),
            Item("slope", "Strain per deflection"),
            Item("intercept", "Strain at no deflection"),
            Item("r_squared", "R² of the line"),
        ),
        Example(([["deflection", "strain"], [5, -130], [10, -260], [15, -390]], 884), 34, "closed form"),
    ),
)

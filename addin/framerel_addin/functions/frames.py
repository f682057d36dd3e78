"""Frames and beams."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from framerel.errors import Message
from framerel.structures.frames.collapse import Collapse, collapse
from framerel.structures.frames.contributions import KINDS
from framerel.structures.frames.frame import Frame
from framerel.structures.frames.gamma import gamma_s
from framerel.structures.frames.mechanism import hinge_name
from framerel.structures.frames.regular import regular_frame
from framerel.structures.frames.reliability import FrameReliability, frame_reliability
from framerel.structures.frames.weight import minimum_weight
from framerel_addin.cells import geometry, structures
from framerel_addin.cells.values import Grid, read_list
from framerel_addin.cells.variables import matrix_for
from framerel_addin.functions import examples
from framerel_addin.functions.declaration import BETA, PF, PF_ERROR, Argument, Example, Function, Item
from framerel_addin.functions.limit_states import CORRELATION, DITLEVSEN, ESTIMATES

NODES = Argument("nodes", "Table: id, x, y, support (fixed, pinned, roller or blank)", geometry.read_nodes, whole=True)
GEOMETRY = (
    NODES,
    Argument(
        "members",
        "Table: id, from, to, mp (0 for a bar); optionally release, group, npl, ei, ea, behaviour",
        geometry.read_members,
        whole=True,
    ),
    Argument(
        "loads",
        "Table: case, node or member, fx, fy; optionally m, at, qx, qy, qx_plan, qy_plan",
        geometry.read_loads,
        whole=True,
    ),
)
STATISTICS = (
    Argument(
        "cases",
        "Table: case, law, and mean, sd (optionally design) or v, k of the factor on each case's loads; optionally "
        "group, whose cases act one at a time",
        structures.read_cases,
        whole=True,
    ),
    Argument(
        "settings",
        "Names and values: v, k, rho; optionally rho_member, law, m0, target_beta, axial (none, flat, curve), "
        "behaviour (brittle makes every member so)",
        structures.read_settings,
        whole=True,
    ),
    replace(
        CORRELATION,
        help="Between load cases: one number, a matrix, or a table of first, second and rho. Blank: independent",
    ),
)
_EQUATIONS = Argument(
    "equations",
    "A header of sections and load cases, a row mp, and a row for each equation Σ a·M = load",
    structures.read_equations,
    whole=True,
)
_PAPER = "Chichulin and Chichulina"
_LISTED, _DRAWN = 500, 6
_WITH_HINGES = 30
"""The likeliest mechanisms whose hinges are listed one by one."""


def on_frame(solve: Callable[..., Any]) -> Callable[..., Any]:
    def solve_frame(nodes: Any, members: Any, loads: Any, *rest: Any) -> Any:
        geometry.require_one_plane(nodes, loads)
        return solve(Frame(nodes, members, loads), *rest)

    return solve_frame


def with_statistics(solve: Callable[..., Any]) -> Callable[..., Any]:
    return lambda structure, cases, settings, correlation: solve(
        settings.applied_to(structure), cases, settings.steel, matrix_for(correlation, cases)
    )


def _gamma_s(structure: Any, cases: Any, settings: structures.Settings, correlation: Any) -> Any:
    structure = settings.applied_to(structure)
    return gamma_s(structure, cases, settings.steel, matrix_for(correlation, cases), settings.target_beta)


def listing(names: Any) -> Message:
    return Message("{names}", names=names)


def under(alternatives: tuple[str, ...], text: Message | str) -> Message | str:
    """A text about one combination, headed by its cases from groups."""
    return Message("{cases}: {text}", cases=alternatives, text=text) if alternatives else text


def _hinges(result: Collapse) -> Grid:
    model = result.model
    rows = (
        [
            hinge_name(model, one),
            model.members[one.member],
            one.position,
            *model.point(one.member, one.position),
            one.rotation,
        ]
        for one in result.mechanism.hinges
    )
    return [["hinge", "member", "at", "x", "y", "rotation"], *rows]


def _mechanisms(result: FrameReliability) -> Grid:
    rows = (
        [rank, one.beta, one.share, KINDS[one.kind], under(one.alternatives, listing(one.hinge_names))]
        for rank, one in enumerate(result.mechanisms[:_LISTED], 1)
    )
    return [["rank", "beta", "share", "kind", "hinges"], *rows]


def _ranked_hinges(result: FrameReliability) -> Grid:
    rows = (
        [rank, name, *result.model.point(hinge.member, hinge.position), hinge.rotation]
        for rank, one in enumerate(result.mechanisms[:_WITH_HINGES], 1)
        for name, hinge in zip(one.hinge_names, one.hinges, strict=True)
    )
    return [["rank", "hinge", "x", "y", "rotation"], *rows]


def _shapes(result: FrameReliability) -> Grid:
    rows = (
        [rank, result.model.members[point.member], point.position, point.dx, point.dy, int(point.is_hinge)]
        for rank, one in enumerate(result.mechanisms[:_DRAWN], 1)
        for point in one.shape
    )
    return [["rank", "member", "at", "dx", "dy", "is_hinge"], *rows]


def _contributions(result: FrameReliability, level: str | None = None) -> Grid:
    rows = (
        [KINDS[one.level], one.name, one.contribution, one.share, one.significance, one.gain, one.gain_per_steel]
        for one in result.contributions
        if level in (None, one.level)
    )
    return [["level", "name", "contribution", "share", "significance", "gain", "gain_per_steel"], *rows]


def _regular(*lists: Any) -> dict[str, Grid]:
    return structures.frame_tables(regular_frame(*(values or [0] for values in lists)))


def _table(name: str) -> Item:
    return Item(name, f"The table of {name}", lambda tables: tables[name], table=True)


_COLLAPSE = Function(
    "FR_COLLAPSE",
    "Plastic collapse of a plane frame under all its loads. Axial force reduces mp where npl is given.",
    GEOMETRY,
    on_frame(collapse),
    (
        Item("load_factor", "Factor on the loads at collapse"),
        Item("m0", "Factor on mp alone that gives load factor 1"),
        Item("redundancy", "Degree of static indeterminacy"),
        Item("sections", "Number of sections", lambda result: len(result.model.sections)),
        Item("hinges", "hinge, member, at, x, y, rotation", _hinges, table=True),
        Item(
            "moments",
            "member, at, moment, mp at collapse; positive with tension on the right of the member's direction",
            lambda result: [
                ["member", "at", "moment", "mp"],
                *([m.member, m.position, m.moment, m.mp] for m in result.moments),
            ],
            table=True,
        ),
    ),
    Example(examples.FRAME, 42.5, _PAPER, "m0"),
)
_FRAME = Function(
    "FR_FRAME",
    "Reliability of a plane frame against plastic collapse, with the mechanisms found automatically.",
    GEOMETRY + STATISTICS,
    on_frame(with_statistics(frame_reliability)),
    (
        BETA,
        PF,
        PF_ERROR,
        Item("beta_min", "β of the most probable mechanism, by FORM"),
        Item("beta_collapse", "β of the deterministic mechanism, by FORM"),
        replace(DITLEVSEN[0], source=lambda result: result.ditlevsen[0]),
        replace(DITLEVSEN[1], source=lambda result: result.ditlevsen[1]),
        *(replace(item, source=f"linearised.{item.name}") for item in ESTIMATES),
        Item("missing", "Share of pf that the check found outside the listed mechanisms; pf includes it"),
        Item("load_factor", "Factor on the design loads of the worst combination at collapse, with m0 and axial"),
        Item("mechanisms", "rank, beta, share, kind, hinges", _mechanisms, table=True),
        Item(
            "contributions",
            "level, name, contribution, share, significance, gain (in β for 10 % more mp), gain_per_steel",
            _contributions,
            table=True,
        ),
        Item(
            "member_contributions",
            "The same, for members alone",
            lambda result: _contributions(result, "member"),
            table=True,
        ),
        Item("hinges", "rank, hinge, x, y, rotation for the first 30 mechanisms", _ranked_hinges, table=True),
        Item("load_factor_mean", "As load_factor, with each case at its mean"),
        Item("shapes", "rank, member, at, dx, dy, is_hinge: how the first 6 mechanisms move", _shapes, table=True),
    ),
    Example((*examples.FRAME, *examples.FRAME_STATISTICS), 6.1388, "enumeration of all mechanisms", tolerance=5e-4),
)
_GAMMA_S = Function(
    "FR_GAMMA_S",
    "Frame coefficient γ_s: plastic design over the strength that the frame needs as a system.",
    GEOMETRY + STATISTICS,
    on_frame(_gamma_s),
    (
        Item("gamma_s", "m0_plastic/m0_required"),
        Item("m0_plastic", "Factor on mp that gives load factor 1"),
        Item("m0_required", "Factor on mp that gives the frame beta_element, or target_beta"),
        Item("beta_element", "β of one section designed exactly to the code"),
        Item("gamma_s_single", "γ_s from the deterministic mechanism alone"),
    ),
    Example((*examples.FRAME, *examples.FRAME_STATISTICS), 1.1404, "enumeration of all mechanisms", tolerance=1.5e-3),
)


def _from_equations(function: Function, solve: Callable[..., Any]) -> Function:
    return replace(
        function,
        name=f"{function.name}_EQ",
        summary=f"{function.name} for a structure given by its equilibrium equations.",
        arguments=(_EQUATIONS, *function.arguments[3:]),
        solve=solve,
        example=replace(function.example, arguments=(examples.EQUATIONS, *function.example.arguments[3:])),
    )


FUNCTIONS = (
    _COLLAPSE,
    Function(
        "FR_MIN_WEIGHT",
        "Plastic design of least weight: the mp of each group of members.",
        GEOMETRY,
        on_frame(minimum_weight),
        (
            Item(
                "groups",
                "group, mp, length",
                lambda result: [["group", "mp", "length"], *([name, *sizes] for name, sizes in result.groups.items())],
                table=True,
            ),
            Item("weight", "Σ mp·length"),
        ),
        Example(examples.FRAME, 1890, "linear programming", "weight"),
    ),
    _FRAME,
    _GAMMA_S,
    _from_equations(_COLLAPSE, collapse),
    _from_equations(_FRAME, with_statistics(frame_reliability)),
    _from_equations(_GAMMA_S, _gamma_s),
    Function(
        "FR_REGULAR_FRAME",
        "The tables of a regular frame on fixed bases, with the cases Wind and Floor.",
        (
            *(
                Argument(name, text, read_list, whole=True)
                for name, text in (
                    ("storeys", "Heights, from the ground up"),
                    ("bays", "Widths, from the left"),
                    ("column_mp", "One value, or one for each storey"),
                    ("beam_mp", "One value, or one for each storey"),
                )
            ),
            *(
                Argument(name, f"{text}; one value, or one for each storey", read_list, optional=True, whole=True)
                for name, text in (
                    ("wind", "Force to the right at the left joint"),
                    ("point_load", "Force down at each mid-span"),
                    ("spread_load", "Load down per length of beam"),
                )
            ),
        ),
        _regular,
        (_table("nodes"), _table("members"), _table("loads")),
        Example(([[4], [3.5]], 6, 100, 150, 20), 7.5, "by inspection", at=(7, 3)),
    ),
)

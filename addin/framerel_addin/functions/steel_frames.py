"""Whole steel frames and trusses, with second-order collapse and buckling."""

from typing import Any

from framerel.errors import Message
from framerel.structures.frames.model import NAMES_SHOWN
from framerel.structures.geometry import Load, Node
from framerel.structures.stability.analysis import Stability
from framerel.structures.stability.hinges import EVENTS
from framerel.structures.steel_frames.frame import SteelBar, steel_stability
from framerel.structures.steel_frames.result import SteelFrameResult, steel_frame
from framerel_addin.cells.geometry import Oriented, require_one_plane
from framerel_addin.cells.steel import frames
from framerel_addin.cells.steel.basis import basis_of, read_frame_settings
from framerel_addin.cells.tables import Row
from framerel_addin.cells.values import Grid
from framerel_addin.functions.declaration import BETA, PF, PF_ERROR, Argument, Example, Function, Item
from framerel_addin.functions.frames import listing
from framerel_addin.functions.steel_members import ACTIONS, drivers_table

_DRAWN = 6
_NODES = Argument(
    "nodes", "Table: id, x, y (m), support (fixed, pinned, roller or blank)", frames.read_nodes, whole=True
)
_LOADS = Argument(
    "loads",
    "Table: case, node or member, fx, fy (kN); optionally m, at, qx, qy, qx_plan, qy_plan",
    frames.read_loads,
    whole=True,
)
_MEMBER_COLUMNS = ["id", "section", "grade", "class", "utilisation", "code_mode", "beta", "share", "mode"]


def _stability(nodes: Oriented[Node], table: frames.StabilityMembers, loads: Oriented[Load]) -> Stability:
    require_one_plane(nodes, loads)
    lacking = table.without_strength[:NAMES_SHOWN]
    refusal = Message("members lacks {name} for {names}", name="mp", names=lacking) if lacking else None
    return steel_stability(nodes, table.members, loads, refusal)


def _hinges(result: Stability) -> Grid:
    frame, rows = result.frame, []
    for order, one in enumerate(result.hinges, 1):
        start, end = frame.xy[frame.ends[one.member]]
        x, y = start + one.position * (end - start)
        name = frame.members[one.member].id
        rows.append([order, name, one.position, x, y, one.factor, one.moment, one.axial, EVENTS[one.event]])
    return [["order", "member", "at", "x", "y", "load_factor", "moment", "n", "event"], *rows]


def _steel_frame(
    nodes: Oriented[Node], bars: list[SteelBar], loads: Oriented[Load], actions: list[Row], settings: dict[str, Any]
) -> SteelFrameResult:
    require_one_plane(nodes, loads)
    basis = basis_of(actions, settings)
    return steel_frame(nodes, bars, loads, basis.actions, basis.design, settings["rho"], basis.statistics)


def _member_rows(result: SteelFrameResult) -> Grid:
    frame = result.frame
    columns = (
        frame.for_code.members,
        frame.coverages,
        result.check.members,
        result.member_failures,
        result.member_shares,
    )
    return [
        [
            *(member.id, member.section.name, member.steel.name, coverage.section_class),
            *(check.utilisation, check.mode, failure.beta, share, failure.kind),
        ]
        for member, coverage, check, failure, share in zip(*columns, strict=True)
    ]


def _ranked(result: SteelFrameResult) -> Grid:
    rows = _member_rows(result)
    return [_MEMBER_COLUMNS, *(rows[at] for at in result.ranking)]


def _modes(result: SteelFrameResult) -> Grid:
    rows = (
        [rank, one.beta, one.share, one.kind, listing(one.names), listing(one.cases)]
        for rank, one in enumerate(result.failures, 1)
    )
    return [["rank", "beta", "share", "mode", "members", "cases"], *rows]


def _shapes(result: SteelFrameResult) -> Grid:
    rows = (
        [rank, result.frame.bars[point.member].id, point.position, point.dx, point.dy, int(point.is_hinge)]
        for rank, one in enumerate(result.failures[:_DRAWN], 1)
        for point in one.shape
    )
    return [["rank", "member", "at", "dx", "dy", "is_hinge"], *rows]


_PORTAL_NODES = [
    ["id", "x", "y", "support"],
    ["A", 0, 0, "pinned"],
    ["B", 0, 7, None],
    ["C", 12, 8.261, None],
    ["D", 24, 7, None],
    ["E", 24, 0, "pinned"],
]
_PORTAL_MEMBERS = [
    ["id", "from", "to", "section", "grade"],
    ["AB", "A", "B", "IPE 500", "S275"],
    ["BC", "B", "C", "IPE 450", "S275"],
    ["CD", "C", "D", "IPE 450", "S275"],
    ["ED", "E", "D", "IPE 500", "S275"],
]
_PORTAL_LOADS = [
    ["node", "member", "fx", "qy_plan"],
    [None, "BC", None, -10],
    [None, "CD", None, -10],
    ["B", None, 5, None],
]
_BEAM = (
    [["id", "x", "y", "support"], ["A", 0, 0, "pinned"], ["B", 6, 0, "roller"]],
    [["id", "from", "to", "section", "grade", "length_z", "length_lt"], ["AB", "A", "B", "IPE 270", "S235", 0, 0]],
    [["case", "member", "qy"], ["G", "AB", -4.444], ["S", "AB", -11.11]],
    [["case", "kind"], ["G", "dead"], ["S", "snow"]],
    [["code", "EN"], ["class", "CC2"], ["years", 50], ["rho", 1]],
)

FUNCTIONS = (
    Function(
        "FR_STABILITY",
        "Elastic buckling and second-order collapse of a frame or truss in its plane, under all its loads together.",
        (
            _NODES,
            Argument(
                "members",
                "Table: id, from, to, and section, grade or else mp, npl, ei, ea; optionally release, slack",
                frames.read_stability_members,
                whole=True,
            ),
            _LOADS,
        ),
        _stability,
        (
            Item("load_factor", "Factor on the loads at second-order collapse, with nominal fy and no hardening"),
            Item("alpha_cr", "Factor on the loads at elastic buckling"),
            Item("load_factor_plastic", "The collapse factor by first-order plastic theory, with axial force"),
            Item(
                "hinges",
                "order, member, at, x, y, load_factor (at which it forms), moment and n (at collapse), event",
                _hinges,
                table=True,
            ),
        ),
        Example((_PORTAL_NODES, _PORTAL_MEMBERS, _PORTAL_LOADS), 1.291, "OpenSees' hinge model", tolerance=0.005),
    ),
    Function(
        "FR_STEEL_FRAME",
        "Code check and system β of a plane steel frame or truss, with second-order collapse and buckling.",
        (
            _NODES,
            Argument(
                "members",
                "Table: id, from, to, section, grade, length_z, length_lt (m; 0 if held); optionally release, "
                "length_lt_negative, load_level, slack",
                frames.read_steel_bars,
                whole=True,
            ),
            _LOADS,
            ACTIONS,
            Argument(
                "settings",
                "Names and values: code (DBN or EN), class, years, rho (of fy between members); optionally category, "
                "gamma_c, statistics of your own",
                read_frame_settings,
                whole=True,
            ),
        ),
        _steel_frame,
        (
            BETA,
            PF,
            PF_ERROR,
            Item("beta_first_order", "β by first-order plastic theory, with no buckling"),
            Item("beta_code", "β if all the loads were scaled to a utilisation of 1"),
            Item("utilisation", "The largest utilisation of a member by the code, under second-order elastic forces"),
            Item("most_used", "The member that has it", lambda result: result.frame.bars[result.most_used].id),
            Item("code_mode", "Its governing check", lambda result: result.check.members[result.most_used].mode),
            Item("combination", "Its governing combination"),
            Item("alpha_cr", "The least factor on a design combination at elastic buckling in the plane"),
            Item("gamma_s", "The loads that the frame carries as safely as one section, over those of plastic design"),
            Item("mode", "The likeliest way to fail, with its members", lambda result: result.failures[0].text),
            Item("governing", "The member to strengthen first", lambda result: result.frame.bars[result.ranking[0]].id),
            Item("mass", "Of all the members, kg", "frame.mass"),
            Item(
                "members",
                f"{', '.join(_MEMBER_COLUMNS)}; beta and mode are of its likeliest failure, and share is of pf",
                lambda result: [_MEMBER_COLUMNS, *_member_rows(result)],
                table=True,
            ),
            Item("ranked", "The same, with the member to strengthen first at the top", _ranked, table=True),
            Item("modes", "rank, beta, share, mode, members, cases (the variable ones that act)", _modes, table=True),
            Item(
                "drivers",
                "variable, share: of the scatter in the likeliest failure",
                lambda result: drivers_table(result.drivers),
                table=True,
            ),
            Item("shapes", "rank, member, at, dx, dy, is_hinge: the first 6 modes, for FR_SKETCH", _shapes, table=True),
        ),
        Example(_BEAM, 2.85, "plain simulation", tolerance=0.007),
    ),
)

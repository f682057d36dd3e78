"""The inputs, tables and steps that the templates of frames and beams share."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from framerel_addin.cells.values import Grid
from framerel_addin.cells.vocabulary import LAWS
from framerel_addin.templates.columns import CORRELATED_PAIRS, table_of
from framerel_addin.templates.layout import rules
from framerel_addin.templates.layout.check import Check
from framerel_addin.templates.layout.formulas import EMPTY, only_if, quoted
from framerel_addin.templates.layout.records import Input, Step
from framerel_addin.templates.layout.style import THREE
from framerel_addin.templates.layout.tables import TableSheet
from framerel_addin.templates.layout.target import UNKNOWN

PAPER = "Chichulin"
RIGID_PLASTIC = (
    "Plane frame under quasi-static load; point hinges; first-order equilibrium. A slender frame sways or buckles "
    "well below its plastic collapse load."
)
ON_LOADS = (
    "A downward load is negative. at is the share of the member's length; qy_plan is per plan length, and qx_plan per "
    "height."
)
LOAD_COLUMNS = ("case", "node", "member", "fx", "fy", "m", "at", "qx", "qy", "qx_plan", "qy_plan")
STEEL = {"v": "steel_v", "k": "steel_k", "rho": "rho", "law": "steel_law"}
"""Each setting, and its input."""
_HIGH_FACTOR, _ABSURD_FACTOR = 4, 10
"""Of the collapse load over the loads. Frames are sized to 1–2; a mistaken unit is a factor of 10 or more."""
_ROUNDING = 0.0005  # of a load factor, which is shown with three decimals
_NO_VALUE = '"–"'


def frame_call(function: str, settings: str = "settings") -> tuple[str, str]:
    return function, f"nodes,members,loads,cases,{settings},correlation"


@dataclass(frozen=True, kw_only=True)
class Tables:
    """The example, the columns of members and loads, and the room for members."""

    nodes: Grid
    members: Grid
    loads: Grid
    cases: Grid
    member_columns: Sequence[str]
    member_note: str
    load_columns: Sequence[str]
    room: int


def nodes_sheet(check: Check, example: Grid, room: int) -> None:
    nodes = table_of(
        check.book,
        name="nodes",
        title="Nodes",
        notes=["x is to the right and y is up. A roller is held vertically."],
        columns=["id", "x", "y", "support"],
        example=example,
        room=room,
    )
    TableSheet(check, "Nodes", (14, 14, 14, 24), [nodes])


def table_sheets(check: Check, tables: Tables) -> None:
    book = check.book
    nodes_sheet(check, tables.nodes, tables.room)
    members = table_of(
        book,
        name="members",
        title="Members",
        notes=[tables.member_note],
        columns=tables.member_columns,
        example=tables.members,
        room=tables.room,
    )
    TableSheet(check, "Members", [13] * len(tables.member_columns), [members])
    cases = table_of(
        book,
        name="cases",
        title="Load cases",
        notes=[
            "The factor on each case's loads, for the whole service life. Give v and k if the typed load is the design "
            "load, k standard deviations above its mean. Or give mean, sd, and the design factor.",
            "Cases of one group, such as wind from the left and from the right, act one at a time; the worst counts.",
        ],
        columns=["case", "law", "mean", "sd", "v", "k", "design", "group"],
        example=tables.cases,
        room=8,
    )
    loads = table_of(
        book,
        name="loads",
        title="Loads",
        notes=[ON_LOADS],
        columns=tables.load_columns,
        example=tables.loads,
        room=tables.room * 3 // 2,
    )
    widths = (15, 16, 11, 12, 10, 10, 14, 11, 10, 11, 11)[: max(len(cases.columns), len(loads.columns))]
    TableSheet(check, "Loads", widths, [cases, table_of(book, **CORRELATED_PAIRS, room=3), loads])


def steel_inputs(check: Check, k: float, rho: float) -> None:
    book = check.book
    check.input(
        Input(
            name="steel_v",
            text="Coefficient of variation of M_p",
            symbol="v",
            example=0.1,
            rule=rules.SHARE,
            span=rules.SCATTER,
        )
    )
    check.input(
        Input(
            name="steel_k",
            text="Standard deviations from M_p up to its mean",
            symbol="k",
            example=k,
            span=rules.Span(-2, 5),
        )
    )
    check.input(
        Input(
            name="rho",
            text="Correlation between sections",
            symbol="ρ",
            note="steel from one batch is strongly correlated",
            example=rho,
            rule=rules.SHARE,
        )
    )
    laws = [book.word(LAWS, "normal"), book.word(LAWS, "lognormal")]
    check.input(Input(name="steel_law", text="Law of M_p", default=laws[0], rule=rules.one_of(laws)))


def define_settings(check: Check, name: str, formulas: Mapping[str, str]) -> None:
    check.book.define(name, check.working.settings(name, formulas))


def _if_any(formula: str) -> str:
    """A frame that axial force governs has no γ_s, but it has a β and a verdict."""
    return f"IFERROR({formula},{_NO_VALUE})"


def design_steps(check: Check) -> None:
    """The load factors and the frame coefficient, by the range `settings`."""
    frame, gamma = (check.calls(*frame_call(function)) for function in ("FR_FRAME", "FR_GAMMA_S"))
    check.steps("Plastic design")
    for step in (
        Step(
            name="load_factor",
            text="Collapse load factor",
            symbol="λ",
            how="design loads, worst combination",
            value=frame("load_factor"),
            form=THREE,
            is_key=True,
        ),
        Step(
            name="load_factor_mean",
            text="The same on the mean loads",
            symbol="λ_m",
            value=frame("load_factor_mean"),
            form=THREE,
        ),
        Step(
            name="plastic",
            text="Factor on M_p that just carries the design loads",
            symbol="M_0,pl",
            how="linear programme of collapse",
            value=_if_any(gamma("m0_plastic")),
            source=f"{PAPER}, (5)",
            form=THREE,
        ),
        Step(
            name="beta_element",
            text="Index of one section designed to the code",
            symbol="β_el",
            value=_if_any(gamma("beta_element")),
        ),
        Step(
            name="required",
            text="Factor on M_p that gives the structure that index",
            symbol="M_0,req",
            how="β = β_el",
            value=_if_any(gamma("m0_required")),
            form=THREE,
        ),
        Step(
            name="gamma_s",
            text="Frame coefficient",
            symbol="γ_s",
            how="{plastic}/{required}",
            value=_if_any("plastic/required"),
            source=f"{PAPER}, (13)",
            form=THREE,
            is_key=True,
        ),
    ):
        check.step(step)
    why_none = f'IF(OR(ISNUMBER(gamma_s),ISERROR(load_factor)),"{EMPTY}",{gamma("status")})'
    check.computed_line(f"IFERROR({why_none},{quoted(EMPTY)})", "note", lines=2)


def judge_load_factor(check: Check) -> tuple[str, str]:
    """Adds the remarks on it, after those of the analysis. Returns the failure that it may cause."""
    book, shown = check.book, check.quoting("load_factor")
    check.remarks.add(check.calls(*frame_call("FR_GAMMA_S"))("status"), when="ISNUMBER(gamma_s)")
    # Where the typed loads are only a pattern, the mean loads tell the reserve.
    reserve = "MIN(load_factor,load_factor_mean)"
    too_strong = book.say(
        "the structure carries {factor} times its loads; check the units of mp and of the loads, and any multiplier",
        factor=f"FIXED({reserve},1)",
    )
    check.remarks.refuse_if(f"{reserve}>{_ABSURD_FACTOR}", too_strong)
    check.remarks.warn_if(f"{reserve}>{_HIGH_FACTOR}", too_strong)
    check.remarks.warn_if(
        f"load_factor<{1 - _ROUNDING}",
        book.say("the design loads pass the plastic collapse load: λ = {factor}", factor=shown),
    )
    least = only_if("ISNUMBER(gamma_s)", "1/gamma_s", "1")
    reason = book.say(
        "the load factor λ = {factor} < {least}, the least that γ_s allows", factor=shown, least=f"FIXED({least},3)"
    )
    return f"load_factor<{least}-{_ROUNDING}", reason


def step_at_code(check: Check, function: str, settings: Mapping[str, str]) -> None:
    """Adds `beta_at_code`: the β that `function` gives the structure when its M_p just carry the design loads."""
    check.working.settings("settings_at_code", {**settings, "m0": "plastic"})
    knows_design = f"AND(ISNUMBER(plastic),load_factor<=load_factor_mean*{1 + _ROUNDING})"
    beta = check.calls(*frame_call(function, "settings_at_code"))("beta")
    check.step(
        Step(
            name="beta_at_code",
            text="Index of a design that just meets the code",
            symbol="β_λ1",
            how="β with M_p scaled to λ = 1",
            value=f"IFERROR({only_if(knows_design, beta, UNKNOWN)},{UNKNOWN})",
        )
    )

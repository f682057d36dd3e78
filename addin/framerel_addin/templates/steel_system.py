"""The steps, drawing, tables and verdict that the templates of whole steel frames share."""

from dataclasses import dataclass

from framerel_addin.templates import steel, steel_statistics
from framerel_addin.templates.layout import rules
from framerel_addin.templates.layout.check import Check
from framerel_addin.templates.layout.drawing import Drawing, draw
from framerel_addin.templates.layout.records import Input, Shown, Step
from framerel_addin.templates.layout.style import INDEX, PERCENT, PLAIN, THREE, WHOLE
from framerel_addin.templates.layout.target import UNKNOWN, Target
from framerel_addin.templates.steel import Call

ANALYSIS = (
    "η is from second-order elastic forces with the lean of EN 1993-1-1, 5.3.2, and each member's own length as its "
    "buckling length in the plane. β follows the frame to its collapse, hinge by hinge, with a random lean and bow, "
    "and checks each member for buckling on the way. So a frame may have η above 1 and still a good β."
)
_MODES = 6
_ABSURDLY_LIGHT = 0.1
"""Of η. A load in tonnes that is read as kN uses a tenth of the strength."""
_POINTS_OF_A_BENT_MEMBER = 5


@dataclass(frozen=True, kw_only=True)
class Size:
    """The members and arrows that are drawn, the members that are listed, and the height of the canvas."""

    members: int
    arrows: int
    listed: int
    height: float


def check_system(check: Check, target: Target, size: Size, unchecked: str, drawn_loads: str = "loads") -> None:
    """Of the ranges `nodes`, `members`, `loads` and `actions`."""
    steel.define_settings(check, {"rho": "rho"})
    frame = check.calls("FR_STEEL_FRAME", "nodes,members,loads,actions,settings")
    check.remarks.add(frame("status"))
    check.steps("Code check")
    _code_steps(check, frame)
    check.steps("Reliability")
    steel.reliability_steps(check, frame, target)
    _system_steps(check, frame)
    _picture(check, frame, size, drawn_loads)
    _tables(check, frame, size)
    steel_statistics.drivers(check, frame)
    steel_statistics.inputs(check)
    check.input(
        Input(
            name="rho",
            text="Correlation of the yield stress between members",
            symbol="ρ",
            note="our own choice; it matters little",
            default=0.5,
            rule=rules.SHARE,
        )
    )
    check.conclude(steel.verdict(check, target, unchecked, "strength and stability", member="most_used"))


def _code_steps(check: Check, frame: Call) -> None:
    check.step(Step(name="steel_mass", text="Mass of the steel", value=frame("mass"), unit="kg", form=WHOLE))
    check.step(
        Step(
            name="alpha_cr",
            text="Elastic critical load factor",
            symbol="α_cr",
            how="the least of the design combinations",
            value=f"IFERROR({frame('alpha_cr')},{UNKNOWN})",
            source="EN 1993-1-1, 5.2.1*",
        )
    )
    check.step(Step(name="most_used", text="Most used member", value=frame("most_used"), form=PLAIN))
    steel.words_step(check, "combination", "Its governing combination", frame("combination"))
    steel.utilisation_steps(check, frame)
    too_light = check.book.quote("no member is used to a tenth of its strength; check the units of the loads")
    check.remarks.warn_if(f"IFERROR(utilisation<{_ABSURDLY_LIGHT},FALSE)", too_light)


def _system_steps(check: Check, frame: Call) -> None:
    for step in (
        Step(name="pf_error", text="Relative error of P_f", symbol="δ", value=frame("pf_error"), form=PERCENT),
        Step(
            name="beta_first_order",
            text="Index by first-order plastic theory",
            symbol="β_I",
            how="for comparison; nothing buckles",
            value=f"IFERROR({frame('beta_first_order')},{UNKNOWN})",
        ),
        Step(
            name="gamma_s",
            text="Frame coefficient",
            symbol="γ_s",
            how="on the loads of plastic design, for the β of one section",
            value=f"IFERROR({frame('gamma_s')},{UNKNOWN})",
            form=THREE,
        ),
        Step(
            name="weakest",
            text="Strengthen first",
            how="the member with the greatest share of P_f",
            value=frame("governing"),
            form=PLAIN,
            is_key=True,
        ),
    ):
        check.step(step)


def _picture(check: Check, frame: Call, size: Size, loads: str) -> None:
    check.heading("The structure and its likeliest failure")
    drawing = Drawing(
        caption=check.book.quote(
            "To scale, in m, kN and kN/m. Red: the shape at collapse and its hinges, or the member that buckles."
        ),
        height=size.height,
        members=size.members,
        arrows=size.arrows,
        mechanism=frame("shapes"),
        loads=loads,
        moved_points=_POINTS_OF_A_BENT_MEMBER,
    )
    draw(check, drawing)


def _tables(check: Check, frame: Call, size: Size) -> None:
    check.heading("Ways to fail")
    modes = [
        Shown("rank", "No.", WHOLE),
        Shown("mode", "Failure", span=2, is_prose=True),
        Shown("members", "Members", is_prose=True),
        Shown("beta", "β", INDEX),
        Shown("share", "Share of P_f", PERCENT),
        Shown("cases", "Variable loads", span=2),
    ]
    check.result_table(frame("modes"), modes, _MODES, lines=2)
    check.heading("Members, in the order in which to strengthen them")
    members = [
        Shown("id", "Mark", span=2),
        Shown("class", "Class", WHOLE),
        Shown("code_mode", "Governing check", is_prose=True),
        Shown("utilisation", "η", THREE),
        Shown("share", "Share of P_f", PERCENT),
        Shown("section", "Section", span=2),
    ]
    check.result_table(frame("ranked"), members, size.listed, lines=2)

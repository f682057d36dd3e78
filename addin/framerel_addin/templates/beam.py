"""Template `beam`: a beam that fails section by section, ductile against brittle."""

from collections.abc import Callable

from framerel_addin.cells.vocabulary import BEHAVIOURS
from framerel_addin.templates import TITLES, structure
from framerel_addin.templates.layout import charts
from framerel_addin.templates.layout.book import Book
from framerel_addin.templates.layout.check import Check
from framerel_addin.templates.layout.drawing import Drawing, draw
from framerel_addin.templates.layout.formulas import Formula, only_if, quoted
from framerel_addin.templates.layout.records import Input, Shown, Step
from framerel_addin.templates.layout.style import INDEX, PERCENT, PROBABILITY, WHOLE
from framerel_addin.templates.layout.target import Target
from framerel_addin.templates.structure import frame_call

_ROOM = 30
_VARIANTS = {"ductile": "Ductile", "brittle": "Brittle"}
# A propped cantilever under design loads, with a little more strength than plastic design asks for.
_TABLES = structure.Tables(
    nodes=[["id", "x", "y", "support"], ["A", 0, 0, "fixed"], ["B", 5, 0, None], ["C", 10, 0, "roller"]],
    members=[["id", "from", "to", "mp"], ["AB", "A", "B", 300], ["BC", "B", "C", 300]],
    loads=[["case", "node", "fy"], ["Q", "B", -160]],
    cases=[["case", "law", "v", "k"], ["Q", "normal", 0.2, 3]],
    member_columns=["id", "from", "to", "mp", "ei"],
    member_note="mp is the design plastic moment. Leave ei blank for a beam of one stiffness.",
    load_columns=["case", "node", "member", "fy", "at", "qy"],
    room=_ROOM,
)
Calls = list[Callable[[str], str]]


def lay_out(book: Book) -> None:
    check = Check(book, TITLES["beam"])
    check.heading("Inputs")
    check.line("Nodes, members and loads are on their own sheets.")
    target = Target(check, knows_design=True, loads_follow_life=False)
    behaviour = Input(name="behaviour", text="Behaviour of the sections", note="decides which column the verdict takes")
    is_ductile, _ = check.choice(behaviour, [book.word(BEHAVIOURS, name) for name in _VARIANTS])
    structure.steel_inputs(check, k=2, rho=1)
    structure.table_sheets(check, _TABLES)
    structure.define_settings(check, "settings", structure.STEEL)
    for name in _VARIANTS:
        check.working.settings(f"settings_{name}", structure.STEEL | {"behaviour": quoted(name)})
        book.define(f"members_{name}", book.area_of("members"))
    calls = [check.calls(*frame_call("FR_FAILURE_PATHS", f"settings_{name}")) for name in _VARIANTS]

    structure.design_steps(check)
    check.steps("Levels of failure", _VARIANTS)
    _level_steps(check, calls, is_ductile)
    too_weak = structure.judge_load_factor(check)
    structure.step_at_code(check, "FR_FAILURE_PATHS", structure.STEEL | {"behaviour": "behaviour"})
    target.step_of_en()
    target.step_of_choice()
    unchecked = "lateral buckling, shear, deflection, rotation capacity, connections"
    check.conclude(target.verdict("collapse in bending", unchecked, [too_weak]))

    _sketch(check)
    for call, name in zip(calls, _VARIANTS.values(), strict=True):
        _paths(check, call, name)
    _chart(check, calls)
    check.assumptions(
        "The beam is analysed elastically after each failure. A ductile section keeps its plastic moment; a "
        "brittle one carries none. All loads rise together, with no dynamic effect."
    )
    check.finish()


def _level_steps(check: Check, calls: Calls, is_ductile: str) -> None:
    for item, text, symbol, how in (
        ("level1_low", "Level 1: lower bound", "", "max P_i"),
        ("level1_high", "Level 1: upper bound", "", "1 − Π(1 − P_i)"),
        ("pf_first", "Probability of a first failure", "P_1", "P(any section fails)"),
        ("level2_low", "Level 2: lower bound", "", "max (P_i·P(j|i))"),
        ("level2_high", "Level 2: upper bound", "", "1 − Π(1 − min(P_i, P(j|i)))"),
        ("pf", "Probability of collapse", "P_f", "P(any mechanism forms)"),
        ("pf_pruned", "Its part on paths not listed", "", ""),
    ):
        values = [call(item) for call in calls]
        check.step(
            Step(name=item, text=text, symbol=symbol, how=how, value=values, form=PROBABILITY, is_key=bool(symbol))
        )
    betas = [call("beta") for call in calls]
    check.step(
        Step(name="beta", text="Reliability index", symbol="β", how="−Φ⁻¹({pf})", value=betas, source="EN 1990, (C.1)")
    )
    check.step(
        Step(
            name="beta",
            text="Governing reliability index",
            symbol="β",
            how="for the behaviour chosen",
            value=only_if(is_ductile, "beta_ductile", "beta_brittle"),
            is_key=True,
        )
    )
    for call, is_chosen in zip(calls, (is_ductile, f"NOT({is_ductile})"), strict=True):
        check.remarks.add_error_of(call("status"))
        check.remarks.add(call("status"), when=is_chosen)


def _sketch(check: Check) -> None:
    check.heading("The beam and its likeliest mechanism")
    shapes = check.calls(*frame_call("FR_FRAME"))("shapes")
    caption = check.book.say("To scale, in m, kN and kN/m. Red: mechanism {rank} and its hinges.", rank="1")
    draw(check, Drawing(caption=caption, height=25, members=_ROOM, arrows=50, mechanism=shapes))


def _paths(check: Check, call: Callable[[str], str], name: str) -> None:
    check.heading(f"{name} sections: margins and paths")
    events = [
        Shown("level", "Lvl", WHOLE),
        Shown("after", "After the failure of"),
        Shown("section", "Section", span=2),
        Shown("beta", "β", INDEX, span=2),
        Shown("pf", "P", PROBABILITY, span=2),
    ]
    check.result_table(call("events"), events, 6)
    paths = [
        Shown("rank", "No.", WHOLE),
        Shown("path", "Path to collapse", span=3, is_prose=True),
        Shown("share", "Share of P_f", PERCENT, span=2),
        Shown("pf", "P", PROBABILITY, span=2),
    ]
    check.result_table(call("paths"), paths, 3)


def _chart(check: Check, calls: Calls) -> None:
    bars = {
        "First failure": calls[0]("beta_first"),
        "Collapse, ductile": "beta_ductile",
        "Collapse, brittle": "beta_brittle",
        "Target": "target",
    }
    points = check.working.block([[check.book.t(text), Formula(f"IFERROR({value},0)")] for text, value in bars.items()])
    charts.place(
        check, charts.bars(check, ("Ductile against brittle", "", "β"), points.column(0), points.column(1)), height=115
    )

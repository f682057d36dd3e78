"""Template `frame`: a plane frame as a system of mechanisms."""

from framerel_addin.cells.vocabulary import AXIAL
from framerel_addin.functions import examples
from framerel_addin.templates import TITLES, structure
from framerel_addin.templates.layout import charts, rules, style
from framerel_addin.templates.layout.book import Book
from framerel_addin.templates.layout.charts import Curve
from framerel_addin.templates.layout.check import Check
from framerel_addin.templates.layout.drawing import Drawing, draw
from framerel_addin.templates.layout.formulas import EMPTY, Formula, quoted
from framerel_addin.templates.layout.records import Input, Shown, Step
from framerel_addin.templates.layout.style import INDEX, PERCENT, PROBABILITY, WHOLE
from framerel_addin.templates.layout.target import Target
from framerel_addin.templates.structure import PAPER, frame_call

_MEMBERS, _MECHANISMS, _CONTRIBUTORS = 120, 6, 8
_PAPERS_M0 = 42.5  # kNm; the paper gives each mp as a multiple of it
_PAPERS_GAMMA = 1.1
_SETTINGS = structure.STEEL | {
    "rho_member": "rho_member",
    "m0": "multiplier",
    "axial": 'IF(axial="",IF(COUNT(members_npl)>0,"curve","none"),axial)',
}


def lay_out(book: Book) -> None:
    check = Check(book, TITLES["frame"])
    check.line(
        "This is first-order plastic theory. For real sections, with sway and buckling, use the sheet steel-frame or "
        "portal."
    )
    check.heading("Inputs")
    check.line("Nodes, members and loads are on their own sheets.")
    target = Target(check, knows_design=True, loads_follow_life=False)
    _inputs(check)
    _tables(check)
    structure.define_settings(check, "settings", _SETTINGS)

    structure.design_steps(check)
    check.steps("The frame as a system")
    _system_steps(check)
    too_weak = structure.judge_load_factor(check)
    structure.step_at_code(check, "FR_FRAME", _SETTINGS)
    target.step_of_en()
    target.step_of_choice()
    unchecked = "buckling, second-order sway, deflection, rotation capacity, connections"
    check.conclude(target.verdict("plastic collapse", unchecked, [too_weak]))

    _mechanisms(check)
    charts.place(check, _contribution_chart(check), _gamma_chart(check), height=170)
    check.assumptions(
        structure.RIGID_PLASTIC,
        "The papers recommend γ_s = 1.1 for any frame. That rests on independent sections: with steel from one "
        "batch even 1.1 may be unsafe, as the chart shows.",
    )
    check.finish()


def _inputs(check: Check) -> None:
    structure.steel_inputs(check, k=3, rho=0.5)
    for one in (
        Input(
            name="rho_member",
            text="Correlation within a member",
            symbol="ρ_m",
            note="blank: the same as ρ",
            rule=rules.SHARE,
            is_optional=True,
        ),
        Input(
            name="multiplier",
            text="Multiplier of every M_p",
            symbol="M_0",
            note="1 if mp is typed in kNm",
            default=1,
            rule=rules.POSITIVE,
        ),
        Input(
            name="axial",
            text="Axial force reduces M_p",
            note="flat: 0.85 on columns; curve: by npl; blank: curve if any npl is given",
            rule=rules.one_of(check.book.words(AXIAL)),
            is_optional=True,
        ),
        Input(
            name="shown",
            text="Mechanism to draw",
            note="its rank in the table of mechanisms",
            default=1,
            rule=rules.POSITIVE,
            span=rules.Span(1, _MECHANISMS),
        ),
    ):
        check.input(one)


def _tables(check: Check) -> None:
    nodes, (header, *members), loads = examples.FRAME
    tables = structure.Tables(
        nodes=nodes,
        members=[header, *([*row[:3], row[3] * _PAPERS_M0, None] for row in members)],
        loads=loads,
        cases=examples.FRAME_STATISTICS[0],
        member_columns=["id", "from", "to", "mp", "release", "npl", "ei"],
        member_note="mp is the design plastic moment; 0 makes a bar that carries only axial force. "
        "With ei, in kNm², the sheet warns where second-order effects matter.",
        load_columns=structure.LOAD_COLUMNS,
        room=_MEMBERS,
    )
    structure.table_sheets(check, tables)


def _system_steps(check: Check) -> None:
    frame = check.calls(*frame_call("FR_FRAME"))
    for step in (
        Step(
            name="beta_collapse",
            text="Index of the deterministic mechanism",
            symbol="β_d",
            how="Σ|θ|·M − Σ w·Q ≤ 0",
            value=frame("beta_collapse"),
            source=f"{PAPER}, (9)",
        ),
        Step(
            name="beta_min",
            text="Index of the most probable mechanism",
            symbol="β_min",
            how="the least of all mechanisms",
            value=frame("beta_min"),
        ),
        Step(name="pf_low", text="Lower bound on P_f", how="Ditlevsen", value=frame("ditlevsen_low"), form=PROBABILITY),
        Step(
            name="pf_high", text="Upper bound on P_f", how="Ditlevsen", value=frame("ditlevsen_high"), form=PROBABILITY
        ),
        Step(
            name="pf",
            text="Failure probability in T years",
            symbol="P_f",
            how="P(any mechanism forms)",
            value=frame("pf"),
            form=PROBABILITY,
            is_key=True,
        ),
        Step(name="pf_error", text="Its relative standard error", symbol="δ", value=frame("pf_error"), form=PERCENT),
        Step(
            name="beta",
            text="Reliability index",
            symbol="β",
            how="−Φ⁻¹({pf})",
            value=frame("beta"),
            source="EN 1990, (C.1)",
            is_key=True,
        ),
    ):
        check.step(step)
    check.remarks.add(frame("status"))


def _mechanisms(check: Check) -> None:
    frame = check.calls(*frame_call("FR_FRAME"))
    check.heading("The frame and its mechanisms")
    caption = check.book.say("To scale, in m, kN and kN/m. Red: mechanism {rank} and its hinges.", rank="shown")
    draw(
        check, Drawing(caption=caption, height=58, members=_MEMBERS, arrows=80, mechanism=frame("shapes"), rank="shown")
    )
    columns = [
        Shown("rank", "No.", WHOLE),
        Shown("kind", "Kind"),
        Shown("beta", "β", INDEX),
        Shown("hinges", "Hinges", span=4, is_prose=True),
        Shown("share", "Share of P_f", PERCENT),
    ]
    check.result_table(frame("mechanisms"), columns, _MECHANISMS, lines=2)


def _contribution_chart(check: Check) -> object:
    table = check.calls(*frame_call("FR_FRAME"))("member_contributions")
    rows = check.working.rows_of(table, ("name", "share"), _CONTRIBUTORS)
    points = check.working.plain_copy(rows, [quoted(EMPTY), "0"])
    return charts.bars(check, ("Contribution of members to failure", "", "Share"), points.column(0), points.column(1))


def _gamma_chart(check: Check) -> object:
    rows = []
    for at, rho in enumerate((0, 0.25, 0.5, 0.75, 1)):
        changed = {"rho": str(rho), "rho_member": f"MAX({rho},rho_member)"}
        structure.define_settings(check, f"settings_{at}", _SETTINGS | changed)
        gamma = check.calls(*frame_call("FR_GAMMA_S", f"settings_{at}"))("gamma_s")
        rows.append([rho, Formula(f"IFERROR({gamma},0)"), _PAPERS_GAMMA])
    points = check.working.block(rows)
    curves = [
        Curve("Frame coefficient", points.column(0), points.column(1)),
        Curve("The papers' 1.1", points.column(0), points.column(2), style.RED, "dashes"),
    ]
    chart = charts.scatter(check, ("Frame coefficient against ρ", "Correlation between sections", ""), curves)
    chart.x_axis.scaling.min, chart.x_axis.scaling.max, chart.y_axis.scaling.min = 0, 1, 0.8
    return chart

"""Template `frame`: a plane frame as a system of mechanisms."""

from framerel_addin.cells.vocabulary import AXIAL
from framerel_addin.functions import examples
from framerel_addin.templates import TITLES, charts, structure, style
from framerel_addin.templates.book import EMPTY, Book, Formula, Sheet
from framerel_addin.templates.recipe import Recipe
from framerel_addin.templates.style import INDEX, PERCENT, POSITIVE, PROBABILITY, THREE, WHOLE

_MEMBERS = 120
_PAPER = "Chichulin"
_SETTINGS = {
    "v": "steel_v",
    "k": "steel_k",
    "rho": "rho",
    "rho_member": "rho_member",
    "law": "steel_law",
    "m0": "multiplier",
    "axial": 'IF(axial="",IF(COUNT(INDEX(members,0,6))>0,"curve","none"),axial)',  # column 6 is npl
}


def lay_out(book: Book) -> None:
    check = Recipe(book, TITLES["frame"])
    _tables(book)
    data = structure.data_sheet(book)
    check.heading("Inputs")
    check.line(
        "Nodes, members and loads are on their own sheets. The example is the two-storey frame of Chichulin and "
        "Chichulina."
    )
    check.target_inputs()
    check.input("multiplier", "Multiplier of every mp", "M0", 42.5, "kNm", POSITIVE, "1 if mp is typed in kNm")
    structure.steel_inputs(check, 3, 0.5)
    check.input(
        "rho_member",
        "Correlation within a member",
        "ρm",
        None,
        rule=style.SHARE,
        note="blank: the same as ρ",
        needed="FALSE",
    )
    check.input(
        "axial",
        "Axial force reduces mp",
        "",
        None,
        rule=style.one_of(book.words(AXIAL)),
        note="flat: 0.85 on columns; curve: by npl; blank: curve if any npl is given",
        needed="FALSE",
    )
    check.input("shown", "Mechanism to draw", "", 1, rule=POSITIVE, note="its rank in the table of mechanisms")
    data.heading("Settings")
    structure.settings(data, "settings", _SETTINGS)
    frame, gamma = (
        check.calls(name, "nodes,members,loads,cases,settings,correlation") for name in ("FR_FRAME", "FR_GAMMA_S")
    )

    check.steps("Plastic design")
    check.step(
        "plastic",
        "M0 that just carries the design loads",
        "M0,pl",
        "linear programme of collapse",
        _if_any(gamma("m0_plastic")),
        "kNm",
        f"{_PAPER}, (5)",
    )
    check.step(
        "load_factor", "Collapse load factor", "λ", "design loads, worst combination", frame("load_factor"), form=THREE
    )
    check.steps("The frame as a system")
    check.step(
        "beta_collapse",
        "Index of the deterministic mechanism",
        "βd",
        "Σ|θ|·M − Σ w·Q ≤ 0",
        frame("beta_collapse"),
        source=f"{_PAPER}, (9)",
        form=INDEX,
    )
    check.step(
        "beta_min",
        "Index of the most probable mechanism",
        "βmin",
        "the least of all mechanisms",
        frame("beta_min"),
        form=INDEX,
    )
    check.step("pf_low", "Lower bound on Pf", "", "Ditlevsen", frame("ditlevsen_low"), form=PROBABILITY)
    check.step("pf_high", "Upper bound on Pf", "", "Ditlevsen", frame("ditlevsen_high"), form=PROBABILITY)
    check.step(
        "pf", "Failure probability in T years", "Pf", "P(any mechanism forms)", frame("pf"), form=PROBABILITY, key=True
    )
    check.step("pf_error", "Its relative standard error", "δ", "", frame("pf_error"), form=PERCENT)
    check.step(
        "beta", "Reliability index", "β", "−Φ⁻¹(Pf)", frame("beta"), source="EN 1990, (C.1)", form=INDEX, key=True
    )
    target = check.target_step()
    check.steps("Frame coefficient")
    check.step(
        "beta_element",
        "Index of one section designed to the code",
        "βel",
        "",
        _if_any(gamma("beta_element")),
        form=INDEX,
    )
    check.step(
        "required", "M0 that gives the frame that index", "M0,req", "β = βel", _if_any(gamma("m0_required")), "kNm"
    )
    check.step(
        "gamma_s",
        "Frame coefficient",
        "γs",
        "M0,pl/M0,req",
        _if_any("plastic/required"),
        source=f"{_PAPER}, (13)",
        form=THREE,
        key=True,
    )
    # A frame that axial force governs has no γs, but it has a β and a verdict.
    check.put(1, Formula(f'IF(ISNUMBER(gamma_s),"{EMPTY}",{gamma("status")})'), "note", len(check.widths), lines=2)
    check.row += 1
    check.conclude_on_beta([frame("status"), target, f'IF(ISNUMBER(gamma_s),{gamma("status")},"OK")'])

    check.new_page()
    check.heading("Mechanisms, the most probable first")
    columns = [
        ("rank", "No.", WHOLE),
        ("kind", "Kind", "General"),
        ("beta", "β", INDEX),
        ("hinges", "Hinges", ""),
        ("share", "Share of Pf", PERCENT),
    ]
    check.result_table(frame("mechanisms"), columns, 6, lines=2, spans=(1, 1, 1, 4, 1))
    data.heading("Hinges")
    x, y = data.result_table(
        frame("hinges"), [("x", "x", "General"), ("y", "y", "General")], _MEMBERS, "repeat", key="shown"
    )
    data.heading("Contributions")
    names, shares = data.result_table(
        frame("member_contributions"), [("name", "Member", "General"), ("share", "Share", THREE)], 8
    )
    picture = structure.drawing(
        check, data, "The frame and the chosen mechanism", _MEMBERS, [charts.Curve("Hinges", x, y, style.RED, "points")]
    )
    charts.place(
        check,
        picture,
        charts.bars(check, ("Contribution of members to Pf", "", "Share"), names, shares),
        rows=16,
        split=4,
    )
    charts.place(check, _gamma_chart(check, data), rows=13)
    check.assumptions(
        structure.RIGID_PLASTIC,
        "The papers recommend γs = 1.1 for any frame. That rests on independent sections: with steel from one "
        "batch even 1.1 may be unsafe, as the chart shows.",
    )


def _if_any(formula: str) -> str:
    return f'IFERROR({formula},"–")'


def _tables(book: Book) -> None:
    nodes, members, loads = examples.FRAME
    structure.table(
        Sheet(book, "Nodes", (14, 14, 14, 24)),
        "nodes",
        "Nodes",
        "id x y support",
        nodes,
        90,
        "x is to the right and y is up. A roller is held vertically.",
    )
    structure.table(
        Sheet(book, "Members", (14,) * 6),
        "members",
        "Members",
        "id from to mp release npl",
        members,
        _MEMBERS,
        "mp is the design plastic moment, or its ratio to M0; 0 makes a bar that carries only axial force.",
    )
    sheet = Sheet(book, "Loads", (15, 16, 11, 10, 10, 10, 14, 11, 10, 11, 11))
    structure.table(
        sheet,
        "cases",
        "Load cases",
        "case law mean sd v k design group",
        examples.FRAME_STATISTICS[0],
        8,
        structure.CASES_NOTE,
        "Cases of one group, such as wind from the left and from the right, act one at a time, and the worst counts.",
    )
    structure.table(sheet, "correlation", "Correlated pairs", "first second rho", [[]], 3)
    structure.table(
        sheet,
        "loads",
        "Loads",
        "case node member fx fy m at qx qy qx_plan qy_plan",
        loads,
        100,
        "A downward load is negative. at is the share of the member's length; qy_plan is per plan length, and "
        "qx_plan per height.",
    )


def _gamma_chart(check: Recipe, data: Sheet) -> object:
    data.heading("γs against ρ")
    rows = []
    for at, rho in enumerate((0, 0.25, 0.5, 0.75, 1)):
        structure.settings(
            data, f"settings_{at}", _SETTINGS | {"rho": str(rho), "rho_member": f"MAX({rho},rho_member)"}
        )
        rows.append([rho, Formula(f"FR_GAMMA_S(nodes,members,loads,cases,settings_{at},correlation)"), 1.1])
    rhos, gammas, blanket = data.formula_table([("ρ", ""), ("γs", THREE), ("The papers' 1.1", "")], rows)
    chart = charts.scatter(
        check,
        ("γs against ρ", "Correlation between sections", "γs"),
        [charts.Curve("γs", rhos, gammas), charts.Curve("The papers' 1.1", rhos, blanket, style.RED, "dashes")],
    )
    chart.x_axis.scaling.min, chart.x_axis.scaling.max, chart.y_axis.scaling.min = 0, 1, 0.8
    return chart

"""Template `truss`: reliability by deflection with p-boxes, at the design stage and in service."""

from framerel_addin.cells.values import Grid
from framerel_addin.cells.vocabulary import CURVES, PBOX_KINDS
from framerel_addin.functions import examples
from framerel_addin.templates import TITLES, charts, structure, style
from framerel_addin.templates.book import Book, Formula, Sheet
from framerel_addin.templates.recipe import Recipe
from framerel_addin.templates.style import INDEX, NOT_NEGATIVE, ONE, POSITIVE, PROBABILITY, SIZED, THREE

_STEPS = 24
"""Of a p-box's curves."""
_BARS = 53
_TRUSS = "nodes,members,loads,watched"
_SERVICE = 'IF(measured="",{none},{formula})'


def lay_out(book: Book) -> None:
    check = Recipe(book, TITLES["truss"])
    check.heading("Inputs")
    check.line("The truss and the p-boxes are on their own sheets. Units are kN and m, so E and strength are in kPa.")
    check.input("watched", "Node whose deflection is checked", "", "L2", rule=None)
    check.input(
        "kind", "Kind of bounds", "", book.word(PBOX_KINDS, "envelope"), rule=style.one_of(book.words(PBOX_KINDS)[:2])
    )
    check.input("limit", "Allowed deflection", "Δlim", 0.048, "m", POSITIVE)
    check.input("self_weight", "Deflection from self-weight", "Δsw", 0.002, "m", NOT_NEGATIVE)
    check.input("target_design", "Target β for deflection", "βt,1", 1.5, note="EN 1990, Table C2: 1.5 in 50 years")
    check.input(
        "measured",
        "Deflection measured in service",
        "Δ",
        0.024,
        "m",
        POSITIVE,
        "self-weight included; blank at the design stage",
        "FALSE",
    )
    check.input("curve", "Buckling curve", "", "a", rule=style.one_of(book.words(CURVES)))
    check.input("target_service", "Target β for buckling", "βt,2", 3.8, note="EN 1990, Table B2")
    truss = check.calls("FR_TRUSS", _TRUSS)
    design = check.calls("FR_TRUSS_DEFLECTION", f"{_TRUSS},variables,limit,self_weight,kind")
    service = check.calls("FR_TRUSS_MONITOR", f"{_TRUSS},variables,measured,curve,kind")
    buckling = check.calls("FR_TRUSS_BUCKLING", f"{_TRUSS},INDEX(variables,3,3),INDEX(variables,2,4),curve")

    def measured(formula: str, none: str = '"—"') -> str:
        return _SERVICE.format(none=none, formula=formula)

    check.steps("Design stage")
    check.step("flexibility", "Flexibility", "S", "Σ n1·ψ·l/A", truss("flexibility"), "1/m", "Maxwell–Mohr", ONE)
    check.step(
        "allowed",
        "Load allowed per unit E",
        "k",
        "(Δlim − Δsw)/S",
        check.number("(limit-self_weight)/flexibility"),
        "m²",
        form="0.000E+00",
    )
    check.step("design_pf_high", "Upper bound on Pf", "", "P(k·E − P ≤ 0)", design("pf_high"), form=PROBABILITY)
    check.step("design_pf_low", "Lower bound on Pf", "", "", design("pf_low"), form=PROBABILITY)
    check.step(
        "design_low",
        "Lower bound on β",
        "βmin",
        "−Φ⁻¹(Pf)",
        design("beta_low"),
        source="EN 1990, (C.1)",
        form=INDEX,
        key=True,
    )
    check.step("design_high", "Upper bound on β", "βmax", "", design("beta_high"), form=INDEX, key=True)
    check.steps("In service")
    check.step(
        "governing", "Bar that buckles first", "", "at the least mean strength", buckling("governing"), form="General"
    )
    check.step(
        "buckles_at",
        "Deflection at which it buckles",
        "Δult",
        "φ·σ·A·S/(|ψ|·E)",
        buckling("limit_deflection"),
        "m",
        form="0.0000",
    )
    check.step("service_pf", "Upper bound on Pf", "", "P(Δult ≤ Δ)", measured(service("pf_high")), form=PROBABILITY)
    check.step(
        "service_low",
        "Lower bound on β",
        "βmin",
        "−Φ⁻¹(Pf)",
        measured(service("beta_low")),
        source="EN 1990, (C.1)",
        form=INDEX,
        key=True,
    )
    check.step("service_high", "Upper bound on β", "βmax", "", measured(service("beta_high")), form=INDEX, key=True)

    def reaches(side: str) -> str:
        return f"AND(design_{side}>=target_design,{measured(f'service_{side}+0>=target_service', 'TRUE')})"

    outcomes = [
        (reaches("low"), book.quote("OK") + "&" + book.quote(": the whole interval of β reaches the target")),
        (reaches("high"), book.quote("MORE DATA NEEDED: the target lies inside the interval of β")),
    ]
    check.conclude(
        [truss("status"), design("status"), buckling("status"), measured(service("status"), '"OK"')],
        outcomes,
        book.quote("FAILS") + "&" + book.quote(": the whole interval of β is below the target"),
    )
    _tables(check, truss("forces"), buckling("bars"))
    data = structure.data_sheet(book)
    check.new_page()
    charts.place(check, structure.drawing(check, data, "The truss", _BARS), rows=13)
    charts.place(
        check,
        _box_chart(check, data, 2, "P-box of E"),
        _box_chart(check, data, 4, "P-box of the first load"),
        rows=15,
        split=4,
    )
    check.assumptions(
        "The truss is linear elastic and pin-jointed, and its loads keep their typed proportions. A bar buckles "
        "over its whole length. Yield in tension and connections are not checked.",
        "The variables are independent. Each stage passes only if the whole interval of β reaches its target; "
        "more measurements narrow the interval (FR_PBOX_SAMPLE).",
    )


def _tables(check: Recipe, forces: str, bars: str) -> None:
    book = check.book
    sheet = Sheet(book, "P-boxes", (14, 18, 15, 15, 15, 15))
    boxes: Grid = [
        examples.BOX_HEADER,
        examples.MODULUS,
        [book.t("strength"), "normal", 285e3, 300e3, 15e3, 20e3],
        [book.t("snow"), "gumbel", 44, 50, 8, 11],
        [book.t("dead"), "normal", 28, 30, 2, 3],
    ]
    structure.table(
        sheet,
        "variables",
        "P-boxes",
        " ".join(examples.BOX_HEADER),
        boxes,
        8,
        "Keep E and strength in the first two rows. The other rows add up to the factor on the loads; with "
        "several load cases, name a row after each.",
    )
    sheet = Sheet(book, "Nodes", (18, 18, 18, 24))
    nodes, members, loads = examples.TRUSS
    structure.table(sheet, "nodes", "Nodes", "id x y support", nodes, 30)
    structure.table(sheet, "loads", "Loads", "case node fx fy", loads, 13, "A downward load is negative.")
    sheet = Sheet(book, "Members", (21,) * 5)
    structure.table(
        sheet,
        "members",
        "Members",
        "id from to area radius",
        [members[0], *([*row[:4], round(row[4], 5)] for row in members[1:])],
        _BARS,
    )
    sheet = Sheet(book, "Bars", (17,) * 6)
    sheet.heading("The Maxwell–Mohr sum, bar by bar")
    sheet.result_table(
        forces,
        [
            ("member", "Member", "General"),
            ("force", "ψ", THREE),
            ("unit_force", "n1", THREE),
            ("length", "l, m", THREE),
            ("area", "A, m²", SIZED),
            ("term", "n1·ψ·l/A", ONE),
        ],
        _BARS,
    )
    sheet.new_page()
    sheet.heading("Compressed bars, the first to buckle first")
    sheet.result_table(
        bars,
        [
            ("member", "Member", "General"),
            ("force", "ψ", THREE),
            ("slenderness", "λ", ONE),
            ("reduced", "λ̄", INDEX),
            ("phi", "φ", THREE),
            ("deflection", "Δult, m", "0.0000"),
        ],
        _BARS // 2,
    )


def _box_chart(check: Recipe, data: Sheet, row: int, title: str) -> object:
    law, low, high, least, most = (f"INDEX(variables,{row},{column})" for column in range(2, 7))
    data.heading(title)
    # One call for the whole curve, since in Excel each call crosses to Python.
    abscissae = data.area(data.row + 1, 1, data.row + _STEPS + 1)
    call = f'FR_PBOX_CDF({law},{low},{high},{least}+0,{most}+0,{abscissae},{{"low","high"}})'
    rows = [
        [Formula(f"{low}-3*{most}+{step}/{_STEPS}*({high}-{low}+7*{most})"), *map(Formula, cdfs)]
        for step, cdfs in enumerate(data.book.array(call, _STEPS + 1, 2))
    ]
    x, lower, upper = data.formula_table([("x", SIZED), ("Lower CDF", THREE), ("Upper CDF", THREE)], rows)
    chart = charts.scatter(
        check,
        (title, "", "P(X ≤ x)"),
        [charts.Curve("Lower CDF", x, lower), charts.Curve("Upper CDF", x, upper, style.ORANGE)],
    )
    chart.y_axis.scaling.max = 1
    if row == 2:
        chart.x_axis.number_format = "0.0E+00"
    return chart

"""Template `beam`: a beam that fails section by section, ductile against brittle."""

from framerel_addin.cells.vocabulary import BEHAVIOURS
from framerel_addin.functions import examples
from framerel_addin.templates import TITLES, charts, structure, style
from framerel_addin.templates.book import Book, Formula, Sheet
from framerel_addin.templates.recipe import Recipe
from framerel_addin.templates.style import INDEX, PERCENT, PROBABILITY, WHOLE

_ROOM = 10
_VARIANTS = {"ductile": "Ductile", "brittle": "Brittle"}


def lay_out(book: Book) -> None:
    check = Recipe(book, TITLES["beam"])
    _tables(book)
    check.heading("Inputs")
    check.line(
        "Spans, supports and loads are on their own sheet. The example is a propped cantilever of 10 m with a "
        "load at mid-span."
    )
    check.input(
        "target", "Target reliability index", "βt", 2.9, note="the example's own; FR_TARGET_BETA gives those of EN 1990"
    )
    check.input(
        "behaviour",
        "Behaviour of the sections",
        "",
        book.word(BEHAVIOURS, "ductile"),
        rule=style.one_of(book.words(BEHAVIOURS)),
        note="decides which column the verdict takes",
    )
    structure.steel_inputs(check, 0, 1)
    ductile, brittle = (f'behaviour="{book.word(BEHAVIOURS, name)}"' for name in _VARIANTS)
    check.refuse_if(f"NOT(OR({ductile},{brittle}))", "choose the behaviour of the sections")
    calls = [
        check.calls("FR_FAILURE_PATHS", f"nodes,members_{name},loads,cases,settings,correlation") for name in _VARIANTS
    ]

    check.steps("Levels of failure", _VARIANTS)
    for item, text, symbol, how, key in (
        ("level1_low", "Level 1: lower bound", "", "max Pi", False),
        ("level1_high", "Level 1: upper bound", "", "1 − Π(1 − Pi)", False),
        ("pf_first", "Probability of a first failure", "P1", "P(any section fails)", True),
        ("level2_low", "Level 2: lower bound", "", "max (Pi·Pj|i)", False),
        ("level2_high", "Level 2: upper bound", "", "1 − Π(1 − min(Pi, Pj|i))", False),
        ("pf", "Probability of collapse", "Pf", "P(any mechanism forms)", True),
        ("pf_pruned", "Its part on paths not listed", "", "", False),
    ):
        check.step(item, text, symbol, how, [call(item) for call in calls], form=PROBABILITY, key=key)
    check.step(
        "beta",
        "Reliability index",
        "β",
        "−Φ⁻¹(Pf)",
        [call("beta") for call in calls],
        source="EN 1990, (C.1)",
        form=INDEX,
    )
    check.step(
        "beta",
        "Governing reliability index",
        "β",
        "for the behaviour chosen",
        f"IF({ductile},beta_ductile,beta_brittle)",
        form=INDEX,
        key=True,
    )
    check.conclude_on_beta([call("status") for call in calls])

    check.new_page()
    for call, name in zip(calls, _VARIANTS.values(), strict=True):
        check.heading(f"{name} sections: margins and paths")
        events = [
            ("level", "Lvl", WHOLE),
            ("after", "After the failure of", "General"),
            ("section", "Section", "General"),
            ("beta", "β", INDEX),
            ("pf", "P", PROBABILITY),
        ]
        check.result_table(call("events"), events, 6, spans=(1, 1, 2, 2, 2))
        check.result_table(
            call("paths"),
            [
                ("rank", "No.", WHOLE),
                ("path", "Path to collapse", ""),
                ("share", "Share of Pf", PERCENT),
                ("pf", "P", PROBABILITY),
            ],
            3,
            lines=2,
            spans=(1, 3, 2, 2),
        )
    data = structure.data_sheet(book)
    data.heading("Settings")
    structure.settings(data, "settings", {"v": "steel_v", "k": "steel_k", "rho": "rho", "law": "steel_law"})
    for name in _VARIANTS:
        _members(data, name)
    rows = [
        [book.t("First failure"), Formula(calls[0]("beta_first"))],
        *([book.t(f"Collapse, {name}"), Formula(f"beta_{name}")] for name in _VARIANTS),
        [book.t("Target"), Formula("target")],
    ]
    charts.place(
        check,
        charts.bars(
            check, ("Ductile against brittle", "", "β"), *data.formula_table([("Quantity", ""), ("β", INDEX)], rows)
        ),
        rows=13,
    )
    check.assumptions(
        "The beam is analysed elastically after each failure. A ductile section keeps its plastic moment; a "
        "brittle one carries none. All loads rise together, with no dynamic effect.",
        structure.RIGID_PLASTIC,
    )


def _tables(book: Book) -> None:
    nodes, members, loads, cases, _ = examples.BEAM
    sheet = Sheet(book, "Beam", (15, 16, 11, 22, 12, 14))
    structure.table(sheet, "nodes", "Nodes", "id x y support", nodes, _ROOM + 1)
    structure.table(
        sheet,
        "members",
        "Members",
        "id from to mp ei",
        members,
        _ROOM,
        "mp is in kNm. Leave ei blank for a beam of one stiffness.",
    )
    structure.table(sheet, "loads", "Loads", "case node member fy at qy", loads, 6, "A downward load is negative.")
    structure.table(sheet, "cases", "Load cases", "case law mean sd v k", cases, 3, structure.CASES_NOTE)
    structure.table(sheet, "correlation", "Correlated pairs", "first second rho", [[]], 2)


def _members(data: Sheet, behaviour: str) -> None:
    """The members table again, with a column that gives every member one behaviour."""
    top = data.row
    columns = ("id", "from", "to", "mp", "ei")
    for column, name in enumerate((*columns, "behaviour"), 1):
        data.put(column, name, "header")
    for row in range(2, _ROOM + 2):
        data.row += 1
        for column in range(1, len(columns) + 1):
            data.put(column, Formula(f'IF(INDEX(members,{row},{column})="","",INDEX(members,{row},{column}))'), "value")
        data.put(len(columns) + 1, Formula(f'IF(A{data.row}="","","{behaviour}")'), "value")
    data.define(f"members_{behaviour}", data.area(top, 1, data.row, len(columns) + 1))
    data.row += 2

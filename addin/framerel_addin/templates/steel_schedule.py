"""Template `steel-schedule`: the members of a whole model, ranked, from a pasted export of their forces."""

from framerel_addin.cells.values import Grid
from framerel_addin.templates import TITLES, steel, steel_statistics
from framerel_addin.templates.columns import table_of
from framerel_addin.templates.layout import style
from framerel_addin.templates.layout.book import Book
from framerel_addin.templates.layout.check import Check
from framerel_addin.templates.layout.formulas import Formula, any_of, only_if, quoted
from framerel_addin.templates.layout.pasted import PasteSheet
from framerel_addin.templates.layout.records import Shown, Step
from framerel_addin.templates.layout.style import INDEX, PLAIN, THREE, WHOLE
from framerel_addin.templates.layout.tables import TableSheet
from framerel_addin.templates.layout.target import LEAST_BETA, Target
from framerel_addin.templates.steel import Call

_ROOM, _READ, _LISTED = 1000, 1200, 20
"""Rows for members; rows whose results can be shown, with room for inserted ones; and rows printed."""
_MEMBERS: Grid = [
    ["id", "section", "grade", "length_y", "length_z", "length_lt", "length_lt_negative"],
    ["B1", "IPE 330", "С245", 6, 1.5, 1.5, 6],
    ["C1", "HEB 220", "С245", 6, 4, 4, None],
    ["T1", "SHS 100x4", "С245", 3, 3, 0, None],
    ["D1", "2L63x5", "С245", 2.4, 3, 0, 0],
]
_ACTIONS: Grid = [
    ["case", "kind", "group"],
    ["G", "dead", None],
    ["S", "snow", None],
    ["W1", "wind", "W"],
    ["W2", "wind", "W"],
]
_FORCES: Grid = [
    ["member", "case", "N, kN", "My, kNm", "Vz, kN"],
    ["B1", "G", 0, 24, 16],
    ["B1", "S", 0, 66, 44],
    ["B1", "W1", 0, -16, -11],
    ["C1", "G", -150, 0, 0],
    ["C1", "S", -200, 10, 2.5],
    ["C1", "W1", 0, 40, 10],
    ["C1", "W2", 0, -45, -11],
    ["T1", "G", -45, 0, 0],
    ["T1", "S", -95, 0, 0],
    ["D1", "G", 40, 0, 0],
    ["D1", "S", 110, 0, 0],
    ["D1", "W1", -45, 0, 0],
]
_SINGLES = (
    "count",
    "overused",
    "most_used",
    "utilisation",
    "code_mode",
    "governing",
    "mode",
    "pf",
    "beta",
    "beta_code",
)
_RESULTS = {"η": 8, "β": 8, "Verdict": 20, "Governing check": 44}
"""Each header, and its width."""


class _MembersSheet(TableSheet):
    """Results stand right of the table, on the screen alone: their empty rows would fill pages."""

    spare_columns = 0


def lay_out(book: Book) -> None:
    check = Check(book, TITLES["steel-schedule"], steel.VERDICT_LINES)
    check.line("List the members and the load cases on their sheets, and paste the forces on the sheet Forces.")
    target = steel.basis_inputs(check)
    members = _tables(check)
    call = check.calls(
        "FR_STEEL_MEMBER", steel.MEMBER_TABLES.replace("forces", PasteSheet(check, "Forces", _FORCES).cells)
    )
    check.remarks.call_it("forces", "Forces")
    single = _singles(check, call)

    check.steps("Code check")
    for name, text in (("count", "Members checked"), ("overused", "Members with η above 1")):
        check.step(Step(name=name, text=text, value=single(name), form=WHOLE))
    check.step(Step(name="most_used", text="Most used member", value=single("most_used"), form=PLAIN))
    steel.utilisation_steps(check, single)
    check.remarks.add("answer")
    check.steps("Reliability")
    check.step(Step(name="weakest", text="Weakest member", value=single("governing"), form=PLAIN, is_key=True))
    steel.reliability_steps(check, single, target)
    _row_results(check, members, call, target)
    _ranked(check, call)
    steel_statistics.drivers(check, call)
    steel_statistics.inputs(check)
    check.conclude(steel.verdict(check, target, "torsion, cranes, limits of slenderness, deflection, connections"))

    check.assumptions(
        "Each member is checked on its own, under first-order forces, with the buckling lengths typed. Snow and wind "
        "are taken to scatter as the loads of DBN V.1.2-2 do. The verdict's β is that of the weakest member.",
        steel.ON_BETA,
        steel.SECOND_HAND,
    )
    check.finish()


def _tables(check: Check) -> TableSheet:
    book = check.book
    members = table_of(
        book,
        name="members",
        title="Members",
        notes=[
            "Buckling lengths about the strong axis y and the weak axis z; then between the restraints of the flange "
            "that a positive moment compresses, and of the other. 0 means held throughout."
        ],
        columns=[*_MEMBERS[0], "shape", "load_level"],
        example=_MEMBERS,
        room=_ROOM,
    )
    sheet = _MembersSheet(check, "Members", (10, 22, 9, 11, 11, 11, 18, 10, 14), [members])
    actions = table_of(
        book,
        name="actions",
        title="Load cases",
        notes=[
            "Each case as the forces name it. Cases of one group act one at a time. A blank factor is the code's; by "
            "DBN, 1.3 on dead and imposed loads."
        ],
        columns=["case", "kind", "group", "factor"],
        example=_ACTIONS,
        room=40,
    )
    TableSheet(check, "Cases", (20, 20, 14, 14), [actions])
    steel.define_settings(check)
    return sheet


def _singles(check: Check, call: Call) -> Call:
    """All the single results in one call, since each call carries the whole export to Python.

    They follow `answer` for the reason that `reading` gives.
    """
    check.working.cell("answer", call("status"))
    items = [check.book.item(name) if name.endswith("mode") else quoted(name) for name in _SINGLES]
    values = check.working.array(call("beta").replace('"beta"', "{" + ";".join(items) + "}"), len(_SINGLES), 1)
    return lambda name: f'IF(answer="",NA(),{values.cell(_SINGLES.index(name)).local})'


def _row_results(check: Check, sheet: TableSheet, call: Call, target: Target) -> None:
    """None reads a cell of its row, so sorting or moving the rows changes none of them."""
    book = check.book
    working = check.working
    by_row = working.rows_of(call("by_row"), ["utilisation", "beta", "code_mode"], _READ)
    modes = by_row.column(2)
    last = f'SUMPRODUCT(MAX(({modes}<>"")*ROW({modes})))-ROW({modes.cell(0)})+1'
    working.cell("rows_in_use", f'IFERROR(IF(T(gravity)="",{last}),0)')  # it follows gravity as `reading` does
    table = book.area_of("members")
    left = table.right + 1
    sheet.row = table.top
    sheet.add_columns(list(_RESULTS.values()))
    sheet.header(list(_RESULTS), left=left)

    number = f"ROW()-ROW({table.cell(0)})"
    used, beta, mode = (f"INDEX({by_row.column(at)},{number})" for at in range(3))
    fails = any_of(f"{used}>1", f"{beta}<{only_if(target.is_of_code, str(LEAST_BETA), 'target')}")
    verdict = only_if(f"AND(outcome>0,ISNUMBER({beta}))", only_if(fails, book.quote("FAILS"), book.quote("OK")))
    results = (used, THREE), (beta, INDEX), (verdict, PLAIN), (mode, PLAIN)
    while sheet.row <= table.bottom:
        for column, (formula, form) in enumerate(results, left):
            shown = only_if(f"{number}<=rows_in_use", f'IFERROR(IF({mode}="","",{formula}),"")')
            sheet.put(column, Formula(shown), "row of results", form=form)
        sheet.sheet.row_dimensions[sheet.row].height = None
        sheet.row += 1

    body = sheet.area(table.top + 1, left, table.bottom, left + len(_RESULTS) - 1)
    sheet.colour_if(body, f"${body.cell(0, 2).plain}={book.quote('FAILS')}", style.RED, style.PALE_RED, is_boxed=True)
    sheet.colour_if(body, f'${body.cell(0).plain}<>""', is_boxed=True)
    for name, column in (("utilisations", 0), ("betas", 1), ("results", 2)):
        book.define(name, body.column(column))


def _ranked(check: Check, call: Call) -> None:
    check.heading("The weakest members")
    columns = [
        Shown("id", "Mark", span=3),
        Shown("mode", "Likeliest failure", is_prose=True),
        Shown("utilisation", "η", THREE),
        Shown("beta", "β", INDEX),
        Shown("beta_code", "β_η1", INDEX),
        Shown("section", "Section"),
    ]
    check.result_table(call("ranked"), columns, _LISTED)

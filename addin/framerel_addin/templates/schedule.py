"""Template `schedule`: hundreds of members at one site, one to a row.

The verdict comes from one call on the whole table. The results beside the rows only show that call's, each by its own
row number, so no edit of the table can put a result beside another member.
"""

from framerel_addin.templates import TITLES, site
from framerel_addin.templates.layout import charts, rules, style
from framerel_addin.templates.layout.book import Area, Book
from framerel_addin.templates.layout.check import Check
from framerel_addin.templates.layout.formulas import EMPTY, Formula, first_of, only_if, quoted
from framerel_addin.templates.layout.records import Shown, Step
from framerel_addin.templates.layout.rules import NOT_NEGATIVE, POSITIVE
from framerel_addin.templates.layout.style import INDEX, PLAIN, PROBABILITY, WHOLE
from framerel_addin.templates.layout.tables import Column, Table, TableSheet
from framerel_addin.templates.layout.target import Target
from framerel_addin.templates.layout.working import reading

_ROOM = 500
_READ = 700
"""Rows whose results can be shown, which leaves room for inserted ones."""
_LISTED, _CHARTED = 36, 8
_EXAMPLE = (
    ("B1", 300, 24, 50, 5, 0.04, 0.05),
    ("B2", 300, 24, 62, 6, 0.045, 0),
    ("B3", 300, 24, 45, 4.5, 0.05, 0.02),
    ("C1", 390, 28, 90, 9, 0.03, 0.16),
    ("C2", 390, 28, 110, 11, 0.035, 0.09),
    ("T1", 300, 24, 40, 4, 0.048, 0),
    ("T2", 300, 24, 55, 5.5, 0.036, 0),
    ("X1", 280, 22, 5, 0.5, 0, 0.22),
)
_RESULTS = {"Code model": 9, "Process model": 9, "β": 7, "P_f": 10, "Verdict": 20, "Remark": 14}
"""Each header, and its width."""


class _ScheduleSheet(TableSheet):
    """Results stand right of the table, on the screen alone: their empty rows would fill pages."""

    spare_columns = 0


def _schedule(item: str) -> str:
    return f"FR_SCHEDULE(<site>,years,schedule,<model>,{item})"


def lay_out(book: Book) -> None:
    check = Check(book, TITLES["schedule"])
    check.heading("Site and target")
    site.site_inputs(check)
    target = Target(check, knows_design=False, loads_follow_life=True)
    sheet = _ScheduleSheet(check, "Schedule", (14, 11, 11, 11, 11, 13, 13), [_table(book)])
    check.remarks.call_it("members", "Schedule")
    _row_results(check, sheet)

    check.steps("Summary")
    site.site_steps(check)
    site.add_statuses(check, _schedule(book.item("status")))
    target.step_of_en()
    target.step_of_choice()
    _summary_steps(check)
    check.conclude(target.verdict("the members' strength", "buckling, deflection, fatigue, connections"))

    ranked = _ranked(check)
    check.assumptions(
        "Each row is checked as in the sheet for one member, on its own: the schedule is not a system.",
        *site.ASSUMPTIONS,
    )
    _ranked_table(check, ranked)
    check.finish()


def _table(book: Book) -> Table:
    return Table(
        name="schedule",
        title="Schedule",
        notes=[
            "One member to a row: mean and standard deviation of its strength and dead-load stress, and its stress "
            "from 1 Pa of snow and of wind."
        ],
        columns=[
            Column("id", book.t("Mark"), rule=None),
            Column("mean_r", "R_m", "MPa", POSITIVE, rules.STRENGTH),
            Column("sd_r", "σ_R", "MPa", POSITIVE, rules.STRENGTH_SCATTER),
            Column("mean_dead", "D_m", "MPa", NOT_NEGATIVE, rules.STRESS),
            Column("sd_dead", "σ_D", "MPa", NOT_NEGATIVE, rules.STRESS),
            Column("snow_effect", "a_S", "MPa/Pa", NOT_NEGATIVE, rules.STRESS_PER_PASCAL),
            Column("wind_effect", "a_W", "MPa/Pa", NOT_NEGATIVE, rules.STRESS_PER_PASCAL),
        ],
        room=_ROOM,
        example=_EXAMPLE,
    )


def _row_results(check: Check, sheet: TableSheet) -> None:
    book, working = check.book, check.working
    for model, by_row in zip(site.MODELS, site.both(_schedule('"by_row"'), '{"beta";""}'), strict=True):
        book.name(f"by_row_{model}", working.rows_of(by_row, ["beta"], _READ))
    table = book.area_of("schedule")
    left = table.right + 1
    sheet.row = table.top
    sheet.add_columns(list(_RESULTS.values()))
    sheet.header(list(_RESULTS), left=left)

    def of_row(model: str) -> str:
        return f"INDEX(by_row_{model},ROW()-ROW({table.cell(0)}))"

    # None reads a cell of its row, so sorting or moving the rows changes none of them.
    beta = f"MIN({of_row('code')},{of_row('process')})"
    verdict = first_of((f"{beta}>=target", book.quote("OK")), otherwise=book.quote("FAILS"))
    results = (
        (of_row("code"), INDEX),
        (of_row("process"), INDEX),
        (beta, INDEX),
        (f"NORMSDIST(-{beta})", PROBABILITY),
        (only_if("outcome>0", verdict), PLAIN),
        (only_if(f"{beta}=beta", book.quote("the weakest")), PLAIN),
    )
    while sheet.row <= table.bottom:
        for column, (formula, form) in enumerate(results, left):
            shown = only_if(f"ISNUMBER({reading(of_row('code'), quoted(''))})", formula)
            sheet.put(column, Formula(f'IFERROR({shown},"")'), "row of results", form=form)
        sheet.sheet.row_dimensions[sheet.row].height = None
        sheet.row += 1

    body = sheet.area(table.top + 1, left, table.bottom, left + len(_RESULTS) - 1)
    first, verdicts = body.cell(0).plain, body.cell(0, 4).plain
    sheet.colour_if(body, f"${verdicts}={book.quote('FAILS')}", style.RED, style.PALE_RED, is_boxed=True)
    sheet.colour_if(body, f"ISNUMBER(${first})", is_boxed=True)
    book.define("marks", sheet.area(body.top, 1, body.bottom))
    for name, column in (("betas", 2), ("results", 4), ("remarks", 5)):
        book.define(name, body.column(column))


def _summary_steps(check: Check) -> None:
    book = check.book
    code, process = site.both(_schedule('"beta"'))
    check.working.cell("least_code", code)
    check.working.cell("least_process", process)
    check.working.cell("by_process", "IF(ISNUMBER(least_process),least_process<least_code,FALSE)")
    # The term with least_code makes LibreOffice count again after the first edit; see `reading`.
    is_below = "ISNUMBER(by_row_code)*((by_row_code<target)+(by_row_process<target)>0)"
    for step in (
        Step(name="listed", text="Members with a β", value=site.both(_schedule('"count"'))[0], form=WHOLE),
        Step(name="failing", text="Members below the target", value=f"0*least_code+SUMPRODUCT({is_below})", form=WHOLE),
        Step(
            name="beta",
            text="Least reliability index",
            symbol="β",
            how="min β",
            value="MIN(least_code,least_process)",
            is_key=True,
        ),
        Step(
            name="weakest",
            text="Weakest member",
            value=_of_governing_model(book.item("weakest")),
            form=PLAIN,
            is_key=True,
        ),
    ):
        check.step(step)


def _of_governing_model(item: str) -> str:
    code, process = site.both(_schedule(item))
    return only_if("by_process", process, code)


def _ranked(check: Check) -> str:
    table = _of_governing_model(check.book.item("members"))
    points = check.working.plain_copy(check.working.rows_of(table, ("id", "beta"), _CHARTED), [quoted(EMPTY), "0"])
    charts.place(
        check, charts.bars(check, ("The weakest members", "", "β"), points.column(0), points.column(1)), height=160
    )
    return table


def _ranked_table(check: Check, table: str) -> Area:
    check.heading("The weakest members, in the model that governs")
    columns = [
        Shown("id", "Mark", span=2),
        Shown("mean_r", "R_m", style.ONE),
        Shown("mean_dead", "D_m", style.ONE),
        Shown("snow_effect", "a_S", style.fixed(4)),
        Shown("wind_effect", "a_W", style.fixed(4)),
        Shown("beta", "β", INDEX),
        Shown("pf", "P_f", PROBABILITY),
    ]
    return check.result_table(table, columns, _LISTED)

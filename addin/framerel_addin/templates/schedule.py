"""Template `schedule`: hundreds of members at one site, one to a row."""

from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font

from framerel_addin.templates import TITLES, charts, site, structure, style
from framerel_addin.templates.book import EMPTY, Book, Formula, Sheet
from framerel_addin.templates.recipe import Recipe
from framerel_addin.templates.style import INDEX, NOT_NEGATIVE, POSITIVE, PROBABILITY, WHOLE

_ROOM = 500
_COLUMNS = (
    ("Mark", None),
    ("Rm, MPa", POSITIVE),
    ("σR, MPa", NOT_NEGATIVE),
    ("Dm, MPa", NOT_NEGATIVE),
    ("σD, MPa", NOT_NEGATIVE),
    ("aS, MPa/Pa", NOT_NEGATIVE),
    ("aW, MPa/Pa", NOT_NEGATIVE),
)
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


def lay_out(book: Book) -> None:
    check = Recipe(book, TITLES["schedule"])
    _members(book)
    data = structure.data_sheet(book)
    check.heading("Inputs")
    site.site_inputs(check, data)
    check.target_inputs()
    check.steps("Summary")
    statuses = [site.site_steps(check), check.target_step()]
    check.step("listed", "Members with a β", "", "", "COUNT(betas)", form=WHOLE)
    check.step("failing", "Members below the target", "", "", f"COUNTIF(results,{book.quote('FAILS')})", form=WHOLE)
    check.step("beta", "Least reliability index", "β", "min β", "IF(listed>0,MIN(betas),NA())", form=INDEX, key=True)
    check.step("weakest", "Weakest member", "", "", 'INDEX(marks,MATCH(beta,betas,0))&""', form="General", key=True)
    check.refuse_if(
        f"COUNTIF(results,{book.quote('ERROR')})>0", "a row of the schedule has an error; its last column says why"
    )
    warned = (
        'IF(COUNTIF(remarks,"??*")>0,'
        f'{book.quote("Warning: {cause}").replace("{cause}", book.t("see the last column of the schedule"))},"OK")'
    )
    check.conclude_on_beta([*statuses, warned])
    data.heading("The weakest members")
    rank = (
        Formula("IF(A{row}>listed,0,SMALL(betas,A{row}))"),
        Formula('IF(A{row}>listed,"",INDEX(marks,MATCH(B{row},betas,0))&"")'),
    )
    _, betas, marks = data.formula_table(
        [("No.", WHOLE), ("β", INDEX), ("Mark", "")], [[at, *rank] for at in range(1, 9)]
    )
    charts.place(check, charts.bars(check, ("The weakest members", "", "β"), marks, betas), rows=12)
    check.assumptions(
        "Each row is checked as in the template “member”, on its own: the schedule is not a system.",
        *site.ASSUMPTIONS,
    )
    site.city_list(data)


def _members(book: Book) -> None:
    sheet = Sheet(book, "Schedule", (10, 8, 8, 8, 8, 9, 9, 9, 9, 7, 10, 15, 44), landscape=True)
    sheet.line(
        "One member to a row: mean and standard deviation of its strength and dead-load stress, and its stress "
        "from 1 Pa of snow and of wind. The weakest is orange."
    )
    sheet.header([*(title for title, _ in _COLUMNS), "Code model", "Process model", "β", "Pf", "Verdict", "Remark"])
    top, quote = sheet.row, book.quote
    for at in range(_ROOM):
        row = sheet.row
        for column, value in enumerate(_EXAMPLE[at] if at < len(_EXAMPLE) else [None] * len(_COLUMNS), 1):
            sheet.put(column, value, "input", form="@" if column == 1 else "")
        call = f"FR_MEMBER({{site}},years,{','.join(f'{letter}{row}' for letter in 'BCDEFG')},{{model}},{{item}})"
        code, process = site.both(call.replace("{item}", '"beta"'))
        first, second = site.both(call.replace("{item}", book.item("status")), '"OK"')
        formulas = (
            (code, INDEX),
            (process, INDEX),
            (f"MIN(H{row}:I{row})", INDEX),
            (f"FR_BETA_TO_PF(J{row})", PROBABILITY),
            (f"IFERROR(IF(J{row}>=target,{quote('OK')},{quote('FAILS')}),{quote('ERROR')})", ""),
            (f'IF({first}="OK",IF({second}="OK","{EMPTY}",{second}),{first})', ""),
        )
        for column, (formula, form) in enumerate(formulas, len(_COLUMNS) + 1):
            sheet.put(
                column,
                Formula(f'IF(COUNTA(A{row}:G{row})=0,"",{formula})'),
                "small" if column == 13 else "value",
                form=form,
            )
        sheet.sheet.row_dimensions[row].height = None  # left to grow with a remark
        sheet.row += 1
    last = sheet.row - 1
    for column, (_, rule) in enumerate(_COLUMNS, 1):
        sheet.validate(rule, sheet.area(top, column, last))
    for name, column in (("marks", 1), ("betas", 10), ("results", 12), ("remarks", 13)):
        sheet.define(name, sheet.area(top, column, last))
    sheet.define("schedule", sheet.area(top - 1, 1, last, len(_COLUMNS)))
    marking = sheet.sheet.conditional_formatting
    marking.add(
        f"A{top}:K{last}",
        FormulaRule(
            [f"AND(ISNUMBER($J{top}),$J{top}=MIN($J${top}:$J${last}))"], font=Font(bold=True), fill=style.fill("FCD5A0")
        ),
    )
    marking.add(
        f"L{top}:L{last}",
        FormulaRule(
            [f'AND(L{top}<>"",L{top}<>{quote("OK")})'], font=Font(bold=True, color=style.RED), fill=style.fill("FDE9E7")
        ),
    )
    sheet.sheet.freeze_panes, sheet.sheet.print_title_rows = f"B{top}", f"{top - 1}:{top - 1}"

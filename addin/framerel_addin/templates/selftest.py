"""The self-test workbook: every function's example against its known value.

It is written with no stored values, so whatever it shows was computed by the program that opened it.
"""

from typing import Any

from framerel_addin.functions.catalogue import FUNCTIONS
from framerel_addin.functions.declaration import Function
from framerel_addin.templates.layout.book import Book
from framerel_addin.templates.layout.formulas import Formula
from framerel_addin.templates.layout.sheet import Sheet

FIRST_ROW = 5


def _argument(inputs: Sheet, value: Any) -> str:
    rows = value if isinstance(value, list) else [[value]]
    if value is None:
        return str(inputs.area(1, 20))
    top = inputs.row
    for row in rows:
        for column, cell in enumerate(row, 1):
            inputs.put(column, cell, "input")
        inputs.row += 1
    inputs.row += 1
    return str(inputs.area(top, 1, top + len(rows) - 1, len(rows[0])))


def _call(inputs: Sheet, function: Function) -> str:
    example = function.example
    inputs.heading(function.name)
    arguments = [_argument(inputs, value) for value in example.arguments]
    if example.item:
        arguments += ['""'] * (len(function.arguments) - len(arguments)) + [f'"{example.item}"']
    call = f"{function.name}({','.join(arguments)})"
    return f"INDEX({call},{example.at[0]},{example.at[1]})" if example.at else call


def lay_out(book: Book) -> None:
    sheet = Sheet(book, "Self-test", (30, 20, 20, 12, 36))
    inputs = Sheet(book, "Inputs", (14,) * 14)
    sheet.line("Self-test of the framerel installation", "title")
    sheet.line("If the results are blank, press Ctrl+Alt+F9 in Excel or Ctrl+Shift+F9 in LibreOffice.")
    sheet.row = FIRST_ROW - 1
    sheet.header(["Function", "Computed here", "Known value", "Result", "Source"])
    checks = [
        (f.name, _call(inputs, f), f.example.expected, f.example.tolerance, f.example.source)
        for f in FUNCTIONS.values()
    ]
    bad_row, blank = _argument(inputs, [[30], [-30]]), _argument(inputs, None)
    checks += [
        ("A refusal is an error", "IF(ISERROR(FR_BETA(300,-30,150,30)),FR_BELS(0.1),0)", 1, 1e-9, ""),
        ("A blank is refused", f"IF(ISERROR(FR_BETA(300,30,{blank},30)),FR_BELS(0.1),0)", 1, 1e-9, ""),
        (
            "A bad row is an error alone",
            f"IF(ISERROR(INDEX(FR_BETA(300,{bad_row},150,40),2,1)),INDEX(FR_BETA(300,{bad_row},150,40),1,1),0)",
            3,
            1e-9,
            "",
        ),
    ]
    for name, formula, expected, tolerance, source in checks:
        ours, known = f"B{sheet.row}", f"C{sheet.row}"
        agrees = f"{ours}={known}" if isinstance(expected, str) else f"ABS({ours}-{known})<={tolerance}*ABS({known})"
        for column, value in enumerate(
            (name, Formula(formula), expected, Formula(f'IFERROR(IF({agrees},"pass","FAIL"),"FAIL")'), source), 1
        ):
            sheet.put(column, value)
        sheet.row += 1
    passed = f'COUNTIF({sheet.area(FIRST_ROW, 4, sheet.row - 1)},"pass")'
    sheet.row = FIRST_ROW - 2
    words = f'IF({passed}={len(checks)},"OK: all ","FAILS: only ")&{passed}&" of {len(checks)} checks pass"'
    book.define("verdict", sheet.computed_line(words, "result"))
    book.workbook.calculation.fullCalcOnLoad = True

"""A sheet that holds nothing but a pasted export, in whatever layout its program gave it."""

from collections.abc import Sequence
from typing import Any

from openpyxl.styles import Alignment
from openpyxl.utils import get_column_letter

from framerel_addin.templates.layout.check import Check
from framerel_addin.templates.layout.formulas import first_of, literal, quoted
from framerel_addin.templates.layout.sheet import Sheet

_WIDTH = 20
_HEIGHTS = [round(100 * 1.5**step) for step in range(20)]
"""The range is the first of these that holds everything. Each call carries all of it to Python, blank rows too."""


class PasteSheet(Sheet):
    """`cells` is the formula of its filled range. That names whole columns, so deleting rows cannot break it."""

    def __init__(self, check: Check, title: str, example: Sequence[Sequence[Any]]) -> None:
        super().__init__(check.book, title, [13] * _WIDTH)
        book, working = self.book, check.working
        self.sheet.sheet_view.showGridLines = True
        self.put(
            1,
            book.t("Paste the export of the load cases' forces over this sheet, with its header and its units."),
            "banner",
        )
        self.sheet["A1"].alignment = Alignment(wrap_text=False)
        self.sheet.row_dimensions[1].height = None
        for row in example[:1] if book.is_blank else example:
            self.sheet.append(list(row))

        def columns(first: int, last: int) -> str:
            return f"'{self.sheet.title}'!${get_column_letter(first)}:${get_column_letter(last)}"

        whole = columns(1, _WIDTH)

        def down_to(row: str) -> str:
            return f"INDEX({whole},1,1):INDEX({whole},{row},COLUMNS({whole}))"

        working.cell("filled", f"COUNTA({whole})")
        enough = [(f"COUNTA({down_to(str(rows))})=filled", str(rows)) for rows in _HEIGHTS[:-1]]
        working.cell("last_row", first_of(*enough, otherwise=str(_HEIGHTS[-1])))
        self.cells = down_to("last_row")
        cause = book.say(
            "on the sheet {sheet} something stands far below the table or right of it, where it is not read",
            sheet=quoted(self.sheet.title),
        )
        # LibreOffice 7.4 miscounts columns that were never used, unless the range starts at one that was.
        check.remarks.refuse_if(f"COUNTA({self.cells})<COUNTA({columns(1, 2 * _WIDTH)})", cause)
        if not book.is_blank:
            tests = ",".join(f"{columns(at, at)},{literal(value)}" for at, value in enumerate(example[-1], 1))
            check.examples.append(
                (f"COUNTIFS({tests})>0", book.say("the table {table}", table=quoted(self.sheet.title)))
            )

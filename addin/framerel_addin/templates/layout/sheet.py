"""A sheet that is filled from the top down, and prints on A4."""

from collections.abc import Sequence
from typing import Any

from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.pagebreak import Break

from framerel_addin.templates.layout import style
from framerel_addin.templates.layout.book import Area, Book
from framerel_addin.templates.layout.formulas import Formula
from framerel_addin.templates.layout.rules import Rule
from framerel_addin.templates.layout.style import LOOKS, PLAIN, Form
from framerel_addin.templates.layout.typography import lines_of, with_subscripts

LINE = 13.0
"""Height of a line of text, in points."""
DIGIT = 5.4
"""Width of a digit, the unit of a column's width, in points: between Excel's and LibreOffice's."""
_CELL_PADDING, _GAP = 2.0, 6.0
_BOLD_WIDTH = 1.1
_MARGINS = {"left": 0.7, "right": 0.4, "top": 0.5, "bottom": 0.7, "footer": 0.3}  # inches
_PRINTED_WIDTH, _PRINTED_HEIGHT = 516, 756  # points, of A4 within those margins
_PAGE_RESERVE = 0.95  # programs differ a little in the width of a column, and so in the scale


class Sheet:
    """`row` is the next free row."""

    def __init__(self, book: Book, title: str, widths: Sequence[float]) -> None:
        self.book, self.row = book, 1
        self.widths: list[float] = []
        self.sheet = sheet = book.workbook.create_sheet(book.t(title))
        self._joined: set[int] = set()
        self.add_columns(widths)
        sheet.sheet_view.showGridLines = False
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
        sheet.page_setup.paperSize, sheet.page_setup.fitToHeight = sheet.PAPERSIZE_A4, 0
        for side, inches in _MARGINS.items():
            setattr(sheet.page_margins, side, inches)
        sheet.oddFooter.left.text, sheet.oddFooter.right.text = "&F, &A", "&P / &N"

    def add_columns(self, widths: Sequence[float]) -> None:
        for width in widths:
            self.widths.append(width)
            self.sheet.column_dimensions[get_column_letter(len(self.widths))].width = width

    def area(self, top: int, left: int, bottom: int = 0, right: int = 0) -> Area:
        return Area(self.sheet.title, top, left, bottom or top, right or left)

    def put(
        self,
        column: int,
        value: Any,
        look: str = "text",
        *,
        span: int = 1,
        rows: int = 1,
        form: Form = PLAIN,
        lines: int = 1,
    ) -> Area:
        """Write a cell of the current row, and make its rows high enough. `lines` is for the result of a formula."""
        font = LOOKS[look]["font"]
        cell = self.sheet.cell(self.row, column)
        if isinstance(value, Formula):
            cell.value = f"={value}"
        elif isinstance(value, str):
            is_input = "input" in look
            cell.value = value if is_input else with_subscripts(value, font)
            cell.data_type = "s"
            lines = max(lines, lines_of(value, self.room(column, span, look)))
        else:
            cell.value = value
        for attribute, setting in LOOKS[look].items():
            setattr(cell, attribute, setting)
        cell.number_format = form.code
        if span > 1 or rows > 1:
            self.sheet.merge_cells(self.area(self.row, column, self.row + rows - 1, column + span - 1).plain)
        self._make_room(rows, lines * LINE * font.size / 10 + _CELL_PADDING)
        return self.area(self.row, column)

    def room(self, column: int, span: int, look: str) -> float:
        """In digits of the look's font."""
        font = LOOKS[look]["font"]
        return sum(self.widths[column - 1 : column - 1 + span]) * 10 / font.size / (_BOLD_WIDTH if font.bold else 1)

    def _make_room(self, rows: int, needed: float) -> None:
        sizes = [self.sheet.row_dimensions[row] for row in range(self.row, self.row + rows)]
        lacking = max(needed - sum(size.height or 0 for size in sizes), 0)
        for size in sizes:
            size.height = (size.height or 0) + lacking / rows

    def line(self, text: str, look: str = "note") -> None:
        """A translated text across the sheet."""
        self.put(1, self.book.t(text), look, span=len(self.widths))
        self.row += 1

    def computed_line(self, formula: str, look: str, lines: int = 1) -> Area:
        area = self.put(1, Formula(formula), look, span=len(self.widths), lines=lines)
        self.row += 1
        return area

    def heading(self, text: str) -> None:
        if self.row > 1:
            self.sheet.row_dimensions[self.row].height = _GAP
            self.row += 1
        self.keep_together(2)
        self.line(text, "heading")

    def header(self, texts: Sequence[str], spans: Sequence[int] = (), left: int = 1) -> None:
        self.keep_together(2)
        for text, span in zip(texts, spans or [1] * len(texts), strict=True):
            self.put(left, self.book.t(text), "header", span=span)
            left += span
        self.row += 1

    def keep_together(self, rows: int) -> None:
        """So many rows, from the current one, stand on one page."""
        self._joined.update(range(self.row, self.row + rows - 1))

    def break_pages(self) -> None:
        page = _PAGE_RESERVE * _PRINTED_HEIGHT * max(DIGIT * sum(self.widths) / _PRINTED_WIDTH, 1)
        used, block, first = 0.0, 0.0, 1
        for row in range(1, self.row):
            block += self.sheet.row_dimensions[row].height or 0
            if row in self._joined and row < self.row - 1:
                continue
            if used and used + block > page:
                self.sheet.row_breaks.append(Break(first - 1))
                used = 0.0
            used, block, first = used + block, 0.0, row + 1

    def validate(self, rule: Rule | None, area: Area) -> None:
        if rule is None:
            return
        if rule.choices:
            source = rule.choices if isinstance(rule.choices, str) else '"' + ",".join(rule.choices) + '"'
            check = DataValidation("list", formula1=source, errorStyle="warning")
        else:
            check = DataValidation("decimal", *(f"{limit:G}" for limit in rule.limits), operator=rule.operator)
        check.allow_blank, check.showErrorMessage, check.error = True, True, self.book.t(rule.message)
        check.add(area.plain)
        self.sheet.add_data_validation(check)

    def colour_if(self, area: Area, condition: str, text: str = "", back: str = "", is_boxed: bool = False) -> None:
        """Of the rules on a cell, the first that holds counts."""
        rule = FormulaRule(
            [condition],
            stopIfTrue=True,
            font=Font(color=text) if text else None,
            fill=style.fill(back) if back else None,
            border=style.BOX if is_boxed else None,
        )
        self.sheet.conditional_formatting.add(area.plain, rule)

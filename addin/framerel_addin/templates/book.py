"""A workbook under construction: sheets filled from the top down, in one language."""

import datetime
import io
import math
from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import Any

import openpyxl
from openpyxl.utils import get_column_letter
from openpyxl.utils.indexed_list import IndexedList
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.workbook.properties import CalcProperties
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.pagebreak import Break

from framerel_addin.cells.names import Names
from framerel_addin.cells.vocabulary import COLUMNS
from framerel_addin.templates.style import LOOKS, Rule

LINE = 13.0
"""Height of a line of text, in points."""
EMPTY = "\u00a0"
"""Shown for no text. LibreOffice takes a stored empty text for no value, and would calculate the cell on opening."""
_CURRENT_EXCEL = 191029
"""The version of the calculation engine that Excel 2019, 2021 and 365 write."""


class Formula(str):
    """Marks a text as a formula. Any other text stays text, even if it starts with =."""


class Book:
    def __init__(self, language: str, translate: Callable[[str], str]) -> None:
        self.language, self.t = language, translate
        self.workbook = openpyxl.Workbook()
        self.workbook.remove(self.workbook.active)
        # Column widths count digits of the default font, so it must be one that every system has or can match.
        self.workbook._fonts = IndexedList([LOOKS["text"]["font"]])
        self.workbook._named_styles["Normal"].font = LOOKS["text"]["font"]
        self._array_columns = 0
        # Excel recalculates on opening if told to, or if an older Excel calculated last. Without the add-in that would
        # turn every stored value into #NAME?.
        self.workbook.calculation = CalcProperties(calcId=_CURRENT_EXCEL, fullCalcOnLoad=None)
        self.workbook.properties.creator = "framerel"
        self.workbook.properties.created = datetime.datetime(2026, 1, 1)

    def quote(self, text: str) -> str:
        """Translated text, for use inside a formula."""
        return '"' + self.t(text).replace('"', '""') + '"'

    def item(self, name: str) -> str:
        """An item whose texts come in this book's language."""
        return f'"{name}"' if self.language == "en" else f'"{name}_{self.language}"'

    def word(self, names: Names, name: str) -> str:
        """A word that the functions read, in this book's language."""
        first = names.spellings.get(name, "").split("|")[0]
        return first if self.language != "en" and not first.isascii() else name

    def words(self, names: Names) -> list[str]:
        return [self.word(names, name) for name in names.spellings]

    def array(self, formula: str, height: int, width: int) -> list[list[str]]:
        """Enter an array formula on a hidden sheet, and return its cells for plain formulas to show.

        LibreOffice drops the stored values of array formulas, so without the add-in only plain cells can be read.
        """
        if "Arrays" not in self.workbook:
            self.workbook.create_sheet("Arrays").sheet_state = "hidden"
        letters = [get_column_letter(self._array_columns + at) for at in range(1, width + 1)]
        self._array_columns += width + 1
        self.workbook["Arrays"][f"{letters[0]}1"] = ArrayFormula(f"{letters[0]}1:{letters[-1]}{height}", f"={formula}")
        return [[f"Arrays!{letter}{row}" for letter in letters] for row in range(1, height + 1)]

    def to_bytes(self) -> bytes:
        buffer, status = io.BytesIO(), self.t("Status")
        if status in self.workbook:
            self.workbook.move_sheet(status, len(self.workbook.sheetnames))
        self.workbook.save(buffer)
        return buffer.getvalue()


class Sheet:
    """`row` is the next free row. It prints on A4, one page wide."""

    def __init__(self, book: Book, title: str, widths: Sequence[float], landscape: bool = False) -> None:
        self.book, self.widths, self.row = book, widths, 1
        self.sheet = sheet = book.workbook.create_sheet(book.t(title))
        for column, width in enumerate(widths, 1):
            sheet.column_dimensions[get_column_letter(column)].width = width
        sheet.sheet_view.showGridLines = False
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
        sheet.page_setup.paperSize, sheet.page_setup.fitToHeight = sheet.PAPERSIZE_A4, 0
        sheet.page_setup.orientation = "landscape" if landscape else "portrait"
        margins = sheet.page_margins
        margins.left, margins.right, margins.top, margins.bottom, margins.footer = 0.7, 0.4, 0.5, 0.7, 0.3
        sheet.oddFooter.left.text, sheet.oddFooter.right.text = "&F, &A", "&P / &N"

    def area(self, top: int, left: int, bottom: int = 0, right: int = 0) -> str:
        first, last = f"${get_column_letter(left)}${top}", f"${get_column_letter(right or left)}${bottom or top}"
        return f"'{self.sheet.title}'!{first}" + (f":{last}" if last != first else "")

    def define(self, name: str, area: str) -> None:
        self.book.workbook.defined_names[name] = DefinedName(name, attr_text=area)

    def put(
        self, column: int, value: Any, look: str = "text", span: int = 1, form: str = "", name: str = "", lines: int = 1
    ) -> Any:
        """Write a cell of the current row, and make the row high enough for it."""
        cell = self.sheet.cell(self.row, column, f"={value}" if isinstance(value, Formula) else value)
        if isinstance(value, str) and not isinstance(value, Formula):
            cell.data_type = "s"
            room = sum(self.widths[column - 1 : column - 1 + span]) * 10 / LOOKS[look]["font"].size
            lines = max(lines, _lines(value, room * (0.9 if LOOKS[look]["font"].bold else 1.0)))
        for attribute, setting in LOOKS[look].items():
            setattr(cell, attribute, setting)
        cell.number_format = form or "General"
        if span > 1:
            self.sheet.merge_cells(
                start_row=self.row, end_row=self.row, start_column=column, end_column=column + span - 1
            )
        if name:
            self.define(name, self.area(self.row, column))
        size = self.sheet.row_dimensions[self.row]
        size.height = max(size.height or 0, lines * LINE * LOOKS[look]["font"].size / 10 + 2)
        return cell

    def line(self, text: str, look: str = "note") -> None:
        """A translated text across the sheet."""
        self.put(1, self.book.t(text), look, len(self.widths))
        self.row += 1

    def heading(self, text: str) -> None:
        if self.row > 1:
            self.sheet.row_dimensions[self.row].height = 6
            self.row += 1
        self.line(text, "heading")

    def new_page(self) -> None:
        self.sheet.row_breaks.append(Break(self.row - 1))

    def header(self, texts: Sequence[str], spans: Sequence[int] = (), left: int = 1) -> None:
        for text, span in zip(texts, spans or [1] * len(texts), strict=True):
            self.put(left, self.book.t(text), "header", span)
            left += span
        self.row += 1

    def validate(self, rule: Rule | None, area: str) -> None:
        if rule is None:
            return
        if rule.choices:
            source = rule.choices if isinstance(rule.choices, str) else '"' + ",".join(rule.choices) + '"'
            check = DataValidation("list", formula1=source, errorStyle="warning")
        else:
            check = DataValidation("decimal", *map(str, rule.limits), operator=rule.operator)
        check.allow_blank, check.showErrorMessage, check.error = True, True, self.book.t(rule.message)
        check.add(area.rpartition("!")[2].replace("$", ""))
        self.sheet.add_data_validation(check)

    def input_table(
        self, name: str, columns: Sequence[tuple[str, str, Rule | None]], rows: Sequence[Sequence[Any]], room: int
    ) -> None:
        """A table that a function reads under `name`: columns of (name, unit, rule), an example, and blank rows."""
        top = self.row
        for column, (key, unit, rule) in enumerate(columns, 1):
            self.put(column, self.book.word(COLUMNS, key) + (f", {self.book.t(unit)}" if unit else ""), "header")
            self.validate(rule, self.area(top + 1, column, top + room))
        for at in range(room):
            self.row += 1
            values = rows[at] if at < len(rows) else ()
            for column, (_, _, rule) in enumerate(columns):
                self.put(
                    column + 1, values[column] if column < len(values) else None, "input", form="" if rule else "@"
                )
        self.define(name, self.area(top, 1, self.row, len(columns)))
        self.row += 1

    def result_table(
        self,
        call: str,
        columns: Sequence[tuple[str, str, str]],
        room: int,
        pad: str = "blank",
        left: int = 1,
        lines: int = 1,
        spans: Sequence[int] = (),
        key: str = '""',
    ) -> list[str]:
        """A function's table in a fixed number of rows: columns of (name, header, format). Returns their areas."""
        spans = spans or [1] * len(columns)
        starts = list(accumulate(spans[:-1], initial=left))
        self.header([header for _, header, _ in columns], spans, left)
        names = " ".join(name for name, _, _ in columns)
        cells = self.book.array(f'FR_ROWS({call},{room},"{names}",{key},"{pad}")', room, len(columns))
        top = self.row
        for row in cells:
            for column, span, cell, (_, _, form) in zip(starts, spans, row, columns, strict=True):
                self.put(
                    column,
                    Formula(cell if pad == "repeat" else f'IF({cell}="","{EMPTY}",{cell})'),
                    "value" if form else "small",
                    span,
                    form,
                    lines=lines,
                )
            self.row += 1
        return [self.area(top, column, self.row - 1) for column in starts]

    def formula_table(
        self, columns: Sequence[tuple[str, str]], rows: Sequence[Sequence[Any]], left: int = 1
    ) -> list[str]:
        """Columns of (header, format). In a formula, {row} is the row's number. Returns the columns' areas."""
        self.header([header for header, _ in columns], left=left)
        top = self.row
        for values in rows:
            for column, (value, (_, form)) in enumerate(zip(values, columns, strict=True), left):
                self.put(
                    column,
                    Formula(value.replace("{row}", str(self.row))) if isinstance(value, Formula) else value,
                    "value",
                    form=form,
                )
            self.row += 1
        return [self.area(top, column, self.row - 1) for column in range(left, left + len(columns))]


def _lines(text: str, room: float) -> int:
    """How many lines a text wraps into, in a width of `room` digits. Cyrillic letters are the wider."""
    lines, used = 1, 0.0
    for word in text.split():
        width = sum(0.92 if letter.isascii() else 1.05 for letter in word)
        if used and used + width > room:
            lines, used = lines + 1, 0.0
        lines += math.ceil(width / room) - 1
        used += width % room + 0.5
    return lines

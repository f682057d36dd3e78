"""Working cells, which feed the functions, the verdict and the charts.

They lie in hidden rows below the page, on its own sheet, so that a copy of the sheet takes them along.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from openpyxl.worksheet.formula import ArrayFormula

from framerel_addin.templates.layout.book import Area
from framerel_addin.templates.layout.formulas import Formula
from framerel_addin.templates.layout.sheet import Sheet

FIRST_ROW = 400
"""Below any page."""


class Working:
    def __init__(self, page: Sheet) -> None:
        self._page, self._book = page, page.book
        self._next_column = len(page.widths) + 2
        self._last_row = FIRST_ROW
        self._singles = self._reserve(0, 2)
        self._single_count = 0

    def _reserve(self, height: int, width: int) -> Area:
        """Blocks stand side by side."""
        area = self._page.area(FIRST_ROW, self._next_column, FIRST_ROW + height - 1, self._next_column + width - 1)
        self._next_column += width + 1
        self._last_row = max(self._last_row, area.bottom)
        return area

    def _write(self, area: Area, value: Any) -> None:
        cell = self._page.sheet.cell(area.top, area.left, f"={value}" if isinstance(value, Formula) else value)
        if isinstance(value, str) and not isinstance(value, Formula):
            cell.data_type = "s"
        self._last_row = max(self._last_row, area.top)

    def cell(self, name: str, formula: str) -> Area:
        """One value under a name, which stands beside it."""
        area = self._singles.cell(self._single_count, 1)
        self._write(self._singles.cell(self._single_count), name)
        self._write(area, Formula(formula))
        self._single_count += 1
        self._book.name(name, area)
        return area

    def block(self, rows: Sequence[Sequence[Any]]) -> Area:
        """In a formula, {0} is the first cell of its row, {1} the second, and so on."""
        area = self._reserve(len(rows), len(rows[0]))
        for at, values in enumerate(rows):
            for column, value in enumerate(values):
                if isinstance(value, Formula):
                    for other in range(column):
                        value = Formula(value.replace(f"{{{other}}}", area.cell(at, other).local))
                self._write(area.cell(at, column), value)
        return area

    def settings(self, name: str, formulas: Mapping[str, str]) -> Area:
        """A range of names and values, as the functions take it."""
        area = self.block([[key, Formula(formula)] for key, formula in formulas.items()])
        self._book.name(name, area)
        return area

    def array(self, formula: str, height: int, width: int) -> Area:
        """LibreOffice drops the stored values of an array formula, so whatever is shown must read it by plain cells."""
        area = self._reserve(height, width)
        self._page.sheet.cell(area.top, area.left).value = ArrayFormula(area.plain, f"={formula}")
        return area

    def rows_of(self, table: str, columns: Sequence[str], room: int, pad: str = "blank") -> Area:
        """Some columns of a function's table, in a fixed number of rows."""
        return self.array(f'FR_ROWS({table},{room},"{" ".join(columns)}","","{pad}")', room, len(columns))

    def plain_copy(self, array: Area, stand_ins: Sequence[str]) -> Area:
        """For a chart. Each column has a stand-in for a blank or an error."""
        rows = [
            [Formula(reading(array.cell(row, at).local, stand_in)) for at, stand_in in enumerate(stand_ins)]
            for row in range(array.bottom - array.top + 1)
        ]
        return self.block(rows)

    def hide(self) -> None:
        assert self._page.row < FIRST_ROW
        for row in range(FIRST_ROW, self._last_row + 1):
            self._page.sheet.row_dimensions[row].hidden = True


def reading(cell: str, stand_in: str) -> str:
    """The formula of a plain cell that shows one cell of an array.

    LibreOffice opens an array as not yet calculated, and so never tells the cells that read it of the first edit. They
    learn of it from `gravity`, which follows every input, and of which T gives an empty text.
    """
    return f'IFERROR(IF({cell}&T(gravity)="",{stand_in},{cell}),{stand_in})'

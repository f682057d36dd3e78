"""Calls of framerel's own functions, with the causes of their refusals."""

from collections.abc import Sequence
from typing import Any

from framerel.errors import FramerelError
from framerel_addin.cells.values import CellError
from framerel_addin.functions.call import call
from framerel_addin.functions.declaration import Function
from framerel_addin.hosts.recalculator.batches import PUT_OFF, Batches
from framerel_addin.hosts.recalculator.names import Target
from framerel_addin.hosts.recalculator.references import Position
from framerel_addin.hosts.recalculator.values import ERROR_TEXTS, Rows, declined, error, first_declined, rows_of
from framerel_addin.hosts.recalculator.workbook import Formula, Workbook

_PLAIN = {float, str, bool, type(None)}


class OwnFunctions:
    """`refusals` has the causes for each formula, by their place in the result."""

    def __init__(self, book: Workbook) -> None:
        self.refusals: dict[Formula, dict[Position, str]] = {}
        self.batches = Batches()
        self._book = book
        self._has_dates = any(sheet.dates for sheet in book.sheets.values())

    def call(
        self, function: Function, targets: Sequence[Target | None], number: float, _round: float, *arguments: Any
    ) -> Any:
        """`targets` has what each argument directly names, and `number` is the calling formula's.

        The cell with the round is passed so that the engine calls again in the next round of the batches.
        """
        formula = self._book.formulas[int(number)]
        if _PLAIN.issuperset(map(type, arguments)) and not self._names_a_date(targets, formula):
            result = self.batches.result(function, arguments)
            if result is not None:
                return declined("") if result is PUT_OFF else result
        return self._single_call(function, targets, formula, arguments)

    def _names_a_date(self, targets: Sequence[Target | None], formula: Formula) -> bool:
        areas = (target.locate(formula) for target in targets if target) if self._has_dates else ()
        return any((area.top, area.left) in self._book.sheet(area.sheet).dates for area in areas)

    def _single_call(
        self, function: Function, targets: Sequence[Target | None], formula: Formula, arguments: Sequence[Any]
    ) -> Any:
        grids = [rows_of(argument) for argument in arguments]
        if unknown := first_declined(cell for grid in grids for row in grid for cell in row):
            return unknown
        try:
            result = call(function, [self._as_cells(*pair, formula) for pair in zip(grids, targets, strict=True)])
        except FramerelError as refusal:
            result = CellError(refusal.message)

        rows = rows_of(result)
        for row_number, row in enumerate(rows):
            for column_number, value in enumerate(row):
                if isinstance(value, CellError):
                    causes = self.refusals.setdefault(formula, {})
                    causes.setdefault((row_number, column_number), f"{function.name}: {value.message}")
                    row[column_number] = error("Value")
        return rows if isinstance(result, list) else rows[0][0]

    def _as_cells(self, grid: Rows, target: Target | None, formula: Formula) -> Rows:
        """The engine has dropped date formats, so they are taken from the area named."""
        rows = [[ERROR_TEXTS[cell["kind"]] if type(cell) is dict else cell for cell in row] for row in grid]
        if target and self._has_dates:
            area = target.locate(formula)
            dates = self._book.sheet(area.sheet).dates
            for row_number, row in enumerate(rows, area.top):
                row[:] = [dates.get((row_number, column), cell) for column, cell in enumerate(row, area.left)]
        return rows

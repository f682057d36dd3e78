"""What the user is told about a recalculation."""

from dataclasses import dataclass, field
from typing import Any

from framerel_addin.hosts.recalculator.evaluation import Evaluation
from framerel_addin.hosts.recalculator.references import Area, Position, address
from framerel_addin.hosts.recalculator.values import Declined
from framerel_addin.hosts.recalculator.workbook import ErrorValue, Formula

_MOST_CELLS_SEARCHED = 2_000  # of one range, for the cell that a formula could not read; only the wording needs it


@dataclass
class Report:
    """Each problem is a line for the user. `verdict` is the value of the defined name `verdict`, if there is one."""

    formulas: int = 0
    problems: list[str] = field(default_factory=list)
    other_errors: list[str] = field(default_factory=list)
    verdict: str = ""


class Reporter:
    def __init__(self, evaluation: Evaluation) -> None:
        self.report = Report(len(evaluation.book.formulas))
        self._evaluation = evaluation
        self._declined_cells = {
            (formula.sheet.name, position)
            for formula in evaluation.declined
            for position in (formula.area or formula.cell).positions()
        }
        self._sources: dict[Area, str | None] = {}

    def note(self, formula: Formula, results: dict[Position, Any]) -> None:
        if formula in self._evaluation.declined:
            reason = self._evaluation.declined[formula] or f"it depends on {self._source(formula)}"
            self.report.problems.append(f"{_label(formula.cell)}: not evaluated, #N/A stored: {reason}")
            return
        for position, value in results.items():
            if isinstance(value, ErrorValue):
                self._note_error(formula, position, value)

    def _note_error(self, formula: Formula, position: Position, value: str) -> None:
        causes = self._evaluation.refusals.get(formula, {})
        place = f"{formula.sheet.name}!{address(*position)}"
        if formula.area:
            cause = causes.get((position[0] - formula.area.top, position[1] - formula.area.left))
        else:
            cause = next(iter(causes.values()), None)
        # One refusal that fills a whole array is listed once.
        is_repeat = len(causes) == 1 and len(self._evaluation.arrays.get(formula, [[]])) == 1
        if cause:
            self.report.problems.append(f"{place}: refused by {cause}")
        elif not is_repeat:
            self.report.other_errors.append(f"{place} {value}")

    def _source(self, formula: Formula) -> str:
        for target in self._evaluation.drafts[formula].reads:
            try:
                area = target.locate(formula)
            except Declined:
                continue
            if area not in self._sources:
                self._sources[area] = self._first_declined_in(area)
            if source := self._sources[area]:
                return source
        return "a cell that was not evaluated"

    def _first_declined_in(self, area: Area) -> str | None:
        searched = area._replace(bottom=min(area.bottom, area.top + _MOST_CELLS_SEARCHED // area.shape[1]))
        position = next((at for at in searched.positions() if (area.sheet, at) in self._declined_cells), None)
        return position and f"{area.sheet}!{address(*position)}"


def _label(cell: Area) -> str:
    return f"{cell.sheet}!{cell.local}"

"""Recalculate a workbook and store the values."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from framerel_addin.hosts.calc.evaluation import Evaluation
from framerel_addin.hosts.calc.package import Package
from framerel_addin.hosts.calc.references import LAST_COLUMN, LAST_ROW, Area, Position, address, parse_area, split_sheet
from framerel_addin.hosts.calc.store import store_values
from framerel_addin.hosts.calc.workbook import ErrorValue, Formula, Sheet, Workbook
from framerel_addin.hosts.files import FileError, write_atomically

_SPILL_PASSES = 10


@dataclass
class Report:
    """Each problem is a line for the user. `verdict` is the value of the defined name `verdict`, if there is one."""

    formulas: int = 0
    problems: list[str] = field(default_factory=list)
    other_errors: list[str] = field(default_factory=list)
    verdict: str = ""


def recalculate_file(source: Path, target: Path) -> Report:
    package = Package.open(source)
    report = recalculate(package)
    write_atomically(target, package.to_bytes())
    return report


def recalculate(package: Package) -> Report:
    """Replace the stored values in `package`."""
    book = Workbook(package)
    if book.rounds_as_shown:
        raise FileError(
            f'{package.name} is set to "precision as displayed", which would round every probability; switch that off'
        )
    old_spills = [f.area for sheet in book.sheets.values() for f in sheet.formulas.values() if f.spills and f.area]
    evaluation = _evaluate(book)
    report = Report(len(evaluation.formulas))
    sheet_name, cell = split_sheet(book.names.get((None, "verdict"), ""))
    verdict = parse_area(cell, sheet_name or "")
    for sheet in book.sheets.values():
        values: dict[Position, Any] = {
            at: None for area in old_spills if area.sheet == sheet.name for at in area.positions()
        }
        for formula in sheet.formulas.values():
            results = {at: evaluation.value(formula, at) for at in (formula.area or formula.cell).positions()}
            _note_problems(report, evaluation, formula, results)
            values |= results
        if verdict and verdict.sheet == sheet.name:
            report.verdict = str(values.get((verdict.top, verdict.left), ""))
        if values:
            store_values(sheet, values)
            package.store_xml(sheet.part, sheet.root)
    return report


def _evaluate(book: Workbook) -> Evaluation:
    """Evaluate until every spill has the size of its result."""
    blocked: set[Area] = set()
    for _ in range(_SPILL_PASSES):
        evaluation = Evaluation(book, blocked)
        resized = False
        for cell, formula in evaluation.formulas.items():
            rows = evaluation.arrays.get(cell)
            if formula.spills and formula.area and rows and formula.area.shape != (len(rows), len(rows[0])):
                resized = True
                formula.area = cell._replace(bottom=cell.top + len(rows) - 1, right=cell.left + len(rows[0]) - 1)
                if not _has_room(formula.sheet, formula, formula.area):
                    formula.area = cell
                    blocked.add(cell)
        if not resized:
            return evaluation
    raise FileError(f"{book.package.name}: the sizes of its spilled arrays do not settle")


def _has_room(sheet: Sheet, formula: Formula, area: Area) -> bool:
    taken = [other.area or other.cell for other in sheet.formulas.values() if other is not formula]
    taken += filter(
        None, (parse_area(merged.get("ref", ""), "") for merged in sheet.root.iterfind("{*}mergeCells/{*}mergeCell"))
    )
    return (
        area.bottom <= LAST_ROW
        and area.right <= LAST_COLUMN
        and not any(area.holds(*at) for at in sheet.constants)
        and not any(
            a.top <= area.bottom and a.bottom >= area.top and a.left <= area.right and a.right >= area.left
            for a in taken
        )
    )


def _note_problems(report: Report, evaluation: Evaluation, formula: Formula, results: dict[Position, Any]) -> None:
    cell = formula.cell
    if cell in evaluation.unsupported:
        report.problems.append(f"{cell.sheet}!{cell.local}: not evaluated, #N/A stored: {evaluation.unsupported[cell]}")
        return
    causes = evaluation.refusals.get(cell, {})
    single = len(evaluation.arrays.get(cell, [[]])) == 1 and len(causes) == 1
    for (row, column), value in results.items():
        if isinstance(value, ErrorValue):
            place = f"{cell.sheet}!{address(row, column)}"
            cause = (
                causes.get((row - cell.top, column - cell.left)) if formula.area else next(iter(causes.values()), None)
            )
            if cause:
                report.problems.append(f"{place}: refused by {cause}")
            elif not single:
                report.other_errors.append(f"{place} {value}")

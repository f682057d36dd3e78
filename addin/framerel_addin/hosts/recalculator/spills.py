"""Giving each spill the size of its result."""

from collections.abc import Iterator

from framerel_addin.hosts.files import FileError
from framerel_addin.hosts.recalculator.evaluation import Evaluation
from framerel_addin.hosts.recalculator.references import LAST_COLUMN, LAST_ROW, Area, Position, parse_area
from framerel_addin.hosts.recalculator.workbook import Formula, Sheet, Workbook

_MOST_PASSES = 10  # one for each spill whose size depends on another's


def evaluate_until_settled(book: Workbook) -> Evaluation:
    blocked: set[Formula] = set()
    for _ in range(_MOST_PASSES):
        evaluation = Evaluation(book, blocked)
        wanted = dict(_misfits(evaluation))
        if not wanted:
            return evaluation
        for formula in wanted:
            formula.area = formula.cell
        taken = {sheet: _taken_cells(sheet) for sheet in {formula.sheet for formula in wanted}}
        for formula, area in wanted.items():
            if _has_room(formula.sheet, area, taken[formula.sheet]):
                formula.area = area
                taken[formula.sheet].update(area.positions())
            else:
                blocked.add(formula)
    raise FileError(f"{book.package.name}: the sizes of its spilled arrays do not settle")


def _misfits(evaluation: Evaluation) -> Iterator[tuple[Formula, Area]]:
    for formula in evaluation.book.formulas:
        if formula.spills and formula.area and formula not in evaluation.declined:
            rows, cell = evaluation.arrays[formula], formula.cell
            if formula.area.shape != (len(rows), len(rows[0])):
                yield formula, cell._replace(bottom=cell.top + len(rows) - 1, right=cell.left + len(rows[0]) - 1)


def _taken_cells(sheet: Sheet) -> set[Position]:
    of_formulas = (at for formula in sheet.formulas.values() for at in (formula.area or formula.cell).positions())
    return {*sheet.constants, *of_formulas}


def _has_room(sheet: Sheet, area: Area, taken: set[Position]) -> bool:
    if area.bottom > LAST_ROW or area.right > LAST_COLUMN:
        return False
    entries = sheet.root.iterfind("{*}mergeCells/{*}mergeCell")
    merged = filter(None, (parse_area(entry.get("ref", ""), sheet.name) for entry in entries))
    return taken.isdisjoint(area.positions()[1:]) and not any(map(area.overlaps, merged))

"""Recalculate a workbook and store the values."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from framerel_addin.hosts.files import FileError, write_atomically
from framerel_addin.hosts.recalculator.copies import share_copies
from framerel_addin.hosts.recalculator.package import Package
from framerel_addin.hosts.recalculator.references import Position, parse_area, split_sheet
from framerel_addin.hosts.recalculator.report import Report, Reporter
from framerel_addin.hosts.recalculator.spills import evaluate_until_settled
from framerel_addin.hosts.recalculator.store import store_values
from framerel_addin.hosts.recalculator.workbook import Workbook

_OBJECTS_BETWEEN_COLLECTIONS = 500_000


def recalculate_file(source: Path, target: Path) -> Report:
    package = Package.open(source)
    report = recalculate(package)
    write_atomically(target, package.to_bytes())
    return report


@contextmanager
def _collecting_rarely() -> Iterator[None]:
    """Python would search the millions of objects that stay in use for garbage, again and again."""
    thresholds = gc.get_threshold()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS, *thresholds[1:])
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)


@_collecting_rarely()
def recalculate(package: Package) -> Report:
    """Replace the stored values in `package`."""
    book = Workbook(package)
    if book.rounds_as_shown:
        raise FileError(
            f'{package.name} is set to "precision as displayed", which would round every probability; switch that off'
        )
    for sheet in book.sheets.values():
        share_copies(sheet.formulas.values())
    old_spills = [formula.area for formula in book.formulas if formula.spills and formula.area]
    evaluation = evaluate_until_settled(book)
    reporter = Reporter(evaluation)
    sheet_name, cell = split_sheet(book.names.get((None, "verdict"), ""))
    verdict = parse_area(cell, sheet_name or "")
    for sheet in book.sheets.values():
        values: dict[Position, Any] = {
            at: None for area in old_spills if area.sheet == sheet.name for at in area.positions()
        }
        for formula in sheet.formulas.values():
            positions = formula.area.positions() if formula.area else [formula.position]
            results = {at: evaluation.value(formula, at) for at in positions}
            reporter.note(formula, results)
            values |= results
        if verdict and verdict.sheet == sheet.name:
            reporter.report.verdict = str(values.get((verdict.top, verdict.left), ""))
        if values:
            store_values(sheet, values)
            package.store_xml(sheet.part, sheet.root)
    return reporter.report

"""One pass of the formula engine over a workbook."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from framerel.errors import FramerelError
from framerel_addin.cells.values import CellError
from framerel_addin.functions.call import call
from framerel_addin.functions.catalogue import FUNCTIONS
from framerel_addin.hosts.calc import corrections
from framerel_addin.hosts.calc.references import Area, Position
from framerel_addin.hosts.calc.rewrite import CallSite, Rewriter, Rewritten
from framerel_addin.hosts.calc.syntax import Unsupported
from framerel_addin.hosts.calc.workbook import ErrorValue, Formula, Workbook

_ERRORS = {
    "Null": "#NULL!",
    "Div": "#DIV/0!",
    "Value": "#VALUE!",
    "Ref": "#REF!",
    "Name": "#NAME?",
    "Num": "#NUM!",
    "Na": "#N/A",
}
_KINDS = {text: kind for kind, text in _ERRORS.items()}


def stored(value: Any) -> Any:
    """One of the engine's values as a file holds it."""
    if isinstance(value, dict):
        return ErrorValue(_ERRORS.get(value["kind"], "#VALUE!"))
    if isinstance(value, float) and not math.isfinite(value):
        return ErrorValue("#NUM!")
    return 0.0 if value is None else value


class Evaluation:
    """Everything is keyed by the formula's own cell.

    `arrays` has the whole result of each array formula, `refusals` the causes of our functions' errors by their place
    in the result, and `unsupported` the formulas whose value cannot be trusted, with the reason.
    """

    def __init__(self, book: Workbook, blocked: set[Area]) -> None:
        self.book = book
        self.formulas = {f.cell: f for sheet in book.sheets.values() for f in sheet.formulas.values()}
        self.arrays: dict[Area, list[list[Any]]] = {}
        self.refusals: dict[Area, dict[Position, str]] = {}
        self.unsupported: dict[Area, str] = dict.fromkeys(blocked, "its result has no room to spill")
        self._sites: list[CallSite] = []
        self._rewritten: dict[Area, Rewritten] = {}
        self._interrupt: BaseException | None = None
        self._engine = corrections.new_engine()
        self._engine.set_temporal_egress("serial")
        self._register()
        self._load()
        self._run()
        self._distrust_dependants()

    def value(self, formula: Formula, position: Position) -> Any:
        """What to store in one cell of a formula."""
        if formula.cell in self.unsupported:
            return ErrorValue("#N/A")
        return stored(self._engine.get_value(formula.sheet.name, *position))

    def _register(self) -> None:
        callbacks: dict[str, Callable[..., Any]] = {
            "CALL": self._call,
            "RESULT": self._result,
            "PICK": self._pick,
            "EACH": self._each,
            "NO_ERRORS": self._no_errors,
            "FIRST": lambda value: value[0][0] if isinstance(value, list) else value,
            "JOIN": partial(corrections.spread, corrections.join),
            "COMPARE": partial(corrections.spread, corrections.compare),
        }
        for name, callback in callbacks.items():
            self._engine.register_function(f"FRX_{name}", partial(self._guarded, callback))

    def _guarded(self, callback: Callable[..., Any], *arguments: Any) -> Any:
        """The engine would turn Ctrl+C, or a fault in a callback, into one cell's #VALUE! and carry on."""
        try:
            return None if self._interrupt else callback(*arguments)
        except BaseException as error:
            self._interrupt = error
            self._engine.cancel()

    def _load(self) -> None:
        for sheet in self.book.sheets.values():
            self._engine.add_sheet(sheet.name)
            for position, value in sheet.constants.items():
                self._engine.set_value(
                    sheet.name,
                    *position,
                    corrections.error(_KINDS.get(value, "Value")) if isinstance(value, ErrorValue) else value,
                )
        for cell, formula in self.formulas.items():
            if cell not in self.unsupported:
                self._load_formula(cell, formula)
            if cell in self.unsupported:
                self._engine.set_value(cell.sheet, *formula.position, corrections.error("Na"))

    def _load_formula(self, cell: Area, formula: Formula) -> None:
        try:
            if self.book.from_1904 and any(
                word in formula.text.upper() for word in ("DATE", "YEAR(", "MONTH(", "DAY", "NOW(", "TEXT(")
            ):
                raise Unsupported("the workbook counts dates from 1904")
            self._rewritten[cell] = Rewriter(self.book, formula, self._sites).rewrite()
            self._engine.set_formula(cell.sheet, *formula.position, self._rewritten[cell].text)
        except Unsupported as error:
            self.unsupported[cell] = str(error)
        except Exception as error:
            self.unsupported[cell] = f"the engine refuses it ({error})"
        else:
            for row, column in formula.area.positions()[1:] if formula.area else ():
                text = f"=FRX_PICK({len(self._sites) - 1},{row - cell.top},{column - cell.left},{cell.local})"
                self._engine.set_formula(cell.sheet, row, column, text)

    def _run(self) -> None:
        failed = False
        try:
            self._engine.evaluate_all()
        except Exception:  # one bad formula stops the engine, so find it by going cell by cell
            failed = True
        for cell, formula in self.formulas.items():
            if self._interrupt:
                raise self._interrupt
            try:
                for position in (formula.area or cell).positions() if failed else ():
                    self._engine.evaluate_cell(cell.sheet, *position)
            except Exception as error:
                self.unsupported.setdefault(cell, f"the engine refuses it ({error})")
            value = self._engine.get_value(cell.sheet, *formula.position)
            kind = value["kind"] if isinstance(value, dict) else None
            if kind == "Circ":
                self.unsupported.setdefault(cell, "it is part of, or depends on, a circular reference")
            elif kind and (kind not in _ERRORS or (kind in ("Ref", "Name") and "INDIRECT" in formula.text.upper())):
                self.unsupported.setdefault(cell, f"the engine cannot evaluate it ({kind})")

    def _distrust_dependants(self) -> None:
        """IFERROR or COUNT would hide a missing value, so follow the references themselves."""
        if not self.unsupported:
            return
        numbers = {sheet.name: at for at, sheet in enumerate(self.book.sheets.values())}
        reads = [(cell, area) for cell, rewritten in self._rewritten.items() for area in rewritten.reads]
        sheet, top, left, bottom, right = (
            np.array([(numbers[area.sheet], *area[1:]) for _, area in reads]).reshape(-1, 5).T
        )
        waiting = list(self.unsupported)
        anywhere = [cell for cell, rewritten in self._rewritten.items() if rewritten.reads_anything]
        while waiting:
            source = waiting.pop()
            area = self.formulas[source].area or source
            hit = (
                (sheet == numbers[area.sheet])
                & (top <= area.bottom)
                & (bottom >= area.top)
                & (left <= area.right)
                & (right >= area.left)
            )
            for cell in [*(reads[at][0] for at in np.flatnonzero(hit)), *anywhere]:
                if cell not in self.unsupported:
                    self.unsupported[cell] = f"it depends on {source.sheet}!{source.local}"
                    waiting.append(cell)
            anywhere = []

    def _call(self, number: float, *arguments: Any) -> Any:
        site = self._sites[int(number)]
        causes = self.refusals.setdefault(site.formula.cell, {})
        try:
            result = call(
                FUNCTIONS[site.name], [self._argument(*pair) for pair in zip(arguments, site.areas, strict=True)]
            )
        except FramerelError as error:
            result = CellError(error.message)
        rows = result if isinstance(result, list) else [[result]]
        for r, row in enumerate(rows):
            for c, value in enumerate(row):
                if isinstance(value, CellError):
                    causes.setdefault((r, c), f"{site.name}: {value.message}")
                    row[c] = corrections.error("Value")
        return rows if isinstance(result, list) else rows[0][0]

    def _argument(self, value: Any, area: Area | None) -> Any:
        """As a cell value. The engine has dropped date formats, so they are taken from the area named."""
        rows = [
            [_ERRORS.get(cell["kind"], "#VALUE!") if isinstance(cell, dict) else cell for cell in row]
            for row in (value if isinstance(value, list) else [[value]])
        ]
        if area and (dates := self.book.sheets[area.sheet.casefold()].dates):
            for r, row in enumerate(rows, area.top):
                row[:] = [dates.get((r, c), cell) for c, cell in enumerate(row, area.left)]
        return rows

    def _result(self, number: float, value: Any) -> Any:
        formula = self._sites[int(number)].formula
        rows = value if isinstance(value, list) and value else [[value]]
        if formula.area:
            self.arrays[formula.cell] = rows
        elif len(rows) * len(rows[0]) > 1 and "FR_" not in formula.text.upper():
            self.unsupported[formula.cell] = "it gives an array, but is not saved as an array formula"
        return 0.0 if rows[0][0] is None else rows[0][0]

    def _pick(self, number: float, row: float, column: float, anchor: Any) -> Any:
        rows = self.arrays.get(self._sites[int(number)].formula.cell, [[anchor]])
        r, c = int(row) * (len(rows) > 1), int(column) * (len(rows[0]) > 1)
        return (
            corrections.error("Na")
            if r >= len(rows) or c >= len(rows[0])
            else 0.0
            if rows[r][c] is None
            else rows[r][c]
        )

    def _each(self, number: float, *arguments: Any) -> Any:
        site = self._sites[int(number)]
        try:
            return corrections.spread(partial(corrections.scalar_function, site.name), *arguments)
        except Unsupported as error:
            self.unsupported[site.formula.cell] = str(error)
            return corrections.error("Na")

    def _no_errors(self, number: float, value: Any) -> float:
        site = self._sites[int(number)]
        if any(isinstance(cell, dict) for row in (value if isinstance(value, list) else [[value]]) for cell in row):
            self.unsupported[site.formula.cell] = (
                f"the engine's {site.name} would pass over the error values in its range"
            )
        return 0.0

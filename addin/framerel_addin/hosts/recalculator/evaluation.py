"""One pass of the formula engine over a workbook."""

from collections.abc import Callable
from functools import partial
from itertools import chain
from typing import Any

from framerel_addin.hosts.recalculator.draft import Draft
from framerel_addin.hosts.recalculator.engine import new_engine
from framerel_addin.hosts.recalculator.gates import Gates
from framerel_addin.hosts.recalculator.operators import as_operand
from framerel_addin.hosts.recalculator.own_functions import OwnFunctions
from framerel_addin.hosts.recalculator.ranges import Ranges
from framerel_addin.hosts.recalculator.references import Position
from framerel_addin.hosts.recalculator.rewrite import Rewriter, Shared
from framerel_addin.hosts.recalculator.values import (
    ERROR_TEXTS,
    Declined,
    Rows,
    declined,
    error,
    finite,
    first_declined,
    is_declined,
)
from framerel_addin.hosts.recalculator.workbook import ErrorValue, Formula, Sheet, Workbook

_ERROR_KINDS = {text: kind for kind, text in ERROR_TEXTS.items()}
_UNKNOWN = declined("")


def stored(value: Any) -> Any:
    """One of the engine's values as a file holds it."""
    if type(value) is dict:
        return ErrorValue(ERROR_TEXTS.get(value["kind"], "#N/A"))
    return 0.0 if value is None else value


class Evaluation:
    """`arrays` has the whole result of each array formula.

    `declined` has the formulas that were not evaluated. The reason is empty if it lies in a cell that they read.
    `refusals` has the causes of our own functions' errors, by their place in the result.
    """

    def __init__(self, book: Workbook, blocked: set[Formula]) -> None:
        self.book = book
        self.arrays: dict[Formula, Rows] = {}
        self.declined: dict[Formula, str] = dict.fromkeys(blocked, "its result has no room to spill")
        self.drafts: dict[Formula, Draft] = {}
        self._ranges = Ranges(book)
        self._shared = Shared(book, self._ranges, Gates(self._ranges), OwnFunctions(book))
        self.refusals = self._shared.own_functions.refusals
        self._reasons: dict[Formula, str] = {}
        self._interrupt: BaseException | None = None
        self._engine = new_engine()
        self._register()
        self._load()
        self._run()

    def value(self, formula: Formula, position: Position) -> Any:
        """What to store in one cell of a formula."""
        if formula in self.declined:
            return ErrorValue("#N/A")
        return stored(self._engine.get_value(formula.sheet.name, *position))

    def _register(self) -> None:
        callbacks: dict[str, Callable[..., Any]] = {
            "APPLY": self._shared.gates.apply,
            "NUMBER": as_operand,
            "KEEP": self._ranges.keep,
            "RESULT": self._result,
            "PICK": self._pick,
        }
        for name, callback in callbacks.items():
            self._engine.register_function(f"FRX_{name}", partial(self._guarded, callback))

    def _guarded(self, callback: Callable[..., Any], *arguments: Any) -> Any:
        """The engine would turn Ctrl+C, or a fault in a callback, into one cell's #VALUE! and carry on."""
        try:
            return None if self._interrupt else callback(*arguments)
        except Exception as fault:
            return declined(f"framerel failed on it ({type(fault).__name__}: {fault}); please report it")
        except BaseException as interrupt:
            self._interrupt = interrupt
            self._engine.cancel()

    def _load(self) -> None:
        for sheet in self.book.sheets.values():
            self._engine.add_sheet(sheet.name)
        self._engine.add_sheet(self._ranges.sheet)
        for sheet in self.book.sheets.values():
            # From the last row up: the engine copies a whole column each time that it grows.
            for position, value in reversed(sheet.constants.items()):
                self._engine.set_value(sheet.name, *position, _as_input(value))
        for sheet in self.book.sheets.values():
            self._draft_formulas(sheet)
        for formula in reversed(self.book.formulas):
            self._load_formula(formula)
        for area, row in self._ranges.kept.items():
            self._engine.set_formula(self._ranges.sheet, row, 1, f"=FRX_KEEP({row},{area})")

    def _draft_formulas(self, sheet: Sheet) -> None:
        drafts: dict[tuple[Any, ...], Draft | str] = {}
        possible_texts = {position for position, value in sheet.constants.items() if type(value) is str}
        for formula in sheet.formulas.values():
            # What a bare [column] means depends on the table around the cell, not only on the text.
            key = formula.text, formula.kind, formula.spills, bool(formula.area), self.book.table_around(formula)
            if key not in drafts:
                drafts[key] = self._draft_or_reason(formula)
            draft = drafts[key]
            if isinstance(draft, str):
                self.declined[formula] = draft
                continue
            self.drafts[formula] = draft
            if not draft.gives_number:
                possible_texts.update((formula.area or formula.cell).positions())
        self._shared.possible_texts[sheet.name] = possible_texts

    def _draft_or_reason(self, formula: Formula) -> Draft | str:
        try:
            return Rewriter(self._shared, formula).draft()
        except Declined as reason:
            return str(reason)
        except RecursionError:
            return "it nests too deeply"

    def _load_formula(self, formula: Formula) -> None:
        try:
            if formula not in self.declined:
                self._set_formula(formula, self.drafts[formula].text_for(formula))
        except Declined as reason:
            self.declined[formula] = str(reason)
        if formula in self.declined:
            for position in reversed((formula.area or formula.cell).positions()):
                self._engine.set_value(formula.sheet.name, *position, _UNKNOWN)

    def _set_formula(self, formula: Formula, text: str) -> None:
        sheet = formula.sheet.name
        top, left = formula.position
        try:
            self._engine.set_formula(sheet, top, left, text)
        except Exception as refusal:
            raise Declined(f"the engine refuses it ({refusal})") from None
        for row, column in formula.area.positions()[1:] if formula.area else ():
            pick = f"=FRX_PICK({formula.number},{row - top},{column - left},{formula.cell.local})"
            self._engine.set_formula(sheet, row, column, pick)

    def _run(self) -> None:
        batches = self._shared.own_functions.batches
        self._run_once()
        while batches.solve_waiting():
            sheet, row, column, *_ = self._ranges.round_cell
            self._engine.set_value(sheet, row, column, float(batches.round))
            self._run_once()
        self._note_declined()

    def _run_once(self) -> None:
        try:
            self._engine.evaluate_all()
        except Exception:  # one bad formula stops the engine, so find it by going cell by cell
            self._run_each()
        if self._interrupt:
            raise self._interrupt

    def _note_declined(self) -> None:
        for formula in self.book.formulas:
            value = self._engine.get_value(formula.sheet.name, *formula.position)
            if formula not in self.declined and (is_declined(value) or value is None):
                is_circular = value is not None and value["kind"] == "Circ"
                self.declined[formula] = "it is part of a circular reference" if is_circular else ""
                self.declined[formula] = self._reasons.get(formula) or self.declined[formula]

    def _run_each(self) -> None:
        for formula in self.book.formulas:
            if self._interrupt:
                return
            try:
                for position in (formula.area or formula.cell).positions():
                    self._engine.evaluate_cell(formula.sheet.name, *position)
            except Exception as refusal:
                self.declined.setdefault(formula, f"the engine refuses it ({refusal})")

    def _result(self, number: float, value: Any) -> Any:
        """An ordinary formula shows the first cell of an array."""
        formula = self.book.formulas[int(number)]
        rows = value if type(value) is list else [[value]]
        first = rows[0][0]
        if formula.area:
            self.arrays[formula] = rows
            first = first_declined(chain.from_iterable(rows)) or first
        if is_declined(first):
            self._reasons[formula] = first.get("message", "")
            return _UNKNOWN
        return _as_cell(first)

    def _pick(self, number: float, row: float, column: float, anchor: Any) -> Any:
        """One cell of an array formula. A single row or column repeats, and past the result's end stands #N/A."""
        if is_declined(anchor):
            return _UNKNOWN
        rows = self.arrays[self.book.formulas[int(number)]]
        down = int(row) if len(rows) > 1 else 0
        across = int(column) if len(rows[0]) > 1 else 0
        if down >= len(rows) or across >= len(rows[0]):
            return error("Na")
        return _as_cell(rows[down][across])


def _as_cell(value: Any) -> Any:
    """A formula that gives a blank shows 0."""
    if type(value) is float or type(value) is int:
        return finite(float(value))
    return 0.0 if value is None else value


def _as_input(constant: Any) -> Any:
    if type(constant) is not ErrorValue:
        return constant
    return error(_ERROR_KINDS[constant]) if constant in _ERROR_KINDS else _UNKNOWN

"""A formula as Excel saved it, rewritten so that each call passes its gate.

What is not proved is declined here, if the formula's text shows it, or else by the gate when the values are known.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from framerel_addin.functions.catalogue import FUNCTIONS
from framerel_addin.hosts.recalculator.draft import Draft, Mode, Piece, quoted
from framerel_addin.hosts.recalculator.forms import Call, Form, Origin, Slot
from framerel_addin.hosts.recalculator.gates import Gates
from framerel_addin.hosts.recalculator.names import Names, Target
from framerel_addin.hosts.recalculator.operators import STAND_INS, on_arrays
from framerel_addin.hosts.recalculator.own_functions import OwnFunctions
from framerel_addin.hosts.recalculator.parameters import UNPROVED, Parameter, Takes
from framerel_addin.hosts.recalculator.proved import FORMS, NEED_1900, addresses, logic, lookup
from framerel_addin.hosts.recalculator.ranges import Ranges
from framerel_addin.hosts.recalculator.references import LAST_ROW, Position, column_letters, sheet_prefix
from framerel_addin.hosts.recalculator.subtotals import SUBTOTALS, require_plain_rows
from framerel_addin.hosts.recalculator.syntax import Kind, Node, parse
from framerel_addin.hosts.recalculator.values import ERROR_TEXTS, Declined, rows_of
from framerel_addin.hosts.recalculator.workbook import Formula, Workbook

_ARITHMETIC = ("+", "-", "*", "/", "^", "last+", "last-")
_LOOKUPS = ("INDEX", "VLOOKUP", "HLOOKUP")


@dataclass(frozen=True)
class Shared:
    """What all the formulas of one evaluation share."""

    book: Workbook
    ranges: Ranges
    gates: Gates
    own_functions: OwnFunctions
    possible_texts: dict[str, set[Position]] = field(default_factory=dict)
    """For each sheet, the cells that may hold a text. It is filled when every formula has its draft."""


class Rewriter:
    """`sample` is one of the formulas that share a text.

    Where an argument `is_whole`, a reference counts with all its cells in every mode, as in SUM(A1:A3).
    """

    def __init__(self, shared: Shared, sample: Formula) -> None:
        self._shared = shared
        self._gates = shared.gates
        self._sample = sample
        self._draft = Draft()
        self._variables: dict[str, Piece] = {}
        self._numbers: dict[Target, str] = {}

    def draft(self) -> Draft:
        if self._sample.kind == "dataTable":
            raise Declined("it is a what-if data table")
        tree = Names(self._shared.book, self._sample).resolved(parse(self._sample.text), {})
        mode = Mode.ARRAY if self._sample.area else Mode.ONE
        piece = self._operation(tree, mode, is_last=True) if tree.kind is Kind.OPERATION else self._value(tree, mode)
        if piece.is_cut and self._sample.area:
            raise Declined("its result is an array of whole columns")
        self._draft.gives_number = tree.kind is Kind.OPERATION and tree.text.split()[0] in _ARITHMETIC
        self._draft.finish(f"=FRX_RESULT({self._formula_number()},{piece.text})")
        return self._draft

    def _formula_number(self) -> str:
        return self._draft.gap(lambda formula: str(formula.number))

    def _value(self, node: Node, mode: Mode, is_whole: bool = False) -> Piece:
        match node.kind:
            case Kind.REFERENCE:
                return self._cells(node.target, mode, is_whole)
            case Kind.LITERAL:
                return _literal(node.text)
            case Kind.OPERATION:
                return self._operation(node, mode)
            case Kind.CALL:
                return self._call(node, mode, is_whole)
            case Kind.BRACKET:
                inner = self._value(node.arguments[0], mode, is_whole and not node.text)
                return replace(inner, origin=Origin.EITHER) if node.text else inner
            case Kind.ARRAY:
                return Piece(node.text, may_be_array=True)
            case Kind.VARIABLE:
                return self._variables[node.text]
            case Kind.SKIPPED:
                return Piece("0", Origin.SKIPPED)
            case Kind.NAMED if not _is_place(node):
                return self._value(node.arguments[0], Mode.ARRAY)
        return self._cells_at(self._address(node, mode), mode, is_whole)

    def _operation(self, node: Node, mode: Mode, is_last: bool = False) -> Piece:
        signs = node.text.split()
        if is_last and signs[-1] in ("+", "-"):
            signs[-1] = "last" + signs[-1]
        result, *operands = (self._operand(operand, mode, signs[0] in _ARITHMETIC) for operand in node.arguments)
        if signs[0] == "&":
            pieces = [result, *operands]
            return _from_each_cell(self._gates.text(STAND_INS["&"], *(piece.text for piece in pieces)), pieces)
        for sign, operand in zip(signs, operands, strict=True):
            result = self._operator(sign, result, operand)
        return replace(result, text=f"({result.text})") if result.is_number else result

    def _operand(self, node: Node, mode: Mode, is_arithmetic: bool) -> Piece:
        if is_arithmetic and node.target and node.target.is_cell:
            if node.target not in self._numbers:
                self._draft.reads.append(node.target)
                self._numbers[node.target] = self._draft.gap(partial(_number_in_cell, self._shared, node.target))
            return Piece(self._numbers[node.target], is_number=True)
        return self._value(node, mode)

    def _operator(self, sign: str, left: Piece, right: Piece) -> Piece:
        if sign in STAND_INS:
            return _from_each_cell(self._gates.text(STAND_INS[sign], left.text, right.text), [left, right])
        if sign == "^" and right.text != "2":
            return self._gated(FORMS["POWER"], [left, right])
        if left.may_be_array or right.may_be_array:
            return _from_each_cell(self._gates.text(partial(on_arrays, sign), left.text, right.text), [left, right])
        texts = (piece.text if piece.is_number else f"FRX_NUMBER({piece.text})" for piece in (left, right))
        return Piece(sign.join(texts), is_number=True)

    # Cells that are known beforehand

    def _cells(self, target: Target, mode: Mode, is_whole: bool, may_keep: bool = False) -> Piece:
        ranges = self._shared.ranges
        self._draft.reads.append(target)
        if target.is_cell:
            return Piece(self._draft.gap(lambda formula: str(target.locate(formula))), Origin.REFERENCE)
        if is_whole or mode.takes_every_cell:
            write = ranges.source_of if may_keep else str
            text = self._draft.gap(lambda formula: write(ranges.cut(target.locate(formula))))
            return Piece(text, Origin.REFERENCE, may_be_array=True, is_cut=target.reaches_last_row)
        if mode is Mode.UNSURE:
            raise Declined(addresses.NOT_AN_ARRAY_FORMULA)
        text = self._draft.gap(lambda formula: str(target.locate(formula).cell_facing(*formula.position) or "#VALUE!"))
        return Piece(text, Origin.REFERENCE)

    # References that are computed

    def _cells_at(self, address: str, mode: Mode, is_whole: bool) -> Piece:
        takes_all = is_whole or mode.takes_every_cell
        form = addresses.ONE_CELL if mode is Mode.ONE else addresses.ONLY_CELL
        if takes_all:
            form = addresses.ALL_CELLS
        checked = self._gated(form, [Piece(address), Piece(self._own_address())]).text
        text = f"LET(address_,{checked},IF(ISTEXT(address_),INDIRECT(address_),address_))"
        return Piece(text, Origin.REFERENCE, may_be_array=takes_all)

    def _own_address(self) -> str:
        return self._draft.gap(lambda formula: quoted(str(formula.area or formula.cell)))

    def _address(self, node: Node, mode: Mode) -> str:
        """What evaluates to the address of a reference, or to an error."""
        if not _is_place(node):
            raise Declined("a reference of this kind is not proved")
        if node.kind is Kind.REFERENCE:
            return self._draft.gap(lambda formula: quoted(str(node.target.locate(formula))))
        if node.kind is Kind.LITERAL:
            return node.text
        if node.kind in (Kind.BRACKET, Kind.NAMED):
            return self._address(node.arguments[0], Mode.ARRAY if node.kind is Kind.NAMED else mode)
        if node.text in logic.SELECTORS:
            selector, *branches = node.arguments
            chosen = self._gated(logic.SELECTORS[node.text], [self._value(selector, mode.within(Takes.CONDITION))])
            return f"{node.text}({chosen.text},{','.join(self._address(branch, mode) for branch in branches)})"
        if node.text == "INDIRECT":
            form = addresses.indirect(self._shared.book, self._sample.sheet.name)
        else:
            form = addresses.SPAN if node.kind is Kind.SPAN else addresses.GIVING_ADDRESSES[node.text]
        return self._form_call(form, node.arguments, mode).text

    # Functions

    def _call(self, node: Node, mode: Mode, is_whole: bool) -> Piece:
        name, arguments = node.text, node.arguments
        if name in FUNCTIONS:
            return self._own_call(node, mode)
        if name in logic.SELECTORS:
            return self._choice(node, mode, is_whole)
        if name in ("OFFSET", "INDIRECT") or (name == "INDEX" and _indexes_by_address(node)):
            return self._cells_at(self._address(node, mode), mode, is_whole)
        if name in addresses.ALL_NUMBERS:
            return self._line_numbers(node, mode)
        if name in addresses.OF_ADDRESSES and arguments and _is_place(arguments[0]):
            return self._form_call(addresses.OF_ADDRESSES[name], arguments, mode)
        if name == "SHEET":
            form = addresses.sheet_number(self._shared.book)
            return (
                self._form_call(form, arguments, mode) if arguments else self._gated(form, [Piece(self._own_address())])
            )
        if name == "LET":
            return self._let(arguments, mode, is_whole)
        if name == "SINGLE" and len(arguments) == 1:
            return self._single(arguments[0])
        if name not in FORMS:
            raise Declined(f"the function {name} is unknown, or not proved")
        if self._shared.book.from_1904 and name in NEED_1900:
            raise Declined(f"{name} is not proved in a workbook that counts dates from 1904")
        piece = self._form_call(FORMS[name], arguments, mode)
        if name in SUBTOTALS:
            return self._subtotal(node, piece)
        if name in ("INDEX", "XLOOKUP"):
            return self._part_of_range(node, piece, is_whole or mode.takes_every_cell)
        return piece

    def _form_call(self, form: Form, arguments: Sequence[Node], mode: Mode) -> Piece:
        if form.repeats == 1 and form.parameters[-1].takes is Takes.RANGE:
            arguments = [part for node in arguments for part in (node.arguments if node.kind is Kind.UNION else [node])]
        parameters = form.parameters_for(len(arguments))
        pieces = [self._argument(node, parameter, mode) for node, parameter in zip(arguments, parameters, strict=False)]
        if form.name in _LOOKUPS and not self._sample.spills:
            # With an array of keys or of numbers, Excel's answer depends on the functions around them.
            parameters = tuple(one.single() if one.is_single else one for one in parameters)
        return self._gated(form, pieces, parameters)

    def _argument(self, node: Node, parameter: Parameter, mode: Mode) -> Piece:
        if parameter.takes is Takes.ADDRESS:
            return Piece(self._address(node, mode))
        mode = mode.within(parameter.takes)
        is_whole = parameter.takes in (Takes.RANGE, Takes.ARRAY)
        if node.kind is Kind.REFERENCE:
            return self._cells(node.target, mode, is_whole, may_keep=not parameter.is_single)
        return self._value(node, mode, is_whole)

    def _gated(self, form: Form, pieces: Sequence[Piece], parameters: Sequence[Parameter] = ()) -> Piece:
        parameters = parameters or form.parameters_for(len(pieces))
        given = list(zip(parameters, pieces, strict=False))
        if any(piece.origin is Origin.SKIPPED and parameter.skipped is UNPROVED for parameter, piece in given):
            raise Declined(f"{form.name} with that argument left empty is not proved")
        slots = [Slot(parameter, piece.origin, piece.is_cut) for parameter, piece in given]
        slots += [Slot(parameter, Origin.LEFT_OFF) for parameter in parameters[len(pieces) :]]
        text = self._gates.text(Call(form, tuple(slots)), *(piece.text for piece in pieces))
        result = _from_each_cell(text, [piece for parameter, piece in given if parameter.is_single])
        return replace(result, may_be_array=True) if form.gives_array else result

    def _choice(self, node: Node, mode: Mode, is_whole: bool) -> Piece:
        """IF or CHOOSE. With a single condition, the engine evaluates only the branch that is taken."""
        form = FORMS[node.text]
        form.parameters_for(len(node.arguments))
        selector = self._value(node.arguments[0], mode.within(Takes.CONDITION))
        branches = [self._value(branch, mode, is_whole) for branch in node.arguments[1:]]
        if selector.may_be_array:
            piece = self._gated(form, [selector, *branches])
        else:
            chosen = self._gated(logic.SELECTORS[node.text], [selector]).text
            piece = _from_each_cell(f"{node.text}({chosen},{','.join(one.text for one in branches)})", branches)
            if piece.is_cut and not all(one.is_cut for one in branches if one.may_be_array):
                raise Declined(f"{node.text} between whole columns and shorter ranges is not proved")
        origins = {Origin.COMPUTED if one.origin is Origin.SKIPPED else one.origin for one in branches}
        is_plain = origins == {Origin.COMPUTED} or (len(origins) == 1 and not selector.may_be_array)
        return replace(piece, origin=origins.pop() if is_plain else Origin.EITHER)

    def _part_of_range(self, node: Node, piece: Piece, takes_all: bool) -> Piece:
        """INDEX and XLOOKUP give a reference, if they are given one."""
        source = node.arguments[0 if node.text == "INDEX" else 2]
        if not _is_place(source):
            return replace(piece, origin=Origin.EITHER)
        if not takes_all:
            piece = Piece(self._gates.text(lookup.require_one_cell, piece.text))
        return replace(piece, origin=Origin.REFERENCE if node.text == "INDEX" else Origin.EITHER)

    def _line_numbers(self, node: Node, mode: Mode) -> Piece:
        """ROW or COLUMN."""
        form = (addresses.FIRST_NUMBERS if mode is Mode.ONE else addresses.ALL_NUMBERS)[node.text]
        if node.arguments:
            piece = self._form_call(form, node.arguments, mode)
            is_one = node.arguments[0].kind is Kind.REFERENCE and node.arguments[0].target.is_cell
        else:
            is_one = self._sample.spills or not self._sample.area
            own = self._draft.gap(lambda formula: quoted(str(formula.cell))) if is_one else self._own_address()
            piece = self._gated(form, [Piece(own)])
        if mode is Mode.UNSURE and not is_one:
            raise Declined(addresses.NOT_AN_ARRAY_FORMULA)
        return Piece(piece.text) if is_one else piece

    def _subtotal(self, node: Node, piece: Piece) -> Piece:
        if any(one.kind is Kind.UNION or (_is_place(one) and not one.target) for one in node.arguments):
            raise Declined(f"{node.text} of a computed reference is not proved")

        def check(formula: Formula) -> str:
            for area in (argument.target.locate(formula) for argument in node.arguments if argument.target):
                require_plain_rows(node.text, self._shared.book.sheet(area.sheet), area)
            return ""

        return replace(piece, text=self._draft.gap(check) + piece.text)

    def _let(self, arguments: Sequence[Node], mode: Mode, is_whole: bool) -> Piece:
        texts = []
        for variable, node in zip(arguments[:-1:2], arguments[1::2], strict=True):
            value = self._value(node, Mode.UNSURE if mode is Mode.ONE else mode)
            self._variables[variable.text] = replace(value, text=variable.text)
            texts += [variable.text, value.text]
        result = self._value(arguments[-1], mode, is_whole)
        return replace(result, text=f"LET({','.join(texts)},{result.text})") if texts else result

    def _single(self, node: Node) -> Piece:
        """Excel's @."""
        if _is_place(node):
            return self._value(node, Mode.ONE)
        return Piece(self._gates.text(_first_cell, self._value(node, Mode.ARRAY).text), Origin.EITHER)

    def _own_call(self, node: Node, mode: Mode) -> Piece:
        targets = [argument.target for argument in node.arguments]
        gate = partial(self._shared.own_functions.call, FUNCTIONS[node.text], targets)
        texts = [self._own_argument(argument, mode.within(Takes.ARRAY)) for argument in node.arguments]
        round_cell = str(self._shared.ranges.round_cell) if FUNCTIONS[node.text].vectorised else "0"
        return Piece(self._gates.text(gate, self._formula_number(), round_cell, *texts), may_be_array=True)

    def _own_argument(self, node: Node, mode: Mode) -> str:
        """Our functions drop the blank tail of whole columns, and so does the engine."""
        if node.kind is Kind.SKIPPED:
            return '""'
        if not (node.target and node.target.reaches_last_row):
            return self._value(node, mode).text
        self._draft.reads.append(node.target)
        return self._draft.gap(partial(_whole_columns, node.target))


def _number_in_cell(shared: Shared, target: Target, formula: Formula) -> str:
    """Only what may be a text needs reading. The engine would guess at its number."""
    sheet, row, column, _, _ = target.locate(formula)
    cell = f"{'' if sheet == formula.sheet.name else sheet_prefix(sheet)}{column_letters(column)}{row}"
    return f"FRX_NUMBER({cell})" if (row, column) in shared.possible_texts[sheet] else cell


def _whole_columns(target: Target, formula: Formula) -> str:
    area = target.locate(formula)
    if area.shape[0] < LAST_ROW:
        return str(area)
    return f"{sheet_prefix(area.sheet)}{column_letters(area.left)}:{column_letters(area.right)}"


def _first_cell(value: Any) -> Any:
    return rows_of(value)[0][0]


def _from_each_cell(text: str, arguments: Sequence[Piece]) -> Piece:
    may_be_array = any(piece.may_be_array for piece in arguments)
    return Piece(text, Origin.COMPUTED, may_be_array, any(piece.is_cut for piece in arguments))


def _literal(text: str) -> Piece:
    if text[0] == "#" and text.upper() not in ERROR_TEXTS.values():
        raise Declined(f"the error value {text} is not proved")
    is_number = text[0] not in '"#' and text.upper() not in ("TRUE", "FALSE")
    if is_number and not math.isfinite(float(text)):
        raise Declined(f"the number {text} is too large")
    return Piece(text, is_number=is_number)


def _is_place(node: Node) -> bool:
    """Whether it gives a reference, whatever the values are."""
    if node.kind in (Kind.NAMED, Kind.BRACKET):
        return not node.text and _is_place(node.arguments[0])
    if node.kind is not Kind.CALL:
        return node.kind in (Kind.REFERENCE, Kind.SPAN) or node == Node(Kind.LITERAL, "#REF!")
    if node.text in logic.SELECTORS:
        return len(node.arguments) > 2 and all(map(_is_place, node.arguments[1:]))
    if node.text == "INDEX":
        return bool(node.arguments) and _is_place(node.arguments[0])
    return node.text in ("OFFSET", "INDIRECT")


def _indexes_by_address(node: Node) -> bool:
    """INDEX takes the values of a plain range. Of whole columns, or of a computed range, it takes the address."""
    return _is_place(node) and (not node.arguments[0].target or node.arguments[0].target.reaches_last_row)

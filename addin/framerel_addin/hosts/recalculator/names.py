"""What a reference in a formula stands for: an area, a column of a list table, a spill, or a defined name."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from framerel_addin.hosts.recalculator.references import LAST_ROW, Area, Reference, parse_reference, split_sheet
from framerel_addin.hosts.recalculator.syntax import Kind, Node, parse
from framerel_addin.hosts.recalculator.values import Declined
from framerel_addin.hosts.recalculator.workbook import Formula, ListTable, Sheet, Workbook

MAX_NAME_DEPTH = 16
MAX_EXPANDED_NODES = 20_000
Within = tuple[str | None, ...]
"""The scope of each defined name around a reference: its sheet, or None for the workbook."""


@dataclass(frozen=True, eq=False)
class Target:
    """Cells that are known before anything is evaluated. `locate` finds them for each formula that shares the text."""

    locate: Callable[[Formula], Area]
    is_cell: bool = False
    reaches_last_row: bool = False


class Names:
    """As seen from one formula, and from those that share its text."""

    def __init__(self, book: Workbook, formula: Formula) -> None:
        self._book = book
        self._formula = formula
        self._count = 0
        self._known: dict[tuple[str, Within], Node] = {}

    def resolved(self, node: Node, variables: Mapping[str, Node], within: Within = ()) -> Node:
        """The tree with a target for each reference."""
        self._count += 1
        if self._count > MAX_EXPANDED_NODES or len(within) > MAX_NAME_DEPTH:
            raise Declined("its defined names are circular, or nest too deeply")
        if node.kind is Kind.REFERENCE:
            return variables.get(_variable_name(node)) or self._known_reference(node.text, within)
        if not node.arguments:
            return node
        if node.kind is Kind.CALL and node.text == "LET":
            return self._let(node.arguments, dict(variables), within)
        arguments = tuple(self.resolved(argument, variables, within) for argument in node.arguments)
        if node.kind is Kind.CALL and node.text == "ANCHORARRAY" and arguments[0].target:
            return _at(self._spill(arguments[0].target))
        if node.kind is Kind.BRACKET and not node.text and arguments[0].kind in (Kind.REFERENCE, Kind.UNION):
            return arguments[0]
        return Node(node.kind, node.text, arguments)

    def _let(self, arguments: tuple[Node, ...], variables: dict[str, Node], within: Within) -> Node:
        """A variable that stands for a reference is replaced by it. The others get names that cannot clash."""
        if len(arguments) % 2 == 0 or any(name.kind is not Kind.REFERENCE for name in arguments[:-1:2]):
            raise Declined("LET takes pairs of a name and a value, and then a result")
        kept: list[Node] = []
        for name, given in zip(arguments[:-1:2], arguments[1::2], strict=True):
            value = self.resolved(given, variables, within)
            if value.kind is not Kind.REFERENCE:
                kept += [Node(Kind.VARIABLE, f"let_{self._count}"), value]
                value = kept[-2]
            variables[_variable_name(name)] = value
        return Node(Kind.CALL, "LET", (*kept, self.resolved(arguments[-1], variables, within)))

    def _known_reference(self, text: str, within: Within) -> Node:
        """A cell that a formula reads several times has one target."""
        known = self._known.get((text, within))
        if known is None or not known.target:
            known = self._known[text, within] = self._reference(text, within)
        return known

    def _reference(self, text: str, within: Within) -> Node:
        sheet_name, rest = split_sheet(text)
        sheets = [self._formula.sheet] if sheet_name is None or sheet_name == "[0]" else self._sheets(sheet_name)
        if reference := parse_reference(rest):
            areas = tuple(_at(_target(sheet, reference, is_in_name=bool(within))) for sheet in sheets)
            return Node(Kind.UNION, "", areas) if sheet_name and ":" in sheet_name else areas[0]
        # Within a name, a bare name is looked for where that name is defined, not where it is used.
        home = within[-1] if within and sheet_name is None else sheets[0].name.casefold()
        for scope in [None] if sheet_name == "[0]" else [home, None]:
            if (definition := self._book.names.get((scope, rest.casefold()))) is not None:
                meaning = self.resolved(parse(definition), {}, (*within, scope))
                return meaning if meaning.kind in (Kind.REFERENCE, Kind.UNION) else Node(Kind.NAMED, "", (meaning,))
        name, bracket, specifier = rest.partition("[")
        if table := self._book.tables.get(name.casefold()) if name else self._book.table_around(self._formula):
            return _at(_table_target(table, specifier[:-1], self._formula))
        if ":" in rest and not bracket:
            ends = text.rsplit(":", 1)
            return Node(Kind.SPAN, "", tuple(self._reference(end, within) for end in ends))
        raise Declined(f"the name {rest} is not defined")

    def _spill(self, anchor: Target) -> Target:
        def locate(formula: Formula) -> Area:
            cell = anchor.locate(formula)
            source = self._book.sheet(cell.sheet).formulas.get((cell.top, cell.left))
            if not (anchor.is_cell and source and source.spills and source.area):
                raise Declined(f"{cell.local} has no spill")
            return source.area

        return Target(locate)

    def _sheets(self, names: str) -> list[Sheet]:
        sheets = self._book.sheets
        first, _, last = names.casefold().partition(":")
        if first not in sheets or (last and last not in sheets):
            raise Declined(f"it refers to another workbook, or a missing sheet ({names})")
        if not last:
            return [sheets[first]]
        order = list(sheets)
        start, end = sorted((order.index(first), order.index(last)))
        return [sheets[key] for key in order[start : end + 1]]


def _at(target: Target) -> Node:
    return Node(Kind.REFERENCE, target=target)


def _variable_name(node: Node) -> str:
    return node.text.casefold().removeprefix("_xlpm.")


def _target(sheet: Sheet, reference: Reference, is_in_name: bool) -> Target:
    def locate(formula: Formula) -> Area:
        if is_in_name:  # a name's references are written as seen from A1
            return reference.area(sheet.name, (formula.position[0] - 1, formula.position[1] - 1))
        return reference.area(sheet.name, formula.shift)

    return Target(locate, reference.first == reference.last, reference.last.row == LAST_ROW)


def _table_target(table: ListTable, specifier: str, sample: Formula) -> Target:
    def locate(formula: Formula) -> Area:
        return table_area(table, specifier, formula.position[0])

    return Target(locate, is_cell=locate(sample).size == 1)


def table_area(table: ListTable, specifier: str, row: int) -> Area:
    """The area of `Table[specifier]`, as seen from `row`."""
    whole = table.area
    first, last = whole.top + table.header_rows, whole.bottom - table.total_rows
    bands = {
        "#all": (whole.top, whole.bottom),
        "#data": (first, last),
        "#headers": (whole.top, first - 1),
        "#totals": (last + 1, whole.bottom),
        "#this row": (row, row) if first <= row <= last else (0, 0),
    }
    usual_band = "#this row" if specifier.startswith("@") else "#data"
    parts = [part.casefold() for part in _parts(specifier.removeprefix("@"))]
    chosen = [bands[part] for part in parts if part in bands] or [bands[usual_band]]
    names = [re.sub("'(.)", r"\1", part) for part in parts if part and part not in bands]
    top = min(start for start, _ in chosen)
    bottom = max(end for _, end in chosen)
    if not set(names) <= set(table.columns) or not whole.top <= top <= bottom <= whole.bottom:
        raise Declined(f"the table has no [{specifier}] here")
    columns = [whole.left + table.columns.index(name) for name in names] or [whole.left, whole.right]
    return Area(whole.sheet, top, min(columns), bottom, max(columns))


def _parts(specifier: str) -> list[str]:
    if specifier.lstrip().startswith("["):
        return re.findall(r"\[((?:'.|[^\]'])*)\]", specifier, re.DOTALL)
    return [specifier]

"""A formula as Excel saved it, rewritten into one that the engine evaluates as Excel would.

Names, tables and spill references become plain areas. Calls of our functions, and of those that the engine gets wrong
(see `corrections`), go to Python through FRX_ functions, whose first argument numbers a `CallSite`.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from framerel_addin.functions.catalogue import FUNCTIONS
from framerel_addin.hosts.calc import corrections
from framerel_addin.hosts.calc.references import Area, Position, parse_area, split_sheet
from framerel_addin.hosts.calc.syntax import Node, Unsupported, parse, table_area
from framerel_addin.hosts.calc.workbook import Formula, Workbook

MAX_NAME_DEPTH = 16
MAX_EXPANDED_TOKENS = 20_000
_COMPARISONS = ("=", "<>", "<", ">", "<=", ">=")
_PASS_SCALARS = {"", "IF", "IFERROR", "IFNA", "CHOOSE", *corrections.SCALAR}
_SUMMED_RANGE = {"SUMIF": -1, "AVERAGEIF": -1, "SUMIFS": 0, "AVERAGEIFS": 0, "MAXIFS": 0, "MINIFS": 0}


@dataclass(frozen=True)
class CallSite:
    """`areas` has, for each argument, the area that it directly names."""

    formula: Formula
    name: str
    areas: tuple[Area | None, ...] = ()


@dataclass
class Rewritten:
    text: str = ""
    reads: list[Area] = field(default_factory=list)
    reads_anything: bool = False
    """Through OFFSET or INDIRECT."""


@dataclass(frozen=True)
class _Reference(Node):
    area: Area | None = None


class Rewriter:
    def __init__(self, book: Workbook, formula: Formula, sites: list[CallSite]) -> None:
        self.book, self.formula, self.sites = book, formula, sites
        self.result = Rewritten()
        self._tokens = 0
        self._arrays = 0  # how many things met so far may be arrays

    def rewrite(self) -> Rewritten:
        formula = self.formula
        if formula.kind == "dataTable":
            raise Unsupported("it is a what-if data table")
        text = self._expression(self._resolve(parse(formula.text), formula.shift, 0), scalar=formula.area is None)
        if formula.area or self._arrays:
            text = f"FRX_RESULT({self._site('')},{text})"
        self.result.text = "=" + text
        return self.result

    def _site(self, name: str, areas: tuple[Area | None, ...] = ()) -> int:
        self.sites.append(CallSite(self.formula, name, areas))
        return len(self.sites) - 1

    def _resolve(self, nodes: Sequence[Node], shift: Position, depth: int) -> tuple[Node, ...]:
        """The tree with every reference made an area and every name replaced by what it stands for."""
        self._tokens += len(nodes)
        if self._tokens > MAX_EXPANDED_TOKENS or depth > MAX_NAME_DEPTH:
            raise Unsupported("its defined names are circular, or nest too deeply")
        resolved: list[Node] = []
        for node in nodes:
            if node.kind == "reference":
                node = self._reference(node.text, shift, depth)
            elif node.kind == "call":
                node = Node(
                    "call", node.text, tuple(self._resolve(argument, shift, depth) for argument in node.arguments)
                )
                if node.text == "ANCHORARRAY" and node.arguments:
                    node = self._spill(node.arguments[0][0])
            elif node.text == "#" and resolved:
                node = self._spill(resolved.pop())
            if resolved and resolved[-1].text == "@":
                resolved.pop()
                node = Node("call", "SINGLE", ((node,),))
            resolved.append(node)
        return tuple(resolved)

    def _reference(self, text: str, shift: Position, depth: int) -> Node:
        sheet, rest = split_sheet(text)
        if sheet == "[0]":
            sheet = None
        if rest == "#REF!":
            return Node("other", rest)
        if sheet is not None and sheet.casefold() not in self.book.sheets:
            return self._across_sheets(sheet, rest, shift)
        home = self.book.sheets[sheet.casefold()] if sheet else self.formula.sheet
        if area := parse_area(rest, home.name, shift):
            return _Reference("reference", "", area=area)
        row, column = self.formula.position
        for scope in (home.name.casefold(), None):
            if (meaning := self.book.names.get((scope, rest.casefold()))) is not None:
                inner = self._resolve(parse(meaning), (row - 1, column - 1), depth + 1)
                return inner[0] if len(inner) == 1 else Node("call", "", (inner,))
        name, _, specifier = rest.partition("[")
        inside = (
            t for t in self.book.tables.values() if not name and t.area.sheet == home.name and t.area.holds(row, column)
        )
        if table := self.book.tables.get(name.casefold()) or next(inside, None):
            return _Reference("reference", "", area=table_area(table, specifier[:-1], row))
        if rest.lower().startswith("_xlpm."):  # a variable of LET or LAMBDA
            self._arrays += 1
            return Node("variable", rest)
        raise Unsupported(f"the name {rest} is not defined")

    def _across_sheets(self, sheets: str, rest: str, shift: Position) -> Node:
        order, (first, _, last) = list(self.book.sheets), sheets.casefold().partition(":")
        if first not in order or last not in order or not (area := parse_area(rest, "", shift)):
            raise Unsupported(f"it refers to another workbook, or a missing sheet ({sheets})")
        areas = [
            area._replace(sheet=self.book.sheets[key].name) for key in order[order.index(first) : order.index(last) + 1]
        ]
        self.result.reads += areas
        return Node("other", ",".join(map(str, areas)))

    def _spill(self, node: Node) -> Node:
        if isinstance(node, _Reference) and node.area:
            anchor = self.book.sheets[node.area.sheet.casefold()].formulas.get((node.area.top, node.area.left))
            if anchor:
                return _Reference("reference", "", area=anchor.area or anchor.cell)
        return Node("other", "#REF!")

    def _expression(self, nodes: Sequence[Node], scalar: bool) -> str:
        """In `scalar` places a range means its cell in the formula's row or column, as in Excel before spilling."""
        for operators in (_COMPARISONS, ("&",)):
            cuts = [at for at, node in enumerate(nodes) if node.kind == "infix" and node.text in operators]
            if cuts:
                ends = zip([-1, *cuts], [*cuts, len(nodes)], strict=True)
                text, *others = (self._expression(nodes[start + 1 : end], scalar) for start, end in ends)
                if operators == ("&",):
                    return f"FRX_JOIN({text},{','.join(others)})"
                for at, other in zip(cuts, others, strict=True):
                    text = f'FRX_COMPARE("{nodes[at].text}",{text},{other})'
                return text
        return "".join(self._node(node, scalar) for node in nodes)

    def _node(self, node: Node, scalar: bool) -> str:
        if isinstance(node, _Reference) and node.area:
            area = self._intersection(node.area) if scalar else node.area
            if area is None:
                return "#VALUE!"
            self.result.reads.append(area)
            self._arrays += area.shape != (1, 1)
            return str(area)
        self._arrays += node.kind == "array"
        return self._call(node, scalar) if node.kind == "call" else node.text

    def _intersection(self, area: Area) -> Area | None:
        row, column = self.formula.position
        row, column = area.top if area.shape[0] == 1 else row, area.left if area.shape[1] == 1 else column
        return Area(area.sheet, row, column, row, column) if area.holds(row, column) else None

    def _call(self, node: Node, scalar: bool) -> str:
        name, before = node.text, self._arrays
        inner = name == "SINGLE" or (scalar and name in _PASS_SCALARS)
        arguments = [self._expression(argument, inner) for argument in node.arguments]
        has_array = self._arrays > before
        self._arrays += name not in _PASS_SCALARS
        if name in FUNCTIONS:
            areas = tuple(a[0].area if len(a) == 1 and isinstance(a[0], _Reference) else None for a in node.arguments)
            call = ",".join([str(self._site(name, areas)), *(argument or '""' for argument in arguments)])
            return f"FRX_CALL({call})"
        if name == "SINGLE":
            return f"FRX_FIRST({arguments[0]})"
        if name in corrections.REPLACED or (name in corrections.SCALAR and has_array):
            return f"FRX_EACH({self._site(name)},{','.join(argument or '0' for argument in arguments)})"
        if name and not name.startswith("_XLPM.") and not corrections.engine_knows(name):
            raise Unsupported(f"the function {name} is unknown")
        self._check_reach(name, node)
        text = f"{name}({','.join(arguments)})"
        if name in _SUMMED_RANGE and len(arguments) > 2:
            return f"({text}+FRX_NO_ERRORS({self._site(name)},{arguments[_SUMMED_RANGE[name]]}))"
        return text

    def _check_reach(self, name: str, node: Node) -> None:
        self.result.reads_anything |= name in ("OFFSET", "INDIRECT")
        if name in ("SUBTOTAL", "AGGREGATE"):
            areas = [n.area for argument in node.arguments for n in argument if isinstance(n, _Reference) and n.area]
            for area in areas:
                sheet = self.book.sheets[area.sheet.casefold()]
                nested = any(
                    area.holds(*at) and re.search("SUBTOTAL|AGGREGATE", f.text, re.IGNORECASE)
                    for at, f in sheet.formulas.items()
                )
                if sheet.has_hidden_rows or nested:
                    raise Unsupported(
                        f"{name} depends on hidden rows or other subtotals, which the engine does not see"
                    )

"""A formula's tokens as a tree of brackets, and the references of list tables."""

import re
from dataclasses import dataclass
from functools import lru_cache

import formualizer

from framerel_addin.hosts.calc.references import Area
from framerel_addin.hosts.calc.workbook import ListTable

MAX_NESTING = 80
_PREFIXES = re.compile(r"^(?:.*!)?(?:_xl(?:fn|ws|udf|l)\.)*", re.IGNORECASE | re.DOTALL)


class Unsupported(Exception):
    """A formula that cannot be evaluated faithfully; the text says why."""


@dataclass(frozen=True)
class Node:
    """A token, or a bracket with its arguments.

    `kind` is "call" (a plain bracket has no `text`), "reference", "infix", "array" or "other".
    """

    kind: str
    text: str
    arguments: tuple[tuple["Node", ...], ...] = ()


@lru_cache(maxsize=4096)
def parse(text: str) -> tuple[Node, ...]:
    """Function names come in capitals, without an add-in's path or a prefix such as _xlfn."""
    try:
        tokens = [(t.value, str(t.token_type), str(t.subtype)) for t in formualizer.tokenize("=" + text) if t]
    except Exception as error:
        raise Unsupported(f"it cannot be parsed ({error})") from None
    stack: list[tuple[str, list[list[Node]]]] = [("", [[]])]
    for value, kind, subtype in tokens:
        opened, arguments = stack[-1]
        if subtype == "Open":
            stack.append((value, [[]]))
            if len(stack) > MAX_NESTING:
                raise Unsupported(f"it nests deeper than {MAX_NESTING} brackets")
        elif subtype == "Close" and len(stack) > 1:
            stack.pop()
            stack[-1][1][-1].append(_bracket(opened, arguments))
        elif kind == "Sep" and opened not in ("{", "(", ""):
            arguments.append([])
        else:
            arguments[-1].append(
                Node("reference" if subtype == "Range" else "infix" if kind == "OpInfix" else "other", value)
            )
    if len(stack) > 1:
        raise Unsupported("a bracket is not closed")
    return _trim(stack[0][1][0])


def _trim(nodes: list[Node]) -> tuple[Node, ...]:
    """Without white space, but for the space that intersects two ranges."""
    return tuple(
        node
        for at, node in enumerate(nodes)
        if node.text.strip()
        or node.kind != "other"
        or (0 < at < len(nodes) - 1 and nodes[at - 1].kind == nodes[at + 1].kind == "reference")
    )


def _bracket(opened: str, arguments: list[list[Node]]) -> Node:
    if opened == "{":
        return Node("array", "{" + "".join(node.text for node in arguments[0]) + "}")
    trimmed = tuple(map(_trim, arguments))
    return Node("call", _PREFIXES.sub("", opened[:-1]).upper(), () if trimmed == ((),) else trimmed)


def table_area(table: ListTable, specifier: str, row: int) -> Area:
    """The area of `Table[specifier]`, as seen from `row`."""
    this_row, specifier = specifier.startswith("@"), specifier.removeprefix("@")
    parts = (
        re.findall(r"\[((?:'.|[^\]'])*)\]", specifier, re.DOTALL) if specifier.lstrip().startswith("[") else [specifier]
    )
    whole = table.area
    first, last = whole.top + table.header_rows, whole.bottom - table.total_rows
    bands = {
        "#all": (whole.top, whole.bottom),
        "#data": (first, last),
        "#headers": (whole.top, first - 1),
        "#totals": (last + 1, whole.bottom),
        "#this row": (row, row),
    }
    chosen = [part.casefold() for part in parts if part.casefold() in bands] or ["#this row" if this_row else "#data"]
    names = [re.sub("'(.)", r"\1", part).casefold() for part in parts if part and part.casefold() not in bands]
    top, bottom = min(bands[band][0] for band in chosen), max(bands[band][1] for band in chosen)
    if not set(names) <= set(table.columns) or not whole.top <= top <= bottom <= whole.bottom:
        raise Unsupported(f"the table has no [{specifier}] here")
    columns = [whole.left + table.columns.index(name) for name in names] or [whole.left, whole.right]
    return Area(whole.sheet, top, min(columns), bottom, max(columns))

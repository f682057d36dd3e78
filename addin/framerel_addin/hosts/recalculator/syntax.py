"""The engine's tokens of a formula, as a tree."""

import re
from collections.abc import Sequence
from enum import Enum, auto
from functools import lru_cache
from typing import Any, NamedTuple

import formualizer

from framerel_addin.hosts.recalculator.values import Declined

MAX_NESTING = 80
_PREFIXES = re.compile(r"^(?:.*!)?(?:_xl(?:fn|ws|udf|l)\.)*", re.IGNORECASE | re.DOTALL)
# From the operators that bind least to those that bind most. Signs, % and @ come before the last.
_RANKS = ((",",), ("=", "<>", "<", ">", "<=", ">="), ("&",), ("+", "-"), ("*", "/"), ("^",))
_RANK_OF = {sign: rank for rank, signs in enumerate(_RANKS) for sign in signs}


class Kind(Enum):
    LITERAL = auto()
    ARRAY = auto()
    REFERENCE = auto()
    """Also a name."""
    CALL = auto()
    BRACKET = auto()
    SKIPPED = auto()
    """Nothing between two commas."""
    OPERATION = auto()
    """Its text has one sign between each two arguments, apart by spaces."""
    UNION = auto()
    SPAN = auto()
    """The colon between two references."""
    NAMED = auto()
    """The formula that a defined name stands for."""
    VARIABLE = auto()
    """Of LET."""
    INFIX = auto()
    PREFIX = auto()
    POSTFIX = auto()
    """These three are tokens, and stand in no finished tree."""


class Node(NamedTuple):
    """A reference gets its `target` when the names are resolved."""

    kind: Kind
    text: str = ""
    arguments: tuple["Node", ...] = ()
    target: Any = None


_TOKEN_KINDS = {"OpInfix": Kind.INFIX, "OpPrefix": Kind.PREFIX, "OpPostfix": Kind.POSTFIX, "Operand": Kind.LITERAL}


@lru_cache(maxsize=4096)
def parse(text: str) -> Node:
    """Function names come in capitals, without an add-in's path or a prefix such as _xlfn."""
    stack: list[tuple[str, list[list[Node]]]] = [("", [[]])]
    for value, kind, subtype in _tokens(text):
        opened, arguments = stack[-1]
        if subtype == "Open":
            stack.append((value, [[]]))
            if len(stack) > MAX_NESTING:
                raise Declined(f"it nests deeper than {MAX_NESTING} brackets")
        elif subtype == "Close" and len(stack) > 1:
            stack.pop()
            stack[-1][1][-1].append(_bracket(opened, arguments))
        elif kind == "Sep" and opened not in ("{", "(", ""):
            arguments.append([])
        elif subtype == "Range":
            arguments[-1].append(Node(Kind.REFERENCE, value))
        elif kind != "Whitespace":
            arguments[-1].append(Node(_TOKEN_KINDS.get(kind, Kind.INFIX), value))
    if len(stack) > 1:
        raise Declined("a bracket is not closed")
    return _expression(stack[0][1][0])


def _tokens(text: str) -> list[tuple[str, str, str]]:
    try:
        tokens = formualizer.tokenize("=" + text)
        return [(token.value, str(token.token_type), str(token.subtype)) for token in tokens if token]
    except Exception as error:
        raise Declined(f"it cannot be parsed ({error})") from None


def _bracket(opened: str, arguments: list[list[Node]]) -> Node:
    if opened == "{":
        if any(node.kind in (Kind.REFERENCE, Kind.CALL, Kind.BRACKET) for node in arguments[0]):
            raise Declined("an array in braces holds something other than constants")
        return Node(Kind.ARRAY, "{" + "".join(node.text for node in arguments[0]) + "}")
    if opened == "(":
        return Node(Kind.BRACKET, "", (_expression(arguments[0]),))
    name = _PREFIXES.sub("", opened[:-1]).upper()
    if arguments == [[]]:
        return Node(Kind.CALL, name)
    return Node(Kind.CALL, name, tuple(_expression(nodes) if nodes else Node(Kind.SKIPPED) for nodes in arguments))


def _expression(nodes: Sequence[Node]) -> Node:
    ranks = {at: _RANK_OF[node.text] for at, node in enumerate(nodes) if _is_ranked(node)}
    if not ranks:
        return _operand(nodes)
    loosest = min(ranks.values())
    cuts = [at for at, rank in ranks.items() if rank == loosest]
    operands = tuple(_expression(part) for part in _split(nodes, cuts))
    if nodes[cuts[0]].text == ",":
        return Node(Kind.UNION, "", operands)
    return Node(Kind.OPERATION, " ".join(nodes[at].text for at in cuts), operands)


def _is_ranked(node: Node) -> bool:
    return node.kind is Kind.INFIX and node.text in _RANK_OF


def _split(nodes: Sequence[Node], cuts: list[int]) -> list[Sequence[Node]]:
    return [nodes[start + 1 : end] for start, end in zip([-1, *cuts], [*cuts, len(nodes)], strict=True)]


def _operand(nodes: Sequence[Node]) -> Node:
    """One value with its signs."""
    if len(nodes) == 1 and nodes[0].kind not in (Kind.INFIX, Kind.PREFIX, Kind.POSTFIX):
        return nodes[0]
    if len(nodes) < 2 or len(nodes) > MAX_NESTING:
        raise Declined("it cannot be parsed (an operand is missing)")
    first, last = nodes[0], nodes[-1]
    if last == Node(Kind.POSTFIX, "%"):
        return Node(Kind.OPERATION, "/", (_operand(nodes[:-1]), Node(Kind.LITERAL, "100")))
    if first == Node(Kind.PREFIX, "-"):
        return Node(Kind.OPERATION, "*", (_operand(nodes[1:]), Node(Kind.LITERAL, "-1")))
    if first == Node(Kind.PREFIX, "+"):
        return Node(Kind.BRACKET, "+", (_operand(nodes[1:]),))
    if first == Node(Kind.PREFIX, "@"):
        return Node(Kind.CALL, "SINGLE", (_operand(nodes[1:]),))
    if colons := [at for at, node in enumerate(nodes) if node == Node(Kind.INFIX, ":")]:
        return Node(Kind.SPAN, "", tuple(map(_operand, _split(nodes, colons))))
    if last == Node(Kind.POSTFIX, "#"):
        return Node(Kind.CALL, "ANCHORARRAY", (_operand(nodes[:-1]),))
    if len(nodes) == 2 and first.text == "#REF!":  # a cell of a sheet that was deleted
        return first
    if any(node == Node(Kind.INFIX, " ") for node in nodes):
        raise Declined("the intersection of ranges is not proved")
    raise Declined("it cannot be parsed (an operator is missing)")

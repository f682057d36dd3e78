"""Parses a limit state in spreadsheet syntax into a tree. Nothing in the text is ever executed."""

import math
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple, NoReturn

from framerel.errors import InputError, Message, require
from framerel.spelling import hint

MAX_LENGTH = 8192
MAX_DEPTH = 64
NAME = r"[^\W\d][\w.]*"
UNARY = (
    "ABS",
    "SQRT",
    "EXP",
    "LN",
    "LOG10",
    "SIN",
    "COS",
    "TAN",
    "ASIN",
    "ACOS",
    "ATAN",
    "SINH",
    "COSH",
    "TANH",
    "RADIANS",
    "DEGREES",
    "NOT",
)
ARGUMENTS = (
    dict.fromkeys(UNARY, (1, 1))
    | {"PI": (0, 0), "POWER": (2, 2), "ATAN2": (2, 2), "IF": (3, 3)}
    | dict.fromkeys(("MIN", "MAX", "AND", "OR"), (1, 1000))
)
COMPARISONS = ("<=", ">=", "<>", "<", ">", "=")
_LOCAL_NAMES = {
    "ЕСЛИ": "IF",
    "МИН": "MIN",
    "МАКС": "MAX",
    "КОРЕНЬ": "SQRT",
    "СТЕПЕНЬ": "POWER",
    "ПИ": "PI",
    "ЯКЩО": "IF",
    "МІН": "MIN",
}
_SIGNS = {"−": "-", "–": "-", "×": "*", "·": "*", "≤": "<=", "≥": ">=", "≠": "<>"}
_TAKES_SEVERAL = re.compile(r"\b(MIN|MAX|IF|POWER|ATAN2|AND|OR|ЕСЛИ|ЯКЩО|МИН|МІН|МАКС|СТЕПЕНЬ)\s*\(", re.IGNORECASE)
_TOKENS = {
    comma: re.compile(
        rf"(?P<number>(?:[0-9]+(?:{point}[0-9]*)?|{point}[0-9]+)(?:[eE][+-]?[0-9]+)?)|(?P<name>{NAME})|<=|>=|<>|\S"
    )
    for comma, point in ((False, r"\."), (True, r"(?:\.|,(?=[0-9]))"))
}


class Node(NamedTuple):
    """`op` is "number" or "variable" (with a `value`), "sum" or "product", a comparison, or a function's name.

    `inverse` marks the terms that are subtracted, or the factors that divide.
    """

    op: str
    args: tuple["Node", ...] = ()
    value: float = 0.0
    inverse: tuple[bool, ...] = ()


class _Token(NamedTuple):
    kind: str
    text: str
    position: int


def parse(text: str, names: Sequence[str]) -> Node:
    """A variable's `value` is its place in `names`."""
    require(len(text) <= MAX_LENGTH, "limit_state is longer than {limit} characters", limit=MAX_LENGTH)
    return _parsed(text, tuple(names))


@lru_cache(maxsize=256)
def _parsed(text: str, names: tuple[str, ...]) -> Node:
    """The numbers of a sheet change far more often than its limit states."""
    return _Parser(text, names).whole()


class _Parser:
    def __init__(self, text: str, names: Sequence[str]) -> None:
        self.names, self.depth, self.at = names, 0, 0
        # A comma is decimal wherever it cannot be separating arguments.
        self.semicolons = ";" in text
        comma = self.semicolons or ("," in text and not _TAKES_SEVERAL.search(text))
        self.separator = ";" if comma else ","
        self.tokens = [
            _Token(m.lastgroup or "sign", _SIGNS.get(m[0], m[0]), m.start() + 1) for m in _TOKENS[comma].finditer(text)
        ]
        self.tokens.append(_Token("end", "", len(text) + 1))

    def fail(self, token: _Token, cause: Message) -> NoReturn:
        raise InputError("limit_state, position {position}: {cause}", position=token.position, cause=cause)

    def unexpected(self, expected: Message | str) -> NoReturn:
        token = self.tokens[self.at]
        found = f"'{token.text}'" if token.text else Message("the end")
        self.fail(token, Message("expected {expected}, found {found}", expected=expected, found=found))

    def take(self, *texts: str) -> str | None:
        token = self.tokens[self.at]
        if token.kind != "sign" or token.text not in texts:
            return None
        self.at += 1
        return token.text

    def whole(self) -> Node:
        self.take("=")
        node = self.comparison()
        if self.tokens[self.at].kind != "end":
            self.unexpected(Message("an operator such as * or +"))
        require(
            node.op not in (*COMPARISONS, "AND", "OR", "NOT"),
            "limit_state is a condition; write it as a margin that fails at 0 or below, such as R - S",
        )
        return node

    def comparison(self) -> Node:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            self.fail(self.tokens[self.at], Message("brackets nest deeper than {limit}", limit=MAX_DEPTH))
        node = self.chain("sum")
        if sign := self.take(*COMPARISONS):
            node = Node(sign, (node, self.chain("sum")))
            if self.take(*COMPARISONS):
                self.fail(self.tokens[self.at - 1], Message("comparisons cannot be chained; use AND"))
        self.depth -= 1
        return node

    def chain(self, op: str) -> Node:
        signs = ("+", "-") if op == "sum" else ("*", "/")
        args, inverse = [], [False]
        while True:
            args.append(self.chain("product") if op == "sum" else self.signed())
            if not (sign := self.take(*signs)):
                return Node(op, tuple(args), inverse=tuple(inverse)) if len(args) > 1 else args[0]
            inverse.append(sign == signs[1])

    def signs(self) -> int:
        """The number of minus signs in front."""
        count = 0
        while sign := self.take("+", "-"):
            count += sign == "-"
        return count

    def signed(self) -> Node:
        first, minus = self.tokens[self.at], self.signs()
        node = self.operand()
        if self.take("^"):
            if minus:
                self.fail(
                    first, Message("-x^2 is (-x)^2 in a spreadsheet and -(x^2) on paper; add brackets to say which")
                )
            node = Node("POWER", (node, _negated(self.signs(), self.operand())))
            if self.take("^"):
                self.fail(
                    self.tokens[self.at - 1],
                    Message("a^b^c is (a^b)^c in a spreadsheet and a^(b^c) on paper; add brackets to say which"),
                )
        return _negated(minus, node)

    def operand(self) -> Node:
        token = self.tokens[self.at]
        if self.take("("):
            node = self.comparison()
            return node if self.take(")") else self.unexpected("')'")
        if token.kind not in ("number", "name"):
            self.unexpected(Message("a number, a name or a bracket"))
        self.at += 1
        if token.kind == "name":
            return self.call(token) if self.take("(") else self.variable(token)
        if not self.semicolons and re.fullmatch(r"[1-9]\d{0,2},\d{3}", token.text):
            self.fail(
                token,
                Message("{found} is ambiguous; write it with a decimal point, or without the comma", found=token.text),
            )
        value = float(token.text.replace(",", "."))
        if not math.isfinite(value):
            self.fail(token, Message("{place} is too large a number", place=token.text))
        return Node("number", value=value / 100 if self.take("%") else value)

    def variable(self, token: _Token) -> Node:
        """By its exact name; in another letter case only if just one name fits."""
        if token.text in self.names:
            return Node("variable", value=self.names.index(token.text))
        places = [at for at, name in enumerate(self.names) if name.casefold() == token.text.casefold()]
        if len(places) != 1:
            self.fail(
                token, Message("'{name}' is not in variables{hint}", name=token.text, hint=hint(token.text, self.names))
            )
        return Node("variable", value=places[0])

    def call(self, token: _Token) -> Node:
        name = _LOCAL_NAMES.get(token.text.upper(), token.text.upper())
        if name not in ARGUMENTS:
            self.fail(
                token, Message("the function {name} is unknown{hint}", name=token.text, hint=hint(name, ARGUMENTS))
            )
        args: list[Node] = []
        while not self.take(")"):
            if args and not self.take(self.separator):
                self.unexpected(f"'{self.separator}' / ')'")
            args.append(self.comparison())
        least, most = ARGUMENTS[name]
        if not least <= len(args) <= most:
            self.fail(
                token,
                Message(
                    "{name} takes {count} arguments; found {found}",
                    name=name,
                    count=least if least == most else f"{least}–{most}",
                    found=len(args),
                ),
            )
        return Node("number", value=math.pi) if name == "PI" else Node(name, tuple(args))


def _negated(minus: int, node: Node) -> Node:
    return Node("sum", (node,), inverse=(True,)) if minus % 2 else node

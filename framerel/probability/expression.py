"""Evaluates a parsed limit state on many points at once, and tells its structure."""

import operator
from collections.abc import Callable, Iterator
from functools import reduce
from typing import Any

import numpy as np

from framerel.numerics import TINY, Array
from framerel.probability.parser import COMPARISONS, Node

_SMOOTH: dict[str, Callable[..., Array]] = {
    "EXP": np.exp,
    "SIN": np.sin,
    "COS": np.cos,
    "TAN": np.tan,
    "ATAN": np.arctan,
    "SINH": np.sinh,
    "COSH": np.cosh,
    "TANH": np.tanh,
    "RADIANS": np.radians,
    "DEGREES": np.degrees,
    "ATAN2": lambda x, y: np.arctan2(y, x),
}
_BOUNDED: dict[str, tuple[Callable[..., Array], float, float]] = {
    "SQRT": (np.sqrt, 0, np.inf),
    "LN": (np.log, TINY, np.inf),
    "LOG10": (np.log10, TINY, np.inf),
    "ASIN": (np.arcsin, -1, 1),
    "ACOS": (np.arccos, -1, 1),
}
_COMPARE = dict(
    zip(COMPARISONS, (np.less_equal, np.greater_equal, np.not_equal, np.less, np.greater, np.equal), strict=True)
)
_CHAINS = {"sum": (operator.add, operator.sub), "product": (operator.mul, operator.truediv)}
_BRANCHING = ("MIN", "MAX", "ABS", "IF", "AND", "OR", "NOT", *COMPARISONS)


class Evaluator:
    """Evaluates on `x`, a row for each variable.

    An argument outside its function's domain (the root of a strength that went negative) is moved to the domain's
    edge, which keeps the limit state continuous; `undefined` marks those points.

    With `piece`, every MIN, MAX, ABS and comparison takes the branch of the first point. The result is then smooth, and
    `conditions` are all ≥ 0 where those branches are the true ones.
    """

    def __init__(self, x: Array, piece: bool = False) -> None:
        self.x, self.piece = list(x), piece
        self.undefined: Any = False
        self.conditions: list[Any] = []
        self.choices: list[int] = []

    def __call__(self, node: Node) -> Any:
        op = node.op
        if op == "variable":
            return self.x[int(node.value)]
        if op == "number":
            return np.float64(node.value)
        if op == "IF":
            return self._if(*node.args)
        values = [self.x[int(arg.value)] if arg.op == "variable" else self(arg) for arg in node.args]
        if op in _CHAINS:
            total = -values[0] if node.inverse[0] else values[0]
            for value, inverse in zip(values[1:], node.inverse[1:], strict=True):
                total = _CHAINS[op][inverse](total, value)
            return total
        if op in _SMOOTH:
            return _SMOOTH[op](*values)
        if op in _BOUNDED:
            function, low, high = _BOUNDED[op]
            self.undefined = self.undefined | (values[0] < low) | (values[0] > high)
            return function(np.clip(values[0], low, high))
        return self._power(*values) if op == "POWER" else self._branch(op, values)

    def _power(self, base: Any, exponent: Any) -> Any:
        if np.ndim(exponent) == 0 and exponent in (2, 3, 4):
            return reduce(np.multiply, [base] * int(exponent))
        outside = (base < 0) & (exponent != np.round(exponent))
        self.undefined = self.undefined | outside
        return np.where(outside, 0.0, base) ** exponent

    def _if(self, test: Node, yes: Node, no: Node) -> Any:
        holds = self(test) != 0
        if self.piece:
            return self(yes if np.ravel(holds)[0] else no)
        before, self.undefined = self.undefined, False
        first, in_first = self(yes), self.undefined
        self.undefined = False
        second = self(no)
        self.undefined = before | np.where(holds, in_first, self.undefined)
        return np.where(holds, first, second)

    def _branch(self, op: str, values: list[Any]) -> Any:
        if op in ("AND", "OR", "NOT"):
            truths = [value != 0 for value in values]
            return 1.0 * (
                ~truths[0] if op == "NOT" else reduce(np.logical_and if op == "AND" else np.logical_or, truths)
            )
        if op in _COMPARE:
            truth = 1.0 * _COMPARE[op](*values)
            if self.piece and op not in ("=", "<>"):
                self._choose("MAX", values)
            return np.ravel(truth)[0] if self.piece else truth
        if op == "ABS":
            op, values = "MAX", [values[0], -values[0]]
        return self._choose(op, values) if self.piece else reduce(np.minimum if op == "MIN" else np.maximum, values)

    def _choose(self, op: str, values: list[Any]) -> Any:
        sign = 1 if op == "MAX" else -1
        best = int(np.argmax([sign * value.item(0) for value in values]))
        self.choices.append(best)
        self.conditions += [
            values[best] - other if sign > 0 else other - values[best] for at, other in enumerate(values) if at != best
        ]
        return values[best]


def walk(node: Node) -> Iterator[Node]:
    waiting = [node]
    while waiting:
        node = waiting.pop()
        waiting += node.args
        yield node


def is_smooth(node: Node) -> bool:
    return not any(part.op in _BRANCHING for part in walk(node))


def is_linear(node: Node, random: set[int]) -> bool:
    """In the variables whose places are in `random`."""

    def varies(part: Node) -> bool:
        return any(leaf.op == "variable" and leaf.value in random for leaf in walk(part))

    if node.op == "sum":
        return all(is_linear(arg, random) for arg in node.args)
    if node.op == "product":
        varying = [at for at, arg in enumerate(node.args) if varies(arg)]
        return len(varying) < 2 and all(not node.inverse[at] and is_linear(node.args[at], random) for at in varying)
    return node.op == "variable" or not varies(node)


def alternatives(node: Node, op: str) -> list[Node]:
    """Expressions whose MIN (or MAX, by `op`) is the node: the separate ways in which it can cross zero."""
    if node.op == op:
        return [part for arg in node.args for part in alternatives(arg, op)]
    if node.op == "ABS" and op == "MAX":
        return [node.args[0], Node("sum", node.args, inverse=(True,))]
    if node.op == "sum":
        opposite = "MIN" if op == "MAX" else "MAX"
        for at, (arg, inverse) in enumerate(zip(node.args, node.inverse, strict=True)):
            parts = alternatives(arg, opposite if inverse else op)
            if len(parts) > 1:
                return [node._replace(args=(*node.args[:at], part, *node.args[at + 1 :])) for part in parts]
    return [node]

"""A limit state in the space of standard normal variables."""

import copy
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from framerel.errors import InputError, Warnings, require, warn_if
from framerel.numerics import Array
from framerel.probability.expression import Evaluator, alternatives, is_linear, is_smooth, walk
from framerel.probability.laws import Law
from framerel.probability.parser import NAME, Node, parse
from framerel.probability.variables import Variables

MAX_VARIABLES = 300
MAX_LINES = 200
Margin = Callable[[Array], Array]
"""Takes a point to a row and gives a value for each; the event of interest is a value ≤ 0."""


def parse_system(texts: str | Sequence[str], names: Sequence[str]) -> Node:
    """One limit state, or the least of several."""
    lines = [texts] if isinstance(texts, str) else list(texts)
    require(
        0 < len(lines) <= MAX_LINES,
        "limit_state must have 1 to {limit} lines; found {count}",
        limit=MAX_LINES,
        count=len(lines),
    )
    require(len(names) <= MAX_VARIABLES, "{place} has more than {limit} rows", place="variables", limit=MAX_VARIABLES)
    for name in names:
        require(
            re.fullmatch(NAME, name) is not None,
            "variables has the name '{name}'; a name starts with a letter and holds letters, digits and _ only",
            name=name,
        )
    if len(lines) == 1:
        return parse(lines[0], names)
    nodes = []
    for number, line in enumerate(lines, 1):
        try:
            nodes.append(parse(line, names))
        except InputError as error:
            raise InputError("line {number} of {cause}", number=number, cause=error.message) from None
    return Node("MIN", tuple(nodes))


def used_variables(node: Node) -> set[int]:
    return {int(part.value) for part in walk(node) if part.op == "variable"}


def unused_warning(node: Node, names: Sequence[str]) -> Warnings:
    """A variable that was typed and is not used may have been left out of the formula by mistake."""
    used = used_variables(node)
    unused = [name for at, name in enumerate(names) if at not in used]
    return warn_if(bool(unused), "limit_state does not use these variables: {names}", names=unused)


def evaluate(node: Node, x: Array) -> Array:
    """The limit state for each column of `x`. What has no value at all, as 0/0, counts as failure."""
    with np.errstate(all="ignore"):
        values = Evaluator(x)(node)
    if np.ndim(values) == 0:
        values = np.full(x.shape[1], values)
    return (
        values
        if np.count_nonzero(np.isfinite(values)) == len(values)
        else np.nan_to_num(values, nan=-1e300, posinf=1e300, neginf=-1e300)
    )


class LimitState:
    """Called with points u, it gives sign·g(x(u))."""

    def __init__(self, node: Node, laws: Mapping[str, Law], correlation: ArrayLike | None = None) -> None:
        self.node, self.sign = node, 1.0
        self.variables = Variables(laws, correlation, used_variables(node))
        self.dimension = self.variables.dimension
        require(self.dimension > 0, "limit_state uses no random variable")

    def __call__(self, u: Array) -> Array:
        values = evaluate(self.node, self.variables.to_x(u))
        # A value of exactly 0 is a failure, so it must not count as a survival when the sign is turned.
        return values if self.sign > 0 else np.where(values == 0, 1e-300, -values)

    def _with(self, node: Node, sign: float) -> Self:
        other = copy.copy(self)
        other.node, other.sign = node, sign
        return other

    def turned(self) -> Self:
        """The limit state of survival."""
        return self._with(self.node, -self.sign)

    def branches(self) -> list[Self]:
        """Limit states whose union is this one."""
        return [self._with(node, self.sign) for node in alternatives(self.node, "MIN" if self.sign > 0 else "MAX")]

    @property
    def smooth(self) -> bool:
        return is_smooth(self.node)

    @property
    def linear(self) -> bool:
        return is_linear(self.node, set(self.variables.random))

    def undefined(self, u: Array) -> Array:
        evaluator = Evaluator(self.variables.to_x(u))
        with np.errstate(all="ignore"):
            return np.zeros(len(u), bool) | ~np.isfinite(evaluator(self.node)) | evaluator.undefined

    def piece(self, at: Array, u: Array) -> tuple[Array, tuple[int, ...]]:
        """The smooth piece that holds the point `at`, and its branches. All rows are ≥ 0 where the event is on it."""
        evaluator = Evaluator(self.variables.to_x(np.vstack([at, u])), piece=True)
        with np.errstate(all="ignore"):
            rows = [-self.sign * evaluator(self.node), *evaluator.conditions]
        return np.array([np.broadcast_to(row, len(u) + 1)[1:] for row in rows]), tuple(evaluator.choices)

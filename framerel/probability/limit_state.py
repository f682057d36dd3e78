"""A limit state in the space of standard normal variables."""

import copy
import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from framerel.errors import InputError, Warnings, require, warn_if
from framerel.numerics import TINY, Array
from framerel.probability.expression import Evaluator, alternatives, is_linear, is_smooth, walk
from framerel.probability.laws import Law
from framerel.probability.parser import NAME, Node, parse
from framerel.probability.variables import Variables

MAX_VARIABLES = 300
MAX_LINES = 200
Margin = Callable[[Array], Array]
"""Takes a point to a row and gives a value for each; the event of interest is a value ≤ 0."""
_PER_OPERATION, _PER_VARIABLE = 3e-6, 5e-6
_PER_NUMBER, _PER_RANDOM_NUMBER = 1.5e-9, 4e-8
"""The work of one call, and of one point in it. A unit is about a second; counting it keeps results off the clock."""
_PIECE_COST = 4  # times that of a plain call
_HUGE = 1e300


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
    if np.count_nonzero(np.isfinite(values)) == len(values):
        return values
    return np.nan_to_num(values, nan=-_HUGE, posinf=_HUGE, neginf=-_HUGE)


class WorkSpent(Exception):
    """A meter has passed its limit."""


@dataclass
class Meter:
    work: float = 0.0
    limit: float = np.inf
    outer: "Meter | None" = None
    """That of a larger job, of which this one is a part."""

    def add(self, work: float) -> None:
        self.work += work
        if self.work > self.limit:
            raise WorkSpent
        if self.outer:
            self.outer.add(work)


class LimitState:
    """Called with points u, it gives sign·g(x(u))."""

    meter: Meter | None = None

    def __init__(self, node: Node, laws: Mapping[str, Law], correlation: ArrayLike | None = None) -> None:
        self.node, self.sign = node, 1.0
        self._used = used_variables(node)
        self.variables = Variables(laws, correlation, self._used)
        self.dimension = self.variables.dimension
        require(self.dimension > 0, "limit_state uses no random variable")

    def __call__(self, u: Array) -> Array:
        self._count(len(u))
        values = evaluate(self.node, self.variables.to_x(u, self._used))
        # A value of exactly 0 is a failure, so it must not count as a survival when the sign is turned.
        return values if self.sign > 0 else np.where(values == 0, TINY, -values)

    def on_grid(self, centre: Array, step: float, reach: int) -> Margin:
        """Takes whole numbers of steps from the centre, up to `reach`. Independent variables are mapped only once."""
        variables = self.variables
        if variables.factor is not None:
            return lambda steps: self(centre + step * steps)
        levels = variables.to_x(centre + step * np.arange(-reach, reach + 1)[:, None])

        def margin(steps: Array) -> Array:
            x = np.repeat(levels[:, reach, None], len(steps), axis=1)
            columns, axes = np.nonzero(steps)
            rows = np.array(variables.random)[axes]
            x[rows, columns] = levels[rows, reach + steps[columns, axes]]
            return self.sign * evaluate(self.node, x)

        return margin

    def _with(self, node: Node, sign: float) -> Self:
        other = copy.copy(self)
        other.node, other.sign = node, sign
        if node is not self.node:
            other._used = used_variables(node)
            vars(other).pop("_operations", None)
        return other

    @cached_property
    def _operations(self) -> int:
        return sum(1 for _ in walk(self.node))

    def work(self, points: int) -> float:
        """Of one call."""
        fixed = _PER_OPERATION * self._operations + _PER_VARIABLE * self.dimension
        return fixed + points * (_PER_NUMBER * self._operations + _PER_RANDOM_NUMBER * self.dimension)

    @property
    def slowness(self) -> float:
        """What a point of a large sample costs, over that of a short formula."""
        return max(_PER_NUMBER * self._operations / (_PER_RANDOM_NUMBER * (self.dimension + 1)), 1.0)

    def metered(self, meter: Meter) -> Self:
        """A copy that adds the work of its calls, and of its branches', to the meter."""
        other = self._with(self.node, self.sign)
        other.meter = meter
        return other

    def _count(self, points: int, cost: float = 1) -> None:
        if self.meter:
            self.meter.add(cost * self.work(points))

    def turned(self) -> Self:
        """The limit state of survival."""
        return self._with(self.node, -self.sign)

    def part(self, node: Node) -> Self:
        """One of its terms, as a function of the same points u."""
        return self._with(node, 1.0)

    def branches(self) -> list[Self]:
        """Limit states whose union is this one."""
        return [self._with(node, self.sign) for node in alternatives(self.node, "MIN" if self.sign > 0 else "MAX")]

    @property
    def smooth(self) -> bool:
        return is_smooth(self.node)

    @property
    def linear(self) -> bool:
        return is_linear(self.node, set(self.variables.random))

    def at_medians(self) -> float:
        """NaN if it has no value there."""
        medians = [law.tangent(0.0)[0] if law.sd > 0 else law.mean for law in self.variables.laws]
        evaluator = Evaluator(np.array(medians))
        with np.errstate(all="ignore"):
            value = float(self.sign * evaluator(self.node))
        return np.nan if evaluator.undefined or not math.isfinite(value) else value

    def undefined(self, u: Array) -> Array:
        evaluator = Evaluator(self.variables.to_x(u))
        with np.errstate(all="ignore"):
            return np.zeros(len(u), bool) | ~np.isfinite(evaluator(self.node)) | evaluator.undefined

    def piece(self, at: Array, u: Array) -> tuple[Array, tuple[int, ...]]:
        """The smooth piece that holds the point `at`, and its branches. All rows are ≥ 0 where the event is on it."""
        self._count(len(u), _PIECE_COST)
        evaluator = Evaluator(self.variables.to_x(np.vstack([at, u])), piece=True)
        with np.errstate(all="ignore"):
            rows = [-self.sign * evaluator(self.node), *evaluator.conditions]
        table = np.empty((len(rows), len(u) + 1))
        for place, row in zip(table, rows, strict=True):
            place[:] = row
        return table[:, 1:], tuple(evaluator.choices)

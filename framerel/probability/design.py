"""The value of one variable that gives a limit state its target reliability."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from framerel.errors import SolverError, Warnings, require
from framerel.numerics import SEED, Array
from framerel.probability.indices import require_target
from framerel.probability.laws import LARGEST, Law, make_law
from framerel.probability.limit_state import LimitState, evaluate, parse_system, used_variables
from framerel.probability.noisy_root import Curve, bracket, bracket_by_stand_in, close_in
from framerel.probability.parser import Node
from framerel.probability.reliability import Reliability
from framerel.probability.sampling import AIM
from framerel.spelling import hint

_ROUGH_AIM = 0.03
"""The error of pf while searching: about 0.01 in β."""
_MOMENT_POINTS = 200
"""The moments need only tell where β is highest."""
_SIDE_POINTS = 500
"""To tell whether a limit state with no β always fails or never does."""
_OFF_THE_SCALE = 40.0
"""Stands for the surplus there: further from 0 than that of any β that a double's pf can have."""
_CORRECTIONS = 12
"""Newton steps at full accuracy. One or two are usual."""
_EXACT_MISS = 1e-6
_SAMPLED_MISS = 0.002
"""How far β may end from the target. For a sampled β this widens with each try, by about β's own error."""
_BETA_ERROR_PER_PF_ERROR = 0.25
"""About 1/β at the usual targets."""


@dataclass(frozen=True)
class Design:
    value: float
    check: Reliability

    @property
    def warnings(self) -> Warnings:
        return self.check.warnings


def design(
    limit_state: str | Sequence[str],
    variables: Mapping[str, Law],
    unknown: str,
    target_beta: float,
    correlation: ArrayLike | None = None,
) -> Design:
    """The constant `unknown`, or its mean at a fixed coefficient of variation, at which the true β is the target.

    The search goes outward from the value given, so of several answers it finds a near one.
    """
    names = list(variables)
    node = parse_system(limit_state, names)
    require(
        unknown in variables,
        "unknown is '{name}', which is not in variables{hint}",
        name=unknown,
        hint=hint(unknown, names),
    )
    require(
        names.index(unknown) in used_variables(node),
        "unknown is '{name}', which limit_state does not use",
        name=unknown,
    )
    require_target(target_beta)
    search = _Search(node, variables, unknown, target_beta, correlation)
    for scale in search.scales():
        surplus = partial(search.rough_surplus, scale)
        found = bracket(surplus) or bracket_by_stand_in(surplus, partial(search.surplus_by_moments, scale))
        if found and (result := search.finished(scale, *close_in(surplus, found))):
            return result
    raise SolverError(
        "no value of {name} reaches target_beta {target}: its own scatter, or the other variables, keep β from it",
        name=unknown,
        target=target_beta,
    )


class _Search:
    """The surplus is β less the target. A scale turns the search's variable t into a value, the given one at t = 0."""

    def __init__(
        self, node: Node, variables: Mapping[str, Law], unknown: str, target: float, correlation: ArrayLike | None
    ) -> None:
        self._node, self._variables, self._correlation = node, variables, correlation
        self._unknown, self._target = unknown, target
        self._law = variables[unknown]
        self._mean, self._sd = float(self._law.mean), float(self._law.sd)
        require(
            self._mean != 0 or self._sd == 0, "unknown has the mean 0, so it has no coefficient of variation to keep"
        )
        given = LimitState(node, variables, correlation)
        self._sample = given.variables.to_x(_normal_points(_MOMENT_POINTS, given))

    def scales(self) -> list[Curve]:
        mean = self._mean
        scales: list[Curve] = []
        if mean != 0:
            scales.append(lambda t: mean * np.exp(t))
        if self._sd == 0:  # a constant may also have to change its sign
            scales.append(lambda t: mean + (abs(mean) or 1.0) * np.sinh(t))
        return scales

    def _solved(self, value: float, aim: float) -> Reliability:
        sd = self._sd * abs(value / self._mean) if self._sd else 0.0
        variables = {**self._variables, self._unknown: make_law(self._law.name, value, sd)}
        return Reliability(LimitState(self._node, variables, self._correlation), aim=aim)

    def rough_surplus(self, scale: Curve, t: float) -> float:
        rough = self._solved(scale(t), _ROUGH_AIM)
        try:
            return rough.beta - self._target
        except SolverError:  # too far from failure, or from survival, to have a β
            failing = np.mean(rough.state(_normal_points(_SIDE_POINTS, rough.state)) <= 0)
            if 0 < failing < 1:
                raise
            return _OFF_THE_SCALE if failing == 0 else -_OFF_THE_SCALE

    def surplus_by_moments(self, scale: Curve, t: float) -> float:
        """With the limit state's mean over its standard deviation for β: a cheap stand-in."""
        x = self._sample.copy()
        row = list(self._variables).index(self._unknown)
        x[row] = x[row] * scale(t) / self._mean if self._sd else scale(t)
        values = np.clip(evaluate(self._node, x), -LARGEST, LARGEST)
        return float(values.mean() / (values.std() + 1 / LARGEST)) - self._target

    def finished(self, scale: Curve, t: float, slope: float) -> Design | None:
        """From a rough root, and the slope of the surplus there."""
        for attempt in range(_CORRECTIONS):
            check = self._solved(scale(t), AIM)
            surplus = check.beta - self._target
            allowed = _SAMPLED_MISS + attempt * check.pf_error * _BETA_ERROR_PER_PF_ERROR
            if abs(surplus) < (allowed if check.pf_error else _EXACT_MISS):
                return Design(float(scale(t)), check)
            t -= surplus / slope
        return None


def _normal_points(count: int, state: LimitState) -> Array:
    return np.random.default_rng(SEED).standard_normal((count, state.dimension))

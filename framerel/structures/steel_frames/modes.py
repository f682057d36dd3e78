"""Failure modes, each made linear about one point, and the probability that any of them occurs.

A mode fails if  (coefficients · sizes of the five kinds of load) · exp(log_mean + spread · values) > 1.
That product is its *gauge*: the loads over those that the frame can just carry.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import log_ndtr

from framerel.numerics import Array, unit_rows
from framerel.steel.eurocode_checks import Check
from framerel.steel.margins import LARGEST_BETA, RESISTANCE, DesignPoints, Margins, standard_points
from framerel.steel.model import KINDS, PERMANENT, Statistics
from framerel.steel.union import most_telling, series_beta
from framerel.structures.stability.model import UNLOADED
from framerel.structures.stability.path import Path

_KEPT = 32
"""The modes that the union is taken over. What the rest add is found by sampling."""
_ROUGH_STEPS, _FINE_STEPS = 4, 8
_RELEVANT = 3.0
"""A mode whose β is further above the least adds nothing."""
_IS_VARIABLE = np.arange(len(KINDS)) >= len(PERMANENT)
_LINES = 256  # for the modes' shares
_NEVER_FIRST = 1e-12
"""Keeps the sum of the shares above 0."""


@dataclass(eq=False)
class Mode:
    """In the `pattern` of cases of that number. `weights` says how much each member's strength matters to it.

    A collapse has its `path`. A member's own failure has its `check`, and the `forces` in all members then.
    """

    pattern: int
    coefficients: Array
    log_mean: float
    spread: Array
    weights: Array
    path: Path | None = None
    check: Check | None = None
    forces: Array | None = None
    is_settled: bool = False
    """Whether it has been tried at its own design point."""

    def log_gauge(self, sizes: Array, values: Array) -> float:
        loads = float(self.coefficients @ acting(self.coefficients, sizes))
        return float(np.log(max(loads, UNLOADED)) + self.log_mean + self.spread @ values)


def _search(
    modes: list[Mode], statistics: Statistics, years: float, log_scale: float, steps: int
) -> tuple[Margins, DesignPoints, Array]:
    """Also gives each one's direction, in the Variables and then the loads."""
    spreads = np.array([mode.spread for mode in modes])
    log_means = np.array([mode.log_mean for mode in modes]) + log_scale
    margins = Margins(
        np.array([mode.coefficients for mode in modes]), log_means, np.linalg.norm(spreads, axis=1), statistics, years
    )
    points = margins.search(steps)
    of_values = points.directions[RESISTANCE, :, None] * unit_rows(spreads)
    return margins, points, unit_rows(np.hstack([of_values, margins.load_directions(points)]))


def betas_of(modes: list[Mode], statistics: Statistics, years: float) -> Array:
    """Of each mode alone."""
    margins, points, _ = _search(modes, statistics, years, 0.0, _FINE_STEPS)
    return margins.true_betas(points)


class Union:
    """Of the most telling of the `modes`, with the loads times exp(`log_scale`). Each array follows its own `modes`."""

    def __init__(self, modes: list[Mode], statistics: Statistics, years: float, log_scale: float = 0.0) -> None:
        _, rough, directions = _search(modes, statistics, years, log_scale, _ROUGH_STEPS)
        near = np.flatnonzero(rough.betas < rough.betas.min() + _RELEVANT)
        (kept,) = most_telling(rough.betas[None, near], directions[None, near], _KEPT)
        self.modes = [modes[at] for at in near[kept]]
        self.margins, self.points, self.directions = _search(self.modes, statistics, years, log_scale, _FINE_STEPS)

    @cached_property
    def betas(self) -> Array:
        return self.margins.true_betas(self.points)

    @cached_property
    def _few_directions(self) -> Array:
        """With the same correlations, in no more variables than there are modes."""
        triangle = np.linalg.qr(self.directions.T).R
        return triangle.T * np.where(triangle.diagonal() < 0, -1, 1)

    @cached_property
    def beta(self) -> float:
        return float(np.clip(series_beta(self.betas[None], self._few_directions[None])[0], -LARGEST_BETA, LARGEST_BETA))

    @cached_property
    def shares(self) -> Array:
        """Each failure is laid to the mode that it passes furthest."""
        directions, betas = self._few_directions, self.betas
        along = directions @ standard_points(_LINES, directions.shape[1]).T
        depths = np.maximum(betas + 1 / np.maximum(betas, 1), 0)
        first = np.empty(len(betas))
        for at, rho in enumerate(directions @ directions.T):
            passed = along + rho[:, None] * (depths[at] - along[at]) - betas[:, None]
            first[at] = np.mean(passed.argmax(axis=0) == at)
        log_pfs = log_ndtr(-betas)
        weights = (first + _NEVER_FIRST) * np.exp(log_pfs - log_pfs.max())
        return weights / weights.sum()


def acting(coefficients: Array, sizes: Array) -> Array:
    """The sizes, without the variable loads that relieve."""
    return np.where(_IS_VARIABLE & (coefficients <= 0), 0.0, sizes)

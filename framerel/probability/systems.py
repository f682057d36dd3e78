"""Series and parallel systems of normal margins: the accurate value, bounds, and the estimates of the papers."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr, ndtr

from framerel.errors import InputError, Warnings, require
from framerel.lazy import once
from framerel.numerics import SEED, Array, floats
from framerel.probability import multinormal
from framerel.probability.correlation import checked_matrix, factor
from framerel.probability.intersection import intersection
from framerel.probability.sampling import Estimate, WithEstimate

MAX_MEMBERS = 1000
PNET_THRESHOLD = 0.7
_NEARLY_SURE = 0.9  # the other side is then the rarer, whatever the members suggested
_LARGEST_BETA = 37
"""Past it pf is too small for a double."""
_ROUNDING = 1e-12


class System(WithEstimate):
    """Margins with the indices `betas`. `correlation` is one number or a matrix, which may be singular."""

    all_must_fail: bool

    def __init__(self, betas: ArrayLike, correlation: ArrayLike | None = None, seed: int = SEED) -> None:
        self.betas, self._seed = floats(betas).ravel(), seed
        count = len(self.betas)
        require(
            0 < count <= MAX_MEMBERS,
            "betas must have 1 to {limit} values; found {count}",
            limit=MAX_MEMBERS,
            count=count,
        )
        require(bool(np.all(np.abs(self.betas) <= _LARGEST_BETA)), "betas must lie between −37 and 37")
        if correlation is None and count == 1:
            correlation = 1.0
        self._matrix = (
            None if correlation is None else checked_matrix(correlation, [f"#{at + 1}" for at in range(count)])
        )
        self.p = ndtr(-self.betas)

    @property
    def matrix(self) -> Array:
        if self._matrix is None:
            raise InputError(
                "correlation is blank, so only simple_low and simple_high exist; enter 0 for independent members"
            )
        return self._matrix

    @property
    def _none_negative(self) -> bool:
        return self._matrix is None or bool((self._matrix >= -_ROUNDING).all())

    @property
    @once
    def estimate(self) -> Estimate:
        """The survival of a series system is a parallel one, and the other way round; the rarer side is computed."""
        likely = self.p.min() > 0.5 if self.all_must_fail else self.p.max() > 0.5
        first = self._probability(self.all_must_fail != likely, -self.betas if likely else self.betas)
        if first.probability > _NEARLY_SURE:
            likely = not likely
            first = self._probability(self.all_must_fail != likely, -self.betas if likely else self.betas)
        return replace(first, of_survival=bool(likely))

    def _probability(self, all_fail: bool, betas: Array) -> Estimate:
        pairs = self.matrix[np.triu_indices(len(betas), 1)]
        if (pairs == 1).all():
            return Estimate(float(ndtr(-(betas.max() if all_fail else betas.min()))))
        if len(betas) == 2:
            both = float(multinormal.both_fail(betas[0], betas[1], pairs[0]))
            return Estimate(both if all_fail else float(ndtr(-betas).sum()) - both)
        if (loadings := multinormal.common_factor(self.matrix)) is not None:
            return Estimate(min(multinormal.one_factor(betas, loadings, all_fail), 1.0))
        method = intersection if all_fail else multinormal.union
        return method(betas, factor(self.matrix), np.random.default_rng(self._seed))

    @property
    def warnings(self) -> Warnings:
        return self.estimate.warnings


class Parallel(System):
    """Fails when every member does. With a negative correlation the simple lower bound is Fréchet's."""

    all_must_fail = True

    @property
    def simple_low(self) -> float:
        return float(self.p.prod() if self._none_negative else max(0.0, 1 - ndtr(self.betas).sum()))

    @property
    def simple_high(self) -> float:
        return float(self.p.min())


class Series(System):
    """Fails when any member does. With a negative correlation the simple upper bound is Fréchet's."""

    all_must_fail = False

    @property
    def simple_low(self) -> float:
        return float(self.p.max())

    @property
    def simple_high(self) -> float:
        return any_of_independent(self.betas) if self._none_negative else min(1.0, float(self.p.sum()))

    @property
    @once
    def _pairs(self) -> tuple[Array, Array]:
        """p in falling order, and below the diagonal the probability of each pair."""
        order = np.argsort(self.betas, kind="stable")
        later, earlier = np.tril_indices(len(order), -1)
        joint = np.zeros((len(order), len(order)))
        i, j = order[later], order[earlier]
        joint[later, earlier] = multinormal.both_fail(self.betas[i], self.betas[j], self.matrix[i, j])
        return self.p[order], joint

    @property
    def ditlevsen_low(self) -> float:
        return ditlevsen_bounds(*self._pairs)[0]

    @property
    def ditlevsen_high(self) -> float:
        return ditlevsen_bounds(*self._pairs)[1]

    @property
    def pairwise(self) -> float:
        """Σp less each pair's probability. At high correlation it would sink below the largest p, so it stops there."""
        p, joint = self._pairs
        return max(self.simple_low, float(p.sum() - joint.sum()))

    @property
    def pnet(self) -> float:
        """Ang and Ma: a member stands for all less likely ones that correlate with it by 0.7 or more."""
        kept: list[int] = []
        for at in np.argsort(self.betas, kind="stable"):
            if (self.matrix[at, kept] < PNET_THRESHOLD).all():
                kept.append(at)
        return any_of_independent(self.betas[kept])

    @property
    def covariance(self) -> float:
        """ρ·simple_low + (1 − ρ)·simple_high, with ρ the mean correlation of the pairs, or 0 if that is negative."""
        count = len(self.betas)
        rho = max(0.0, float(self.matrix.sum() - count) / max(count * (count - 1), 1))
        return rho * self.simple_low + (1 - rho) * self.simple_high


def ditlevsen_bounds(p: Array, joint: Array) -> tuple[float, float]:
    """From each event's probability, and each pair's below the diagonal of `joint`."""
    return float(np.maximum(p - joint.sum(axis=1), 0).sum()), min(1.0, float((p - joint.max(axis=1)).sum()))


def any_of_independent(betas: Array) -> float:
    """1 − Π(1 − p)."""
    return float(-np.expm1(log_ndtr(betas).sum()))

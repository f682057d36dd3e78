"""Probabilities of normal margins, where margin i fails when Z_i ≥ β_i: pairs, and unions of any rank and depth."""

import numpy as np
from scipy.special import log_ndtr, ndtr

from framerel.numerics import TIE_DECIMALS, Array, gauss_legendre, log1mexp
from framerel.probability.quasi_random import SHIFTS, ShiftedSobol, mean_and_error
from framerel.probability.sampling import Estimate

AIM = 5e-4
"""The relative standard error of a union."""
_UNION_BUDGET = 6e8  # pairs of margins, times points
_PLACKETT_NODES = 96
_SAME_CORRELATION = 1e-9
_COMMON_RANGE = np.arange(-40, 40.1, 0.25)
_STEEP, _ACROSS_A_STEP = 0.2, np.arange(-12, 12.1, 0.5)
"""A margin whose own part is a lesser share of its common one is a step in the integrand, and gets finer panels."""
_MOST_STEPS = 4
_PANEL_NODES = 12
_DEEPEST = 45.0  # panels where the integrand's logarithm is so far below its peak are left out
_NEGLIGIBLE = 1e-7  # of the likeliest margin's probability, for all the margins that are left out
_UNCORRELATED = 1e-12
_MOST_HALVINGS, _RARER_PER_HALVING = 5, 1.5
"""A margin that is 2^1.5 times rarer gets half the points, down to 1/32."""
_OVERHEAD = 30  # a margin's or a variable's own cost, in pairs
_FIRST_POINTS, _BATCH = 128, 256
_ONE_DOUBLING_AWAY = 2.5  # times the aim


def both_fail(a: Array, b: Array, r: Array) -> Array:
    """P(Z1 ≥ a and Z2 ≥ b) at correlation r, by Plackett's integral in a form whose terms are all positive."""
    end = np.arcsin(np.clip(r, -1, 1))
    start, side = np.where(r < 0, -np.pi / 2, 0.0), np.where(r < 0, -1, 1)
    if_opposed = np.maximum(ndtr(-np.maximum(a, b)) - ndtr(np.minimum(a, b)), 0)
    total = np.where(r < 0, if_opposed, ndtr(-a) * ndtr(-b))
    for node, weight in zip(*gauss_legendre(_PLACKETT_NODES), strict=True):
        # This change of variable crowds the nodes at both ends.
        share = node**3 * (10 - 15 * node + 6 * node**2)
        rate = 30 * (node * (1 - node)) ** 2
        angle = end - (end - start) * share
        exponent = (a - side * b) ** 2 / (2 * np.cos(angle) ** 2) + side * a * b / (1 + side * np.sin(angle))
        total = total + weight * rate * (end - start) / (2 * np.pi) * np.exp(-np.maximum(exponent, 0))
    return np.minimum(total, ndtr(-np.maximum(a, b)))


def common_factor(matrix: Array) -> Array | None:
    """Loadings whose products are all the correlations, if there are such and `one_factor` can take them."""
    pairs = matrix - np.eye(len(matrix))
    first, second = np.unravel_index(np.abs(pairs).argmax(), pairs.shape)
    if not pairs[first, second]:
        return np.zeros(len(matrix))
    third = np.abs(pairs[first] * pairs[second]).argmax()
    if not pairs[second, third]:
        return None
    square = pairs[first, second] * pairs[first, third] / pairs[second, third]
    if not 0 < square < 1:
        return None
    loadings = pairs[first] / np.sqrt(square)
    loadings[first] = np.sqrt(square)
    misfit = np.abs(np.outer(loadings, loadings) - np.diag(loadings**2) - pairs).max()
    steep = np.unique(loadings[_is_steep(loadings)].round(TIE_DECIMALS))
    fits = misfit < _SAME_CORRELATION and np.abs(loadings).max() < 1
    return loadings if fits and len(steep) <= _MOST_STEPS else None


def _is_steep(loadings: Array) -> Array:
    return 1 - loadings**2 < _STEEP**2


def one_factor(betas: Array, loadings: Array, all_fail: bool) -> float:
    """P(all fail) or P(any fails) of margins that share one variable: an integral over that one."""
    (levels, common), counts = np.unique([betas, loadings], axis=1, return_counts=True)
    own = np.sqrt(1 - common**2)

    def log_integrand(t: Array) -> Array:
        logs = log_ndtr((1 if all_fail else -1) * (common * t[:, None] - levels) / own) @ counts
        return (logs if all_fail else log1mexp(logs)) - t**2 / 2

    cuts = [_COMMON_RANGE]
    for loading in np.unique(common[_is_steep(common)].round(TIE_DECIMALS)):
        alike = levels[common.round(TIE_DECIMALS) == loading]
        deciding = alike.max() if all_fail else alike.min()
        cuts.append((deciding + np.sqrt(1 - loading**2) * _ACROSS_A_STEP) / loading)
    edges = np.unique(np.concatenate(cuts))
    heights = log_integrand(edges)
    matters = np.maximum(heights[:-1], heights[1:]) >= heights.max() - _DEEPEST
    starts, widths = edges[:-1][matters, None], np.diff(edges)[matters, None]

    nodes, weights = gauss_legendre(_PANEL_NODES)
    values = np.exp(log_integrand((starts + widths * nodes).ravel()))
    return float((widths * weights).ravel() @ values / np.sqrt(2 * np.pi))


def union(betas: Array, directions: Array, rng: np.random.Generator, aim: float = AIM) -> Estimate:
    """P(any fails) as the sum of P(i fails and all likelier ones hold).

    Along margin i's own direction that event is an interval, whose probability is exact; only the directions across
    it are sampled. Each term lies between 0 and p_i, so the relative error is bounded at any depth.
    """
    terms = _Terms(betas, directions, ShiftedSobol(directions.shape[1], rng))
    size = _FIRST_POINTS
    while True:
        probability, error = mean_and_error(terms.by_shift(size))
        if error <= aim or size * terms.cost > _UNION_BUDGET:
            return Estimate(min(probability, 1.0), error, "conditional sampling")
        is_near = error < _ONE_DOUBLING_AWAY * aim or 4 * size * terms.cost > _UNION_BUDGET
        size *= 2 if is_near else 4


class _Terms:
    """Those of a union, likeliest first. `cost` is that of one more point."""

    def __init__(self, betas: Array, directions: Array, sobol: ShiftedSobol) -> None:
        order = np.argsort(betas, kind="stable")
        p = ndtr(-betas[order])
        count = np.count_nonzero(np.cumsum(p[::-1])[::-1] > _NEGLIGIBLE * p[0])
        self._betas, self._p, directions = betas[order[:count]], p[:count], directions[order[:count]]
        correlations = directions @ directions.T
        correlations[np.abs(correlations) < _UNCORRELATED] = _UNCORRELATED
        self._stretches = (1 / correlations).astype(np.float32)
        self._directions, self._sobol = directions.astype(np.float32), sobol

        halvings = np.clip(np.floor(np.log2(p[0] / self._p) / _RARER_PER_HALVING), 0, _MOST_HALVINGS)
        self._thinning = 2 ** halvings.astype(int)
        self.cost = SHIFTS * (np.sum((np.arange(count) + _OVERHEAD) / self._thinning) + _OVERHEAD * directions.shape[1])
        self._sums, self._done = np.zeros((count, SHIFTS)), np.zeros(count, int)

    def by_shift(self, size: int) -> Array:
        """The union's probability by each shift, once the likeliest terms have `size` points."""
        wanted = size // self._thinning
        for start in range(int(self._done.min()), size, _BATCH):
            firsts = np.maximum(self._done, start)
            lasts = np.minimum(wanted, start + _BATCH)
            waiting = np.flatnonzero(lasts > firsts)
            if not len(waiting):
                continue
            z = self._directions @ self._sobol.normal_points(start, int(lasts.max())).T
            slack = self._betas[:, None].astype(np.float32) - z
            for i in waiting[waiting > 0].tolist():
                part = slice((firsts[i] - start) * SHIFTS, (lasts[i] - start) * SHIFTS)
                self._sums[i] += self._alone(i, z[i, part], slack[:i, part]).reshape(-1, SHIFTS).sum(axis=0)
        self._done = wanted
        return self._p[0] + (self._sums / wanted[:, None]).sum(axis=0)

    def _alone(self, i: int, z: Array, slack: Array) -> Array:
        """For each point, the probability along margin i's direction that it fails while the likelier ones hold."""
        stretches = self._stretches[i, :i, None]
        is_behind = stretches[:, 0] < 0
        from_start = self._p[i]
        if is_behind.any():
            start = z + (slack[is_behind] * stretches[is_behind]).max(axis=0)
            from_start = ndtr(-np.maximum(start, self._betas[i], dtype=float))
            slack, stretches = slack[~is_behind], stretches[~is_behind]
        end = z + (slack * stretches).min(axis=0, initial=np.inf)
        return np.maximum(from_start - ndtr(-end, dtype=float), 0)

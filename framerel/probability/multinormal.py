"""Probabilities of normal margins, where margin i fails when Z_i ≥ β_i: pairs, and unions of any rank and depth."""

import numpy as np
from scipy.special import log_ndtr, ndtr, ndtri

from framerel.numerics import Array, gauss_legendre, log1mexp
from framerel.probability.quasi_random import SHIFTS, ShiftedSobol, mean_and_error
from framerel.probability.sampling import Estimate

AIM = 4e-4
_UNION_BUDGET = 6e8


def both_fail(a: Array, b: Array, r: Array) -> Array:
    """P(Z1 ≥ a and Z2 ≥ b) at correlation r, by Plackett's integral in a form whose terms are all positive."""
    nodes, weights = gauss_legendre(96)
    end = np.arcsin(np.clip(r, -1, 1))
    start, side = np.where(r < 0, -np.pi / 2, 0.0), np.where(r < 0, -1, 1)
    total = np.where(r < 0, np.maximum(ndtr(-np.maximum(a, b)) - ndtr(np.minimum(a, b)), 0), ndtr(-a) * ndtr(-b))
    for node, weight in zip(nodes, weights, strict=True):
        angle = end - (end - start) * node**3 * (10 - 15 * node + 6 * node**2)  # crowds the nodes at both ends
        sine = np.sin(angle)
        exponent = (a - side * b) ** 2 / (2 * np.cos(angle) ** 2) + side * a * b / (1 + side * sine)
        total = total + weight * 15 * (node * (1 - node)) ** 2 * (end - start) / np.pi * np.exp(
            -np.maximum(exponent, 0)
        )
    return np.minimum(total, ndtr(-np.maximum(a, b)))


def one_factor(betas: Array, rho: float, all_fail: bool) -> float:
    """P(all fail) or P(any fails) for one correlation 0 ≤ rho < 1 between all pairs: an integral over the common
    part.
    """
    own, common = np.sqrt(1 - rho), np.sqrt(rho)
    cuts = np.arange(-40, 40.1, 0.25)
    if own < 0.2:  # the integrand steps up where the common part reaches the deciding margin
        cuts = np.unique(
            [*cuts, *((betas.max() if all_fail else betas.min()) + own * np.arange(-12, 12.1, 0.5)) / common]
        )
    nodes, weights = gauss_legendre(12)
    t = (cuts[:-1, None] + np.diff(cuts)[:, None] * nodes).ravel()
    levels, counts = np.unique(betas, return_counts=True)
    logs = log_ndtr((1 if all_fail else -1) * (common * t[:, None] - levels) / own) @ counts
    return float(
        (np.diff(cuts)[:, None] * weights).ravel()
        @ np.exp((logs if all_fail else log1mexp(logs)) - t**2 / 2)
        / np.sqrt(2 * np.pi)
    )


def union(betas: Array, directions: Array, rng: np.random.Generator, aim: float = AIM) -> Estimate:
    """P(any fails) as the sum of P(i fails and all likelier ones hold).

    Along margin i's own direction that event is an interval, whose probability is exact; only the directions across
    it are sampled. Each term lies between 0 and p_i, so the relative error is bounded at any depth.
    """
    order = np.argsort(betas, kind="stable")
    betas, directions = betas[order], directions[order]
    p = ndtr(-betas)
    count = np.count_nonzero(np.cumsum(p[::-1])[::-1] > 1e-7 * p[0])
    betas, directions, p = betas[:count], directions[:count], p[:count]
    r = directions @ directions.T
    r[np.abs(r) < 1e-12] = 1e-12
    sobol = ShiftedSobol(directions.shape[1], rng)
    # Unlikely margins get fewer points, in powers of two.
    thinning = 2 ** np.clip(np.floor(np.log2(p[0] / p) / 1.5), 0, 5).astype(int)
    cost = SHIFTS * (np.sum((np.arange(count) + 30) / thinning) + 30 * directions.shape[1])
    sums, done, size = np.zeros((count, SHIFTS)), np.zeros(count, int), 128
    while True:
        for start in range(int(done.min()), size, 256):
            stop = min(start + 256, size)
            z = directions @ ndtri(sobol.points(start, stop)).T
            slack = betas[:, None] - z
            for i in range(1, count):
                first, last = max(done[i], start), min(size // thinning[i], stop)
                if last > first:
                    part = slice((first - start) * SHIFTS, (last - start) * SHIFTS)
                    sums[i] += _alone(betas[i], z[i, part], slack[:i, part], r[i, :i]).reshape(-1, SHIFTS).sum(axis=0)
        done = size // thinning
        probability, error = mean_and_error(p[0] + (sums / done[:, None]).sum(axis=0))
        if error <= aim or size * cost > _UNION_BUDGET:
            return Estimate(min(probability, 1.0), error, "conditional sampling")
        size *= 2 if error < 2.5 * aim or 4 * size * cost > _UNION_BUDGET else 4


def _alone(beta: float, z: Array, slack: Array, r: Array) -> Array:
    """For each point, the probability along a margin's direction that it fails while the others hold."""
    limits = slack / r[:, None]
    if (r > 0).all():
        return np.maximum(ndtr(-beta) - ndtr(-z - limits.min(axis=0)), 0)
    low = np.maximum(beta, z + limits[r < 0].max(axis=0))
    return np.maximum(ndtr(-low) - ndtr(-z - limits[r > 0].min(axis=0, initial=np.inf)), 0)

"""Bounds that hold under any dependence between the variables (Fréchet; Williamson and Downs 1990)."""

import numpy as np
from scipy.special import ndtri_exp, softmax

from framerel.numerics import SEED, Array
from framerel.probability.limit_state import LimitState

_DEPTHS = -(np.linspace(0, 8.5, 35) ** 2)


def largest_probability(state: LimitState, signs: Array) -> float:
    """An upper bound on P(state ≤ 0), where raising variable i by signs[i] never brings that event.

    If a point lies outside the event, the event needs some variable to be worse than there, so the sum of those
    probabilities bounds it. Every point gives a true bound; the search only tightens it.
    """

    def outside(log_shares: Array, log_total: Array) -> Array:
        return state(signs * ndtri_exp(np.clip(log_shares + log_total[:, None], -100, -1e-12))) > 0

    rng, best = np.random.default_rng(SEED), 0.0
    centre, spread = np.zeros(state.dimension), np.full(state.dimension, 3.0)
    for _ in range(12 + 2 * state.dimension):
        logits = centre + spread * rng.standard_normal((60, state.dimension))
        log_shares = np.log(softmax(logits, axis=1) + 1e-40)
        scan = outside(np.repeat(log_shares, len(_DEPTHS), axis=0), np.tile(_DEPTHS, len(logits))).reshape(
            len(logits), -1
        )
        # A smaller total is a worse point, so the bound is the last total at which the point is still outside.
        inside = np.where(scan.all(axis=1), len(_DEPTHS), scan.argmin(axis=1))
        good, bad = _DEPTHS[np.maximum(inside - 1, 0)], _DEPTHS[np.minimum(inside, len(_DEPTHS) - 1)]
        for _ in range(14):
            middle = (good + bad) / 2
            holds = outside(log_shares, middle)
            good, bad = np.where(holds, middle, good), np.where(holds, bad, middle)
        best = min(best, float(good.min()))
        # Where no point is outside the event, move towards those least deep in it.
        depth = -state(signs * ndtri_exp(np.minimum(log_shares, -1e-12)))
        elite = logits[np.lexsort((depth, good))[:12]]
        centre, spread = elite.mean(axis=0), 0.4 * spread + 0.7 * elite.std(axis=0)
    return float(np.exp(best))

"""Bounds that hold under any dependence between the variables (Fréchet; Williamson and Downs 1990)."""

import numpy as np
from scipy.special import ndtri_exp, softmax

from framerel.numerics import SEED, Array
from framerel.probability.limit_state import LimitState

_LOG_TOTALS = -(np.linspace(0, 8.5, 35) ** 2)
"""The bounds that are scanned: from 1 down to that of β = 12, evenly in β."""
_HALVINGS = 14
"""Narrow a step of that scan to 0.03 % of the bound or less."""
_LOG_RANGE = (-100, -1e-12)
_LEAST_SHARE = 1e-40
"""Keep each variable's probability off 0 and 1, where its value would be infinite."""

_TRIALS = 60
_ELITE = 12
"""Each round of the cross-entropy search moves to the best fifth of its trials."""
_BASE_ROUNDS = 12
_ROUNDS_PER_VARIABLE = 2
_FIRST_SPREAD = 3.0
"""Of the shares' logarithms: the first trials differ by factors of hundreds."""
_OLD_SPREAD, _ELITE_SPREAD = 0.4, 0.7
"""The weights of the next spread. They sum to over 1, so that the search does not freeze early."""


def largest_probability(state: LimitState, signs: Array) -> float:
    """An upper bound on P(state ≤ 0), where raising variable i by signs[i] never brings that event.

    If a point lies outside the event, the event needs some variable to be worse than there, so the sum of those
    probabilities bounds it. Every point gives a true bound; the search only tightens it. A point is given by that sum,
    and by each variable's share of it.
    """
    rng = np.random.default_rng(SEED)
    centre = np.zeros(state.dimension)
    spread = np.full(state.dimension, _FIRST_SPREAD)
    best = 0.0
    for _ in range(_BASE_ROUNDS + _ROUNDS_PER_VARIABLE * state.dimension):
        logits = centre + spread * rng.standard_normal((_TRIALS, state.dimension))
        log_shares = np.log(softmax(logits, axis=1) + _LEAST_SHARE)
        bounds = _log_bounds(state, signs, log_shares)
        best = min(best, float(bounds.min()))

        # Where no point is outside the event, move towards those least deep in it.
        depth = -state(signs * ndtri_exp(np.minimum(log_shares, _LOG_RANGE[1])))
        elite = logits[np.lexsort((depth, bounds))[:_ELITE]]
        centre = elite.mean(axis=0)
        spread = _OLD_SPREAD * spread + _ELITE_SPREAD * elite.std(axis=0)
    return float(np.exp(best))


def _log_bounds(state: LimitState, signs: Array, log_shares: Array) -> Array:
    """For each row of shares, the least sum at which the point is still outside the event."""

    def is_outside(log_shares: Array, log_total: Array) -> Array:
        log_probabilities = np.clip(log_shares + log_total[:, None], *_LOG_RANGE)
        return state(signs * ndtri_exp(log_probabilities)) > 0

    trials, steps = len(log_shares), len(_LOG_TOTALS)
    scan = is_outside(np.repeat(log_shares, steps, axis=0), np.tile(_LOG_TOTALS, trials)).reshape(trials, steps)
    first_inside = np.where(scan.all(axis=1), steps, scan.argmin(axis=1))
    outside = _LOG_TOTALS[np.maximum(first_inside - 1, 0)]
    inside = _LOG_TOTALS[np.minimum(first_inside, steps - 1)]
    for _ in range(_HALVINGS):
        middle = (outside + inside) / 2
        holds = is_outside(log_shares, middle)
        outside = np.where(holds, middle, outside)
        inside = np.where(holds, inside, middle)
    return outside

"""Line sampling: a precise pf, smooth in the parameters, for a monotone limit state with one design point."""

import numpy as np
from scipy.special import ndtr, ndtri

from framerel.numerics import SEED, Array, find_root
from framerel.probability import form
from framerel.probability.limit_state import LimitState
from framerel.probability.quasi_random import SHIFTS, ShiftedSobol, mean_and_error
from framerel.probability.sampling import Estimate


def line_sampling(state: LimitState, count: int) -> Estimate | None:
    """From `count` lines in each shift, parallel to the design point's direction. None if that point is not found."""
    origin = np.zeros(state.dimension)
    point = form.iterate(state, origin)
    if point is None:
        return None
    towards = -form.gradient(state, point)
    towards /= np.linalg.norm(towards)
    feet = ndtri(ShiftedSobol(state.dimension, np.random.default_rng(SEED)).points(0, count))
    feet -= np.outer(feet @ towards, towards)

    def along(t: Array) -> Array:
        return state(feet + t[:, None] * towards)

    centre = np.full(len(feet), point @ towards)
    crossing = find_root(along, centre - 4, centre + 4, 1e-5)
    if np.isnan(crossing).mean() > 0.002:
        return None
    crossing = np.where(np.isnan(crossing), centre + np.where(along(centre) > 0, 4, -4), crossing)
    survival = bool(ndtr(-crossing).mean() > 0.5)
    probability, error = mean_and_error(ndtr(crossing if survival else -crossing).reshape(-1, SHIFTS).mean(axis=0))
    return Estimate(probability, error, "line sampling", survival)

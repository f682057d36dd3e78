"""Line sampling: a precise pf, smooth in the parameters, for a monotone limit state with one design point."""

import numpy as np
from scipy.special import ndtr, ndtri

from framerel.numerics import SEED, Array, find_root
from framerel.probability import form
from framerel.probability.limit_state import LimitState
from framerel.probability.quasi_random import SHIFTS, ShiftedSobol, mean_and_error
from framerel.probability.sampling import Estimate

_REACH = 4
"""How far either side of the design point's plane a line is searched, in standard deviations."""
_MOST_MISSES = 0.002
"""If a larger share of the lines do not cross within that reach, the limit state is too curved for the method."""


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
    crossing = find_root(along, centre - _REACH, centre + _REACH, tolerance=1e-5)
    missed = np.isnan(crossing)
    if missed.mean() > _MOST_MISSES:
        return None
    end_of_reach = centre + np.where(along(centre) > 0, _REACH, -_REACH)
    crossing = np.where(missed, end_of_reach, crossing)

    of_survival = bool(ndtr(-crossing).mean() > 0.5)
    on_each_line = ndtr(crossing if of_survival else -crossing)
    probability, error = mean_and_error(on_each_line.reshape(-1, SHIFTS).mean(axis=0))
    return Estimate(probability, error, "line sampling", of_survival)

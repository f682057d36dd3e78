"""The design point of a linear limit state, where its form leaves room for no other.

A linear limit state of independent variables is convex in u, and so has one design point, unless a skewed variable
works in its long tail. With one such, any second point lies in the plane of its axis and the first point.
"""

import math

import numpy as np

from framerel.numerics import Array
from framerel.probability import form
from framerel.probability.limit_state import LimitState, evaluate

_ARC = np.linspace(0, np.pi / 2, 48)
_JUST_INSIDE = 0.9999 * np.column_stack([np.cos(_ARC), np.sin(_ARC)])
_SKEWED_EITHER_WAY = ("uniform", "weibull")
_FEW = 12
"""Variables. For so few, Python's own numbers are several times as quick as arrays."""


def sole_design_point(state: LimitState) -> Array | None:
    """None if there may be several."""
    variables = state.variables
    kinds = [variables.laws[at].name for at in variables.random]
    are_normal = set(kinds) == {"normal"}
    if not state.linear or (variables.factor is not None and not are_normal):
        return None
    is_small = variables.factor is None and len(kinds) <= _FEW
    point = _iterate_by_numbers(state) if is_small else form.iterate(state, np.zeros(state.dimension))
    if point is None or are_normal:
        return point

    in_long_tail = [
        at for at, kind in enumerate(kinds) if kind != "normal" and (point[at] > 0 or kind in _SKEWED_EITHER_WAY)
    ]
    if not in_long_tail or (len(in_long_tail) == 1 and _is_nearest_in_plane(state, point, in_long_tail[0])):
        return point
    return None


def _is_nearest_in_plane(state: LimitState, point: Array, axis: int) -> bool:
    """Whether the quarter circle through the point, from that axis round to the others, stays outside the event."""
    beta = math.sqrt(point @ point)
    ends = np.zeros((2, len(point)))
    ends[0, axis] = math.copysign(beta, point[axis])
    ends[1] = point
    ends[1, axis] = 0
    ends[1] *= beta / (math.sqrt(ends[1] @ ends[1]) or 1.0)
    return bool(state(_JUST_INSIDE @ ends).min() > 0)


def _iterate_by_numbers(state: LimitState) -> Array | None:
    """The steps of `form.iterate`, on g = at_means + Σ factor·(x − mean)."""
    variables = state.variables
    laws = [variables.laws[at] for at in variables.random]
    means, sds = [float(law.mean) for law in laws], [float(law.sd) for law in laws]
    x = np.repeat(variables.means[:, None], len(laws) + 1, axis=1)
    for column, (row, sd) in enumerate(zip(variables.random, sds, strict=True), 1):
        x[row, column] += sd
    at_means, *moved = evaluate(state.node, x).tolist()
    factors = [(value - at_means) / sd for value, sd in zip(moved, sds, strict=True)]

    u = [0.0] * len(laws)
    for _ in range(form.MOST_STEPS):
        value, slopes, along, square = at_means, [], 0.0, 0.0
        for law, mean, factor, own in zip(laws, means, factors, u, strict=True):
            size, rate = law.tangent(own)
            slope = factor * rate
            value += factor * (size - mean)
            along += slope * own
            square += slope * slope
            slopes.append(slope)
        if not 0 < square < math.inf:
            return None
        aim = [slope * (along - value) / square for slope in slopes]
        length = math.dist(aim, u)
        if form.has_converged(length, value, square):
            return np.array(aim)
        share = form.LONGEST_STEP / max(length, form.LONGEST_STEP)
        u = [old + share * (new - old) for old, new in zip(u, aim, strict=True)]
        if not math.hypot(*u) < form.FARTHEST:
            return None
    return None

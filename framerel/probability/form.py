"""One design point, which is a point of an event that is locally nearest to the origin; and the curvatures there."""

import math

import numpy as np

from framerel.numerics import Array
from framerel.probability.limit_state import LimitState, Margin

FARTHEST = 37.0
"""Beyond this β a probability is no longer a double."""
MOST_STEPS, LONGEST_STEP = 25, 4.0
"""Of the iteration. A longer step, in standard deviations, would leave the range where a tangent means anything."""
_SETTLED, _ON_SURFACE = 2e-4, 1e-6
"""The last step, and the distance from the limit state. The error in β is about the square of the first."""
_DIFFERENCE = 1e-5
_SQP = {"maxiter": 80, "ftol": 1e-10}
_HUGE = 1e6  # stands for a constraint that is not finite
_MOST_PIECES = 12
_CALLS_PER_PIECE = 25  # as plain calls, about
_NEARER = 1e-9  # of β²; less is the same point again
_AROUND, _NEARBY = 64, 1e-3
"""So many points, this close to a design point, show the neighbouring pieces."""
_FINE, _COARSE = 0.002, 0.004
_SMOOTH = 0.01
"""Second differences over those two steps agree to this share, except at a kink."""


def _stencil(dimension: int) -> Array:
    steps = _DIFFERENCE * np.eye(dimension)
    return np.concatenate([np.zeros((1, dimension)), steps, -steps])


def _slopes(values: Array) -> Array:
    half = values.shape[-1] // 2
    return (values[..., 1 : half + 1] - values[..., half + 1 :]) / (2 * _DIFFERENCE)


def gradient(margin: Margin, u: Array) -> Array:
    return _slopes(margin(u + _stencil(len(u))))


def has_converged(step: float, value: float, squared_slope: float) -> bool:
    return step < _SETTLED and value * value < _ON_SURFACE**2 * squared_slope


def iterate(margin: Margin, u: Array) -> Array | None:
    """The Hasofer–Lind–Rackwitz–Fiessler iteration: quick where it converges, and None where it does not."""
    stencil = _stencil(len(u))
    with np.errstate(all="ignore"):
        for _ in range(MOST_STEPS):
            values = margin(u + stencil)
            slope = _slopes(values)
            square = slope @ slope
            if not 0 < square < np.inf:
                return None
            step = slope * ((slope @ u - values[0]) / square) - u
            length = math.sqrt(step @ step)
            if has_converged(length, values[0], float(square)):
                return u + step
            u = u + step * LONGEST_STEP / max(length, LONGEST_STEP)
            if not u @ u < FARTHEST**2:
                return None
    return None


def _nearest_on_piece(state: LimitState, start: Array) -> Array | None:
    """By sequential quadratic programming, within the smooth piece that holds `start`."""
    from scipy.optimize import minimize

    stencil = _stencil(len(start))
    first = state.piece(start, start + stencil)[0]
    scale = np.linalg.norm(_slopes(first), axis=1)
    varies = scale > 0
    if not np.isfinite(first).all() or not varies.any() or (first[~varies, 0] < 0).any():
        return None
    last: dict[bytes, Array] = {}

    def constraints(u: Array) -> Array:
        """On the stencil about u. The optimiser asks for the values and the slopes in turn."""
        if u.tobytes() not in last:
            last.clear()
            scaled = state.piece(start, u + stencil)[0][varies] / scale[varies, None]
            last[u.tobytes()] = np.nan_to_num(scaled, nan=-_HUGE, posinf=_HUGE, neginf=-_HUGE)
        return last[u.tobytes()]

    inside = {"type": "ineq", "fun": lambda u: constraints(u)[:, 0], "jac": lambda u: _slopes(constraints(u))}
    found = minimize(lambda u: (u @ u / 2, u), start, jac=True, method="SLSQP", constraints=inside, options=_SQP)
    values = constraints(found.x)
    is_inside = (values[:, 0] >= -_ON_SURFACE * np.linalg.norm(_slopes(values), axis=1)).all()
    return found.x if found.success and is_inside and found.x @ found.x < FARTHEST**2 else None


@np.errstate(all="ignore")
def descend(state: LimitState, start: Array, rng: np.random.Generator, work: float) -> Array | None:
    """A design point from `start`. At a kink or a jump, carry on through the neighbouring pieces, within `work`."""
    if state.smooth:
        point = iterate(state, start)
        return _nearest_on_piece(state, start) if point is None else point
    best, seen, starts = None, set[tuple[int, ...]](), [start]
    most_pieces = np.clip(work / (_CALLS_PER_PIECE * state.work(2 * len(start))), 1, _MOST_PIECES)
    while starts and len(seen) < most_pieces:
        start = starts.pop()
        choices = state.piece(start, start[None])[1]
        if choices in seen:
            continue
        seen.add(choices)
        point = _nearest_on_piece(state, start)
        if point is not None and (best is None or point @ point < best @ best - _NEARER):
            best = point
            beyond = point * (1 + _NEARBY * rng.random((_AROUND, 1)))
            around = beyond + _NEARBY * rng.standard_normal((_AROUND, len(point)))
            starts = list(around[state(around) <= 0][:_MOST_PIECES])
    return best


@np.errstate(all="ignore")
def curvatures(state: LimitState, point: Array) -> Array | None:
    """The principal curvatures at a design point, positive where the event is convex; None at a kink or a jump."""
    slope, beta = gradient(state, point), np.linalg.norm(point)
    size = np.linalg.norm(slope)
    fine, coarse = (_hessian(state, point, step) / size for step in (_FINE, _COARSE))
    is_smooth = np.abs(fine - coarse).max() < _SMOOTH * (1 + np.abs(coarse).max())
    faces_origin = np.linalg.norm(point + beta * slope / size) < _SMOOTH * (1 + beta)
    if not (is_smooth and faces_origin):
        return None
    tangents = np.linalg.svd(slope[None])[2][1:]
    return np.linalg.eigvalsh(tangents @ fine @ tangents.T)


def _hessian(state: LimitState, point: Array, step: float) -> Array:
    """From the points that are moved by ±step along two axes at once."""
    count, on_grid = len(point), state.on_grid(point, step, reach=2)
    moves, second = np.eye(count, dtype=np.int8), np.empty((count, count))
    for at, move in enumerate(moves):
        others = moves[: at + 1]
        corners = np.vstack([move + others, move - others, others - move, -move - others])
        both_up, first_up, other_up, both_down = on_grid(corners).reshape(4, -1)
        second[at, : at + 1] = second[: at + 1, at] = (both_up - first_up - other_up + both_down) / (2 * step) ** 2
    return second

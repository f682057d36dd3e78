"""Design points: the points of an event that are locally nearest to the origin."""

import math

import numpy as np

from framerel.numerics import Array
from framerel.probability.limit_state import LimitState, Margin

FARTHEST = 37.0
"""Beyond this β a probability is no longer a double."""
_STEP = 1e-5
_WINDOW = 2.5
_RADII = np.concatenate([np.arange(0.25, 8, 0.25), np.arange(8, 14, 0.5), np.arange(14, FARTHEST, 2.0)])


def _stencil(dimension: int) -> Array:
    steps = _STEP * np.eye(dimension)
    return np.concatenate([np.zeros((1, dimension)), steps, -steps])


def _slopes(values: Array) -> Array:
    half = values.shape[-1] // 2
    return (values[..., 1 : half + 1] - values[..., half + 1 :]) / (2 * _STEP)


def gradient(margin: Margin, u: Array) -> Array:
    return _slopes(margin(u + _stencil(len(u))))


def iterate(margin: Margin, u: Array, rounds: int = 25) -> Array | None:
    """The Hasofer–Lind–Rackwitz–Fiessler iteration: quick where it converges, and None where it does not."""
    stencil = _stencil(len(u))
    with np.errstate(all="ignore"):
        for _ in range(rounds):
            values = margin(u + stencil)
            slope = _slopes(values)
            square = slope @ slope
            if not 0 < square < np.inf:
                return None
            step = slope * ((slope @ u - values[0]) / square) - u
            length = math.sqrt(step @ step)
            if length < 2e-4 and values[0] ** 2 < 1e-12 * square:
                return u + step
            u = u + step * min(1.0, 4 / (length + 1e-300))
            if not u @ u < FARTHEST**2:
                return None
    return None


def _nearest_on_piece(state: LimitState, start: Array) -> Array | None:
    """By sequential quadratic programming, within the smooth piece that holds `start`."""
    from scipy.optimize import minimize

    stencil = _stencil(len(start))
    first = state.piece(start, start + stencil)[0]
    with np.errstate(all="ignore"):
        scale = np.linalg.norm(_slopes(first), axis=1)
        live = scale > 0
        if not np.isfinite(first).all() or not live.any() or (first[~live, 0] < 0).any():
            return None
        last: dict[bytes, Array] = {}

        def rows(u: Array) -> Array:
            if u.tobytes() not in last:
                last.clear()
                last[u.tobytes()] = np.nan_to_num(
                    state.piece(start, u + stencil)[0][live] / scale[live, None], nan=-1e6, posinf=1e6, neginf=-1e6
                )
            return last[u.tobytes()]

        constraint = {"type": "ineq", "fun": lambda u: rows(u)[:, 0], "jac": lambda u: _slopes(rows(u))}
        found = minimize(
            lambda u: (u @ u / 2, u),
            start,
            jac=True,
            method="SLSQP",
            constraints=constraint,
            options={"maxiter": 80, "ftol": 1e-10},
        )
        values = rows(found.x)
        inside = (values[:, 0] >= -1e-6 * np.linalg.norm(_slopes(values), axis=1)).all()
    return found.x if found.success and inside and found.x @ found.x < FARTHEST**2 else None


def _descend(state: LimitState, start: Array, rng: np.random.Generator) -> Array | None:
    """A design point from `start`. At a kink or a jump, carry on through the neighbouring pieces."""
    if state.smooth:
        point = iterate(state, start)
        return _nearest_on_piece(state, start) if point is None else point
    best, seen, starts = None, set[tuple[int, ...]](), [start]
    while starts and len(seen) < 12:
        start = starts.pop()
        choices = state.piece(start, start[None])[1]
        if choices in seen:
            continue
        seen.add(choices)
        point = _nearest_on_piece(state, start)
        if point is not None and (best is None or point @ point < best @ best - 1e-9):
            best = point
            around = point * (1 + 1e-3 * rng.random((64, 1))) + 1e-3 * rng.standard_normal((64, len(point)))
            starts = list(around[state(around) <= 0][:12])
    return best


def _first_crossings(state: LimitState, directions: Array, reach: float) -> tuple[Array, Array]:
    """The first point of the event along each ray that meets it, and on the other rays the point nearest to doing
    so.
    """
    radii = _RADII[reach >= _RADII]
    radii = radii[:: -(1 + len(radii) * directions.size // 600_000)][::-1]
    values = state((directions[:, None] * radii[:, None]).reshape(-1, directions.shape[1])).reshape(len(directions), -1)
    hit = (values <= 0).any(axis=1)
    order = np.argsort(values[~hit].min(axis=1), kind="stable")
    return directions[hit] * radii[(values[hit] <= 0).argmax(axis=1), None], (
        directions[~hit] * radii[values[~hit].argmin(axis=1), None]
    )[order]


class _Search:
    def __init__(self, state: LimitState, rng: np.random.Generator) -> None:
        self.state, self.rng = state, rng
        self.points = np.empty((0, state.dimension))
        self.nearest_seen = np.inf

    @property
    def beta(self) -> float:
        return float(np.linalg.norm(self.points, axis=1).min(initial=FARTHEST))

    def start_from(self, state: LimitState, start: Array) -> None:
        point = _descend(state, start, self.rng)
        if point is not None and not (np.linalg.norm(self.points - point, axis=1) < 0.02).any():
            self.points = np.vstack([self.points, point])

    def start_from_some(self, candidates: Array, most: int, in_event: bool) -> None:
        """Pass over a point of the event that lies behind a known design point, and one close to an earlier start."""
        if in_event and len(candidates):
            lengths = np.linalg.norm(candidates, axis=1)
            self.nearest_seen = min(self.nearest_seen, lengths.min())
            candidates = candidates[np.argsort(lengths, kind="stable")]
        for _ in range(most):
            if in_event:
                candidates = candidates[
                    ~(candidates @ self.points.T >= 0.999 * (self.points**2).sum(axis=1)).any(axis=1)
                ]
            if not len(candidates):
                return
            start = candidates[0]
            self.start_from(self.state, start)
            candidates = candidates[
                candidates @ start < 0.97 * np.linalg.norm(candidates, axis=1) * np.linalg.norm(start)
            ]


def design_points(state: LimitState, known: Array, rng: np.random.Generator) -> tuple[Array, bool]:
    """The design points that matter, nearest first, and whether the first is nearer than any point seen in the event.

    The origin must lie outside the event. The search starts from the origin for each branch of a MIN, then from where
    rays meet the event, from the `known` points of it, and from where rays come closest.
    """
    search, dimension = _Search(state, rng), state.dimension
    for branch in state.branches():
        for nudge in (0.0, 0.3, 1.0):
            count = len(search.points)
            search.start_from(branch, nudge * rng.standard_normal(dimension) / np.sqrt(dimension))
            if len(search.points) > count:
                break
    directions = np.vstack(
        [
            np.eye(dimension),
            -np.eye(dimension),
            rng.standard_normal((min(60 * dimension, 500) if dimension < 30 else 60, dimension)),
        ]
    )
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    crossings, near_misses = _first_crossings(state, directions, search.beta + _WINDOW)
    effort = 12 if dimension < 30 else 3
    search.start_from_some(crossings, effort, True)
    search.start_from_some(known, effort // 2 + 1, True)
    search.start_from_some(near_misses, effort // 3, False)
    lengths = np.linalg.norm(search.points, axis=1)
    order = np.argsort(lengths.round(7), kind="stable")
    return search.points[order][lengths[order] < search.beta + _WINDOW], len(
        order
    ) > 0 and search.beta < search.nearest_seen + 1e-4


def sole_design_point(state: LimitState) -> Array | None:
    """The design point, where the form of the limit state leaves room for no other; otherwise None.

    A linear limit state of independent variables is convex in u, and so has one design point, unless a skewed
    variable works in its long tail. With one such, any second point lies in the plane of its axis and the first point.
    """
    variables = state.variables
    kinds = [variables.laws[at].name for at in variables.random]
    if not state.linear or (variables.factor is not None and set(kinds) != {"normal"}):
        return None
    point = iterate(state, np.zeros(state.dimension))
    if point is None or set(kinds) == {"normal"}:
        return point
    loose = [
        at for at, kind in enumerate(kinds) if kind != "normal" and (point[at] > 0 or kind in ("uniform", "weibull"))
    ]
    if len(loose) != 1:
        return None if loose else point
    rest = point.copy()
    rest[loose[0]] = 0
    axis = np.sign(point - rest) * np.linalg.norm(point)
    angles = np.linspace(0, np.pi / 2, 48)[:, None]
    arc = np.cos(angles) * axis + np.sin(angles) * rest * (np.linalg.norm(point) / (np.linalg.norm(rest) or 1))
    return point if (state(0.9999 * arc) > 0).all() else None


def curvatures(state: LimitState, point: Array) -> Array | None:
    """The principal curvatures at a design point, positive where the event is convex; None at a kink or a jump."""

    def hessian(step: float) -> Array:
        return np.array(
            [gradient(state, point + move) - gradient(state, point - move) for move in step * np.eye(len(point))]
        ) / (2 * step)

    with np.errstate(all="ignore"):
        slope, beta = gradient(state, point), np.linalg.norm(point)
        size = np.linalg.norm(slope)
        fine, coarse = hessian(0.002) / size, hessian(0.004) / size
        if not (
            np.abs(fine - coarse).max() < 0.01 * (1 + np.abs(coarse).max())
            and np.linalg.norm(point + beta * slope / size) < 0.01 * (1 + beta)
        ):
            return None
    tangents = np.linalg.svd(slope[None])[2][1:]
    return np.linalg.eigvalsh(tangents @ (fine + fine.T) @ tangents.T / 2)

"""Every design point of many margins at once: the points of failure that are nearest to the origin, locally.

A margin here is a sum of terms, each of one variable. Its failure region can have a second near point only where a
load's long tail takes over from the rest, and that point lies towards the load's own axis. So the search starts from
where the failure surface meets a few rays: the steepest one, and the axis of each skewed case.

From each start it turns the ray by Newton's method, and takes a step only if the surface comes nearer. It therefore
never diverges and never refuses: at worst it stops at a point of failure that is not quite the nearest.
"""

from dataclasses import dataclass

import numpy as np

from framerel.numerics import Array, dots, lengths, unit_rows
from framerel.probability.tabulated import REACH
from framerel.structures.frames.reduced import ReducedMargins, steepest_weakening
from framerel.structures.frames.scatter import Scatter

_RADII = np.array([*np.arange(0, 10.1, 1.0), 11.5, 13, 15, 17, 20, 23, 26, 30, 33.5, REACH])
"""Where a ray is tested for failure. Newton's method does the rest."""
_MOST_AXES = 8
"""Of many skewed cases, only those with the nearest axes get a start."""
_AXIS_REACH = (2.0, 2.0)
"""An axis that meets the surface beyond 2·(nearest start) + 2 leads to no point that matters."""
_WIDEST_TURN = 0.4
"""Of the ray in one step, in radians: too little to jump from one design point's valley into another's."""
_LONGEST_CORRECTION = 2.0
"""Along a ray, where a margin is so flat that Newton's method would shoot off."""
_SETTLED = 0.02
"""A shorter Newton step is the last: it leaves less than 1e-6 in β."""
_NEAREST = 1e-6
"""No start lies nearer to the origin, where a ray would have no direction."""
_MOST_STEPS = 40
_ON_SURFACE = 0.1
"""A point is on the surface if Newton's correction along its ray is smaller than this."""
_FLATTEST = 0.05
"""The least curvature of the distance that a Newton step trusts; on a ridge, it runs downhill."""
_FEW_VARIABLES = 12
"""For more, the eigenvalues of a Newton step take most of the time."""
_SAME_POINT = 0.5
"""Design points that are nearer to each other are one."""
_RARER = 1e-5
"""A further design point is dropped if the density there is less than this share of that at the nearest."""
_MOST_REFITS = 8
_SAME_DIRECTION = 3e-3
"""The weakening of lognormal steel is refitted until it turns by less, which leaves 1e-5 in β."""
_DAMPING = 0.8
"""Of the expected overshoot, what a turn of the weakening allows for."""
LEAST_SLOPE = 1e-60
"""Stands for a slope of 0, and can still be squared twice."""


@dataclass(frozen=True)
class DesignPoints:
    """`points[margin, rank]` are in the coordinates of `ReducedMargins`, the nearest first.

    `radii` are their distances, infinite where a margin has no more points. `betas` are the nearest ones' distances,
    negative where the origin itself fails, and infinite where the margin never changes its sign.
    """

    betas: Array
    weakening: Array
    points: Array
    radii: Array

    def take(self, rows: Array) -> "DesignPoints":
        return DesignPoints(self.betas[rows], self.weakening[rows], self.points[rows], self.radii[rows])

    def joined(self, other: "DesignPoints") -> "DesignPoints":
        return DesignPoints(*(np.concatenate([one, vars(other)[name]]) for name, one in vars(self).items()))

    def in_u(self, rows: Array | slice = slice(None), ranks: Array | int = 0) -> Array:
        """The points in the variables of `Scatter`."""
        y = self.points[rows, ranks]
        return np.concatenate([y[:, :1] * self.weakening[rows], y[:, 1:]], axis=1)

    @property
    def directions(self) -> Array:
        """The unit vectors that lead towards failure at the nearest points."""
        u = self.in_u()
        u[~u.any(axis=1), 0] = 1.0
        return unit_rows(u) * np.where(self.betas < 0, -1.0, 1.0)[:, None]


def design_points(scatter: Scatter, margins: Array) -> DesignPoints:
    """Of margins that are rows over the strengths and then the loads."""
    count = len(margins)
    at_median = np.zeros((count, scatter.steel_dimension))
    weakening = steepest_weakening(scatter, margins, at_median)
    reduced = ReducedMargins.fitted(scatter, margins, weakening, np.zeros(count), at_median)
    values, gradients = reduced.with_gradients(np.zeros((count, 1 + scatter.load_factor.shape[1])))
    signs = np.where(values < 0, -1.0, 1.0)
    steepest = -signs[:, None] * unit_rows(gradients)

    if scatter.normal:
        radii = np.full((count, 1), np.inf)
        slopes = lengths(gradients)
        np.divide(np.abs(values), slopes, out=radii[:, 0], where=np.abs(values) < REACH * slopes)
        points = np.minimum(radii, REACH)[:, :, None] * steepest[:, None]
    else:
        points, radii = _starts(reduced.times(signs), steepest)
        points, radii = _distinct(*_descend_all(reduced.times(signs), points, radii))
        if scatter.is_lognormal:
            weakening, points, radii = _refit(scatter, margins, signs, weakening, points, radii)
    return DesignPoints(signs * radii[:, 0], weakening, points, radii)


def _starts(margins: ReducedMargins, steepest: Array) -> tuple[Array, Array]:
    """Where the steepest ray, the diagonal of its orthant, and the axes of the skewed cases meet the surface."""
    scatter = margins.scatter
    axes = np.zeros((len(scatter.skewed), *steepest.shape))
    adverse = np.sign(margins.work[:, scatter.skewed].T)
    axes[:, :, 1:] = adverse[:, :, None] * scatter.load_factor[scatter.skewed, None]
    diagonal = unit_rows(np.sign(steepest))  # bounded loads may fail only near their corner
    rays = np.concatenate([[steepest, diagonal], axes])
    along_rays = np.stack([margins.values(_RADII[:, None, None] * directions) for directions in rays[:2]], axis=1)
    radii = _first_crossings(np.concatenate([along_rays, margins.along_axes(_RADII)], axis=1))
    radii[~rays.any(axis=2)] = np.inf

    radii[1, np.isfinite(radii[0])] = np.inf
    factor, margin = _AXIS_REACH
    radii[radii > factor * radii.min(axis=0) + margin] = np.inf
    nearest = np.argsort(radii, axis=0, kind="stable")[: 1 + min(len(axes), _MOST_AXES)].T
    rows = np.arange(len(steepest))[:, None]
    radii = radii[nearest, rows]
    return rays[nearest, rows] * np.minimum(radii, REACH)[:, :, None], radii


def _first_crossings(values: Array) -> Array:
    """From a margin's values at the radii, about how far it first fails; infinite if it never does."""
    failing = (values[1:] <= 0).argmax(axis=0) + 1
    before, after = (np.take_along_axis(values, at[None], axis=0)[0] for at in (failing - 1, failing))
    share = before / np.maximum(before - after, np.abs(before) + np.finfo(float).tiny)
    radii = _RADII[failing - 1] + share * (_RADII[failing] - _RADII[failing - 1])
    return np.where(after <= 0, np.maximum(radii, _NEAREST), np.inf)


def _descend_all(margins: ReducedMargins, points: Array, radii: Array) -> tuple[Array, Array]:
    rows, ranks = np.nonzero(np.isfinite(radii))
    points, radii = points.copy(), radii.copy()
    if len(rows):
        points[rows, ranks] = _descend(margins.take(rows), points[rows, ranks])
        radii[rows, ranks] = lengths(points[rows, ranks])
    return points, radii


def _descend(margins: ReducedMargins, y: Array) -> Array:
    """From points near the surface to the nearest points of their valleys."""
    every, found, live = margins, y.copy(), np.arange(len(y))
    y = _onto_surface(margins, y)[0]
    reach = _longest_step(y)
    for _ in range(_MOST_STEPS):
        y, gradients, _ = _onto_surface(margins, y)
        step = _newton_step(margins, y, gradients)
        length = lengths(step)
        found[live] = y + step * (length <= _SETTLED)[:, None]
        going = np.flatnonzero(np.minimum(length, reach) > _SETTLED)
        if not len(going):
            break
        margins, live, y, step = margins.take(going), live[going], y[going], step[going]
        length, reach = length[going], reach[going]

        trial = y + step * np.minimum(reach / length, 1.0)[:, None]
        trial, _, correction = _onto_surface(margins, _onto_surface(margins, trial)[0])
        is_nearer = (np.abs(correction) < _ON_SURFACE) & (lengths(trial) < lengths(y))
        y = np.where(is_nearer[:, None], trial, y)
        reach = np.where(is_nearer, np.minimum(2 * reach, _longest_step(y)), np.minimum(reach, length) / 3)
    return _onto_surface(every, found)[0]


def _longest_step(y: Array) -> Array:
    return _WIDEST_TURN * np.maximum(lengths(y), 1.0)


def _onto_surface(margins: ReducedMargins, y: Array) -> tuple[Array, Array, Array]:
    """One Newton step along the ray through each point: the new points, the old gradients, and the corrections."""
    values, gradients = margins.with_gradients(y)
    radii = lengths(y)
    fall = -dots(gradients, y) / radii
    correction = values / np.maximum(fall, np.abs(values) / _LONGEST_CORRECTION + np.finfo(float).tiny)
    return y * np.maximum(1 + correction / radii, 0.5)[:, None], gradients, correction


def curvature_axes(margins: ReducedMargins, y: Array, gradients: Array) -> tuple[Array, Array]:
    """The principal directions (columns) along the surface at each point, and how the distance curves in each.

    The curvature is 1 on a plane, and less where the surface bends towards the origin.
    """
    normals, lagrangian = _lagrangian(margins, y, gradients)
    # A reflection that takes the first axis to the normal takes the others into the tangent plane.
    identity = np.eye(y.shape[1])
    mirror = unit_rows(normals + np.copysign(identity[0], normals[:, :1]))
    plane = (identity - 2 * mirror[:, :, None] * mirror[:, None, :])[:, :, 1:]
    curvatures, turns = np.linalg.eigh(plane.transpose(0, 2, 1) @ lagrangian @ plane)
    return plane @ turns, curvatures


def _lagrangian(margins: ReducedMargins, y: Array, gradients: Array) -> tuple[Array, Array]:
    """The surface's normals, and the second derivatives of half the squared distance along it."""
    slopes = np.maximum(lengths(gradients), LEAST_SLOPE)
    normals = gradients / slopes[:, None]
    lagrangian = margins.hessians(y)
    lagrangian *= -(dots(normals, y) / slopes)[:, None, None]
    lagrangian += np.eye(y.shape[1])
    return normals, lagrangian


def _newton_step(margins: ReducedMargins, y: Array, gradients: Array) -> Array:
    if y.shape[1] <= _FEW_VARIABLES:
        return _step_along_axes(margins, y, gradients)
    steps, is_in_valley = _step_in_valley(margins, y, gradients)
    rest = np.flatnonzero(~is_in_valley)
    if len(rest):
        steps[rest] = _step_along_axes(margins.take(rest), y[rest], gradients[rest])
    return steps


def _step_along_axes(margins: ReducedMargins, y: Array, gradients: Array) -> Array:
    axes, curvatures = curvature_axes(margins, y, gradients)
    along_axes = np.einsum("nij,ni->nj", axes, y) / np.maximum(curvatures, _FLATTEST)
    return -np.einsum("nij,nj->ni", axes, along_axes)


def _step_in_valley(margins: ReducedMargins, y: Array, gradients: Array) -> tuple[Array, Array]:
    """The step by Cholesky's factors; and whether they exist, as they do where the distance curves upward every way."""
    from scipy.linalg import lapack

    normals, lagrangians = _lagrangian(margins, y, gradients)
    pulls = np.einsum("nij,nj->ni", lagrangians, normals)
    pulls -= normals * ((dots(normals, pulls) + 1) / 2)[:, None]
    along_surface = y - normals * dots(normals, y)[:, None]
    steps, is_in_valley = np.zeros_like(y), np.zeros(len(y), bool)
    for at, (lagrangian, normal, pull) in enumerate(zip(lagrangians, normals, pulls, strict=True)):
        # This leaves the curvatures along the surface as they are, and makes that across it 1.
        across = normal[:, None] * pull
        _, steps[at], failure = lapack.dposv(lagrangian - across - across.T, -along_surface[at])
        is_in_valley[at] = not failure
    return steps, is_in_valley


def _distinct(points: Array, radii: Array) -> tuple[Array, Array]:
    """Each margin's points by distance, without repeats and without those that are too far to matter."""
    rows, order = np.arange(len(radii))[:, None], np.argsort(radii, axis=1, kind="stable")
    points, radii = points[rows, order], radii[rows, order]
    repeats_earlier = np.tril(lengths(points[:, :, None] - points[:, None, :]) < _SAME_POINT, -1).any(axis=2)
    radii[repeats_earlier | (radii**2 > radii[:, :1] ** 2 - 2 * np.log(_RARER)) | (radii > REACH)] = np.inf
    return points, radii


def _refit(
    scatter: Scatter, margins: Array, signs: Array, weakening: Array, points: Array, radii: Array
) -> tuple[Array, Array, Array]:
    """Lognormal strengths lose less as they get weaker, so the weakening is sought anew at the design point."""
    for _ in range(_MOST_REFITS):
        at = np.where(np.isfinite(radii[:, 0]), points[:, 0, 0], 0.0)
        steel = at[:, None] * weakening
        # The weakest section loses most of its weight, so a full step would overshoot by about its loss.
        overshoot = scatter.strength.scale * np.abs(scatter.steel_z(steel)).max(axis=1, keepdims=True)
        turn = (steepest_weakening(scatter, margins, steel) - weakening) / (1 + _DAMPING * overshoot)
        weakening = unit_rows(weakening + turn)
        reduced = ReducedMargins.fitted(scatter, margins, weakening, at, at[:, None] * weakening)
        points, radii = _descend_all(reduced.times(signs), points, radii)
        if lengths(turn).max() < _SAME_DIRECTION:
            break
    return weakening, *_distinct(points, radii)

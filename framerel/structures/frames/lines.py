"""Samples the failures of single margins, along lines that run parallel to a design point's direction.

A line is picked at random across that direction. Newton's method finds where it enters failure, and the point is drawn
from the normal tail beyond. Its weight is that tail's probability, which hardly changes from line to line. Where all
laws are normal, it does not change at all.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import log_ndtr, ndtr, ndtri

from framerel.numerics import Array, dots, unit_rows
from framerel.probability.tabulated import REACH
from framerel.structures.frames.design_points import LEAST_SLOPE, DesignPoints, curvature_axes
from framerel.structures.frames.reduced import ReducedMargins
from framerel.structures.frames.scatter import Scatter

_WIDEST = 2.0
"""Lines spread as the surface's curvature asks, up to this standard deviation."""
_CURVED = 0.93
"""Along an axis with less curvature than this, a long tail may hold more probability further out."""
_FAR_SHARE, _FAR_SPREAD = 0.1, 3.5
"""So this share of the lines goes out along one such axis, with this standard deviation."""
_MANY_AXES = 16  # a copy of them for each point would then be slower than a loop over the centres
_MOST_STEPS = 10
_LONGEST_STEP = 3.0
_FOUND = 0.04
"""After a Newton step this short, the entry is known to better than `_SLACK`."""
_SLACK = 0.002
"""The tail starts this much early, so that the error of the entry cuts off no failures."""
_LOOSE_SHARE, _LOOSE_SPREAD = 0.02, 2.0
"""This share of the points is normal about the entry instead, which keeps the weights right if the entry is wrong."""
_LARGEST_SQUARE = 450
"""Caps a ratio of densities at e^225, so that sums of them stay finite."""


@dataclass(frozen=True)
class Drawn:
    """Points that may or may not fail. Over those that do, the mean weight is the probability about their centre."""

    u: Array
    weights: Array


class LineSampler:
    """A centre for each design point: `owners` says of which margin, and `log_probabilities` about how likely."""

    def __init__(self, scatter: Scatter, margins: Array, found: DesignPoints) -> None:
        self._scatter, self._margins, self._found = scatter, margins, found
        self.owners, ranks = np.nonzero(np.isfinite(found.radii))
        centres = found.points[self.owners, ranks]
        self._radii, self._directions = found.radii[self.owners, ranks], unit_rows(centres)
        self.log_probabilities = log_ndtr(-self._radii)
        if scatter.normal:
            return
        weakening, at = found.weakening[self.owners], centres[:, 0]
        self._reduced = ReducedMargins.fitted(scatter, margins[self.owners], weakening, at, at[:, None] * weakening)
        # The axes must be square to the lines, even where the search stopped short of the nearest point.
        slopes = -dots(self._reduced.with_gradients(centres)[1], self._directions)
        towards_safety = -self._directions * np.maximum(slopes, LEAST_SLOPE)[:, None]
        self._axes, curvatures = curvature_axes(self._reduced, centres, towards_safety)
        self._spreads = np.clip(curvatures, _WIDEST**-2, 1.0) ** -0.5
        self._curved_axes = np.count_nonzero(curvatures < _CURVED, axis=1)  # they stand first
        self.log_probabilities -= np.log(np.maximum(curvatures, _WIDEST**-2)).sum(axis=1) / 2
        self._ranks = ranks

    def draw(self, centres: Array, rng: np.random.Generator) -> Drawn:
        """A point about each of `centres`."""
        scatter, count = self._scatter, len(centres)
        weakening, directions = self._found.weakening[self.owners[centres]], self._directions[centres]
        steel = rng.standard_normal((count, scatter.steel_dimension))
        steel -= dots(steel, weakening)[:, None] * weakening
        if scatter.normal:
            y = rng.standard_normal(directions.shape)
            weights = ndtr(-self._radii)[centres]
            y += (_beyond(weights, rng) - dots(y, directions))[:, None] * directions
        else:
            feet, weights = self._across(centres, rng)
            entries = self._entries(centres, feet, steel, weakening)
            along, along_weights = _along(entries, rng)
            y = feet + along[:, None] * directions
            weights *= along_weights * self._share_of_centre(centres, y)
        steel += y[:, :1] * weakening
        return Drawn(np.concatenate([steel, y[:, 1:]], axis=1), weights)

    def _across(self, centres: Array, rng: np.random.Generator) -> tuple[Array, Array]:
        """The foot of each line, on the plane through the origin, and its importance weight."""
        spreads, curved = self._spreads[centres], self._curved_axes[centres]
        normal = rng.standard_normal(spreads.shape)
        offsets = normal * spreads
        far = np.flatnonzero((rng.random(len(centres)) < _FAR_SHARE) & (curved > 0))
        axis = rng.integers(curved[far])
        offsets[far, axis] = normal[far, axis] * _FAR_SPREAD

        squares, scaled_squares = offsets**2, (offsets / spreads) ** 2
        widths = np.log(self._spreads).sum(axis=1)[centres]
        log_weights = widths + dots(scaled_squares - squares, np.full(spreads.shape[1], 0.5))
        far_over_usual = np.exp(np.minimum(scaled_squares - squares / _FAR_SPREAD**2, _LARGEST_SQUARE) / 2)
        is_curved = np.arange(spreads.shape[1]) < curved[:, None]
        mean_far = dots(far_over_usual, spreads * is_curved) / (_FAR_SPREAD * np.maximum(curved, 1))
        weights = np.exp(log_weights) / np.where(curved > 0, 1 - _FAR_SHARE + _FAR_SHARE * mean_far, 1.0)
        return self._along_axes(centres, offsets), weights

    def _along_axes(self, centres: Array, offsets: Array) -> Array:
        if offsets.shape[1] < _MANY_AXES:
            return np.einsum("nij,nj->ni", self._axes[centres], offsets)
        points = np.empty((len(centres), self._axes.shape[1]))
        order = np.argsort(centres, kind="stable")
        for rows in np.split(order, np.flatnonzero(np.diff(centres[order])) + 1):
            points[rows] = offsets[rows] @ self._axes[centres[rows[0]]].T
        return points

    def _entries(self, centres: Array, feet: Array, steel: Array, weakening: Array) -> Array:
        """How far along each line failure begins."""
        directions, entries = self._directions[centres], self._radii[centres]
        if self._scatter.is_lognormal:
            at = feet[:, 0] + entries * directions[:, 0]
            rows = self._margins[self.owners[centres]]
            margins = ReducedMargins.fitted(self._scatter, rows, weakening, at, steel + at[:, None] * weakening)
        else:
            margins = self._reduced.take(centres)
        live = np.arange(len(centres))
        for _ in range(_MOST_STEPS):
            values, gradients = margins.with_gradients(feet + entries[live, None] * directions)
            fall = np.maximum(-dots(gradients, directions), np.abs(values) / _LONGEST_STEP + np.finfo(float).tiny)
            steps = values / fall
            entries[live] += steps
            going = np.flatnonzero(np.abs(steps) > _FOUND)
            if not len(going):
                break
            margins, live, feet, directions = margins.take(going), live[going], feet[going], directions[going]
        return np.clip(entries - _SLACK, -REACH, REACH)

    def _share_of_centre(self, centres: Array, y: Array) -> Array:
        """A margin's design points share each of its failures, by the normal density about each."""
        shares, owners = np.ones(len(centres)), self.owners[centres]
        rows = np.flatnonzero((np.bincount(self.owners) > 1)[owners])
        points, radii = self._found.points[owners[rows]], self._found.radii[owners[rows]]
        nearness = dots(points, y[rows, None]) - radii**2
        parts = np.exp(nearness - nearness.max(axis=1, keepdims=True))
        shares[rows] = parts[np.arange(len(rows)), self._ranks[centres[rows]]] / parts.sum(axis=1)
        return shares


def _beyond(tails: Array, rng: np.random.Generator) -> Array:
    """A standard normal value from each of the upper tails that have these probabilities."""
    return -ndtri(np.maximum(tails * (1 - rng.random(len(tails))), np.finfo(float).tiny))


def _along(entries: Array, rng: np.random.Generator) -> tuple[Array, Array]:
    """A place on each line, nearly always past its entry, and its importance weight."""
    tails = ndtr(-entries)
    places = np.minimum(_beyond(tails, rng), REACH)
    loose = np.flatnonzero(rng.random(len(entries)) < _LOOSE_SHARE)
    places[loose] = entries[loose] + _LOOSE_SPREAD * rng.standard_normal(len(loose))
    places = np.clip(places, -REACH, REACH)
    loose_over_normal = np.exp((places**2 - ((places - entries) / _LOOSE_SPREAD) ** 2) / 2) / _LOOSE_SPREAD
    return places, 1 / ((1 - _LOOSE_SHARE) * (places >= entries) / tails + _LOOSE_SHARE * loose_over_normal)

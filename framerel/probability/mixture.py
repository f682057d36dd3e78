"""A mixture of normal laws that is fitted to an event by the cross-entropy method, for importance sampling."""

from dataclasses import dataclass

import numpy as np
from scipy.special import log_ndtr

from framerel.numerics import TINY, Array

_DEFENSIVE = 0.25
"""Of a component's share, what its plain form keeps beside a shaped twin."""
_EVEN_SHARE = 0.05
"""Of all draws, what is dealt evenly, so that no component starves on an early, noisy weight."""
_MOST_SHAPED = 16
_MOST_MOVED = 64
"""Only the weightiest components are refitted: each costs a pass over the points, and a shape far more."""
_LEAST_WEIGHT = 1e-4
"""A component with a smaller share of the event is left as it is."""
_POINTS_TO_MOVE = 10
_POINTS_TO_SHAPE = 30
"""The effective points that a mean, and a covariance, need to be more than noise."""
_FAINT = 1e-3
"""A point with less than this of the mean weight is left out of a covariance."""

_FEW_DIMENSIONS = 8
_LOW_NOISE = 0.25
"""With few dimensions and little noise, the whole covariance is taken as found."""
_WIDENING = 1.3
"""Of a fitted variance. Too narrow a component costs far more than too wide a one."""
_LEAST_VARIANCE = 0.02
_LEAST_VARIANCE_APART = 0.05
"""Floors under a variance; the higher one where noise may have made it small."""
_ABOVE_NOISE, _BELOW_NOISE = 1.1, 0.7
"""Margins on the band in which pure noise leaves the eigenvalues (Marchenko and Pastur 1967)."""
_ROUNDING = 1e-9


@dataclass(frozen=True)
class _Shape:
    """A standard deviation of `spread` every way, but for `stretch` times that along each row of `axes`."""

    spread: float
    axes: Array
    stretch: Array


class Mixture:
    """Components of unit variance, of which the weightiest may have a twin with a fitted shape.

    The plain ones always keep a share, since a narrow component alone would give weights of unbounded variance.
    """

    def __init__(self, centres: Array, weights: Array | None = None, shapes: dict[int, _Shape] | None = None) -> None:
        if weights is None:
            log_weights = log_ndtr(-np.linalg.norm(centres, axis=1))
            weights = np.exp(log_weights - log_weights.max())
        self.centres, self.shapes = centres, shapes or {}
        shares = (1 - _EVEN_SHARE) * weights / weights.sum() + _EVEN_SHARE / len(centres)
        self._owner = np.array([*range(len(centres)), *self.shapes])
        self._shares = shares[self._owner]
        self._shares[list(self.shapes)] *= _DEFENSIVE
        self._shares[len(centres) :] *= 1 - _DEFENSIVE

    @classmethod
    def shell(cls, points: Array) -> "Mixture":
        """About the origin, and as wide as `points`: for an event that lies all round."""
        spread = float(np.sqrt((points**2).mean()))
        sphere = _Shape(spread, axes=np.empty((0, points.shape[1])), stretch=np.empty(0))
        return cls(np.zeros_like(points[:1]), shapes={0: sphere})

    def draw(self, count: int, rng: np.random.Generator) -> Array:
        counts = rng.multinomial(count, self._shares / self._shares.sum())
        ends = np.cumsum(counts)
        u = rng.standard_normal((count, self.centres.shape[1]))
        for at, shape in enumerate(self.shapes.values(), len(self.centres)):
            part = u[ends[at] - counts[at] : ends[at]]
            part += (part @ shape.axes.T * (shape.stretch - 1)) @ shape.axes
            part *= shape.spread
        u += np.repeat(self.centres[self._owner], counts, axis=0)
        return u

    def _log_ratios(self, u: Array) -> Array:
        """ln of each component's share of the density, over the standard normal density."""
        plain = u @ self.centres.T - (self.centres**2).sum(axis=1) / 2
        square = np.einsum("ij,ij->i", u, u)
        columns = [plain]
        for at, shape in self.shapes.items():
            along = u @ shape.axes.T - shape.axes @ self.centres[at]
            distance = (square - 2 * plain[:, at] + along**2 @ (shape.stretch**-2 - 1)) / shape.spread**2
            log_ratio = (square - distance) / 2 - u.shape[1] * np.log(shape.spread) - np.log(shape.stretch).sum()
            columns.append(log_ratio[:, None])
        return np.hstack(columns) + np.log(self._shares)

    def weights(self, u: Array) -> Array:
        """The importance weights of points drawn from the mixture."""
        ratios = self._log_ratios(u)
        top = ratios.max(axis=1)
        return np.exp(-top) / np.exp(ratios - top[:, None]).sum(axis=1)

    def fitted(self, u: Array, weights: Array, worth: float = 1.0) -> "Mixture":
        """One step of expectation–maximisation on weighted points of the event, each `worth` an independent one.

        A move or a shape is taken only as far as it stands out of the noise, which matters in many dimensions.
        """
        owned = self._owned(u, weights)
        totals = owned.sum(axis=0)
        centres, shapes = self.centres.copy(), {}
        weightiest = np.argsort(-totals, kind="stable")[:_MOST_MOVED]
        for rank, at in enumerate(weightiest.tolist()):
            share = owned[:, at] / (totals[at] + TINY)
            count = worth / (share @ share + TINY)
            if totals[at] < _LEAST_WEIGHT * totals.sum() or count < _POINTS_TO_MOVE:
                continue
            mean = share @ u
            centres[at] = _moved(centres[at], mean, count)
            if rank < _MOST_SHAPED and count > _POINTS_TO_SHAPE:
                near = share > _FAINT * share.mean()
                shapes[at] = _shape((u[near] - mean) * np.sqrt(share[near, None]), count)
        return Mixture(centres, totals, shapes)

    def _owned(self, u: Array, weights: Array) -> Array:
        """Each point's weight, dealt among the centres by how likely each was to draw it."""
        ratios = self._log_ratios(u)
        parts = np.exp(ratios - ratios.max(axis=1, keepdims=True))
        parts *= (weights / weights.max() / parts.sum(axis=1))[:, None]
        owned = parts[:, : len(self.centres)]
        owned[:, list(self.shapes)] += parts[:, len(self.centres) :]
        return owned


def _moved(centre: Array, mean: Array, count: float) -> Array:
    """The centre goes all the way to the mean along its own ray; sideways, by a James–Stein share."""
    outward = centre / (np.linalg.norm(centre) or 1.0)
    on_ray = outward * (outward @ mean)
    sideways = mean - on_ray
    noise_share = len(centre) / (count * (sideways @ sideways) + TINY)
    return on_ray + sideways * max(0.0, 1 - noise_share)


def _shape(scaled: Array, count: float) -> _Shape:
    """From weighted offsets that are worth `count` independent points."""
    variances, vectors = np.linalg.eigh(scaled.T @ scaled)
    dimension = len(variances)
    noise = np.sqrt(dimension / count)
    if dimension <= _FEW_DIMENSIONS and noise < _LOW_NOISE:
        return _Shape(1.0, vectors.T, np.sqrt(np.maximum(_WIDENING * variances, _LEAST_VARIANCE)))

    usual = max(variances.mean(), _LEAST_VARIANCE)
    above = variances > _ABOVE_NOISE * usual * (1 + noise) ** 2
    below = variances < _BELOW_NOISE * usual * max(1 - noise, 0) ** 2 - _ROUNDING
    apart = above | below
    if not apart.all():
        usual = max(variances[~apart].mean(), _LEAST_VARIANCE) * (1 + 1 / dimension)
    widened = np.maximum(_WIDENING * variances[apart], _LEAST_VARIANCE_APART)
    return _Shape(np.sqrt(usual), vectors.T[apart], np.sqrt(widened / usual))

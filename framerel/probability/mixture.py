"""A mixture of normal laws that is fitted to an event by the cross-entropy method, for importance sampling."""

from dataclasses import dataclass

import numpy as np
from scipy.special import log_ndtr

from framerel.numerics import Array

_DEFENSIVE = 0.25
_MOST_SHAPED = 16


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
        shares = 0.95 * weights / weights.sum() + 0.05 / len(centres)
        self._owner = np.array([*range(len(centres)), *self.shapes])
        self._shares = shares[self._owner]
        self._shares[list(self.shapes)] *= _DEFENSIVE
        self._shares[len(centres) :] *= 1 - _DEFENSIVE

    @classmethod
    def shell(cls, points: Array) -> "Mixture":
        """About the origin, and as wide as `points`: for an event that lies all round."""
        none = np.empty((0, points.shape[1]))
        return cls(np.zeros_like(points[:1]), shapes={0: _Shape(float(np.sqrt((points**2).mean())), none, none[:, 0])})

    def draw(self, count: int, rng: np.random.Generator) -> Array:
        counts = rng.multinomial(count, self._shares / self._shares.sum())
        u, ends = rng.standard_normal((count, self.centres.shape[1])), np.cumsum(counts)
        for at, shape in enumerate(self.shapes.values(), len(self.centres)):
            part = u[ends[at] - counts[at] : ends[at]]
            part += (part @ shape.axes.T * (shape.stretch - 1)) @ shape.axes
            part *= shape.spread
        u += np.repeat(self.centres[self._owner], counts, axis=0)
        return u

    def _log_ratios(self, u: Array) -> Array:
        """ln of each component's share of the density, over the standard normal density."""
        plain = u @ self.centres.T - (self.centres**2).sum(axis=1) / 2
        columns, square = [plain], np.einsum("ij,ij->i", u, u)
        for at, shape in self.shapes.items():
            along = u @ shape.axes.T - shape.axes @ self.centres[at]
            distance = (square - 2 * plain[:, at] + along**2 @ (shape.stretch**-2 - 1)) / shape.spread**2
            columns.append(
                ((square - distance) / 2 - u.shape[1] * np.log(shape.spread) - np.log(shape.stretch).sum())[:, None]
            )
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
        ratios = self._log_ratios(u)
        parts = np.exp(ratios - ratios.max(axis=1, keepdims=True))
        parts *= (weights / weights.max() / parts.sum(axis=1))[:, None]
        owned = parts[:, : len(self.centres)]
        owned[:, list(self.shapes)] += parts[:, len(self.centres) :]
        totals, centres, shapes, dimension = owned.sum(axis=0), self.centres.copy(), {}, u.shape[1]
        for rank, at in enumerate(np.argsort(-totals, kind="stable")[: 4 * _MOST_SHAPED].tolist()):
            share = owned[:, at] / (totals[at] + 1e-300)
            count = worth / (share @ share + 1e-300)
            if totals[at] < 1e-4 * totals.sum() or count < 10:
                continue
            mean = share @ u
            outward = centres[at] / (np.linalg.norm(centres[at]) or 1.0)
            centres[at] = outward * (outward @ mean)
            move = mean - centres[at]
            centres[at] += move * max(0.0, 1 - dimension / (count * (move @ move) + 1e-300))
            if rank < _MOST_SHAPED and count > 30:
                near = share > 1e-3 * share.mean()
                shapes[at] = _shape((u[near] - mean) * np.sqrt(share[near, None]), count)
        return Mixture(centres, totals, shapes)


def _shape(scaled: Array, count: float) -> _Shape:
    values, vectors = np.linalg.eigh(scaled.T @ scaled)
    noise, dimension = np.sqrt(len(values) / count), len(values)
    if dimension <= 8 and noise < 0.25:
        return _Shape(1.0, vectors.T, np.sqrt(np.maximum(1.3 * values, 0.02)))
    usual = max(values.mean(), 0.02)
    apart = (values > 1.1 * usual * (1 + noise) ** 2) | (values < 0.7 * usual * max(1 - noise, 0) ** 2 - 1e-9)
    usual = max(values[~apart].mean(), 0.02) * (1 + 1 / dimension) if not apart.all() else usual
    return _Shape(np.sqrt(usual), vectors.T[apart], np.sqrt(np.maximum(1.3 * values[apart], 0.05) / usual))

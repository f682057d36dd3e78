"""A frame's margins in the few variables that they really depend on.

A margin is resistance less the work of the loads. The resistance is a weighted sum of many strengths, but falls fastest
along one direction in the steel's variables, its `weakening`, and hardly changes across it. So a point y has one
coordinate along that direction, followed by the loads' own variables:

    margin(y) = resistance(y[0]) − Σ work·load(y[1:])

For normal steel this is exact. For lognormal steel it is fitted at one point, and exact there up to the curvature.
"""

from dataclasses import dataclass, replace

import numpy as np

from framerel.numerics import Array, dots, unit_rows
from framerel.structures.frames.scatter import Scatter

_STRAIGHT = 1e-9
"""A resistance that decays at this rate is a straight line."""
_LARGEST_DECAY = 1.0
"""Above that of any lognormal steel. Only a margin whose strengths nearly cancel has more."""


@dataclass(frozen=True)
class ReducedMargins:
    """A margin to a row. Its resistance is `value` at y[0] = `fitted_at`, and falls from there by `fall` per unit.

    The fall itself shrinks at the rate `decay`. Points have the shape (…, margin, coordinate).
    """

    scatter: Scatter
    work: Array
    fitted_at: Array
    value: Array
    fall: Array
    decay: Array

    @classmethod
    def fitted(cls, scatter: Scatter, margins: Array, weakening: Array, at: Array, steel: Array) -> "ReducedMargins":
        """Fit each margin where the steel's variables are `steel`, which lies `at` along its weakening."""
        law, of_strengths = scatter.strength, margins[:, : scatter.sections]
        parts = of_strengths * scatter.strengths(steel)
        rates = scatter.steel_z(weakening)
        decay = np.full(len(margins), _STRAIGHT)
        if scatter.is_lognormal:
            fall = -law.scale * dots(parts, rates)
            curvature = law.scale**2 * dots(parts * rates, rates)
            np.divide(curvature, fall, out=decay, where=(curvature != 0) & (fall != 0))
        else:
            fall = -law.sd * dots(of_strengths, rates)
        decay = np.clip(decay, -_LARGEST_DECAY, _LARGEST_DECAY)
        return cls(scatter, -margins[:, scatter.sections :], at, parts.sum(axis=1), fall, decay)

    def take(self, rows: Array) -> "ReducedMargins":
        fields = (self.work, self.fitted_at, self.value, self.fall, self.decay)
        return ReducedMargins(self.scatter, *(field.take(rows, axis=0) for field in fields))

    def times(self, signs: Array) -> "ReducedMargins":
        return replace(self, work=self.work * signs[:, None], value=self.value * signs, fall=self.fall * signs)

    def _resistance(self, y: Array) -> tuple[Array, Array]:
        """Its value and its slope."""
        change = np.expm1(self.decay * (self.fitted_at - y[..., 0]))
        return self.value + self.fall * change / self.decay, -self.fall * (1 + change)

    def _z(self, y: Array) -> Array:
        return y[..., 1:] @ self.scatter.load_factor.T

    def values(self, y: Array) -> Array:
        return self._resistance(y)[0] - dots(self.work, self.scatter.load_laws.values(self._z(y)))

    def along_axes(self, radii: Array) -> Array:
        """(radius, skewed case, margin): the values along each case's own axis, on its adverse side."""
        scatter = self.scatter
        z = radii[:, None, None] * (scatter.load_factor[scatter.skewed] @ scatter.load_factor.T)
        up, down = (scatter.load_laws.values(sign * z) @ self.work.T for sign in (1, -1))
        resistance = self._resistance(np.zeros((len(self.work), 1)))[0]
        return resistance - np.where(self.work[:, scatter.skewed].T > 0, up, down)

    def with_gradients(self, y: Array) -> tuple[Array, Array]:
        loads, slopes = self.scatter.load_laws.with_slopes(self._z(y))
        gradients = np.empty(y.shape)
        resistance, gradients[..., 0] = self._resistance(y)
        gradients[..., 1:] = (self.work * slopes) @ -self.scatter.load_factor
        return resistance - dots(self.work, loads), gradients

    def hessians(self, y: Array) -> Array:
        factor = self.scatter.load_factor
        curvatures = self.work * self.scatter.load_laws.curvatures(self._z(y))
        hessians = np.zeros((*y.shape, y.shape[-1]))
        hessians[:, 0, 0] = -self.decay * self._resistance(y)[1]
        hessians[:, 1:, 1:] = (curvatures[:, None, :] * factor.T) @ -factor
        return hessians


def steepest_weakening(scatter: Scatter, margins: Array, steel: Array) -> Array:
    """For each margin, the unit direction in which its resistance falls fastest at the steel's variables `steel`."""
    slopes = margins[:, : scatter.sections]
    if scatter.is_lognormal:
        slopes = slopes * scatter.strengths(steel)
    directions = -(scatter.steel_factor.T @ slopes.T).T
    directions[~directions.any(axis=1), 0] = 1.0  # the steel plays no part, and any direction will do
    return unit_rows(directions)

"""Several laws as one table, for methods that need their values and slopes at very many points."""

from collections.abc import Sequence

import numpy as np

from framerel.numerics import Array
from framerel.probability.laws import Law

REACH = 37.0
"""In standard normal units. Beyond it a probability is too small for a double, and the table keeps its last value."""
_CELLS_PER_UNIT = 16
"""A cubic in each cell is then good to about 1e-7 of the standard deviation."""
_CELLS = round(2 * REACH * _CELLS_PER_UNIT)


class TabulatedLaws:
    """x(z) of each law, where z is the standard normal variable of the same probability. z has a law to a column."""

    def __init__(self, laws: Sequence[Law]) -> None:
        nodes = np.arange(-2, _CELLS + 4) / _CELLS_PER_UNIT - REACH
        x = np.array([law.from_u(nodes) for law in laws])
        slopes = (8 * (x[:, 3:-1] - x[:, 1:-3]) - (x[:, 4:] - x[:, :-4])) / 12  # per cell, from five points
        values, rises = x[:, 2:-3], np.diff(x[:, 2:-2])
        before, after = slopes[:, :-1], slopes[:, 1:]
        hermite = [values, before, 3 * rises - 2 * before - after, before + after - 2 * rises]
        self._cubics = [np.ravel(coefficients) for coefficients in hermite]
        self._first_cells = np.arange(len(laws)) * values.shape[1]

    def _cells(self, z: Array) -> tuple[Array, list[Array]]:
        """How far into its cell each z lies, and the four coefficients there."""
        place = (np.minimum(np.maximum(z, -REACH), REACH) + REACH) * _CELLS_PER_UNIT
        cells = place.astype(np.intp)
        place -= cells
        cells += self._first_cells
        return place, [coefficients.take(cells) for coefficients in self._cubics]

    def values(self, z: Array) -> Array:
        t, (a, b, c, d) = self._cells(z)
        return a + t * (b + t * (c + t * d))

    def with_slopes(self, z: Array) -> tuple[Array, Array]:
        t, (a, b, c, d) = self._cells(z)
        d *= t
        c += d
        return a + t * (b + t * c), (b + t * (2 * c + d)) * _CELLS_PER_UNIT

    def curvatures(self, z: Array) -> Array:
        t, (_, _, c, d) = self._cells(z)
        return (2 * c + 6 * t * d) * _CELLS_PER_UNIT**2

"""The yield conditions as straight lines, which is what a linear programme can hold.

A section with the strength factor r yields at

    |M|/(r·m0·mp) + (|N|/(r·npl))^1.5 = 1

Its tangent where |N|/(r·npl) = n is the limit

    |M/(m0·mp) ± 1.5·√n·N/npl| ≤ (1 + n^1.5/2)·r

Under a distributed load there is such a limit at every position. Only those that a solution breaks are ever written.
"""

import numpy as np

from framerel.numerics import Array
from framerel.structures.frames.mechanism import CURVE_POWER
from framerel.structures.frames.model import CheckTable

LIMIT = np.dtype(
    [
        ("check", np.intp),
        ("position", float),
        ("on_moment", float),
        ("on_axial", float),
        ("capacity", float),
    ]
)
"""One limit: |on_moment·M + on_axial·N| ≤ capacity·r, at a position in a check's member."""


class YieldConditions:
    """Writes the limits of a model's checks, and finds the ones that a set of forces breaks.

    No capacity counts as less than `least`, which keeps a token mp within the range of the programme's numbers.
    """

    def __init__(self, table: CheckTable, m0: float, least: float) -> None:
        self._table = table
        self._per_mp = table.bends / np.maximum(m0 * table.mp, least)
        self._per_npl = (table.npl > 0) / np.maximum(table.npl, least)
        self.curved = np.flatnonzero(table.moves | (table.bends & (table.npl > 0)))
        """The checks that one straight limit does not describe."""
        self._columns = table.columns[self.curved].T
        self._diagrams = np.concatenate([table.bending, table.thrust], axis=1)[self.curved].transpose(1, 0, 2).copy()
        self._curved_per_mp, self._curved_per_npl = self._per_mp[self.curved], self._per_npl[self.curved]
        self._start, self._stop = table.start[self.curved], table.stop[self.curved]
        self._moves, self._sections = table.moves[self.curved], table.section[self.curved]

    def first_limits(self) -> Array:
        """One for each check, in their order: on the moment in the middle of its stretch, or on the axial force."""
        table = self._table
        limits = np.empty(len(table), LIMIT)
        limits["check"] = np.arange(len(table))
        limits["position"] = (table.start + table.stop) / 2
        limits["on_moment"] = self._per_mp
        limits["on_axial"] = np.where(table.bends, 0.0, self._per_npl)
        limits["capacity"] = 1.0
        return limits

    def tangents(self, forces: Array, loads: Array, strength: Array) -> tuple[Array, Array]:
        """For each curved check, the limit that these forces come nearest to, and the share by which they break it."""
        at_start, at_end, axial = forces[self._columns]
        constant, linear, square, thrust, thrust_slope = self._diagrams @ loads
        constant += at_start
        linear += at_end - at_start
        thrust += axial
        strength = strength[self._sections]
        peak_side = -np.sign(square)
        per_slope = -0.5 / np.where(square == 0, np.inf, square)

        # Go to the peak of the moment. Where the axial force changes along the member, the worst place is beside it.
        position = self._within_stretch(linear * per_slope)
        on_axial = self._on_axial(thrust + thrust_slope * position, strength)[0]
        tilt = peak_side * on_axial / self._curved_per_mp * thrust_slope
        position = self._within_stretch((linear + tilt) * per_slope)

        moment = constant + position * (linear + position * square)
        axial = thrust + thrust_slope * position
        side = np.where(self._moves, peak_side, np.copysign(1.0, moment))
        on_axial, capacity = self._on_axial(axial, strength)
        usage = (side * self._curved_per_mp * moment + on_axial * axial) / (capacity * strength)

        limits = np.empty(len(self.curved), LIMIT)
        limits["check"] = self.curved
        limits["position"] = position
        limits["on_moment"] = self._curved_per_mp
        limits["on_axial"] = side * on_axial
        limits["capacity"] = capacity
        return limits, np.abs(side) * usage - 1

    def _within_stretch(self, position: Array) -> Array:
        return np.minimum(np.maximum(position, self._start), self._stop)

    def _on_axial(self, axial: Array, strength: Array) -> tuple[Array, Array]:
        """The tangent at these axial forces: its coefficient of N, and its capacity."""
        root = np.sqrt(np.minimum(np.abs(axial) * self._curved_per_npl / strength, 1.0))
        return np.copysign(CURVE_POWER * root * self._curved_per_npl, axial), 1 + (CURVE_POWER - 1) * root**3

    def rows(self, limits: Array) -> tuple[Array, Array, Array]:
        """The limits' left sides: the three columns of forces in each, their coefficients, and those of the loads."""
        table, checks, position = self._table, limits["check"], limits["position"]
        on_moment, on_axial = limits["on_moment"], limits["on_axial"]
        of_forces = np.column_stack([on_moment * (1 - position), on_moment * position, on_axial])
        return table.columns[checks], of_forces, load_terms(table, checks, position, on_moment, on_axial)


def load_terms(table: CheckTable, checks: Array, positions: Array, on_moment: Array, on_axial: Array) -> Array:
    """on_moment·M + on_axial·N at each position, from the loads on the member itself: a column for each case."""
    position, bending, thrust = positions[:, None], table.bending[checks], table.thrust[checks]
    moment = bending[:, 0] + position * (bending[:, 1] + position * bending[:, 2])
    axial = thrust[:, 0] + position * thrust[:, 1]
    return on_moment[:, None] * moment + on_axial[:, None] * axial

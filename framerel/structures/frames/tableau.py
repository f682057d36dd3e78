"""The collapse programme as HiGHS holds it: scaled so that its numbers are near 1, whatever the units and the mp.

The columns are the forces, then the loads at collapse, then the load factor. The rows are the equations of equilibrium,
then one for each case that ties its load to the load factor, then the limits. A limit on an end moment alone is a bound
on its column, which costs no row.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from framerel.errors import Message, SolverError
from framerel.numerics import Array
from framerel.structures.frames.limits import YieldConditions
from framerel.structures.frames.mechanism import NEGLIGIBLE
from framerel.structures.frames.model import PlasticModel

NOT_CONVERGED = Message("the collapse programme did not converge")

_OPTIONS: dict[str, bool | float | str] = {
    "output_flag": False,
    "presolve": "off",  # it would throw away the last basis
    "solver": "simplex",
    "simplex_scale_strategy": 0,  # the scaling is ours
    "simplex_dual_edge_weight_strategy": 1,  # Devex weights cost nothing to set up, and most solves take few pivots
    "dual_simplex_cost_perturbation_multiplier": 0.0,  # it sends the rigid part of the frame on long walks
    "primal_feasibility_tolerance": 1e-9,
    "dual_feasibility_tolerance": 1e-9,
}
_UNBOUNDED = 1e7
"""A scaled load factor that stands for no collapse at all."""
_TOKEN = 1e-9
"""The least capacity, as a share of the level. HiGHS drops smaller coefficients."""
_SETUP_PIVOTS, _PIVOTS_PER_WORK = 45, 40_000
"""A run takes time in proportion to (rows + columns)·(45 + pivots), and the Python around it as long as 40,000."""
_ROWS_PER_CHECK = 5
_SPARE_ROWS = 150
"""Past so many tangents for each curved check, and these, the ones that have been idle longest are dropped."""


@dataclass(frozen=True)
class Solution:
    """In the model's units. The mechanism turns on `limits`, which with their `duals` absorb an energy of 1.

    `level` is the size of the moments that the loads cause at collapse. `work` measures the time that the run took, the
    same on every machine: a small frame's run is about 1.
    """

    forces: Array
    loads: Array
    limits: Array
    duals: Array
    displacement: Array
    level: float
    is_unbounded: bool
    work: float


class Tableau:
    """Moments and forces are in units of `level`, or of their member's own capacity where that is smaller."""

    def __init__(self, model: PlasticModel, m0: float, level: float) -> None:
        import highspy

        self.level, self._table = level, model.table
        self.conditions = YieldConditions(model.table, m0, _TOKEN * level)
        self._optimal = highspy.HighsModelStatus.kOptimal
        self._highs: Any = highspy.Highs()
        for option, value in _OPTIONS.items():
            self._highs.setOptionValue(option, value)

        self._unknowns, self._equations = model.unknowns, len(model.equilibrium)
        self._factor_column = model.unknowns + len(model.cases)
        self._first_limit_row = self._equations + len(model.cases)
        self._choose_units(model, m0)
        self._add_columns(model)
        self._add_equations(model)

        first = self.conditions.first_limits()
        is_bound = self._table.at_end & self._table.bends
        self._limits = first[is_bound]
        self._bounds = len(self._limits)
        self._bound_columns = self._table.columns[is_bound, self._table.start[is_bound].astype(int)].astype(np.int32)
        self._bound_units = self._limits["on_moment"] * self._units[self._bound_columns]
        self._strength = np.ones(len(model.sections))
        self._sides = np.zeros(len(model.checks))
        self._runs, self._last_used = 0, np.zeros(self._bounds, int)
        self.add(first[~is_bound])
        self._most_limits = len(first) + _ROWS_PER_CHECK * len(self.conditions.curved) + _SPARE_ROWS

    def _choose_units(self, model: PlasticModel, m0: float) -> None:
        """A unit for each force, and for each case the factor at which it causes moments of about `level`."""
        table = self._table
        forces = np.full(model.unknowns, self.level)
        forces[table.columns[table.bends, :2]] = m0 * table.mp[table.bends, None]
        forces[table.columns[table.npl > 0, 2]] = table.npl[table.npl > 0]
        on_members = np.abs(np.concatenate([table.bending, table.thrust], axis=1)).max(axis=(0, 1))
        self._case_sizes = np.maximum(np.abs(model.loading).max(axis=0, initial=0.0), on_members)
        loads = self.level / np.where(self._case_sizes > 0, self._case_sizes, 1.0)
        self._units = np.concatenate([np.clip(forces, _TOKEN * self.level, self.level), loads])

    def _add_columns(self, model: PlasticModel) -> None:
        high = np.full(self._factor_column + 1, np.inf)
        high[list(model.released)] = 0
        low = -high
        low[self._factor_column], high[self._factor_column] = 0, _UNBOUNDED
        self._highs.addVars(len(low), low, high)
        self._highs.changeColCost(self._factor_column, -1.0)

    def _add_equations(self, model: PlasticModel) -> None:
        cases = len(model.cases)
        of_forces = model.equilibrium * self._units[: model.unknowns]
        self._equation_units = np.abs(of_forces).max(axis=1)
        matrix = np.zeros((self._first_limit_row, self._factor_column + 1))
        matrix[: self._equations, : model.unknowns] = of_forces
        matrix[: self._equations, model.unknowns : -1] = model.loading * self._units[model.unknowns :]
        matrix[: self._equations] /= self._equation_units[:, None]
        matrix[self._equations :, model.unknowns : -1] = np.eye(cases)
        matrix[self._equations :, -1] = -1
        zero = np.zeros(len(matrix))
        self._add_rows(zero, zero, np.broadcast_to(np.arange(matrix.shape[1]), matrix.shape), matrix)

    def _add_rows(self, low: Array, high: Array, columns: Array, values: Array) -> None:
        rows, places = np.nonzero(values)
        starts = np.searchsorted(rows, np.arange(len(values)))
        self._highs.addRows(len(values), low, high, len(rows), starts, columns[rows, places], values[rows, places])

    def _row_bounds(self, limits: Array) -> tuple[Array, Array]:
        """A moving check limits the peak only, on the side to which the distributed load bends the member."""
        checks = limits["check"]
        capacity = limits["capacity"] * self._strength[self._table.section[checks]]
        is_fixed, sides = ~self._table.moves[checks], self._sides[checks]
        return np.where(is_fixed | (sides < 0), -capacity, -np.inf), np.where(is_fixed | (sides > 0), capacity, np.inf)

    def add(self, limits: Array) -> None:
        force_columns, of_forces, of_loads = self.conditions.rows(limits)
        columns = np.empty((len(limits), 3 + of_loads.shape[1]), np.int32)
        columns[:, :3] = force_columns
        columns[:, 3:] = np.arange(self._unknowns, self._factor_column)
        values = np.concatenate([of_forces, of_loads], axis=1) * self._units[columns]
        self._add_rows(*self._row_bounds(limits), columns, values)
        self._limits = np.concatenate([self._limits, limits], dtype=limits.dtype)
        self._last_used = np.concatenate([self._last_used, np.full(len(limits), self._runs)])

    def is_loaded_by(self, loads: Array) -> bool:
        return bool((loads * self._case_sizes).any())

    def pose(self, strength: Array, loads: Array) -> None:
        """Set the factors on the sections' strengths, and the proportions of the loads."""
        if len(self._limits) > self._most_limits:
            self._drop_idle_limits()
        highs, scaled = self._highs, loads * self._case_sizes
        for row, share in enumerate((scaled / np.abs(scaled).max()).tolist(), self._equations):
            highs.changeCoeff(row, self._factor_column, -share)
        self._strength, self._sides = strength, self._table.sag @ loads
        low, high = self._row_bounds(self._limits)
        bounds = high[: self._bounds] / self._bound_units
        highs.changeColsBounds(self._bounds, self._bound_columns, -bounds, bounds)
        rows = np.arange(len(self._limits) - self._bounds, dtype=np.int32) + self._first_limit_row
        highs.changeRowsBounds(len(rows), rows, low[self._bounds :], high[self._bounds :])

    def _drop_idle_limits(self) -> None:
        """Drop the older half of the added tangents. One that the forces rest on stays, or the basis would be lost."""
        import highspy

        statuses = self._highs.getBasis().row_status[self._first_limit_row :]
        is_idle = np.zeros(len(self._limits), bool)
        is_idle[self._bounds :] = [status == highspy.HighsBasisStatus.kBasic for status in statuses]
        is_idle[: len(self._table)] = False
        is_idle &= self._last_used <= np.median(self._last_used[len(self._table) :])
        rows = (np.flatnonzero(is_idle) - self._bounds + self._first_limit_row).astype(np.int32)
        self._highs.deleteRows(len(rows), rows)
        self._limits, self._last_used = self._limits[~is_idle], self._last_used[~is_idle]

    def run(self) -> Solution:
        highs = self._highs
        highs.run()
        if highs.getModelStatus() != self._optimal:  # the last basis was a bad start
            highs.clearSolver()
            highs.run()
        if highs.getModelStatus() != self._optimal:
            raise SolverError(NOT_CONVERGED)
        self._runs += 1
        return self._read(highs.getSolution(), highs.getInfoValue("simplex_iteration_count")[1])

    def _read(self, answer: Any, pivots: int) -> Solution:
        values, row_duals = _as_array(answer.col_value), _as_array(answer.row_dual)
        bound_duals = _as_array(answer.col_dual)[self._bound_columns] / self._bound_units
        duals = -np.concatenate([bound_duals, row_duals[self._first_limit_row :]])
        sizes = np.abs(duals)
        energy = sizes @ self._limits["capacity"] or 1.0
        used = np.flatnonzero(sizes > NEGLIGIBLE * energy)
        self._last_used[used] = self._runs
        unscaled = values[:-1] * self._units
        return Solution(
            forces=unscaled[: self._unknowns],
            loads=unscaled[self._unknowns :],
            limits=self._limits[used],
            duals=duals[used] / energy,
            displacement=row_duals[: self._equations] / (self._equation_units * energy),
            level=float(values[-1] * self.level),
            is_unbounded=not len(used) or values[-1] > _UNBOUNDED / 2,
            work=1 + (len(values) + len(row_duals)) * (_SETUP_PIVOTS + pivots) / _PIVOTS_PER_WORK,
        )


def _as_array(numbers: list[float]) -> Array:
    return np.fromiter(numbers, float, len(numbers))

"""The collapse programme: the largest load factor in equilibrium within yield. Its dual is the mechanism.

One HiGHS model serves every solve, each starting from the last basis. A peak under a distributed load, and the curve
of axial force against moment, are met by adding rows where a solution breaks them.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from framerel.errors import SolverError
from framerel.numerics import Array
from framerel.structures.frames.model import PlasticModel

_LARGEST = 1e7
_COARSE = 128


@dataclass(frozen=True)
class Hinge:
    """`rotation` has the sign of the moment; the largest of a mechanism is 1 in size."""

    section: int
    member: int
    position: float
    rotation: float


@dataclass(frozen=True)
class Mechanism:
    """Its margin is dissipation·(factors on the sections' mp) − work·(factors on the cases); the dissipation sums
    to 1.
    """

    dissipation: Array
    work: Array
    hinges: tuple[Hinge, ...]
    elementary: tuple[int, ...]
    peaks: Array
    """A row for each moving hinge: it is a peak of the moment only under loads whose product with the row is
    positive.
    """

    @property
    def family(self) -> tuple[tuple[int, bool], ...]:
        """Mechanisms of one family differ only in where a moving hinge sits, or in their axial forces."""
        return tuple((hinge.section, hinge.rotation > 0) for hinge in self.hinges)

    def load_factor(self, strength: Array, loads: Array) -> float:
        work = self.work @ loads
        return float(self.dissipation @ strength / work) if work > 0 else np.inf


class Programme:
    def __init__(self, model: PlasticModel) -> None:
        import highspy

        self.model, self.solves = model, 0
        self._optimal = highspy.HighsModelStatus.kOptimal
        self._highs: Any = highspy.Highs()
        for option, value in (
            ("output_flag", False),
            ("presolve", "off"),
            ("solver", "simplex"),
            ("simplex_scale_strategy", 0),
            ("simplex_dual_edge_weight_strategy", 1),
            ("primal_feasibility_tolerance", 1e-9),
            ("dual_feasibility_tolerance", 1e-9),
        ):
            self._highs.setOptionValue(option, value)
        # Each case is scaled to a size of 1; `solve` scales the load factor.
        sizes = np.max(
            [
                np.abs(model.loading).max(axis=0, initial=0.0),
                *(np.abs(check.bending).max(axis=0) for check in model.checks),
            ],
            axis=0,
        )
        self._sizes = np.where(sizes > 0, sizes, 1.0)
        self._loaded = sizes > 0
        # A moving section bounds the peak only, on the side to which its distributed load bends the member.
        self._curvatures = np.array([check.bending[2] * check.moves for check in model.checks])
        self._sides = np.zeros(len(model.checks))
        self._build()
        self._moving = [at for at, check in enumerate(model.checks) if check.moves or check.npl]
        self._values = np.empty(0)
        self._strength = np.ones(len(model.sections))

    def _build(self) -> None:
        model, highs = self.model, self._highs
        count, cases = model.unknowns, len(model.cases)
        self._factor = count + cases
        low, high = np.full(self._factor + 1, -np.inf), np.full(self._factor + 1, np.inf)
        low[list(model.released)] = high[list(model.released)] = low[-1] = 0
        high[-1] = _LARGEST
        highs.addVars(len(low), low, high)
        highs.changeColCost(self._factor, -1.0)
        matrix = np.block(
            [
                [model.equilibrium, model.loading / self._sizes, np.zeros((len(model.equilibrium), 1))],
                [np.zeros((cases, count)), np.eye(cases), -np.ones((cases, 1))],
            ]
        )
        rows, columns = np.nonzero(np.abs(matrix) > 1e-12)
        zero = np.zeros(len(matrix))
        highs.addRows(
            len(matrix),
            zero,
            zero,
            len(rows),
            np.searchsorted(rows, np.arange(len(matrix))),
            columns,
            matrix[rows, columns],
        )
        self._first_cut = len(matrix)
        # A limit is (check, position): first those on a column, then those on a row.
        plain = [at for at, check in enumerate(model.checks) if check.at_end and not check.npl]
        self._columns = np.array([model.checks[at].columns[int(model.checks[at].start)] for at in plain], np.int32)
        self._limits = [(at, model.checks[at].start) for at in plain]
        self._capacities = [model.checks[at].mp for at in plain]
        self._sections = [model.checks[at].section for at in plain]
        self._cuts: set[tuple[int, float, float]] = set()
        for at, check in enumerate(model.checks):
            if check.npl or not check.at_end:
                for share in np.linspace(0, 1, 9).tolist() if check.moves else (0,):
                    for n in (0, 0.125, -0.125, 1, -1) if check.npl else (0,):
                        self._cut(at, check.start + share * (check.stop - check.start), n, 1.0)

    def _cut(self, at: int, s: float, n: float, strength: float) -> bool:
        """Bound the moment at s by the tangent to the yield curve at N/npl = n; False if that is there already."""
        if (at, s, n) in self._cuts:
            return False
        self._cuts.add((at, s, n))
        check = self.model.checks[at]
        columns, values = check.row(
            s, self.model.unknowns, 1.5 * np.sign(n) * abs(n) ** 0.5 * check.mp / check.npl if check.npl else 0.0
        )
        loads = columns >= self.model.unknowns
        values[loads] /= self._sizes[columns[loads] - self.model.unknowns]
        capacity = check.mp * (1 + abs(n) ** 1.5 / 2)
        side, bound = self._sides[at], capacity * strength
        self._highs.addRow(
            -np.inf if side > 0 else -bound, np.inf if side < 0 else bound, len(columns), columns, values
        )
        self._limits.append((at, s))
        self._capacities.append(capacity)
        self._sections.append(check.section)
        return True

    def solve(self, strength: Array, loads: Array, exact: bool = False) -> Mechanism | None:
        """The mechanism that forms first; None if these loads bring none to collapse.

        `strength` and `loads` are factors on the sections' mp and on the cases. Unless `exact`, rows are added
        on a fine grid, and in a large frame only at the hinges themselves.
        """
        highs, scaled = self._highs, loads * self._sizes * self._loaded
        if not scaled.any() or strength.max() <= 0:
            return None
        self._strength = np.maximum(strength / strength.max(), 1e-4)
        for case, value in enumerate(scaled / np.abs(scaled).max()):
            highs.changeCoeff(self._first_cut - len(scaled) + case, self._factor, -value)
        self._sides = -np.sign(self._curvatures @ loads)
        bounds, plain = np.array(self._capacities) * self._strength[self._sections], len(self._columns)
        highs.changeColsBounds(plain, self._columns, -bounds[:plain], bounds[:plain])
        if len(bounds) > plain:
            rows = self._first_cut + np.arange(len(bounds) - plain, dtype=np.int32)
            sides = self._sides[[at for at, _ in self._limits[plain:]]]
            highs.changeRowsBounds(
                len(rows),
                rows,
                np.where(sides > 0, -np.inf, -bounds[plain:]),
                np.where(sides < 0, np.inf, bounds[plain:]),
            )
        for _ in range(200):
            solution = self._run()
            if highs.getObjectiveValue() < -0.999 * _LARGEST:
                return None
            row_duals = np.array(solution.row_dual)
            duals = -np.concatenate([np.array(solution.col_dual)[self._columns], row_duals[self._first_cut :]])
            active = np.flatnonzero(np.abs(duals) > 1e-8 * np.abs(duals).max()).tolist()
            if exact or self._moving:
                self._values = np.array(solution.col_value)
            suspects = (
                self._moving
                if exact or len(self._moving) <= 16
                else {self._limits[at][0] for at in active}.intersection(self._moving)
            )
            if not sum(self._refine(at, exact) for at in sorted(suspects)):
                return self._mechanism(active, duals, row_duals)
        raise SolverError("the collapse programme did not converge")

    def _run(self) -> Any:
        self.solves += 1
        for _ in range(2):
            self._highs.run()
            if self._highs.getModelStatus() == self._optimal:
                return self._highs.getSolution()
            self._highs.clearSolver()
        raise SolverError("the collapse programme did not converge")

    @property
    def state(self) -> tuple[Array, Array]:
        """z and q of the last exact solve, for strengths whose largest factor is 1."""
        return self._values[: self.model.unknowns], self._values[self.model.unknowns : -1] / self._sizes

    def _refine(self, at: int, exact: bool) -> bool:
        check, (z, q) = self.model.checks[at], self.state
        strength = self._strength[check.section]
        s, n = check.peak(z, q), 0.0
        if check.npl:
            for _ in range(2):
                n = np.clip(check.axial_force(s, z, q) / (check.npl * strength), -1, 1) * (
                    np.sign(check.moment(s, z, q)) or 1
                )
                s = check.peak(z, q, 1.5 * np.sign(n) * abs(n) ** 0.5 * check.mp / check.npl * (check.thrust[1] @ q))
        excess = abs(check.moment(s, z, q)) / (check.mp * strength) + abs(n) ** 1.5 - 1
        if excess < (3e-9 if exact else 1e-4) or (not check.npl and self._sides[at] * check.moment(s, z, q) < 0):
            return False
        if not exact:
            step = (check.stop - check.start) / _COARSE
            s = check.start + round((s - check.start) / step) * step if check.moves else s
            n = np.sign(n) * (round(abs(n) ** 0.5 * _COARSE / 2) * 2 / _COARSE) ** 2
        return self._cut(at, s, float(n), strength)

    def _mechanism(self, active: list[int], duals: Array, row_duals: Array) -> Mechanism:
        model = self.model
        dissipation = np.zeros(len(model.sections))
        parts: dict[int, list[tuple[int, float, float]]] = {}
        for at, dual in zip(active, duals[active].tolist(), strict=True):
            check, s = self._limits[at]
            dissipation[self._sections[at]] += abs(dual) * self._capacities[at]
            parts.setdefault(self._sections[at], []).append((check, s, dual))
        total, largest = dissipation.sum(), max(sum(abs(part[2]) for part in group) for group in parts.values())
        hinges = tuple(self._hinge(section, parts[section], largest) for section in sorted(parts))
        peaks = -np.sign(duals[active])[:, None] * self._curvatures[[self._limits[at][0] for at in active]]
        peaks = peaks[peaks.any(axis=1)]
        moved = np.abs(model.gauges @ row_duals[: len(model.equilibrium)]) > 1e-6 * largest
        elementary = tuple(at for at, one in enumerate(model.elementary) if moved[at] or one.section in parts)
        return Mechanism(
            dissipation / total,
            row_duals[len(model.equilibrium) : self._first_cut] * self._sizes / total,
            hinges,
            elementary,
            peaks,
        )

    def _hinge(self, section: int, parts: list[tuple[int, float, float]], largest: float) -> Hinge:
        check, (_, position, rotation) = self.model.checks[parts[0][0]], parts[0]
        size = sum(abs(part[2]) for part in parts)
        if len(parts) > 1 and check.member == self.model.checks[parts[-1][0]].member:
            position = sum(s * abs(dual) for _, s, dual in parts) / size
            position = round(position, 9)
        member, owner = check.member, self.model.sections[section].members[0]
        if member != owner and self.model.chords is not None:  # a joint of two members is told by its first one
            other = next(c for c in self.model.checks if c.section == section and c.member == owner)
            member, position, rotation = owner, other.start, rotation * (-1 if other.start == check.start else 1)
        return Hinge(section, member, position, float(np.copysign(size / largest, rotation)))

"""The collapse programme: the largest load factor that the frame carries in equilibrium and within yield.

    maximise    λ
    such that   equilibrium·forces + loading·(λ·loads) = 0
                |on_moment·M + on_axial·N| ≤ capacity·strength      for each limit (see `limits`)

`loads` are the factors on the load cases, and `strength` those on each section's mp and npl. The dual solution is the
mechanism: the duals of the equations are the displacements of the nodes, and those of the limits the plastic rotations
and stretches.

One HiGHS model serves every solve, each starting from the last one's basis. Curved yield conditions are met by adding
the tangents that a solution breaks, and solving again.
"""

from dataclasses import dataclass

import numpy as np

from framerel.errors import SolverError
from framerel.numerics import Array
from framerel.structures.frames.limits import load_terms
from framerel.structures.frames.mechanism import NEGLIGIBLE, Mechanism
from framerel.structures.frames.model import PlasticModel
from framerel.structures.frames.tableau import NOT_CONVERGED, Solution, Tableau


@dataclass(frozen=True)
class Accuracy:
    """By what share the forces may pass the yield curve: `in_hinges` on average, by their energies, and `anywhere`.

    The first bounds the error of the mechanism's load factor, which is mostly a fifth of it. The second matters only if
    another mechanism is that close to forming; but the rigid part of a frame has many sets of forces in equilibrium,
    and holding each of them to the curve is slow.
    """

    in_hinges: float
    anywhere: float


EXACT = Accuracy(in_hinges=3e-9, anywhere=1e-6)
"""For a result that is shown: just above the tolerance of the simplex method."""
FINE = Accuracy(in_hinges=2e-4, anywhere=4e-4)
"""For measuring probability, where 0.01 % of the load factor is about 0.4 % of pf, and mechanisms often nearly tie."""
ROUGH = Accuracy(in_hinges=2e-3, anywhere=2e-2)
"""For finding out which hinges form."""

_MOST_ROUNDS = 100
"""Each round of tangents cuts the excess to about a quarter, so 15 are usual for an exact solve."""
_HARMLESS_EXCESS = 1e-4
"""If the rounds run out, an excess below this is accepted."""
_WEAKEST = 1e-4
"""The least strength factor, against the largest. The normal law has negative ones, which no programme can hold."""
_LEVEL_STEP = 1e3
"""Where capacities differ by more than this, the programme is scaled anew to the ones that decide."""


class Programme:
    """The programme of a model whose mp are multiplied by `m0`. `work` sums that of its solutions."""

    def __init__(self, model: PlasticModel, m0: float = 1.0) -> None:
        self.model, self.m0, self.work = model, m0, 0.0
        table = model.table
        capacities = np.concatenate([m0 * table.mp[table.bends], table.npl[table.npl > 0]])
        self._smallest = float(capacities.min())
        self._largest = float(capacities.max())
        self._tableau = Tableau(model, m0, self._largest)
        self._solution: Solution | None = None

    def solve(self, strength: Array, loads: Array, accuracy: Accuracy = FINE) -> Mechanism | None:
        """The mechanism that forms first as `loads` grow; None if they bring none to collapse."""
        strongest = strength.max()
        if strongest <= 0 or not self._tableau.is_loaded_by(loads):
            return None
        strength = np.maximum(strength / strongest, _WEAKEST)
        solution = self._within_yield(strength, loads, accuracy)
        while self._is_scaled_too_low(solution):
            self._tableau = Tableau(self.model, self.m0, self._tableau.level * _LEVEL_STEP)
            solution = self._within_yield(strength, loads, accuracy)
        while self._is_scaled_too_high(solution):
            self._tableau = Tableau(self.model, self.m0, self._tableau.level / _LEVEL_STEP)
            solution = self._within_yield(strength, loads, accuracy)
        self._solution = solution
        return None if solution.is_unbounded else self._mechanism(solution)

    def _is_scaled_too_low(self, solution: Solution) -> bool:
        """Whether an earlier solve has left the level far below the members that decide now."""
        return self._tableau.level < min(solution.level / _LEVEL_STEP, self._largest)

    def _is_scaled_too_high(self, solution: Solution) -> bool:
        """Whether collapse is decided by members far weaker than the level, as beside a token mp for "rigid"."""
        return self._tableau.level / _LEVEL_STEP > max(solution.level, self._smallest)

    @property
    def is_curved(self) -> bool:
        """Whether a hinge can move or carry axial force, so that a mechanism has endless variants."""
        return bool(len(self._tableau.conditions.curved))

    @property
    def state(self) -> tuple[Array, Array]:
        """The forces and loads at collapse in the last solve, for strengths whose largest factor is 1."""
        assert self._solution is not None
        return self._solution.forces, self._solution.loads

    def _within_yield(self, strength: Array, loads: Array, accuracy: Accuracy) -> Solution:
        tableau, conditions = self._tableau, self._tableau.conditions
        tableau.pose(strength, loads)
        for _ in range(_MOST_ROUNDS):
            solution = tableau.run()
            self.work += solution.work
            if not len(conditions.curved):
                return solution
            tangents, excess = conditions.tangents(solution.forces, solution.loads, strength)
            energies = np.bincount(solution.limits["check"], np.abs(solution.duals), len(self.model.checks))
            energies = energies[conditions.curved]
            broken = excess > accuracy.anywhere
            if energies @ np.maximum(excess, 0) > accuracy.in_hinges:
                broken |= (energies > 0) & (excess > accuracy.in_hinges)
            if not broken.any():
                return solution
            tableau.add(tangents[broken])
        if excess.max() > max(_HARMLESS_EXCESS, accuracy.anywhere):
            raise SolverError(NOT_CONVERGED)
        return solution

    def _mechanism(self, solution: Solution) -> Mechanism:
        """Several limits of one check make one hinge, at their mean position. It is a little weaker than they are."""
        model, limits, duals = self.model, solution.limits, solution.duals

        def by_check(values: Array) -> Array:
            return np.bincount(limits["check"], values)

        sizes = by_check(np.abs(duals))
        checks = np.flatnonzero(sizes)
        positions = by_check(np.abs(duals) * limits["position"])[checks] / sizes[checks]
        rotations = by_check(duals * limits["on_moment"])[checks]
        stretches = by_check(duals * limits["on_axial"])[checks]
        rotations[np.abs(by_check(duals)[checks]) < NEGLIGIBLE] = 0.0  # the two tangents at the curve's tip
        on_members = load_terms(model.table, checks, positions, rotations, stretches).sum(axis=0)
        work = on_members - solution.displacement @ model.loading
        return Mechanism(model, checks, positions, rotations, stretches, solution.displacement, work, self.m0)

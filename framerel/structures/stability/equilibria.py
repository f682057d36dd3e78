"""States of equilibrium: finding one, telling whether it is stable, and the direction in which it moves on."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.linalg import lapack

from framerel.numerics import Array
from framerel.structures.stability.equations import Equations

_MOST_ITERATIONS = 8
_CONVERGED = 1e-3
"""Of Newton's last step, relative to the state. The error that is left is about its square."""
_LEAST_SLOPE = 1e-9
_LARGEST_ROTATION = 0.3
"""Of a chord, in radians. The theory holds for moderate rotations, and a frame that has turned so far is lost."""


@dataclass(frozen=True)
class Point:
    """A state that meets its equations."""

    equations: Equations
    state: Array

    @property
    def factor(self) -> float:
        return float(self.state[-1])

    @cached_property
    def response(self) -> Array:
        return self.equations.response(self.state)

    @cached_property
    def excess(self) -> Array:
        """Of every limit; −∞ for the hinges."""
        loaded = self.equations.loaded
        excess = loaded.usage(self.response, self.factor) - loaded.strengths
        excess[self.equations.hinges] = -np.inf
        return excess

    @cached_property
    def _factored(self) -> tuple[Array, Array, Array]:
        """The LU factors of the equations at a fixed λ, their pivots, and the column of λ."""
        _, matrix = self.equations.linearised(self.state, self.equations.rows)
        lu, pivots, _ = lapack.dgetrf(matrix[:, :-1])
        return lu, pivots, matrix[:, -1]

    def solve(self, right: Array) -> Array:
        """The change of the state, at a fixed λ, that makes up for a change in the residuals."""
        lu, pivots, _ = self._factored
        return lapack.dgetrs(lu, pivots, right)[0]

    @cached_property
    def rate(self) -> Array:
        """Of the state with λ."""
        return np.append(self.solve(-self._factored[2]), 1.0)

    @cached_property
    def usage_rate(self) -> Array:
        return self.equations.loaded.usage(self.equations.response_change(self.state, self.rate), 1.0)

    @cached_property
    def is_stable(self) -> bool:
        """The determinant tells of a peak of the load. The stiffness tells of buckling, even in two modes at once."""
        influence = self.equations.loaded.influence
        if not influence.slope_count:
            return True
        if np.abs(self.state[influence.chords]).max() > _LARGEST_ROTATION:
            return False
        lu, pivots, _ = self._factored
        sign_changes = np.count_nonzero(lu.diagonal() <= 0) + np.count_nonzero(pivots != np.arange(len(pivots)))
        if sign_changes % 2:
            return False
        elastic, geometric = self.equations.stiffnesses(self.state)
        return not elastic.size or lapack.dpotrf(elastic + geometric)[1] == 0

    def with_hinge(self, limit: int, column: Array) -> "Point":
        state = np.concatenate([self.state[:-1], [0.0, self.factor]])
        return Point(self.equations.with_hinge(limit, column), state)

    def without_hinge(self, at: int) -> "Point":
        place = self.equations.size + at
        return Point(self.equations.without_hinge(at, self.state[place]), np.delete(self.state, place))


def corrected(equations: Equations, guess: Array, limit: int | None) -> Point | None:
    """By Newton's method: where `limit` is just reached, or else at the guess's λ. None if it does not converge."""
    rows = equations.rows if limit is None else equations.rows_with(limit)
    count, state, last_size = len(rows[0]), guess.copy(), np.inf
    slopes = slice(equations.loaded.influence.slope_count)
    for _ in range(_MOST_ITERATIONS):
        residuals, matrix = equations.linearised(state, rows)
        *_, step, failure = lapack.dgesv(matrix[:, :count], residuals)
        if failure:
            return None
        factor_step = step[-1] if limit is not None else 0.0
        scale = np.abs(state[slopes]).max(initial=_LEAST_SLOPE)
        size = max(np.abs(step[slopes]).max(initial=0.0) / scale, abs(factor_step / guess[-1]))
        state[:count] += step
        if size < _CONVERGED:
            return Point(equations, state)
        if not size < 2 * last_size or not np.abs(state[slopes]).max(initial=0.0) < 10 * _LARGEST_ROTATION:
            return None
        last_size = size
    return None

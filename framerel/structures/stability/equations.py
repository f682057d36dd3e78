"""The equations of a loaded frame with a given set of hinges.

A *state* is a vector of the slopes ψ, the axial forces N, each hinge's plastic flow, and last the load factor λ. There
is one equation fewer than that: ψ and N must equal their elastic response, and each hinge must stay on its limit.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from framerel.numerics import Array
from framerel.structures.stability.influence import Influence
from framerel.structures.stability.limits import Limits


@dataclass(frozen=True)
class Sample:
    """The factor on each case; each member's strength over the nominal; and the slopes of the unloaded frame."""

    factors: Array
    strengths: Array
    crookedness: Array

    @classmethod
    def perfect(cls, influence: Influence, factors: Array) -> "Sample":
        return cls(factors, np.ones(len(influence.chords)), np.zeros(influence.slope_count))


class Loaded:
    """What stays the same while the loads of one sample rise."""

    def __init__(self, influence: Influence, limits: Limits, sample: Sample) -> None:
        self.influence, self.limits, self.sample = influence, limits, sample
        self.by_load = influence.by_case @ sample.factors
        self.uneven = np.tensordot(sample.factors, influence.uneven, 1)
        self.own_uneven = self.uneven[influence.uneven_slopes][:, influence.uneven_slopes]
        self.strengths = sample.strengths[limits.members]
        self.along = limits.by_case @ sample.factors
        self.moment_rows = influence.size + limits.stations
        self.axial_rows = influence.slope_count + limits.members
        self._own_axial = influence.slope_count + influence.owners
        self._diagonal = np.arange(influence.slope_count)
        self.leans = influence.run_rotations @ sample.crookedness

    def usage(self, response: Array, factor: float) -> Array:
        """The left side of every limit."""
        limits = self.limits
        moments, axial = response[self.moment_rows], response[self.axial_rows]
        return limits.of_moment * moments + limits.of_axial * axial + factor * self.along

    def usage_of(self, chosen: Array, responses: Array) -> Array:
        """(limit, column) for the chosen limits, without what the loads add along a member."""
        limits = self.limits
        moments, axial = responses[self.moment_rows[chosen]], responses[self.axial_rows[chosen]]
        return limits.of_moment[chosen, None] * moments + limits.of_axial[chosen, None] * axial

    def flow_responses(self, chosen: Array) -> Array:
        """(response, limit): to a unit flow at each of the chosen limits."""
        limits, responses = self.limits, np.empty((len(self.by_load), len(chosen)))
        for column, at in enumerate(chosen):
            responses[:, column] = self.influence.by_hinge(
                limits.stations[at], limits.of_moment[at], limits.of_axial[at]
            )
        return responses

    def own_stiffness(self, limit: int) -> float:
        """About what the limit's member alone would set against a flow there."""
        limits, statics = self.limits, self.influence.stations.statics
        member, length = statics.frame.members[limits.members[limit]], statics.lengths[limits.members[limit]]
        bending = limits.of_moment[limit] ** 2 * (member.ei or 0) / (statics.unit * statics.length)
        stretching = limits.of_axial[limit] ** 2 * (member.ea or 0) / statics.force_unit
        return float(bending + stretching) / length

    def geometric(self, state: Array) -> Array:
        """The stiffness that the axial forces add to the slopes."""
        stiffness = state[-1] * self.uneven
        stiffness[self._diagonal, self._diagonal] += state[self._own_axial] * self.influence.lengths
        return stiffness

    def inputs(self, state: Array) -> "Inputs":
        return Inputs(self, state)


class Inputs:
    """The second-order inputs at one state, and their derivatives, which are sparse and so are never written out.

    A run whose chord turns grows shorter along its old direction. That spreads a flat portal or snaps an arch.
    """

    def __init__(self, loaded: Loaded, state: Array) -> None:
        influence = loaded.influence
        self._loaded, self._influence, self._count, self._factor = loaded, influence, influence.slope_count, state[-1]
        slopes = state[: self._count] + loaded.sample.crookedness
        turns = influence.run_rotations @ slopes
        lengths = influence.stations.statics.lengths
        self._by_slope = -state[self._count + influence.owners] * influence.lengths
        self._by_axial = -influence.lengths * slopes
        self._by_turn = -lengths * turns
        self._by_factor = -loaded.uneven @ slopes
        on_slopes = self._by_slope * slopes + self._factor * self._by_factor
        self.values = np.concatenate([on_slopes, lengths / 2 * (loaded.leans**2 - turns**2)])

    def change(self, change: Array, of_factor: float = 0.0) -> Array:
        """With a `change` of the slopes and axial forces, and one of λ."""
        slopes, axial = change[: self._count], change[self._count + self._influence.owners]
        on_slopes = self._by_slope * slopes + self._by_axial * axial + self._by_factor * of_factor
        on_slopes -= self._factor * (self._loaded.uneven @ slopes)
        return np.concatenate([on_slopes, self._by_turn * (self._influence.run_rotations @ slopes)])

    def derivatives(self, weights: Array) -> tuple[Array, Array]:
        """Of each row of `weights` times the inputs: by the slopes and axial forces, and by λ."""
        influence, count = self._influence, self._count
        found = np.zeros(weights.shape)
        if not count:
            return found, np.zeros(len(weights))
        of_slopes, of_stretches = weights[:, :count], weights[:, count:]
        found[:, :count] = of_slopes * self._by_slope
        uneven = influence.uneven_slopes
        if len(uneven):
            found[:, uneven] -= of_slopes[:, uneven] @ (self._factor * self._loaded.own_uneven)
        found[:, influence.chords] += (of_stretches * self._by_turn) @ influence.run_shares
        found[:, count:] = np.add.reduceat(of_slopes * self._by_axial, influence.chords, axis=1)
        return found, of_slopes @ self._by_factor


class Equations:
    """`hinges` are numbers of limits. `columns` is the response to the flow of each, and `locked` that to past flow."""

    def __init__(self, loaded: Loaded, hinges: Array, columns: Array, locked: Array) -> None:
        self.loaded, self.hinges, self.columns, self.locked = loaded, hinges, columns, locked
        self.size = loaded.influence.size

    def with_hinge(self, limit: int, column: Array) -> "Equations":
        hinges = np.append(self.hinges, limit)
        columns = np.column_stack([self.columns, column])
        return Equations(self.loaded, hinges, columns, self.locked)

    def without_hinge(self, at: int, flow: float) -> "Equations":
        kept = np.arange(len(self.hinges)) != at
        return Equations(
            self.loaded, self.hinges[kept], self.columns[:, kept], self.locked + flow * self.columns[:, at]
        )

    @cached_property
    def _responses(self) -> Array:
        """To each hinge's flow, to λ, and to the past."""
        return np.column_stack([self.columns, self.loaded.by_load, self.locked])

    def limit_rows(self, chosen: Array) -> tuple[Array, Array]:
        """Each limit's excess, as its factors on the inputs, and on (the flows, λ, 1)."""
        loaded = self.loaded
        direct = loaded.usage_of(chosen, self._responses)
        direct[:, -2] += loaded.along[chosen]
        direct[:, -1] -= loaded.strengths[chosen]
        return loaded.usage_of(chosen, loaded.influence.by_input), direct

    @cached_property
    def rows(self) -> tuple[Array, Array]:
        """The same for all the equations."""
        of_inputs, direct = self.limit_rows(self.hinges)
        by_input = self.loaded.influence.by_input
        return np.vstack([by_input[: self.size], of_inputs]), np.vstack([self._responses[: self.size], direct])

    def rows_with(self, limit: int) -> tuple[Array, Array]:
        """With one equation more: that this limit is just reached."""
        of_inputs, direct = self.limit_rows(np.array([limit]))
        return np.vstack([self.rows[0], of_inputs]), np.vstack([self.rows[1], direct])

    def linearised(self, state: Array, rows: tuple[Array, Array]) -> tuple[Array, Array]:
        """The residuals, and minus their derivatives by the state."""
        (of_inputs, direct), size = rows, self.size
        inputs = self.loaded.inputs(state)
        residuals = of_inputs @ inputs.values + direct[:, :-1] @ state[size:] + direct[:, -1]
        residuals[:size] -= state[:size]
        derivatives, by_factor = inputs.derivatives(of_inputs)
        matrix = np.empty((len(residuals), len(state)))
        np.negative(derivatives, out=matrix[:, :size])
        np.negative(direct[:, :-1], out=matrix[:, size:])
        matrix[:, -1] -= by_factor
        matrix.flat[: size * (len(state) + 1) : len(state) + 1] += 1
        return residuals, matrix

    def response(self, state: Array) -> Array:
        inputs = self.loaded.inputs(state).values
        return self.loaded.influence.by_input @ inputs + self._responses[:, :-1] @ state[self.size :] + self.locked

    def response_change(self, state: Array, change: Array) -> Array:
        inputs = self.loaded.inputs(state).change(change, change[-1])
        return self.loaded.influence.by_input @ inputs + self._responses[:, :-1] @ change[self.size :]

    @property
    def hinge_stiffness(self) -> Array:
        """To first order."""
        return -self.rows[1][self.size :, :-2]

    def stiffnesses(self, state: Array) -> tuple[Array, Array]:
        """The elastic and the geometric one, against the elastic movements and the hinges' flows."""
        influence = self.loaded.influence
        movements = np.hstack([influence.movements, self.columns[: influence.slope_count]])
        elastic, first_hinge = np.eye(movements.shape[1]), influence.movements.shape[1]
        elastic[first_hinge:, first_hinge:] = self.hinge_stiffness
        return elastic, movements.T @ self.loaded.geometric(state) @ movements

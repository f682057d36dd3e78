"""How a frame responds, elastically and to first order, to all that can act on it. It is worked out once.

A member's slope is a short Legendre series along it. The coefficients ψ are the frame's *slopes*: the first of each
member is its chord's rotation, and the rest are its bending between the joints. An axial force N does the work
½·N·L·Σψ² on them. So second-order effects are loads −N·L·ψ on the slopes, and hinges are imposed strains, and the same
elastic structure serves at every stage.

A *response* is a vector of the slopes, each member's mean axial force, and each station's moment, in that order.
"""

from collections.abc import Sequence
from functools import cached_property, lru_cache

import numpy as np
from numpy.polynomial import legendre

from framerel.numerics import Array, gauss_legendre
from framerel.structures.elastic import ForceMethod
from framerel.structures.stability.stations import Stations

MOST_SLOPES = 6
"""Of one member. They give the critical load of a column that is fixed at both ends to 0.01 %."""
_GAUSS_POINTS = MOST_SLOPES + 1
_NO_MOVEMENT = 1e-13  # of the largest flexibility
_NORMS = np.sqrt(2 * np.arange(MOST_SLOPES) + 1)
_INTEGRALS = legendre.legint(np.diag(_NORMS), lbnd=-1, scl=0.5)
_INTEGRALS[:, 0] = 0  # the chord's rotation bends nothing


def bending_by_slopes(positions: Array) -> Array:
    """(position, slope): the moment in a simply supported member from a unit load on each of its slopes."""
    return -legendre.legvander(2 * positions - 1, MOST_SLOPES) @ _INTEGRALS


@lru_cache(maxsize=256)
def _gauss_values(start: float, stop: float) -> tuple[Array, Array, Array, Array]:
    """At a stretch's Gauss points: the weights; 1, s and s²; the moments of the ends and the slopes; the slopes."""
    nodes, weights = gauss_legendre(_GAUSS_POINTS)
    positions = start + (stop - start) * nodes
    moments = np.column_stack([1 - positions, positions, bending_by_slopes(positions)])
    slopes = legendre.legvander(2 * positions - 1, MOST_SLOPES - 1) * _NORMS
    return (stop - start) * weights, np.vander(positions, 3, increasing=True), moments, slopes


class Influence:
    """`counts` has the number of slopes of each member. With none at all, the analysis is of first order.

    `by_case` has the response to each load case. `by_input` has that to a load on each slope, and then to a stretch
    imposed on each member. `uneven` is (case, slope, slope): the work of the part of N that varies along a member.
    """

    def __init__(self, stations: Stations, counts: Sequence[int]) -> None:
        self.stations, statics = stations, stations.statics
        members, cases = len(counts), len(statics.frame.cases)
        self.owners = np.repeat(np.arange(members), counts)
        self.chords = np.cumsum([0, *counts])[:-1]
        self.slope_count = len(self.owners)
        self.size = self.slope_count + members
        """Of the slopes and the axial forces, which the second-order effects depend on."""
        self.degrees = np.arange(self.slope_count) - self.chords[self.owners]
        self.lengths = statics.lengths[self.owners]

        # Columns: the members' three forces each, the slopes' loads, the cases.
        unknowns = 3 * members
        energy, self.uneven = self._integrals(counts, unknowns)
        loading = np.hstack([self._couples(), statics.loading])
        method = ForceMethod(
            np.vstack([statics.matrix, np.eye(unknowns)[statics.released]]), energy[:unknowns, :unknowns]
        )
        no_moments = np.zeros((len(statics.released), loading.shape[1]))
        forces = method.forces(np.vstack([loading, no_moments]), energy[:unknowns, unknowns:])
        actions = np.vstack([forces, np.eye(self.slope_count + cases)])

        slopes = actions[:, : self.slope_count].T @ energy @ actions
        loaded = np.vstack([slopes, self._axial_and_moments(forces)])
        self._add_own_bending(loaded[self.size :])
        self.by_case = loaded[:, self.slope_count :]
        self._by_slope = loaded[:, : self.slope_count]
        self.redundancy = method.self_stresses.shape[1]
        self._self_stresses = self._axial_and_moments(method.self_stresses)
        by_stretch = -self._self_stresses @ self._self_stresses[:members].T
        stretched = np.vstack([self._by_slope[self.slope_count : self.size].T, by_stretch])
        self.by_input = np.hstack([self._by_slope, stretched])

    def _integrals(self, counts: Sequence[int], unknowns: int) -> tuple[Array, Array]:
        """∫ M·M/EI + N·N/EA between all the columns, and ∫ N·slope·slope for each case."""
        statics = self.stations.statics
        of_cases = unknowns + self.slope_count + np.arange(len(statics.frame.cases))
        energy = np.zeros((of_cases[-1] + 1,) * 2)
        uneven = np.zeros((len(of_cases), self.slope_count, self.slope_count))
        for at, (member, count) in enumerate(zip(statics.frame.members, counts, strict=True)):
            length, own = statics.lengths[at], slice(self.chords[at], self.chords[at] + count)
            if member.ea:
                energy[3 * at + 2, 3 * at + 2] = length * statics.force_unit / member.ea
            if self.stations.is_bar[at]:
                continue
            assert member.ei
            softness = length * statics.unit * statics.length / member.ei
            columns = np.array([3 * at, 3 * at + 1, *range(unknowns + own.start, unknowns + own.stop), *of_cases])
            for stretch in self.stations.stretches[at]:
                weights, powers, moments, slopes = _gauss_values(stretch.start, stretch.stop)
                values = np.hstack([moments[:, : 2 + count], powers @ stretch.bending])
                energy[columns[:, None], columns] += softness * (values.T * weights) @ values
                if stretch.thrust.any():
                    thrusts = length * weights * (powers[:, :2] @ stretch.thrust).T
                    uneven[:, own, own] += (thrusts[:, None] * slopes[:, :count].T) @ slopes[:, :count]
        return energy, uneven

    def _couples(self) -> Array:
        """The loads on the nodes from a unit load on each slope: a couple, if that is a chord's rotation."""
        statics = self.stations.statics
        frame, chords = statics.frame, np.flatnonzero(self.degrees == 0)
        members = self.owners[chords]
        nodal = np.zeros((len(frame.nodes), 3, self.slope_count))
        shear = frame.across[members] / statics.lengths[members, None]
        nodal[frame.ends[members, 0], :2, chords] = -shear
        nodal[frame.ends[members, 1], :2, chords] = shear
        return nodal[statics.free]

    def _axial_and_moments(self, forces: Array) -> Array:
        """From the members' three forces, with the moment straight between the ends."""
        members, positions = self.stations.members, self.stations.positions[:, None]
        moments = (1 - positions) * forces[3 * members] + positions * forces[3 * members + 1]
        return np.vstack([forces[2::3], moments])

    def _add_own_bending(self, moments: Array) -> None:
        stations = self.stations
        is_own = stations.members[:, None] == self.owners
        moments[:, : self.slope_count] += is_own * bending_by_slopes(stations.positions)[:, self.degrees]
        moments[:, self.slope_count :] += stations.bending

    def by_hinge(self, station: int, turn: float, stretch: float) -> Array:
        """The response to a rotation and a stretch that are imposed at a station. Its slopes follow by reciprocity."""
        axial = self.slope_count + self.stations.members[station]
        moment = self.size + station
        slopes = turn * self._by_slope[moment] + stretch * self._by_slope[axial]
        stresses = self._self_stresses
        misfits = turn * stresses[moment - self.slope_count] + stretch * stresses[axial - self.slope_count]
        return np.concatenate([slopes, -stresses @ misfits])

    @cached_property
    def movements(self) -> Array:
        """(slope, movement): independent elastic movements, each of unit stiffness."""
        flexibilities, shapes = np.linalg.eigh(self._by_slope[: self.slope_count])
        can_move = flexibilities > _NO_MOVEMENT * flexibilities.max(initial=0.0)
        return shapes[:, can_move] * np.sqrt(flexibilities[can_move])

    @cached_property
    def run_shares(self) -> Array:
        """(member, member): the share of the second in the length of the first one's run."""
        lengths = self.stations.statics.frame.lengths
        shares = np.zeros((len(lengths),) * 2)
        for at, run in enumerate(self.stations.run_of):
            shares[at, list(run.members)] = lengths[list(run.members)] / run.length
        return shares

    @cached_property
    def run_rotations(self) -> Array:
        """(member, slope): the rotation of the chord of each member's run."""
        rotations = np.zeros((len(self.chords), self.slope_count))
        if self.slope_count:
            rotations[:, self.chords] = self.run_shares
        return rotations

    @cached_property
    def uneven_slopes(self) -> Array:
        """Those of the members whose axial force varies along them."""
        return np.flatnonzero(self.uneven.any(axis=(0, 1)))

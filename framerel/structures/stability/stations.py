"""The places along the members where forces are worked out, and where hinges may form."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise

import numpy as np

from framerel.numerics import Array
from framerel.structures.frames.equilibrium import Statics
from framerel.structures.stability.runs import Run, runs_of

_BENT, _STRAIGHT = 24, 8
"""Divisions of a member with and without a distributed load. With 24, a parabola's peak is missed by under 0.2 %."""
_QUARTERS = (0.25, 0.5, 0.75)
_SAME_PLACE = 1e-9
"""Of a member's length."""


@dataclass(frozen=True)
class Stretch:
    """Between two point loads. Row i of `bending` and `thrust` is the coefficient of position**i, by case."""

    start: float
    stop: float
    bending: Array
    thrust: Array


class Stations:
    """Each has its member and position. A point load has a station on each side.

    `bending`, `thrust` and `shear` are (station, case): what the loads give in a simply supported member. All are in
    the units of `statics`. `first` and `last` have each member's end stations.
    """

    def __init__(self, statics: Statics) -> None:
        self.statics = statics
        self.runs = runs_of(statics)
        by_member = {member: run for run in self.runs for member in run.members}
        self.run_of: list[Run] = [by_member[at] for at in range(len(by_member))]
        self.is_bar = np.array([run.is_bar for run in self.run_of])
        self.stretches = [self._stretches(at) for at in range(len(by_member))]

        members, positions, bending, thrust, shear = [], [], [], [], []
        for at, span in enumerate(statics.spans):
            divisions = _BENT if span.is_bent else _STRAIGHT
            if self.is_bar[at]:
                divisions = 1
            for stretch in self.stretches[at]:
                powers = _powers(stretch.start, stretch.stop, divisions)
                members += [at] * len(powers)
                positions.append(powers[:, 1])
                bending.append(powers @ stretch.bending)
                thrust.append(powers[:, :2] @ stretch.thrust)
                shear.append(powers[:, :2] * (1, 2) @ stretch.bending[1:] / statics.lengths[at])
        self.members, self.positions = np.array(members), np.concatenate(positions)
        self.bending = np.vstack(bending)
        self.thrust = np.vstack(thrust)
        self.shear = np.vstack(shear)
        self.first = np.searchsorted(self.members, np.arange(len(by_member)))
        self.last = np.append(self.first[1:], len(members)) - 1

    def _stretches(self, member: int) -> list[Stretch]:
        span, length = self.statics.spans[member], self.statics.lengths[member]
        breaks = sorted({0.0, 1.0, *span.points})
        return [Stretch(start, stop, *span.diagrams((start + stop) / 2, length)) for start, stop in pairwise(breaks)]

    @cached_property
    def quarters(self) -> Array:
        """(member, 3): the stations at the quarter points. A bar has none, and gives its ends."""
        wanted = 2 * np.arange(len(self.first))[:, None] + _QUARTERS
        return np.searchsorted(2 * self.members + self.positions, wanted - _SAME_PLACE)


@lru_cache(maxsize=256)
def _powers(start: float, stop: float, divisions: int) -> Array:
    """1, s and s² at a stretch's stations."""
    grid = np.arange(1, divisions) / divisions
    inside = grid[(grid > start + _SAME_PLACE) & (grid < stop - _SAME_PLACE)]
    return np.vander([start, *inside, stop], 3, increasing=True)

"""A frame made ready for its analyses: of first order, of second order, and of elastic buckling."""

from functools import cached_property

import numpy as np

from framerel.errors import require
from framerel.numerics import Array
from framerel.structures.frames.equilibrium import Statics
from framerel.structures.frames.frame import Frame
from framerel.structures.frames.model import NAMES_SHOWN
from framerel.structures.stability.influence import MOST_SLOPES, Influence
from framerel.structures.stability.limits import Limits, Rules, euler_load
from framerel.structures.stability.stations import Stations

MAX_MEMBERS, MAX_BENT = 200, 100
"""All the members, and those that are not bars. The work grows as about the fourth power of their number."""
_SLOPES = ((0.01, 1), (0.15, 3), (2.0, 4), (np.inf, MOST_SLOPES))
"""The slopes that a member needs for a collapse load within 0.3 %, by its greatest N over Euler's load."""
_PAST_FIRST_YIELD = 3.0
"""No axial force at collapse is likely to be more times that at first yield under one case alone."""
_STRONG_STEEL = 1.5
UNLOADED = 1e-100
"""Stands for a usage of 0, so that its inverse and logarithm are finite."""


class Model:
    def __init__(self, frame: Frame) -> None:
        _require_size(len(frame.members), MAX_MEMBERS)
        self.frame = frame
        self.stations = Stations(Statics(frame))
        bars = self.stations.is_bar.tolist()
        _require_size(bars.count(False), MAX_BENT)
        pairs = list(zip(frame.members, bars, strict=True))
        lacking = [member.id for member, is_bar in pairs if not (member.ei or is_bar)]
        require(not lacking, "members lacks {name} for {names}", name="ei", names=lacking[:NAMES_SHOWN])
        bent = [member.id for member, is_bar in pairs if member.slack and not (is_bar and member.npl)]
        require(
            not bent,
            "only a pin-ended bar with a squash load and no load across it can go slack: {names}",
            names=bent[:NAMES_SHOWN],
        )

    @cached_property
    def first_order(self) -> Influence:
        return Influence(self.stations, [0] * len(self.frame.members))

    @cached_property
    def second_order(self) -> Influence:
        ratios = self._greatest_axial_forces() / self.euler_loads
        counts = [next(count for most, count in _SLOPES if ratio <= most) for ratio in ratios]
        return Influence(self.stations, np.where(self.stations.is_bar, 1, counts).tolist())

    @cached_property
    def for_buckling(self) -> Influence:
        return Influence(self.stations, np.where(self.stations.is_bar, 1, MOST_SLOPES).tolist())

    @cached_property
    def elastic_limits(self) -> Limits:
        return Limits(self.stations, Rules(yields=False))

    @cached_property
    def euler_loads(self) -> Array:
        """Of each member between its own nodes."""
        pairs = zip(self.frame.members, self.frame.lengths, strict=True)
        return np.array([euler_load(member.ei or np.inf, length) for member, length in pairs])

    def _greatest_axial_forces(self) -> Array:
        statics, members = self.stations.statics, self.stations.members
        squash = np.array([member.npl or np.inf for member in self.frame.members])
        plastic = np.array([member.mp or np.inf for member in self.frame.members])
        axial, moments = np.split(self.first_order.by_case, [len(squash)])
        axial = np.abs(axial[members] + self.stations.thrust) * statics.force_unit
        usage = np.abs(moments) * statics.unit / plastic[members, None] + axial / squash[members, None]
        at_first_yield = np.maximum.reduceat(axial / (usage.max(axis=0) + UNLOADED), self.stations.first).max(axis=1)
        return np.minimum(_PAST_FIRST_YIELD * at_first_yield, _STRONG_STEEL * squash)


def _require_size(count: int, limit: int) -> None:
    require(
        count <= limit,
        "a second-order analysis takes up to {members} members, of which {bent} may bend; found {count}",
        members=MAX_MEMBERS,
        bent=MAX_BENT,
        count=count,
    )

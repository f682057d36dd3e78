"""A frame's responses as the member checks take them: (member, set, station, force), in kN and m."""

from functools import cached_property

import numpy as np

from framerel.numerics import Array
from framerel.steel.members import MY, VZ, MemberForces, N
from framerel.structures.stability.model import Model

UPRIGHT = 0.26
"""A member whose run over its length is less, one within 15° of the vertical, is a column."""
_CENTRAL = 0.02  # of the frame's size; a column this near its middle has no outer flange
_NOISE = 1e-9  # of the largest force


class ForceReader:
    """A positive moment compresses the upper flange, or a column's outer one, whichever way the member was typed."""

    def __init__(self, model: Model) -> None:
        self._model, self._stations = model, model.stations
        stations, frame = model.stations, model.frame
        longest = int((stations.last - stations.first).max()) + 1
        own = np.minimum(stations.first[:, None] + np.arange(longest), stations.last[:, None])
        self._places = np.hstack([own, stations.quarters])

        from_middle = frame.xy[frame.ends, 0].mean(axis=1) - (frame.xy[:, 0].min() + frame.xy[:, 0].max()) / 2
        is_column = np.abs(frame.along[:, 0]) < UPRIGHT
        self.has_sides = ~is_column | (np.abs(from_middle) > _CENTRAL * np.ptp(frame.xy, axis=0).max())
        self._signs = np.where(np.where(is_column, frame.across[:, 0] * from_middle, frame.across[:, 1]) < 0, -1, 1)
        self._is_pin_ended = np.array([run.is_pin_ended for run in stations.run_of])[stations.members]
        self._is_slack = np.array([member.slack for member in frame.members])

    def of(self, responses: Array, factors: Array) -> Array:
        """`responses` is (response, set), and `factors` (case, set) the loads that gave them.

        A pin-ended member keeps its first-order moments, since its checks add its own second-order effects.
        """
        stations, statics = self._stations, self._stations.statics
        count, members = len(stations.first), stations.members
        axial, moments = responses[-len(members) - count : -len(members)], responses[-len(members) :]
        moments = np.where(self._is_pin_ended[:, None], self._model.first_order.by_case[count:] @ factors, moments)
        of_ends = moments - stations.bending @ factors
        end_shear = (of_ends[stations.last] - of_ends[stations.first]) / statics.lengths[:, None]

        forces = np.zeros((len(members), factors.shape[1], 4))
        forces[..., N] = (axial[members] + stations.thrust @ factors) * statics.force_unit
        forces[..., MY] = moments * self._signs[members, None] * statics.unit
        forces[..., VZ] = (end_shear[members] + stations.shear @ factors) * statics.force_unit
        forces[np.abs(forces) < _NOISE * np.abs(forces).max(axis=(0, 2), keepdims=True)] = 0
        forces = forces[self._places].transpose(0, 2, 1, 3)
        forces[self._is_slack] = np.maximum(forces[self._is_slack], 0)
        return np.ascontiguousarray(forces)

    @cached_property
    def by_case(self) -> Array:
        """To first order, with every bar taut."""
        return self.of(self._model.first_order.by_case, np.eye(len(self._model.frame.cases)))

    def member_forces(self) -> list[MemberForces]:
        stations, lengths = self._stations, self._model.frame.lengths
        forces = []
        for values, first, last, length in zip(self.by_case, stations.first, stations.last, lengths, strict=True):
            forces.append(MemberForces(values[:, : last - first + 1], stations.positions[first : last + 1], length))
        return forces

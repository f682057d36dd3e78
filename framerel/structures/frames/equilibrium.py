"""The equations of equilibrium of a frame.

Each member has three unknown forces: the bending moments at its start and at its end, positive with tension on the
right of its direction, and its axial force, positive in tension. Loads on a member add the diagrams of a simply
supported beam, whose reactions go to its nodes. Each node that is free to move or turn gives an equation:

    matrix · forces + loading · (factors on the load cases) = 0
"""

from dataclasses import dataclass, field

import numpy as np

from framerel.errors import require
from framerel.numerics import Array
from framerel.structures.frames.frame import Frame
from framerel.structures.geometry import Load

_ALONG = 0.002
"""A load within this angle of a member's axis, in radians, runs along it: the rest is the rounding of its nodes."""
_POSITION_DIGITS = 9
"""Point loads whose `at` agrees to this many decimals stand at one place."""


@dataclass
class SpanLoads:
    """The loads on one member, in its own axes, with a column for each case.

    `spread` has the rows along and across. `points` has, for each position, the rows along, across and moment.
    """

    spread: Array
    points: dict[float, Array] = field(default_factory=dict)

    @property
    def is_bent(self) -> bool:
        """Whether a distributed load curves the moment diagram."""
        return bool(self.spread[1].any())

    @property
    def is_loaded_across(self) -> bool:
        return self.is_bent or any(point[1:].any() for point in self.points.values())

    def diagrams(self, inside: float, length: float) -> tuple[Array, Array]:
        """The moment and the axial force of a simply supported beam, as polynomials in the position.

        They hold between the two point loads that have the position `inside` between them. Row i is the coefficient of
        position**i.
        """
        along, across = self.spread
        bending = np.outer([0, -1, 1], across * length**2 / 2)
        thrust = np.outer([0.5, -1], along * length)
        for at, (push, force, moment) in self.points.items():
            if inside < at:
                bending[1] += (at - 1) * force * length + moment
                thrust[0] += (1 - at) * push
            else:
                bending[0] -= at * force * length + moment
                bending[1] += at * force * length + moment
                thrust[0] -= at * push
        return bending, thrust


class Statics:
    """A frame's equations, with lengths in units of `length` and moments in units of `unit`.

    `free` marks the freedoms (node, x or y or rotation) that have an equation. `joints` lists for each node the
    (member, end) that are rigidly joined there. `released` lists the unknown moments that are zero.
    """

    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        self.length = float(frame.lengths.mean())
        self.lengths = frame.lengths / self.length
        largest_mp = max(member.mp for member in frame.members)
        self.unit = largest_mp or self.length * max(member.npl or 1.0 for member in frame.members)

        self._nodal = np.zeros((len(frame.nodes), 3, len(frame.cases)))
        self.spans = [SpanLoads(np.zeros((2, len(frame.cases)))) for _ in frame.members]
        for load in frame.loads:
            self._add(load)
        self._require_unbent_bars()

        self.released: list[int] = []
        self.joints: list[list[tuple[int, int]]] = [[] for _ in frame.nodes]
        for at, member in enumerate(frame.members):
            for end in (0, 1):
                if member.is_released(end):
                    self.released.append(3 * at + end)
                else:
                    self.joints[frame.ends[at, end]].append((at, end))

        self.free = frame.free(3)
        for node, rigid_ends in enumerate(self.joints):
            if self.is_bare(node) and not rigid_ends:
                self.free[node, 2] = False  # a full hinge: its own rotation means nothing
        self.matrix = self._forces_on_nodes()[self.free]
        self.matrix[:, self.released] = 0
        self.loading = self._nodal[self.free]
        frame.require_stable(self.matrix, np.nonzero(self.free)[0])

    @property
    def force_unit(self) -> float:
        return self.unit / self.length

    def is_bare(self, node: int) -> bool:
        """Whether nothing but its members puts a moment on the node."""
        return bool(self.free[node, 2]) and not self._nodal[node, 2].any()

    def _add(self, load: Load) -> None:
        frame, place = self.frame, f"loads ({load.case})"
        case = frame.cases.index(load.case)
        force = np.array([load.fx, load.fy]) / self.force_unit
        moment = load.m / self.unit
        if load.member is None:
            self._nodal[frame.node_number(str(load.node), place), :, case] += [*force, moment]
            return
        member = frame.bar_number(load.member, place)
        if load.is_spread:
            self._add_spread(member, case, load)
        if force.any() or moment:
            self._add_point(member, case, round(load.at or 0.0, _POSITION_DIGITS), force, moment)

    def _in_own_axes(self, member: int, force: Array) -> tuple[float, float]:
        along = self.frame.along[member] @ force
        across = self.frame.across[member] @ force
        return along, across if abs(across) > _ALONG * abs(along) else 0.0

    def _add_spread(self, member: int, case: int, load: Load) -> None:
        plan_share, height_share = np.abs(self.frame.along[member])
        typed = np.array([load.qx + height_share * load.qx_plan, load.qy + plan_share * load.qy_plan])
        spread = typed * self.length / self.force_unit
        self.spans[member].spread[:, case] += self._in_own_axes(member, spread)
        self._nodal[self.frame.ends[member], :2, case] += spread * self.lengths[member] / 2

    def _add_point(self, member: int, case: int, at: float, force: Array, moment: float) -> None:
        start, end = self.frame.ends[member]
        couple = moment / self.lengths[member] * self.frame.across[member]
        self._nodal[start, :2, case] += (1 - at) * force - couple
        self._nodal[end, :2, case] += at * force + couple
        # A force at the very end acts on the node. A moment there stays in the member, which may be released from it.
        along, across = (0.0, 0.0) if at in (0, 1) else self._in_own_axes(member, force)
        if along or across or moment:
            points = self.spans[member].points.setdefault(at, np.zeros((3, len(self.frame.cases))))
            points[:, case] += [along, across, moment]

    def _require_unbent_bars(self) -> None:
        for member, span in zip(self.frame.members, self.spans, strict=True):
            require(
                not (member.is_bar and span.is_loaded_across),
                "member {name} has mp 0, so it carries no load across it; give its mp, or put the load on its nodes",
                name=member.id,
            )

    def _forces_on_nodes(self) -> Array:
        """The force in x and y, and the moment, on each node from a unit value of each unknown."""
        frame = self.frame
        matrix = np.zeros((len(frame.nodes), 3, 3 * len(frame.members)))
        matrix[:, :2, 2::3] = frame.axial_matrix()
        start, end = frame.ends.T
        start_moment = 3 * np.arange(len(frame.members))
        end_moment = start_moment + 1
        shear = frame.across / self.lengths[:, None]
        matrix[start, :2, start_moment] = matrix[end, :2, end_moment] = shear
        matrix[start, :2, end_moment] = matrix[end, :2, start_moment] = -shear
        matrix[start, 2, start_moment] = 1
        matrix[end, 2, end_moment] = -1
        return matrix

"""Elastic moments at a frame's sections, from the loads and from rotations that are imposed there."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from framerel.errors import Warnings, require, warn_if
from framerel.numerics import Array, gauss_legendre
from framerel.structures.elastic import ForceMethod
from framerel.structures.frames.equilibrium import SpanLoads, Statics
from framerel.structures.frames.frame import Member
from framerel.structures.frames.model import NAMES_SHOWN, PlasticModel

_APART = 0.02
"""A moving section stays this share of its stretch away from the sections at its ends."""
_DETERMINATE = 1e-6
"""If no section has this share of a member's stiffness, the frame is determinate and the rest is noise."""
_SAME_USAGE = 1e-12


@dataclass(frozen=True)
class Influence:
    """Moments = loads·q − stiffness·θ, for factors q on the cases and rotations θ imposed at the sections.

    `stiffness` is scaled to a largest term of 1; `mp` is at m0 = 1.
    """

    loads: Array
    stiffness: Array
    mp: Array
    brittle: Array


class ElasticFrame:
    """Without `ea` a member does not stretch. Without any `ei`, all members are equally stiff."""

    def __init__(self, model: PlasticModel) -> None:
        assert model.statics is not None
        self.model, members = model, model.statics.frame.members
        self.warnings = _check_stiffnesses(members)
        self.brittle = np.array([any(members[at].brittle for at in section.members) for section in model.sections])
        flexibility, gaps = _flexibility(model.statics)

        equations = np.vstack([model.equilibrium, np.eye(model.unknowns)[list(model.released)]])
        loading = np.vstack([model.loading, np.zeros((len(model.released), len(model.cases)))])
        method = ForceMethod(equations, flexibility)
        self._self_stresses = method.self_stresses
        self._least_stiffness = 1 / flexibility.max()
        self._forces = method.forces(loading, gaps)

    def influence(self, loads: Array, positions: Mapping[int, float], acts: Array | float = 1.0) -> Influence:
        """A moving section is put at `positions`, or else where the elastic moment under `loads` peaks.

        Only the cases marked in `acts` have an effect.
        """
        model = self.model
        rows = self._moment_rows(loads * acts, positions)
        of_forces, of_loads = rows[:, : model.unknowns], rows[:, model.unknowns :]
        in_self_stresses = of_forces @ self._self_stresses
        stiffness = in_self_stresses @ in_self_stresses.T
        return Influence(
            loads=(of_forces @ self._forces + of_loads) * acts,
            stiffness=stiffness / max(stiffness.max(), _DETERMINATE * self._least_stiffness),
            mp=np.array([section.mp for section in model.sections]),
            brittle=self.brittle,
        )

    def _moment_rows(self, loads: Array, positions: Mapping[int, float]) -> Array:
        """Each section's moment over the forces and the loads, in the one of its checks that is used most."""
        model, forces = self.model, self._forces @ loads
        rows = np.zeros((len(model.sections), model.unknowns + len(model.cases)))
        most_used = np.full(len(model.sections), -np.inf)
        for check in model.checks:
            apart = _APART * (check.stop - check.start)
            wanted = positions.get(check.section, check.peak(forces, loads))
            position = float(np.clip(wanted, check.start + apart, check.stop - apart))
            usage = abs(check.moment(position, forces, loads)) / check.mp
            if usage > most_used[check.section] * (1 + _SAME_USAGE):
                most_used[check.section] = usage
                columns, values = check.row(position, model.unknowns)
                rows[check.section] = 0
                rows[check.section, columns] = values
        return rows


def _check_stiffnesses(members: Sequence[Member]) -> Warnings:
    bending = [member for member in members if not member.is_bar]
    blank = [member.id for member in bending if member.ei is None]
    none_given = len(blank) == len(bending) and not any(member.ea for member in members)
    require(
        not blank or none_given, "members lacks ei for {names}; give it for every member", names=blank[:NAMES_SHOWN]
    )
    return warn_if(
        none_given and len({member.mp for member in bending}) > 1,
        "members has no ei, so all are taken as equally stiff although their mp differ",
    )


def _flexibility(statics: Statics) -> tuple[Array, Array]:
    """The members' end rotations and stretches: from unit values of the unknown forces, and from each case's loads."""
    frame = statics.frame
    flexibility = np.zeros((3 * len(frame.members),) * 2)
    gaps = np.zeros((3 * len(frame.members), len(frame.cases)))
    for at, (member, length, span) in enumerate(zip(frame.members, statics.lengths, statics.spans, strict=True)):
        moments, axial = slice(3 * at, 3 * at + 2), 3 * at + 2
        if not member.is_bar:
            softness = length / (member.ei or 1.0)
            flexibility[moments, moments] = softness / 6 * np.array([[2, 1], [1, 2]])
            gaps[moments] = softness * _end_rotations(span, length)
        if member.ea:
            flexibility[axial, axial] = length / (member.ea * statics.length**2)
    return flexibility, gaps


def _end_rotations(span: SpanLoads, length: float) -> Array:
    """∫ (1 − s, s)·M ds of the simply supported beam. Two Gauss points between point loads make it exact."""
    nodes, weights = gauss_legendre(2)
    rotations = np.zeros((2, span.spread.shape[1]))
    for start, stop in pairwise([0.0, *sorted(span.points), 1.0]):
        positions = start + (stop - start) * nodes
        bending, _ = span.diagrams(positions[0], length)
        moments = positions[:, None] ** np.arange(3) @ bending
        rotations += (stop - start) * (np.array([1 - positions, positions]) * weights) @ moments
    return rotations

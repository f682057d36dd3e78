"""Elastic moments at a frame's sections, by the force method."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from framerel.errors import Warnings, require, warn_if
from framerel.numerics import Array, gauss_legendre
from framerel.structures.frames.frame import Frame
from framerel.structures.frames.model import PlasticModel
from framerel.structures.frames.statics import Statics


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

    def __init__(self, frame: Frame, model: PlasticModel) -> None:
        from scipy.linalg import null_space

        members, statics = frame.members, Statics(frame)
        blank = [member.id for member in members if member.ei is None]
        require(
            not blank or (len(blank) == len(members) and not any(member.ea for member in members)),
            "members lacks ei for {names}; give it for every member",
            names=blank[:10],
        )
        self.warnings: Warnings = warn_if(
            bool(blank) and len({member.mp for member in members}) > 1,
            "members has no ei, so all are taken as equally stiff although their mp differ",
        )
        self.model = model
        self._brittle = np.array([any(members[at].brittle for at in section.members) for section in model.sections])
        flexibility, gaps = np.zeros((model.unknowns,) * 2), np.zeros((model.unknowns, len(model.cases)))
        nodes, weights = gauss_legendre(2)
        for at, (member, length, span) in enumerate(zip(members, statics.lengths, statics.spans, strict=True)):
            soft, ends = length / (member.ei or 1.0), slice(3 * at, 3 * at + 2)
            flexibility[ends, ends] = soft / 6 * np.array([[2, 1], [1, 2]])
            flexibility[3 * at + 2, 3 * at + 2] = length / (member.ea * statics.length**2) if member.ea else 0.0
            for start, stop in pairwise([0.0, *sorted(span.points), 1.0]):
                s = start + (stop - start) * nodes
                gaps[ends] += (
                    soft
                    * (stop - start)
                    * (np.array([1 - s, s]) * weights)
                    @ (s[:, None] ** np.arange(3) @ span.diagrams(s[0], length)[0])
                )
        equations = np.vstack([model.equilibrium, np.eye(model.unknowns)[list(model.released)]])
        particular = np.linalg.lstsq(
            equations, -np.vstack([model.loading, np.zeros((len(model.released), len(model.cases)))]), rcond=None
        )[0]
        states = null_space(equations)
        values, vectors = np.linalg.eigh(states.T @ flexibility @ states)
        elastic = values > 1e-12 * flexibility.max()
        self._root = states @ vectors[:, elastic] / np.sqrt(values[elastic])
        self._root_size = 1 / np.sqrt(flexibility.max())
        self._forces = particular - self._root @ (self._root.T @ (flexibility @ particular + gaps))

    def influence(self, loads: Array, positions: Mapping[int, float]) -> Influence:
        """A moving section is put at `positions`, or else where the elastic moment under `loads` peaks."""
        model, z = self.model, self._forces @ loads
        rows, usage = (
            np.zeros((len(model.sections), model.unknowns + len(model.cases))),
            np.full(len(model.sections), -1.0),
        )
        for check in model.checks:
            margin = 0.02 * (check.stop - check.start)  # keeps it apart from the sections at its ends
            s = float(
                np.clip(positions.get(check.section, check.peak(z, loads)), check.start + margin, check.stop - margin)
            )
            if (used := abs(check.moment(s, z, loads)) / check.mp) > usage[check.section] + 1e-12:
                usage[check.section], rows[check.section] = used, 0
                np.add.at(rows[check.section], *check.row(s, model.unknowns))
        root = rows[:, : model.unknowns] @ self._root
        stiffness = root @ root.T
        return Influence(
            rows @ np.vstack([self._forces, np.eye(len(model.cases))]),
            stiffness / max(stiffness.max(), 1e-6 * self._root_size**2),
            np.array([section.mp for section in model.sections]),
            self._brittle,
        )

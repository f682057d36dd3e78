"""Plastic collapse under the loads as typed, and the design of least weight."""

from dataclasses import dataclass

import numpy as np

from framerel.errors import InputError, Message, SolverError, Warnings, warn_if
from framerel.numerics import Array
from framerel.structures.frames.frame import Frame
from framerel.structures.frames.model import NO_COLLAPSE, PlasticModel, place_name
from framerel.structures.frames.programme import Hinge, Mechanism, Programme
from framerel.structures.frames.statics import plastic_model


@dataclass(frozen=True)
class Moment:
    member: str
    position: float
    moment: float
    mp: float


@dataclass(frozen=True)
class Collapse:
    """`moments` are at collapse. Where part of the frame stays rigid, they are one of many sets in equilibrium."""

    model: PlasticModel
    load_factor: float
    mechanism: Mechanism
    moments: tuple[Moment, ...]

    @property
    def m0(self) -> float:
        return 1 / self.load_factor

    @property
    def redundancy(self) -> int:
        return self.model.redundancy


def hinge_name(model: PlasticModel, hinge: Hinge) -> Message | str:
    """By its true position. A peak that has reached an end is told apart from that end's own section."""
    if model.chords is None:
        return model.sections[hinge.section].name
    if hinge.position in (0, 1) and any(one.section == hinge.section for one in model.elementary):
        return Message("{member} span", member=model.members[hinge.member])
    return place_name(model.members[hinge.member], hinge.position)


def first_mechanism(programme: Programme, loads: Array) -> Mechanism:
    """The deterministic mechanism: design strengths under `loads`."""
    mechanism = programme.solve(np.ones(len(programme.model.sections)), loads, exact=True)
    if mechanism is None:
        raise InputError(NO_COLLAPSE)
    return mechanism


def collapse(structure: Frame | PlasticModel) -> Collapse:
    """All cases act together. Axial force reduces mp in the members that have npl."""
    model = (
        structure
        if isinstance(structure, PlasticModel)
        else plastic_model(structure, "curve" if any(member.npl for member in structure.members) else "none")
    )
    programme, loads = Programme(model), np.ones(len(model.cases))
    mechanism = first_mechanism(programme, loads)
    z, q = programme.state
    moments = tuple(
        Moment(
            model.members[check.member],
            check.peak(z, q),
            round(check.moment(check.peak(z, q), z, q) / check.mp, 8) * check.mp * model.unit + 0.0,
            check.mp * model.unit,
        )
        for check in model.checks
    )
    return Collapse(model, mechanism.load_factor(np.ones(len(model.sections)), loads), mechanism, moments)


@dataclass(frozen=True)
class MinimumWeight:
    """`groups` gives each group's mp and total length; `weight` is Σ mp·length."""

    groups: dict[str, tuple[float, float]]
    warnings: Warnings

    @property
    def weight(self) -> float:
        return sum(mp * length for mp, length in self.groups.values())


def minimum_weight(frame: Frame) -> MinimumWeight:
    """The mp of each group that carries the loads at factor 1. A member with no group is a group of its own."""
    from scipy import sparse
    from scipy.optimize import linprog

    model = plastic_model(frame, "none")
    size = collapse(model).m0
    owners = [member.group or member.id for member in frame.members]
    groups = list(dict.fromkeys(owners))
    lengths = np.bincount([groups.index(owner) for owner in owners], frame.lengths)
    count, loads = model.unknowns, np.full(len(model.cases), 1 / size)
    group_of = [groups.index(owners[check.member]) for check in model.checks]
    places = [(at, (check.start + check.stop) / 2) for at, check in enumerate(model.checks)]
    bounds = (
        [(0, 0) if at in model.released else (None, None) for at in range(count)]
        + [(load, load) for load in loads]
        + [(0, None)] * len(groups)
    )
    equal = sparse.hstack(
        [
            sparse.csr_array(np.hstack([model.equilibrium, model.loading])),
            sparse.csr_array((len(model.equilibrium), len(groups))),
        ]
    )
    for _ in range(60):
        rows = sparse.lil_array((2 * len(places), len(bounds)))
        for row, (at, s) in enumerate(places):
            columns, values = model.checks[at].row(s, count)
            for side, sign in enumerate((1, -1)):
                rows[2 * row + side, [*columns, count + len(loads) + group_of[at]]] = [*(sign * values), -1]
        found = linprog(
            np.r_[np.zeros(count + len(loads)), lengths / lengths.sum()],
            rows,
            np.zeros(rows.shape[0]),
            equal,
            np.zeros(equal.shape[0]),
            bounds,
        )
        if not found.success:
            break
        z, mp = found.x[:count], found.x[-len(groups) :]
        peaks = [(at, check.peak(z, loads)) for at, check in enumerate(model.checks) if check.moves]
        broken = [
            (at, s) for at, s in peaks if abs(model.checks[at].moment(s, z, loads)) > mp[group_of[at]] + 1e-6 * mp.max()
        ]
        if not broken:
            idle = [name for name, value in zip(groups, mp, strict=True) if value < 1e-9 * mp.max()]
            warnings = warn_if(
                any(member.npl for member in frame.members), "the design of least weight ignores axial force"
            ) + warn_if(
                bool(idle),
                "these groups need no bending strength, so other checks must size them: {names}",
                names=idle[:10],
            )
            return MinimumWeight(
                {
                    name: (float(value * size * model.unit) + 0.0, float(length))
                    for name, value, length in zip(groups, mp, lengths, strict=True)
                },
                warnings,
            )
        places += broken
    raise SolverError("the collapse programme did not converge")

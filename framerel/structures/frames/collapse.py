"""Plastic collapse under the loads as typed, and the strength that just carries them."""

from dataclasses import dataclass

import numpy as np

from framerel.errors import InputError, Message, SolverError, Warnings
from framerel.lazy import once
from framerel.numerics import Array, find_root
from framerel.structures.frames.frame import Frame
from framerel.structures.frames.mechanism import Mechanism
from framerel.structures.frames.model import NAMES_SHOWN, NO_COLLAPSE, PlasticModel
from framerel.structures.frames.programme import EXACT, Programme
from framerel.structures.frames.statics import plastic_model
from framerel.structures.frames.tableau import NOT_CONVERGED

_M0_TOLERANCE = 1e-7
"""Each step doubles the digits of m0, so the last one is far better than this."""
_M0_STEPS = 60
_M0_DROP = 1e-3
"""Where bars squash before any hinge forms, m0 falls by this factor until one does."""
_NO_BENDING = 1e-7
"""A frame that stands with every m0·mp below this share of npl times a length needs no bending strength."""
_MOMENT_DIGITS = 8
"""A moment is rounded to these decimals of its mp, so that one at its limit shows exactly mp."""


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
    @once
    def m0(self) -> float:
        """The factor on mp alone that gives load factor 1."""
        if not self.model.can_squash:
            return 1 / self.load_factor
        return plastic_m0(self.model, np.ones(len(self.model.cases)))

    @property
    def redundancy(self) -> int:
        return self.model.redundancy

    @property
    def warnings(self) -> Warnings:
        """Those of the model, and why there is no m0 if there is none."""
        warnings = self.model.warnings + self.model.brittleness
        if self.load_factor < 1:
            try:
                _ = self.m0
            except InputError as error:
                return (*warnings, error.message)
        return warnings


def collapse(structure: Frame | PlasticModel) -> Collapse:
    """All cases act together. Axial force reduces mp in the members that have npl."""
    if isinstance(structure, PlasticModel):
        model = structure
    else:
        model = plastic_model(structure, "curve" if any(member.npl for member in structure.members) else "none")
    programme, typed = Programme(model), np.ones(len(model.cases))
    mechanism = first_mechanism(programme, typed)
    load_factor = mechanism.load_factor(np.ones(len(model.sections)), typed)
    return Collapse(model, load_factor, mechanism, _moments(model, *programme.state))


def _moments(model: PlasticModel, forces: Array, loads: Array) -> tuple[Moment, ...]:
    moments = []
    for check in model.checks:
        position, mp = check.peak(forces, loads), check.mp * model.unit
        usage = round(check.moment(position, forces, loads) / check.mp, _MOMENT_DIGITS) if check.bends else 0.0
        moments.append(Moment(model.members[check.member], position, usage * mp + 0.0, mp))
    return tuple(moments)


def first_mechanism(programme: Programme, loads: Array) -> Mechanism:
    """The deterministic mechanism: design strengths under `loads`."""
    mechanism = programme.solve(np.ones(len(programme.model.sections)), loads, EXACT)
    if mechanism is None:
        raise InputError(NO_COLLAPSE)
    return mechanism


def plastic_m0(model: PlasticModel, loads: Array) -> float:
    """The factor on mp, and not on npl, at which the frame collapses under `loads`; 0 if it needs no bending strength.

    Each mechanism asks for an m0 of its own, and the answer is the largest. The programme at one mechanism's m0 gives
    the next, until they agree.
    """
    m0 = 1.0
    for _ in range(_M0_STEPS):
        mechanism = first_mechanism(Programme(model, m0), loads)
        needed = _m0_of(mechanism, loads)
        if not model.can_squash or abs(needed - m0) <= _M0_TOLERANCE * m0:
            return needed
        if needed == 0 and m0 * model.table.mp.max() < _NO_BENDING * model.table.npl[model.table.npl > 0].min():
            return 0.0
        m0 = needed or m0 * _M0_DROP
    raise SolverError(NOT_CONVERGED)


def _m0_of(mechanism: Mechanism, loads: Array) -> float:
    """The m0 at which one mechanism absorbs just the work of the loads."""
    table, work = mechanism.model.table, mechanism.work @ loads
    in_bending = table.mp[mechanism.checks] @ np.abs(mechanism.rotations)
    if not mechanism.stretches.any():
        return float(work / in_bending)
    if mechanism.at_m0(0.0).energies.sum() >= work:
        return 0.0
    if in_bending == 0:
        raise InputError(squashed(mechanism))

    def surplus(m0: Array) -> Array:
        return np.array(mechanism.at_m0(float(m0)).energies.sum() - work)

    return float(find_root(surplus, 0.0, 2 * work / in_bending))


def squashed(mechanism: Mechanism) -> Message:
    """Why more mp cannot help against a mechanism without hinges."""
    names = dict.fromkeys(mechanism.model.members[hinge.member] for hinge in mechanism.hinges)
    return Message(
        "no factor on mp is enough, because axial force alone exceeds npl in {names}; raise npl",
        names=list(names)[:NAMES_SHOWN],
    )

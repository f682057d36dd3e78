"""The failure modes of a steel frame in words, with those that read alike taken together."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from framerel.errors import Message
from framerel.numerics import TINY, Array
from framerel.steel.eurocode_checks import Check
from framerel.steel.margins import LARGEST_BETA
from framerel.steel.model import PERMANENT
from framerel.structures.frames.model import NAMES_SHOWN
from framerel.structures.frames.shape import MovedPoint
from framerel.structures.stability.hinges import EVENTS, deflected_shape, hinges_of
from framerel.structures.stability.limits import Event
from framerel.structures.steel_frames.frame import SteelFrame
from framerel.structures.steel_frames.modes import Mode, Union

_MOSTLY_ELASTIC = 0.5
"""If the collapse load grows by a lesser power of the yield stress, it is stiffness that the frame lacks."""
_MINOR = 0.05  # of the greatest weight; a member with less does not name a collapse
_SLIGHT_LOAD = 0.02  # of a mode's loads; a case with less is not named
_COLLAPSE, _INSTABILITY = Message("plastic collapse"), Message("sway or buckling in the plane")
_HIGH_SHEAR = Message("bending with high shear")
_REMOTE = Message("none that is likely")


@dataclass(frozen=True)
class Failure:
    """`members` are its numbers, and `cases` the variable ones that act. `beta` is that of its likeliest form."""

    kind: Message
    members: tuple[int, ...]
    names: tuple[str, ...]
    cases: tuple[str, ...]
    beta: float
    share: float
    mode: Mode

    @property
    def text(self) -> Message:
        return Message("{kind}: {names}", kind=self.kind, names=self.names[:NAMES_SHOWN])

    @property
    def shape(self) -> list[MovedPoint]:
        if self.mode.path:
            return deflected_shape(self.mode.path)
        return [MovedPoint(self.members[0], 0.5, 0.0, 0.0, True)]


def failures_of(frame: SteelFrame, union: Union, correction: float) -> list[Failure]:
    """The greatest share first."""
    alike = defaultdict(list)
    for at, mode in enumerate(union.modes):
        weights = member_weights(frame, mode)
        members = tuple(np.flatnonzero(weights > _MINOR * weights.max()).tolist())
        alike[_kind(frame, mode), members].append(at)
    failures = []
    for (kind, members), places in alike.items():
        likeliest = places[int(np.argmin(union.betas[places].round(6)))]
        mode = union.modes[likeliest]
        failure = Failure(
            kind=kind,
            members=members,
            names=tuple(frame.bars[member].id for member in members),
            cases=_cases(frame, mode),
            beta=float(union.betas[likeliest] + correction),
            share=float(union.shares[places].sum()),
            mode=mode,
        )
        failures.append(failure)
    return sorted(failures, key=lambda one: (-round(one.share, 3), round(one.beta, 3), one.members))


@dataclass(frozen=True)
class MemberFailure:
    kind: Message
    beta: float


def member_failures(frame: SteelFrame, modes: list[Mode], betas: Array) -> list[MemberFailure]:
    """For each member, the likeliest of the modes that it takes part in."""
    weights = np.array([member_weights(frame, mode) for mode in modes])
    takes_part = weights > _MINOR * weights.max(axis=1, keepdims=True)
    own_betas = np.where(takes_part, betas[:, None], np.inf)
    likeliest = own_betas.round(6).argmin(axis=0).tolist()
    return [
        MemberFailure(_kind(frame, modes[at]), float(betas[at]))
        if own_betas[at, member] < LARGEST_BETA
        else MemberFailure(_REMOTE, LARGEST_BETA)
        for member, at in enumerate(likeliest)
    ]


def member_weights(frame: SteelFrame, mode: Mode) -> Array:
    """They add up to 1. If no member yields, each counts by its bending."""
    weights = np.maximum(mode.weights, 0)
    if not weights.any() and mode.path and mode.path.peak:
        stations, statics = frame.model.stations, frame.model.stations.statics
        moments = mode.path.peak.response[-len(stations.members) :]
        softnesses = statics.lengths / [member.ei for member in statics.frame.members]
        weights = np.maximum.reduceat(moments**2, stations.first) * softnesses + TINY
    return weights / weights.sum()


def _kind(frame: SteelFrame, mode: Mode) -> Message:
    if mode.check is Check.SECTION:
        return _HIGH_SHEAR
    if mode.check is not None and mode.forces is not None:
        return frame.for_beta.modes(np.full(len(frame.bars), mode.check), mode.forces)[mode.weights.argmax()]
    assert mode.path is not None
    if mode.weights.sum() < _MOSTLY_ELASTIC:
        return _INSTABILITY
    events = [hinge.event for hinge in hinges_of(mode.path) if hinge.event is not Event.SLACK]
    if events and (events[-1] >= Event.SQUASH or set(events) == {Event.TENSION}):
        return EVENTS[events[-1]]
    return _COLLAPSE


def _cases(frame: SteelFrame, mode: Mode) -> tuple[str, ...]:
    patterns = frame.patterns
    by_case = patterns.acts[mode.pattern] * (mode.coefficients @ patterns.of_kind)
    is_felt = by_case > _SLIGHT_LOAD * np.abs(mode.coefficients).sum()
    return tuple(
        one.case for one, felt in zip(patterns.actions, is_felt, strict=True) if felt and one.kind not in PERMANENT
    )

"""From a frame as typed to its plastic model. Every analysis of a frame starts here, once."""

from collections.abc import Sequence

import numpy as np

from framerel.errors import InputError, Warnings, require_choice, warn_if
from framerel.structures.frames.elementary import elementary_mechanisms
from framerel.structures.frames.equilibrium import Statics
from framerel.structures.frames.frame import Frame, Member
from framerel.structures.frames.model import NAMES_SHOWN, NO_COLLAPSE, PlasticModel
from framerel.structures.frames.sections import Sections
from framerel.structures.frames.straighten import straightened

AXIAL = ("none", "flat", "curve")
_TOKEN = 1e-3
"""A value that is this far from the others stands for zero, or for no limit."""


def plastic_model(frame: Frame, axial: str | None = None) -> PlasticModel:
    """The equations, sections and elementary mechanisms of a frame.

    With `axial` "curve", a member that has npl yields at mp·(1 − (|N|/npl)^1.5). With "flat", members steeper than 45°
    yield at 0.85·mp.
    """
    require_choice("axial", axial or "none", AXIAL)
    if axial == "curve" and not any(member.npl for member in frame.members):
        raise InputError("axial is 'curve', but no member has npl; give npl, or choose 'flat'")
    straight = straightened(frame)
    statics = Statics(straight.frame)
    found = Sections(statics, axial or "none")
    if not found.sections and any(member.npl for member in frame.members):
        raise InputError("no member can bend, so only npl limits these loads; FR_FRAME counts it if axial is 'curve'")
    if not found.sections:
        raise InputError(NO_COLLAPSE)
    return PlasticModel(
        equilibrium=statics.matrix,
        loading=statics.loading,
        released=statics.released,
        sections=found.sections,
        checks=found.checks,
        cases=frame.cases,
        members=[member.id for member in frame.members],
        steel=np.array([member.mp for member in frame.members]) * frame.lengths,
        unit=statics.unit,
        elementary=elementary_mechanisms(statics, found.checks),
        chords=frame.xy[frame.ends],
        statics=statics,
        axial=axial,
        warnings=_axial_warnings(frame, axial) + _arch_warnings(frame, axial, straight.flat_arches),
    )


def _axial_warnings(frame: Frame, axial: str | None) -> Warnings:
    """Name the members that are taken to carry any axial force, where the user may think otherwise."""
    members = frame.members
    if axial is None and any(member.npl for member in members):
        return warn_if(True, "members has npl, but settings has no axial, so axial force is ignored")
    token = _TOKEN * max(member.mp for member in members)
    bars = [member for member in members if _is_pin_ended(member) and member.mp <= token]
    unlimited_bars = [bar.id for bar in bars if not (bar.npl and axial == "curve")]
    return warn_if(
        bool(unlimited_bars),
        "these bars are taken to carry any axial force: {names}. FR_FRAME checks them if they have npl and axial is "
        "'curve'",
        names=unlimited_bars[:NAMES_SHOWN],
    )


def _is_pin_ended(member: Member) -> bool:
    return member.is_released(0) and member.is_released(1)


def _limits_thrust(member: Member, length: float) -> bool:
    """A token npl does not. A real one is mp over a lever arm, which is more than a thousandth of the length."""
    return member.npl is not None and (_is_pin_ended(member) or _TOKEN * member.npl * length < member.mp)


def _arch_warnings(frame: Frame, axial: str | None, arches: Sequence[Sequence[int]]) -> Warnings:
    """A flat arch is harmless if a squash load limits its thrust."""
    names: list[str] = []
    for arch in arches:
        if axial != "curve" or not any(_limits_thrust(frame.members[at], frame.lengths[at]) for at in arch):
            names += [frame.members[at].id for at in arch if frame.members[at].id not in names]
    return warn_if(
        bool(names),
        "members {names} are nearly in line, and work as a very flat arch with no limit on its thrust, which "
        "overstates the strength; put their nodes in line, or give npl and set axial to 'curve'",
        names=names[:NAMES_SHOWN],
    )

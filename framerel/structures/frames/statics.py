"""From a frame as typed to its plastic model. Every analysis of a frame starts here, once."""

from collections.abc import Sequence

import numpy as np

from framerel.errors import InputError, Warnings, require_choice, warn_if
from framerel.structures.frames.elementary import elementary_mechanisms
from framerel.structures.frames.equilibrium import Statics
from framerel.structures.frames.frame import Frame
from framerel.structures.frames.model import NAMES_SHOWN, NO_COLLAPSE, PlasticModel
from framerel.structures.frames.sections import Sections
from framerel.structures.frames.straighten import straightened

AXIAL = ("none", "flat", "curve")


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
        warnings=_axial_warnings(frame, axial) + _arch_warnings(frame, axial, straight.flat_arches),
    )


def _axial_warnings(frame: Frame, axial: str | None) -> Warnings:
    """Name the members that are taken to carry any axial force, where the user may think otherwise."""
    members = frame.members
    if axial is None and any(member.npl for member in members):
        return warn_if(True, "members has npl, but settings has no axial, so axial force is ignored")
    unlimited_bars = [member.id for member in members if member.is_bar and not (member.npl and axial == "curve")]
    return warn_if(
        bool(unlimited_bars),
        "these bars are taken to carry any axial force: {names}. To check them, give npl and set axial to 'curve'",
        names=unlimited_bars[:NAMES_SHOWN],
    )


def _arch_warnings(frame: Frame, axial: str | None, arches: Sequence[Sequence[int]]) -> Warnings:
    """A flat arch is harmless if a squash load limits its thrust."""
    names: list[str] = []
    for arch in arches:
        members = [frame.members[at] for at in arch]
        if axial != "curve" or not any(member.npl for member in members):
            names += [member.id for member in members if member.id not in names]
    return warn_if(
        bool(names),
        "members {names} are nearly in line, and work as a very flat arch with no limit on its thrust, which "
        "overstates the strength; put their nodes in line, or give npl and set axial to 'curve'",
        names=names[:NAMES_SHOWN],
    )

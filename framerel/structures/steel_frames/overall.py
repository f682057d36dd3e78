"""Imperfections in the shape of the frame's own buckling modes.

A lean and the members' bows leave some modes unstirred: those of an arch, a latticed strut, or a column that other
members divide without holding it.
"""

import numpy as np

from framerel.numerics import TIE_DECIMALS, Array
from framerel.steel import eurocode
from framerel.structures.stability.buckling import Buckling, BucklingMode
from framerel.structures.stability.influence import Influence
from framerel.structures.steel_frames.frame import SteelFrame

_STOCKY = 25
"""A mode with a higher critical factor may be ignored, by EN 1993-1-1, 6.3.1.2(4)."""
_PLATEAU = 0.2
_STRAINED = 0.3  # of the mode's highest stress; the critical section is among those that reach it
_NEARLY_CRITICAL = 1.01  # the least critical factor that is amplified by; the analysis itself reports a lower one
_MODES_FOR_BETA = 3
_STIRRED = 0.5
"""A mode needs no variable of its own if the leans and bows give it this share of its slope."""


def mode_responses(frame: SteelFrame, buckling: Buckling, scale: float) -> list[Array]:
    """What the imperfection of EN 1993-1-1, 5.3.2(11) adds to the forces under `scale` times the loads, by mode."""
    found = []
    for mode in buckling.modes:
        critical = mode.factor / scale
        if critical < _STOCKY:
            growth = 1 / (max(critical, _NEARLY_CRITICAL) - 1)
            found.append(mode.response * _amplitude(frame, buckling, mode) * growth)
    return found


def _amplitude(frame: SteelFrame, buckling: Buckling, mode: BucklingMode) -> float:
    """It strains the critical section as the bow of its buckling curve strains a pinned strut of equal slenderness."""
    model, stations = frame.model, frame.model.stations
    statics, owners = stations.statics, stations.members
    squash = np.array([member.npl for member in model.frame.members])[owners] / statics.force_unit
    with_thrust = [member.mp / (1 - member.web_share / 2) for member in model.frame.members]
    plastic = np.array(with_thrust)[owners] / statics.unit
    axial, moments = np.split(mode.response[model.for_buckling.slope_count :], [len(frame.bars)])
    stresses = np.abs(axial[owners]) / squash + np.abs(moments) / plastic
    at_buckling = np.maximum(buckling.thrusts, 0) * mode.factor / squash

    station = int(np.argmax(np.where(stresses >= _STRAINED * stresses.max(), stresses * at_buckling, -1)))
    if not at_buckling[station]:
        return 0.0
    curve = eurocode.flexural_curves(frame.bars[owners[station]].section)[0]
    eccentricity = eurocode.IMPERFECTIONS[curve] * max(at_buckling[station] ** -0.5 - _PLATEAU, 0)
    return float(eccentricity * at_buckling[station] / stresses[station])


def unstirred_modes(frame: SteelFrame, influence: Influence, others: Array, slope: float) -> Array:
    """(slope, variable), beside the `others`. Each has the root mean square `slope` over the compressed members."""
    if not influence.slope_count:
        return np.zeros((0, 0))
    buckling, fine = frame.buckling(frame.most_compressing), frame.model.for_buckling
    shared = fine.chords[influence.owners] + influence.degrees
    weights = np.maximum(buckling.softenings[shared], 0)
    total = weights[influence.chords].sum()
    found = []
    for mode in buckling.modes[:_MODES_FOR_BETA] if total else ():
        shape = mode.slopes[shared]
        size = np.sqrt(weights @ shape**2 / total)
        if not size or mode.factor > _STOCKY or _is_within_pinned_runs(influence, weights * shape**2):
            continue
        shape = shape / size * np.sign(shape[np.abs(shape).round(TIE_DECIMALS).argmax()])
        stirred = np.linalg.norm((weights * shape) @ others) / total
        if stirred < _STIRRED * slope:
            found.append(shape * np.sqrt(slope**2 - stirred**2))
    return np.array(found).reshape(-1, influence.slope_count).T


def _is_within_pinned_runs(influence: Influence, work: Array) -> bool:
    """Such a member is checked by its buckling curve."""
    runs = influence.stations.run_of
    is_own_bending = np.array([run.is_pin_ended and not run.is_bar for run in runs])[influence.owners]
    return bool(work[is_own_bending].sum() > _STIRRED * work.sum())

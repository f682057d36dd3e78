"""Whether first-order plastic theory overstates a frame whose members' stiffness is known."""

from dataclasses import replace

import numpy as np

from framerel.errors import FramerelError, Message, Warnings, warn_if
from framerel.numerics import Array
from framerel.structures.frames.frame import Frame
from framerel.structures.stability.buckling import Buckling
from framerel.structures.stability.equations import Loaded, Sample
from framerel.structures.stability.influence import Influence
from framerel.structures.stability.limits import Limits, Rules
from framerel.structures.stability.model import Model
from framerel.structures.stability.path import ROUGH, follow

_MATTERS = 0.05
"""Of the collapse load. It is about 0.2 in β."""
_ABSURD_ROTATION = 3.0
"""Mp·L/EI of a steel member is below 0.5 rad. Far above that, the stiffnesses are only ratios."""
_MOST_ANALYSED = 40
"""Members that bend. A larger frame is judged by Merchant and Rankine's formula, which is quick."""
_RATIOS = Message("ei is too small to be in the units of mp, so second-order effects are not checked")


def second_order_doubts(frame: Frame, m0: float, combinations: Array, plastic_factor: float) -> Warnings:
    """`combinations` has the design factor on each case, in rows. `plastic_factor` is their least collapse factor."""
    if not any(member.ei for member in frame.members):
        return ()
    members = [replace(member, mp=m0 * member.mp, brittle=False) for member in frame.members]
    try:
        return _doubts(Model(Frame(frame.nodes, members, frame.loads)), combinations, plastic_factor)
    except FramerelError as error:
        return (Message("second-order effects are not checked: {cause}", cause=error.message),)


def _doubts(model: Model, combinations: Array, plastic_factor: float) -> Warnings:
    critical = min(Buckling(model, row).factor for row in combinations)
    if critical == np.inf:
        return ()
    pairs = zip(model.frame.members, model.frame.lengths, strict=True)
    if np.median([member.mp * length / member.ei for member, length in pairs if member.ei]) > _ABSURD_ROTATION:
        return (_RATIOS,)

    if np.count_nonzero(~model.stations.is_bar) > _MOST_ANALYSED:
        loss = plastic_factor / (plastic_factor + critical)
    else:
        second = _least_factor(model, model.second_order, Rules(euler=True), combinations)
        loss = 1 - second / _least_factor(model, model.first_order, Rules(), combinations)
    return warn_if(
        loss > _MATTERS,
        "second-order effects lower the collapse load by about {percent} % (α_cr = {factor}), which this β leaves "
        "out; use FR_STEEL_FRAME, or the sheet steel-frame",
        percent=round(100 * loss) if loss > _MATTERS else 0,
        factor=float(f"{critical:.3g}"),
    )


def _least_factor(model: Model, influence: Influence, rules: Rules, combinations: Array) -> float:
    limits = Limits(model.stations, rules)
    loaded = (Loaded(influence, limits, Sample.perfect(influence, row)) for row in combinations)
    return min(follow(one, precision=ROUGH).factor for one in loaded)

"""γ_s of a real frame: the loads that it carries as safely as one section would, over those of plastic design."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from framerel.numerics import TIE_DECIMALS, Array
from framerel.steel.model import Design
from framerel.structures.stability.equations import Loaded, Sample
from framerel.structures.stability.limits import Limits, Rules
from framerel.structures.stability.path import follow
from framerel.structures.steel_frames.modes import Union
from framerel.structures.steel_frames.trials import Draw, Trials

_BETA_PER_LOG = 3.7  # about what β loses when the loads grow e times
_BETA_TOLERANCE, _STEPS = 1e-3, 20


@dataclass(frozen=True)
class Coefficient:
    """`load_factor` is that of first-order plastic design. `beta_element` is that of a section used exactly to it."""

    gamma_s: float
    beta_element: float
    load_factor: float


def frame_coefficient(
    plastic: Trials, design: Design, combinations: Array, beta_at: Callable[[float], float]
) -> Coefficient:
    """`plastic` is of first order, with one steel throughout. `beta_at` takes ln of a factor on the loads."""
    frame, influence = plastic.frame, plastic.influence
    steels = [member.steel for member in frame.for_code.members]
    strengths = np.array([1.0 if design.code == "EN" else one.ry * design.working_factor / one.fy for one in steels])
    limits = Limits(frame.model.stations, Rules(sheds=False))
    factors = [follow(Loaded(influence, limits, Sample(row, strengths, np.zeros(0)))).factor for row in combinations]
    governing, load_factor = combinations[np.argmin(np.round(factors, TIE_DECIMALS))], min(factors)

    # The section carries the cases in their shares of the work of that combination's mechanism.
    pattern = int(np.argmax(np.all((frame.patterns.acts > 0) == (governing > 0), axis=1)))
    sizes = (frame.patterns.of_kind * governing).max(axis=1)
    draw = Draw(pattern, sizes, np.zeros(plastic.variables.count))
    section = plastic.collapse_modes(draw, plastic.collapse(draw))[0]
    beta_element = Union([section], plastic.statistics, design.years, np.log(load_factor)).beta

    log_scale = float(np.log(load_factor))
    for _ in range(_STEPS):
        surplus = beta_at(log_scale) - beta_element
        log_scale += surplus / _BETA_PER_LOG
        if abs(surplus) < _BETA_TOLERANCE:
            break
    return Coefficient(float(np.exp(log_scale)) / load_factor, beta_element, load_factor)

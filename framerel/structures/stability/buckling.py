"""Elastic buckling of a frame in its plane: the critical factor, and the lowest modes."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import eigh

from framerel.numerics import Array
from framerel.structures.stability.equations import Equations, Loaded, Sample
from framerel.structures.stability.model import Model
from framerel.structures.stability.slack import slack_limits
from framerel.threads import one_thread

_NO_COMPRESSION = 1e-9  # of the largest force
_NO_SOFTENING = 1e-30
_MOST_MODES = 6
"""A lower mode may be that of some slender part, and hide the one that matters."""


@dataclass(frozen=True)
class BucklingMode:
    """Its `slopes` and its `response` are those of `Model.for_buckling`, at any common scale."""

    factor: float
    slopes: Array
    response: Array


class Buckling:
    """Under the cases times their `factors`. `thrusts` is the compression at each station."""

    @one_thread()
    def __init__(self, model: Model, factors: Array) -> None:
        self._model, first_order, limits = model, model.first_order, model.elastic_limits
        linear = Loaded(first_order, limits, Sample.perfect(first_order, factors))
        slack = slack_limits(linear)
        columns = linear.flow_responses(slack)
        flows = np.linalg.solve(-linear.usage_of(slack, columns), linear.usage(linear.by_load, 1.0)[slack])
        response = linear.by_load + columns @ flows

        axial = response[: len(model.frame.members)]
        axial = np.where([member.slack for member in model.frame.members], np.maximum(axial, 0), axial)
        self.thrusts = -axial[model.stations.members] - model.stations.thrust @ factors
        self._is_compressed = self.thrusts.max() > _NO_COMPRESSION * np.abs(response).max()

        influence = model.for_buckling
        loaded = Loaded(influence, limits, Sample.perfect(influence, factors))
        loose = _one_of_each_cross(model, slack)
        equations = Equations(loaded, loose, loaded.flow_responses(loose), np.zeros(len(loaded.by_load)))
        state = np.concatenate([np.zeros(influence.slope_count), axial, [1.0]])
        self.softenings = -loaded.geometric(state).diagonal()
        """Of each slope, by the axial forces."""
        self.modes = self._modes(equations, state) if self._is_compressed else []

    def _modes(self, equations: Equations, state: Array) -> list[BucklingMode]:
        """The lowest first. A pin-ended bar's own buckling is not among them."""
        elastic, geometric = equations.stiffnesses(state)
        if not elastic.size:
            return []
        softenings, vectors = eigh(
            -geometric, elastic, subset_by_index=(max(len(elastic) - _MOST_MODES, 0), len(elastic) - 1)
        )
        influence, columns = self._model.for_buckling, equations.columns
        modes = []
        for softening, vector in zip(softenings[::-1], vectors.T[::-1], strict=True):
            if softening > max(_NO_SOFTENING, _NO_COMPRESSION * softenings[-1]):
                movements, flows = np.split(vector, [influence.movements.shape[1]])
                slopes = influence.movements @ movements + columns[: influence.slope_count] @ flows
                inputs = -equations.loaded.geometric(state) @ slopes / softening
                response = influence.by_input[:, : influence.slope_count] @ inputs + columns @ flows
                modes.append(BucklingMode(float(1 / softening), slopes, response))
        return modes

    @property
    def factor(self) -> float:
        """α_cr of the frame, or of one bar. Infinite if nothing is compressed."""
        if not self._is_compressed:
            return np.inf
        stations = self._model.stations
        thrusts = np.maximum.reduceat(self.thrusts, stations.first) * stations.statics.force_unit
        of_bars = (stations.is_bar * thrusts / self._model.euler_loads).max()
        return min(
            float(1 / of_bars) if of_bars > _NO_SOFTENING else np.inf, *(mode.factor for mode in self.modes), np.inf
        )


def _one_of_each_cross(model: Model, slack: Array) -> Array:
    """Gravity alone may leave both bars of a cross slack. One of them tightens as soon as the frame sways."""
    frame = model.frame
    ends = frame.xy[frame.ends[model.elastic_limits.members[slack]]]
    kept: list[int] = []
    for at, own in enumerate(ends):
        if not any(_separates(own, ends[other]) and _separates(ends[other], own) for other in kept):
            kept.append(at)
    return slack[kept]


def _separates(line: Array, points: Array) -> bool:
    """Whether two points lie on opposite sides of the line through two others."""
    (dx, dy), offsets = line[1] - line[0], points - line[0]
    return bool(np.prod(dx * offsets[:, 1] - dy * offsets[:, 0]) < 0)

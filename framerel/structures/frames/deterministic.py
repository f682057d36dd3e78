"""The frame at its design values: design strengths, and each case at its design factor."""

from collections.abc import Iterable

import numpy as np

from framerel.errors import InputError
from framerel.numerics import Array
from framerel.structures.frames.collapse import plastic_m0
from framerel.structures.frames.design_points import design_points
from framerel.structures.frames.known import Mode
from framerel.structures.frames.model import NO_COLLAPSE, PlasticModel
from framerel.structures.frames.programme import EXACT, ROUGH, Accuracy, Programme
from framerel.structures.frames.scatter import Scatter

_NUDGES, _NUDGE = 6, 1e-5
"""The programme gives one of several mechanisms that tie. So many solves with strengths this far off give others."""
_SOLVED_EXACTLY = 16
"""Of more combinations, a rough solve picks so many of the worst."""
_TIE = 1e-7
"""Load factors within this share of each other tie."""


class Deterministic:
    """The collapse of the worst combination: its `mode` and `load_factor`. `factors` are those on the cases."""

    def __init__(self, model: PlasticModel, scatter: Scatter, m0: float, factors: Array) -> None:
        self._factors = factors
        self._scatter, self._programme = scatter, Programme(model, m0)
        self._design_strength = np.ones(len(model.sections))
        modes = [self._solve(combination, 0.0) for combination in self._candidates()]
        self._firsts = [mode for mode in modes if mode is not None]
        if not self._firsts:
            raise InputError(NO_COLLAPSE)
        self.mode = min(self._firsts, key=self._load_factor)
        self.load_factor = self._load_factor(self.mode)

    def _candidates(self) -> list[int]:
        combinations = list(range(len(self._scatter.acts)))
        if len(combinations) <= _SOLVED_EXACTLY:
            return combinations
        modes = [self._solve(combination, 0.0, ROUGH) for combination in combinations]
        factors = [np.inf if mode is None else self._load_factor(mode) for mode in modes]
        return sorted(np.argsort(factors, kind="stable")[:_SOLVED_EXACTLY].tolist())

    def _solve(self, combination: int, nudge: Array | float, accuracy: Accuracy = EXACT) -> Mode | None:
        loads = self._factors * self._scatter.acts[combination]
        mechanism = self._programme.solve(self._design_strength + nudge, loads, accuracy)
        return None if mechanism is None else Mode.of(mechanism, combination, self._scatter)

    def _load_factor(self, mode: Mode) -> float:
        loads = self._factors * self._scatter.acts[mode.combination]
        return mode.mechanism.load_factor(self._design_strength, loads)

    def likeliest(self, known: Iterable[Mode], rng: np.random.Generator) -> tuple[Mode, float]:
        """Of the modes that tie at the design values, the likeliest, and its β by FORM."""
        nudges = _NUDGE * rng.standard_normal((_NUDGES, len(self._design_strength)))
        nudged = [self._solve(self.mode.combination, nudge) for nudge in nudges]
        tied = {self.mode.family: self.mode}
        for mode in (*self._firsts, *nudged, *known):
            if mode is not None and self._load_factor(mode) < self.load_factor * (1 + _TIE):
                tied.setdefault(mode.family, mode)
        modes = list(tied.values())
        betas = design_points(self._scatter, np.array([mode.margin for mode in modes])).betas
        return modes[int(betas.argmin())], float(betas.min())


def design_m0(model: PlasticModel, scatter: Scatter) -> float:
    """The factor on mp that gives the worst combination load factor 1."""
    needed = []
    for loads in scatter.design * scatter.acts:
        try:
            needed.append(plastic_m0(model, loads))
        except InputError as error:
            if error.message is not NO_COLLAPSE:
                raise
    if not needed:
        raise InputError(NO_COLLAPSE)
    return max(needed)

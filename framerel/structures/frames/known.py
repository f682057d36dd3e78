"""The mechanisms that the programme has given so far, with their margins and design points."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
from scipy.special import log_ndtr

from framerel.errors import SolverError
from framerel.numerics import Array, dots
from framerel.structures.frames.budget import BUDGET
from framerel.structures.frames.design_points import DesignPoints, design_points
from framerel.structures.frames.mechanism import NEGLIGIBLE, Mechanism
from framerel.structures.frames.programme import Accuracy, Programme
from framerel.structures.frames.scatter import Scatter
from framerel.structures.frames.union import Conditions, Union

_HIGH = 2.0  # standard deviations
_TOLERATED_FAILURES = 0.05
"""If the programme fails on more than this share of the probes, the search cannot be trusted."""


@dataclass(frozen=True, eq=False)
class Mode:
    """A mechanism under one combination of the cases, in which the others do no work."""

    mechanism: Mechanism
    combination: int
    margin: Array

    @classmethod
    def of(cls, mechanism: Mechanism, combination: int, scatter: Scatter) -> "Mode":
        work = mechanism.work * scatter.acts[combination]
        return cls(mechanism, combination, np.concatenate([mechanism.dissipation, -work]))

    @property
    def family(self) -> tuple[frozenset[int], int]:
        return self.mechanism.family, self.combination


@dataclass(frozen=True)
class Likely:
    """The modes that count, likeliest first, and their union."""

    modes: list[Mode]
    union: Union


class Known:
    """Every probe of the programme goes through here, so that no mechanism is forgotten."""

    def __init__(self, programme: Programme, scatter: Scatter) -> None:
        self.programme, self.scatter = programme, scatter
        self.modes: list[Mode] = []
        self._families = defaultdict[object, list[Mode]](list)
        self._hinge_sets: set[tuple[frozenset[int], int]] = set()
        self._found: DesignPoints | None = None
        self._probes = self._failures = 0
        points = (2 + BUDGET.mixes_per_case) * len(scatter.laws)
        work = points * (len(scatter.acts) - 1) * (1 + scatter.sections / BUDGET.sections_per_work)
        self.is_thrifty = work > BUDGET.exhaustive_work

    def probe(self, x: Array, combination: int, accuracy: Accuracy) -> Mode | None:
        """The mode that forms first with the strengths and loads `x`, if any does."""
        strength, loads = x[: self.scatter.sections], x[self.scatter.sections :] * self.scatter.acts[combination]
        self._probes += 1
        try:
            mechanism = self.programme.solve(strength, loads, accuracy)
        except SolverError:
            self._failures += 1
            if self._failures > 1 + _TOLERATED_FAILURES * self._probes:
                raise
            return None
        if mechanism is None:
            return None
        mode = Mode.of(mechanism, combination, self.scatter)
        if self._is_news(mode, x):
            self.learn(mode)
            self._learn_rivals(mechanism)
        return mode

    def _learn_rivals(self, mechanism: Mechanism) -> None:
        """A mechanism may form under any combination, and its work there is known with no further solve."""
        if not self.is_thrifty:
            return
        scatter = self.scatter
        high_and_low = scatter.load_laws.values(np.outer([_HIGH, -_HIGH], np.ones(len(scatter.laws))))
        by_case = (mechanism.work * high_and_low).max(axis=0)
        matters = np.abs(by_case) > NEGLIGIBLE * np.abs(by_case).sum()
        _, distinct = np.unique(scatter.acts[:, matters], axis=0, return_index=True)
        works = scatter.acts[distinct] @ by_case
        order = np.argsort(-works, kind="stable")[: BUDGET.most_rivals]
        for combination in distinct[order[works[order] >= BUDGET.rival_work * works.max()]].tolist():
            rival = Mode.of(mechanism, combination, scatter)
            if not self._families[rival.family]:
                self.learn(rival)

    def _is_news(self, mode: Mode, x: Array) -> bool:
        """Whether it is weaker at `x` than all of its family."""
        family = self._families[mode.family]
        if not family:
            return True
        margins = np.array([mode.margin, *(other.margin for other in family)])
        usage = usage_at(margins, np.abs(x[: self.scatter.sections]), x[self.scatter.sections :])
        return bool(usage[0] > usage[1:].max() * (1 + BUDGET.least_gain))

    def learn(self, mode: Mode) -> None:
        self.modes.append(mode)
        self._families[mode.family].append(mode)
        self._hinge_sets.add((frozenset(np.flatnonzero(mode.mechanism.main_sections).tolist()), mode.combination))

    def has_hinges(self, sections: frozenset[int], combination: int) -> bool:
        """Whether a mode is known whose main hinges are just these."""
        return (sections, combination) in self._hinge_sets

    @property
    def found(self) -> DesignPoints:
        """The design points of all the modes, of which there must be one."""
        located = 0 if self._found is None else len(self._found.betas)
        if located < len(self.modes):
            new = self._locate(self.modes[located:])
            self._found = new if self._found is None else self._found.joined(new)
        return self.located

    @property
    def located(self) -> DesignPoints:
        """Those of the first modes, as far as `found` has been asked for them."""
        assert self._found is not None
        return self._found

    def _locate(self, modes: list[Mode]) -> DesignPoints:
        """A mode found under a reversed load may not exist where it is likeliest. It then counts for nothing."""
        found = design_points(self.scatter, np.array([mode.margin for mode in modes]))
        peaks, loads = self._peaks(modes), self.scatter.loads(found.in_u())
        found.betas[peaks.owners[dots(peaks.rows, loads[peaks.owners]) <= 0]] = np.inf
        return found

    def _peaks(self, modes: list[Mode]) -> Conditions:
        rows = [mode.mechanism.peaks * self.scatter.acts[mode.combination] for mode in modes]
        owners = np.repeat(np.arange(len(modes)), [len(own) for own in rows])
        return Conditions(np.vstack([np.empty((0, len(self.scatter.laws))), *rows]), owners)

    @property
    def least_beta(self) -> float:
        return float(self.found.betas.min()) if self.modes else np.inf

    def within(self, share: float) -> list[int]:
        """The places of the modes with at least this share of the likeliest one's probability, likeliest first."""
        if not self.modes:
            return []
        betas = self.found.betas
        order = np.argsort(betas, kind="stable")
        log_probabilities = log_ndtr(-betas[order])
        return order[log_probabilities > log_probabilities[0] + np.log(share)].tolist()

    def likely(self) -> Likely:
        kept = self.within(BUDGET.kept_share)[: BUDGET.most_kept]
        modes = [self.modes[at] for at in kept]
        margins = np.array([mode.margin for mode in modes])
        return Likely(modes, Union(self.scatter, margins, self.found.take(np.array(kept, int)), self._peaks(modes)))


def usage_at(margins: Array, strengths: Array, loads: Array) -> Array:
    """The loads' work over the energy absorbed, which is 1 at collapse: (point,) margin."""
    sections = strengths.shape[-1]
    absorbed = strengths @ margins[:, :sections].T
    work = -loads @ margins[:, sections:].T
    return work / np.maximum(absorbed, np.finfo(float).eps * np.abs(work) + np.finfo(float).tiny)

"""The probability of collapse with ductile and brittle sections, and the paths that lead to it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from framerel.errors import InputError, Message, Warnings, require, warn_if
from framerel.lazy import once
from framerel.numerics import SEED
from framerel.probability.sampling import Estimate, WithEstimate
from framerel.structures.frames.design_points import design_points
from framerel.structures.frames.frame import Frame
from framerel.structures.frames.model import NO_COLLAPSE
from framerel.structures.frames.reliability import SURE, FrameReliability, model_and_scatter
from framerel.structures.frames.scatter import Case, Steel
from framerel.structures.frames.union import Union
from framerel.structures.paths.elastic import ElasticFrame, Influence
from framerel.structures.paths.events import events_after
from framerel.structures.paths.sampling import PathSampler, Sampled
from framerel.structures.paths.tree import Tree, grow

MAX_SECTIONS = 64
MAX_COMBINATIONS = 16
"""Each simulated frame costs the cube of its sections, under each combination."""
_LISTED, _LEAST_SHARE = 50, 1e-3
_FIRST_WINDOW = 6.0
"""Sections whose β is this far above the least add nothing to the first failure."""
_FROM_TREE, _FROM_MECHANISMS = 60, 40
"""So many of the likeliest collapses of each kind guide the sampling."""
_SHARE_DIGITS = 12


@dataclass(frozen=True)
class Path:
    """`pf` is the probability of collapse by just these failures in this order, under these cases from groups."""

    sections: tuple[Message | str, ...]
    pf: float
    share: float
    alternatives: tuple[str, ...] = ()


class FailurePaths(WithEstimate):
    """`pf` comes from simulation, which prunes nothing; with all sections ductile it is that of `frame_reliability`."""

    def __init__(
        self, frame: Frame, cases: Mapping[str, Case], steel: Steel, correlation: ArrayLike | None, seed: int
    ) -> None:
        require(steel.axial != "curve", "failure paths take axial as 'none' or 'flat' only")
        self.model, self._scatter = model_and_scatter(frame, cases, steel, correlation)
        self._m0, self._seed = steel.m0, seed
        require(
            len(self.model.sections) <= MAX_SECTIONS,
            "the frame has {count} sections; failure paths take at most {limit}. A ductile frame can go to FR_FRAME",
            count=len(self.model.sections),
            limit=MAX_SECTIONS,
        )
        require(
            len(self._scatter.acts) <= MAX_COMBINATIONS,
            "the groups of cases make {count} combinations; the limit is {limit}",
            count=len(self._scatter.acts),
            limit=MAX_COMBINATIONS,
        )
        self._elastic = ElasticFrame(self.model)
        self._plastic = FrameReliability(self.model, self._scatter, steel.m0, seed)
        self._is_brittle = bool(self._elastic.brittle.any())

    def _rng(self, stage: int) -> np.random.Generator:
        return np.random.default_rng([self._seed, stage])

    def _influences(self, at_hinges: bool) -> list[Influence]:
        """For each combination, with the span sections at the elastic peaks, or at the likeliest plastic hinges."""
        influences = []
        for combination, acts in enumerate(self._scatter.acts):
            loads, hinges = self._plastic.likeliest_under(combination)
            influences.append(self._elastic.influence(loads, hinges if at_hinges else {}, acts))
        return influences

    @property
    @once
    def _damaged(self) -> list[Influence]:
        return self._influences(at_hinges=not self._elastic.brittle.all())

    @property
    @once
    def first(self) -> Estimate:
        """That any section fails."""
        events = [event for one in self._influences(at_hinges=False) for event in events_after(one, self._m0, ())]
        if not events:
            raise InputError(NO_COLLAPSE)
        margins = np.array([event.margin for event in events])
        found = design_points(self._scatter, margins)
        near = np.flatnonzero(found.betas <= found.betas.min() + _FIRST_WINDOW)
        first = Union(self._scatter, margins[near], found.take(near)).estimate(self._rng(1))
        # No frame collapses before its first failure; noise must not say so.
        return first if first.pf >= self._plastic.pf else self._plastic.estimate

    @property
    @once
    def _grown(self) -> Tree:
        return grow(self._damaged, self._scatter, self._m0, self._rng(3))

    @property
    @once
    def tree(self) -> Tree:
        """Its bounds are widened where they would shut out the sampled probabilities.

        The tree takes every margin under the full load and holds each span section at one place, so on their own its
        bounds could miss by a little.
        """
        levels = []
        for at, (low, high) in enumerate(self._grown.levels):
            at_most = self.estimate if at == len(self._grown.levels) - 1 else self.first
            at_least = self.first if at == 0 else self.estimate
            if low > at_most.pf:
                low = at_most.pf / (1 + SURE * at_most.pf_error)
            if high < at_least.pf:
                high = min(at_least.pf * (1 + SURE * at_least.pf_error), 1.0)
            levels.append((low, high))
        return replace(self._grown, levels=levels)

    @property
    @once
    def _sampled(self) -> Sampled:
        ends = sorted(self._grown.collapses, key=lambda branch: branch.beta)[:_FROM_TREE]
        of_tree = [branch.point for branch in (*self._grown.early, *ends)]
        of_mechanisms = self._plastic.design_points[:_FROM_MECHANISMS]
        sampler = PathSampler(self._damaged, self._scatter, self._m0)
        return sampler.sample(np.vstack([*of_tree, of_mechanisms]), of_mechanisms[0], self._rng(2))

    @property
    def estimate(self) -> Estimate:
        """Collapse lies between the ductile frame's collapse and the first failure; noise must not take it outside."""
        if not self._is_brittle or self._sampled.estimate.pf < self._plastic.pf:
            return self._plastic.estimate
        return self.first if self._sampled.estimate.pf > self.first.pf else self._sampled.estimate

    @property
    @once
    def paths(self) -> list[Path]:
        """The likeliest first, down to 0.1 % of pf."""
        likeliest = sorted(self._sampled.shares.items(), key=lambda item: -item[1])[:_LISTED]
        return [
            Path(
                sections=tuple(self.model.sections[at].name for at in sections),
                pf=share * self.pf,
                share=share,
                alternatives=self._scatter.combinations[combination].choices,
            )
            for (combination, sections), share in likeliest
            if share >= _LEAST_SHARE
        ]

    @property
    def pf_pruned(self) -> float:
        """The part of pf on the paths that are not listed."""
        return self.pf * max(0.0, round(1 - sum(path.share for path in self.paths), _SHARE_DIGITS))

    @property
    def warnings(self) -> Warnings:
        held = warn_if(
            self._is_brittle and self.model.table.moves.any(),
            "under a distributed load the section in the span is held at one place, so pf may be a little low; "
            "add nodes where it may break",
        )
        own = () if self.estimate is self._plastic.estimate else self.estimate.warnings
        return self._elastic.warnings + held + self._plastic.doubts + own


def failure_paths(
    frame: Frame, cases: Mapping[str, Case], steel: Steel, correlation: ArrayLike | None = None, seed: int = SEED
) -> FailurePaths:
    """`correlation` is Pearson's between the load cases, in the order of `cases`."""
    return FailurePaths(frame, cases, steel, correlation, seed)

"""The probability of collapse with ductile and brittle sections, and the paths that lead to it."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from framerel.errors import InputError, Message, Warnings, require, warn_if
from framerel.lazy import once
from framerel.numerics import SEED, Array
from framerel.probability.mixture import Mixture
from framerel.probability.sampling import Estimate, Tally, WithEstimate, adapt, require_converged
from framerel.structures.frames.frame import Frame
from framerel.structures.frames.model import NO_COLLAPSE
from framerel.structures.frames.reliability import FrameReliability, start_search
from framerel.structures.frames.scatter import Case, Steel
from framerel.structures.frames.union import Union
from framerel.structures.paths.elastic import ElasticFrame
from framerel.structures.paths.simulation import simulate
from framerel.structures.paths.tree import Tree, grow, margins_after

MAX_SECTIONS = 64
_LISTED = 50
_AIM = 0.004
_WORK = 1.2e8  # frames simulated × sections²


@dataclass(frozen=True)
class Path:
    """`pf` is the probability of collapse by just these failures in this order."""

    sections: tuple[Message | str, ...]
    pf: float
    share: float


class FailurePaths(WithEstimate):
    """`pf` comes from simulation, which prunes nothing; with all sections ductile it is that of `frame_reliability`."""

    def __init__(
        self, frame: Frame, cases: Mapping[str, Case], steel: Steel, correlation: ArrayLike | None, seed: int
    ) -> None:
        require(steel.axial != "curve", "failure paths take axial as 'none' or 'flat' only")
        search = start_search(frame, cases, steel, correlation, seed)
        self.model, self._scatter, self._m0, self._seed = search.model, search.scatter, steel.m0, seed
        require(
            len(self.model.sections) <= MAX_SECTIONS,
            "the frame has {count} sections; failure paths take at most {limit}. A ductile frame can go to FR_FRAME",
            count=len(self.model.sections),
            limit=MAX_SECTIONS,
        )
        self._plastic = FrameReliability(search, steel.m0, seed)
        elastic = ElasticFrame(frame, self.model)
        loads = self._scatter.to_x(self._plastic.design_points[:1] * (self._plastic.beta_min > 0))[
            0, self._scatter.sections :
        ]
        self._intact = elastic.influence(loads, {})
        hinges = {hinge.section: hinge.position for one in self._plastic.mechanisms[::-1] for hinge in one.hinges}
        self._influence = elastic.influence(loads, {} if self._intact.brittle.all() else hinges)
        moving = any(check.moves for check in self.model.checks) and self._intact.brittle.any()
        self._warnings = elastic.warnings + warn_if(
            moving,
            "under a distributed load the section in the span is held at one place, so pf may be a little low; "
            "add nodes where it may break",
        )

    def _rng(self, stage: int) -> np.random.Generator:
        return np.random.default_rng([self._seed, stage])

    @property
    @once
    def first(self) -> Estimate:
        """That any section fails."""
        margins = margins_after(self._intact, self._m0, ())[1]
        if not len(margins):
            raise InputError(NO_COLLAPSE)
        betas, directions = self._scatter.design_points(margins, strict=False)
        near = betas < betas.min() + 6
        return Union(self._scatter, margins[near], betas[near], directions[near]).estimate(self._rng(1), _AIM)

    @property
    @once
    def tree(self) -> Tree:
        return grow(self._influence, self._scatter, self._m0)

    def _simulate(self, u: Array) -> tuple[Array, Array]:
        x = self._scatter.to_x(u)
        return simulate(self._influence, self._m0 * x[:, : self._scatter.sections], x[:, self._scatter.sections :])

    def _centres(self) -> Array:
        """Where rays towards the first failures, the tree's collapses and the plastic mechanisms first meet
        collapse.
        """
        ends = sorted(self.tree.collapses, key=lambda branch: branch.beta)[:60]
        rays = np.vstack([*(branch.point for branch in (*self.tree.early, *ends)), self._plastic.design_points[:40]])
        rays = rays[np.unique(rays.round(1), axis=0, return_index=True)[1]]
        stretches = 1.001 + np.array([0, 0.03, 0.06, 0.1, 0.15, 0.2, 0.3, 0.45, 0.7])
        hits = self._simulate((rays[:, None] * stretches[:, None]).reshape(-1, rays.shape[1]))[0].reshape(len(rays), -1)
        centres = np.vstack(
            [(rays * stretches[hits.argmax(axis=1), None])[hits.any(axis=1)], self._plastic.design_points[:1]]
        )
        lengths = np.linalg.norm(centres, axis=1)
        return centres[lengths < lengths.min() + 2.5]

    @property
    @once
    def _sampled(self) -> tuple[Estimate, dict[bytes, float]]:
        rng, dimension = self._rng(2), self._scatter.dimension
        brittle = self._influence.brittle.any()
        allowed = min(_WORK / (len(self.model.sections) ** 2 + 150), 500_000) * (1 if brittle else 0.2)
        if self._simulate(rng.standard_normal((500, dimension)))[0].mean() > 0.15:
            mixture = Mixture(np.zeros((1, dimension)))
        else:
            mixture = adapt(
                lambda u: 0.5 - self._simulate(u)[0], Mixture(self._centres()), rng, 3 if brittle else 1, 4000
            )
        tally, paths = Tally(), defaultdict[bytes, float](float)
        while tally.error > _AIM and tally.count < allowed:
            u = mixture.draw(5000, rng)
            collapses, order = self._simulate(u)
            weights = mixture.weights(u[collapses]) if collapses.any() else np.empty(0)
            tally.add(weights, len(u))
            for sections, weight in zip(order[collapses], weights.tolist(), strict=True):
                paths[sections.tobytes().rstrip(b"\xff")] += weight
        if brittle:
            require_converged(tally.error)
        return Estimate(min(tally.mean, 1.0), tally.error, "importance sampling"), paths

    @property
    def estimate(self) -> Estimate:
        if not self._influence.brittle.any():
            return self._plastic.estimate
        found = self._sampled[0]
        # Collapse lies between the ductile frame's collapse and the first failure; noise must not take it outside.
        return (
            self.first if found.pf > self.first.pf else self._plastic.estimate if found.pf < self._plastic.pf else found
        )

    @property
    @once
    def paths(self) -> list[Path]:
        """The likeliest first, down to 0.1 % of pf."""
        weights = self._sampled[1]
        total = sum(weights.values())
        shares = [(key, weights[key] / total) for key in sorted(weights, key=lambda key: -weights[key])[:_LISTED]]
        return [
            Path(tuple(self.model.sections[at].name for at in key), share * self.pf, share)
            for key, share in shares
            if share >= 1e-3
        ]

    @property
    def pf_pruned(self) -> float:
        """The part of pf on the paths that are not listed."""
        return self.pf * max(0.0, round(1 - sum(path.share for path in self.paths), 12))

    @property
    def warnings(self) -> Warnings:
        return self._warnings + self._plastic.warnings + self.estimate.warnings


def failure_paths(
    frame: Frame, cases: Mapping[str, Case], steel: Steel, correlation: ArrayLike | None = None, seed: int = SEED
) -> FailurePaths:
    return FailurePaths(frame, cases, steel, correlation, seed)

"""The reliability of a frame as the series system of all its mechanisms."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from framerel.errors import Message, SolverError, Warnings
from framerel.lazy import once
from framerel.numerics import SEED, Array
from framerel.probability.sampling import Estimate, NothingFound, WithEstimate
from framerel.probability.systems import Series, ditlevsen_bounds
from framerel.probability.tabulated import REACH
from framerel.structures.frames.check import settle
from framerel.structures.frames.contributions import Attribution, Contribution
from framerel.structures.frames.design_points import DesignPoints
from framerel.structures.frames.deterministic import Deterministic
from framerel.structures.frames.doubts import doubts
from framerel.structures.frames.frame import Frame
from framerel.structures.frames.known import Likely, Mode
from framerel.structures.frames.mechanism import NEGLIGIBLE, Hinge, Mechanism, hinge_name
from framerel.structures.frames.model import PlasticModel
from framerel.structures.frames.scatter import Case, Scatter, Steel
from framerel.structures.frames.search import Search
from framerel.structures.frames.second_order import second_order_doubts
from framerel.structures.frames.shape import MovedPoint, shape_of
from framerel.structures.frames.statics import plastic_model

SURE = 3.0
"""A sampled bound is moved outward by this many standard errors."""
_IN_ESTIMATES = 300
"""The papers' estimates need every pair of mechanisms, so they take only the likeliest."""
_TIE_DIGITS = 6
"""Mechanisms whose β agree to these decimals are listed in the order of their hinges, on any processor."""


@dataclass(frozen=True)
class RankedMechanism:
    """`beta` is FORM's, which is exact for normal laws. `share` is of the failures in which it forms first.

    `alternatives` names the cases from groups that do work in it.
    """

    beta: float
    share: float
    kind: str
    hinges: tuple[Hinge, ...]
    hinge_names: tuple[Message | str, ...]
    alternatives: tuple[str, ...] = ()
    motion: Mechanism | None = field(default=None, repr=False, compare=False)

    @property
    def shape(self) -> list[MovedPoint]:
        return shape_of(self.motion) if self.motion else []


def model_and_scatter(
    structure: Frame | PlasticModel, cases: Mapping[str, Case], steel: Steel, correlation: ArrayLike | None
) -> tuple[PlasticModel, Scatter]:
    model = structure if isinstance(structure, PlasticModel) else plastic_model(structure, steel.axial)
    return model, Scatter([section.members for section in model.sections], model.cases, cases, steel, correlation)


class FrameReliability(WithEstimate):
    """β and pf are worked out at once, and the rest when it is asked for.

    `missing` is the share of pf that the check found outside the known mechanisms; pf includes it.
    """

    def __init__(self, model: PlasticModel, scatter: Scatter, m0: float, seed: int) -> None:
        self.model, self._scatter, self._seed = model, scatter, seed
        self._search = Search(model, scatter, m0, np.random.default_rng(seed))
        self._search.explore()
        try:
            self._outcome = settle(self._search)
        except NothingFound:
            raise SolverError(
                "the frame is sure to collapse, so it has no β: its load factor is {factor}; check the units, and m0",
                factor=float(f"{self.load_factor:.3g}"),
            ) from None
        self.missing = self._outcome.missing

    def _rng(self, stage: int) -> np.random.Generator:
        """Each later result has random numbers of its own, so that the order of asking changes no digit."""
        return np.random.default_rng([self._seed, stage])

    @property
    @once
    def doubts(self) -> Warnings:
        """The warnings that hold for any analysis which builds on this one."""
        return doubts(self._search, self._outcome)

    @property
    def warnings(self) -> Warnings:
        return self.doubts + self.model.brittleness + self._second_order_doubts

    @property
    @once
    def _second_order_doubts(self) -> Warnings:
        if self.model.statics is None:
            return ()
        combinations = self._scatter.design * self._scatter.acts
        return second_order_doubts(self.model.statics.frame, self._search.m0, combinations, self.load_factor)

    @property
    @once
    def estimate(self) -> Estimate:
        """Where Ditlevsen's bounds are exact and tighter than the sampling, they trim it."""
        found = self._outcome.estimate
        if found.of_survival or not self._bounds_are_exact:
            return found
        return replace(found, probability=float(np.clip(found.probability, *self.ditlevsen)))

    @property
    def _bounds_are_exact(self) -> bool:
        """They are for a short list of normal margins in which the check found nothing missing."""
        is_finite = not self._search.programme.is_curved and self.missing < NEGLIGIBLE**0.5
        return self._scatter.normal and is_finite and len(self._likely.modes) <= _IN_ESTIMATES

    @property
    def _likely(self) -> Likely:
        return self._outcome.likely

    @property
    def beta_min(self) -> float:
        return self._search.known.least_beta

    @property
    def design_points(self) -> Array:
        """Of the mechanisms, in the space of `Scatter`."""
        return self._likely.union.found.in_u()

    def likeliest_under(self, combination: int) -> tuple[Array, dict[int, float]]:
        """The loads at a combination's likeliest collapse, and the likeliest position of each section's hinge."""
        known = self._search.known
        order = np.argsort(known.found.betas, kind="stable").tolist()
        own = [at for at in order if known.modes[at].combination == combination and np.isfinite(known.found.betas[at])]
        point = np.zeros((1, self._scatter.dimension))
        if own and known.found.betas[own[0]] > 0:
            point = known.found.in_u(np.array(own[:1]))
        hinges = {hinge.section: hinge.position for at in own[::-1] for hinge in known.modes[at].mechanism.hinges}
        return self._scatter.loads(point)[0], hinges

    @property
    @once
    def _deterministic(self) -> Deterministic:
        return Deterministic(self.model, self._scatter, self._search.m0, self._scatter.design)

    @property
    def load_factor(self) -> float:
        """The factor on the design loads of the worst combination at collapse, with the design strengths."""
        return self._deterministic.load_factor

    @property
    @once
    def load_factor_mean(self) -> float:
        """The same on the mean loads. It means something even where the typed loads are only a pattern."""
        means = np.array([law.mean for law in self._scatter.laws], float)
        return Deterministic(self.model, self._scatter, self._search.m0, means).load_factor

    @property
    @once
    def beta_collapse(self) -> float:
        return self._deterministic.likeliest(self._search.known.modes, self._rng(2))[1]

    @property
    @once
    def _attribution(self) -> Attribution:
        return Attribution(self._likely, self._rng(1))

    def _alternatives(self, mode: Mode) -> tuple[str, ...]:
        work = np.abs(mode.mechanism.work * [abs(law.mean) + law.sd for law in self._scatter.laws])
        working = {case for case, part in zip(self.model.cases, work, strict=True) if part > NEGLIGIBLE * work.sum()}
        return tuple(case for case in self._scatter.combinations[mode.combination].choices if case in working)

    @property
    @once
    def _families(self) -> list[list[int]]:
        """The places of the likely modes, by family. Combinations that do the same work in a family are one."""
        families: dict[object, list[int]] = {}
        for at, mode in enumerate(self._likely.modes):
            families.setdefault((mode.mechanism.family, self._alternatives(mode)), []).append(at)

        def rank(family: list[int]) -> tuple[float, list[int], int]:
            first = self._likely.modes[family[0]]
            beta = round(float(self._likely.union.found.betas[family[0]]), _TIE_DIGITS)
            return beta, sorted(first.mechanism.family), first.combination

        return sorted(families.values(), key=rank)

    @property
    @once
    def mechanisms(self) -> list[RankedMechanism]:
        """The likeliest first. A hinge under a distributed load is shown where it is likeliest."""
        ranked = []
        for family in self._families:
            mode = self._likely.modes[family[0]]
            is_main = mode.mechanism.main_sections
            hinges = tuple(hinge for hinge in mode.mechanism.hinges if is_main[hinge.section])
            ranked.append(
                RankedMechanism(
                    beta=float(self._likely.union.found.betas[family[0]]),
                    share=float(self._attribution.shares[family].sum()) * (1 - self.missing),
                    kind=mode.mechanism.kind,
                    hinges=hinges,
                    hinge_names=tuple(hinge_name(self.model, hinge) for hinge in hinges),
                    motion=mode.mechanism,
                    alternatives=self._alternatives(mode),
                )
            )
        return ranked

    @property
    @once
    def contributions(self) -> list[Contribution]:
        return self._attribution.contributions(self.model, self.pf)

    @property
    @once
    def linearised(self) -> Series:
        """The likeliest mechanisms as a series system of normal margins, for the estimates of the papers."""
        firsts = np.array([family[0] for family in self._families[:_IN_ESTIMATES]])
        return _as_series(self._likely.union.found.take(firsts))

    @property
    @once
    def ditlevsen(self) -> tuple[float, float]:
        """Exact for normal laws and few mechanisms. Otherwise from the sample, and widened by its error."""
        if self._bounds_are_exact:
            series = _as_series(self._likely.union.found)
            return series.ditlevsen_low, series.ditlevsen_high
        failing, weights = self._attribution.failing, self._attribution.weights.astype(np.float32)
        forms = np.column_stack([failing[:, family].max(axis=1) for family in self._families])
        joint = ((forms.T * weights) @ forms).astype(float) * self.pf
        low, high = ditlevsen_bounds(np.diag(joint), np.tril(joint, -1))
        error = SURE * self.pf_error
        return min(low, self.pf) * (1 - self.missing) / (1 + error), min(max(high, self.pf) * (1 + error), 1.0)


def _as_series(found: DesignPoints) -> Series:
    directions = found.directions
    return Series(np.clip(found.betas, -REACH, REACH), directions @ directions.T)


def frame_reliability(
    structure: Frame | PlasticModel,
    cases: Mapping[str, Case],
    steel: Steel,
    correlation: ArrayLike | None = None,
    seed: int = SEED,
) -> FrameReliability:
    """`correlation` is Pearson's between the load cases, in the order of `cases`."""
    return FrameReliability(*model_and_scatter(structure, cases, steel, correlation), steel.m0, seed)

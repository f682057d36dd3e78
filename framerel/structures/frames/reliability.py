"""The reliability of a frame as the series system of all its mechanisms."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from framerel.errors import Message, Warnings, warn_if
from framerel.lazy import once
from framerel.numerics import SEED, Array
from framerel.probability.sampling import Estimate, WithEstimate
from framerel.probability.systems import Series, ditlevsen_bounds
from framerel.structures.frames.collapse import first_mechanism, hinge_name
from framerel.structures.frames.contributions import Attribution, Contribution
from framerel.structures.frames.frame import Frame
from framerel.structures.frames.model import PlasticModel
from framerel.structures.frames.programme import Hinge, Mechanism
from framerel.structures.frames.scatter import Case, Scatter, Steel
from framerel.structures.frames.search import Outcome, Search
from framerel.structures.frames.statics import plastic_model

_IN_ESTIMATES = 300


@dataclass(frozen=True)
class RankedMechanism:
    """`beta` is FORM's, which is exact for normal laws. `share` is of the failures in which it forms first."""

    beta: float
    share: float
    kind: str
    hinges: tuple[Hinge, ...]
    hinge_names: tuple[Message | str, ...]


def start_search(
    structure: Frame | PlasticModel, cases: Mapping[str, Case], steel: Steel, correlation: ArrayLike | None, seed: int
) -> Search:
    model = structure if isinstance(structure, PlasticModel) else plastic_model(structure, steel.axial, steel.m0)
    scatter = Scatter([section.members for section in model.sections], model.cases, cases, steel, correlation)
    return Search(model, scatter, np.random.default_rng(seed))


def deterministic_mechanism(search: Search, m0: float) -> tuple[Mechanism, float]:
    """The mechanism of the design loads and its β. Of several that tie, it is the likeliest."""
    ones, loads = np.ones(len(search.model.sections)), search.scatter.design
    first = first_mechanism(search.programme, loads)
    nudged = [search.programme.solve(ones + 1e-5 * search.rng.standard_normal(len(ones)), loads) for _ in range(6)]
    least = first.load_factor(ones, loads)
    tied = [
        first,
        *(
            one
            for one in (*nudged, *search.mechanisms)
            if one and one.family != first.family and one.load_factor(ones, loads) < least * (1 + 1e-7)
        ),
    ]
    betas = search.scatter.design_points(search.margins(tied, m0))[0]
    return tied[int(betas.argmin())], float(betas.min())


def outcome_warnings(search: Search, outcome: Outcome) -> Warnings:
    return (
        search.model.warnings
        + outcome.estimate.warnings
        + warn_if(
            outcome.missing > 0.1,
            "{percent} % of pf lies in mechanisms that are not listed; pf includes an estimate of it, but "
            "probability may be missing",
            percent=round(100 * outcome.missing),
        )
        + warn_if(
            bool(search.scatter.unloaded),
            "these cases have statistics but no loads: {names}",
            names=search.scatter.unloaded,
        )
    )


class FrameReliability(WithEstimate):
    def __init__(self, search: Search, m0: float, seed: int) -> None:
        search.explore(m0)
        self.model, self._outcome, self._seed = search.model, search.settle(), seed
        self.beta_min = float(search.betas().min())
        self.missing = max(self._outcome.missing, 0.0)
        self.warnings = outcome_warnings(search, self._outcome)
        self._search = search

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
        union = self._outcome.union
        return union.scatter.normal and len(self._families) == len(union.margins) <= _IN_ESTIMATES

    @property
    def design_points(self) -> Array:
        """Of the mechanisms, in the space of `Scatter`."""
        return self._outcome.union.betas[:, None] * self._outcome.union.directions

    @property
    @once
    def beta_collapse(self) -> float:
        return deterministic_mechanism(self._search, self._search.m0)[1]

    @property
    @once
    def _attribution(self) -> Attribution:
        return Attribution(self._outcome, np.random.default_rng([self._seed, 1]))

    @property
    @once
    def _families(self) -> list[list[int]]:
        families: dict[object, list[int]] = {}
        for at, mechanism in enumerate(self._outcome.mechanisms):
            families.setdefault(mechanism.family, []).append(at)
        return list(families.values())

    @property
    @once
    def mechanisms(self) -> list[RankedMechanism]:
        """The likeliest first. A hinge under a distributed load is shown where it is likeliest."""
        ranked = []
        for family in self._families:
            one = self._outcome.mechanisms[family[0]]
            kinds = [
                self.model.elementary[at].kind for at in one.elementary if self.model.elementary[at].kind != "joint"
            ]
            kind = "joint" if not kinds else kinds[0] if len(kinds) == 1 or set(kinds) == {"beam"} else "combined"
            share = float(self._attribution.shares[family].sum()) * (1 - self.missing)
            ranked.append(
                RankedMechanism(
                    float(self._outcome.union.betas[family[0]]),
                    share,
                    kind,
                    one.hinges,
                    tuple(hinge_name(self.model, hinge) for hinge in one.hinges),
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
        union, firsts = self._outcome.union, [family[0] for family in self._families[:_IN_ESTIMATES]]
        return Series(np.clip(union.betas[firsts], -37, 37), union.directions[firsts] @ union.directions[firsts].T)

    @property
    @once
    def ditlevsen(self) -> tuple[float, float]:
        """Exact for normal laws and few mechanisms. Otherwise from the sample, in which they bound pf as they
        should.
        """
        if self._bounds_are_exact:
            return self.linearised.ditlevsen_low, min(1.0, self.linearised.ditlevsen_high / (1 - self.missing))
        forms = self._attribution.forms
        joint = (forms.T * self._attribution.weights.astype(np.float32)) @ forms
        low, high = ditlevsen_bounds(np.diag(joint).astype(float) * self.pf, np.tril(joint, -1).astype(float) * self.pf)
        return min(low, self.pf) * (1 - self.missing), max(high, self.pf)


def frame_reliability(
    structure: Frame | PlasticModel,
    cases: Mapping[str, Case],
    steel: Steel,
    correlation: ArrayLike | None = None,
    seed: int = SEED,
) -> FrameReliability:
    """`correlation` is Pearson's between the load cases, in the order of `cases`."""
    return FrameReliability(start_search(structure, cases, steel, correlation, seed), steel.m0, seed)

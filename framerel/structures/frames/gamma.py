"""The frame coefficient γ_s: how much weaker than by plastic design a frame may be, for the safety of one section."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr, ndtri_exp

from framerel.errors import SolverError, Warnings, warn_if
from framerel.numerics import SEED, Array, find_root
from framerel.probability.indices import require_target
from framerel.structures.frames.frame import Frame
from framerel.structures.frames.model import PlasticModel
from framerel.structures.frames.reliability import deterministic_mechanism, outcome_warnings, start_search
from framerel.structures.frames.scatter import Case, Scatter, Steel
from framerel.structures.frames.union import Union


@dataclass(frozen=True)
class GammaS:
    """γ_s = m0_plastic/m0_required (Chichulin and Chichulina, eq. 13). `m0_single` is for the deterministic
    mechanism alone.
    """

    m0_plastic: float
    m0_required: float
    m0_single: float
    beta_element: float
    warnings: Warnings

    @property
    def gamma_s(self) -> float:
        return self.m0_plastic / self.m0_required

    @property
    def gamma_s_single(self) -> float:
        return self.m0_plastic / self.m0_single


def _scaled(scatter: Scatter, margins: Array, factor: Array | float) -> Array:
    return margins * np.where(np.arange(margins.shape[1]) < scatter.sections, factor, 1.0)


def _true_beta(scatter: Scatter, margins: Array, rng: np.random.Generator) -> float:
    betas, directions = scatter.design_points(margins)
    return float(betas[0]) if scatter.normal else Union(scatter, margins, betas, directions).estimate(rng, 0.005).beta


def _factor_for(scatter: Scatter, margins: Array, target: float, true_beta: float | None) -> float:
    """The factor on the strengths that reaches `target`, taking the true β to keep its distance from a FORM
    estimate.
    """

    def rough(log_factor: Array | float) -> Array:
        logs = log_ndtr(-scatter.design_points(_scaled(scatter, margins, np.exp(log_factor)))[0])
        return -ndtri_exp(
            np.clip(logs.max() + np.log(np.exp(logs - logs.max()).sum()) / 2, -1e4, -1e-300)
            if logs.max() < -5
            else logs.max()
        )

    now = float(rough(0.0))
    aim = target if true_beta is None else target + now - true_beta
    near = 0.0
    for far in np.sign(aim - now) * 0.05 * 3.0 ** np.arange(7):
        if (rough(far) - aim) * (now - aim) <= 0:
            return float(np.exp(find_root(lambda t: rough(t) - aim, near, far, 1e-5)))
        near = far
    raise SolverError(
        "no strength gives the frame β = {target}: the scatter of the steel alone keeps it lower", target=target
    )


def gamma_s(
    structure: Frame | PlasticModel,
    cases: Mapping[str, Case],
    steel: Steel,
    correlation: ArrayLike | None = None,
    target_beta: float | None = None,
    seed: int = SEED,
) -> GammaS:
    """The target is the β of one section designed exactly to the code, unless `target_beta` is given.

    With axial force, npl is scaled together with mp.
    """
    if target_beta is not None:
        require_target(target_beta)
    search = start_search(structure, cases, steel, correlation, seed)
    scatter, rng, ones = search.scatter, search.rng, np.ones(len(search.model.sections))
    plastic = 1 / deterministic_mechanism(search, 1.0)[0].load_factor(ones, scatter.design)
    search.explore(plastic)
    mechanism = deterministic_mechanism(search, plastic)[0]

    # The section carries the cases in the shares of the work that they do in the deterministic mechanism.
    one_section = Scatter([(0,)], search.model.cases, cases, steel, correlation)
    element = _true_beta(one_section, np.array([[1.0, *(-mechanism.work / plastic)]]), rng)
    target = element if target_beta is None else target_beta

    single = plastic
    for _ in range(1 if scatter.normal else 3):
        margin = search.margins([mechanism], single)
        single *= _factor_for(scatter, margin, target, None if single == plastic else _true_beta(scatter, margin, rng))

    required = plastic * _factor_for(scatter, search.margins(search.mechanisms, plastic), target, None)
    # A cheap estimate comes close before the set is checked.
    search.explore(required)
    union = search.known()[1]
    required *= _factor_for(scatter, union.margins, target, union.estimate(rng, 0.02).beta)
    for _ in range(7):
        search.explore(required)
        outcome = search.settle()
        required *= _factor_for(scatter, outcome.union.margins, target, outcome.estimate.beta)
        if abs(outcome.estimate.beta - target) < 0.08:
            odd = warn_if(
                not 1.5 < element < 12,
                "a section designed to the typed loads has β = {beta}, so they are hardly design loads; γ_s "
                "compares with plastic design for them. Give each case its design factor",
                beta=round(element, 2),
            )
            return GammaS(plastic, required, single, element, outcome_warnings(search, outcome) + odd)
    raise SolverError("the search for the required strength did not converge")

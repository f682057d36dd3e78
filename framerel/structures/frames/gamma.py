"""The frame coefficient γ_s: how much weaker than by plastic design a frame may be, for the safety of one section."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr, logsumexp, ndtri_exp

from framerel.errors import SolverError, Warnings, require, warn_if
from framerel.numerics import SEED, Array, find_root
from framerel.probability.indices import require_target
from framerel.probability.tabulated import REACH
from framerel.structures.frames.check import Outcome, settle
from framerel.structures.frames.design_points import design_points
from framerel.structures.frames.deterministic import Deterministic, design_m0
from framerel.structures.frames.doubts import doubts
from framerel.structures.frames.frame import Frame
from framerel.structures.frames.known import Mode
from framerel.structures.frames.model import NAMES_SHOWN, PlasticModel
from framerel.structures.frames.reliability import model_and_scatter
from framerel.structures.frames.scatter import Case, Scatter, Steel
from framerel.structures.frames.search import Search
from framerel.structures.frames.union import Union

_ONE_MARGIN_AIM = 0.003
_FIRST_AIM = 0.02
"""The relative error of pf for one margin, and for the frame before its mechanisms are checked."""
_NEAR_TARGET = 0.02
"""From a β this near the target, FORM's slope leads to it within the error of the sampling."""
_MOST_ROUNDS = 8
_LONGEST_STEP = 3.0
"""The factor by which m0 may fall before the mechanisms are sought again."""
_NO_BENDING, _FAR_STRONGER = 1e-4, 1e3
"""Factors on m0 that stand for no bending strength, and for more than any frame could have."""
_GUIDING_MODES, _GUIDING_TERMS = 200, 1000
"""FORM's slope is taken from the likeliest modes alone: so many, or fewer if modes × cases would pass the second."""
_BRACKETS = 0.05 * 3.0 ** np.arange(7)
"""Changes in ln(m0) that are tried in turn, up to a factor of e³⁶."""
_BOTH_BOUNDS_FROM = 3.0  # β
_SMALL_CHANGE, _COSTLY = 0.2, 1000
"""Of ln(m0), and of work. After so small a change a costly search only follows the mechanisms that it knows."""
_M0_TOLERANCE = 1e-5
_USUAL_BETAS = (1.5, 12)
"""A section designed to a code has a β between these."""


@dataclass(frozen=True)
class GammaS:
    """γ_s = m0_plastic/m0_required (Chichulin and Chichulina, eq. 13).

    `m0_single` is the m0 that the deterministic mechanism alone requires; NaN if axial force decides it at every m0.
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


def gamma_s(
    structure: Frame | PlasticModel,
    cases: Mapping[str, Case],
    steel: Steel,
    correlation: ArrayLike | None = None,
    target_beta: float | None = None,
    seed: int = SEED,
) -> GammaS:
    """The target is the β of one section designed exactly to the code, unless `target_beta` is given.

    Every m0 here multiplies mp alone, and not npl.
    """
    if target_beta is not None:
        require_target(target_beta)
    model, scatter = model_and_scatter(structure, cases, steel, correlation)
    rng = np.random.default_rng(seed)
    plastic = design_m0(model, scatter)
    require(plastic > 0, "the frame carries its design loads by axial force alone, so a factor on mp means nothing")
    search = Search(model, scatter, plastic, rng)
    search.explore()
    deterministic = Deterministic(model, scatter, plastic, scatter.design).likeliest(search.known.modes, rng)[0]

    # The section carries the cases in the shares of the work that they do in the deterministic mechanism.
    absorbed, work = np.split(deterministic.margin, [scatter.sections])
    one_section = Scatter([(0,)], model.cases, cases, steel, correlation)
    element = _true_beta(one_section, np.array([[absorbed.sum(), *work]]), rng)
    target = element if target_beta is None else target_beta

    required, search, outcome = _m0_of_frame(search, target)
    odd = warn_if(
        not _USUAL_BETAS[0] < element < _USUAL_BETAS[1],
        "a section designed to the typed loads has β = {beta}, so they are hardly design loads; γ_s "
        "compares with plastic design for them. Give each case its design factor",
        beta=round(element, 2),
    )
    single = _m0_of_mode(scatter, deterministic, target, rng)
    return GammaS(plastic, required, single, element, doubts(search, outcome) + model.brittleness + odd)


def _m0_of_frame(search: Search, target: float) -> tuple[float, Search, Outcome]:
    """Cheap steps come near the target, and then the checked β leads."""
    least_m0 = _NO_BENDING * search.m0
    while (m0 := _m0_for(search, target, None)) < search.m0 / _LONGEST_STEP:
        search = _again(search, m0, target, least_m0)
    search = _again(search, m0, target, least_m0)
    unchecked_beta = search.known.likely().union.estimate(search.rng, _FIRST_AIM).beta
    search = _again(search, _m0_for(search, target, unchecked_beta), target, least_m0)
    for _ in range(_MOST_ROUNDS):
        outcome = settle(search)
        required = _m0_for(search, target, outcome.estimate.beta)
        if abs(outcome.estimate.beta - target) < _NEAR_TARGET and abs(required / search.m0 - 1) < _BRACKETS[0]:
            return required, search, outcome
        search = _again(search, required, target, least_m0)
    if search.model.can_squash and outcome.estimate.beta < target:
        raise _too_weak(search, target)
    raise SolverError("the search for the required strength did not converge")


def _again(search: Search, m0: float, target: float, least_m0: float) -> Search:
    """Search at another m0. Downwards it goes by steps, since a weaker frame may have mechanisms not yet known."""
    if m0 == np.inf:
        raise _too_weak(search, target)
    if search.m0 < least_m0:
        raise SolverError("the frame has more than β = {target} with no bending strength at all", target=target)
    again = Search(search.model, search.scatter, max(m0, search.m0 / _LONGEST_STEP), search.rng, search.known.modes)
    is_small_change = abs(np.log(again.m0 / search.m0)) < _SMALL_CHANGE
    if is_small_change and search.programme.work > _COSTLY:
        again.programme.work = search.programme.work
        again.follow()
    else:
        again.explore()
    return again


def _m0_for(search: Search, target: float, true_beta: float | None) -> float:
    known = search.known
    likeliest = np.argsort(known.found.betas, kind="stable")[
        : min(_GUIDING_MODES, _GUIDING_TERMS // len(search.scatter.laws))
    ]
    return _extrapolated_m0(search.scatter, [known.modes[at] for at in likeliest], search.m0, target, true_beta)


def _m0_of_mode(scatter: Scatter, mode: Mode, target: float, rng: np.random.Generator) -> float:
    m0 = _extrapolated_m0(scatter, [mode], mode.mechanism.m0, target, None)
    if not scatter.normal and 0 < m0 < np.inf:
        m0 = _extrapolated_m0(scatter, [mode], m0, target, _true_beta(scatter, _margins_at(scatter, [mode], m0), rng))
    return m0 if 0 < m0 < np.inf else np.nan


def _margins_at(scatter: Scatter, modes: Sequence[Mode], m0: float) -> Array:
    margins = np.array([mode.margin for mode in modes])
    mechanism = modes[0].mechanism
    if mechanism.model.can_squash:
        margins[:, : scatter.sections] = [mode.mechanism.at_m0(m0).dissipation for mode in modes]
    else:
        margins[:, : scatter.sections] *= m0 / mechanism.m0
    return margins


def _true_beta(scatter: Scatter, margin: Array, rng: np.random.Generator) -> float:
    found = design_points(scatter, margin)
    if scatter.normal and np.isfinite(found.betas[0]):
        return float(found.betas[0])
    return Union(scatter, margin, found).estimate(rng, _ONE_MARGIN_AIM).beta


def _rough_beta(scatter: Scatter, margins: Array) -> float:
    """Of the geometric mean of the simple bounds by FORM. It moves with m0 nearly as the true β does."""
    betas = np.clip(design_points(scatter, margins).betas, -REACH, REACH)
    if betas.min() < 0:
        return float(betas.min())
    logs = log_ndtr(-betas)
    # The second bound fades out towards β = 0, where a sum of probabilities means little.
    weight = min(betas.min() / _BOTH_BOUNDS_FROM, 1) / 2
    return float(-ndtri_exp(min(logs.max() + weight * (logsumexp(logs) - logs.max()), np.log(0.5))))


def _extrapolated_m0(
    scatter: Scatter, modes: Sequence[Mode], m0: float, target: float, true_beta: float | None
) -> float:
    """The m0 that reaches `target`, if the true β, which is `true_beta` at `m0`, keeps its distance from the rough.

    It is 0 if these modes pass the target at any m0, and infinite if they reach it at none.
    """

    def rough(log_change: Array | float) -> float:
        return _rough_beta(scatter, _margins_at(scatter, modes, m0 * float(np.exp(log_change))))

    now = rough(0.0)
    aim = target if true_beta is None else target + now - true_beta
    near = 0.0
    for far in np.sign(aim - now) * _BRACKETS:
        if (rough(far) - aim) * (now - aim) <= 0:
            return m0 * float(np.exp(find_root(lambda at: np.array(rough(at) - aim), near, far, _M0_TOLERANCE)))
        near = far
    return np.inf if aim > now else 0.0


def _too_weak(search: Search, target: float) -> SolverError:
    """Why no m0 is enough: what still fails when mp is far larger."""
    stronger = _again(search, search.m0 * _FAR_STRONGER, target, 0.0).known
    weakest = stronger.modes[int(stronger.found.betas.argmin())].mechanism
    if weakest.bending_dissipation.sum() > weakest.dissipation.sum() / 2:
        return SolverError(
            "no strength gives the frame β = {target}: the scatter of the steel alone keeps it lower", target=target
        )
    names = dict.fromkeys(
        weakest.model.members[hinge.member] for hinge in weakest.hinges if weakest.main_sections[hinge.section]
    )
    return SolverError(
        "no factor on mp gives the frame β = {target}, because axial force alone in {names} keeps it lower; raise npl",
        target=target,
        names=list(names)[:NAMES_SHOWN],
    )

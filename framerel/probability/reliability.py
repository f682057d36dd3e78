"""The reliability of any limit state."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr, ndtr, ndtri_exp

from framerel.errors import Message, SolverError, Warnings, require, warn_if
from framerel.lazy import once
from framerel.numerics import SEED, TIE_DECIMALS, Array
from framerel.probability import form
from framerel.probability.design_search import design_points
from framerel.probability.laws import Law
from framerel.probability.limit_state import LimitState, parse_system, unused_warning
from framerel.probability.linear import sole_design_point
from framerel.probability.poles import nearest_pole
from framerel.probability.sampling import AIM, Estimate, WithEstimate, plain_sampling, rare_probability
from framerel.probability.subset import subset_simulation

_PILOT = 2000  # points of the first plain sample
_COMMON = 0.15  # an event this likely needs only plain sampling
_MOST_CENTRES = 300
_MOST_UNDEFINED = 0.05  # of the pilot's points
_LEAST_SORM_FACTOR = 0.1  # near 0, Breitung's formula has a pole
_FORM_MISLEADS = 1.5  # as a factor on pf
_AT_ORIGIN = 1e-10


@dataclass(frozen=True)
class DesignValue:
    """`alpha` is positive for a resistance and negative for a load, as in EN 1990. `partial_factor` is on the mean."""

    name: str
    mean: float
    value: float
    alpha: float

    @property
    def partial_factor(self) -> float | None:
        if self.mean * self.value <= 0:
            return None
        return self.mean / self.value if self.alpha * self.mean > 0 else self.value / self.mean


class Reliability(WithEstimate):
    """Each result is worked out when it is first read, and does not depend on what was read before."""

    def __init__(self, state: LimitState, seed: int = SEED, aim: float = AIM) -> None:
        self.state, self._seed, self._aim = state, seed, aim
        at_medians = state.at_medians()
        require(
            not math.isnan(at_medians),
            "limit_state has no value when the variables are at their medians; look for a division by zero, or "
            "a root or logarithm of a negative number",
        )
        self._from_origin = state if at_medians > 0 else state.turned()

    def _rng(self, stage: int) -> np.random.Generator:
        return np.random.default_rng([self._seed, stage])

    @property
    @once
    def _pilot(self) -> Array:
        return self._rng(0).standard_normal((_PILOT, self.state.dimension))

    @property
    @once
    def _rarer(self) -> LimitState:
        return self.state if np.mean(self.state(self._pilot) <= 0) <= 0.5 else self.state.turned()

    @property
    @once
    def _explored(self) -> tuple[float, Array]:
        return subset_simulation(self._rarer, self._pilot, self._rng(1))

    @property
    @once
    def _design_points(self) -> tuple[Array, bool]:
        state = self._from_origin
        if (point := sole_design_point(state)) is not None:
            return point[None], True
        known = self._explored[1] if self._rarer.sign == state.sign else self._pilot[state(self._pilot) <= 0]
        return design_points(state, known, self._rng(2), AIM / self._aim)

    @property
    def nearest_point(self) -> Array:
        """The design point in standard normal space."""
        points, sure = self._design_points
        if not sure:
            raise SolverError("the search for the nearest design point did not converge")
        return points[0]

    @property
    def near_boundary(self) -> Array:
        """Points u of the rarer of failure and survival, most of them close to the limit state."""
        return self._explored[1]

    @property
    def design_points(self) -> Array:
        """All that matter, in standard normal space, the nearest first."""
        return self._design_points[0]

    @property
    def design_point_count(self) -> int:
        return len(self.design_points)

    @property
    def beta_form(self) -> float:
        """The distance to the nearest design point; negative if the medians already fail."""
        return self._from_origin.sign * math.hypot(*self.nearest_point) + 0.0

    @property
    @once
    def beta_sorm(self) -> float:
        """By Hohenbichler's form of Breitung's formula, at the nearest design point alone."""
        beta = abs(self.beta_form)
        curvatures = form.curvatures(self._from_origin, self.nearest_point)
        if curvatures is None:
            raise SolverError("SORM does not apply: the design point lies on a kink or a jump; use beta")
        factors = 1 + curvatures * np.exp(-(beta**2) / 2 - log_ndtr(-beta)) / np.sqrt(2 * np.pi)
        if (factors < _LEAST_SORM_FACTOR).any() or (log_pf := log_ndtr(-beta) - np.log(factors).sum() / 2) >= 0:
            raise SolverError("SORM does not apply: the limit state curves too sharply round the origin; use beta")
        return float(-self._from_origin.sign * ndtri_exp(log_pf))

    @property
    def design_point(self) -> list[DesignValue]:
        """With correlation, α is Der Kiureghian's importance vector, which the order of rows does not change."""
        variables, point = self.state.variables, self.nearest_point
        towards_safety = (
            -self._from_origin.sign * point if point @ point > _AT_ORIGIN else form.gradient(self.state, point)
        )
        if variables.factor is not None:
            towards_safety = np.linalg.pinv(variables.factor.T) @ towards_safety
        alphas = np.zeros(len(variables.names))
        alphas[variables.random] = towards_safety / (np.linalg.norm(towards_safety) or 1.0)
        rows = zip(
            variables.names,
            variables.laws,
            variables.to_x(point[None])[:, 0],
            alphas.round(TIE_DECIMALS) + 0.0,
            strict=True,
        )
        return [DesignValue(name, float(law.mean), float(value), float(alpha)) for name, law, value, alpha in rows]

    @property
    @once
    def estimate(self) -> Estimate:
        variables = self.state.variables
        if self.state.linear and all(variables.laws[at].name == "normal" for at in variables.random):
            origin = np.zeros(self.state.dimension)
            centre, *others = self.state(np.vstack([origin, np.eye(len(origin))]))
            if (slope := np.linalg.norm(np.array(others) - centre)) > 0 and abs(centre) < form.FARTHEST * slope:
                return Estimate(float(ndtr(-abs(centre) / slope)), of_survival=centre < 0)
        share = self.state.undefined(self._pilot).mean()
        require(
            share <= _MOST_UNDEFINED,
            "limit_state has no value in {percent} % of cases, where a root, power or logarithm meets a "
            "negative number; give that variable a positive law such as lognormal",
            percent=round(100 * share),
        )
        rarer, (rough, _) = self._rarer, self._explored
        if rough >= _COMMON:
            found = plain_sampling(rarer, rarer.dimension, self._rng(3), self._aim, rarer.slowness)
        else:
            centres = self._design_points[0][: _MOST_CENTRES if rarer.sign == self._from_origin.sign else 0]
            found = rare_probability(rarer, centres, self._explored, self._rng(3), self._aim, rarer.slowness)
        return replace(found, of_survival=rarer.sign < 0)

    @property
    def warnings(self) -> Warnings:
        warnings = unused_warning(self.state.node, self.state.variables.names) + self.estimate.warnings
        if self.estimate.method != "exact":
            undefined = self.state.undefined(np.vstack([self._pilot, self._explored[1]])).any()
            warnings += warn_if(
                undefined,
                "a root, power or logarithm meets a negative number in rare cases, and takes it as 0 there; a "
                "positive law such as lognormal avoids this",
            )
            if (pole := nearest_pole(self.state, self.estimate.probability)) is not None:
                cause = Message(
                    "a divisor in limit_state passes through 0 at β = {beta}, where failure and survival change "
                    "places, so pf may be wrong; add the divisor as a line of its own, or multiply through by it",
                    beta=round(pole, 2),
                )
                return (*warnings, cause)
        try:
            first_order = self.beta_form
        except SolverError as error:
            return (*warnings, error.message)
        # Measured on the rarer side, so that a pf near 1 is treated alike.
        side = -1 if self.estimate.of_survival else 1
        gap = abs(log_ndtr(-side * first_order) - log_ndtr(-side * self.beta))
        return warnings + warn_if(
            gap > np.log(_FORM_MISLEADS),
            "FORM gives β = {form}, but the true β is {beta}; the design point and partial factors describe "
            "this limit state only roughly",
            form=round(first_order, 2),
            beta=round(self.beta, 2),
        )


def reliability(
    limit_state: str | Sequence[str],
    variables: Mapping[str, Law],
    correlation: ArrayLike | None = None,
    seed: int = SEED,
) -> Reliability:
    """`limit_state` is text in spreadsheet syntax, failing at 0 or below; several are a series system."""
    return Reliability(LimitState(parse_system(limit_state, list(variables)), variables, correlation), seed)

"""The reliability index, the failure probability, and their targets."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr, ndtr, ndtri, ndtri_exp

from framerel.errors import Warnings, require, require_choice, require_positive, warn_if
from framerel.numerics import Array, floats

CLASSES = ("RC1", "RC2", "RC3")
STATES = ("ULS", "SLS")
# EN 1990:2002, Tables B2 and C2: the target for 1 year and for 50 years.
_TARGETS = {
    ("RC1", "ULS"): (4.2, 3.3),
    ("RC2", "ULS"): (4.7, 3.8),
    ("RC3", "ULS"): (5.2, 4.3),
    ("RC2", "SLS"): (2.9, 1.5),
}
_LONG_PERIOD = 50
_TARGET_DECIMALS = 12
"""So that the printed targets come back exactly."""
_RARE_BETA = 30
"""Past it ln Φ(β) nears underflow, and pf over n years is n times that of one."""


def beta_to_pf(beta: ArrayLike) -> Array:
    """pf = Φ(−β)."""
    return ndtr(-floats(beta))


def _probability(pf: ArrayLike) -> Array:
    pf = floats(pf)
    require((pf > 0) & (pf < 1), "pf must lie above 0 and below 1; found {found}", found=pf)
    return pf


def pf_to_beta(pf: ArrayLike) -> Array:
    """β = −Φ⁻¹(pf)."""
    return 0.0 - ndtri(_probability(pf))


def bels(pf: ArrayLike) -> Array:
    """−log10 pf (Pichugin et al. 2007, eq. 11)."""
    pf = floats(pf)
    require((pf > 0) & (pf <= 1), "pf must lie above 0 and not above 1; found {found}", found=pf)
    return 0.0 - np.log10(pf)


def beta_to_bels(beta: ArrayLike) -> Array:
    """The same from β, which holds where pf is too small for a double."""
    return -log_ndtr(-floats(beta)) / np.log(10)


def beta_for_period(beta: ArrayLike, years_from: ArrayLike, years_to: ArrayLike) -> Array:
    """β over another period, with independent years: Φ(β_n) = Φ(β_1)^n (EN 1990, eq. C.3)."""
    beta, years_from, years_to = floats(beta), floats(years_from), floats(years_to)
    require_positive(years_from=years_from, years_to=years_to)
    periods = years_to / years_from
    rare = -ndtri_exp(np.minimum(log_ndtr(-beta) + np.log(periods), -1.0))
    return np.where(beta > _RARE_BETA, rare, ndtri_exp(periods * log_ndtr(beta)))[()]


def target_beta(reliability_class: str, years: ArrayLike, state: str = "ULS") -> Array:
    """The target β of EN 1990, as printed for 1 and 50 years.

    The two printed values are rounded, so neither converts exactly into the other. Other periods take the conversion
    of each, blended by ln(years) between them and the nearer one outside, which keeps the target continuous.
    """
    require_choice("class", reliability_class, CLASSES)
    require_choice("state", state, STATES)
    require(
        (reliability_class, state) in _TARGETS,
        "EN 1990 gives a serviceability target for class RC2 only; found {found}",
        found=reliability_class,
    )
    years = floats(years)
    require_positive(years=years)
    one, fifty = _TARGETS[reliability_class, state]
    from_one = beta_for_period(one, 1, years)
    from_fifty = beta_for_period(fifty, _LONG_PERIOD, years)
    share = np.clip(np.log(years) / np.log(_LONG_PERIOD), 0, 1)
    return np.round((1 - share) * from_one + share * from_fifty, _TARGET_DECIMALS)


def infinite_beta_warning(beta: ArrayLike) -> Warnings:
    return warn_if(np.isinf(beta), "pf is exactly 0 or 1, so β has no finite value")


def require_target(target: Array | float, limit: int = 12) -> None:
    require(
        np.abs(target) <= limit,
        "target_beta must lie between −{limit} and {limit}; found {found}",
        limit=limit,
        found=target,
    )

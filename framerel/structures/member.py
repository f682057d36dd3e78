"""A steel member under dead load, snow and wind (Pichugin, Makhinko, Makhinko 2007)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from framerel.errors import Warnings, require, require_not_negative, require_positive, warn_if
from framerel.loads.combination import snow_wind_maximum
from framerel.loads.maxima import Maximum
from framerel.loads.process import TabulatedProcess
from framerel.loads.sites import Site
from framerel.numerics import Array, find_root, floats
from framerel.probability.convolution import interference, reliability_index
from framerel.probability.indices import beta_to_bels, require_target
from framerel.probability.laws import Normal

_USUAL_LIFE = 50
_VISIBLE = 0.01
"""A smaller difference in β does not show in a sheet."""
_HIGHEST_TARGET = 20
"""The exact integral holds further out than sampling does."""
_NO_STRENGTH = 1e-9
"""Of the demand: the lower end of the search."""


@dataclass(frozen=True)
class MemberCheck:
    """`effective` is R − dead (eq. 1). `beta_reserve` is Cornell's index (eq. 9), which usually overstates safety."""

    beta: Array
    pf: Array
    bels: Array
    beta_reserve: Array
    effective: Normal
    load: Maximum
    warnings: Warnings


@dataclass(frozen=True)
class MemberDesign:
    mean_r: Array
    sd_r: Array
    warnings: Warnings


def check_member(
    site: Site,
    years: ArrayLike,
    mean_r: ArrayLike,
    sd_r: ArrayLike,
    mean_dead: ArrayLike,
    sd_dead: ArrayLike,
    snow_effect: ArrayLike,
    wind_effect: ArrayLike,
) -> MemberCheck:
    """A normal resistance, less a normal dead-load effect, against the largest snow and wind effect in `years`."""
    years, mean_r, sd_r, mean_dead, sd_dead = map(floats, (years, mean_r, sd_r, mean_dead, sd_dead))
    require_positive(mean_r=mean_r)
    require_not_negative(sd_r=sd_r, sd_dead=sd_dead)
    load = snow_wind_maximum(site, years, snow_effect, wind_effect)
    effective = Normal(mean_r - mean_dead, np.hypot(sd_r, sd_dead))
    result = interference(effective, load.law)
    warnings = load.warnings + result.warnings + _dead_load_warning(mean_dead)
    if any(isinstance(model, TabulatedProcess) for model in site.loads.values()) and np.any(years != _USUAL_LIFE):
        usual_load = snow_wind_maximum(site, _USUAL_LIFE, snow_effect, wind_effect)
        warnings += _longer_is_safer_warning(years, result.beta, reliability_index(effective, usual_load.law))
    return MemberCheck(
        result.beta, result.pf, beta_to_bels(result.beta), result.beta_cornell, effective, load, warnings
    )


def design_member(
    site: Site,
    years: ArrayLike,
    target_beta: ArrayLike,
    v_r: ArrayLike,
    mean_dead: ArrayLike,
    sd_dead: ArrayLike,
    snow_effect: ArrayLike,
    wind_effect: ArrayLike,
) -> MemberDesign:
    """The mean resistance, at the coefficient of variation `v_r`, that reaches `target_beta`."""
    target, v_r, mean_dead, sd_dead = map(floats, (target_beta, v_r, mean_dead, sd_dead))
    require_not_negative(v_r=v_r, sd_dead=sd_dead)
    require_target(target, _HIGHEST_TARGET)
    require(
        target * v_r < 1,
        "no strength reaches target_beta {target}: a normal resistance with v_r = {v} stays below β = 1/v_r",
        target=target,
        v=v_r,
    )
    load = snow_wind_maximum(site, years, snow_effect, wind_effect)
    require((v_r > 0) | (sd_dead > 0) | (load.sd > 0), "nothing is random, so no strength gives a finite β")

    def surplus(mean_r: Array) -> Array:
        return reliability_index(Normal(mean_r - mean_dead, np.hypot(v_r * mean_r, sd_dead)), load.law) - target

    demand = np.abs(mean_dead) + np.abs(load.mean) + (2 + target**2) * (sd_dead + load.sd)
    require(demand > 0, "the member carries no load")
    ample = 2 * demand / (1 - np.maximum(target, 0) * v_r)
    mean_r = find_root(surplus, _NO_STRENGTH * demand, ample, tolerance=1e-11)
    require(np.isfinite(mean_r), "target_beta {target} is reached with no strength at all", target=target)
    check = check_member(site, years, mean_r, v_r * mean_r, mean_dead, sd_dead, snow_effect, wind_effect)
    return MemberDesign(mean_r[()], v_r * mean_r, check.warnings)


def _longer_is_safer_warning(years: Array, beta: Array, at_fifty: Array) -> Warnings:
    backwards = np.where(years < _USUAL_LIFE, beta < at_fifty - _VISIBLE, beta > at_fifty + _VISIBLE)
    return warn_if(
        backwards,
        "the tabulated process model makes the longer life the safer one here: β is {beta} in {years} years "
        "and {fifty} in 50; rely on the lower",
        beta=np.round(beta, 2),
        years=years,
        fifty=np.round(at_fifty, 2),
    )


def _dead_load_warning(mean_dead: Array) -> Warnings:
    return warn_if(
        mean_dead < 0,
        "mean_dead is {found}, so the dead load is taken to relieve the member; if it is a compression that "
        "adds to snow and wind, enter its size",
        found=mean_dead,
    )

"""Snow with wind: the largest combined effect in a period."""

import numpy as np
from numpy.typing import ArrayLike

from framerel.errors import InputError, Message, require, require_positive
from framerel.loads.annual_sum import SumOfMaxima
from framerel.loads.maxima import Maximum
from framerel.loads.process import Process, process_maximum
from framerel.loads.sites import Site
from framerel.numerics import Array, floats
from framerel.probability.laws import Constant, Gumbel

_SECOND_LEVEL = 5
"""The paper fits the combined law at the mode, and at this many scales above it."""


def snow_wind_maximum(site: Site, years: ArrayLike, snow_effect: ArrayLike, wind_effect: ArrayLike) -> Maximum:
    """The largest of snow_effect·snow + wind_effect·wind in `years`. An effect is what 1 Pa of its load causes."""
    years, snow_effect, wind_effect = np.broadcast_arrays(floats(years), floats(snow_effect), floats(wind_effect))
    require_positive(years=years)
    snow = _effect(site, "snow", years, snow_effect)
    wind = _effect(site, "wind", years, wind_effect)
    if snow is None or wind is None:
        return snow or wind or Maximum(Constant(0 * years, 0 * years))
    if site.model == "process":
        return _combine_processes(site, snow, wind)
    annual_mode = snow.mode + wind.mode - (snow.scale + wind.scale) * np.log(years)
    require(years >= 1, "years is {years}: snow with wind needs at least one year", years=years)
    law = SumOfMaxima(annual_mode, snow.scale, wind.scale, years)
    apart = snow.mode + wind.mode
    psi = np.where(apart > 0, Maximum(law).mode / np.where(apart == 0, 1.0, apart), 1.0)
    return Maximum(law, snow.warnings + wind.warnings, psi=psi[()])


def _effect(site: Site, load: str, years: Array, effect: Array) -> Maximum | None:
    """The maximum of one load's effect; None if it has none. Rows without it neither fail nor warn on its account."""
    require(
        effect >= 0,
        "{name} must not be negative; found {found}. Enter 0 for a load that relieves the member",
        name=f"{load}_effect",
        found=effect,
    )
    acts = effect > 0
    if not acts.any():
        return None
    try:
        top = site.load(load).maximum(np.where(acts, years, years[acts][0]))
    except InputError as error:
        error.message.where = error.message.where & acts
        raise
    warnings = tuple(Message(note.template, where=note.where & acts, **note.values) for note in top.warnings)
    process = {name: value * effect if name.startswith("process") else value for name, value in top.process.items()}
    return Maximum(Gumbel(top.mean * effect, top.sd * effect), warnings, process)


def _combine_processes(site: Site, snow: Maximum, wind: Maximum) -> Maximum:
    """Pichugin et al. 2007, eq. 23–29, multiplied through by the snow's share so that either load may vanish.

    Eq. 24 is taken with 1/λ where the print has λ²: only that returns to snow alone as the wind goes to 0.
    """
    s, w = snow.process, wind.process
    mu = []
    for name in ("snow", "wind"):
        load = site.load(name)
        assert isinstance(load, Process)
        alone = (s["process_sd"] == 0) | (w["process_sd"] == 0)
        require(alone | (load.mu is not None), "site lacks {missing}", missing=[f"{name}_mu1", f"{name}_mu2"])
        mu.append(load.mu or (1.0, 1.0))
    mean = s["process_mean"] + w["process_mean"]
    sd = np.hypot(s["process_sd"], w["process_sd"])
    idle = sd == 0  # rows with neither load; adding this turns their divisors from 0 into 1
    apart = snow.mode + wind.mode + idle
    delta = wind.mode / apart
    eta_gamma, eta_lambda = (
        (1 - delta) / ((1 - delta) * (1 - mu_s) + mu_s) + delta / (delta * (1 - mu_w) + mu_w)
        for mu_s, mu_w in zip(*mu, strict=True)
    )
    gamma0 = (eta_gamma * apart - mean) / (sd + idle)
    spread = (eta_lambda - eta_gamma) * apart + _SECOND_LEVEL * eta_lambda * (snow.scale + wind.scale + idle)
    require(spread > 0, "the combination of snow with wind gives no positive λ0; check the site's mu1 and mu2")
    lambda0 = _SECOND_LEVEL * (sd + idle) / spread
    return process_maximum(mean, sd, gamma0, lambda0, snow.warnings + wind.warnings, eta_gamma)

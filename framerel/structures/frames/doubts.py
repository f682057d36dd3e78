"""What a user should know of a frame's β besides its value."""

import numpy as np

from framerel.errors import Warnings, warn_if
from framerel.numerics import Array
from framerel.probability.laws import Law
from framerel.structures.frames.check import Outcome
from framerel.structures.frames.design_points import design_points
from framerel.structures.frames.model import NAMES_SHOWN
from framerel.structures.frames.programme import ROUGH, Programme
from framerel.structures.frames.search import Search
from framerel.structures.frames.statics import plastic_model

_MUCH_MISSING = 0.1
"""Above this share of pf, the listed mechanisms do not tell the whole story."""
_MUCH_RELIEF = 0.2
"""A variable load that raises the least β by more is relied on."""
_VARIABLE_V, _VARIABLE_NORMAL_V = 0.14, 0.21
"""A permanent load scatters less than this. The papers give it a normal law with 0.2."""
_MUCH_AXIAL, _HIGH = 0.1, 2.0
"""Axial force matters if it costs this share of the collapse load, with each case so many standard deviations up."""
_RELIEF_MODES = 200
"""Relief is judged on the likeliest modes in which a variable load does negative work."""


def doubts(search: Search, outcome: Outcome) -> Warnings:
    missing = warn_if(
        outcome.missing > _MUCH_MISSING,
        "{percent} % of pf lies in mechanisms that are not listed; pf includes an estimate of it, but "
        "probability may be missing",
        percent=round(100 * outcome.missing),
    )
    unloaded = search.scatter.unloaded
    idle = warn_if(bool(unloaded), "these cases have statistics but no loads: {names}", names=unloaded)
    thrifty = warn_if(
        search.known.is_thrifty,
        "{count} combinations are too many to search each in full, so pf may be low by more than pf_error",
        count=len(search.scatter.acts),
    )
    of_search = search.model.warnings + outcome.estimate.warnings + missing + thrifty
    return of_search + idle + _relief(search) + _ignored_npl(search)


def _ignored_npl(search: Search) -> Warnings:
    """Warn where members have npl, `axial` says not to use it, and it matters."""
    model, scatter = search.model, search.scatter
    if (
        model.statics is None
        or model.axial in (None, "curve")
        or not any(one.npl for one in model.statics.frame.members)
    ):
        return ()
    high_loads = np.array([law.mean + np.copysign(_HIGH * law.sd, law.mean) for law in scatter.laws]) * scatter.acts
    with_curve = Programme(plastic_model(model.statics.frame, "curve"), search.m0)
    as_set, by_curve = (_least_factor(one, high_loads) for one in (Programme(model, search.m0), with_curve))
    if not by_curve < (1 - _MUCH_AXIAL) * as_set:
        return ()
    return warn_if(
        True,
        "npl is not used, but it lowers the collapse load by {percent} %; FR_FRAME counts it if axial is 'curve'",
        percent=round(100 * (1 - by_curve / as_set)),
    )


def _least_factor(programme: Programme, combinations: Array) -> float:
    design_strength, least = np.ones(len(programme.model.sections)), np.inf
    for loads in combinations:
        if mechanism := programme.solve(design_strength, loads, ROUGH):
            least = min(least, mechanism.load_factor(design_strength, loads))
    return least


def _is_variable(law: Law) -> bool:
    """Whether it is the law of a load that comes and goes, as far as a law can tell."""
    least_v = _VARIABLE_NORMAL_V if law.name in ("normal", "uniform") else _VARIABLE_V
    return law.name == "gumbel" or bool(law.sd > least_v * abs(law.mean))


def _relief(search: Search) -> Warnings:
    """Warn where β counts on a maximum, such as a gale, to hold the frame up all the time."""
    scatter, known = search.scatter, search.known
    maxima = [at for at, law in enumerate(scatter.laws) if _is_variable(law) and not scatter.may_be_absent(at)]
    margins = np.array([known.modes[at].margin for at in np.argsort(known.found.betas, kind="stable")])
    columns = scatter.sections + np.array(maxima, int)
    relieves = margins[:, columns] * [scatter.laws[at].mean for at in maxima] > 0
    rows = np.flatnonzero(relieves.any(axis=1))[:_RELIEF_MODES]
    if not len(rows):
        return ()
    bare = margins[rows]
    bare[:, columns] *= ~relieves[rows]
    betas = design_points(scatter, bare).betas
    names = [search.model.cases[maxima[at]] for at in np.flatnonzero(relieves[rows[betas.argmin()]])]
    return warn_if(
        betas.min() < known.least_beta - _MUCH_RELIEF,
        "β counts on {names} to relieve the frame at all times; without that relief it is about {beta}. Put cases "
        "that act one at a time in one group, and add a constant case of 0 to it if none need act",
        names=names[:NAMES_SHOWN],
        beta=round(float(betas.min()), 1),
    )

"""What a user should know of a frame's β besides its value."""

import numpy as np

from framerel.errors import Warnings, warn_if
from framerel.structures.frames.check import Outcome
from framerel.structures.frames.design_points import design_points
from framerel.structures.frames.model import NAMES_SHOWN
from framerel.structures.frames.search import Search

_MUCH_MISSING = 0.1
"""Above this share of pf, the listed mechanisms do not tell the whole story."""
_MUCH_RELIEF = 0.2
"""A variable load that raises the least β by more is relied on."""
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
    return search.model.warnings + outcome.estimate.warnings + missing + idle + _relief(search)


def _relief(search: Search) -> Warnings:
    """Warn where β counts on a maximum, such as a gale, to hold the frame up all the time."""
    scatter, known = search.scatter, search.known
    maxima = [at for at, law in enumerate(scatter.laws) if law.name == "gumbel" and not scatter.may_be_absent(at)]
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

"""The bars that are slack from the first load on. Finding them all at once saves a step of the analysis for each."""

import numpy as np
from scipy.linalg import lapack

from framerel.numerics import Array
from framerel.structures.stability.equations import Equations, Loaded
from framerel.structures.stability.equilibria import Point
from framerel.structures.stability.limits import Event

_SPRING = 1e-9
"""Of the greatest stiffness. Each slack bar keeps it, which makes the solution unique."""
_MECHANISM = 1e-6  # the least stiffness over the greatest, below which the slack bars leave a mechanism
_NO_FLOW = 1e-6  # of the largest


def unloaded_point(loaded: Loaded) -> Point:
    """A bar without which the rest would be a mechanism starts taut, as one of two that gravity alone shortens."""
    elastic = Equations.elastic(loaded)
    candidates = np.flatnonzero(loaded.limits.events == Event.SLACK)
    taut = Point(elastic, np.zeros(elastic.size + 1))
    if not len(candidates) or not loaded.influence.redundancy:
        return taut

    limits = loaded.limits
    columns = np.column_stack(
        [loaded.influence.by_hinge(limits.stations[at], 0, limits.of_axial[at]) for at in candidates]
    )
    stiffness = -loaded.usage_of(candidates, columns)
    scale = max(stiffness.max(), *map(loaded.own_stiffness, candidates.tolist()))
    is_redundant = stiffness.diagonal() > _MECHANISM * scale
    rates = loaded.usage(loaded.by_load, 1.0)[candidates] * is_redundant
    flowing = (
        _flowing(stiffness + _SPRING * scale * np.eye(len(rates)), rates) if is_redundant.any() else np.zeros(0, int)
    )
    if not len(flowing):
        return taut
    _, order, rank, _ = lapack.dpstrf(stiffness[flowing][:, flowing], tol=_MECHANISM * scale)
    slack = flowing[order[:rank] - 1]

    equations = Equations(loaded, candidates[slack], columns[:, slack], elastic.locked)
    rough = Point(equations, np.zeros(elastic.size + rank + 1))
    residuals, _ = equations.linearised(rough.state, equations.rows)
    return Point(equations, np.append(rough.solve(residuals), 0.0))


def _flowing(stiffness: Array, rates: Array) -> Array:
    """Which bars shorten freely, to first order. The flows that are not negative have the least energy."""
    from scipy.optimize import nnls

    root = np.linalg.cholesky(stiffness)
    flows = nnls(root.T, np.linalg.solve(root, rates), maxiter=30 * len(rates))[0]
    return np.flatnonzero(flows > _NO_FLOW * flows.max())

"""The bars that are slack from the first load on. Finding them all at once saves a step of the analysis for each."""

import numpy as np
from scipy.linalg import lapack

from framerel.numerics import Array
from framerel.structures.stability.equations import Equations, Loaded
from framerel.structures.stability.equilibria import Point
from framerel.structures.stability.limits import Event

_SPRING = 1e-9
"""Of the greatest stiffness. Each slack bar keeps it, which makes the solution unique."""
_MECHANISM = 1e-6  # of the greatest stiffness; slack bars that meet less leave a mechanism
_NO_FLOW = 1e-6  # of the largest
_ITERATIONS_PER_BAR = 30


def slack_limits(loaded: Loaded) -> Array:
    """To first order. A bar stays taut if the rest would be a mechanism without it, as one of a cross under gravity."""
    candidates = np.flatnonzero(loaded.limits.events == Event.SLACK)
    if not len(candidates) or not loaded.influence.redundancy:
        return candidates[:0]
    stiffness = -loaded.usage_of(candidates, loaded.flow_responses(candidates))
    scale = max(stiffness.max(), *map(loaded.own_stiffness, candidates.tolist()))
    is_redundant = stiffness.diagonal() > _MECHANISM * scale
    if not is_redundant.any():
        return candidates[:0]
    candidates, stiffness = candidates[is_redundant], stiffness[is_redundant][:, is_redundant]

    from scipy.optimize import nnls

    # Of all the flows that are not negative, the true ones have the least energy.
    root = np.linalg.cholesky(stiffness + _SPRING * scale * np.eye(len(candidates)))
    rates = loaded.usage(loaded.by_load, 1.0)[candidates]
    flows = nnls(root.T, np.linalg.solve(root, rates), maxiter=_ITERATIONS_PER_BAR * len(rates))[0]
    flowing = np.flatnonzero(flows > _NO_FLOW * flows.max())
    if not len(flowing):
        return candidates[:0]

    # The bars that flow most are the first to be kept.
    weights = 1 + flows[flowing] / flows.max()
    weighted = stiffness[flowing][:, flowing] * np.outer(weights, weights)
    _, order, rank, _ = lapack.dpstrf(weighted, tol=_MECHANISM * scale)
    return candidates[flowing[order[:rank] - 1]]


def unloaded_point(loaded: Loaded) -> Point:
    slack = slack_limits(loaded)
    equations = Equations(loaded, slack, loaded.flow_responses(slack), np.zeros(len(loaded.by_load)))
    at_rest = Point(equations, np.zeros(equations.size + len(slack) + 1))
    if not len(slack):
        return at_rest
    residuals, _ = equations.linearised(at_rest.state, equations.rows)
    return Point(equations, np.append(at_rest.solve(residuals), 0.0))

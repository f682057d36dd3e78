"""Finds a divisor that can pass through 0, as 1 − N/Ncr does. Past it, a formula may count a failure as safe."""

from itertools import islice

import numpy as np
from scipy.special import ndtr

from framerel.probability import form
from framerel.probability.expression import walk
from framerel.probability.limit_state import LimitState, used_variables
from framerel.probability.parser import Node

_MATTERS = 0.02  # of the probability; it is 0.005 in a β of 4
_MOST_DIVISORS = 50  # each costs a search
_EITHER_SIDE = np.array([[1 - 1e-4], [1 + 1e-4]])
"""Factors on the pole's place, just beyond what the search is accurate to."""


def nearest_pole(state: LimitState, probability: float) -> float | None:
    """The β of a pole at which failure and survival change places, if it matters beside that `probability`."""
    random = set(state.variables.random)
    divisors = dict.fromkeys(divisor for part in walk(state.node) for divisor in _divisors(part))
    betas = []
    for divisor in islice((one for one in divisors if used_variables(one) & random), _MOST_DIVISORS):
        point = form.iterate(state.part(divisor), np.zeros(state.dimension))
        if point is None:
            continue
        beta = float(np.linalg.norm(point))
        fails_before, fails_after = state(_EITHER_SIDE * point) <= 0
        if fails_before != fails_after and ndtr(-beta) > _MATTERS * probability:
            betas.append(beta)
    return min(betas, default=None)


def _divisors(node: Node) -> list[Node]:
    """A power's base counts unless the exponent is plainly positive."""
    if node.op == "product":
        return [factor for factor, divides in zip(node.args, node.inverse, strict=True) if divides]
    if node.op == "POWER" and (node.args[1].op != "number" or node.args[1].value < 0):
        return [node.args[0]]
    return []

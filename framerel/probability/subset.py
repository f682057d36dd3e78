"""Subset simulation (Au and Beck 2001) with adaptive conditional sampling (Papaioannou et al. 2015)."""

import numpy as np

from framerel.numerics import Array
from framerel.probability.limit_state import Margin

_CHAIN = 10
"""Each level keeps its lowest tenth, and grows a chain of ten from each point kept."""
_LEVELS = 45
"""Reaches a probability of 1e-45, or β = 14."""
_FIRST_SPREAD = 0.6
_BEST_ACCEPTANCE = 0.44
"""The paper's starting step, and the share of moves that it steers the step towards."""


def subset_simulation(margin: Margin, u: Array, rng: np.random.Generator) -> tuple[float, Array]:
    """From the plain sample `u`: a rough probability of margin ≤ 0, and points of that event.

    Where the event is not reached, the probability is 0 and there are no points.
    """
    values = margin(u)
    chains = len(u) // _CHAIN
    probability, spread, level = 1.0, _FIRST_SPREAD, np.inf
    for _ in range(_LEVELS):
        level = _next_level(values, chains, level)
        inside = values <= level
        probability *= inside.mean()
        if level == 0 or not inside.any():
            return float(probability), u[inside]

        seeds = np.resize(rng.permutation(np.flatnonzero(inside)), chains)
        states, heights = [u[seeds]], [values[seeds]]
        for step in range(_CHAIN):
            trial = np.sqrt(1 - spread**2) * states[-1] + spread * rng.standard_normal(states[-1].shape)
            height = margin(trial)
            moves = height <= level
            states.append(np.where(moves[:, None], trial, states[-1]))
            heights.append(np.where(moves, height, heights[-1]))
            spread = min(1.0, spread * np.exp((moves.mean() - _BEST_ACCEPTANCE) / np.sqrt(step + 1)))
        u = np.concatenate(states[1:])
        values = np.concatenate(heights[1:])
    return 0.0, u[:0]


def _next_level(values: Array, kept: int, level: float) -> float:
    threshold = max(np.partition(values, kept - 1)[kept - 1], 0.0)
    if threshold < level:
        return threshold
    return max(values[values < level].max(initial=-np.inf), 0.0)  # a plateau: step just below it

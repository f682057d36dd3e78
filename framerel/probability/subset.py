"""Subset simulation (Au and Beck 2001) with adaptive conditional sampling (Papaioannou et al. 2015)."""

import numpy as np

from framerel.numerics import Array
from framerel.probability.limit_state import Margin

_CHAIN = 10
_LEVELS = 45


def subset_simulation(margin: Margin, u: Array, rng: np.random.Generator) -> tuple[float, Array]:
    """From the plain sample `u`: a rough probability of margin ≤ 0, and points of that event. (0, none) if not
    reached.
    """
    values, probability, spread, level = margin(u), 1.0, 0.6, np.inf
    chains = len(u) // _CHAIN
    for _ in range(_LEVELS):
        threshold = max(np.partition(values, chains - 1)[chains - 1], 0.0)
        if threshold >= level:  # a plateau: step just below it
            threshold = max(values[values < level].max(initial=-np.inf), 0.0)
        level, inside = threshold, values <= threshold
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
            spread = min(1.0, spread * np.exp((moves.mean() - 0.44) / np.sqrt(step + 1)))
        u, values = np.concatenate(states[1:]), np.concatenate(heights[1:])
    return 0.0, u[:0]

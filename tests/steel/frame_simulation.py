"""A plain simulation of a steel frame's lives. It shares the structural analysis with the product, and no more."""

import numpy as np
from scipy.special import ndtri

from framerel.steel.model import KINDS
from framerel.structures.steel_frames.trials import Draw

_SAFE = 0.6
"""Loads that use no member more than this, by first-order elastic forces at nominal strength, are not analysed."""


def _yearly_sizes(rng, years):
    """(year, kind) in one life."""

    def lognormal(mean, v):
        return mean * np.exp(np.sqrt(np.log1p(v**2)) * rng.standard_normal()) / np.sqrt(1 + v**2)

    scale = 0.74 * 0.26 * np.sqrt(6) / np.pi
    imposed = rng.gumbel(0.74 - scale * (np.euler_gamma + np.log(10)), scale, years // 5 + 1).repeat(5)[:years]
    sizes = {
        "self-weight": np.full(years, rng.normal(1, 0.025)),
        "dead": np.full(years, rng.normal(1, 0.1)),
        "snow": lognormal(0.9, 0.26) * rng.gumbel(1 - 0.193 * np.log(50), 0.193, years),
        "wind": lognormal(0.84, 0.26) * rng.gumbel(1 - 0.196 * np.log(50), 0.196, years),
        "imposed": lognormal(1, 0.1) * imposed,
    }
    return np.maximum(np.column_stack([sizes[kind] for kind in KINDS]), 0)


def _worst_years(sizes):
    """Those that no other year passes in every load."""
    sizes = np.unique(sizes, axis=0)
    return sizes[np.all(sizes[:, None] <= sizes, axis=2).sum(axis=1) == 1]


def simulated_beta(structure, lives, seed=1):
    """β, and its standard error."""
    rng, trials = np.random.default_rng(seed), structure.result().trials
    patterns, batch = trials.frame.patterns, trials.frame.for_code
    failures = 0
    for _ in range(lives):
        values, sizes = rng.standard_normal(trials.variables.count), _yearly_sizes(rng, structure.years)
        effect, section, buckling = np.exp(trials.variables.models.at(values))
        draws = [
            Draw(pattern, year, values)
            for pattern, acts in enumerate(patterns.acts)
            for year in _worst_years(sizes * (patterns.of_kind @ acts > 0))
        ]
        forces = batch.combined(effect * np.array([trials.factors(draw) for draw in draws]))
        uses = batch.checks.gauges(forces).max(axis=(0, 2)) / min(section, buckling)
        suspects = [draws[at] for at in np.argsort(-uses) if uses[at] > _SAFE]
        failures += any(trials.outcomes([draw], [effect])[0].factor < effect for draw in suspects)
    pf = failures / lives
    beta = -ndtri(pf)
    return beta, np.sqrt(pf * (1 - pf) / lives) * np.sqrt(2 * np.pi) * np.exp(beta**2 / 2)

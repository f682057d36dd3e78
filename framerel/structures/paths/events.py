"""What may fail next in a damaged frame, as margins under the full load, and how likely each is."""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammaincc, ndtr

from framerel.numerics import Array
from framerel.structures.frames.design_points import DesignPoints
from framerel.structures.frames.lines import LineSampler
from framerel.structures.frames.reliability import SURE
from framerel.structures.frames.scatter import Scatter
from framerel.structures.frames.union import COMMON_BETA
from framerel.structures.paths.elastic import Influence
from framerel.structures.paths.simulation import DEPENDENT

_UNLOADED = 1e-9
"""A section with less than this share of the largest elastic moment has none."""
_GIVES_BACK = 1e-7
"""A hinge gives energy back if it does so by this share of the last hinge's mp."""
_LINES = 500
_PLAIN_POINTS = 10_000
"""For each design point, and for all the likely margins together. Either gives about 2 %."""

Failed = tuple[tuple[int, int], ...]
"""(section, sign of its moment) in the order of failure."""


@dataclass(frozen=True)
class Event:
    """A section reaches its strength with a moment of this `sign`."""

    section: int
    sign: int
    completes_mechanism: bool
    margin: Array


def events_after(influence: Influence, m0: float, failed: Failed) -> list[Event]:
    """Moments and margins here are rows over the strengths and then the loads."""
    count, hinges = len(influence.mp), [section for section, _ in failed]
    strengths = np.eye(count, count + influence.loads.shape[1]) * m0 * influence.mp[:, None]
    elastic = np.hstack([np.zeros((count, count)), influence.loads])
    kept_signs = np.array([0 if influence.brittle[section] else sign for section, sign in failed])
    shed = elastic[hinges] - kept_signs[:, None] * strengths[hinges]

    # The hinges turn until they hold just what they keep, which passes the rest to the other sections.
    carry_over = np.linalg.solve(influence.stiffness[np.ix_(hinges, hinges)], influence.stiffness[hinges]).T
    moments = elastic - carry_over @ shed
    stiffness_left = np.diag(influence.stiffness) - np.einsum("ij,ji->i", carry_over, influence.stiffness[hinges])
    is_last = stiffness_left < DEPENDENT
    may_fail = np.abs(moments[:, count:]).max(axis=1) > _UNLOADED * np.abs(influence.loads).max()
    may_fail[hinges] = False

    events = []
    for sign in (1, -1):
        margins = strengths - sign * moments
        # A mechanism in which a ductile hinge would give energy back is none.
        gives_back = margins[:, :count].min(axis=1) < -_GIVES_BACK * m0 * influence.mp
        for section in np.flatnonzero(may_fail & ~(is_last & gives_back)).tolist():
            events.append(Event(section, sign, bool(is_last[section]), margins[section]))
    return events


def ceilings(scatter: Scatter, margins: Array, betas: Array) -> Array:
    """An upper bound on each margin's probability from its β alone: no failure lies nearer to the origin than that."""
    if scatter.normal:
        return ndtr(-betas)
    variables = 1 + np.count_nonzero(margins[:, scatter.sections :], axis=1)
    return gammaincc(variables / 2, np.maximum(betas, 0) ** 2 / 2)


def probability_bounds(
    scatter: Scatter, margins: Array, found: DesignPoints, rng: np.random.Generator
) -> tuple[Array, Array]:
    """Bounds on each margin's true probability, which FORM gives for normal laws only. Other laws are sampled."""
    if scatter.normal:
        return ndtr(-found.betas), ndtr(-found.betas)
    means, errors = np.zeros(len(margins)), np.zeros(len(margins))
    common = np.flatnonzero(found.betas < COMMON_BETA)
    if len(common):
        x = scatter.to_x(rng.standard_normal((_PLAIN_POINTS, scatter.dimension)))
        means[common] = (x @ margins[common].T <= 0).mean(axis=0)
        errors[common] = np.sqrt((means[common] * (1 - means[common]) + 1 / _PLAIN_POINTS) / _PLAIN_POINTS)
    rare = np.flatnonzero((found.betas >= COMMON_BETA) & np.isfinite(found.betas))
    if len(rare):
        means[rare], errors[rare] = _by_lines(scatter, margins[rare], found.take(rare), rng)
    return np.maximum(means - SURE * errors, 0.0), np.minimum(means + SURE * errors, 1.0)


def _by_lines(scatter: Scatter, margins: Array, found: DesignPoints, rng: np.random.Generator) -> tuple[Array, Array]:
    """Each margin's probability, and its standard error."""
    lines = LineSampler(scatter, margins, found)
    drawn = lines.draw(np.repeat(np.arange(len(lines.owners)), _LINES), rng)
    x = scatter.to_x(drawn.u).reshape(len(lines.owners), _LINES, -1)
    fails = np.einsum("cpx,cx->cp", x, margins[lines.owners]) <= 0
    scales = np.exp(lines.log_probabilities)
    scaled = drawn.weights.reshape(fails.shape) * fails / scales[:, None]
    means = scales * scaled.mean(axis=1)
    errors = scales * scaled.std(axis=1) / np.sqrt(_LINES)
    return np.bincount(lines.owners, means, len(margins)), np.bincount(lines.owners, errors, len(margins))

"""The β of steel members over their service life.

1. For each pattern of load cases and each leading load, every check is linearised in the five kinds of load.
2. A rough search ranks these margins, and the few that tell most are kept.
3. Those are linearised again at their design points, and their β corrected for curvature.
4. The member fails if any of them does.
"""

from dataclasses import dataclass

import numpy as np

from framerel.numerics import Array, unit_rows
from framerel.steel.combinations import Patterns
from framerel.steel.eurocode_checks import Check, EurocodeChecks
from framerel.steel.margins import LARGEST_BETA, RESISTANCE, DesignPoints, Margins
from framerel.steel.model import KINDS, PERMANENT, VARIABLE, Statistics
from framerel.steel.union import most_telling, series_beta

DRIVERS = ("effects", "strength", "section", "buckling", *KINDS)
"""What β depends on. Each variable load has its factor and its peaks together."""
_KEPT = 6
_LEADING, _COMPANION = 1.8, 0.4
"""Sizes of the variable loads near a usual design point, where the checks are first linearised."""
_ROUGH_STEPS, _FINE_STEPS, _LINEARISATIONS = 3, 3, 2
_NUDGE = 1e-6
USES = np.array(
    # strength, section, buckling
    [(1, 1, 0), (1, 1, 0), (1, 0, 1), (1, 0, 1), (1, 0, 1), (0, 0, 1), (0, 0, 1)]
)
"""The factors on the resistance in each Check."""


@dataclass(frozen=True)
class Reliabilities:
    """For each member: its β; and of its likeliest failure the Check, the forces, and each of DRIVERS' share."""

    betas: Array
    checks: Array
    forces: Array
    shares: Array


def starts_of(patterns: Patterns) -> tuple[Array, Array]:
    """The pattern of each start, and its sizes of the five kinds."""
    numbers, sizes = [], []
    for number, acts in enumerate(patterns.acts):
        for leading in patterns.kinds_in(acts) or [""]:
            numbers.append(number)
            sizes.append([1.0] * len(PERMANENT) + [_LEADING if kind == leading else _COMPANION for kind in VARIABLE])
    return np.array(numbers), np.array(sizes)


def start_count(patterns: Patterns) -> int:
    return len(starts_of(patterns)[0])


class _Analysis:
    """`forces` is (member, case, station, force), and `strengths` has the log-mean and log-sd of each member's fy."""

    def __init__(
        self,
        checks: EurocodeChecks,
        forces: Array,
        patterns: Patterns,
        strengths: Array,
        statistics: Statistics,
        years: float,
    ) -> None:
        self._checks, self._forces, self._patterns = checks, forces, patterns
        self._statistics, self._years = statistics, years
        models = [(factor.log_mean, factor.log_sd) for factor in (statistics.section, statistics.buckling)]
        resistance = np.concatenate([strengths[:, None], np.broadcast_to(models, (len(forces), 2, 2))], axis=1)
        self._log_means = statistics.effects.log_mean - resistance[..., 0] @ USES.T
        of_effects = np.full((len(forces), len(Check), 1), statistics.effects.log_sd)
        self._log_sds = np.concatenate([of_effects, resistance[:, None, :, 1] * USES], axis=-1)

    def forces_at(self, numbers: Array, sizes: Array) -> Array:
        """For each member and set: its pattern's number, and its sizes of the kinds."""
        factors = self._patterns.acts[numbers] * (sizes @ self._patterns.of_kind)
        members, cases, *shape = self._forces.shape
        return (factors @ self._forces.reshape(members, cases, -1)).reshape(members, -1, *shape)

    def coefficients(self, numbers: Array, sizes: Array) -> Array:
        """(member, set, Check, kind): each gauge's slopes, which times the sizes give the gauge again."""
        gauges = self._checks.gauges(self.forces_at(numbers, sizes), self._statistics.hardening)
        slopes = np.zeros((*gauges.shape, len(KINDS)))
        for kind in np.flatnonzero(self._patterns.of_kind.any(axis=1)):
            nudged = self.forces_at(numbers, sizes + _NUDGE * np.eye(len(KINDS))[kind])
            slopes[..., kind] = (self._checks.gauges(nudged, self._statistics.hardening) - gauges) / _NUDGE
        # At a kink, or where a check sets in, the slopes do not add up to the gauge. They are scaled until they do.
        rebuilt = np.sum(slopes * sizes[..., None, :], axis=-1)
        return slopes * np.divide(gauges, rebuilt, out=np.zeros_like(gauges), where=rebuilt > 0)[..., None]

    def margins(self, coefficients: Array, checks: Array) -> Margins:
        log_sds = np.linalg.norm(self._log_sds, axis=-1)
        log_mean, log_sd = (np.take_along_axis(table, checks, 1) for table in (self._log_means, log_sds))
        return Margins(coefficients, log_mean, log_sd, self._statistics, self._years)

    def directions(self, margins: Margins, points: DesignPoints, checks: Array) -> Array:
        """In the variables that the margins share: those of DRIVERS, and then the three loads' peaks."""
        log_sds = np.take_along_axis(self._log_sds, checks[..., None], 1)
        of_resistance = points.directions[RESISTANCE, ..., None] * unit_rows(log_sds)
        return unit_rows(np.concatenate([of_resistance, margins.load_directions(points)], axis=-1))


def reliabilities(
    checks: EurocodeChecks, forces: Array, patterns: Patterns, strengths: Array, statistics: Statistics, years: float
) -> Reliabilities:
    analysis = _Analysis(checks, forces, patterns, strengths, statistics, years)
    count = len(forces)
    numbers, sizes = starts_of(patterns)
    coefficients = analysis.coefficients(numbers, sizes).reshape(count, -1, len(KINDS))
    which = np.tile(np.arange(len(Check)), (count, len(numbers)))
    margins = analysis.margins(coefficients, which)
    rough = margins.search(_ROUGH_STEPS)

    kept = most_telling(rough.betas, analysis.directions(margins, rough, which), _KEPT)
    numbers, which = numbers[kept // len(Check)], kept % len(Check)
    coefficients = np.take_along_axis(coefficients, kept[..., None], 1)
    points = analysis.margins(coefficients, which).search(_ROUGH_STEPS)
    for _ in range(_LINEARISATIONS):
        of_all = analysis.coefficients(numbers, points.sizes)
        again = np.take_along_axis(of_all, which[..., None, None], 2)[:, :, 0]
        coefficients = np.where(again.any(axis=-1, keepdims=True), again, coefficients)
        margins = analysis.margins(coefficients, which)
        points = margins.search(_FINE_STEPS, points)

    betas = margins.true_betas(points)
    directions = analysis.directions(margins, points, which)
    likeliest = np.arange(count), np.argmin(betas, axis=1)
    shares = directions[likeliest] ** 2
    shares[:, len(DRIVERS) - len(VARIABLE) : len(DRIVERS)] += shares[:, len(DRIVERS) :]
    return Reliabilities(
        np.clip(series_beta(betas, directions), -LARGEST_BETA, LARGEST_BETA),
        which[likeliest],
        analysis.forces_at(numbers, points.sizes)[likeliest],
        shares[:, : len(DRIVERS)],
    )

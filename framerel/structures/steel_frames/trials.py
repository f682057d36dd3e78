"""Analyses of a steel frame at given values of its variables: what it carries, and its modes there."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from framerel.numerics import Array
from framerel.steel.demands import largest
from framerel.steel.eurocode_checks import Check
from framerel.steel.model import KINDS, PERMANENT, Statistics
from framerel.steel.reliability import USES
from framerel.structures.stability.equations import Loaded
from framerel.structures.stability.limits import Limits, Rules
from framerel.structures.stability.model import UNLOADED
from framerel.structures.stability.path import ROUGH, Path, follow, stable_point
from framerel.structures.stability.sensitivity import collapse_gradient, response_by_case
from framerel.structures.steel_frames.frame import SteelFrame
from framerel.structures.steel_frames.modes import Mode
from framerel.structures.steel_frames.variables import BUCKLING, EFFECTS, SECTION, Variables

_STOPS = np.array([0.8, 0.93, 1.07, 1.3])
"""The members are checked at these shares of the expected load factor, and the analysis ends at the last."""
_NUDGE = 1e-5
_IDLE = 1e-6  # a check with a smaller gauge is no mode
_EXPONENTS = (0.5, 4.0)
"""A member's gauge grows as some power of the loads. Outside these, it tells too little of where the member fails."""
_STEEPEST = 0.2
"""Of ln λ by one imperfection's standard deviation. Near a perfect frame's buckling the true slope is infinite."""
_MOST_PATTERNS = 4
_SLIGHT_LOSS = 0.04
"""Of a plastic moment, to shear by 6.2.8. A hinge that loses more counts as failure; a lesser loss is ignored."""


@dataclass(frozen=True)
class Draw:
    """The cases of one `pattern`, at the `sizes` of their kinds, with the `values` of the other Variables."""

    pattern: int
    sizes: Array
    values: Array


@dataclass(frozen=True)
class Outcome:
    """`factor` is the θ_E at which the frame fails, or about that if it is far above what was expected."""

    factor: float
    path: Path
    is_collapse: bool


class Trials:
    """Without `is_second_order`, the frame fails by first-order plastic theory alone, and nothing buckles."""

    def __init__(self, frame: SteelFrame, statistics: Statistics, rho: float, is_second_order: bool = True) -> None:
        self.frame, self.statistics, self.is_second_order = frame, statistics, is_second_order
        self.influence = frame.model.second_order if is_second_order else frame.model.first_order
        self.variables = Variables(frame, self.influence, statistics, rho)
        self._limits = Limits(frame.model.stations, Rules(statistics.hardening, sheds=is_second_order))
        self._applies = np.ones((len(frame.bars), 1, len(Check)))
        self._applies[:, 0, Check.ABOUT_Y] = [run.is_pin_ended for run in frame.model.stations.run_of]
        slight_loss = _SLIGHT_LOSS if self.influence.redundancy else 0.0
        self._high_shear = (1 + np.sqrt(slight_loss / frame.for_beta.checks.lost_to_shear)) / 2

    def factors(self, draw: Draw) -> Array:
        patterns = self.frame.patterns
        return patterns.acts[draw.pattern] * (draw.sizes @ patterns.of_kind)

    def _loaded(self, draw: Draw, limits: Limits) -> Loaded:
        return Loaded(self.influence, limits, self.variables.sample(self.factors(draw), draw.values))

    def collapse(self, draw: Draw) -> Path:
        return follow(self._loaded(draw, self._limits), precision=ROUGH)

    # Members

    def _gauges(self, forces: Array) -> Array:
        """(member, set, Check). A section is the collapse analysis's affair, unless high shear weakens it."""
        checks, hardening = self.frame.for_beta.checks, self.statistics.hardening
        gauges = checks.gauges(forces, hardening) * self._applies
        of_section, of_shear = checks.at_stations(forces, hardening)
        gauges[..., Check.SECTION] = largest(np.minimum(of_section, of_shear / self._high_shear[..., None]))
        return gauges

    def _log_resistances(self, strengths: Array, models: Array) -> Array:
        """(member, Check, …), from the ln k and the ln θ, or from their factors on the variables."""
        of_models = np.tensordot(USES[:, 1:], models[[SECTION, BUCKLING]], 1)
        return np.moveaxis(np.multiply.outer(USES[:, 0], strengths), 0, 1) + of_models

    def outcomes(self, draws: Sequence[Draw], expected: Sequence[float]) -> list[Outcome]:
        """Each is most exact near its `expected` factor. Past the collapse, the forces are taken to rise in step."""
        models = [self.variables.models.at(draw.values) for draw in draws]
        paths = []
        for draw, factor, model in zip(draws, expected, models, strict=True):
            stops = factor * _STOPS
            stops[-1] /= min(np.exp(model[SECTION]), 1)
            paths.append(follow(self._loaded(draw, self._limits), stops.tolist(), ROUGH).lighten())

        outcomes = []
        for path, model, by_members in zip(paths, models, self._member_factors(draws, paths), strict=True):
            by_collapse = path.factor * float(np.exp(model[SECTION]))
            is_collapse = path.peak is not None and by_collapse <= by_members
            outcomes.append(Outcome(min(by_collapse, by_members), path, is_collapse))
        return outcomes

    def _member_factors(self, draws: Sequence[Draw], paths: Sequence[Path]) -> list[float]:
        if not self.is_second_order:
            return [np.inf] * len(draws)
        levels = [np.array([one.factor for one in path.readings]) for path in paths]
        factors = np.hstack([np.outer(self.factors(draw), own) for draw, own in zip(draws, levels, strict=True)])
        responses = np.column_stack([one.response for path in paths for one in path.readings])
        gauges = self._gauges(self.frame.reader.of(responses, factors))
        parts = np.split(gauges, np.cumsum([len(own) for own in levels])[:-1], axis=1)
        found = []
        for draw, own, part in zip(draws, levels, parts, strict=True):
            strengths = self.variables.strengths.at(draw.values)
            models = self.variables.models.at(draw.values)
            resistances = np.exp(self._log_resistances(strengths, models))
            found.append(_crossing(own, np.max(part / resistances[:, None], axis=(0, 2))))
        return found

    def member_modes(self, draws: Sequence[Draw]) -> list[dict[tuple[int, Check], Mode]]:
        """For each draw, by member and check. They rest on elastic forces; the outcomes correct them for any hinges."""
        if not self.is_second_order or not draws:
            return [{} for _ in draws]
        patterns, variables = self.frame.patterns, self.variables
        kinds = np.flatnonzero(patterns.of_kind.any(axis=1))
        responses, factors, levels = [], [], []
        for draw in draws:
            level = float(np.exp(variables.models.at(draw.values)[EFFECTS]))
            point = stable_point(self._loaded(draw, self.frame.model.elastic_limits), level)[0]
            nudges = _NUDGE * np.pad(patterns.acts[draw.pattern] * patterns.of_kind[kinds], ((1, 0), (0, 0))).T
            responses.append(point.response[:, None] + response_by_case(point) @ nudges)
            factors.append(point.factor * (self.factors(draw)[:, None] + nudges))
            levels.append(point.factor)
        forces = self.frame.reader.of(np.hstack(responses), np.hstack(factors))
        gauges = self._gauges(forces)

        log_means = self._log_resistances(variables.strengths.mean, variables.models.mean)
        log_spreads = self._log_resistances(variables.strengths.matrix, variables.models.matrix)
        weights, found = np.eye(len(self.frame.bars)), []
        for first, draw, level in zip(range(0, gauges.shape[1], len(kinds) + 1), draws, levels, strict=True):
            own = gauges[:, first : first + len(kinds) + 1]
            modes = {}
            for member, check in np.argwhere(own[:, 0] > _IDLE).tolist():
                gauge, slopes = own[member, 0, check], np.zeros(len(KINDS))
                slopes[kinds] = (own[member, 1:, check] - gauge) / _NUDGE
                rise = slopes @ draw.sizes
                if rise <= 0:
                    continue
                exponent = min(max(rise / gauge, _EXPONENTS[0]), _EXPONENTS[1])
                modes[member, Check(check)] = Mode(
                    pattern=draw.pattern,
                    coefficients=slopes / rise / level,
                    log_mean=variables.models.mean[EFFECTS] + (np.log(gauge) - log_means[member, check]) / exponent,
                    spread=variables.models.matrix[EFFECTS] - log_spreads[member, check] / exponent,
                    weights=weights[member],
                    check=Check(check),
                    forces=forces[:, first],
                )
            found.append(modes)
        return found

    # Collapse

    def collapse_modes(self, draw: Draw, path: Path) -> list[Mode]:
        """One for each pattern that is worst for this collapse."""
        if path.peak is None:
            return []
        variables, gradient = self.variables, collapse_gradient(path)
        weights = gradient.strengths * path.peak.equations.loaded.sample.strengths
        of_imperfections = np.clip(gradient.crookedness @ variables.crookedness, -_STEEPEST, _STEEPEST)
        of_factor = weights @ variables.strengths.matrix + of_imperfections
        models = variables.models
        log_mean = models.mean[EFFECTS] - models.mean[SECTION] + of_factor @ draw.values
        spread = models.matrix[EFFECTS] - models.matrix[SECTION] - of_factor

        patterns = self.frame.patterns
        by_pattern = (patterns.acts * -gradient.factors / path.factor) @ patterns.of_kind.T
        path.lighten()
        return [Mode(pattern, by_pattern[pattern], log_mean, spread, weights, path) for pattern in _worst(by_pattern)]


def _worst(coefficients: Array) -> list[int]:
    """The rows that no other row passes in every kind of load."""
    felt = coefficients.copy()
    felt[:, len(PERMANENT) :] = np.maximum(felt[:, len(PERMANENT) :], 0)
    kept: list[int] = []
    for row in np.argsort(-felt.sum(axis=1), kind="stable").tolist():
        if len(kept) < _MOST_PATTERNS and not any(np.all(felt[other] >= felt[row]) for other in kept):
            kept.append(row)
    return kept


def _crossing(factors: Array, usages: Array) -> float:
    """The first load factor at which the usage is 1."""
    if not usages.any():
        return np.inf
    at = int(np.argmax(usages >= 1)) if usages.max() >= 1 else len(usages)
    if at in (0, len(usages)) or not usages[at - 1]:
        nearest = min(at, len(usages) - 1)
        return float(factors[nearest] / max(usages[nearest], UNLOADED))
    return float(np.exp(np.interp(0, np.log(usages[at - 1 : at + 1]), np.log(factors[at - 1 : at + 1]))))

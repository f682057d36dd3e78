"""The β of a steel frame.

1. The frame is analysed under each pattern of cases, with each variable load leading in turn. That gives first modes.
2. The likeliest modes are tried at their own design points, and replaced by what is found there, until they stay.
3. Points are drawn about those design points, and the full analysis at each is compared with the modes. A mode that
   was missed is added, and the search goes back to step 2. Otherwise the differences correct P_f, and give its error.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import log_ndtr, logsumexp, ndtr, ndtri_exp

from framerel.numerics import SEED, TIE_DECIMALS, Array
from framerel.steel.margins import DIMENSIONS, LARGEST_BETA, RESISTANCE
from framerel.steel.reliability import starts_of
from framerel.structures.steel_frames.budget import WORK, Budget
from framerel.structures.steel_frames.modes import Mode, Union, acting
from framerel.structures.steel_frames.trials import Draw, Outcome, Trials
from framerel.structures.steel_frames.variables import EFFECTS
from framerel.threads import one_thread

_FURTHEST = 8.0
"""No analysis is made further out, in standard deviations. A greater β is extrapolated from there."""
_LEAST_IMPERFECTION = 0.5
"""In standard deviations, at a design point. A perfect frame would hide its sway."""
_AGREES, _MISSED = 0.004, 0.02
"""Differences in the logarithm of a gauge; each 0.01 is about 0.035 in β."""
_WORTH_TRYING = 1.0  # above the least β
_FOR_COMPARISON = 0.3  # of the work; no verdict rests on the first-order β
_UNION_ERROR = 0.02
"""Of P_f, from taking the modes as normal margins; found against simulation."""
_NEARLY_CERTAIN = -1e-12
"""The largest logarithm of a probability that still has a finite β."""


@dataclass(frozen=True)
class Estimate:
    """`correction` is what the samples added to the β of the `union`."""

    modes: list[Mode]
    union: Union
    correction: float
    pf_error: float

    @property
    def beta(self) -> float:
        return float(np.clip(self.union.beta + self.correction, -LARGEST_BETA, LARGEST_BETA))


@dataclass(frozen=True)
class _Probe:
    """`excess` is the logarithm of the true gauge over the modes'. `slope` is that of the logarithm by β.

    The outcome is kept only if the modes `missed` it.
    """

    draw: Draw
    missed: Outcome | None
    excess: float
    slope: float


class Search:
    def __init__(self, trials: Trials, years: float) -> None:
        self._trials, self._years = trials, years
        self._budget = Budget(WORK if trials.is_second_order else _FOR_COMPARISON * WORK)
        self._rng = np.random.default_rng(SEED)
        self._modes: list[Mode] = []

    @one_thread()
    def run(self) -> Estimate:
        self._start()
        for rounds_left in reversed(range(self._budget.rounds)):
            union = self._settle()
            probes = self._probe(union, self._budget.first_samples)
            missed = [probe for probe in probes if probe.missed]
            if not (missed and rounds_left and self._budget.allows_a_round):
                break
            self._learn(missed)
        while (found := _corrected(union, probes))[1] > self._budget.aim and (
            more := self._budget.more_samples(len(probes))
        ):
            probes += self._probe(union, more)
        return Estimate(self._modes, union, found[0] - union.beta, float(np.hypot(found[1], _UNION_ERROR)))

    def _union(self) -> Union:
        return Union(self._modes, self._trials.statistics, self._years)

    def _collapse_modes(self, draw: Draw) -> list[Mode]:
        path = self._trials.collapse(draw)
        self._budget.spend(path)
        return self._trials.collapse_modes(draw, path)

    def _start(self) -> None:
        values = self._imperfect(np.zeros(self._trials.variables.count))
        draws = [
            Draw(pattern, sizes, values) for pattern, sizes in zip(*starts_of(self._trials.frame.patterns), strict=True)
        ]
        draws = self._heaviest(draws)
        for modes in self._trials.member_modes(draws):
            self._modes += modes.values()
        for draw in draws:
            if self._budget.allows_a_start:
                self._modes += self._collapse_modes(draw)

    def _heaviest(self, draws: list[Draw]) -> list[Draw]:
        """By first-order forces: first those that are the worst for some member, and then the rest."""
        batch = self._trials.frame.for_beta
        gauges = batch.checks.gauges(batch.combined(np.array([self._trials.factors(draw) for draw in draws]))).max(
            axis=2
        )
        is_worst = np.isin(np.arange(len(draws)), gauges.argmax(axis=1))
        order = np.lexsort((-gauges.max(axis=0).round(TIE_DECIMALS), ~is_worst))
        return [draws[at] for at in order[: self._budget.starts] if gauges[:, at].any()]

    def _imperfect(self, values: Array) -> Array:
        own = values[self._trials.variables.imperfections]
        own[:] = np.where(own.round(TIE_DECIMALS) < 0, -1, 1) * np.maximum(np.abs(own), _LEAST_IMPERFECTION)
        return values

    # Settling

    def _settle(self) -> Union:
        union = self._union()
        for _ in range(self._budget.settlings):
            betas = union.points.betas
            waiting = [
                at
                for at, mode in enumerate(union.modes)
                if not mode.is_settled and betas[at] < betas.min() + _WORTH_TRYING
            ]
            of_members = [at for at in waiting if union.modes[at].path is None]
            collapses = [at for at in waiting if at not in of_members][: self._budget.tries_at_once]
            if not (of_members or collapses):
                break
            sizes, values = _design_points(union)
            draws = [
                Draw(mode.pattern, acting(mode.coefficients, sizes[at]), self._imperfect(values[at]))
                for at, mode in enumerate(union.modes)
            ]
            for at, modes in zip(of_members, self._trials.member_modes([draws[at] for at in of_members]), strict=True):
                old = union.modes[at]
                again = modes.get((int(old.weights.argmax()), old.check)) if old.check is not None else None
                self._revise(old, [again] if again else [], draws[at], is_replaced=True)
            for at in collapses:
                self._revise(union.modes[at], self._collapse_modes(draws[at]), draws[at])
            union = self._union()
        return union

    def _revise(self, old: Mode, found: list[Mode], draw: Draw, is_replaced: bool = False) -> None:
        """A collapse that another mechanism overtakes at its design point is still one, and stays."""
        old.is_settled = True
        if not found:
            return
        excess = max(mode.log_gauge(draw.sizes, draw.values) for mode in found) - old.log_gauge(draw.sizes, draw.values)
        if is_replaced or excess < _AGREES:
            self._modes.remove(old)
        for mode in found:
            mode.is_settled = abs(excess) < _AGREES
        self._modes += found

    # Sampling

    def _probe(self, union: Union, count: int) -> list[_Probe]:
        """In opposite pairs, shared among the modes as their P_f is."""
        marks = (np.arange(count // 2) + self._rng.random()) / (count // 2)
        chosen = np.minimum(np.searchsorted(np.cumsum(union.shares), marks), len(union.modes) - 1)
        draws, expected, slopes = [], [], []
        for at in chosen.tolist():
            for sizes, values in self._pair_about(union, at):
                gauges = np.array([mode.log_gauge(sizes, values) for mode in union.modes])
                worst = union.modes[gauges.argmax()]
                draws.append(Draw(worst.pattern, acting(worst.coefficients, sizes), values))
                expected.append(float(np.exp(self._trials.variables.models.at(values)[EFFECTS] - gauges.max())))
                slopes.append(float(union.points.slopes[at]))
        probes = []
        for draw, outcome, factor, slope in zip(
            draws, self._trials.outcomes(draws, expected), expected, slopes, strict=True
        ):
            self._budget.spend(outcome.path)
            excess = float(np.log(factor / outcome.factor))
            probes.append(_Probe(draw, outcome if excess > _MISSED else None, excess, slope))
        return probes

    def _pair_about(self, union: Union, at: int) -> list[tuple[Array, Array]]:
        """The sizes and values of two points on a mode's tangent plane."""
        direction, spread = union.points.directions[:, at], union.modes[at].spread
        whole = np.concatenate([direction[1:], direction[RESISTANCE] * spread / np.linalg.norm(spread)])
        noise = self._rng.standard_normal(len(whole))
        companions = self._rng.standard_normal(3)
        noise -= whole * (whole @ noise)
        pair = []
        for sign in (1, -1):
            point = whole * np.clip(union.points.betas[at], -_FURTHEST, _FURTHEST) + sign * noise
            u = np.repeat(np.append(0.0, point[: DIMENSIONS - 1])[:, None], len(union.modes), axis=1)
            pair.append((union.margins.sizes_at(u, sign * companions)[at], point[DIMENSIONS - 1 :]))
        return pair

    def _learn(self, missed: list[_Probe]) -> None:
        by_members = []
        for probe in missed:
            if probe.missed and probe.missed.is_collapse:
                self._modes += self._trials.collapse_modes(probe.draw, probe.missed.path)
            else:
                by_members.append(probe.draw)
        for draw, modes in zip(by_members, self._trials.member_modes(by_members), strict=True):
            if modes:
                self._modes.append(max(modes.values(), key=lambda mode: mode.log_gauge(draw.sizes, draw.values)))


def _design_points(union: Union) -> tuple[Array, Array]:
    """Each mode's sizes and values."""
    u = union.points.directions * np.clip(union.points.betas, -_FURTHEST, _FURTHEST)
    spreads = np.array([mode.spread for mode in union.modes])
    return union.margins.sizes_at(u), u[RESISTANCE, :, None] * spreads / np.linalg.norm(spreads, axis=1, keepdims=True)


def _corrected(union: Union, probes: list[_Probe]) -> tuple[float, float]:
    """β, and the relative error of P_f. Each probe moves β by its excess, and their P_f are averaged."""
    betas = union.beta - np.array([probe.excess / probe.slope for probe in probes])
    if union.beta >= LARGEST_BETA:
        return union.beta, 0.0
    side = 1 if union.beta > 0 else -1  # the less likely outcome needs the digits
    logs = log_ndtr(-side * betas)
    log_mean = logsumexp(logs) - np.log(len(logs))
    pairs = np.exp(logs - log_mean).reshape(-1, 2).mean(axis=1)
    error = float(pairs.std(ddof=1) / np.sqrt(len(pairs)))
    beta = float(-side * ndtri_exp(min(log_mean, _NEARLY_CERTAIN)))
    return beta, error if side > 0 else error * float(ndtr(beta) / ndtr(-beta))

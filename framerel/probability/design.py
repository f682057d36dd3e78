"""The value of one variable that gives a limit state its target reliability."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from framerel.errors import SolverError, Warnings, require
from framerel.numerics import SEED
from framerel.probability.indices import require_target
from framerel.probability.laws import Law, make_law
from framerel.probability.limit_state import LimitState, evaluate, parse_system, used_variables
from framerel.probability.reliability import Reliability
from framerel.probability.sampling import AIM
from framerel.spelling import hint

_WIDEST = 28.0  # e^28 is twelve orders of magnitude
_SHORT_STEP = 0.04  # 4 % of the value
_PEAKS_TRIED = 4
_SAMPLE = 200  # points for the moments, which need only tell where β is highest
_HUGE = 1e100


@dataclass(frozen=True)
class Design:
    value: float
    check: Reliability

    @property
    def warnings(self) -> Warnings:
        return self.check.warnings


def design(
    limit_state: str | Sequence[str],
    variables: Mapping[str, Law],
    unknown: str,
    target_beta: float,
    correlation: ArrayLike | None = None,
) -> Design:
    """The constant `unknown`, or its mean at a fixed coefficient of variation, at which the true β is the target.

    The search goes outward from the value given, so of several answers it finds a near one.
    """
    names = list(variables)
    node = parse_system(limit_state, names)
    require(
        unknown in variables,
        "unknown is '{name}', which is not in variables{hint}",
        name=unknown,
        hint=hint(unknown, names),
    )
    require(
        names.index(unknown) in used_variables(node),
        "unknown is '{name}', which limit_state does not use",
        name=unknown,
    )
    require_target(target_beta)
    law = variables[unknown]
    mean, sd = float(law.mean), float(law.sd)
    require(mean != 0 or sd == 0, "unknown has the mean 0, so it has no coefficient of variation to keep")

    def solved(value: float, aim: float) -> Reliability:
        changed = make_law(law.name, value, sd and sd * abs(value / mean))
        return Reliability(LimitState(node, {**variables, unknown: changed}, correlation), aim=aim)

    def surplus(scale: Callable[[float], float], t: float) -> float:
        rough = solved(scale(t), 0.03)
        try:
            return rough.beta - target_beta
        except SolverError:  # too far from failure, or from survival, to have a β
            share = np.mean(rough.state(np.random.default_rng(SEED).standard_normal((500, rough.state.dimension))) <= 0)
            if 0 < share < 1:
                raise
            return 40.0 if share == 0 else -40.0

    typed = LimitState(node, variables, correlation)
    sample = typed.variables.to_x(np.random.default_rng(SEED).standard_normal((_SAMPLE, typed.dimension)))

    def index(scale: Callable[[float], float], t: float) -> float:
        """Mean over standard deviation of the limit state, less the target: a cheap stand-in for `surplus`."""
        x, row = sample.copy(), names.index(unknown)
        x[row] = x[row] * scale(t) / mean if sd else scale(t)
        values = np.clip(evaluate(node, x), -_HUGE, _HUGE)
        return float(values.mean() / (values.std() + 1 / _HUGE)) - target_beta

    scales: list[Callable[[float], float]] = [lambda t: mean * np.exp(t)] if mean else []
    if sd == 0:  # a constant may also have to change its sign
        scales.append(lambda t: mean + (abs(mean) or 1.0) * np.sinh(t))
    for scale in scales:
        rough = partial(surplus, scale)
        if bracket := _bracket(rough) or _bracket_by_moments(rough, partial(index, scale)):
            t, slope = _close_in(rough, *bracket)
            for attempt in range(12):
                check = solved(scale(t), AIM)
                if abs(check.beta - target_beta) < (
                    1e-6 if check.pf_error == 0 else 0.002 + attempt * check.pf_error / 4
                ):
                    return Design(float(scale(t)), check)
                t -= (check.beta - target_beta) / slope
    raise SolverError(
        "no value of {name} reaches target_beta {target}: its own scatter, or the other variables, keep β from it",
        name=unknown,
        target=target_beta,
    )


def _bracket(surplus: Callable[[float], float]) -> tuple[float, float, float, float] | None:
    """Two points of opposite sign, with their values. The more promising side is followed first."""
    start = surplus(0.0)
    ends = dict.fromkeys((1, -1), (0.0, start))
    while open_sides := [side for side, (t, _) in ends.items() if abs(t) < _WIDEST]:
        side = min(open_sides, key=lambda side: (ends[side][0] != 0, round(abs(ends[side][1]), 1), abs(ends[side][0])))
        t, value = ends[side]
        further = side * min(_WIDEST, max(0.25, 2.2 * abs(t)))
        ends[side] = further, surplus(further)
        if value * ends[side][1] <= 0:
            return t, value, *ends[side]
    return None


def _bracket_by_moments(
    surplus: Callable[[float], float], index: Callable[[float], float]
) -> tuple[float, float, float, float] | None:
    """Where β rises and falls again, as with too much reinforcement, the long steps of `_bracket` may pass it by.

    So scan the cheap `index` in short steps, and try the true β where that comes nearest to the other side.
    """
    start, places = surplus(0.0), np.arange(-_WIDEST, _WIDEST, _SHORT_STEP)
    towards = -np.sign(start) * np.array([index(t) for t in places])
    peaks = 1 + np.flatnonzero((towards[1:-1] > towards[:-2]) & (towards[1:-1] >= towards[2:]))
    best = peaks[np.argsort(-towards[peaks], kind="stable")[:_PEAKS_TRIED]]
    for t in sorted(places[best].tolist(), key=abs):
        if start * (value := surplus(t)) <= 0:
            return 0.0, start, t, value
    return None


def _close_in(surplus: Callable[[float], float], a: float, at_a: float, b: float, at_b: float) -> tuple[float, float]:
    """A point near the root and the slope there, by false position guarded with halving; it tolerates sampling
    noise.
    """
    slope = (at_b - at_a) / (b - a)
    for _ in range(40):
        share = 0.5 if max(abs(at_a), abs(at_b)) > 15 else float(np.clip(at_a / (at_a - at_b or 1.0), 0.1, 0.9))
        t = a + share * (b - a)
        value = surplus(t)
        a, at_a, b, at_b = (t, value, b, at_b) if value * at_a > 0 else (a, at_a, t, value)
        if abs(at_b - at_a) > 0.05:
            slope = (at_b - at_a) / (b - a)
        if abs(at_b - at_a) < 0.3:
            break
    return a - at_a / (slope or 1.0), slope or 1.0

"""Bounds on the failure probability of a limit state whose variables are p-boxes."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from framerel.errors import Warnings, require, require_choice, warn_if
from framerel.lazy import once
from framerel.numerics import SEED, Array
from framerel.probability.laws import Law
from framerel.probability.limit_state import LimitState, evaluate, parse_system, unused_warning, used_variables
from framerel.probability.pbox.box import PBox
from framerel.probability.pbox.dependence import largest_probability
from framerel.probability.pbox.lines import line_sampling
from framerel.probability.pbox.monotony import directions
from framerel.probability.reliability import Reliability
from framerel.probability.sampling import AIM, Estimate, NothingFound

KINDS = ("envelope", "parametric", "any_dependence")
MAX_BOXES = 20
_HIGH, _LOW = 1, -1


class Bounds:
    """A sampled bound is moved outward by three standard errors. `beta_low` goes with `pf_high`."""

    def __init__(self, limit_state: str | Sequence[str], boxes: Mapping[str, PBox], kind: str) -> None:
        require_choice("kind", kind, KINDS)
        require(len(boxes) <= MAX_BOXES, "{place} has more than {limit} rows", place="variables", limit=MAX_BOXES)
        self.kind, self._names, self._boxes = kind, list(boxes), list(boxes.values())
        self._node = parse_system(limit_state, self._names)
        self._used = sorted(used_variables(self._node))
        self._open = [at for at in self._used if not self._boxes[at].precise]
        if self._open or kind == "any_dependence":
            self._signs = directions(self._node, self._boxes)
            needed = {"parametric": [], "envelope": self._open, "any_dependence": self._used}[kind]
            both_ways = [self._names[at] for at in needed if self._signs[at] == 0]
            require(
                not both_ways,
                "limit_state is not monotone in {names}: both raising and lowering it can bring failure, so the "
                "kind {kind} does not apply; use parametric",
                names=both_ways,
                kind=kind,
            )

    def _estimate(self, laws: Sequence[Law], rough: bool = False) -> Estimate:
        if not any(laws[at].sd > 0 for at in self._used):
            return Estimate(0.0, of_survival=bool(evaluate(self._node, np.array([[law.mean] for law in laws]))[0] <= 0))
        state = LimitState(self._node, dict(zip(self._names, laws, strict=True)))
        general = Reliability(state, aim=0.02 if rough else AIM / 2 if self._open else AIM)
        exact = state.linear and all(laws[at].name == "normal" for at in state.variables.random)
        if (
            self._open
            and not exact
            and self._signs[self._used].all()
            and (state.smooth if rough else general.design_point_count == 1)
        ):
            for count in (8,) if rough else (128, 1024, 4096):
                found = line_sampling(state, count)
                if found is None or found.error < (0.05 if rough else 8e-4):
                    break
            if found is not None and found.error < (0.05 if rough else 2e-3):
                return found
        try:
            return general.estimate
        except NothingFound:
            return Estimate(0.0, of_survival=bool(state(np.zeros((1, state.dimension)))[0] <= 0))

    def _boundary_laws(self, side: int) -> list[Law]:
        return [box.boundaries[int(sign * side < 0)] for box, sign in zip(self._boxes, self._signs, strict=True)]

    def _bound(self, side: int) -> Estimate:
        if self.kind == "any_dependence":
            laws = self._boundary_laws(side)
            if sum(laws[at].sd > 0 for at in self._used) > 1:
                state = LimitState(self._node, dict(zip(self._names, laws, strict=True)))
                signs = side * self._signs[state.variables.random]
                return Estimate(
                    largest_probability(state if side == _HIGH else state.turned(), signs), of_survival=side == _LOW
                )
        elif not self._open:
            return self._estimate([box.at(0, 0) for box in self._boxes])
        else:
            laws = self._boundary_laws(side) if self.kind == "envelope" else self._extreme_laws(side)
        found = self._estimate(laws)
        outward = side * (-1 if found.of_survival else 1)
        return replace(found, probability=min(found.probability * (1 + 3 * outward * min(found.error, 0.3)), 1.0))

    def _extreme_laws(self, side: int) -> list[Law]:
        """Search the means and sds one at a time, inside their intervals too, until none improves."""

        def laws_at(shares: tuple[float, ...]) -> list[Law]:
            return [box.at(*shares[2 * at : 2 * at + 2]) for at, box in enumerate(self._boxes)]

        @cache
        def score(shares: tuple[float, ...]) -> float:
            return -side * float(np.clip(self._estimate(laws_at(shares), rough=True).beta, -40, 40))

        start, free = [], []
        for at, (box, sign) in enumerate(zip(self._boxes, self._signs, strict=True)):
            start += [float(sign * side < 0), float(side == _HIGH)]
            if at in self._open:
                free += [2 * at] * (box.mean_low < box.mean_high and not (box.only_shifts and sign != 0))
                free += [2 * at + 1] * (box.sd_low < box.sd_high)
        monotone = bool(self._signs[self._used].all())
        starts = [tuple(start), tuple(1 - share if at % 2 else share for at, share in enumerate(start))]
        if not monotone:
            picks = np.random.default_rng(SEED).integers(0, 3, (24, len(start))) / 2
            starts += [
                tuple(float(pick[at]) if at in free else share for at, share in enumerate(start)) for pick in picks
            ]
        best = max(starts, key=score)
        for _ in range(6):
            before = score(best)
            for at in free:
                best = _best_along(score, best, at, 2 if monotone else 8)
            if score(best) < before + 1e-4:
                break
        return laws_at(best)

    @property
    @once
    def high(self) -> Estimate:
        return self._bound(_HIGH)

    @property
    @once
    def low(self) -> Estimate:
        return self._bound(_LOW)

    @property
    def pf_high(self) -> float:
        return self.high.pf

    @property
    def pf_low(self) -> float:
        return self.low.pf

    @property
    def beta_low(self) -> float:
        return self.high.beta

    @property
    def beta_high(self) -> float:
        return self.low.beta

    @property
    def warnings(self) -> Warnings:
        turning = self.kind == "parametric" and bool(self._open) and not self._signs[self._used].all()
        return (
            unused_warning(self._node, self._names)
            + self.high.warnings
            + self.low.warnings
            + warn_if(
                turning,
                "limit_state is not monotone, so the bounds come from a search of the intervals, which could "
                "miss a narrow extreme",
            )
        )


def _best_along(
    score: Callable[[tuple[float, ...]], float], shares: tuple[float, ...], at: int, parts: int
) -> tuple[float, ...]:
    """The best value of one share: on a grid, then by halving wherever the grid bends towards a peak."""

    def moved(share: float) -> tuple[float, ...]:
        return (*shares[:at], min(max(share, 0.0), 1.0), *shares[at + 1 :])

    grid: Array = np.linspace(0, 1, parts + 1)
    values = [score(moved(share)) for share in grid.tolist()]
    best = max([shares, moved(float(grid[np.argmax(values)]))], key=score)
    if best[at] in (0, 1):
        end, near, far = values[:3] if best[at] == 0 else values[:-4:-1]
        if 3 * end - 4 * near + far >= 0:  # the parabola still rises at the end
            return best
    for step in 0.5 ** np.arange(1, 5) / parts:
        best = max([best, moved(best[at] - float(step)), moved(best[at] + float(step))], key=score)
    return best


def pbox_bounds(limit_state: str | Sequence[str], boxes: Mapping[str, PBox], kind: str = "envelope") -> Bounds:
    """`parametric` spans the means and sds, `envelope` every law between the boundary laws, and `any_dependence` also
    every dependence between the variables, which the first two take as independent.
    """
    return Bounds(limit_state, boxes, kind)

"""Bounds on the failure probability of a limit state whose variables are p-boxes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from framerel.errors import Warnings, require, require_choice, warn_if
from framerel.lazy import once
from framerel.probability.laws import Law
from framerel.probability.limit_state import (
    LimitState,
    Meter,
    WorkSpent,
    evaluate,
    parse_system,
    unused_warning,
    used_variables,
)
from framerel.probability.pbox.box import PBox
from framerel.probability.pbox.dependence import largest_probability
from framerel.probability.pbox.extremes import extreme_laws
from framerel.probability.pbox.lines import line_sampling
from framerel.probability.pbox.monotony import directions, ways_to_fail
from framerel.probability.reliability import Reliability
from framerel.probability.sampling import AIM, Estimate, NothingFound

KINDS = ("envelope", "parametric", "any_dependence")
MAX_BOXES = 20
_HIGH, _LOW = 1, -1
_STANDARD_ERRORS = 3
"""A sampled bound is moved outward by so many."""
_LARGEST_ERROR = 0.3
"""A larger one counts as this, so that a lower bound stays above 0."""
_LARGEST_BETA = 40
"""Stands for an infinite β in the search, which takes differences."""
_SEARCH_WORK = 2.4
"""For one bound, in the units of `LimitState.work`."""


@dataclass(frozen=True)
class _Accuracy:
    """Each error is a standard error, as a share of pf."""

    line_counts: tuple[int, ...]
    """Line sampling takes each in turn, until its error is below `line_aim`."""
    line_aim: float
    line_limit: float
    """With a larger error the general method takes over, and aims at `general_aim`."""
    general_aim: float


_SEARCHING = _Accuracy(line_counts=(8,), line_aim=0.05, line_limit=0.05, general_aim=0.02)
"""The search only compares, and the same lines serve every trial, so their errors cancel."""
_FINAL = _Accuracy(line_counts=(128, 1024, 4096), line_aim=8e-4, line_limit=2e-3, general_aim=AIM / 2)
"""Finer than a plain pf, since a bound is widened by its error."""
_AFTER_A_LONG_SEARCH = replace(_FINAL, general_aim=0.02)
_LONG_SEARCH = 1.0  # of work; the final estimate of such a problem would take as long again


@dataclass(frozen=True)
class _Bound:
    estimate: Estimate
    shortcuts: Warnings = ()
    """What the search left out to keep within its work."""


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
            self._ways_to_fail = ways_to_fail(self._node, self._boxes)
            self._signs = directions(self._node, self._boxes, self._ways_to_fail)
            needed = {"parametric": [], "envelope": self._open, "any_dependence": self._used}[kind]
            both_ways = [self._names[at] for at in needed if self._signs[at] == 0]
            require(
                not both_ways,
                "limit_state is not monotone in {names}: both raising and lowering it can bring failure, so the "
                "kind {kind} does not apply; use parametric",
                names=both_ways,
                kind=kind,
            )

    @property
    def _is_monotone(self) -> bool:
        return bool(self._signs[self._used].all())

    def _state(self, laws: Sequence[Law]) -> LimitState:
        return LimitState(self._node, dict(zip(self._names, laws, strict=True)))

    def _estimate(self, laws: Sequence[Law], accuracy: _Accuracy = _FINAL, meter: Meter | None = None) -> Estimate:
        if not any(laws[at].sd > 0 for at in self._used):
            margin = evaluate(self._node, np.array([[law.mean] for law in laws]))[0]
            return Estimate(0.0, of_survival=bool(margin <= 0))
        state = self._state(laws).metered(meter) if meter else self._state(laws)
        general = Reliability(state, aim=accuracy.general_aim if self._open else AIM)
        is_exact = state.linear and all(laws[at].name == "normal" for at in state.variables.random)
        if self._open and not is_exact and self._is_monotone:
            suits_lines = state.smooth if accuracy is _SEARCHING else general.design_point_count == 1
            if suits_lines and (found := _by_lines(state, accuracy)):
                return found
        try:
            return general.estimate
        except NothingFound:
            margin = state(np.zeros((1, state.dimension)))[0]
            return Estimate(0.0, of_survival=bool(margin <= 0))

    def _boundary_laws(self, side: int) -> list[Law]:
        return [box.boundaries[int(sign * side < 0)] for box, sign in zip(self._boxes, self._signs, strict=True)]

    def _parametric(self, side: int) -> _Bound:
        """If the search costs too much, the envelope stands in wherever it applies, which is safe."""
        meter = Meter(limit=_SEARCH_WORK)
        laws, is_whole = self._search(side, meter)
        item = "pf_high" if side == _HIGH else "pf_low"
        is_widened = not is_whole and bool(self._signs[self._open].all())
        shortcuts = warn_if(
            is_widened,
            "a full search would take too long, so {item} is taken from the envelope, which is safe but wider",
            item=item,
        ) + warn_if(
            not is_whole and not is_widened,
            "the search for {item} was cut short, so the bounds may be too narrow",
            item=item,
        )
        accuracy = _FINAL if meter.work < _LONG_SEARCH else _AFTER_A_LONG_SEARCH
        found = self._estimate(self._boundary_laws(side) if is_widened else laws, accuracy)
        return _Bound(_moved_outward(found, side), shortcuts)

    def _search(self, side: int, meter: Meter) -> tuple[list[Law], bool]:
        def score(laws: list[Law]) -> float:
            try:
                beta = self._estimate(laws, _SEARCHING, meter).beta
            except WorkSpent:
                return -np.inf
            return -side * float(np.clip(beta, -_LARGEST_BETA, _LARGEST_BETA))

        return extreme_laws(
            self._boxes,
            score,
            searched=self._open,
            mean_effects=-side * self._signs,
            ways_to_fail=self._ways_to_fail,
            widest_first=side == _HIGH,
            monotone=self._is_monotone,
        )

    def _bound(self, side: int) -> _Bound:
        if self.kind == "any_dependence":
            return _Bound(self._under_any_dependence(side))
        if not self._open:
            return _Bound(self._estimate([box.at(0, 0) for box in self._boxes]))
        if self.kind == "envelope":
            return _Bound(_moved_outward(self._estimate(self._boundary_laws(side)), side))
        return self._parametric(side)

    def _under_any_dependence(self, side: int) -> Estimate:
        laws = self._boundary_laws(side)
        if sum(laws[at].sd > 0 for at in self._used) <= 1:  # nothing to depend on
            return _moved_outward(self._estimate(laws), side)
        state = self._state(laws)
        signs = side * self._signs[state.variables.random]
        event = state if side == _HIGH else state.turned()
        return Estimate(largest_probability(event, signs), of_survival=side == _LOW)

    @property
    @once
    def _high(self) -> _Bound:
        return self._bound(_HIGH)

    @property
    @once
    def _low(self) -> _Bound:
        return self._bound(_LOW)

    @property
    def high(self) -> Estimate:
        return self._high.estimate

    @property
    def low(self) -> Estimate:
        return self._low.estimate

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
        turning = self.kind == "parametric" and bool(self._open) and not self._is_monotone
        return (
            unused_warning(self._node, self._names)
            + self.high.warnings
            + self.low.warnings
            + self._high.shortcuts
            + self._low.shortcuts
            + warn_if(
                turning,
                "limit_state is not monotone, so the bounds come from a search of the intervals, which could "
                "miss a narrow extreme",
            )
        )


def _by_lines(state: LimitState, accuracy: _Accuracy) -> Estimate | None:
    for count in accuracy.line_counts:
        found = line_sampling(state, count)
        if found is None or found.error < accuracy.line_aim:
            return found
    return found if found is not None and found.error < accuracy.line_limit else None


def _moved_outward(found: Estimate, side: int) -> Estimate:
    outward = -side if found.of_survival else side
    factor = 1 + _STANDARD_ERRORS * outward * min(found.error, _LARGEST_ERROR)
    return replace(found, probability=min(found.probability * factor, 1.0))


def pbox_bounds(limit_state: str | Sequence[str], boxes: Mapping[str, PBox], kind: str = "envelope") -> Bounds:
    """The least and the largest pf that the boxes allow.

    `parametric` spans the means and sds, `envelope` every law between the boundary laws, and `any_dependence` also
    every dependence between the variables, which the first two take as independent.
    """
    return Bounds(limit_state, boxes, kind)

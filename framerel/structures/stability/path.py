"""Raising the loads from nothing to collapse, from one hinge to the next. A hinge that turns back closes again."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from framerel.errors import SolverError
from framerel.numerics import Array
from framerel.structures.stability.equations import Equations, Loaded
from framerel.structures.stability.equilibria import Point, corrected
from framerel.structures.stability.slack import unloaded_point
from framerel.threads import one_thread

FINE, ROUGH = 1e-4, 2e-3
"""How closely a peak between two hinges is found, as a share of λ."""
_OVERSHOOT = 2e-4  # of a limit; a step that passes one by more is taken again
_AT_ONCE = 1e-6  # of λ; events that are this close happen together
_STANDS_STILL = 1e-7  # a limit whose usage grows by less when λ doubles is never reached
_TURNS_BACK = 1e-6  # of the largest flow
_NO_STIFFNESS = 1e-8  # of the member's own; a new hinge that meets less completes a mechanism
_MOST_AIMS = 4
_SHORTER = 0.4  # a step that fails is cut to this share
_FREE_ROTATION = 0.05
"""With no limit ahead, a step turns the members by this many radians."""
_SHORT_OF_LOSS = 0.9
_STEPS_PER_MEMBER, _MORE_STEPS = 60, 600
_STANDSTILL = 1e-30


class Reading(NamedTuple):
    factor: float
    response: Array


@dataclass
class Path:
    """The loads rose to `factor`, at the state `last`. If that is a collapse, it is the `peak` too.

    `readings` are taken at the stops that were passed, and at the end.

    `last_limit` is the limit whose reaching ended it, or None at a loss of stability between two hinges. `formed` has
    λ for each limit that is reached at the end, in their order.
    """

    last: Point
    readings: list[Reading] = field(default_factory=list)
    factor: float = 0.0
    peak: Point | None = None
    last_limit: int | None = None
    formed: dict[int, float] = field(default_factory=dict)
    solved: list[int] = field(default_factory=list)
    """The number of equations in each step, as a measure of the work."""

    def lighten(self) -> "Path":
        """Drop the matrices that are cached, which take megabytes in a large frame."""
        old = self.last.equations
        self.last = Point(Equations(old.loaded, old.hinges, old.columns, old.locked), self.last.state)
        self.peak = self.peak and self.last
        return self


@one_thread()
def follow(loaded: Loaded, stops: Sequence[float] = (np.inf,), precision: float = FINE) -> Path:
    """Passes through each of `stops`, which rise, and ends at the last. λ is infinite if nothing ever gives way."""
    path = _Walk(loaded, stops, precision).run()
    if not path.readings or path.readings[-1].factor < path.last.factor:
        path.readings.append(Reading(path.last.factor, path.last.response))
    return path


def stable_point(loaded: Loaded, factor: float) -> tuple[Point, float]:
    """The state at `factor`, and ∞; or if the frame is lost before that, a state short of its loss, and λ there."""
    path = follow(loaded, [factor], ROUGH)
    if path.peak is None:
        return path.last, np.inf
    return follow(loaded, [_SHORT_OF_LOSS * path.factor], ROUGH).last, path.factor


class _Walk:
    def __init__(self, loaded: Loaded, stops: Sequence[float], precision: float) -> None:
        self._loaded, self._stops, self._precision = loaded, list(stops), precision
        self._point = unloaded_point(loaded)
        self._path = Path(self._point, formed=dict.fromkeys(self._point.equations.hinges.tolist(), 0.0))
        self._reach = np.inf
        self._tried: set[frozenset[int]] = set()
        """The sets of hinges since λ last rose. If one comes again, none of them lets it rise."""
        self._arrival: int | None = None
        """The limit at which λ last rose."""

    def run(self) -> Path:
        for _ in range(_MORE_STEPS + _STEPS_PER_MEMBER * len(self._loaded.influence.chords)):
            self._path.solved.append(len(self._point.state))
            self._close_hinges()
            step, limit = self._next_step()
            if step == np.inf:
                self._path.factor = np.inf
                return self._path
            if limit is None or step > _AT_ONCE * self._point.factor:
                arrival = self._advance(step, limit)
                if arrival is None:
                    self._reach = _SHORTER * step
                    if step < self._precision * self._point.factor:
                        self._path.last = self._point
                        return self._collapsed(None)
                    continue
                limit = self._accept(*arrival)
            if self._point.factor >= self._stops[-1] * (1 - _AT_ONCE):
                return self._path
            if limit is not None and not self._open_hinge(limit):
                return self._collapsed(self._arrival)
        raise SolverError("the second-order analysis did not reach a collapse; check the members and the loads")

    def _collapsed(self, limit: int | None) -> Path:
        self._path.peak, self._path.last_limit = self._path.last, limit
        return self._path

    def _close_hinges(self) -> None:
        size = self._loaded.influence.size
        while (at := _turning_back(self._point.rate[size:-1])) is not None:
            self._close(at)

    def _close(self, at: int) -> None:
        self._path.formed.pop(int(self._point.equations.hinges[at]), None)
        self._point = self._point.without_hinge(at)

    def _next_step(self) -> tuple[float, int | None]:
        """The rise of λ, and the limit that is expected there."""
        point = self._point
        rates = point.usage_rate
        grows = rates > _STANDS_STILL * (1 / point.factor if point.factor else np.abs(rates).max(initial=0.0))
        steps = np.divide(np.maximum(-point.excess, 0), rates, out=np.full(len(rates), np.inf), where=grows)
        stop = next(stop for stop in self._stops if stop * (1 - _AT_ONCE) > point.factor)
        longest = min(self._reach, stop - point.factor)
        if len(steps) and steps.min() < longest:
            return float(steps.min()), int(steps.argmin())
        return longest if longest < np.inf else self._free_step(), None

    def _free_step(self) -> float:
        """No limit lies ahead, but the frame may yet buckle or turn too far."""
        point, count = self._point, self._loaded.influence.slope_count
        softening = -self._loaded.geometric(point.rate).diagonal() * self._loaded.influence.by_input.diagonal()[:count]
        pace = max(np.abs(point.rate[:count]).max(initial=0.0) / _FREE_ROTATION, softening.max(initial=0.0))
        return 1 / pace if pace > _STANDSTILL else np.inf

    def _advance(self, step: float, limit: int | None) -> tuple[Point, int | None] | None:
        """To `limit`, or to another that is reached before it. None if no stable state is found there."""
        start = self._point
        guess = start.state + step * start.rate
        for _ in range(_MOST_AIMS):
            point = corrected(start.equations, guess, limit)
            if point is None or point.factor < start.factor * (1 - _OVERSHOOT):
                return None
            stop = next(stop for stop in self._stops if stop * (1 - _AT_ONCE) > start.factor)
            passed = np.flatnonzero(point.excess > np.maximum(start.excess, 0) + _OVERSHOOT)
            if point.factor > stop * (1 + _AT_ONCE):
                share, limit = (stop - start.factor) / (point.factor - start.factor), None
            elif len(passed):
                before = np.maximum(-start.excess[passed], 0)
                shares = before / (before + point.excess[passed])
                first = shares.argmin()
                # A limit that the step started on, and left at first, is met again near the step's end.
                share = shares[first] if before[first] > _OVERSHOOT else 1.0
                limit = int(passed[first])
            else:
                return (point, limit) if point.is_stable else None
            guess = start.state + share * (point.state - start.state)
        return None

    def _accept(self, point: Point, limit: int | None) -> int | None:
        if point.factor > self._path.factor * (1 + _AT_ONCE):
            self._tried.clear()
            self._arrival = limit
            self._path.last, self._path.factor = point, point.factor
            if any(abs(point.factor / stop - 1) < _AT_ONCE for stop in self._stops):
                self._path.readings.append(Reading(point.factor, point.response))
        self._point = point
        return limit

    def _open_hinge(self, limit: int) -> bool:
        """Whether the frame can take more load with it."""
        limits = self._loaded.limits
        self._path.formed[limit] = self._point.factor
        if limits.ends_analysis[limit]:
            return False
        column = self._loaded.flow_responses(np.array([limit]))[:, 0]
        while True:
            is_stiff, flows = self._resistance(limit, column)
            if is_stiff:
                break
            at = _turning_back(np.append(flows, 1.0))
            if at is None:
                return False
            self._close(at)
        self._point, self._reach = self._point.with_hinge(limit, column), np.inf
        hinges = frozenset(self._point.equations.hinges.tolist())
        is_new = hinges not in self._tried
        self._tried.add(hinges)
        return is_new

    def _resistance(self, limit: int, column: Array) -> tuple[bool, Array]:
        """Whether the frame resists a unit flow at a new hinge, at a fixed λ; and the other hinges' flows then.

        A first-order mechanism counts as no resistance, so that nothing rests on members that hang like cables.
        """
        point, loaded = self._point, self._loaded
        equations, size = point.equations, loaded.influence.size
        usage = loaded.usage_of(np.append(equations.hinges, limit), column[:, None])[:, 0]
        flows = np.linalg.solve(equations.hinge_stiffness, usage[:-1])
        if -usage[-1] - usage[:-1] @ flows <= _NO_STIFFNESS * loaded.own_stiffness(limit):
            return False, flows
        change = np.append(point.solve(np.concatenate([column[:size], usage[:-1]])), 0.0)
        response = equations.response_change(point.state, change) + column
        return bool(loaded.usage_of(np.array([limit]), response[:, None]) < 0), change[size:-1]


def _turning_back(flows: Array) -> int | None:
    if len(flows) and flows.min() < -_TURNS_BACK * np.abs(flows).max():
        return int(flows.argmin())
    return None

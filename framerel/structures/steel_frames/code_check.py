"""The code's check of each member of a frame, under second-order elastic forces with the code's imperfections."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from framerel.errors import Message
from framerel.numerics import TIE_DECIMALS, Array
from framerel.steel.batch import CodeCheck
from framerel.steel.model import Design
from framerel.structures.stability.equations import Loaded, Sample
from framerel.structures.stability.path import stable_point
from framerel.structures.steel_frames.budget import most_combinations
from framerel.structures.steel_frames.frame import SteelFrame
from framerel.structures.steel_frames.overall import mode_responses
from framerel.structures.steel_frames.screening import Screening, screened
from framerel.structures.steel_frames.variables import leans

_LEAN = 1 / 200
"""EN 1993-1-1, 5.3.2(3), times its α_h. Its α_m is taken as 1, which is the safe side."""
_RESCALED = 6
"""The search for full use keeps to so many combinations: those of the most used members."""
_NAMES_THE_CHECK = 1.05  # a mode that adds less to the utilisation is not named
_OVERALL = Message("overall buckling in the plane")
_SCALE_TOLERANCE, _SCALINGS, _USUAL_SCALINGS = 1e-5, 12, 4


class FrameCheck:
    """Under all the loads times `scale`. `lost_at` is the least share of a design load at which the frame buckles."""

    def __init__(self, frame: SteelFrame, design: Design, scale: float = 1.0, only: Array | None = None) -> None:
        self._frame, self._design, self._scale, self._only = frame, design, scale, only
        self.lost_at = np.inf
        self._screenings: dict[bytes, Screening] = {}
        self._responses: dict[bytes, list[Array]] = {}
        with_lean = frame.for_code.code_checks(design, self._with_lean)
        with_modes = frame.for_modes.code_checks(design, self._with_modes)
        self.members: list[CodeCheck] = list(map(_worse, with_lean, with_modes))

    @property
    def utilisation(self) -> float:
        return max(1 / self.lost_at, *(check.utilisation for check in self.members))

    @property
    def shortfall(self) -> float:
        """About the most that a member's utilisation may be low by, where the combinations were too many."""
        return max((one.shortfall for one in self._screenings.values()), default=0.0)

    @property
    def _gauge(self) -> float:
        return max(1 / self.lost_at, *(check.gauge for check in self.members))

    @cached_property
    def combinations(self) -> Array:
        """Those that may govern."""
        return self._screened(self._frame.patterns.design_factors(self._design))

    def _screened(self, factors: Array) -> Array:
        if self._only is not None and len(factors) > 1:  # DBN also asks for self-weight alone, in one row
            return self._only
        key = factors.tobytes()
        if key not in self._screenings:
            self._screenings[key] = screened(self._frame, factors, most_combinations(self._frame.model))
        return self._screenings[key].combinations

    def _leaning(self, factors: Array) -> list[Array]:
        """The responses to one combination, with the lean each way."""
        if factors.tobytes() in self._responses:
            return self._responses[factors.tobytes()]
        model = self._frame.model
        influence, height = model.second_order, np.ptp(model.frame.xy[:, 1])
        lean = _LEAN * np.clip(2 / np.sqrt(max(height, 1)), 2 / 3, 1) * leans(influence).sum(axis=1)
        responses = self._responses[factors.tobytes()] = []
        for crookedness in (lean, -lean) if lean.any() else (lean,):
            sample = Sample(factors, np.ones(len(model.frame.members)), crookedness)
            point, lost_at = stable_point(Loaded(influence, model.elastic_limits, sample), self._scale)
            self.lost_at = min(self.lost_at, lost_at / self._scale)
            responses.append(point.response[influence.slope_count :] * self._scale / point.factor)
        return responses

    def _with_lean(self, factors: Array) -> tuple[Array, Array]:
        return self._forces([(row, response) for row in self._screened(factors) for response in self._leaning(row)])

    def _with_modes(self, factors: Array) -> tuple[Array, Array]:
        """Each mode's imperfection stands in place of the lean, each way."""
        frame, analysed = self._frame, []
        for row in self._screened(factors):
            upright = np.mean(self._leaning(row), axis=0)
            extras = mode_responses(frame, frame.buckling(row), self._scale)
            analysed += [(row, upright + sign * extra[-len(upright) :]) for extra in extras for sign in (1, -1)]
            analysed += [] if extras else [(row, upright)]
        return self._forces(analysed)

    def _forces(self, analysed: list[tuple[Array, Array]]) -> tuple[Array, Array]:
        factors, responses = map(np.array, zip(*analysed, strict=True))
        return factors, self._frame.reader.of(responses.T, self._scale * factors.T)

    @cached_property
    def _decisive(self) -> Array | None:
        """None if all the combinations are cheap enough to be analysed at each scale."""
        if len(self.combinations) * _USUAL_SCALINGS <= most_combinations(self._frame.model):
            return None
        ranked = sorted(self.members, key=lambda check: -round(check.gauge, TIE_DECIMALS))
        governing = list(dict.fromkeys(tuple(check.factors) for check in ranked))
        least_stable = min(self.combinations, key=lambda row: self._frame.buckling(row).factor)
        return np.unique([*governing[:_RESCALED], least_stable], axis=0)

    @cached_property
    def full_use(self) -> float:
        """The factor on all the loads that gives a utilisation of 1. The gauge is nearly a power of it."""
        low, high, power = -np.inf, np.inf, 1.0
        log_scale, log_gauge = np.log(self._scale), np.log(self._gauge)
        for _ in range(_SCALINGS):
            low, high = (low, log_scale) if log_gauge > 0 else (log_scale, high)
            guess = log_scale - log_gauge / power
            if abs(log_gauge) < _SCALE_TOLERANCE:
                return float(np.exp(guess))
            guess = guess if low < guess < high else (low + high) / 2
            found = np.log(FrameCheck(self._frame, self._design, float(np.exp(guess)), self._decisive)._gauge)
            power = max((found - log_gauge) / (guess - log_scale), 0.5)
            log_scale, log_gauge = guess, found
        return float(np.exp(log_scale))


def _worse(with_lean: CodeCheck, with_modes: CodeCheck) -> CodeCheck:
    gauge = max(with_lean.gauge, with_modes.gauge)
    if round(with_modes.utilisation - with_lean.utilisation, TIE_DECIMALS) <= 0:
        return replace(with_lean, gauge=gauge)
    is_overall = with_modes.utilisation > _NAMES_THE_CHECK * with_lean.utilisation
    return replace(with_modes, gauge=gauge, mode=_OVERALL if is_overall else with_modes.mode)

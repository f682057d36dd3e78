"""Which mechanisms, sections and members the failure probability comes from (Chichulina and Chichulin, eq. 12)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from framerel.errors import Message
from framerel.numerics import Array, dots
from framerel.structures.frames.known import Likely, usage_at
from framerel.structures.frames.model import Elementary, PlasticModel

KINDS = {
    "section": Message("section"),
    "member": Message("member"),
    "elementary": Message("elementary"),
    "beam": Message("beam"),
    "storey": Message("storey"),
    "joint": Message("joint"),
    "equation": Message("equation"),
    "combined": Message("combined"),
    "axial": Message("axial"),
}

_SAMPLE_NUMBERS = 6e6
_SAMPLE_SIZES = (3000, 20_000)
"""The sample holds about so many numbers, within these counts of points: shares to about a percentage point."""
_TIE_DIGITS = 9
"""Modes whose load factors agree to these decimals tie, and the likelier takes the point."""
_STEP = 1e-4
"""In β, for the slope of a margin."""
_STRONGER, _MORE_STEEL = 0.1, 0.01
"""Gains in β are told for a part that is 10 % stronger, and for 1 % of the frame's steel spent on it."""


@dataclass(frozen=True)
class Contribution:
    """`contribution` is pf less the pf with this part unable to fail, and `share` its part of the sum over its `level`.

    `significance` is ∂R/∂R_i: the contribution over the probability that a mechanism with this part forms. `gain` is
    the first-order rise in β for 10 % more mp, with npl as it is, and `gain_per_steel` that for 1 % more of the whole
    frame's Σ mp·length.
    """

    level: str
    name: Message | str
    contribution: float
    share: float
    significance: float
    gain: float | None = None
    gain_per_steel: float | None = None


class Attribution:
    """A sample of failures with `weights` that sum to 1. `failing[point, mode]` is 1 where the mode forms."""

    def __init__(self, likely: Likely, rng: np.random.Generator) -> None:
        self.likely, union = likely, likely.union
        count = int(np.clip(_SAMPLE_NUMBERS / (len(union.margins) + union.scatter.dimension), *_SAMPLE_SIZES))
        failures = union.draw(count, rng)
        self.weights, self.failing = failures.weights / failures.weights.sum(), failures.failing
        usage = usage_at(union.margins, union.scatter.strengths(failures.u), union.scatter.loads(failures.u))
        first = np.where(self.failing, usage.round(_TIE_DIGITS), -np.inf).argmax(axis=1)
        self.shares = np.bincount(first, self.weights, len(union.margins))
        """For each mode, the share of the failures in which it forms first."""

    def _gains(self) -> Array:
        """dβ/d ln(mp) of each section: the modes' own, weighted by their shares."""
        union = self.likely.union
        u = union.found.in_u()
        x = union.scatter.to_x(u)
        beyond = union.scatter.to_x(u + _STEP * union.found.directions)
        slopes = dots(x - beyond, union.margins) / _STEP
        by_slope = np.divide(self.shares, slopes, out=np.zeros(len(slopes)), where=slopes > 0)
        by_moments = np.array([mode.mechanism.bending_dissipation for mode in self.likely.modes])
        return by_slope @ (by_moments * x[:, : union.scatter.sections])

    def contributions(self, model: PlasticModel, pf: float) -> list[Contribution]:
        """By section, member and elementary mechanism, the largest first; parts in no likely mechanism are left out."""
        mechanisms = [mode.mechanism for mode in self.likely.modes]
        gains = self._gains()
        in_section = np.array([one.main_sections for one in mechanisms])
        owns = np.zeros((len(model.sections), len(model.members)))
        for at, section in enumerate(model.sections):
            owns[at, list(section.members)] = 1 / len(section.members)
        in_elementary = np.zeros((len(mechanisms), len(model.elementary)), bool)
        for at, one in enumerate(mechanisms):
            in_elementary[at, list(one.elementary)] = True
        steel_shares = model.steel / (model.steel.sum() or 1.0)
        return [
            *self._level("section", [section.name for section in model.sections], in_section, pf, gains),
            *self._level("member", model.members, in_section @ owns > 0, pf, gains @ owns, steel_shares),
            *self._level("elementary", [*map(_name, model.elementary)], in_elementary, pf),
        ]

    def _level(
        self,
        level: str,
        names: Sequence[Message | str],
        takes_part: Array,
        pf: float,
        gains: Array | None = None,
        steel_shares: Array | None = None,
    ) -> list[Contribution]:
        """`takes_part[mode, part]`. A failure is a part's alone if every mode that forms there needs the part."""
        modes_with_part = self.failing @ takes_part.astype(np.float32)
        alone = self.weights @ (modes_with_part == self.failing.sum(axis=1, keepdims=True))
        among_others = self.weights @ (modes_with_part > 0)
        rows = []
        for at in np.lexsort((-among_others, -alone)).tolist():
            if among_others[at] == 0:
                continue
            gain = gain_per_steel = None
            if gains is not None:
                gain = _STRONGER * gains[at]
                if steel_shares is not None and steel_shares[at] > 0:
                    gain_per_steel = _MORE_STEEL * gains[at] / steel_shares[at]
            share = alone[at] / (alone.sum() or 1.0)
            significance = alone[at] / among_others[at]
            rows.append(Contribution(level, names[at], pf * alone[at], share, significance, gain, gain_per_steel))
        return rows


def _name(one: Elementary) -> Message:
    return Message("{kind} {name}", kind=KINDS[one.kind], name=one.name)

"""Everything that is asked of a steel frame. Each result is worked out when it is first read."""

from collections.abc import Sequence

import numpy as np
from scipy.special import ndtr

from framerel.errors import Warnings, require_between, warn_if
from framerel.lazy import once
from framerel.loads.maxima import short_life_warning
from framerel.numerics import TIE_DECIMALS, Array
from framerel.steel.combinations import Action
from framerel.steel.model import KINDS, VARIABLE, Design, Statistics
from framerel.structures.geometry import Load, Node
from framerel.structures.stability.analysis import finite_critical_factor
from framerel.structures.steel_frames import variables
from framerel.structures.steel_frames.code_check import FrameCheck
from framerel.structures.steel_frames.coefficient import Coefficient, frame_coefficient
from framerel.structures.steel_frames.descriptions import (
    Failure,
    MemberFailure,
    failures_of,
    member_failures,
    member_weights,
)
from framerel.structures.steel_frames.frame import SteelBar, SteelFrame
from framerel.structures.steel_frames.modes import Union, betas_of
from framerel.structures.steel_frames.search import Estimate, Search
from framerel.structures.steel_frames.trials import Trials

_SHORTFALL = 0.02  # of utilisation
_ROUGH = 0.15  # of P_f, which is about 0.05 in β
_VERY_SLENDER = 2.0
"""λ̄ of a bar that is more likely a tie or a cross brace than a strut."""


class SteelFrameResult:
    def __init__(self, frame: SteelFrame, design: Design, statistics: Statistics, rho: float) -> None:
        require_between("rho", rho, 0, 1)
        self.frame, self.design, self.statistics, self.rho = frame, design, statistics, rho

    @property
    @once
    def trials(self) -> Trials:
        return Trials(self.frame, self.statistics, self.rho)

    @property
    @once
    def estimate(self) -> Estimate:
        return Search(self.trials, self.design.years).run()

    @property
    def beta(self) -> float:
        return self.estimate.beta

    @property
    def pf(self) -> float:
        return float(ndtr(-self.beta))

    @property
    def pf_error(self) -> float:
        return self.estimate.pf_error

    @property
    @once
    def beta_first_order(self) -> float:
        return (
            Search(Trials(self.frame, self.statistics, self.rho, is_second_order=False), self.design.years).run().beta
        )

    def _beta_at(self, log_scale: float) -> float:
        """Every gauge is proportional to the loads, so the same modes serve when all loads are scaled."""
        return Union(self.estimate.modes, self.statistics, self.design.years, log_scale).beta + self.estimate.correction

    @property
    @once
    def check(self) -> FrameCheck:
        return FrameCheck(self.frame, self.design)

    @property
    def utilisation(self) -> float:
        return self.check.utilisation

    @property
    def most_used(self) -> int:
        return int(np.argmax([round(check.utilisation, TIE_DECIMALS) for check in self.check.members]))

    @property
    def combination(self) -> str:
        return self.frame.patterns.written(self.check.members[self.most_used].factors)

    @property
    @once
    def beta_code(self) -> float:
        return self._beta_at(float(np.log(self.check.full_use)))

    @property
    @once
    def alpha_cr(self) -> float:
        """The least among the design combinations."""
        return finite_critical_factor(min(self.frame.buckling(row).factor for row in self.check.combinations))

    @property
    @once
    def coefficient(self) -> Coefficient:
        plastic = Trials(self.frame, self.statistics, rho=1, is_second_order=False)
        return frame_coefficient(plastic, self.design, self.check.combinations, self._beta_at)

    @property
    def gamma_s(self) -> float:
        return self.coefficient.gamma_s

    @property
    @once
    def failures(self) -> list[Failure]:
        return failures_of(self.frame, self.estimate.union, self.estimate.correction)

    @property
    @once
    def member_shares(self) -> Array:
        """Of P_f. A collapse is shared among its members as its strength is."""
        union = self.estimate.union
        return union.shares @ np.array([member_weights(self.frame, mode) for mode in union.modes])

    @property
    @once
    def member_failures(self) -> list[MemberFailure]:
        modes = self.estimate.modes
        betas = betas_of(modes, self.statistics, self.design.years) + self.estimate.correction
        return member_failures(self.frame, modes, betas)

    @property
    @once
    def ranking(self) -> list[int]:
        """The members, with the one to strengthen first at the top. Ties go by the code's utilisation."""
        utilisations = np.round([check.utilisation for check in self.check.members], 6)
        return np.lexsort((-utilisations, -self.member_shares.round(3))).tolist()

    @property
    def drivers(self) -> dict[str, float]:
        """Each variable's share of the scatter in the likeliest failure."""
        union, own = self.estimate.union, self.trials.variables
        squares = union.directions[union.shares.argmax()] ** 2
        values, loads = squares[: own.count], squares[own.count :]
        loads[len(KINDS) - len(VARIABLE) : len(KINDS)] += loads[len(KINDS) :]
        shares = {
            "effects": values[variables.EFFECTS],
            "section": values[variables.SECTION],
            "buckling": values[variables.BUCKLING],
            "strength": values[variables.STEEL : own.imperfections.start].sum(),
            "imperfections": values[own.imperfections].sum(),
        }
        return {name: float(share) for name, share in (shares | dict(zip(KINDS, loads, strict=False))).items()}

    @property
    def warnings(self) -> Warnings:
        years = self.design.years
        return (
            *self.frame.warnings,
            *short_life_warning(years),
            *warn_if(self.check.lost_at < 1, "the frame buckles elastically before it carries its design loads"),
            *warn_if(
                self.pf_error > _ROUGH,
                "β is rough for this frame: pf has an error of {percent} %",
                percent=round(100 * self.pf_error),
            ),
            *warn_if(
                self.check.shortfall > _SHORTFALL,
                "the combinations are too many to analyse each, so a member's utilisation may be low by {amount}",
                amount=round(self.check.shortfall, 2),
            ),
            *self._unmarked_braces(),
        )

    def _unmarked_braces(self) -> Warnings:
        """A very slender bar that fails first, in a structure that may stand without it."""
        model, names = self.frame.model, []
        if model.first_order.redundancy and self.failures[0].mode.path is None:
            (at,) = self.failures[0].members
            member = model.frame.members[at]
            is_slender = (member.npl or 0) > _VERY_SLENDER**2 * model.euler_loads[at]
            names = [member.id] if model.stations.is_bar[at] and is_slender else []
        return warn_if(
            bool(names),
            "the buckling of {names} counts as failure; if it is a cross brace that may go slack, "
            "mark it in the column slack",
            names=names,
        )


def steel_frame(
    nodes: Sequence[Node],
    bars: Sequence[SteelBar],
    loads: Sequence[Load],
    actions: Sequence[Action],
    design: Design,
    rho: float,
    statistics: Statistics | None = None,
) -> SteelFrameResult:
    """`rho` is the correlation of the yield stress between members."""
    return SteelFrameResult(SteelFrame(nodes, bars, loads, actions), design, statistics or Statistics(), rho)

"""The code checks and the β of members that are worked out together, in arrays."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from framerel.errors import Message
from framerel.numerics import TIE_DECIMALS, TINY, Array
from framerel.steel.combinations import DBN_HEAVY_SELF_WEIGHT, Patterns
from framerel.steel.coverage import coverages
from framerel.steel.dbn_checks import DbnChecks
from framerel.steel.demands import Demands
from framerel.steel.eurocode_checks import Check, EurocodeChecks
from framerel.steel.members import MemberForces, SteelMember, stacked
from framerel.steel.model import KINDS, Design, Factor, Statistics
from framerel.steel.reliability import DRIVERS, Reliabilities, reliabilities

Analyse = Callable[[Array], tuple[Array, Array]]
"""From the combinations' factors on the cases to those that are checked, and their forces."""
FOR_CLASSES = Design("EN", "RC2", 50)
_CODE_CHECKS = Check.LATERAL + 1
_MINOR = 0.1
"""A force with less than this share of the check does not name the mode."""
_STRENGTH, _SHEAR = Message("strength of the section"), Message("shear")
_FLEXURAL = {Check.ABOUT_Y: Message("flexural buckling about y"), Check.ABOUT_Z: Message("flexural buckling about z")}
_LATERAL, _COMBINED = Message("lateral-torsional buckling"), Message("buckling under compression and bending")


@dataclass(frozen=True)
class CodeCheck:
    """The governing check of a member: `gauge` divides the loads to meet it exactly.

    `factors` are those of its combination on the cases, and `forces` the design forces there: (station, force).
    """

    utilisation: float
    gauge: float
    mode: Message
    factors: Array
    forces: Array
    by_check: Array
    """The worst of all the combinations, for each Check of the code."""


@dataclass(frozen=True)
class MemberReliability:
    """`drivers` has each variable's share of the scatter in the likeliest failure."""

    beta: float
    mode: Message
    drivers: dict[str, float]


class Batch:
    def __init__(self, members: list[SteelMember], forces: list[MemberForces], patterns: Patterns) -> None:
        self.members, self._own_forces, self._patterns = members, forces, patterns
        self.forces = stacked(forces)
        self.coverages = coverages(members, self.combined(patterns.design_factors(FOR_CLASSES)))
        is_plastic = np.array([one.section_class <= 2 for one in self.coverages])
        self.checks = EurocodeChecks(members, forces, is_plastic)

    def combined(self, factors: Array) -> Array:
        members, cases, *shape = self.forces.shape
        return (factors @ self.forces.reshape(members, cases, -1)).reshape(members, -1, *shape)

    def code_checks(self, design: Design, analyse: Analyse | None = None) -> list[CodeCheck]:
        """Without `analyse`, the cases' forces are simply added."""
        analyse = analyse or (lambda factors: (factors, self.combined(factors)))
        found = self._code_checks(design, *analyse(self._patterns.design_factors(design)))
        self_weight = self._patterns.of_kind[KINDS.index("self-weight")]
        if design.code == "EN" or not self_weight.any():
            return found
        own_factors = self_weight[None] * self._patterns.design_factors(design).max(axis=0)
        alone = self._code_checks(design, *analyse(own_factors))
        is_heavy = [2 * own.gauge >= whole.gauge for own, whole in zip(alone, found, strict=True)]
        if not any(is_heavy):
            return found
        heavier = self._code_checks(design, *analyse(self._patterns.design_factors(design, DBN_HEAVY_SELF_WEIGHT)))
        return [pair[heavy] for *pair, heavy in zip(found, heavier, is_heavy, strict=True)]

    def _code_checks(self, design: Design, factors: Array, forces: Array) -> list[CodeCheck]:
        if design.code == "EN":
            terms = self.checks.terms(forces)[:_CODE_CHECKS]
            utilisations = np.stack([one.utilisation for one in terms], axis=-1)
            gauges = np.stack([one.gauge for one in terms], axis=-1)
        else:
            utilisations = gauges = DbnChecks(self.members, self._own_forces, design.working_factor).utilisations(
                forces
            )
        rows = np.arange(len(forces))
        ranked = utilisations.reshape(len(forces), -1).round(TIE_DECIMALS)
        combinations, checks = np.divmod(ranked.argmax(axis=1), _CODE_CHECKS)
        worst, governing = utilisations[rows, combinations, checks].tolist(), forces[rows, combinations]
        columns = (
            worst,
            gauges.max(axis=(1, 2)).tolist(),
            self.modes(checks, governing),
            factors[combinations],
            governing,
            utilisations.max(axis=1),
        )
        return [CodeCheck(*row) for row in zip(*columns, strict=True)]

    def reliabilities(self, statistics: Statistics, years: float, scales: Array | None = None) -> Reliabilities:
        """With each member's loads times its `scales`."""
        forces = self.forces if scales is None else self.forces * scales[:, None, None, None]
        strengths = {one.steel.is_ukrainian: strength_of(one, statistics) for one in self.members}
        logs = {key: (factor.log_mean, factor.log_sd) for key, factor in strengths.items()}
        of_members = np.array([logs[one.steel.is_ukrainian] for one in self.members])
        return reliabilities(self.checks, forces, self._patterns, of_members, statistics, years)

    def described(self, found: Reliabilities) -> list[MemberReliability]:
        columns = found.betas.tolist(), self.modes(found.checks, found.forces), found.shares.tolist()
        return [
            MemberReliability(beta, mode, dict(zip(DRIVERS, shares, strict=True)))
            for beta, mode, shares in zip(*columns, strict=True)
        ]

    def modes(self, checks: Array, forces: Array) -> list[Message]:
        """In words, from each member's Check and its forces there."""
        demands, resistances = Demands.of(forces[:, None]), self.checks
        axial = demands.compression / (np.minimum(*resistances.chi) * resistances.squash)
        bending = demands.moment_y / resistances.moment_y + demands.moment_z / resistances.moment_z
        shares = (axial / (axial + bending + TINY))[:, 0].tolist()
        weaker = np.where(resistances.slenderness[0] > resistances.slenderness[1], Check.ABOUT_Y, Check.ABOUT_Z)[:, 0]
        return [
            _mode(Check(check), share, Check(axis)) for check, share, axis in zip(checks, shares, weaker, strict=True)
        ]


def _mode(check: Check, axial_share: float, weaker_axis: Check) -> Message:
    if check in _FLEXURAL:
        return _FLEXURAL[check] if axial_share > 1 - _MINOR else _COMBINED
    if check is Check.CRITICAL_FORCE:
        return _FLEXURAL[weaker_axis]
    return {Check.SECTION: _STRENGTH, Check.SHEAR: _SHEAR}.get(check, _LATERAL)


def strength_of(member: SteelMember, statistics: Statistics) -> Factor:
    """fy over its nominal value."""
    mean = member.steel.mean_ratio if statistics.strength_mean is None else statistics.strength_mean
    v = member.steel.v if statistics.strength_v is None else statistics.strength_v
    return Factor(mean, v)

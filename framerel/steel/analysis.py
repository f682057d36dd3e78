"""The code check and the reliability of one steel member, or of thousands."""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy.special import ndtr

from framerel.errors import InputError, Message, Warnings, require
from framerel.lazy import once
from framerel.loads.maxima import short_life_warning
from framerel.numerics import TIE_DECIMALS
from framerel.spelling import require_distinct
from framerel.steel.batch import Batch, CodeCheck, MemberReliability
from framerel.steel.combinations import Action, Patterns
from framerel.steel.coverage import TWISTED, Coverage, is_twisted
from framerel.steel.members import MemberForces, SteelMember
from framerel.steel.model import Design, Statistics
from framerel.steel.reliability import start_count

MAX_MEMBERS = 20_000
NAMES_SHOWN = 10
_ROWS_AT_ONCE = 24_000
"""Members × starts × stations in one batch: its arrays then stay in the processor's cache."""


class SteelMembers:
    """Each list has an entry for each member, in their order, and is worked out when it is first asked for.

    The single results are those of the weakest member, and are refused if any member is not covered.
    """

    def __init__(
        self,
        members: Sequence[SteelMember],
        forces: Sequence[MemberForces],
        actions: Sequence[Action],
        design: Design,
        statistics: Statistics,
    ) -> None:
        require(
            0 < len(members) <= MAX_MEMBERS,
            "members must have 1 to {limit} rows; found {count}",
            limit=MAX_MEMBERS,
            count=len(members),
        )
        require_distinct((member.id for member in members), "members")
        self.members = list(members)
        self.forces = list(forces)
        self.design = design
        self.statistics = statistics
        self.patterns = Patterns(actions)
        self._batches = list(self._in_batches())
        self.coverages: list[Coverage] = [one for batch in self._batches for one in batch.coverages]

    def _in_batches(self) -> Iterator[Batch]:
        starts, first, stations = start_count(self.patterns), 0, 0
        for at, forces in enumerate(self.forces, 1):
            stations = max(stations, forces.values.shape[1] + 3)
            if at == len(self.forces) or (at - first) * starts * stations >= _ROWS_AT_ONCE:
                yield Batch(self.members[first:at], self.forces[first:at], self.patterns)
                first, stations = at, 0

    @property
    @once
    def code_checks(self) -> list[CodeCheck]:
        return [one for batch in self._batches for one in batch.code_checks(self.design)]

    @property
    @once
    def reliabilities(self) -> list[MemberReliability]:
        years = self.design.years
        return [one for batch in self._batches for one in batch.described(batch.reliabilities(self.statistics, years))]

    @property
    @once
    def code_betas(self) -> list[float]:
        """Each member's β with all its loads scaled to a utilisation of 1."""
        checks = iter(self.code_checks)
        betas: list[float] = []
        for batch in self._batches:
            gauges = np.array([next(checks).gauge or 1.0 for _ in batch.members])
            betas += batch.reliabilities(self.statistics, self.design.years, 1 / gauges).betas.tolist()
        return betas

    def require_covered(self) -> None:
        refused = [
            (member.id, one.refusal) for member, one in zip(self.members, self.coverages, strict=True) if one.refusal
        ]
        if refused:
            name, cause = refused[0]
            others = [other for other, _ in refused[1:]][:NAMES_SHOWN]
            rest = Message("; nor are {names}", names=others) if others else ""
            raise InputError("member {name} is not checked: {cause}{rest}", name=name, cause=cause, rest=rest)

    @property
    @once
    def weakest(self) -> int:
        self.require_covered()
        return int(np.argmin([round(one.beta, TIE_DECIMALS) for one in self.reliabilities]))

    @property
    def beta(self) -> float:
        return self.reliabilities[self.weakest].beta

    @property
    def pf(self) -> float:
        return float(ndtr(-self.beta))

    @property
    @once
    def beta_code(self) -> float:
        return self.alone(self.weakest).code_betas[0]

    def alone(self, at: int) -> "SteelMembers":
        if len(self.members) == 1:
            return self
        return SteelMembers([self.members[at]], [self.forces[at]], self.patterns.actions, self.design, self.statistics)

    @property
    @once
    def most_used(self) -> int:
        self.require_covered()
        return int(np.argmax([round(one.utilisation, 12) for one in self.code_checks]))

    @property
    def utilisation(self) -> float:
        return self.code_checks[self.most_used].utilisation

    @property
    def overused(self) -> int:
        self.require_covered()
        return sum(check.utilisation > 1 for check in self.code_checks)

    @property
    def warnings(self) -> Warnings:
        doubted: dict[Message, list[str]] = {}
        for member, forces, coverage in zip(self.members, self.forces, self.coverages, strict=True):
            for doubt in filter(None, (coverage.doubt, TWISTED if is_twisted(member, forces) else None)):
                doubted.setdefault(doubt, []).append(member.id)
        doubts = tuple(Message(doubt.template, names=names[:NAMES_SHOWN]) for doubt, names in doubted.items())
        of_grades = {str(warning): warning for member in self.members for warning in member.steel.warnings}
        years = self.design.years
        short = short_life_warning(years)
        return self.patterns.warnings + doubts + tuple(of_grades.values())[:NAMES_SHOWN] + short


def steel_members(
    members: Sequence[SteelMember],
    forces: Sequence[MemberForces],
    actions: Sequence[Action],
    design: Design,
    statistics: Statistics | None = None,
) -> SteelMembers:
    """`forces` has an entry for each member, whose cases are in the order of `actions`."""
    return SteelMembers(members, forces, actions, design, statistics or Statistics())

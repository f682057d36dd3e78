"""The lightest section of a member's series that passes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from framerel.errors import InputError, Warnings, require
from framerel.steel import catalogue
from framerel.steel.analysis import SteelMembers
from framerel.steel.combinations import Action
from framerel.steel.members import MemberForces, SteelMember
from framerel.steel.model import Design, Statistics
from framerel.steel.sections import Section


@dataclass(frozen=True)
class Lightest:
    section: Section
    utilisation: float
    beta: float
    warnings: Warnings = ()


def lightest_section(
    member: SteelMember,
    forces: MemberForces,
    actions: Sequence[Action],
    design: Design,
    statistics: Statistics,
    target: float | None = None,
    own_weight: str | None = None,
) -> Lightest:
    """It meets the code, and the `target` β if there is one.

    The forces of the case `own_weight` follow the section's mass. The others stay as they are.
    """
    series = catalogue.series_of(member.section.name)
    require(series is not None, "{name} belongs to no rolled series", name=member.section.name)
    cases = [action.case for action in actions]
    require(
        own_weight in (None, *cases),
        "{place} is '{found}', which is unknown{hint}",
        place="own_weight",
        found=own_weight,
        hint="",
    )
    sections = sorted(map(catalogue.rolled, catalogue.rolled_names(series)), key=lambda section: section.mass)
    members = [one for section in sections if _is_made(one := replace(member, id=section.name, section=section))]

    def forces_on(other: SteelMember) -> MemberForces:
        scales = np.array([other.section.mass / member.section.mass if case == own_weight else 1 for case in cases])
        return replace(forces, values=forces.values * scales[:, None, None])

    result = SteelMembers(members, list(map(forces_on, members)), actions, design, statistics)
    for one, coverage, check, reliability in zip(
        members, result.coverages, result.code_checks, result.reliabilities, strict=True
    ):
        if not coverage.refusal and check.utilisation <= 1 and (target is None or reliability.beta >= target):
            return Lightest(one.section, check.utilisation, reliability.beta)
    raise InputError("no section of the series of {name} passes", name=member.section.name)


def _is_made(member: SteelMember) -> bool:
    """Whether its grade is tabulated for its thickness."""
    try:
        return member.steel.fy > 0
    except InputError:
        return False

"""The figures of one member's code check under its governing combination, for a checker to follow."""

from dataclasses import dataclass

import numpy as np

from framerel.numerics import Array
from framerel.steel import dbn, dbn_checks
from framerel.steel.analysis import SteelMembers
from framerel.steel.batch import CodeCheck
from framerel.steel.dbn_checks import DbnChecks
from framerel.steel.demands import Demands
from framerel.steel.eurocode_checks import EurocodeChecks
from framerel.steel.members import VZ, MemberForces, SteelMember
from framerel.steel.model import KINDS

_KPA_IN_MPA = 1000


@dataclass(frozen=True)
class Steps:
    """`figures` are in kN, m and MPa. Some belong to one code only. `factors` are on each kind of load."""

    member: SteelMember
    section_class: int
    check: CodeCheck
    factors: dict[str, float]
    figures: dict[str, float]
    combination: str


def steps_of(result: SteelMembers, at: int) -> Steps:
    member, check, actions = result.members[at], result.code_checks[at], result.patterns.actions
    section_class = result.coverages[at].section_class
    forces = check.forces[None, None]
    demands = Demands.of(forces)
    figures = {
        "n_ed": demands.compression,
        "my_ed": demands.moment_y,
        "mz_ed": demands.moment_z,
        "vz_ed": np.abs(forces[..., VZ]).max(),
    }
    if result.design.code == "EN":
        checks = EurocodeChecks([member], [result.forces[at]], np.array([section_class <= 2]))
        figures |= _by_eurocode(checks, forces, demands)
    else:
        figures |= _by_dbn(member, result.forces[at], result.design.working_factor, demands)

    acting = [(action, float(factor)) for action, factor in zip(actions, check.factors, strict=True) if factor]
    factors = dict.fromkeys(KINDS, 0.0) | {action.kind: factor for action, factor in acting}
    numbers = {name: float(np.ravel(value)[0]) for name, value in figures.items()}
    return Steps(member, section_class, check, factors, numbers, result.patterns.written(check.factors))


def _by_eurocode(checks: EurocodeChecks, forces: Array, demands: Demands) -> dict[str, Array]:
    sides = checks.lateral(forces, demands)
    side = int(np.argmax([moment / chi for moment, (chi, _) in zip(demands.moments, sides, strict=True)]))
    chi_lt, critical = sides[side]
    n = [demands.compression / (chi * checks.squash) for chi in checks.chi]
    cm, twists = checks.equivalent_moments(forces), np.isfinite(critical)

    def factors_on(my: float, mz: float) -> list[Array]:
        """Each interaction formula is its n plus a factor times each moment's ratio."""
        formulas = checks.beam_column(n, np.full((1, 1), my), np.full((1, 1), mz), cm, twists)
        return [one.linear + one.square - axial for one, axial in zip(formulas, n, strict=True)]

    (k_yy, k_zy), (k_yz, k_zz) = factors_on(1, 0), factors_on(0, 1)
    return {
        "strength": checks.fy / _KPA_IN_MPA,
        "n_rd": checks.squash,
        "my_rd": checks.moment_y,
        "mz_rd": checks.moment_z,
        "vz_rd": checks.shear,
        "slenderness_y": checks.slenderness[0],
        "slenderness_z": checks.slenderness[1],
        "chi_y": checks.chi[0],
        "chi_z": checks.chi[1],
        "chi_lt": chi_lt,
        "m_cr": critical,
        "k_yy": k_yy,
        "k_yz": k_yz,
        "k_zy": k_zy,
        "k_zz": k_zz,
    }


def _by_dbn(member: SteelMember, forces: MemberForces, working_factor: float, demands: Demands) -> dict[str, Array]:
    checks, section = DbnChecks([member], [forces], working_factor), member.section
    strength = checks.ry * working_factor
    side = int(np.argmax([moment / phi for moment, phi in zip(demands.moments, checks.phi_b, strict=True)]))
    phi_e_y, c, phi_e_z = checks.compression_factors(demands, checks.phi_b[side])
    return {
        "strength": strength / _KPA_IN_MPA,
        "n_rd": strength * section.area,
        "my_rd": strength * section.wel_y,
        "mz_rd": strength * section.wel_z,
        "vz_rd": dbn.SHEAR_SHARE * strength * dbn_checks.shear_area(section),
        "slenderness_y": checks.reduced[0],
        "slenderness_z": checks.reduced[1],
        "chi_y": checks.phi[0],
        "chi_z": checks.phi[1],
        "chi_lt": checks.phi_b[side],
        "phi_e_y": phi_e_y,
        "phi_e_z": phi_e_z,
        "c": c,
    }

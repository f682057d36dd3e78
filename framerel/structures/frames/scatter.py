"""What is random in a frame: the strengths of its sections and the factors on its load cases."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from framerel.errors import require, require_choice, require_positive
from framerel.numerics import Array
from framerel.probability.laws import Law, Lognormal, make_law
from framerel.probability.tabulated import TabulatedLaws
from framerel.probability.variables import Variables
from framerel.spelling import hint
from framerel.structures.frames.combinations import combinations

_DENSE_SECTIONS = 100
"""Up to this many sections, a dense matrix is quicker than a sparse one."""


@dataclass(frozen=True)
class Case:
    """The law of the factor on a case's typed loads, and the factor that the code's design takes.

    Cases of one `group` act one at a time.
    """

    law: Law
    design: float = 1.0
    group: str | None = None

    @classmethod
    def from_code(cls, law: str, v: float, k: float, group: str | None = None) -> "Case":
        """The typed load lies k standard deviations above its mean."""
        require(1 + k * v > 0, "k·v must be above −1 for a load; found {found}", found=k * v)
        return cls(make_law(law, 1 / (1 + k * v), v / (1 + k * v)), group=group)


@dataclass(frozen=True)
class Steel:
    """The scatter of the sections' strengths.

    m0·mp lies k standard deviations below its mean. Sections correlate by `rho`, and by `rho_member` in one member.
    """

    v: float
    k: float
    rho: float
    rho_member: float | None = None
    law: str = "normal"
    m0: float = 1.0
    axial: str | None = None

    def __post_init__(self) -> None:
        require_choice("law", self.law, ("normal", "lognormal"))
        require_positive(m0=self.m0)
        require(0 <= self.v <= 0.5, "v of the steel must lie between 0 and 0.5; found {found}", found=self.v)
        require(-10 < self.k * self.v < 1, "k·v must be below 1 for the steel; found {found}", found=self.k * self.v)
        require(0 <= self.rho <= 1, "rho must lie between 0 and 1; found {found}", found=self.rho)
        require(
            self.rho_member is None or self.rho <= self.rho_member <= 1,
            "rho_member must lie between rho and 1; found {found}",
            found=self.rho_member,
        )

    def normal_correlation(self, pearson: float) -> float:
        """The correlation of the underlying normal variables."""
        if self.law == "normal" or not self.v:
            return pearson
        return float(np.log1p(pearson * self.v**2) / np.log1p(self.v**2))


class Scatter:
    """Strengths and loads as functions of a point u of independent standard normal variables.

    The first `steel_dimension` of these belong to the steel, and the rest to the loads. Each strength and each load is
    its law's value at z = factor·u. x is the strengths, then the loads. A margin is a row G with G·x ≤ 0 at failure.
    """

    def __init__(
        self,
        members_of_sections: Sequence[Sequence[int]],
        names: Sequence[str],
        cases: Mapping[str, Case],
        steel: Steel,
        correlation: ArrayLike | None,
    ) -> None:
        for name in names:
            require(
                name in cases,
                "load case '{name}' has no statistics in cases{hint}",
                name=name,
                hint=hint(name, set(cases) - set(names)),
            )
        self.sections = len(members_of_sections)
        self.strength = make_law(steel.law, 1 / (1 - steel.k * steel.v), steel.v / (1 - steel.k * steel.v))
        self.steel_factor = _steel_factor(members_of_sections, steel)
        self.steel_dimension: int = self.steel_factor.shape[1]

        self.laws = [cases[name].law for name in names]
        self.load_laws = TabulatedLaws(self.laws)
        self.load_factor = _load_factor(names, cases, correlation)
        self.design = np.array([cases[name].design for name in names])
        self.combinations = combinations(names, {name: case.group for name, case in cases.items()})
        self.acts = np.array([combination.acts for combination in self.combinations])
        self.unloaded = [name for name, case in cases.items() if name not in names and not _stands_for_none(case)]

        self.dimension: int = self.steel_dimension + self.load_factor.shape[1]
        require(steel.v > 0 or self.load_factor.size > 0, "nothing is random: v is 0 and every load case is constant")
        self.skewed = [at for at, law in enumerate(self.laws) if law.name not in ("normal", "constant")]
        """The cases that make a margin curve in u."""
        self.is_lognormal = isinstance(self.strength, Lognormal)
        self.normal = not self.skewed and not self.is_lognormal

    def steel_z(self, u: Array) -> Array:
        """The sections' normal variables, a point to a row. Only the steel's part of u is read."""
        return (self.steel_factor @ u[:, : self.steel_dimension].T).T

    def strengths(self, u: Array) -> Array:
        return self.strength.from_u(self.steel_z(u))

    def loads(self, u: Array) -> Array:
        return self.load_laws.values(u[:, self.steel_dimension :] @ self.load_factor.T)

    def to_x(self, u: Array) -> Array:
        """A point to a row."""
        return np.concatenate([self.strengths(u), self.loads(u)], axis=1)

    def may_be_absent(self, case: int) -> bool:
        """Whether every combination with this case has a twin that just lacks it."""
        without = self.acts.copy()
        without[:, case] = 0
        return {row.tobytes() for row in without} <= {row.tobytes() for row in self.acts}

    def pushes(self) -> Array:
        """For each random case, the point at which it is one standard deviation up and the others follow it."""
        rows = self.load_factor[self.load_factor.any(axis=1)]
        return np.concatenate([np.zeros((len(rows), self.steel_dimension)), rows], axis=1)


def _stands_for_none(case: Case) -> bool:
    """A constant 0 in a group is the alternative that none of the group acts."""
    return bool(case.group) and case.law.mean == 0 and case.law.sd == 0


def _steel_factor(members_of_sections: Sequence[Sequence[int]], steel: Steel) -> Any:
    """Each section's z is a part common to all, a part of its members, and a part of its own."""
    from scipy import sparse

    count = len(members_of_sections)
    if not steel.v:
        return np.zeros((count, 1))
    common = steel.normal_correlation(steel.rho)
    within_member = steel.normal_correlation(steel.rho if steel.rho_member is None else steel.rho_member)
    first_own = 2 + max(max(members) for members in members_of_sections)
    factor = np.zeros((count, first_own + count))
    factor[:, 0] = np.sqrt(common)
    for row, members in zip(factor, members_of_sections, strict=True):
        row[np.add(members, 1)] = np.sqrt((within_member - common) / len(members))
    factor[:, first_own:] = np.sqrt(1 - within_member) * np.eye(count)
    factor = factor[:, factor.any(axis=0)]
    return factor if count < _DENSE_SECTIONS else sparse.csr_array(factor)


def _load_factor(names: Sequence[str], cases: Mapping[str, Case], correlation: ArrayLike | None) -> Array:
    """A row for each of the loaded cases `names`; that of a constant is zero."""
    places = [list(cases).index(name) for name in names]
    variables = Variables({name: case.law for name, case in cases.items()}, correlation, places)
    factor = np.zeros((len(cases), variables.dimension))
    factor[variables.random] = np.eye(variables.dimension) if variables.factor is None else variables.factor
    return factor[places]

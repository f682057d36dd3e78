"""What is random in a frame: the strengths of its sections and the factors on its load cases."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from framerel.errors import SolverError, require, require_choice, require_positive
from framerel.numerics import Array
from framerel.probability.laws import Law, make_law
from framerel.probability.variables import Variables, sample_from_u
from framerel.spelling import hint


@dataclass(frozen=True)
class Case:
    """The law of the factor on a case's typed loads, and the factor that the code's design takes."""

    law: Law
    design: float = 1.0

    @classmethod
    def from_code(cls, law: str, v: float, k: float) -> "Case":
        """The typed load lies k standard deviations above its mean."""
        require(1 + k * v > 0, "k·v must be above −1 for a load; found {found}", found=k * v)
        return cls(make_law(law, 1 / (1 + k * v), v / (1 + k * v)))


@dataclass(frozen=True)
class Steel:
    """m0·mp lies k standard deviations below its mean. Sections correlate by `rho`, and by `rho_member` in one
    member.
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
        return (
            float(np.log1p(pearson * self.v**2) / np.log1p(self.v**2))
            if self.law == "lognormal" and self.v
            else pearson
        )


class Scatter:
    """x is the factors on the sections' mp (at m0 = 1) and then on the cases. It is a function of z = factor·u.

    A margin is a row G with G·x ≤ 0 at failure.
    """

    def __init__(
        self,
        members_of_sections: Sequence[Sequence[int]],
        names: Sequence[str],
        cases: Mapping[str, Case],
        steel: Steel,
        correlation: ArrayLike | None,
    ) -> None:
        from scipy import sparse

        for name in names:
            require(
                name in cases,
                "load case '{name}' has no statistics in cases{hint}",
                name=name,
                hint=hint(name, set(cases) - set(names)),
            )
        self.unloaded = [name for name in cases if name not in names]
        loads = Variables(
            {name: case.law for name, case in cases.items()}, correlation, [list(cases).index(name) for name in names]
        )
        self.sections = count = len(members_of_sections)
        self.strength = make_law(steel.law, 1 / (1 - steel.k * steel.v), steel.v / (1 - steel.k * steel.v))
        self.laws = [cases[name].law for name in names]
        self.design = np.array([cases[name].design for name in names])
        self.normal = all(law.name in ("normal", "constant") for law in (self.strength, *self.laws))

        common = steel.normal_correlation(steel.rho)
        within = steel.normal_correlation(steel.rho if steel.rho_member is None else steel.rho_member)
        shared = sparse.lil_array((count, 1 + max(max(members) for members in members_of_sections)))
        for at, members in enumerate(members_of_sections if within > common else ()):
            shared[at, list(members)] = np.sqrt((within - common) / len(members))
        strengths = sparse.hstack(
            [
                sparse.csr_array(np.full((count, 1), np.sqrt(common))),
                shared,
                np.sqrt(1 - within) * sparse.eye_array(count),
            ]
        ) * (steel.v > 0)
        of_loads = np.zeros((len(cases), loads.dimension))
        of_loads[loads.random] = np.eye(loads.dimension) if loads.factor is None else loads.factor
        factor = sparse.block_diag([strengths, of_loads[[list(cases).index(name) for name in names]]], "csc")
        factor = factor[:, np.flatnonzero(abs(factor).sum(axis=0))]
        self.dimension = factor.shape[1]
        require(self.dimension > 0, "nothing is random: v is 0 and every load case is constant")
        self.factor = factor.toarray() if count < 100 else factor.tocsr()
        self._transposed = self.factor.T

    def _from_z(self, z: Array) -> Array:
        x = np.empty(z.shape)
        x[:, : self.sections] = self.strength.from_u(z[:, : self.sections])
        for at, law in enumerate(self.laws, self.sections):
            x[:, at] = sample_from_u(law, z[:, at])
        return x

    def to_x(self, u: Array) -> Array:
        """A point to a row."""
        return self._from_z((self.factor @ u.T).T)

    def pushed(self, case: int, size: float) -> Array:
        """The point u at which a case is `size` standard deviations up, and the others follow by their correlation."""
        row = np.zeros(self.factor.shape[0])
        row[self.sections + case] = size
        return self._transposed @ row

    def design_points(self, margins: Array, start: Array | None = None, strict: bool = True) -> tuple[Array, Array]:
        """FORM for many margins at once: β, and the unit directions whose β-fold are the design points.

        Unless `strict`, the last iterate will do, as it does for a place to sample about.
        """
        u = np.zeros((len(margins), self.dimension)) if start is None else np.tile(start, (len(margins), 1))
        betas, directions, live = np.zeros(len(margins)), u.copy(), np.arange(len(margins))
        for step in range(200 if strict else 30):
            z, rows = (self.factor @ u[live].T).T, margins[live]
            x = self._from_z(z)
            slopes = (self._transposed @ (rows * (self._from_z(z + 1e-6) - x) / 1e-6).T).T
            size = np.maximum(np.linalg.norm(slopes, axis=1), 1e-300)
            directions[live] = -slopes / size[:, None]
            betas[live] = np.clip(((rows * x).sum(axis=1) - (slopes * u[live]).sum(axis=1)) / size, -60, 60)
            move = betas[live, None] * directions[live] - u[live]
            length = np.linalg.norm(move, axis=1)
            u[live] += move * np.minimum(1 if step < 15 else 8 / step, 4 / (length + 1e-300))[:, None]
            live = live[length > 1e-3]
            if self.normal or not len(live):
                return betas, directions
        if strict and betas[live].min() < min(betas.min() + 3, 20):
            raise SolverError("the search for the nearest design point did not converge")
        return betas, directions

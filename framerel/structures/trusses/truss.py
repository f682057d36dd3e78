"""Bar forces and the deflection of a node, by the Maxwell–Mohr sum."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from framerel.errors import require
from framerel.numerics import Array
from framerel.structures.elastic import ForceMethod
from framerel.structures.geometry import Bar, Layout, Load, Node, load_cases

_SMALLEST, _LARGEST = 1e-30, 1e30
"""Of an area or a radius: any unit fits, and their products stay in a double's range."""
_ROUNDING = 1e-11
"""Of the largest force. A bar with less carries none, and so is not counted as compressed."""


@dataclass(frozen=True)
class TrussBar(Bar):
    """`radius` is the least radius of gyration; the bar is taken to buckle over its whole length."""

    area: float
    radius: float | None = None


class Truss(Layout):
    """Determinate or not, with one modulus E. `case_forces` (bar, case) and `unit_forces` are positive in tension.

    `unit_forces` are those of a unit load down at `node`, the node whose deflection is watched.
    """

    def __init__(self, nodes: Sequence[Node], members: Sequence[TrussBar], loads: Sequence[Load], node: str) -> None:
        super().__init__(nodes, members)
        self.members, self.cases = tuple(members), load_cases(loads)
        for bar in members:
            for name, value in (("area", bar.area), ("radius", bar.radius)):
                require(
                    value is None or _SMALLEST < value < _LARGEST,
                    "{name} must be above 0; found {found}",
                    name=f"members ({bar.id}): {name}",
                    found=value,
                )
        forces = np.zeros((len(nodes), 2, len(self.cases) + 1))
        for load in loads:
            require(
                load.node is not None and load.member is None and not (load.m or load.is_spread),
                "loads: a truss takes fx and fy at nodes only",
            )
            forces[self.node_number(str(load.node), "loads"), :, self.cases.index(load.case)] += load.fx, load.fy
        free, watched = self.free(2), self.node_number(node, "node")
        require(bool(free[watched, 1]), "node {name} is a support, so it does not deflect", name=node)
        forces[watched, 1, -1] = -1
        equilibrium = self.axial_matrix()[free]
        self.require_stable(equilibrium, np.nonzero(free)[0])
        self.areas = np.array([bar.area for bar in members])
        solved = ForceMethod(equilibrium, np.diag(self.lengths / self.areas)).forces(forces[free])
        solved[np.abs(solved) < _ROUNDING * np.abs(solved).max(axis=0)] = 0
        self.case_forces, self.unit_forces = solved[:, :-1], solved[:, -1]

    @property
    def forces(self) -> Array:
        """Under all the loads as typed."""
        return self.case_forces.sum(axis=1)

    @property
    def terms(self) -> Array:
        return self.unit_forces * self.forces * self.lengths / self.areas + 0.0

    @property
    def case_flexibilities(self) -> Array:
        return (self.unit_forces * self.lengths / self.areas) @ self.case_forces

    @property
    def flexibility(self) -> float:
        """S = Σ n1·ψ·l/A, which is E times the deflection."""
        return float(self.terms.sum())

    @property
    def redundancy(self) -> int:
        return len(self.members) - int(self.free(2).sum())

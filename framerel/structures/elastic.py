"""The elastic forces of any structure, by the force method. Trusses, failure paths and stability all start here.

Any forces in equilibrium with the loads are one particular set plus self-stresses. The elastic ones are those with the
least strain energy. A strain that is imposed, as by a hinge, causes a self-stress too.
"""

import numpy as np

from framerel.numerics import Array

_RIGID = 1e-12
"""A self-stress with less than this share of the largest flexibility lies in members that do not stretch."""


class ForceMethod:
    """For equations · forces + loading = 0 of a stable structure, and strains = flexibility · forces + gaps.

    The columns of `self_stresses` each have unit strain energy, and do no work on one another.
    """

    def __init__(self, equations: Array, flexibility: Array) -> None:
        self._flexibility = flexibility
        count = len(equations)
        basis, triangle = np.linalg.qr(equations.T, mode="complete")
        self._loaded, self._triangle = basis[:, :count], triangle[:count].T
        any_stresses = basis[:, count:]
        energies, mixes = np.linalg.eigh(any_stresses.T @ flexibility @ any_stresses)
        is_elastic = energies > _RIGID * flexibility.max()
        self.self_stresses = any_stresses @ mixes[:, is_elastic] / np.sqrt(energies[is_elastic])

    def forces(self, loading: Array, gaps: Array | float = 0.0) -> Array:
        """A column for each column of `loading` and `gaps`."""
        particular = self._loaded @ np.linalg.solve(self._triangle, -loading)
        misfits = self.self_stresses.T @ (self._flexibility @ particular + gaps)
        return particular - self.self_stresses @ misfits

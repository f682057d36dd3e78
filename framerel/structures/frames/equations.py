"""A structure given by its equilibrium equations alone, as in Chichulin and Chichulina's Table 1."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from framerel.errors import InputError, require
from framerel.numerics import Array, floats
from framerel.structures.frames.model import Check, Elementary, PlasticModel, Section, require_few_sections


def equation_model(mp: Mapping[str, float], coefficients: ArrayLike, loads: Mapping[str, ArrayLike]) -> PlasticModel:
    """Row i says: Σ_k coefficients[i, k]·M_k = Σ_case loads[case][i]·factor, with |M_k| ≤ mp[k]."""
    matrix, ratios = floats(coefficients), floats(list(mp.values()))
    require_few_sections(max(len(mp), len(matrix)))
    require(
        matrix.ndim == 2 and matrix.shape[1] == len(mp) and bool(loads),
        "equations needs a coefficient for each section, and a load column",
    )
    for name, ratio in mp.items():
        require(ratio > 0, "{name} must be above 0; found {found}", name=f"equations ({name}): mp", found=ratio)
    _require_independent(matrix)

    unit = float(ratios.max())
    row_sizes = np.abs(matrix).max(axis=1, keepdims=True)
    right_sides = np.array([floats(column) for column in loads.values()]).T
    no_bending, no_thrust = np.zeros((3, len(loads))), np.zeros((2, len(loads)))
    return PlasticModel(
        equilibrium=matrix / row_sizes,
        loading=-right_sides / row_sizes / unit,
        released=(),
        sections=[Section(name, (at,), ratios[at] / unit) for at, name in enumerate(mp)],
        checks=[Check(at, at, ratios[at] / unit, (at, at, at), 0, 0, no_bending, no_thrust) for at in range(len(mp))],
        cases=list(loads),
        members=list(mp),
        steel=ratios,
        unit=unit,
        elementary=[Elementary("equation", str(at + 1), row, row) for at, row in enumerate(np.eye(len(matrix)))],
    )


def _require_independent(matrix: Array) -> None:
    if np.linalg.matrix_rank(matrix) == len(matrix):
        return
    row = next(row for row in range(len(matrix)) if np.linalg.matrix_rank(matrix[: row + 1]) <= row)
    raise InputError(
        "equation {number} is empty or follows from the earlier ones, so it is either needless or makes the "
        "structure a mechanism",
        number=row + 1,
    )

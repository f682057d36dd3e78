"""A structure given by its equilibrium equations alone, as in Chichulin and Chichulina's Table 1."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from framerel.errors import InputError, require
from framerel.numerics import floats
from framerel.structures.frames.model import MAX_SECTIONS, Check, Elementary, PlasticModel, Section


def equation_model(mp: Mapping[str, float], coefficients: ArrayLike, loads: Mapping[str, ArrayLike]) -> PlasticModel:
    """Row i says: Σ_k coefficients[i, k]·M_k = Σ_case loads[case][i]·factor, with |M_k| ≤ mp[k]."""
    matrix, ratios = floats(coefficients), floats(list(mp.values()))
    require(
        len(mp) <= MAX_SECTIONS and len(matrix) <= MAX_SECTIONS,
        "the frame has more than {limit} sections, which is the limit",
        limit=MAX_SECTIONS,
    )
    require(
        matrix.ndim == 2 and matrix.shape[1] == len(mp) and bool(loads),
        "equations needs a coefficient for each section, and a load column",
    )
    for name, ratio in mp.items():
        require(ratio > 0, "{name} must be above 0; found {found}", name=f"equations ({name}): mp", found=ratio)
    unit, sizes = float(np.exp(np.log(ratios).mean())), np.abs(matrix).max(axis=1, keepdims=True)
    if np.linalg.matrix_rank(matrix) < len(matrix):
        row = next(row for row in range(len(matrix)) if np.linalg.matrix_rank(matrix[: row + 1]) <= row)
        raise InputError(
            "equation {number} is empty or follows from the earlier ones, so it is either needless or makes the "
            "structure a mechanism",
            number=row + 1,
        )
    none = np.zeros((3, len(loads)))
    return PlasticModel(
        matrix / sizes,
        -np.array([floats(column) for column in loads.values()]).T / sizes / unit,
        (),
        [Section(name, (at,), ratios[at] / unit) for at, name in enumerate(mp)],
        [Check(at, at, ratios[at] / unit, (at, at, at), 0, 0, none, none[:2]) for at in range(len(mp))],
        list(loads),
        list(mp),
        ratios,
        unit,
        [Elementary("equation", str(at + 1), row, row) for at, row in enumerate(np.eye(len(matrix)))],
    )

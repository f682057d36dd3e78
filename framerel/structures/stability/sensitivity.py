"""How a collapse load, and a frame's response, change with a sample. Each takes one more linear solution."""

from dataclasses import dataclass

import numpy as np

from framerel.numerics import Array
from framerel.structures.stability.equilibria import Point
from framerel.structures.stability.path import Path


@dataclass(frozen=True)
class Gradient:
    """Of ln λ at collapse, by each part of a Sample."""

    factors: Array
    strengths: Array
    crookedness: Array


def collapse_gradient(path: Path) -> Gradient:
    """The hinges stay as they are. The peak stays on its last limit, or else at its movement."""
    peak, limit = path.peak, path.last_limit
    assert peak is not None
    equations, loaded = peak.equations, peak.equations.loaded
    count = loaded.influence.slope_count
    rows = equations.rows if limit is None else equations.rows_with(limit)
    limits = equations.hinges if limit is None else np.append(equations.hinges, limit)
    _, matrix = equations.linearised(peak.state, rows)
    if limit is None:
        matrix = np.vstack([matrix, np.pad(peak.rate[:count], (0, len(peak.state) - count))])
    of_factor = np.eye(len(matrix))[-1] / peak.factor
    try:
        weights = np.linalg.solve(matrix.T, of_factor)[: len(rows[0])]
    except np.linalg.LinAlgError:  # a perfect frame that buckles has not moved; λ itself is all that is known
        factors = loaded.sample.factors
        return Gradient(-factors / (factors @ factors), np.zeros(len(loaded.sample.strengths)), np.zeros(count))

    of_limits = -weights[equations.size :]
    return Gradient(
        factors=weights @ _residuals_by_case(peak, limits, rows[0]),
        strengths=np.bincount(loaded.limits.members[limits], of_limits, len(loaded.sample.strengths)),
        crookedness=loaded.inputs(peak.state).derivatives(weights[None] @ rows[0])[0][0, :count],
    )


def response_by_case(point: Point) -> Array:
    """(response, case): the derivative by each case's factor, at a fixed λ."""
    equations, influence = point.equations, point.equations.loaded.influence
    changes = point.solve(_residuals_by_case(point, equations.hinges, equations.rows[0]))
    inputs_at = equations.loaded.inputs(point.state)
    inputs = np.column_stack([inputs_at.change(change) for change in changes.T]) + _inputs_by_case(point)
    return (
        point.factor * influence.by_case + influence.by_input @ inputs + equations.columns @ changes[equations.size :]
    )


def _inputs_by_case(point: Point) -> Array:
    loaded, influence = point.equations.loaded, point.equations.loaded.influence
    slopes = point.state[: influence.slope_count] + loaded.sample.crookedness
    on_slopes = -point.factor * (influence.uneven @ slopes).T
    return np.pad(on_slopes, ((0, len(influence.chords)), (0, 0)))


def _residuals_by_case(point: Point, limits: Array, of_inputs: Array) -> Array:
    loaded, by_case = point.equations.loaded, point.equations.loaded.influence.by_case
    of_limits = loaded.usage_of(limits, by_case) + loaded.limits.by_case[limits]
    direct = np.vstack([by_case[: point.equations.size], of_limits])
    return point.factor * direct + of_inputs @ _inputs_by_case(point)

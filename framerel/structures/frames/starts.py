"""Rough margins whose design points are places to start the search from: one for each way of failing locally."""

import numpy as np

from framerel.numerics import Array
from framerel.structures.frames.limits import load_terms
from framerel.structures.frames.model import PlasticModel

_SOFT = 1e-10
"""Keeps the least-squares forces solvable where a token mp leaves a node all but free."""


def rough_margins(model: PlasticModel, m0: float) -> Array:
    """Rows over the strengths and then the loads, each with the loads in both directions."""
    absorbed, work = _elementary(model, m0)
    if model.can_squash:
        squash_loads, axial_forces = _squash(model, m0)
        absorbed = np.vstack([absorbed, squash_loads])
        work = np.vstack([work, axial_forces])
    return np.vstack([np.hstack([absorbed, -work]), np.hstack([absorbed, work])])


def _elementary(model: PlasticModel, m0: float) -> tuple[Array, Array]:
    """The energy and the work of the elementary mechanisms, with no axial force, and span hinges in the middle."""
    table = model.table
    section_mp = m0 * np.array([section.mp for section in model.sections])
    ends = np.flatnonzero(table.at_end & table.bends)
    end_columns = table.columns[ends, table.start[ends].astype(int)]
    inside = {check.section: check for check in model.checks}

    turns = np.zeros((len(model.elementary), model.unknowns))
    absorbed = np.zeros((len(model.elementary), len(model.sections)))
    work = np.zeros((len(model.elementary), len(model.cases)))
    moved = [at for at, one in enumerate(model.elementary) if one.section is None]
    if moved:
        displacements = np.array([model.elementary[at].displacement for at in moved])
        turns[moved] = displacements @ model.equilibrium
        work[moved] = displacements @ model.loading
    for at, one in enumerate(model.elementary):
        if one.section is not None:
            check = inside[one.section]
            middle = (check.start + check.stop) / 2
            turns[at, list(check.columns[:2])] = 1 - middle, middle
            absorbed[at, one.section] = 1.0
            work[at] = middle ** np.arange(3) @ check.bending
    np.add.at(absorbed.T, table.section[ends], np.abs(turns[:, end_columns]).T)
    return absorbed * section_mp, work


def _squash(model: PlasticModel, m0: float) -> tuple[Array, Array]:
    """The squash load of each member end that has one, and the axial force there from each case.

    The forces are those in equilibrium with the least sum of squares, each measured against its capacity.
    """
    table = model.table
    checks = np.flatnonzero((table.npl > 0) & ~table.moves)
    capacities = np.full(model.unknowns, table.npl.max())
    capacities[table.columns[table.bends, :2]] = m0 * table.mp[table.bends, None]
    capacities[table.columns[checks, 2]] = table.npl[checks]
    scaled = model.equilibrium * capacities
    normal = scaled @ scaled.T
    normal += np.diag(_SOFT * np.diag(normal))
    forces = -capacities[:, None] * (scaled.T @ np.linalg.solve(normal, model.loading))

    on_members = load_terms(table, checks, table.start[checks], np.zeros(len(checks)), np.ones(len(checks)))
    squash_loads = np.zeros((len(checks), len(model.sections)))
    squash_loads[np.arange(len(checks)), table.section[checks]] = table.npl[checks]
    return squash_loads, forces[table.columns[checks, 2]] + on_members

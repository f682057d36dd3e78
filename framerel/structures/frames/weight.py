"""The plastic design of least weight.

minimise    Σ mp·length over the groups
such that   the forces are in equilibrium with the typed loads
            |M| ≤ mp of the member's group, at every section
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from framerel.errors import SolverError, Warnings, warn_if
from framerel.numerics import Array
from framerel.structures.frames.collapse import collapse
from framerel.structures.frames.frame import Frame, Member
from framerel.structures.frames.model import NAMES_SHOWN, PlasticModel
from framerel.structures.frames.statics import plastic_model
from framerel.structures.frames.tableau import NOT_CONVERGED

_MOST_ROUNDS = 60
"""Each round adds the peaks of the moment that exceed mp; ten are usual."""
_EXCESS = 1e-6
"""A peak may exceed its mp by this share of the largest mp."""
_IDLE = 1e-9
"""A group with less than this share of the largest mp carries no moment."""


@dataclass(frozen=True)
class MinimumWeight:
    """`groups` gives each group's mp and total length; `weight` is Σ mp·length."""

    groups: dict[str, tuple[float, float]]
    warnings: Warnings

    @property
    def weight(self) -> float:
        return sum(mp * length for mp, length in self.groups.values())


def minimum_weight(frame: Frame) -> MinimumWeight:
    """The mp of each group that carries the loads at factor 1. A member with no group is a group of its own."""
    owners = _group_names(frame.members)
    groups = list(dict.fromkeys(owners))
    group_of_member = np.array([groups.index(owner) for owner in owners])
    lengths = np.bincount(group_of_member, frame.lengths)

    # The typed mp play no part. With equal ones, and the loads at their collapse, the programme's numbers are near 1.
    alike = [Member(one.id, one.start, one.end, float(not one.is_bar), one.release) for one in frame.members]
    model = plastic_model(Frame(frame.nodes, alike, frame.loads), "none")
    load_factor = collapse(model).load_factor
    loads = np.full(len(model.cases), load_factor)
    mp = _least_mp(model, loads, group_of_member, lengths / lengths.sum()) / load_factor

    idle = [name for name, value in zip(groups, mp, strict=True) if value < _IDLE * mp.max()]
    warnings = warn_if(any(member.npl for member in frame.members), "the design of least weight ignores axial force")
    warnings += warn_if(
        bool(idle),
        "these groups need no bending strength, so other checks must size them: {names}",
        names=idle[:NAMES_SHOWN],
    )
    sizes = zip((mp + 0.0).tolist(), lengths.tolist(), strict=True)
    return MinimumWeight(dict(zip(groups, sizes, strict=True)), warnings)


def _group_names(members: Sequence[Member]) -> list[str]:
    """A member with no group goes by its id, in brackets if a group has that name."""
    taken = {member.group for member in members}
    names = []
    for member in members:
        name = member.group or member.id
        while not member.group and name in taken:
            name = f"({name})"
        taken.add(name)
        names.append(name)
    return names


def _least_mp(model: PlasticModel, loads: Array, group_of_member: Array, costs: Array) -> Array:
    """The columns are the forces, the loads, and the mp of each group."""
    from scipy import sparse
    from scipy.optimize import linprog

    first_mp = model.unknowns + len(loads)
    forces: list[tuple[float | None, float | None]] = [(None, None)] * model.unknowns
    for released in model.released:
        forces[released] = (0, 0)
    bounds = [*forces, *((load, load) for load in loads), *[(0, None)] * len(costs)]
    no_mp = np.zeros((len(model.equilibrium), len(costs)))
    equations = sparse.csr_array(np.hstack([model.equilibrium, model.loading, no_mp]))

    places = [(check, (check.start + check.stop) / 2) for check in model.checks]
    for _ in range(_MOST_ROUNDS):
        limits = sparse.lil_array((2 * len(places), len(bounds)))
        for at, (check, position) in enumerate(places):
            columns, values = check.row(position, model.unknowns)
            columns = np.append(columns, first_mp + group_of_member[check.member])
            limits[2 * at, columns] = np.append(values, -1)
            limits[2 * at + 1, columns] = np.append(-values, -1)
        found = linprog(
            np.concatenate([np.zeros(first_mp), costs]),
            A_ub=limits,
            b_ub=np.zeros(limits.shape[0]),
            A_eq=equations,
            b_eq=np.zeros(equations.shape[0]),
            bounds=bounds,
        )
        if not found.success:
            break
        mp = found.x[first_mp:]
        allowed = mp[group_of_member] + _EXCESS * mp.max()
        peaks = [(check, check.peak(found.x, loads)) for check in model.checks if check.moves]
        broken = [(check, at) for check, at in peaks if abs(check.moment(at, found.x, loads)) > allowed[check.member]]
        if not broken:
            return mp
        places += broken
    raise SolverError(NOT_CONVERGED)

"""Which load cases act together. Cases of one group are alternatives: one acts at a time, and the worst counts."""

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from framerel.errors import require
from framerel.numerics import Array
from framerel.spelling import as_seen

MAX_COMBINATIONS = 128
"""Eight winds, four snows and four patterns of floor load. The search takes time for each."""


@dataclass(frozen=True, eq=False)
class Combination:
    """`acts` has 1 for each loaded case that acts, and 0 for the rest. `choices` names its case from each group."""

    acts: Array
    choices: tuple[str, ...]


def combinations(loaded: Sequence[str], groups: Mapping[str, str | None]) -> list[Combination]:
    """Every choice of one case from each group, with all the cases that have no group.

    `groups` gives the group of each case. A case that is not among the `loaded` is the choice of none.
    """
    members: dict[str, list[str]] = {}
    for case, group in groups.items():
        if group:
            members.setdefault(as_seen(group.upper()).casefold(), []).append(case)
    alternatives = [cases for cases in members.values() if len(cases) > 1]
    count = math.prod(map(len, alternatives))
    require(
        count <= MAX_COMBINATIONS,
        "the groups of cases make {count} combinations; the limit is {limit}",
        count=count,
        limit=MAX_COMBINATIONS,
    )
    optional = set(itertools.chain(*alternatives))
    return [
        Combination(np.array([case in choices or case not in optional for case in loaded], float), choices)
        for choices in itertools.product(*alternatives)
    ]

"""Which load cases act together, and their factors in each code."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import permutations, product
from math import prod

import numpy as np

from framerel.errors import Warnings, require, require_between, require_choice, warn_if
from framerel.loads.coefficients import period_factor
from framerel.numerics import Array
from framerel.spelling import require_distinct
from framerel.steel.model import CATEGORIES, KINDS, PERMANENT, VARIABLE, Design

MAX_PATTERNS = 1024
_EN_FACTORS = {"self-weight": 1.35, "dead": 1.35, "snow": 1.5, "wind": 1.5, "imposed": 1.5}
_EN_PSI = {"snow": 0.5, "wind": 0.6, "imposed": 0.7}
_EN_CLASS_FACTORS = {"RC1": 0.9, "RC2": 1.0, "RC3": 1.1}
"""EN 1990: the recommended values of (6.10), of Table A1.1, and K_FI."""
_DBN_FACTORS = {"self-weight": 1.05, "dead": 1.3, "imposed": 1.3}
"""For dead and imposed loads, the highest that DBN V.1.2-2 gives."""
DBN_HEAVY_SELF_WEIGHT = 1.10
"""Where the steel's own weight gives half of the effect or more."""
_DBN_PSI = (1.0, 0.9, 0.7)
_DBN_CLASS_FACTORS = {"RC1": (1, 0.975, 0.95), "RC2": (1.1, 1.05, 1), "RC3": (1.25, 1.2, 1.15)}
"""γ_n of DBN V.1.2-14, table 5, by category. It has one second-hand source."""
_RELIEVING = {"EN": 1.0, "DBN": 0.9}
_LOAD_FACTORS = (0.5, 2.5)
"""Wider than any code's. Outside it the cell holds something else, such as a percentage."""


@dataclass(frozen=True)
class Action:
    """A load case. Cases of one `group` act one at a time. `factor` replaces the code's partial factor."""

    case: str
    kind: str
    group: str | None = None
    factor: float | None = None

    def __post_init__(self) -> None:
        require_choice("kind", self.kind, KINDS)
        if self.factor is not None:
            require_between(f"actions ({self.case}): factor", self.factor, *_LOAD_FACTORS)


class Patterns:
    """`acts` has a row for each way in which the cases may act together, with 1 for those that do."""

    def __init__(self, actions: Sequence[Action]) -> None:
        require_distinct((action.case for action in actions), "actions")
        self.actions = tuple(actions)
        self.of_kind = np.array([[action.kind == kind for action in actions] for kind in KINDS], float)
        self.warnings: Warnings = ()
        choices = [self._choices(group) for group in self._groups()]
        require(
            prod(map(len, choices)) <= MAX_PATTERNS,
            "the load cases can act together in over {limit} ways; put those that exclude each other into groups",
            limit=MAX_PATTERNS,
        )
        chosen = list(product(*choices))
        self.acts = np.array([[at in cases for at in range(len(actions))] for cases in chosen], float)

    def _groups(self) -> list[list[int]]:
        groups: dict[object, list[int]] = {}
        for at, action in enumerate(self.actions):
            if action.group:
                groups.setdefault(("group", action.group), []).append(at)
            elif action.kind in ("snow", "wind"):
                groups.setdefault(action.kind, []).append(at)
            else:
                groups[at] = [at]
        for kind in ("snow", "wind"):
            self.warnings += warn_if(
                len(groups.get(kind, ())) > 1,
                "these cases have no group, and are taken to act one at a time: {names}",
                names=[self.actions[at].case for at in groups.get(kind, ())],
            )
        return list(groups.values())

    def _choices(self, group: list[int]) -> list[int | None]:
        may_be_absent = any(self.actions[at].kind in VARIABLE for at in group)
        return [None, *group] if may_be_absent else [*group]

    def kinds_in(self, acts: Array) -> list[str]:
        """The variable ones."""
        return [kind for kind in VARIABLE if acts @ self.of_kind[KINDS.index(kind)]]

    def written(self, factors: Array) -> str:
        """A combination, as in 1.35·[G] + 1.5·[S]."""
        pairs = zip(self.actions, factors, strict=True)
        return " + ".join(f"{factor:.3g}·[{action.case}]" for action, factor in pairs if factor)

    def design_factors(self, design: Design, self_weight: float | None = None) -> Array:
        """(combination, case). `self_weight` replaces the code's usual factor on it."""
        adverse = np.array(
            [action.factor or _partial_factor(action.kind, design, self_weight) for action in self.actions]
        )
        adverse *= importance_factor(design)
        relieving = _RELIEVING[design.code] * (importance_factor(design) if design.code == "DBN" else 1)
        permanent = [kind for kind in PERMANENT if any(action.kind == kind for action in self.actions)]
        rows = []
        for acts in self.acts:
            for shares in _companion_shares(self.kinds_in(acts), design.code):
                for relieves in product((False, True), repeat=len(permanent)):
                    light = {kind for kind, does in zip(permanent, relieves, strict=True) if does}
                    factors = [
                        min(relieving, full) if action.kind in light else full * shares.get(action.kind, 1)
                        for action, full in zip(self.actions, adverse, strict=True)
                    ]
                    rows.append(acts * factors)
        return np.array(rows)


def importance_factor(design: Design) -> float:
    """K_FI, or γ_n."""
    if design.code == "EN":
        return _EN_CLASS_FACTORS[design.consequence_class]
    return _DBN_CLASS_FACTORS[design.consequence_class][CATEGORIES.index(design.category)]


def _partial_factor(kind: str, design: Design, self_weight: float | None) -> float:
    if design.code == "EN":
        return _EN_FACTORS[kind]
    if kind in ("snow", "wind"):
        return period_factor(kind, design.years)
    return self_weight if kind == "self-weight" and self_weight else _DBN_FACTORS[kind]


def _companion_shares(kinds: list[str], code: str) -> Iterator[dict[str, float]]:
    """ψ of each kind, for each order of precedence."""
    if code == "DBN":
        for order in permutations(kinds):
            yield dict(zip(order, _DBN_PSI, strict=False))
    else:
        for leading in kinds or [""]:
            yield {kind: _EN_PSI[kind] for kind in kinds if kind != leading}

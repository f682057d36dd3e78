"""Nodes, bars and loads of a plane structure. x is right, y is up, and moments are anticlockwise."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from framerel.errors import InputError, require, require_choice
from framerel.numerics import Array, has_rows_apart
from framerel.spelling import hint, require_distinct

HELD = {None: (), "fixed": (0, 1, 2), "pinned": (0, 1), "roller": (1,)}
"""The freedoms (x, y, rotation) that each support holds."""
MAX_BARS = 1000
_PLAINLY_STABLE, _UNSTABLE = 1e-5, 1e-8
"""The least singular value of the equations, over the largest: what a quick test proves, and what is refused."""
_MAX_CASES = 50
_FARTHEST = 1e30
"""Any unit fits, and powers of a length stay in a double's range."""
_NO_LENGTH = 1e-7
"""Of the longest member."""


@dataclass(frozen=True)
class Node:
    id: str
    x: float
    y: float
    support: str | None = None


@dataclass(frozen=True)
class Bar:
    id: str
    start: str
    end: str


@dataclass(frozen=True)
class Load:
    """On a node, or on a member: at the share `at` of its length, or spread over all of it.

    `qx` and `qy` are per length of member; `qx_plan` is per height and `qy_plan` per plan length.
    """

    case: str
    node: str | None = None
    member: str | None = None
    fx: float = 0.0
    fy: float = 0.0
    m: float = 0.0
    at: float | None = None
    qx: float = 0.0
    qy: float = 0.0
    qx_plan: float = 0.0
    qy_plan: float = 0.0

    @property
    def is_spread(self) -> bool:
        return any((self.qx, self.qy, self.qx_plan, self.qy_plan))


class Layout:
    """Nodes and bars that form one connected structure. `ends` has each bar's two node numbers."""

    def __init__(self, nodes: Sequence[Node], bars: Sequence[Bar]) -> None:
        require(
            0 < len(bars) <= MAX_BARS,
            "members must have 1 to {limit} rows; found {count}",
            limit=MAX_BARS,
            count=len(bars),
        )
        require_distinct((node.id for node in nodes), "nodes")
        require_distinct((bar.id for bar in bars), "members")
        self.nodes, self.bars = tuple(nodes), tuple(bars)
        self._numbers = {
            "node": {node.id: at for at, node in enumerate(nodes)},
            "member": {bar.id: at for at, bar in enumerate(bars)},
        }
        for node in nodes:
            require_choice("support", node.support or "fixed", ("fixed", "pinned", "roller"))
        self.xy = np.array([(node.x, node.y) for node in nodes], float)
        require(bool(np.all(np.abs(self.xy) < _FARTHEST)), "{place} is too large a number", place="nodes: x, y")
        self.ends = np.array(
            [[self.node_number(name, f"members ({bar.id})") for name in (bar.start, bar.end)] for bar in bars]
        )
        chords = self.xy[self.ends[:, 1]] - self.xy[self.ends[:, 0]]
        self.lengths = np.hypot(*chords.T)
        for at in np.flatnonzero(self.lengths <= _NO_LENGTH * self.lengths.max())[:1]:
            raise InputError(
                "member {name} has no length: its nodes {start} and {end} coincide",
                name=bars[at].id,
                start=bars[at].start,
                end=bars[at].end,
            )
        self.along = chords / self.lengths[:, None]
        self.across = self.along[:, ::-1] * (-1, 1)
        reached = set(self.tour())
        for at in set(range(len(nodes))) - reached:
            raise InputError(
                "node {name} is loose: no chain of members joins it to node {other}",
                name=nodes[at].id,
                other=nodes[min(reached)].id,
            )

    def node_number(self, name: str, place: str) -> int:
        known = self._numbers["node"]
        if name not in known:
            raise InputError(
                "{place} names the unknown node '{name}'{hint}", place=place, name=name, hint=hint(name, known)
            )
        return known[name]

    def bar_number(self, name: str, place: str) -> int:
        known = self._numbers["member"]
        if name not in known:
            raise InputError(
                "{place} names the unknown member '{name}'{hint}", place=place, name=name, hint=hint(name, known)
            )
        return known[name]

    def tour(self) -> list[int]:
        """Node numbers along a walk that passes over every bar, so that one line draws the structure."""
        waiting: list[list[tuple[int, int]]] = [[] for _ in self.nodes]
        for bar, (a, b) in enumerate(self.ends.tolist()):
            waiting[a].append((bar, b))
            waiting[b].append((bar, a))
        path, done = [int(self.ends[0, 0])], set[int]()
        walk = path.copy()
        while len(done) < len(self.bars) and path:
            if not waiting[path[-1]]:
                path.pop()
                walk += path[-1:]
            elif (step := waiting[path[-1]].pop())[0] not in done:
                done.add(step[0])
                path.append(step[1])
                walk.append(step[1])
        return walk

    def free(self, freedoms: int) -> Array:
        """For each node and each of its first `freedoms`, whether no support holds it."""
        return np.array([[way not in HELD[node.support] for way in range(freedoms)] for node in self.nodes])

    def axial_matrix(self) -> Array:
        """The force on each node (node, x or y, bar) from a unit tension in each bar."""
        matrix = np.zeros((len(self.nodes), 2, len(self.bars)))
        bars = np.arange(len(self.bars))
        matrix[self.ends[:, 0], :, bars], matrix[self.ends[:, 1], :, bars] = self.along, -self.along
        return matrix

    def require_stable(self, equilibrium: Array, node_of_row: Array) -> None:
        """Refuse a structure that can move with no force in it, naming the node that moves most."""
        if has_rows_apart(equilibrium, _PLAINLY_STABLE * np.abs(equilibrium).max(initial=0.0)):
            return
        values = np.linalg.svd(equilibrium, compute_uv=False)
        if len(values) < len(equilibrium) or values[-1] <= _UNSTABLE * values[0]:
            motion = np.abs(np.linalg.svd(equilibrium)[0][:, -1]).round(6)
            raise InputError(
                "the structure is unstable, already a mechanism: node {name} is free to move; check the "
                "supports, releases and bracing",
                name=self.nodes[node_of_row[motion.argmax()]].id,
            )


def load_cases(loads: Sequence[Load]) -> list[str]:
    """The names of the cases, in the order in which they first appear."""
    cases = list(dict.fromkeys(load.case for load in loads))
    require(
        0 < len(cases) <= _MAX_CASES,
        "loads must have 1 to {limit} cases; found {count}",
        limit=_MAX_CASES,
        count=len(cases),
    )
    require_distinct(cases, "loads")
    return cases

"""A plane structure drawn to scale, as lines and labels on a canvas that is 100 wide.

A chart's line cannot be broken in every spreadsheet. So each layer is one line, which walks over the members and makes
a detour for each symbol. The members are drawn last, and hide the walks of the other layers.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from framerel.errors import require
from framerel.numerics import Array
from framerel.structures.geometry import Layout, Load

WIDTH = 100.0
_SIDE, _ABOVE, _BELOW = 13.0, 11.0, 9.0
"""Margins for the arrows, the supports and their labels."""
_LOWEST_CANVAS = 25.0
_ARROW, _SHORT_ARROW, _BARB = 7.0, 3.5, 1.1
_ARROW_PITCH, _MOST_ARROWS = 7.0, 6
"""Of a distributed load."""
_MOVEMENT = 5.0
"""Of the point that a mechanism moves most."""
_LABEL_GAP, _HALF_HEIGHT = 1.9, 0.9
_CORNERS = np.array([(-1, 1), (1, 1), (-1, -1), (1, -1)])
_SAMPLES = 25
"""Points along each member, which its neighbours' names keep clear of."""
_MOST_NAMED = 200
_MOST_MEMBERS_WITH_NODE_NAMES = 24
_TRIANGLE = [(-1.5, -2.4), (1.5, -2.4)]
_SUPPORTS = {
    "pinned": [*_TRIANGLE],
    "roller": [*_TRIANGLE, (1.5, -3.3), (2.2, -3.3), (-2.2, -3.3), (-1.5, -3.3), (-1.5, -2.4)],
    "fixed": [(2.0, 0.0), (2.0, -1.2), (-2.0, -1.2), (-2.0, 0.0)],
}
_WALL = [(0.0, 2.0), (1.2, 2.0), (1.2, -2.0), (0.0, -2.0)]
"""A fixed end of a level member, to the right of it."""
_TURN = [(2.2 * np.cos(angle), 2.2 * np.sin(angle)) for angle in np.linspace(-np.pi / 2, np.pi, 7)]

Points = list[Array]
Place = tuple[int | None, float]
"""A member's number and a share of its length; or None and a node's number."""
_NAME_PLACES = (0.5, 0.7, 0.3, 0.8, 0.2)
"""Where along a member its name may stand, the best first."""
_LOAD_PLACE = 0.3
"""The size of a distributed load stands here, clear of a point load at mid-span."""
_ABOVE_A_MOMENT = (0, -0.4)
"""A moment has no arrow, so its size stands as if at the tail of this short one."""
_HALF_A_LETTER = 0.45


@dataclass(frozen=True)
class Movement:
    member: str
    position: float
    dx: float = 0.0
    dy: float = 0.0
    is_hinge: bool = False


@dataclass(frozen=True)
class Label:
    text: str
    x: float
    y: float


class Sketch:
    def __init__(self, layout: Layout, loads: Sequence[Load], movements: Sequence[Movement], height: float) -> None:
        require(
            _LOWEST_CANVAS <= height <= 2 * WIDTH,
            "height must be from {low} to {high}; found {found}",
            low=_LOWEST_CANVAS,
            high=2 * WIDTH,
            found=height,
        )
        self._layout, self._loads = layout, loads
        self._movements: dict[int, list[Movement]] = defaultdict(list)
        for one in sorted(movements, key=lambda one: one.position):
            self._movements[layout.bar_number(one.member, "mechanism")].append(one)
        self._size = np.ptp(layout.xy, axis=0)
        room = np.array([WIDTH - 2 * _SIDE, height - _ABOVE - _BELOW])
        centre = np.array([WIDTH / 2, _BELOW + room[1] / 2])
        middle = layout.xy.min(axis=0) + self._size / 2
        self._xy = centre + (layout.xy - middle) / np.max(self._size / room)

    def _point(self, member: int, position: float) -> Array:
        start, end = self._xy[self._layout.ends[member]]
        return start + position * (end - start)

    def _walk(self, at_nodes: Mapping[int, Points], on_members: Mapping[int, Points]) -> Points:
        """Each detour is made once. That of a member runs from its start to its end."""
        at_nodes, on_members = dict(at_nodes), dict(on_members)
        tour = self._layout.tour()
        between = defaultdict(list)
        for member, ends in enumerate(self._layout.ends.tolist()):
            between[frozenset(ends)].append(member)
        points = [self._xy[tour[0]], *at_nodes.pop(tour[0], [])]
        for start, end in pairwise(tour):
            for member in between[frozenset((start, end))]:
                detour = on_members.pop(member, [])
                points += detour if self._layout.ends[member, 0] == start else detour[::-1]
            points += [self._xy[end], *at_nodes.pop(end, [])]
        return points

    @property
    def structure(self) -> Points:
        """The members and the supports."""
        supports = {at: self._support(at, node.support) for at, node in enumerate(self._layout.nodes) if node.support}
        return self._walk(supports, {})

    def _support(self, node: int, kind: str) -> Points:
        outline = np.array(_SUPPORTS[kind])
        members, ends = np.nonzero(self._layout.ends == node)
        away = self._layout.along[members[0]] * (1 if ends[0] else -1)
        if kind == "fixed" and len(members) == 1 and abs(away[0]) > abs(away[1]):
            outline = np.array(_WALL) * (np.sign(away[0]), 1)
        return [*(self._xy[node] + outline), self._xy[node]]

    @property
    def loads(self) -> Points:
        at_nodes: dict[int, Points] = defaultdict(list)
        on_members: dict[int, list[tuple[float, Points]]] = defaultdict(list)
        for (member, position), way in self._forces():
            tip = self._tip((member, position))
            symbol = _arrow(tip, np.array(way), _ARROW) if any(way) else _turn(tip)
            if member is None:
                at_nodes[int(position)] += symbol
            else:
                on_members[member].append((position, symbol))
        for member, way in self._spread_loads():
            on_members[member].append((0.0, self._comb(member, np.array(way))))
        in_order = {
            member: [point for _, symbol in sorted(symbols, key=lambda pair: pair[0]) for point in symbol]
            for member, symbols in on_members.items()
        }
        return self._walk(at_nodes, in_order)

    def _tip(self, place: Place) -> Array:
        member, position = place
        return self._xy[int(position)] if member is None else self._point(member, position)

    def _forces(self) -> dict[tuple[Place, tuple[float, float]], list[float]]:
        """The sizes of the forces at one place that act one way. A moment has no way."""
        sizes = defaultdict(list)
        for load in self._loads:
            if load.member is None:
                place: Place = None, self._layout.node_number(str(load.node), "loads")
            else:
                place = self._layout.bar_number(load.member, "loads"), load.at or 0.0
            for size, way in _by_way(load.fx, load.fy):
                sizes[place, way].append(size)
            if load.m:
                sizes[place, (0.0, 0.0)].append(load.m)
        return sizes

    def _spread_loads(self) -> dict[tuple[int, tuple[float, float]], list[float]]:
        sizes = defaultdict(list)
        for load in self._loads:
            if load.member is not None:
                for size, way in (*_by_way(load.qx, load.qy), *_by_way(load.qx_plan, load.qy_plan)):
                    sizes[self._layout.bar_number(load.member, "loads"), way].append(size)
        return sizes

    def _comb(self, member: int, way: Array) -> Points:
        """Short arrows, joined at their tails."""
        length = np.linalg.norm(self._point(member, 1) - self._point(member, 0))
        count = int(np.clip(length / _ARROW_PITCH + 1, 2, _MOST_ARROWS))
        tips = [self._point(member, position) for position in np.linspace(0, 1, count)]
        points = [tips[0]]
        for tip in tips:
            points += [tip - _SHORT_ARROW * way, *_arrow(tip, way, _SHORT_ARROW)[:-1]]
        return [*points, tips[-1]]

    @property
    def mechanism(self) -> Points:
        """The members as they move."""
        nodes = {}
        for member, moved in self._movements.items():
            for end, one in ((0, moved[0]), (1, moved[-1])):
                if one.position == end:
                    nodes[self._layout.ends[member, end]] = self._moved(member, one)
        inside = {member: [self._moved(member, one) for one in moved] for member, moved in self._movements.items()}
        tour = self._layout.tour()
        members = {frozenset(ends): member for member, ends in enumerate(self._layout.ends.tolist())}
        points = [nodes.get(tour[0], self._xy[tour[0]])]
        for start, end in pairwise(tour):
            member = members[frozenset((start, end))]
            between = inside.get(member, [])[1:-1]
            points += between if self._layout.ends[member, 0] == start else between[::-1]
            points.append(nodes.get(end, self._xy[end]))
        return points

    def _moved(self, member: int, one: Movement) -> Array:
        return self._point(member, one.position) + _MOVEMENT * np.array([one.dx, one.dy])

    @property
    def hinges(self) -> Points:
        return [self._moved(member, one) for member, moved in self._movements.items() for one in moved if one.is_hinge]

    @property
    def names(self) -> list[Label]:
        """Of the members, beside their middles; and of the nodes, where there is room."""
        layout = self._layout
        shares = np.linspace(0, 1, _SAMPLES)[:, None, None]
        starts, ends = self._xy[layout.ends[:, 0]], self._xy[layout.ends[:, 1]]
        taken = (starts + shares * (ends - starts)).reshape(-1, 2)
        wanted = [(bar.id, self._beside_member(member, bar.id)) for member, bar in enumerate(layout.bars[:_MOST_NAMED])]
        if len(layout.bars) <= _MOST_MEMBERS_WITH_NODE_NAMES:
            for node, point in zip(layout.nodes, self._xy, strict=True):
                wanted.append((node.id, point + _CORNERS * (_LABEL_GAP + _half_width(node.id), _LABEL_GAP)))

        labels = []
        for text, places in wanted:
            x, y = _clearest(places, _half_width(text), taken)
            labels.append(Label(text, x, y))
            taken = np.vstack([taken, [(x + side * _half_width(text), y) for side in (-1, 0, 1)]])
        return labels

    def _beside_member(self, member: int, text: str) -> Array:
        """Places for its name, the best first: below or to the right, since loads come from the other side."""
        across = self._layout.across[member]
        side = across if across @ (1, -2) > 0 else -across
        step = (_LABEL_GAP + abs(side[0]) * _half_width(text)) * side
        return np.array([self._point(member, share) + way * step for way in (1, -1) for share in _NAME_PLACES])

    @property
    def values(self) -> list[Label]:
        """The overall size, and the size of each load. Loads of several cases are listed, not added."""
        labels = [Label(" × ".join(f"{size:.4g}" for size in self._size if size), WIDTH / 2, _LABEL_GAP)]
        for (place, way), sizes in self._forces().items():
            labels.append(
                _at_tail(sizes, self._tip(place), np.array(way) if any(way) else np.array(_ABOVE_A_MOMENT), _ARROW)
            )
        for (member, way), sizes in self._spread_loads().items():
            labels.append(_at_tail(sizes, self._point(member, _LOAD_PLACE), np.array(way), _SHORT_ARROW))
        return labels


def _by_way(along_x: float, along_y: float) -> list[tuple[float, tuple[float, float]]]:
    parts = [(abs(along_x), (float(np.sign(along_x)), 0.0)), (abs(along_y), (0.0, float(np.sign(along_y))))]
    return [part for part in parts if part[0]]


def _arrow(tip: Array, way: Array, length: float) -> Points:
    across = way[::-1] * (-1, 1)
    barbs = [tip - _BARB * (way + side * across / 2) for side in (1, -1)]
    return [tip, *barbs, tip, tip - length * way, tip]


def _turn(centre: Array) -> Points:
    """A moment. Its sign is in its label."""
    arc = list(centre + np.array(_TURN))
    return [centre, *arc, *arc[-2::-1], centre]


def _half_width(text: str) -> float:
    return _HALF_A_LETTER * len(text)


def _clearest(places: Array, half_width: float, taken: Array) -> Array:
    """The first place at which a label touches nothing, or else the one at which it overlaps least."""
    gaps = np.abs(places[:, None] - taken) - (half_width, _HALF_HEIGHT)
    clearances = gaps.max(axis=2).min(axis=1)
    return places[np.minimum(clearances, 0).argmax()]


def _at_tail(sizes: Sequence[float], tip: Array, way: Array, length: float) -> Label:
    text = "; ".join(f"{size:.4g}" for size in sizes)
    return Label(text, *(tip - way * (length + _LABEL_GAP + abs(way[0]) * _half_width(text))))

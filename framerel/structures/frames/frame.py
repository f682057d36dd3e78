"""A frame as the user describes it."""

from collections.abc import Sequence
from dataclasses import dataclass

from framerel.errors import require, require_choice
from framerel.structures.geometry import Bar, Layout, Load, Node, load_cases

_SMALLEST, _LARGEST = 1e-30, 1e30
"""Far outside any system of units, and far enough inside a double for products of several."""


@dataclass(frozen=True)
class Member(Bar):
    """A straight member between two nodes.

    `mp` is the design plastic moment, or a ratio, and `npl` the design squash load. With an `mp` of 0 the member is a
    bar: pinned at both ends, it carries axial force only.

    The last two fields are for the second-order analysis. `web_share` is a of EN 1993-1-1, 6.2.9.1; the default is that
    of a wide flange, and gives AISC's line. A `slack` bar takes no compression.
    """

    mp: float
    release: str | None = None
    group: str | None = None
    npl: float | None = None
    ei: float | None = None
    ea: float | None = None
    brittle: bool = False
    web_share: float = 2 / 9
    slack: bool = False

    @property
    def is_bar(self) -> bool:
        return self.mp == 0

    def is_released(self, end: int) -> bool:
        """Whether the start (0) or the end (1) is pinned to its node."""
        return self.is_bar or self.release in ("both", ("start", "end")[end])


class Frame(Layout):
    """Nodes, members and loads that have been checked. `cases` names the load cases as they first appear."""

    def __init__(self, nodes: Sequence[Node], members: Sequence[Member], loads: Sequence[Load]) -> None:
        super().__init__(nodes, members)
        self.members = tuple(members)
        self.loads = tuple(loads)
        self.cases = load_cases(loads)
        for member in members:
            _check_member(member)
        for load in loads:
            _check_load(load)


def _check_member(member: Member) -> None:
    require_choice("release", member.release or "both", ("start", "end", "both"))
    require(
        member.is_bar or _SMALLEST < member.mp < _LARGEST,
        "{name} must be above 0, or 0 for a bar that carries only axial force; found {found}",
        name=f"members ({member.id}): mp",
        found=member.mp,
    )
    for name, value in (("npl", member.npl), ("ei", member.ei), ("ea", member.ea)):
        if value is None or (name == "ei" and value == 0 and member.is_bar):
            continue
        require(
            _SMALLEST < value < _LARGEST,
            "{name} must be above 0; found {found}",
            name=f"members ({member.id}): {name}",
            found=value,
        )


def _check_load(load: Load) -> None:
    place = f"loads ({load.case}, {load.node or load.member or '?'})"
    require((load.node is None) != (load.member is None), "{place} must name either a node or a member", place=place)
    if load.node is not None:
        require(
            not load.at and not load.is_spread,
            "{place} is on a node, but has at or a distributed load, which need a member",
            place=place,
        )
    elif any((load.fx, load.fy, load.m)):
        require(
            load.at is not None and 0 <= load.at <= 1,
            "{place} is a point load on a member, so at must be from 0 to 1",
            place=place,
        )
    else:
        require(
            not load.at or not load.is_spread,
            "{place} is distributed over the whole member, so at must be blank; for part of a member, add a node",
            place=place,
        )

"""A frame as the user describes it."""

from collections.abc import Sequence
from dataclasses import dataclass

from framerel.errors import require, require_choice
from framerel.structures.geometry import Bar, Layout, Load, Node, load_cases


@dataclass(frozen=True)
class Member(Bar):
    """`mp` is the design plastic moment, or a ratio; `npl` the design squash load."""

    mp: float
    release: str | None = None
    group: str | None = None
    npl: float | None = None
    ei: float | None = None
    ea: float | None = None
    brittle: bool = False

    def is_released(self, end: int) -> bool:
        return self.release in ("both", ("start", "end")[end])


class Frame(Layout):
    def __init__(self, nodes: Sequence[Node], members: Sequence[Member], loads: Sequence[Load]) -> None:
        super().__init__(nodes, members)
        self.members, self.loads, self.cases = tuple(members), tuple(loads), load_cases(loads)
        for member in members:
            require_choice("release", member.release or "both", ("start", "end", "both"))
            for name in ("mp", "npl", "ei", "ea"):
                value = getattr(member, name)
                require(
                    value is None or 1e-30 < value < 1e30,
                    "{name} must be above 0; found {found}",
                    name=f"members ({member.id}): {name}",
                    found=value,
                )
        for load in loads:
            _check_load(load)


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

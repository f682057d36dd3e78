"""The limits of the cross-sections. Each is a straight line in the plane of M and N, at one station.

An I or a box has |m| ≤ 1 and |n| + (1 − a/2)·|m| ≤ 1, as in EN 1993-1-1, 6.2.9.1, with m = M/Mp and n = N/Npl.
"""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from framerel.numerics import Array
from framerel.structures.frames.frame import Member
from framerel.structures.stability.stations import Stations

_SLACK = 1e-4
"""The compression that a slack bar keeps, as a share of its squash load. It must not start at its limit."""


class Event(IntEnum):
    HINGE = 0
    TENSION = 1
    SLACK = 2
    SQUASH = 3
    FIRST_YIELD = 4
    BUCKLING = 5


@dataclass(frozen=True)
class Rules:
    """`hardening` raises the plastic moments. Without `yields`, only slack bars give way.

    With `sheds`, a bar that fails in compression ends the analysis; with `euler`, it does so at its critical load too.
    """

    hardening: float = 1.0
    yields: bool = True
    sheds: bool = True
    euler: bool = False


_Line = tuple[float, float, Event]
"""The factors on M and on N, in the user's units, and what happens there."""


class Limits:
    """Limit i is of_moment[i]·M + of_axial[i]·N ≤ the strength of its member, which is nominally 1."""

    def __init__(self, stations: Stations, rules: Rules) -> None:
        statics = stations.statics
        at_stations, lines = [], []
        for at, member in enumerate(statics.frame.members):
            if stations.is_bar[at]:
                own = _of_bar(member, float(statics.frame.lengths[at]), rules)
            else:
                own = _of_section(member, rules) if rules.yields else []
            places = np.arange(stations.first[at], stations.last[at] + 1)
            if stations.is_bar[at] and not stations.thrust[places].any():
                places = places[:1]
            at_stations.append(np.repeat(places, len(own)))
            lines.append(np.tile(np.array(own, float).reshape(-1, 3), (len(places), 1)))
        self.stations = np.concatenate(at_stations)
        self.members = stations.members[self.stations]
        of_moment, of_axial, events = np.vstack(lines).T
        self.of_moment = of_moment * statics.unit
        self.of_axial = of_axial * statics.force_unit
        self.events = events.astype(int)
        self.ends_analysis = self.events >= (Event.SQUASH if rules.sheds else Event.FIRST_YIELD)
        self.by_case: Array = self.of_axial[:, None] * stations.thrust[self.stations]
        """What the loads along a member add to its mean axial force."""


def _of_section(member: Member, rules: Rules) -> list[_Line]:
    event = Event.FIRST_YIELD if member.brittle else Event.HINGE
    bending = 1 / (member.mp * (1.0 if member.brittle else rules.hardening))
    lines = [(sign * bending, 0.0, event) for sign in (1, -1) if member.web_share or not member.npl]
    if member.npl:
        sloping = (1 - member.web_share / 2) * bending
        lines += [(sign * sloping, sense / member.npl, event) for sign in (1, -1) for sense in (1, -1)]
    return lines


def _of_bar(member: Member, length: float, rules: Rules) -> list[_Line]:
    lines: list[_Line] = []
    if member.npl and rules.yields:
        lines.append((0.0, 1 / member.npl, Event.TENSION))
    if member.slack:
        assert member.npl
        return [*lines, (0.0, -1 / (_SLACK * member.npl), Event.SLACK)]
    if member.npl and rules.yields:
        lines.append((0.0, -1 / member.npl, Event.SQUASH))
    if member.ei and rules.euler:
        lines.append((0.0, -1 / euler_load(member.ei, length), Event.BUCKLING))
    return lines


def euler_load(ei: float, length: float) -> float:
    return float(np.pi**2 * ei / length**2)

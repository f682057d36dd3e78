"""Straight runs of members. A node that only divides a member must not change how that member buckles."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from framerel.structures.frames.equilibrium import Statics

_IN_LINE = 0.003  # radians; the rounding of typed coordinates


@dataclass(frozen=True)
class Run:
    """`shares` has, for each of its `members`, the shares of its `length` at that member's start and end.

    It is pin-ended if neither end takes a moment, and a bar if it is one such member with no load across it.
    """

    members: tuple[int, ...]
    shares: tuple[tuple[float, float], ...]
    length: float
    is_pin_ended: bool
    is_bar: bool


def runs_of(statics: Statics) -> list[Run]:
    following = _joins(statics)
    runs, done = [], set[int]()
    for first in range(len(statics.frame.members)):
        free_ends = [end for end in (0, 1) if (first, end) not in following]
        if first in done or not free_ends:
            continue
        entries = [(first, free_ends[0])]
        while onward := following.get((entries[-1][0], 1 - entries[-1][1])):
            entries.append(onward)
        done.update(member for member, _ in entries)
        runs.append(_run(statics, entries))
    return runs


def _joins(statics: Statics) -> dict[tuple[int, int], tuple[int, int]]:
    """For each (member, end) that another member simply carries on: that one's (member, end).

    A bracket at the node changes nothing, since it holds nothing.
    """
    frame, brackets = statics.frame, _brackets(statics)
    following = {}
    for node, rigid_ends in enumerate(statics.joints):
        if frame.nodes[node].support:
            continue
        holding = {(member, end) for member, end in np.argwhere(frame.ends == node).tolist()} - brackets
        for one, other in combinations(rigid_ends, 2):
            away, other_away = ((1 - 2 * end) * frame.along[member] for member, end in (one, other))
            is_free = one not in following and other not in following
            if is_free and holding <= {one, other} and np.hypot(*(away + other_away)) < _IN_LINE:
                following[one], following[other] = other, one
    return following


def _brackets(statics: Statics) -> set[tuple[int, int]]:
    """Each (member, end) beyond which there are only free ends."""
    frame = statics.frame
    is_left = np.ones(len(frame.members), bool)
    is_unsupported = np.array([not node.support for node in frame.nodes])
    brackets: set[tuple[int, int]] = set()
    while True:
        is_tip = is_unsupported & (np.bincount(frame.ends[is_left].ravel(), minlength=len(frame.nodes)) == 1)
        tips = np.argwhere(is_tip[frame.ends] & is_left[:, None])
        if not len(tips):
            return brackets
        brackets.update((member, 1 - end) for member, end in tips.tolist())
        is_left[tips[:, 0]] = False


def _run(statics: Statics, entries: list[tuple[int, int]]) -> Run:
    """`entries` has each member, and the end at which the run enters it."""
    members = tuple(member for member, _ in entries)
    marks = np.cumsum([0, *statics.frame.lengths[list(members)]])
    bounds = (marks / marks[-1]).tolist()
    shares = tuple((bounds[at + end], bounds[at + 1 - end]) for at, (_, end) in enumerate(entries))
    last, last_entry = entries[-1]
    is_pin_ended = _is_free(statics, *entries[0]) and _is_free(statics, last, 1 - last_entry)
    is_bar = is_pin_ended and len(members) == 1 and not statics.spans[last].is_loaded_across
    return Run(members, shares, float(marks[-1]), is_pin_ended, is_bar)


def _is_free(statics: Statics, member: int, end: int) -> bool:
    node = statics.frame.ends[member, end]
    is_alone = statics.is_bare(node) and len(statics.joints[node]) == 1
    return statics.frame.members[member].is_released(end) or is_alone

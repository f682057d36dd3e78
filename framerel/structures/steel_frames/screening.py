"""Chooses, by first-order forces, the combinations that are worth a second-order analysis."""

from dataclasses import dataclass

import numpy as np

from framerel.numerics import TIE_DECIMALS, Array
from framerel.structures.steel_frames.frame import SteelFrame

_ALL_ANALYSED = 12
"""Of more combinations than this, only those that may govern are analysed to second order."""
_MAY_GOVERN, _RIVALS = 0.85, 3
"""A combination may if it is among a check's worst few to first order, and reaches this share of the worst."""
_MATTERS = 0.5  # of a member's utilisation; a lesser check brings no combination in


@dataclass(frozen=True)
class Screening:
    """`shortfall` is the most that a member's first-order utilisation loses by the choice."""

    combinations: Array
    shortfall: float = 0.0


def screened(frame: SteelFrame, factors: Array, most: int) -> Screening:
    """Those that may govern; or if they are too many, the `most` that together come nearest to governing everywhere."""
    factors = np.unique(factors[factors.any(axis=1)], axis=0)
    if len(factors) <= _ALL_ANALYSED:
        return Screening(factors)
    batch = frame.for_code
    forces = batch.combined(factors)
    gauges = batch.checks.gauges(forces)  # member, combination, check
    worst = gauges.max(axis=1, keepdims=True)
    rivals = np.sort(gauges, axis=1)[:, -_RIVALS, None]
    matters = worst > _MATTERS * worst.max(axis=2, keepdims=True)
    is_chosen = (matters & (gauges >= np.maximum(_MAY_GOVERN * worst, rivals))).any(axis=(0, 2))

    thrusts = np.maximum(-forces[..., 0].mean(axis=2), 0)
    most_compressing = int(np.argmax(frame.model.frame.lengths @ thrusts))
    is_chosen[most_compressing] = True
    is_chosen[thrusts.argmax(axis=1)] = True
    is_chosen[forces[..., 0].max(axis=2).argmax(axis=1)] = True
    if is_chosen.sum() <= most:
        return Screening(factors[is_chosen])

    by_member = gauges.max(axis=2).round(TIE_DECIMALS)
    chosen = _covering(by_member, most_compressing, most)
    return Screening(factors[chosen], float((by_member.max(axis=1) - by_member[:, chosen].max(axis=1)).max()))


def _covering(by_member: Array, first: int, count: int) -> list[int]:
    """The frame's worst few, and then each time the one that adds most to the members, the most used above all."""
    ranked = np.argsort(-by_member.max(axis=0), kind="stable").tolist()
    chosen = list(dict.fromkeys([first, *ranked[:_RIVALS]]))
    weights = by_member.max(axis=1) ** 2
    while len(chosen) < count:
        reached = by_member[:, chosen].max(axis=1, keepdims=True)
        gains = (weights @ np.maximum(by_member - reached, 0) ** 2).round(TIE_DECIMALS)
        chosen.append(int(gains.argmax()) if gains.any() else next(at for at in ranked if at not in chosen))
    return chosen

"""Every limit on the work on a steel frame. Work is counted, so no result depends on a clock."""

import sys
from dataclasses import dataclass

from framerel.structures.stability.model import Model
from framerel.structures.stability.path import Path

WORK = 1.6e10
"""About five seconds of one slow core."""
_OVERHEAD = 150.0**3
"""What setting up one set of equations costs, in the units of their number cubed."""
_FOR_STARTS, _FOR_SETTLING = 0.25, 0.6
"""The shares of the work by which these stages end, so that the sampling keeps enough to measure its error."""
_MOST_TRIES = 6
"""Modes that are tried at their design points before they are ranked again."""
_FIRST_SAMPLES = 32
"""An ordinary frame reaches the aim with these."""
_CHECK_WORK = 6e8
_LEAST_COMBINATIONS = 16
"""About three seconds of one slow core. So few still come within 0.01 of all, in frames with patterned loads."""


def most_combinations(model: Model) -> int:
    """That the code check analyses to second order."""
    size = model.second_order.movements.shape[1] + len(model.frame.members)
    return max(int(_CHECK_WORK / (size**3 + _OVERHEAD)), _LEAST_COMBINATIONS)


@dataclass
class Budget:
    work: float = WORK
    starts: int = 24
    rounds: int = 3
    settlings: int = 4
    """Times in a round that the modes are tried at their design points."""
    aim: float = 0.03
    """The relative error of P_f at which sampling stops. It is about 0.01 in β."""
    most_samples: int = 128
    least_samples: int = 8
    spent: float = 0.0
    analyses: int = 0

    def spend(self, path: Path) -> None:
        self.spent += sum(size**3 + _OVERHEAD for size in path.solved)
        self.analyses += 1

    def _affords(self, share: float) -> int:
        """The analyses that are left until this share of the work is spent."""
        if not self.spent:
            return sys.maxsize
        each = self.spent / self.analyses
        return max(int((share * self.work - self.spent) / each), 0)

    @property
    def allows_a_start(self) -> bool:
        return self.analyses < 2 or self._affords(_FOR_STARTS) > 0

    @property
    def tries_at_once(self) -> int:
        return min(self._affords(_FOR_SETTLING) // 2, _MOST_TRIES)

    @property
    def first_samples(self) -> int:
        return max(min(self._affords(1) // 2, _FIRST_SAMPLES), self.least_samples)

    @property
    def allows_a_round(self) -> bool:
        return self._affords(1) > 3 * self.least_samples

    def more_samples(self, taken: int) -> int:
        """An even number; 0 if there is no room."""
        return min(taken, self.most_samples - taken, self._affords(1)) // 2 * 2

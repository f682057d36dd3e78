"""Every limit on the work of the search for a steel frame's β. Work is counted, so no result depends on a clock."""

from dataclasses import dataclass

from framerel.structures.stability.path import Path

WORK = 1.6e10
"""About five seconds of one slow core."""
_OVERHEAD = 150.0**3
"""What setting up one set of equations costs, in the units of their number cubed."""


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
        return max(int((share * self.work - self.spent) / (self.spent / self.analyses)), 0) if self.spent else 10**6

    @property
    def allows_a_start(self) -> bool:
        return self.analyses < 2 or self._affords(0.25) > 0

    @property
    def tries_at_once(self) -> int:
        return min(self._affords(0.6) // 2, 6)

    @property
    def first_samples(self) -> int:
        return max(min(self._affords(1) // 2, 32), self.least_samples)

    @property
    def allows_a_round(self) -> bool:
        return self._affords(1) > 3 * self.least_samples

    def more_samples(self, taken: int) -> int:
        """An even number; 0 if there is no room."""
        return min(taken, self.most_samples - taken, self._affords(1)) // 2 * 2

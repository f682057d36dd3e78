"""The random variables of a steel frame that are not loads, as one vector of independent standard normal values.

In order: θ_E, θ_s and θ_b; the steel of the whole frame, and of each run; the lean of each storey, and of each column;
the bow of each run that bends; and the size of any buckling mode that these leave out.
"""

from dataclasses import dataclass

import numpy as np

from framerel.numerics import Array
from framerel.steel.batch import strength_of
from framerel.steel.model import Statistics
from framerel.structures.stability.equations import Sample
from framerel.structures.stability.influence import Influence
from framerel.structures.stability.runs import Run
from framerel.structures.steel_frames.forces import UPRIGHT
from framerel.structures.steel_frames.frame import SteelFrame
from framerel.structures.steel_frames.overall import unstirred_modes

LEAN, LEAN_IN_STOREY, BOW = 0.0015, 0.5, 0.001
"""The JCSS model code's: the sd of a column's lean in radians, its correlation, and the sd of a bow over its length."""
EFFECTS, SECTION, BUCKLING, STEEL = range(4)
_LEVEL_DIGITS = 1  # columns whose feet agree to 0.1 m stand in one storey


@dataclass(frozen=True)
class Linear:
    """Logarithms, or slopes: mean + matrix · values."""

    mean: Array
    matrix: Array

    def at(self, values: Array) -> Array:
        return self.mean + self.matrix @ values


class Variables:
    """`models` are ln θ_E, ln θ_s and ln θ_b; `strengths` each member's ln k; `crookedness` the unloaded slopes."""

    def __init__(self, frame: SteelFrame, influence: Influence, statistics: Statistics, rho: float) -> None:
        runs = influence.stations.runs
        imperfections = np.hstack([_random_leans(influence), _bows(influence)])
        imperfections = np.hstack([imperfections, unstirred_modes(frame, influence, imperfections, LEAN)])
        self.imperfections = slice(STEEL + 1 + len(runs), None)
        self.count = self.imperfections.start + imperfections.shape[1]
        self.crookedness = np.pad(imperfections, ((0, 0), (self.imperfections.start, 0)))

        models = statistics.effects, statistics.section, statistics.buckling
        sds = np.array([one.log_sd for one in models])
        self.models = Linear(np.array([one.log_mean for one in models]), sds[:, None] * np.eye(len(models), self.count))

        steels = [strength_of(member, statistics) for member in frame.for_code.members]
        matrix = np.zeros((len(steels), self.count))
        matrix[:, STEEL] = np.sqrt(rho)
        for at, run in enumerate(runs, STEEL + 1):
            matrix[list(run.members), at] = np.sqrt(1 - rho)
        sds = np.array([one.log_sd for one in steels])
        self.strengths = Linear(np.array([one.log_mean for one in steels]), sds[:, None] * matrix)

    def sample(self, factors: Array, values: Array) -> Sample:
        return Sample(factors, np.exp(self.strengths.at(values)), self.crookedness @ values)


def columns_of(influence: Influence) -> list[Run]:
    along = influence.stations.statics.frame.along
    return [run for run in influence.stations.runs if abs(along[run.members[0], 0]) < UPRIGHT]


def leans(influence: Influence) -> Array:
    """(slope, column): a unit lean of each."""
    columns = columns_of(influence) if influence.slope_count else []
    slopes = np.zeros((influence.slope_count, len(columns)))
    for at, run in enumerate(columns):
        slopes[influence.chords[list(run.members)], at] = 1
    return slopes


def _random_leans(influence: Influence) -> Array:
    own = leans(influence)
    if not own.size:
        return own
    frame = influence.stations.statics.frame
    feet = np.round([frame.xy[frame.ends[list(run.members)], 1].min() for run in columns_of(influence)], _LEVEL_DIGITS)
    storeys = own @ (feet[:, None] == np.unique(feet))
    return LEAN * np.hstack([np.sqrt(LEAN_IN_STOREY) * storeys, np.sqrt(1 - LEAN_IN_STOREY) * own])


def _bows(influence: Influence) -> Array:
    """Each is a parabola over its run, whose slope is 4·BOW·(1 − 2·share)."""
    runs = [run for run in influence.stations.runs if influence.slope_count and not run.is_bar]
    slopes = np.zeros((influence.slope_count, len(runs)))
    for at, run in enumerate(runs):
        for member, (start, end) in zip(run.members, run.shares, strict=True):
            is_own = influence.owners == member
            slopes[is_own & (influence.degrees == 0), at] = 1 - start - end
            slopes[is_own & (influence.degrees == 1), at] = (start - end) / np.sqrt(3)
    return 4 * BOW * slopes

"""The critical load and the collapse load of a frame as it is typed, with all its loads rising together."""

from collections.abc import Sequence

import numpy as np

from framerel.errors import InputError, Message, Warnings, require, warn_if
from framerel.lazy import once
from framerel.steel.eurocode import IMPERFECTIONS, reduction
from framerel.structures.frames.frame import Frame
from framerel.structures.frames.model import NAMES_SHOWN, NO_COLLAPSE
from framerel.structures.stability.buckling import Buckling
from framerel.structures.stability.equations import Loaded, Sample
from framerel.structures.stability.hinges import Hinge, hinges_of
from framerel.structures.stability.influence import Influence
from framerel.structures.stability.limits import Limits, Rules, euler_load
from framerel.structures.stability.model import Model
from framerel.structures.stability.path import Path, follow

_ROUNDING = 1.05
"""A perfect member may carry this much more than a real one before it is worth a warning."""


class Stability:
    """With a `refusal`, the members' strengths are unknown, and only α_cr is given."""

    def __init__(self, model: Model, refusal: Message | None = None, doubts: Warnings = ()) -> None:
        self.model, self.frame, self._refusal, self._doubts = model, model.frame, refusal, doubts
        self._factors = np.ones(len(model.frame.cases))

    @property
    @once
    def _critical_factor(self) -> float:
        return Buckling(self.model, self._factors).factor

    @property
    def alpha_cr(self) -> float:
        return finite_critical_factor(self._critical_factor)

    def _collapse(self, influence: Influence, rules: Rules) -> Path:
        if self._refusal:
            raise InputError(self._refusal)
        limits = Limits(self.model.stations, rules)
        path = follow(Loaded(influence, limits, Sample.perfect(influence, self._factors)))
        if path.peak is None:
            raise InputError(NO_COLLAPSE)
        return path

    @property
    @once
    def path(self) -> Path:
        return self._collapse(self.model.second_order, Rules(euler=True))

    @property
    def load_factor(self) -> float:
        return self.path.factor

    @property
    @once
    def load_factor_plastic(self) -> float:
        return self._collapse(self.model.first_order, Rules(sheds=False)).factor

    @property
    def hinges(self) -> list[Hinge]:
        return hinges_of(self.path)

    @property
    def warnings(self) -> Warnings:
        if self._refusal:
            return self._doubts
        members, bars = self.frame.members, self.model.stations.is_bar
        blanks = {
            "npl": [member.id for member in members if not member.npl],
            "ei": [
                member.id
                for member, is_bar in zip(members, bars, strict=True)
                if is_bar and not (member.ei or member.slack)
            ],
        }
        return (
            self._doubts
            + self._idealised()
            + tuple(
                Message(
                    "members has no {name} for {names}, so their axial force has no such limit",
                    name=name,
                    names=names[:NAMES_SHOWN],
                )
                for name, names in blanks.items()
                if names
            )
        )

    def _idealised(self) -> Warnings:
        """Name the members that carry more than a real strut could, even on the best buckling curve."""
        assert self.path.peak is not None
        influence, stations = self.model.second_order, self.model.stations
        thrusts = -self.path.peak.state[influence.slope_count : influence.size] * stations.statics.force_unit
        names = []
        for member, run, thrust in zip(self.frame.members, stations.run_of, thrusts, strict=True):
            if member.npl and member.ei and thrust > 0:
                critical = min(euler_load(member.ei, run.length), thrust * self._critical_factor / self.load_factor)
                real = member.npl * reduction(np.sqrt(member.npl / critical), IMPERFECTIONS["a"])
                names += [member.id] if thrust > _ROUNDING * real else []
        return _warning_of_struts(names)


def finite_critical_factor(factor: float) -> float:
    require(factor < np.inf, "these loads cannot make the frame buckle in its plane, so it has no α_cr")
    return factor


def _warning_of_struts(names: Sequence[str]) -> Warnings:
    return warn_if(
        bool(names),
        "load_factor is that of perfectly straight members; real ones may buckle sooner, which FR_STEEL_FRAME checks: "
        "{names}",
        names=names[:NAMES_SHOWN],
    )


def stability(frame: Frame) -> Stability:
    return Stability(Model(frame))

"""A steel frame as it is drawn: from its sections and grades to a model that can be analysed."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from framerel.errors import InputError, Message, Warnings, require, warn_if
from framerel.numerics import TIE_DECIMALS, Array
from framerel.spelling import as_seen, hint
from framerel.steel.batch import FOR_CLASSES, Batch
from framerel.steel.combinations import Action, Patterns
from framerel.steel.coverage import CLASS_4, Coverage, coverages
from framerel.steel.eurocode import MODULUS, web_share
from framerel.steel.members import MY, N, SteelMember
from framerel.steel.sections import Section
from framerel.structures.frames.frame import Frame, Member
from framerel.structures.frames.model import NAMES_SHOWN
from framerel.structures.geometry import Bar, Load, Node
from framerel.structures.stability.analysis import Stability
from framerel.structures.stability.buckling import Buckling
from framerel.structures.stability.model import UNLOADED, Model
from framerel.structures.steel_frames.forces import ForceReader

GRAVITY = 9.81e-3  # kN in a kg
_SHORTEST, _LONGEST = 0.01, 150.0  # m, of a member


@dataclass(frozen=True)
class SteelBar(Bar):
    """It bends about y in the frame's plane. The lengths are those of a SteelMember, and act out of the plane.

    `length_lt` is for the upper flange, or the outer one of a column. A `slack` bar takes no compression.
    """

    section: Section
    grade: str
    release: str | None = None
    length_z: float = 0.0
    length_lt: float = 0.0
    length_lt_negative: float | None = None
    load_level: str = "centre"
    slack: bool = False

    def as_member(self, length_y: float) -> SteelMember:
        lengths = length_y, self.length_z, self.length_lt, self.length_lt_negative
        return SteelMember(self.id, self.section, self.grade, *lengths, load_level=self.load_level)

    def for_analysis(self, is_plastic: bool = True) -> Member:
        section, fy = self.section, 1000 * self.as_member(0).steel.fy
        return Member(
            self.id,
            self.start,
            self.end,
            mp=fy * (section.wpl_y if is_plastic else section.wel_y),
            release=self.release,
            npl=fy * section.area,
            ei=MODULUS * section.iy,
            ea=MODULUS * section.area,
            brittle=not is_plastic,
            web_share=web_share(section) if is_plastic else 0.0,
            slack=self.slack,
        )


def require_metres(frame: Frame) -> None:
    for at in np.flatnonzero((frame.lengths < _SHORTEST) | (frame.lengths > _LONGEST))[:1]:
        raise InputError(
            "member {name} is {found} m long; with sections, the nodes are in m unless their header says mm",
            name=frame.members[at].id,
            found=float(frame.lengths[at]),
        )


def not_covered(name: str, cause: Message) -> Message:
    return Message("member {name} is not checked: {cause}{rest}", name=name, cause=cause, rest="")


def steel_stability(
    nodes: Sequence[Node], bars: Sequence[SteelBar | Member], loads: Sequence[Load], refusal: Message | None = None
) -> Stability:
    """Each section's class is that near collapse, whatever the loads' scale. With a `refusal`, only α_cr is given."""
    members = [bar.for_analysis() if isinstance(bar, SteelBar) else bar for bar in bars]
    model = Model(Frame(nodes, members, loads))
    steel = {at: bar.as_member(0) for at, bar in enumerate(bars) if isinstance(bar, SteelBar)}
    if not steel:
        return Stability(model, refusal)
    require_metres(model.frame)
    forces = _near_collapse(model, list(steel))
    for (at, member), coverage in zip(steel.items(), coverages(list(steel.values()), forces), strict=True):
        bar = bars[at]
        if coverage.refusal is CLASS_4:
            refusal = refusal or not_covered(member.id, CLASS_4)
        elif coverage.section_class > 2 and isinstance(bar, SteelBar):
            members[at] = bar.for_analysis(is_plastic=False)
    if members != list(model.frame.members):
        model = Model(Frame(nodes, members, loads))
    return Stability(model, refusal, _of_grades(list(steel.values())))


def _near_collapse(model: Model, chosen: list[int]) -> Array:
    """The elastic forces of the chosen members, scaled until one of them yields or reaches Euler's load."""
    forces = ForceReader(model).by_case[chosen].sum(axis=1, keepdims=True)
    usage = UNLOADED
    for at, own in zip(chosen, forces, strict=True):
        member, axial = model.frame.members[at], own[..., N]
        of_section = np.abs(own[..., MY]) / member.mp + np.abs(axial) / member.npl
        usage = max(usage, of_section.max(), -axial.min() / model.euler_loads[at])
    return forces / usage


def _of_grades(members: Sequence[SteelMember]) -> Warnings:
    return tuple({str(one): one for member in members for one in member.steel.warnings}.values())[:NAMES_SHOWN]


class SteelFrame:
    """The cases of its `model` are in the order of the actions. It is refused if a member is not covered."""

    def __init__(
        self, nodes: Sequence[Node], bars: Sequence[SteelBar], loads: Sequence[Load], actions: Sequence[Action]
    ) -> None:
        self.bars, self.patterns = tuple(bars), Patterns(actions)
        self._bucklings: dict[bytes, Buckling] = {}
        self._typed_loads = _by_action(loads, actions)
        in_order = [Load(action.case, nodes[0].id) for action in actions] + self._typed_loads
        members = [bar.for_analysis() for bar in bars]
        self.model = Model(Frame(nodes, members, in_order))
        require_metres(self.model.frame)
        if own_weight := self._own_weight():
            self.model = Model(Frame(nodes, members, in_order + own_weight))
        require(self.model.first_order.by_case.any() or self.model.stations.thrust.any(), "no load acts on a member")

        self.reader = ForceReader(self.model)
        runs = self.model.stations.run_of
        drawn = [
            self._oriented(at, bar.as_member(run.length)) for at, (bar, run) in enumerate(zip(bars, runs, strict=True))
        ]
        self.for_code = Batch(drawn, self.reader.member_forces(), self.patterns)
        self.coverages: list[Coverage] = self.for_code.coverages
        for bar, coverage in zip(bars, self.coverages, strict=True):
            if coverage.refusal:
                raise InputError(not_covered(bar.id, coverage.refusal))
        if any(one.section_class > 2 for one in self.coverages):
            members = [bar.for_analysis(one.section_class <= 2) for bar, one in zip(bars, self.coverages, strict=True)]
            self.model = Model(Frame(nodes, members, self.model.frame.loads))
            self.reader = ForceReader(self.model)

    def _own_weight(self) -> list[Load]:
        """That of a bar goes to its nodes, as is usual in a truss."""
        case = next((action.case for action in self.patterns.actions if action.kind == "self-weight"), None)
        if case is None:
            return []
        loads = []
        for bar, length, is_bar in zip(self.bars, self.model.frame.lengths, self.model.stations.is_bar, strict=True):
            weight = GRAVITY * bar.section.mass
            if is_bar:
                loads += [Load(case, node, fy=-weight * length / 2) for node in (bar.start, bar.end)]
            else:
                loads.append(Load(case, member=bar.id, qy=-weight))
        return loads

    def _oriented(self, at: int, member: SteelMember) -> SteelMember:
        """Where neither flange is the outer one, both take the longer length."""
        upper, lower = member.lateral_lengths
        if not self.reader.has_sides[at]:
            upper = lower = max(upper, lower)
        return replace(member, length_lt=upper, length_lt_negative=lower)

    @property
    def mass(self) -> float:
        return float(self.model.frame.lengths @ [bar.section.mass for bar in self.bars])

    @cached_property
    def for_beta(self) -> Batch:
        """The analysis itself finds buckling in the plane, except that of a pin-ended member."""
        pairs = zip(self.for_code.members, self.model.stations.run_of, strict=True)
        members = [member if run.is_pin_ended else replace(member, length_y=0) for member, run in pairs]
        return Batch(members, self.reader.member_forces(), self.patterns)

    @cached_property
    def for_modes(self) -> Batch:
        """With an imperfection in the shape of a mode, one checks only the sections and the pin-ended members."""
        members = [
            member if run.is_pin_ended else replace(member, length_y=0, length_z=0, length_lt=0, length_lt_negative=0)
            for member, run in zip(self.for_code.members, self.model.stations.run_of, strict=True)
        ]
        return Batch(members, self.reader.member_forces(), self.patterns)

    def buckling(self, factors: Array) -> Buckling:
        if factors.tobytes() not in self._bucklings:
            self._bucklings[factors.tobytes()] = Buckling(self.model, factors)
        return self._bucklings[factors.tobytes()]

    @cached_property
    def most_compressing(self) -> Array:
        """Of EN 1990's combinations, whichever code is chosen."""
        factors = self.patterns.design_factors(FOR_CLASSES)
        axial = self.model.first_order.by_case[: len(self.bars)] @ factors.T
        return factors[np.argmax((self.model.frame.lengths @ np.maximum(-axial, 0)).round(TIE_DECIMALS))]

    @property
    def warnings(self) -> Warnings:
        actions, loaded = self.patterns.actions, {load.case for load in self._typed_loads}
        idle = [action.case for action in actions if action.kind != "self-weight" and action.case not in loaded]
        weights = {action.case for action in actions if action.kind != "wind"}
        lifting = {load.case for load in self._typed_loads if max(load.fy, load.qy, load.qy_plan) > 0}
        upward = sorted(weights & lifting)[:NAMES_SHOWN]
        doubted: dict[Message, list[str]] = {}
        for bar, coverage in zip(self.bars, self.coverages, strict=True):
            if coverage.doubt:
                doubted.setdefault(coverage.doubt, []).append(bar.id)
        return (
            *self.patterns.warnings,
            *warn_if(
                all(action.kind != "self-weight" for action in actions),
                "actions has no case of the kind self-weight, so the members' own weight is not added",
            ),
            *warn_if(
                bool(upward), "these weights act upward, since a downward load is negative: {names}", names=upward
            ),
            *warn_if(bool(idle), "these cases have no loads: {names}", names=idle[:NAMES_SHOWN]),
            *(Message(doubt.template, names=names[:NAMES_SHOWN]) for doubt, names in doubted.items()),
            *_of_grades(self.for_code.members),
        )


def _by_action(loads: Sequence[Load], actions: Sequence[Action]) -> list[Load]:
    """With each case spelt as in the actions."""
    known = {as_seen(action.case.upper()): action.case for action in actions}
    strangers = list(dict.fromkeys(load.case for load in loads if as_seen(load.case.upper()) not in known))
    require(
        not strangers,
        "loads has the cases {names}, which actions does not list{hint}",
        names=strangers[:NAMES_SHOWN],
        hint=hint(strangers[0], list(known.values())) if strangers else "",
    )
    return [replace(load, case=known[as_seen(load.case.upper())]) for load in loads]

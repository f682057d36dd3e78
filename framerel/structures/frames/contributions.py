"""Which mechanisms, sections and members the failure probability comes from (Chichulina and Chichulin, eq. 12)."""

from dataclasses import dataclass

import numpy as np

from framerel.errors import Message
from framerel.numerics import Array
from framerel.structures.frames.model import Elementary, PlasticModel
from framerel.structures.frames.search import Outcome

KINDS = {
    "section": Message("section"),
    "member": Message("member"),
    "elementary": Message("elementary"),
    "beam": Message("beam"),
    "storey": Message("storey"),
    "joint": Message("joint"),
    "equation": Message("equation"),
    "combined": Message("combined"),
}


@dataclass(frozen=True)
class Contribution:
    """`contribution` is pf less the pf with this part unable to fail, and `share` its part of the sum over its `level`.

    `significance` is ∂R/∂R_i: the contribution over the probability that a mechanism with this part forms. `gain` is
    the first-order rise in β for 10 % more mp, and `gain_per_steel` that for 1 % more of the whole frame's Σ mp·length.
    """

    level: str
    name: Message | str
    contribution: float
    share: float
    significance: float
    gain: float | None = None
    gain_per_steel: float | None = None


class Attribution:
    """A weighted sample of failures, and which mechanisms form at each."""

    def __init__(self, outcome: Outcome, rng: np.random.Generator) -> None:
        self.outcome, union = outcome, outcome.union
        failures = union.draw(int(np.clip(6e6 / (len(union.margins) + union.scatter.dimension), 3000, 20_000)), rng)
        self.weights = failures.weights / failures.weights.sum()
        x, count = union.scatter.to_x(failures.u), union.scatter.sections
        resisted, work = x[:, :count] @ union.margins[:, :count].T, -x[:, count:] @ union.margins[:, count:].T
        self.forms = (resisted <= work).astype(np.float32)
        first = (
            np.where(resisted <= work, resisted / np.maximum(work, 1e-12 * np.abs(work).max()), np.inf)
            .round(9)
            .argmin(axis=1)
        )
        self.shares = np.bincount(first, self.weights, len(union.margins))
        """For each mechanism, the share of the failures in which it forms first."""

    def _gains(self) -> Array:
        """dβ/d ln mp of each section: the mechanisms' own, weighted by their shares."""
        union = self.outcome.union
        betas, directions, count = (
            union.betas[: len(union.margins)],
            union.directions[: len(union.margins)],
            union.scatter.sections,
        )
        x, beyond = (union.scatter.to_x((betas[:, None] + step) * directions) for step in (0, 1e-4))
        slopes = np.maximum(((x - beyond) * union.margins).sum(axis=1) / 1e-4, 1e-300)
        return (self.shares / slopes) @ (union.margins * x)[:, :count]

    def contributions(self, model: PlasticModel, pf: float) -> list[Contribution]:
        """By section, member and elementary mechanism, the largest first; parts in no likely mechanism are left out."""
        mechanisms, gains = self.outcome.mechanisms, self._gains()
        in_section = np.array([one.dissipation > 0 for one in mechanisms])
        owns = np.zeros((len(model.sections), len(model.members)))
        for at, section in enumerate(model.sections):
            owns[at, list(section.members)] = 1 / len(section.members)
        in_elementary = np.zeros((len(mechanisms), len(model.elementary)), bool)
        for at, one in enumerate(mechanisms):
            in_elementary[at, list(one.elementary)] = True
        levels = (
            ("section", [section.name for section in model.sections], in_section, gains, None),
            ("member", model.members, in_section @ owns > 0, gains @ owns, model.steel / model.steel.sum()),
            ("elementary", [*map(_name, model.elementary)], in_elementary, None, None),
        )
        rows = []
        for level, names, involved, gain, steel in levels:
            counts = self.forms @ involved.astype(np.float32)
            alone, among = self.weights @ (counts == self.forms.sum(axis=1, keepdims=True)), self.weights @ (counts > 0)
            for at in np.lexsort((-among, -alone)).tolist():
                if among[at] > 0:
                    rows.append(
                        Contribution(
                            level,
                            names[at],
                            pf * alone[at],
                            alone[at] / (alone.sum() or 1.0),
                            alone[at] / among[at],
                            None if gain is None else 0.1 * gain[at],
                            None if gain is None or steel is None else 0.01 * gain[at] / steel[at],
                        )
                    )
        return rows


def _name(one: Elementary) -> Message:
    return Message("{kind} {name}", kind=KINDS[one.kind], name=one.name)

"""Finds the mechanisms that matter without listing all, and checks the set against the collapse programme.

From the design point of a mechanism the programme gives the one that forms there first, which is at least as likely.
The search follows that step from every elementary mechanism, in both directions, with each member weakened, under
random mixes of the loads, and with each hinge of a likely mechanism forbidden.

The check takes rays through failures of the known set. Where the programme collapses sooner along a ray, the set has
missed the probability in between: the check measures it, and learns the mechanism.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import gammaincc, log_ndtr

from framerel.errors import InputError
from framerel.numerics import Array, find_root
from framerel.probability.sampling import Estimate
from framerel.structures.frames.model import NO_COLLAPSE, PlasticModel
from framerel.structures.frames.programme import Mechanism, Programme
from framerel.structures.frames.scatter import Scatter
from framerel.structures.frames.union import Union

_AIM = 0.004
_MOST = 3000


@dataclass(frozen=True)
class Outcome:
    """`estimate` includes the share `missing` that lies outside the mechanisms of `union`."""

    mechanisms: list[Mechanism]
    union: Union
    estimate: Estimate
    missing: float


class Search:
    def __init__(self, model: PlasticModel, scatter: Scatter, rng: np.random.Generator) -> None:
        self.model, self.scatter, self.rng = model, scatter, rng
        self.programme = Programme(model)
        self.mechanisms: list[Mechanism] = []
        self.m0 = 1.0
        self._seen: set[bytes] = set()
        self._load_sizes = np.array([abs(law.mean) + law.sd + 1e-300 for law in scatter.laws])
        self._betas: list[float] = []
        self._directions: list[Array] = []
        self._followed: set[int] = set()
        self._branched: set[object] = set()

    def margins(self, mechanisms: list[Mechanism], m0: float) -> Array:
        return np.array([np.concatenate([m0 * one.dissipation, -one.work]) for one in mechanisms])

    def _learn(self, mechanism: Mechanism) -> None:
        work = mechanism.work * self._load_sizes
        size = np.abs(work).max()
        shape = np.concatenate([mechanism.dissipation, work / size, [np.log(size)]]).round(5) + 0.0
        key = shape.astype(np.float32).tobytes()
        if key not in self._seen:
            self._seen.add(key)
            self.mechanisms.append(mechanism)

    def _probe(self, x: Array) -> Mechanism | None:
        mechanism = self.programme.solve(x[: self.scatter.sections], x[self.scatter.sections :])
        if mechanism is not None:
            self._learn(mechanism)
        return mechanism

    def betas(self) -> Array:
        """FORM's β of every known mechanism."""
        if new := self.mechanisms[len(self._betas) :]:
            betas, directions = self.scatter.design_points(self.margins(new, self.m0))
            if any(
                len(one.peaks) for one in new
            ):  # one found under a reversed load may not exist where it is likeliest
                loads = self.scatter.to_x(np.maximum(betas, 0)[:, None] * directions)[:, self.scatter.sections :]
                betas[[bool((one.peaks @ q < 0).any()) for one, q in zip(new, loads, strict=True)]] = 60
            self._betas += betas.tolist()
            self._directions += list(directions)
        return np.array(self._betas)

    def _within(self, betas: Array, share: float) -> Array:
        """The places of those that have at least this share of the likeliest one's probability, likeliest first."""
        order = np.argsort(betas, kind="stable")
        return order[log_ndtr(-betas[order]) > log_ndtr(-self.betas().min()) + np.log(share)]

    def _point(self, beta: float, direction: Array) -> Array:
        return self.scatter.to_x(np.clip(beta, 0, 12) * direction[None])[0]

    def _follow(self, most: int) -> None:
        while most > 0 and (
            waiting := [at for at in self._within(self.betas(), 1e-6).tolist() if at not in self._followed]
        ):
            for at in waiting[: min(most, 30)]:
                self._followed.add(at)
                self._probe(self._point(self._betas[at], self._directions[at]))
                most -= 1

    def _branch(self, most: int) -> None:
        """Find the runners-up: at the design point of each likely mechanism, forbid each of its hinges in turn,
        and also hand its weakness to each section that touches it.
        """
        stop = self.programme.solves + most
        while self.programme.solves < stop:
            families = ((at, self.mechanisms[at].family) for at in self._within(self.betas(), 1e-4).tolist())
            at, family = next((pair for pair in families if pair[1] not in self._branched), (0, None))
            if family is None:
                return
            self._branched.add(family)
            point = self._point(self._betas[at], self._directions[at])
            likely = self._betas[at] < self.betas().min() + 0.7
            for section, _ in family:
                forbidden = point * np.where(np.arange(len(point)) == section, 5.0, 1.0)
                self._probe(forbidden)
                for other in self.model.neighbours[section]:
                    if likely and forbidden[other] > point[section]:
                        self._probe(np.where(np.arange(len(point)) == other, point[section], forbidden))
            self._follow(3)

    def explore(self, m0: float) -> None:
        scatter, again = self.scatter, bool(self._betas)
        self.m0, self._betas, self._directions, self._followed = m0, [], [], set()
        pushes = [scatter.pushed(case, size) for case in range(len(scatter.laws)) for size in (6, -6)]
        for x in scatter.to_x(np.array([0 * pushes[0], *pushes])):
            self._probe(x)
        betas, directions = scatter.design_points(self._elementary_margins())
        if not self.mechanisms:
            self._probe(self._point(betas.min(), directions[betas.argmin()]))
        if not self.mechanisms:
            raise InputError(NO_COLLAPSE)
        self._follow(10)
        for at in self._within(betas, 1e-3 if again else 1e-9):
            self._probe(self._point(betas[at], directions[at]))
        self._follow(40)
        best = int(self.betas().argmin())
        worst = self._point(self._betas[best], self._directions[best])
        for member in range(len(self.model.members)) if not again else ():
            weak = [at for at, section in enumerate(self.model.sections) if member in section.members]
            self._probe(worst * np.where(np.isin(np.arange(len(worst)), weak), 0.6, 1.0))
        # Mixes of the load cases that no design point has, reversed ones among them, on scattered strengths.
        mixes = self.rng.standard_normal((0 if again else 60, len(scatter.laws))) @ np.array(pushes[::2])
        mixes *= max(self._betas[best], 2) / (np.linalg.norm(mixes, axis=1, keepdims=True) + 1e-12)
        for x in scatter.to_x(mixes + 1.5 * self.rng.standard_normal(mixes.shape)):
            self._probe(x)
        self._follow(60)

    def _elementary_margins(self) -> Array:
        """Margins close to those of the elementary mechanisms, in both directions: places to start from."""
        model = self.model
        strength = np.zeros((model.unknowns, len(model.sections)))
        for check in model.checks:
            if check.at_end:
                strength[check.columns[int(check.start)], check.section] = model.sections[check.section].mp
        inner = {check.section: check for check in model.checks}
        rows = []
        for one in model.elementary:
            if one.section is None:
                turns, work = one.displacement @ model.equilibrium, one.displacement @ model.loading
                dissipation = np.abs(turns) @ strength
            else:
                check = inner[one.section]
                s = (check.start + check.stop) / 2
                dissipation, work = (
                    np.array([1 - s, s]) @ strength[list(check.columns[:2])],
                    np.array([1, s, s * s]) @ check.bending,
                )
                dissipation[one.section] += check.mp
            rows += [np.concatenate([self.m0 * dissipation, sign * work]) for sign in (1, -1)]
        return np.array(rows or [np.r_[np.ones(len(model.sections)), np.zeros(len(model.cases))]])

    def known(self) -> tuple[list[Mechanism], Union]:
        """The mechanisms that count, likeliest first, and their union."""
        betas = self.betas()
        kept = self._within(betas, 1e-6)[:_MOST]
        mechanisms = [self.mechanisms[at] for at in kept]
        return mechanisms, Union(
            self.scatter, self.margins(mechanisms, self.m0), betas[kept], np.array(self._directions)[kept]
        )

    def _check(self, union: Union, count: int) -> Array:
        """For each of `count` rays, the true probability along it over that of the known set."""
        scatter = self.scatter
        if union.common:
            x = scatter.to_x(self.rng.standard_normal((4 * count, scatter.dimension)))
            safe = (x @ union.margins.T).min(axis=1) > 0
            missed = [
                (one := self._probe(point)) is not None and self.margins([one], self.m0)[0] @ point < 0
                for point in x[safe]
            ]
            return 1 + np.append(missed, np.zeros(len(x) - len(missed))) / np.mean(~safe)
        failures = union.draw(max(8 * count, 600), self.rng)
        totals = np.cumsum(failures.weights / failures.weights.max())
        u = failures.u[np.searchsorted(totals, (np.arange(count) + self.rng.random()) / count * totals[-1])]
        u = u[
            np.argsort((u @ union.directions.T - union.betas).argmax(axis=1), kind="stable")
        ]  # like after like, for the warm start
        known = np.nan_to_num(find_root(lambda t: union.margin(t[:, None] * u), np.zeros(count), 1.0, 1e-7), nan=1.0)
        true, open_rays = known.copy(), np.arange(count)
        for _ in range(3):
            found = [self._probe(x) for x in scatter.to_x(true[open_rays, None] * u[open_rays])]
            open_rays = open_rays[[one is not None for one in found]]
            if len(open_rays):
                true[open_rays] = self._crossings(
                    self.margins([one for one in found if one], self.m0), u[open_rays], true[open_rays]
                )
            ratios = np.divide(
                *(gammaincc(scatter.dimension / 2, t**2 * (u**2).sum(axis=1) / 2) + 1e-320 for t in (true, known))
            )
            open_rays = open_rays[ratios[open_rays] > 1.5]
            if not len(open_rays):
                break
        return ratios

    def _crossings(self, margins: Array, u: Array, limit: Array) -> Array:
        """How far along each ray its own margin fails, if that is before `limit`."""
        sooner = find_root(lambda t: (self.scatter.to_x(t[:, None] * u) * margins).sum(axis=1), 0 * limit, limit, 1e-7)
        return np.where(np.isnan(sooner), limit, sooner)

    def settle(self) -> Outcome:
        """Check and learn until the set is whole, or the work allowed is spent; the last check corrects the
        estimate.
        """
        sections = len(self.model.sections)
        self._branch(900)
        allowed = self.programme.solves + max(1000, 300_000 // (sections + 50))
        count = 64 if sections < 30 else 150
        while True:
            mechanisms, union = self.known()
            ratios = self._check(union, count)
            error = ratios.std(ddof=1) / np.sqrt(len(ratios)) / ratios.mean()
            last = self.programme.solves + 2.5 * count > allowed
            self._follow(8)
            upset = self.betas().min() < union.betas[: len(mechanisms)].min() - 0.02
            if (last or (error < _AIM and ratios.mean() < (1.001 if count < 100 else 1.2))) and not (
                upset and self.programme.solves < 3 * allowed
            ):
                break
            count = min(2 * count, 400)
        found = union.estimate(self.rng, _AIM)
        if not found.of_survival:
            found = replace(
                found,
                probability=min(found.probability * ratios.mean(), 1 - 1e-9),
                error=float(np.hypot(found.error, error)),
            )
        return Outcome(mechanisms, union, found, 1 - 1 / ratios.mean())

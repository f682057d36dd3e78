"""A frame's probability of collapse by another road, which shares no code with `framerel.structures.frames`.

The statics start from each member's three forces at its start. The yield conditions are tested on a grid. The laws are
scipy's. Mechanisms are gathered at random points, with each member weak, and on the failure surface, until it stops
moving. Their union goes to the sampler for general limit states, which is validated on published problems. Forces at
points and distributed loads are read; moments are not.
"""

import itertools
from dataclasses import dataclass

import highspy
import numpy as np
from scipy import linalg, optimize, special

from framerel.probability.mixture import Mixture
from framerel.probability.sampling import plain_sampling, rare_probability
from framerel.probability.subset import subset_simulation
from tests.support import reference_law

GRID = np.linspace(0, 1, 401)
Z = np.linspace(-14, 14, 5601)
HELD = {None: (), "roller": (1,), "pinned": (0, 1), "fixed": (0, 1, 2)}
NO_COLLAPSE = 1e4


def quantiles(name, mean, sd):
    if not sd:
        return np.full(len(Z), float(mean))
    law = reference_law(name, float(mean), float(sd))
    return np.where(Z < 0, law.ppf(special.ndtr(Z)), law.isf(special.ndtr(-Z)))


def normal_correlation(first, second, pearson):
    """Nataf's integral by Gauss–Hermite, for two tables of quantiles."""
    nodes, weights = np.polynomial.hermite_e.hermegauss(40)
    weights = weights / weights.sum()

    def standard(table, z):
        values = np.interp(nodes, Z, table)
        return (np.interp(z, Z, table) - weights @ values) / np.sqrt(weights @ values**2 - (weights @ values) ** 2)

    def reached(r):
        other = standard(second, r * nodes[:, None] + np.sqrt(1 - r * r) * nodes)
        return (weights * standard(first, nodes)) @ other @ weights - pearson

    return optimize.brentq(reached, -0.99, 0.99)


@dataclass
class Stretch:
    """Places in one member with one section's strength. `moment` and `axial` have a row over the unknowns for each.

    `sag`, times the loads, has the sign of the only moment that counts; it is None at a fixed place.
    """

    section: int
    mp: float
    npl: float
    columns: np.ndarray
    moment: np.ndarray
    axial: np.ndarray
    sag: np.ndarray | None


class Structure:
    """The unknowns are N, V and M at each member's start, then the factors on the cases, then the load factor."""

    def __init__(self, frame, axial):
        self.frame, self.axial, self.first_load = frame, axial, 3 * len(frame.members)
        self.owners, self.stretches, self.joints = [], [], {}
        self.equations = self._equations()
        for at in range(len(frame.members)):
            self._sections_of(at)

    def _loads_on(self, at):
        """By case, along and across the member: distributed, and at points."""
        frame, (cos, sin) = self.frame, self.frame.along[at]
        turn, spread, points = np.array([[cos, sin], [-sin, cos]]), np.zeros((2, len(frame.cases))), {}
        for load in frame.loads:
            if load.member == frame.members[at].id:
                case = frame.cases.index(load.case)
                spread[:, case] += turn @ [load.qx + load.qx_plan * abs(sin), load.qy + load.qy_plan * abs(cos)]
                if load.fx or load.fy:
                    points.setdefault(load.at, np.zeros(spread.shape))[:, case] += turn @ [load.fx, load.fy]
        return spread, points

    def _columns(self, at):
        return np.r_[3 * at : 3 * at + 3, self.first_load : self.first_load + len(self.frame.cases)]

    def _forces(self, at, places):
        """N, V = dM/dx and M at the places, over the member's own unknowns and the loads."""
        (along, across), points = self._loads_on(at)
        x = np.array(places, float)[:, None] * self.frame.lengths[at]
        zero, one = 0 * x, 0 * x + 1
        axial = np.hstack([one, zero, zero, -x * along])
        shear = np.hstack([zero, one, zero, x * across])
        moment = np.hstack([zero, x, one, x**2 / 2 * across])
        for place, (push, force) in points.items():
            past = x - place * self.frame.lengths[at]
            axial[:, 3:] -= (past > 0) * push
            shear[:, 3:] += (past > 0) * force
            moment[:, 3:] += np.maximum(past, 0) * force
        return axial, shear, moment

    def _equations(self):
        frame, width = self.frame, self.first_load + len(self.frame.cases)
        nodes, pins = np.zeros((len(frame.nodes), 3, width)), []
        for at, member in enumerate(frame.members):
            (cos, sin), columns = frame.along[at], self._columns(at)
            for end, sign in ((0, 1), (1, -1)):
                axial, shear, moment = (rows[0] for rows in self._forces(at, [end]))
                node = nodes[frame.ends[at, end]]
                node[0, columns] += sign * (axial * cos + shear * sin)
                node[1, columns] += sign * (axial * sin - shear * cos)
                if member.is_released(end):
                    pins.append(np.bincount(columns, moment, width))
                else:
                    node[2, columns] += sign * moment
        for load in frame.loads:
            if load.node:
                node = [one.id for one in frame.nodes].index(load.node)
                nodes[node, :2, self.first_load + frame.cases.index(load.case)] += load.fx, load.fy
        free = [nodes[at, way] for at, node in enumerate(frame.nodes) for way in {0, 1, 2} - {*HELD[node.support]}]
        return np.array([row for row in (*free, *pins) if row.any()])

    def _mp(self, at):
        is_column = abs(self.frame.along[at, 1]) > abs(self.frame.along[at, 0])
        return self.frame.members[at].mp * (0.85 if self.axial == "flat" and is_column else 1)

    def _section(self, members):
        self.owners.append(members)
        return len(self.owners) - 1

    def _add(self, at, section, places, sag=None, bends=True):
        axial, _, moment = self._forces(at, places)
        npl = (self.axial == "curve" and self.frame.members[at].npl) or np.inf
        self.stretches.append(
            Stretch(section, self._mp(at) if bends else np.inf, npl, self._columns(at), moment, axial, sag)
        )

    def _sections_of(self, at):
        frame = self.frame
        for end in (0, 1):
            node = frame.ends[at, end]
            ends = zip(*np.nonzero(frame.ends == node), strict=True)
            rigid = [other for other, side in ends if not frame.members[other].is_released(side)]
            can_turn = frame.nodes[node].support != "fixed"
            if frame.members[at].is_released(end) or (can_turn and len(rigid) == 1):
                if self.axial == "curve" and frame.members[at].npl:
                    self._add(at, self._section([at]), [end], bends=False)
            elif can_turn and len(rigid) == 2:
                if node not in self.joints:
                    least = min(map(self._mp, rigid))
                    self.joints[node] = self._section([other for other in rigid if self._mp(other) == least])
                self._add(at, self.joints[node], [end])
            else:
                self._add(at, self._section([at]), [end])
        (along, across), points = self._loads_on(at)
        sag = -across if np.abs(across).max() > 1e-9 * np.abs(along).max() else None
        if not points and sag is not None:
            self._add(at, self._section([at]), GRID, sag)
        places = sorted(points)
        edges = [0, *np.convolve(places, [0.5, 0.5], "valid")[: len(places) - 1], 1] if places else []
        for place, (start, stop) in zip(places, itertools.pairwise(edges), strict=True):
            section = self._section([at])
            self._add(at, section, [place])
            if sag is not None:
                self._add(at, section, start + (stop - start) * GRID, sag)


class Collapses:
    """The linear programme, with tangents to the yield curve added until none is broken by 5e-5."""

    def __init__(self, structure):
        self.structure, self.cases = structure, len(structure.frame.cases)
        self.factor = structure.first_load + self.cases
        self._start_again()

    def _start_again(self):
        self.highs = highspy.Highs()
        self.highs.setOptionValue("output_flag", False)
        self.highs.setOptionValue("presolve", "off")
        self.highs.addVars(self.factor, np.full(self.factor, -np.inf), np.full(self.factor, np.inf))
        self.highs.addCol(-1, 0, NO_COLLAPSE, 0, np.empty(0, np.int32), np.empty(0))
        for row in self.structure.equations:
            self.highs.addRow(0, 0, np.count_nonzero(row), np.flatnonzero(row), row[row != 0])
        for case in range(self.cases):
            self.highs.addRow(0, 0, 2, np.array([self.structure.first_load + case, self.factor]), np.array([1.0, -1]))
        self.first_cut, self.cuts = self.highs.getNumRow(), []

    def _bound(self, cut, strength, loads):
        stretch, side, capacity = cut
        counts = stretch.sag is None or side * (stretch.sag @ loads) > 0
        return capacity * strength[stretch.section] if counts else np.inf

    def _cut(self, stretch, values, strength, loads):
        moment, axial = stretch.moment @ values[stretch.columns], stretch.axial @ values[stretch.columns]
        side = (1 if moment[0] >= 0 else -1) if stretch.sag is None else np.sign(stretch.sag @ loads)
        usage = (side * moment / stretch.mp) / strength[stretch.section]
        n = np.abs(axial) / stretch.npl / strength[stretch.section]
        usage += np.where(n < 1, n**1.5, 1.5 * n - 0.5)
        worst = usage.argmax()
        if usage[worst] < 1 + 5e-5 or not side:
            return False
        n = 1 if np.isinf(stretch.mp) else min(n[worst], 1)
        row = side * stretch.moment[worst] / stretch.mp
        row += 1.5 * n**0.5 * np.sign(axial[worst]) * stretch.axial[worst] / stretch.npl
        self.cuts.append((stretch, side, 1 + n**1.5 / 2))
        self.highs.addRow(-np.inf, self._bound(self.cuts[-1], strength, loads), len(row), stretch.columns, row)
        return True

    def solve(self, strength, loads):
        """The load factor, the margin of its mechanism, and the rows that must be positive times the loads for it."""
        if len(self.cuts) > 300 + 12 * len(self.structure.stretches):
            self._start_again()
        highs, strength = self.highs, np.maximum(strength, 1e-3)
        for case, load in enumerate(loads):
            highs.changeCoeff(self.first_cut - self.cases + case, self.factor, -load)
        if self.cuts:
            bounds = np.array([self._bound(cut, strength, loads) for cut in self.cuts])
            rows = np.arange(len(bounds), dtype=np.int32) + self.first_cut
            highs.changeRowsBounds(len(rows), rows, np.full(len(rows), -np.inf), bounds)
        while True:
            highs.run()
            if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
                highs.clearSolver()
                highs.run()
            solution = highs.getSolution()
            values, duals = np.array(solution.col_value), np.array(solution.row_dual)
            if not sum(self._cut(stretch, values, strength, loads) for stretch in self.structure.stretches):
                break
        margin, peaks = np.zeros(len(strength) + self.cases), []
        margin[len(strength) :] = -duals[self.first_cut - self.cases : self.first_cut]
        for at in np.flatnonzero(duals[self.first_cut :] < -1e-9):
            stretch, side, capacity = self.cuts[at]
            margin[stretch.section] -= duals[self.first_cut + at] * capacity
            if stretch.sag is not None:
                peaks.append(side * stretch.sag)
        return values[-1], margin / (margin[: len(strength)].sum() or 1), peaks


class Oracle:
    def __init__(self, frame, cases, steel, correlation=None):
        structure = Structure(frame, steel.axial)
        self.collapses, self.sections = Collapses(structure), len(structure.owners)
        mean = steel.m0 / (1 - steel.k * steel.v)
        assert steel.m0 == 1 or steel.axial != "curve"
        self.strength = quantiles(steel.law, mean, steel.v * mean)
        self.loads = [quantiles(cases[name].law.name, cases[name].law.mean, cases[name].law.sd) for name in frame.cases]
        self.steel_factor = self._steel_factor(structure, steel)
        self.load_factor = self._load_factor(np.eye(len(cases)) if correlation is None else correlation)
        self.dimension = self.steel_factor.shape[1] + len(self.loads)
        groups = {}
        for name in frame.cases:
            groups.setdefault(cases[name].group or (name,), []).append(name)
        self.combinations = [np.isin(frame.cases, chosen) for chosen in itertools.product(*groups.values())]
        self.margins, self.peaks = [], []

    def _steel_factor(self, structure, steel):
        def of_normals(rho):
            return np.log1p(rho * steel.v**2) / np.log1p(steel.v**2) if steel.law == "lognormal" else rho

        common, within = of_normals(steel.rho), of_normals(steel.rho_member or steel.rho)
        owns = np.zeros((self.sections, len(structure.frame.members)))
        for row, members in zip(owns, structure.owners, strict=True):
            row[members] = len(members) ** -0.5
        values, vectors = np.linalg.eigh(common + (within - common) * owns @ owns.T + (1 - within) * np.eye(len(owns)))
        return vectors[:, values > 1e-9] * np.sqrt(values[values > 1e-9])

    def _load_factor(self, pearson):
        matrix = np.eye(len(pearson))
        for i, j in np.argwhere(np.triu(pearson, 1)):
            matrix[i, j] = matrix[j, i] = normal_correlation(self.loads[i], self.loads[j], pearson[i, j])
        return np.linalg.cholesky(matrix)

    def _from_z(self, z):
        def read(table, z):
            place = np.clip((z - Z[0]) / (Z[1] - Z[0]), 0, len(Z) - 1.001)
            cell = place.astype(int)
            return table[cell] + (place - cell) * np.diff(table)[cell]

        loads = [read(table, column) for table, column in zip(self.loads, z[:, self.sections :].T, strict=True)]
        return np.column_stack([read(self.strength, z[:, : self.sections]), *loads])

    def to_x(self, u):
        steel, loads = np.split(u, [self.steel_factor.shape[1]], axis=1)
        return self._from_z(np.hstack([steel @ self.steel_factor.T, loads @ self.load_factor.T]))

    def load_factor_at(self, x):
        """Of the worst combination. The mechanisms are remembered if they are weaker at x than all known."""
        least = NO_COLLAPSE
        for acts in self.combinations:
            factor, margin, peaks = self.collapses.solve(x[: self.sections], x[self.sections :] * acts)
            margin[self.sections :] *= acts
            least = min(least, factor)
            known = self._least_margin(x[None])[0] if self.margins else np.inf
            if factor < NO_COLLAPSE / 2 and margin @ x < known - 1e-5:
                self.margins.append(margin)
                self.peaks.append([peak * acts for peak in peaks])
        return least

    def size_for(self, beta):
        """The factor on all strengths at which the frame just collapses at the worst of a few points `beta` out."""
        u = np.hstack([np.zeros((len(self.loads), self.steel_factor.shape[1])), 0.85 * beta * self.load_factor])
        x = self.to_x(u)
        x[:, : self.sections] = np.interp(-0.4 * beta, Z, self.strength)
        return 1 / min(map(self.load_factor_at, x))

    def _least_margin(self, x):
        values = x @ np.array(self.margins).T
        loads = x[:, self.sections :]
        rows = np.array([peak for peaks in self.peaks for peak in peaks]).reshape(-1, loads.shape[1])
        owners = np.repeat(np.arange(len(self.peaks)), [len(peaks) for peaks in self.peaks])
        lowest = np.minimum(rows * loads.min(axis=0), rows * loads.max(axis=0)).sum(axis=1)
        for row, owner in zip(rows[lowest <= 0], owners[lowest <= 0], strict=True):
            values[loads @ row <= 0, owner] = 1.0
        return np.minimum(values.min(axis=1), 1.0)

    def margin(self, u):
        return self._least_margin(self.to_x(u))

    def _on_the_surface(self, points):
        """Where the ray to each point enters the known set; the point itself if it is safe."""
        low, high = np.zeros(len(points)), np.ones(len(points))
        for _ in range(16):
            fails = self.margin((low + high)[:, None] / 2 * points) <= 0
            low, high = np.where(fails, low, (low + high) / 2), np.where(fails, (low + high) / 2, high)
        return high[:, None] * points

    def _led_by_each_case(self, rng):
        """For each case, the nearest of some failures in which it is the highest load."""
        weaker = -self.steel_factor.sum(axis=0) / np.linalg.norm(self.steel_factor.sum(axis=0))
        nearest = []
        for case in self.load_factor:
            rays = np.hstack([rng.uniform(0, 1, (60, 1)) * weaker, case + rng.uniform(-0.2, 0.3, (60, len(case)))])
            points = self._on_the_surface(13 * rays)
            nearest.append(points[np.linalg.norm(points, axis=1).argmin()])
        return np.array(nearest)

    def _near_points(self):
        """The likeliest of the points that plain Rackwitz–Fiessler steps reach on the known margins."""
        margins, factor = np.array(self.margins), linalg.block_diag(self.steel_factor, self.load_factor)
        u = np.zeros((len(margins), self.dimension))
        for _ in range(25):
            z = u @ factor.T
            x = self._from_z(z)
            slopes = (margins * (self._from_z(z + 0.01) - x) / 0.01) @ factor
            scale = ((slopes * u).sum(axis=1) - (margins * x).sum(axis=1)) / ((slopes**2).sum(axis=1) + 1e-30)
            step = scale[:, None] * slopes - u
            u += step / np.maximum(np.linalg.norm(step, axis=1, keepdims=True) / 2, 1.5)
        radii = np.linalg.norm(u, axis=1)
        order = np.argsort(radii)
        order = order[np.abs((margins * self.to_x(u)).sum(axis=1))[order] < 0.01]
        near = np.empty((0, self.dimension))
        for point in u[order[radii[order] ** 2 < radii[order].min(initial=99) ** 2 + 20]]:
            if len(near) < 60 and np.linalg.norm(near - point, axis=1).min(initial=9) > 0.3:
                near = np.vstack([near, point])
        return near

    def _learn_at(self, u):
        return np.array([self.load_factor_at(x) for x in self.to_x(u)])

    def _learn_with_each_member_weak(self, u):
        for member in range(len(self.collapses.structure.frame.members)):
            x = self.to_x(u[None])[0]
            x[: self.sections] = [0.5 if member in owners else 1 for owners in self.collapses.structure.owners]
            self.load_factor_at(x)

    def estimate(self, seed=0, rounds=12, aim=0.007):
        """The probability and its relative standard error."""
        rng, cases = np.random.default_rng(seed), len(self.loads)
        wide = rng.standard_normal((60, self.dimension)) * 1.5
        wide[:, -cases:] = (rng.standard_normal((60, cases)) + 0.5) * rng.uniform(1, 5, (60, 1))
        self._learn_at(np.vstack([0 * wide[0], wide]))
        for nearest in self._near_points()[:1]:
            self._learn_with_each_member_weak(nearest)
        for _ in range(rounds):
            centres = np.vstack([self._near_points(), self._led_by_each_case(rng)])
            self._learn_at(centres)
            # The same loads on other steel, which moves the collapse to other parts of the frame.
            others = centres[rng.choice(len(centres), 15)]
            others[:, :-cases] = 1.5 * rng.standard_normal(others[:, :-cases].shape)
            self._learn_at(others)
            mixture = Mixture(centres)
            u = mixture.draw(3000, rng)
            u = u[self.margin(u) <= 0]
            weights = mixture.weights(u)
            failures = u[rng.choice(len(u), 60, p=weights / weights.sum())]
            if np.maximum(1 - self._learn_at(self._on_the_surface(failures)), 0).mean() < 7e-5:
                break
        explored = subset_simulation(self.margin, rng.standard_normal((4000, self.dimension)), rng)
        if explored[0] > 0.02:
            found = plain_sampling(self.margin, self.dimension, rng, aim)
        else:
            centres = np.vstack([self._near_points(), self._led_by_each_case(rng)])
            found = rare_probability(self.margin, centres, explored, rng, aim)
        return found.pf, found.pf_error

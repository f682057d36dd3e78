"""A plain simulation of a rolled I of class 1 or 2, year by year, with its own copy of EN 1993-1-1's formulas."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from framerel_addin import udfs as fr

E, G = 210e6, 210e6 / 2.6
SECTIONS = ("IPE 200", "IPE 270", "IPE 300", "HEA 200", "HEA 240", "HEB 160", "HEB 240", "HEM 180")
KINDS = {"G0": "self-weight", "G": "dead", "S": "snow", "W1": "wind", "W2": "wind", "Q": "imposed"}


@dataclass(frozen=True)
class Problem:
    """In S235, under a uniform moment. `forces` has (n, my) for each case."""

    section: str
    lengths: tuple
    forces: dict
    years: int = 50

    def tables(self, code="EN"):
        return (
            [
                ["id", "section", "grade", "length_y", "length_z", "length_lt"],
                ["M", self.section, "S235", *self.lengths],
            ],
            [["member", "case", "n", "my"], *(["M", case, *values] for case, values in self.forces.items())],
            [
                ["case", "kind", "group"],
                *([case, KINDS[case], "W" if case[0] == "W" else None] for case in self.forces),
            ],
            [["code", code], ["class", "CC2"], ["years", self.years]],
        )

    def item(self, item="beta", code="EN"):
        return fr.FR_STEEL_MEMBER(*self.tables(code), item)

    def scaled(self, factor):
        forces = {case: (n * factor, my * factor) for case, (n, my) in self.forces.items()}
        return Problem(self.section, self.lengths, forces, self.years)


def random_problem(seed, utilisations=(0.9, 1.2)):
    rng = np.random.default_rng(seed)
    section, span = SECTIONS[rng.integers(len(SECTIONS))], float(rng.uniform(3, 8))
    lengths = span, span * rng.choice([0, 0.5, 1]), span * rng.choice([0, 0.5, 1])
    squash, plastic = 23.5 * fr.FR_SECTION(section, "area"), 0.235 * fr.FR_SECTION(section, "wpl_y")
    axial, bending = rng.choice([(0, 1), (1, 0), (1, 1), (1, 1), (0.2, 1), (-1, 1)])
    cases = ["G0", "G", *[["S"], ["Q"], ["W1", "W2"], ["S", "W1", "W2"], ["S", "W1", "W2", "Q"]][rng.integers(5)]]
    sizes = {"G0": 0.2, "G": 1, "S": 1.2, "Q": 1.2, "W1": 0.8, "W2": -1.5}
    forces = {
        case: (
            -axial * squash * sizes[case] * rng.uniform(0.02, 0.1),
            bending * plastic * sizes[case] * rng.uniform(0.02, 0.1),
        )
        for case in cases
    }
    problem = Problem(section, lengths, forces, int(rng.choice([10, 20, 50])))
    return problem.scaled(rng.uniform(*utilisations) / problem.item("utilisation"))


class Member:
    def __init__(self, section, lengths):
        def value(item, power):
            return fr.FR_SECTION(section, item) / 100**power

        area, iy, iz, it, iw = value("area", 2), value("iy", 4), value("iz", 4), value("it", 4), value("iw", 6)
        h, b, tf = (fr.FR_SECTION(section, item) / 1000 for item in ("h", "b", "tf"))
        fy = 1000 * (235 if tf <= 0.016 else 225)
        self.squash, self.plastic, self.web = area * fy, value("wpl_y", 3) * fy, min(1 - 2 * b * tf / area, 0.5)
        self.critical = [
            np.pi**2 * E * i / length**2 if length else np.inf for i, length in zip((iy, iz), lengths, strict=False)
        ]
        self.slenderness = [np.sqrt(self.squash / critical) for critical in self.critical]
        curves = (0.21, 0.34) if h / b > 1.2 else (0.34, 0.49)
        self.chi = [_chi(*pair, 0.2, 1) for pair in zip(self.slenderness, curves, strict=True)]
        self.critical_moments, self.chi_lt = [], []
        for length in (lengths[2], lengths[2] or lengths[0]):
            euler = np.pi**2 * E * iz / length**2 if length else np.inf
            critical = euler * np.sqrt(iw / iz + G * it / euler)
            slenderness = np.sqrt(self.plastic / critical)
            self.critical_moments.append(critical)
            self.chi_lt.append(
                min(_chi(slenderness, 0.49 if h / b > 2 else 0.34, 0.4, 0.75), 1 / max(slenderness, 1) ** 2)
            )

    def fails(self, n, my, k, section, buckling):
        ratio = np.abs(n) / (k * section * self.squash)
        reduced = 1.15 * k * section * self.plastic * np.minimum(1, (1 - ratio) / (1 - self.web / 2))
        failed = (ratio > 1) | (np.abs(my) > reduced)

        thrust, critical = np.maximum(-n, 0), np.where(my >= 0, *self.critical_moments)
        twists = np.isfinite(critical) & (my != 0)
        ny, nz = (thrust / (k * buckling * chi * self.squash) for chi in self.chi)
        m = np.abs(my) / (k * buckling * np.where(my >= 0, *self.chi_lt) * self.plastic)
        k_yy = 1 + min(self.slenderness[0] - 0.2, 0.8) * ny
        k_zy = 1 - 0.1 * min(self.slenderness[1], 1) * nz / 0.75
        if self.slenderness[1] < 0.4:
            k_zy = np.minimum(k_zy, 0.6 + self.slenderness[1])
        k_zy = np.where(twists, k_zy, 0.6 * k_yy)
        failed |= (thrust > 0) & ((ny + k_yy * m > 1) | (nz + k_zy * m > 1))
        failed |= twists & (m > 1)
        return failed | (thrust > buckling * min(self.critical)) | (np.abs(my) > buckling * critical)


def _chi(slenderness, imperfection, plateau, weight):
    phi = 0.5 * (1 + imperfection * (slenderness - plateau) + weight * slenderness**2)
    return min(1 / (phi + np.sqrt(phi**2 - weight * slenderness**2)), 1)


def simulated_beta(problem, lives, seed=1):
    rng, member = np.random.default_rng(seed), Member(problem.section, problem.lengths)

    def lognormal(mean, v):
        return mean * np.exp(np.sqrt(np.log1p(v**2)) * rng.standard_normal(lives)) / np.sqrt(1 + v**2)

    def of_case(case, size):
        return np.outer(problem.forces[case], size)

    resistance, effect = (lognormal(1.2, 0.05), lognormal(1, 0.05), lognormal(1, 0.1)), lognormal(1, 0.1)
    permanent = sum(
        of_case(case, rng.normal(1, v, lives)) for case, v in (("G0", 0.025), ("G", 0.1)) if case in problem.forces
    )
    snow, wind, imposed = lognormal(0.9, 0.26), lognormal(0.84, 0.26), lognormal(1, 0.1)
    scale = 0.74 * 0.26 * np.sqrt(6) / np.pi
    failed = np.zeros(lives, bool)
    for year in range(problem.years):
        if year % 5 == 0:
            sizes = {"Q": imposed * rng.gumbel(0.74 - scale * (np.euler_gamma + np.log(10)), scale, lives)}
        sizes["S"] = snow * rng.gumbel(1 - 0.193 * np.log(50), 0.193, lives)
        sizes["W1"] = sizes["W2"] = wind * rng.gumbel(1 - 0.196 * np.log(50), 0.196, lives)
        totals = [permanent]
        for group in (["S"], ["Q"], ["W1", "W2"]):
            options = [of_case(case, np.maximum(sizes[case], 0)) for case in group if case in problem.forces]
            totals += [total + option for total in totals for option in options]
        for total in totals:
            failed |= member.fails(*(effect * total), *resistance)
    return -ndtri(failed.mean())

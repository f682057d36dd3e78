"""FR_STEEL_MEMBER beside OpenTURNS' FORM: python -m tests.benchmarks.steel_members [survey]"""

import resource
import sys

import numpy as np

from framerel_addin import udfs as fr
from tests.benchmarks.timing import against, row, seconds, table_head
from tests.steel.simulation import Member, Problem, random_problem, simulated_beta

COLUMN = Problem("HEB 200", (6, 4, 4), {"G": (-150, 0), "S": (-200, 10), "W1": (0, 40), "W2": (0, -45)})
SECTIONS = ("IPE 270", "IPE 300", "HEA 200", "HEA 240", "HEB 160", "HEB 240", "SHS 140x6", "2L100x8")
CASES = [
    ["G0", "self-weight", None],
    ["G", "dead", None],
    ["S", "snow", None],
    ["W1", "wind", "W"],
    ["W2", "wind", "W"],
]
SIZES = (0.2, 1, 1.2, 0.8, -1)
SURVEYED, LIVES = 50, 600_000
SURE = 3.0  # up to this β, so many lives give it to 0.011


def schedule(count):
    """Five cases at three stations."""
    rng = np.random.default_rng(0)
    members = [["id", "section", "grade", "length_y", "length_z", "length_lt"]]
    forces = [["member", "case", "station", "n", "my", "vz"]]
    for number in range(count):
        section, span = SECTIONS[number % len(SECTIONS)], float(rng.uniform(3, 6))
        members.append([f"M{number}", section, "S235", span, span / 2, span / 2])
        for (case, *_), size in zip(CASES, SIZES, strict=True):
            n, my = -size * rng.uniform(0, 40), size * rng.uniform(1, 8)
            for share, moment, shear in ((0, -0.5, 6), (0.5, 1, 0), (1, -0.5, -6)):
                forces.append([f"M{number}", case, share * span, n, moment * my, shear * my / span])
    return members, forces, [["case", "kind", "group"], *CASES], COLUMN.tables()[3]


def form_by_openturns(problem):
    """One FORM for each check, wind and leading load, on the same model. It gives the least β, not the union's."""
    import openturns as ot

    member = Member(problem.section, problem.lengths)
    lognormals = {
        "k": (1.2, 0.05),
        "ts": (1, 0.05),
        "tb": (1, 0.1),
        "te": (1, 0.1),
        "fs": (0.9, 0.26),
        "fw": (0.84, 0.26),
    }
    names = [*lognormals, "g", "s", "w"]
    k_yy = f"(1+{min(member.slenderness[0] - 0.2, 0.8)}*N/(k*tb*{member.chi[0] * member.squash}))"
    ny, nz = (f"N/(k*tb*{chi * member.squash})" for chi in member.chi)
    m = f"M/(k*tb*{member.chi_lt[0] * member.plastic})"
    checks = (
        f"N/(k*ts*{member.squash})+{1 - member.web / 2}*M/(1.15*k*ts*{member.plastic})",
        f"{ny}+{k_yy}*{m}",
        f"{nz}+(1-{0.1 * min(member.slenderness[1], 1) / 0.75}*{nz})*{m}",
    )
    betas = []
    for leading in ("s", "w"):
        laws = [ot.LogNormalMuSigma(mean, mean * v).getDistribution() for mean, v in lognormals.values()]
        laws.append(ot.Normal(1, 0.1))
        for name, slope in (("s", 0.193), ("w", 0.196)):
            laws.append(ot.Gumbel(slope, 1 if name == leading else 1 - slope * np.log(50)))
        joint = ot.JointDistribution(laws)
        for wind in ("W1", "W2"):
            dead, snow, gust = (problem.forces[case] for case in ("G", "S", wind))
            n, my = (f"(te*abs(({dead[at]})*g+({snow[at]})*fs*s+({gust[at]})*fw*w))" for at in (0, 1))
            for check in checks:
                function = ot.SymbolicFunction(names, [f"1-({check})".replace("N", n).replace("M", my)])
                margin = ot.CompositeRandomVector(function, ot.RandomVector(joint))
                search = ot.AbdoRackwitz()
                search.setStartingPoint(joint.getMean())
                analysis = ot.FORM(search, ot.ThresholdEvent(margin, ot.Less(), 0))
                analysis.run()
                betas.append(analysis.getResult().getHasoferReliabilityIndex())
    return min(betas)


def times():
    table_head()
    ours, theirs = seconds(COLUMN.item, 30), seconds(lambda: form_by_openturns(COLUMN))
    found = f"its least β is {form_by_openturns(COLUMN):.2f}, and ours {COLUMN.item():.2f}"
    row("One beam-column, 4 cases", ours, "10 ms", f"{against('OpenTURNS, 12 FORMs', theirs, ours)}; {found}")
    for count, target in ((1000, "2 s"), (10_000, "linear; under 1 GB")):
        tables = schedule(count)
        beta = seconds(lambda t=tables: fr.FR_STEEL_MEMBER(*t), 2)
        whole = seconds(lambda t=tables: fr.FR_STEEL_MEMBER(*t, "members"), 1)
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
        row(f"{count:,} members, 5 cases, 3 stations: β", beta, target, f"process peak {peak} MB")
        row("The same: the table `members`, with two β each", whole, target)


def survey():
    problems = [random_problem(seed) for seed in range(SURVEYED)]
    problems = [problem for problem in problems if problem.item() < SURE]
    pairs = np.array([(problem.item(), simulated_beta(problem, LIVES)) for problem in problems])
    errors = pairs[:, 0] - pairs[:, 1]
    print(f"{len(pairs)} members; β from {pairs.min():.2f} to {pairs.max():.2f}; ours less the simulation's:")
    print(f"mean {errors.mean():.3f}, sd {errors.std():.3f}, from {errors.min():.3f} to {errors.max():.3f}")


if __name__ == "__main__":
    survey() if "survey" in sys.argv else times()

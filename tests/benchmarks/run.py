"""Each speed and memory target beside its peer, as a Markdown table: python -m tests.benchmarks.run [topic ...]"""

import math
import subprocess
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import openpyxl
from scipy import integrate

import framerel as solver
from framerel_addin import udfs as fr
from framerel_addin.functions.examples import BOX_HEADER, FRAME, FRAME_STATISTICS
from framerel_addin.hosts.libreoffice import profile
from framerel_addin.hosts.recalculator.recalculate import recalculate_file
from framerel_addin.templates import NAMES
from tests.benchmarks.frames import beside_the_release
from tests.benchmarks.systems import series
from tests.benchmarks.timing import against, megabytes, row, seconds, show, table_head
from tests.hosts.office import Office, uno_python
from tests.probability.problems import PROBLEMS
from tests.probability.public_problems import PUBLIC_PROBLEMS, cell_arguments
from tests.structures.examples import designed_tower, tower
from tests.support import ROOT


def python(code):
    return subprocess.run([sys.executable, "-c", code], check=True, cwd=ROOT, capture_output=True, text=True).stdout


def columns():
    def call(count):
        rng = np.random.default_rng(0)
        table = [rng.uniform(*span, (count, 1)).tolist() for span in ((250, 400), (15, 35), (100, 180), (15, 40))]
        return table, lambda: fr.FR_PF(*table, "normal", "gumbel")

    def by_quad(mean_r, sd_r, mean_s, sd_s):
        scale = sd_s * math.sqrt(6) / math.pi
        mode = mean_s - 0.5772156649015329 * scale
        return integrate.quad(
            lambda u: math.exp(-u * u / 2) * -math.expm1(-math.exp((mode - mean_r - sd_r * u) / scale)),
            -13,
            8,
            epsabs=0,
            epsrel=1e-6,
        )[0] / math.sqrt(2 * math.pi)

    table, job = call(10_000)
    ours, loop = (
        seconds(job),
        seconds(lambda: [by_quad(*(cell[0] for cell in cells)) for cells in zip(*table, strict=True)], 1),
    )
    row("`FR_PF`, 10,000 normal–Gumbel rows", ours, "10× faster", against("a loop of `quad` on `math`", loop, ours))
    job = call(100_000)[1]
    row("The same, 100,000 rows", seconds(job, 3), "linear; under 500 MB", f"peak {megabytes(job)}")
    ours = seconds(lambda: python("from framerel_addin import udfs; udfs.FR_BETA(300, 30, 150, 30, None, 'gumbel')"))
    theirs = seconds(lambda: python("import numpy, scipy.special, xlwings"))
    row(
        "Cold start to the first value",
        ours,
        "under 1.5×",
        f"importing numpy, scipy.special, xlwings {show(theirs)} ({ours / theirs:.2f}×)",
    )


def workbooks():
    with tempfile.TemporaryDirectory() as folder:
        for name in NAMES:
            row(
                f"`calc` of the template `{name}`",
                seconds(lambda n=name: recalculate_file(ROOT / "templates" / f"{n}.xlsx", Path(folder, "out.xlsx")), 2),
                "about 1 s",
            )
        if uno_python():
            book = openpyxl.Workbook()
            for at in range(1, 2001):
                book.active.append(
                    [300 + at / 100, 30, 150, 30, f'=FR_BETA(A{at},B{at},C{at},D{at},"normal","gumbel")']
                )
            book.save(Path(folder, "cells.xlsx"))
            profile.install(Path(folder, "profile"))
            with Office(Path(folder, "profile")) as office:
                office("open", Path(folder, "cells.xlsx"))
                office("recalculate")
                office.workers()[0].kill()
                row(
                    "2,000 single normal–Gumbel cells in Calc",
                    office("recalculate"),
                    "about 2 s",
                    "with a restart of the worker",
                )


def form_peers():
    import openturns as ot
    import pystra

    def by_openturns():
        laws = [
            ot.LogNormalMuSigma(300, 24).getDistribution(),
            ot.Normal(80, 8),
            ot.GumbelMuSigma(70, 21).getDistribution(),
        ]
        joint = ot.JointDistribution(laws)
        margin = ot.CompositeRandomVector(ot.SymbolicFunction(["R", "D", "S"], ["R-D-S"]), ot.RandomVector(joint))
        search = ot.AbdoRackwitz()
        search.setStartingPoint(joint.getMean())
        analysis = ot.FORM(search, ot.ThresholdEvent(margin, ot.Less(), 0))
        analysis.run()
        return analysis.getResult().getHasoferReliabilityIndex()

    def by_pystra():
        model = pystra.StochasticModel()
        for variable in (pystra.Lognormal("R", 300, 24), pystra.Normal("D", 80, 8), pystra.Gumbel("S", 70, 21)):
            model.addVariable(variable)
        analysis = pystra.Form(stochastic_model=model, limit_state=pystra.LimitState(lambda R, D, S: R - D - S))
        analysis.run()
        return analysis.getBeta()

    return {"OpenTURNS": by_openturns, "Pystra": by_pystra}


def limit_states():
    table = [
        ["name", "law", "mean", "sd"],
        ["R", "lognormal", 300.0, 24.0],
        ["D", "normal", 80.0, 8.0],
        ["S", "gumbel", 70.0, 21.0],
    ]
    jobs = {"framerel": lambda: fr.FR_RELIABILITY("R - D - S", table, None, "beta_form")} | form_peers()
    assert all(abs(job() - 3.580736) < 1e-3 for job in jobs.values())
    # In turns, so that a slow spell of the machine falls on all alike.
    ours, *theirs = np.median([[seconds(job, 10) for job in jobs.values()] for _ in range(20)], axis=0)
    row(
        "`beta_form` of R − D − S",
        ours,
        "10× faster",
        "; ".join(against(name, taken, ours) for name, taken in zip(list(jobs)[1:], theirs, strict=True)),
    )
    public = [seconds(lambda n=name: fr.FR_RELIABILITY(*cell_arguments(n), "report"), 1) for name in PUBLIC_PROBLEMS]
    row(f"The slowest of {len(public)} public problems", max(public), "under 1 s")
    times = {
        name: seconds(
            lambda t=text, v=variables: solver.reliability(t, {k: solver.make_law(*law) for k, law in v.items()}).pf, 1
        )
        for name, (text, variables, *_) in PROBLEMS.items()
    }
    slowest = sorted(times, key=times.get)
    row(
        f"The slowest of our own {len(times)}: {slowest[-1]}",
        times[slowest[-1]],
        "under 1 s",
        f"the next {show(times[slowest[-2]])}",
    )


def frames():
    row("Two-storey frame, β", seconds(lambda: fr.FR_FRAME(*FRAME, *FRAME_STATISTICS)), "about 50 ms")
    row("Two-storey frame, γ_s", seconds(lambda: fr.FR_GAMMA_S(*FRAME, *FRAME_STATISTICS)), "about 150 ms")
    for name, (taken, error, peak), released, target in beside_the_release():
        beside = f"0.1.0: {released}" if isinstance(released, str) else against("0.1.0", released[0], taken)
        row(f"{name}, β", taken, target, f"{beside}; `pf_error` {error:.1%}; process peak {peak} MB")
    row("Tower of 268 sections, γ_s", seconds(lambda: solver.gamma_s(*designed_tower(1, 10, 5)), 1), "3× its β")
    frame, cases = tower(2, 4, 2)
    steel = solver.Steel(0.1, 3, 0.3, m0=0.8 * solver.collapse(frame).m0)
    for name, brittle in (("ductile", ""), ("brittle", "BC"), ("brittle beams", "B")):
        mixed = solver.Frame(
            frame.nodes, [replace(member, brittle=member.id[0] in brittle) for member in frame.members], frame.loads
        )
        results = []
        taken = seconds(
            lambda m=mixed, r=results: r.append(solver.failure_paths(m, cases, steel)) or (r[-1].pf, r[-1].paths), 1
        )
        row(
            f"Failure paths, {len(results[0].model.sections)} sections, {name}",
            taken,
            "40 in about 5 s",
            f"`pf_error` {results[0].pf_error:.1%}",
        )


def pboxes():
    for count, target in ((3, "about 100 ms"), (8, "usable")):
        table = [
            BOX_HEADER,
            ["R", "lognormal", 40 * count, 42 * count, 6, 8],
            ["S", "gumbel", 44, 50, 8, 11],
            *([f"D{at}", "normal", 28, 30, 2, 3] for at in range(count - 2)),
        ]
        text = "-".join(cells[0] for cells in table[1:])
        for kind in ("envelope", "parametric", "any_dependence"):
            row(
                f"`FR_PBOX`, {count} variables, {kind}",
                seconds(lambda a=(text, table, kind): fr.FR_PBOX(*a, "report"), 3),
                target,
            )


if __name__ == "__main__":
    table_head()
    for topic in (columns, workbooks, limit_states, series, frames, pboxes):
        if len(sys.argv) == 1 or topic.__name__ in sys.argv:
            topic()

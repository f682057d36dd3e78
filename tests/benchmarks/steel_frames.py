"""FR_STABILITY and FR_STEEL_FRAME: python -m tests.benchmarks.steel_frames [survey | refusals]"""

import resource
import sys
from dataclasses import replace

import numpy as np

from framerel import FramerelError
from framerel_addin import udfs as fr
from tests.benchmarks.timing import row, seconds, table_head
from tests.steel import frames
from tests.steel.frame_simulation import simulated_beta

SURVEYED, LIVES = 4, 10_000
SURVEY_BETA = 1.7  # so many lives give it to 0.022
NEVER_REFUSED = 100


def times():
    portal = frames.portal(24, 7, 6, "IPE 500", "IPE 450", "S275", 3, 6, wind=3, lengths=(1.5, 1.5, 3))
    one_wind = replace(portal, loads=[load for load in portal.loads if load["case"] != "W2"])
    tower = frames.storeys([("HEB 300", "HEB 360")] * 8, ["IPE 400"] * 8, bays=3)
    table_head()
    for name, structure, target in (("A portal", one_wind, "10 ms"), ("Six storeys", frames.six_storeys(), "0.2 s")):
        nodes, members, loads = structure.tables()[:3]
        row(f"{name}: collapse factor", seconds(lambda t=(nodes, members, loads): fr.FR_STABILITY(*t), 20), target)
    for name, structure, target in (
        ("A portal, 4 cases", portal, "1 s"),
        ("A truss of 59 bars", frames.truss(45, 3, 15, "2L160x12", "2L90x7", 6, 12, 8), "1 s"),
        ("A truss of 61 bars, 24 of them slack", frames.truss(36, 3, 12, "2L125x10", "2L75x6", 6, 12, 8, True), "1 s"),
        ("Six storeys, 30 members", frames.six_storeys(), "10 s"),
        ("Eight storeys, 56 members", tower, "10 s"),
    ):
        alone = seconds(structure.item, 2)
        whole = seconds(lambda s=structure: s.item("report"), 1)
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
        row(f"{name}: β", alone, target, f"every item {whole:.2f} s; process peak {peak} MB")


def at_beta(structure, beta):
    for _ in range(3):
        structure = structure.scaled(np.exp((structure.item() - beta) / 3.7))
    return structure


def survey():
    errors = []
    for seed in range(SURVEYED):
        for draw in (frames.random_portal, frames.random_truss):
            structure = at_beta(draw(seed), SURVEY_BETA)
            errors.append(structure.item() - simulated_beta(structure, LIVES, seed)[0])
            print(f"{draw.__name__}({seed}): ours less the simulation's {errors[-1]:.3f}", flush=True)
    print(f"mean {np.mean(errors):.3f}, sd {np.std(errors):.3f}, from {min(errors):.3f} to {max(errors):.3f}")


def refusals():
    refused = 0
    for seed in range(NEVER_REFUSED):
        for draw in (frames.random_portal, frames.random_truss):
            try:
                draw(seed).item()
            except FramerelError as error:
                refused += 1
                print(f"{draw.__name__}({seed}): {error}", flush=True)
    print(f"{refused} of {2 * NEVER_REFUSED} refused")


if __name__ == "__main__":
    {"times": times, "survey": survey, "refusals": refusals}[sys.argv[1] if sys.argv[1:] else "times"]()

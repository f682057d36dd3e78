"""The slowest problems that the stated limits allow: python -m tests.benchmarks.limits"""

import time
from itertools import combinations

import numpy as np

from framerel_addin import udfs as fr
from framerel_addin.functions.cache import CACHE
from framerel_addin.functions.examples import BOX_HEADER, FRAME
from tests.benchmarks.systems import chain, one_factor
from tests.benchmarks.timing import row, show, table_head
from tests.steel import frames

VARIABLES = ["name", "law", "mean", "sd"]
STEEL = [["v", 0.1], ["k", 2], ["rho", 0.3]]


def daniels_bundle(count):
    """It carries the most that any set of its wires carries, which is their number times the weakest."""
    wires = [f"X{at}" for at in range(count)]
    sets = [f"{size}*MIN({','.join(chosen)})" for size in range(1, count + 1) for chosen in combinations(wires, size)]
    return f"MAX({','.join(sets)})-{5 * count}", [VARIABLES, *([wire, "lognormal", 10, 2] for wire in wires)], None


def sum_of_gammas(count):
    names = [f"X{at}" for at in range(count)]
    resistance = 10 * count + 10.5 * count**0.5
    return f"{resistance}-" + "-".join(names), [VARIABLES, *([name, "gamma", 10, 3] for name in names)], None


def two_hundred_lines():
    members = [[f"R{at}", "weibull", 300 + at / 10, 30] for at in range(200)]
    return [[f"{name}-S"] for name, *_ in members], [VARIABLES, *members, ["S", "gumbel", 100, 25]], None


def fifty_cases_on_a_small_frame():
    nodes, members, _ = FRAME
    rng, free = np.random.default_rng(0), [name for name, _, _, support in nodes[1:] if not support]
    loads = [[f"c{at}", free[at % len(free)], rng.uniform(0, 4), -rng.uniform(2, 12)] for at in range(50)]
    cases = [["case", "law", "v", "k"], *([load[0], "gumbel", 0.3, 1.5] for load in loads)]
    return nodes, members, [["case", "node", "fx", "fy"], *loads], cases, [*STEEL, ["m0", 45]], None


def fifty_cases_on_ten_storeys(groups):
    """A case for each beam, and for the wind on each floor. The first ones are alternatives, two to a group."""
    tower = frames.storeys([(None, None)] * 10, [None] * 10, bays=4)
    beams = [one["id"] for one in tower.members if one["from"][0] != one["to"][0]]
    members = [one | {"mp": 300 if one["id"] in beams else 700, "npl": 9000} for one in tower.members]
    loads = [{"member": beam, "qy": -50} for beam in beams] + [{"node": f"A{at}", "fx": 25} for at in range(1, 11)]
    loads = [load | {"case": f"c{at}"} for at, load in enumerate(loads)]
    cases = [[f"c{at}", "gumbel", 0.25, 2, f"g{at // 2}" if at < 2 * groups else None] for at in range(50)]
    return (
        tower.tables()[0],
        frames.table(("id", "from", "to", "mp", "npl"), members),
        frames.table(("case", "node", "member", "fx", "qy"), loads),
        [["case", "law", "v", "k", "group"], *cases],
        [*STEEL, ["axial", "curve"]],
        None,
    )


def twenty_boxes(kind):
    boxes = [["R", "lognormal", 800, 840, 40, 50], *([f"S{at}", "gumbel", 28, 30, 3, 4] for at in range(19))]
    return "-".join(box[0] for box in boxes), [BOX_HEADER, *boxes], kind


def problems():
    tower = frames.storeys([("HEB 300", "HEB 400")] * 11, ["IPE 400"] * 11, bays=4)
    return {
        "1,000 members, one common factor": (fr.FR_PARALLEL, [0.0] * 1000, one_factor(1000).tolist()),
        "1,000 members in a chain": (fr.FR_PARALLEL, [0.5] * 1000, chain(1000, 0.999).tolist()),
        "1,000 margins in a chain": (fr.FR_SERIES, [4.0] * 1000, chain(1000, 0.9).tolist()),
        "a Daniels bundle of 7 wires": (fr.FR_RELIABILITY, *daniels_bundle(7)),
        "300 gamma variables": (fr.FR_RELIABILITY, *sum_of_gammas(300)),
        "200 lines": (fr.FR_RELIABILITY, *two_hundred_lines()),
        "20 p-boxes, parametric": (fr.FR_PBOX, *twenty_boxes("parametric")),
        "20 p-boxes, any dependence": (fr.FR_PBOX, *twenty_boxes("any_dependence")),
        "50 cases on a small frame": (fr.FR_FAILURE_PATHS, *fifty_cases_on_a_small_frame()),
        "50 cases on ten storeys": (fr.FR_FRAME, *fifty_cases_on_ten_storeys(0)),
        "the same in 128 combinations": (fr.FR_FRAME, *fifty_cases_on_ten_storeys(7)),
        "the same with no groups": (fr.FR_GAMMA_S, *fifty_cases_on_ten_storeys(0)),
        "99 members that bend": (fr.FR_STEEL_FRAME, *tower.tables()),
        "the same with loads patterned by bay": (fr.FR_STEEL_FRAME, *frames.patterned(tower).tables()),
        "196 bars, 78 of them slack": (
            fr.FR_STEEL_FRAME,
            *frames.truss(60, 5, 39, "SHS 200x10", "SHS 100x5", 2, 3, 2, True).tables(),
        ),
    }


def times():
    for name, (function, *arguments) in problems().items():
        CACHE.clear()
        start = time.perf_counter()
        function(*arguments)
        first = time.perf_counter() - start
        report = dict(function(*arguments, "report"))
        error = f"; `pf_error` {report['pf_error']:.1%}" if "pf_error" in report else ""
        row(f"`{function.__name__}`, {name}", first, "10 s", f"every item {show(time.perf_counter() - start)}{error}")


if __name__ == "__main__":
    table_head()
    times()

"""Portals, trusses and storeyed frames as the tables of FR_STEEL_FRAME, fixed or drawn at random."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from framerel_addin import udfs as fr
from framerel_addin.functions.catalogue import FUNCTIONS
from framerel_addin.functions.solution import Solution

NODE_COLUMNS = ("id", "x", "y", "support")
MEMBER_COLUMNS = (
    "id",
    "from",
    "to",
    "section",
    "grade",
    "release",
    "length_z",
    "length_lt",
    "length_lt_negative",
    "slack",
)
FORCES = ("fx", "fy", "m", "qx", "qy", "qy_plan")
KINDS = {"G": "dead", "S": "snow", "W": "wind", "Q": "imposed"}
"""By the first letter of a case. G0 is the self-weight."""


def table(columns, rows):
    return [list(columns), *([row.get(name) for name in columns] for row in rows)]


def _action(case):
    return [case, "self-weight" if case == "G0" else KINDS[case[0]], case[0] if case[0] in "SW" else None]


def node(name, x, y, support=None):
    return {"id": name, "x": float(x), "y": float(y), "support": support}


def member(start, end, section, grade="S235", lengths=(0, 0, 0), **others):
    lateral = dict(zip(("length_z", "length_lt", "length_lt_negative"), lengths, strict=True))
    return {"id": start + end, "from": start, "to": end, "section": section, "grade": grade, **lateral, **others}


@dataclass(frozen=True)
class Structure:
    nodes: list
    members: list
    loads: list
    has_own_weight: bool = False
    rho: float = 1
    code: str = "EN"
    years: int = 50

    def tables(self):
        cases = ["G0"] * self.has_own_weight + list(dict.fromkeys(load["case"] for load in self.loads))
        return (
            table(NODE_COLUMNS, self.nodes),
            table(MEMBER_COLUMNS, self.members),
            table(("case", "node", "member", "at", *FORCES), self.loads),
            [["case", "kind", "group"], *map(_action, cases)],
            [["code", self.code], ["class", "CC2"], ["years", self.years], ["rho", self.rho]],
        )

    def item(self, item="beta"):
        return fr.FR_STEEL_FRAME(*self.tables(), item)

    def stability(self, item="load_factor"):
        return fr.FR_STABILITY(*self.tables()[:3], item)

    def result(self):
        ((_, result),) = Solution(FUNCTIONS["FR_STEEL_FRAME"], self.tables()).parts
        return result

    def scaled(self, factor):
        loads = [load | {name: float(factor * load[name]) for name in FORCES if name in load} for load in self.loads]
        return replace(self, loads=loads)


def portal(span, height, pitch, column, rafter, grade, dead, snow, wind=0, base="pinned", lengths=(0, 0, 0)):
    ridge = height + span / 2 * np.tan(np.radians(pitch))
    nodes = [node("A", 0, 0, base), node("B", 0, height), node("C", span / 2, ridge), node("D", span, height)]
    nodes.append(node("E", span, 0, base))
    parts = (("AB", column), ("BC", rafter), ("CD", rafter), ("ED", column))
    members = [member(*name, section, grade, lengths) for name, section in parts]
    loads = [
        {"case": case, "member": name, "qy_plan": -q} for case, q in (("G", dead), ("S", snow)) for name in ("BC", "CD")
    ]
    for case, windward, leeward, sign in (("W1", "AB", "ED", 1), ("W2", "ED", "AB", -1)) if wind else ():
        loads.append({"case": case, "member": windward, "qx": 0.8 * sign * wind})
        loads.append({"case": case, "member": leeward, "qx": 0.6 * sign * wind})
        loads += [{"case": case, "member": name, "qy_plan": 0.5 * wind} for name in ("BC", "CD")]
    return Structure(nodes, members, loads)


def truss(span, depth, panels, chord, web, dead, snow, uplift=0, is_crossed=False):
    """Warren's, on two supports. Crossed, it has posts and both diagonals, which go slack."""
    width = span / panels
    lower = [f"L{at}" for at in range(panels + 1)]
    tops = np.arange(panels + 1) if is_crossed else np.arange(panels) + 0.5
    upper = [f"U{at}" for at in range(len(tops))]
    supports = {0: "pinned", panels: "roller"}
    nodes = [node(name, at * width, 0, supports.get(at)) for at, name in enumerate(lower)]
    nodes += [node(name, at * width, depth) for name, at in zip(upper, tops, strict=True)]
    places = {one["id"]: (one["x"], one["y"]) for one in nodes}

    def bars(pairs, section, **others):
        lengths = [float(np.hypot(*np.subtract(places[a], places[b]))) for a, b in pairs]
        return [
            member(*pair, section, "S235", (length, 0, 0), release="both", **others)
            for pair, length in zip(pairs, lengths, strict=True)
        ]

    members = bars([*pairwise(lower), *pairwise(upper)], chord) + bars([*zip(lower, upper, strict=False)], web)
    if is_crossed:
        crosses = [*zip(upper, lower[1:], strict=False), *zip(lower, upper[1:], strict=False)]
        members += bars(crosses, web, slack="yes")
    else:
        members += bars([*zip(upper, lower[1:], strict=True)], web)
    sizes = {"G": -dead, "S": -snow, "W1": uplift}
    loads = [{"case": case, "node": name, "fy": size} for case, size in sizes.items() if size for name in upper]
    return Structure(nodes, members, loads)


def storeys(columns, beams, bays=2, span=6, height=3.75, dead=25, imposed=15, wind=12, base="fixed"):
    """`columns` has the outer and the inner section of each storey, and `beams` that of each floor."""
    lines = "ABCDEFGHIJ"[: bays + 1]
    nodes = [node(f"{line}0", at * span, 0, base) for at, line in enumerate(lines)]
    members, loads = [], []
    for level, (sections, beam) in enumerate(zip(columns, beams, strict=True), 1):
        nodes += [node(f"{line}{level}", at * span, level * height) for at, line in enumerate(lines)]
        members += [member(f"{line}{level - 1}", f"{line}{level}", sections[line in lines[1:-1]]) for line in lines]
        floor = [member(f"{left}{level}", f"{right}{level}", beam) for left, right in pairwise(lines)]
        members += floor
        loads += [
            {"case": case, "member": one["id"], "qy": -q} for case, q in (("G", dead), ("Q", imposed)) for one in floor
        ]
        loads.append({"case": "W1", "node": f"A{level}", "fx": wind})
        loads.append({"case": "W2", "node": f"{lines[-1]}{level}", "fx": -wind})
    return Structure(nodes, members, loads)


def patterned(frame):
    """`storeys` with a case of imposed load for each bay."""
    loads = [load | {"case": f"Q{load['member'][0]}"} if load["case"] == "Q" else load for load in frame.loads]
    return replace(frame, loads=loads)


def six_storeys():
    """Vogel's sections."""
    columns = [("HEB 220", "HEB 260")] * 2 + [("HEB 220", "HEB 240")] * 2 + [("HEB 160", "HEB 200")] * 2
    return storeys(columns, [f"IPE {size}" for size in (400, 360, 330, 300, 300, 240)], dead=20, imposed=12)


def _used_to(structure, rng, utilisations):
    structure = replace(structure, has_own_weight=True, rho=float(rng.choice([0, 0.5, 1])))
    return structure.scaled(rng.uniform(*utilisations) / structure.item("utilisation"))


def random_portal(seed, utilisations=(0.8, 1.2)):
    rng = np.random.default_rng(seed)
    span = float(rng.uniform(12, 36))
    series = [f"IPE {size}" for size in (240, 270, 300, 330, 360, 400, 450, 500, 550, 600)]
    size = int(np.clip((span - 10) / 3.5 + rng.integers(-1, 2), 0, len(series) - 2))
    column = rng.choice([series[size], series[size + 1], f"HEA {240 + 20 * min(size, 6)}"])
    structure = portal(
        *(span, float(rng.uniform(4, 10)), float(rng.choice([0, 3, 6, 10, 20])), str(column), series[size]),
        str(rng.choice(["S235", "S275", "S355"])),
        *(float(rng.uniform(*ends)) for ends in ((1, 3), (2, 8), (1, 5))),
        base=str(rng.choice(["pinned", "fixed"])),
        lengths=[(0, 0, 0), (0, 0, 0), (1.5, 1.5, 3), (3, 3, 6)][rng.integers(4)],
    )
    return _used_to(structure, rng, utilisations)


def random_truss(seed, utilisations=(0.8, 1.2)):
    rng = np.random.default_rng(seed)
    panels = int(rng.integers(4, 11))
    structure = truss(
        *(3.0 * panels, float(rng.uniform(1.5, 3.2)), panels),
        str(rng.choice(["2L100x8", "SHS 120x5", "2L125x10", "SHS 140x6"])),
        str(rng.choice(["2L63x5", "SHS 80x4", "2L75x6", "CHS 89x4"])),
        *(float(rng.uniform(*ends)) for ends in ((5, 15), (10, 30), (0, 25))),
        is_crossed=rng.random() < 0.25,
    )
    return _used_to(structure, rng, utilisations)

"""Ordinary frames from a seed, as an office would type them: kN and m, with coordinates to the millimetre."""

from dataclasses import dataclass, replace

import numpy as np

from framerel import Case, Frame, Load, Member, Node, Steel, make_law
from tests.structures.oracle import Oracle

KINDS = ("pitched", "multi-bay", "office", "braced", "tied")
VARIABLE_LAWS = ("gumbel", "gumbel", "gumbel", "lognormal", "gamma", "weibull", "normal", "exponential", "uniform")
PERMANENT_LAWS = ("normal", "normal", "lognormal", "uniform", "constant")


@dataclass(frozen=True)
class Problem:
    """`exact` is `frame` before its coordinates were rounded."""

    kind: str
    frame: Frame
    exact: Frame
    cases: dict
    steel: Steel
    correlation: object

    @property
    def arguments(self):
        return self.frame, self.cases, self.steel, self.correlation

    def oracle(self):
        return Oracle(self.exact, self.cases, self.steel, self.correlation)


class Drawing:
    def __init__(self, rng):
        self.rng, self.nodes, self.members, self.loads, self.groups = rng, {}, [], [], {}

    def chance(self, probability):
        return self.rng.random() < probability

    def node(self, name, x, y, support=None):
        self.nodes[name] = Node(name, float(x), float(y), support)

    def member(self, name, start, end, mp, release=None, split=False):
        """Returns the names of its one or two parts. npl is that of a rolled section with this mp."""
        npl = 50 * mp ** (2 / 3) * self.rng.uniform(0.9, 1.4)
        if not split:
            self.members.append(Member(name, start, end, mp, release, npl=npl))
            return [name]
        a, b, share = self.nodes[start], self.nodes[end], self.rng.uniform(0.15, 0.6)
        self.node(f"{name}.", a.x + share * (b.x - a.x), a.y + share * (b.y - a.y))
        haunch = self.rng.choice([1, 1.4])
        self.members.append(Member(f"{name}a", start, f"{name}.", mp * haunch, npl=npl))
        self.members.append(Member(f"{name}b", f"{name}.", end, mp, npl=npl))
        return [f"{name}a", f"{name}b"]

    def bar(self, name, start, end, npl):
        """With mp 0, or pinned with a token mp."""
        self.members.append(Member(name, start, end, self.rng.choice([0, 0.01]), "both", npl=npl))

    def spread(self, case, members, **load):
        self.loads += [Load(case, member=member, **load) for member in members]


def _portal(drawing, bays, tied):
    rng = drawing.rng
    span, height = rng.uniform(12, 30), rng.uniform(4, 9)
    slope = np.tan(np.radians(rng.uniform(12, 25) if tied else rng.uniform(3, 20)))
    base, split = str(rng.choice(["pinned", "fixed"])), bays == 1 and drawing.chance(0.4)
    dead, snow, wind = rng.uniform(1.5, 5), rng.uniform(2, 9), rng.uniform(1.5, 5)
    rafter_mp = (dead + snow) * span**2 / (40 if tied else 14)
    columns, slopes = [], []
    for line in range(bays + 1):
        drawing.node(f"B{line}", line * span, 0, base)
        drawing.node(f"E{line}", line * span, height)
    column_mp = max(rafter_mp * rng.uniform(0.8, 1.6), wind * height**2 / 3)
    for line in range(bays + 1):
        columns += drawing.member(f"C{line}", f"B{line}", f"E{line}", column_mp * (1 if line in (0, bays) else 0.7))
    for bay in range(bays):
        drawing.node(f"R{bay}", (bay + 0.5) * span, height + slope * span / 2)
        slopes.append(drawing.member(f"L{bay}", f"E{bay}", f"R{bay}", rafter_mp, split=split))
        slopes.append(drawing.member(f"M{bay}", f"E{bay + 1}", f"R{bay}", rafter_mp, split=split))
        if tied:
            drawing.bar(f"T{bay}", f"E{bay}", f"E{bay + 1}", (dead + snow) * span / (4 * slope) * rng.uniform(0.7, 1.5))

    roof = [part for parts in slopes for part in parts]
    drawing.spread("dead", roof, qy=-dead)
    drawing.spread("dead", columns, qy=-0.8)
    drawing.spread("snow", roof, qy_plan=-snow)
    if drawing.chance(0.3):
        drawing.groups |= {"snow": "snow", "drift": "snow"}
        for at, parts in enumerate(slopes):
            drawing.spread("drift", parts, qy_plan=-snow * (1.25 if at % 2 else 0.5))
    uplift = wind * rng.choice([0, 0.6, 1.5])
    winds = [("wind", 1)]
    if drawing.chance(0.6):
        drawing.groups |= {"wind": "wind", "back wind": "wind"}
        winds.append(("back wind", -1))
    for case, way in winds:
        drawing.spread(case, columns[::way][:1], qx=way * wind)
        drawing.spread(case, columns[::way][-1:], qx=way * wind / 2)
        for at, parts in enumerate(slopes[::way] if uplift else ()):
            suction, outward = uplift * (1 if at == 0 else 0.6), way * (1 if at % 2 else -1)
            drawing.spread(case, parts, qy_plan=suction, qx_plan=outward * suction)


def _office(drawing, braced):
    rng = drawing.rng
    storeys, bays = int(rng.choice([1, 2, 2, 3, 3, 4, 6])), int(rng.choice([1, 2, 2, 3]))
    height, widths = rng.uniform(3, 4.2), rng.uniform(4.5, 8, bays)
    dead, live, wind = rng.uniform(15, 35), rng.uniform(8, 25), rng.uniform(10, 60)
    base = str(rng.choice(["fixed", "fixed", "pinned"]))
    release = "both" if braced and drawing.chance(0.5) else None
    beam_mp = (dead + live) * widths.max() ** 2 / (7 if release else 12)
    has_point_loads, has_two_winds = drawing.chance(0.25), drawing.chance(0.4)
    for level in range(storeys + 1):
        for line, x in enumerate(np.cumsum([0, *widths])):
            drawing.node(f"N{level}-{line}", x, level * height, None if level else base)
    column_share, brace_share = rng.uniform(0.5, 1.2), rng.uniform(1, 3)
    for level in range(1, storeys + 1):
        above = storeys - level + 1
        for line in range(bays + 1):
            column_mp = beam_mp * column_share * (0.8 + 0.25 * above)
            drawing.member(f"C{level}-{line}", f"N{level - 1}-{line}", f"N{level}-{line}", column_mp)
        for bay in range(bays):
            beam = drawing.member(f"B{level}-{bay}", f"N{level}-{bay}", f"N{level}-{bay + 1}", beam_mp, release)
            drawing.spread("dead", beam, qy=-dead)
            if has_point_loads:
                drawing.loads += [Load("live", member=beam[0], fy=-live * 2, at=at) for at in (0.333, 0.667)]
            else:
                drawing.spread("live", beam, qy=-live)
        if braced:
            drawing.bar(f"D{level}", f"N{level - 1}-0", f"N{level}-1", brace_share * wind * above)
        drawing.loads.append(Load("wind", f"N{level}-0", fx=wind))
        if has_two_winds:
            drawing.groups |= {"wind": "wind", "back wind": "wind"}
            drawing.loads.append(Load("back wind", f"N{level}-{bays}", fx=-wind))


def _statistics(drawing, names):
    rng, cases = drawing.rng, {}
    all_normal = drawing.chance(0.08)
    for name in names:
        law = "normal" if all_normal else str(rng.choice(PERMANENT_LAWS if name == "dead" else VARIABLE_LAWS))
        v = rng.uniform(0.05, 0.12) if name == "dead" else rng.uniform(0.15, 0.5)
        mean = 1.0 if name == "dead" else rng.uniform(0.5, 1)
        cases[name] = Case(make_law(law, mean, 0 if law == "constant" else v * mean), group=drawing.groups.get(name))
    rho = float(rng.choice([0, 0.3, 0.5, 0.8, 1]))
    steel = Steel(
        v=rng.uniform(0.05, 0.1),
        k=1.64,
        rho=rho,
        rho_member=float(rng.choice([rho, rho, (1 + rho) / 2, 1])),
        law="normal" if all_normal or drawing.chance(0.5) else "lognormal",
        axial=str(rng.choice(["curve", "curve", "flat", "none"])),
    )
    correlation = None
    if drawing.chance(0.2):
        correlation = np.eye(len(names))
        correlation[1, -1] = correlation[-1, 1] = rng.choice([-0.3, 0.3, 0.6])
    return cases, steel, correlation


def ordinary_frame(seed):
    """Sized so that it collapses at some point about 1 to 9 standard deviations out, which puts β near that."""
    drawing = Drawing(np.random.default_rng([seed, 10]))
    kind = KINDS[seed % len(KINDS)]
    if kind in ("office", "braced"):
        _office(drawing, kind == "braced")
    else:
        _portal(drawing, int(drawing.rng.integers(2, 5)) if kind == "multi-bay" else 1, kind == "tied")
    nodes = list(drawing.nodes.values())
    unsized = Frame(nodes, drawing.members, drawing.loads)
    cases, steel, correlation = _statistics(drawing, unsized.cases)
    size = Oracle(unsized, cases, steel, correlation).size_for(drawing.rng.uniform(1.2, 9.6))
    members = [replace(member, mp=size * member.mp, npl=size * member.npl) for member in drawing.members]
    rounded = [replace(node, x=round(node.x, 3), y=round(node.y, 3)) for node in nodes]
    frames = (Frame(points, members, drawing.loads) for points in (rounded, nodes))
    return Problem(kind, *frames, cases, steel, correlation)

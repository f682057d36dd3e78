"""The frames that tests and benchmarks share."""

from dataclasses import replace

from framerel import Case, Frame, Load, Member, Node, Steel, collapse, make_law, regular_frame

CODE_LOAD = Case.from_code("normal", 0.2, 5)


def two_storey():
    """Chichulin and Chichulina's frame, with its one case."""
    frame = regular_frame([4, 4], [6], [2, 1], [3, 1], [0, 20], [150, 50])
    return Frame(frame.nodes, frame.members, [Load(**vars(load) | {"case": "Q"}) for load in frame.loads]), {
        "Q": CODE_LOAD
    }


def tower(wind=1, storeys=10, bays=5):
    levels = range(1, storeys + 1)
    frame = regular_frame(
        [3.6] * storeys,
        [7.2] * bays,
        [1 + 0.22 * (storeys - s) for s in levels],
        [1.3 + 0.1 * (storeys - s) for s in levels],
        [wind * 45 * (0.6 + 0.05 * s) for s in levels],
        [110] * (storeys - 1) + [80],
    )
    return frame, {"Wind": CODE_LOAD, "Floor": CODE_LOAD}


def designed_tower(wind, storeys, bays):
    frame, cases = tower(wind, storeys, bays)
    return frame, cases, Steel(0.1, 3, 0, m0=collapse(frame).m0)


def portal():
    frame = regular_frame([5], [10], [134.9], [134.9], [1], [1])
    return (
        frame,
        {"Wind": Case(make_law("lognormal", 50, 15), 50), "Floor": Case(make_law("lognormal", 40, 12), 40)},
        Steel(0.1, 0, 0, law="lognormal"),
    )


def beam(left, right, loads, **member):
    return Frame(
        [Node("A", 0, 0, left), Node("C", 10, 0, right)],
        [Member("AC", "A", "C", **{"mp": 300} | member)],
        [Load("W", member="AC", **load) for load in loads],
    )


def office(storeys, bays, axial="curve"):
    """Distributed dead and floor loads, and wind at the left joints."""
    column_mp = [180 + 45 * (storeys - s) for s in range(storeys)]
    grid = regular_frame([3.6] * storeys, [6] * bays, column_mp, [220], [20])
    members = [replace(m, npl=2000 if m.id[0] == "B" else 1500 + 10 * (m.mp - 180)) for m in grid.members]
    beams = [m.id for m in members if m.id[0] == "B"]
    loads = [Load(case, member=name, qy=q) for case, q in (("G", -25), ("Q", -15)) for name in beams]
    loads += [replace(load, case="W") for load in grid.loads]
    cases = {
        "G": Case(make_law("normal", 1, 0.1)),
        "Q": Case(make_law("gumbel", 1, 0.25)),
        "W": Case(make_law("gumbel", 1, 0.3)),
    }
    return Frame(grid.nodes, members, loads), cases, Steel(0.08, 1.64, 0.5, axial=axial)


def pitched_portal(winds=("left", "right")):
    """18 m by 6 m with a rise of 1.6 m, pinned. Dead load, snow, and one wind at a time."""
    points = [("A", 0, 0, "pinned"), ("B", 0, 6), ("C", 9, 7.6), ("D", 18, 6), ("E", 18, 0, "pinned")]
    members = [
        Member("AB", "A", "B", 307, npl=1985),
        Member("BC", "B", "C", 240, npl=1709),
        Member("CD", "C", "D", 240, npl=1709),
        Member("ED", "E", "D", 307, npl=1985),
    ]
    loads = [Load("dead", member=name, qy=-2.6) for name in ("BC", "CD")]
    loads += [Load("snow", member=name, qy_plan=-4) for name in ("BC", "CD")]
    cases = {"dead": Case(make_law("normal", 1, 0.1)), "snow": Case(make_law("gumbel", 1, 0.3))}
    for name, windward, leeward, way in (("left", "AB", "ED", 1), ("right", "ED", "AB", -1))[: len(winds)]:
        loads += [Load(name, member=windward, qx=2.2 * way), Load(name, member=leeward, qx=1.1 * way)]
        wind = Case(make_law("gumbel", 1, 0.3))
        cases[name] = replace(wind, group="wind") if len(winds) > 1 else wind
    return Frame([Node(*point) for point in points], members, loads), cases, Steel(0.08, 1.64, 0.5, axial="curve")


def long_truss():
    """A Howe truss of 24 m × 3.15 m in kN and m, as cell tables. Its diagonals, of 2L50×5, are in compression."""
    bays = range(8)
    nodes = [[f"L{at}", 3 * at, 0, {0: "pinned", 8: "roller"}.get(at)] for at in range(9)]
    nodes += [[f"U{at}", 3 * at, 3.15, None] for at in range(1, 8)]
    chords = [(f"L{at}", f"L{at + 1}") for at in bays] + [(f"U{at}", f"U{at + 1}") for at in range(1, 7)]
    web = [(f"L{at}", f"U{at + 1}") if at < 4 else (f"L{at + 1}", f"U{at}") for at in bays]
    web += [(f"L{at}", f"U{at}") for at in range(1, 8)]
    members = [[f"{a}-{b}", a, b, 0.00312, 0.031] for a, b in chords]
    members += [[f"{a}-{b}", a, b, 0.00096, 0.0153] for a, b in web]
    boxes = [
        ["E", "normal", 2.04e8, 2.08e8, 5e6, 8e6],
        ["strength", "normal", 285e3, 300e3, 15e3, 20e3],
        ["dead", "normal", 14, 15, 1, 1.5],
        ["snow", "gumbel", 28, 30, 4, 5],
    ]
    return (
        [["id", "x", "y", "support"], *nodes],
        [["id", "from", "to", "area", "radius"], *members],
        [["case", "node", "fx", "fy"], *(["P", f"U{at}", None, -1] for at in range(1, 8))],
        [["name", "law", "mean_low", "mean_high", "sd_low", "sd_high"], *boxes],
    )

"""The frames that tests and benchmarks share."""

from framerel import Case, Frame, Load, Member, Node, Steel, make_law, regular_frame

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

"""The structures of the papers, as cell tables: for the functions' examples and for the templates."""

from itertools import pairwise

from framerel_addin.cells.values import Grid

# The two-storey frame of Chichulin and Chichulina, in kN and m, with mp as ratios.
FRAME: tuple[Grid, Grid, Grid] = (
    [
        ["id", "x", "y", "support"],
        ["A", 0, 0, "fixed"],
        ["B", 0, 4, None],
        ["C", 0, 8, None],
        ["D", 6, 8, None],
        ["E", 6, 4, None],
        ["F", 6, 0, "fixed"],
    ],
    [
        ["id", "from", "to", "mp", "group"],
        ["AB", "A", "B", 2, "1"],
        ["BC", "B", "C", 1, "2"],
        ["FE", "F", "E", 2, "1"],
        ["ED", "E", "D", 1, "2"],
        ["BE", "B", "E", 3, "3"],
        ["CD", "C", "D", 1, "4"],
    ],
    [
        ["case", "node", "member", "fx", "fy", "at"],
        ["Q", "C", None, 20, None, None],
        ["Q", None, "BE", None, -150, 0.5],
        ["Q", None, "CD", None, -50, 0.5],
    ],
)
FRAME_STATISTICS: tuple[Grid, Grid] = (
    [["case", "law", "v", "k"], ["Q", "normal", 0.2, 5]],
    [["v", 0.1], ["k", 3], ["rho", 0.5], ["m0", 42.5]],
)
# The same frame by its equations: two joints, two storeys, two beams.
EQUATIONS: Grid = [
    ["section", "A", "BA", "BC", "C", "roof", "D", "ED", "EF", "F", "BE", "floor", "EB", "Q"],
    ["mp", 2, 2, 1, 1, 1, 1, 1, 2, 2, 3, 3, 3, None],
    ["joint B", 0, 1, 1, 0, 0, 0, 0, 0, 0, -1, 0, 0, 0],
    ["joint E", 0, 0, 0, 0, 0, 0, 1, 1, 0, 0, 0, -1, 0],
    ["storey 1", 1, 1, 0, 0, 0, 0, 0, 1, 1, 0, 0, 0, 80],
    ["storey 2", 0, 0, 1, 1, 0, 1, 1, 0, 0, 0, 0, 0, 80],
    ["roof", 0, 0, 0, -1, 2, 1, 0, 0, 0, 0, 0, 0, 150],
    ["floor", 0, 0, 0, 0, 0, 0, 0, 0, 0, -1, 2, 1, 450],
]

# The propped cantilever of the paper on the system reliability of a beam.
BEAM: tuple[Grid, ...] = (
    [["id", "x", "y", "support"], ["A", 0, 0, "fixed"], ["B", 5, 0, None], ["C", 10, 0, "roller"]],
    [["id", "from", "to", "mp"], ["AB", "A", "B", 300], ["BC", "B", "C", 300]],
    [["case", "node", "fy"], ["W", "B", -1]],
    [["case", "law", "mean", "sd"], ["W", "normal", 100, 20]],
    [["v", 0.1], ["k", 0], ["rho", 1]],
)

# A truss of 12 m in kN and m, with a unit load at each top node.
_CHORDS = (
    ("L0 L1 L2 L3 L4", 0.0012, 0.035),
    ("L0 U1 U2 U3 L4", 0.0018, 3 / 78),
    ("L1 U1 L2 U3 L3", 0.0006, 0.02),
    ("L2 U2", 0.0006, 0.02),
)
TRUSS: tuple[Grid, Grid, Grid] = (
    [
        ["id", "x", "y", "support"],
        *([f"L{i}", 3 * i, 0, {0: "pinned", 4: "roller"}.get(i)] for i in range(5)),
        *([f"U{i}", 3 * i, 1.5, None] for i in (1, 2, 3)),
    ],
    [
        ["id", "from", "to", "area", "radius"],
        *([f"{a}-{b}", a, b, area, radius] for chain, area, radius in _CHORDS for a, b in pairwise(chain.split())),
    ],
    [["case", "node", "fy"], *(["P", f"U{i}", -1] for i in (1, 2, 3))],
)
BOX_HEADER = ["name", "law", "mean_low", "mean_high", "sd_low", "sd_high"]
MODULUS = ["E", "normal", 2.04e8, 2.08e8, 5e6, 8e6]

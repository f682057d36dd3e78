"""The structures of the papers, as cell tables: for the functions' examples and for the templates."""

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

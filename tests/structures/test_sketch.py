"""Drawings: the scale, the walks, and the shape of a mechanism."""

from itertools import pairwise

import numpy as np
import pytest

from framerel_addin import udfs as fr
from framerel_addin.functions.examples import FRAME, FRAME_STATISTICS, TRUSS

NODES = [
    ["id", "x", "y", "support"],
    ["A", 0, 0, "pinned"],
    ["B", 0, 4, None],
    ["C", 8, 4, None],
    ["D", 8, 0, "pinned"],
]
MEMBERS = [["id", "from", "to", "mp"], ["AB", "A", "B", 100], ["BC", "B", "C", 100], ["DC", "D", "C", 100]]
LOADS = [
    ["case", "node", "member", "fx", "fy", "at"],
    ["Q", "B", None, 20, None, None],
    ["Q", None, "BC", None, -40, 0.5],
]
STATISTICS = (
    [["case", "law", "mean", "sd", "design"], ["Q", "normal", 1, 0.1, 1.25]],
    [["v", 0.1], ["k", 2], ["rho", 1]],
)


def test_the_combined_mechanism_of_a_portal():
    """The columns turn by θ, so the eaves move 4θ across, and mid-span moves 4θ down as well."""
    rows = [row[1:] for row in fr.FR_FRAME(NODES, MEMBERS, LOADS, *STATISTICS, None, "shapes")[1:] if row[0] == 1]
    moved = {(member, at): (dx, dy) for member, at, dx, dy, _ in rows}
    unit = 0.5**0.5
    assert moved["AB", 0] == pytest.approx((0, 0), abs=1e-9)
    assert moved["AB", 1] == moved["BC", 0] == pytest.approx((unit, 0), abs=1e-6)
    assert moved["BC", 0.5] == pytest.approx((unit, -unit), abs=1e-6)
    assert sum(row[-1] for row in rows) == 2


def test_the_load_factors_on_design_and_mean_loads():
    """4·mp over 20·4 + 40·4."""
    found = fr.FR_FRAME(NODES, MEMBERS, LOADS, *STATISTICS, None, [["load_factor_mean", "load_factor"]])
    assert found == [pytest.approx([400 / 240, 400 / 240 / 1.25])]


@pytest.mark.parametrize(("tables", "height"), [(FRAME, 60), (TRUSS, 30), ((NODES, MEMBERS, LOADS), 45)])
def test_every_member_is_drawn_to_one_scale_within_the_canvas(tables, height):
    def layer(item):
        return np.array(fr.FR_SKETCH(*tables, None, None, height, item)[1:])

    nodes = {row[0]: np.array(row[1:3], float) for row in tables[0][1:]}
    structure = layer("structure")
    steps = [end - start for start, end in pairwise(structure)]
    chords = [nodes[row[2]] - nodes[row[1]] for row in tables[1][1:]]
    scale = max(map(np.linalg.norm, steps)) / max(map(np.linalg.norm, chords))
    for chord in chords:
        assert any(np.allclose(sign * step, scale * chord, atol=0.03) for step in steps for sign in (1, -1))
    for points in (structure, layer("loads")):
        assert (points > 0).all() and (points < (100, height)).all()


def test_labels_name_the_members_and_list_the_loads():
    assert {row[0] for row in fr.FR_SKETCH(*FRAME, item="names")[1:]} >= {"AB", "CD", "A"}
    assert [row[0] for row in fr.FR_SKETCH(*FRAME, item="values")[1:]] == ["6 × 8", "20", "150", "50"]
    shapes = fr.FR_FRAME(*FRAME, *FRAME_STATISTICS, None, "shapes")
    listed = fr.FR_FRAME(*FRAME, *FRAME_STATISTICS, None, "mechanisms")[1][-1]
    assert len(fr.FR_SKETCH(*FRAME, shapes, item="hinges")[1:]) == len(listed.split(", "))

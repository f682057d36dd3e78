"""Yield and buckling of a truss's bars, against plain simulation."""

import numpy as np
import pytest
from scipy.special import ndtri

from framerel_addin import udfs as fr
from framerel_addin.functions.examples import BOX_HEADER, MODULUS, TRUSS
from tests.structures.examples import long_truss
from tests.support import reference_law

CURVES = {"a": (0.03, 0.06, 3.8), "c": (0.04, 0.14, 5.8)}


def code_phi(reduced, curve):
    """DBN V.2.6-198, as the code writes it."""
    alpha, beta, slender = CURVES[curve]
    delta = 9.87 * (1 - alpha + beta * reduced) + reduced**2
    phi = np.minimum(0.5 * (delta - np.sqrt(delta**2 - 39.48 * reduced**2)) / reduced**2, 1)
    return np.where(reduced > slender, np.minimum(phi, 7.6 / reduced**2), phi)


@pytest.mark.parametrize(("curve", "load"), [("a", 62), ("c", 45)])
def test_beta_of_the_weakest_bar(curve, load):
    laws = {"E": ("normal", 2.06e8, 6e6), "strength": ("lognormal", 3e5, 2e4), "P": ("gumbel", load, 0.2 * load)}
    boxes = [BOX_HEADER, *([name, law, mean, mean, sd, sd] for name, (law, mean, sd) in laws.items())]
    rng = np.random.default_rng(1)
    modulus, strength, factor = (reference_law(*law).rvs(400_000, random_state=rng) for law in laws.values())

    radii = {row[0]: row[4] for row in TRUSS[1]}
    fails = np.zeros(len(factor), bool)
    for name, force, _, length, area, _ in fr.FR_TRUSS(*TRUSS, "L2", "forces")[1:]:
        phi = code_phi(length / radii[name] * np.sqrt(strength / modulus), curve) if force < 0 else 1
        fails |= abs(force) * factor > phi * strength * area
    assert fr.FR_TRUSS_STRENGTH(*TRUSS, "L2", boxes, 0, curve) == pytest.approx(-ndtri(fails.mean()), abs=0.02)


def test_uplift_buckles_a_tie():
    """Under dead load the lower chord is in tension; a gale of four times that load compresses it."""
    nodes, members, _ = TRUSS
    members = [members[0], *([*row[:3], 0.002, 0.012 if row[0].count("L") == 2 else 0.06] for row in members[1:])]
    loads = [["case", "node", "fy"], ["dead", "U2", -1], ["wind", "U2", 1]]
    boxes = [BOX_HEADER, ["E", "constant", 2.06e8, 2.06e8, 0, 0], ["strength", "normal", 3e5, 3e5, 2e4, 2e4]]
    boxes += [["dead", "normal", 40, 40, 3, 3], ["wind", "gumbel", 35, 35, 15, 15]]
    found = fr.FR_TRUSS_STRENGTH(nodes, members, loads, "L2", boxes, 0, "b", None, [["governing", "mode"]])
    assert found[0][0].count("L") == 2 and found[0][1] == "buckles"


def test_the_check_of_deflection_warns_of_a_bar_that_fails_first():
    *truss, boxes = long_truss()
    for variables in (boxes, [row for row in boxes if row[0] != "strength"]):
        status = fr.FR_TRUSS_DEFLECTION(*truss, "L4", variables, 0.096, 0, None, "status")
        assert status.startswith("Warning") and "buckles at a deflection of" in status


def test_a_stocky_truss_has_no_such_warning():
    nodes, members, loads, boxes = long_truss()
    members = [members[0], *([*row[:3], 0.005, 0.07] for row in members[1:])]
    assert fr.FR_TRUSS_DEFLECTION(nodes, members, loads, "L4", boxes, 0.02, 0, None, "status") == "OK"


def test_a_variable_load_that_relieves_a_bar_is_left_out():
    """Two ties at 45°, which wind lifts: the snow must not hold them down."""
    nodes = [["id", "x", "y", "support"], ["A", 0, 1, "pinned"], ["B", 1, 0, None], ["C", 2, 1, "pinned"]]
    bars = [["id", "from", "to", "area", "radius"], ["AB", "A", "B", 0.001, 0.01], ["BC", "B", "C", 0.001, 0.01]]
    loads = [["case", "node", "fy"], ["dead", "B", -20], ["wind", "B", 100], ["snow", "B", -90]]
    boxes = [
        BOX_HEADER,
        MODULUS,
        ["strength", "normal", 3e5, 3e5, 2e4, 2e4],
        ["dead", "normal", 1, 1, 0.1, 0.1],
        *([case, "gumbel", 1, 1.1, 0.2, 0.25] for case in ("wind", "snow")),
    ]
    with_snow, without = (fr.FR_TRUSS_STRENGTH(nodes, bars, loads[:n], "B", boxes[: n + 2], 0, "b") for n in (4, 3))
    assert with_snow == pytest.approx(without) and without < 3
    assert "lifts the node" in fr.FR_TRUSS_DEFLECTION(nodes, bars, loads, "B", boxes, 0.01, 0, None, "status")

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from framerel_addin import udfs as fr
from tests.steel.frames import Structure, member, node, portal, storeys, table, truss

EI = 2.1 * fr.FR_SECTION("HEA 200", "iy")
PORTAL = portal(24, 9, 6, "IPE 360", "IPE 330", "S355", 2, 3)
SWAYING = replace(PORTAL, loads=[*PORTAL.loads, {"case": "G", "node": "B", "fx": 10}])


def strut(length, foot, head, pieces=1, release=None):
    nodes = [node(f"N{at}", length * at / pieces, 0, {0: foot, pieces: head}.get(at)) for at in range(pieces + 1)]
    members = [member(f"N{at}", f"N{at + 1}", "HEA 200", release=release) for at in range(pieces)]
    return Structure(nodes, members, [{"case": "G", "node": f"N{pieces}", "fx": -100}])


def braced_bay(slack, push=20):
    nodes = [node("A", 0, 0, "pinned"), node("B", 0, 4), node("C", 3, 4), node("D", 3, 0, "pinned")]
    members = [member(*name, "HEB 200", release="both") for name in ("AB", "BC", "DC")]
    members += [member(*name, "CHS 42x3", release="both", slack=slack) for name in ("AC", "DB")]
    loads = [{"case": "G", "node": "B", "fx": push, "fy": -50}, {"case": "G", "node": "C", "fy": -50}]
    return Structure(nodes, members, loads)


@pytest.mark.parametrize(
    ("structure", "buckling_length"),
    [
        (strut(12, "pinned", "roller"), 12),
        (strut(12, "pinned", "roller", release="both"), 12),
        (strut(12, "pinned", "roller", pieces=3), 12),
        (strut(6, "fixed", None), 12),
        (strut(20, "fixed", "roller"), 20 * np.pi / 4.4934),
    ],
)
def test_a_slender_strut_fails_at_eulers_load(structure, buckling_length):
    euler = np.pi**2 * EI / buckling_length**2 / 100
    assert (structure.stability("alpha_cr"), structure.stability()) == pytest.approx((euler, euler), rel=2e-3)
    assert structure.stability("load_factor_plastic") == pytest.approx(0.235 * fr.FR_SECTION("HEA 200", "area"))


def test_a_column_under_its_own_weight():
    """Greenhill's q·L³ = 7.837·EI."""
    column = replace(strut(10, "fixed", None), loads=[{"case": "G", "member": "N0N1", "qx": -1}])
    assert column.stability("alpha_cr") == pytest.approx(7.837 * EI / 1000, rel=1e-3)


def test_a_hinge_forms_under_a_distributed_load():
    beam = replace(strut(6, "fixed", "roller"), loads=[{"case": "G", "member": "N0N1", "qy": -10}])
    plastic = 0.235 * fr.FR_SECTION("HEA 200", "wpl_y")
    assert beam.stability() == pytest.approx(11.657 * plastic / 360, rel=3e-3)
    _, first, second = beam.stability("hinges")
    assert (first[2], first[5], second[2]) == pytest.approx((0, 8 * plastic / 360, 2 - 2**0.5), abs=0.02)
    with pytest.raises(ValueError, match="no α_cr"):
        beam.stability("alpha_cr")


def test_a_shallow_pair_of_bars_snaps_through():
    """Von Mises's truss carries 2·EA·θ³/(3√3)."""
    nodes = table(
        ("id", "x", "y", "support"), [node("A", 0, 0, "pinned"), node("B", 10, 0.3), node("C", 20, 0, "pinned")]
    )
    members = [["id", "from", "to", "mp", "ea"], ["AB", "A", "B", 0, 1e6], ["BC", "B", "C", 0, 1e6]]
    factor = fr.FR_STABILITY(nodes, members, [["node", "fy"], ["B", -1]])
    assert factor == pytest.approx(2e6 * 0.03**3 / 27**0.5, rel=0.01)


def test_a_class_3_section_ends_at_first_yield():
    beam = replace(strut(6, "fixed", "fixed"), loads=[{"case": "G", "member": "N0N1", "qy": -10}])
    beam = replace(beam, members=[member("N0", "N1", "HEA 300", "S355")])
    assert beam.stability() == pytest.approx(12 * 0.355 * fr.FR_SECTION("HEA 300", "wel_y") / 360, rel=1e-3)


def test_a_cross_brace_buckles_unless_it_may_go_slack():
    area, inertia = (fr.FR_SECTION("CHS 42x3", item) for item in ("area", "iy"))
    assert braced_bay("yes").stability() == pytest.approx(0.6 * 23.5 * area / 20, rel=0.03)
    *_, last = braced_bay(None).stability("hinges")
    assert (last[1], last[7]) == ("DB", pytest.approx(-(np.pi**2) * 2.1 * inertia / 25))


def test_slack_braces_hold_a_frame_that_gravity_alone_loads():
    assert braced_bay("yes", push=0).stability() > 10


@settings(max_examples=8)
@given(st.floats(0.05, 20), st.sampled_from(range(4)), st.floats(0.2, 0.8))
def test_the_same_frame_typed_another_way_has_the_same_factor(scale, at, share):
    """Its loads are scaled, and one member is divided and turned round."""
    old = SWAYING.members[at]
    nodes = {one["id"]: one for one in SWAYING.nodes}
    start, end = nodes[old["from"]], nodes[old["to"]]
    middle = node("M", *(start[axis] + share * (end[axis] - start[axis]) for axis in "xy"))
    halves = [old | {"from": "M", "to": old["from"]}, old | {"id": "half", "from": old["to"], "to": "M"}]
    loads = SWAYING.loads + [load | {"member": "half"} for load in SWAYING.loads if load.get("member") == old["id"]]
    other = Structure([*SWAYING.nodes, middle], [*halves, *(one for one in SWAYING.members if one is not old)], loads)
    for item in ("load_factor", "alpha_cr", "load_factor_plastic"):
        assert scale * other.scaled(scale).stability(item) == pytest.approx(SWAYING.stability(item), rel=4e-3)


def test_stated_units_are_converted():
    nodes, members, _ = SWAYING.tables()[:3]
    in_mm = [["id", "x, mm", "y, mm", "support"], *([name, 1000 * x, 1000 * y, held] for name, x, y, held in nodes[1:])]
    loads = [["node", "member", "fx, т", "qy_plan, кгс/м"], ["B", None, 10 / 9.80665, None]]
    loads += [[None, name, None, -5000 / 9.80665] for name in ("BC", "CD")]
    assert fr.FR_STABILITY(in_mm, members, loads) == pytest.approx(SWAYING.stability())
    with pytest.raises(ValueError, match="the nodes are in m"):
        fr.FR_STABILITY([nodes[0], *in_mm[1:]], members, loads)


@pytest.mark.parametrize(
    ("structure", "cause"),
    [
        (storeys([("HEB 300", "HEB 300")] * 12, ["IPE 400"] * 12, bays=4), "100 may bend; found 108"),
        (truss(60, 3, 51, "SHS 140x6", "SHS 80x4", 1, 1), "up to 200 members"),
        (replace(PORTAL, members=[one | {"slack": "yes"} for one in PORTAL.members]), "can go slack"),
        (replace(PORTAL, members=[one | {"release": "both"} for one in PORTAL.members]), "already a mechanism"),
        (replace(PORTAL, members=[one | {"section": "I 800x200x4x8"} for one in PORTAL.members]), "class 4"),
    ],
)
def test_refusals(structure, cause):
    assert cause in structure.stability("status") and cause in structure.item("status")


@pytest.mark.parametrize(
    ("stiffness", "status"), [(1, "lower the collapse load by about"), (30, "OK"), (1e-5, "too small"), (None, "OK")]
)
def test_the_plastic_frame_warns_of_second_order_and_keeps_its_beta(stiffness, status):
    nodes, _, loads = SWAYING.tables()[:3]
    cases = [["case", "law", "v", "k"], ["G", "normal", 0.1, 1], ["S", "normal", 0.2, 2]]

    def item(name, stiffness):
        members = [one | {"mp": 300, "ei": stiffness and 30_000 * stiffness} for one in SWAYING.members]
        members = table(("id", "from", "to", "mp", "ei"), members)
        return fr.FR_FRAME(nodes, members, loads, cases, [["v", 0.1], ["k", 2], ["rho", 1]], None, name)

    assert status in item("status", stiffness) and item("beta", stiffness) == item("beta", None)

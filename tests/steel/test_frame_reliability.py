from dataclasses import replace

import numpy as np
import pytest

from framerel_addin import udfs as fr
from tests.steel.frame_simulation import simulated_beta
from tests.steel.frames import Structure, member, node, patterned, portal, random_portal, random_truss, storeys, truss
from tests.steel.simulation import Problem
from tests.steel.test_stability import braced_bay

PORTAL = replace(portal(24, 7, 6, "IPE 500", "IPE 450", "S275", 2, 5, wind=3), has_own_weight=True)


def simple_span(section, span, lengths, loads, release=None):
    nodes = [node("A", 0, 0, "pinned"), node("B", span, 0, "roller")]
    return Structure(nodes, [member("A", "B", section, lengths=lengths, release=release)], loads)


@pytest.mark.parametrize("code", ["EN", "DBN"])
@pytest.mark.parametrize("moments", [{"G": 20, "S": 50}, {"G": 30, "Q": 25, "S": 20, "W1": 15, "W2": -60}])
def test_a_held_beam_is_the_same_as_a_member(moments, code):
    loads = [{"case": case, "member": "AB", "qy": -8 * moment / 36} for case, moment in moments.items()]
    beam = replace(simple_span("IPE 270", 6, (0, 0, 0), loads), code=code)
    alone = Problem("IPE 270", (0, 0, 0), {case: (0, moment) for case, moment in moments.items()})
    for item in ("beta", "beta_code", "utilisation"):
        assert beam.item(item) == pytest.approx(alone.item(item, code), abs=0.02)
    assert "W2" in moments or beam.item("gamma_s") == pytest.approx(1, abs=0.02)


@pytest.mark.parametrize("release", [None, "both"])
def test_a_pinned_strut_is_the_same_as_a_member(release):
    """Its check values are those of a plain simulation."""
    loads = [{"case": "G", "node": "B", "fx": -110}, {"case": "S", "node": "B", "fx": -130}]
    strut = simple_span("HEA 200", 7, (7, 7, 7), loads, release)
    found = [strut.item(item) for item in ("utilisation", "beta", "beta_code")]
    assert found == pytest.approx([0.860, 2.73, 2.21], abs=0.02)
    assert strut.item("mode") == "flexural buckling about z: AB"


@pytest.mark.parametrize("draw", [random_portal, random_truss])
@pytest.mark.parametrize("seed", range(4))
def test_random_structures_are_solved(draw, seed):
    structure = draw(seed)
    shares = [row[2] for row in structure.item("modes")[1:]]
    assert 0.5 < structure.item() < 5 and structure.item("status") == "OK"
    assert sum(shares) == pytest.approx(1) and sum(row[7] for row in structure.item("members")[1:]) == pytest.approx(1)


@pytest.mark.slow
@pytest.mark.parametrize("structure", [lambda: random_portal(5, (1.7, 1.8)), lambda: random_truss(4, (1.3, 1.4))])
def test_beta_agrees_with_a_plain_simulation(structure):
    """So few lives allow no closer test; the benchmark's survey takes more."""
    expected, error = simulated_beta(structure(), 500)
    assert structure().item() == pytest.approx(expected, abs=3 * error)


def test_what_makes_a_frame_weaker_never_raises_beta():
    free = [one | {"length_z": 3, "length_lt": 3, "length_lt_negative": 6} for one in PORTAL.members]
    weaker = [PORTAL.scaled(1.1), replace(PORTAL, years=100), replace(PORTAL, members=free)]
    assert all(one.item() < PORTAL.item() - 0.05 for one in weaker)
    assert PORTAL.item() < PORTAL.item("beta_first_order") and replace(PORTAL, code="DBN").item() == PORTAL.item()


def test_the_way_a_member_is_typed_does_not_change_its_flanges():
    members = [one | {"length_lt": 1.5, "length_lt_negative": 5} for one in PORTAL.members]
    turned = [one | {"from": one["to"], "to": one["from"]} for one in members]
    first, second = (replace(PORTAL, members=one) for one in (members, turned))
    assert (first.item(), first.item("utilisation")) == pytest.approx(
        (second.item(), second.item("utilisation")), abs=0.02
    )


def test_own_weight_is_added_or_warned_of():
    bare = replace(PORTAL, has_own_weight=False)
    weights = [
        {"case": "G", "member": one["id"], "qy": -fr.FR_SECTION(one["section"], "mass") * 9.81e-3}
        for one in bare.members
    ]
    assert replace(bare, loads=bare.loads + weights).item("utilisation") == pytest.approx(PORTAL.item("utilisation"))
    assert "own weight is not added" in bare.item("status")


def test_a_portal_that_sways_elastically_fails():
    """Plastic theory sees only squashing here. The columns' critical load is below π²·EI/(2·h)², which is 202 kN."""
    frame = portal(12, 10, 0, "IPE 240", "IPE 400", "S235", 0, 0)
    loads = [{"case": case, "node": name, "fy": -size} for case, size in (("G", 150), ("S", 80)) for name in "BD"]
    frame = replace(frame, loads=loads)
    assert frame.item() < 0 and frame.item("beta_first_order") > 6 and frame.item("utilisation") > 1
    assert frame.item("mode").startswith("sway") and "buckles elastically" in frame.item("status")


def test_a_flat_portal_that_spreads_is_found():
    """The fibre model gives it 0.70 of its plastic collapse load, though α_cr is five times that."""
    frame = portal(40, 5, 6, "IPE 500", "IPE 360", "S355", 1.5, 2.2, base="fixed")
    assert frame.item() == pytest.approx(frame.scaled(1 / 0.69).item("beta_first_order"), abs=0.3)


def test_a_truss_with_light_webs_fails_by_buckling():
    structure = truss(24, 3.15, 8, "2L100x8", "2L50x5", 14.5, 29)
    assert structure.item() < 0 and structure.item("utilisation") > 2
    assert structure.item("mode").startswith("flexural buckling") and structure.item("governing") in ("L0U0", "U7L8")


def test_cross_braces():
    taut, slack = braced_bay(None, push=10), braced_bay("yes", push=10)
    assert "column slack" in taut.item("status") and slack.item() > taut.item() + 3
    assert slack.item("mode") == "yield in tension: AC"


def test_high_shear_weakens_a_short_beam():
    loads = [{"case": case, "member": "AB", "at": 0.5, "fy": -size} for case, size in (("G", 130), ("S", 190))]
    forces = [["member", "case", "my", "vz"], ["M", "G", 130 * 0.2, 65], ["M", "S", 190 * 0.2, 95]]
    members, _, actions, settings = Problem("IPE 270", (0, 0, 0), {"G": (0, 0), "S": (0, 0)}).tables()
    beam = simple_span("IPE 270", 0.8, (0, 0, 0), loads)
    assert beam.item() == pytest.approx(fr.FR_STEEL_MEMBER(members, forces, actions, settings), abs=0.03)


def test_a_case_that_the_actions_lack_is_refused():
    nodes, members, loads, actions, settings = PORTAL.tables()
    assert "W2" in fr.FR_STEEL_FRAME(nodes, members, loads, actions[:-1], settings, "status")
    assert "lacks rho" in fr.FR_STEEL_FRAME(nodes, members, loads, actions, settings[:-1], "status")


def test_the_governing_mode_can_be_drawn():
    _, *hinges = fr.FR_SKETCH(*PORTAL.tables()[:3], PORTAL.item("shapes"), 1, 50, "hinges")
    assert len(hinges) >= 2 and np.all(np.array(hinges) > 0)


@pytest.mark.parametrize("code", ["EN", "DBN"])
def test_a_few_of_many_combinations_give_the_check_of_all(monkeypatch, code):
    frame = patterned(storeys([("HEB 200", "HEB 220")] * 2, ["IPE 330"] * 2, bays=3))
    checks = []
    for most in (16, 10_000):
        monkeypatch.setattr("framerel.structures.steel_frames.code_check.most_combinations", lambda _, most=most: most)
        check = replace(frame, code=code).result().check
        checks.append((len(check.combinations), check.full_use, [one.utilisation for one in check.members]))
    (few, rough_scale, rough), (many, scale, exact) = checks
    assert few == 16 < many
    assert rough_scale == pytest.approx(scale, rel=1e-3) and rough == pytest.approx(exact, abs=0.01)

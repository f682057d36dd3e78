"""Frames as an office types them: rounded nodes, bars, token values, squash loads and alternative cases."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import optimize
from scipy.special import ndtr

from framerel import (
    Case,
    Frame,
    FramerelError,
    InputError,
    Load,
    Member,
    Node,
    Steel,
    collapse,
    failure_paths,
    frame_reliability,
    gamma_s,
    make_law,
    minimum_weight,
)
from framerel_addin import udfs as fr
from tests.structures.examples import office, pitched_portal
from tests.structures.oracle import Oracle


def chain(points, mp=100, **load):
    """Pinned at both ends, with a distributed load on every part."""
    nodes = [Node(str(at), x, y, "pinned" if at in (0, len(points) - 1) else None) for at, (x, y) in enumerate(points)]
    members = [Member(f"m{at}", str(at), str(at + 1), mp) for at in range(len(points) - 1)]
    return Frame(nodes, members, [Load("S", member=member.id, **load) for member in members])


def portal(extra=(), length=1.0, force=1.0, q=-20, mp=100):
    """Fixed, 6 wide and 4 high, with 40 at the left eave."""
    points = [("A", 0, 0, "fixed"), ("B", 0, 4, None), ("C", 6, 4, None), ("D", 6, 0, "fixed")]
    nodes = [Node(name, x * length, y * length, support) for name, x, y, support in points]
    members = [Member(name, *name, mp * force * length) for name in ("AB", "BC", "DC")]
    loads = [Load("W", "B", fx=40 * force), Load("G", member="BC", qy=q * force / length)]
    return Frame(nodes, [*members, *extra], loads)


def column(fy=-600):
    nodes = [Node("A", 0, 0, "fixed"), Node("B", 0, 4)]
    return Frame(nodes, [Member("C", "A", "B", 100, npl=1000)], [Load("Q", "B", fx=25, fy=fy)])


def texts(result):
    return " ".join(map(str, result.warnings))


@pytest.mark.parametrize("size", [(1, 1), (2, 1), (2, 2), (3, 2), (6, 3), (10, 4)])
def test_office_frames_have_an_answer(size):
    """Now and then a run's check meets a rare mechanism, and honestly reports a larger error."""
    results = [frame_reliability(*office(*size, axial="none"), seed=seed) for seed in range(3)]
    one_beam = 6.164  # the β of one beam's mechanism, by integration
    assert all(4 < result.beta < one_beam + 3 * result.pf_error / one_beam for result in results)
    assert np.median([result.pf_error for result in results]) < 0.025
    assert size != (1, 1) or results[0].beta > 6.14


@pytest.mark.parametrize("digits", [2, 3, 5, 7, 11])
@pytest.mark.parametrize("places", [[2], [1, 2, 4, 5]])
def test_a_rounded_node_makes_no_arch(places, digits):
    result = collapse(chain([(x, round(x / 3, digits)) for x in (0, *places, 6)], qy_plan=-10))
    assert result.load_factor == pytest.approx(8 * 100 / (10 * 36), rel=3e-3 if digits == 2 else 3e-4)
    assert result.warnings == ()


def test_rounded_parallel_legs_still_sway():
    """Three raking legs under a rigid beam. They are parallel on the drawing, and not quite so as typed."""

    def raked(digits):
        nodes = [Node(f"A{at}", x, 0, "fixed") for at, x in enumerate((0, 10 / 3, 20 / 3))]
        nodes += [Node(f"B{at}", node.x + 1 / 7, 4) for at, node in enumerate(nodes)] + [Node("T", 3.5, 6)]
        members = [Member(f"C{at}", f"A{at}", f"B{at}", 100) for at in range(3)]
        members += [Member(a + b, a, b, 1000) for a, b in (("B0", "B1"), ("B1", "B2"), ("B0", "T"), ("B1", "T"))]
        members.append(Member("B2T", "B2", "T", 1000))
        rounded = [replace(node, x=round(node.x, digits)) for node in nodes]
        return collapse(Frame(rounded, members, [Load("W", "B0", fx=50)])).load_factor

    assert raked(3) == pytest.approx(6 * 100 / (50 * 4), rel=1e-3)


def test_a_real_arch_is_kept_and_a_very_flat_one_is_named():
    def half_spans(rise):
        return collapse(chain([(0, 0), (5, rise), (10, 0)], qy_plan=-10))

    propped = (6 + 4 * 2**0.5) * 100 / (10 * 25)
    assert (half_spans(1).load_factor, half_spans(1).warnings) == (pytest.approx(propped), ())
    assert "m0, m1 are nearly in line" in texts(half_spans(0.1))


@pytest.mark.parametrize("token", [0, 1e-6, 0.1, 1, 1000])
def test_a_token_mp_in_newtons_and_millimetres(token):
    diagonal = Member("AC", "A", "C", token, "both", npl=1e5)
    sway = (4 * 100 / 4 + 100 * 6 / 52**0.5) / 40
    assert sway == pytest.approx(4.580, abs=5e-4)
    assert collapse(portal([diagonal], 1000, 1000, q=-2)).load_factor == pytest.approx(sway)
    assert collapse(portal([replace(diagonal, release=None)], 1000, 1000, q=-2)).load_factor == pytest.approx(
        sway, 1e-4
    )


@pytest.mark.parametrize("rigid", [1e6, 1e12, 1e20])
def test_a_token_mp_for_a_rigid_member(rigid):
    frame = portal()
    members = [replace(member, mp=rigid) if member.id == "BC" else member for member in frame.members]
    assert collapse(Frame(frame.nodes, members, frame.loads)).load_factor == pytest.approx(4 * 100 / (40 * 4))


def test_a_truss_of_bars():
    nodes = [Node("A", 0, 0, "pinned"), Node("B", 8, 0, "roller"), Node("C", 4, 3)]
    bars = [Member("AB", "A", "B", 0, npl=100), Member("AC", "A", "C", 0, npl=400), Member("BC", "B", "C", 0, npl=400)]
    frame = Frame(nodes, bars, [Load("P", "C", fy=-90)])
    assert (collapse(frame).load_factor, collapse(frame).m0) == (pytest.approx(100 / 60), 0)
    result = frame_reliability(frame, {"P": Case(make_law("normal", 1, 0.1))}, Steel(0.1, 0, 0, 1, axial="curve"))
    assert (result.beta, result.mechanisms[0].kind) == (pytest.approx(40 / np.hypot(10, 6), abs=1e-3), "axial")
    assert next(one.name for one in result.contributions if one.level == "member") == "AB"


def test_a_bar_is_told_what_it_cannot_do():
    tie = Member("AC", "A", "C", 0)
    assert "taken to carry any axial force: AC" in texts(collapse(portal([tie])))
    assert collapse(portal([tie])).load_factor == pytest.approx(16 * 100 / (20 * 36))
    frame = portal([tie])
    with pytest.raises(InputError, match="AC has mp 0, so it carries no load across it"):
        collapse(Frame(frame.nodes, frame.members, [Load("G", member="AC", qy=-1)]))
    cases = dict.fromkeys("GW", Case(make_law("normal", 1, 0.2)))
    assert failure_paths(frame, cases, Steel(0.1, 0, 1)).beta == pytest.approx(1.2222 / np.hypot(0.22222, 0.2), 1e-3)
    assert minimum_weight(frame).groups["AC"][0] == 0


def test_m0_multiplies_mp_alone():
    assert 100 * collapse(column()).m0 == pytest.approx(100 / (1 - 0.6**1.5))
    squashed = collapse(column(-1200))
    assert squashed.load_factor == pytest.approx(optimize.brentq(lambda f: f + (1.2 * f) ** 1.5 - 1, 0, 1))
    assert "axial force alone exceeds npl in C" in texts(squashed)
    with pytest.raises(InputError, match="no factor on mp is enough"):
        _ = squashed.m0


def test_the_required_m0_gives_the_target_with_axial_force():
    cases, steel = {"Q": Case.from_code("normal", 0.1, 2)}, Steel(0.07, 1.64, 1, axial="curve")
    result = gamma_s(column(), cases, steel, target_beta=3.8)
    assert result.m0_plastic == pytest.approx(1 / (1 - 0.6**1.5))
    # With one strength r and one load q, the column fails where q/r passes its load factor.
    factor = optimize.brentq(lambda f: f / result.m0_required + (0.6 * f) ** 1.5 - 1, 0, 9)
    strength, load = factor / (1 - 1.64 * 0.07), 1 / 1.2
    assert (strength - load) / np.hypot(0.07 * strength, 0.1 * load) == pytest.approx(3.8, abs=0.004)
    assert frame_reliability(column(), cases, replace(steel, m0=result.m0_required)).beta == pytest.approx(
        3.8, abs=0.004
    )
    with pytest.raises(FramerelError, match="axial force alone in C keeps it lower"):
        gamma_s(column(), cases, steel, target_beta=9)


@pytest.mark.parametrize(("at", "moment"), [(0, -80), (1e-6, -80), (1, 80)])
def test_a_moment_at_a_released_end_stays_in_the_member(at, moment):
    nodes = [Node("A", 0, 0, "fixed"), Node("B", 6, 0, "fixed")]
    loads = [Load("Q", member="AB", qy=-5), Load("Q", member="AB", m=moment, at=at)]
    x = np.linspace(0, 6, 6001)
    largest = (80 * (1 - x / 6) + 2.5 * x * (6 - x)).max()
    assert collapse(Frame(nodes, [Member("AB", "A", "B", 100, "both")], loads)).load_factor == pytest.approx(
        100 / largest, rel=1e-5
    )


def test_a_member_with_no_group_joins_none():
    nodes = [Node(str(x), x, 0, "pinned") for x in (0, 4, 8, 16)]

    def weight(ids):
        members = [
            Member(name, nodes[at].id, nodes[at + 1].id, 1, group=("1", "1", None)[at]) for at, name in enumerate(ids)
        ]
        return minimum_weight(Frame(nodes, members, [Load("Q", member=name, fy=-100, at=0.5) for name in ids]))

    assert weight("321").weight == pytest.approx(weight("abc").weight) == pytest.approx(1867, abs=0.5)
    assert list(weight("321").groups) == ["1", "(1)"]


def winds(**groups):
    """A cantilever with mp 100 and a moment of 50 ± 15 from either side."""
    nodes = [Node("A", 0, 0, "fixed"), Node("B", 0, 1)]
    loads = [Load(name, "B", fx=50 * way) for name, way in (("left", 1), ("right", -1)) if name in groups]
    cases = {name: Case(make_law("normal", 1, 0.3), group=group) for name, group in groups.items()}
    return Frame(nodes, [Member("AB", "A", "B", 100, brittle=True)], loads), cases, Steel(0, 0, 0)


@pytest.mark.parametrize("solve", [frame_reliability, failure_paths])
def test_cases_of_a_group_act_one_at_a_time(solve):
    one = ndtr(-50 / 15)
    assert solve(*winds(left="W")).pf == pytest.approx(one, rel=0.02)
    assert solve(*winds(left="Вітер", right="вітер")).pf == pytest.approx(2 * one - one**2, rel=0.02)
    assert solve(*winds(left="a", right="b")).pf == pytest.approx(2 * ndtr(-100 / (15 * 2**0.5)), rel=0.02)


def test_each_result_takes_the_worst_combination():
    frame, cases, steel = pitched_portal()
    cases["right"] = replace(cases["right"], design=1.5)
    result = frame_reliability(frame, cases, steel)
    oracle = Oracle(frame, cases, steel)
    at_design = oracle.load_factor_at(np.append(np.ones(oracle.sections), [1, 1, 1, 1.5]))
    assert result.load_factor == pytest.approx(at_design, rel=1e-4)
    assert {one.alternatives for one in result.mechanisms[:2]} == {("left",), ("right",)}
    plastic = gamma_s(frame, cases, steel).m0_plastic
    assert frame_reliability(frame, cases, replace(steel, m0=plastic)).load_factor == pytest.approx(1)


def test_a_load_that_relieves_is_named_until_it_may_be_absent():
    frame = chain([(0, 0), (6, 0)], qy=-10)
    frame = Frame(frame.nodes, frame.members, [*frame.loads, Load("suction", member="m0", qy=4)])
    cases = {"S": Case(make_law("normal", 1, 0.3)), "suction": Case(make_law("gumbel", 1, 0.2), group="wind")}
    assert "β counts on suction" in texts(frame_reliability(frame, cases, Steel(0.1, 0, 0)))
    calm = frame_reliability(frame, cases | {"calm": Case(make_law("constant", 0, 0), group="wind")}, Steel(0.1, 0, 0))
    assert (calm.beta, calm.warnings) == (pytest.approx(55 / np.hypot(10, 13.5), abs=0.005), ())


def test_groups_in_cells():
    nodes = [["id", "x", "y", "support"], ["A", 0, 0, "fixed"], ["B", 0, 1, None]]
    members = [["id", "from", "to", "mp"], ["AB", "A", "B", 100]]
    loads = [["case", "node", "fx"], ["L", "B", 50], ["R", "B", -50]]
    cases = [["case", "law", "v", "k", "Група"], ["L", "normal", 0.3, 0, 1], ["R", "normal", 0.3, 0, "1"]]
    arguments = nodes, members, loads, cases, [["v", 0], ["k", 0], ["rho", 0]], None
    assert fr.FR_FRAME(*arguments, "pf") == pytest.approx(2 * ndtr(-50 / 15), rel=0.005)
    assert {row[-1] for row in fr.FR_FRAME(*arguments, "mechanisms")[1:]} == {"L: AB start", "R: AB start"}


def test_too_many_combinations_are_refused():
    frame, cases, steel = winds(left="W")
    cases |= {f"{group}{at}": replace(cases["left"], group=group) for group in "abcd" for at in range(4)}
    with pytest.raises(InputError, match="256 combinations; the limit is 128"):
        frame_reliability(frame, cases, steel)


def loaded_columns(force):
    frame = portal()
    members = [replace(one, mp=80, npl=900) if one.id != "BC" else one for one in frame.members]
    loads = [Load("Q", "B", fx=15, fy=-force), Load("Q", "C", fy=-force), Load("Q", member="BC", qy=-10)]
    return Frame(frame.nodes, members, loads), {"Q": Case.from_code("gumbel", 0.15, 3)}


@pytest.mark.parametrize("axial", ["none", "flat"])
def test_an_npl_that_is_not_used_is_named_where_it_matters(axial):
    steel = Steel(0.07, 2, 0.5, axial=axial)
    assert "npl is not used, but it lowers" in texts(frame_reliability(*loaded_columns(1330), steel))
    assert frame_reliability(*loaded_columns(10), steel).warnings == ()


@pytest.mark.parametrize("force", [650, 750])
def test_the_frame_coefficient_of_heavily_loaded_columns(force):
    steel = Steel(0.07, 2, 0.5, axial="curve")
    result = gamma_s(*loaded_columns(force), steel)
    reached = frame_reliability(*loaded_columns(force), replace(steel, m0=result.m0_required))
    assert reached.beta == pytest.approx(result.beta_element, abs=0.012)


def test_the_gain_is_for_mp_alone():
    cases, steel = {"Q": Case(make_law("normal", 0.45, 0.05))}, Steel(0.07, 0, 1, axial="curve")
    weaker, result, stronger = (frame_reliability(column(-1500), cases, replace(steel, m0=m0)) for m0 in (1.9, 2, 2.1))
    gain = next(one.gain for one in result.contributions if one.level == "member")
    assert gain == pytest.approx(stronger.beta_min - weaker.beta_min, rel=0.05)


@pytest.mark.parametrize(("at", "rise", "npl"), [(6, 0.28, None), (6, 0.03, 1e9), (0.3, 0.03, None)])
def test_every_flat_arch_with_no_real_limit_is_named(at, rise, npl):
    frame = chain([(0, 0), (at, rise), (12, 0)], qy_plan=-10)
    members = [replace(member, npl=npl) for member in frame.members]
    assert "nearly in line" in texts(collapse(Frame(frame.nodes, members, frame.loads)))


def test_a_gross_overload_is_told_by_its_load_factor():
    cases = dict.fromkeys("GW", Case(make_law("lognormal", 1000, 50)))
    with pytest.raises(FramerelError, match=r"sure to collapse.*load factor is 0.00175"):
        frame_reliability(
            portal(), {name: replace(case, design=1000) for name, case in cases.items()}, Steel(0.05, 0, 0)
        )

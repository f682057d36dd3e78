"""A sample of the generator's frames against the independent method, and what must not change a result.

`python -m tests.benchmarks.survey` runs a thousand.
"""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from framerel import Frame, Node, collapse, frame_reliability
from tests.structures.generator import ordinary_frame
from tests.support import case

ERRORS = 4.5
"""Sampled results may differ by this many standard errors, which chance alone does once in 150,000 times."""
MINOR_MECHANISM = 0.01
"""And by this share of pf more, for a minor mechanism that the search may miss (docs/methods/plastic-frames.md)."""
SMALL = 30
problems = st.integers(0, 10**6).map(ordinary_frame).filter(lambda problem: len(problem.frame.members) < 14)


def allowed(*errors):
    return ERRORS * np.linalg.norm(errors) + MINOR_MECHANISM


def assert_same(problem, frame, steel=None):
    assert collapse(frame).load_factor == pytest.approx(
        collapse(problem.frame).load_factor, rel=1e-3 if steel else 1e-6
    )
    rest = problem.cases, steel or problem.steel, problem.correlation
    first, second = frame_reliability(problem.frame, *rest), frame_reliability(frame, *rest)
    assert second.beta_min == pytest.approx(first.beta_min, abs=0.01)
    assert second.pf == pytest.approx(first.pf, rel=allowed(first.pf_error, second.pf_error, 0.002), abs=0)


@pytest.mark.parametrize("seed", [case(seed, is_slow=seed >= 10) for seed in range(30)])
def test_an_ordinary_frame_agrees_with_the_independent_method(seed):
    problem = ordinary_frame(seed)
    result, oracle = frame_reliability(*problem.arguments), problem.oracle()
    assert len(result.model.sections) == oracle.sections
    design = np.ones(oracle.sections + len(problem.cases))
    assert result.load_factor == pytest.approx(oracle.load_factor_at(design), rel=1e-3)
    assert result.ditlevsen[0] <= result.pf <= result.ditlevsen[1]
    assert result.pf_error < 0.02
    if oracle.sections * len(oracle.combinations) <= SMALL:
        pf, error = oracle.estimate()
        assert result.pf == pytest.approx(pf, rel=allowed(result.pf_error, error), abs=0)


@settings(max_examples=8)
@given(problems, st.sampled_from([1e-3, 1e3, 1 / 0.3048]), st.sampled_from([1e-3, 1e3, 1 / 9.81]))
def test_units_do_not_matter(problem, length, force):
    def scaled(load):
        spread = {name: getattr(load, name) * force / length for name in ("qx", "qy", "qx_plan", "qy_plan")}
        return replace(load, fx=load.fx * force, fy=load.fy * force, **spread)

    frame = problem.frame
    nodes = [replace(node, x=node.x * length, y=node.y * length) for node in frame.nodes]
    members = [replace(member, mp=member.mp * force * length, npl=member.npl * force) for member in frame.members]
    assert_same(problem, Frame(nodes, members, list(map(scaled, frame.loads))))


@pytest.mark.slow
@settings(max_examples=8)
@given(problems)
def test_mirroring_does_not_matter(problem):
    frame = problem.frame
    nodes = [replace(node, x=100 - node.x) for node in frame.nodes]
    loads = [replace(load, fx=-load.fx, qx=-load.qx, qx_plan=-load.qx_plan) for load in frame.loads]
    assert_same(problem, Frame(nodes, frame.members, loads))


@pytest.mark.slow
@settings(max_examples=8)
@given(problems, st.randoms(use_true_random=False))
def test_the_order_of_rows_and_the_direction_of_members_do_not_matter(problem, random):
    frame = problem.frame
    turned = {member.id for member in frame.members if random.random() < 0.5}
    members = [replace(one, start=one.end, end=one.start) if one.id in turned else one for one in frame.members]
    loads = [replace(load, at=1 - load.at) if load.at and load.member in turned else load for load in frame.loads]
    assert_same(problem, Frame(*(random.sample(rows, len(rows)) for rows in (frame.nodes, members, loads))))


@pytest.mark.slow
@settings(max_examples=12)
@given(problems, st.integers(0, 100), st.floats(0.1, 0.9))
def test_splitting_a_member_at_a_rounded_node_does_not_matter(problem, pick, share):
    """The node is one more section, so β stays only if all sections have one strength."""
    frame = problem.frame
    member = frame.members[pick % len(frame.members)]
    assume(member.release is None and not any(load.at for load in frame.loads))
    x, y = (np.array([1 - share, share]) @ frame.xy[frame.ends[pick % len(frame.members)]]).round(3)
    parts = [replace(member, end="new"), replace(member, id="rest", start="new")]
    members = [one for one in frame.members if one is not member] + parts
    loads = [*frame.loads, *(replace(load, member="rest") for load in frame.loads if load.member == member.id)]
    split = Frame([*frame.nodes, Node("new", x, y)], members, loads)
    assert_same(problem, split, replace(problem.steel, rho=1, rho_member=None))


@pytest.mark.slow
@settings(max_examples=10)
@given(problems, st.floats(-1.2, 1.2))
def test_one_more_alternative_never_raises_beta(problem, size):
    frame, cases = problem.frame, dict(problem.cases)
    cases["wind"] = cases["another"] = replace(cases["wind"], group="wind")
    forces = ("fx", "qx", "qx_plan", "qy_plan")
    winds = [load for load in frame.loads if load.case == "wind"]
    other = [replace(load, case="another", **{name: size * getattr(load, name) for name in forces}) for load in winds]
    before = frame_reliability(frame, {name: cases[name] for name in frame.cases}, problem.steel)
    after = frame_reliability(Frame(frame.nodes, frame.members, [*frame.loads, *other]), cases, problem.steel)
    assert after.pf > before.pf * (1 - allowed(before.pf_error, after.pf_error, 0.001))
    assert after.beta_min < before.beta_min + 0.005

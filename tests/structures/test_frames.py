import itertools
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import linalg, optimize
from scipy.special import ndtr

from framerel import (
    Case,
    Frame,
    Load,
    Member,
    Node,
    Series,
    Steel,
    collapse,
    frame_reliability,
    gamma_s,
    interference,
    make_law,
    minimum_weight,
    regular_frame,
)
from framerel.structures.frames.programme import Programme
from framerel.structures.frames.reliability import model_and_scatter
from framerel.structures.frames.statics import plastic_model
from framerel_addin import udfs as fr
from framerel_addin.functions.examples import FRAME, FRAME_STATISTICS
from tests.structures.examples import beam, two_storey

CASES = {"Wind": Case(make_law("normal", 0.1, 0.3)), "Floor": Case(make_law("normal", 0.6, 0.12))}


@st.composite
def small_frames(draw, spread=False):
    storeys, bays = draw(st.sampled_from([(1, 1), (1, 2), (2, 1)]))
    rng = np.random.default_rng(draw(st.integers(0, 10**6)))
    frame = regular_frame(
        rng.uniform(3, 5, storeys), rng.uniform(4, 8, bays), [1], [1], rng.uniform(10, 50, storeys), [80], [10 * spread]
    )
    nodes = [
        replace(n, support=rng.choice(["fixed", "pinned"]))
        if n.support
        else replace(n, x=n.x + rng.uniform(-0.5, 0.5), y=n.y + rng.uniform(-0.5, 0.5))
        for n in frame.nodes
    ]
    loads = [replace(load, at=rng.uniform(0.25, 0.75)) if load.at else load for load in frame.loads]
    return Frame(nodes, [replace(m, mp=rng.uniform(1, 3)) for m in frame.members], loads)


def all_mechanisms(model):
    """By brute force: (dissipation, work) of every minimal set of hinges, in both directions."""
    checks = list({check.section: check for check in sorted(model.checks, key=lambda c: -c.mp)}.values())
    checks.sort(key=lambda check: check.section)
    rows = np.zeros((len(checks), model.unknowns + len(model.cases)))
    for row, check in zip(rows, checks, strict=True):
        np.add.at(row, *check.row(check.start, model.unknowns))
    moments = rows @ linalg.null_space(np.hstack([model.equilibrium, model.loading]))
    factors = linalg.null_space(np.hstack([model.equilibrium, model.loading]))[model.unknowns :]
    relations = linalg.null_space(np.vstack([moments, -factors]).T, 1e-9).T  # rows: rotations·M = work·q
    found = {}
    for rigid in itertools.combinations(range(len(checks)), len(relations) - 1):
        mix = linalg.null_space(relations[:, rigid].T, 1e-9)
        if mix.shape[1] == 1:
            turns, work = np.split(mix[:, 0] @ relations, [len(checks)])
            found[tuple(np.abs(turns) > 1e-8)] = np.abs(turns) * [check.mp for check in checks], work
    return [(dissipation, sign * work) for dissipation, work in found.values() for sign in (1, -1)]


@settings(max_examples=25)
@given(small_frames(), st.sampled_from([0, 0.4, 0.9]))
def test_the_search_agrees_with_exhaustive_enumeration(frame, rho):
    plastic, every = collapse(frame), all_mechanisms(plastic_model(frame))
    assert plastic.load_factor == pytest.approx(min(d.sum() / w.sum() for d, w in every if w.sum() > 1e-9))
    assert len(plastic.model.elementary) == len(plastic.model.sections) - plastic.redundancy
    mean = plastic.m0 / 0.8
    means = np.array([mean * d.sum() - w @ [0.1, 0.6] for d, w in every])
    slopes = np.array(
        [[*(0.1 * mean * (1 - rho) ** 0.5 * d), 0.1 * mean * rho**0.5 * d.sum(), *(-w * [0.3, 0.12])] for d, w in every]
    )
    sds = np.linalg.norm(slopes, axis=1)
    result = frame_reliability(frame, CASES, Steel(0.1, 2, rho, m0=plastic.m0))
    assert result.beta_min == pytest.approx((means / sds).min())
    assert result.pf == pytest.approx(Series(means / sds, slopes @ slopes.T / np.outer(sds, sds)).pf, rel=0.01, abs=0)


@settings(max_examples=20)
@given(small_frames(spread=True))
def test_units_numbering_direction_and_mirroring_do_not_matter(frame):
    other = Frame(
        [replace(node, x=-1000 * node.x, y=1000 * node.y) for node in frame.nodes][::-1],
        [replace(m, start=m.end, end=m.start, mp=1e6 * m.mp) for m in frame.members][::-1],
        [replace(load, fx=-1000 * load.fx, fy=1000 * load.fy, at=load.at and 1 - load.at) for load in frame.loads][
            ::-1
        ],
    )
    steel = Steel(0.1, 2, 0.3, 0.7, m0=collapse(frame).m0)
    assert collapse(other).m0 == pytest.approx(steel.m0)
    first, second = (frame_reliability(one, CASES, steel) for one in (frame, other))
    assert (second.beta_min, second.pf) == (
        pytest.approx(first.beta_min, abs=2e-3),
        pytest.approx(first.pf, rel=4.5 * np.hypot(first.pf_error, second.pf_error), abs=0),
    )


@pytest.mark.parametrize("m0", [0.75, 0.45])
def test_skewed_correlated_loads_against_plain_sampling_of_the_programme(m0):
    frame = regular_frame([4], [6, 5], [100], [140], [60], [0], [25])
    cases = {"Wind": Case(make_law("gumbel", 0.8, 0.35)), "Floor": Case(make_law("gumbel", 1, 0.25))}
    steel = Steel(0.1, 0, 0.3, 0.8, "lognormal", m0)
    model, scatter = model_and_scatter(frame, cases, steel, 0.3)
    programme = Programme(model, m0)
    points = scatter.to_x(np.random.default_rng(1).standard_normal((6000, scatter.dimension)))
    failed = np.mean([programme.solve(x[:-2], x[-2:]).load_factor(x[:-2], x[-2:]) < 1 for x in points])
    assert frame_reliability(frame, cases, steel, 0.3).pf == pytest.approx(
        failed, abs=3.5 * np.sqrt(failed * (1 - failed) / 6000)
    )


@pytest.mark.parametrize(
    ("frame", "factor"),
    [
        (beam("pinned", "roller", [{"fy": -1, "at": 0.3}]), 300 / 2.1),
        (beam("fixed", None, [{"qy": -1}]), 6),
        (beam("fixed", "fixed", [{"fy": -1, "at": 0.5}], release="end"), 180),
        (beam("pinned", "roller", [{"m": 1, "at": 0.25}]), 400),
        (beam("fixed", None, [{"m": 2, "at": 1}]), 150),
        (
            Frame(
                [Node("A", 0, 0, "pinned"), Node("B", 8, 6, "roller")],
                [Member("R", "A", "B", 8)],
                [Load("S", member="R", qy_plan=-1)],
            ),
            1,
        ),
        (
            Frame(
                [Node("A", 0, 0, "pinned"), Node("B", 8, 6, "roller")],
                [Member("R", "A", "B", 10)],
                [Load("S", member="R", qy=-1)],
            ),
            1,
        ),
    ],
)
def test_collapse_in_closed_form(frame, factor):
    assert collapse(frame).load_factor == pytest.approx(factor)


def test_a_hinge_at_a_load_point_counts_once_under_a_distributed_load():
    frame = beam("pinned", "roller", [{"fy": -60, "at": 0.5}, {"qy": -4}])
    assert frame_reliability(frame, {"W": Case(make_law("normal", 1, 0.2))}, Steel(0.1, 0, 0)).beta == pytest.approx(2)


@pytest.mark.parametrize(("mean", "sd"), [(0, 12), (5, 11), (24, 4)])
def test_a_fixed_beam_has_three_sections_whichever_way_its_load_acts(mean, sd):
    """With the hinge at its true place, q = 2·(√(M1 + M2) + √(M2 + M3))²/L²."""
    nodes, weights = np.polynomial.hermite_e.hermegauss(24)
    left, span, right = np.meshgrid(*[300 + 30 * nodes] * 3)
    capacity = 2 * (np.sqrt(left + span) + np.sqrt(span + right)) ** 2 / 100
    expected = (
        (ndtr((mean - capacity) / sd) + ndtr((-mean - capacity) / sd))
        @ weights
        @ weights
        @ weights
        / weights.sum() ** 3
    )
    result = frame_reliability(
        beam("fixed", "fixed", [{"qy": -1}]), {"W": Case(make_law("normal", mean, sd))}, Steel(0.1, 0, 0)
    )
    assert result.pf == pytest.approx(expected, rel=0.01)


def test_axial_force_on_a_column():
    column = Frame(
        [Node("A", 0, 0, "fixed"), Node("B", 0, 4)],
        [Member("C", "A", "B", 100, npl=1000)],
        [Load("Q", "B", fx=10, fy=-400)],
    )
    factor = optimize.brentq(lambda f: 0.4 * f + (0.4 * f) ** 1.5 - 1, 0, 9)
    assert collapse(column).load_factor == pytest.approx(factor)
    cases = {"Q": Case(make_law("normal", 1, 0.1))}
    for axial, strength in (("curve", factor), ("flat", 2.125), (None, 2.5)):
        result = frame_reliability(column, cases, Steel(0.1, 0, 1, axial=axial))
        assert result.beta == pytest.approx((strength - 1) / np.hypot(0.1 * strength, 0.1), abs=2e-3)
    assert "axial force is ignored" in str(result.warnings[0])


def test_a_determinate_beam_is_one_section():
    frame, cases = beam("pinned", "roller", [{"fy": -100, "at": 0.5}]), {"W": Case.from_code("gumbel", 0.3, 3)}
    steel = Steel(0.08, 2, 0, law="lognormal")
    expected = interference(make_law("lognormal", 300 / 0.84, 24 / 0.84), make_law("gumbel", 250 / 1.9, 75 / 1.9))
    assert frame_reliability(frame, cases, steel).pf == pytest.approx(expected.pf, rel=0.012)
    result = gamma_s(frame, cases, steel)
    assert (result.gamma_s, result.gamma_s_single) == pytest.approx((1, 1), abs=0.002)


def test_the_required_strength_gives_the_target():
    frame, cases = two_storey()
    required = gamma_s(frame, cases, Steel(0.1, 3, 0.3), target_beta=3.8).m0_required
    assert frame_reliability(frame, cases, Steel(0.1, 3, 0.3, m0=required)).beta == pytest.approx(3.8, abs=0.004)


def test_contributions_of_two_independent_spans():
    nodes = [Node(name, 4 * at, 0, "pinned") for at, name in enumerate("ABC")]
    frame = Frame(
        nodes,
        [Member("L", "A", "B", 130, "end"), Member("R", "B", "C", 140, "start")],
        [Load("Q", member=name, fy=-100, at=0.5) for name in "LR"],
    )
    left, right = ndtr([-30 / 13, -40 / 14])
    result = frame_reliability(frame, {"Q": Case(make_law("constant", 1, 0))}, Steel(0.1, 0, 0))
    rows = [one for one in result.contributions if one.level == "member"]
    assert [one.contribution for one in rows] == pytest.approx([left * (1 - right), right * (1 - left)], rel=0.04)
    stronger = ndtr(-(130.13 - 100) / 13.013)
    assert rows[0].gain == pytest.approx(
        100 * (fr.FR_PF_TO_BETA(stronger + right) - fr.FR_PF_TO_BETA(left + right)), rel=0.1
    )


def test_least_weight_of_a_propped_beam():
    assert minimum_weight(beam("fixed", "roller", [{"qy": -1}])).weight == pytest.approx(
        1000 / (6 + 4 * 2**0.5), rel=1e-5
    )


def test_generated_tables_feed_the_other_functions():
    tables = [
        fr.FR_REGULAR_FRAME([4, 4], 6, [2, 1], [3, 1], [0, 20], [150, 50], None, item)
        for item in ("nodes", "members", "loads")
    ]
    assert fr.FR_COLLAPSE(*tables, "m0") == pytest.approx(42.5)


def changed(table, row, column, value):
    tables = [[list(cells) for cells in one] for one in (*FRAME, *FRAME_STATISTICS)]
    if column is None:
        tables[table][row:] = value
    else:
        tables[table][row][column] = value
    return tables


@pytest.mark.parametrize(
    ("tables", "cause"),
    [
        (changed(2, 0, 4, "Fw"), "unknown header 'Fw'"),
        (changed(2, 0, 4, "Fz"), "out of the structure's plane"),
        (changed(1, 1, 2, "Z"), "unknown node 'Z'"),
        (changed(1, 1, 2, "В"), "Cyrillic"),
        (changed(0, 2, 0, "A"), "duplicate id 'A'"),
        (changed(0, 2, 2, 0), "AB has no length"),
        (changed(0, 7, None, [["G", 9, 9, "fixed"]]), "G is loose"),
        (changed(0, 0, 3, "note"), "already a mechanism"),
        (changed(2, 1, 0, "Wind"), "'Wind' has no statistics"),
        (changed(2, 1, None, [["Q", "B", None, None, -5, None]]), "no mechanism can"),
        (changed(1, 0, 4, "relase"), "misspelt 'release'"),
        (changed(4, 2, 0, "roh"), "did you mean 'rho'"),
        (changed(4, 2, 1, None), "lacks rho"),
        (changed(0, 3, 1, None), "nodes (row 4, column x) is blank"),
        (changed(2, 2, 5, None), "at must be"),
        (changed(2, 2, 0, None), "column case) is blank"),
        (changed(0, 0, None, [["id", "x, m", "y, mm", "support"], *FRAME[0][1:]]), "mixes units"),
    ],
)
def test_refusals_name_the_cause(tables, cause):
    assert cause in fr.FR_FRAME(*tables, None, "status")


def test_tables_as_an_engineer_types_them():
    nodes = [["Вузли рами", None, None, None, None], [None] * 5, ["Опора", " № ", "Х, м", "у [м]", "Примітка"]]
    nodes += [
        ["Защемлення " if support else "-", "ABCDEF".index(name) + 1.0, f"{x},0", y, "вузол"]
        for name, x, y, support in FRAME[0][1:]
    ] + [[None] * 5] * 50
    number = {name: str(at) for at, name in enumerate("ABCDEF", 1)}
    members = [
        ["Марка", "Начало", "Конец", "Mp [kNm]"],
        *([m[0], number[m[1]], number[m[2]] + ".0", m[3]] for m in FRAME[1][1:]),
        ["Разом", None, None, 10],
    ]
    loads = [
        ["Вузол", "Стрижень", "FX", "Fy", "at"],
        ["-", "-", "кН", "кН", "-"],
        [3, None, "20", 0, 0],
        [None, "BE", None, "−150", "50%"],
        [None, "CD", None, -50, "0,5"],
    ]
    assert fr.FR_COLLAPSE(nodes, [list(row) for row in zip(*members, strict=True)], loads, "m0") == pytest.approx(42.5)

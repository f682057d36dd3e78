from dataclasses import replace

import numpy as np
import pytest

from framerel import (
    Case,
    Frame,
    InputError,
    Load,
    Member,
    Node,
    Steel,
    collapse,
    failure_paths,
    frame_reliability,
    make_law,
    regular_frame,
)
from framerel.structures.frames.programme import Programme
from framerel.structures.frames.statics import plastic_model
from framerel.structures.paths.elastic import ElasticFrame
from framerel.structures.paths.simulation import simulate
from tests.structures.examples import beam, tower

SPANS = np.array([3.0, 4.0, 2.5, 3.5])
HELD = [0, 1, 4, 8, 9]  # fixed, roller in the middle, fixed


def beam_moments(released):
    """By the stiffness method: moments at the five nodes per unit load, and per unit moment kept at each release."""
    size = 10 + len(released)
    matrix, freedoms = np.zeros((size, size)), []
    for at, n in enumerate(SPANS):
        own = [2 * at, 2 * at + 1, 2 * at + 2, 2 * at + 3]
        if at in released:
            own[1] = 10 + released.index(at)
        if at == 3 and 4 in released:
            own[3] = 10 + released.index(4)
        local = (
            np.array(
                [
                    [12, 6 * n, -12, 6 * n],
                    [6 * n, 4 * n * n, -6 * n, 2 * n * n],
                    [-12, -6 * n, 12, -6 * n],
                    [6 * n, 2 * n * n, -6 * n, 4 * n * n],
                ]
            )
            / n**3
        )
        matrix[np.ix_(own, own)] += local
        freedoms.append((own, local))
    forces = np.zeros((size, 1 + len(released)))
    forces[[2, 6], 0] = -1, -1.2
    for place, node in enumerate(released):
        sign = 1 if node == 4 else -1
        forces[[10 + place, 2 * node + 1], 1 + place] = sign, -sign
    free = [at for at in range(size) if at not in HELD]
    if np.linalg.matrix_rank(matrix[np.ix_(free, free)], 1e-9) < len(free):
        return None
    moves = np.zeros(forces.shape)
    moves[free] = np.linalg.solve(matrix[np.ix_(free, free)], forces[free])
    ends = [local @ moves[own] for own, local in freedoms]
    return np.array([*(-end[1] for end in ends), ends[-1][3]])


def collapses_step_by_step(strengths, load, brittle, known):
    failed, factor = {}, 0.0
    while True:
        key = tuple(sorted(failed))
        if key not in known:
            known[key] = beam_moments(list(key))
        if known[key] is None:
            return True
        rate, rest = known[key][:, 0] * load, known[key][:, 1:] @ [failed[at] for at in key]
        sound = [at for at in range(5) if at not in failed]
        worst = max(sound, key=lambda at: abs(rate[at] * factor + rest[at]) / strengths[at])
        if abs(rate[worst] * factor + rest[worst]) < strengths[worst] * (1 + 1e-9):
            reach = {
                at: (np.sign(rate[at]) * strengths[at] - rest[at]) / rate[at] for at in sound if abs(rate[at]) > 1e-9
            }
            worst = min(reach, key=reach.get)
            factor = reach[worst]
            if factor > 1:
                return False
        failed[worst] = 0.0 if brittle[worst] else np.sign(rate[worst] * factor + rest[worst]) * strengths[worst]


@pytest.mark.parametrize("rho", [0, 0.7])
@pytest.mark.parametrize("brittle", [[1, 1, 1, 1], [1, 0, 0, 0]])
def test_brittle_sections_against_a_plain_simulation(rho, brittle):
    nodes = [
        Node(str(at), x, 0, {0: "fixed", 2: "roller", 4: "fixed"}.get(at))
        for at, x in enumerate(np.cumsum([0, *SPANS]))
    ]
    frame = Frame(
        nodes,
        [Member(f"m{at}", str(at), str(at + 1), 110, brittle=bool(brittle[at])) for at in range(4)],
        [Load("W", "1", fy=-1), Load("W", "3", fy=-1.2)],
    )
    rng, count, known = np.random.default_rng(3), 12_000, {}
    strengths = 110 + 16.5 * (
        rho**0.5 * rng.standard_normal((count, 1)) + (1 - rho) ** 0.5 * rng.standard_normal((count, 5))
    )
    at_nodes = np.maximum([*brittle, 0], [0, *brittle])
    share = np.mean(
        [
            collapses_step_by_step(row, load, at_nodes, known)
            for row, load in zip(strengths, rng.normal(80, 16, count), strict=True)
        ]
    )
    result = failure_paths(frame, {"W": Case(make_law("normal", 80, 16))}, Steel(0.15, 0, rho))
    assert result.pf == pytest.approx(share, abs=3.5 * (share / count) ** 0.5)
    assert sum(path.pf for path in result.paths) + result.pf_pruned == pytest.approx(result.pf)
    assert result.tree.levels[-1][0] <= result.pf <= result.tree.levels[-1][1]


def test_a_ductile_frame_collapses_at_its_plastic_limit():
    frame, _ = tower(2, 2, 2)
    model, rng = plastic_model(frame), np.random.default_rng(0)
    programme, influence = Programme(model), ElasticFrame(model).influence(np.ones(2), {})
    strengths, loads = rng.uniform(0.4, 1.6, (300, len(model.sections))), rng.uniform(-0.5, 1, (300, 2))
    limits = np.array([[programme.solve(s, q).load_factor(s, q)] for s, q in zip(strengths, loads, strict=True)])
    assert simulate(influence, strengths, 1.0001 * limits * loads)[0].all()
    assert not simulate(influence, strengths, 0.9999 * limits * loads)[0].any()


def test_the_simulation_finds_the_ductile_frames_pf_in_the_far_tail():
    frame, cases = tower(2, 2, 1)
    steel = Steel(0.1, 3, 0.3, m0=collapse(frame).m0)
    result = failure_paths(frame, cases, steel)
    assert result.pf == frame_reliability(frame, cases, steel).pf
    assert result._sampled.estimate.pf == pytest.approx(result.pf, rel=0.05, abs=0)
    brittle = failure_paths(
        Frame(frame.nodes, [replace(m, brittle=True) for m in frame.members], frame.loads), cases, steel
    )
    assert 10 * result.pf < brittle.pf <= brittle.first.pf


def test_elastic_moments_in_closed_form():
    frame = beam("fixed", "roller", [{"qy": -1}])
    model = plastic_model(frame)
    assert ElasticFrame(model).influence(np.ones(1), {}).loads[:, 0] * model.unit == pytest.approx(
        [-100 / 8, 900 / 128]
    )
    portal = regular_frame([4], [6], [1], [1], [10])
    portal = Frame(portal.nodes, [replace(m, ei=2.0 if m.id[0] == "B" else 1.0) for m in portal.members], portal.loads)
    k = (2 / 6) / (1 / 4)
    assert abs(ElasticFrame(plastic_model(portal)).influence(np.ones(1), {}).loads[0, 0]) == pytest.approx(
        20 * (3 * k + 1) / (6 * k + 1)
    )


def test_a_frame_too_large_is_refused():
    with pytest.raises(InputError, match="at most 64"):
        failure_paths(*tower(), Steel(0.1, 3, 0))

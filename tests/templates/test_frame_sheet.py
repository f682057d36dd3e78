"""The `frame` sheet, filled in with an office's own frames and computed by `calc`."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.special import ndtri

from tests.structures.examples import pitched_portal
from tests.structures.oracle import Oracle
from tests.support import edited_template


def typed(frame, cases, steel):
    """The sheet's inputs for a frame."""
    forces = ("fx", "fy", "m", "at", "qx", "qy", "qx_plan", "qy_plan")
    return {
        "nodes": [[node.id, node.x, node.y, node.support] for node in frame.nodes],
        "members": [[one.id, one.start, one.end, one.mp, one.release, one.npl] for one in frame.members],
        "loads": [
            [one.case, one.node, one.member, *(getattr(one, key) or None for key in forces)] for one in frame.loads
        ],
        "cases": [
            [name, case.law.name, float(case.law.mean), float(case.law.sd), None, None, case.design, case.group]
            for name, case in cases.items()
        ],
        "multiplier": steel.m0,
        "steel_v": steel.v,
        "steel_k": steel.k,
        "rho": steel.rho,
        "axial": steel.axial,
    }


@pytest.mark.slow
def test_a_pitched_portal_under_dead_load_snow_and_two_winds(tmp_path):
    frame, cases, steel = pitched_portal()
    factors = [1.35, 1.5, 1.5, 1.5]
    cases = {name: replace(case, design=factor) for (name, case), factor in zip(cases.items(), factors, strict=True)}
    report, value = edited_template(tmp_path, "frame", **typed(frame, cases, steel))
    oracle = Oracle(frame, cases, steel)
    assert (report.problems, value("status")) == ([], "OK")
    assert value("beta") == pytest.approx(-ndtri(oracle.estimate()[0]), abs=0.012)
    assert value("load_factor") == pytest.approx(
        oracle.load_factor_at(np.append(np.ones(oracle.sections), factors)), rel=1e-4
    )
    assert value("verdict").startswith("FAILS for plastic collapse: β = 3.")


def test_a_frame_that_squashes_has_a_verdict_though_no_frame_coefficient(tmp_path):
    inputs = typed(*pitched_portal())
    inputs["members"][0][-1] = 40
    _, value = edited_template(tmp_path, "frame", **inputs)
    assert value("verdict").startswith("FAILS")
    assert value("gamma_s") == "–"

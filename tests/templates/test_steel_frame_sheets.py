from dataclasses import replace

import numpy as np
import pytest

from tests.steel import frames
from tests.support import edited_template

HELD = dict.fromkeys(("rafter_outer", "rafter_inner", "column_outer", "column_inner"), 0)


def typed(structure):
    """As the tables of the sheet steel-frame."""
    nodes, members, _, actions, _ = structure.tables()
    loads = frames.table(
        ("case", "node", "member", "fx", "fy", "m", "at", "qx", "qy", "qx_plan", "qy_plan"), structure.loads
    )
    return {"nodes": nodes[1:], "members": members[1:], "loads": loads[1:], "actions": actions[1:]}


@pytest.mark.slow
@pytest.mark.parametrize("pitch", [6, 25])
def test_a_portals_loads_by_hand(tmp_path, pitch):
    """Odesa has 880 Pa of snow and 460 Pa of wind, and C_h is 1.2 at 5 m, 1.5 at 10 m and 1.85 at 20 m."""
    inputs = {"city": "Odesa", "pitch": pitch, "eaves": 9, "code": "EN", "grade": "S235", "rho": 1, "bases": "fixed"}
    inputs |= {"column_section": "IPE 400", "rafter_section": "IPE 330", "own_windward_slope": -0.5, **HELD}
    _, value = edited_template(tmp_path, "portal", **inputs)

    angle = np.radians(pitch)
    wind, snow = 6 * 0.46 * np.interp(9 + 9 * np.tan(angle), (5, 10, 20), (1.2, 1.5, 1.85)), 6 * 0.88
    loads = [{"case": "G", "member": name, "qy": -6 * 0.45} for name in ("BC", "CD")]
    for case, shares in {"S": (1, 1), **({"S1": (0.75, 1.25), "S2": (1.25, 0.75)} if pitch == 25 else {})}.items():
        loads += [
            {"case": case, "member": name, "qy_plan": -share * snow}
            for name, share in zip(("BC", "CD"), shares, strict=True)
        ]
    inward = {
        "AB": (1, 0),
        "BC": (np.sin(angle), -np.cos(angle)),
        "CD": (-np.sin(angle), -np.cos(angle)),
        "ED": (-1, 0),
    }
    for case, pressures in (
        ("W1", (0.8, -0.5, -0.4, -0.6)),
        ("W2", (-0.6, -0.4, -0.5, 0.8)),
        ("W3", (0, -0.7, -0.7, 0)),
    ):
        for (name, (x, y)), pressure in zip(inward.items(), pressures, strict=True):
            loads.append(
                {"case": case, "member": name, "qx": float(wind * pressure * x), "qy": float(wind * pressure * y)}
            )
    frame = frames.portal(18, 9, pitch, "IPE 400", "IPE 330", "S235", 0, 0, base="fixed")
    frame = replace(frame, loads=loads, has_own_weight=True)
    assert value("utilisation") == pytest.approx(frame.item("utilisation"), rel=1e-4)
    assert (value("beta"), value("status")) == (pytest.approx(frame.item(), abs=0.03), "OK")


def test_a_portal_with_no_fly_braces_fails(tmp_path):
    report, value = edited_template(tmp_path, "portal", rafter_inner=None)
    assert report.verdict.startswith("FAILS") and value("weakest") in ("BC", "CD")


def test_a_truss_that_buckles_fails(tmp_path):
    report, value = edited_template(
        tmp_path, "steel-frame", **typed(frames.truss(24, 3.15, 8, "2L100x8", "2L50x5", 14.5, 29))
    )
    assert report.verdict.startswith("FAILS") and "flexural buckling" in value("mode")


def test_a_portal_that_sways_fails(tmp_path):
    frame = frames.portal(12, 10, 0, "IPE 240", "IPE 400", "S235", 0, 0)
    frame = replace(frame, loads=[{"case": "G", "node": name, "fy": -230} for name in "BD"])
    report, value = edited_template(tmp_path, "steel-frame", **typed(frame))
    assert report.verdict.startswith("FAILS") and value("alpha_cr") < 1


@pytest.mark.slow
def test_weights_typed_as_positive_are_warned_of(tmp_path):
    report, value = edited_template(
        tmp_path, "steel-frame", **typed(frames.portal(18, 6, 6, "IPE 500", "IPE 450", "S235", -3, -5))
    )
    assert "warning" in report.verdict and "act upward" in value("status")

import numpy as np
import pytest
from scipy import stats

from framerel import InputError, Load, Node, Truss, TrussBar, load_test
from framerel_addin import udfs as fr
from framerel_addin.functions.examples import BOX_HEADER, TRUSS


def test_three_bar_hanger_is_indeterminate():
    nodes = [Node("P", 0, 0), *(Node(name, x, 4, "pinned") for name, x in zip("ABC", (-3, 0, 3), strict=True))]
    truss = Truss(nodes, [TrussBar(name, "P", name, 2) for name in "ABC"], [Load("1", "P", fy=-10)], "P")
    middle = 10 / (1 + 2 * 0.8**3)
    assert (*truss.forces, truss.flexibility, truss.redundancy) == pytest.approx(
        (0.64 * middle, middle, 0.64 * middle, middle * 4 / 2, 1)
    )


def test_an_unstable_truss_names_a_loose_node():
    members = [row for row in TRUSS[1] if row[0] != "L1-U1"]
    assert "node L1 is free to move" in fr.FR_TRUSS(TRUSS[0], members, TRUSS[2], "L2", "status")


@pytest.mark.parametrize("curve", ["b", "paper"])
def test_monitoring_against_sampling_of_the_papers_limit_state(curve):
    rng = np.random.default_rng(0)
    strength, modulus = rng.normal(280e3, 25e3, 200_000), rng.normal(206e6, 8e6, 200_000)
    phi = np.array(fr.FR_BUCKLING_FACTOR(78, strength, modulus, curve))[:, 0]
    expected = np.mean(phi * strength * 0.0018 / 4 * 84617.516 / modulus <= 0.032)
    boxes = [BOX_HEADER, ["E", "normal", 206e6, 206e6, 8e6, 8e6], ["σ", "normal", 280e3, 280e3, 25e3, 25e3]]
    report = dict(fr.FR_TRUSS_MONITOR(*TRUSS, "L2", boxes, 0.032, curve, None, "report"))
    assert (report["pf_high"], report["governing"]) == (pytest.approx(expected, rel=0.05), "U1-U2")


def test_load_test_against_scipys_regression():
    x = np.arange(2.0, 22, 2)
    y = -26 * x + np.random.default_rng(0).normal(0, 8, 10)
    line, result = stats.linregress(x, y), load_test(x, y, 884)
    assert result.limit_deflection == pytest.approx((-884 - line.intercept) / line.slope)
    spread = line.stderr * np.sqrt(1.1 * 330 + (result.limit_low - 11) ** 2)
    assert line.intercept + line.slope * result.limit_low - stats.t(8).ppf(0.95) * spread == pytest.approx(-884)
    with pytest.raises(InputError, match="no clear trend"):
        load_test([1, 2, 3, 4], [5, -5, -5, 5], 100)

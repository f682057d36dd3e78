import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import ndtr

from framerel import FramerelError, InputError, SolverError, design, interference, make_law, reliability
from framerel.probability import sampling
from framerel.probability.limit_state import evaluate
from framerel.probability.parser import parse
from framerel.probability.variables import Variables
from framerel_addin import udfs as fr
from tests.probability.problems import PROBLEMS, normals
from tests.probability.public_problems import PUBLIC_PROBLEMS, cell_arguments

HEADER = ["name", "law", "mean", "sd"]


def laws(variables):
    return {name: make_law(*law) for name, law in variables.items()}


def value(text, **variables):
    return evaluate(parse(text, list(variables)), np.array([[x] for x in variables.values()], float))[0]


@pytest.mark.parametrize("name", PUBLIC_PROBLEMS)
def test_public_benchmark_problems(name):
    *_, pf, beta_form = PUBLIC_PROBLEMS[name]
    report = dict(fr.FR_RELIABILITY(*cell_arguments(name), "report"))
    assert report["pf"] == pytest.approx(pf, rel=0.02, abs=0)
    assert report["beta_form"] == pytest.approx(beta_form, abs=1e-4)
    assert report["pf_error"] <= 0.01


@pytest.mark.parametrize("name", PROBLEMS)
def test_problems_with_known_answers(name):
    text, variables, pf, beta_form = PROBLEMS[name]
    result = reliability(text, laws(variables))
    assert ndtr(-abs(result.beta)) == pytest.approx(min(pf, 1 - pf), rel=0.03, abs=0)
    assert beta_form is None or result.beta_form == pytest.approx(beta_form, abs=1e-4)
    assert result.pf_error <= 0.012


@pytest.mark.slow
def test_the_error_is_honest_over_many_seeds():
    misses = []
    for name in ("corner", "four points", "island", "two heavy tails", "deep"):
        text, variables, pf, _ = PROBLEMS[name]
        results = [reliability(text, laws(variables), seed=seed) for seed in range(30)]
        misses += [abs(result.pf - pf) > 2 * result.pf_error * result.pf for result in results]
    assert 0.01 <= np.mean(misses) <= 0.1


def test_subset_simulation_takes_over_when_importance_sampling_misses_a_region(monkeypatch):
    monkeypatch.setattr(sampling, "_spread_out", lambda points, centres, most: points[:0])
    monkeypatch.setattr(sampling, "adapt", lambda margin, mixture, *_: mixture)
    found = sampling.rare_probability(
        lambda u: np.minimum(3 - u[:, 0], 6 + u[:, 0]),
        np.array([[-6.0]]),
        (1.3e-3, np.empty((0, 1))),
        np.random.default_rng(1),
    )
    assert (found.method, found.pf) == ("subset simulation", pytest.approx(ndtr(-3), rel=0.05))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("=2*β−Ф/4", 5),
        ("-(β^2)+(-β)^2", 0),
        ("2^-1*β", 1.5),
        ("МАКС(1,5; β; 0,5)", 3),
        ("1,5*β", 4.5),
        ("max(1,5*β)", 15),
        ("IF(β>=3;1;2)+(Ф<>4)", 1),
        ("1-2-β/3/2", -1.5),
        ("POWER(Ф,0.5)*SIN(PI()/2)+LOG10(100)+LN(EXP(1))", 5),
        ("50%*ф", 2),
        ("ATAN2(1,0)+1e-1", 0.1),
    ],
)
def test_spreadsheet_syntax(text, expected):
    assert value(text, β=3, Ф=4) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("-x^2", "position 1: -x\\^2"),
        ("EXP(-x^2)", "position 5"),
        ("x^2^3", "brackets"),
        ("x+*2", "position 3"),
        ("2x", "position 2: expected an operator"),
        ("x+yy", "position 3: 'yy'"),
        ("х+1", "Cyrillic"),
        ("(x", "the end"),
        ("SQRT(x;2)", "takes 1"),
        ("x>1", "condition"),
        ("__import__('os')", "unknown"),
        ("(" * 99 + "x" + ")" * 99, "nest"),
        ("x+" * 5000, "longer"),
        ("1,500*x", "ambiguous"),
    ],
)
def test_syntax_errors_say_where(text, cause):
    with pytest.raises(InputError, match=cause):
        parse(text, ["x"])


trees = st.recursive(
    st.sampled_from([("x", 1.5), ("2", 2.0), ("0.25", 0.25)]),
    lambda inner: (
        st.builds(lambda a, b, c: (f"({a[0]}-{b[0]}*{c[0]})", a[1] - b[1] * c[1]), inner, inner, inner)
        | st.builds(lambda a, b: (f"MIN({a[0]},{b[0]}+1)", min(a[1], b[1] + 1)), inner, inner)
        | st.builds(lambda a: (f"COS(-({a[0]}))^2", math.cos(a[1]) ** 2), inner)
    ),
    max_leaves=12,
)


@given(trees)
def test_any_expression_evaluates_as_its_tree(tree):
    text, expected = tree
    assert value(text, x=1.5) == value(text.replace(",", ";").replace(".", ","), x=1.5) == pytest.approx(expected)


@given(st.lists(st.sampled_from([*"x1.,;()^-+*/<=% e", "MIN(", "IF(", "PI()"]), max_size=14).map("".join))
def test_any_text_parses_or_is_refused(text):
    try:
        assert np.isfinite(value(text, x=2))
    except InputError as error:
        assert "limit_state" in str(error)


@pytest.mark.parametrize("rho", [-0.5, 0.5, 0.999, 1])
def test_correlated_lognormals_have_a_closed_form(rho):
    spread = np.log1p(0.2**2)
    expected = np.log(6) / np.sqrt(2 * spread + 2 * np.log1p(rho * 0.2**2))
    result = reliability("a*b-1", laws({"a": ("lognormal", 2 * 1.04, 0.416), "b": ("lognormal", 3, 0.6)}), rho)
    assert (result.beta_form, result.beta) == (pytest.approx(expected, abs=1e-6), pytest.approx(expected, abs=0.005))


def test_nataf_reproduces_pearsons_correlation():
    wanted = np.array([[1, 0.6, -0.4], [0.6, 1, 0.1], [-0.4, 0.1, 1]])
    variables = Variables(laws({"a": ("gumbel", 1, 1), "b": ("uniform", 0, 1), "c": ("gamma", 1, 0.8)}), wanted)
    assert np.corrcoef(variables.to_x(np.random.default_rng(0).standard_normal((400_000, 3)))) == pytest.approx(
        wanted, abs=0.005
    )


@pytest.mark.parametrize(
    ("text", "variables", "correlation", "cause"),
    [
        ("3-x1-x2-x3", normals(3), -0.9, "contradict"),
        ("3-x1-x2", normals(2), [[1, 0.2], [0.3, 1]], "symmetric"),
        ("5-a-b", {"a": ("normal", 0, 1), "b": ("exponential", 1, 1)}, 0.95, "allow"),
        ("1+x1^2", normals(1), None, "no failure"),
        ("SQRT(x1-1)", normals(1), None, "medians"),
        ("3-SQRT(x1+1)", normals(1), None, "positive law"),
    ],
)
def test_what_cannot_be_solved_is_an_error(text, variables, correlation, cause):
    with pytest.raises(FramerelError, match=cause):
        _ = reliability(text, laws(variables), correlation).pf


def test_sorm_and_its_refusals():
    text, variables, pf, _ = PROBLEMS["deep"]
    assert ndtr(-reliability(text, laws(variables)).beta_sorm) == pytest.approx(pf, rel=0.01, abs=0)
    for name, cause in (("corner", "kink"), ("zero gradient", "sharply")):
        result = reliability(PROBLEMS[name][0], laws(PROBLEMS[name][1]))
        with pytest.raises(SolverError, match=cause):
            _ = result.beta_sorm
        assert "FORM gives" in str(result.warnings[0])


def test_design_point_series_column_and_a_negative_mean_with_v():
    table = [
        ["Назва", "Закон", "Середнє", "v"],
        ["R", "нормальний", 300, "10%"],
        ["S", "normal", -100, 0.4],
        ["k", "constant", 1, None],
    ]
    assert fr.FR_RELIABILITY("R+k*S", table, None, "design_point")[1:3] == [
        ["R", *map(pytest.approx, (228, 0.6, 300 / 228, 0.36))],
        ["S", *map(pytest.approx, (-228, 0.8, 2.28, 0.64))],
    ]
    assert fr.FR_RELIABILITY([["R-210"], [None], ["S+220"]], table, None, "pf") == pytest.approx(
        1 - ndtr(3) ** 2, rel=0.015
    )


@pytest.mark.parametrize(
    "correlation",
    [
        0.5,
        [[1, None], [0.5, 1]],
        [[None, "S", "R"], ["S", 1, 0.5], ["R", 0.5, 1]],
        [["first", "second", "rho"], ["S", "R", "0,5"]],
    ],
)
def test_a_correlation_in_every_form(correlation):
    assert fr.FR_RELIABILITY(
        "R-S", [HEADER, ["R", "normal", 300, 30], ["S", "normal", 150, 40]], correlation
    ) == pytest.approx(150 / 1300**0.5)


@pytest.mark.parametrize(("start", "target"), [(300, 3.8), (1, 4.7), (1e5, 2), (300, -1)])
def test_design_against_the_integral(start, target):
    load = make_law("gumbel", 100, 25)
    mean = design("R-S", {"R": make_law("lognormal", start, start / 10), "S": load}, "R", target).value
    assert interference(make_law("lognormal", mean, mean / 10), load).beta == pytest.approx(target, abs=0.012)


def test_design_crosses_zero_or_says_that_it_cannot_reach():
    assert design("c+x1", laws({"c": ("constant", 5, 0), "x1": ("normal", 10, 1)}), "c", 3).value == pytest.approx(
        -7, abs=1e-4
    )
    with pytest.raises(SolverError, match="no value of R"):
        design("R-100", laws({"R": ("normal", 300, 90)}), "R", 3.8)


def test_a_design_value_in_a_narrow_window():
    """More reinforcement first raises the moment and then lowers it. The moment needed is 3e8 + 3.8·5e7."""
    variables = {"As": make_law("constant", 100, 0), "M": make_law("normal", 3e8, 5e7)}
    least = min(np.roots([-0.59 * 500**2 / 9000, 500**2, -4.9e8]))
    assert design("As*500*(500-0.59*As*500/(30*300))-M", variables, "As", 3.8).value == pytest.approx(least)


def test_a_variable_that_is_not_used_is_named():
    variables = {name: make_law("normal", mean, 10) for name, mean in (("R", 100), ("G", 30), ("Q", 20))}
    assert [str(one) for one in reliability("R-G", variables).warnings] == [
        "limit_state does not use these variables: Q"
    ]

"""Margins with more than one design point, against integration and a plain minimiser."""

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from scipy import integrate, optimize
from scipy.special import ndtr, ndtri

from framerel import Case, Frame, Load, Member, Node, Steel, failure_paths, frame_reliability, make_law
from framerel.probability.tabulated import TabulatedLaws
from framerel.structures.frames.design_points import design_points
from framerel.structures.frames.scatter import Scatter
from tests.support import reference_law

LAWS = ("normal", "lognormal", "gumbel", "weibull", "gamma", "uniform", "exponential")


def cantilever(names, brittle=False):
    nodes = [Node("A", 0, 0, "fixed"), Node("B", 1, 0)]
    return Frame(nodes, [Member("AB", "A", "B", 100, brittle=brittle)], [Load(name, "B", fy=-1) for name in names])


def normal_less(mean, sd, law):
    """P(a normal variable is below one with `law`)."""
    z = np.linspace(-12, 12, 4801)
    with np.errstate(over="ignore"):
        return integrate.trapezoid(np.exp(-(z**2) / 2) * law.sf(mean + sd * z), z) / np.sqrt(2 * np.pi)


@pytest.mark.parametrize(
    ("dead", "live", "beta"), [((30, 3), (0.1, 0.2), 5.76), ((30, 3), (1.5, 0.9), 6.97), ((55, 5.5), (4, 2.4), 3.907)]
)
def test_one_long_tail_makes_a_second_design_point(dead, live, beta):
    cases = {"G": Case(make_law("normal", *dead)), "Q": Case(make_law("lognormal", *live))}
    result = frame_reliability(cantilever(cases), cases, Steel(0.08, 0, 0))
    assert result.beta == pytest.approx(beta, abs=0.007)
    exact = normal_less(100 - dead[0], np.hypot(8, dead[1]), reference_law("lognormal", *live))
    assert result.pf == pytest.approx(exact, rel=4 * result.pf_error, abs=0)
    assert result.warnings == ()


@settings(max_examples=40)
@given(st.sampled_from(LAWS), st.floats(0.1, 2), st.floats(-1, 1.5), st.floats(20, 70))
def test_any_law_against_integration(name, v, log_mean, dead):
    live = 10**log_mean, v * 10**log_mean
    cases = {"G": Case(make_law("normal", dead, 0.1 * dead)), "Q": Case(make_law(name, *live))}
    result = frame_reliability(cantilever(cases), cases, Steel(0.08, 0, 0))
    exact = normal_less(100 - dead, np.hypot(8, 0.1 * dead), reference_law(name, *live))
    assert result.pf == pytest.approx(exact, rel=4.5 * result.pf_error + 1e-4, abs=0)


@settings(max_examples=40)
@given(st.lists(st.sampled_from(LAWS), min_size=1, max_size=4), st.sampled_from(LAWS[:2]), st.integers(0, 10**6))
def test_no_start_of_a_minimiser_finds_a_nearer_point(names, steel_law, seed):
    rng = np.random.default_rng(seed)
    cases = {str(at): Case(make_law(name, 1, rng.uniform(0.1, 0.9))) for at, name in enumerate(names)}
    steel = Steel(rng.uniform(0.05, 0.2), 0, rng.uniform(0, 0.9), law=steel_law)
    scatter = Scatter([(0,), (1,), (2,)], list(cases), cases, steel, rng.choice([0, 0.4]))
    work = rng.uniform(0.02, 1, len(names)) * np.append(1, rng.choice([1, 1, -0.3], len(names) - 1))
    margin = np.append(rng.dirichlet([1, 1, 1]) * rng.uniform(2, 5) * np.abs(work).sum(), -work)
    found = design_points(scatter, margin[None])
    assume(found.betas[0] < 15)

    def value(u):
        return scatter.to_x(u[None])[0] @ margin

    assert value(found.in_u()[0]) == pytest.approx(0, abs=2e-3)
    for start in (*(6 * scatter.pushes()), -np.ones(scatter.dimension)):
        other = optimize.minimize(lambda u: u @ u, start, method="SLSQP", constraints={"type": "eq", "fun": value})
        assert not other.success or found.betas[0] < np.sqrt(other.fun) + 3e-3


@pytest.mark.parametrize("name", LAWS)
def test_tabulated_laws(name):
    z, law = np.linspace(-7.03, 7.01, 57), reference_law(name, 3, 1.2)
    values, slopes = TabulatedLaws([make_law(name, 3, 1.2)]).with_slopes(z[:, None])
    assert values[:, 0] == pytest.approx(np.where(z < 0, law.ppf(ndtr(z)), law.isf(ndtr(-z))), rel=1e-6, abs=1e-6)
    inner = np.abs(z) < 3
    assert (slopes * law.pdf(values))[inner, 0] == pytest.approx(np.exp(-(z[inner] ** 2) / 2) / 2.5066283, rel=1e-3)


def test_the_bounds_of_failure_paths_hold_for_skewed_loads():
    cases = dict.fromkeys("PQ", Case(make_law("gumbel", 20, 7)))
    law, p = reference_law("gumbel", 20, 7), np.linspace(-10, 200, 421)
    exact = integrate.trapezoid(law.pdf(p) * [normal_less(100 - one, 7, law) for one in p], p)
    assert exact == pytest.approx(1.249e-4, rel=2e-3)
    result = failure_paths(cantilever(cases, brittle=True), cases, Steel(0.07, 0, 0))
    assert result.beta == pytest.approx(-ndtri(exact), abs=0.005)
    for low, high in result.tree.levels:
        assert 0.7 * exact < low <= min(exact, result.pf) <= max(exact, result.pf) <= high < 1.4 * exact
    low, high = frame_reliability(cantilever(cases), cases, Steel(0.07, 0, 0)).ditlevsen
    assert low <= exact <= high

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from framerel import InputError
from framerel_addin import udfs as fr
from tests.steel.simulation import Problem, random_problem, simulated_beta
from tests.validation.test_steel_members import designed

BEAM = Problem("IPE 270", (6, 0, 0), {"G": (0, 20), "S": (0, 50)})
SAMPLING = 0.01
"""β is corrected by a few fixed lines, so an order may be missed by this much."""
problems = st.integers(0, 10_000).map(lambda seed: random_problem(seed, (0.5, 1.3)))
quickly = settings(max_examples=25)


@pytest.mark.parametrize("seed", range(8))
def test_beta_agrees_with_plain_simulation(seed):
    """Overloaded to a β near 1.5, where 50,000 lives give it to 0.009."""
    problem = replace(random_problem(seed, (1.3, 1.5)), years=10)
    assert problem.item() == pytest.approx(simulated_beta(problem, 50_000), abs=0.03)


@quickly
@given(problems, st.integers(0, 2), st.floats(1.05, 2))
def test_a_longer_member_is_no_safer(problem, which, factor):
    lengths = [length * factor if at == which else length for at, length in enumerate(problem.lengths)]
    assert replace(problem, lengths=lengths).item() <= problem.item() + SAMPLING


@quickly
@given(problems, st.floats(1.02, 1.2))
def test_a_larger_variable_load_is_no_safer(problem, factor):
    case = list(problem.forces)[-1]
    larger = problem.forces | {case: tuple(factor * force for force in problem.forces[case])}
    assert replace(problem, forces=larger).item() <= problem.item() + SAMPLING
    assert problem.scaled(factor).item() < problem.item()


@quickly
@given(problems, st.integers(5, 100))
def test_a_longer_life_is_no_safer(problem, more):
    assert replace(problem, years=problem.years + more).item() <= problem.item() + SAMPLING


@quickly
@given(problems)
def test_one_more_alternative_is_no_safer_and_the_code_changes_nothing(problem):
    fewer = {case: forces for case, forces in problem.forces.items() if case != "W2"}
    assert problem.item() <= replace(problem, forces=fewer).item() + SAMPLING
    assert problem.item(code="DBN") == problem.item(code="EN")


def test_a_relieving_variable_load_never_helps():
    relieved = replace(BEAM, lengths=(6, 0, 0), forces=BEAM.forces | {"W1": (0, -10)})
    assert relieved.item() == pytest.approx(BEAM.item(), abs=SAMPLING)


def test_uplift_buckles_the_flange_that_the_deck_does_not_hold():
    lifted = replace(BEAM, forces=BEAM.forces | {"W1": (0, -60)})
    assert lifted.item("mode") == "lateral-torsional buckling" and lifted.item() < BEAM.item() - 0.5


def test_a_member_that_is_not_covered_is_refused_and_named():
    members, forces, actions, settings = Problem("IPE 600", (4, 2, 2), {"G": (-1500, 0)}).tables()
    members[1][2] = "S355"
    members.append(["B", "IPE 270", "S235", 6, 0, 0])
    forces.append(["B", "G", 0, 20])
    with pytest.raises(InputError, match=r"member M .* class 4"):
        fr.FR_STEEL_MEMBER(members, forces, actions, settings, "utilisation")
    header, refused, checked = fr.FR_STEEL_MEMBER(members, forces, actions, settings, "members")
    assert refused[header.index("beta")] == "#VALUE!" and checked[header.index("beta")] > 5


def test_a_compressed_single_angle_is_warned_of():
    assert "torsional buckling" in Problem("L75x6", (2, 2, 0), {"G": (-30, 0)}).item("status")


def test_winds_without_a_group_act_one_at_a_time():
    problem = replace(BEAM, forces={"G": (0, 20), "W1": (0, 40), "W2": (0, 30)})
    members, forces, actions, settings = problem.tables()
    tables = members, forces, [row[:2] for row in actions], settings
    assert fr.FR_STEEL_MEMBER(*tables) == problem.item() and "one at a time" in fr.FR_STEEL_MEMBER(*tables, "status")


def test_a_fitted_law_in_pascals_is_the_same_as_its_slope():
    members, forces, _, settings = BEAM.tables()
    by_slope = [["case", "kind", "slope"], ["G", "dead", None], ["S", "snow", 0.25]]
    fitted = [["case", "kind", "location", "scale", "characteristic"], ["G", "dead"], ["S", "snow", 35.19, 400, 1600]]
    betas = [fr.FR_STEEL_MEMBER(members, forces, actions, settings) for actions in (by_slope, fitted)]
    assert betas[0] == pytest.approx(betas[1], abs=1e-3) and betas[0] < BEAM.item()


def test_the_lightest_section_is_the_first_that_passes():
    """102 kNm at 235 MPa needs 434 cm³: IPE 240 has 367, and IPE 270 has 484."""
    heavy = replace(BEAM, section="IPE 500")
    assert fr.FR_STEEL_LIGHTEST(*heavy.tables()) == "IPE 270"
    assert fr.FR_STEEL_LIGHTEST(*heavy.tables(), 3.8) == "IPE 330"
    assert replace(BEAM, section="IPE 300").item() < 3.8


@pytest.mark.parametrize("code", ["DBN", "EN"])
def test_a_load_on_top_counts_with_no_shape(code):
    blank, udl = (
        designed("IPE 300", "С245", (6, 6, 6), (0, 60), code=code, shape=one, level="top") for one in (None, "udl")
    )
    assert blank("utilisation") >= udl("utilisation")


def test_a_round_tube_does_not_mind_the_direction_of_its_moment():
    upright, skew = (
        designed("CHS 219x6", "С245", (4, 4, 0), (-400, *moments), code="DBN") for moments in ((25, 0), (15, 20))
    )
    assert skew("utilisation") == pytest.approx(upright("utilisation"), rel=0.02)


@pytest.mark.parametrize("section", ["2L75x5", "2L90x6", "2L125x8", "2L160x10"])
def test_the_usual_angles_of_a_truss_are_checked(section):
    assert designed(section, "С245", (3, 3, 0), (-100, 0))("class") == 3


def test_a_single_angle_may_bend_under_its_own_weight():
    assert designed("L75x6", "С245", (4.2, 4.2, 0), (30, 0.2))("status") == "OK"

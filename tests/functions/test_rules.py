"""The rules that hold for every function."""

import datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from framerel_addin import udfs as fr
from framerel_addin.cells.values import CellError
from framerel_addin.functions import cache
from framerel_addin.functions.cache import CACHE
from framerel_addin.functions.catalogue import FUNCTIONS
from tests.support import close_to

each_function = pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)


def run(function, item, arguments=None):
    return getattr(fr, function.name)(*(arguments or function.example.arguments), item=item)


@each_function
def test_the_example_gives_its_known_value_every_time(function):
    example = function.example
    result = run(function, example.item)
    assert (result[example.at[0] - 1][example.at[1] - 1] if example.at else result) == close_to(
        example.expected, example.tolerance
    )
    CACHE.clear()
    assert run(function, example.item) == result
    assert not run(function, "status").startswith("Error")
    assert run(function, "report")[-1][0] == "status"


@each_function
def test_every_item_is_plain_cells_or_a_named_refusal(function):
    for item in function.items:
        try:
            result = run(function, item.name)
        except ValueError as error:
            assert "please report" not in str(error)
        else:
            assert {type(cell) for row in (result if item.table else [[result]]) for cell in row} <= {float, str}
            assert not item.table or len({len(row) for row in result}) == 1


@each_function
@pytest.mark.parametrize("bad", [None, "#N/A"])
def test_a_blank_or_an_error_is_refused_by_name(function, bad):
    for at, argument in enumerate(function.arguments):
        if bad or not argument.optional:
            arguments = [*function.example.arguments, *[None] * len(function.arguments)][: len(function.arguments)]
            arguments[at] = bad
            if function.name == "FR_ROWS" and at == 0 and not bad:
                continue
            with pytest.raises(ValueError, match=argument.name):
                run(function, None, arguments)
            assert run(function, "status", arguments).startswith("Error: ")


cells = st.sampled_from([None, "", "x", 0, -1, 1e-300, 1e200, 3.0, True, "#REF!", "id", datetime.datetime(2020, 1, 1)])


@each_function
@settings(max_examples=12)
@given(data=st.data())
def test_junk_in_one_argument_never_causes_a_fault(function, data):
    arguments = list(function.example.arguments)
    arguments[data.draw(st.integers(0, len(arguments) - 1))] = data.draw(
        cells | st.lists(st.lists(cells, max_size=2), max_size=3)
    )
    assert "please report" not in str(run(function, "status", arguments))


def test_a_bad_row_is_an_error_in_that_row_alone():
    means, sds, laws = (
        [[300], ["x"], [300], [None], [300], [-5]],
        [[30], [30], [-1], [30], ["30"], [1]],
        [["normal"]] * 4 + [[None], ["lognormal"]],
    )
    result = fr.FR_BETA(means, sds, 150, 40, laws)
    assert [row[0] for row in result[::4]] == [3, 3]
    assert all(isinstance(result[row][0], CellError) for row in (1, 2, 3, 5))
    status = [row[0] for row in fr.FR_BETA(means, sds, 150, 40, laws, None, "status")]
    assert status[:4] == [
        "OK",
        "Error: mean_r (row 2) is the text 'x'; expected a number",
        "Error: sd_r must not be negative; found -1",
        "Error: mean_r (row 4) is blank; expected a number",
    ]


def test_columns_of_cities_lives_and_effects_broadcast():
    rows = [
        ("Kyiv", 50, 0.06, 0.15),
        ("Lviv", 3, 0.06, 0),
        ("Lviv", 3, 0, 0.2),
        ("Sumy", 50, 0.06, 0.1),
        ("Kyiv", 20, 0, 0.1),
    ]
    city, years, snow, wind = ([[row[at]] for row in rows] for at in range(4))
    for model in ("code", "process"):
        result = fr.FR_MEMBER(city, years, 300, 24, 80, 8, snow, wind, model, [["beta", "status"]])
        for (beta, status), (c, t, s, w) in zip(result, rows, strict=True):
            assert status == fr.FR_MEMBER(c, t, 300, 24, 80, 8, s, w, model, "status")
            assert (
                isinstance(beta, CellError)
                if status.startswith("Error")
                else beta == pytest.approx(fr.FR_MEMBER(c, t, 300, 24, 80, 8, s, w, model))
            )


def test_shapes():
    assert fr.FR_BETA([[300], [350]], 30, [[150, 200]], 40) == [[3, 2], [4, 3]]
    assert fr.FR_BETA([[300], [350], *[[None]] * 70_000], [[30], [30], [None]], 150, 40) == [[3], [4]]
    assert "differ in size" in fr.FR_BETA([[1], [2], [3]], [[1], [2]], 1, 1, item="status")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("Kyev", 50), "did you mean 'Kyiv'"),
        (("Харкiв ", 50, "process"), "Kyiv and Lviv only"),
        (("Kyiv", 3, "process"), "too short"),
        (("Kyiv", 0), "above 0"),
    ],
)
def test_each_refusal_has_its_own_message(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        fr.FR_SNOW_MAX(*arguments)


def test_warnings_items_and_infinite_results():
    assert fr.FR_SNOW_MAX("Kyiv", 2, item="status").startswith("Warning: ")
    with pytest.raises(ValueError, match="did you mean 'beta'"):
        fr.FR_BETA(1, 1, 1, 1, item="betta")
    assert fr.FR_PF(10, 1, 1, 1, "uniform", "uniform") == 0
    with pytest.raises(ValueError, match="no finite value"):
        fr.FR_BETA(10, 1, 1, 1, "uniform", "uniform")


def test_the_cache_solves_once_and_stays_bounded(monkeypatch):
    solved = []
    original = cache.Solution
    monkeypatch.setattr(cache, "Solution", lambda *arguments: solved.append(1) or original(*arguments))
    monkeypatch.setattr(cache, "_CACHE_CELLS", 5000)
    CACHE.clear()
    for item in ("beta", "pf", "status", "report"):
        fr.FR_BETA(300, 30, 150, 40, item=item)
    assert len(solved) == 1
    for mean in range(50):
        fr.FR_BETA(mean, 30, 150, 40)
    fr.FR_BETA(300, 30, 150, 40)
    assert len(solved) == 52

"""Template `limit-state`: any formula of any variables."""

from framerel_addin.cells.vocabulary import LAWS
from framerel_addin.templates import TITLES, charts, style
from framerel_addin.templates.book import Book, Sheet
from framerel_addin.templates.recipe import Recipe
from framerel_addin.templates.style import INDEX, NOT_NEGATIVE, NUMBER, PERCENT, PROBABILITY, SIZED, THREE

_ROOM = 12
_EXAMPLE = (
    ("fy", "lognormal", 280, None, 0.07, 245, "yield stress, MPa"),
    ("W", "constant", 740, None, None, None, "section modulus, cm³"),
    ("θ", "lognormal", 1, 0.05, None, None, "model uncertainty"),
    ("MG", "normal", 40, None, 0.1, 40, "moment from dead load, kNm"),
    ("MQ", "gumbel", 45, None, 0.25, 55, "largest moment from live load in T years, kNm"),
)


def lay_out(book: Book) -> None:
    check = Recipe(book, TITLES["limit-state"])
    _variables(book)
    check.heading("Inputs")
    check.input(
        "limit_state",
        "Limit state, failing at 0 or below",
        "g",
        "θ*fy*W/1000 - MG - MQ",
        rule=None,
        note="as text, without the leading =; the variables are on their own sheet",
    )
    check.sheet.row_dimensions[check.row - 1].height = 42
    check.target_inputs()
    check.input("unknown", "Variable to size", "", "W", rule=None, note="leave blank for none", needed="FALSE")
    result = check.calls("FR_RELIABILITY", "limit_state,variables,correlation")
    sized = check.calls("FR_DESIGN", "limit_state,variables,unknown,target,correlation")
    check.steps("Reliability")
    check.step(
        "beta_form",
        "First-order index",
        "βFORM",
        "distance to the nearest design point",
        result("beta_form"),
        source="EN 1990, C7",
        form=INDEX,
    )
    check.step(
        "pf",
        "Failure probability in T years",
        "Pf",
        "P(g ≤ 0), by sampling",
        result("pf"),
        source="EN 1990, (C.2a)",
        form=PROBABILITY,
        key=True,
    )
    check.step("pf_error", "Its relative standard error", "δ", "", result("pf_error"), form=PERCENT)
    check.step(
        "beta", "Reliability index", "β", "−Φ⁻¹(Pf)", result("beta"), source="EN 1990, (C.1)", form=INDEX, key=True
    )
    target = check.target_step()
    check.step(
        "required",
        "Value of the variable to size that reaches the target",
        "",
        "a constant, or a mean at the same v",
        f'IF(unknown="","—",{sized("value")})',
        key=True,
    )
    check.conclude_on_beta([result("status"), target, f'IF(unknown="","OK",{sized("status")})'])
    check.heading("Design point")
    columns = [
        ("name", "Variable", "General"),
        ("value", "Design value", SIZED),
        ("alpha", "α (+ resistance, − load)", THREE),
        ("alpha_squared", "α²", PERCENT),
        ("partial_factor", "Partial factor", INDEX),
    ]
    names, _, _, shares, _ = check.result_table(result("design_point"), columns, _ROOM, spans=(2, 2, 2, 1, 1))
    charts.place(check, charts.bars(check, ("Share of each variable in the scatter", "", "α²"), names, shares), rows=10)
    check.assumptions(
        "The variables describe the whole service life: a variable load is its largest value in T years.",
        "Correlations are Pearson's, joined by the Nataf model. Pairs that are not listed are independent.",
        "The design point belongs to the β reached, not to the target. A partial factor is taken on the "
        "characteristic value, or on the mean where there is none.",
    )


def _variables(book: Book) -> None:
    sheet = Sheet(book, "Variables", (12, 17, 12, 12, 12, 18, 36))
    sheet.heading("Variables")
    sheet.line("Give sd or v for each. Keep the units consistent with the limit state.")
    columns = [
        ("name", "", None),
        ("law", "", style.one_of(book.words(LAWS))),
        ("mean", "", NUMBER),
        ("sd", "", NOT_NEGATIVE),
        ("v", "", NOT_NEGATIVE),
        ("characteristic", "", NUMBER),
        ("note", "", None),
    ]
    sheet.input_table(
        "variables",
        columns,
        [(name, book.word(LAWS, law), *numbers, book.t(note)) for name, law, *numbers, note in _EXAMPLE],
        _ROOM,
    )
    sheet.heading("Correlated pairs")
    sheet.input_table("correlation", [("first", "", None), ("second", "", None), ("rho", "", style.CORRELATION)], [], 8)

"""Template `limit-state`: any formula of any variables."""

from framerel_addin.templates import TITLES
from framerel_addin.templates.columns import CORRELATED_PAIRS, table_of
from framerel_addin.templates.layout import charts
from framerel_addin.templates.layout.book import Book
from framerel_addin.templates.layout.check import Check
from framerel_addin.templates.layout.formulas import EMPTY, only_if, quoted
from framerel_addin.templates.layout.records import Input, Shown, Step
from framerel_addin.templates.layout.style import INDEX, PERCENT, PROBABILITY, SIZED, THREE
from framerel_addin.templates.layout.tables import TableSheet
from framerel_addin.templates.layout.target import UNKNOWN, Target

_ROOM, _LISTED = 16, 12
_EXAMPLE = (
    ("fy", "lognormal", 280, None, 0.07, 245, "yield stress, MPa"),
    ("W", "constant", 740, None, None, None, "section modulus, cm³"),
    ("θ", "lognormal", 1, 0.05, None, None, "model uncertainty"),
    ("MG", "normal", 40, None, 0.1, 40, "moment from dead load, kNm"),
    ("MQ", "gumbel", 45, None, 0.25, 55, "largest moment from live load in T years, kNm"),
)
_ABSURD_BETA = 12
"""Designs reach 3 to 8. A forgotten factor of 10 gives more than this."""


def lay_out(book: Book) -> None:
    check = Check(book, TITLES["limit-state"])
    check.heading("Inputs")
    check.input(
        Input(
            name="limit_state",
            text="Limit state, failing at 0 or below",
            symbol="g",
            note="as text, without the leading =; the variables are on their own sheet",
            example="θ*fy*W/1000 - MG - MQ",
            rule=None,
            lines=3,
        )
    )
    check.input(
        Input(
            name="unknown",
            text="Variable to size",
            note="leave blank for none",
            example="W",
            rule=None,
            is_optional=True,
        )
    )
    target = Target(check, knows_design=False, loads_follow_life=False)
    _tables(check)

    check.steps("Reliability")
    _reliability_steps(check)
    target.step_of_en()
    target.step_of_choice()
    _sizing_step(check)
    check.remarks.warn_if(
        f"beta>{_ABSURD_BETA}", check.book.quote("β is far above any design's; check the formula's units")
    )
    check.conclude(target.verdict("this limit state", "any other way to fail; the units of the variables"))

    _design_point(check)
    check.assumptions(
        "The variables describe the whole service life: a variable load is its largest value in T years.",
        "Correlations are Pearson's, joined by the Nataf model. Pairs that are not listed are independent.",
        "The design point belongs to the β reached, not to the target. A partial factor is taken on the "
        "characteristic value, or on the mean where there is none.",
    )
    check.finish()


def _tables(check: Check) -> None:
    book = check.book
    names = ["name", "law", "mean", "sd", "v", "characteristic", "note"]
    rows = [[name, law, *numbers, book.t(note)] for name, law, *numbers, note in _EXAMPLE]
    variables = table_of(
        book,
        name="variables",
        title="Variables",
        notes=["Give sd or v for each. Keep the units consistent with the limit state."],
        columns=names,
        example=[names, *rows],
        room=_ROOM,
    )
    pairs = table_of(book, **CORRELATED_PAIRS, room=40)
    TableSheet(check, "Variables", (12, 17, 12, 12, 12, 18, 40), [variables, pairs])


def _reliability_steps(check: Check) -> None:
    result = check.calls("FR_RELIABILITY", "limit_state,variables,correlation")
    check.step(
        Step(
            name="beta_form",
            text="First-order index",
            symbol="β_FORM",
            how="distance to the nearest design point",
            value=result("beta_form"),
            source="EN 1990, C7",
        )
    )
    check.step(
        Step(
            name="pf",
            text="Failure probability in T years",
            symbol="P_f",
            how="P(g ≤ 0), by sampling",
            value=result("pf"),
            source="EN 1990, (C.2a)",
            form=PROBABILITY,
            is_key=True,
        )
    )
    check.step(
        Step(name="pf_error", text="Its relative standard error", symbol="δ", value=result("pf_error"), form=PERCENT)
    )
    check.step(
        Step(
            name="beta",
            text="Reliability index",
            symbol="β",
            how="−Φ⁻¹({pf})",
            value=result("beta"),
            source="EN 1990, (C.1)",
            is_key=True,
        )
    )
    check.remarks.add(result("status"))


def _sizing_step(check: Check) -> None:
    sized = check.calls("FR_DESIGN", "limit_state,variables,unknown,target,correlation")
    check.step(
        Step(
            name="required",
            text="Value of the variable to size that reaches the target",
            how="a constant, or a mean at the same v",
            value=only_if('unknown<>""', sized("value"), UNKNOWN),
            form=SIZED,
            is_key=True,
        )
    )
    check.remarks.add(sized("status"), when='unknown<>""')


def _design_point(check: Check) -> None:
    check.heading("Design point")
    columns = [
        Shown("name", "Variable", span=2),
        Shown("value", "Design value", SIZED, span=2),
        Shown("alpha", "α (+ resistance, − load)", THREE, span=2),
        Shown("alpha_squared", "α²", PERCENT),
        Shown("partial_factor", "Partial factor", INDEX),
    ]
    table = 'FR_RELIABILITY(limit_state,variables,correlation,"design_point")'
    rows = check.result_table(table, columns, _LISTED)
    points = check.working.plain_copy(rows, [quoted(EMPTY), "0", "0", "0"])
    chart = charts.bars(check, ("Share of each variable in the scatter", "", "α²"), points.column(0), points.column(3))
    charts.place(check, chart, height=150)

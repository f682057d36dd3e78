"""Template `loads`: snow and wind maxima of a site, and a record of the user's own."""

from framerel.loads.maxima import CODE_SLOPES
from framerel_addin.cells.vocabulary import COLUMNS, FIT_METHODS
from framerel_addin.templates import TITLES, site
from framerel_addin.templates.layout import charts, rules, style
from framerel_addin.templates.layout.book import Book
from framerel_addin.templates.layout.charts import Curve
from framerel_addin.templates.layout.check import Check
from framerel_addin.templates.layout.formulas import Formula, only_if, quoted
from framerel_addin.templates.layout.records import Input, Step
from framerel_addin.templates.layout.style import ONE, THREE, WHOLE
from framerel_addin.templates.layout.tables import Column, Table, TableSheet
from framerel_addin.templates.layout.target import Target
from framerel_addin.templates.site import NONE, PAPER, both, process_only

_MADE_UP_RECORD = """520 810 390 660 1020 450 590 740 330 880 610 480 1240 560 700
410 640 930 500 770 360 680 540 850 470 1090 620 280 720 580"""
_ROOM = 150
_LIVES = (10, 20, 30, 50, 70, 100)
_LOAD_SIDE = 0.7
"""EN 1990, C7: the weight of the loads in β."""


def _exceeding(item: str, capacity: str = "capacity", years: str = "years") -> str:
    return f"FR_MEMBER(<site>,{years},{capacity},0,0,0,snow_effect,wind_effect,<model>,{item})"


def lay_out(book: Book) -> None:
    check = Check(book, TITLES["loads"])
    check.heading("Site and target")
    site.site_inputs(check)
    target = Target(check, knows_design=True, loads_follow_life=True, name="needed")
    _inputs(check)
    _record(check)

    check.steps("Site")
    site.site_steps(check)
    check.steps("Largest loads in T years", site.MODELS)
    _one_load(check, "snow", slope=CODE_SLOPES["snow"], equation=15)
    _one_load(check, "wind", slope=CODE_SLOPES["wind"], equation=21)
    check.steps("Snow with wind", site.MODELS)
    _combination(check)
    check.steps("Target")
    _targets(check, target)
    check.steps("The record")
    _fit(check)
    check.conclude(target.verdict("the load side", "the member itself, and the record against the code's loads"))

    charts.place(check, _life_chart(check), _record_chart(check))
    check.assumptions(
        "The largest load in T years follows the Gumbel law, and the years are independent.",
        "The verdict concerns the load side alone, with the EN 1990 weight 0.7. Check the member itself with "
        "the sheet for one member. The record does not enter the verdict.",
        *site.ASSUMPTIONS,
    )
    check.finish()


def _inputs(check: Check) -> None:
    book = check.book
    check.heading("Loads")
    for one in (
        *site.effects("snow_effect", "wind_effect"),
        *site.load_factors()[1:],
        Input(
            name="capacity",
            text="Design stress allowed for snow and wind",
            symbol="E_d",
            unit="MPa",
            example=160,
            rule=rules.POSITIVE,
            span=rules.STRESS,
        ),
        Input(
            name="method",
            text="Fit to the record",
            note="the record is on its own sheet",
            default=book.word(FIT_METHODS, "gumbel"),
            rule=rules.one_of(book.words(FIT_METHODS)),
            used="has_record",
        ),
    ):
        check.input(one)
    check.working.cell("has_record", "COUNT(record)>0")


def _record(check: Check) -> None:
    word = check.book.word
    record = Table(
        name="record",
        title="Annual maxima",
        notes=["Paste your own record here, or leave it empty; gaps are allowed."],
        columns=[Column("year", word(COLUMNS, "year")), Column("value", word(COLUMNS, "value"), "Pa")],
        room=_ROOM,
        example=list(enumerate(map(int, _MADE_UP_RECORD.split()), 1995)),
        may_be_empty=True,
    )
    TableSheet(check, "Record", (18, 18, 18, 18), [record])


def _one_load(check: Check, load: str, slope: float, equation: int) -> None:
    def call(item: str) -> str:
        return f"FR_{load.upper()}_MAX(<site>,years,<model>,{item})"

    title = load.capitalize()
    for number, (name, text, letter) in enumerate(
        (("gamma", "characteristic maximum", "γ"), ("lambda", "characteristic intensity", "λ")), equation
    ):
        check.step(
            Step(
                name=f"{load}_{name}",
                text=f"{title}: {text}",
                symbol=f"{letter}_0",
                how=f"a_{letter}·ln(b_{letter} + T) + c_{letter}",
                value=process_only(call(quoted(f"{name}0"))),
                source=f"{PAPER}, ({number})",
                form=THREE,
            )
        )
    characteristic, mode, scale = f"site_{load}", f"{load}_mode", f"{load}_scale"
    check.step(
        Step(
            name=mode,
            text=f"{title}: mode",
            symbol="u",
            how=(f"{{{characteristic}}}·(1 + {slope}·ln({{years}}/50))", "q_m + γ_0·σ_q"),
            value=(f"{characteristic}*(1+{slope}*LN(years/50))", both(call('"mode"'))[1]),
            unit="Pa",
            source="DBN V.1.2-2, γ_fm",
            form=ONE,
            is_key=True,
        )
    )
    for name, text, symbol, how, value in (
        (
            scale,
            "scale",
            "b",
            (f"{slope}·{{{characteristic}}}", "σ_q/λ_0"),
            (f"{slope}*{characteristic}", both(call('"scale"'))[1]),
        ),
        (f"{load}_mean", "mean", "m", f"{{{mode}}} + 0.5772·{{{scale}}}", both(f"{mode}_<m>+0.5772157*{scale}_<m>")),
        (f"{load}_sd", "standard deviation", "σ", f"π·{{{scale}}}/√6", both(f"PI()*{scale}_<m>/SQRT(6)")),
    ):
        check.step(Step(name=name, text=f"{title}: {text}", symbol=symbol, how=how, value=value, unit="Pa", form=ONE))
    site.add_statuses(check, call(check.book.item("status")))


def _combination(check: Check) -> None:
    def combined(item: str) -> tuple[str, str]:
        return both(f'FR_SNOW_WIND_MAX(<site>,years,snow_effect,wind_effect,<model>,"{item}")')

    check.step(
        Step(name="psi", text="Combination factor", symbol="ψ", how="by the model", value=combined("psi"), form=THREE)
    )
    check.step(
        Step(
            name="mode",
            text="Mode of the largest stress in T years",
            symbol="u",
            how="{psi}·({snow_effect}·{snow_mode} + {wind_effect}·{wind_mode})",
            value=combined("mode"),
            unit="MPa",
            source=f"{PAPER}, (23)",
        )
    )
    scale = combined("scale")
    check.step(
        Step(
            name="scale",
            text="Its scale",
            symbol="b",
            how="by the model",
            value=scale,
            unit="MPa",
            source=f"{PAPER}, (24)",
        )
    )
    check.step(
        Step(
            name="beta",
            text="Index of exceeding E_d",
            symbol="β",
            how="−Φ⁻¹(P(S > {capacity}))",
            value=both(_exceeding('"beta"')),
            source="EN 1990, (C.1)",
        )
    )
    site.governing_step(check)
    site.add_statuses(check, _exceeding(check.book.item("status")))


def _targets(check: Check, target: Target) -> None:
    check.step(
        Step(
            name="design_stress",
            text="Design stress by the code",
            symbol="S_d",
            how="{factor_snow}·{snow_effect}·{site_snow} + {factor_wind}·{wind_effect}·{site_wind}",
            value="factor_snow*snow_effect*site_snow+factor_wind*wind_effect*site_wind",
            unit="MPa",
        )
    )
    check.step(
        Step(
            name="beta_at_code",
            text="Index of a design that just meets the code",
            symbol="β_η1",
            how="β with E_d = S_d",
            value=site.lower_of_models(_exceeding('"beta"', capacity="design_stress")),
        )
    )
    site.warn_of_low_factors(check)
    target.step_of_en("target")
    check.step(
        Step(
            name="target_en",
            text="Its part for the load side",
            symbol="β_EN,E",
            how=f"{_LOAD_SIDE}·{{target}}",
            value=f"{_LOAD_SIDE}*target",
            source="EN 1990, C7",
        )
    )
    target.step_of_choice()


def _fit(check: Check) -> None:
    fit = check.calls("FR_MAXIMA_FIT", "record,years,method")
    by_gumbel = f"method={quoted(check.book.word(FIT_METHODS, 'gumbel'))}"
    is_gumbel_law = f"method<>{quoted(check.book.word(FIT_METHODS, 'gev'))}"

    def step(item: str, text: str, symbol: str = "", how: str = "", shown: str = "TRUE", unit: str = "Pa") -> None:
        form = {"count": WHOLE, "p_value": THREE}.get(item, ONE)
        value = only_if("has_record", fit(item), NONE)
        check.step(
            Step(
                name=f"fit_{item}",
                text=text,
                symbol=symbol,
                how=how,
                shown=shown,
                otherwise="" if shown == "TRUE" else "by the method chosen",
                value=value,
                unit=unit,
                form=form,
                is_key=item == "return_value",
            )
        )

    step("count", "Years in the record", "N", unit="")
    step("sample_mean", "Mean of the record", "m", "Σx/N")
    step("sample_sd", "Its standard deviation", "s", "√(Σ(x − m)²/(N − 1))")
    step("scale", "Scale of the annual law", "b_1", "(0.78 + 1.54/{fit_count}^0.75)·{fit_sample_sd}", by_gumbel)
    mode = "{fit_sample_mean} − (0.45 + 0.34/{fit_count}^0.69)·{fit_sample_sd}"
    step("location", "Mode of the annual law", "u_1", mode, by_gumbel)
    quantile = "{fit_location} − {fit_scale}·ln(−ln(1 − 1/{years}))"
    step("return_value", "Value with a return period of T", "x_T", quantile, is_gumbel_law)
    step("return_low", "Its lower 95 % confidence limit")
    step("return_high", "Its upper 95 % confidence limit")
    step("p_value", "Goodness of fit", "p", "Anderson–Darling; bad below 0.05", unit="")
    check.remarks.add(fit("status"), when="has_record")
    above = check.book.quote(
        "the record gives more than the code's snow or wind, which the verdict uses; take its value as your own site's"
    )
    check.remarks.warn_if("N(fit_return_value)>MAX(snow_mode_code,wind_mode_code)", above)


def _life_chart(check: Check) -> object:
    formulas = both(_exceeding('"beta"', years="{0}"))[0], f"{_LOAD_SIDE}*FR_TARGET_BETA(consequence_class,{{0}})"
    points = check.working.block([[life, *(Formula(f"IFERROR({one},0)") for one in formulas)] for life in _LIVES])
    curves = [
        Curve("Code model", points.column(0), points.column(1)),
        Curve("Target of EN 1990", points.column(0), points.column(2), style.RED, "dashes"),
    ]
    return charts.scatter(check, ("β against service life", "Service life, years", "β"), curves)


def _record_chart(check: Check) -> object:
    paper = only_if("has_record", 'FR_MAXIMA_FIT(record,years,method,"paper")', '{"reduced","value","fitted";0,0,0}')
    rows = check.working.rows_of(paper, ("reduced", "value", "fitted"), _ROOM, "repeat")
    points = check.working.plain_copy(rows, ["0"] * 3)
    curves = [
        Curve("Record", points.column(0), points.column(1), look="points"),
        Curve("Fit", points.column(0), points.column(2), style.RED),
    ]
    return charts.scatter(check, ("The record on Gumbel paper", "−ln(−ln F)", "Pa"), curves)

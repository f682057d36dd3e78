"""Template `loads`: snow and wind maxima of a site, and a record of the user's own."""

from framerel_addin.cells.vocabulary import FIT_METHODS
from framerel_addin.templates import TITLES, charts, site, structure, style
from framerel_addin.templates.book import Book, Formula, Sheet
from framerel_addin.templates.recipe import Recipe
from framerel_addin.templates.site import PAPER, both, process_only
from framerel_addin.templates.style import INDEX, NOT_NEGATIVE, ONE, POSITIVE, THREE

_RECORD = (
    520,
    810,
    390,
    660,
    1020,
    450,
    590,
    740,
    330,
    880,
    610,
    480,
    1240,
    560,
    700,
    410,
    640,
    930,
    500,
    770,
    360,
    680,
    540,
    850,
    470,
    1090,
    620,
    280,
    720,
    580,
)
_ROOM = 100
_CHECK = "FR_MEMBER({{site}},years,capacity,0,0,0,snow_effect,wind_effect,{{model}},{item})"


def lay_out(book: Book) -> None:
    check = Recipe(book, TITLES["loads"])
    record = Sheet(book, "Record", (14, 14, 60))
    record.heading("Annual maxima")
    record.line("The example is made up. Paste your own record over it, or clear it; gaps are allowed.")
    record.input_table(
        "record", [("year", "", style.NUMBER), ("value", "Pa", style.NUMBER)], list(enumerate(_RECORD, 1995)), _ROOM
    )
    data = structure.data_sheet(book)
    check.heading("Inputs")
    site.site_inputs(check, data)
    check.target_inputs()
    check.input("snow_effect", "Stress from 1 Pa of ground snow", "aS", 0.04, "MPa/Pa", NOT_NEGATIVE, "0 for none")
    check.input("wind_effect", "Stress from 1 Pa of wind pressure", "aW", 0.05, "MPa/Pa", NOT_NEGATIVE, "0 for none")
    check.input("capacity", "Design stress allowed for snow and wind", "Ed", 160, "MPa", POSITIVE)
    check.input(
        "method",
        "Fit to the record",
        "",
        book.word(FIT_METHODS, "gumbel"),
        rule=style.one_of(book.words(FIT_METHODS)),
        note="the record is on its own sheet",
    )
    check.steps("Site")
    statuses = [site.site_steps(check)]
    check.steps("Largest loads in T years", site.MODELS)
    for load, slope, equations in (("snow", 0.193, ("(15)", "(16)")), ("wind", 0.196, ("(21)", "(22)"))):
        statuses += _one_load(check, load, slope, equations)
    statuses += _combination(check)
    check.new_page()
    statuses.append(_fit(check))
    check.conclude_on_beta(statuses, target="needed")
    _charts(check, data)
    check.assumptions(
        "The largest load in T years follows the Gumbel law, and the years are independent.",
        "The verdict concerns the load side alone, with the EN 1990 weight 0.7. Check the member itself with "
        "the template “member”. The record does not enter the verdict.",
        *site.ASSUMPTIONS,
    )
    site.city_list(data)


def _one_load(check: Recipe, load: str, slope: float, equations: tuple[str, str]) -> tuple[str, str]:
    def call(item: str) -> str:
        return f"FR_{load.upper()}_MAX({{site}},years,{{model}},{item})"

    name, value = load.capitalize(), f"{load[0].upper()}0"
    check.step(
        f"{load}_gamma",
        f"{name}: characteristic maximum",
        "γ0",
        "aγ·ln(bγ + T) + cγ",
        process_only(call('"gamma0"')),
        "",
        f"{PAPER}, {equations[0]}",
        THREE,
    )
    check.step(
        f"{load}_lambda",
        f"{name}: characteristic intensity",
        "λ0",
        "aλ·ln(bλ + T) + cλ",
        process_only(call('"lambda0"')),
        "",
        f"{PAPER}, {equations[1]}",
        THREE,
    )
    mode = check.number(f"site_{load}*(1+{slope}*LN(years/50))"), both(call('"mode"'))[1]
    check.step(
        f"{load}_mode",
        f"{name}: mode",
        "u",
        f"{value}·(1 + {slope}·ln(T/50)); qm + γ0·σq",
        mode,
        "Pa",
        "DBN V.1.2-2, γfm",
        ONE,
        True,
    )
    check.step(
        f"{load}_scale",
        f"{name}: scale",
        "b",
        f"{slope}·{value}; σq/λ0",
        (f"{slope}*site_{load}", both(call('"scale"'))[1]),
        "Pa",
        form=ONE,
    )
    check.step(
        f"{load}_mean",
        f"{name}: mean",
        "m",
        "u + 0.5772·b",
        both(f"{load}_mode_{{m}}+0.5772157*{load}_scale_{{m}}"),
        "Pa",
        form=ONE,
    )
    check.step(
        f"{load}_sd",
        f"{name}: standard deviation",
        "σ",
        "π·b/√6",
        both(f"PI()*{load}_scale_{{m}}/SQRT(6)"),
        "Pa",
        form=ONE,
    )
    return both(call(check.book.item("status")), '"OK"')


def _combination(check: Recipe) -> list[str]:
    call = 'FR_SNOW_WIND_MAX({{site}},years,snow_effect,wind_effect,{{model}},"{item}")'
    check.steps("Snow with wind", site.MODELS)
    check.step(
        "mode",
        "Mode of the largest stress in T years",
        "u",
        "ψ·(aS·uS + aW·uW)",
        both(call.format(item="mode")),
        "MPa",
        f"{PAPER}, (23)",
    )
    check.step("scale", "Its scale", "b", "by the model", both(call.format(item="scale")), "MPa", f"{PAPER}, (24)")
    check.step("psi", "Combination factor", "ψ", "by the model", both(call.format(item="psi")), form=THREE)
    check.step(
        "beta",
        "Index of exceeding Ed",
        "β",
        "−Φ⁻¹(P(S > Ed))",
        both(_CHECK.format(item='"beta"')),
        source="EN 1990, (C.1)",
        form=INDEX,
    )
    site.governing_step(check)
    target = check.target_step()
    check.step(
        "needed",
        "Its part for the load side",
        "|αE|·βt",
        "0.7·βt",
        "0.7*target",
        source="EN 1990, C7",
        form=INDEX,
        key=True,
    )
    return [target, *both(_CHECK.format(item=check.book.item("status")), '"OK"')]


def _fit(check: Recipe) -> str:
    check.steps("The record")
    for item, text, symbol, how, unit, form in (
        ("count", "Years in the record", "N", "", "", style.WHOLE),
        ("sample_mean", "Mean of the record", "m", "Σx/N", "Pa", ONE),
        ("sample_sd", "Its standard deviation", "s", "√(Σ(x − m)²/(N − 1))", "Pa", ONE),
        ("scale", "Scale of the annual law", "b1", "Gumbel's method: (0.78 + 1.54/N^0.75)·s", "Pa", ONE),
        ("location", "Mode of the annual law", "u1", "Gumbel's method: m − (0.45 + 0.34/N^0.69)·s", "Pa", ONE),
        ("return_value", "Value with a return period of T", "xT", "u1 − b1·ln(−ln(1 − 1/T))", "Pa", ONE),
        ("return_low", "Its lower 95 % confidence limit", "", "", "Pa", ONE),
        ("return_high", "Its upper 95 % confidence limit", "", "", "Pa", ONE),
        ("p_value", "Goodness of fit", "p", "Anderson–Darling; bad below 0.05", "", THREE),
    ):
        check.step(
            f"fit_{item}",
            text,
            symbol,
            how,
            f'IF(COUNT(record)=0,"—",FR_MAXIMA_FIT(record,years,method,"{item}"))',
            unit,
            form=form,
            key=item == "return_value",
        )
    return f'IF(COUNT(record)=0,"OK",FR_MAXIMA_FIT(record,years,method,{check.book.item("status")}))'


def _charts(check: Recipe, data: Sheet) -> None:
    data.heading("β against service life")
    beta = both(_CHECK.format(item='"beta"').replace("years", "A{{row}}"))[0]
    rows = [
        [life, Formula(beta), Formula("0.7*FR_TARGET_BETA(consequence_class,A{row})")]
        for life in (10, 20, 30, 50, 70, 100)
    ]
    years, code, target = data.formula_table([("Service life", ""), ("Code model", INDEX), ("Target", INDEX)], rows)
    life = charts.scatter(
        check,
        ("β against service life", "Service life, years", "β"),
        [charts.Curve("Code model", years, code), charts.Curve("Target", years, target, style.RED, "dashes")],
    )
    data.heading("The record on Gumbel paper")
    paper = 'IF(COUNT(record)=0,{"reduced","value","fitted";0,0,0},FR_MAXIMA_FIT(record,years,method,"paper"))'
    reduced, value, fitted = data.result_table(
        paper, [("reduced", "−ln(−ln F)", THREE), ("value", "Record", ONE), ("fitted", "Fit", ONE)], _ROOM, "repeat"
    )
    curves = [charts.Curve("Record", reduced, value, look="points"), charts.Curve("Fit", reduced, fitted, style.RED)]
    charts.place(check, life, charts.scatter(check, ("The record on Gumbel paper", "−ln(−ln F)", "Pa"), curves))

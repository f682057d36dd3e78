"""Template `member`: a steel member under dead load, snow and wind."""

from framerel_addin.templates import TITLES, charts, site, structure, style
from framerel_addin.templates.book import Book, Formula, Sheet
from framerel_addin.templates.recipe import Recipe
from framerel_addin.templates.site import PAPER, both, process_only
from framerel_addin.templates.style import INDEX, NOT_NEGATIVE, POSITIVE, SHARE, THREE

_LOADS = "mean_dead,sd_dead,snow_effect,wind_effect"


def _member(item: str, years: str = "years") -> str:
    return f"FR_MEMBER({{site}},{years},mean_r,sd_r,{_LOADS},{{model}},{item})"


def lay_out(book: Book) -> None:
    check = Recipe(book, TITLES["member"])
    data = structure.data_sheet(book)
    check.heading("Inputs")
    site.site_inputs(check, data)
    check.target_inputs()
    check.input("mean_r", "Mean strength of the steel", "Rm", 300, "MPa", POSITIVE, "the mean yield stress, not Ry")
    check.input("sd_r", "Its standard deviation", "σR", 24, "MPa", NOT_NEGATIVE)
    _loads(check)
    statuses = [site.site_steps(check)]
    _effects(check)
    check.new_page()
    _reliability(check)
    statuses += [check.target_step(), *both(_member(book.item("status")), '"OK"')]
    site.governing_step(check)
    reachable = "target*sd_r/mean_r<1"
    design = both(
        f"IF({reachable},FR_MEMBER_DESIGN({{site}},years,target,sd_r/mean_r,{_LOADS},{{model}}),{book.quote('none')})"
    )
    check.step(
        "required",
        "Mean strength that would reach the target",
        "Rm,req",
        "at the same σR/Rm",
        design,
        "MPa",
        form=style.ONE,
    )
    check.conclude_on_beta(statuses)
    _chart(check, data)
    check.assumptions(
        "The member works elastically and fails at first yield. Buckling, fatigue and connections are not checked.",
        "Strength and dead load are normal and independent. The effects of snow and wind are proportional to "
        "the loads and carry no model uncertainty.",
        *site.ASSUMPTIONS,
    )
    site.city_list(data)


def _loads(check: Recipe) -> None:
    t, quote = check.book.t, check.book.quote
    effects, shares = f"given_as={quote('effects')}", f"given_as={quote('shares')}"
    check.input(
        "given_as",
        "Loads are given as",
        "",
        t("effects"),
        rule=style.one_of([t("effects"), t("shares")]),
        note="fill in the matching block below",
    )
    check.refuse_if(f"NOT(OR({effects},{shares}))", "choose how the loads are given")
    check.heading("Loads as effects")
    check.input("typed_dead", "Mean stress from dead load", "Dm", 50, "MPa", NOT_NEGATIVE, needed=effects)
    check.input("typed_dead_sd", "Its standard deviation", "σD", 5, "MPa", NOT_NEGATIVE, needed=effects)
    check.input(
        "typed_snow", "Stress from 1 Pa of ground snow", "aS", 0.04, "MPa/Pa", NOT_NEGATIVE, "0 for none", effects
    )
    check.input(
        "typed_wind", "Stress from 1 Pa of wind pressure", "aW", 0.05, "MPa/Pa", NOT_NEGATIVE, "0 for none", effects
    )
    check.heading("Loads as shares of the design stress")
    check.input("design_strength", "Design strength of the steel", "Ry", 240, "MPa", POSITIVE, needed=shares)
    check.input("utilisation", "Utilisation", "η", 0.55, "", POSITIVE, "1 for a member with no reserve", shares)
    for load, text, symbol, value in (
        ("dead", "Share of dead load", "CD", 0.39),
        ("snow", "Share of snow", "CS", 0.47),
        ("wind", "Share of wind", "CW", 0.14),
    ):
        check.input(f"share_{load}", text, symbol, value, "", SHARE, needed=shares)
    check.input("dead_v", "Coefficient of variation of dead load", "VD", 0.1, "", SHARE, needed=shares)
    check.refuse_if(
        f"IF({shares},ABS(share_dead+share_snow+share_wind-1)>0.005,FALSE)", "the three shares must add up to 1"
    )
    check.steps("Loads and resistance")


def _effects(check: Recipe) -> None:
    def either(typed: str, share: str) -> str:
        return f"IF(given_as={check.book.quote('shares')},{check.number(share)},{check.number(typed)})"

    stress, source = "utilisation*design_strength", f"{PAPER}, (7)"
    check.step(
        "mean_dead",
        "Mean stress from dead load",
        "Dm",
        "as typed, or CD·η·Ry",
        either("typed_dead", f"share_dead*{stress}"),
        "MPa",
        source,
    )
    check.step(
        "sd_dead",
        "Its standard deviation",
        "σD",
        "as typed, or VD·Dm",
        either("typed_dead_sd", "dead_v*mean_dead"),
        "MPa",
    )
    check.step(
        "snow_effect",
        "Stress from 1 Pa of ground snow",
        "aS",
        "as typed, or CS·η·Ry/S0",
        either("typed_snow", f"share_snow*{stress}/site_snow"),
        "MPa/Pa",
        source,
        "0.00000",
    )
    check.step(
        "wind_effect",
        "Stress from 1 Pa of wind pressure",
        "aW",
        "as typed, or CW·η·Ry/W0",
        either("typed_wind", f"share_wind*{stress}/site_wind"),
        "MPa/Pa",
        source,
        "0.00000",
    )
    check.step(
        "mean_left",
        "Strength left for snow and wind",
        "Ref",
        "Rm − Dm",
        check.number("mean_r-mean_dead"),
        "MPa",
        f"{PAPER}, (1)",
    )
    check.step(
        "sd_left",
        "Its standard deviation",
        "σef",
        "√(σR² + σD²)",
        check.number("SQRT(sd_r^2+sd_dead^2)"),
        "MPa",
        f"{PAPER}, (1)",
    )


def _reliability(check: Recipe) -> None:
    def of_process(item: str) -> tuple[str, str]:
        return process_only(f"""IF(snow_effect+wind_effect>0,{_member(f'"{item}"')},0)""")

    check.steps("Reliability", site.MODELS)
    check.step(
        "process_mean",
        "Mean of the stress process",
        "Sm",
        "aS·qS + aW·qW",
        of_process("process_mean"),
        "MPa",
        f"{PAPER}, (3)",
    )
    check.step(
        "process_sd",
        "Its standard deviation",
        "σS",
        "√((aS·σqS)² + (aW·σqW)²)",
        of_process("process_sd"),
        "MPa",
        f"{PAPER}, (4)",
    )
    check.step(
        "gamma",
        "Characteristic maximum",
        "γ0",
        "by city and service life",
        of_process("gamma0"),
        "",
        f"{PAPER}, (23)",
        THREE,
    )
    check.step(
        "intensity",
        "Characteristic intensity",
        "λ0",
        "by city and service life",
        of_process("lambda0"),
        "",
        f"{PAPER}, (24)",
        THREE,
    )
    mode = both(_member('"mode"'))[0], both("process_mean_{m}+gamma_{m}*process_sd_{m}")[1]
    scale = both(_member('"scale"'))[0], both("IF(intensity_{m}>0,process_sd_{m}/intensity_{m},0)")[1]
    check.step(
        "mode",
        "Mode of the largest stress in T years",
        "u",
        "code: sum of annual maxima; process: Sm + γ0·σS",
        mode,
        "MPa",
        "DBN V.1.2-2, γfm",
    )
    check.step("scale", "Its scale", "b", "code: likewise; process: σS/λ0", scale, "MPa")
    check.step(
        "reserve",
        "Reserve coefficient, for information",
        "βR",
        "(Ref − u − 0.577·b) / √(σef² + 1.645·b²)",
        both("(mean_left-mode_{m}-0.5772157*scale_{m})/SQRT(sd_left^2+1.644934*scale_{m}^2)"),
        "",
        f"{PAPER}, (9)",
        INDEX,
    )
    check.step(
        "pf",
        "Failure probability in T years",
        "Pf",
        "∫ fRef(r)·P(S > r) dr",
        both(_member('"pf"')),
        "",
        f"{PAPER}, (10)",
        style.PROBABILITY,
        True,
    )
    check.step("bels", "Reliability in bels", "PL", "−lg Pf", both(_member('"bels"')), "", f"{PAPER}, (11)", INDEX)
    check.step("beta", "Reliability index", "β", "−Φ⁻¹(Pf)", both(_member('"beta"')), "", "EN 1990, (C.1)", INDEX, True)


def _chart(check: Recipe, data: Sheet) -> None:
    data.heading("β against service life")
    code, process = both(_member('"beta"', "A{{row}}"), "B{row}")
    row = [Formula(code), Formula(process), Formula("FR_TARGET_BETA(consequence_class,A{row})")]
    label = data.area(data.row, 3)
    top = data.row
    columns = [("Service life", ""), ("Code model", INDEX), ("Process model", INDEX), ("Target", INDEX)]
    years, *betas = data.formula_table(columns, [[life, *row] for life in (10, 15, 20, 30, 40, 50, 60, 80, 100, 120)])
    data.sheet.cell(
        top, 3
    ).value = f"=IF(has_process=1,{check.book.quote('Process model')},{check.book.quote('(no process model)')})"
    curves = [
        charts.Curve(label, years, betas[1], style.ORANGE),
        charts.Curve("Code model", years, betas[0]),
        charts.Curve("Target", years, betas[2], style.RED, "dashes"),
    ]
    charts.place(check, charts.scatter(check, ("β against service life", "Service life, years", "β"), curves))

"""Template `member`: a steel member under dead load, snow and wind."""

from framerel_addin.templates import TITLES, site
from framerel_addin.templates.layout import charts, rules, style
from framerel_addin.templates.layout.book import Book
from framerel_addin.templates.layout.charts import Curve
from framerel_addin.templates.layout.check import Check
from framerel_addin.templates.layout.formulas import EMPTY, Formula, only_if, quoted
from framerel_addin.templates.layout.records import Input, Step
from framerel_addin.templates.layout.rules import NOT_NEGATIVE, POSITIVE, SHARE
from framerel_addin.templates.layout.style import ONE, PROBABILITY, THREE
from framerel_addin.templates.layout.target import UNKNOWN, Target
from framerel_addin.templates.site import PAPER, both, process_only

_LOADS = ("mean_dead", "sd_dead", "snow_effect", "wind_effect")
_LIVES = (10, 15, 20, 30, 40, 50, 60, 80, 100, 120)
_PER_PASCAL = style.fixed(5)
_SHARES_ROUNDING = 0.005


def _member(item: str, years: str = "years", loads: tuple[str, ...] = _LOADS) -> str:
    return f"FR_MEMBER(<site>,{years},mean_r,sd_r,{','.join(loads)},<model>,{item})"


def lay_out(book: Book) -> None:
    check = Check(book, TITLES["member"])
    check.heading("Site and target")
    site.site_inputs(check)
    target = Target(check, knows_design=True, loads_follow_life=True)
    are_effects, are_shares = _steel_inputs(check)
    _effect_inputs(check, are_effects)
    _share_inputs(check, are_shares)

    check.steps("Loads and resistance")
    site.site_steps(check)
    _effect_steps(check, are_shares)
    _resistance_steps(check)
    check.steps("Reliability", site.MODELS)
    _process_steps(check)
    _reliability_steps(check)
    check.steps("Target")
    _design_steps(check)
    target.step_of_en()
    target.step_of_choice()
    _required_step(check)
    too_high = book.quote("R_y is above the mean strength R_m; a design strength lies well below it")
    check.remarks.refuse_if(
        f"IFERROR(AND(N(design_strength)>mean_r,OR(beta>=target,{target.is_of_code})),FALSE)", too_high
    )
    check.conclude(target.verdict("strength", "buckling, deflection, fatigue, connections"))

    _chart(check)
    check.assumptions(
        "The member works elastically and fails at first yield. A compressed member, or a beam whose flange is not "
        "held, may buckle long before.",
        "Strength and dead load are normal and independent. The effects of snow and wind are proportional to "
        "the loads and carry no model uncertainty.",
        *site.ASSUMPTIONS,
    )
    check.finish()


def _steel_inputs(check: Check) -> list[str]:
    """Returns the conditions that the loads are given as effects, and as shares."""
    check.heading("Steel and load factors")
    for one in (
        Input(
            name="mean_r",
            text="Mean strength of the steel",
            symbol="R_m",
            unit="MPa",
            note="the mean yield stress, not R_y",
            example=300,
            rule=POSITIVE,
            span=rules.STRENGTH,
        ),
        Input(
            name="sd_r",
            text="Its standard deviation",
            symbol="σ_R",
            unit="MPa",
            example=24,
            rule=POSITIVE,
            span=rules.STRENGTH_SCATTER,
        ),
        Input(
            name="design_strength",
            text="Design strength of the steel",
            symbol="R_y",
            unit="MPa",
            note="times γ_c; may be blank if the loads are effects",
            example=240,
            rule=POSITIVE,
            span=rules.STRENGTH,
            is_optional=True,
        ),
        *site.load_factors(),
    ):
        check.input(one)
    given_as = Input(name="given_as", text="Loads are given as", note="fill in the matching block below")
    return check.choice(given_as, ["effects", "shares"])


def _effect_inputs(check: Check, used: str) -> None:
    check.heading("Loads as effects")
    for name, text, symbol, example in (
        ("typed_dead", "Mean stress from dead load", "D_m", 50),
        ("typed_dead_sd", "Its standard deviation", "σ_D", 5),
    ):
        check.input(
            Input(
                name=name,
                text=text,
                symbol=symbol,
                unit="MPa",
                example=example,
                rule=NOT_NEGATIVE,
                span=rules.STRESS,
                used=used,
            )
        )
    for one in site.effects("typed_snow", "typed_wind", used):
        check.input(one)


def _share_inputs(check: Check, used: str) -> None:
    check.heading("Loads as shares of the design stress")
    check.input(
        Input(
            name="utilisation",
            text="Utilisation",
            symbol="η",
            note="design stress over R_y; 1 for no reserve",
            example=0.55,
            rule=POSITIVE,
            span=rules.FACTOR,
            used=used,
        )
    )
    for name, text, symbol, example, span in (
        ("share_dead", "Share of dead load", "C_D", 0.39, rules.PART),
        ("share_snow", "Share of snow", "C_S", 0.47, rules.PART),
        ("share_wind", "Share of wind", "C_W", 0.14, rules.PART),
        ("dead_v", "Coefficient of variation of dead load", "V_D", 0.1, rules.SCATTER),
    ):
        check.input(Input(name=name, text=text, symbol=symbol, example=example, rule=SHARE, span=span, used=used))
    is_uneven = only_if(used, f"ABS(share_dead+share_snow+share_wind-1)>{_SHARES_ROUNDING}", "FALSE")
    check.remarks.refuse_if(is_uneven, check.book.quote("the three shares must add up to 1"))
    check.remarks.refuse_if(f'AND({used},design_strength="")', check.book.quote("shares of the design stress need R_y"))


def _effect_steps(check: Check, are_shares: str) -> None:
    """A share is of the design stress, so the load factor is taken out of it."""
    stress, source = "utilisation*design_strength", f"{PAPER}, (7)"
    check.step(
        Step(
            name="mean_dead",
            text="Mean stress from dead load",
            symbol="D_m",
            how="{share_dead}·{utilisation}·{design_strength}/{factor_dead}",
            shown=are_shares,
            otherwise="as typed",
            value=only_if(are_shares, f"share_dead*{stress}/factor_dead", "typed_dead+0"),
            unit="MPa",
            source=source,
        )
    )
    check.step(
        Step(
            name="sd_dead",
            text="Its standard deviation",
            symbol="σ_D",
            how="{dead_v}·{mean_dead}",
            shown=are_shares,
            otherwise="as typed",
            value=only_if(are_shares, "dead_v*mean_dead", "typed_dead_sd+0"),
            unit="MPa",
        )
    )
    for load, text in (("snow", "Stress from 1 Pa of ground snow"), ("wind", "Stress from 1 Pa of wind pressure")):
        check.step(
            Step(
                name=f"{load}_effect",
                text=text,
                symbol=f"a_{load[0].upper()}",
                how="{share_<load>}·{utilisation}·{design_strength}/({factor_<load>}·{site_<load>})".replace(
                    "<load>", load
                ),
                shown=are_shares,
                otherwise="as typed",
                value=only_if(are_shares, f"share_{load}*{stress}/(factor_{load}*site_{load})", f"typed_{load}+0"),
                unit="MPa/Pa",
                source=source,
                form=_PER_PASCAL,
            )
        )


def _resistance_steps(check: Check) -> None:
    check.step(
        Step(
            name="mean_left",
            text="Strength left for snow and wind",
            symbol="R_ef",
            how="{mean_r} − {mean_dead}",
            value="mean_r-mean_dead",
            unit="MPa",
            source=f"{PAPER}, (1)",
        )
    )
    check.step(
        Step(
            name="sd_left",
            text="Its standard deviation",
            symbol="σ_ef",
            how="√({sd_r}² + {sd_dead}²)",
            value="SQRT(sd_r^2+sd_dead^2)",
            unit="MPa",
            source=f"{PAPER}, (1)",
        )
    )


def _process_steps(check: Check) -> None:
    by_city = "by city and service life"
    for name, item, text, symbol, how, unit, equation in (
        ("process_mean", "process_mean", "Mean of the stress process", "S_m", "a_S·q_S + a_W·q_W", "MPa", 3),
        ("process_sd", "process_sd", "Its standard deviation", "σ_S", "√((a_S·σ_qS)² + (a_W·σ_qW)²)", "MPa", 4),
        ("gamma", "gamma0", "Characteristic maximum", "γ_0", by_city, "", 23),
        ("intensity", "lambda0", "Characteristic intensity", "λ_0", by_city, "", 24),
    ):
        value = process_only(only_if("snow_effect+wind_effect>0", _member(quoted(item)), "0"))
        source = f"{PAPER}, ({equation})"
        form = style.INDEX if unit else THREE
        check.step(Step(name=name, text=text, symbol=symbol, how=how, value=value, unit=unit, source=source, form=form))


def _reliability_steps(check: Check) -> None:
    by_code = "by the sum of the annual maxima"
    check.step(
        Step(
            name="mode",
            text="Mode of the largest stress in T years",
            symbol="u",
            how=(by_code, "{process_mean} + {gamma}·{process_sd}"),
            value=(both(_member('"mode"'))[0], both("process_mean_<m>+gamma_<m>*process_sd_<m>")[1]),
            unit="MPa",
            source="DBN V.1.2-2, γ_fm",
        )
    )
    check.step(
        Step(
            name="scale",
            text="Its scale",
            symbol="b",
            how=(by_code, "{process_sd}/{intensity}"),
            value=(both(_member('"scale"'))[0], both("IF(intensity_<m>>0,process_sd_<m>/intensity_<m>,0)")[1]),
            unit="MPa",
        )
    )
    check.step(
        Step(
            name="reserve",
            text="Reserve coefficient, for information",
            symbol="β_R",
            how="({mean_left} − {mode} − 0.577·{scale}) / √({sd_left}² + 1.645·{scale}²)",
            value=both("(mean_left-mode_<m>-0.5772157*scale_<m>)/SQRT(sd_left^2+1.644934*scale_<m>^2)"),
            source=f"{PAPER}, (9)",
        )
    )
    check.step(
        Step(
            name="pf",
            text="Failure probability in T years",
            symbol="P_f",
            how="∫ f_Ref(r)·P(S > r) dr",
            value=both(_member('"pf"')),
            source=f"{PAPER}, (10)",
            form=PROBABILITY,
            is_key=True,
        )
    )
    bels, beta = both(_member('"bels"')), both(_member('"beta"'))
    check.step(
        Step(name="bels", text="Reliability in bels", symbol="P_L", how="−lg {pf}", value=bels, source=f"{PAPER}, (11)")
    )
    check.step(
        Step(name="beta", text="Reliability index", symbol="β", how="−Φ⁻¹({pf})", value=beta, source="EN 1990, (C.1)")
    )
    site.governing_step(check)
    site.add_statuses(check, _member(check.book.item("status")))


def _design_steps(check: Check) -> None:
    """The same member, with all its loads scaled until the design stress is R_y."""
    is_known = "ISNUMBER(design_strength)"
    site.warn_of_low_factors(check, is_known)
    design_stress = "factor_dead*mean_dead+factor_snow*snow_effect*site_snow+factor_wind*wind_effect*site_wind"
    check.step(
        Step(
            name="code_utilisation",
            text="Utilisation by the code",
            symbol="η",
            how="({factor_dead}·{mean_dead} + {factor_snow}·{snow_effect}·{site_snow} + "
            "{factor_wind}·{wind_effect}·{site_wind})/{design_strength}",
            value=only_if(is_known, f"({design_stress})/design_strength", UNKNOWN),
            form=THREE,
        )
    )
    scaled = tuple(f"{load}/code_utilisation" for load in _LOADS)
    check.step(
        Step(
            name="beta_at_code",
            text="Index of a design that just meets the code",
            symbol="β_η1",
            how="β with all loads scaled to η = 1",
            value=only_if("N(code_utilisation)>0", site.lower_of_models(_member('"beta"', loads=scaled)), UNKNOWN),
        )
    )
    cause = check.book.say("the member does not meet the code: η = {value}", value=check.quoting("code_utilisation"))
    check.remarks.warn_if("N(code_utilisation)>1.0005", cause)


def _required_step(check: Check) -> None:
    call = f"FR_MEMBER_DESIGN(<site>,years,target,sd_r/mean_r,{','.join(_LOADS)},<model>)"
    largest = f"MAX({','.join(both(call, '0'))})"
    check.step(
        Step(
            name="required",
            text="Mean strength that would reach the target",
            symbol="R_m,req",
            how="at the same σ_R/R_m",
            value=f"IFERROR({largest},{UNKNOWN})",
            unit="MPa",
            form=ONE,
        )
    )
    for model, formula in zip(site.MODELS, both(call), strict=True):
        name = f"required_{model}"
        check.book.define(name, check.working.cell(name, f"IFERROR({formula},{UNKNOWN})"))


def _chart(check: Check) -> None:
    book = check.book
    code, process = both(_member('"beta"', years="{0}"), "{1}")
    formulas = (code, process, "FR_TARGET_BETA(consequence_class,{0})")
    points = check.working.block([[life, *(Formula(f"IFERROR({one},0)") for one in formulas)] for life in _LIVES])
    years = points.column(0)
    # Without a process model its curve lies under the code's, and has no name.
    label = f"IFERROR(IF(has_process=1,{book.quote('Process model')},{quoted(EMPTY)}),{quoted(EMPTY)})"
    curves = [
        Curve("Target of EN 1990", years, points.column(3), style.RED, "dashes"),
        Curve(check.working.cell("process_label", label), years, points.column(2), style.GREY, weight=1),
        Curve("Code model", years, points.column(1)),
    ]
    charts.place(check, charts.scatter(check, ("β against service life", "Service life, years", "β"), curves))

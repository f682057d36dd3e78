"""The inputs, steps and verdict that the steel templates share."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from framerel.steel.grades import GRADES
from framerel_addin.cells.steel.words import CODES
from framerel_addin.templates import steel_statistics
from framerel_addin.templates.layout import rules, style
from framerel_addin.templates.layout.check import Check
from framerel_addin.templates.layout.formulas import only_if, quoted
from framerel_addin.templates.layout.records import Input, Step, Verdict
from framerel_addin.templates.layout.style import ONE, PLAIN, PROBABILITY, THREE
from framerel_addin.templates.layout.target import LEAST_BETA, UNKNOWN, Target

Call = Callable[[str], str]
VERDICT_LINES = 6
GRAVITY = 9.81
MEMBER_TABLES = "members,forces,actions,settings"
SECOND_HAND = (
    "* Second-hand: taken from public transcriptions and programs, not from the standard or report itself. Check "
    "these figures before you sign."
)
ON_BETA = (
    "β always uses the resistances of EN 1993-1-1, plastic for classes 1 and 2; the choice of code changes η and the "
    "index of a design to the code. Members that just meet EN have a β of about 2 to 3.3, not EN 1990's 3.8. By DBN "
    "under snow it is about 1.5, and under 1 if they buckle."
)


def is_dbn(check: Check) -> str:
    return f"code={quoted(check.book.word(CODES, 'DBN'))}"


def section_inputs(check: Check, example: str, prefix: str = "", text: str = "Section") -> None:
    note = "IPE 300, HEA 200, 35Б1, I20, 20П, RHS 200x100x6, I 600x200x8x12"
    check.input(Input(name=f"{prefix}section", text=text, note=note, example=example, rule=None))


def grade_input(check: Check, example: str) -> None:
    check.input(Input(name="grade", text="Steel grade", example=example, rule=rules.one_of(GRADES)))


def basis_inputs(check: Check) -> Target:
    book = check.book
    check.heading("Code and target")
    codes = book.words(CODES)
    check.input(
        Input(
            name="code",
            text="Design code",
            note="DBN V.2.6-198 or EN 1993-1-1:2005",
            default=codes[0],
            rule=rules.one_of(codes),
        )
    )
    target = Target(check, knows_design=True, loads_follow_life=True, prefers_code=True)
    check.input(
        Input(
            name="category",
            text="Category of responsibility",
            note="for γ_n of DBN V.1.2-14*; А if its failure brings the building down",
            default="Б",
            rule=rules.one_of(["А", "Б", "В"]),
            used=is_dbn(check),
        )
    )
    check.input(
        Input(
            name="gamma_c",
            text="Factor of working conditions",
            symbol="γ_c",
            note="DBN V.2.6-198, table 5.1",
            default=1,
            rule=rules.POSITIVE,
            span=rules.Span(0.5, 1.2),
            used=is_dbn(check),
        )
    )
    return target


def define_settings(check: Check, others: Mapping[str, str] | None = None) -> None:
    names = ("code", "years", "category", "gamma_c", *steel_statistics.NAMES)
    check.working.settings(
        "settings", {"class": "consequence_class", **{name: name for name in names}, **(others or {})}
    )


def section_steps(check: Check) -> None:
    """Adds `known_as` and `mass`."""
    section = check.calls("FR_SECTION", "section")
    check.step(Step(name="known_as", text="Section, as understood", value=section("name"), form=PLAIN))
    check.step(
        Step(
            name="mass",
            text="Its mass",
            symbol="m",
            how="from its dimensions",
            value=section("mass"),
            unit="kg/m",
            form=ONE,
        )
    )
    check.remarks.add(section("status"))


def strength_step(check: Check, member: Call) -> None:
    check.step(
        Step(
            name="section_class",
            text="Class of the section",
            value=member("class"),
            source="EN 1993-1-1, Table 5.2*",
            form=PLAIN,
        )
    )
    check.step(
        Step(
            name="strength",
            text="Design strength",
            symbol="f",
            how="EN: f_y; DBN: R_y·γ_c",
            value=member("strength"),
            unit="MPa",
            source="EN 10025*, DSTU 8539*",
            form=ONE,
        )
    )


def modulus_step(check: Check, axis: str) -> None:
    """Adds `modulus_y` or `modulus_z`."""
    section = check.calls("FR_SECTION", "section")
    is_elastic = f"OR({is_dbn(check)},section_class>2)"
    check.step(
        Step(
            name=f"modulus_{axis}",
            text="Section modulus",
            symbol=f"W_{axis}",
            how="plastic by EN in classes 1 and 2; else elastic",
            value=only_if(is_elastic, section(f"wel_{axis}"), section(f"wpl_{axis}")),
            unit="cm³",
            form=ONE,
        )
    )


def utilisation_steps(check: Check, member: Call) -> None:
    check.step(
        Step(
            name="utilisation",
            text="Utilisation by the code",
            symbol="η",
            how="the worst check in the worst combination",
            value=member("utilisation"),
            form=THREE,
            is_key=True,
        )
    )
    words_step(check, "code_mode", "Governing check", member("code_mode"))


def words_step(check: Check, name: str, text: str, value: str) -> None:
    check.step(Step(name=name, text=text, value=value, form=PLAIN, is_prose=True))


def reliability_steps(check: Check, member: Call, target: Target) -> None:
    words_step(check, "mode", "Likeliest failure", member("mode"))
    for step in (
        Step(
            name="pf",
            text="Failure probability in T years",
            symbol="P_f",
            how="with the statistics below",
            value=member("pf"),
            form=PROBABILITY,
        ),
        Step(
            name="beta",
            text="Reliability index",
            symbol="β",
            how="−Φ⁻¹({pf})",
            value=member("beta"),
            source="EN 1990, (C.1)",
            is_key=True,
        ),
        Step(
            name="beta_at_code",
            text="Index of a design that just meets the code",
            symbol="β_η1",
            how="β with all loads scaled to η = 1",
            value=member("beta_code"),
        ),
    ):
        check.step(step)
    target.step_of_en()
    target.step_of_choice()


def lightest_step(check: Check, target: Target, own_weight: str = "") -> None:
    """Each section's own β as a design to the code is reached with η = 1, so that target needs only its floor."""
    wanted = only_if(target.is_of_code, str(LEAST_BETA), "target")
    value = f"IFERROR(FR_STEEL_LIGHTEST({MEMBER_TABLES},{wanted},{quoted(own_weight)}),{UNKNOWN})"
    check.step(
        Step(
            name="lightest",
            text="Lightest section of the series that passes",
            how="by η and by the target; not by deflection",
            value=value,
            form=PLAIN,
            is_key=True,
        )
    )


def verdict(
    check: Check, target: Target, unchecked: str, subject: str = "strength and buckling", member: str = ""
) -> Verdict:
    """The utilisation and β, each on its own line. `member` is the formula of the one that has that utilisation."""
    on_beta = target.verdict(subject, unchecked)
    is_short, falls_short = on_beta.failures[0]
    sign = only_if("utilisation>1", '">"', '"≤"')
    by_code = check.book.say(
        "η = {value} {sign} 1 by {code}: {mode}",
        value=f"FIXED({only_if('utilisation>1', 'MAX(utilisation,1.001)', 'utilisation')},3)",
        sign=sign,
        code="code",
        mode=f'code_mode&", "&{member}' if member else "code_mode",
    )
    check.working.cell("both_lines", f"CHAR(10)&{by_code}&CHAR(10)&{only_if(is_short, falls_short, on_beta.evidence)}")
    return replace(on_beta, evidence="both_lines", failures=[(f"OR(utilisation>1,{is_short})", "both_lines")])


def factor_step(check: Check, member: Call, kind: str, text: str, symbol: str) -> None:
    name = f"factor_{kind}"
    check.step(
        Step(
            name=name,
            text=text,
            symbol=symbol,
            how="γ_f·ψ·γ_n; 0 if it does not act",
            value=member(name),
            source="DBN V.1.2-2*, EN 1990*",
            form=style.THREE,
        )
    )

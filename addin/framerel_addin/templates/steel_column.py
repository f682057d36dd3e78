"""Template `steel-column`: compression with bending, from the forces of each load case."""

from dataclasses import replace

from framerel_addin.templates import TITLES, steel, steel_statistics
from framerel_addin.templates.layout import rules
from framerel_addin.templates.layout.book import Book
from framerel_addin.templates.layout.check import Check
from framerel_addin.templates.layout.formulas import Formula, only_if
from framerel_addin.templates.layout.records import Input, Step
from framerel_addin.templates.layout.style import ONE, THREE
from framerel_addin.templates.layout.target import UNKNOWN
from framerel_addin.templates.steel import Call

_CASES = {
    # the case: its kind, its text, and the example's N, My and Mz
    "G": ("dead", "Dead load", (150, 0, 0)),
    "S": ("snow", "Snow", (200, 10, 0)),
    "Q": ("imposed", "Imposed load", (0, 0, 0)),
    "W1": ("wind", "Wind one way", (0, 40, 0)),
    "W2": ("wind", "Wind the other way", (0, -45, 0)),
}
_FORCES = (("n", "N_{case}", "kN"), ("my", "M_y,{case}", "kNm"), ("mz", "M_z,{case}", "kNm"))
_COMPRESSION = rules.Span(0, 50_000, {"N": 1e-3})


def lay_out(book: Book) -> None:
    check = Check(book, TITLES["steel-column"], steel.VERDICT_LINES)
    _column_inputs(check)
    _force_inputs(check)
    target = steel.basis_inputs(check)
    member = check.calls("FR_STEEL_MEMBER", steel.MEMBER_TABLES)

    check.steps("Code check, in the governing combination")
    steel.section_steps(check)
    _force_steps(check, member)
    _tables(check)
    _resistance_steps(check, member)
    _buckling_steps(check, member)
    _interaction_steps(check, member)
    steel.utilisation_steps(check, member)
    check.remarks.add(member("status"))
    check.steps("Reliability")
    steel.reliability_steps(check, member, target)
    steel.lightest_step(check, target, own_weight="G0")
    steel_statistics.drivers(check, member)
    steel_statistics.inputs(check)
    check.conclude(steel.verdict(check, target, "shear, cranes, limits of slenderness, sway, the base and connections"))

    check.assumptions(
        "The forces are from a first-order analysis, with the buckling lengths typed. The column's own weight is "
        "added. Snow and wind are taken to scatter as the loads of DBN V.1.2-2 do.",
        steel.ON_BETA,
        steel.SECOND_HAND,
    )
    check.finish()


def _column_inputs(check: Check) -> None:
    check.heading("The column")
    steel.section_inputs(check, "HEB 220")
    steel.grade_input(check, "С245")
    length = Input(name="", text="", unit="m", rule=rules.NOT_NEGATIVE, span=rules.RESTRAINT)
    for one in (
        replace(length, name="height", text="Height", symbol="L", example=4, span=rules.MEMBER_LENGTH),
        replace(
            length,
            name="length_y",
            text="Buckling length about the strong axis",
            symbol="L_y",
            note="μ·L; above L in a frame that sways",
            example=6,
        ),
        replace(
            length,
            name="length_z",
            text="Buckling length about the weak axis",
            symbol="L_z",
            note="0 if held throughout",
            example=4,
        ),
        replace(
            length,
            name="length_lt",
            text="Between restraints against twist",
            symbol="L_LT",
            note="of both flanges; 0 if held throughout",
            example=4,
        ),
        Input(
            name="end_ratio",
            text="Ratio of the end moments about y",
            symbol="ψ",
            note="1 is the safe side, also with a load along the column; 0 at a pinned base",
            default=1,
            rule=rules.CORRELATION,
            span=rules.Span(-1, 1),
        ),
    ):
        check.input(one)


def _force_inputs(check: Check) -> None:
    check.heading("Characteristic forces")
    check.line(
        "Here compression is positive. Give the moments at the same end, with their signs; y is the strong axis."
    )
    for case, (kind, text, examples) in _CASES.items():
        for (force, symbol, unit), example in zip(_FORCES, examples, strict=True):
            is_compression = force == "n" and kind != "wind"
            check.input(
                Input(
                    name=f"{force}_{case.lower()}",
                    text=text if force == "n" else "",
                    symbol=symbol.format(case=case),
                    unit=unit,
                    example=example or None,
                    default=None if (case, force) == ("G", "n") else 0,
                    rule=rules.NOT_NEGATIVE if is_compression else rules.NUMBER,
                    span=_COMPRESSION if is_compression else None,
                )
            )
    check.input(
        Input(
            name="dead_factor",
            text="Load factor of dead load",
            symbol="γ_f",
            note="blank: 1.3 by DBN, its highest; 1.35 by EN",
            span=rules.Span(1, 2),
            is_optional=True,
        )
    )


def _tables(check: Check) -> None:
    book, working = check.book, check.working
    member = {name: name for name in ("section", "grade", "length_y", "length_z", "length_lt")} | {
        "length_lt_negative": "length_lt"
    }
    book.name("members", working.block([["id", *member], [Formula("known_as"), *map(Formula, member.values())]]))
    forces: list[list[object]] = [["member", "case", "station", "n", "my", "mz"]]
    for station, share in (("0", "end_ratio"), ("height+0", "1")):
        forces.append([Formula("known_as"), "G0", Formula(station), Formula("-own_weight"), 0, 0])
        for case in _CASES:
            name = case.lower()
            forces.append(
                [
                    Formula("known_as"),
                    case,
                    *map(Formula, (station, f"-n_{name}", f"{share}*my_{name}", f"mz_{name}+0")),
                ]
            )
    book.name("forces", working.block(forces))
    actions = [
        [case, kind, "W" if kind == "wind" else None, Formula("dead_factor") if kind == "dead" else None]
        for case, (kind, *_) in _CASES.items()
    ]
    book.name(
        "actions", working.block([["case", "kind", "group", "factor"], ["G0", "self-weight", None, None], *actions])
    )
    steel.define_settings(check)


def _force_steps(check: Check, member: Call) -> None:
    weight = f"{{mass}}·{steel.GRAVITY}·{{height}}/1000"
    check.step(
        Step(
            name="own_weight",
            text="Self-weight",
            symbol="N_G0",
            how=weight,
            value=f"mass*{steel.GRAVITY}*height/1000",
            unit="kN",
        )
    )
    steel.words_step(check, "combination", "Governing combination", member("combination"))
    for name, text, symbol, unit in (
        ("n_ed", "Design compression", "N", "kN"),
        ("my_ed", "Design moment about y", "M_y", "kNm"),
        ("mz_ed", "Design moment about z", "M_z", "kNm"),
    ):
        check.step(
            Step(
                name=name, text=text, symbol=symbol, how="in that combination", value=member(name), unit=unit, form=ONE
            )
        )


def _resistance_steps(check: Check, member: Call) -> None:
    steel.strength_step(check, member)
    check.step(Step(name="area", text="Area", symbol="A", value='FR_SECTION(section,"area")', unit="cm²"))
    steel.modulus_step(check, "y")
    steel.modulus_step(check, "z")
    check.step(
        Step(
            name="ratio_n",
            text="Ratio of the force",
            symbol="n",
            how="10·{n_ed}/({area}·{strength})",
            value="10*n_ed/(area*strength)",
            form=THREE,
        )
    )
    for axis in "yz":
        how = f"1000·{{m{axis}_ed}}/({{modulus_{axis}}}·{{strength}})"
        value = f"1000*m{axis}_ed/(modulus_{axis}*strength)"
        check.step(
            Step(name=f"ratio_{axis}", text="Ratio of the moment", symbol=f"m_{axis}", how=how, value=value, form=THREE)
        )


def _buckling_steps(check: Check, member: Call) -> None:
    source = "EN 6.3*, DBN V.2.6-198*"
    for axis in "yz":
        check.step(
            Step(
                name=f"slenderness_{axis}",
                text="Reduced slenderness",
                symbol=f"λ_{axis}",
                how="EN: √(A·f_y/N_cr); DBN: λ·√(R_y/E)",
                value=member(f"slenderness_{axis}"),
                form=THREE,
            )
        )
        check.step(
            Step(
                name=f"chi_{axis}",
                text="Factor of flexural buckling",
                symbol=f"χ_{axis}",
                how="EN: χ; DBN: φ",
                value=member(f"chi_{axis}"),
                source=source,
                form=THREE,
            )
        )
    check.step(
        Step(
            name="chi_lt",
            text="Factor of lateral-torsional buckling",
            symbol="χ_LT",
            how="EN: χ_LT; DBN: φ_b",
            value=member("chi_lt"),
            source=source,
            form=THREE,
        )
    )


def _interaction_steps(check: Check, member: Call) -> None:
    """Each code has its own factors and formulas; the other's show a dash."""
    by_dbn = steel.is_dbn(check)
    by_en = f"NOT({by_dbn})"

    def step(name: str, text: str, symbol: str, when: str, value: str = "", how: str = "") -> None:
        source = "DBN V.2.6-198*" if when == by_dbn else "EN 1993-1-1, Annex B*"
        shown = only_if(when, value or member(name), UNKNOWN)
        check.step(Step(name=name, text=text, symbol=symbol, how=how, value=shown, source=source, form=THREE))

    step("phi_e_y", "DBN: factor of eccentric compression", "φ_e,y", by_dbn)
    step("phi_e_z", "DBN: factor of eccentric compression", "φ_e,z", by_dbn)
    step("c", "DBN: factor out of the plane", "c", by_dbn)
    step("dbn_y", "DBN: buckling in the plane", "η_y", by_dbn, "ratio_n/phi_e_y", "{ratio_n}/{phi_e_y}")
    step("dbn_z", "DBN: buckling out of the plane", "η_z", by_dbn, "ratio_n/(c*phi_e_z)", "{ratio_n}/({c}·{phi_e_z})")
    for axis in "yz":
        for other in "yz":
            step(f"k_{axis}{other}", "EN: interaction factor", f"k_{axis}{other}", by_en)
        how = f"{{ratio_n}}/{{chi_{axis}}} + {{k_{axis}y}}·{{ratio_y}}/{{chi_lt}} + {{k_{axis}z}}·{{ratio_z}}"
        value = how.translate(str.maketrans("·", "*", "{} "))
        step(f"en_{axis}", f"EN: buckling about {axis}", f"η_{axis}", by_en, value, how)
    check.step(
        Step(
            name="use_section",
            text="Strength of the section",
            symbol="η_s",
            how="EN: 6.2.9; DBN: n + m_y + m_z; in its worst combination",
            value=member("use_section"),
            form=THREE,
        )
    )

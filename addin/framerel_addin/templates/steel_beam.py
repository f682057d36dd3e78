"""Template `steel-beam`: a simply supported roof beam, from its drawing and its town."""

from dataclasses import replace

from framerel_addin.cells.steel.words import LOAD_LEVELS
from framerel_addin.templates import TITLES, code_loads, steel, steel_statistics
from framerel_addin.templates.layout import rules
from framerel_addin.templates.layout.book import Book
from framerel_addin.templates.layout.check import Check
from framerel_addin.templates.layout.formulas import Formula, only_if
from framerel_addin.templates.layout.records import Input, Step
from framerel_addin.templates.layout.style import ONE, THREE, WHOLE
from framerel_addin.templates.layout.target import UNKNOWN
from framerel_addin.templates.steel import Call

_LEVEL_ENOUGH = 2  # degrees; a tilt of less adds under a tenth to a purlin with a sag rod
_CASES = {
    # its name in the steps: the case, its kind, and the texts of its line load and of its factor
    "self_weight": ("G0", "self-weight", "Self-weight", "Factor on self-weight"),
    "dead": ("G", "dead", "Dead load", "Factor on dead load"),
    "snow": ("S", "snow", "Snow", "Factor on snow"),
    "imposed": ("Q", "imposed", "Imposed load", "Factor on imposed load"),
    "wind": ("W", "wind", "Wind; uplift is negative", "Factor on wind"),
}
_LINE_LOADS = {
    "self_weight": (f"{{mass}}·{steel.GRAVITY}/1000", f"mass*{steel.GRAVITY}/1000"),
    "dead": ("{build_up}·{spacing}/cos {pitch}", "build_up*spacing/COS(RADIANS(pitch))"),
    "snow": ("{snow}·{spacing}", "snow*spacing"),
    "imposed": ("{imposed}·{spacing}", "imposed*spacing"),
    "wind": ("{wind}·({c_aer})·{spacing}", "wind*c_aer*spacing"),
}


def lay_out(book: Book) -> None:
    check = Check(book, TITLES["steel-beam"], steel.VERDICT_LINES)
    _beam_inputs(check)
    _load_inputs(check)
    target = steel.basis_inputs(check)
    member = check.calls("FR_STEEL_MEMBER", steel.MEMBER_TABLES)

    check.steps("Characteristic loads")
    steel.section_steps(check)
    code_loads.steps(check, "mu_lee")
    for name, (how, value) in _LINE_LOADS.items():
        case, _, text, _ = _CASES[name]
        check.step(
            Step(name=f"line_{name}", text=text, symbol=f"q_{case}", how=how, value=value, unit="kN/m", form=THREE)
        )
    _tables(check)
    check.steps("Code check, in the governing combination")
    _force_steps(check, member)
    _resistance_steps(check, member)
    _deflection_step(check)
    check.remarks.add(member("status"))
    check.steps("Reliability")
    steel.reliability_steps(check, member, target)
    steel.lightest_step(check, target, own_weight="G0")
    steel_statistics.drivers(check, member)
    steel_statistics.inputs(check)
    check.conclude(steel.verdict(check, target, "snow drifts, point loads, bending about z, web bearing, connections"))

    check.assumptions(
        "The beam is simply supported, held against twist at its ends, and loaded evenly. The loads are those of "
        "DBN V.1.2-2, whichever code checks the steel. From 20° to 30° the snow is that of a lee slope.",
        steel.ON_BETA,
        steel.SECOND_HAND,
    )
    check.finish()


def _beam_inputs(check: Check) -> None:
    book = check.book
    check.heading("The beam")
    steel.section_inputs(check, "IPE 270")
    steel.grade_input(check, "С245")
    length = Input(name="", text="", unit="m", rule=rules.POSITIVE, span=rules.MEMBER_LENGTH)
    restraint = replace(length, rule=rules.NOT_NEGATIVE, span=rules.RESTRAINT)
    levels = book.words(LOAD_LEVELS)
    for one in (
        replace(length, name="span", text="Span", symbol="L", example=6),
        replace(length, name="spacing", text="Spacing of the beams", symbol="B", example=6),
        replace(
            restraint,
            name="restraint",
            text="Between restraints of the top flange",
            symbol="L_LT",
            note="0 if a deck holds it; the span if nothing does",
            example=1.5,
        ),
        replace(
            restraint,
            name="bottom_restraint",
            text="The same of the bottom flange",
            note="for uplift; blank: the span",
            is_optional=True,
        ),
        Input(
            name="load_level",
            text="The load acts at",
            note="centre, if it comes through the restraints",
            default=levels[0],
            rule=rules.one_of(levels),
        ),
    ):
        check.input(one)
    check.working.cell("bottom_length", 'IF(bottom_restraint="",span,bottom_restraint)')
    check.remarks.refuse_if(
        "MAX(restraint,bottom_length)>span", book.quote("a length between restraints is above the span")
    )


def _load_inputs(check: Check) -> None:
    check.heading("The roof and the site")
    code_loads.build_up_inputs(check, example=0.6)
    code_loads.pitch_input(check, default=0)
    tilted = "the web is taken as upright; a purlin that is tilted with the roof also bends about z, and may fail by it"
    check.remarks.warn_if(f"N(pitch)>{_LEVEL_ENOUGH}", check.book.quote(tilted))
    code_loads.imposed_input(check)
    check.input(
        Input(
            name="height",
            text="Height of the roof",
            symbol="z",
            unit="m",
            example=8,
            rule=rules.POSITIVE,
            span=rules.Span(1, 200, rules.MEMBER_LENGTH.mistaken),
        )
    )
    check.input(
        Input(
            name="c_aer",
            text="Wind coefficient of the roof",
            symbol="C_aer",
            note="suction is negative; −0.8 suits a flat roof away from its edges*",
            default=-0.8,
            span=rules.Span(-3, 2),
        )
    )
    code_loads.site_inputs(check)
    check.input(
        Input(
            name="span_ratio",
            text="Span over the allowed deflection",
            symbol="L/δ",
            note="more deflection is warned of",
            default=200,
            rule=rules.POSITIVE,
            span=rules.Span(50, 1000),
        )
    )


def _tables(check: Check) -> None:
    """A parabola's C1 holds only for a flange that is free over the whole span; otherwise the stations tell."""
    book, working = check.book, check.working
    is_whole = "AND(OR(restraint=0,restraint=span),OR(bottom_length=0,bottom_length=span))"
    member = {
        "section": "section",
        "grade": "grade",
        "length_y": "span",
        "length_z": "0",
        "length_lt": "restraint",
        "length_lt_negative": "bottom_length",
        "shape": only_if(is_whole, '"udl"'),
        "load_level": "load_level",
    }
    book.name("members", working.block([["id", *member], [Formula("known_as"), *map(Formula, member.values())]]))
    forces: list[list[object]] = [["member", "case", "station", "my", "vz"]]
    for name, (case, *_) in _CASES.items():
        load = f"line_{name}"
        at_stations = (
            ("0", "0", f"{load}*span/2"),
            ("span/2", f"{load}*span^2/8", "0"),
            ("span+0", "0", f"-{load}*span/2"),
        )
        forces += [[Formula("known_as"), case, *map(Formula, values)] for values in at_stations]
    book.name("forces", working.block(forces))
    actions = [[case, kind, Formula("dead_factor") if kind == "dead" else None] for case, kind, *_ in _CASES.values()]
    book.name("actions", working.block([["case", "kind", "factor"], *actions]))
    steel.define_settings(check)


def _force_steps(check: Check, member: Call) -> None:
    for name, (case, _, _, text) in _CASES.items():
        steel.factor_step(check, member, name, text, f"γ_{case}")
    how = " + ".join(f"{{factor_{name}}}·{{line_{name}}}" for name in _CASES).replace("{line_wind}", "({line_wind})")
    total = "+".join(f"factor_{name}*line_{name}" for name in _CASES)
    for step in (
        Step(name="design_load", text="Design load", symbol="q", how=how, value=total, unit="kN/m"),
        Step(
            name="moment",
            text="Design moment",
            symbol="M",
            how="|{design_load}|·{span}²/8",
            value="ABS(design_load)*span^2/8",
            unit="kNm",
            form=ONE,
        ),
        Step(
            name="shear",
            text="Design shear",
            symbol="V",
            how="|{design_load}|·{span}/2",
            value="ABS(design_load)*span/2",
            unit="kN",
            form=ONE,
        ),
    ):
        check.step(step)


def _resistance_steps(check: Check, member: Call) -> None:
    steel.strength_step(check, member)
    steel.modulus_step(check, "y")
    for step in (
        Step(
            name="m_cr",
            text="Critical moment",
            symbol="M_cr",
            how="EN only; with the height of the load",
            value=f"IFERROR({member('m_cr')},{UNKNOWN})",
            unit="kNm",
            source="NCCI SN003*",
            form=ONE,
        ),
        Step(
            name="chi_lt",
            text="Factor of lateral-torsional buckling",
            symbol="χ_LT",
            how="EN: χ_LT; DBN: φ_b",
            value=member("chi_lt"),
            source="EN 6.3.2*, DBN V.2.6-198*",
            form=THREE,
        ),
        Step(
            name="use_bending",
            text="Bending, with buckling",
            symbol="η_M",
            how="1000·{moment}/({chi_lt}·{modulus_y}·{strength})",
            value="1000*moment/(chi_lt*modulus_y*strength)",
            form=THREE,
        ),
        Step(
            name="vz_rd",
            text="Shear resistance",
            symbol="V_Rd",
            how="EN: A_v·f/√3; DBN: 0.58·f·I·t_w/S",
            value=member("vz_rd"),
            unit="kN",
            form=ONE,
        ),
        Step(name="use_shear", text="Shear", symbol="η_V", how="{shear}/{vz_rd}", value="shear/vz_rd", form=THREE),
    ):
        check.step(step)
    steel.utilisation_steps(check, member)


def _deflection_step(check: Check) -> None:
    """E is 206 GPa, and 10⁵ makes mm of kN, m and cm⁴."""
    downward = [f"line_{name}" for name in _CASES if name != "wind"]
    check.step(
        Step(
            name="inertia",
            text="Second moment of area",
            symbol="I_y",
            value='FR_SECTION(section,"iy")',
            unit="cm⁴",
            form=WHOLE,
        )
    )
    check.step(
        Step(
            name="deflection",
            text="Deflection under all characteristic loads but wind",
            symbol="δ",
            how=f"5·({' + '.join(f'{{{load}}}' for load in downward)})·{{span}}⁴·10⁵/(384·206·{{inertia}})",
            value=f"5*({'+'.join(downward)})*span^4*100000/(384*206*inertia)",
            unit="mm",
            form=ONE,
        )
    )
    cause = check.book.say(
        "the deflection, {found} mm, is above L/{ratio}", found="FIXED(deflection,1)", ratio="span_ratio"
    )
    check.remarks.warn_if("IFERROR(deflection>1000*span/span_ratio,FALSE)", cause)

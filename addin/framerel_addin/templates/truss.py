"""Template `truss`: deflection, yield and buckling with p-boxes, at the design stage and in service."""

from collections.abc import Callable
from dataclasses import replace

from framerel.structures.trusses.deflection import RELIEF, SLIGHT_RELIEF
from framerel_addin.cells.values import Grid
from framerel_addin.cells.vocabulary import CURVES, PBOX_KINDS
from framerel_addin.functions import examples
from framerel_addin.templates import TITLES, structure
from framerel_addin.templates.columns import table_of
from framerel_addin.templates.layout import charts, rules, style
from framerel_addin.templates.layout.book import Book
from framerel_addin.templates.layout.charts import Curve
from framerel_addin.templates.layout.check import Check
from framerel_addin.templates.layout.drawing import Drawing, draw
from framerel_addin.templates.layout.formulas import Formula, only_if
from framerel_addin.templates.layout.records import Input, Shown, Step, Verdict
from framerel_addin.templates.layout.style import ONE, PLAIN, PROBABILITY, SIZED, THREE, Form
from framerel_addin.templates.layout.tables import TableSheet
from framerel_addin.templates.layout.target import UNKNOWN

_BARS, _WEAKEST, _SUMMED = 120, 8, 56
"""Room for bars; and how many of them the tables of results list, the second on one page."""
_CURVE_STEPS = 24
_HARDLY_USED = 0.1  # loads in tonnes make a tenth of those in kN
_TRUSS = "nodes,members,loads,watched"
_IS_MEASURED = 'measured<>""'
_METRES = style.fixed(4)
# The papers' truss, with the compressed bars that its loads need: area and radius of gyration.
_SECTIONS = {0.0018: (0.0034, 0.055), 0.0012: (0.0024, 0.04), 0.0006: (0.0016, 0.038)}
_AXES = {"modulus": ("GPa", "0,,"), "strength": ("MPa", "0,")}  # each comma divides the kPa by 1000
Call = Callable[[str], str]


def lay_out(book: Book) -> None:
    check = Check(book, TITLES["truss"])
    check.heading("Inputs")
    check.line("The truss and the p-boxes are on their own sheets. Units are kN and m, so E and strength are in kPa.")
    _inputs(check)
    _tables(check)
    truss = check.calls("FR_TRUSS", _TRUSS)
    deflection = check.calls("FR_TRUSS_DEFLECTION", f"{_TRUSS},variables,limit,self_weight,kind")
    strength = check.calls("FR_TRUSS_STRENGTH", f"{_TRUSS},variables,self_weight,curve,kind")
    service = check.calls("FR_TRUSS_MONITOR", f"{_TRUSS},variables,measured,curve,kind")
    for item in ("strength", "modulus"):
        check.working.cell(f"least_{item}", strength(item))

    _deflection_steps(check, truss, deflection)
    _strength_steps(check, strength)
    _service_steps(check, service)
    check.conclude(_verdict(check))

    check.heading("The truss and its weakest bars")
    caption = book.quote("To scale, in m and kN, with the loads as typed. Red: the weakest bar.")
    draw(check, Drawing(caption=caption, height=36, members=_BARS, arrows=80, mechanism="weakest", moves=False))
    _weakest_bars(check, strength)
    charts.place(
        check,
        _box_chart(check, "modulus", "P-box of E"),
        _box_chart(check, "strength", "P-box of the strength"),
        height=170,
    )
    check.assumptions(
        "The truss is linear elastic and pin-jointed. A bar buckles over its whole length, with the radius typed, so "
        "each node must be held out of the plane. Self-weight is spread as the loads are.",
        "The variables are independent. Each check passes only if the whole interval of β reaches its target; "
        "more measurements narrow the interval (FR_PBOX_SAMPLE).",
    )
    _maxwell_mohr(check, truss)
    check.finish()


def _inputs(check: Check) -> None:
    book = check.book
    kinds = book.words(PBOX_KINDS)[:2]
    length = Input(name="", text="", unit="m", rule=rules.POSITIVE, span=rules.DEFLECTION)
    for one in (
        Input(name="watched", text="Node whose deflection is checked", example="L2", rule=None),
        replace(length, name="limit", text="Allowed deflection", symbol="Δ_lim", example=0.026),
        replace(
            length,
            name="self_weight",
            text="Deflection from self-weight",
            symbol="Δ_sw",
            example=0.001,
            rule=rules.NOT_NEGATIVE,
        ),
        replace(
            length,
            name="measured",
            text="Deflection measured in service",
            symbol="Δ",
            note="self-weight included; blank at the design stage",
            example=0.012,
            is_optional=True,
        ),
        Input(
            name="curve",
            text="Buckling curve",
            note="a: tubes; b, c: open sections",
            example="a",
            rule=rules.one_of(book.words(CURVES)),
        ),
        Input(name="kind", text="Kind of bounds", default=kinds[0], rule=rules.one_of(kinds)),
        Input(
            name="target_design",
            text="Target β for deflection",
            symbol="β_t,1",
            note="EN 1990, Table C2: 1.5 in 50 years",
            default=1.5,
            span=rules.TARGET,
        ),
        Input(
            name="target_service",
            text="Target β for yield and buckling",
            symbol="β_t,2",
            note="EN 1990, Table B2: 3.8 in 50 years; the p-boxes of the loads must be for the same period",
            default=3.8,
            span=rules.TARGET,
        ),
    ):
        check.input(one)


def _tables(check: Check) -> None:
    book = check.book
    nodes, (header, *bars), loads = examples.TRUSS
    structure.nodes_sheet(check, nodes, _BARS)
    members = table_of(
        book,
        name="members",
        title="Members",
        columns=["id", "from", "to", "area", "radius"],
        example=[header, *([*row[:3], *_SECTIONS[row[3]]] for row in bars)],
        room=_BARS,
    )
    TableSheet(check, "Members", [15] * 5, [members])

    boxes: Grid = [
        examples.BOX_HEADER,
        examples.MODULUS,
        [book.t("strength"), "normal", 285e3, 300e3, 15e3, 20e3],
        [book.t("snow"), "gumbel", 44, 50, 8, 11],
        [book.t("dead"), "normal", 28, 30, 2, 3],
    ]
    variables = table_of(
        book,
        name="variables",
        title="P-boxes",
        notes=[
            "Keep the rows E and strength. The other rows add up to the factor on the loads; with several load cases, "
            "name a row after each."
        ],
        columns=examples.BOX_HEADER,
        example=boxes,
        room=8,
    )
    table = table_of(
        book,
        name="loads",
        title="Loads",
        notes=["A downward load is negative."],
        columns=["case", "node", "fx", "fy"],
        example=loads,
        room=2 * _BARS,
    )
    TableSheet(check, "Loads", (16, 18, 15, 15, 15, 15), [variables, table])
    largest = "MAX(variables_mean_low)"  # no load is as large as E
    check.remarks.refuse_if(rules.MODULUS.excludes(largest), rules.MODULUS.complaint(book, '"E"', largest, "kPa"))


def _bound_steps(check: Check, call: Call, name: str, margin: str, when: str = "TRUE") -> None:
    """The steps `name`_pf_high, _pf_low, _low and _high. A probability of exactly 0 or 1 has no β."""
    for side, text in (("high", "Upper bound on P_f"), ("low", "Lower bound on P_f")):
        symbol = "P_f,max" if side == "high" else "P_f,min"
        value = only_if(when, call(f"pf_{side}"), UNKNOWN)
        check.step(Step(name=f"{name}_pf_{side}", text=text, symbol=symbol, how=margin, value=value, form=PROBABILITY))
    for side, other, text, symbol in (
        ("low", "high", "Lower bound on β", "β_min"),
        ("high", "low", "Upper bound on β", "β_max"),
    ):
        pf = f"{name}_pf_{other}"
        value = only_if(f"AND(N({pf})>0,N({pf})<1)", call(f"beta_{side}"), UNKNOWN)
        check.step(
            Step(name=f"{name}_{side}", text=text, symbol=symbol, how=f"−Φ⁻¹({{{pf}}})", value=value, is_key=True)
        )


def _deflection_steps(check: Check, truss: Call, deflection: Call) -> None:
    check.steps("Deflection")
    flexibility = truss("flexibility")
    check.step(
        Step(
            name="flexibility",
            text="Flexibility",
            symbol="S",
            how="Σ n_1·ψ·l/A",
            value=flexibility,
            unit="kN/m",
            source="Maxwell–Mohr",
            form=ONE,
        )
    )
    check.step(
        Step(
            name="allowed",
            text="Load allowed per unit E",
            symbol="k",
            how="({limit} − {self_weight})/{flexibility}",
            value="(limit-self_weight)/flexibility",
            unit="1/kPa",
            form=Form("0.000E+00"),
        )
    )
    _bound_steps(check, deflection, "design", "P(k·E − P ≤ 0)")
    check.remarks.add(truss("status"))
    check.remarks.add_error_of(deflection("status"))  # it warns of the bars' strength, which the next steps check
    check.remarks.warn_if(f"{deflection('relief')}>{SLIGHT_RELIEF}", check.book.quote(RELIEF.template))


def _strength_steps(check: Check, strength: Call) -> None:
    check.steps("Yield and buckling")
    for step in (
        Step(name="weakest", text="Weakest bar", value=strength("governing"), form=PLAIN),
        Step(name="weakest_mode", text="How it fails", value=strength("mode"), form=PLAIN),
        Step(
            name="force",
            text="Its force under the mean loads",
            symbol="N",
            how="tension is positive",
            value=strength("force"),
            unit="kN",
            form=ONE,
        ),
        Step(
            name="resistance",
            text="Its resistance at the least mean strength",
            symbol="R",
            how="σ·A, or φ·σ·A",
            value=strength("resistance"),
            unit="kN",
            source="DBN V.2.6-198",
            form=ONE,
        ),
    ):
        check.step(step)
    _bound_steps(check, strength, "strength", "P(R ≤ |N|)")
    check.remarks.add(strength("status"))
    book, limits = check.book, rules.STRENGTH_IN_KPA
    check.remarks.refuse_if(
        limits.excludes("least_strength"), limits.complaint(book, book.quote("strength"), "least_strength", "kPa")
    )
    hardly_used = book.quote("the weakest bar is hardly loaded; check that the loads are in kN")
    check.remarks.warn_if(f"ABS(force)<{_HARDLY_USED}*resistance", hardly_used)


def _service_steps(check: Check, service: Call) -> None:
    buckling = check.calls("FR_TRUSS_BUCKLING", f"{_TRUSS},least_strength,least_modulus,curve")
    check.steps("In service")
    # A truss with no compressed bar has neither.
    first, deflection = (f"IFERROR({buckling(item)},{UNKNOWN})" for item in ("governing", "limit_deflection"))
    check.step(
        Step(name="governing", text="Bar that buckles first", how="at the least mean strength", value=first, form=PLAIN)
    )
    check.step(
        Step(
            name="buckles_at",
            text="Deflection at which it buckles",
            symbol="Δ_ult",
            how="φ·σ·A·S/(|ψ|·E)",
            value=deflection,
            unit="m",
            form=_METRES,
        )
    )
    _bound_steps(check, service, "service", "P(Δ_ult ≤ Δ)", when=_IS_MEASURED)
    check.book.define("service_pf", check.book.area_of("service_pf_high"))
    check.remarks.add(service("status"), when=_IS_MEASURED)


def _verdict(check: Check) -> Verdict:
    """By the probabilities, since a bar that is sure to fail has no β."""
    book = check.book
    parts = (
        ("strength", "target_service", book.say("bar {name} {mode}", name="weakest", mode="weakest_mode")),
        ("design", "target_design", book.quote("deflection")),
        ("service", "target_service", book.quote("buckling at the measured deflection")),
    )

    def missed(side: str, words: str) -> list[tuple[str, str]]:
        return [
            (
                f"N({name}_pf_{side})>NORMSDIST(-{target})",
                book.say(words, what=what, interval=_interval(name), target=f"FIXED({target},2)"),
            )
            for name, target, what in parts
        ]

    evidence = book.say(
        "β ≥ {strength} for the bars (target {first}), β ≥ {deflection} for deflection (target {second})",
        strength=_shown("strength", "low"),
        first="FIXED(target_service,2)",
        deflection=_shown("design", "low"),
        second="FIXED(target_design,2)",
    )
    return Verdict(
        subject="yield, buckling and deflection",
        unchecked="connections, bending of the bars, restraint out of the plane",
        evidence=evidence,
        failures=[
            *missed("low", "{what}, β = {interval} < {target}"),
            ("N(measured)>limit", book.quote("the measured deflection exceeds the allowed one")),
        ],
        doubts=missed("high", "{what}, β = {interval}, and the target {target} lies within"),
    )


def _shown(name: str, side: str) -> str:
    """A bound on β as a text."""
    pf = f"{name}_pf_{'high' if side == 'low' else 'low'}"
    return f'IFERROR(FIXED({name}_{side},2),IF({pf}=0,"∞","−∞"))'


def _interval(name: str) -> str:
    low, high = _shown(name, "low"), _shown(name, "high")
    return f'IF({name}_pf_low=1,{low},{low}&"…"&{high})'


def _weakest_bars(check: Check, strength: Call) -> None:
    columns = [
        Shown("member", "Member", span=2),
        Shown("mode", "How it fails", span=2),
        Shown("force", "N, kN", ONE),
        Shown("resistance", "R, kN", ONE),
        Shown("utilisation", "|N|/R at the mean loads", THREE, span=2),
    ]
    check.result_table(strength("bars"), columns, _WEAKEST)


def _maxwell_mohr(check: Check, truss: Call) -> None:
    check.heading("The Maxwell–Mohr sum, bar by bar")
    columns = [
        Shown("member", "Member", span=2),
        Shown("length", "l, m", THREE),
        Shown("area", "A, m²", SIZED),
        Shown("force", "ψ", THREE),
        Shown("unit_force", "n_1", THREE),
        Shown("term", "n_1·ψ·l/A", ONE, span=2),
    ]
    check.result_table(truss("forces"), columns, _SUMMED)


def _box_chart(check: Check, variable: str, title: str) -> object:
    working = check.working
    unit, number_format = _AXES[variable]
    working.cell(f"row_of_{variable}", f"MATCH(least_{variable},variables_mean_low,0)")
    law, low, high, least, most = (f"INDEX(variables_{column},row_of_{variable})" for column in examples.BOX_HEADER[1:])
    steps = range(_CURVE_STEPS + 1)
    span = f"({high}-{low}+6*{most})"
    abscissae = working.block([[Formula(f"IFERROR({low}-3*{most}+{step}/{_CURVE_STEPS}*{span},0)")] for step in steps])
    # One call for the whole curve, since in Excel each call crosses to Python.
    call = f'FR_PBOX_CDF({law},{low},{high},{least}+0,{most}+0,{abscissae},{{"low","high"}})'
    bounds = working.plain_copy(working.array(call, len(steps), 2), ["0", "0"])
    curves = [
        Curve("Lower CDF", abscissae, bounds.column(0)),
        Curve("Upper CDF", abscissae, bounds.column(1), style.ORANGE),
    ]
    chart = charts.scatter(check, (title, unit, "P(X ≤ x)"), curves)
    chart.y_axis.scaling.max = 1
    chart.x_axis.number_format = number_format
    return chart

"""The two pages of the manual that are made from the code."""

import json

from framerel import Steel, collapse, frame_reliability
from framerel_addin import udfs as fr
from framerel_addin.functions.catalogue import FUNCTIONS, TOPICS
from framerel_addin.functions.examples import BEAM, BOX_HEADER, FRAME, FRAME_STATISTICS, MODULUS, TRUSS
from framerel_addin.hosts.calc.proved import TOPICS as TOPICS_OF_CALC
from tests.structures.examples import beam, portal, tower
from tests.validation import test_stability as stability
from tests.validation import test_steel_members as steel

MADE = "<!-- Made by `python -m tests.regenerate`; do not edit. -->"


def table(header, rows):
    def text(cell):
        return "" if cell is None else f"{cell:.7g}" if isinstance(cell, float) else str(cell).replace("|", "\\|")

    return "\n".join("| " + " | ".join(map(text, row)) + " |" for row in (header, ["---"] * len(header), *rows))


def literal(value):
    if isinstance(value, list):
        return "{" + ";".join(",".join(literal("" if cell is None else cell) for cell in row) for row in value) + "}"
    return json.dumps(value, ensure_ascii=False) if isinstance(value, str) else f"{value:.15g}"


def example_formula(function, tables=None):
    """The example as a formula. Large ranges go into `tables` under a name, if that is given."""
    example, texts = function.example, []
    for argument, value in zip(function.arguments, example.arguments, strict=False):
        if tables is not None and isinstance(value, list) and len(value) * len(value[0]) > 8:
            names = (argument.name + (f"_{at}" if at > 1 else "") for at in range(1, 99))
            texts.append(next(name for name in names if tables.setdefault(name, value) == value))
        else:
            texts.append(literal(value))
    if example.item:
        texts += ['""'] * (len(function.arguments) - len(texts)) + [literal(example.item)]
    call = f"{function.name}({', '.join(texts)})"
    return f"INDEX({call}, {example.at[0]}, {example.at[1]})" if example.at else call


def reference():
    parts, tables = (
        [
            MADE,
            "# Functions",
            "The first item is the default. Every function also has `status` and `report`; see [Cells](sheets.md).",
        ],
        {},
    )
    parts.append(
        table(["Function", "Gives"], [[f"[{f.name}](#{f.name.lower()})", f.summary] for f in FUNCTIONS.values()])
    )
    for topic, functions in TOPICS.items():
        parts.append(f"## {topic}")
        for f in functions:
            parts += [f"### {f.name}", f"`{f.signature}`", f.summary]
            parts.append(table(["Argument", "Meaning"], [[f"`{a.name}`", a.help] for a in f.arguments]))
            parts.append(table(["Item", "Meaning"], [[f"`{i.name}`", "Table. " * i.table + i.help] for i in f.items]))
            parts.append(f"`={example_formula(f, tables)}` gives `{f.example.expected}` ({f.example.source}).")
    parts.append("## Example tables")
    for name, rows in tables.items():
        parts += [f"`{name}`", table(rows[0], rows[1:])]
    return "\n\n".join(parts) + "\n"


def steel_comparisons():
    tube = steel.designed("CHS 244.5x10 hot", "S275", (4, 4, 0), (-1000, 0))
    joist = steel.designed("IPE 330", "S235", (5.7, 5.7, 5.7), (0, 90), shape="udl", level="top")
    return [
        ("ArcelorMittal's catalogue", "Wpl of IPE 300, cm³", 628, fr.FR_SECTION("IPE 300", "wpl_y"), 0.002),
        ("Gardner and Nethercot, 6.7", "Buckling resistance of a tube, kN", 1836.5, 1000 / tube("utilisation"), 0.001),
        ("Access Steel SX001", "M_cr of IPE 330 loaded on top, kNm", 113.9, joist("m_cr"), 0.01),
        *(
            (
                "The JRC's 2024 model, simulated",
                f"β of a beam used fully to EN, under {load}",
                row[3],
                steel.jrc_beta(*row[:3]),
                0.006,
            )
            for load, row in zip(("snow", "wind"), steel.JRC, strict=True)
        ),
        *(
            ("Plain simulation", f"β of a steel member, {row[0]}", row[5], steel.member(*row[:4])("beta"), 0.007)
            for row in steel.CHECK_VALUES
        ),
    ]


def comparisons():
    """(source, quantity, its value, ours, relative tolerance)"""

    def frame(function, rho, item):
        return function(*FRAME, FRAME_STATISTICS[0], [["v", 0.1], ["k", 3], ["rho", rho], ["m0", 42.5]], None, item)

    def member(model):
        return fr.FR_MEMBER("Kyiv", 50, 300, 24, 80, 8, 0.06, 0.15, model)

    boxes = [BOX_HEADER, ["R", "normal", 58, 62, 3, 4], ["S", "gumbel", 28, 32, 5, 7]]
    snow = [BOX_HEADER, MODULUS, ["dead", "normal", 28, 30, 2, 3], ["snow", "gumbel", 44, 50, 8, 11]]
    brittle = (BEAM[0], [[*BEAM[1][0], "behaviour"], *([*row, "brittle"] for row in BEAM[1][1:])], *BEAM[2:], None)
    events = {(after, section): pf for _, after, section, _, pf in fr.FR_FAILURE_PATHS(*brittle, "events")[:0:-1]}
    m0 = collapse(tower()[0]).m0
    return [
        *stability.published_comparisons(),
        *steel_comparisons(),
        *stability.independent_comparisons(),
        ("EN 1990, Table B2", "β = 4.7 in 1 year, over 50", 3.8, fr.FR_BETA_PERIOD(4.7, 1, 50), 0.01),
        (
            "Quadrature",
            "pf, normal 500 ± 20 against Gumbel 100 ± 12",
            1.495238e-18,
            fr.FR_PF(500, 20, 100, 12, None, "gumbel"),
            1e-6,
        ),
        (
            "Load paper, Table 1",
            "γ0 of Kyiv's wind in 50 years, against ours from the process",
            14.3112,
            fr.FR_WIND_MAX([["wind_v", 1.45], ["wind_sd", 11.6]], 50, None, "gamma0"),
            0.03,
        ),
        ("Quadrature", "β of a Kyiv member under snow and wind, process model", 4.5938, member("process"), 1e-4),
        ("Quadrature", "The same, code model", 2.3216, member("code"), 1e-4),
        (
            "Quadrature",
            "Two margins both fail, β = 7.7, 7.9, r = 0.7",
            2.658162e-18,
            fr.FR_PARALLEL([7.7, 7.9], 0.7),
            1e-6,
        ),
        ("Beam paper", "pf of the first failure", 9.58e-3, fr.FR_FAILURE_PATHS(*BEAM, None, "pf_first"), 0.002),
        ("Beam paper", "pf of the mechanism", 1.474e-3, fr.FR_FAILURE_PATHS(*BEAM), 0.001),
        ("Beam paper", "Brittle: the span after the support", 0.1956, events["AB start", "AB end"], 0.001),
        ("Beam paper", "Brittle: the support after the span", 0.9723, events["AB end", "AB start"], 0.001),
        ("Frame paper", "M0 of the two-storey frame", 42.5, fr.FR_COLLAPSE(*FRAME, "m0"), 1e-9),
        ("Frame paper", "β of one section", 5.325, frame(fr.FR_GAMMA_S, 0, "beta_element"), 1e-4),
        (
            "Frame paper",
            "pf of its one mechanism",
            0.589e-14,
            fr.FR_BETA_TO_PF(frame(fr.FR_FRAME, 0, "mechanisms")[2][1]),
            0.025,
        ),
        ("All mechanisms enumerated", "pf of that frame, rho = 0", 1.397e-14, frame(fr.FR_FRAME, 0, "pf"), 0.005),
        *(
            ("All mechanisms enumerated", f"Its γ_s, rho = {rho}", value, frame(fr.FR_GAMMA_S, rho, "gamma_s"), 0.001)
            for rho, value in ((0, 1.2875), (0.5, 1.1404), (0.8, 1.0536))
        ),
        (
            "Closed form",
            "q·L²/mp of a propped cantilever",
            11.65685,
            collapse(beam("fixed", "roller", [{"qy": -1}])).load_factor / 3,
            1e-6,
        ),
        ("Sampling", "pf of a lognormal portal", 4.866e-3, frame_reliability(*portal()).pf, 0.012),
        (
            "A search from many starts",
            "pf of the 268-section tower",
            1.29e-13,
            frame_reliability(*tower(), Steel(0.1, 3, 0, m0=m0)).pf,
            0.01,
        ),
        *(
            (
                "Quadrature",
                f"{item}, normal against Gumbel p-boxes, {kind}",
                value,
                fr.FR_PBOX("R-S", boxes, kind, item),
                0.005,
            )
            for kind, item, value in (
                ("parametric", "pf_low", 1.23092e-4),
                ("parametric", "pf_high", 6.23389e-3),
                ("envelope", "pf_low", 1.19537e-4),
                ("envelope", "pf_high", 6.40372e-3),
            )
        ),
        ("Maxwell–Mohr sum", "Flexibility of the 12 m truss", 84617.516, fr.FR_TRUSS(*TRUSS, "L2"), 1e-7),
        (
            "Quadrature",
            "Its pf_high under snow",
            1.82499e-2,
            fr.FR_TRUSS_DEFLECTION(*TRUSS, "L2", snow, 0.048, 0.002, "parametric", "pf_high"),
            0.005,
        ),
        (
            "Truss paper, eq. 18",
            "Its limit deflection",
            0.033671,
            fr.FR_TRUSS_BUCKLING(*TRUSS, "L2", 240e3, 206e6, "paper"),
            1e-4,
        ),
    ]


def validation():
    rows = [
        [source, what, f"{theirs:.7g}", f"{ours:.{7 if tolerance < 1e-5 else 5 if tolerance < 2e-3 else 3}g}"]
        for source, what, theirs, ours, tolerance in comparisons()
    ]
    return (
        "\n\n".join(
            [
                MADE,
                "# Validation",
                "A source is a [paper](methods.md#sources) or code that prints the value or its formula, or an "
                "independent method.",
                table(["Source", "Quantity", "Its value", "framerel"], rows),
                "The tests hold more, in `tests/validation` and beside each part of the solver. Where the "
                "reference data lie beside\n"
                "the checkout, they also check 14 public limit states (TNO's black-box reliability challenge as "
                "listed by otbenchmark,\n"
                "and the CalREL manual) and Holmes's fits to the East Sale gusts.",
            ]
        )
        + "\n"
    )


def proved():
    lines = ["# Spreadsheet functions that `calc` evaluates", ""]
    lines += ["Each is evaluated in its ordinary forms. [Recalculating](calc.md) says what is declined.", ""]
    lines += ["| Topic | Functions |", "|---|---|"]
    topics = {topic.__name__.rpartition(".")[2]: [form.name for form in topic.FORMS] for topic in TOPICS_OF_CALC}
    topics["references"] = ["COLUMN", "INDIRECT", "ISREF", "LET", "OFFSET", "ROW", "SHEET"]
    lines += [f"| {topic.capitalize()} | {', '.join(sorted(names))} |" for topic, names in topics.items()]
    return "\n".join(lines) + "\n"

"""The manual's page of validation. A row is a source, a quantity, its value, ours, and the relative tolerance."""

from framerel import Steel, collapse, frame_reliability
from framerel.steel import dbn
from framerel_addin import udfs as fr
from framerel_addin.functions.examples import BEAM, BOX_HEADER, FRAME, FRAME_STATISTICS, MODULUS, TRUSS
from tests import manual
from tests.probability.public_problems import PUBLIC_PROBLEMS, cell_arguments
from tests.structures.examples import beam, portal, tower
from tests.validation import test_stability as stability
from tests.validation import test_steel_members as steel
from tests.validation.test_members_and_loads import east_sale_fit

HEADER = ["Source", "Quantity", "Its value", "framerel"]
INTRODUCTION = """\
Each row puts a value from outside framerel beside ours, and the tests recompute every row. The published values are
second-hand, except those of the five [papers](methods/sources.md). The tests hold many more comparisons, in
`tests/validation` and beside each part of the solver."""


def papers_frame(function, rho, item):
    return function(*FRAME, FRAME_STATISTICS[0], [["v", 0.1], ["k", 3], ["rho", rho], ["m0", 42.5]], None, item)


def published_steel():
    tube = steel.designed("CHS 244.5x10 hot", "S275", (4, 4, 0), (-1000, 0))
    joist = steel.designed("IPE 330", "S235", (5.7, 5.7, 5.7), (0, 90), shape="udl", level="top")
    return [
        ("ArcelorMittal's catalogue", "Wpl of IPE 300, cm³", 628, fr.FR_SECTION("IPE 300", "wpl_y"), 0.002),
        ("GOST 8239", "Iy of I20, cm⁴", 1840, fr.FR_SECTION("I20", "iy"), 0.007),
        ("Gardner and Nethercot, 6.7", "Buckling resistance of a tube, kN", 1836.5, 1000 / tube("utilisation"), 0.001),
        ("SCI P364, example 9", "The same of an H column, kN", 3678, steel.sci_column()[1], 0.002),
        ("Access Steel SX001", "M_cr of IPE 330 loaded on top, kNm", 113.9, joist("m_cr"), 0.01),
        (
            "Gardner and Nethercot, 6.10",
            "Utilisation in compression and bending",
            0.97,
            steel.gardners_column("use_z"),
            0.015,
        ),
        ("New Steel Construction, 2018", "The same of a slender column", 0.97, steel.nsc_column("use_z"), 0.015),
        ("DBN V.2.6-198", "φ on curve b at λ̄ = 2", 0.826, float(dbn.phi(2, *dbn.CURVES["b"])), 0.003),
        *stability.published_comparisons(),
    ]


def published_reliability():
    brittle = (BEAM[0], [[*BEAM[1][0], "behaviour"], *([*row, "brittle"] for row in BEAM[1][1:])], *BEAM[2:], None)
    events = {(after, section): pf for _, after, section, _, pf in fr.FR_FAILURE_PATHS(*brittle, "events")[:0:-1]}
    wind = fr.FR_WIND_MAX([["wind_v", 1.45], ["wind_sd", 11.6]], 50, None, "gamma0")
    mechanism = papers_frame(fr.FR_FRAME, 0, "mechanisms")[2][1]
    deflection = fr.FR_TRUSS_BUCKLING(*TRUSS, "L2", 240e3, 206e6, "paper")
    return [
        ("EN 1990, Table B2", "β = 4.7 in 1 year, over 50", 3.8, fr.FR_BETA_PERIOD(4.7, 1, 50), 0.01),
        ("Holmes", "50-year gust at East Sale by moments, m/s", 37.6, east_sale_fit("moments")["return_value"], 0.002),
        ("Holmes", "The same by a GEV law", 37.3, east_sale_fit("gev")["return_value"], 0.002),
        ("Load paper, Table 1", "γ0 of Kyiv's wind in 50 years, against ours from the process", 14.3112, wind, 0.03),
        ("Beam paper", "pf of the first failure", 9.58e-3, fr.FR_FAILURE_PATHS(*BEAM, None, "pf_first"), 0.002),
        ("Beam paper", "pf of the mechanism", 1.474e-3, fr.FR_FAILURE_PATHS(*BEAM), 0.001),
        ("Beam paper", "Brittle: the span after the support", 0.1956, events["AB start", "AB end"], 0.001),
        ("Beam paper", "Brittle: the support after the span", 0.9723, events["AB end", "AB start"], 0.001),
        ("Frame paper", "M0 of the two-storey frame", 42.5, fr.FR_COLLAPSE(*FRAME, "m0"), 1e-9),
        ("Frame paper", "β of one section", 5.325, papers_frame(fr.FR_GAMMA_S, 0, "beta_element"), 1e-4),
        ("Frame paper", "pf of its one mechanism", 0.589e-14, fr.FR_BETA_TO_PF(mechanism), 0.025),
        ("Truss paper, eq. 18", "Limit deflection of the 12 m truss", 0.033671, deflection, 1e-4),
    ]


def public_problems():
    return [
        ("Quadrature or sampling", f"pf of {name}", pf, fr.FR_RELIABILITY(*cell_arguments(name), "pf"), 0.02)
        for name, (*_, pf, _) in PUBLIC_PROBLEMS.items()
    ]


def independent_steel():
    rows = []
    for load, (*case, beta) in zip(("snow", "wind"), steel.JRC, strict=True):
        what = f"β of a beam used fully to EN, under {load}"
        rows.append(("The JRC's 2024 model, simulated", what, beta, steel.jrc_beta(*case), 0.006))
    for *member, _, beta, _ in steel.CHECK_VALUES:
        rows.append(
            ("Plain simulation", f"β of a steel member, {member[0]}", beta, steel.member(*member)("beta"), 0.007)
        )
    return rows + stability.independent_comparisons()


def independent_reliability():
    def member(model):
        return fr.FR_MEMBER("Kyiv", 50, 300, 24, 80, 8, 0.06, 0.15, model)

    boxes = [BOX_HEADER, ["R", "normal", 58, 62, 3, 4], ["S", "gumbel", 28, 32, 5, 7]]
    snow = [BOX_HEADER, MODULUS, ["dead", "normal", 28, 30, 2, 3], ["snow", "gumbel", 44, 50, 8, 11]]
    m0 = collapse(tower()[0]).m0
    return [
        (
            "Quadrature",
            "pf, normal 500 ± 20 against Gumbel 100 ± 12",
            1.495238e-18,
            fr.FR_PF(500, 20, 100, 12, None, "gumbel"),
            1e-6,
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
        (
            "All mechanisms enumerated",
            "pf of the paper's frame, rho = 0",
            1.397e-14,
            papers_frame(fr.FR_FRAME, 0, "pf"),
            0.005,
        ),
        *(
            (
                "All mechanisms enumerated",
                f"Its γ_s, rho = {rho}",
                value,
                papers_frame(fr.FR_GAMMA_S, rho, "gamma_s"),
                0.001,
            )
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
    ]


TABLES = {
    "Published: steel and stability": published_steel,
    "Published: loads and reliability": published_reliability,
    "Independent methods: steel and stability": independent_steel,
    "Independent methods: public limit states of TNO, otbenchmark and CalREL": public_problems,
    "Independent methods: the rest": independent_reliability,
}


def comparisons():
    return [row for rows in TABLES.values() for row in rows()]


def _printed(source, what, theirs, ours, tolerance):
    digits = 7 if tolerance < 1e-5 else 5
    if tolerance >= 2e-3:
        digits = 4 if ours > 100 else 3
    return [source, what, f"{theirs:.7g}", f"{ours:.{digits}g}"]


def page():
    parts = [manual.MADE, "# Validation", INTRODUCTION]
    for title, rows in TABLES.items():
        parts += [f"## {title}", manual.table(HEADER, [_printed(*row) for row in rows()])]
    return "\n\n".join(parts) + "\n"

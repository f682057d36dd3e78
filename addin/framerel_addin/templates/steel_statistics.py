"""The statistics of the steel templates: what drives β, and each default with its source."""

from collections.abc import Callable

from framerel.loads.maxima import CODE_SLOPES
from framerel.steel.model import IMPOSED_MAXIMUM, Factor, Statistics
from framerel_addin.templates.layout import charts, rules, style
from framerel_addin.templates.layout.check import Check
from framerel_addin.templates.layout.formulas import EMPTY, quoted
from framerel_addin.templates.layout.records import Input

_USUAL = Statistics()
_JRC = "JRC 2024*"
_FACTORS = {
    "section": ("Model of the section's resistance", "θ_s", _USUAL.section),
    "buckling": ("Model of the buckling resistance", "θ_b", _USUAL.buckling),
    "effect": ("Model of the analysis", "θ_E", _USUAL.effects),
    "self_weight": ("Self-weight", "", _USUAL.loads["self-weight"]),
    "dead": ("Dead load", "", _USUAL.loads["dead"]),
    "snow": ("Model of the snow on the roof", "θ_S", _USUAL.loads["snow"]),
    "wind": ("Model of the wind on the structure", "θ_W", _USUAL.loads["wind"]),
    "imposed": ("Model of the imposed load", "θ_Q", _USUAL.loads["imposed"]),
    "imposed_peak": ("Largest imposed load in 50 years", "", Factor(*IMPOSED_MAXIMUM)),
}
_SLOPES = {"snow": "Annual maxima of snow: slope of γ_fm", "wind": "Annual maxima of wind: slope of γ_fm"}
NAMES = (
    *(f"{name}_{part}" for name in ("strength", *_FACTORS) for part in ("mean", "v")),
    "hardening",
    *(f"{load}_slope" for load in _SLOPES),
)
"""Of the inputs, and of the settings that they fill."""
_MEAN, _V = rules.Span(0.2, 3, rules.PER_CENT), rules.Span(0, 0.6, rules.PER_CENT)
_DRIVERS_SHOWN = 6


def drivers(check: Check, call: Callable[[str], str]) -> None:
    rows = check.working.rows_of(call("drivers"), ("variable", "share"), _DRIVERS_SHOWN)
    points = check.working.plain_copy(rows, [quoted(EMPTY), "0"])
    chart = charts.bars(check, ("What drives β: shares of the scatter", "", ""), points.column(0), points.column(1))
    chart.y_axis.number_format = style.Form("0%").code
    charts.place(check, chart, height=140)


def inputs(check: Check) -> None:
    check.heading("Statistics: change them only if you have data of your own")
    check.line(
        "Each is a ratio to the typed value, given by its mean and its coefficient of variation v. JRC 2024 is the "
        "study of the Eurocodes' reliability by the European Commission's Joint Research Centre."
    )
    for part, symbol, text, note, span in (
        (
            "mean",
            "k",
            "Yield stress over its nominal value",
            "blank: 1.20 for S grades (JRC 2024*); 1.15 for С grades, our own cautious stand-in",
            _MEAN,
        ),
        ("v", "v", "its scatter", "blank: 0.05 for S grades; 0.08 for С grades", _V),
    ):
        check.input(Input(name=f"strength_{part}", text=text, symbol=symbol, note=note, span=span, is_optional=True))
    _default(check, "hardening", "Gain of the plastic moment by hardening", "", _USUAL.hardening, rules.Span(1, 1.3))
    for name, (text, symbol, factor) in _FACTORS.items():
        _default(check, f"{name}_mean", text, symbol, factor.mean, _MEAN)
        _default(check, f"{name}_v", "its scatter", "v", factor.v, _V)
    for load, text in _SLOPES.items():
        _default(check, f"{load}_slope", text, "c", CODE_SLOPES[load], rules.Span(0.01, 1), "DBN V.1.2-2*")

    changed = "+".join(f"({name}<>{value})" for name, value in _defaults().items())
    is_changed = f'{changed}+(strength_mean<>"")+(strength_v<>"")>0'
    check.remarks.warn_if(is_changed, check.book.quote("the statistics are not all the defaults"))


def _defaults() -> dict[str, float]:
    values = {
        f"{name}_{part}": getattr(factor, part) for name, (*_, factor) in _FACTORS.items() for part in ("mean", "v")
    }
    return values | {"hardening": _USUAL.hardening} | {f"{load}_slope": CODE_SLOPES[load] for load in _SLOPES}


def _default(
    check: Check, name: str, text: str, symbol: str, value: float, span: rules.Span, source: str = _JRC
) -> None:
    note = f"{value:g}: {check.book.t(source)}"
    check.input(Input(name=name, text=text, symbol=symbol, note=note, default=value, span=span))

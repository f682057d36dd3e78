"""The load cases of the template `portal`, by DBN V.1.2-2. Its members are the columns AB and ED, and BC and CD."""

from collections.abc import Mapping

from framerel_addin.templates import code_loads
from framerel_addin.templates.layout import rules
from framerel_addin.templates.layout.check import Check
from framerel_addin.templates.layout.formulas import Formula, only_if, quoted
from framerel_addin.templates.layout.records import Input, Step
from framerel_addin.templates.layout.style import THREE

_COEFFICIENT = rules.Span(-3, 2)
_SURFACES = {
    # its name: its text, its symbol, and the code's coefficient where that is a constant
    "windward_wall": ("Windward wall", "e", 0.8),
    "windward_slope": ("Windward slope", "e1", None),
    "lee_slope": ("Lee slope", "e2", None),
    "lee_wall": ("Lee wall", "e3", -0.6),
    "along_ridge": ("Roof, in wind along the ridge", "e4", -0.7),
}
_HEAPED, _SWEPT = 1.25, 0.75
"""Of the even snow, on the two slopes of a roof that the wind loads unevenly."""
_COLUMNS = ("qx", "qy", "qx_plan", "qy_plan")
_DRAWN_ROWS = 6  # G, S, and the walls of W1
_Row = list[object]


def wind_inputs(check: Check) -> None:
    check.heading("Wind coefficients: pressure is positive, suction negative")
    for name, (text, symbol, usual) in _SURFACES.items():
        one = Input(
            name=f"c_{name}" if usual else f"own_{name}",
            text=text,
            symbol=f"C_{symbol}",
            note=code_loads.SOURCE if usual else "blank: the code's, by the pitch and h/L*",
            default=usual,
            span=_COEFFICIENT,
            is_optional=not usual,
        )
        check.input(one)


def steps(check: Check) -> None:
    code_loads.steps(check, "mu")
    for name, item in (("windward_slope", "windward"), ("lee_slope", "leeward")):
        text, symbol, _ = _SURFACES[name]
        value = only_if(f'own_{name}=""', f'FR_ROOF_WIND(pitch,eaves/span,"{item}")', f"own_{name}+0")
        check.step(
            Step(
                name=f"c_{name}",
                text=text,
                symbol=f"C_{symbol}",
                how="by the pitch and h/L, or as typed",
                value=value,
                source=code_loads.SOURCE,
            )
        )
    for name, text, symbol, area_load in (
        ("dead", "Dead load", "q_G", "build_up"),
        ("snow", "Snow", "q_S", "snow"),
        ("imposed", "Imposed load", "q_Q", "imposed"),
    ):
        _line_load(check, name, text, symbol, f"{{{area_load}}}·{{spacing}}", f"{area_load}*spacing")
    for name, (text, symbol, _) in _SURFACES.items():
        _line_load(check, name, text, f"q_{symbol}", f"{{wind}}·({{c_{name}}})·{{spacing}}", f"wind*c_{name}*spacing")


def _line_load(check: Check, name: str, text: str, symbol: str, how: str, value: str) -> None:
    check.step(Step(name=f"line_{name}", text=text, symbol=symbol, how=how, value=value, unit="kN/m", form=THREE))


def tables(check: Check) -> None:
    """Names `loads` and `actions`, and `drawn_loads`. The rows of a case that does not apply are blank."""
    book, working = check.book, check.working
    working.cell("is_uneven", 'FR_SNOW_LOAD(code_site,years,pitch,altitude,"mu_lee")>mu')
    cases = {
        # its name: its kind, the condition that it applies, and the loads on its members
        "G0": ("self-weight", "TRUE", {}),
        "G": ("dead", "TRUE", {rafter: {"qy": "-line_dead"} for rafter in ("BC", "CD")}),
        "S": ("snow", "line_snow>0", _on_plan("line_snow", "line_snow")),
        "W1": ("wind", "TRUE", _pressures("windward_wall", "windward_slope", "lee_slope", "lee_wall")),
        "W2": ("wind", "TRUE", _pressures("lee_wall", "lee_slope", "windward_slope", "windward_wall")),
        "W3": ("wind", "line_along_ridge<>0", _pressures("", "along_ridge", "along_ridge", "")),
        "S1": ("snow", "is_uneven", _on_plan(f"{_SWEPT}*line_snow", f"{_HEAPED}*line_snow")),
        "S2": ("snow", "is_uneven", _on_plan(f"{_HEAPED}*line_snow", f"{_SWEPT}*line_snow")),
        "Q": ("imposed", "line_imposed>0", _on_plan("line_imposed", "line_imposed")),
    }
    actions: list[_Row] = [["case", "kind", "group", "factor"]]
    loads: list[_Row] = [["case", "member", *_COLUMNS]]
    for case, (kind, applies, on_members) in cases.items():
        group = quoted(kind) if kind in ("snow", "wind") else None
        actions.append(_row(applies, quoted(case), quoted(kind), group, "dead_factor" if kind == "dead" else None))
        for member, forces in on_members.items():
            loads.append(_row(applies, quoted(case), quoted(member), *map(forces.get, _COLUMNS)))
    book.name("actions", working.block(actions))
    area = working.block(loads)
    book.name("loads", area)
    book.name("drawn_loads", check.area(area.top, area.left, area.top + _DRAWN_ROWS, area.right))


def _row(applies: str, *values: str | None) -> _Row:
    return [value and Formula(only_if(applies, value)) for value in values]


def _on_plan(left: str, right: str) -> Mapping[str, Mapping[str, str]]:
    return {"BC": {"qy_plan": f"-{left}"}, "CD": {"qy_plan": f"-{right}"}}


def _pressures(left_wall: str, left_slope: str, right_slope: str, right_wall: str) -> Mapping[str, Mapping[str, str]]:
    """A pressure square to a slope acts in full on its height and on its plan."""
    on_roof = {
        "BC": {"qx_plan": f"line_{left_slope}", "qy_plan": f"-line_{left_slope}"},
        "CD": {"qx_plan": f"-line_{right_slope}", "qy_plan": f"-line_{right_slope}"},
    }
    on_walls = {"AB": {"qx": f"line_{left_wall}"}, "ED": {"qx": f"-line_{right_wall}"}} if left_wall else {}
    return on_walls | on_roof

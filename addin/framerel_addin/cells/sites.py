"""A site in cells: a city's name, or a range of the user's own parameters."""

from collections.abc import Mapping
from typing import Any

from framerel.errors import require
from framerel.loads.sites import Site, city_site, custom_site
from framerel_addin.cells.tables import read_pairs
from framerel_addin.cells.towns import CITIES
from framerel_addin.cells.values import Grid, Label, is_blank, read_text
from framerel_addin.cells.vocabulary import MODELS, SITE_PARAMETERS

_ROWS_SCANNED = 200
"""More than a site has parameters; a long column of towns is not read to its end."""


def holds_parameters(grid: Grid) -> bool:
    """Whether a range is one site's names and values, as against a city in each cell."""
    if len(grid[0]) == 1:
        return len(grid) == 2 and isinstance(grid[0][0], str) and bool(SITE_PARAMETERS.find(grid[0][0]))
    return any(not is_blank(cell) and not isinstance(cell, str) for row in grid[:_ROWS_SCANNED] for cell in row) or any(
        isinstance(cell, str) and SITE_PARAMETERS.find(cell) for row in grid[:_ROWS_SCANNED] for cell in row
    )


def read_site(value: Any, label: Label) -> str | dict[str, Any]:
    if isinstance(value, list):
        return read_pairs(value, label, SITE_PARAMETERS, {"model": MODELS.read, "city": read_text})
    require(
        type(value) not in (int, float),
        "{place} is the number {value}; expected a city, or a range of names and values such as s0 and 1500",
        place=label,
        value=value,
    )
    return CITIES.read(value, label)


def make_site(site: str | Mapping[str, Any], model: str | None) -> Site:
    if isinstance(site, str):
        return city_site(site, model or "code")
    parameters = {name: value for name, value in site.items() if name not in ("model", "city")}
    stated = site.get("model")
    require(
        not (model and stated) or model == stated,
        "model is {model}, but site says {stated}",
        model=model,
        stated=stated,
    )
    return custom_site(parameters, model or stated)

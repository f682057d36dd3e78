"""Stores the values of a chart's cells in the chart, where previews and other viewers look for them."""

from typing import Any

from lxml import etree

from framerel_addin.hosts.recalculator.package import Package
from framerel_addin.hosts.recalculator.references import Position, parse_area, split_sheet
from framerel_addin.hosts.recalculator.workbook import Sheet, Workbook

_CHART = "{http://schemas.openxmlformats.org/drawingml/2006/chart}"
_CACHES = {f"{_CHART}numRef": f"{_CHART}numCache", f"{_CHART}strRef": f"{_CHART}strCache"}


def store_chart_values(package: Package) -> None:
    """For a workbook of our own making, whose charts have no stored values yet."""
    charts = [part for part in package.parts if part.startswith("xl/charts/chart")]
    if not charts:
        return
    book = Workbook(package)
    for part in charts:
        root = package.xml(part)
        for reference in root.iter(*_CACHES):
            sheet, cells = split_sheet(reference.findtext(f"{_CHART}f"))
            area = parse_area(cells, sheet or "")
            assert area is not None
            _store(reference, [_stored(book.sheets[area.sheet.casefold()], at) for at in area.positions()])
        package.store_xml(part, root)


def _stored(sheet: Sheet, position: Position) -> Any:
    cell = sheet.elements.get(position)
    if position in sheet.constants or cell is None:
        return sheet.constants.get(position)
    text, kind = cell.findtext("{*}v"), cell.get("t", "n")
    if kind == "n" and text:
        return float(text)
    return text if kind == "str" else None


def _store(reference: Any, values: list[Any]) -> None:
    cache = etree.SubElement(reference, _CACHES[reference.tag])
    takes_text = reference.tag.endswith("strRef")
    if not takes_text:
        etree.SubElement(cache, f"{_CHART}formatCode").text = "General"
    etree.SubElement(cache, f"{_CHART}ptCount", val=str(len(values)))
    for at, value in enumerate(values):
        if isinstance(value, int | float) or (takes_text and value is not None):
            point = etree.SubElement(cache, f"{_CHART}pt", idx=str(at))
            etree.SubElement(point, f"{_CHART}v").text = str(value)

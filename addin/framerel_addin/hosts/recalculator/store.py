"""Putting values into a sheet's XML, and nothing else."""

import bisect
import re
from typing import Any

from lxml import etree

from framerel_addin.hosts.recalculator.references import Position, address, parse_area
from framerel_addin.hosts.recalculator.workbook import ErrorValue, Sheet

_NEEDS_ESCAPE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


def store_values(sheet: Sheet, values: dict[Position, Any]) -> None:
    """None empties a cell, keeping its style."""
    prefix = sheet.root.tag.removesuffix("worksheet")
    _add_cells(sheet, [at for at, value in values.items() if value is not None and at not in sheet.elements], prefix)
    for position, value in values.items():
        if (cell := sheet.elements.get(position)) is None:
            continue
        for attribute in cell.keys():  # noqa: SIM118
            if attribute in ("t", "vm"):
                del cell.attrib[attribute]
        if value is None:
            etree.strip_elements(cell, prefix + "v", prefix + "is")
            continue
        stored = _value_element(cell, prefix)
        if isinstance(value, bool):
            cell.set("t", "b")
            stored.text = str(int(value))
        elif isinstance(value, str):
            cell.set("t", "e" if isinstance(value, ErrorValue) else "str")
            stored.text = _NEEDS_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", value)
        else:
            stored.text = repr(float(value)).removesuffix(".0")
    for position, formula in sheet.formulas.items():
        if formula.spills and formula.area:
            sheet.elements[position].find("{*}f").set("ref", formula.area.local)


def _value_element(cell: Any, prefix: str) -> Any:
    """The cell's own, or else a new one after its formula."""
    tags = [child.tag for child in cell]
    if prefix + "is" in tags:
        etree.strip_elements(cell, prefix + "is", prefix + "v")
    elif prefix + "v" in tags:
        return cell[tags.index(prefix + "v")]
    stored = etree.Element(prefix + "v")
    cell.insert(tags.count(prefix + "f"), stored)
    return stored


def _add_cells(sheet: Sheet, positions: list[Position], prefix: str) -> None:
    """Make the cells, and rows, that an array result needs and the file lacks."""
    if not positions:
        return
    data = sheet.root.find("{*}sheetData")
    rows, number = {}, 0
    for row in data.findall("{*}row"):
        number = int(row.get("r") or number + 1)
        row.set("r", str(number))
        rows[number] = row
    columns: dict[int, list[int]] = {}
    for (number, column), cell in sheet.elements.items():
        cell.set("r", address(number, column))
        columns.setdefault(number, []).append(column)
    for number, column in positions:
        row = rows.get(number)
        if row is None:
            row = rows[number] = etree.Element(prefix + "row", r=str(number))
        row.attrib.pop("spans", None)
        at = bisect.bisect(columns.setdefault(number, []), column)
        columns[number].insert(at, column)
        sheet.elements[number, column] = etree.Element(prefix + "c", r=address(number, column))
        row.insert(at, sheet.elements[number, column])
    data[:] = [rows[number] for number in sorted(rows)]
    dimension = sheet.root.find("{*}dimension")
    if dimension is not None and (area := parse_area(dimension.get("ref", ""), "")):
        bottom, right = map(max, zip(*sheet.elements, strict=True))
        dimension.set("ref", area._replace(bottom=max(bottom, area.bottom), right=max(right, area.right)).local)

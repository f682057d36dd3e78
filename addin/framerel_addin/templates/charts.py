"""Native charts, which follow their cells."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from openpyxl.chart import BarChart, Reference, ScatterChart, Series
from openpyxl.chart.data_source import AxDataSource, StrRef
from openpyxl.chart.series import SeriesLabel
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText, Text
from openpyxl.chart.title import Title
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.drawing.text import CharacterProperties, Paragraph, ParagraphProperties, RegularTextRun

from framerel_addin.templates.book import Sheet
from framerel_addin.templates.style import NAVY


@dataclass(frozen=True)
class Curve:
    """`x` and `y` are areas. `label` is a text, or the area of a cell that holds it. `look`: line, dashes or points."""

    label: str
    x: str
    y: str
    colour: str = NAVY
    look: str = "line"


def _title(text: str, size: int) -> Title:
    font = CharacterProperties(sz=100 * size, b=size > 9)
    paragraph = Paragraph(pPr=ParagraphProperties(defRPr=font), r=[RegularTextRun(rPr=font, t=text)])
    return Title(Text(rich=RichText(p=[paragraph])), overlay=False)


def _frame(sheet: Sheet, chart: Any, texts: Sequence[str]) -> Any:
    chart.title = _title(sheet.book.t(texts[0]), 11)
    chart.roundedCorners = False
    for axis, text in zip((chart.x_axis, chart.y_axis), texts[1:], strict=True):
        axis.delete, axis.tickLblPos = False, "low"
        axis.title = _title(sheet.book.t(text), 9) if text else None
        axis.number_format = "General"
        axis.numFmt.sourceLinked = False
        axis.spPr = GraphicalProperties(ln=LineProperties(solidFill="BFBFBF"))
        if axis.majorGridlines:
            axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill="E5E5E5"))
    return chart


def scatter(sheet: Sheet, texts: Sequence[str], curves: Sequence[Curve]) -> Any:
    """`texts` are the title and the titles of the two axes."""
    chart = ScatterChart(scatterStyle="lineMarker", varyColors=False)
    for curve in curves:
        series = Series(Reference(range_string=curve.y), Reference(range_string=curve.x))
        series.tx = (
            SeriesLabel(strRef=StrRef(curve.label)) if "!$" in curve.label else SeriesLabel(v=sheet.book.t(curve.label))
        )
        series.smooth = False
        if curve.look == "points":
            series.graphicalProperties.line.noFill = True
            series.marker.symbol, series.marker.size = "circle", 7
            series.marker.graphicalProperties = GraphicalProperties(
                solidFill=curve.colour, ln=LineProperties(solidFill=curve.colour)
            )
        else:
            series.marker.symbol = "none"
            series.graphicalProperties.line = LineProperties(
                w=22000, solidFill=curve.colour, prstDash="dash" if curve.look == "dashes" else "solid"
            )
        chart.series.append(series)
    chart.legend.position = "b"
    return _frame(sheet, chart, texts)


def bars(sheet: Sheet, texts: Sequence[str], labels: str, values: str) -> Any:
    chart = BarChart(varyColors=False, gapWidth=60)
    series = Series(Reference(range_string=values), title=sheet.book.t(texts[0]))
    series.cat = AxDataSource(strRef=StrRef(labels))
    series.graphicalProperties.solidFill = NAVY
    series.invertIfNegative = False
    chart.series.append(series)
    chart.legend = None
    chart.y_axis.scaling.min = 0
    return _frame(sheet, chart, texts)


def place(sheet: Sheet, *charts: Any, rows: int = 17, split: int = 3) -> None:
    """One chart across the sheet, or two side by side that meet after column `split`."""
    edges = (0, len(sheet.widths)) if len(charts) == 1 else (0, split, len(sheet.widths))
    for chart, left, right in zip(charts, edges, edges[1:], strict=False):
        chart.anchor = TwoCellAnchor(
            _from=AnchorMarker(col=left, row=sheet.row - 1, rowOff=60000),
            to=AnchorMarker(col=right - 1, colOff=int(sheet.widths[right - 1] * 64000), row=sheet.row - 1 + rows),
        )
        sheet.sheet.add_chart(chart)
    for row in range(sheet.row, sheet.row + rows):
        sheet.sheet.row_dimensions[row].height = 15
    sheet.row += rows

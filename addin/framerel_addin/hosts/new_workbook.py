"""From a template's name to a workbook with its values stored."""

from importlib import import_module

from framerel_addin.cells.languages import translator
from framerel_addin.hosts.recalculator.chart_values import store_chart_values
from framerel_addin.hosts.recalculator.package import Package
from framerel_addin.hosts.recalculator.recalculate import recalculate
from framerel_addin.hosts.recalculator.report import Report
from framerel_addin.templates.layout.book import Book


def lay_out(name: str, book: Book) -> Book:
    import_module(f"framerel_addin.templates.{name.replace('-', '_')}").lay_out(book)
    return book


def build(name: str, language: str = "en", is_blank: bool = False) -> tuple[bytes, Report]:
    """The file, and how its calculation went. The self-test is left for the spreadsheet to calculate."""
    package = Package(lay_out(name, Book(language, translator(language), is_blank)).to_bytes(), name)
    if name == "selftest":
        return package.to_bytes(), Report()
    report = recalculate(package)
    store_chart_values(package)
    if is_blank:  # its functions have nothing to work on yet, and the verdict says what to fill in
        report = Report(report.formulas, verdict=report.verdict)
    return package.to_bytes(), report

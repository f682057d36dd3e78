"""Workbooks as Excel leaves them: with stored values, and with links to an add-in."""

import openpyxl
from lxml import etree
from openpyxl.packaging.relationship import Relationship
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.workbook.external_link.external import ExternalBook, ExternalLink

from framerel_addin.hosts.recalculator.package import Package

COLLEAGUES_ADDIN = "C:\\Users\\designer's PC\\XLSTART\\framerel.xlam"
ADDIN = "file:///" + COLLEAGUES_ADDIN


def link_to(book, path):
    link = ExternalLink(externalBook=ExternalBook(id="rId1"))
    link.file_link = Relationship(type="externalLinkPath", Target=path, TargetMode="External", Id="rId1")
    book._external_links.append(link)


def workbook(path, cells, prepare=lambda book: None):
    """`cells` has a value, or a formula with its stored value, for each address."""
    book = openpyxl.Workbook()
    for address, content in cells.items():
        book.active[address] = content[0] if isinstance(content, tuple) else content
    prepare(book)
    book.save(path)

    package = Package.open(path)
    sheet = package.xml("xl/worksheets/sheet1.xml")
    for cell in sheet.iter("{*}c"):
        if isinstance(content := cells.get(cell.get("r")), tuple):
            stored = cell.find("{*}v")
            stored = etree.SubElement(cell, cell.tag[:-1] + "v") if stored is None else stored
            stored.text = str(content[1])
            cell.set("t", "e" if str(content[1]).startswith("#") else "str" if isinstance(content[1], str) else "n")
    package.store_xml("xl/worksheets/sheet1.xml", sheet)
    path.write_bytes(package.to_bytes())
    return path


def saved_by_excel(path, links):
    ours, other = (f"[{links.index(link) + 1}]" if link in links else "" for link in (ADDIN, "loads.xlsm"))

    def prepare(book):
        for link in links:
            link_to(book, link)
        book.defined_names["risk"] = DefinedName("risk", attr_text=f"{ours}!FR_BETA_TO_PF(3)")

    cells = {"A1": (f"={ours}!FR_BETA(300,30,150,40)", 3), "A2": ("=_xludf.FR_BELS(0.01)", 2), "A3": "text"}
    return workbook(path, cells | ({"A4": (f"={other}!FR_BETA(1)", 7)} if other else {}), prepare)

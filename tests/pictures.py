"""Remake the pictures of the worked example, with LibreOffice and poppler: python -m tests.pictures"""

import re
import subprocess
import tempfile
from pathlib import Path

import openpyxl

from framerel_addin.hosts.libreoffice.profile import office_command
from framerel_addin.hosts.recalculator.recalculate import recalculate_file
from tests.support import ROOT, named_cell

AS_DRAWN = {
    "section": "IPE 240",
    "grade": "С255",
    "span": 7.5,
    "spacing": 4.5,
    "restraint": 2.5,
    "build_up": 0.7,
    "height": 7,
    "city": "Lviv",
    "altitude": 300,
    "terrain": "III",
}
AS_SIGNED = AS_DRAWN | {"section": "IPE 300", "restraint": 1.25}
TITLE_BLOCK = {"Project": "Store in Lviv", "Element": "Roof beam B1"}
# Each picture runs from the line with its first text down to the line with its second.
OF_THE_DRAWN = {"inputs": ("The beam", "Characteristic loads"), "first-verdict": ("OK for strength", "The beam")}
OF_THE_SIGNED = {
    "steps": ("Code check, in the governing", "Governing check"),
    "reliability": ("Reliability", "Statistics: change them"),
    "signed": ("Steel roof beam", "The roof and the site"),
}
DOTS_PER_POINT = 1.5
LEFT, WIDTH = 46, 522  # points; the printed part of an A4 page
ABOVE = 4  # points from a row's text up to its border


def printed(folder, inputs):
    book = openpyxl.load_workbook(ROOT / "templates" / "steel-beam.xlsx", rich_text=True)
    for name, value in inputs.items():
        sheet, address = named_cell(book, name)
        book[sheet][address] = value
    for row in book["Check"].iter_rows():
        for cell in row:
            if str(cell.value) in TITLE_BLOCK:
                cell.offset(column=2).value = TITLE_BLOCK[cell.value]
    book.save(folder / "typed.xlsx")
    recalculate_file(folder / "typed.xlsx", folder / "B1.xlsx")
    subprocess.run(office_command(folder / "profile", "--convert-to", "pdf", "B1.xlsx"), cwd=folder, check=True)
    return folder / "B1.pdf"


def place(pdf, text):
    """The page and the height of the first line that holds the text."""
    layout = subprocess.run(["pdftotext", "-bbox-layout", pdf, "-"], capture_output=True, text=True, check=True).stdout
    for number, page in enumerate(layout.split("<page ")[1:], 1):
        for top, line in re.findall(r'<line [^>]*yMin="([\d.]+)"(.*?)</line>', page, re.DOTALL):
            if text in " ".join(re.findall(r">([^<]*)</word>", line)):
                return number, float(top)
    raise LookupError(text)


def crop(pdf, name, first, after):
    (page, top), (last_page, bottom) = place(pdf, first), place(pdf, after)
    assert page == last_page, f"{name} runs over a page break"
    box = {"-x": LEFT, "-y": top - ABOVE, "-W": WIDTH, "-H": bottom - top, "-r": 72}
    options = [f"{part}" for key, points in box.items() for part in (key, round(points * DOTS_PER_POINT))]
    target = ROOT / "docs" / "pictures" / name
    subprocess.run(["pdftoppm", "-png", "-singlefile", "-f", f"{page}", *options, pdf, target], check=True)


if __name__ == "__main__":
    for inputs, pictures in ((AS_DRAWN, OF_THE_DRAWN), (AS_SIGNED, OF_THE_SIGNED)):
        with tempfile.TemporaryDirectory() as folder:
            pdf = printed(Path(folder), inputs)
            for name, texts in pictures.items():
                crop(pdf, name, *texts)

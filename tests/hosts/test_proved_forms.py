"""The proof of what `calc` evaluates: the same formulas in a real LibreOffice."""

import math
import os
import re
from collections import Counter

import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula

from framerel_addin.hosts.recalculator.proved import FORMS
from framerel_addin.hosts.recalculator.recalculate import recalculate_file
from tests.hosts.drawn_calls import CELLS, DrawnCall, drawn_calls
from tests.hosts.newer_functions import NEWER
from tests.hosts.office import Office, uno_python
from tests.hosts.ordinary_formulas import ARRAY_FORMULAS, NAMES, ORDINARY
from tests.support import stored_values

if not uno_python() and not os.environ.get("FRAMEREL_REQUIRE_LIBREOFFICE"):
    pytest.skip("LibreOffice with its Python support (python3-uno) is not installed", allow_module_level=True)

CALLS_OF_EACH = 80
CHANGING = {"RAND", "RANDBETWEEN", "NOW", "TODAY"}
DRAWN = sorted(FORMS.keys() - CHANGING - {re.match(r"[A-Z.]+", formula)[0] for formula in NEWER})
# Excel's help gives an error for arguments that LibreOffice takes, such as 0^0, or signs that differ in MROUND.
STRICTER_IN_EXCEL = """ATAN2 POWER MROUND GEOMEAN SUMPRODUCT LOGNORM.DIST LOGNORMDIST GAMMADIST EXPON.DIST EXPONDIST
CHIDIST"""
# Excel's stored values show a result where LibreOffice gives an error: for a blank, or a text among numbers.
STRICTER_IN_LIBREOFFICE = "ISEVEN ISODD LARGE SMALL SWITCH"
TOLERANCES = {"CONVERT": 1e-6}  # LibreOffice has the pound to seven digits
FITTED = "LINEST FORECAST FORECAST.LINEAR"  # where 0 is due, they give rounding noise
UNROUNDED_IN_LIBREOFFICE = "FIXED(1.005"  # its FIXED rounds the binary number, though its TEXT and ROUND do not
DECLINED = object()


def write_calls(path, calls):
    """Returns each call's cells. An array formula gets three rows and columns."""
    book = openpyxl.Workbook()
    sheet = book.active
    for address, value in CELLS.items():
        sheet[address] = value
    book.create_sheet("Other sheet").append([5, 6])
    for name, meaning in NAMES.items():
        book.defined_names[name] = DefinedName(name, attr_text=meaning)
    places = []
    for number, call in enumerate(calls):
        top = 10 + 3 * number
        if call.is_array:
            sheet[f"N{top}"] = ArrayFormula(f"N{top}:P{top + 2}", "=" + call.text)
            places.append([f"{column}{row}" for row in range(top, top + 3) for column in "NOP"])
        else:
            sheet[f"N{top}"] = "=" + call.text
            places.append([f"N{top}"])
    book.save(path)
    return places


def without_dates(path):
    """LibreOffice gives a date's cell a date's format, which openpyxl would follow."""
    book = openpyxl.load_workbook(path, data_only=True)
    return {
        cell.coordinate: openpyxl.utils.datetime.to_excel(cell.value) if cell.is_date else cell.value
        for row in book.worksheets[0].iter_rows(min_row=10, min_col=14)
        for cell in row
        if cell.value not in (None, "")
    }


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    """For each call, the values of `calc`, or DECLINED, and those of LibreOffice."""
    folder = tmp_path_factory.mktemp("proof")
    calls = [call for name in DRAWN for call in drawn_calls(FORMS[name], CALLS_OF_EACH)]
    calls += [DrawnCall("", text) for text in ORDINARY] + [DrawnCall("", text, True) for text in ARRAY_FORMULAS]
    places = write_calls(folder / "calls.xlsx", calls)
    with Office(folder / "profile") as office:
        office("open", folder / "calls.xlsx")
        office("recalculate")
        office("save", folder / "theirs.xlsx")
    report = recalculate_file(folder / "calls.xlsx", folder / "ours.xlsx")
    assert not [line for line in report.problems if "failed" in line]

    declined = {re.match(r"Sheet!(\w+)", line)[1] for line in report.problems}
    theirs = without_dates(folder / "theirs.xlsx")
    ours = {address: value for (_, address), value in stored_values(folder / "ours.xlsx").items()}
    return {
        call: (DECLINED if cells[0] in declined else list(map(ours.get, cells)), list(map(theirs.get, cells)))
        for call, cells in zip(calls, places, strict=True)
    }


def is_error(value):
    return isinstance(value, str) and re.fullmatch(r"#[A-Z/0]+[!?]?", value) is not None


def agrees(name, ours, theirs):
    """LibreOffice has other kinds of error than Excel, and takes a logical value for a number."""
    if is_error(ours):
        return is_error(theirs) or name in STRICTER_IN_EXCEL.split()
    if is_error(theirs):
        return name in STRICTER_IN_LIBREOFFICE.split()
    if isinstance(ours, int | float) and isinstance(theirs, int | float):
        noise = 1e-13 if 0 in (ours, theirs) or name in FITTED.split() else 0
        return math.isclose(ours, theirs, rel_tol=TOLERANCES.get(name, 1e-9), abs_tol=noise)
    return ours == theirs


def all_agree(call, ours, theirs):
    return all(agrees(call.name, *pair) for pair in zip(ours, theirs, strict=True))


def test_no_drawn_call_is_wrong(results):
    compared = {call: pair for call, pair in results.items() if not call.text.startswith(UNROUNDED_IN_LIBREOFFICE)}
    wrong = {
        call.text: (ours, theirs)
        for call, (ours, theirs) in compared.items()
        if call.name and ours is not DECLINED and not all_agree(call, ours, theirs)
    }
    assert not wrong


def test_every_function_is_proved_by_values_and_not_by_errors_alone(results):
    proofs = Counter(
        call.name
        for call, (ours, theirs) in results.items()
        if ours is not DECLINED and not is_error(ours[0]) and not is_error(theirs[0])
    )
    assert [name for name in DRAWN if FORMS[name].parameters and proofs[name] < 2] == []


def test_ordinary_formulas_are_evaluated_and_right(results):
    missed = {
        call.text: ("declined" if ours is DECLINED else ours, theirs)
        for call, (ours, theirs) in results.items()
        if not call.name and (ours is DECLINED or not all_agree(call, ours, theirs))
    }
    assert not missed

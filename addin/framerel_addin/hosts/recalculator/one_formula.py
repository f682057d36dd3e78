"""Evaluate a formula typed on the command line."""

import io
import re
from typing import Any

import openpyxl
from openpyxl.worksheet.formula import ArrayFormula

from framerel_addin.hosts.files import FileError
from framerel_addin.hosts.recalculator.evaluation import Evaluation, stored
from framerel_addin.hosts.recalculator.package import Package
from framerel_addin.hosts.recalculator.workbook import ErrorValue, Workbook

_LITERAL = r'("(?:[^"]|"")*"|\{(?:"[^"]*"|[^}"])*\})'


def _with_commas(formula: str) -> str:
    """FR_BELS(0,001; "value") as a Ukrainian spreadsheet shows it, in the form that files use."""
    pieces = re.split(_LITERAL, formula)
    if any(";" in piece for piece in pieces[::2]):
        pieces[::2] = [piece.replace(",", ".").replace(";", ",") for piece in pieces[::2]]
    return "".join(pieces)


def evaluate_formula(formula: str) -> tuple[list[list[Any]], list[str]]:
    """The result as rows, and the causes of any errors in it."""
    text = _with_commas(formula.strip().removeprefix("="))
    if not text or re.search("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff]", text):
        raise FileError("the formula is empty, or holds control characters")
    draft, buffer = openpyxl.Workbook(), io.BytesIO()
    draft.active["A1"] = ArrayFormula("A1", "=" + text)
    draft.save(buffer)
    book = Workbook(Package(buffer.getvalue(), "the formula"))
    (parsed,) = book.formulas
    parsed.spills = True
    evaluation = Evaluation(book, set())
    if parsed in evaluation.declined:
        raise FileError(f"the formula cannot be evaluated: {evaluation.declined[parsed]}")
    rows = [[stored(value) for value in row] for row in evaluation.arrays[parsed]]
    errors = [value for row in rows for value in row if isinstance(value, ErrorValue)]
    if not errors:
        return rows, []
    return rows, list(evaluation.refusals.get(parsed, {}).values()) or [f"the result is {errors[0]}"]

"""What `calc` makes of formulas, where no spreadsheet is needed to know the answer."""

import datetime
import math
import re

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl.formula.translate import Translator
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula
from scipy import stats

from framerel_addin.hosts.recalculator import own_functions
from framerel_addin.hosts.recalculator.copies import share_copies
from framerel_addin.hosts.recalculator.one_formula import evaluate_formula
from framerel_addin.hosts.recalculator.recalculate import recalculate_file
from framerel_addin.hosts.recalculator.syntax import parse
from framerel_addin.hosts.recalculator.values import Declined
from framerel_addin.hosts.recalculator.workbook import Formula
from tests.hosts.newer_functions import NEWER
from tests.support import stored_values

COLUMN = {"E1": 10, "E3": 30, "E5": 50}


@pytest.fixture
def calc(tmp_path):
    """Returns the stored values, and what is said of each cell."""

    def run(cells, prepare=None):
        book = openpyxl.Workbook()
        for address, value in cells.items():
            book.active[address] = value
        if prepare:
            prepare(book)
        book.save(tmp_path / "in.xlsx")
        report = recalculate_file(tmp_path / "in.xlsx", tmp_path / "out.xlsx")
        values = {address: value for (sheet, address), value in stored_values(tmp_path / "out.xlsx").items()}
        return values, dict(re.match(r"Sheet!(\w+): (.*)", line).groups() for line in report.problems)

    return run


def test_forms_that_the_engine_alone_gets_wrong(calc):
    """The values are Excel's."""
    expected = {
        "FLOOR(7.1,0.1)": 7.1,
        "CEILING(2.1,0.3)": 2.1,
        "CEILING(-5,-2)": -6,
        "SUMPRODUCT(ROW(E1:E5))": 15,
        "INDEX(LINEST({3;5;7},{1;2;3},,TRUE),1,1)": 2,
        "SUM(COUNTIF(E1:E3,{10,30}))": 2,
        "SUM(LARGE(E1:E5,{1,2}))": 80,
        "LOOKUP(35,E1:E5)": 30,
        "_xlfn.XLOOKUP(25,{20;50;30},{1;2;3},,1)": 3,
        'IF(A7>0,"FAIL","OK")': "OK",
        'ROUND(-0.0001,2)&" kN"': "0 kN",
        'IFERROR(CONVERT(1,"kN","N"),0)': 1000,
    }
    cells = {f"G{row}": "=" + formula for row, formula in enumerate(expected, 1)}
    values, said = calc(COLUMN | cells | {"A7": "=0.1+0.2-0.3"})
    assert ([values[address] for address in cells], said) == (pytest.approx(list(expected.values())), {})


@pytest.mark.parametrize(("formula", "rows"), NEWER.items())
def test_newer_functions(formula, rows):
    assert evaluate_formula(formula) == (rows, [])


def test_functions_whose_value_changes():
    ((chance, whole, today, now),), _ = evaluate_formula("HSTACK(RAND(),RANDBETWEEN(3,4),TODAY(),NOW())")
    expected = (datetime.datetime.now() - datetime.datetime(1899, 12, 30)) / datetime.timedelta(1)
    assert 0 <= chance < 1 and whole in (3, 4)
    assert now == pytest.approx(expected, abs=0.01) and today.is_integer() and abs(now - today) <= 1


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("BESSELJ(1,2)", "BESSELJ is unknown, or not proved"),
        ('"1,5"*2', "regional settings"),
        ('SUM(1,"01.02.2026")', "regional settings"),
        ("(-8)^(1/3)", "odd root"),
        ("MATCH(3,{5,1,3,2,9})", "not sorted"),
        ("MINVERSE({1,2;2,4.000000000001})", "singular"),
        ("SUMPRODUCT(IF(E1:E5>10,1,0))", "array formula"),
        ("INDEX(LINEST({3;5;7},{1;2;3},,TRUE),4,1)", "rounding noise"),
        ("SUM(E1:E5 E3:F3)", "intersection"),
        ("SUM(OFFSET(G2,-1,0,3))", "own cell"),
        ("COUNTBLANK(E:E)", "empty or text cells"),
        ("CHAR(176)", "CHAR"),
    ],
)
def test_a_form_that_is_not_proved_is_declined_by_name(calc, formula, cause):
    readers = {"H1": "=IFERROR(G1,0)", "H2": "=COUNT(G1:G2)", "H3": "=ISERROR(OFFSET(G2,-1,0))", "H4": "=H1+1"}
    values, said = calc(COLUMN | readers | {"G1": "=" + formula, "H5": "=OFFSET(E1,2,0)"})
    assert cause in said["G1"] and "depends on Sheet!G1" in said["H1"]
    assert [values[address] for address in ("G1", *readers, "H5")] == ["#N/A"] * 5 + [30]
    assert said.keys() == {"G1", *readers}


def test_a_range_in_an_ordinary_formula_means_the_cell_in_its_row(calc):
    cells = {"G3": "=E1:E5*2", "H3": "=SUM(E1:E5*2)", "I3": "=SUM(ABS(E:E))", "G9": "=E1:E5", "J5": "=OFFSET(E1,0,0,5)"}
    values, _ = calc(COLUMN | cells)
    assert [values[address] for address in cells] == [60, 60, 30, "#VALUE!", 50]


def test_computed_references_are_read_after_their_cells(calc):
    """Each cell reads the next, against the order of the rows, also through a range that many formulas share."""
    chain = {f"A{row}": f'=INDIRECT("A{row + 1}")+1' for row in range(1, 40)} | {"A40": 0}
    sums = {f"B{row}": "=SUM($A$1:$A$40)+OFFSET($A$1,0,0)" for row in range(1, 9)}
    values, said = calc(chain | sums)
    assert (values["A1"], {values[address] for address in sums}, said) == (39, {39 * 40 / 2 + 39}, {})


@pytest.mark.parametrize("reference", ["B1", 'INDIRECT("B1")', "OFFSET(C1,0,-1)", "INDEX(B:B,1)"])
def test_a_circle_is_declined(calc, reference):
    values, said = calc({"A1": f"=IFERROR({reference},0)+1", "B1": "=A1+1", "C5": "=2+2"})
    assert (values["A1"], values["B1"], values["C5"], said.keys()) == ("#N/A", "#N/A", 4, {"A1", "B1"})


def test_a_subtotal_over_a_hidden_row_is_declined(calc):
    def hide(book):
        book.active.row_dimensions[3].hidden = True

    values, said = calc(COLUMN | {"G1": "=SUBTOTAL(109,E1:E5)", "G2": "=SUBTOTAL(109,E4:E5)"}, hide)
    assert (values["G2"], list(said)) == (50, ["G1"])


def test_an_array_formula_is_declined_whole(calc):
    values, said = calc({"A1": "1,5", "A2": 2, "B1": ArrayFormula("B1:B2", "=A1:A2*2"), "C1": "=B2"})
    assert (values["B2"], values["C1"], list(said)) == ("#N/A", "#N/A", ["B1", "C1"])


def test_many_single_calls_are_solved_together_and_keep_their_own_causes(calc, monkeypatch):
    count, singles = 400, set()
    call = own_functions.call
    monkeypatch.setattr(own_functions, "call", lambda one, given: singles.add(repr(given)) or call(one, given))
    cells = {}
    for row in range(1, count + 1):
        cells[f"A{row}"] = 200 + row / 4
        cells[f"B{row}"] = -30 if row == 350 else 30
        cells[f"C{row}"] = f"=FR_BETA(A{row},B{row},150,40)"
        cells[f"D{row}"] = f"=IFERROR(FR_BETA_TO_PF(C{row}),-1)"
    values, said = calc(cells)
    for row in set(range(1, count + 1)) - {350}:
        beta = (50 + row / 4) / 50
        assert (values[f"C{row}"], values[f"D{row}"]) == pytest.approx((beta, stats.norm.sf(beta)), rel=1e-10)
    assert (values["D350"], list(said)) == (-1, ["C350"])
    assert "sd_r must not be negative" in said["C350"] and "row" not in said["C350"]
    assert len(singles) < count


def _operations(operands):
    def join(left, sign, right):
        return f"{left}{sign}{right}"

    return st.builds(join, operands, st.sampled_from("+-*/"), operands) | operands.map("(-{})".format)


@given(st.recursive(st.integers(1, 9).map(str), _operations, max_leaves=12))
def test_arithmetic_keeps_its_order(formula):
    try:
        expected = eval(formula)  # the test's own digits and signs
    except ZeroDivisionError:
        expected = "#DIV/0!"
    ((found,),), _ = evaluate_formula(formula)
    assert found == expected or math.isclose(found, expected, rel_tol=1e-12, abs_tol=1e-9)


@given(st.text("A1$:!,;(){}[]\"'#@%^&*+-=<> .SUM", max_size=25))
def test_any_text_is_parsed_or_declined(text):
    try:
        assert parse(text).kind
    except Declined as reason:
        assert str(reason)


_PIECES = ["B7", "$B7", "B$7", "$B$7", "C6:D9", "C:C", "7:7", '"B7"', "'B7'!C7", "LOG10(B7)", "T[B7]", "ZZZ7", "1E7"]


@given(st.lists(st.sampled_from(_PIECES), min_size=1, max_size=4), st.booleans())
def test_a_formula_is_shared_only_with_its_true_copy(pieces, is_copied):
    first = "+".join(pieces)
    copy = Translator("=" + first.replace("ZZZ7", "name"), "A7").translate_formula("A8")[1:].replace("name", "ZZZ7")
    second = copy if is_copied else first.replace("7", "8")
    formulas = [Formula(None, (7, 1), first), Formula(None, (8, 1), second)]
    share_copies(formulas)
    assert (formulas[1].shift == (1, 0)) == (second == copy and "7:7" not in first)


def test_functions_nest_as_deep_as_in_excel():
    formula = "0"
    for level in range(63):
        formula = f"IF(1>{level + 2},{level},{formula})"
    assert evaluate_formula(formula) == ([[0]], [])


def test_a_name_within_a_name_keeps_the_scope_of_that_name(calc):
    def define(book):
        book.create_sheet("Main")["A1"] = 240
        book.defined_names["Ry"] = DefinedName("Ry", attr_text="Main!$A$1")
        book.defined_names["Rs"] = DefinedName("Rs", attr_text="Ry/2")
        book.active.defined_names["Ry"] = DefinedName("Ry", attr_text="Sheet!$B$1")
        book.active.defined_names["Rs_own"] = DefinedName("Rs_own", attr_text="Ry/2")
        book["Main"]["C3"] = "=Sheet!Rs_own"

    values, _ = calc({"B1": 350, "C1": "=Rs", "C2": "=Ry"}, define)
    assert [values[address] for address in ("C1", "C2", "C3")] == [120, 350, 175]


def test_labels_like_dates_do_not_stop_a_count_of_small_numbers(calc):
    values, said = calc({"A1": "1-2", "A2": 1, "B1": "=COUNTIF(A1:A2,1)", "B2": "=COUNTIF(A1:A2,46000)"})
    assert (values["B1"], list(said)) == (1, ["B2"])

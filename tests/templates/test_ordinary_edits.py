"""Ordinary spreadsheet work on every template, in a real LibreOffice, gives the right verdict or none."""

from dataclasses import dataclass

import pytest
from openpyxl.utils import get_column_letter

from framerel_addin.templates import NAMES
from tests.hosts.office import CrashError
from tests.support import assert_same_values, stored_values, templates
from tests.templates.live_sheet import LiveSheet, tables_of


@dataclass(frozen=True)
class Weakening:
    """An input, and a row of a table, each of which alone makes the example fail."""

    name: str
    value: object
    table: str = ""
    row: tuple = ()


WEAKENINGS = {
    "steel-beam": Weakening("span", 9),
    "steel-column": Weakening("n_g", 1200),
    "steel-schedule": Weakening("gamma_c", 0.6),
    "portal": Weakening("spacing", 12),
    "steel-frame": Weakening("gamma_c", 0.6, "loads", ("Q", "C", None, 150)),
    "member": Weakening("mean_r", 180),
    "loads": Weakening("capacity", 90),
    "limit-state": Weakening("limit_state", "θ*fy*W/1000 - 2*MG - MQ"),
    "beam": Weakening("steel_k", 0, "loads", ("Q", "B", None, -60)),
    "frame": Weakening("multiplier", 0.6, "loads", ("Q", "C", None, 60)),
    "truss": Weakening("limit", 0.012, "loads", ("P", "U2", None, -4)),
    "schedule": Weakening("city", "Sumy", "schedule", ("weak", 300, 24, 150, 15, 0.1, 0)),
}
WITH_ROWS = [name for name in NAMES if WEAKENINGS[name].table]
WITH_TABLES = [name for name in NAMES if tables_of(name)]
NONE = "NO VERDICT"


def failing_verdict(office, template):
    """What the sheet says when the weak value is simply typed."""
    sheet, weak = LiveSheet(office, template), WEAKENINGS[template]
    sheet.type(**{weak.name: weak.value})
    assert sheet.verdict().startswith("FAILS")
    return sheet.verdict()


@pytest.mark.parametrize("template", templates(NAMES))
def test_copies_and_moved_inputs(office, template):
    weak, fails = WEAKENINGS[template], failing_verdict(office, template)
    sheet = LiveSheet(office, template)
    passes, cell = sheet.verdict(), sheet.cell(weak.name)
    assert passes.startswith("OK")

    def assert_right_or_none(copy):
        sheet.type(copy, **{weak.name: weak.value})
        assert sheet.verdict(copy).startswith(NONE if tables_of(template) else fails)

    office("copy_sheet", "Check", "Copy", 0)
    assert_right_or_none("Copy")
    assert sheet.verdict() == passes

    office("cut_and_paste", "Check", cell, "L3")
    assert sheet.verdict().startswith(NONE)
    sheet.type(**{weak.name: weak.value})
    assert sheet.verdict() == fails
    office("cut_and_paste", "Check", "L3", cell)
    assert sheet.verdict() == passes

    row = int(cell[1:])
    office("insert_row", "Check", row)
    office("type", "Check", f"D{row + 1}", weak.value)
    assert sheet.verdict() == fails
    office("delete_row", "Check", row + 1)
    assert sheet.verdict().startswith(NONE)

    def copy_into_another_workbook():
        LiveSheet(office, template)
        office("copy_to_new_workbook", "Check")
        assert_right_or_none("Check")

    try:
        copy_into_another_workbook()
    except CrashError:  # LibreOffice 7.4 now and then crashes on a sheet that is linked to another open file
        copy_into_another_workbook()


@pytest.mark.parametrize("template", templates(WITH_TABLES))
def test_sorting_each_table_and_typing_below_it(office, template):
    sheet = LiveSheet(office, template)
    for table in tables_of(template):
        page, _, top, right, bottom = sheet.places[table]
        office("sort_down", page, f"A{top + 1}:{get_column_letter(right + 6)}{bottom}")
        assert sheet.verdict().startswith("OK"), table

        office("insert_row", page, bottom + 1)
        office("type", page, f"B{bottom + 1}", 1)
        assert sheet.verdict().startswith(NONE), table
        assert "below a table" in sheet.read("status")
        office("delete_row", page, bottom + 1)

    office("copy_sheet", page, "Copy", 99)
    assert office("read", "Copy", "A1").startswith("A COPY")
    assert sheet.verdict().startswith("OK")


@pytest.mark.parametrize("template", templates(WITH_ROWS, always=["beam"]))
def test_a_row_counts_however_it_is_added(office, template):
    sheet, weak = LiveSheet(office, template), WEAKENINGS[template]
    page, _, top, right, bottom = sheet.places[weak.table]
    passes, letter = sheet.verdict(), get_column_letter(right)
    sheet.paste(weak.table, [weak.row], at=bottom - top)
    fails = sheet.verdict()
    assert fails.startswith("FAILS")
    office("delete_row", page, bottom)
    assert sheet.verdict() == passes

    for at in (1, 2):
        office("insert_row", page, top + at)
        sheet.paste(weak.table, [weak.row], at)
        assert sheet.verdict()[:30] == fails[:30]
        office("delete_row", page, top + at)

    office("shift_down", page, f"A{top + 1}:{letter}{top + 1}")
    sheet.paste(weak.table, [weak.row])
    assert sheet.verdict()[:30] == fails[:30]
    office("cut_and_paste", page, f"A{top + 1}:{letter}{top + 1}", f"A{top + 20}")
    assert sheet.verdict()[:30] == fails[:30]
    office("cut_and_paste", page, f"A{top + 20}:{letter}{top + 20}", f"V{top + 1}")
    assert sheet.verdict() == passes


@pytest.mark.parametrize("template", templates(NAMES))
def test_the_first_edit_reaches_every_table_and_drawing(office, template, tmp_path):
    sheet, weak = LiveSheet(office, template), WEAKENINGS[template]
    if weak.table:
        sheet.paste(weak.table, [weak.row], at=20)
    else:
        sheet.type(**{weak.name: weak.value})
    office("save", tmp_path / "edited.xlsx")
    office("recalculate")
    office("save", tmp_path / "recalculated.xlsx")
    assert_same_values(stored_values(tmp_path / "edited.xlsx"), stored_values(tmp_path / "recalculated.xlsx"))

"""In a real headless LibreOffice."""

import os
import time

import openpyxl
import psutil
import pytest
from openpyxl.worksheet.formula import ArrayFormula

from framerel_addin.cli import main
from framerel_addin.hosts.libreoffice import profile
from tests.hosts.office import Office, uno_python
from tests.hosts.workbooks import ADDIN, saved_by_excel
from tests.support import ROOT, assert_same_values, named_cell, stored_values, workbook_cases

if not uno_python() and not os.environ.get("FRAMEREL_REQUIRE_LIBREOFFICE"):
    pytest.skip("LibreOffice with its Python support (python3-uno) is not installed", allow_module_level=True)


def workbook(path, cells):
    book = openpyxl.Workbook()
    for address, value in cells.items():
        book.active[address] = value
    book.save(path)
    return path


def assert_agrees_with_calc(office, path, folder):
    main(["calc", str(path), "-o", str(folder / "ours.xlsx")])
    office("open", path)
    office("recalculate")
    office("save", folder / "theirs.xlsx")
    assert_same_values(stored_values(folder / "theirs.xlsx"), stored_values(folder / "ours.xlsx"))


@pytest.mark.parametrize("path", workbook_cases((ROOT / "templates").rglob("*.xlsx")))
def test_each_template_agrees_with_calc_in_every_cell(office, path, tmp_path):
    copy = tmp_path / "template.xlsx"
    openpyxl.load_workbook(path).save(copy)  # drops the stored values, so that none can pass for computed
    assert_agrees_with_calc(office, copy, tmp_path)


def test_a_workbook_saved_by_excel_computes_after_repair(office, tmp_path):
    path = saved_by_excel(tmp_path / "excel.xlsx", [ADDIN])
    assert main(["repair", str(path)]) == 0
    office("open", path)
    office("recalculate")
    office("save", tmp_path / "calc.xlsx")
    assert list(stored_values(tmp_path / "calc.xlsx").values()) == [3, 2, "text"]


def test_the_verdict_follows_an_input(office):
    path = ROOT / "templates" / "member.xlsx"
    strength, verdict = (named_cell(openpyxl.load_workbook(path), name) for name in ("mean_r", "verdict"))
    office("open", path)
    for typed, word in (("310", "OK"), ("180", "FAILS"), ("", "NO VERDICT"), ("=1/0", "NO VERDICT")):
        office("type", *strength, typed)
        assert office("read", *verdict).startswith(word)


def test_arrays_blanks_errors_and_a_killed_worker(office, tmp_path):
    cells = {
        "A1": 30,
        "A2": -30,
        "A4": "=1/0",
        "B1": ArrayFormula("B1:B3", "=FR_BETA(300,A1:A3,150,40)"),
        "C1": "=FR_BETA(300,A3,150,40)",
        "C2": '=FR_BETA(300,A3,150,40,,,"status")',
        "C3": "=FR_BETA(300,A4,150,40)",
        "C4": '=FR_BETA(300,A1,150,40,,,"beta")',
    }
    office("open", workbook(tmp_path / "cells.xlsx", cells))
    for _ in range(2):
        office("recalculate")
        found = [office("read", "Sheet", address) for address in ("B1", "B2", "B3", "C1", "C2", "C3", "C4")]
        assert found == [
            "3",
            "#VALUE!",
            "#VALUE!",
            "#VALUE!",
            "Error: sd_r is blank; expected a number",
            "#DIV/0!",
            "3",
        ]
        (worker,) = office.workers()
        worker.kill()


def test_doctor_runs_the_self_test_and_install_waits_for_a_closed_office(office, installed, capsys):
    office("open", ROOT / "templates" / "member.xlsx")
    assert main(["doctor", "--profile", str(installed)]) == 0
    assert "ok   self-test in LibreOffice" in capsys.readouterr().out
    assert main(["uninstall", "libreoffice", "--profile", str(installed)]) == 2


def test_life_cycle_leaves_the_users_macros_alone(tmp_path, capsys):
    folder = tmp_path / "profile"
    profile.run_office(folder, "--terminate_after_init")
    own = folder / "user/basic/Standard/Module1.xba"
    own.write_text(
        own.read_text().replace("</script:module>", "\nFunction MINE()\nMINE = 7\nEnd Function\n</script:module>")
    )
    before = own.read_bytes()
    path = workbook(tmp_path / "cells.xlsx", {"A1": "=MINE()", "A2": "=FR_BELS(0.01)"})

    def cells():
        with Office(folder) as office:
            office("open", path)
            office("recalculate")
            return [office("read", "Sheet", address) for address in ("A1", "A2")], office.workers()

    for _ in range(2):
        assert main(["install", "libreoffice", "--profile", str(folder)]) == 0
    values, (worker,) = cells()
    assert values == ["7", "2"]
    deadline = time.monotonic() + 20
    while psutil.pid_exists(worker.pid) and worker.status() != psutil.STATUS_ZOMBIE:
        assert time.monotonic() < deadline, "the worker outlived Calc"
        time.sleep(0.1)

    (folder / "user/framerel/bridge.py").unlink()
    assert cells()[0] == ["7", "#VALUE!"]
    assert main(["doctor", "--profile", str(folder)]) == 1
    assert "framerel install libreoffice" in capsys.readouterr().out

    assert main(["uninstall", "libreoffice", "--profile", str(folder)]) == 0
    assert own.read_bytes() == before
    assert not [
        path for path in folder.rglob("*") if "framerel" in path.name.lower() and path.suffix != ".pack"
    ]  # .pack: LibreOffice's own backups
    assert cells()[0] == ["7", "#NAME?"]

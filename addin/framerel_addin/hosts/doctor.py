"""`framerel doctor`: each link from Python to the cell, with the remedy for a broken one."""

import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path
from typing import Any

import openpyxl

from framerel_addin.hosts.excel import addin, automation
from framerel_addin.hosts.libreoffice import profile as office
from framerel_addin.hosts.new_workbook import build
from framerel_addin.hosts.recalculator.package import Package
from framerel_addin.hosts.recalculator.recalculate import recalculate
from framerel_addin.templates.selftest import FIRST_ROW

_REINSTALL = "install framerel again, as docs/install.md describes"


@dataclass(frozen=True)
class Finding:
    """`sound` is None for a link that does not apply here."""

    link: str
    sound: bool | None
    remedy: str = ""

    def __str__(self) -> str:
        mark = {True: "ok  ", False: "FAIL", None: "--  "}[self.sound]
        return f"{mark} {self.link}" + (f"\n       -> {self.remedy}" if self.remedy and not self.sound else "")


def examine(profile: Path) -> Iterator[Finding]:
    yield Finding(f"Python {sys.version.split()[0]} at {sys.executable}", True)
    started = subprocess.run(
        [sys.executable, "-E", "-P", "-X", "utf8", "-c", "import framerel_addin.hosts.excel.wire"],
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        check=False,
    )
    cause = started.stderr.strip().rpartition("\n")[2]
    yield Finding(
        "framerel and xlwings load as a spreadsheet starts them", started.returncode == 0, f"{cause}; {_REINSTALL}"
    )
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        workbook = Path(folder, "selftest.xlsx")
        workbook.write_bytes(build("selftest")[0])
        verdict = recalculate(Package.open(workbook)).verdict
        yield Finding(f"self-test with no spreadsheet: {verdict}", verdict.startswith("OK"), _REINSTALL)
        yield from _excel(workbook)
        yield from _libreoffice(workbook, profile)


def _self_test(host: str, rows: Sequence[Sequence[Any]], remedy: str) -> Finding:
    checks = [row for row in rows[FIRST_ROW - 1 :] if row[0]]
    failed = [str(row[0]) for row in checks if row[3] != "pass"]
    return Finding(
        f"self-test in {host}: {len(checks) - len(failed)} of {len(checks)} checks pass",
        bool(checks) and not failed,
        f"failed: {', '.join(failed[:5])}; {remedy}",
    )


def _excel(workbook: Path) -> Iterator[Finding]:
    path, remedy = addin.installed_path(), "close Excel and run: framerel install excel"
    if path is None or not path.exists():
        yield Finding("Excel add-in: not installed", None, remedy if path else "it runs on Windows only")
        return
    current = addin.is_current(path)
    yield Finding(f"{path} matches this Python, xlwings and framerel", current, remedy)
    name = f"xlwings64-{metadata.version('xlwings')}.dll"
    has_dll = any(Path(folder, name).exists() for folder in addin.dll_folders())
    yield Finding(f"{name} is present", has_dll, f"on Windows, {_REINSTALL}")
    if current and has_dll:
        yield run_in_excel(path, workbook)


def run_in_excel(path: Path, workbook: Path) -> Finding:
    if not automation.is_excel_registered():
        return Finding(
            "Excel was not found, so the add-in has not been tried",
            None,
            "install desktop Excel 2016 or later. If Excel is here, open a self-test in it: framerel new selftest "
            "test.xlsx",
        )
    try:
        rows, status = automation.calculate(path, workbook)
    except Exception as error:  # pywin32's own, which cannot be named where it is not installed
        return Finding(
            "Excel starts and opens the add-in",
            False,
            f"{error}; start Excel once by hand and answer its questions, then try again",
        )
    if isinstance(status, str) and status != "OK":
        return Finding("Excel starts Python", False, status)
    return _self_test(
        "Excel",
        rows,
        'run "framerel new selftest test.xlsx", open it, and press "Why this error?" on the framerel tab. If '
        "there is no such tab, ask your administrator to allow add-ins in XLSTART",
    )


def _libreoffice(workbook: Path, profile: Path) -> Iterator[Finding]:
    remedy = "close LibreOffice and run: framerel install libreoffice"
    if not office.is_installed(profile):
        yield Finding(
            "LibreOffice functions: not installed",
            None,
            remedy if office.find_office() else "LibreOffice was not found",
        )
        return
    yield Finding(f"{profile} matches this Python and framerel", office.is_current(profile), remedy)
    yield Finding("LibreOffice is found", office.find_office() is not None, "install it, or put soffice on the PATH")
    if not office.find_office():
        return
    # A copy of our part of the profile, so that the test can run while LibreOffice is open.
    copy, computed = workbook.with_name("profile"), workbook.with_name("computed")
    office.run_office(copy, "--terminate_after_init")
    for part in ("user/basic", "user/framerel"):
        if (profile / part).exists():
            shutil.copytree(profile / part, copy / part, dirs_exist_ok=True)
    office.run_office(copy, "--convert-to", "xlsx", "--outdir", str(computed), str(workbook))
    result = computed / workbook.name
    rows = list(openpyxl.load_workbook(result, data_only=True).worksheets[0].values) if result.exists() else []
    yield _self_test(
        "LibreOffice",
        rows,
        f"LibreOffice needs Calc and its Python support (Debian: libreoffice-calc, python3-uno); then {remedy}",
    )

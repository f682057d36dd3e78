"""`framerel calc` on large workbooks, beside release 0.1.0: python -m tests.benchmarks.recalculation [WORKBOOK...]"""

import os
import subprocess
import sys
import tarfile
import tempfile
import time
from io import BytesIO
from pathlib import Path

import numpy as np
import openpyxl

from tests.benchmarks.frames import RELEASE
from tests.support import ROOT

BETA = "=FR_BETA(A{row},B{row},C{row},D{row})"
CASES = {
    "20,000 single `FR_BETA` cells": (20_000, [BETA]),
    "40,000 of them": (40_000, [BETA]),
    "20,000 of them among 60,000 formulas": (20_000, [BETA, '=IF(E{row}>=3.8,"OK","FAILS")', "=C{row}/A{row}"]),
    "5,000 `VLOOKUP`s in 5,000 rows": (5_000, ["=VLOOKUP(A{row},$A$1:$C$5000,3,FALSE)"]),
    "3,000 `COUNTIF`s of 3,000 rows": (3_000, ['=COUNTIF($A$1:$A$3000,">"&2*C{row})']),
}


def write_members(path, count, formulas):
    rng = np.random.default_rng(0)
    book = openpyxl.Workbook()
    for row in range(1, count + 1):
        inputs = [rng.uniform(280, 350), 30, rng.uniform(100, 200), 40]
        book.active.append(inputs + [formula.format(row=row) for formula in formulas])
    book.save(path)
    return path


def measure(source, workbook, folder):
    """The whole command, with Python's start."""
    command = [sys.executable, "-m", "framerel_addin", "calc", workbook, "-o", folder / f"out{workbook.suffix}"]
    paths = {"PYTHONPATH": os.pathsep.join((str(source), str(source / "addin")))}
    start = time.perf_counter()
    process = subprocess.Popen(command, cwd=folder, env=os.environ | paths, stdout=subprocess.DEVNULL)
    usage = os.wait4(process.pid, 0)[2]
    return f"{time.perf_counter() - start:.1f} s, {usage.ru_maxrss >> 10} MB"


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True, check=True)
        with tarfile.open(fileobj=BytesIO(archive.stdout)) as files:
            files.extractall(folder / "release")
        workbooks = {case: write_members(folder / f"{at}.xlsx", *CASES[case]) for at, case in enumerate(CASES)}
        workbooks |= {Path(path).name: Path(path).resolve() for path in sys.argv[1:]}
        for case, workbook in workbooks.items():
            now, released = (measure(source, workbook, folder) for source in (ROOT, folder / "release"))
            print(f"| {case} | {now} | {released} |", flush=True)


if __name__ == "__main__":
    main()

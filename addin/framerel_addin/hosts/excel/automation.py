"""Calculates a workbook in an Excel of our own, for `doctor`.

It goes through pywin32 alone, since `xlwings.App` ends other Excels when it quits. Nothing here ends a process.
"""

import sys
from pathlib import Path
from typing import Any

_PROGRAM = "Excel.Application"
_STATUS_FORMULA = '=FR_BELS(0.1,"status")'


def is_excel_registered() -> bool:
    if sys.platform == "win32":
        import winreg

        try:
            winreg.OpenKey(winreg.HKEY_CLASSES_ROOT, rf"{_PROGRAM}\CLSID").Close()
        except OSError:
            return False
        return True
    return False


def calculate(addin: Path, workbook: Path) -> tuple[Any, Any]:
    """The values of the first sheet, and the status of one simple call, which tells why Python did not start."""
    from win32com.client import DispatchEx

    excel = DispatchEx(_PROGRAM)  # always a new Excel, never one that the user has open
    book = None
    try:
        excel.Workbooks.Open(str(addin), 0, True)  # an Excel that a program starts skips XLSTART
        book = excel.Workbooks.Open(str(workbook), 0, True)
        excel.CalculateFullRebuild()
        rows = book.Worksheets(1).UsedRange.Value
        probe = book.Worksheets(1).Cells(len(rows) + 2, 1)
        probe.Formula = _STATUS_FORMULA
        return rows, probe.Value
    finally:
        if book is not None:
            book.Close(False)
        # A workbook that the user has double-clicked meanwhile may have opened in this Excel.
        if excel.Workbooks.Count:
            excel.Visible = True
        else:
            excel.Quit()

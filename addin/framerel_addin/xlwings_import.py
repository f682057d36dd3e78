"""Imports xlwings without its habit of ending processes. Nothing else of ours may import it directly.

On Windows, importing xlwings registers a clean-up that runs at exit and force-kills every Excel with no workbook
window, whoever started it. `App.quit` does the same, so we never use `xlwings.App`.
"""

import atexit
import sys

import xlwings

__all__ = ["xlwings"]

if "xlwings._xlwindows" in sys.modules:
    atexit.unregister(sys.modules["xlwings._xlwindows"].cleanup)

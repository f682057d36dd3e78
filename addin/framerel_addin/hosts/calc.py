"""The name of `recalculator` in release 0.1.0, for scripts that import from it."""

import sys
from importlib import import_module

for _name in ("one_formula", "package", "recalculate", "references", "workbook"):
    globals()[_name] = sys.modules[f"{__name__}.{_name}"] = import_module(f"{__package__}.recalculator.{_name}")

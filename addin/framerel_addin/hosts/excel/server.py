"""The Python process that the add-in starts, and what its ribbon asks for."""

import re
import sys
import tempfile
from functools import cache
from pathlib import Path

from framerel.errors import Message
from framerel_addin.cells.languages import translator
from framerel_addin.functions.catalogue import FUNCTIONS
from framerel_addin.xlwings_import import xlwings


@cache
def _folder() -> tempfile.TemporaryDirectory[str]:
    return tempfile.TemporaryDirectory(prefix="framerel-", ignore_cleanup_errors=True)


@xlwings.func
def template_file(tag: str) -> str:
    """Write the template that a button's tag names, such as "member uk blank"; Excel opens a copy of it."""
    from framerel_addin.hosts.new_workbook import build

    name, language, *options = tag.split()
    path = Path(tempfile.mkdtemp(dir=_folder().name), f"{name}.xlsx")  # Excel may still hold the last one
    path.write_bytes(build(name, language, "blank" in options)[0])
    return str(path)


@xlwings.func
def help_text(formula: str, language: str = "en") -> str:
    for name in re.findall(r"FR_\w+", formula.upper()):
        if name in FUNCTIONS:
            return FUNCTIONS[name].describe()
    advice = Message("Select a cell with one of these functions for its help:").render(translator(language))
    return f"{advice}\n\n{', '.join(FUNCTIONS)}"


if __name__ == "__main__":
    xlwings.serve(sys.argv[1])  # type: ignore[call-arg, unused-ignore]  # a stub off Windows

"""Building framerel.xlam, and putting it where Excel loads it.

The file is xlwings' own add-in container. Its VBA goes, since that takes the interpreter and the import path from
the active workbook and its folder; ours calls the xlwings DLL directly.
"""

import os
import sys
import sysconfig
import tempfile
from importlib import metadata, resources
from pathlib import Path

import pyopenvba

from framerel_addin.hosts.excel import generate
from framerel_addin.hosts.excel.ribbon import ribbon
from framerel_addin.hosts.files import FileError, write_atomically
from framerel_addin.hosts.recalculator.package import Package

FILE_NAME = "framerel.xlam"
_SOURCES = ("Arguments", "Bridge", "Formulas", "Links", "Memory", "Ribbon", "Server")


def interpreter() -> str:
    """This Python, in the form that opens no console."""
    windowless = Path(sys.executable).with_name("pythonw.exe")
    return str(windowless) if windowless.exists() else sys.executable


def dll_folders() -> list[str]:
    """Where pip may have put the xlwings DLLs."""
    xlwings = metadata.distribution("xlwings")
    listed = [str(Path(str(file.locate())).resolve().parent) for file in xlwings.files or () if file.suffix == ".dll"]
    return list(dict.fromkeys([*listed, sysconfig.get_path("data"), str(Path(sys.executable).parent)]))


def _source(name: str) -> str:
    text = (resources.files("framerel_addin.hosts.excel") / "vba" / name).read_text("ascii")
    return text.replace("{xlwings}", metadata.version("xlwings"))


def _modules(python: str) -> dict[str, str]:
    return {f"Framerel{name}": _source(f"Framerel{name}.bas") for name in _SOURCES} | {
        "FramerelFunctions": generate.functions_module(),
        "FramerelTexts": generate.texts_module(),
        "FramerelSetup": generate.setup_module(python, dll_folders()),
    }


def build(python: str | None = None) -> bytes:
    """The add-in, bound to `python`; by default, to this one."""
    container = metadata.distribution("xlwings").locate_file("xlwings/quickstart_addin_ribbon.xlam")
    with tempfile.TemporaryDirectory() as folder, pyopenvba.ExcelFile(Path(str(container))) as addin:
        project = addin.vba_project()
        for name in ("xlwings", "Dictionary", "RibbonMyAddin"):
            project.delete_module(name)
        for name, source in _modules(python or interpreter()).items():
            project.add_module(name, source.replace("\n", "\r\n"))
        addin.set_module(
            "ThisWorkbook", addin.get_module("ThisWorkbook") + _source("ThisWorkbook.cls").replace("\n", "\r\n")
        )
        addin.remove_reference("MSForms")  # unused, and a missing reference stops all VBA
        addin.save(Path(folder, FILE_NAME))
        package = Package.open(Path(folder, FILE_NAME))
    package.parts["customUI/customUI.xml"] = ribbon()
    properties = package.xml("docProps/core.xml")
    for element in properties.iter("{*}creator", "{*}lastModifiedBy", "{*}title"):
        element.text = "framerel"
    package.store_xml("docProps/core.xml", properties)
    return package.to_bytes()


def is_current(path: Path) -> bool:
    """Whether an installed add-in is the one that this Python would build."""
    try:
        with pyopenvba.ExcelFile(path) as addin:
            found = addin.vba_modules()
    except (pyopenvba.PyOpenVBAError, OSError, ValueError):
        return False
    return all(found.get(name, "").split() == source.split() for name, source in _modules(interpreter()).items())


def installed_path() -> Path | None:
    """In the user's own XLSTART, which Excel trusts and which needs no administrator. None if there is none."""
    folder = os.environ.get("APPDATA")
    return Path(folder, "Microsoft", "Excel", "XLSTART", FILE_NAME) if folder else None


def install(output: Path | None = None) -> str:
    path = output or installed_path()
    if path is None:
        raise FileError("the Excel add-in runs on Windows only; add --output FILE to build it here all the same")
    if path.suffix.lower() != ".xlam":
        raise FileError(f"{path} must end in .xlam")
    if output is None:
        path.parent.mkdir(parents=True, exist_ok=True)
    write_atomically(path, build())
    return f"Built {path}, bound to {interpreter()}." + (
        "" if output else " Start Excel anew, then run: framerel doctor"
    )


def uninstall() -> str:
    path = installed_path()
    if path is None or not path.exists():
        return "The Excel add-in is not installed."
    try:
        path.unlink()
    except PermissionError:
        raise FileError(f"{path} is locked; close Excel and try again") from None
    return f"Removed {path}."

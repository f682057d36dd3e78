"""Installing into a LibreOffice user profile.

The functions are a Basic module in the user's Standard library: only there do plain FR_ names in an .xlsx bind on
every version, and only through Basic does a blank cell arrive as a blank and not as 0.
"""

import json
import os
import shutil
import subprocess
import sys
from importlib import resources
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

from lxml import etree

from framerel_addin.functions.catalogue import FUNCTIONS
from framerel_addin.functions.declaration import Function
from framerel_addin.hosts.files import FileError, write_atomically

MODULE = "Framerel"
_LIBRARY = "{http://openoffice.org/2000/library}"
_MARK = b"framerel install libreoffice"
_PATIENCE = 300
"""Seconds. A first start on an old PC takes about a minute."""


def find_office() -> str | None:
    places = [
        Path(os.environ.get(name, "/"), "LibreOffice/program/soffice.exe")
        for name in ("PROGRAMFILES", "PROGRAMFILES(X86)")
    ]
    places += [
        Path("/Applications/LibreOffice.app/Contents/MacOS/soffice"),
        *sorted(Path("/opt").glob("libreoffice*/program/soffice")),
    ]
    return shutil.which("soffice") or shutil.which("libreoffice") or next((str(p) for p in places if p.exists()), None)


def default_profile() -> Path:
    """The folder that holds `user`."""
    if sys.platform == "win32":
        return Path(os.environ["APPDATA"], "LibreOffice", "4")
    if sys.platform == "darwin":
        return Path.home() / "Library/Application Support/LibreOffice/4"
    return Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config", "libreoffice", "4")


def office_command(profile: Path, *arguments: str) -> list[str]:
    office = find_office()
    if office is None:
        raise FileError("LibreOffice was not found; install it, or put soffice on the PATH")
    return [office, f"-env:UserInstallation={profile.resolve().as_uri()}", "--headless", "--norestore", *arguments]


def _environment() -> dict[str, str]:
    """As the desktop would start LibreOffice: with a virtual environment on the PATH, its own Python crashes."""
    folders = os.environ.get("PATH", "").split(os.pathsep)
    plain = [folder for folder in folders if not (Path(folder).parent / "pyvenv.cfg").exists()]
    return os.environ | {"PATH": os.pathsep.join(plain)}


def run_office(profile: Path, *arguments: str) -> None:
    try:
        subprocess.run(
            office_command(profile, *arguments), env=_environment(), capture_output=True, timeout=_PATIENCE, check=False
        )
    except subprocess.TimeoutExpired:
        raise FileError("LibreOffice did not finish in five minutes") from None


def _wrapper(function: Function) -> str:
    names = [f"a{at}" for at in range(len(function.arguments) + 1)]
    blanks = "".join(f"    If Not IsMissing({name}) Then Values({at}) = {name}\n" for at, name in enumerate(names))
    return (
        f"\n' {function.signature}\n' {function.summary}\n"
        f"Function {function.name}({', '.join(f'Optional {name}' for name in names)})\n"
        f"    Dim Values({len(names) - 1})\n{blanks}"
        f'    {function.name} = FramerelCall("{function.name}", Values)\nEnd Function\n'
    )


def files(profile: Path) -> dict[Path, bytes]:
    """Every file that we add, with its content."""
    sources = resources.files("framerel_addin.hosts.libreoffice")
    basic = (sources / "Framerel.bas").read_text("utf-8") + "".join(map(_wrapper, FUNCTIONS.values()))
    module = (
        '<?xml version="1.0" encoding="UTF-8"?>\n<!DOCTYPE script:module PUBLIC "-//OpenOffice.org//DTD '
        'OfficeDocument 1.0//EN" "module.dtd">\n'
        f'<script:module xmlns:script="http://openoffice.org/2000/script" script:name="{MODULE}" '
        f'script:language="StarBasic">{escape(basic)}</script:module>'
    )
    return {
        profile / "user/framerel/bridge.py": (sources / "bridge.py").read_bytes(),
        profile / "user/framerel/framerel.json": json.dumps({"python": sys.executable}).encode(),
        _module(profile): module.encode(),
    }


def _module(profile: Path) -> Path:
    return profile / f"user/basic/Standard/{MODULE}.xba"


def _listing(profile: Path) -> Path:
    return profile / "user/basic/Standard/script.xlb"


def _read_listing(profile: Path) -> tuple[Any, list[Any]]:
    """The Standard library's list of modules, and our entries in it."""
    try:
        tree = etree.fromstring(_listing(profile).read_bytes(), etree.XMLParser(resolve_entities=False)).getroottree()
    except etree.XMLSyntaxError as error:
        raise FileError(f"{_listing(profile)} is corrupt ({error.msg}); nothing was changed") from None
    return tree, [entry for entry in tree.getroot() if entry.get(f"{_LIBRARY}name", "").lower() == MODULE.lower()]


def _write_listing(profile: Path, tree: Any) -> None:
    write_atomically(_listing(profile), etree.tostring(tree, xml_declaration=True, encoding="UTF-8"))


def is_running(profile: Path) -> bool:
    return (profile / ".lock").exists()


def _require_ours(profile: Path) -> None:
    if is_running(profile):
        raise FileError(
            "LibreOffice is running, and would undo the change when it ends; close it. If it is not running, "
            f"delete {profile / '.lock'}"
        )
    for module in _module(profile).parent.glob("*.xba"):
        if module.stem.lower() == MODULE.lower() and _MARK not in module.read_bytes():
            raise FileError(f"you have a macro module of your own named {module.stem}; rename it. Nothing was changed")


def is_installed(profile: Path) -> bool:
    return _module(profile).exists() and _listing(profile).exists() and bool(_read_listing(profile)[1])


def is_current(profile: Path) -> bool:
    """LibreOffice rewrites the module's XML when it saves the library, so that one is compared by its text."""

    def content(path: Path, data: bytes) -> Any:
        return etree.fromstring(data).text.split() if path.suffix == ".xba" else data

    return all(
        path.exists() and content(path, path.read_bytes()) == content(path, data)
        for path, data in files(profile).items()
    )


def install(profile: Path) -> str:
    _require_ours(profile)
    if not _listing(profile).exists():
        run_office(profile, "--terminate_after_init")
    if not _listing(profile).exists():
        raise FileError(f"LibreOffice made no profile in {profile}; start it once, close it, and try again")
    tree, entries = _read_listing(profile)
    for path, data in files(profile).items():
        path.parent.mkdir(exist_ok=True)
        write_atomically(path, data)
    if not entries:
        etree.SubElement(tree.getroot(), f"{_LIBRARY}element", {f"{_LIBRARY}name": MODULE})
        _write_listing(profile, tree)
    return f"Installed into {profile}, bound to {sys.executable}. To check it, run: framerel doctor"


def uninstall(profile: Path) -> str:
    if not any(path.exists() for path in files(profile)):
        return f"framerel is not installed in {profile}."
    _require_ours(profile)
    if _listing(profile).exists():
        tree, entries = _read_listing(profile)
        for entry in entries:
            tree.getroot().remove(entry)
        _write_listing(profile, tree)
    for path in files(profile):
        path.unlink(missing_ok=True)
    folder = profile / "user/framerel"
    if folder.exists() and not any(folder.iterdir()):
        folder.rmdir()
    return f"Removed from {profile}."

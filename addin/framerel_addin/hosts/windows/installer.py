"""Installs framerel for this user, with no administrator rights, and puts its functions into Excel.

`install.cmd` runs this file with whatever Python it finds, before anything is installed. So it uses the standard
library alone, and no syntax newer than Python 3.7's: an old Python must get as far as the advice.
"""

from __future__ import annotations

import contextlib
import io
import itertools
import json
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

OLDEST, NEWEST = (3, 11), (3, 15)
"""The Pythons for which every package that we need has a Windows wheel."""
_ADVISED = (3, 13)
_PROBE = (
    "import json, sys, sysconfig; print(json.dumps([getattr(sys, '_base_executable', sys.executable), "
    "sys.version_info[:2], sysconfig.get_platform(), bool(sysconfig.get_config_var('Py_GIL_DISABLED')), "
    "sys.base_prefix]))"
)
_MODULE_RUN = ("-I", "-X", "utf8", "-m")
"""Apart from the user's own Python settings, and able to print any path into a log."""
_PROBE_SECONDS = 60
_ENVIRONMENT_PARTS = ("include", "lib", "scripts", "share", "pyvenv.cfg", ".gitignore")
"""What the installer makes in its folder, with xlwings' DLLs. Anything else there is the user's."""


class Refusal(Exception):
    """Why framerel was not installed, and what to do."""


@dataclass(frozen=True)
class Python:
    path: str
    version: tuple[int, int]
    platform: str
    is_free_threaded: bool = False
    home: str = ""

    def fault(self, versions: list[tuple[int, int]]) -> str:
        """Why it cannot work; empty if it can."""
        if "windowsapps" in (self.path + self.home).lower():
            return "is from the Microsoft Store, whose files Excel may not use"
        if self.platform == "win-arm64":
            return "is for ARM64, for which some packages are missing; the 64-bit one runs on ARM too"
        if self.platform == "win32":
            return "is 32-bit; the 64-bit one serves a 32-bit Excel too"
        if self.platform != "win-amd64":
            return "is not a Python for 64-bit Windows"
        if self.is_free_threaded:
            return "is the free-threaded build"
        if self.version not in versions:
            return f"is not among those that this package is for ({', '.join(map(dotted, versions))})"
        return ""


def dotted(version: tuple[int, int]) -> str:
    return f"{version[0]}.{version[1]}"


def supported_versions(wheels: Path | None = None) -> list[tuple[int, int]]:
    """All that can work, or those for which a folder of wheels was made."""
    every = [(OLDEST[0], minor) for minor in range(OLDEST[1], NEWEST[1] + 1)]
    if wheels is None:
        return every
    return [version for version in every if any(wheels.glob(f"numpy-*-cp{version[0]}{version[1]}-*.whl"))]


def _output(command: list[str]) -> str:
    """Empty if the command cannot be run."""
    try:
        done = subprocess.run(command, capture_output=True, stdin=subprocess.DEVNULL, timeout=_PROBE_SECONDS)
    except (OSError, subprocess.TimeoutExpired):
        return ""
    return done.stdout.decode("ascii", "replace")


def probe(path: str) -> Python | None:
    try:
        executable, version, platform, is_free_threaded, home = json.loads(_output([path, "-I", "-c", _PROBE]))
    except ValueError:
        return None
    return Python(executable, (version[0], version[1]), platform, is_free_threaded, home)


def _registered_pythons() -> list[str]:
    """Those that their installers have listed in the registry (PEP 514)."""
    paths: list[str] = []
    if sys.platform == "win32":
        import winreg

        for root in (winreg.HKEY_CURRENT_USER, winreg.HKEY_LOCAL_MACHINE):
            for version in supported_versions():
                place = rf"Software\Python\PythonCore\{dotted(version)}\InstallPath"
                access = winreg.KEY_READ | winreg.KEY_WOW64_64KEY
                with contextlib.suppress(OSError), winreg.OpenKey(root, place, 0, access) as key:
                    paths.append(os.path.join(winreg.QueryValue(key, None), "python.exe"))
    return paths


def installed_pythons() -> list[Python]:
    paths = [sys.executable, *_registered_pythons(), *filter(None, [shutil.which("python")])]
    return list(dict.fromkeys(filter(None, map(probe, dict.fromkeys(paths)))))


def choose(pythons: list[Python], versions: list[tuple[int, int]]) -> Python:
    """The newest that can work."""
    if not versions:
        raise Refusal("The folder wheels is not whole. Unpack the zip file again, with Extract All.")
    sound = [python for python in pythons if not python.fault(versions)]
    if sound:
        return max(sound, key=lambda python: python.version)
    faults = [f"Python {dotted(python.version)} at {python.path} {python.fault(versions)}." for python in pythons]
    advised = dotted(_ADVISED if _ADVISED in versions else versions[-1])
    advice = f'Install Python {advised} from python.org, the "Windows installer (64-bit)", and run install.cmd again.'
    raise Refusal("\n".join([*faults, advice]))


def _run(step: str, *command: str | Path) -> None:
    print(f"{step} ...", flush=True)
    if subprocess.run([str(part) for part in command], stdin=subprocess.DEVNULL).returncode:
        raise Refusal(f"{step} failed. The lines above say why.")


def python_in(home: Path) -> Path:
    return home / "Scripts" / "python.exe" if sys.platform == "win32" else home / "bin" / "python"


def _fill(home: Path, python: Python, source: Path, wheels: Path | None) -> None:
    """A new environment each time: after an upgrade of Python, pip would keep the old one's compiled packages."""
    _run(f"Making an environment for Python {dotted(python.version)}", python.path, *_MODULE_RUN, "venv", home)
    pip = ["pip", "install", "--disable-pip-version-check", "--only-binary=:all:"]
    what: list[str | Path] = ["--no-index", "--find-links", wheels, "framerel"] if wheels else [source]
    _run("Installing framerel and its packages", python_in(home), *_MODULE_RUN, *pip, *what)
    _run("Building the Excel add-in", python_in(home), *_MODULE_RUN, "framerel_addin", "install", "excel")


def _is_ours(entry: Path) -> bool:
    return entry.name.lower() in _ENVIRONMENT_PARTS or bool(re.fullmatch(r"xlwings(32|64).*\.dll", entry.name))


def _retire(old: Path, home: Path) -> None:
    """Delete a former environment, and keep whatever the user has put beside it."""
    for entry in list(old.iterdir()):
        if _is_ours(entry):
            if entry.is_dir():
                shutil.rmtree(entry, ignore_errors=True)
            else:
                with contextlib.suppress(OSError):
                    entry.unlink()
        elif not (home / entry.name).exists():
            entry.rename(home / entry.name)
    with contextlib.suppress(OSError):
        old.rmdir()


def replace_environment(home: Path, fill: Callable[[], None]) -> None:
    """Have `fill` make `home` anew. If it fails, or is interrupted, the former installation is back in its place."""
    former = None
    if home.exists():
        names = (home.with_name(f"{home.name}.former{number}") for number in itertools.count(1))
        former = next(name for name in names if not name.exists())
        try:
            home.rename(former)
        except OSError:
            raise Refusal(f"{home} is in use. Close Excel and LibreOffice, and run install.cmd again.") from None
    try:
        fill()
    except BaseException:
        shutil.rmtree(home, ignore_errors=True)
        if former is not None:
            former.rename(home)
        raise
    if former is not None:
        _retire(former, home)


def _require_excel_closed() -> None:
    """An Excel that has our add-in open holds its file. No process is looked at, or ended."""
    addin = Path(os.environ["APPDATA"], "Microsoft", "Excel", "XLSTART", "framerel.xlam")
    try:
        if addin.exists():
            addin.open("ab").close()
    except OSError:
        raise Refusal("Excel has the add-in open. Close Excel, and run install.cmd again.") from None


def install(folder: Path) -> None:
    """`folder` holds this file: in the zip file beside `wheels`, and in a checkout four levels below the project."""
    wheels = folder / "wheels" if (folder / "wheels").is_dir() else None
    project = folder.joinpath(*[os.pardir] * 4).resolve()
    if wheels is None and not (project / "pyproject.toml").exists():
        raise Refusal("The rest of framerel is not beside this file. Unpack the whole zip file, with Extract All.")
    python = choose(installed_pythons(), supported_versions(wheels))
    _require_excel_closed()
    home = Path(os.environ["LOCALAPPDATA"], "framerel")
    replace_environment(home, lambda: _fill(home, python, project, wheels))
    _run("Checking the installation", python_in(home), *_MODULE_RUN, "framerel_addin", "doctor")


def main() -> int:
    if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8")
    try:
        install(Path(__file__).resolve().parent)
    except (Refusal, OSError) as error:
        print(f"\nframerel is not ready.\n{error}")
        return 1
    print("\nframerel is installed. Start Excel and look for the framerel tab.")
    return 0


if __name__ == "__main__":
    sys.exit(main())

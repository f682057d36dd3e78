"""One zip file from which an office installs on Windows, with no internet and no compiler."""

import base64
import hashlib
import io
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterable, Sequence
from importlib import metadata, resources
from pathlib import Path

import framerel
import framerel_addin
from framerel_addin.hosts.files import FileError, write_atomically
from framerel_addin.hosts.windows.installer import dotted, supported_versions

_WINDOWS_ONLY = ("pywin32", "colorama")
"""xlwings and tqdm need them on Windows, but pip reads such conditions for the system that it runs on."""
_READ_ME = """framerel {version} for Excel on Windows

1. Install Python {pythons} from python.org: the "Windows installer (64-bit)", with the suggested options.
2. Unpack this zip file (right-click it, Extract All), and close Excel.
3. Double-click install.cmd. It needs no internet and no administrator.

1. Встановіть Python {pythons} з python.org: «Windows installer (64-bit)», із запропонованими параметрами.
2. Розпакуйте цей архів (права кнопка миші, «Видобути все») і закрийте Excel.
3. Двічі клацніть install.cmd. Інтернет і права адміністратора не потрібні.
"""


def write_bundle(path: Path, pythons: Sequence[str] | None = None) -> None:
    """With the wheels for `pythons`, such as "3.13"; by default, for all that can work."""
    known = list(map(dotted, supported_versions()))
    if path.suffix.lower() != ".zip":
        raise FileError(f"{path} must end in .zip")
    if not path.parent.is_dir():
        raise FileError(f"cannot write {path}: its folder does not exist")
    for version in pythons or ():
        if version not in known:
            raise FileError(f"--python must be among {', '.join(known)}; found {version}")
    versions = list(pythons or known)

    with tempfile.TemporaryDirectory() as own, tempfile.TemporaryDirectory() as wheels:
        wheel = Path(own, f"framerel-{framerel.__version__}-py3-none-any.whl")
        wheel.write_bytes(own_wheel())
        for version in versions:
            _download(wheel, version, Path(wheels))
        files = {f"wheels/{one.name}": one.read_bytes() for one in sorted([wheel, *Path(wheels).iterdir()])}

    here = resources.files("framerel_addin.hosts.windows")
    read_me = _READ_ME.format(version=framerel.__version__, pythons=" / ".join(versions))
    files["installer.py"] = (here / "installer.py").read_bytes()
    files["install.cmd"] = _for_windows((here / "install.cmd").read_text("ascii")).encode("ascii")
    files["README.txt"] = _for_windows(read_me).encode("utf-8-sig")
    write_atomically(path, _zipped(files.items()))


def _for_windows(text: str) -> str:
    return "\r\n".join([*text.splitlines(), ""])


def _download(wheel: Path, version: str, folder: Path) -> None:
    """pip takes the wheels from the index that this PC is set to use."""
    target = ["--platform", "win_amd64", "--python-version", version, "--only-binary=:all:"]
    command = [sys.executable, "-m", "pip", "download", "--disable-pip-version-check", "--dest", str(folder), *target]
    done = subprocess.run([*command, str(wheel), *_WINDOWS_ONLY], capture_output=True, errors="replace", check=False)
    if done.returncode:
        cause = done.stderr.strip().rpartition("\n")[2]
        raise FileError(
            f"pip could not fetch the wheels for Python {version} ({cause}). This command needs the internet; "
            "--python chooses other versions"
        )


def own_wheel() -> bytes:
    """The installed framerel as a wheel, so that no checkout is needed."""
    files: dict[str, bytes] = {}
    for package in (framerel, framerel_addin):
        folder = Path(package.__path__[0])
        for file in sorted(folder.rglob("*")):
            if file.is_file() and "__pycache__" not in file.parts:
                files[file.relative_to(folder.parent).as_posix()] = file.read_bytes()

    distribution, info = metadata.distribution("framerel"), f"framerel-{framerel.__version__}.dist-info"
    for name in ("METADATA", "entry_points.txt", "licenses/LICENSE"):
        if text := distribution.read_text(name):
            files[f"{info}/{name}"] = text.encode()
    files[f"{info}/WHEEL"] = b"Wheel-Version: 1.0\nGenerator: framerel\nRoot-Is-Purelib: true\nTag: py3-none-any\n"
    record = [f"{name},sha256={_digest(data)},{len(data)}" for name, data in files.items()]
    files[f"{info}/RECORD"] = "\n".join([*record, f"{info}/RECORD,,", ""]).encode()
    return _zipped(files.items())


def _digest(data: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")


def _zipped(files: Iterable[tuple[str, bytes]]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in files:
            is_packed = name.endswith(".whl")
            archive.writestr(name, data, zipfile.ZIP_STORED if is_packed else zipfile.ZIP_DEFLATED)
    return buffer.getvalue()

"""The decisions of the Windows installer, and the zip file. `.ci/windows` runs both for real, under Wine."""

import ast
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from framerel_addin.cli import main
from framerel_addin.hosts.windows import bundle, installer
from framerel_addin.hosts.windows.installer import Python, Refusal, choose, replace_environment, supported_versions

GOOD = Python("C:\\Python312\\python.exe", (3, 12), "win-amd64")


@pytest.mark.parametrize(
    ("python", "fault"),
    [
        (Python("C:\\P\\python.exe", (3, 13), "win32"), "is 32-bit"),
        (Python("C:\\P\\python.exe", (3, 13), "win-arm64"), "is for ARM64"),
        (Python("C:\\Users\\a\\AppData\\Local\\Microsoft\\WindowsApps\\python.exe", (3, 13), "win-amd64"), "Store"),
        (Python("C:\\P\\python3.13t.exe", (3, 13), "win-amd64", is_free_threaded=True), "free-threaded"),
        (Python("C:\\P\\python.exe", (3, 9), "win-amd64"), "3.9 at C.* is not among"),
        (Python("C:\\P\\python.exe", (3, 19), "win-amd64"), "3.19 at C.* is not among"),
    ],
)
def test_a_python_that_cannot_work_is_refused_or_passed_over(python, fault):
    with pytest.raises(Refusal, match=f"(?s){fault}.*Install Python 3.13 .*64-bit"):
        choose([python], supported_versions())
    assert choose([python, GOOD], supported_versions()) == GOOD


def test_offline_the_advice_names_a_python_that_the_wheels_are_for(tmp_path):
    (tmp_path / "numpy-2.4.0-cp314-cp314-win_amd64.whl").touch()
    with pytest.raises(Refusal, match="Install Python 3.14 "):
        choose([GOOD], supported_versions(tmp_path))


def test_a_python_is_asked_what_it_is(tmp_path):
    assert installer.probe(sys.executable).version == sys.version_info[:2]
    assert installer.probe(str(tmp_path / "python.exe")) is None


def test_an_old_python_can_read_the_installer():
    tree = ast.parse(Path(installer.__file__).read_text("utf-8"), feature_version=(3, 7))
    imported = {node.module for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)}
    imported |= {alias.name for node in ast.walk(tree) if isinstance(node, ast.Import) for alias in node.names}
    assert {name.split(".")[0] for name in imported} <= sys.stdlib_module_names


@pytest.fixture
def home(tmp_path):
    """A former installation, with a workbook of the user's in it."""
    (tmp_path / "framerel" / "Lib").mkdir(parents=True)
    for name in ("Lib/numpy.cp311.pyd", "pyvenv.cfg", "xlwings64-0.37.1.dll", "my beam.xlsx"):
        (tmp_path / "framerel" / name).write_text("old")
    return tmp_path / "framerel"


def files_under(folder):
    return {path.relative_to(folder).as_posix(): path.read_text() for path in folder.rglob("*") if path.is_file()}


def make_anew(home):
    (home / "Lib").mkdir(parents=True)
    (home / "Lib" / "numpy.cp313.pyd").write_text("new")


def test_nothing_of_a_former_python_is_kept_but_the_users_files_are(home):
    replace_environment(home, lambda: make_anew(home))
    assert files_under(home.parent) == {"framerel/Lib/numpy.cp313.pyd": "new", "framerel/my beam.xlsx": "old"}


@pytest.mark.parametrize("trouble", [Refusal, KeyboardInterrupt])
def test_a_failed_install_leaves_the_former_one_working(home, trouble):
    def fail():
        make_anew(home)
        raise trouble

    before = files_under(home.parent)
    with pytest.raises(trouble):
        replace_environment(home, fail)
    assert files_under(home.parent) == before


def test_the_zip_file_holds_a_wheel_that_installs(tmp_path, monkeypatch):
    def download(wheel, version, folder):
        (folder / f"numpy-2-cp{version.replace('.', '')}-none-win_amd64.whl").touch()

    monkeypatch.setattr(bundle, "_download", download)
    assert main(["bundle", str(tmp_path / "office.zip"), "--python", "3.12", "--python", "3.13"]) == 0
    zipfile.ZipFile(tmp_path / "office.zip").extractall(tmp_path)
    assert supported_versions(tmp_path / "wheels") == [(3, 12), (3, 13)]
    assert b'"%~dp0installer.py"\r\n' in (tmp_path / "install.cmd").read_bytes()

    target = ["--target", tmp_path / "site", "--no-deps", "--no-index", "--no-compile", "-f", tmp_path / "wheels"]
    subprocess.run([sys.executable, "-m", "pip", "install", "-q", *target, "framerel"], check=True)
    for needed in (
        "framerel_addin/locales/uk.json",
        "framerel_addin/hosts/excel/vba/FramerelBridge.bas",
        "bin/framerel",
    ):
        assert (tmp_path / "site" / needed).exists()


@pytest.mark.parametrize("arguments", [["office.txt"], ["none/office.zip"], ["office.zip", "--python", "3.9"]])
def test_a_bad_request_for_the_zip_file_is_refused(tmp_path, monkeypatch, arguments):
    monkeypatch.chdir(tmp_path)
    assert (main(["bundle", *arguments]), list(tmp_path.iterdir())) == (2, [])

"""A headless LibreOffice in a throw-away profile, for the tests and the benchmark."""

import contextlib
import json
import subprocess
import uuid
from pathlib import Path

import psutil

from framerel_addin.hosts.libreoffice import profile


def uno_python():
    """A Python that can drive LibreOffice; None if there is none, or no LibreOffice."""
    if office := profile.find_office():
        folder = Path(office).resolve().parent
        for python in (folder / "python", folder / "python.exe", Path("/usr/bin/python3")):
            if python.exists() and subprocess.run([python, "-c", "import uno"], capture_output=True).returncode == 0:
                return python
    return None


class CrashError(Exception):
    """LibreOffice has ended, and a new one has been started."""


class Office:
    def __init__(self, folder):
        self._folder = folder
        self._start()

    def _start(self):
        pipe = f"framerel{uuid.uuid4().hex}"
        self.process = subprocess.Popen(
            profile.office_command(self._folder, f"--accept=pipe,name={pipe};urp;"),
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        self.driver = subprocess.Popen(
            [uno_python(), "-I", Path(__file__).with_name("office_driver.py"), pipe],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )

    def __call__(self, *command):
        print(json.dumps(list(map(str, command))), file=self.driver.stdin, flush=True)
        if answer := self.driver.stdout.readline():
            return json.loads(answer)
        self._end()
        self._start()
        raise CrashError(command)

    def _end(self):
        with contextlib.suppress(psutil.NoSuchProcess):
            for process in psutil.Process(self.process.pid).children(recursive=True):
                process.kill()
        for process in (self.process, self.driver):
            process.kill()
            process.wait()

    def workers(self):
        children = psutil.Process(self.process.pid).children(recursive=True)
        return [
            child
            for child in children
            if child.status() != psutil.STATUS_ZOMBIE and "libreoffice.worker" in " ".join(child.cmdline())
        ]

    def __enter__(self):
        return self

    def __exit__(self, *_):
        try:
            self("quit")
            self.driver.communicate(timeout=30)
            self.process.wait(30)
        except Exception:
            self._end()
            raise

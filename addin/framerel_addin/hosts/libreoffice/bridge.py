"""Runs inside LibreOffice, in its own Python, which has none of our packages: passes calls on to the worker.

The installer copies this file into the profile, beside `framerel.json`, which names our Python.
"""

import json
import os
import struct
import subprocess
import threading
from typing import Any

import uno
import unohelper
from com.sun.star.sheet import XFunctionAccess

# Calc keeps an error as a NaN with the error's number in its low bits; 519 is #VALUE!.
VALUE_ERROR = struct.unpack("<d", struct.pack("<Q", 0x7FF8000000000000 | 519))[0]
REMEDY = "Error: framerel's Python does not answer. Close LibreOffice and run: framerel doctor"


class Worker:
    """One process, started at the first call and again if it has died. It ends when its input closes, with Calc."""

    def __init__(self) -> None:
        self.process: Any = None
        self.lock = threading.Lock()

    def start(self) -> None:
        here = uno.fileUrlToSystemPath(__file__) if __file__.startswith("file:") else __file__
        folder = os.path.dirname(here)
        with open(os.path.join(folder, "framerel.json"), encoding="utf-8") as file:
            python = json.load(file)["python"]
        # LibreOffice points these at its own Python and libraries.
        environment = {k: v for k, v in os.environ.items() if k not in ("PYTHONPATH", "PYTHONHOME", "LD_LIBRARY_PATH")}
        self.process = subprocess.Popen(
            [python, "-E", "-P", "-m", "framerel_addin.hosts.libreoffice.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            cwd=folder,
            env=environment,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )

    def ask(self, request: bytes) -> Any:
        with self.lock:
            for _ in range(2):
                try:
                    if self.process is None:
                        self.start()
                    self.process.stdin.write(request)
                    self.process.stdin.flush()
                    return json.loads(self.process.stdout.readline())
                except (OSError, ValueError):
                    if self.process is not None:
                        self.process.kill()
                        self.process.wait()
                    self.process = None
            raise OSError(REMEDY)


WORKER = Worker()


class Bridge(unohelper.Base, XFunctionAccess):
    def __init__(self, context: Any) -> None:
        pass

    def callFunction(self, name: str, arguments: Any) -> Any:
        try:
            result = WORKER.ask(json.dumps([name, arguments]).encode() + b"\n")
        except (OSError, TypeError):
            return REMEDY if str(arguments[-1]).lower().startswith("status") else VALUE_ERROR
        if isinstance(result, list):
            return tuple(tuple(VALUE_ERROR if cell is None else cell for cell in row) for row in result)
        return VALUE_ERROR if result is None else result


g_ImplementationHelper = unohelper.ImplementationHelper()
g_ImplementationHelper.addImplementation(Bridge, "org.framerel.Bridge", ("org.framerel.Bridge",))

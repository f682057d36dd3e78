"""Stands in for Windows and the xlwings DLL: the server is xlwings' own, in a process that is reached by pipes."""

import datetime
import pickle
import subprocess
import sys
from pathlib import Path

from pyopenvba.interpreter import EMPTY, VBAArray, VBACurrency, VBADate, VBAErrorValue, VBAInt, VBAObject
from pyopenvba.interpreter._values import error

from tests.hosts.vba.values import as_lists

FIRST_ERROR_CODE = -2146828288
"""COM carries Excel's error n as this plus n."""
SERVER_GONE, CALL_FAILED = 462, -2147467259


def to_com(value):
    def cell(one):
        if isinstance(one, VBAErrorValue):
            return FIRST_ERROR_CODE + one.number
        if isinstance(one, VBADate):
            return one.to_datetime().replace(tzinfo=datetime.UTC)
        if isinstance(one, VBAInt | VBACurrency):
            return float(one)
        return None if one is EMPTY else one

    def tuples(one):
        return tuple(map(tuples, one)) if isinstance(one, list) else one

    return tuples(as_lists(value, cell))


def from_com(value):
    if isinstance(value, list):
        return VBAArray([(0, len(value) - 1)], items=[from_com(one) for one in value])
    return VBAInt(value, "Long") if type(value) is int else value


class Server(VBAObject):
    def __init__(self):
        script = Path(__file__).parent.parent / "com_calls.py"
        self.process = subprocess.Popen([sys.executable, script], stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def vba_get(self, name, args=(), named=None):
        assert name.lower() == "calludf"
        try:
            self.process.stdin.write(pickle.dumps(tuple(map(to_com, args))))
            self.process.stdin.flush()
            result = pickle.load(self.process.stdout)
        except (OSError, EOFError, ValueError):
            raise error(SERVER_GONE, "The remote server machine does not exist or is unavailable") from None
        if isinstance(result, Exception):
            raise error(CALL_FAILED, str(result).encode("cp1252", "replace").decode("cp1252"))
        return from_com(result)

    def end(self):
        self.process.kill()
        self.process.communicate()


class Windows:
    """Set `refusal` to what the DLL says when it cannot start Python, and `missing` to the files that are gone."""

    code_page = "cp1252"

    def __init__(self):
        self.server, self.refusal, self.missing, self.commands = None, None, (), []

    def has_file(self, path):
        return not path.endswith(tuple(self.missing))

    load_library = has_file

    def short_path(self, path):
        return path.encode("ascii", "ignore").decode()

    def activate(self, dll, command, mode):
        """The DLL's status, and its result."""
        if mode < 0:
            self.close()
            return 0, EMPTY
        self.commands.append(command)
        if self.refusal:
            return CALL_FAILED, self.refusal
        self.server = self.server or Server()
        return 0, self.server

    def kill_server(self):
        self.server.end()

    def close(self):
        if self.server and self.server.process.poll() is None:
            self.server.end()
        self.server = None

"""Calls the UDFs through xlwings' real COM server class, `call_udf` and converters, with only pywin32 stubbed.

Run as a program, since the stubs must not leak into other tests. A pickled call in, its pickled result out.
"""

import ctypes
import datetime
import pickle
import sys
import types
from unittest import mock

import xlwings


def stub_windows():
    names = (
        "pythoncom pywintypes win32api win32con win32event win32gui win32process win32timezone win32com "
        "win32com.client win32com.server win32com.server.util win32com.server.dispatcher win32com.server.policy"
    )
    sys.modules.update({name: mock.MagicMock() for name in names.split()})
    sys.modules["xlwings._win32patch"] = types.SimpleNamespace(CoClassBaseClass=type("CoClass", (), {}))
    sys.modules["pythoncom"].__file__ = "pythoncom.dll"
    sys.modules["pywintypes"].TimeType = datetime.datetime
    sys.modules["pywintypes"].com_error = type("com_error", (Exception,), {})
    sys.modules["win32com"].server.util.unwrap.side_effect = ValueError
    for name in ("CDispatch", "CoClassBaseClass", "DispatchBaseClass"):
        setattr(sys.modules["win32com.client"], name, type(name, (), {}))
    for name in ("oledll", "windll", "PyDLL"):
        setattr(ctypes, name, mock.MagicMock())
    from xlwings import _xlwindows, com_server, udfs

    xlwings.engines.add(xlwings.Engine(impl=_xlwindows.engine))
    xlwings.engines.active = xlwings.engines["excel"]
    xlwings.func, xlwings.arg = udfs.xlfunc, udfs.xlarg
    return com_server.XLPython()


def plain(value):
    """As COM would carry it: a subclass of str crosses as plain text."""
    if isinstance(value, list | tuple):
        return [*map(plain, value)]
    return "".join(value) if isinstance(value, str) else value


if __name__ == "__main__":
    server = stub_windows()
    while sys.stdin.buffer.peek(1):
        try:
            result = plain(server.CallUDF(*pickle.load(sys.stdin.buffer)))
        except Exception as error:
            result = ValueError(str(error))
        sys.stdout.buffer.write(pickle.dumps(result))
        sys.stdout.buffer.flush()

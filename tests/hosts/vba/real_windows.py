"""Windows, or Wine: the real kernel32, xlwings DLL and COM server. COM is reached by ctypes, as VBA would reach it."""

import ctypes
import os
import signal
from ctypes import POINTER, byref, c_int32, c_uint, c_ushort, c_void_p

from pyopenvba.interpreter import EMPTY, VBAArray, VBACurrency, VBADate, VBAErrorValue, VBAInt, VBAObject
from pyopenvba.interpreter._values import error

from tests.hosts.vba.piped_windows import FIRST_ERROR_CODE

VT_EMPTY, VT_I4, VT_R8, VT_CY, VT_DATE, VT_BSTR, VT_DISPATCH, VT_ERROR, VT_BOOL = 0, 3, 5, 6, 7, 8, 9, 10, 11
VT_VARIANT, VT_ARRAY = 12, 0x2000
ADD_REFERENCE, GET_IDS_OF_NAMES, INVOKE = 1, 5, 6
"""Places in IDispatch's table of methods."""
METHOD_OR_PROPERTY, ENGLISH = 3, 1033

kernel, automation = ctypes.WinDLL("kernel32"), ctypes.WinDLL("oleaut32")
kernel.LoadLibraryW.restype = automation.SysAllocStringLen.restype = automation.SafeArrayCreate.restype = c_void_p
ctypes.WinDLL("ole32").CoInitialize(None)


class Payload(ctypes.Union):
    _fields_ = (
        ("pointer", c_void_p),
        ("double", ctypes.c_double),
        ("long", c_int32),
        ("short", ctypes.c_int16),
        ("currency", ctypes.c_int64),
        ("record", c_void_p * 2),
    )


class Variant(ctypes.Structure):
    _anonymous_ = ("payload",)
    _fields_ = (("kind", c_ushort), ("reserved", c_ushort * 3), ("payload", Payload))


class Parameters(ctypes.Structure):
    _fields_ = (("values", c_void_p), ("names", c_void_p), ("count", c_uint), ("named_count", c_uint))


class Failure(ctypes.Structure):
    _fields_ = (
        ("code", c_ushort * 2),
        ("source", c_void_p),
        ("description", c_void_p),
        ("help_file", c_void_p),
        ("help_context", c_uint),
        ("reserved", c_void_p * 2),
        ("status", c_int32),
    )


def read_text(pointer):
    return ctypes.wstring_at(pointer, automation.SysStringLen(c_void_p(pointer))) if pointer else ""


def elements(array, count):
    """A SAFEARRAY's cells, column by column as VBA's are. Nothing else holds the array, so it needs no lock."""
    data = c_void_p()
    automation.SafeArrayAccessData(c_void_p(array), byref(data))
    automation.SafeArrayUnaccessData(c_void_p(array))
    return (Variant * count).from_address(data.value or 0)


def write(variant, value):
    match value:
        case bool():
            variant.kind, variant.short = VT_BOOL, -value
        case VBAErrorValue():
            variant.kind, variant.long = VT_ERROR, FIRST_ERROR_CODE + value.number
        case VBADate():
            variant.kind, variant.double = VT_DATE, value.serial
        case VBACurrency():
            variant.kind, variant.currency = VT_CY, round(value * 10_000)
        case int() | float():
            variant.kind, variant.double = VT_R8, value
        case str():
            units = len(value.encode("utf-16-le", "surrogatepass")) // 2
            variant.kind, variant.pointer = VT_BSTR, automation.SysAllocStringLen(value, units)
        case VBAArray():
            bounds = [number for first, last in value.bounds for number in (last - first + 1, first)]
            variant.kind = VT_ARRAY | VT_VARIANT
            variant.pointer = automation.SafeArrayCreate(VT_VARIANT, value.dimensions, (c_int32 * len(bounds))(*bounds))
            for element, item in zip(elements(variant.pointer, value.size), value.items, strict=True):
                write(element, item)
        case Dispatch():
            value._method(ADD_REFERENCE)(value.pointer)
            variant.kind, variant.pointer = VT_DISPATCH, value.pointer
        case _:
            assert value is EMPTY, value


def read_array(array):
    bounds, first, last = [], c_int32(), c_int32()
    for dimension in range(1, automation.SafeArrayGetDim(c_void_p(array)) + 1):
        automation.SafeArrayGetLBound(c_void_p(array), dimension, byref(first))
        automation.SafeArrayGetUBound(c_void_p(array), dimension, byref(last))
        bounds.append((first.value, last.value))
    result = VBAArray(bounds)
    result.items = [read(element) for element in elements(array, result.size)]
    return result


def read(variant):
    readers = {
        VT_EMPTY: lambda: EMPTY,
        VT_I4: lambda: VBAInt(variant.long, "Long"),
        VT_R8: lambda: variant.double,
        VT_BSTR: lambda: read_text(variant.pointer),
        VT_BOOL: lambda: bool(variant.short),
        VT_DISPATCH: lambda: Dispatch(variant.pointer),
        VT_ARRAY | VT_VARIANT: lambda: read_array(variant.pointer),
    }
    return readers[variant.kind]()


class Dispatch(VBAObject):
    def __init__(self, pointer):
        self.pointer = pointer

    def _method(self, place, *types):
        table = ctypes.cast(self.pointer, POINTER(POINTER(c_void_p)))[0]
        return ctypes.WINFUNCTYPE(c_int32, c_void_p, *types)(table[place])

    def vba_get(self, name, args=(), named=None):
        no_interface, member = (ctypes.c_byte * 16)(), c_int32()
        find = self._method(GET_IDS_OF_NAMES, c_void_p, c_void_p, c_uint, c_uint, c_void_p)
        if status := find(self.pointer, no_interface, byref(ctypes.c_wchar_p(name)), 1, ENGLISH, byref(member)):
            raise error(status, "Automation error")

        values, result, failure = (Variant * len(args))(), Variant(), Failure()
        for variant, value in zip(values, reversed(args), strict=True):
            write(variant, value)
        parameters = Parameters(ctypes.addressof(values), None, len(args), 0)
        invoke = self._method(INVOKE, c_int32, c_void_p, c_uint, c_ushort, *[c_void_p] * 4)
        outputs = byref(result), byref(failure), byref(c_uint())
        status = invoke(self.pointer, member, no_interface, ENGLISH, METHOD_OR_PROPERTY, byref(parameters), *outputs)
        for variant in values:
            automation.VariantClear(byref(variant))
        if status:
            raise error(failure.status or status, read_text(failure.description) or "Automation error")
        value = read(result)
        if result.kind != VT_DISPATCH:
            automation.VariantClear(byref(result))
        return value


class Windows:
    code_page = "mbcs"

    def __init__(self):
        self.server = None

    def has_file(self, path):
        return kernel.GetFileAttributesW(path) != -1

    def load_library(self, path):
        return bool(kernel.LoadLibraryW(path))

    def short_path(self, path):
        buffer = ctypes.create_unicode_buffer(1024)
        kernel.GetShortPathNameW(path, buffer, len(buffer))
        return buffer.value

    def activate(self, dll, command, mode):
        """VBA passes a ByVal String in the system's code page."""
        result = Variant()
        status = ctypes.WinDLL(dll).XLPyDLLActivateAuto(byref(result), command.encode("mbcs", "replace"), mode)
        value = read(result)
        if isinstance(value, Dispatch):
            self.server, self._stop = value, (dll, command, -1)
        return status, value

    def kill_server(self):
        """The one that this test has started: it is asked for its own id."""
        own_id = self.server.vba_get("Call", [self.server.vba_get("Module", ["os"]), "getpid"])
        os.kill(int(self.server.vba_get("Var", [own_id])), signal.SIGTERM)

    def close(self):
        if self.server:
            self.server = None
            self.activate(*self._stop)

"""pyOpenVBA's model of Excel with the add-in loaded. It is not Excel: what it lacks is added here, as documented."""

import sys
from contextlib import contextmanager
from importlib import metadata
from types import SimpleNamespace
from unittest import mock

from openpyxl.utils import get_column_letter
from pyopenvba.apps.excel import Application, ExcelApplication, Range, Workbook
from pyopenvba.interpreter import EMPTY, MISSING, VBAArray, VBAInt, VBAObject
from pyopenvba.interpreter._objects import MemberSpec
from pyopenvba.interpreter._runtime import Slot

from framerel_addin.functions.catalogue import FUNCTIONS
from tests.hosts.vba.interpreter import load_addin
from tests.hosts.vba.values import as_lists, vba_grid

if sys.platform == "win32":
    from tests.hosts.vba.real_windows import Windows
else:
    from tests.hosts.vba.piped_windows import Windows

ADDIN_PATH = "C:\\Users\\office\\XLSTART\\framerel.xlam"
FROM_UNICODE = 128


class Thing(VBAObject):
    """An object whose members are given as values or functions."""

    def __init__(self, **members):
        self.members = {name.lower(): value for name, value in members.items()}

    def vba_get(self, name, args=(), named=None):
        found = self.members[name.lower()]
        return found(*args) if callable(found) else found


class Counted(VBAObject):
    """The server, with a record of the cells in each request."""

    def __init__(self, server, crossings):
        self.server, self.crossings = server, crossings

    def vba_get(self, name, args=(), named=None):
        def cells(value):
            return sum(map(cells, value.items)) if isinstance(value, VBAArray) else 1

        self.crossings.append(cells(args[2]))
        return self.server.vba_get(name, args)


def _add_members(cls, **getters):
    for name, getter in getters.items():
        cls._vba_members[name.lower()] = MemberSpec(name, "method", getter, varargs=True)


def _change_link(book, old, new, kind):
    book.links = [new if link == old else link for link in book.links]
    return EMPTY


def _link_sources(book, kind):
    links = getattr(book, "links", [])
    return VBAArray([(1, len(links))], items=list(links)) if links else EMPTY


_add_members(
    Application,
    Hwnd=lambda app: 0,
    LanguageSettings=lambda app: Thing(LanguageID=lambda kind: VBAInt(app.user.language, "Long")),
    International=lambda app, index: VBAInt(app.user.country, "Long"),
    CommandBars=lambda app, name: Thing(Controls=lambda at: Thing(Enabled=app.user.has_toolbar)),
    ThisWorkbook=lambda app: Thing(FullName=ADDIN_PATH, Name="framerel.xlam"),
)
_add_members(Workbook, IsAddin=lambda book: False, LinkSources=_link_sources, ChangeLink=_change_link)


class Excel:
    """`told` has the message boxes, `crossings` the cells of each request to Python, and `user` what they are doing."""

    def __init__(self, xlam, workbook=None):
        self.model = ExcelApplication.open(workbook) if workbook else ExcelApplication()
        if not workbook:
            self.model.add_workbook()
        self.application, self.sheet = self.model.application, self.model.sheet(1)
        self.book = self.application.vba_get("ActiveWorkbook")
        self.user = self.application.user = SimpleNamespace(language=1033, country=1, has_toolbar=True, window="Excel")
        self.windows, self.told, self.crossings, self._free_row = Windows(), [], [], 1
        load_addin(self.model, xlam, self._declared())

    def _declared(self):
        windows = self.windows

        def activate(result, command, mode):
            status, value = windows.activate(
                f"xlwings64-{metadata.version('xlwings')}.dll", command.get(), int(mode.get())
            )
            result.set(Counted(value, self.crossings) if isinstance(value, VBAObject) else value)
            return VBAInt(status, "Long")

        def fill(buffer, text):
            buffer.set(text + buffer.get()[len(text) :])
            return VBAInt(len(text), "Long")

        def convert(text, way):
            if way.get() == FROM_UNICODE:
                return text.get().encode(windows.code_page, "replace").decode("latin-1")
            return text.get().encode("latin-1").decode(windows.code_page)

        return {
            "XLPyDLLActivateAuto": activate,
            "LoadLibraryW": lambda path: VBAInt(int(windows.load_library(path.get())), "Long"),
            "GetFileAttributesW": lambda path: VBAInt(0 if windows.has_file(path.get()) else -1, "Long"),
            "GetShortPathNameW": lambda path, buffer, size: fill(buffer, windows.short_path(path.get())),
            "GetActiveWindow": lambda: VBAInt(1, "Long"),
            "GetWindowTextW": lambda window, buffer, size: fill(buffer, self.user.window),
            "MessageBoxW": lambda owner, text, caption, style: self.told.append(text.get()) or 1,
            "StrConv": convert,
        }

    def run(self, procedure, *arguments):
        return as_lists(self.model.interpreter.run(procedure, list(arguments)))

    def range(self, address):
        return self.sheet.sheet.vba_get("Range", [address])

    def place(self, value, spare_rows=0):
        """Type a value or rows into free cells, and return their range."""
        rows, top = value if isinstance(value, list) else [[value]], self._free_row
        for r, row in enumerate(rows, top):
            for c, cell in enumerate(row, 1):
                if cell is not None:
                    self.sheet.set_value(f"{get_column_letter(c)}{r}", f"'{cell}" if isinstance(cell, str) else cell)
        self._free_row += len(rows) + spare_rows + 1
        return self.range(f"A{top}:{get_column_letter(len(rows[0]))}{self._free_row - 2}")

    def call(self, name, *arguments, item=MISSING):
        """As a cell would call the function. A list is an array, and a number a Double."""
        given = [
            vba_grid(one) if isinstance(one, list) else float(one) if type(one) is int else one for one in arguments
        ]
        skipped = [MISSING] * (len(FUNCTIONS[name].arguments) - len(given))
        return self.run(name, *given, *skipped, vba_grid(item) if isinstance(item, list) else item)

    def press(self, macro, tag=""):
        """Click a ribbon button, and return what it tells."""
        self.told.clear()
        self.run(macro, Thing(Tag=tag))
        return "\n".join(self.told)

    def label(self, control_id):
        label = Slot(EMPTY, "Variant")
        self.run("FramerelLabel", Thing(ID=control_id), label)
        return label.get()

    @contextmanager
    def formula_at(self, address, calculate):
        """The model cannot call VBA from a cell, so `calculate` is run when the cells at `address` are calculated."""

        def on_calculate(cells):
            if cells.vba_get("Address").replace("$", "") == address:
                calculate()
            return EMPTY

        with mock.patch.dict(Range._vba_members, calculate=MemberSpec("Calculate", "method", on_calculate)):
            yield

    @contextmanager
    def writes(self):
        """A list of (cell address or kind of object, property) of everything that VBA sets."""
        written, vba_set = [], VBAObject.vba_set

        def recorded(target, name, *arguments, **options):
            owner = target.vba_get("Address").replace("$", "") if isinstance(target, Range) else target.vba_type_name
            written.append((owner, name))
            return vba_set(target, name, *arguments, **options)

        with mock.patch.object(VBAObject, "vba_set", recorded):
            yield written

    def close(self):
        self.windows.close()

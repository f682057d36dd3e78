"""Drives a running LibreOffice from a Python that has `uno`: a JSON line [command, *arguments] in, a JSON line out."""

import contextlib
import json
import sys
import time

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.sheet.CellInsertMode import DOWN


class Driver:
    def __init__(self, pipe):
        local = uno.getComponentContext()
        resolver = local.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", local)
        for _ in range(600):
            with contextlib.suppress(Exception):
                context = resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
                break
            time.sleep(0.1)
        self.desktop = context.ServiceManager.createInstanceWithContext("com.sun.star.frame.Desktop", context)
        self.document = None
        self.sources = []

    def open(self, path):
        self.close()
        # As a template, so that the file is not locked.
        settings = PropertyValue(Name="Hidden", Value=True), PropertyValue(Name="AsTemplate", Value=True)
        self.document = self.desktop.loadComponentFromURL(uno.systemPathToFileUrl(path), "_blank", 0, settings)

    def close(self):
        for document in filter(None, (self.document, *self.sources)):
            document.close(True)
        self.document, self.sources = None, []

    def recalculate(self):
        start = time.perf_counter()
        self.document.calculateAll()
        return time.perf_counter() - start

    def type(self, sheet, address, text):
        self.document.Sheets.getByName(sheet).getCellRangeByName(address).setFormula(text)

    def read(self, sheet, address):
        return self.document.Sheets.getByName(sheet).getCellRangeByName(address).String

    def copy_sheet(self, sheet, name, before):
        self.document.Sheets.copyByName(sheet, name, int(before))

    def copy_to_new_workbook(self, sheet):
        """The new workbook becomes the open one."""
        source = self.document
        hidden = (PropertyValue(Name="Hidden", Value=True),)
        self.document = self.desktop.loadComponentFromURL("private:factory/scalc", "_blank", 0, hidden)
        self.document.Sheets.importSheet(source, sheet, 0)
        self.sources.append(source)  # closing it now could crash LibreOffice, as the copy is linked to it

    def insert_row(self, sheet, row):
        self.document.Sheets.getByName(sheet).Rows.insertByIndex(int(row) - 1, 1)

    def delete_row(self, sheet, row):
        self.document.Sheets.getByName(sheet).Rows.removeByIndex(int(row) - 1, 1)

    def shift_down(self, sheet, cells):
        page = self.document.Sheets.getByName(sheet)
        page.insertCells(page.getCellRangeByName(cells).RangeAddress, DOWN)

    def cut_and_paste(self, sheet, cells, target):
        page = self.document.Sheets.getByName(sheet)
        page.moveRange(page.getCellRangeByName(target).CellAddress, page.getCellRangeByName(cells).RangeAddress)

    def sort_down(self, sheet, cells):
        key = uno.createUnoStruct("com.sun.star.table.TableSortField")
        key.Field, key.IsAscending = 0, False
        keys = uno.Any("[]com.sun.star.table.TableSortField", (key,))
        settings = PropertyValue(Name="SortFields", Value=keys), PropertyValue(Name="ContainsHeader", Value=False)
        uno.invoke(self.document.Sheets.getByName(sheet).getCellRangeByName(cells), "sort", (settings,))

    def fill(self, sheet, corner, rows):
        """Like pasting values: `rows` is JSON, with null for a blank."""
        rows = tuple(tuple("" if cell is None else cell for cell in row) for row in json.loads(rows))
        page = self.document.Sheets.getByName(sheet)
        start = page.getCellRangeByName(corner).CellAddress
        right, bottom = start.Column + len(rows[0]) - 1, start.Row + len(rows) - 1
        page.getCellRangeByPosition(start.Column, start.Row, right, bottom).setDataArray(rows)

    def save(self, path):
        self.document.storeToURL(
            uno.systemPathToFileUrl(path), (PropertyValue(Name="FilterName", Value="Calc MS Excel 2007 XML"),)
        )

    def export(self, path):
        self.document.storeToURL(
            uno.systemPathToFileUrl(path), (PropertyValue(Name="FilterName", Value="calc_pdf_Export"),)
        )

    def quit(self):
        with contextlib.suppress(Exception):
            self.close()
        with contextlib.suppress(Exception):
            self.desktop.terminate()


if __name__ == "__main__":
    driver = Driver(sys.argv[1])
    for line in sys.stdin:
        command, *arguments = json.loads(line)
        print(json.dumps(getattr(driver, command)(*arguments)), flush=True)

"""Drives a running LibreOffice from a Python that has `uno`: a JSON line [command, *arguments] in, a JSON line out."""

import contextlib
import json
import sys
import time

import uno
from com.sun.star.beans import PropertyValue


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

    def open(self, path):
        if self.document:
            self.document.close(True)
        self.document = self.desktop.loadComponentFromURL(
            uno.systemPathToFileUrl(path), "_blank", 0, (PropertyValue(Name="Hidden", Value=True),)
        )

    def recalculate(self):
        start = time.perf_counter()
        self.document.calculateAll()
        return time.perf_counter() - start

    def type(self, sheet, address, text):
        self.document.Sheets.getByName(sheet).getCellRangeByName(address).setFormula(text)

    def read(self, sheet, address):
        return self.document.Sheets.getByName(sheet).getCellRangeByName(address).String

    def save(self, path):
        self.document.storeToURL(
            uno.systemPathToFileUrl(path), (PropertyValue(Name="FilterName", Value="Calc MS Excel 2007 XML"),)
        )

    def quit(self):
        with contextlib.suppress(Exception):
            self.document.close(True)
        with contextlib.suppress(Exception):
            self.desktop.terminate()


if __name__ == "__main__":
    driver = Driver(sys.argv[1])
    for line in sys.stdin:
        command, *arguments = json.loads(line)
        print(json.dumps(getattr(driver, command)(*arguments)), flush=True)

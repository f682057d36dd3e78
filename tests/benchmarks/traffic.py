"""What crosses COM for one recalculation of each template: python -m tests.benchmarks.traffic

`calc` tells which calls a recalculation makes. They are then made through the built add-in's own VBA, from ranges of
the same sizes. The add-in of release 0.1.0 sent each call whole, so its traffic is those calls' own.
"""

import tempfile
from pathlib import Path
from unittest import mock

from framerel_addin.cells.values import to_grid
from framerel_addin.functions.call import call
from framerel_addin.hosts.excel import addin
from framerel_addin.hosts.recalculator import own_functions
from framerel_addin.hosts.recalculator.package import Package
from framerel_addin.hosts.recalculator.recalculate import recalculate
from framerel_addin.templates import NAMES
from tests.hosts.vba.excel import Excel
from tests.support import ROOT


def calls_of(template):
    """Each call as its function and a grid for each argument, the item last."""
    calls = []

    def recorded(function, arguments):
        padded = [*arguments, *[None] * (len(function.arguments) + 1 - len(arguments))]
        calls.append((function, [to_grid(value, "") for value in padded]))
        return call(function, arguments)

    with mock.patch.object(own_functions, "call", recorded):
        recalculate(Package.open(ROOT / "templates" / f"{template}.xlsx"))
    return calls


def replay(excel, calls, ranges):
    """The calls and the cells that cross. `ranges` keeps each table's place on the sheet."""
    excel.crossings.clear()
    for function, grids in calls:
        for grid in grids:
            if repr(grid) not in ranges:
                ranges[repr(grid)] = excel.place(grid)
        *arguments, item = (ranges[repr(grid)] for grid in grids)
        excel.call(function.name, *arguments, item=item)
    return len(excel.crossings), sum(excel.crossings)


def traffic(xlam, template):
    """(calls, cells) of release 0.1.0, of a first recalculation now, and of a second with nothing changed."""
    calls, excel, ranges = calls_of(template), Excel(xlam), {}
    released = len(calls), sum(len(grid) * len(grid[0]) for _, grids in calls for grid in grids)
    try:
        return released, replay(excel, calls, ranges), replay(excel, calls, ranges)
    finally:
        excel.close()


if __name__ == "__main__":
    print("| Template | Calls in its cells | Cells in them | Calls that cross | Cells that cross | Again, unchanged |")
    print("|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        built = Path(folder, addin.FILE_NAME)
        built.write_bytes(addin.build())
        for name in NAMES:
            before, first, second = traffic(built, name)
            print(
                f"| `{name}` | " + " | ".join(f"{count:,}" for count in (*before, *first, second[0])) + " |", flush=True
            )

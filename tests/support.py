"""What several test files share."""

import itertools
from contextlib import closing
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from scipy import optimize, special, stats

from framerel_addin.hosts.recalculator.recalculate import recalculate_file

ROOT = Path(__file__).parent.parent
LARGE_TEMPLATES = ("steel-schedule", "portal", "steel-frame", "beam", "frame", "truss", "schedule")
"""Each takes seconds to calculate."""


def case(*values, is_slow, id=None):
    return pytest.param(*values, marks=[pytest.mark.slow] if is_slow else [], id=id)


def templates(names, always=()):
    """A test's cases, of which those on large templates are slow."""
    return [case(name, is_slow=name in LARGE_TEMPLATES and name not in always) for name in names]


def workbook_cases(paths):
    return [
        case(
            path,
            is_slow=path.stem in LARGE_TEMPLATES or path.parent.name == "uk",
            id=f"{path.parent.name}/{path.stem}",
        )
        for path in sorted(paths)
    ]


def shared_path(name):
    path = ROOT.parent / "shared" / "data" / name
    if not path.exists():
        pytest.skip(f"the reference data {name} are not beside the checkout")
    return path


def reference_law(name, mean, sd):
    """The law in scipy.stats, fitted without framerel."""
    v = sd / mean if mean else None
    if name == "weibull":
        shape = optimize.brentq(
            lambda b: special.gamma(1 + 2 / b) / special.gamma(1 + 1 / b) ** 2 - 1 - v**2, 0.1, 500, xtol=1e-14
        )
        return stats.weibull_min(shape, scale=mean / special.gamma(1 + 1 / shape))
    scale = sd * np.sqrt(6) / np.pi
    return {
        "normal": lambda: stats.norm(mean, sd),
        "lognormal": lambda: stats.lognorm(np.sqrt(np.log1p(v**2)), scale=mean / np.sqrt(1 + v**2)),
        "gumbel": lambda: stats.gumbel_r(mean - np.euler_gamma * scale, scale),
        "gamma": lambda: stats.gamma(v**-2, scale=mean * v**2),
        "uniform": lambda: stats.uniform(mean - np.sqrt(3) * sd, np.sqrt(12) * sd),
        "exponential": lambda: stats.expon(mean - sd, sd),
    }[name]()


def stored_values(source):
    """Every stored value of a workbook, read by openpyxl: {(sheet, address): value}."""
    with closing(openpyxl.load_workbook(source, data_only=True, read_only=True)) as book:
        for sheet in book:
            sheet.reset_dimensions()  # a spilled range may reach past the size that the file states
        return {
            (sheet.title, cell.coordinate): cell.value
            for sheet in book
            for row in sheet.iter_rows()
            for cell in row
            if cell.value not in (None, "")
        }


def close_to(expected, rel, abs=0):
    return pytest.approx(expected, rel=rel, abs=abs) if isinstance(expected, int | float) else expected


def assert_same_values(found, expected, rel=1e-9):
    different = {
        key: (found.get(key), expected.get(key))
        for key in found.keys() | expected.keys()
        if found.get(key) != close_to(expected.get(key), rel, 1e-11)
    }
    assert not different, different


def named_cell(book, name):
    sheet, address = next(book.defined_names[name].destinations)
    return sheet, address.replace("$", "")


def edited_template(folder, name, **inputs):
    """Type into a template's named cells, recalculate, and return the report with a reader of named cells.

    A list of rows replaces the body of a named table.
    """
    book = openpyxl.load_workbook(ROOT / "templates" / f"{name}.xlsx")
    for key, value in inputs.items():
        sheet, address = named_cell(book, key)
        if isinstance(value, list):
            for cells, row in itertools.zip_longest(book[sheet][address][1:], value, fillvalue=()):
                for cell, typed in itertools.zip_longest(cells, row):
                    cell.value = typed
        else:
            book[sheet][address] = value
    book.save(folder / "edited.xlsx")
    report = recalculate_file(folder / "edited.xlsx", folder / "computed.xlsx")
    values = stored_values(folder / "computed.xlsx")
    return report, lambda key: values.get(named_cell(book, key))

"""Between Python's values and those of pyOpenVBA's interpreter."""

from pyopenvba.interpreter import EMPTY, VBAArray, VBAErrorValue

VALUE_ERROR, NAME_ERROR, NOT_AVAILABLE, SPILL_ERROR = (VBAErrorValue(code) for code in (2015, 2029, 2042, 2045))


def vba_grid(rows):
    """A two-dimensional array from 1, as Excel hands one to a function. VBA stores it column by column."""
    items = [EMPTY if cell is None else cell for column in zip(*rows, strict=True) for cell in column]
    return VBAArray([(1, len(rows)), (1, len(rows[0]))], items=items)


def as_lists(value, convert=lambda cell: None if cell is EMPTY else cell):
    """Arrays as lists, and two-dimensional ones as lists of rows."""
    if not isinstance(value, VBAArray):
        return convert(value)
    items = [as_lists(item, convert) for item in value.items]
    if value.dimensions == 1:
        return items
    first, last = value.bounds[0]
    height = last - first + 1
    return [items[row::height] for row in range(height)]

"""The code that lays out each workbook. The module of a template has its name and a function `lay_out`."""

NAMES = ("member", "loads", "limit-state", "beam", "frame", "truss", "schedule")

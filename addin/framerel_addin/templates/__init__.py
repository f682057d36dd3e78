"""The code that lays out each workbook. The module of a template has its name and a function `lay_out`."""

TITLES = {
    "steel-beam": "Steel roof beam: code check and reliability",
    "steel-column": "Steel column: code check and reliability",
    "steel-schedule": "Steel members from a table of forces: code check and reliability",
    "portal": "Steel portal frame: code check and reliability",
    "steel-frame": "Steel frame or truss: code check and reliability",
    "member": "Reliability of a steel member under snow and wind",
    "loads": "Largest snow and wind loads in the service life",
    "limit-state": "Reliability of a limit state",
    "beam": "Reliability of a beam by its failure paths",
    "frame": "Reliability of a plane frame against plastic collapse",
    "truss": "Reliability of a truss: yield, buckling and deflection",
    "schedule": "Reliability of a schedule of members under snow and wind",
}
NAMES = tuple(TITLES)

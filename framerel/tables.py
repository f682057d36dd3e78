"""Reading the plain-text tables that ship with the package."""

from importlib import resources


def sections_of(package: str, name: str) -> dict[str, list[list[str]]]:
    """The rows under each [heading] of a file in the package's folder `tables`, split at each |."""
    sections: dict[str, list[list[str]]] = {"": []}
    rows = sections[""]
    for line in (resources.files(package) / "tables" / name).read_text("utf-8").splitlines():
        if line.startswith("["):
            rows = sections[line.strip("[]")] = []
        elif line and not line.startswith("#"):
            rows.append([part.strip() for part in line.split("|")])
    return {heading: rows for heading, rows in sections.items() if rows}

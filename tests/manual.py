"""The reference pages of the manual, which are made from the code."""

import json

from framerel_addin.functions.catalogue import FUNCTIONS, TOPICS
from framerel_addin.hosts.recalculator.proved import TOPICS as TOPICS_OF_CALC

MADE = "<!-- Made by `python -m tests.regenerate`; do not edit. -->"


def table(header, rows):
    def text(cell):
        return "" if cell is None else f"{cell:.7g}" if isinstance(cell, float) else str(cell).replace("|", "\\|")

    return "\n".join("| " + " | ".join(map(text, row)) + " |" for row in (header, ["---"] * len(header), *rows))


def literal(value):
    if isinstance(value, list):
        return "{" + ";".join(",".join(literal("" if cell is None else cell) for cell in row) for row in value) + "}"
    return json.dumps(value, ensure_ascii=False) if isinstance(value, str) else f"{value:.15g}"


def example_formula(function, tables=None):
    """The example as a formula. Large ranges go into `tables` under a name, if that is given."""
    example, texts = function.example, []
    for argument, value in zip(function.arguments, example.arguments, strict=False):
        if tables is not None and isinstance(value, list) and len(value) * len(value[0]) > 8:
            names = (argument.name + (f"_{at}" if at > 1 else "") for at in range(1, 99))
            texts.append(next(name for name in names if tables.setdefault(name, value) == value))
        else:
            texts.append(literal(value))
    if example.item:
        texts += ['""'] * (len(function.arguments) - len(texts)) + [literal(example.item)]
    call = f"{function.name}({', '.join(texts)})"
    return f"INDEX({call}, {example.at[0]}, {example.at[1]})" if example.at else call


def reference():
    parts, tables = (
        [
            MADE,
            "# Functions",
            "The first item is the default. Every function also has `status` and `report`; see [Cells](sheets.md).",
        ],
        {},
    )
    parts.append(
        table(["Function", "Gives"], [[f"[{f.name}](#{f.name.lower()})", f.summary] for f in FUNCTIONS.values()])
    )
    for topic, functions in TOPICS.items():
        parts.append(f"## {topic}")
        for f in functions:
            parts += [f"### {f.name}", f"`{f.signature}`", f.summary]
            parts.append(table(["Argument", "Meaning"], [[f"`{a.name}`", a.help] for a in f.arguments]))
            parts.append(table(["Item", "Meaning"], [[f"`{i.name}`", "Table. " * i.table + i.help] for i in f.items]))
            parts.append(f"`={example_formula(f, tables)}` gives `{f.example.expected}` ({f.example.source}).")
    parts.append("## Example tables")
    for name, rows in tables.items():
        parts += [f"`{name}`", table(rows[0], rows[1:])]
    return "\n\n".join(parts) + "\n"


def proved():
    lines = ["# Spreadsheet functions that `calc` evaluates", ""]
    lines += ["Each is evaluated in its ordinary forms. [Recalculating](calc.md) says what is declined.", ""]
    lines += ["| Topic | Functions |", "|---|---|"]
    topics = {topic.__name__.rpartition(".")[2]: [form.name for form in topic.FORMS] for topic in TOPICS_OF_CALC}
    topics["references"] = ["COLUMN", "INDIRECT", "ISREF", "LET", "OFFSET", "ROW", "SHEET"]
    lines += [f"| {topic.capitalize()} | {', '.join(sorted(names))} |" for topic, names in topics.items()]
    return "\n".join(lines) + "\n"

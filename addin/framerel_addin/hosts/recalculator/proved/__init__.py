"""The spreadsheet functions that `calc` evaluates. Any other is declined by name.

A function is here only with the forms of its arguments for which it has given Excel's stored values or LibreOffice's.
`tests/hosts/test_proved_forms.py` draws arguments for every one, so a new line is put to that test at once.
"""

from framerel_addin.hosts.recalculator.proved import (
    arrays,
    criteria,
    dates,
    distributions,
    logic,
    lookup,
    mathematics,
    regression,
    rounding,
    statistics,
    text,
    units,
)

TOPICS = (
    mathematics,
    rounding,
    statistics,
    regression,
    distributions,
    logic,
    criteria,
    lookup,
    arrays,
    text,
    dates,
    units,
)
FORMS = {form.name: form for topic in TOPICS for form in topic.FORMS}
NEED_1900 = {"TEXT", *(form.name for form in dates.FORMS)}
"""The functions that are proved only in a workbook that counts its dates from 1900."""

"""Choices, logical values and the tests of a value's kind."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from framerel_addin.hosts.recalculator.block import Block
from framerel_addin.hosts.recalculator.engine import ask
from framerel_addin.hosts.recalculator.forms import Form, from_engine
from framerel_addin.hosts.recalculator.operators import compare
from framerel_addin.hosts.recalculator.parameters import ANY, FLAG, VALUE, WHOLE, Parameter, Takes
from framerel_addin.hosts.recalculator.values import ERROR_TEXTS, Declined, Failure, as_flag, checked, error


def _flags(block: Block) -> list[bool]:
    """Texts and blanks in a range are passed over."""
    block.require_no_error()
    if block.is_typed_value and block.kinds == {str}:
        raise Declined("a text stands where a logical value belongs")
    return [bool(cell) for cell in block.cells if type(cell) in (float, bool)]


def _of_flags(name: str) -> Callable[..., bool]:
    def evaluate(*groups: list[bool]) -> bool:
        flags = [flag for group in groups for flag in group]
        if not flags:
            raise Failure("Value")
        return from_engine(name, flags)

    return evaluate


def _choose(number: float, *choices: Any) -> Any:
    if not 1 <= number <= len(choices):
        raise Failure("Value")
    return choices[int(number) - 1]


def _first_true(*pairs: Any) -> Any:
    for condition, result in zip(pairs[::2], pairs[1::2], strict=True):
        if as_flag(condition):
            return result
    raise Failure("Na")


def _switch(value: Any, *others: Any) -> Any:
    if value is None or any(case is None or _is_error(case) for case in others[:-1:2]):
        raise Declined("it is not proved for blanks, or for errors among its cases")
    for case, result in zip(others[::2], others[1::2], strict=False):
        if compare("=", value, case):
            return result
    return others[-1] if len(others) % 2 else error("Na")


def _is_error(value: Any) -> bool:
    return type(value) is dict


def _is_not_available(value: Any) -> bool:
    return _is_error(value) and value["kind"] == "Na"


def _unless(fails: Callable[[Any], bool]) -> Callable[[Any, Any], Any]:
    """A blank comes back as 0."""

    def evaluate(value: Any, fallback: Any) -> Any:
        result = fallback if fails(value) else value
        return 0.0 if result is None else result

    return evaluate


def _error_number(value: Any) -> int:
    if not _is_error(value):
        raise Failure("Na")
    return list(ERROR_TEXTS).index(value["kind"]) + 1


def _first_cell(block: Block) -> Any:
    if block.shape != (1, 1):
        raise Declined("it is proved for a single value alone")
    return checked(block.cells[0])


_FLAGS = Parameter("flags", _flags, Takes.RANGE, skipped=[False])
_ONE_CELL = Parameter("value", _first_cell, Takes.RANGE)
_BRANCH = replace(ANY, skipped=0.0).handed_on()
_TRIED = replace(ANY, skipped=0.0).taking(Takes.CONDITION)
_TESTS = "ISBLANK ISNUMBER ISTEXT ISNONTEXT ISLOGICAL ISERROR ISNA ISERR"

SELECTORS = {
    "IF": Form("IF", FLAG.single(), by=bool),
    "CHOOSE": Form("CHOOSE", WHOLE.single(), by=float),
}
"""They read the first argument, where the engine's own function then takes one branch."""

FORMS = [
    Form(
        "IF",
        FLAG.taking(Takes.CONDITION),
        _BRANCH,
        _BRANCH.optional(False, skipped=0.0),
        by=lambda condition, then, otherwise: then if condition else otherwise,
        chooses=True,
    ),
    Form("CHOOSE", WHOLE.taking(Takes.CONDITION), _BRANCH, repeats=1, by=_choose, chooses=True),
    Form("IFERROR", _TRIED, _BRANCH, by=_unless(_is_error), chooses=True),
    Form("IFNA", _TRIED, _BRANCH, by=_unless(_is_not_available), chooses=True),
    Form("IFS", replace(ANY, name=FLAG.name), ANY.handed_on(), repeats=2, by=_first_true),
    Form("SWITCH", VALUE, ANY, ANY, repeats=1, by=_switch),
    *(Form(name, _FLAGS, repeats=1, by=_of_flags(name)) for name in ("AND", "OR", "XOR")),
    Form("NOT", FLAG),
    Form("TRUE"),
    Form("FALSE"),
    Form("NA", by=lambda: error("Na")),
    *(Form(name, ANY, by=partial(ask, name)) for name in _TESTS.split()),
    Form("ERROR.TYPE", ANY, by=_error_number),
    *(Form(name, _ONE_CELL, by=partial(ask, name)) for name in ("N", "T")),
]

"""The formula engine: one for a workbook, and one that is asked for a single function's value."""

from collections.abc import Sequence
from functools import cache, lru_cache
from typing import Any

import formualizer

_NEVER_REMEMBERED = ("RAND", "RANDBETWEEN", "NOW", "TODAY", "SEQUENCE")  # they change, or are large
_SINGLE = {float, bool, type(None)}  # texts may be long, and are not remembered


def new_engine() -> Any:
    settings = formualizer.EvaluationConfig()
    settings.enable_parallel = False
    engine = formualizer.Workbook(config=formualizer.WorkbookConfig(eval_config=settings, enable_changelog=False))
    engine.set_temporal_egress("serial")
    return engine


class _Calculator:
    """Arguments and result pass through callbacks, so that no value is written into a formula's text."""

    def __init__(self) -> None:
        self._arguments: Sequence[Any] = ()
        self._result: Any = None
        self._engine = new_engine()
        self._engine.add_sheet("S")
        self._engine.register_function("ARGUMENT", lambda at: self._arguments[int(at)])
        self._engine.register_function("RESULT", self._keep)

    def _keep(self, result: Any) -> None:
        self._result = result

    def evaluate(self, expression: str, arguments: Sequence[Any]) -> Any:
        self._arguments = arguments
        self._result = {"type": "Error", "kind": "Error"}
        self._engine.set_formula("S", 1, 1, f"=RESULT({expression})")
        self._engine.evaluate_cell("S", 1, 1)
        return _plain(self._result)


_calculator = cache(_Calculator)


def ask(name: str, *arguments: Any) -> Any:
    """The value of one of the engine's own functions."""
    if name not in _NEVER_REMEMBERED and _SINGLE.issuperset(map(type, arguments)):
        return _remembered(name, *arguments)
    return _evaluate(name, *arguments)


def _evaluate(name: str, *arguments: Any) -> Any:
    listed = ",".join([f"ARGUMENT({at})" for at in range(len(arguments))])
    return _calculator().evaluate(f"{name}({listed})", arguments)


_remembered = lru_cache(maxsize=2**15, typed=True)(_evaluate)


def ask_operator(sign: str, left: Any, right: Any) -> Any:
    return _calculator().evaluate(f"ARGUMENT(0){sign}ARGUMENT(1)", (left, right))


def _plain(value: Any) -> Any:
    if type(value) is list:
        return [_plain(part) for part in value]
    return float(value) if type(value) is int else value

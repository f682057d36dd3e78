"""Solving many single calls of one function together, as one call on columns would.

The engine asks for one cell at a time, and a single call costs a hundred times its share of a batch. So a call is
first put off. When the engine is through, the calls that wait are solved, and it evaluates their cells again.
"""

from collections import Counter, defaultdict
from typing import Any

from framerel.errors import FramerelError
from framerel_addin.functions.call import call
from framerel_addin.functions.declaration import Function

Arguments = tuple[Any, ...]
PUT_OFF: Any = object()
_SOLVED_SINGLY = 100  # calls of each function; up to here, a second pass costs more than it saves
_MOST_ROUNDS = 6  # each serves one more link of a chain of calls; the rest are solved singly
_NUMBER: Any = object()


class Batches:
    def __init__(self) -> None:
        self.round = 0
        self._calls: Counter[str] = Counter()
        self._waiting: dict[str, tuple[Function, dict[Arguments, None]]] = {}
        self._results: dict[str, dict[Arguments, Any]] = defaultdict(dict)

    def result(self, function: Function, arguments: Arguments) -> Any:
        """The result, PUT_OFF, or None for a call that is to be made singly."""
        if not function.vectorised or bool in map(type, arguments):  # as a key, TRUE would pass for 1
            return None
        results = self._results[function.name]
        if arguments in results:
            return results[arguments]
        self._calls[function.name] += 1
        if self._calls[function.name] <= _SOLVED_SINGLY or self.round >= _MOST_ROUNDS:
            results[arguments] = None
            return None
        self._waiting.setdefault(function.name, (function, {}))[1][arguments] = None
        return PUT_OFF

    def solve_waiting(self) -> bool:
        """False if nothing waited."""
        waiting, self._waiting = self._waiting, {}
        for function, calls in waiting.values():
            alike: dict[Arguments, list[Arguments]] = defaultdict(list)
            for arguments in calls:
                alike[_pattern(function, arguments)].append(arguments)
            for pattern, batch in alike.items():
                self._results[function.name].update(zip(batch, _solved(function, pattern, batch), strict=True))
        self.round += 1
        return bool(waiting)


def _pattern(function: Function, arguments: Arguments) -> Arguments:
    """The arguments, with a mark for each number that may differ within a batch."""
    declared = function.arguments
    return tuple(
        _NUMBER if type(value) is float and at < len(declared) and declared[at].whole is False else value
        for at, value in enumerate(arguments)
    )


def _solved(function: Function, pattern: Arguments, batch: list[Arguments]) -> list[Any]:
    """A refusal or a warning is left to the single call, as its words would name a row of the batch."""
    columns = [
        [[arguments[at]] for arguments in batch] if value is _NUMBER else [[value]] for at, value in enumerate(pattern)
    ]
    try:
        rows = call(function, columns) if len(batch) > 1 else None
    except FramerelError:
        rows = None
    if not isinstance(rows, list) or len(rows) != len(batch) or len(rows[0]) != 1:
        return [None] * len(batch)
    return [value if isinstance(value, float) or value == "OK" else None for (value,) in rows]

"""Keeps the latest solutions, so that the cells which ask for other items of one problem solve it once."""

import hashlib
import marshal
import threading
from collections import OrderedDict
from typing import Any

from framerel.errors import InputError, Message
from framerel_addin.cells.values import Grid
from framerel_addin.functions.declaration import Function
from framerel_addin.functions.solution import Solution

_CACHE_CELLS = 2_000_000
"""Memory is counted in cells. This holds a large workbook's problems, in some tens of megabytes."""
_BYTES_PER_CELL = 8
_LIGHT, _KEPT_PER_ROW = 500, 4
"""What the solution of a vectorised function counts for beside its inputs: once, and for each row."""
_HEAVY, _KEPT_PER_INPUT = 30_000, 20
"""The same for any other, which keeps samples and matrices: for each problem, and for each cell of its inputs."""
_MARSHAL_VERSION = 2
"""Later ones write equal values differently, by whether they are one object."""


class _Cache:
    """The latest solutions, refusals among them, up to a total size."""

    def __init__(self) -> None:
        self._entries: OrderedDict[Any, tuple[Solution | Message, int]] = OrderedDict()
        self._size = 0
        self._lock = threading.RLock()

    def solve(self, function: Function, grids: list[Grid]) -> Solution:
        try:
            packed = marshal.dumps(grids, _MARSHAL_VERSION)
        except ValueError:
            packed = repr(grids).encode()
        key = function.solve, hashlib.blake2b(packed).digest()
        with self._lock:
            if key not in self._entries:
                self._add(key, function, grids, len(packed) // _BYTES_PER_CELL)
            self._entries.move_to_end(key)
            found = self._entries[key][0]
        if isinstance(found, Message):
            raise InputError(found)
        return found

    def _add(self, key: Any, function: Function, grids: list[Grid], size: int) -> None:
        try:
            solution = Solution(function, grids)
            if function.vectorised:
                size += _LIGHT + _KEPT_PER_ROW * solution.size
            else:
                size += (_HEAVY + _KEPT_PER_INPUT * size) * solution.size
            self._entries[key] = solution, size
        except InputError as error:
            size += _LIGHT
            self._entries[key] = error.message, size
        self._size += size
        while self._size > _CACHE_CELLS and len(self._entries) > 1:
            self._size -= self._entries.popitem(last=False)[1][1]

    def clear(self) -> None:
        with self._lock:
            self._entries.clear()
            self._size = 0


CACHE = _Cache()

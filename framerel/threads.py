"""Keeps linear algebra to one thread where more would slow it.

numpy and scipy each bring their own BLAS, with a pool of threads that spin while they wait for work. Code that calls
the two in turn on small matrices sets the pools fighting for the cores, and takes up to seven times as long.
"""

import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache

import scipy.linalg  # noqa: F401  (only a library that is loaded can be limited)
from threadpoolctl import ThreadpoolController


class _Limit:
    """The limit holds for the whole process, so the first caller sets it and the last one lifts it."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._callers = 0
        self._in_force = ExitStack()

    def enter(self) -> None:
        with self._lock:
            if not self._callers:
                self._in_force.enter_context(_libraries().limit(limits=1))
            self._callers += 1

    def leave(self) -> None:
        with self._lock:
            self._callers -= 1
            if not self._callers:
                self._in_force.close()


_LIMIT = _Limit()


@cache
def _libraries() -> ThreadpoolController:
    return ThreadpoolController().select(user_api="blas")


@contextmanager
def one_thread() -> Iterator[None]:
    """Serves as a decorator too. The caller's own setting is back when it ends."""
    _LIMIT.enter()
    try:
        yield
    finally:
        _LIMIT.leave()

"""A cached property that also remembers a refusal, so that twenty cells do not each wait for the same one."""

from collections.abc import Callable
from typing import Any, TypeVar

from framerel.errors import FramerelError

T = TypeVar("T")


def once(method: Callable[[Any], T]) -> Callable[[Any], T]:
    """Use under @property."""
    key = f"_once_{method.__name__}"

    def remembered(self: Any) -> T:
        if key not in vars(self):
            try:
                vars(self)[key] = method(self)
            except FramerelError as error:
                vars(self)[key] = error.with_traceback(None)
        value = vars(self)[key]
        if isinstance(value, FramerelError):
            raise type(value)(value.message)
        return value

    remembered.__doc__ = method.__doc__
    return remembered

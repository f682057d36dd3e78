"""Refusals and warnings.

A message keeps its English template apart from its values, so that it can be translated, and so that one raised for a
whole array can be told for each row.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

_EVERYWHERE = np.asarray(True)
_LONGEST_EXCERPT = 60
"""Enough to know a cell's text by, and short enough to leave the cause in view."""


class Message:
    """A sentence with named values. `where` marks the rows of an array that it applies to."""

    def __init__(self, template: str, /, where: ArrayLike = True, **values: Any) -> None:
        self.template = template
        self.where = _EVERYWHERE if where is True else np.asarray(where)
        self.values = values

    def at(self, row: int) -> "Message":
        """The message as it reads for one row (a flat index into `where`)."""

        def pick(value: Any) -> Any:
            if isinstance(value, np.ndarray) and self.where.ndim:
                return np.broadcast_to(value, self.where.shape).flat[row]
            return value

        return Message(self.template, **{name: pick(value) for name, value in self.values.items()})

    def first(self) -> "Message":
        """As it reads for the first row that it applies to."""
        return self.at(int(self.where.argmax()))

    def render(self, translate: Callable[[str], str] = str) -> str:
        """The text, for the first row that it applies to."""

        def show(value: Any) -> str:
            if isinstance(value, Message):
                return value.render(translate)
            if isinstance(value, list | tuple):
                return ", ".join(map(show, value))
            if isinstance(value, np.ndarray):
                value = value.flat[0]
            return f"{value:.6g}" if isinstance(value, float) else str(value)

        values = self.first().values
        return translate(self.template).format(**{name: show(value) for name, value in values.items()})

    def __str__(self) -> str:
        return self.render()

    def __repr__(self) -> str:
        return f"Message({str(self)!r})"


Warnings = tuple[Message, ...]


class FramerelError(ValueError):
    """A refusal, with its cause in `message`."""

    def __init__(self, template: str | Message, /, **values: Any) -> None:
        self.message = template if isinstance(template, Message) else Message(template, **values)
        super().__init__(self.message)


class InputError(FramerelError):
    """The input is wrong, incomplete or ambiguous."""


class SolverError(FramerelError):
    """The input is well formed, but no result that can be trusted was reached."""


def require(condition: ArrayLike, template: str, /, **values: Any) -> None:
    """Refuse the rows where `condition` does not hold."""
    if condition is not True and condition is not np.True_ and not np.all(condition):
        raise InputError(template, where=np.logical_not(condition), **values)


def warn_if(condition: ArrayLike, template: str, /, **values: Any) -> Warnings:
    """A warning for the rows where `condition` holds, or none."""
    if condition is False or not np.any(condition):
        return ()
    return (Message(template, where=condition, **values),)


def require_positive(**named: Any) -> None:
    for name, value in named.items():
        require((value > 0) & (value < np.inf), "{name} must be above 0; found {found}", name=name, found=value)


def require_not_negative(**named: Any) -> None:
    for name, value in named.items():
        require((value >= 0) & (value < np.inf), "{name} must not be negative; found {found}", name=name, found=value)


def require_between(name: str, value: float, low: float, high: float) -> None:
    template = "{name} must be from {low} to {high}; found {found}"
    require(low <= value <= high, template, name=name, low=low, high=high, found=value)


def excerpt(value: object) -> str:
    """As much of what a user typed as a message repeats."""
    return str(value)[:_LONGEST_EXCERPT]


def require_choice(name: str, found: str, choices: tuple[str, ...]) -> None:
    require(
        found in choices, "{name} must be one of {choices}; found '{found}'", name=name, choices=choices, found=found
    )

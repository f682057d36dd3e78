"""Warnings about how an argument was read. They reach the status whatever the reader goes on to make of the table."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from framerel.errors import Message

_NOTES: ContextVar[list[Message]] = ContextVar("notes")


@contextmanager
def collected_notes() -> Iterator[list[Message]]:
    notes: list[Message] = []
    token = _NOTES.set(notes)
    try:
        yield notes
    finally:
        _NOTES.reset(token)


def note(message: Message) -> None:
    """Only within `collected_notes`, so that none can be lost."""
    _NOTES.get().append(message)

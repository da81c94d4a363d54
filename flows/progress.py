"""Lets the command show what a run is doing, without the run knowing how."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Listener = Callable[[str], None]

_listeners: ContextVar[tuple[Listener, Listener] | None] = ContextVar("listeners", default=None)


@contextmanager
def listening(on_work: Listener, on_notice: Listener) -> Iterator[None]:
    token = _listeners.set((on_work, on_notice))
    try:
        yield
    finally:
        _listeners.reset(token)


def working_on(what: str) -> None:
    """Of passing interest."""
    if listeners := _listeners.get():
        listeners[0](what)


def notice(message: str) -> None:
    """Worth a line that stays."""
    if listeners := _listeners.get():
        listeners[1](message)

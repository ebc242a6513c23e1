"""Lets whoever waits for long work see what it is doing, and give it up."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar


class Cancelled(BaseException):
    """Ends work that is no longer wanted. It is no Exception, so nothing takes it for a failure."""


# It is told what is being worked out, many times a second, and may raise Cancelled.
Watcher = Callable[[str], None]

_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)
_subject: ContextVar[str] = ContextVar("subject", default="the figures")


@contextmanager
def watched_by(watcher: Watcher) -> Iterator[None]:
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


@contextmanager
def working_out(subject: str) -> Iterator[None]:
    """Name the work within, in words that follow "Working out"."""
    token = _subject.set(subject)
    try:
        yield
    finally:
        _subject.reset(token)


def report_progress() -> None:
    """Tell the watcher, if there is one, that the work goes on. It may raise Cancelled."""
    if (watcher := _watcher.get()) is not None:
        watcher(_subject.get())

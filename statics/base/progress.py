"""Lets whoever waits for long work see what it is doing, and give it up."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")
_BATCH = 100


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


def with_progress(items: Sequence[T], subject: str) -> Iterable[T]:
    """The items, with a report to the watcher after each so many, if there are many."""
    watcher = _watcher.get()
    return items if watcher is None or len(items) < _BATCH else _reporting(items, subject, watcher)


def _reporting(items: Sequence[T], subject: str, watcher: Watcher) -> Iterator[T]:
    for start in range(0, len(items), _BATCH):
        watcher(subject)
        yield from items[start : start + _BATCH]

"""Decides when, and on which thread, Python's cycles are collected."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

import PySide6.QtCore  # noqa: F401  # before pyqtgraph, which takes the binding that is loaded
from pyqtgraph.util.garbage_collector import GarbageCollector


@contextmanager
def calm_collector() -> Iterator[None]:
    """Collect only from the event loop, and only what is made from now on.

    Left alone, Python collects on whichever thread is busy, and a Qt object that dies on another
    than its own can hang or crash the program. It also walks all of Qt and numpy in mid-drag.
    """
    gc.freeze()
    collector = GarbageCollector(interval=0.5)
    try:
        yield
    finally:
        collector.timer.stop()
        gc.collect()  # while this is still the only thread that may
        gc.enable()

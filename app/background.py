"""Runs slow work off the window's thread. A result that has been overtaken is dropped."""

import contextvars
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from PySide6.QtCore import QObject, Signal


class Background(QObject):
    _ready = Signal(object, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._pool = ThreadPoolExecutor(max_workers=1)
        self._current: list[Callable[[Any], None]] = []
        self._ready.connect(self._deliver)
        self.destroyed.connect(self._current.clear)

    def start(self, work: Callable[[], Iterator[Any]], then: Callable[[Any], None]) -> None:
        """`then` gets each thing but None that the work yields, until other work is started."""
        current = self._current

        def receive(result: Any) -> None:
            then(result)

        def run() -> None:
            try:
                for result in work() if receive in current else ():
                    if receive not in current:
                        return
                    if result is not None:
                        self._ready.emit(receive, result)
            except Exception as error:
                if receive in current:
                    self._ready.emit(receive, error)

        current[:] = [receive]
        self._pool.submit(contextvars.copy_context().run, run)  # with the units in use

    def stop(self) -> None:
        self._current.clear()

    def _deliver(self, receive: Callable[[Any], None], result: Any) -> None:
        if receive in self._current:
            if isinstance(result, Exception):
                raise result  # here, where the user is told of it
            receive(result)

"""Runs slow work off the window's thread. A result that has been overtaken is dropped.

The worker thread never touches or holds a Qt object: the window may be deleting it at that moment.
This module shares two things with it: a job's queue of results, and a list that holds the one job
that is still wanted, or is empty.
"""

import contextvars
import logging
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

# While work is under way, its results are fetched this often, in ms.
POLL_INTERVAL = 15
_FINISHED = object()

log = logging.getLogger(__name__)

Work = Callable[[], Iterator[Any]]


class _Job:
    def __init__(self, work: Work) -> None:
        self._work = work
        self.results: deque[Any] = deque()

    def run(self, wanted: list["_Job"]) -> None:
        """Do the work on the worker thread, for as long as this job is the wanted one."""
        if self not in wanted:
            return
        try:
            for result in self._work():
                if self not in wanted:
                    return
                if result is not None:
                    self.results.append(result)
            self.results.append(_FINISHED)
        except Exception as error:
            # It is logged here, since the window never hears of work that has been overtaken.
            log.exception("Work in the background failed.")
            self.results.append(error)


class Background(QObject):
    # The work has raised an error, and so will give no more results.
    failed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._pool = ThreadPoolExecutor(max_workers=1)
        self._wanted: list[_Job] = []
        self._timer = QTimer(self, interval=POLL_INTERVAL)
        self._timer.timeout.connect(self._fetch)
        self.destroyed.connect(self._wanted.clear)

    def start(self, work: Work, then: Callable[[Any], None]) -> None:
        """Run `work` on the worker thread, in place of any work that was started before.

        `then` is called on the window's thread with each result that the work yields. The work may
        yield None, which is no result and only gives it a chance to be stopped.
        """
        job = _Job(work)
        self._then = then
        self._wanted[:] = [job]
        context = contextvars.copy_context()  # it holds the units that are in use
        self._pool.submit(context.run, job.run, self._wanted)
        self._timer.start()

    def stop(self) -> None:
        """Drop the results that are still to come. The work itself ends at its next yield."""
        self._wanted.clear()
        self._timer.stop()

    def _fetch(self) -> None:
        while self._wanted and (results := self._wanted[0].results):
            result = results.popleft()
            if result is _FINISHED:
                self.stop()
            elif isinstance(result, Exception):
                self.stop()
                self.failed.emit()
                raise result  # here, where the user is told of it
            else:
                self._then(result)

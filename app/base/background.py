"""Runs slow work off the window's thread. A result that has been overtaken is dropped.

The worker thread never touches or holds a Qt object: the window may be deleting it at that moment.
This module shares two things with it: a job, with its results and its subject, and a list that
holds the one job that is still wanted, or is empty.
"""

import contextvars
import logging
import time
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from statics.base.progress import Cancelled, watched_by

# While work is under way, its results are fetched this often, in ms.
POLL_INTERVAL = 15
# Work is worth a word once it has taken this long, in s.
PATIENCE = 0.4
_FINISHED = object()

log = logging.getLogger(__name__)

Work = Callable[[], Iterator[Any]]


class _Job:
    def __init__(self, work: Work) -> None:
        self._work = work
        self.results: deque[Any] = deque()
        self.started = time.monotonic()
        # What it last said that it was working out.
        self.subject = ""

    def run(self, wanted: list["_Job"]) -> None:
        """Do the work on the worker thread, for as long as this job is the wanted one."""
        if self not in wanted:
            return

        def watch(subject: str) -> None:
            if self not in wanted:
                raise Cancelled
            self.subject = subject

        try:
            with watched_by(watch):
                for result in self._work():
                    watch(self.subject)
                    if result is not None:
                        self.results.append(result)
            self.results.append(_FINISHED)
        except Cancelled:
            return
        except Exception as error:
            # It is logged here, since the window never hears of work that has been overtaken.
            log.exception("Work in the background failed.")
            self.results.append(error)


class Background(QObject):
    # The work has raised an error, and so will give no more results.
    failed = Signal()
    # It carries what long work is now working out, or "" once that is over.
    progressed = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._pool = ThreadPoolExecutor(max_workers=1)
        self._wanted: list[_Job] = []
        self._subject = ""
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
        """Drop the results that are still to come. The work itself ends at its next step."""
        self._wanted.clear()
        self._timer.stop()
        self._say("")

    def _say(self, subject: str) -> None:
        if subject != self._subject:
            self._subject = subject
            self.progressed.emit(subject)

    def _fetch(self) -> None:
        if self._wanted and time.monotonic() - self._wanted[0].started > PATIENCE:
            self._say(self._wanted[0].subject)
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

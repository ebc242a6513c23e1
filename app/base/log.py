"""The log of the solver's retries and of unexpected errors, which Help → Open Log shows."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from logging.handlers import RotatingFileHandler
from pathlib import Path

from .folders import own_folder

# At this size the file is put aside, in place of the one before, and a new one is begun.
MOST_BYTES = 200_000
LINE_FORMAT = "%(asctime)s %(levelname)s %(name)s [%(threadName)s] %(message)s"


def log_file() -> Path:
    return own_folder("log") / "thrustline.log"


class _QuietHandler(RotatingFileHandler):
    def handleError(self, record: logging.LogRecord) -> None:
        """Drop a line that cannot be written, as on a full disk."""


def _file_handler() -> logging.Handler:
    """A handler that writes to the log's file, or to nowhere if that cannot be opened."""
    try:
        log_file().parent.mkdir(parents=True, exist_ok=True)
        return _QuietHandler(
            log_file(),
            maxBytes=MOST_BYTES,
            backupCount=1,
            encoding="utf-8",
            errors="backslashreplace",
        )
    except OSError:
        return logging.NullHandler()


@contextmanager
def logging_to_file() -> Iterator[None]:
    """Within this context, write what the engine and the program log to the log's file."""
    handler = _file_handler()
    handler.setFormatter(logging.Formatter(LINE_FORMAT))
    loggers = [logging.getLogger("statics"), logging.getLogger("thrustline")]
    for logger in loggers:
        logger.setLevel(logging.INFO)
        logger.addHandler(handler)
    try:
        yield
    finally:
        for logger in loggers:
            logger.setLevel(logging.NOTSET)
            logger.removeHandler(handler)
        handler.close()

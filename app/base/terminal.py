"""Shows on a terminal what a long command is working out."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TextIO

from statics.base.progress import watched_by

# Nothing is shown for this long, in s, so that a quick command stays quiet.
PATIENCE = 1.0


@contextmanager
def progress_on(stream: TextIO | None) -> Iterator[None]:
    """Keep one line up to date while the work goes on, and wipe it. A pipe or a file gets none."""
    if stream is None or not stream.isatty():
        yield
        return
    start = time.monotonic()
    shown = ""

    def show(line: str) -> None:
        nonlocal shown
        if line != shown:
            stream.write(f"\r{' ' * len(shown)}\r{line}")
            stream.flush()
            shown = line

    def watch(subject: str) -> None:
        if (seconds := time.monotonic() - start) >= PATIENCE:
            show(f"Working out {subject}… {int(seconds)} s. Ctrl+C cancels.")

    try:
        with watched_by(watch):
            yield
    finally:
        show("")

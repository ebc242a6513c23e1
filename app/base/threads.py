"""Keeps numpy's linear algebra on the thread that asks for it."""

from collections.abc import Iterator
from contextlib import contextmanager

from threadpoolctl import threadpool_limits


@contextmanager
def algebra_on_one_thread() -> Iterator[None]:
    """Stop BLAS from sharing out its work.

    Its threads gain nothing on matrices as small as ours. If another program is busy, they wait
    for one another for longer than a whole frame of a drag should take.
    """
    with threadpool_limits(limits=1, user_api="blas"):
        yield

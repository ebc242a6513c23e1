import gc
import threading
import weakref

import pytest
from PySide6.QtCore import QObject

from thrustline.base.background import Background


@pytest.fixture
def background(qapp):
    return Background(qapp)


def test_results_come_in_order_and_overtaken_ones_never(qtbot, background):
    begun, gate, found = threading.Event(), threading.Event(), []

    def overtaken():
        yield "early"
        begun.set()
        gate.wait(10)
        yield "late"

    background.start(overtaken, found.append)
    assert begun.wait(10)
    background.start(lambda: iter([1, None, 2]), found.append)
    gate.set()
    qtbot.waitUntil(lambda: len(found) >= 2)
    assert found == [1, 2]


def test_a_fault_in_the_work_is_raised_in_the_window(qtbot, background):
    with qtbot.captureExceptions() as raised:
        background.start(lambda: (1 / x for x in [0]), print)
        qtbot.waitUntil(lambda: bool(raised))
    assert [kind for kind, *_ in raised] == [ZeroDivisionError]


def test_busy_work_leaves_dead_qt_objects_to_the_windows_thread(qtbot, background):
    threads, gate, done = [], threading.Event(), threading.Event()

    def busy():
        gate.wait(10)
        kept = [[] for _ in range(50 * gc.get_threshold()[0])]
        done.set()
        yield kept

    found = []
    background.start(busy, found.append)
    gc.collect(0)  # so that none falls due before the work begins
    dead = QObject()
    dead.cycle = dead
    weakref.finalize(dead, lambda: threads.append(threading.current_thread()))
    del dead
    gate.set()
    assert done.wait(10)
    qtbot.waitUntil(lambda: bool(threads))
    assert threads == [threading.main_thread()]

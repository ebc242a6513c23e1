"""Times rivals turn about, so that a busy machine slows both alike."""

import statistics
import time


def medians(rivals, turns, repeats=None):
    """The median time in ms of each function, called with a number that never repeats.

    A call that returns true found nothing to do, and is not counted.
    """
    repeats = repeats or [1] * len(rivals)
    times = [[] for _ in rivals]
    for turn in range(turns + 1):
        for rival, count, taken in zip(rivals, repeats, times, strict=True):
            for repeat in range(count):
                start = time.perf_counter()
                idle = rival(turn * count + repeat)
                if turn and not idle:  # the first turn only warms up
                    taken.append(1000 * (time.perf_counter() - start))
    return [statistics.median(taken) for taken in times]

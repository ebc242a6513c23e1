"""Times rivals turn about, so that a busy machine slows both alike."""

import statistics
import time


def medians(rivals, turns, repeats=None):
    """The time in ms of each function, called with a number that never repeats.

    That is the median over the turns, of the mean in each, so that work which only some calls do
    still counts. A call that returns true found nothing to do, and is not counted.
    """
    repeats = repeats or [1] * len(rivals)
    times = [[] for _ in rivals]
    for turn in range(turns + 1):
        for rival, count, taken in zip(rivals, repeats, times, strict=True):
            own = []
            for repeat in range(count):
                start = time.perf_counter()
                if not rival(turn * count + repeat):
                    own.append(1000 * (time.perf_counter() - start))
            if turn and own:  # the first turn only warms up
                taken.append(statistics.fmean(own))
    return [statistics.median(taken) for taken in times]

"""The whole check of a wall, against one solve by HiGHS. Run: python -m tests.benchmarks.walls"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import scipy

import statics
from statics.analysis.collapse.pose import Pose
from statics.masonry.equilibrium import Forces
from statics.results.assessing import assess
from tests.benchmarks.timing import medians
from tests.walls import running_bond

TARGET, MOST_MEGABYTES = 6, 1000
SIZES = (10, 10), (20, 18), (32, 31), (55, 54), (70, 70)


def tilt_programme(wall):
    """For `linprog`: a compression at each end of each joint, its shear, and the tilt."""
    assembly = assess(wall).assembly
    weights = Forces.self_weight(assembly)
    pushes = Forces(weights.stone, weights.at, -weights.force[:, ::-1])
    units = np.array([1, 1, assembly.extent]) * assembly.weight.mean()
    held, growing = ((each.wrenches(assembly) / units).ravel() for each in (weights, pushes))
    joints = len(assembly.ends)
    grips = [[-wall.friction, -wall.friction, way] for way in (1, -1)]
    slips = scipy.sparse.kron(scipy.sparse.eye_array(joints), np.array(grips))
    return {
        "c": np.append(np.zeros(3 * joints), -1),
        "A_ub": scipy.sparse.hstack([slips, np.zeros((2 * joints, 1))]),
        "b_ub": np.zeros(2 * joints),
        "A_eq": scipy.sparse.hstack([Pose.at_rest(assembly).matrix, growing[:, None]]),
        "b_eq": -held,
        "bounds": [(0, None), (0, None), (None, None)] * joints + [(0, None)],
    }


def checked(file):
    """The seconds and the megabytes that `thrustline check` takes, as a process of its own."""
    start = time.perf_counter()
    command = [sys.executable, "-m", "thrustline", "check", str(file)]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, used = os.wait4(process.pid, 0)
    assert status == 0
    return time.perf_counter() - start, used.ru_maxrss / 1024


def main():
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "wall.toml"
        # First, since a process begins with the peak memory of the one that starts it.
        peaks = {}
        for size in SIZES:
            statics.save(wall := running_bond(*size), file)
            seconds, peaks[size] = checked(file)
            print(f"{len(wall.parts):>5} blocks: {seconds:5.1f} s, {peaks[size]:4.0f} MB")
        statics.save(wall := running_bond(32, 31), file)
        programme = tilt_programme(wall)

        def theirs(_):
            found = scipy.optimize.linprog(**programme, method="highs-ipm")
            assert abs(found.x[-1] - 0.4335) < 1e-4

        own, rival = medians([lambda _: not checked(file), theirs], turns=3)
    print(f"1,008 blocks: check {own / 1000:.1f} s, one solve by HiGHS {rival / 1000:.1f} s")
    print(f"{own / rival:.1f} times (at most {TARGET})")
    return own / rival > TARGET or peaks[32, 31] >= MOST_MEGABYTES


if __name__ == "__main__":
    sys.exit(main())

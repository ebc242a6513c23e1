"""Follows masonry as a support moves: it cracks and sags, and its hinges shift, until it falls.

At each step the stones take the nearby pose of least potential energy in their true displaced
geometry. Newton's method finds it, each turn being one linear programme.
"""

from collections.abc import Callable, Generator
from dataclasses import dataclass

import numpy as np
import scipy

from statics.analysis.collapse.mechanism import Kinematics
from statics.analysis.collapse.pose import Pose
from statics.analysis.collapse.programme import JointProgramme, Solution
from statics.base.geometry import Ints, length
from statics.masonry.assembly import Assembly
from statics.solvers.failure import logged_failure
from statics.solvers.highs import NoOptimum

# No stone turns further than this in one turn of Newton's method, so that it follows the path.
LONGEST_TURN = 0.02
STEPS, PRECISION = 60, 1e-3


def footholds(assembly: Assembly) -> list[Ints]:
    """The joints with the ground, in groups that touch, from left to right."""
    joints = assembly.grounded
    ends = assembly.ends[joints]
    apart = length(ends[:, None, :, None] - ends[None, :, None]).min(axis=(2, 3))
    count, group = scipy.sparse.csgraph.connected_components(apart < 2 * assembly.gaps.grain)
    groups = [joints[group == each] for each in range(count)]
    return sorted(groups, key=lambda each: float(assembly.middle[each, 0].mean()))


@dataclass(frozen=True, eq=False)
class Path:
    amounts: list[float]
    solutions: list[Solution]
    # Why it ends: infeasible if it falls, unbounded if the stones jam, None if it still stands.
    end: NoOptimum | None
    fall: Kinematics | None


def _settled(programme: JointProgramme, pose: Pose) -> tuple[Solution | NoOptimum, Pose]:
    reach, last = LONGEST_TURN, 0.0 * pose.gaps
    for _ in range(300):
        found = programme.settling(pose)
        if isinstance(found, NoOptimum):
            return found, pose
        size, rates = float(np.abs(found.motion).max()), pose.matrix.T @ found.motion.ravel()
        if size < 1e-8 or reach < 1e-7:
            return found, pose
        # Where two joints share a hinge, the programme leaps to and fro between them.
        reach = min(reach, size) / 2 if rates @ last < 0 else min(1.25 * reach, LONGEST_TURN)
        pose, last = pose.advanced(found.motion * min(1.0, reach / size)), rates
    raise logged_failure("the stones did not settle")


def followed(
    programme: JointProgramme, start: Pose, move: Callable[[Pose, float], Pose], most: float
) -> Generator[float, None, Path]:
    """Move the ground by up to `most`, yielding the share of the work that is done.

    How far it can go is not known at first, so a short path is walked again in finer steps.
    """
    path = yield from _walk(programme, start, move, most, 0.0)
    if path.end is not None and 0 < path.amounts[-1] < 0.7 * most:
        path = yield from _walk(programme, start, move, 1.15 * path.amounts[-1], 0.4, most)
    return path


def _walk(
    programme: JointProgramme,
    start: Pose,
    move: Callable[[Pose, float], Pose],
    expected: float,
    done: float,
    most: float = 0.0,
) -> Generator[float, None, Path]:
    amounts, solutions, most = [0.0], list[Solution](), most or expected
    # The least movement cracks it, and that first state is the one at rest.
    found, pose = _settled(programme, move(start, 2e-5 * most))
    if isinstance(found, NoOptimum):
        return Path(amounts, solutions, found, None)
    solutions.append(found)
    step, regular = expected / STEPS, True
    while amounts[-1] < most * (1 - 1e-9):
        amount = min(amounts[-1] + step, most)
        found, pose = _settled(programme, move(solutions[-1].pose, amount))
        yield done + (0.6 if done else 0.4) * min(amount / expected, 1.0)
        if not isinstance(found, NoOptimum):
            if not regular and len(amounts) > 1 and amount - amounts[-2] < expected / STEPS:
                del amounts[-1], solutions[-1]
            amounts.append(amount)
            solutions.append(found)
        elif step > PRECISION * max(amounts[-1], 1e-2 * most):
            step, regular = step / 2, False
        else:
            motion = programme.falling_motion(pose) if found is NoOptimum.INFEASIBLE else None
            fall = None if motion is None else Kinematics(pose, motion, solutions[-1].friction)
            return Path(amounts, solutions, found, fall)
    return Path(amounts, solutions, None, None)

"""Follows masonry as a support moves: it cracks and sags, and its hinges shift, until it falls.

At each step the stones take the nearby pose of least potential energy in their true displaced
geometry. Newton's method finds it, each turn being one linear programme.
"""

from collections.abc import Callable, Generator
from dataclasses import dataclass, replace

import numpy as np

from statics.analysis.collapse.mechanism import Kinematics
from statics.analysis.collapse.pose import Pose
from statics.analysis.collapse.programme import JointProgramme, Solution
from statics.solvers.failure import logged_failure
from statics.solvers.highs import NoOptimum

# No stone turns further than this in one turn of Newton's method, so that it follows the path.
LONGEST_TURN = 0.02
STEPS = 60
# The movement at which it falls is found to this share of itself.
PRECISION = 1e-3


@dataclass(frozen=True, eq=False)
class Path:
    """The movements of the support that were tried and stood, and the solution at each."""

    amounts: list[float]
    solutions: list[Solution]
    # Why it ends: infeasible if it falls, unbounded if the stones jam, None if it still stands.
    end: NoOptimum | None
    # How it falls, if it does and the solver can tell.
    fall: Kinematics | None


def _come_to_rest(programme: JointProgramme, pose: Pose) -> tuple[Solution | NoOptimum, Pose]:
    """Run Newton's method from a pose. Return the last answer, and the pose that it is for."""
    reach = LONGEST_TURN
    last_rates = np.zeros_like(pose.gaps)
    for _ in range(300):
        found = programme.settling(pose)
        if isinstance(found, NoOptimum):
            return found, pose
        size = float(np.abs(found.motion).max())
        rates = pose.matrix.T @ found.motion.ravel()
        if size < 1e-8 or reach < 1e-7:
            return found, pose
        # Where two joints share a hinge, the programme leaps to and fro between them.
        turned_back = rates @ last_rates < 0
        reach = min(reach, size) / 2 if turned_back else min(1.25 * reach, LONGEST_TURN)
        pose = pose.advanced(found.motion * min(1.0, reach / size))
        last_rates = rates
    raise logged_failure("the stones did not settle")


def followed(
    programme: JointProgramme, start: Pose, move: Callable[[Pose, float], Pose], most: float
) -> Generator[float, None, Path]:
    """Move the ground by up to `most`, yielding the share of the work that is done.

    How far it can go is not known at first, so a short path is walked again in finer steps.
    """
    path = yield from _walk(programme, start, move, most, most, (0.0, 0.4))
    if path.end is not None and 0 < path.amounts[-1] < 0.7 * most:
        expected = 1.15 * path.amounts[-1]
        path = yield from _walk(programme, start, move, expected, most, (0.4, 1.0))
    return path


def _walk(
    programme: JointProgramme,
    start: Pose,
    move: Callable[[Pose, float], Pose],
    expected: float,
    most: float,
    progress: tuple[float, float],
) -> Generator[float, None, Path]:
    """Move the ground in steps that would reach `expected`, and bisect where the stones fall.

    `progress` is the share of the whole work that is done before this walk, and after it.
    """
    amounts = [0.0]
    solutions: list[Solution] = []
    done_before, done_after = progress
    # The least movement cracks it, and that first state is the one at rest.
    found, pose = _come_to_rest(programme, move(start, 2e-5 * most))
    if isinstance(found, NoOptimum):
        return Path(amounts, solutions, found, None)
    solutions.append(found)
    step = expected / STEPS
    bisecting = False
    while amounts[-1] < most * (1 - 1e-9):
        amount = min(amounts[-1] + step, most)
        found, pose = _come_to_rest(programme, move(solutions[-1].pose, amount))
        yield done_before + (done_after - done_before) * min(amount / expected, 1.0)
        if not isinstance(found, NoOptimum):
            # The steps of the bisection are too close together to be worth keeping.
            if bisecting and len(amounts) > 1 and amount - amounts[-2] < expected / STEPS:
                del amounts[-1], solutions[-1]
            amounts.append(amount)
            solutions.append(found)
        elif step > PRECISION * max(amounts[-1], 1e-2 * most):
            step /= 2
            bisecting = True
        else:
            motion = programme.falling_motion(pose) if found is NoOptimum.INFEASIBLE else None
            fall = None if motion is None else Kinematics(pose, motion, solutions[-1].friction)
            return Path(amounts, solutions, found, fall)
    return Path(amounts, solutions, None, None)


def first_cracks(
    programme: JointProgramme, start: Pose, move: Callable[[Pose, float], Pose], most: float
) -> Path:
    """The way that the least movement of the ground cracks the masonry, enlarged up to `most`.

    A wall has too many ways to crack for Newton's method to follow it further.
    """
    least = most / 100
    found = programme.settling(move(start, least))
    if isinstance(found, NoOptimum):
        return Path([0.0], [], found, None)
    amounts = np.linspace(0.0, most, STEPS // 2 + 1).tolist()
    poses = (move(start, amount).advanced(found.motion * amount / least) for amount in amounts)
    return Path(amounts, [replace(found, pose=pose) for pose in poses], None, None)

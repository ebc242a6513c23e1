"""The mechanism of a collapse: where it hinges and slides, and how it goes on to fall."""

from collections.abc import Generator, Iterator
from dataclasses import dataclass

import numpy as np
import scipy

from statics.analysis.collapse.pose import Pose
from statics.base.geometry import Flags, Floats, Ints, length
from statics.base.lazy import lazy
from statics.masonry.walls import in_walls
from statics.solvers.rows import Sparse

# A joint is still if it moves by less than this share of the one that moves most.
STILL = 1e-6
# A fall is followed until a stone has gone this share of the model, or a hinge has turned by this
# many radians.
FALL_DISTANCE, FALL_ANGLE = 0.1, 0.45
STEPS = 30
# Stones count as in contact within this share of the model.
CONTACT = 1e-4


@dataclass(frozen=True, eq=False)
class Kinematics:
    """A motion of the stones, seen at their joints."""

    pose: Pose
    motion: Floats
    friction: float | None

    @lazy
    def _all_rates(self) -> Floats:
        """The rate of each gap, Aᵀ·motion, with those that are next to nothing made 0."""
        rates = self.pose.matrix.T @ self.motion.ravel()
        return np.where(np.abs(rates) > STILL * np.abs(rates).max(), rates, 0.0)

    @lazy
    def rates(self) -> Floats:
        """The rates at which each joint opens at its two ends, and at which it slips.

        The programme lifts a sliding joint by its friction times its slip. Stone does not.
        """
        rates = self._all_rates[: 3 * len(self.pose.sides)].reshape(-1, 3).copy()
        rates[:, :2] -= (self.friction or 0.0) * np.abs(rates[:, 2:])
        return np.where(np.abs(rates) > STILL * np.abs(self._all_rates).max(), rates, 0.0)

    @lazy
    def _touching(self) -> Flags:
        """True for each joint that stays closed at one end at least."""
        return np.asarray(self.rates[:, :2].min(axis=1) <= 0)

    @lazy
    def sliding(self) -> Flags:
        """True for each joint that slips while it is closed."""
        return np.asarray(self._touching & (self.rates[:, 2] != 0))

    @lazy
    def hinged(self) -> Ints:
        """The joints that turn while they are closed."""
        first, second, _ = self.rates.T
        turns = np.abs(second - first) > STILL * np.abs(self._all_rates).max()
        return np.flatnonzero(self._touching & turns)

    @property
    def crushes(self) -> bool:
        """Whether the stones at any joint move into each other."""
        return bool((self.rates[:, :2] < 0).any())

    @property
    def yielding(self) -> Flags:
        """True for each link that stretches or crushes."""
        return self._all_rates[3 * len(self.pose.sides) :] < 0

    def hinges(self, pose: Pose) -> Floats:
        """Where each hinge lies in a pose: at an edge, or at the neutral axis if it crushes."""
        first, second, _ = self.rates[self.hinged].T
        ends = pose.ends[self.hinged]
        share = np.clip(first / (first - second), 0.0, 1.0)
        return np.asarray(ends[:, 0] + share[:, None] * (ends[:, 1] - ends[:, 0]))

    @lazy
    def _rigid_groups(self) -> Sparse:
        """The matrix that takes the motion of each rigid group of stones to that of the stones."""
        count = len(self.motion)
        # All the ground is one more body, numbered after the stones.
        sides = self.pose.sides.clip(max=count)
        motion = np.vstack([self.motion, np.zeros(3)])
        apart = np.abs(motion[sides[:, 0]] - motion[sides[:, 1]]).max(axis=1)
        still = apart <= STILL * np.abs(motion).max()
        behind, ahead = (sides[still] % (count + 1)).T
        graph = scipy.sparse.coo_array((np.ones(len(behind)), (behind, ahead)), (count + 1,) * 2)
        _, group = scipy.sparse.csgraph.connected_components(graph, directed=False)
        moving = np.flatnonzero(group[:-1] != group[-1])
        names, body = np.unique(group[moving], return_inverse=True)
        member = scipy.sparse.coo_array((np.ones(len(moving)), (moving, body)), (count, len(names)))
        return scipy.sparse.kron(member, np.eye(3), format="csr")

    @lazy
    def _kept_gaps(self) -> Sparse:
        """The matrix of the sums of gaps that do not change while hinges turn and joints slip."""
        rows: list[dict[int, float]] = []
        for joint in np.flatnonzero(self._touching).tolist():
            first, second, slip = self.rates[joint].tolist()
            if size := abs(first) + abs(second):
                rows.append({3 * joint: second / size, 3 * joint + 1: -first / size})
            else:
                rows += [{3 * joint: 1.0}, {3 * joint + 1: 1.0}]
            if not slip:
                rows.append({3 * joint + 2: 1.0})
        first_link = 3 * len(self.rates)
        taut = np.flatnonzero(self._all_rates[first_link:] == 0).tolist()
        rows += [{first_link + link: 1.0} for link in taut]
        contacts = scipy.sparse.dok_array((len(rows), len(self._all_rates)))
        for number, row in enumerate(rows):
            for column, value in row.items():
                contacts[number, column] = value
        return contacts.tocsr()

    def _restore_contact(self, pose: Pose) -> tuple[Pose, Floats] | None:
        """The nearest pose that keeps the contacts and lets no stone into another.

        It is found by the Gauss–Newton method, and returned with the motion that leads to it.
        Returns None if there is no such pose.
        """
        bodies = self._rigid_groups
        start = self.pose.gaps
        way = np.zeros_like(self.motion)
        # These gaps may not become negative. A slip may, and so may what already crushes.
        guarded = self._all_rates >= 0
        guarded[: 3 * len(self.rates)] = ((self.rates >= 0) & (True, True, False)).ravel()
        closed = np.zeros(len(start), dtype=bool)
        for _ in range(12):
            closed |= guarded & (pose.gaps < np.minimum(start, 0.0) - CONTACT / 10)
            error = np.append(self._kept_gaps @ (pose.gaps - start), pose.gaps[closed])
            if np.abs(error).max(initial=0.0) < 1e-10:
                break
            rates = (pose.matrix.T @ bodies).tocsr()
            slopes = scipy.sparse.vstack([self._kept_gaps @ rates, rates[np.flatnonzero(closed)]])
            slopes = slopes.tocsr()
            moved = np.flatnonzero(abs(slopes).sum(axis=1) > 1e-12)
            step = np.linalg.lstsq(slopes[moved].toarray(), -error[moved], rcond=1e-6)[0]
            correction = (bodies @ step).reshape(-1, 3)
            pose = pose.advanced(correction)
            way = way + correction
            if np.abs(step).max(initial=0.0) < 1e-10:
                break
        return (pose, way) if np.abs(error).max(initial=0.0) < CONTACT else None

    def _step_scale(self, pose: Pose, motion: Floats) -> float:
        """What to multiply a motion by, for one step of the fall."""
        assembly = pose.assembly
        # The motion of the two bodies at each joint.
        each = np.vstack([motion, np.zeros((2, 3))])[pose.sides]
        arm = (pose.ends - assembly.centre)[:, None, :, ::-1] * (-1, 1) / assembly.extent
        speed = length(each[..., None, :2] + each[..., None, 2:] * arm).max()
        # Turning counts too, since the far corners of a stone lie on no joint.
        turning = max(np.abs(each[:, 0, 2] - each[:, 1, 2]).max(), 2 * np.abs(motion[:, 2]).max())
        return 1 / (STEPS * max(float(speed) / FALL_DISTANCE, float(turning) / FALL_ANGLE, 1e-300))

    def _steps(self, pace: float) -> Iterator[Pose]:
        """The poses of the fall, each `pace` times the usual step from the last."""
        pose, motion = self.pose, self.motion
        for _ in range(STEPS):
            step = motion * pace * self._step_scale(pose, motion)
            if (found := self._restore_contact(pose.advanced(step))) is None:
                return
            pose, correction = found
            motion = step + correction
            # The stones jam or snap through where the correction is out of scale with the step.
            if not 0.3 < pace * self._step_scale(pose, motion) < 5:
                return
            yield pose

    def fall(self) -> Generator[float, None, list[Pose]]:
        """Return the poses of the stones as they turn about their hinges and fall well away.

        If they jam or snap through before that, the way there is taken again in finer steps.
        It yields the share of the work that is done.
        """
        if in_walls(self.pose.assembly).any():
            # Its stones part in hundreds of pieces, which no one set of hinges could follow.
            step = self.motion * self._step_scale(self.pose, self.motion) / 2
            return [self.pose.advanced(step * number) for number in range(1, STEPS + 1)]
        poses: list[Pose] = []
        pace = 1.0
        for _ in range(3):
            poses = []
            for pose in self._steps(pace):
                poses.append(pose)
                yield len(poses) / STEPS
            if len(poses) > STEPS / 2:
                break
            pace *= (len(poses) + 1) / STEPS
        return poses

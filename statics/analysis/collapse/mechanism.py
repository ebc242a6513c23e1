"""The mechanism of a collapse: where it hinges and slides, and how it goes on to fall."""

from collections.abc import Generator, Iterator
from dataclasses import dataclass

import numpy as np
import scipy

from statics.analysis.collapse.pose import Pose, Sparse
from statics.base.geometry import Flags, Floats, Ints, length
from statics.base.lazy import lazy

# A joint is still if it moves by less than this share of the one that moves most.
STILL = 1e-6
# The fall is followed until a stone has gone this share of the model, or a hinge this far round.
REACH, ANGLE, STEPS = 0.1, 0.45, 30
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
        rates = self.pose.matrix.T @ self.motion.ravel()
        return np.where(np.abs(rates) > STILL * np.abs(rates).max(), rates, 0.0)

    @lazy
    def rates(self) -> Floats:
        """For each joint: how fast each end opens, and how fast it slips.

        The programme lifts a sliding joint by its friction times its slip. Stone does not.
        """
        rates = self._all_rates[: 3 * len(self.pose.sides)].reshape(-1, 3).copy()
        rates[:, :2] -= (self.friction or 0.0) * np.abs(rates[:, 2:])
        return np.where(np.abs(rates) > STILL * np.abs(self._all_rates).max(), rates, 0.0)

    @lazy
    def _touching(self) -> Flags:
        return np.asarray(self.rates[:, :2].min(axis=1) <= 0)

    @lazy
    def sliding(self) -> Flags:
        return np.asarray(self._touching & (self.rates[:, 2] != 0))

    @lazy
    def hinged(self) -> Ints:
        first, second, _ = self.rates.T
        turns = np.abs(second - first) > STILL * np.abs(self._all_rates).max()
        return np.flatnonzero(self._touching & turns)

    @property
    def crushes(self) -> bool:
        return bool((self.rates[:, :2] < 0).any())

    @property
    def yielding(self) -> Flags:
        """The links that stretch or crush."""
        return self._all_rates[3 * len(self.pose.sides) :] < 0

    def hinges(self, pose: Pose) -> Floats:
        """At an edge; or, where the stone crushes, at the neutral axis."""
        first, second, _ = self.rates[self.hinged].T
        ends, share = pose.ends[self.hinged], np.clip(first / (first - second), 0.0, 1.0)
        return np.asarray(ends[:, 0] + share[:, None] * (ends[:, 1] - ends[:, 0]))

    @lazy
    def _bodies(self) -> Sparse:
        """From the motion of each rigid group of stones to that of the stones."""
        count, sides = len(self.motion), self.pose.sides.clip(max=len(self.motion))
        motion = np.vstack([self.motion, np.zeros(3)])
        apart = np.abs(motion[sides[:, 0]] - motion[sides[:, 1]]).max(axis=1)
        behind, ahead = (sides[apart <= STILL * np.abs(motion).max()] % (count + 1)).T
        graph = scipy.sparse.coo_array((np.ones(len(behind)), (behind, ahead)), (count + 1,) * 2)
        _, group = scipy.sparse.csgraph.connected_components(graph, directed=False)
        moving = np.flatnonzero(group[:-1] != group[-1])
        names, body = np.unique(group[moving], return_inverse=True)
        member = scipy.sparse.coo_array((np.ones(len(moving)), (moving, body)), (count, len(names)))
        return scipy.sparse.kron(member, np.eye(3), format="csr")

    @lazy
    def _contacts(self) -> Sparse:
        """The sums of gaps that stay as they are while hinges turn and joints slide."""
        rows: list[dict[int, float]] = []
        for joint in np.flatnonzero(self._touching).tolist():
            first, second, slip = self.rates[joint].tolist()
            if size := abs(first) + abs(second):
                rows.append({3 * joint: second / size, 3 * joint + 1: -first / size})
            else:
                rows += [{3 * joint: 1.0}, {3 * joint + 1: 1.0}]
            rows += [] if slip else [{3 * joint + 2: 1.0}]
        bars = 3 * len(self.rates)
        rows += [
            {bars + link: 1.0} for link in np.flatnonzero(self._all_rates[bars:] == 0).tolist()
        ]
        contacts = scipy.sparse.dok_array((len(rows), len(self._all_rates)))
        for number, row in enumerate(rows):
            for column, value in row.items():
                contacts[number, column] = value
        return contacts.tocsr()

    def _in_contact(self, pose: Pose) -> tuple[Pose, Floats] | None:
        """The nearest pose that keeps the contacts and lets no stone into another, and the way."""
        bodies, start, way = self._bodies, self.pose.gaps, np.zeros_like(self.motion)
        guarded = self._all_rates >= 0
        guarded[: 3 * len(self.rates)] = ((self.rates >= 0) & (True, True, False)).ravel()
        closed = np.zeros(len(start), dtype=bool)
        for _ in range(12):
            closed |= guarded & (pose.gaps < np.minimum(start, 0.0) - CONTACT / 10)
            miss = np.append(self._contacts @ (pose.gaps - start), pose.gaps[closed])
            if np.abs(miss).max(initial=0.0) < 1e-10:
                break
            rates = (pose.matrix.T @ bodies).tocsr()
            slopes = scipy.sparse.vstack([self._contacts @ rates, rates[np.flatnonzero(closed)]])
            slopes = slopes.tocsr()
            moved = np.flatnonzero(abs(slopes).sum(axis=1) > 1e-12)
            step = np.linalg.lstsq(slopes[moved].toarray(), -miss[moved], rcond=1e-6)[0]
            mend = (bodies @ step).reshape(-1, 3)
            pose, way = pose.advanced(mend), way + mend
            if np.abs(step).max(initial=0.0) < 1e-10:
                break
        return (pose, way) if np.abs(miss).max(initial=0.0) < CONTACT else None

    def _paced(self, pose: Pose, motion: Floats) -> float:
        """What to multiply a motion by, for one step of the fall."""
        assembly, each = pose.assembly, np.vstack([motion, np.zeros((2, 3))])[pose.sides]
        arm = (pose.ends - assembly.centre)[:, None, :, ::-1] * (-1, 1) / assembly.extent
        speed = length(each[..., None, :2] + each[..., None, 2:] * arm).max()
        # Turning counts too, since the far corners of a stone lie on no joint.
        turning = max(np.abs(each[:, 0, 2] - each[:, 1, 2]).max(), 2 * np.abs(motion[:, 2]).max())
        return 1 / (STEPS * max(float(speed) / REACH, float(turning) / ANGLE, 1e-300))

    def _steps(self, pace: float) -> Iterator[Pose]:
        pose, motion = self.pose, self.motion
        for _ in range(STEPS):
            step = motion * pace * self._paced(pose, motion)
            if (found := self._in_contact(pose.advanced(step))) is None:
                return
            pose, motion = found[0], step + found[1]
            if not 0.3 < pace * self._paced(pose, motion) < 5:
                return
            yield pose

    def fall(self) -> Generator[float, None, list[Pose]]:
        """The stones turning about their hinges by finite angles, until they are well away.

        If they jam or snap through before that, the way there is taken again in finer steps.
        It yields the share of the work that is done.
        """
        poses, pace = list[Pose](), 1.0
        for _ in range(3):
            poses = []
            for pose in self._steps(pace):
                poses.append(pose)
                yield len(poses) / STEPS
            if len(poses) > STEPS / 2:
                break
            pace *= (len(poses) + 1) / STEPS
        return poses

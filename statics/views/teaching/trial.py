"""The draughtsman's way to a funicular polygon through three points, by a trial pole."""

from dataclasses import dataclass

import numpy as np

from statics.base.geometry import Floats, Ints, Point, cross, dot, right_of
from statics.base.lazy import lazy
from statics.masonry.assembly import Member
from statics.masonry.state import State
from statics.mechanics.frames.reciprocal import meeting
from statics.views.diagrams.figures import Figures, corners_of

NOWHERE = np.full(2, np.nan)


def _meeting(first: Floats, way: Floats, second: Floats, other_way: Floats) -> Floats:
    """Where two lines meet, each given by a point and a direction. NaN if they are parallel."""
    return NOWHERE if (found := meeting(first, way, second, other_way)) is None else found


@dataclass(frozen=True, eq=False)
class Trial:
    """The funicular polygon of a trial pole, and the construction that corrects the pole."""

    state: State
    member: Member
    true: Figures
    # The cuts that the three points lie on.
    cuts: Ints
    # Where the user has put the pole, as `shares_of` gives it.
    chosen: Point | None

    @lazy
    def _axes(self) -> Floats:
        """Two vectors as long as the load line: one across it and one along it."""
        total = self.true.load_line[-1] - self.true.load_line[0]
        return np.array([right_of(total), total])

    def shares_of(self, pole: Floats) -> Floats:
        """A pole's place from the middle of the load line, across and along, in lengths of it."""
        off = pole - self.true.load_line[[0, -1]].mean(axis=0)
        return dot(self._axes, off) / dot(self._axes, self._axes)

    @lazy
    def pole(self) -> Floats:
        """The trial pole. Until it is moved it is plainly wrong: too far out, and too low."""
        across, along = self.shares_of(self.true.pole)
        shares = self.chosen or (max(min(2.2 * across, across + 0.45), 0.35), along + 0.12)
        return np.asarray(self.true.load_line[[0, -1]].mean(axis=0) + shares @ self._axes)

    @lazy
    def points(self) -> Floats:
        return self.true.line_of_thrust[self.cuts]

    @lazy
    def _wrench(self) -> Floats:
        """The force and moment along each side of the polygon, which starts at the first point."""
        wrench = self.state.across(self.member) + np.append(self.true.pole - self.pole, 0.0)
        first = wrench[self.cuts[0]]
        wrench[:, 2] += cross(self.points[0] - self.state.assembly.centre, first[:2]) - first[2]
        return np.asarray(wrench)

    def _on_side(self, side: int, point: Floats, way: Floats) -> Floats:
        """Where a line through the point crosses that side."""
        force, moment = self._wrench[side, :2], self._wrench[side, 2]
        foot = self.state.assembly.centre + right_of(force) * moment / max(force @ force, 1e-300)
        return _meeting(foot, force, point, way)

    @lazy
    def polygon(self) -> Floats:
        first, last = (
            self._on_side(i, self.true.line_of_thrust[i], self._axes[1]) for i in (0, -1)
        )
        return np.vstack([first, corners_of(self._wrench, self.state, self.member.work.cuts), last])

    @lazy
    def resultant(self) -> Floats:
        """A point on the line of the resultant: where the first and the last side meet."""
        return self._on_side(-1, self.polygon[0], self._wrench[0, :2])

    @lazy
    def closing_lines(self) -> Floats:
        """For each half, the trial polygon's chord between lines through two of the points.

        Those lines are parallel to the loads of that half.
        """
        ways = np.diff(self.true.load_line[self.cuts], axis=0)
        return np.array(
            [
                [self._on_side(self.cuts[i], self.points[i], way) for i in (half, half + 1)]
                for half, way in enumerate(ways)
            ]
        )

    @lazy
    def divisions(self) -> Floats:
        """Where parallels to the closing lines cut the load line: the same for any pole."""
        ends = self.true.load_line[self.cuts]
        return np.array(
            [
                _meeting(self.pole, last - first, ends[half], ends[half + 1] - ends[half])
                for half, (first, last) in enumerate(self.closing_lines)
            ]
        )

    @lazy
    def corrected(self) -> Floats:
        """The pole, where parallels to the chords between the points meet."""
        left, right = np.diff(self.points, axis=0)
        return _meeting(self.divisions[0], left, self.divisions[1], right)

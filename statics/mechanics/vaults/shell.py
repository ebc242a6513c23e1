"""The masonry of a vault or a dome, in three dimensions.

The origin is the middle of the plan, at the level of the springing. x runs across the nave, y along
it and z up, all in m.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from statics.base.geometry import Floats, Point, dot, unit
from statics.base.lazy import lazy

Form = Literal["cross", "cloister", "barrel", "dome"]


@dataclass(frozen=True, eq=False)
class Profile:
    """Half of a convex arch, from its crown outwards, at many points."""

    # The distance from the axis, and the height.
    soffit: Floats
    normals: Floats
    # Half the thickness.
    half: Floats

    def stretched(self, times: float) -> "Profile":
        """The same arch, with the same thickness, over so many times the span."""
        return Profile(self.soffit * (times, 1), unit(self.normals / (times, 1)), self.half)

    def face(self, side: float) -> Floats:
        """The intrados at -1, the middle at 0 and the extrados at 1."""
        return np.asarray(self._faces[round(side) + 1])

    @lazy
    def _faces(self) -> Floats:
        return self.soffit + np.arange(3.0)[:, None, None] * self.normals * self.half[:, None]

    @lazy
    def _tangents(self) -> Floats:
        """Rows (a, b, c) such that a·s + b·z + c is the distance outside each tangent."""
        return np.vstack([self.normals.T, -dot(self.soffit, self.normals)])

    def offsets(self, out: Floats, heights: Floats) -> Floats:
        """Rows of how far points lie outside the middle, its slope in z, and the half thickness.

        The distance from a convex curve is the greatest of the distances from its tangents.
        """
        distances = np.array([out, heights, np.ones(len(out))]).T @ self._tangents
        nearest = distances.argmax(axis=1)
        half = self.half[nearest]
        offset = distances[np.arange(len(out)), nearest] - half
        return np.array([offset, self.normals[nearest, 1], half])

    def height(self, out: Floats, side: float) -> Floats:
        """The height of a face at these distances from the axis."""
        face = self.face(side)
        # Over a pointed crown the face runs on until it meets the axis.
        across, up = self.normals[0]
        over_crown = np.maximum(face[0, 0] - out, 0.0) * across / up
        return np.asarray(np.interp(out, *face.T) + over_crown)


@dataclass(frozen=True, eq=False, kw_only=True)
class Shell:
    """The web of one bay, with the ribs below it and the backing above it."""

    form: Form
    # The arch across the nave. That along it is the same, `stretch` times as wide.
    profile: Profile
    stretch: float = 1.0
    # Half the width and half the length of the plan on which networks are laid.
    reach: Point
    # How far the crown lies above those of the arches round the bay.
    raised: float = 0.0
    # How far each ridge is cambered between the crown and the edge of the bay.
    doming: float = 0.0
    backing: float = 0.0
    # The depth below the web of the diagonal and transverse ribs, and that of the wall ribs.
    rib: float = 0.0
    wall_rib: float = 0.0
    # The radius of a dome's opening, at the middle of its thickness.
    eye: float = 0.0

    @property
    def thickness(self) -> float:
        """The thickness at the crown."""
        return 2 * float(self.profile.half[0])

    @property
    def has_rim(self) -> bool:
        """Whether it thrusts outwards all round."""
        return self.form in ("dome", "cloister")

    @lazy
    def along(self) -> Profile:
        return self.profile.stretched(self.stretch)

    @lazy
    def size(self) -> float:
        return max(*self.reach, float(self.profile.soffit[0, 1]))

    @lazy
    def area(self) -> float:
        """The area of the middle surface over the plan, as it would be with no `lift`."""

        def between(profile: Profile, reach: float) -> tuple[float, float]:
            """∫ dl and ∫ s·dl along the middle, for the distance s from the axis."""
            face = profile.face(0.0)
            out = np.clip(np.append(0.0, face[:, 0]), self.eye, reach)
            steps = np.hypot(np.diff(out), np.diff(profile.height(out, 0.0)))
            return float(steps.sum()), float(steps @ (out[1:] + out[:-1]) / 2)

        across, along = self.reach
        length, moment = between(self.profile, across)
        if self.form == "dome":
            return 2 * np.pi * moment
        if self.form == "barrel":
            return 4 * along * length
        other_length, other_moment = between(self.along, along)
        cloister = 4 * (moment * along / across + other_moment * across / along)
        if self.form == "cloister":
            return cloister
        return 4 * (along * length + across * other_length) - cloister

    def lift(self, plan: Floats) -> Floats:
        """How far a raised crown and domed webs lift the web over each point of the plan."""
        if not (self.raised or self.doming):
            return np.zeros(len(plan))
        across, along = (np.abs(plan) / self.reach).T
        out, aside = np.maximum(across, along), np.minimum(across, along)
        camber = 4 * (out - aside) * (1 - out) / np.maximum(1 - aside, 1e-9)
        return np.asarray(self.raised * (1 - out) + self.doming * camber)

    def _out(self, plan: Floats) -> Floats:
        return np.asarray(np.hypot(*plan.T) if self.form == "dome" else np.abs(plan[:, 0]))

    def height(self, plan: Floats, side: float = 0.0) -> Floats:
        """The height over points of the plan of the intrados (-1), the middle or the extrados."""
        height = self.profile.height(self._out(plan), side)
        if self.form in ("barrel", "dome"):
            return height
        other = self.along.height(np.abs(plan[:, 1]), side)
        if self.form == "cloister":
            return np.minimum(height, other)
        return np.asarray(np.maximum(height, other) + self.lift(plan))

    def offsets(self, plan: Floats, heights: Floats) -> Floats:
        """As `Profile.offsets`, for points whose heights are given less the `lift`.

        The room under a cross vault is that under either barrel, and the room under a cloister
        vault is that under both.
        """
        found = self.profile.offsets(self._out(plan), heights)
        if self.form in ("barrel", "dome"):
            return found
        other = self.along.offsets(np.abs(plan[:, 1]), heights)
        is_nearer = other[0] < found[0]
        return np.where(is_nearer == (self.form == "cross"), other, found)

    def rib_depths(self, plan: Floats) -> Floats:
        """How far a rib reaches below the web at each point, measured square to the web."""
        if not self.rib:
            return np.zeros(len(plan))
        across, along = (np.abs(plan) / self.reach).T
        # A diagonal rib is flatter than the steeper of the two webs beside it.
        steeper = self.profile if self.stretch >= 1 else self.along
        out = np.minimum(across, along) * min(self.reach)
        slope = np.interp(out, steeper.soffit[:, 0], steeper.normals[:, 0])
        flatter = min(self.reach) / np.hypot(*self.reach)
        diagonal = self.rib * np.sqrt(1 - slope**2 * (1 - flatter**2))
        depths = np.where(np.abs(across - along) < 1e-9, diagonal, 0.0)
        depths[(across > 1 - 1e-9) & (along < 1 - 1e-9)] = self.wall_rib
        depths[along > 1 - 1e-9] = self.rib
        return depths

    def springings(self, plan: Floats) -> tuple[Floats, Floats, Floats]:
        """The joints on which supports at these points stand. A cross vault has none.

        Return the support of each joint, its outward direction on plan, and rows of the height of
        its middle, the two components of its direction in section, and its half length.
        """
        if self.form == "dome":
            walls = [(np.arange(len(plan)), unit(plan), self.profile)]
        else:
            profiles = {"barrel": [self.profile], "cloister": [self.profile, self.along]}
            walls = []
            for axis, profile in enumerate(profiles.get(self.form, [])):
                on = np.flatnonzero(np.abs(plan[:, axis]) > self.reach[axis] * (1 - 1e-9))
                walls.append((on, np.sign(plan[on]) * np.eye(2)[axis], profile))
        rows = [
            (support, *way, profile.face(0.0)[-1, 1], *profile.normals[-1], profile.half[-1])
            for supports, ways, profile in walls
            for support, way in zip(supports, ways, strict=True)
        ]
        table = np.array(rows).reshape(-1, 7)
        return table[:, 0], table[:, 1:3], table[:, 3:].T

"""An arch or a flyer of any shape, between two curves through traced points."""

import itertools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Annotated, ClassVar, Literal

import numpy as np
import shapely

from statics.base.drawing import Label, Layer
from statics.base.errors import ModelError
from statics.base.fields import Choice, Count, Outlines, Points
from statics.base.geometry import (
    Floats,
    Ints,
    Point,
    as_point,
    cross,
    distance_to,
    distances_along,
    dot,
    length,
    pair,
    segments,
    unit,
)
from statics.base.handles import Grid, Handle, tidy
from statics.base.record import behaviour_for, replace_unchecked
from statics.base.units import coordinates, metres
from statics.parts.abilities import Reshapeable, TakesJoints
from statics.parts.arched import place_in_arch
from statics.parts.curves import circle_through, runs_of, sampled
from statics.parts.flyer import place_in_flyer
from statics.parts.masonry_roles import SpanBehaviour
from statics.parts.part import FINE_RING, Span, finer_count, flipped, shifted
from statics.parts.roles import Sketch, stonework
from statics.parts.stonework import Stonework
from statics.parts.traced_joints import place_joints
from statics.parts.voussoirs import Curve, cut_between, end_faces, without_repeats

FORM = Choice(
    "Form", "A flyer's lower end is bonded, and it roofs nothing.", options=("arch", "flyer")
)
FIT = Choice(
    "Curves",
    "The curves run smoothly through the points, or are circular arcs fitted between corners, "
    "or are straight lines.",
    options=("smooth", "arcs", "straight"),
)
INTRADOS = Points(
    "Intrados", "The points of the curve, from left to right. A point given twice is a corner.", "m"
)
EXTRADOS = Points(
    "Extrados", "The points of the curve, from left to right. A point given twice is a corner.", "m"
)
JOINTS = Outlines(
    "Real joints",
    "The joints that were surveyed, each from the intrados to the extrados.",
    "m",
    listed=False,
)
SIDES = "intrados", "extrados"
# A corner of the intrados that turns by more than this gets a joint, as a pointed crown does.
SHARP = math.radians(10)
# An intrados with more such corners than this is a polygon, and none of them gets a joint.
MOST_SHARP = 3


@dataclass(frozen=True, kw_only=True)
class TracedArch(Span):
    """An arch or a flyer of any shape, between two curves through traced points.

    Joints are square to the intrados, at equal lengths between any that are drawn.

    Attributes:
        form: "arch", or "flyer", whose lower end is bonded and which roofs nothing.
        intrados, extrados: The points of each curve from left to right, in m. A point that is given
            twice is a corner.
        fit: How the curves follow the points: "smooth", "arcs" or "straight".
        voussoirs: The number of stones.
        joints: The real joints, each as a point on the intrados and one on the extrados, in m.
        through: Three points of the user's own line of thrust, each as shares (along, across).
        name, depth, material, unit_weight, strength, wind_breadth: As for all masonry: the name in
            the results, the size out of the plane in m, a named material, kN/m³, the allowed stress
            in MPa, and the breadth to the wind in m.

    Raises:
        ModelError: if a value is out of range, or the values do not go together.
    """

    kind: ClassVar[str] = "traced"
    noun: ClassVar[str] = "Traced arch"
    listed_last: ClassVar[tuple[str, ...]] = (*Span.listed_last, "intrados", "extrados", "joints")

    form: Annotated[str, FORM] = "arch"
    fit: Annotated[str, FIT] = "smooth"
    voussoirs: Annotated[int, Count("Voussoirs", "The number of stones.")] = 30
    intrados: Annotated[tuple[Point, ...], INTRADOS]
    extrados: Annotated[tuple[Point, ...], EXTRADOS]
    joints: Annotated[tuple[tuple[Point, ...], ...], JOINTS] = ()


@behaviour_for(TracedArch)
class TracedArchBehaviour(SpanBehaviour[TracedArch], TakesJoints, Reshapeable):
    """Cuts a traced arch into voussoirs, and edits it point by point."""

    @classmethod
    def sketches(cls) -> list[Sketch]:
        return []

    def check(self) -> None:
        super().check()
        for key in SIDES:
            points = self._points(key)
            if len(points) < 2 or points[0][0] >= points[-1][0]:
                raise ModelError(f"{key} needs two points or more, from left to right.", (key,))
        if any(len(joint) != 2 for joint in self.part.joints):
            raise ModelError("joints needs two points for each joint.", ("joints",))

    @property
    def is_ceiling(self) -> bool:
        return self.part.form == "arch"

    @property
    def _all_joints_drawn(self) -> bool:
        return len(self.part.joints) + 1 >= self.part.voussoirs > 1

    def _points(self, side: str) -> tuple[Point, ...]:
        """The traced points of the "intrados" or the "extrados"."""
        return self.part.intrados if side == "intrados" else self.part.extrados

    def _sampled(self, side: str) -> tuple[Floats, Ints]:
        """One side as a fine polyline, and which of its points are corners."""
        return sampled(self._points(side), self.part.fit)

    def with_finer_stones(self, course: float) -> TracedArch:
        part = self.part
        if self._all_joints_drawn:
            return part
        return replace_unchecked(part, voussoirs=finer_count(part.voussoirs, FINE_RING))

    def stone_count(self) -> int:
        return max(self.part.voussoirs, len(self.part.joints) + 1 + MOST_SHARP)

    def _mapped(self, place: Callable[[Point], Point], way: int = 1) -> TracedArch:
        """The arch with `place` applied to every point. A `way` of -1 reverses the curves."""
        part = self.part
        return replace_unchecked(
            part,
            intrados=tuple(map(place, part.intrados))[::way],
            extrados=tuple(map(place, part.extrados))[::way],
            joints=tuple(tuple(map(place, joint)) for joint in part.joints),
        )

    def anchors(self) -> tuple[Point, ...]:
        return self.part.intrados[0], self.part.intrados[-1]

    def with_anchors(self, anchors: Sequence[Point]) -> TracedArch:
        """The arch stretched evenly between its ends. What lies beyond an end goes with it."""
        old = np.array(self.anchors())
        moves = np.array(anchors) - old

        def place(point: Point) -> Point:
            x, y = (float(np.interp(point[0], old[:, 0], each)) for each in moves.T)
            return shifted(point, (x, y))

        return replace(self._mapped(place))

    def moved(self, by: Point) -> TracedArch:
        return self._mapped(lambda point: shifted(point, by))

    def mirrored(self, axis: float) -> TracedArch:
        return self._mapped(lambda point: flipped(point, axis), -1)

    def place_of_cut(self, cut: int, work: Stonework) -> str:
        if self.part.form == "flyer":
            (_, left), (_, right) = self.anchors()
            return place_in_flyer(cut, work, head_side=1 if right > left else 0)
        return place_in_arch(cut, work)

    def _fixed_joints(self, inner: Floats, boundary: Floats) -> dict[float, float | None]:
        """The joints that must be there: the drawn ones, and those at sharp corners.

        Each key is a distance along the intrados. Its value is the joint's other end, as an index
        along the boundary, or None for a joint that is square to the intrados.
        """
        along = distances_along(inner)
        fixed: dict[float, float | None] = {}
        corners, outer_corners = (self._sampled(side)[1] for side in SIDES)
        before, after = inner[corners] - inner[corners - 1], inner[corners + 1] - inner[corners]
        sharp = corners[np.abs(np.arctan2(cross(before, after), dot(before, after))) > SHARP]
        # A corner within a joint's length of an end is a chamfer.
        chamfer = length(boundary[[1, -2]] - boundary[[0, -1]]).min() / 2
        sharp = sharp[(along[sharp] > chamfer) & (along[sharp] < along[-1] - chamfer)]
        if len(sharp) > MOST_SHARP or self._all_joints_drawn:
            sharp = sharp[:0]
        for corner in sharp:
            apart = length(boundary[1:-1] - inner[corner])
            opposite = [i for i in outer_corners if apart[i] < 1.6 * apart.min()]
            fixed[float(along[corner])] = (
                float(min(opposite, key=apart.__getitem__) + 1) if opposite else None
            )
        lines = shapely.LineString(inner), shapely.LineString(boundary)
        for ends in self.part.joints:
            foot, head = (
                line.project(shapely.Point(end)) for line, end in zip(lines, ends, strict=True)
            )
            fixed = {at: to for at, to in fixed.items() if abs(at - foot) > along[-1] / 500}
            fixed[foot] = float(
                np.interp(head, distances_along(boundary), np.arange(len(boundary)))
            )
        return {at: to for at, to in sorted(fixed.items()) if 1e-3 < at / along[-1] < 1 - 1e-3}

    def cut_stones(self) -> Stonework:
        part = self.part
        inner, outer = (self._sampled(side)[0] for side in SIDES)
        ring = shapely.Polygon(np.concatenate([inner, outer[::-1]]))
        ends = segments(inner[[0, -1]], outer[[0, -1]])
        if not (
            ring.is_valid
            and ring.exterior.is_ccw
            and length(ends[:, 1] - ends[:, 0]).min() > ring.length / 1e5
        ):
            raise ModelError("the intrados must lie under the extrados, clear of it all along.")
        along = distances_along(inner)
        boundary = np.vstack([inner[0], outer, inner[-1]])
        curve = Curve(lambda u: pair(*(np.interp(u, along, each) for each in inner.T)), along)
        fixed = self._fixed_joints(inner, boundary)
        at_inner, at_outer = place_joints(curve, boundary, fixed, part.voussoirs)
        work = cut_between(
            curve, Curve.through(boundary), (at_inner, at_outer), np.zeros(2), part.depth
        )
        cuts = work.cuts.copy()
        cuts[[0, -1]] = ends
        # A joint that ends on an end face runs on into the abutment, as a flyer's does.
        sunk = (at_outer[1:-1] < 1) | (at_outer[1:-1] > len(boundary) - 2)
        lower = np.arange(2) == int(inner[-1, 1] < inner[0, 1])
        return replace(
            work,
            cuts=cuts,
            outline=without_repeats(work.outline),
            joints=work.joints.but(sunk=sunk, bonded=sunk),
            faces=end_faces(cuts, part.depth).but(bonded=lower & (part.form == "flyer")),
        )

    def dimensions(self) -> list[Layer]:
        """A label for each fitted arc, with its radius and its misfit."""
        if self.part.fit != "arcs":
            return []
        labels: list[Layer] = []
        for side, way in zip(SIDES, (-1, 1), strict=True):
            for run in runs_of(np.array(self._points(side))):
                if len(run) > 2 and (circle := circle_through(run)):
                    at = run[len(run) // 2]
                    text = f"R {metres(circle.radius)}, misfit {metres(circle.misfit)}"
                    labels.append(
                        Label("name", text, as_point(at), as_point(way * unit(at - circle.centre)))
                    )
        return labels

    def _with_points(self, side: str, points: Sequence[Point]) -> TracedArch:
        return self.edited(side, tuple((tidy(x), tidy(y)) for x, y in points))

    def with_corner(self, near: Point, reach: float) -> TracedArch | None:
        """The arch with one more point on a curve, or with a point made a corner or smooth."""
        for side in SIDES:
            points = list(self._points(side))
            index = int(length(np.array(points) - near).argmin())
            if math.dist(points[index], near) <= 2 * reach and 0 < index < len(points) - 1:
                if points[index] == points[index + 1]:
                    del points[index]
                else:
                    points.insert(index, points[index])
                return self._with_points(side, points)
            line = shapely.LineString(self._sampled(side)[0])
            if line.distance(at := shapely.Point(near)) <= reach:
                given = np.array(points)
                distances = distance_to(segments(given[:-1], given[1:]), np.array(near))
                index = int(distances.argmin()) + 1
                x, y = np.round(line.interpolate(line.project(at)).coords[0], 4)
                return self._with_points(side, [*points[:index], (x, y), *points[index:]])
        return None

    def without_handle(self, handle: str) -> TracedArch | None:
        side, _, number = handle.partition(" ")
        if side in SIDES:
            points = self._points(side)
            return self._with_points(side, [x for x in points if x != points[int(number)]])
        if side == "joint":
            joints = self.part.joints
            index = int(number) // 2  # each joint has a handle at both ends
            return replace(self.part, joints=joints[:index] + joints[index + 1 :])
        return None

    def with_joint(self, ends: Sequence[Point]) -> list[TracedArch]:
        first, last = np.array(ends)
        line = shapely.LineString([first + 2 * (first - last), last + 2 * (last - first)])
        found = []
        for side in SIDES:
            curve = shapely.LineString(self._sampled(side)[0])
            hits = shapely.get_coordinates(line.intersection(curve))
            if not len(hits):
                raise ModelError("Draw the joint across the ring, from intrados to extrados.")
            found.append(as_point(hits[length(hits - (first + last) / 2).argmin()].round(4)))
        return [replace(self.part, joints=(*self.part.joints, tuple(found)))]

    def crown_to_keep(self) -> Point:
        cuts = stonework(self.part).cuts
        return as_point(cuts[len(cuts) // 2, 0])

    def handles(self) -> Sequence[Handle[TracedArch]]:
        part = self.part

        def point(side: str, index: int) -> Handle[TracedArch]:
            points = self._points(side)
            at = points[index]
            is_end = index in (0, len(points) - 1)

            def move(to: Point, grid: Grid) -> TracedArch:
                to = grid.attract(to) if is_end else replace(grid, free=True).snap_point(to)
                return self._with_points(side, [to if each == at else each for each in points])

            role: Literal["shape", "edge"] = "shape" if is_end or points.count(at) > 1 else "edge"
            return Handle(
                f"{side} {index}", side.capitalize(), at, coordinates(at), move, None, role
            )

        def end(index: int) -> Handle[TracedArch]:
            def move(to: Point, grid: Grid) -> TracedArch:
                ends = [each for joint in part.joints for each in joint]
                ends[index] = replace(grid, free=True).snap_point(to)
                return replace(part, joints=tuple(zip(ends[::2], ends[1::2], strict=True)))

            at = part.joints[index // 2][index % 2]
            return Handle(f"joint {index}", "Joint", at, coordinates(at), move, None, "load")

        # A corner is a point given twice, and has one handle.
        firsts = (
            (side, self._points(side).index(at))
            for side in SIDES
            for at in dict.fromkeys(self._points(side))
        )
        return [*itertools.starmap(point, firsts), *map(end, range(2 * len(part.joints)))]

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
    Point,
    as_point,
    cross,
    distance_to,
    distances_along,
    dot,
    length,
    pair,
    right_of,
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
from statics.parts.voussoirs import Curve, cut_between, end_faces

FORM = Choice(
    "Form", "A flyer's lower end is bonded, and it roofs nothing.", options=("arch", "flyer")
)
FIT = Choice(
    "Curves",
    "Smooth through the points, circular arcs fitted between corners, or straight lines.",
    options=("smooth", "arcs", "straight"),
)
INTRADOS = Points("Intrados", "From left to right. A point given twice is a corner.", "m")
EXTRADOS = Points("Extrados", "From left to right. A point given twice is a corner.", "m")
JOINTS = Outlines("Real joints", "Each from the intrados to the extrados.", "m", listed=False)
SIDES = "intrados", "extrados"
# A corner of the intrados that turns by more than this gets a joint, as a pointed crown does.
SHARP, MOST_SHARP = math.radians(10), 3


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
            points = getattr(self.part, key)
            if len(points) < 2 or points[0][0] >= points[-1][0]:
                raise ModelError(f"{key} needs two points or more, from left to right.", (key,))
        if any(len(joint) != 2 for joint in self.part.joints):
            raise ModelError("joints needs two points for each joint.", ("joints",))

    @property
    def is_ceiling(self) -> bool:
        return self.part.form == "arch"

    def with_finer_stones(self, course: float) -> TracedArch:
        if len(self.part.joints) + 1 >= self.part.voussoirs > 1:  # every real joint is drawn
            return self.part
        return replace_unchecked(self.part, voussoirs=finer_count(self.part.voussoirs, FINE_RING))

    def stone_count(self) -> int:
        return max(self.part.voussoirs, len(self.part.joints) + 1 + MOST_SHARP)

    def _mapped(self, place: Callable[[Point], Point], way: int = 1) -> TracedArch:
        """The arch with `place` applied to every point. A `way` of -1 reverses the curves."""
        return replace_unchecked(
            self.part,
            intrados=tuple(map(place, self.part.intrados))[::way],
            extrados=tuple(map(place, self.part.extrados))[::way],
            joints=tuple(tuple(map(place, joint)) for joint in self.part.joints),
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
            return place_in_flyer(
                cut, work, int(self.part.intrados[-1][1] > self.part.intrados[0][1])
            )
        return place_in_arch(cut, work)

    def _fixed_joints(self, inner: Floats, boundary: Floats) -> dict[float, float | None]:
        """The joints that must be there: the drawn ones, and those at sharp corners.

        Each key is a distance along the intrados. Its value is the joint's other end, as an index
        along the boundary, or None for a joint that is square to the intrados.
        """
        along, fixed = distances_along(inner), dict[float, float | None]()
        corners, outer_corners = (
            sampled(getattr(self.part, side), self.part.fit)[1] for side in SIDES
        )
        before, after = inner[corners] - inner[corners - 1], inner[corners + 1] - inner[corners]
        sharp = corners[np.abs(np.arctan2(cross(before, after), dot(before, after))) > SHARP]
        # A corner within a joint's length of an end is a chamfer.
        chamfer = length(boundary[[1, -2]] - boundary[[0, -1]]).min() / 2
        sharp = sharp[(along[sharp] > chamfer) & (along[sharp] < along[-1] - chamfer)]
        all_drawn = len(self.part.joints) + 1 >= self.part.voussoirs > 1
        for corner in sharp if len(sharp) <= MOST_SHARP and not all_drawn else ():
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
        inner, outer = (sampled(getattr(self.part, side), self.part.fit)[0] for side in SIDES)
        ring = shapely.Polygon(np.concatenate([inner, outer[::-1]]))
        ends = segments(inner[[0, -1]], outer[[0, -1]])
        if not (
            ring.is_valid
            and ring.exterior.is_ccw
            and length(ends[:, 1] - ends[:, 0]).min() > ring.length / 1e5
        ):
            raise ModelError("the intrados must lie under the extrados, clear of it all along.")
        along, boundary = distances_along(inner), np.vstack([inner[0], outer, inner[-1]])
        curve = Curve(lambda u: pair(*(np.interp(u, along, each) for each in inner.T)), along)
        fixed = self._fixed_joints(inner, boundary)
        at_inner = _spread_joints([0.0, *fixed, float(along[-1])], self.part.voussoirs)
        at_outer = _normal_hits(curve, at_inner, boundary)
        known = np.array(
            [
                0,
                *(i for i, at in enumerate(at_inner) if fixed.get(at) is not None),
                len(at_inner) - 1,
            ]
        )
        at_outer[known] = [
            0.0,
            *(to for to in fixed.values() if to is not None),
            len(boundary) - 1.0,
        ]
        for first, last in itertools.pairwise(known):
            if not (np.diff(at_outer[first : last + 1]) > 1e-6).all():  # they would cross: fan them
                reach = max(at_outer[first], 1.0), min(at_outer[last], len(boundary) - 2.0)
                fan = np.interp(at_inner[first + 1 : last], at_inner[[first, last]], reach)
                at_outer[first + 1 : last] = fan
        if not (np.diff(at_outer) > 0).all():
            raise ModelError("joints cross each other. Move or remove one.", ("joints",))
        work = cut_between(
            curve, Curve.through(boundary), (at_inner, at_outer), np.zeros(2), self.part.depth
        )
        cuts = work.cuts.copy()
        cuts[[0, -1]] = ends
        # A joint that ends on an end face runs on into the abutment, as a flyer's does.
        sunk = (at_outer[1:-1] < 1) | (at_outer[1:-1] > len(boundary) - 2)
        lower = np.arange(2) == int(inner[-1, 1] < inner[0, 1])
        return replace(
            work,
            cuts=cuts,
            outline=work.outline[np.any(work.outline != np.roll(work.outline, 1, axis=0), axis=1)],
            joints=work.joints.but(sunk=sunk, bonded=sunk),
            faces=end_faces(cuts, self.part.depth).but(bonded=lower & (self.part.form == "flyer")),
        )

    def dimensions(self) -> list[Layer]:
        """A label for each fitted arc, with its radius and its misfit."""
        labels: list[Layer] = []
        for side, way in zip(SIDES, (-1, 1), strict=True) if self.part.fit == "arcs" else ():
            for run in runs_of(np.array(getattr(self.part, side))):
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
            points = list(getattr(self.part, side))
            index = int(length(np.array(points) - near).argmin())
            if math.dist(points[index], near) <= 2 * reach and 0 < index < len(points) - 1:
                more = [points[index]] * (points[index] != points[index + 1])
                return self._with_points(side, points[:index] + more * 2 + points[index + 1 :])
            line = shapely.LineString(sampled(getattr(self.part, side), self.part.fit)[0])
            if line.distance(at := shapely.Point(near)) <= reach:
                given = np.array(points)
                index = (
                    int(distance_to(segments(given[:-1], given[1:]), np.array(near)).argmin()) + 1
                )
                x, y = np.round(line.interpolate(line.project(at)).coords[0], 4)
                return self._with_points(side, [*points[:index], (x, y), *points[index:]])
        return None

    def without_handle(self, handle: str) -> TracedArch | None:
        side, _, number = handle.partition(" ")
        if side in SIDES:
            points = getattr(self.part, side)
            return self._with_points(side, [x for x in points if x != points[int(number)]])
        if side == "joint":
            return replace(
                self.part,
                joints=self.part.joints[: int(number) // 2]
                + self.part.joints[int(number) // 2 + 1 :],
            )
        return None

    def with_joint(self, ends: Sequence[Point]) -> list[TracedArch]:
        first, last = np.array(ends)
        line = shapely.LineString([first + 2 * (first - last), last + 2 * (last - first)])
        found = []
        for side in SIDES:
            hits = shapely.get_coordinates(
                line.intersection(
                    shapely.LineString(sampled(getattr(self.part, side), self.part.fit)[0])
                )
            )
            if not len(hits):
                raise ModelError("Draw the joint across the ring, from intrados to extrados.")
            found.append(as_point(hits[length(hits - (first + last) / 2).argmin()].round(4)))
        return [replace(self.part, joints=(*self.part.joints, tuple(found)))]

    def crown_to_keep(self) -> Point:
        cuts = stonework(self.part).cuts
        return as_point(cuts[len(cuts) // 2, 0])

    def handles(self) -> Sequence[Handle[TracedArch]]:
        def point(side: str, index: int) -> Handle[TracedArch]:
            points = getattr(self.part, side)
            at, is_end = points[index], index in (0, len(points) - 1)

            def move(to: Point, grid: Grid) -> TracedArch:
                to = grid.attract(to) if is_end else replace(grid, free=True).snap_point(to)
                return self._with_points(side, [to if each == at else each for each in points])

            role: Literal["shape", "edge"] = "shape" if is_end or points.count(at) > 1 else "edge"
            return Handle(
                f"{side} {index}", side.capitalize(), at, coordinates(at), move, None, role
            )

        def end(index: int) -> Handle[TracedArch]:
            def move(to: Point, grid: Grid) -> TracedArch:
                ends = [each for joint in self.part.joints for each in joint]
                ends[index] = replace(grid, free=True).snap_point(to)
                return replace(self.part, joints=tuple(zip(ends[::2], ends[1::2], strict=True)))

            at = self.part.joints[index // 2][index % 2]
            return Handle(f"joint {index}", "Joint", at, coordinates(at), move, None, "load")

        firsts = (
            (side, getattr(self.part, side).index(at))
            for side in SIDES
            for at in dict.fromkeys(getattr(self.part, side))
        )
        return [*itertools.starmap(point, firsts), *map(end, range(2 * len(self.part.joints)))]


def _spread_joints(fixed: list[float], stones: int) -> Floats:
    """The places of all joints: the fixed ones, and others that keep the longest stone least."""
    sizes = np.diff(fixed)
    counts = np.maximum(np.floor((stones - len(sizes)) * sizes / sizes.sum()), 1).astype(int)
    while counts.sum() < stones:
        counts[(sizes / counts).round(6).argmax()] += 1
    stretches = zip(fixed, fixed[1:], counts, strict=False)
    return np.append(
        np.concatenate([np.linspace(a, b, n, endpoint=False) for a, b, n in stretches]), fixed[-1]
    )


def _normal_hits(curve: Curve, at: Floats, boundary: Floats) -> Floats:
    """Where the normal at each place first meets the boundary, as an index along that."""
    near = np.minimum(curve.grid[-1] / 100, np.minimum(at, curve.grid[-1] - at) + 1e-9)
    outward = -right_of(curve.trace(at + near) - curve.trace(at - near))[:, None]
    run, start = np.diff(boundary, axis=0), boundary[:-1] - curve.trace(at)[:, None]
    towards = cross(run, outward)
    towards = np.where(towards > 0, towards, np.nan)
    share, reach = cross(outward, start) / towards, cross(run, start) / towards
    reach = np.where((share > -1e-9) & (share < 1 + 1e-9) & (reach > 0), reach, np.inf)
    side = reach.argmin(axis=1)
    return np.asarray(side + share[np.arange(len(at)), side])

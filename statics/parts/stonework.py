"""A part as stones: what it hands to the assembly."""

import dataclasses
import functools
import itertools
import math
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from statics.base.drawing import Shape, box_around, moved
from statics.base.gaps import stone_size
from statics.base.geometry import Flags, Floats, Ints, Point, segments
from statics.base.lazy import lazy
from statics.mechanics.plans import RECTANGLE

Objects = NDArray[Any]
# At so many places a stonework is kept once it has been moved there.
_MOST_PLACES = 8


@functools.lru_cache(maxsize=512, typed=True)
def _repeated(count: int, value: Hashable) -> Objects:
    """An array of one value. It is shared between callers, and so is read-only."""
    values = np.full(count, value)
    values.flags.writeable = False
    return values


@dataclass(frozen=True, eq=False)
class Edges:
    """Joints within a part, or straight faces that another part may touch.

    Each runs with the stone `behind` on its left.
    """

    lines: Floats
    behind: Ints
    ahead: Ints  # -1 for a face
    cut: Ints  # -1 for a face in no cut
    breadth: Floats
    plan: Objects
    # The share along it about which it shrinks for the safety factor: the middle of the ring
    # where backing lengthens a joint.
    core: Floats
    # Stones run through it, so it cannot slide.
    bonded: Flags
    # It ends against a pier, whose masonry goes on beyond its second end.
    sunk: Flags
    # It stands on the ground unless it touches something.
    foot: Flags

    @classmethod
    def of(cls, lines: Floats, behind: Ints, breadth: Floats | float, **given: Any) -> "Edges":
        """Edges with the usual values. Any field may be given for each edge, or once for all."""
        usual = {"ahead": -1, "cut": -1, "plan": RECTANGLE, "core": 0.5, "breadth": breadth}
        values = {**usual, "bonded": False, "sunk": False, "foot": False, **given}
        each = {
            key: value if isinstance(value, np.ndarray) else _repeated(len(lines), value)
            for key, value in values.items()
        }
        return cls(lines, behind, **each)

    @classmethod
    def joined(cls, groups: Sequence["Edges"]) -> "Edges":
        if len(groups) == 1:
            return groups[0]
        return cls(*map(np.concatenate, zip(*(_values_of(group) for group in groups), strict=True)))

    def take(self, chosen: Ints | Flags) -> "Edges":
        return Edges(*(values[chosen] for values in _values_of(self)))

    def along(self, lines: Floats) -> "Edges":
        """The same edges on other lines."""
        # A frozen record is slow to fill in, and a drag may move every part in each frame.
        edges = object.__new__(Edges)
        vars(edges).update(vars(self), lines=lines)
        return edges

    def but(self, **changes: Any) -> "Edges":
        """The edges with other values in some fields."""
        values: Iterable[Any] = map(changes.get, _EDGE_KEYS, _values_of(self))
        return Edges(*values)


_EDGE_KEYS = tuple(each.name for each in dataclasses.fields(Edges))
_values_of = attrgetter(*_EDGE_KEYS)


@dataclass(frozen=True, eq=False)
class Back:
    """The upper surface that loads lie on: a polyline from left to right."""

    points: Floats
    stone: Ints  # of each segment

    def height(self, x: float) -> float:
        return float(np.interp(x, self.points[:, 0], self.points[:, 1]))

    @property
    def reach(self) -> tuple[float, float]:
        """The least and the greatest x of the surface."""
        return float(self.points[0, 0]), float(self.points[-1, 0])


@dataclass(frozen=True, eq=False)
class Bar:
    """A straight member between two points of masonry: a tie, or a strut that is carried."""

    line: Floats
    pulls: bool
    # The greatest force in a tie, and the section of a strut.
    capacity: float = np.inf
    area: float = np.inf
    # The stress that a tie's iron allows, in MPa.
    strength: float = np.inf
    # It stands for the pressure between a dome's lunes, which acts out of the plane.
    ring: bool = False


@dataclass(frozen=True, eq=False)
class Stonework:
    """The stones of one part, numbered from 0, with their joints and faces.

    A cut is a line right through the part, made of one or more joints or faces. The cuts, in order,
    carry the part's line of thrust and the rays of its force polygon.
    """

    volume: Floats
    centroid: Floats
    course: Ints  # the cut that comes before each stone
    corners: Floats  # of all stones, each anticlockwise
    corner_stone: Ints
    outline: Floats
    joints: Edges
    faces: Edges
    cuts: Floats

    back: Back | None = None
    bars: tuple[Bar, ...] = ()
    # A weight in kN that each stone carries at its centroid, such as a lantern or a vault's fill.
    burden: Floats | None = None
    # Drawn with the part, but no part of its stones.
    trim: tuple[Shape, ...] = ()
    # In a dome, the angle in radians of the lune that each side of the section stands for.
    lune: float | None = None
    # The outlines of holes right through it, each clockwise.
    openings: tuple[Floats, ...] = ()

    def moved(self, by: Point) -> "Stonework":
        """The stonework shifted by a vector.

        The last few results are kept, so parts that stay still keep what is known of their stones,
        even if several have one shape.
        """
        if by == (0.0, 0.0):
            return self
        places = self._places
        if (work := places.get(by)) is None:
            if len(places) >= _MOST_PLACES:
                places.clear()
            work = places[by] = self._shifted(by)
        return work

    @lazy
    def _places(self) -> dict[Point, "Stonework"]:
        return {}

    def _shifted(self, by: Point) -> "Stonework":
        points, stretches = self._packed
        shifted = (points + complex(*by)).view(float).reshape(-1, 2)
        centroid, corners, outline, joints, faces, cuts, box, back = [shifted[x] for x in stretches]
        work = object.__new__(Stonework)
        vars(work).update(
            self._fields,
            centroid=centroid,
            corners=corners,
            outline=outline,
            joints=self.joints.along(joints.reshape(-1, 2, 2)),
            faces=self.faces.along(faces.reshape(-1, 2, 2)),
            cuts=cuts.reshape(-1, 2, 2),
            box=box,
            back=self.back and Back(back, self.back.stone),
        )
        if self.bars or self.trim or self.openings:
            step = np.array(by)
            vars(work).update(
                bars=tuple(dataclasses.replace(bar, line=bar.line + step) for bar in self.bars),
                trim=tuple(moved(layer, step) for layer in self.trim),
                openings=tuple(ring + step for ring in self.openings),
            )
        return work

    @lazy
    def _fields(self) -> dict[str, object]:
        return dict(zip(_WORK_KEYS, _work_values_of(self), strict=True))

    @lazy
    def _packed(self) -> tuple[NDArray[np.complex128], list[slice]]:
        """Its chief points in one array, which one sum shifts, and the stretch of each kind."""
        lines = self.joints.lines, self.faces.lines, self.cuts
        back = self.outline[:0] if self.back is None else self.back.points
        kinds = self.centroid, self.corners, self.outline, *lines, self.box, back
        bounds = itertools.accumulate((each.size // 2 for each in kinds), initial=0)
        points = np.concatenate(kinds, axis=None, dtype=float).view(complex)
        return points, list(itertools.starmap(slice, itertools.pairwise(bounds)))

    @lazy
    def polygons(self) -> Objects:
        rings = shapely.linearrings(self.corners, indices=self.corner_stone)
        return np.asarray(shapely.polygons(rings))

    @lazy
    def shape(self) -> shapely.Polygon:
        return shapely.Polygon(self.outline, self.openings)

    @lazy
    def _area_and_perimeter(self) -> tuple[float, float]:
        area = perimeter = 0.0
        for ring in (self.outline, *self.openings):
            corners = np.concatenate([ring, ring[:1]]) @ (1, 1j)
            area += float(np.vdot(corners[:-1], corners[1:]).imag) / 2
            perimeter += float(np.abs(corners[1:] - corners[:-1]).sum())
        return abs(area), perimeter

    @property
    def area(self) -> float:
        return self._area_and_perimeter[0]

    @property
    def perimeter(self) -> float:
        return self._area_and_perimeter[1]

    @property
    def size(self) -> float:
        return stone_size(*self._area_and_perimeter)

    @lazy
    def feet(self) -> tuple[tuple[int, tuple[int, ...]], ...]:
        """The cut of each foot or end, and its faces in order along it."""
        faces = self.faces
        found: list[tuple[int, tuple[int, ...]]] = []
        for face in np.flatnonzero(faces.foot).tolist():
            cut = faces.cut.item(face)
            follows = (
                bool(found)
                and found[-1][0] == cut
                and math.dist(faces.lines[found[-1][1][-1], 1], faces.lines[face, 0]) < 1e-9
            )
            if follows:
                found[-1] = cut, (*found[-1][1], face)
            else:
                found.append((cut, (face,)))
        return tuple(found)

    @lazy
    def back_faces(self) -> Edges:
        """The chords of an arch's back."""
        return self._curved_faces(-1)

    @lazy
    def soffit_faces(self) -> Edges:
        return self._curved_faces(1)

    def _curved_faces(self, down: int) -> Edges:
        """The chords of its curves that look down, or with -1 up."""
        stone = self.corner_stone
        lines = segments(self.corners, self.corners[following_corners(stone)])
        looks = down * (lines[:, 1, 0] - lines[:, 0, 0]) > 0
        # Joints look that way too, and a flat arch has faces of its own there.
        taken = shapely.multilinestrings(np.concatenate([self.cuts, self.faces.lines]))
        free = ~shapely.dwithin(shapely.points(lines.mean(axis=1)), taken, 1e-6 * self.size)
        chosen = looks & free
        return Edges.of(lines[chosen], stone[chosen], float(self.faces.breadth[0]))

    @lazy
    def box(self) -> Floats:
        """The bottom left and top right corners of the box round the outline."""
        return np.array(box_around(self.outline)).reshape(2, 2)


_WORK_KEYS = tuple(each.name for each in dataclasses.fields(Stonework))
_work_values_of = attrgetter(*_WORK_KEYS)


def following_corners(corner_stone: Ints) -> Ints:
    """For each corner, the index of the next corner round the same stone."""
    following = np.arange(1, len(corner_stone) + 1)
    is_last = np.diff(corner_stone, append=-1) != 0
    following[is_last] = np.flatnonzero(np.diff(corner_stone, prepend=-1))
    return following

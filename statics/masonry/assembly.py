"""All the parts of a model as one heap of stones and one list of joints."""

import functools
from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import NDArray

from statics.geometry import Floats, Ints, Point, dot, length, right_of, unit
from statics.masonry.contacts import common_lengths, tolerance
from statics.parts.part import Part, Stonework, stonework

GROUND = -1


@dataclass(frozen=True, eq=False)
class Member:
    """A part in its place in the assembly."""

    part: Part
    work: Stonework
    stones: slice
    # The joints that it has a side in, those of its cuts first and in their order.
    joints: Ints
    # For each of them: its cut or -1, and -1.0 where the part sees it the other way round.
    cut: Ints
    sense: Floats


@dataclass(frozen=True, eq=False)
class Assembly:
    members: tuple[Member, ...]
    weight: Floats
    centroid: Floats
    stone_member: Ints

    ends: Floats
    # The stones (behind, ahead) of each joint. Only `ahead` is ever the ground.
    sides: Ints
    depth: Floats
    # Ground joints that no support asked for.
    assumed: Ints

    # Moments are taken about the centre, and lengths scaled by the extent.
    centre: Floats
    extent: float

    @functools.cached_property
    def middle(self) -> Floats:
        return (self.ends[:, 0] + self.ends[:, 1]) / 2

    @functools.cached_property
    def half_length(self) -> Floats:
        return length(self.ends[:, 1] - self.ends[:, 0]) / 2

    @functools.cached_property
    def tangent(self) -> Floats:
        return unit(self.ends[:, 1] - self.ends[:, 0])

    @functools.cached_property
    def normal(self) -> Floats:
        """From the stone behind into the stone ahead."""
        return right_of(self.tangent)

    @functools.cached_property
    def grounded(self) -> Ints:
        return np.flatnonzero(self.sides[:, 1] == GROUND)

    @functools.cached_property
    def polygons(self) -> NDArray[np.object_]:
        return np.concatenate([member.work.polygons for member in self.members])

    def member(self, name: str) -> Member:
        return next(member for member in self.members if member.part.name == name)

    def member_of(self, stone: int | np.integer) -> Member:
        return self.members[int(self.stone_member[stone])]

    def stone_at(self, point: Point) -> int | None:
        found = np.flatnonzero(shapely.intersects_xy(self.polygons, *point))
        return int(found[0]) if len(found) else None

    def overlaps(self) -> list[tuple[Member, Member]]:
        """Pairs of parts that occupy the same space."""
        if len(self.members) < 2:
            return []
        outlines = np.array([shapely.Polygon(member.work.outline) for member in self.members])
        cores = shapely.buffer(outlines, -tolerance(self.extent), join_style="mitre")
        first, second = shapely.STRtree(cores).query(cores, predicate="intersects")
        pairs = zip(first, second, strict=True)
        return [(self.members[i], self.members[j]) for i, j in pairs if i < j]


@functools.lru_cache(maxsize=4)
def assemble(parts: tuple[Part, ...], supports: tuple[tuple[Point, ...], ...]) -> Assembly:
    """Join the parts where they share an edge, and stand them on the ground."""
    works = [stonework(part) for part in parts]
    counts = [len(work.area) for work in works]
    first_stone = np.cumsum([0, *counts])
    stone_member = np.repeat(np.arange(len(parts)), counts)
    stone_depth = np.array([part.depth for part in parts])[stone_member]
    density = np.array([part.unit_weight for part in parts])[stone_member]
    outline = np.concatenate([work.outline for work in works])
    low, high = outline.min(axis=0), outline.max(axis=0)
    extent = float((high - low).max())

    placed = list(zip(works, first_stone, strict=False))
    faces = np.concatenate([work.faces for work in works])
    face_stone = np.concatenate([work.face_stone + first for work, first in placed])
    is_foot = np.concatenate([work.face_is_foot for work in works])
    contact, behind, ahead, assumed = _contacts(
        faces, stone_member[face_stone], is_foot, np.array(supports), tolerance(extent)
    )

    # One more entry each, for the ground's index of -1.
    face_stone = np.append(face_stone, GROUND)
    face_cut = np.concatenate([*(work.face_cut for work in works), [-1]])
    inner_cut = np.concatenate([work.joint_cut for work in works])
    ends = np.concatenate([*(work.joints for work in works), contact])
    sides = np.concatenate(
        [
            *(work.joint_stones + first for work, first in placed),
            np.column_stack([face_stone[behind], face_stone[ahead]]),
        ]
    )
    cuts = np.concatenate([inner_cut, face_cut[behind]]), np.append(inner_cut, face_cut[ahead])
    owners = np.append(stone_member, -1)[sides]

    def member(index: int) -> Member:
        work, is_behind = works[index], owners[:, 0] == index
        joints = np.flatnonzero(is_behind | (owners[:, 1] == index))
        cut = np.where(is_behind, *cuts)[joints]
        order = np.argsort(np.where(cut < 0, len(work.cuts), cut), kind="stable")
        joints, cut = joints[order], cut[order]
        sense = np.where(is_behind[joints], 1.0, -1.0)
        own, line = ends[joints[cut >= 0]], work.cuts[cut[cut >= 0]]
        sense[cut >= 0] = np.where(dot(own[:, 1] - own[:, 0], line[:, 1] - line[:, 0]) < 0, -1, 1)
        stones = slice(int(first_stone[index]), int(first_stone[index + 1]))
        return Member(parts[index], work, stones, joints, cut, sense)

    return Assembly(
        members=tuple(map(member, range(len(parts)))),
        weight=np.concatenate([work.area for work in works]) * stone_depth * density,
        centroid=np.concatenate([work.centroid for work in works]),
        stone_member=stone_member,
        ends=ends,
        sides=sides,
        depth=np.append(stone_depth, np.inf)[sides].min(axis=1),
        assumed=np.arange(len(ends) - assumed, len(ends)),
        centre=(low + high) / 2,
        extent=extent,
    )


def _contacts(
    faces: Floats, face_member: Ints, is_foot: NDArray[np.bool_], supports: Floats, near: float
) -> tuple[Floats, Ints, Ints, int]:
    """Joints on faces: their ends, their two faces, and how many of the last were assumed."""
    others = faces if face_member[-1] > 0 else faces[:0]
    shared, mine, theirs = common_lengths(faces, others, near, facing=True)
    once = face_member[mine] < face_member[theirs]
    shared, mine, theirs = shared[once], mine[once], theirs[once]
    borne, supported, _ = common_lengths(faces, supports, near, facing=False)

    free = is_foot.copy()
    free[mine] = free[theirs] = free[supported] = False
    feet = np.flatnonzero(free)
    behind = np.concatenate([mine, supported, feet])
    ahead = np.concatenate([theirs, np.full(len(supported) + len(feet), GROUND)])
    return np.concatenate([shared, borne, faces[feet]]), behind, ahead, len(feet)

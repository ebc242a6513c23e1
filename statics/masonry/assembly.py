"""All the parts of a model as one heap of stones, one list of joints, and the bars between."""

import functools
from dataclasses import dataclass, replace

import numpy as np

from statics.base.geometry import (
    Flags,
    Floats,
    Ints,
    Point,
    distance_from,
    length,
    right_of,
    totals,
)
from statics.base.lazy import lazy
from statics.masonry.contacts import Gaps
from statics.masonry.faces import GROUND
from statics.masonry.fitting import fitted
from statics.masonry.ground import Foot
from statics.masonry.joining import Joining, Removal, join
from statics.masonry.no_joint import NoJoint
from statics.masonry.placing import NearMiss
from statics.masonry.props import NO_PROPS, Props
from statics.masonry.spread import Spread
from statics.parts.part import Masonry, Part
from statics.parts.roles import bars_of, stones_of
from statics.parts.stonework import Bar, Edges, Objects, Stonework


@dataclass(frozen=True, eq=False)
class Member:
    """A part of masonry in its place in the assembly."""

    number: int
    part: Masonry
    work: Stonework
    stones: slice
    # The joints that it has a side in, those of its cuts first and in their order.
    joints: Ints
    # For each of them: its cut or -1, and -1.0 where the part sees it the other way round.
    cut: Ints
    sense: Floats
    # How many of them lie in a cut.
    in_cuts: int

    def holds(self, stones: Ints) -> Flags:
        """True for each of the stones that is in this part."""
        return (stones >= int(self.stones.start)) & (stones < int(self.stones.stop))


@dataclass(frozen=True, eq=False)
class Link:
    """A tie or a strut, with the stones that its two ends lie in."""

    part: Part
    bar: Bar
    stones: tuple[int, int]
    # The force in the iron over the force in the section: 1, except in a hoop.
    gearing: float
    capacity: float  # in the section, kN


@dataclass(frozen=True, eq=False)
class Assembly:
    """The stones of all the parts in one numbering, with their joints and bars, in kN and m."""

    members: tuple[Member, ...]
    # For each stone: its weight, any more that it carries at its centroid, and its member.
    weight: Floats
    burden: Floats
    centroid: Floats
    stone_member: Ints
    # The lower left and upper right corners of each member.
    boxes: Floats

    # Only `ahead` is ever the ground.
    joints: Edges
    # The stress that each joint may take, in MPa.
    strength: Floats
    # The joints with ground that no support asked for.
    assumed: Ints
    spread: Spread
    gaps: Gaps
    # Feet that hang over masonry or just miss it, and faces that nearly meet.
    adrift: tuple[Foot, ...]
    misses: tuple[NearMiss, ...]
    # For each joint that the user has removed, where it would lie.
    removed: tuple[Floats, ...]
    # Every bar, with the part that it belongs to.
    bars: tuple[tuple[Part, Bar], ...]
    # The bars that have masonry at both ends.
    links: tuple[Link, ...]

    # Moments are taken about the centre, and lengths scaled by the extent.
    centre: Floats
    extent: float
    # What fill can give back. It comes with the loads.
    props: Props = NO_PROPS

    @property
    def ends(self) -> Floats:
        """The two ends of each joint."""
        return self.joints.lines

    @lazy
    def sides(self) -> Ints:
        """The stones behind and ahead of each joint."""
        return np.array([self.joints.behind, self.joints.ahead]).T.copy()

    @lazy
    def middle(self) -> Floats:
        return (self.ends[:, 0] + self.ends[:, 1]) / 2

    @lazy
    def _runs(self) -> Floats:
        """The vector from each joint's first end to its second."""
        return self.ends[:, 1] - self.ends[:, 0]

    @lazy
    def half_length(self) -> Floats:
        return length(self._runs) / 2

    @lazy
    def core(self) -> Floats:
        """The point about which each joint shrinks, in m from its middle towards its second end."""
        return (2 * self.joints.core - 1) * self.half_length

    @lazy
    def room(self) -> Floats:
        """The distance from each joint's core to its first end, and that to its second."""
        ahead = np.where(self.joints.sunk, np.inf, self.half_length - self.core)
        return np.array([self.half_length + self.core, ahead])

    @lazy
    def tangent(self) -> Floats:
        return self._runs / np.maximum(2 * self.half_length, 1e-300)[:, None]

    @lazy
    def normal(self) -> Floats:
        """Each joint's unit normal, from the stone behind into the stone ahead."""
        return right_of(self.tangent)

    @lazy
    def grounded(self) -> Ints:
        """The joints with the ground."""
        return np.flatnonzero(self.joints.ahead == GROUND)

    @lazy
    def on_soil(self) -> Flags:
        """True for each joint between a footing and the ground."""
        soft = np.array(
            [stones_of(member.part).ground_strength() is not None for member in self.members]
        )
        return np.asarray(
            (self.joints.ahead == GROUND) & soft[self.stone_member[self.joints.behind]]
        )

    @lazy
    def adrift_stones(self) -> Flags:
        """True for each stone of a part that has a foot adrift."""
        stones = np.zeros(len(self.weight), dtype=bool)
        for foot in self.adrift:
            stones[self.members[foot.member].stones] = True
        return stones

    @lazy
    def polygons(self) -> Objects:
        return np.concatenate([member.work.polygons for member in self.members])

    @lazy
    def _listed_boxes(self) -> list[list[list[float]]]:
        """The boxes as lists, which are quicker than an array to go through one by one."""
        return list(self.boxes.tolist())

    def member(self, name: str) -> Member:
        return next(member for member in self.members if member.part.name == name)

    def joints_of(self, member: Member) -> Flags:
        """True for each joint that the member has a side in."""
        has_side = np.zeros(len(self.ends), dtype=bool)
        has_side[member.joints] = True
        return has_side

    def member_of(self, stone: int | np.integer) -> Member:
        return self.members[int(self.stone_member[stone])]

    def stone_at(self, point: Point | Floats, reach: float = 0.0) -> int | None:
        """The stone that holds the point or is within reach of it; a pier's before an arch's."""
        x, y = at = float(point[0]), float(point[1])
        near = [
            number
            for number, ((left, bottom), (right, top)) in enumerate(self._listed_boxes)
            if left - reach <= x <= right + reach and bottom - reach <= y <= top + reach
        ]
        members = (self.members[number] for number in near)
        for member in sorted(members, key=lambda member: member.part.spans):
            if (stone := _stone_at(member.work, at, reach)) is not None:
                return int(member.stones.start + stone)
        return None


@functools.lru_cache(maxsize=64)
def _stone_at(work: Stonework, point: Point, reach: float) -> int | None:
    """The part's nearest stone within reach of a point.

    It makes no polygons, since a drag would need new ones in each frame.
    """
    firsts = np.searchsorted(work.corner_stone, np.arange(len(work.volume) + 1))
    low, high = (each.reduceat(work.corners, firsts[:-1]) for each in (np.minimum, np.maximum))
    near = np.flatnonzero(((low - reach <= point) & (high + reach >= point)).all(axis=1)).tolist()
    rings = ((stone, work.corners[firsts[stone] : firsts[stone + 1]].tolist()) for stone in near)
    distances = [(distance_from(ring, point), stone) for stone, ring in rings]
    distance, stone = min(distances, default=(np.inf, None))
    return stone if distance <= reach else None


@functools.lru_cache(maxsize=4)
def assemble(
    parts: tuple[Part, ...],
    supports: tuple[tuple[Point, ...], ...],
    gap: float | None = None,
    no_joints: tuple[NoJoint, ...] = (),
) -> Assembly:
    """Join the parts where their faces meet, and stand them on the ground.

    `gap` is how far apart two faces may be, in m; None follows the size of the stones.
    """
    layout = fitted(parts, gap)
    works, boxes = layout.works, layout.boxes
    masonry = [part for part in parts if isinstance(part, Masonry)]
    first_stone = np.array(layout.first_stones)
    stone_member = np.arange(len(works)).repeat(first_stone[1:] - first_stone[:-1])
    low, high = boxes[:, 0].min(axis=0), boxes[:, 1].max(axis=0)
    extent = float((high - low).max())
    spans = np.array(layout.spans)

    inner_joints = Edges.joined([work.joints for work in works])
    first = first_stone[:-1].repeat([len(work.joints.cut) for work in works])
    inner_joints = inner_joints.but(
        behind=inner_joints.behind + first, ahead=inner_joints.ahead + first
    )
    found = join(layout, inner_joints, np.array(supports), _removals(no_joints, masonry))
    joints = Edges.joined([inner_joints, found.joints])

    # One more entry each, for the ground's index of -1.
    member_or_ground = np.concatenate([stone_member, [-1]])
    behind, ahead = member_or_ground[joints.behind], member_or_ground[joints.ahead]
    strength = np.array([*(part.strength or np.inf for part in masonry), np.inf])
    soil = np.array([stones_of(part).ground_strength() or np.inf for part in masonry])
    strength = np.minimum(strength[behind], np.where(ahead < 0, soil[behind], strength[ahead]))

    # Every joint as each of its two parts sees it.
    contact = np.arange(len(inner_joints.cut), len(joints.cut))
    joint = np.concatenate([np.arange(len(behind)), contact])
    owner = np.concatenate([behind, ahead[contact]])
    cut = np.concatenate([joints.cut, found.ahead_cut])
    sense = np.array([1.0, -1.0]).repeat([len(behind), len(contact)])
    # A face has its stone behind it. That is against the run of the cuts at an arch's left end,
    # and at a pier's top.
    against_the_run = np.where(spans[owner], cut == 0, cut > 0)
    sense[(joint >= len(inner_joints.cut)) & against_the_run] *= -1
    order = np.lexsort((joint, np.where(cut < 0, len(cut), cut), owner))
    bounds = np.searchsorted(owner[order], np.arange(len(works) + 1)).tolist()
    in_cuts = np.bincount(owner[(owner >= 0) & (cut >= 0)], minlength=len(works)).tolist()
    joint, cut, sense = joint[order], cut[order], sense[order]

    def member(index: int) -> Member:
        own = slice(*bounds[index : index + 2])
        stones = slice(*layout.first_stones[index : index + 2])
        joints = joint[own], cut[own], sense[own], in_cuts[index]
        return Member(index, masonry[index], works[index], stones, *joints)

    density = np.array([stones_of(part).unit_weight() for part in masonry])
    own_bars = [(part, bar) for part, work in zip(masonry, works, strict=True) for bar in work.bars]
    volume, centroid = _with_mortar(
        np.concatenate([work.volume for work in works]),
        np.concatenate([work.centroid for work in works]),
        found,
    )
    burden = np.zeros(len(volume))
    for work, start in zip(works, layout.first_stones, strict=False):
        if work.burden is not None:
            burden[start : start + len(work.burden)] = work.burden
    assembly = Assembly(
        members=tuple(map(member, range(len(works)))),
        weight=volume * density[stone_member],
        burden=burden,
        centroid=centroid,
        stone_member=stone_member,
        boxes=boxes,
        joints=joints,
        strength=np.where(joints.sunk, np.inf, strength),
        assumed=np.arange(len(behind) - found.assumed, len(behind)),
        spread=found.spread,
        gaps=layout.gaps,
        adrift=found.adrift,
        misses=found.misses,
        removed=found.removed,
        bars=(*own_bars, *((part, bar) for part in parts for bar in bars_of(part))),
        links=(),
        centre=(low + high) / 2,
        extent=extent,
    )
    # A bar's stones can be found only once the parts are assembled.
    return replace(assembly, links=_links_of(assembly)) if assembly.bars else assembly


def _links_of(assembly: Assembly) -> tuple[Link, ...]:
    """A link for each bar whose ends lie in two different stones."""
    links = []
    for part, bar in assembly.bars:
        first, last = (assembly.stone_at(end, assembly.gaps.grain) for end in bar.line)
        if first is None or last is None or first == last:
            continue
        member = assembly.member_of(first)
        # A hoop's tension T pulls each lune inwards with T times the lune's angle.
        gearing = 1 / (member.work.lune or 1.0) if member is assembly.member_of(last) else 1.0
        crushing = 1000 * bar.area * (getattr(part, "strength", None) or np.inf)
        capacity = min(bar.capacity / gearing, crushing)
        links.append(Link(part, bar, (first, last), gearing, capacity))
    return tuple(links)


def _removals(no_joints: tuple[NoJoint, ...], masonry: list[Masonry]) -> list[Removal]:
    if not no_joints:
        return []
    numbers = {part.name: number for number, part in enumerate(masonry)}
    removals = []
    for no_joint in no_joints:
        parts = [numbers[name] for name in no_joint.between]
        if len(parts) == 1:
            parts.append(GROUND)
        removals.append(Removal(frozenset(parts), np.array(no_joint.at)))
    return removals


def _with_mortar(volume: Floats, centroid: Floats, found: Joining) -> tuple[Floats, Floats]:
    """Each stone's volume and centroid with half the mortar in its joints.

    Where stones overlap, the mortar is negative.
    """
    filled = found.mortar != 0
    if not filled.any():
        return volume, centroid
    joints = found.joints.take(filled)
    stone = np.concatenate([joints.behind, joints.ahead])
    half = np.tile(found.mortar[filled] / 2, 2)
    # A thin course beside a long joint cannot take so much, or give it up.
    half = np.clip(half, -volume[stone] / 4, volume[stone] / 4)
    arms = np.tile(joints.lines.mean(axis=1), (2, 1)) - centroid[stone]
    whole = np.maximum(volume + totals(stone, half, len(volume)), volume / 4)
    moments = totals(stone, half[:, None] * arms, len(volume))
    return whole, centroid + moments / np.maximum(whole, 1e-300)[:, None]

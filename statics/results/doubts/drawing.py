"""What a verdict takes on trust because of the way that the masonry was drawn."""

import functools
import itertools
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from statics.base.geometry import as_point, distance_to, length
from statics.base.outlines import is_arched
from statics.base.units import rough_length, small_length
from statics.base.wording import Wording, later, phrase
from statics.masonry.assembly import Assembly, Member
from statics.masonry.chains import KEYSTONE, chains_of
from statics.masonry.faces import GROUND
from statics.masonry.places import ON_THE_GROUND, place_of
from statics.masonry.placing import NearMiss
from statics.masonry.walls import footholds, in_walls, ring_joints
from statics.model.model import Model
from statics.parts.roles import stones_of
from statics.parts.stonework import Stonework
from statics.parts.support import Support
from statics.results.doubts.doubt import Suspicion

# Joints whose normals are within this cosine of each other are on one side of a stone.
_ONE_SIDE = 0.7
# A foot or an end that bears on less than this share of its length has only a sliver of a seat.
_LEAST_SEAT = 0.2
# A joint is plumb if the upward part of its normal is less than this.
_PLUMB = 0.1


def drawing_suspicions(assembly: Assembly, model: Model) -> list[Suspicion]:
    """The doubts about the drawing that are known without solving."""
    misses = (_near_miss(assembly, miss) for miss in assembly.misses)
    locks = [*_locked_blocks(assembly), *_locked_rings(assembly)] if model.friction is None else []
    ground = _assumed_ground(assembly, model.supports)
    return [*_rigid_arches(assembly), *ground, *locks, *_wedged_wall(assembly), *misses]


@functools.lru_cache(maxsize=512)
def _spans_a_hollow(work: Stonework) -> bool:
    return len(work.outline) > 4 and is_arched(work.shape)


def _is_keystone(assembly: Assembly, member: Member) -> bool:
    stone = member.stones.start
    rings = (chain.stones for chain in chains_of(assembly) if stone in chain.stones)
    return any(assembly.weight[stone] < KEYSTONE * assembly.weight[ring].sum() for ring in rings)


def _rigid_arches(assembly: Assembly) -> Iterator[Suspicion]:
    """A doubt for each block or pier that is shaped like an arch, but cannot hinge as one."""
    for member in assembly.members:
        work = member.work
        name = member.part.name
        is_block = not len(work.cuts)
        # A pier that spans has two stones in many of its courses.
        has_legs = not member.part.spans and len(work.volume) > 1.1 * len(work.cuts)
        if (is_block or has_legs) and _spans_a_hollow(work) and not _is_keystone(assembly, member):
            made = "one rigid block" if is_block else "a pier of level courses"
            yield Suspicion(
                kind="rigid arch",
                part=name,
                finding=f"“{name}” is shaped like an arch but is {made}, which cannot hinge as an "
                "arch does.",
                remedy="Make it an arch, or lay it in stones.",
                at=as_point(work.box.mean(axis=0)),
                condition=f"“{name}” is really {'a single stone' if is_block else 'corbelled'}",
            )


def _locked_blocks(assembly: Assembly) -> Iterator[Suspicion]:
    """A doubt for the first block that could hang from two joints askew on one side of it."""
    blocks = [each for each in assembly.members if not len(each.work.cuts) and len(each.joints) > 1]
    if not blocks:
        return
    # Only the ground, or stones with joints to spare, can pull against each other.
    counts = np.bincount(assembly.sides.ravel() + 1, minlength=len(assembly.weight) + 1)
    firm = np.append(counts[1:] > 2, True)
    for member in blocks:
        behind, ahead = assembly.sides[member.joints].T
        own = member.holds(behind)
        held = firm[np.where(own, ahead, behind)]
        normals = (assembly.normal[member.joints] * np.where(own, 1, -1)[:, None])[held]
        products = normals @ normals.T
        if ((products > _ONE_SIDE) & (products < 1 - 1e-12)).any():
            yield Suspicion(
                kind="locked block",
                part=member.part.name,
                finding=f"“{member.part.name}” has joints at a slight angle to each other. With no "
                "friction given they hold it as glue would.",
                remedy="Give the model a friction.",
                at=as_point(member.work.centroid[0]),
                condition="no joint can ever slide",
            )
            return


def _locked_rings(assembly: Assembly) -> Iterator[Suspicion]:
    """A doubt if an arch has rings, which with no friction are stronger than any solid arch."""
    if len(joints := np.flatnonzero(ring_joints(assembly))):
        joint = joints[len(joints) // 2]
        first, second = (assembly.member_of(stone).part.name for stone in assembly.sides[joint])
        yield Suspicion(
            kind="locked rings",
            part=first,
            finding=f"No friction is given, so “{first}” and “{second}” hold each other as glue "
            "would. They then carry far more than even a solid arch.",
            remedy="Give the model a friction.",
            at=as_point(assembly.middle[joint]),
            condition="its rings can never slide on each other",
        )


def _wedged_wall(assembly: Assembly) -> Iterator[Suspicion]:
    """A doubt for a wall that has ground only at its sides."""
    grounded = assembly.grounded
    is_only_at_sides = len(grounded) and np.abs(assembly.normal[grounded, 1]).max() < _PLUMB
    if is_only_at_sides and in_walls(assembly).any():
        yield Suspicion(
            kind="wedged",
            part=assembly.member_of(int(in_walls(assembly).argmax())).part.name,
            finding="The wall stands on nothing. It is only wedged between its supports.",
            remedy="Draw what it stands on.",
            at=as_point(assembly.centre),
            condition="its supports grip it, and do not give at all",
        )


def _guessed_ground_joints(assembly: Assembly, supports: Sequence[Support]) -> list[int]:
    """The joints with ground that an import put there, and that no one has vouched for."""
    joints = []
    for support in supports:
        if not support.assumed:
            continue
        line = np.array([support.line])
        distances = [distance_to(line, assembly.middle[joint])[0] for joint in assembly.grounded]
        joints += assembly.grounded[np.array(distances) <= assembly.gaps.grain].tolist()
    return joints


def _assumed_ground(assembly: Assembly, supports: Sequence[Support]) -> Iterator[Suspicion]:
    """A doubt for each place where ground was guessed, or is assumed above the lowest foot."""
    guessed = _guessed_ground_joints(assembly, supports)
    # A lone part needs no ground to be drawn, unless some is and the part does not reach it.
    unreached = bool(supports) and len(assembly.assumed) == len(assembly.grounded)
    joints = list(guessed)
    if len(assembly.members) > 1 or unreached:
        joints += assembly.assumed.tolist()
    if not joints:
        return
    lowest = assembly.ends[assembly.grounded, :, 1].min()
    if unreached:
        lowest = min(lowest, *(y for support in supports for _, y in support.line))
    levels = assembly.ends[..., 1].min(axis=1)
    if len(assembly.grounded) > 2:
        # The rings of one arch share a skewback, which is as low as its lowest point.
        for foothold in footholds(assembly):
            if all(assembly.member_of(x).part.spans for x in assembly.joints.behind[foothold]):
                levels[foothold] = levels[foothold].min()
    heights = levels[joints] - lowest
    named = set()
    for joint, height in zip(joints, heights.tolist(), strict=True):
        is_high = height > assembly.gaps.grain
        if not is_high and joint not in guessed:
            continue
        where = place_of(assembly, joint)
        if where in named:
            continue
        named.add(where)
        name, place = where
        if place == ON_THE_GROUND:
            place = "the foot" if abs(assembly.normal[joint, 1]) > 0.5 else "the end"
        how = phrase(
            "{} above the lowest {}", later(rough_length, height), "ground" if unreached else "foot"
        )
        yield Suspicion(
            kind="assumed ground",
            part=name,
            subject=place,
            finding=phrase(
                "“{}” touches nothing at {}, so fixed ground is assumed there, {}.",
                name,
                place,
                how if is_high else "though the drawing may go on below",
            ),
            remedy="Draw what it stands on, or fixed ground if that is what it is.",
            size=height,
            at=as_point(assembly.middle[joint]),
            condition=f"there is firm ground at {place} of “{name}”",
        )


def _near_miss(assembly: Assembly, miss: NearMiss) -> Suspicion:
    """The doubt for two faces that almost make a joint."""
    first, second = (
        "the ground" if part == GROUND else f"“{assembly.members[part].part.name}”"
        for part in miss.parts
    )
    finding: str | Wording
    if miss.opening is None:
        kind = "sliver"
        finding = f"{first} and {second} share only a sliver, which is no joint."
        remedy = "Give them a real seat."
    else:
        kind = "near miss"
        apart = later(small_length, miss.opening)
        finding = phrase("{} and {} are {} apart, and make no joint.", first, second, apart)
        remedy = "Move one, or widen the model's gap."
    other = miss.parts[1]
    return Suspicion(
        kind=kind,
        part=assembly.members[miss.parts[0]].part.name,
        subject="the ground" if other == GROUND else assembly.members[other].part.name,
        finding=finding,
        remedy=remedy,
        at=as_point(miss.line.mean(axis=0)),
        condition=f"{first} and {second} really stand apart",
    )


def narrow_seats(assembly: Assembly) -> Iterator[Suspicion]:
    """A doubt for each foot or end whose joint is far shorter than it is."""
    if len(assembly.members) <= 1:
        return
    for member in assembly.members:
        name = member.part.name
        faces = member.work.faces
        for cut in {cut for cut, _ in member.work.feet}:
            joints = member.joints[member.cut == cut]
            seat = 2 * float(assembly.half_length[joints].sum())
            lines = faces.lines[faces.foot & (faces.cut == cut)]
            whole = float(length(lines[:, 1] - lines[:, 0]).sum())
            if 0 < seat < _LEAST_SEAT * whole:
                place = stones_of(member.part).place_of_cut(cut, member.work)
                yield Suspicion(
                    kind="sliver",
                    part=name,
                    subject=place,
                    finding=phrase(
                        "At {}, “{}” bears on only {} of its {}.",
                        place,
                        name,
                        later(rough_length, seat),
                        later(rough_length, whole),
                    ),
                    remedy="Give it a real seat.",
                    condition=f"the narrow seat at {place} of “{name}” holds",
                    at=as_point(assembly.middle[joints[0]]),
                    size=whole / seat,
                )


def sunken_rings(assembly: Assembly) -> Iterator[Suspicion]:
    """A doubt for each ring that lies too deep in the one under it to make joints with it."""
    arches = [member for member in assembly.members if member.work.back is not None]
    for outer, inner in itertools.permutations(arches, 2):
        soffit = outer.work.cuts[:, 0]
        if not outer.part.spans or shapely.contains_xy(inner.work.shape, soffit).mean() <= 0.5:
            continue
        if not np.intersect1d(outer.joints, inner.joints).size:
            names = f"“{outer.part.name}” and “{inner.part.name}”"
            yield Suspicion(
                kind="overlap",
                part=outer.part.name,
                subject=inner.part.name,
                finding=f"{names} overlap by more than the gap, and make no joints.",
                remedy="Fit one to the back of the other, or widen the model's gap.",
                condition=f"{names} really carry their loads apart",
                at=as_point(soffit[len(soffit) // 2]),
            )

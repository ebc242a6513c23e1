"""Makes the joints between all the parts of a model, and between them and the ground."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely

from statics.geometry import Floats, Ints, Point, distance_to
from statics.masonry import pairs
from statics.masonry.aligning import aligned
from statics.masonry.contacts import Bed, Contact, Meeting
from statics.masonry.faces import GROUND, Face, Stretch, along, as_lines, straight_runs
from statics.masonry.fitting import Layout
from statics.masonry.ground import Foot, is_adrift, on_supports
from statics.masonry.spread import Spread, spread_out
from statics.parts.part import shifted
from statics.parts.stonework import Edges


class Parting(NamedTuple):
    """The joint that the user has removed between two parts, nearest to a point."""

    parts: frozenset[int]  # with GROUND for the ground
    at: Floats


class NearMiss(NamedTuple):
    """Two faces that nearly meet, and make no joint."""

    parts: tuple[int, int]  # the second may be GROUND
    line: Floats
    # How far apart they are in m; None where they touch, but only by a sliver.
    opening: float | None


@dataclass(frozen=True, eq=False)
class Joining:
    """The joints that are not within a part, and what was found wrong on the way."""

    joints: Edges  # `cut` is that of the part behind
    ahead_cut: Ints
    # The volume of the mortar in each, in m³; negative where the stones overlap.
    mortar: Floats
    # The last this many stand on ground that no support asked for.
    assumed: int
    spread: Spread
    adrift: tuple[Foot, ...]
    misses: tuple[NearMiss, ...]
    # For each parting, the lines of the joints that it removed.
    removed: tuple[Floats, ...]


class _Found(NamedTuple):
    """A contact in the model's coordinates and numbers."""

    parts: tuple[int, int]
    contact: Contact
    # Whether it lies on the end or on the back of an arch, and so is no joint of a wall.
    on_arch: bool


def join(
    layout: Layout, faces: Edges, beds: Edges, supports: Floats, partings: Sequence[Parting]
) -> Joining:
    """`faces` are those of all the parts, and `beds` the joints within them."""
    found, misses = _contacts(layout, supports)
    removed = []
    for parting in partings:
        gone = _parted(found, parting, layout.gaps.grain)
        found = [each for each in found if not any(each is other for other in gone)]
        removed.append(as_lines(each.contact.stretch for each in gone))
    borne = _as_joints(found, beds, layout)
    contacts = [each.contact for each in borne]

    lowest = float(layout.boxes[:, 0, 1].min())
    grounded: list[int] = []
    adrift = []
    for foot in _free_feet(layout, faces, borne):
        if is_adrift(foot, layout.works, layout.spans, lowest, layout.gaps):
            adrift.append(foot)
            continue
        parted = [i for i, x in enumerate(partings) if _parts_foot(x, foot, removed[i], layout)]
        if parted:
            removed[parted[0]] = faces.lines[list(foot.faces)]
        else:
            grounded += foot.faces
    misses += _lone_slivers(found, borne)

    joints = faces.take(np.array(grounded, dtype=np.intp))
    if contacts:
        joints = Edges.joined([_as_edges(contacts, layout), joints])
    stretches = [each.stretch for each in contacts]
    mortar = [
        0.0 if x.other.stone == GROUND else x.opening * x.length * each.breadth * each.plan.area
        for x, each in zip(stretches, contacts, strict=True)
    ]
    return Joining(
        joints=joints,
        ahead_cut=np.array([x.other.cut for x in stretches] + [-1] * len(grounded), dtype=np.intp),
        mortar=np.array(mortar + [0.0] * len(grounded)),
        assumed=len(grounded),
        spread=Spread.of(contacts, len(beds.cut)),
        adrift=tuple(adrift),
        misses=tuple(misses),
        removed=tuple(removed),
    )


def _contacts(layout: Layout, supports: Floats) -> tuple[list[_Found], list[NearMiss]]:
    """Of each two parts that come near each other, and of each part with the supports."""
    found: list[_Found] = []
    misses: list[NearMiss] = []

    def take(parts: tuple[int, int], met: Meeting, origin: Point, on_back: bool = False) -> None:
        for each in met.contacts:
            on_arch = on_back or (layout.spans[parts[0]] and each.stretch.face.cut >= 0)
            found.append(_Found(parts, _placed(each, parts, complex(*origin), layout), on_arch))
        for miss in met.misses:
            line = as_lines([miss])[0] + origin
            if not _is_filled(line, parts, layout):
                misses.append(NearMiss(parts, line, abs(miss.opening)))

    spans, origins, gaps = layout.spans, layout.origins, layout.gaps
    for pair in layout.pairs:
        # A joint is seen from the arch, where one of its parts is an arch.
        first, second = pair[::-1] if spans[pair[1]] > spans[pair[0]] else pair
        work, other = layout.local[first], layout.local[second]
        x, y = origins[first]
        at = shifted(origins[second], (-x, -y))
        if spans[first] > spans[second]:
            met = pairs.arch_and_solid(work, other, at, gaps)
        else:
            met = pairs.solids(work, other, at, gaps, layout.overlaps.get(pair, 0.0))
        take((first, second), met, origins[first])
        if spans[first]:
            met = pairs.on_back(other, work, (-at[0], -at[1]), gaps)
            take((second, first), met, origins[second], on_back=True)
        if spans[second]:
            take(
                (first, second), pairs.on_back(work, other, at, gaps), origins[first], on_back=True
            )
    for number, met in on_supports(layout.works, layout.boxes, supports, gaps):
        take((number, GROUND), met, (0.0, 0.0))
    return found, misses


def _is_filled(line: Floats, parts: tuple[int, int], layout: Layout) -> bool:
    """Whether a third part, such as a thin impost, lies between two faces."""
    middle = line.mean(axis=0)
    inside = ((layout.boxes[:, 0] <= middle) & (middle <= layout.boxes[:, 1])).all(axis=1)
    others = (number for number in np.flatnonzero(inside).tolist() if number not in parts)
    return any(shapely.intersects_xy(layout.works[i].shape, *middle) for i in others)


def _placed(contact: Contact, parts: tuple[int, int], origin: complex, layout: Layout) -> Contact:
    """Moved to the first part's origin, and numbered through the whole model."""
    start, end, opening, face, other = contact.stretch
    own = layout.first_stones[parts[0]]
    theirs = 0 if parts[1] == GROUND else layout.first_stones[parts[1]]
    stretch = Stretch(
        start + origin,
        end + origin,
        opening,
        Face(face.start + origin, face.end + origin, face.stone + own, *face[3:]),
        Face(other.start + origin, other.end + origin, other.stone + theirs, *other[3:]),
    )
    first_joint = layout.first_joints[parts[1]]
    beds = tuple(
        Bed(number + first_joint, sense, at + origin, side, beyond + theirs)
        for number, sense, at, side, beyond in contact.beds
    )
    return Contact(stretch, contact.breadth, contact.plan, contact.core, contact.sliver, beds)


def _parted(found: list[_Found], parting: Parting, grain: float) -> list[_Found]:
    """The contacts along the one straight line that the parting is nearest to."""
    between = [each for each in found if frozenset(each.parts) == parting.parts]
    if not between:
        return []
    stretches = [each.contact.stretch for each in between]
    distances = distance_to(as_lines(stretches), parting.at)
    nearest = stretches[int(distances.argmin())]
    if GROUND in parting.parts and distances.min() > nearest.length:
        return []  # it is meant for assumed ground
    runs = straight_runs(stretches, 2 * grain)
    run = next(run for run in runs if any(each is nearest for each in run))
    return [each for each in between if any(each.contact.stretch is x for x in run)]


def _parts_foot(parting: Parting, foot: Foot, removed: Floats, layout: Layout) -> bool:
    """Whether the parting takes away the ground that this foot would be given."""
    if parting.parts != {foot.member, GROUND}:
        return False
    if len(removed):
        return bool(distance_to(removed, foot.line.mean(axis=0)).min() <= layout.gaps.reach)
    own = layout.works[foot.member].faces
    feet = own.lines[own.foot]
    nearest = distance_to(feet, parting.at).min()
    return bool(distance_to(foot.line[None], parting.at)[0] <= nearest + layout.gaps.grain)


def _as_joints(found: list[_Found], beds: Edges, layout: Layout) -> list[_Found]:
    """Without slivers, with walls aligned, and with one joint for an end that lies across lifts."""
    in_walls = [each for each in found if not each.on_arch and not each.contact.sliver]
    joints = _aligned(in_walls, layout.gaps.grain)
    ends: dict[tuple[int, int], list[_Found]] = {}
    for each in found:
        if each.on_arch:
            ends.setdefault((each.parts[0], each.contact.stretch.face.cut), []).append(each)
    between_parts = {
        (each.contact.stretch.face.stone, each.contact.stretch.other.stone): number
        for number, each in enumerate(joints, len(beds.cut))
    }
    for pieces in ends.values():
        if len(pieces) > 1:
            merged = spread_out(
                [x.contact for x in pieces], between_parts, layout.gaps, on_back=False
            )
            # Each lies on the part that has its first stone.
            parts = {each.contact.stretch.other.stone: each.parts for each in pieces}
            pieces = [_Found(parts[each.stretch.other.stone], each, True) for each in merged]
        joints += [each for each in pieces if not each.contact.sliver]
    return joints


def _aligned(found: list[_Found], grain: float) -> list[_Found]:
    """With the joints of walls aligned. A part with only two joints is in no wall."""
    counts = Counter(part for each in found for part in each.parts if part != GROUND)
    walled = [i for i, x in enumerate(found) if counts[x.parts[0]] > 2 or counts[x.parts[1]] > 2]
    laid = list(found)
    for i, joint in zip(
        walled, aligned([found[i].contact.stretch for i in walled], grain), strict=True
    ):
        laid[i] = found[i]._replace(contact=found[i].contact._replace(stretch=joint))
    return laid


def _free_feet(layout: Layout, faces: Edges, borne: list[_Found]) -> list[Foot]:
    """The feet and ends that have no joint. One may be made of several faces."""
    touched = set()
    for each in borne:
        stretch = each.contact.stretch
        for part, face in zip(each.parts, (stretch.face, stretch.other), strict=True):
            if face.cut >= 0:
                touched.add((part, face.cut))
    free = []
    for number, work in enumerate(layout.local):
        for cut, own in work.feet:
            # A pier on two legs may have only one of them on something.
            if (number, cut) in touched and (
                layout.spans[number] or len(work.feet) == 1 or _bears(number, own, borne, layout)
            ):
                continue
            first = layout.first_faces[number]
            chosen = tuple(first + face for face in own)
            line = np.array([faces.lines[chosen[0], 0], faces.lines[chosen[-1], 1]])
            free.append(Foot(number, cut, chosen, line))
    return free


def _bears(number: int, own: tuple[int, ...], borne: list[_Found], layout: Layout) -> bool:
    """Whether any joint of the part lies on these faces of it."""
    lines = layout.works[number].faces.lines[list(own)]
    for each in borne:
        stretch = each.contact.stretch
        if number in each.parts and abs(along(stretch.way, 1)) > 0.7:
            middle = np.array([stretch.middle.real, stretch.middle.imag])
            if distance_to(lines, middle).min() <= 2 * layout.gaps.grain:
                return True
    return False


def _lone_slivers(found: list[_Found], borne: list[_Found]) -> list[NearMiss]:
    """The slivers by which a part touches others, if it has no real joint with any."""
    slivers = [each for each in found if each.contact.sliver]
    held = {part for each in borne for part in each.parts} | {GROUND} if slivers else set()
    return [
        NearMiss(each.parts, as_lines([each.contact.stretch])[0], None)
        for each in slivers
        if not held.issuperset(each.parts)
    ]


def _as_edges(contacts: list[Contact], layout: Layout) -> Edges:
    stretches = [each.stretch for each in contacts]
    # Two arches that meet are bonded only if both say so.
    bonded = [
        x.face.bonded and (x.other.bonded or not layout.in_span(x.other.stone)) for x in stretches
    ]
    no = np.zeros(len(contacts), dtype=bool)
    return Edges(
        lines=as_lines(stretches),
        behind=np.array([x.face.stone for x in stretches], dtype=np.intp),
        ahead=np.array([x.other.stone for x in stretches], dtype=np.intp),
        cut=np.array([x.face.cut for x in stretches], dtype=np.intp),
        breadth=np.array([each.breadth for each in contacts]),
        plan=np.array([each.plan for each in contacts]),
        core=np.array([each.core for each in contacts]),
        bonded=np.array(bonded),
        sunk=no,
        foot=no,
    )

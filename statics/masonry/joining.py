"""Makes the joints between all the parts of a model, and between them and the ground."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely

from statics.base.geometry import Floats, Ints, distance_to
from statics.base.progress import with_progress
from statics.masonry.aligning import aligned
from statics.masonry.contacts import Contact
from statics.masonry.faces import GROUND, along, as_lines, straight_runs
from statics.masonry.fitting import Layout
from statics.masonry.ground import Foot, is_adrift, on_supports
from statics.masonry.placing import NearMiss, PlacedContact, between, on_assumed_ground, placed
from statics.masonry.spread import Spread, spread_out
from statics.parts.stonework import Edges


class Removal(NamedTuple):
    """The joint that the user has removed between two parts, nearest to a point."""

    parts: frozenset[int]  # with GROUND for the ground
    at: Floats


@dataclass(frozen=True, eq=False)
class Joining:
    """The joints that are not within a part, and what was found wrong on the way."""

    joints: Edges  # `cut` is that of the part behind
    # The cut of the part ahead that each joint lies in.
    ahead_cut: Ints
    # The volume of the mortar in each, in m³; negative where the stones overlap.
    mortar: Floats
    # The last this many stand on ground that no support asked for.
    assumed: int
    spread: Spread
    adrift: tuple[Foot, ...]
    misses: tuple[NearMiss, ...]
    # For each removal, the lines of the joints that it removed.
    removed: tuple[Floats, ...]


def join(layout: Layout, beds: Edges, supports: Floats, removals: Sequence[Removal]) -> Joining:
    """Make the joints between parts, remove those that the user has, and ground the free feet.

    `beds` are the joints within all the parts.
    """
    found, misses = _contacts(layout, supports)
    removed = []
    for removal in removals:
        gone = _removed_contacts(found, removal, layout.gaps.grain)
        found = [each for each in found if not any(each is other for other in gone)]
        removed.append(as_lines(each.contact.stretch for each in gone))
    kept = _as_joints(found, beds, layout)
    misses += _lone_slivers(found, kept)

    lowest = float(layout.boxes[:, 0, 1].min())
    assumed: list[PlacedContact] = []
    adrift = []
    for foot in _free_feet(layout, kept):
        if is_adrift(foot, layout.works, layout.spans, lowest, layout.gaps):
            adrift.append(foot)
            continue
        removing = [
            i for i, x in enumerate(removals) if _removes_ground(x, foot, removed[i], layout)
        ]
        if removing:
            removed[removing[0]] = layout.works[foot.member].faces.lines[list(foot.faces)]
        else:
            assumed += on_assumed_ground(layout.sites[foot.member], foot.faces)

    contacts = [each.contact for each in (*kept, *assumed)]
    return Joining(
        joints=_as_edges(contacts, layout),
        ahead_cut=np.array([each.stretch.other.cut for each in contacts], dtype=np.intp),
        mortar=np.array([_mortar_in(each) for each in contacts]),
        assumed=len(assumed),
        spread=Spread.of(contacts, len(beds.cut)),
        adrift=tuple(adrift),
        misses=tuple(misses),
        removed=tuple(removed),
    )


def _mortar_in(contact: Contact) -> float:
    """The volume between the two faces, in m³; negative where they overlap."""
    stretch = contact.stretch
    if stretch.other.stone == GROUND or abs(stretch.opening) < 1e-9 * stretch.length:
        return 0.0
    return stretch.opening * stretch.length * contact.breadth * contact.plan.area


def _contacts(layout: Layout, supports: Floats) -> tuple[list[PlacedContact], list[NearMiss]]:
    """The contacts and near misses between parts, and between each part and the supports."""
    if not layout.pairs and not len(supports):
        return [], []
    sites, gaps = layout.sites, layout.gaps
    meetings = [
        between(sites[first], sites[second], gaps, layout.overlaps.get((first, second), 0.0))
        for first, second in with_progress(layout.pairs, "the joints")
    ]
    meetings += [placed(met, sites[number], None) for number, met in on_supports(layout, supports)]
    found = [each for contacts, _ in meetings for each in contacts]
    misses = (each for _, missed in meetings for each in missed)
    return found, [miss for miss in misses if not _is_filled(miss.line, miss.parts, layout)]


def _is_filled(line: Floats, parts: tuple[int, int], layout: Layout) -> bool:
    """Whether a third part, such as a thin impost, lies between two faces."""
    middle = line.mean(axis=0)
    inside = ((layout.boxes[:, 0] <= middle) & (middle <= layout.boxes[:, 1])).all(axis=1)
    others = (number for number in np.flatnonzero(inside).tolist() if number not in parts)
    return any(shapely.intersects_xy(layout.works[i].shape, *middle) for i in others)


def _removed_contacts(
    found: list[PlacedContact], removal: Removal, grain: float
) -> list[PlacedContact]:
    """The contacts along the one straight line that the removal is nearest to."""
    shared = [each for each in found if frozenset(each.parts) == removal.parts]
    if not shared:
        return []
    stretches = [each.contact.stretch for each in shared]
    distances = distance_to(as_lines(stretches), removal.at)
    nearest = stretches[int(distances.argmin())]
    if GROUND in removal.parts and distances.min() > nearest.length:
        return []  # it is meant for assumed ground
    runs = straight_runs(stretches, 2 * grain)
    run = next(run for run in runs if any(each is nearest for each in run))
    return [each for each in shared if any(each.contact.stretch is x for x in run)]


def _removes_ground(removal: Removal, foot: Foot, removed: Floats, layout: Layout) -> bool:
    """Whether the removal takes away the ground that this foot would be given."""
    if removal.parts != {foot.member, GROUND}:
        return False
    if len(removed):
        return bool(distance_to(removed, foot.line.mean(axis=0)).min() <= layout.gaps.reach)
    own = layout.works[foot.member].faces
    feet = own.lines[own.foot]
    nearest = distance_to(feet, removal.at).min()
    return bool(distance_to(foot.line[None], removal.at)[0] <= nearest + layout.gaps.grain)


def _as_joints(found: list[PlacedContact], beds: Edges, layout: Layout) -> list[PlacedContact]:
    """The contacts that become joints.

    Slivers are dropped, walls are aligned, and an arch's end across lifts makes one joint.
    """
    if not found:
        return []
    in_walls = [each for each in found if not each.on_arch and not each.contact.sliver]
    joints = _aligned(in_walls, layout.gaps.grain)
    ends: dict[tuple[int, int], list[PlacedContact]] = {}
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
            pieces = [PlacedContact(parts[each.stretch.other.stone], each, True) for each in merged]
        joints += [each for each in pieces if not each.contact.sliver]
    return joints


def _aligned(found: list[PlacedContact], grain: float) -> list[PlacedContact]:
    """The contacts, with those of walls aligned. A part with only two joints is in no wall."""
    counts = Counter(part for each in found for part in each.parts if part != GROUND)
    walled = [i for i, x in enumerate(found) if counts[x.parts[0]] > 2 or counts[x.parts[1]] > 2]
    laid = list(found)
    stretches = aligned([found[i].contact.stretch for i in walled], grain)
    for i, joint in zip(walled, stretches, strict=True):
        laid[i] = found[i]._replace(contact=found[i].contact._replace(stretch=joint))
    return laid


def _free_feet(layout: Layout, kept: list[PlacedContact]) -> list[Foot]:
    """The feet and ends that have no joint. One may be made of several faces."""
    touched = set()
    for each in kept:
        stretch = each.contact.stretch
        for part, face in zip(each.parts, (stretch.face, stretch.other), strict=True):
            if face.cut >= 0:
                touched.add((part, face.cut))
    free = []
    for number, work, *_ in layout.sites:
        for cut, own in work.feet:
            # A pier on two legs may have only one of them on something.
            if (number, cut) in touched and (
                layout.spans[number]
                or len(work.feet) == 1
                or _has_joint_on(number, own, kept, layout)
            ):
                continue
            lines = layout.works[number].faces.lines
            line = lines[own[0]] if len(own) == 1 else lines[[own[0], own[-1]], [0, 1]]
            free.append(Foot(number, cut, own, line))
    return free


def _has_joint_on(
    number: int, own: tuple[int, ...], kept: list[PlacedContact], layout: Layout
) -> bool:
    """Whether any joint of the part lies on these faces of it."""
    lines = layout.works[number].faces.lines[list(own)]
    for each in kept:
        stretch = each.contact.stretch
        if number in each.parts and abs(along(stretch.way, 1)) > 0.7:
            middle = np.array([stretch.middle.real, stretch.middle.imag])
            if distance_to(lines, middle).min() <= 2 * layout.gaps.grain:
                return True
    return False


def _lone_slivers(found: list[PlacedContact], kept: list[PlacedContact]) -> list[NearMiss]:
    """The slivers by which a part touches others, if it has no real joint with any."""
    slivers = [each for each in found if each.contact.sliver]
    if not slivers:
        return []
    held = {part for each in kept for part in each.parts} | {GROUND}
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
    none = np.zeros(len(contacts), dtype=bool)
    return Edges(
        lines=as_lines(stretches),
        behind=np.array([x.face.stone for x in stretches], dtype=np.intp),
        ahead=np.array([x.other.stone for x in stretches], dtype=np.intp),
        cut=np.array([x.face.cut for x in stretches], dtype=np.intp),
        breadth=np.array([each.breadth for each in contacts]),
        plan=np.array([each.plan for each in contacts], dtype=object),
        core=np.array([each.core for each in contacts]),
        bonded=np.array(bonded, dtype=bool),
        sunk=none,
        foot=none,
    )

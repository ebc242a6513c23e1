"""Makes the joints between all the parts of a model, and between them and the ground."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from statics.geometry import Floats, Ints, distance_to
from statics.masonry.aligning import aligned
from statics.masonry.contacts import Contact, Meeting, bearing, meeting
from statics.masonry.faces import GROUND, Face, Stretch, along, as_lines, straight_runs
from statics.masonry.fitting import Layout
from statics.masonry.ground import Foot, is_adrift, on_supports
from statics.masonry.spread import Crossing, Spread, spread_out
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
    # Whether it is a piece of an arch's end, or of a foot on an arch's back.
    kind: str = ""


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
    contacts, crossings, borne = _spread_out(found, beds, layout)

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
        spread=Spread.of(crossings),
        adrift=tuple(adrift),
        misses=tuple(misses),
        removed=tuple(removed),
    )


def _contacts(layout: Layout, supports: Floats) -> tuple[list[_Found], list[NearMiss]]:
    """Of each two parts that come near each other, and of each part with the supports."""
    found: list[_Found] = []
    misses: list[NearMiss] = []

    def take(parts: tuple[int, int], met: Meeting, origin: complex, on_back: bool = False) -> None:
        first, second = parts
        for each in met.contacts:
            stretch = _placed(each.stretch, parts, origin, layout)
            is_end = layout.spans[first] and stretch.face.cut >= 0
            on_solid = second != GROUND and not layout.spans[second]
            kind = "back" if on_back else "end" if is_end and on_solid else ""
            found.append(_Found(parts, Contact(stretch, *each[1:]), kind))
        for miss in met.misses:
            line = as_lines([miss])[0] + (origin.real, origin.imag)
            misses.append(NearMiss(parts, line, miss.opening))

    def offset(first: int, second: int) -> tuple[float, float]:
        x, y = layout.origins[first]
        return shifted(layout.origins[second], (-x, -y))

    for pair in layout.pairs:
        # A joint is seen from the arch, where one of its parts is an arch.
        first, second = pair[::-1] if layout.spans[pair[1]] > layout.spans[pair[0]] else pair
        works = layout.local[first], layout.local[second]
        overlap = layout.overlaps.get(pair, 0.0)
        met = meeting(
            *works, offset(first, second), layout.gaps, overlap, is_arch=layout.spans[first]
        )
        take((first, second), met, complex(*layout.origins[first]))
        for upper, arch in ((second, first), (first, second)):
            if layout.spans[arch]:
                works = layout.local[upper], layout.local[arch]
                met = bearing(*works, offset(upper, arch), layout.gaps)
                if met.contacts or met.misses:
                    take((upper, arch), met, complex(*layout.origins[upper]), on_back=True)
    for number, met in on_supports(layout.works, layout.boxes, supports, layout.gaps):
        take((number, GROUND), met, 0j)
    return found, misses


def _placed(stretch: Stretch, parts: tuple[int, int], origin: complex, layout: Layout) -> Stretch:
    """Moved to the part's origin, and with its stones numbered through the whole model."""

    def placed(face: Face, part: int) -> Face:
        stone = GROUND if part == GROUND else face.stone + layout.first_stones[part]
        return Face(face.start + origin, face.end + origin, stone, *face[3:])

    return Stretch(
        stretch.start + origin,
        stretch.end + origin,
        stretch.opening,
        placed(stretch.face, parts[0]),
        placed(stretch.other, parts[1]),
    )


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


def _spread_out(
    found: list[_Found], beds: Edges, layout: Layout
) -> tuple[list[Contact], list[tuple[int, Crossing]], list[_Found]]:
    """The joints, the beds that end on them, and the contacts that went into them."""
    borne = [each for each in found if not each.kind and not each.contact.sliver]
    contacts = _aligned(borne, layout.gaps.grain)
    groups: dict[tuple[str, int, int], list[_Found]] = {}
    for each in found:
        if each.kind:
            face = each.contact.stretch.face
            groups.setdefault((each.kind, face.stone, face.cut), []).append(each)
    numbers: dict[tuple[int, int], int] = {}
    if any(len(group) > 1 for group in groups.values()):
        sides = [*zip(beds.behind.tolist(), beds.ahead.tolist(), strict=True)]
        sides += [(each.stretch.face.stone, each.stretch.other.stone) for each in contacts]
        numbers = {stones: number for number, stones in enumerate(sides)}
    crossings: list[tuple[int, Crossing]] = []
    for (kind, _, _), group in groups.items():
        pieces = [each.contact for each in group]
        joints = spread_out(pieces, numbers, layout.gaps, on_back=kind == "back")
        borne += group if joints else []
        for joint, crossed in joints:
            crossings += [(len(beds.cut) + len(contacts), crossing) for crossing in crossed]
            contacts.append(joint)
    return contacts, crossings, borne


def _aligned(found: list[_Found], grain: float) -> list[Contact]:
    """With the joints of walls aligned. A stone with only two joints is in no wall."""
    counts = Counter(part for each in found for part in each.parts if part != GROUND)
    contacts = [each.contact for each in found]
    walled = [i for i, each in enumerate(found) if max(counts[x] for x in each.parts) > 2]
    joints = aligned([contacts[i].stretch for i in walled], grain)
    for i, joint in zip(walled, joints, strict=True):
        contacts[i] = contacts[i]._replace(stretch=joint)
    return contacts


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
    held = {part for each in borne for part in each.parts} | {GROUND}
    return [
        NearMiss(each.parts, as_lines([each.contact.stretch])[0], None)
        for each in found
        if each.contact.sliver and not held.issuperset(each.parts)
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

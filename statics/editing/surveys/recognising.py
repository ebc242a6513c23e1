"""Sorts the shapes of a section into arches, flyers, piers and blocks."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from statics.base.errors import ModelError
from statics.base.geometry import Floats, distance_to, length
from statics.base.outlines import closed_up, is_arched, polygons_in, thickness_of
from statics.editing.surveys.arches import arch_of
from statics.editing.surveys.remarks import Remarks
from statics.editing.surveys.shapes import part_of
from statics.editing.surveys.silhouettes import cut_apart
from statics.masonry.assembly import Assembly, Member, assemble
from statics.masonry.chains import ALIKE, KEYSTONE, LEAST_TURN, Chain, chains_of
from statics.parts.part import Masonry
from statics.parts.roles import stonework

# A stone of more than this many times the usual area is no voussoir, and no mere block.
_LARGE = 4.0
# An import gives up after cutting this many outlines that lie across others.
_MOST_CROSSED = 100


@dataclass(frozen=True)
class ImportSettings:
    """The user's choices for what to make of a drawing's shapes."""

    kind: str  # One of `shapes.PART_KINDS`.
    unit_weight: float  # kN/m³
    voussoirs: int
    gap: float | None = None  # m


def parts_of(
    shapes: Sequence[shapely.Polygon], settings: ImportSettings, remarks: Remarks
) -> list[Masonry]:
    """Return parts from the ground up: one for each shape, or for each ring of voussoirs."""
    shapes, assembly = _without_overlaps(shapes, settings, remarks)
    if settings.kind in ("block", "pier"):
        parts = [_make_part(shape, settings.kind, settings, remarks) for shape in shapes]
    else:
        parts = _recognised_parts(shapes, assembly, settings, remarks)
    return [parts[i] for i in _from_the_ground_up([stonework(part).shape for part in parts])]


def _from_the_ground_up(shapes: Sequence[shapely.Polygon]) -> list[int]:
    """Return the shapes' indices, lowest first. Nearly level ones run from left to right."""
    boxes = shapely.bounds(shapes).reshape(-1, 2, 2)
    rows = (boxes[:, 0, 1] / (5e-3 * np.ptp(boxes, axis=(0, 1)).max())).round()
    return [int(i) for i in np.lexsort((boxes[:, 0, 0], rows))]


def _blames_settings(error: ModelError) -> bool:
    """True if a part was refused for a figure that the user gave, and not for its outline."""
    return error.place[:1] in (("unit_weight",), ("voussoirs",))


def _make_part(
    shape: shapely.Polygon, kind: str, settings: ImportSettings, remarks: Remarks
) -> Masonry:
    try:
        part = part_of(shape, kind, settings.unit_weight, settings.voussoirs)
        stonework(part)
    except ModelError as error:
        if _blames_settings(error):
            raise
        at = remarks.place(np.array(shape.exterior.coords[0]))
        raise ModelError(f"the outline at {at} makes no {kind}: {error}") from None
    return part


def _as_blocks(
    shapes: Sequence[shapely.Polygon], settings: ImportSettings, remarks: Remarks
) -> Assembly:
    blocks = [_make_part(shape, "block", settings, remarks) for shape in shapes]
    return assemble(tuple(replace(x, name=str(i)) for i, x in enumerate(blocks)), (), settings.gap)


def _without_overlaps(
    shapes: Sequence[shapely.Polygon], settings: ImportSettings, remarks: Remarks
) -> tuple[list[shapely.Polygon], Assembly]:
    """Return the shapes and their assembly as blocks. One that others overlap is cut up first."""
    for _ in range(_MOST_CROSSED):
        shapes = [shapes[i] for i in _from_the_ground_up(shapes)]
        try:
            return shapes, _as_blocks(shapes, settings, remarks)
        except ModelError as error:
            if error.place[:1] != ("part",):
                raise
            shape = shapes.pop(int(error.place[1]))
        rest = shape.difference(shapely.union_all([x for x in shapes if x.intersects(shape)]))
        least_width = shape.area / shape.length / 10
        pieces = [piece for piece in polygons_in(rest) if piece.area / piece.length > least_width]
        if pieces:
            remarks.list_place(
                "Kept only the pieces of each outline that others cut through:", shape
            )
        else:
            remarks.left_out("outline that others cover", shape)
        shapes += pieces
    raise ModelError(f"over {_MOST_CROSSED} of its outlines lie across others. Hide some layers.")


def _recognised_parts(
    shapes: list[shapely.Polygon], assembly: Assembly, settings: ImportSettings, remarks: Remarks
) -> list[Masonry]:
    """Make arches of the rings and of the shapes that span, and piers or blocks of the rest."""
    # These pieces were cut out of an outline as its arches. The cuts are no real joints.
    spanning: set[int] = set()
    if settings.kind == "auto":
        pieces = [
            piece
            for shape in shapes
            for piece in _arches_and_piers(shape, assembly, settings, remarks)
        ]
        if len(pieces) > len(shapes):
            shapes = [shape for shape, _ in pieces]
            spanning = {number for number, (_, spans) in enumerate(pieces) if spans}
            assembly = _as_blocks(shapes, settings, remarks)
    form = None if settings.kind == "auto" else settings.kind
    parts: list[Masonry] = []
    done: set[int] = set()
    for chain in chains_of(assembly):
        ring = _without_abutments(assembly, chain)
        arch = _arch_of_voussoirs(assembly, ring, shapes, form, settings)
        if arch is None:  # Its end stones may be skewbacks.
            ring = Chain(ring.stones[1:-1], ring.joints[1:-1], ring.sense[1:-1])
            arch = _arch_of_voussoirs(assembly, ring, shapes, form, settings)
        stones = ring.stones.tolist()
        if arch is not None and spanning.isdisjoint(stones):
            parts.append(arch)
            done.update(stones)
    for member in (each for each in assembly.members if each.number not in done):
        shape = shapes[member.number]
        spans = member.number in spanning or _spans(assembly, member)
        if spans and (arch := _arch_or_none(shape, form, settings)) is not None:
            parts.append(arch)
            done.add(member.number)
    rest = [member for member in assembly.members if member.number not in done]
    # Outlines that stand apart are made what was asked for. Those that are built together are not.
    stand_apart = not len(assembly.ends) and not assembly.misses
    if form and not done and stand_apart:
        return [_make_part(shape, form, settings, remarks) for shape in shapes]
    if form:
        remarks.count(f"Sorted {{}} that made no {form} by shape.", len(rest), "outline")
    usual_area = float(np.median([member.work.area for member in assembly.members]))
    in_rings = _stones_of_rings(assembly)
    for member in rest:
        kind = "block" if member.number in in_rings else _solid_kind(assembly, member, usual_area)
        parts.append(_make_part(shapes[member.number], kind, settings, remarks))
    return parts


def _stones_of_rings(assembly: Assembly) -> set[int]:
    """Return the blocks that lie between radial joints. However large, they are no piers."""
    found = set()
    for chain in chains_of(assembly):
        if len(chain.stones) >= 5 and chain.turn(assembly) > LEAST_TURN:
            for stone in chain.stones.tolist():
                member = assembly.members[stone]
                joints = np.intersect1d(member.joints, chain.joints)
                neighbours = set(assembly.sides[joints].ravel().tolist()) - {stone, -1}
                areas = [assembly.members[x].work.area for x in neighbours]
                alike = member.work.area < ALIKE * min(areas)
                if alike and (np.abs(assembly.tangent[joints, 1]) > 0.1).any():
                    found.add(stone)
    return found


def _arches_and_piers(
    shape: shapely.Polygon, assembly: Assembly, settings: ImportSettings, remarks: Remarks
) -> list[tuple[shapely.Polygon, bool]]:
    """Return a section cut into its arches and the rest, with True beside each arch.

    The shape is left whole unless every piece that spans makes an arch.
    """
    pieces = cut_apart(shape, assembly.gaps.grain)
    arches = [piece for piece, spans in pieces if spans]
    if not arches or not all(_arch_or_none(arch, None, settings) for arch in arches):
        return [(shape, False)]
    if len(arches) == 1 and all(spans or _is_stub(x, arches[0]) for x, spans in pieces):
        return [(shape, False)]
    remarks.list_place("Cut the arches from the piers in each outline that holds both:", shape)
    return pieces


def _is_stub(piece: shapely.Polygon, arch: shapely.Polygon) -> bool:
    """True if a piece is only the foot of the ring, as in a stilted or a horseshoe arch."""
    _, bottom, _, top = piece.bounds
    left, _, right, _ = arch.bounds
    return top - bottom < 0.4 * (right - left) and thickness_of(piece) < 1.35 * thickness_of(arch)


def _arch_or_none(
    shape: shapely.Polygon, form: str | None, settings: ImportSettings, joints: Floats | None = None
) -> Masonry | None:
    """Return the arch that fills a shape to within 3 % of its area, or None if there is none."""
    if shape.interiors:
        return None
    try:
        arch = arch_of(shape, form, settings.unit_weight, settings.voussoirs, joints)
        volume = float(stonework(arch).volume.sum())
    except ModelError as error:
        if _blames_settings(error):
            raise
        return None
    return arch if abs(volume / shape.area - 1) < 0.03 else None


def _arch_of_voussoirs(
    assembly: Assembly,
    ring: Chain,
    shapes: Sequence[shapely.Polygon],
    form: str | None,
    settings: ImportSettings,
) -> Masonry | None:
    """Return the arch that a chain of stones makes, with their joints, or None if it makes none."""
    stones = [shapes[i] for i in ring.stones]
    if len(stones) < 2:
        return None
    thickness = 2 * float(np.median(assembly.half_length[ring.joints]))
    # Two piers and the flat arch between them are a chain too.
    if len(stones) < 5 and any(x.area > 6 * thickness**2 and not is_arched(x) for x in stones):
        return None
    mass, *_ = polygons_in(closed_up(stones, assembly.gaps.open))
    if not (ring.turn(assembly) > LEAST_TURN or is_arched(mass)):
        return None
    # Masonry that is built against its back would lose those joints.
    joints = np.concatenate(
        [assembly.members[i].joints for i in ring.stones[1:-1]] or [ring.joints]
    )
    back_joints = np.setdiff1d(joints, ring.joints)
    if 2 * assembly.half_length[back_joints].sum() > mass.length / 6:
        return None
    # A piece that is itself curved like an arch is a length of ring, and no one stone.
    all_drawn = not any(is_arched(x) for x in stones if x.area > KEYSTONE * mass.area)
    count = len(stones) if all_drawn else max(settings.voussoirs, len(stones))
    whole = shapely.Polygon(mass.exterior)
    arch = _arch_or_none(whole, form, replace(settings, voussoirs=count), ring.cuts(assembly))
    return arch if arch and _keeps_its_joints(assembly, ring, arch) else None


def _keeps_its_joints(assembly: Assembly, ring: Chain, arch: Masonry) -> bool:
    """True if an arch has the joints of the stones it was made of, and ends where they bear."""
    cuts = stonework(arch).cuts
    sizes = length(cuts[:, 1] - cuts[:, 0])
    if sizes.min() < 0.8 * min(assembly.half_length[ring.joints]):
        return False
    for stone in ring.stones[[0, -1]]:
        others = np.setdiff1d(assembly.members[stone].joints, ring.joints)
        misses = (distance_to(cuts[[0, -1]], assembly.middle[joint]).min() for joint in others)
        if min(misses, default=0.0) > 2 * assembly.gaps.grain:
            return False
    return True


def _without_abutments(assembly: Assembly, chain: Chain) -> Chain:
    """Return the chain without the piers at its ends, and with only the joints between stones."""
    sides = assembly.sides[chain.joints]
    inner = np.isin(sides, chain.stones).all(axis=1)
    joints, sense = chain.joints[inner], chain.sense[inner]
    areas = np.array([assembly.member_of(stone).work.area for stone in chain.stones])
    cuts = 2 * assembly.half_length[joints]
    # The stones nearest the crown are surely voussoirs.
    highest = np.argsort(-assembly.centroid[chain.stones, 1])[: max(len(areas) // 2, 1)]
    usual_area = float(np.median(areas[highest]))
    thickness = float(np.median(cuts))

    def is_abutment(place: int, joint: int) -> bool:
        corners = assembly.member_of(chain.stones[place]).work.outline
        breadth = float(np.ptp(corners @ assembly.tangent[joints[joint]]))
        is_level = abs(assembly.tangent[joints[joint], 1]) < 0.05
        return bool(areas[place] > _LARGE * usual_area or (is_level and breadth > 1.2 * thickness))

    crown = int(highest[0])
    first = max((i + 1 for i in range(crown) if is_abutment(i, i)), default=0)
    last = min(
        (i for i in range(crown + 1, len(areas)) if is_abutment(i, i - 1)), default=len(areas)
    )
    return Chain(chain.stones[first:last], joints[first : last - 1], sense[first : last - 1])


def _outward_normals(assembly: Assembly, member: Member) -> Floats:
    """Return the normal of each joint of a block, pointing out of it."""
    own = member.holds(assembly.joints.behind[member.joints])
    return np.asarray(assembly.normal[member.joints] * np.where(own, 1.0, -1.0)[:, None])


def _spans(assembly: Assembly, member: Member) -> bool:
    """True if a block bridges a void. A spandrel is hollow underneath too, but rests on a ring."""
    beds = member.joints[_outward_normals(assembly, member)[:, 1] < -0.3]
    bedded_width = float(np.ptp(assembly.ends[beds, :, 0], axis=1).sum())
    if bedded_width > 0.6 * np.ptp(member.work.box[:, 0]):
        return False
    return is_arched(member.work.shape) or _is_strut(assembly, member)


def _is_strut(assembly: Assembly, member: Member) -> bool:
    """True if a block is long and wedged between two joints, like a straight flyer or flat arch."""
    if len(member.joints) < 2 or member.work.area < 0.6 * member.work.shape.convex_hull.area:
        return False
    middles = assembly.middle[member.joints]
    across, up = np.ptp(middles, axis=0)
    slender = np.hypot(across, up) > 1.4 * member.work.size
    ends_only = 2 * assembly.half_length[member.joints].sum() < member.work.perimeter / 3
    # One that lies level on beds is a lintel.
    butts = (np.abs(assembly.normal[member.joints, 0]) > 0.3).sum() > 1
    return bool(slender and ends_only and up < 3 * across and (butts or up > 0.25 * across))


def _solid_kind(assembly: Assembly, member: Member, usual_area: float) -> str:
    """Return "pier" for a tall or large shape that stands on its own bed, and else "block"."""
    work = member.work
    width, height = np.ptp(work.box, axis=0)
    large = work.area > _LARGE * usual_area or work.area > (assembly.extent / 12) ** 2
    if not (work.openings or (large and height > 0.5 * width) or height > 1.8 * width):
        return "block"
    neighbours = set(assembly.sides[member.joints].ravel().tolist()) - {member.stones.start}
    alike = [
        x for x in neighbours if 1 / ALIKE < assembly.member_of(x).work.area / work.area < ALIKE
    ]
    if len(alike) > 1 and not large and not work.openings:
        return "block"
    outwards = _outward_normals(assembly, member)
    under = outwards[outwards[:, 1] < -0.3]
    if len(under) and (np.abs(under[:, 0]) > 0.1).all() and not work.openings:
        return "block"  # A pier's beds are level.
    beds = assembly.ends[member.joints[outwards[:, 1] < -0.9], :, 0]
    if beds.size:
        x = work.centroid[0, 0]
        is_over_a_bed = ((beds.min(axis=1) <= x) & (x <= beds.max(axis=1))).any()
        is_lintel = not is_over_a_bed and height < width
        return "block" if is_lintel else "pier"
    # With no bed it stands on the ground, unless it is wedged between others up in the air.
    lowest = assembly.boxes[:, 0, 1].min()
    return "pier" if work.box[0, 1] - lowest < height or not len(member.joints) else "block"

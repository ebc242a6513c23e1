"""Sorts the shapes of a section into arches, flyers, piers and blocks."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from statics.errors import ModelError
from statics.masonry.assembly import Assembly, Member, assemble
from statics.masonry.chains import LEAST_TURN, Chain, chains_of
from statics.outlines import closed_up, is_arched, polygons_in
from statics.parts.part import Masonry, stonework
from statics.surveys.arches import arch_of
from statics.surveys.remarks import Remarks
from statics.surveys.shapes import part_of
from statics.surveys.silhouettes import cut_apart

# A stone of more than this many times the usual area is no voussoir, and no mere block.
LARGE = 4.0


@dataclass(frozen=True)
class Recipe:
    """What to make of the shapes."""

    kind: str
    unit_weight: float
    voussoirs: int
    gap: float | None = None


def parts_of(shapes: Sequence[shapely.Polygon], recipe: Recipe, remarks: Remarks) -> list[Masonry]:
    """A part of each shape, but one arch of a ring of voussoirs. They run from the ground up."""
    if recipe.kind in ("block", "pier"):
        parts = [_made(shape, recipe.kind, recipe, remarks) for shape in shapes]
    else:
        parts = _sorted_out(shapes, recipe, remarks)
    boxes = np.array([stonework(part).box for part in parts])
    # Feet that are level but for their roughness are taken from left to right.
    rows = (boxes[:, 0, 1] / (5e-3 * np.ptp(boxes, axis=(0, 1)).max())).round()
    return [parts[i] for i in np.lexsort((boxes[:, 0, 0], rows))]


def _made(shape: shapely.Polygon, kind: str, recipe: Recipe, remarks: Remarks) -> Masonry:
    try:
        part = part_of(shape, kind, recipe.unit_weight, recipe.voussoirs)
        stonework(part)
    except ModelError as error:
        if error.place[:1] in (("unit_weight",), ("voussoirs",)):
            raise
        at = remarks.place(np.array(shape.exterior.coords[0]))
        raise ModelError(f"the outline at {at} makes no {kind}: {error}") from None
    return part


def _as_blocks(shapes: Sequence[shapely.Polygon], recipe: Recipe, remarks: Remarks) -> Assembly:
    blocks = (_made(shape, "block", recipe, remarks) for shape in shapes)
    try:
        return assemble(
            tuple(replace(x, name=str(i)) for i, x in enumerate(blocks)), (), recipe.gap
        )
    except ModelError as error:
        at = remarks.place(np.array(shapes[int(error.place[1])].exterior.coords[0]))
        raise ModelError(f"the outline at {at} makes no part: {error}") from None


def _sorted_out(
    shapes: Sequence[shapely.Polygon], recipe: Recipe, remarks: Remarks
) -> list[Masonry]:
    assembly = _as_blocks(shapes, recipe, remarks)
    spanning = [False] * len(shapes)
    if recipe.kind == "auto":
        pieces = [piece for shape in shapes for piece in _pieces(shape, assembly, recipe, remarks)]
        if len(pieces) > len(shapes):
            shapes, spanning = [x for x, _ in pieces], [spans for _, spans in pieces]
            assembly = _as_blocks(shapes, recipe, remarks)
    form = None if recipe.kind == "auto" else recipe.kind
    parts, done = list[Masonry](), set[int]()
    for stones, ring in _rings(assembly, shapes, form, recipe):
        parts.append(ring)
        done.update(stones)
    rest = [member for member in assembly.members if member.number not in done]
    for member in rest:
        shape = shapes[member.number]
        spans = spanning[member.number] or is_arched(shape) or _is_strut(assembly, member)
        if spans and (arch := _arch(shape, form, recipe)) is not None:
            parts.append(arch)
            done.add(member.number)
    usual = float(np.median([member.work.area for member in assembly.members]))
    for member in (each for each in rest if each.number not in done):
        # Asked for arches alone, it makes the rest what they seem to be, if there is any arch.
        kind = form if form and not done else _solid_kind(assembly, member, usual)
        parts.append(_made(shapes[member.number], kind, recipe, remarks))
    return parts


def _pieces(
    shape: shapely.Polygon, assembly: Assembly, recipe: Recipe, remarks: Remarks
) -> list[tuple[shapely.Polygon, bool]]:
    """A shape with its arches cut out, if it is a whole section and they make arches."""
    pieces = cut_apart(shape, assembly.gaps.grain)
    if len(pieces) < 2 or any(spans and not _arch(x, None, recipe) for x, spans in pieces):
        return [(shape, False)]
    remarks.at("Cut the arches from the piers in each outline that holds both:", shape)
    return pieces


def _arch(
    shape: shapely.Polygon, form: str | None, recipe: Recipe, joints: np.ndarray | None = None
) -> Masonry | None:
    """None if the shape makes no arch."""
    if shape.interiors:
        return None
    try:
        arch = arch_of(shape, form, recipe.unit_weight, recipe.voussoirs, joints)
        volume = float(stonework(arch).volume.sum())
    except ModelError as error:
        if error.place[:1] in (("unit_weight",), ("voussoirs",)):
            raise
        return None
    return arch if abs(volume / shape.area - 1) < 0.03 else None


def _rings(
    assembly: Assembly, shapes: Sequence[shapely.Polygon], form: str | None, recipe: Recipe
) -> Iterator[tuple[list[int], Masonry]]:
    """The stones of each ring of voussoirs, and the arch that they make."""
    for chain in chains_of(assembly):
        ring = _voussoirs(assembly, chain)
        stones = ring.stones.tolist()
        if len(stones) < 2 or any(is_arched(shapes[i]) for i in stones if len(stones) < 3):
            continue
        mass, *_ = polygons_in(closed_up([shapes[i] for i in stones], assembly.gaps.open))
        if not (ring.turn(assembly) > LEAST_TURN or is_arched(mass)):
            continue
        # Masonry that is built against its back would lose those joints.
        others = np.setdiff1d(
            np.concatenate([assembly.members[i].joints for i in stones]), chain.joints
        )
        if 2 * assembly.half_length[others].sum() > mass.length / 6:
            continue
        arch = _arch(shapely.Polygon(mass.exterior), form, recipe, ring.cuts(assembly))
        if arch is not None:
            yield stones, arch


def _voussoirs(assembly: Assembly, chain: Chain) -> Chain:
    """The chain without the piers at its ends, and with only the joints between its stones."""
    sides = assembly.sides[chain.joints]
    inner = np.isin(sides, chain.stones).all(axis=1)
    joints, sense = chain.joints[inner], chain.sense[inner]
    areas = np.array([assembly.member_of(stone).work.area for stone in chain.stones])
    cuts = 2 * assembly.half_length[joints]
    # The stones nearest the crown are surely voussoirs.
    highest = np.argsort(-assembly.centroid[chain.stones, 1])[: max(len(areas) // 2, 1)]
    usual, thickness = float(np.median(areas[highest])), float(np.median(cuts))

    def is_abutment(place: int, joint: int) -> bool:
        corners = assembly.member_of(chain.stones[place]).work.outline
        breadth = float(np.ptp(corners @ assembly.tangent[joints[joint]]))
        level = abs(assembly.tangent[joints[joint], 1]) < 0.05
        return bool(areas[place] > LARGE * usual or (level and breadth > 1.4 * thickness))

    crown = int(highest[0])
    first = max((i + 1 for i in range(crown) if is_abutment(i, i)), default=0)
    last = min(
        (i for i in range(crown + 1, len(areas)) if is_abutment(i, i - 1)), default=len(areas)
    )
    return Chain(chain.stones[first:last], joints[first : last - 1], sense[first : last - 1])


def _outwards(assembly: Assembly, member: Member) -> np.ndarray:
    """The normal of each joint of a block, pointing out of it."""
    own = member.holds(assembly.joints.behind[member.joints])
    return np.asarray(assembly.normal[member.joints] * np.where(own, 1.0, -1.0)[:, None])


def _is_strut(assembly: Assembly, member: Member) -> bool:
    """Whether it is long and slants between two joints, as a straight flyer does."""
    if len(member.joints) < 2:
        return False
    middles = assembly.middle[member.joints]
    across, up = np.ptp(middles, axis=0)
    slender = np.hypot(across, up) > 2.5 * member.work.size
    ends_only = 2 * assembly.half_length[member.joints].sum() < member.work.perimeter / 3
    return bool(slender and ends_only and 0.25 * across < up < 3 * across)


def _solid_kind(assembly: Assembly, member: Member, usual: float) -> str:
    """A pier is tall or large, and stands on its own bed. Anything else is a block."""
    work = member.work
    width, height = np.ptp(work.box, axis=0)
    large = work.area > LARGE * usual or work.area > (assembly.extent / 12) ** 2
    if not (work.openings or (large and height > 0.5 * width) or height > 1.8 * width):
        return "block"
    outwards = _outwards(assembly, member)
    beds = assembly.ends[member.joints[outwards[:, 1] < -0.9], :, 0]
    if beds.size:
        bridges = not (
            (beds.min(axis=1) <= work.centroid[0, 0]) & (work.centroid[0, 0] <= beds.max(axis=1))
        ).any()
        return "block" if bridges and height < width else "pier"
    # With no bed it stands on the ground, unless it is wedged between others up in the air.
    lowest = assembly.boxes[:, 0, 1].min()
    return "pier" if work.box[0, 1] - lowest < height or not len(member.joints) else "block"

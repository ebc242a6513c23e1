"""Finds where imported masonry stands on the ground, though its feet are rough and not level.

An arch's ends and a pier's foot are given ground by the assembly. Blocks are not, and neither is
a pier's second leg, so those get supports.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from statics.base.errors import ModelError
from statics.base.geometry import Floats, distance_to, dot, edges, length, right_of, unit
from statics.base.outlines import closed_up, drop_at, polygons_in, real_corners, ring_of, turns_of
from statics.editing.surveys.cut_ends import cut_ends
from statics.editing.surveys.shapes import part_of
from statics.masonry.assembly import Assembly, assemble
from statics.masonry.chains import ALIKE, LEAST_TURN, Chain, chains_of
from statics.masonry.contacts import NEARLY

# These are cosines of the steepest slopes: of a sole, a facet of a rough sole, and any underside.
_SOLE = 0.94
_FACET = 0.7
_UNDERSIDE = 0.1
# A leg reaches down at least this share of its foot's height. A boss or a drip reaches less.
_SHORTEST_LEG = 0.35
# These three are multiples of the assembly's `gaps.grain`.
_LONGEST_CHAMFER = 6
_ROUGHEST_GROUND = 8
_HIGHEST_STEP = 25


def feet_of(assembly: Assembly) -> list[Floats]:
    """Return the lines of ground that each foot still needs, from left to right."""
    grain = assembly.gaps.grain
    shapes = [member.work.shape for member in assembly.members]
    pieces = [piece for shape in shapes for piece in polygons_in(shapely.make_valid(shape))]
    whole = closed_up(pieces, NEARLY * grain / 1.5)
    feet = []
    # No ground lies under the ring of an arch.
    arch_rings = [member.work.shape for member in assembly.members if member.part.spans]
    for chain in chains_of(assembly):
        if len(chain.stones) >= 3 and chain.turn(assembly) > LEAST_TURN:
            first, last = (_springing(assembly, chain, end, whole) for end in (0, -1))
            feet += [line for line in (first, last) if line is not None]
            # An end stone with no springing may be a pier, which needs a sole of its own.
            start = 1 if first is None else 0
            stop = -1 if last is None else None
            ring = chain.stones[start:stop]
            arch_rings += [assembly.member_of(stone).work.shape for stone in ring]
    ring_tree = shapely.STRtree(arch_rings)
    for mass in polygons_in(whole):
        for foot in _soles(assembly, mass, whole):
            middles = shapely.points(foot.mean(axis=1))
            is_under_ring = ring_tree.query(middles, "dwithin", grain).size > 0
            if not is_under_ring and not _is_known_foot(assembly, foot):
                feet.append(foot)
    bearing = np.concatenate([assembly.ends[assembly.grounded], *feet])
    for mass in polygons_in(whole):
        for faces in cut_ends(assembly, mass, bearing):
            feet += [face[None] for face in faces if not _is_known_foot(assembly, face[None])]
    return sorted(feet, key=lambda foot: float(foot[0, 0, 0]))


def feet_of_blocks(shapes: Sequence[shapely.Polygon]) -> list[Floats]:
    """Return the feet that these shapes would have as blocks, or none if they make no model."""
    try:
        blocks = (replace(part_of(x, "block", 1.0), name=str(i)) for i, x in enumerate(shapes))
        return feet_of(assemble(tuple(blocks), ()))
    except ModelError:
        return []


def _is_known_foot(assembly: Assembly, foot: Floats) -> bool:
    """True if the assembly has already given ground to all of a foot, or found it adrift."""
    known = np.array([*assembly.ends[assembly.grounded], *(x.line for x in assembly.adrift)])
    if not len(known):
        return False
    probes = np.concatenate(
        [0.8 * foot[:, 0] + 0.2 * foot[:, 1], 0.2 * foot[:, 0] + 0.8 * foot[:, 1]]
    )
    return all(distance_to(known, probe).min() <= assembly.gaps.grain for probe in probes)


def _springing(assembly: Assembly, chain: Chain, end: int, whole: BaseGeometry) -> Floats | None:
    """Return the lines on which a ring's first (0) or last (-1) stone springs from the ground.

    They follow the face opposite its joint. The result is None unless that face is free and
    looks down.
    """
    stone = int(chain.stones[end])
    member = assembly.member_of(stone)
    usual_area = np.median([assembly.member_of(each).work.area for each in chain.stones])
    if len(member.joints) > 1 or member.work.area > ALIKE * usual_area:
        return None
    (joint,) = member.joints
    onwards = assembly.normal[joint] * (-1 if assembly.joints.behind[joint] == stone else 1)
    ring = member.work.outline
    corners = real_corners(ring, min(assembly.gaps.grain, member.work.size / 12))
    sides = edges(ring[corners])
    runs = sides[:, 1] - sides[:, 0]
    # The face is chosen by its breadth across the ring, so that a chamfer is not taken for it.
    breadths = np.where(unit(runs)[:, 0] > _UNDERSIDE, dot(right_of(runs), onwards), 0.0)
    side = int(breadths.argmax())
    is_narrow = breadths[side] < 0.6 * assembly.half_length[joint]
    if is_narrow or _is_blocked(sides[side], whole, assembly):
        return None
    grain = assembly.gaps.grain
    # The soffit of a flat segment is no facet of its foot.
    rough = _rough_ground(ring[corners], side, grain)
    facets = [side, *(facet for facet in rough if breadths[facet] > 0.5 * length(runs[facet]))]
    return np.concatenate(
        [_lines_between(ring, corners[x], corners[(x + 1) % len(corners)], grain) for x in facets]
    )


def _is_blocked(side: Floats, whole: BaseGeometry, assembly: Assembly) -> bool:
    """True if there is masonry under a side or in front of it, so that it is no foot."""
    run = side[1] - side[0]
    start = side.mean(axis=0) + 2 * assembly.gaps.grain * right_of(unit(run))
    down = (start[0], float(assembly.boxes[:, 0, 1].min()) - 1.0)
    rays = shapely.linestrings([[start, down], [start, start + 3 * right_of(run)]])
    return bool(shapely.intersects(rays, whole).any())


def _lines_between(ring: Floats, first: int, last: int, grain: float) -> Floats:
    """Return the undersides of a ring between two corners, as few lines as follow it closely."""
    count = (last - first) % len(ring)
    line = shapely.LineString(ring[(first + np.arange(count + 1)) % len(ring)])
    lines = edges(shapely.get_coordinates(line.simplify(grain / 4)))[:-1]
    runs = lines[:, 1] - lines[:, 0]
    return lines[dot(unit(runs), unit(runs.sum(axis=0))) > 0.5]


def _soles(assembly: Assembly, mass: shapely.Polygon, whole: BaseGeometry) -> Iterator[Floats]:
    """Yield the feet of one mass of masonry, read from its outline with the roughness taken off."""
    grain = assembly.gaps.grain
    ring = ring_of(mass)
    corners = real_corners(ring, min(2 * grain, mass.area / mass.length / 4))
    outline = ring[corners]
    sides = edges(outline)
    lowest = float(assembly.boxes[:, 0, 1].min())
    chosen: set[int] = set()
    for corner in range(len(outline)):
        drop = drop_at(outline[:, 1], corner)
        if drop > 0 and drop >= _SHORTEST_LEG * (outline[corner, 1] - lowest):
            side = _sole_at(outline, corner, grain)
            if side is not None and not _is_blocked(sides[side], whole, assembly):
                chosen.update(_whole_sole(assembly, outline, side, whole))
                chosen.update(_rough_ground(outline, side, grain))
    for side in sorted(chosen):
        lines = _lines_between(ring, corners[side], corners[(side + 1) % len(corners)], grain)
        if len(lines):
            yield lines


def _sole_at(outline: Floats, corner: int, grain: float) -> int | None:
    """Return the side that bears at a lowest corner, if any does.

    A sole or a skewback ends in sharp corners, whereas a soffit bends gently.
    """
    count = len(outline)
    convex = turns_of(outline) > 0.3
    runs = np.roll(outline, -1, axis=0) - outline
    sizes = length(runs)
    level = unit(runs)[:, 0]
    near = [(corner - 1) % count, corner]
    # The lowest corner may be that of a chamfer, with the bearing face beyond it.
    further = [(corner - 2) % count, (corner + 1) % count]
    chamfers = [
        side
        for side, beyond in zip(near, further, strict=True)
        if sizes[side] < min(sizes[beyond] / 3, _LONGEST_CHAMFER * grain)
    ]
    beside = [
        beyond if side in chamfers else side for side, beyond in zip(near, further, strict=True)
    ]
    faces = [x for x in beside if level[x] > _UNDERSIDE and convex[x] and convex[(x + 1) % count]]
    soles = [side for side in near if level[side] > _SOLE and side not in chamfers]
    # Of a leaning pier's two undersides, the more level one is its foot.
    return max(faces or soles, key=level.__getitem__, default=None)


def _rough_ground(outline: Floats, side: int, grain: float) -> list[int]:
    """Return the other facets of a rough sole: undersides that keep low and end in its corners."""
    count = len(outline)
    convex = turns_of(outline) > 0
    level = unit(np.roll(outline, -1, axis=0) - outline)[:, 0]
    highest = min(outline[side, 1], outline[(side + 1) % count, 1]) + _ROUGHEST_GROUND * grain
    found: list[int] = []
    for step in (1, -1):
        facets = []
        facet = (side + step) % count
        while level[facet] > _FACET and facet != side:
            facets.append(facet)
            facet = (facet + step) % count
        ends = [_far_corner(each, step, count) for each in facets]
        if facets and outline[ends, 1].max() <= highest and convex[ends[-1]]:
            found += facets
    return found


def _far_corner(side: int, step: int, count: int) -> int:
    """Return the corner by which a side is left, going round forwards (1) or backwards (-1)."""
    return (side + 1) % count if step > 0 else side


def _whole_sole(assembly: Assembly, outline: Floats, side: int, whole: BaseGeometry) -> list[int]:
    """Return a sole, and the sides that continue it over uneven ground or a stepped foundation."""
    count = len(outline)
    sides = edges(outline)
    runs = sides[:, 1] - sides[:, 0]
    directions = unit(runs)
    is_level = directions[:, 0] > _SOLE
    if not is_level[side]:
        return [side]
    convex = turns_of(outline) > 0
    highest_step = min(_HIGHEST_STEP * assembly.gaps.grain, float(np.ptp(outline[:, 1])) / 8)
    found = [side]
    for step in (1, -1):
        last = side
        while True:
            following = (last + step) % count
            after = (last + 2 * step) % count
            if is_level[following] and dot(directions[following], directions[side]) > 0.985:
                last = following
            elif (
                length(runs[following]) <= highest_step
                and is_level[after]
                and convex[_far_corner(after, step, count)]
                and not _has_a_bed(assembly, sides[after])
            ):
                last = after
            else:
                break
            if last in found or _is_blocked(sides[last], whole, assembly):
                break
            found.append(last)
    return found


def _has_a_bed(assembly: Assembly, side: Floats) -> bool:
    """True if the part over this side rests on another, so that the side only overhangs."""
    stone = assembly.stone_at(side.mean(axis=0), 3 * assembly.gaps.grain)
    if stone is None:
        return True
    member = assembly.member_of(stone)
    behind, ahead = (member.holds(each) for each in assembly.sides[member.joints].T)
    downwards = assembly.normal[member.joints, 1] * np.where(behind, -1, 1)
    on_masonry = assembly.sides[member.joints, 1] >= 0
    return bool(((behind != ahead) & on_masonry & (downwards > 0.7)).any())

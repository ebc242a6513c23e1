"""Cuts back an arch that is drawn running into a pier, so that their joint is at the face."""

import math
from dataclasses import replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from statics.base.errors import ModelError
from statics.base.geometry import Flags, Floats, Ints, dot, edges, length, share_along, totals, unit
from statics.base.outlines import polygons_in, ring_of, thicker_than, thickness_of
from statics.masonry.contacts import GRAZE, NEARLY
from statics.mechanics.plans import RECTANGLE
from statics.parts.stonework import Back, Edges, Stonework

# The cosine of the angle within which a face is parallel to the end of an arch.
_SAME_END = math.cos(math.radians(6))


def grazes(work: Stonework, solid: shapely.Polygon, slight: float) -> list[shapely.Polygon] | None:
    """Where an arch only grazes a solid; None if it runs into it, or the solid into its back.

    An overlap of up to `slight` is neither, since a joint takes that up.
    """
    ring = shapely.make_valid(work.shape)
    both = shapely.MultiPolygon(polygons_in(shapely.intersection(ring, solid)))
    deep = shapely.make_valid(thicker_than(both, slight))
    overlaps = polygons_in(shapely.intersection(deep, both))
    for overlap in overlaps:
        depth = thickness_of(overlap)
        left, bottom, right, top = overlap.bounds
        ends = shapely.intersection(shapely.linestrings(work.cuts[[0, -1]]), overlap.buffer(slight))
        end_is_sunk = np.max(shapely.length(ends)) > 2 * (depth + slight)
        end_is_sunk |= shapely.dwithin(shapely.points(work.cuts[[0, -1], 0]), overlap, slight).any()
        above = shapely.Point((left + right) / 2, top + slight)
        stands_on_it = right - left > 2 * (top - bottom) and not ring.contains(above)
        if depth > GRAZE * work.size / 2 or end_is_sunk or stands_on_it:
            return None
    return overlaps


def _largest_ring(shape: BaseGeometry, near: float) -> Floats:
    """The anticlockwise outline of the largest piece, without corners that turn nothing."""
    piece = shapely.simplify(polygons_in(shape)[0], near / 1000)
    assert isinstance(piece, shapely.Polygon)
    return ring_of(piece)


def _lie_on(lines: Floats, solid: BaseGeometry, near: float) -> Flags:
    """True for each line that lies on the solid from end to end, and is longer than `near`."""
    probes = shapely.points(np.stack([lines[:, 0], lines.mean(axis=1), lines[:, 1]]))
    touching = np.asarray(shapely.dwithin(probes, solid, near / 100)).all(axis=0)
    return np.asarray(touching & (length(lines[:, 1] - lines[:, 0]) > near))


def _clear_shares(cuts: Floats, solid: BaseGeometry, near: float) -> Floats:
    """How much of each cut, from the intrados outwards, is clear of the solid."""
    inside = shapely.intersection(shapely.linestrings(cuts), solid)
    points, cut = shapely.get_coordinates(inside, return_index=True)
    buried = np.asarray(shapely.length(inside))[cut] > near / 100
    clear = np.ones(len(cuts))
    np.minimum.at(clear, cut[buried], share_along(cuts[cut[buried]], points[buried]))
    return np.where(clear * length(cuts[:, 1] - cuts[:, 0]) > near, clear, 0.0)


def _free_run(clear: Floats, left: Floats) -> tuple[int, int]:
    """The first and last stone of the largest run that no buried cut divides."""
    run = np.append(0, np.cumsum(clear[1:-1] == 0))
    kept = np.flatnonzero(run == np.bincount(run, left).argmax())
    return int(kept[0]), int(kept[-1])


def lightened(work: Stonework, shape: BaseGeometry) -> tuple[Stonework, np.ndarray]:
    """The stones without the weight that lies in the shape, and the polygon left of each."""
    # Rounding can fold the sliver at the tip of a stone over itself.
    whole = np.asarray(shapely.make_valid(work.polygons, method="structure", keep_collapsed=False))
    left = whole.copy()
    hit = np.flatnonzero(shapely.intersects(whole, shape))
    left[hit] = shapely.difference(whole[hit], shape)
    share = shapely.area(left) / shapely.area(whole)
    moved = hit[share[hit] > 1e-9]
    after = shapely.get_coordinates(shapely.centroid(left[moved]))
    before = shapely.get_coordinates(shapely.centroid(whole[moved]))
    centroid = work.centroid.copy()
    centroid[moved] += after - before
    return replace(work, volume=work.volume * share, centroid=centroid), left


def trimmed(work: Stonework, solid: BaseGeometry, grain: float) -> Stonework:
    """The stones of an arch, without what lies in the solid.

    At each end, the whole of the face against the solid becomes the end joint. Joints that run
    into the solid keep their intrados, but are open-ended, since the masonry goes on there.
    """
    near = grain / 20
    light, left = lightened(work, solid)
    if light.volume.sum() < 1e-6 * work.volume.sum():
        raise ModelError("it lies wholly inside other parts. Move it out.")
    clear = _clear_shares(work.cuts, solid, near)
    first, last = _free_run(clear, shapely.area(left))
    count = last - first + 1
    stone = np.clip(np.arange(len(left)) - first, 0, count - 1)

    # The stones at each end that the solid cuts, up to the first whole joint.
    whole = np.flatnonzero(clear[first + 1 : last + 1] == 1) + 1
    zone = (whole[0], whole[-1]) if len(whole) else (max(count // 2, 1),) * 2
    rings = [_largest_ring(each, near) for each in left[first : last + 1]]
    outline = _largest_ring(shapely.difference(shapely.make_valid(work.shape), solid), near)

    kept = work.joints.take(np.arange(first, last))
    share = clear[first + 1 : last + 1]
    lines = kept.lines.copy()
    lines[:, 1] = lines[:, 0] + share[:, None] * (lines[:, 1] - lines[:, 0])
    cut = np.arange(1, count)
    sunk = (share < 1) & ((cut < zone[0]) | (cut >= zone[1]))
    core = np.where(sunk, kept.core / share, np.where(share < 1, 0.5, kept.core))
    joints = kept.but(
        lines=lines,
        behind=cut - 1,
        ahead=cut,
        cut=cut,
        core=core,
        sunk=kept.sunk | sunk,
        bonded=kept.bonded | sunk,
    )

    cuts = np.concatenate([work.cuts[:1], lines, work.cuts[-1:]])
    faces = _end_faces(work, outline, rings, cuts, zone, solid, grain)
    volume = totals(stone, light.volume)
    moments = totals(stone, light.volume[:, None] * light.centroid)
    middles = np.array([ring.mean(axis=0) for ring in rings])
    return replace(
        work,
        volume=volume,
        centroid=np.where(
            volume[:, None] > 0, moments / np.maximum(volume, 1e-300)[:, None], middles
        ),
        course=np.arange(count),
        corners=np.concatenate(rings),
        corner_stone=np.repeat(np.arange(count), [len(ring) for ring in rings]),
        outline=outline,
        joints=joints,
        faces=faces,
        cuts=cuts,
        back=work.back and _clear_back(work.back, stone, solid),
        burden=None if work.burden is None else totals(stone, work.burden),
        trim=tuple(layer for layer in work.trim if layer.role != "joint"),
    )


def _end_faces(
    work: Stonework,
    outline: Floats,
    rings: list[Floats],
    cuts: Floats,
    zone: tuple[int, int],
    solid: BaseGeometry,
    grain: float,
) -> Edges:
    """The faces of the trimmed part. The first and last of `cuts` are set to match."""
    count = len(rings)
    sides = edges(outline)
    against = _lie_on(sides, solid, grain / 20)
    # Each belongs to the stone that has a corner nearest to its middle.
    corners = np.concatenate(rings)
    owner = np.repeat(np.arange(count), [len(ring) for ring in rings])
    nearest = owner[length(sides.mean(axis=1)[:, None] - corners).argmin(axis=1)]
    groups = []
    for end, mine in enumerate((nearest < zone[0], nearest >= zone[1])):
        own = work.faces.take(np.array([end]))
        stone, cut = (count - 1, count) if end else (0, 0)
        own = own.but(behind=np.array([stone]), cut=np.array([cut]))
        # What is left of the end as it was drawn is still its seat.
        seat = _lie_on(sides, shapely.LineString(own.lines[0]), grain / 20)
        lines = _without_steps(sides[(against & mine) | seat], own.lines[0], grain)
        if len(lines):
            own = _as_end(lines, own)
            ends = own.lines.reshape(-1, 2)
            order = share_along(work.cuts[-end], ends) + 1e-3 * ends[:, 1]
            if len(own.lines) == 1:
                cuts[-end] = ends if end else ends[::-1]
            else:
                cuts[-end] = ends[[order.argmin(), order.argmax()]]
        groups.append(own)
    return Edges.joined(groups)


def _without_steps(lines: Floats, own: Floats, grain: float) -> Floats:
    """The sides as long straight faces, without the hairs and steps of a rough wall."""
    if not len(lines):
        return lines
    merged = shapely.line_merge(shapely.multilinestrings(lines), directed=True)
    chains = (shapely.get_coordinates(x.simplify(grain / 2)) for x in shapely.get_parts(merged))
    faces = np.concatenate([edges(chain)[:-1] for chain in chains])
    sizes = length(faces[:, 1] - faces[:, 0])
    # An end that is merely sunk into its seat has a step beside it, as deep as it is sunk.
    if _is_drawn_end(faces[sizes.argmax()], own):
        return faces[sizes > np.where(_is_drawn_end(faces, own), grain, sizes.max() / 2)]
    return faces[sizes > min(NEARLY * grain, sizes.max() / 4)]


def _is_drawn_end(lines: Floats, own: Floats) -> Flags:
    """True for each face that is the arch's own end, drawn a little too long."""
    return dot(unit(lines[..., 1, :] - lines[..., 0, :]), unit(own[1] - own[0])) > _SAME_END


def _as_end(lines: Floats, own: Edges) -> Edges:
    """These lines as faces in place of an arch's own end. Those that meet a wall are bonded."""
    is_drawn_end = _is_drawn_end(lines, own.lines[0])
    faces = own.take(np.zeros(len(lines), dtype=np.intp))
    # The core keeps its distance from the end of the face as it was drawn.
    core = own.lines[0, 0] + own.core[0] * (own.lines[0, 1] - own.lines[0, 0])
    core = share_along(lines, core).clip(min(own.core[0], 0.5), max(own.core[0], 0.5))
    return faces.but(
        lines=lines,
        plan=np.where(is_drawn_end, faces.plan, np.array(RECTANGLE)),
        core=np.where(is_drawn_end, core, 0.5),
        bonded=faces.bonded | ~is_drawn_end,
    )


def _clear_back(back: Back, stone: Ints, solid: BaseGeometry) -> Back | None:
    """The stretch of an arch's back that is clear of the solid; None if there is none."""
    clear = np.flatnonzero(~shapely.contains_xy(solid, *back.points.T))
    if len(clear) < 2:
        return None
    return Back(back.points[clear[0] : clear[-1] + 1], stone[back.stone[clear[0] : clear[-1]]])

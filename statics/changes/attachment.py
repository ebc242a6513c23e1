"""Keeps parts on each other as one changes. What rests on what is read from the geometry."""

import functools
from collections.abc import Iterable, Mapping

import numpy as np
import shapely

from statics.base.geometry import Point, as_point, distance_to, share_along
from statics.base.handles import tidy
from statics.changes import symmetry
from statics.changes.rings import ring_on, rings_of, takes_a_ring
from statics.masonry.fitting import gaps_of
from statics.model.model import Model
from statics.parts.arch import Arch
from statics.parts.part import Masonry, Part, shifted
from statics.parts.roles import editing_of, is_one_stone, shifted_part, stones_of, stonework
from statics.parts.solid import Solid, solid_of
from statics.parts.traced import TracedArch

# Of more single stones than this, none takes its neighbours along.
MOST_HELD_STONES = 40


class Attachments:
    """How the parts of one model are attached to each other. Parts go by their indices.

    A solid is a pier, a block or a footing. An anchor is an end of an arch, a tie or the like,
    and its host is the part that it lies on.
    """

    def __init__(self, parts: tuple[Part, ...], gap: float | None) -> None:
        self.works = {
            i: stonework(part) for i, part in enumerate(parts) if isinstance(part, Masonry)
        }
        self.solids = [i for i in self.works if isinstance(parts[i], Solid)]
        # The lowest and the highest y of each solid.
        self.levels: dict[int, list[float]] = {
            i: self.works[i].box[:, 1].tolist() for i in self.solids
        }
        # Parts hold on to each other across the same gap as their joints do.
        self.near = 0.0
        if works := list(self.works.values()):
            extent = float(np.ptp(np.concatenate([work.box for work in works]), axis=0).max())
            self.near = gaps_of(works, extent, gap).grain
        # Each part that may have anchors has a host, or None, for each of them.
        self.hosts = {
            i: [
                self._host(anchor, outwards=2 * end - 1, own=i, any_masonry=not part.spans)
                for end, anchor in enumerate(editing_of(part).anchors())
            ]
            for i, part in enumerate(parts)
            if part.pushes or editing_of(part).anchors()
        }
        self.rings = rings_of(parts)
        # Each solid has the solids that it touches, with the middle of each contact.
        self.touches: dict[int, dict[int, Point]] = {i: {} for i in self.solids}
        shapes = np.array([self.works[i].shape for i in self.solids])
        pairs = np.empty((0, 2), dtype=np.intp)
        if len(shapes):
            # In a wall of single stones each is dragged by itself, or it would take all the rest.
            is_stone = np.array([is_one_stone(parts[i]) for i in self.solids])
            is_free = is_stone & (is_stone.sum() > MOST_HELD_STONES)
            held = np.flatnonzero(~is_free)
            found = shapely.STRtree(shapes).query(shapes[held], "dwithin", self.near)
            pairs = np.column_stack([held[found[0]], found[1]])
        for first, second in pairs:
            edge = shapely.intersection(
                shapes[first].exterior, shapes[second].buffer(self.near, quad_segs=1)
            )
            if first != second and edge.length > 5 * self.near:
                self.touches[self.solids[first]][self.solids[second]] = edge.centroid.coords[0]

    def _host(self, anchor: Point, outwards: int, own: int, any_masonry: bool) -> int | None:
        """Return the part that an anchor of the part `own` lies on, if there is one.

        `outwards` is -1 at a left end and 1 at a right. Only solids count, unless `any_masonry`.
        """
        among = list(self.solids)
        if any_masonry:
            among += [i for i in self.works if i != own]
        at = shapely.Point(anchor)
        step = 2 * self.near
        near = [i for i in among if shapely.dwithin(self.works[i].shape, at, self.near)]
        # Where a wall stands on a pier, an arch between them belongs to the wall.
        for up in (step, -step):
            for i in near:
                if shapely.contains_xy(
                    self.works[i].shape, anchor[0] + outwards * step, anchor[1] + up
                ):
                    return i
        return next(iter(near), None)

    def middle(self, index: int) -> float:
        """Return the x of the middle of a part's bounding box."""
        left, right = self.works[index].box[:, 0].tolist()
        return float(left + right) / 2

    def joined(self, start: int, spans: Iterable[int] = ()) -> set[int]:
        """Return the solids that are reached from one by touching, and across these spans."""
        bridges = [{host for host in self.hosts[i] if host in self.touches} for i in spans]
        found = {start}
        queue = [start]
        for solid in queue:
            across = (i for ends in bridges if solid in ends for i in ends)
            for other in {*self.touches.get(solid, ()), *across}:
                if other is not None and other not in found:
                    found.add(other)
                    queue.append(other)
        return found


# Each frame of a drag asks these of the model as it was at the press.
attachments_of = functools.lru_cache(maxsize=2)(Attachments)
_twins_of = functools.lru_cache(maxsize=2)(symmetry.twins)


def rearranged(model: Model, given: Mapping[int, Part], as_one: bool = False) -> list[Part]:
    """Return the model's parts with some replaced, and with attached parts and twins following.

    Parts that move `as_one` do not push their piers along.
    """
    old = tuple(model.parts)
    axis = model.view.mirror
    twins = {} if axis is None else _twins_of(old, axis)
    # Each step below adds the parts that it moves to this, by their indices.
    changed = dict(given)
    attachments = attachments_of(old, model.gap) if model.view.attach and len(old) > 1 else None
    if attachments is not None:
        for index, part in given.items():
            if part.pushes and not as_one:
                _push_hosts(old, changed, index, attachments, axis)
            elif isinstance(part, Solid) and (shift := _shift(old[index], part)) is not None:
                footings = (i for i in attachments.touches[index] if _is_footing(old[i]))
                changed |= {i: shifted_part(old[i], shift) for i in footings}
        _carry_solids(old, changed, attachments)
        changed |= given
    if axis is not None:
        for i in list(changed):
            if i in twins and twins[i] not in changed:
                changed[twins[i]] = symmetry.image_of(changed[i], axis, old[twins[i]])
    if attachments is not None:
        _carry_anchors(old, changed, attachments)
        for i in [i for i in changed if i in attachments.rings and not as_one]:
            _carry_rings(old, changed, i, attachments)
    return [changed.get(i, each) for i, each in enumerate(old)]


def _carry_rings(
    old: tuple[Part, ...], changed: dict[int, Part], index: int, attachments: Attachments
) -> None:
    """Fit the rings that lay on an arch to its new back, from the inside outwards."""
    while (outer := attachments.rings.get(index)) is not None:
        arch, ring = changed[index], old[outer]
        if not (isinstance(arch, Arch) and takes_a_ring(arch)):
            return
        if np.array_equal(stonework(arch).cuts, attachments.works[index].cuts):
            return
        assert isinstance(ring, Arch | TracedArch)
        changed[outer] = ring_on(arch, ring)
        index = outer


def _carry_anchors(
    old: tuple[Part, ...], changed: dict[int, Part], attachments: Attachments
) -> None:
    """Move the ends of arches, ties and the like with the parts that they lie on."""
    # Arches go before ties, since a tie may hang on an arch.
    for i in sorted(attachments.hosts.keys() - changed.keys(), key=lambda i: not old[i].spans):
        editing = editing_of(old[i])
        before = editing.anchors()
        after = tuple(
            _follow(at, old[host], changed[host], attachments.near)
            if host is not None and host in changed
            else at
            for at, host in zip(before, attachments.hosts[i], strict=True)
        )
        if after != before:
            moves = {shifted(new, (-x, -y)) for new, (x, y) in zip(after, before, strict=True)}
            is_rigid = len(moves) == 1
            changed[i] = shifted_part(old[i], *moves) if is_rigid else editing.with_anchors(after)


def _is_footing(part: Part) -> bool:
    return isinstance(part, Masonry) and stones_of(part).ground_strength() is not None


def _shift(before: Part, after: Solid) -> Point | None:
    """Return how far a solid has moved, or None if it has changed in any other way."""
    return solid_of(before).shift_to(after) if isinstance(before, Solid) else None


def _push_hosts(
    old: tuple[Part, ...],
    changed: dict[int, Part],
    index: int,
    attachments: Attachments,
    axis: float | None,
) -> None:
    """Move the piers of an arch or a roof, and all beyond them, as it is widened or raised."""
    anchors = editing_of(old[index]).anchors()
    new_anchors = editing_of(changed[index]).anchors()
    hosts = attachments.hosts[index]
    # A bracket on one wall has no span, and a frame that gains a support has no new one.
    if len(set(hosts)) < 2 or len(anchors) != len(new_anchors):
        return
    middle = (anchors[0][0] + anchors[-1][0]) / 2
    others = attachments.hosts.keys() - {index}
    # The ends come first, since they push all that is beyond the middle, inner supports too.
    for end in (0, -1, *range(1, len(anchors) - 1)):
        was, now, host = anchors[end], new_anchors[end], hosts[end]
        if host is None or host not in attachments.touches:
            continue
        if end > 0:
            pushed = attachments.joined(host) if hosts.count(host) == 1 else set()
        elif now[0] != was[0]:
            side = 1 if end else -1
            towards_axis = axis is not None and side * (attachments.middle(host) - axis) < 0
            joined = attachments.joined(host, () if towards_axis else others)
            pushed = {i for i in joined if side * (attachments.middle(i) - middle) > 0}
        else:
            pushed = set()
        changed |= {i: shifted_part(old[i], (now[0] - was[0], 0.0)) for i in pushed}
        pier = changed.get(host, old[host])
        if (
            isinstance(pier, Solid)
            and now[1] != was[1]
            and abs(was[1] - attachments.works[host].box[1, 1]) < attachments.near
        ):
            changed[host] = solid_of(pier).raised(now[1] - was[1], attachments.near)


def _carry_solids(
    old: tuple[Part, ...], changed: dict[int, Part], attachments: Attachments
) -> None:
    """Move what stands on or against each changed solid with the face that it touches."""
    works = attachments.works
    near = attachments.near
    queue = [i for i in changed if i in attachments.touches]
    done = set()
    for solid in queue:
        done.add(solid)
        foot = attachments.levels[solid][0]
        after = changed[solid]
        # What stands on a solid that only moves keeps its seat.
        only_moves = isinstance(after, Solid) and _shift(old[solid], after) is not None
        for other, at in attachments.touches[solid].items():
            bottom, top = attachments.levels[other]
            is_beside = bottom <= foot + near
            is_below = top <= foot + near
            if other in done or is_below or (is_beside and other in changed):
                continue
            x, y = _follow(at, old[solid], changed[solid], near, stands=True)
            slide = x - at[0]
            lift = 0.0 if is_beside else y - at[1]
            # A pinnacle shifts to keep its seat, but a pier stays put on its plinth.
            if not (is_beside or only_moves) and works[other].area < works[solid].area:
                bed = at[1] - near, y - near
                slide = _seated(slide, old[other], old[solid], changed[solid], bed, near)
            if max(abs(slide), abs(lift)) > 1e-7 and (other not in changed or lift):
                changed[other] = shifted_part(old[other], (slide, lift))
                queue.append(other)


def _seated(
    slide: float, upper: Part, before: Part, after: Part, bed: tuple[float, float], near: float
) -> float:
    """Return the nearest slide that keeps a solid wholly on the one under it, if it was so.

    `bed` is a level just under it, before and after.
    """
    if not (isinstance(upper, Solid) and isinstance(before, Solid) and isinstance(after, Solid)):
        return slide
    left, right = solid_of(upper).faces_at(bed[0] + 2 * near)
    old_left, old_right = solid_of(before).faces_at(bed[0])
    new_left, new_right = solid_of(after).faces_at(bed[1])
    if left < old_left - near or right > old_right + near:
        return slide
    # Whatever hair it overhung by, it may go on overhanging by.
    least = new_left - max(left, old_left)
    most = new_right - min(right, old_right)
    had_room = old_right - old_left > right - left + 2 * near
    if least > most and had_room:
        return (least + most) / 2
    return sorted((least, slide, most))[1]


def _follow(point: Point, before: Part, after: Part, near: float, stands: bool = False) -> Point:
    """Return where a point on a part goes as that part changes."""
    if isinstance(before, Solid) and isinstance(after, Solid):
        return solid_of(before).followed(point, after, near, stands=stands)
    assert isinstance(before, Masonry)
    assert isinstance(after, Masonry)
    # In an arch or a dome, it keeps its place among the joints.
    old, new = stonework(before).cuts, stonework(after).cuts
    if len(old) != len(new):
        return point
    cut = int(distance_to(old, np.array(point)).argmin())
    move = new[cut] - old[cut]
    share = share_along(old[cut], np.array(point))
    x, y = shifted(point, as_point(move[0] + share * (move[1] - move[0])))
    return tidy(round(x, 5)), tidy(round(y, 5))

"""Keeps parts on each other as one changes. What rests on what is read from the geometry."""

import functools
from collections.abc import Iterable

import numpy as np
import shapely

from statics.base.geometry import Point, as_point, distance_to, share_along
from statics.base.handles import tidy
from statics.changes import symmetry
from statics.masonry.fitting import gaps_of
from statics.model.model import Model
from statics.parts.part import Masonry, Part, shifted
from statics.parts.roles import editing_of, stones_of, stonework
from statics.parts.solid import Solid, solid_of


class Holds:
    """How the parts of one model hold on to each other."""

    def __init__(self, parts: tuple[Part, ...], gap: float | None) -> None:
        self.works = {
            i: stonework(part) for i, part in enumerate(parts) if isinstance(part, Masonry)
        }
        self.solids = [i for i in self.works if isinstance(parts[i], Solid)]
        # Parts hold on to each other across the same gap as their joints do.
        self.near = 0.0
        if works := list(self.works.values()):
            extent = float(np.ptp(np.concatenate([work.box for work in works]), axis=0).max())
            self.near = gaps_of(works, extent, gap).grain
        # For each anchor, the part that it is on.
        self.hosts = {
            i: [
                self._host(anchor, 2 * end - 1, i, not part.spans)
                for end, anchor in enumerate(editing_of(part).anchors())
            ]
            for i, part in enumerate(parts)
            if editing_of(part).anchors()
        }
        # For each solid, the solids that it touches, and where.
        self.touches: dict[int, dict[int, Point]] = {i: {} for i in self.solids}
        shapes = np.array([self.works[i].shape for i in self.solids])
        pairs = shapely.STRtree(shapes).query(shapes, "dwithin", self.near).T if len(shapes) else ()
        for first, second in pairs:
            edge = shapely.intersection(
                shapes[first].exterior, shapes[second].buffer(self.near, quad_segs=1)
            )
            if first != second and edge.length > 5 * self.near:
                self.touches[self.solids[first]][self.solids[second]] = edge.centroid.coords[0]

    def _host(self, anchor: Point, outwards: int, own: int, any_masonry: bool) -> int | None:
        among = [*self.solids, *(i for i in self.works if any_masonry and i != own)]
        at, step = shapely.Point(anchor), 2 * self.near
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
        left, right = self.works[index].box[:, 0].tolist()
        return float(left + right) / 2

    def joined(self, start: int, spans: Iterable[int] = ()) -> set[int]:
        """The solids that one reaches by touching, and across these spans."""
        bridges = [set(filter(self.touches.__contains__, self.hosts[i])) for i in spans]
        found, queue = {start}, [start]
        for solid in queue:
            for other in {
                *self.touches[solid],
                *(i for ends in bridges if solid in ends for i in ends),
            }:
                if other is not None and other not in found:
                    found.add(other)
                    queue.append(other)
        return found


holds_of = functools.lru_cache(maxsize=2)(Holds)


def rearranged(model: Model, index: int, part: Part) -> list[Part]:
    """The parts with one changed, and with whatever follows from that."""
    old, attach, axis = tuple(model.parts), model.view.attach, model.view.mirror
    twins = {} if axis is None else symmetry.twins(old, axis)
    if axis is not None and twins.get(index) == index:
        part = symmetry.centred(old[index], part, axis)
    changed = {index: part}
    holds = holds_of(old, model.gap) if attach and len(old) > 1 else None
    if holds is not None:
        if part.pushes:
            _push_hosts(old, changed, index, holds, axis)
        elif isinstance(part, Solid) and (shift := _shift(old[index], part)) is not None:
            footings = (i for i in holds.touches[index] if _is_footing(old[i]))
            changed |= {i: editing_of(old[i]).moved(shift) for i in footings}
        _carry_solids(old, changed, holds)
    if axis is not None:
        for i in list(changed):
            if i in twins and twins[i] not in changed:
                changed[twins[i]] = symmetry.image_of(changed[i], axis, old[twins[i]])
    if holds is not None:
        # Arches before ties, since a tie may hang on an arch.
        for i in sorted(holds.hosts.keys() - changed.keys(), key=lambda i: not old[i].spans):
            pairs = zip(editing_of(old[i]).anchors(), holds.hosts[i], strict=True)
            anchors = tuple(
                _follow(at, old[h], changed[h], holds.near)
                if h is not None and h in changed
                else at
                for at, h in pairs
            )
            if anchors != editing_of(old[i]).anchors():
                moves = {
                    shifted(new, (-x, -y))
                    for new, (x, y) in zip(anchors, editing_of(old[i]).anchors(), strict=True)
                }
                changed[i] = (
                    editing_of(old[i]).moved(*moves)
                    if len(moves) == 1
                    else editing_of(old[i]).with_anchors(anchors)
                )
    return [changed.get(i, each) for i, each in enumerate(old)]


def _is_footing(part: Part) -> bool:
    return isinstance(part, Masonry) and stones_of(part).ground_strength() is not None


def _shift(before: Part, after: Solid) -> Point | None:
    return solid_of(before).shift_to(after) if isinstance(before, Solid) else None


def _push_hosts(
    old: tuple[Part, ...], changed: dict[int, Part], index: int, holds: Holds, axis: float | None
) -> None:
    """Widening an arch takes along its piers and all that stands beyond them."""
    middle, others = holds.middle(index), holds.hosts.keys() - {index}
    ends = zip(
        editing_of(old[index]).anchors(),
        editing_of(changed[index]).anchors(),
        holds.hosts[index],
        strict=True,
    )
    for side, (was, now, host) in zip((-1, 1), ends, strict=True):
        if host is None or was == now:
            continue
        inwards = axis is not None and side * (holds.middle(host) - axis) < 0
        for i in holds.joined(host, () if inwards else others) if now[0] != was[0] else ():
            if side * (holds.middle(i) - middle) > 0:
                changed[i] = editing_of(old[i]).moved((now[0] - was[0], 0.0))
        pier = changed.get(host, old[host])
        if (
            isinstance(pier, Solid)
            and now[1] != was[1]
            and abs(was[1] - holds.works[host].box[1, 1]) < holds.near
        ):
            changed[host] = solid_of(pier).raised(now[1] - was[1], holds.near)


def _carry_solids(old: tuple[Part, ...], changed: dict[int, Part], holds: Holds) -> None:
    """What stands on or against a solid goes with the face that it touches."""
    queue, done = [i for i in changed if i in holds.touches], set()
    for solid in queue:
        done.add(solid)
        foot = holds.works[solid].box[0, 1]
        for other, at in holds.touches[solid].items():
            beside = holds.works[other].box[0, 1] <= foot + holds.near
            if (
                other in done
                or holds.works[other].box[1, 1] <= foot + holds.near
                or (beside and other in changed)
            ):
                continue
            x, y = _follow(at, old[solid], changed[solid], holds.near, stands=True)
            by = x - at[0], 0.0 if beside else y - at[1]
            # A pinnacle shifts to keep its seat, but a pier stays put on its plinth.
            if not beside and holds.works[other].area < holds.works[solid].area:
                bed = at[1] - holds.near, y - holds.near
                by = _seated(by[0], old[other], old[solid], changed[solid], bed, holds.near), by[1]
            if max(map(abs, by)) > 1e-7 and (other not in changed or by[1]):
                changed[other] = editing_of(old[other]).moved(by)
                queue.append(other)


def _seated(
    slide: float, upper: Part, before: Part, after: Part, bed: tuple[float, float], near: float
) -> float:
    """The nearest slide that keeps a solid wholly on the one under it, if it was so.

    `bed` is a level just under it, before and after.
    """
    if not (isinstance(upper, Solid) and isinstance(before, Solid) and isinstance(after, Solid)):
        return slide
    left, right = solid_of(upper).faces_at(bed[0] + 2 * near)
    (old_left, old_right), (new_left, new_right) = (
        solid_of(before).faces_at(bed[0]),
        solid_of(after).faces_at(bed[1]),
    )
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
    if isinstance(before, Solid) and isinstance(after, Solid):
        return solid_of(before).followed(point, after, near, stands=stands)
    assert isinstance(before, Masonry)
    assert isinstance(after, Masonry)
    # In an arch or a dome, it keeps its place among the joints.
    old, new = stonework(before).cuts, stonework(after).cuts
    if len(old) != len(new):
        return point
    cut = int(distance_to(old, np.array(point)).argmin())
    move, share = new[cut] - old[cut], share_along(old[cut], np.array(point))
    x, y = shifted(point, as_point(move[0] + share * (move[1] - move[0])))
    return tidy(round(x, 5)), tidy(round(y, 5))

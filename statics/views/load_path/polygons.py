"""The closed polygon of the forces on one body."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from statics.base.geometry import Floats, Ints, ranges, totals
from statics.base.lazy import lazy
from statics.views.load_path.bodies import Body
from statics.views.load_path.handovers import Handover, Seat, Seats


class Side(NamedTuple):
    """A side of a polygon that is a handover, and not one of the body's own loads."""

    # It runs from this corner to the next.
    corner: int
    handover: Handover
    # Whether the body is its receiver.
    received: bool
    seat: Seat


@dataclass(frozen=True, eq=False)
class Polygon:
    """The forces on a body end to end, from the left of an arch or from the top of a pier.

    It starts at its pole, the origin, and closes there. The ray to a corner is the sum of all
    that acts on the body before that corner, and so is the force that crosses a cut there.
    """

    body: Body
    # The sum so far at each corner: (Fx, Fy, moment about the centre), in kN and kN·m.
    sums: Floats
    # The corner from which the load of each course runs.
    loads: Ints
    # The corner that the ray of each cut runs to.
    rays: Ints
    sides: tuple[Side, ...]

    @property
    def corners(self) -> Floats:
        return self.sums[:, :2]

    @lazy
    def box(self) -> tuple[float, float, float, float]:
        across, up = self.corners.T.tolist()
        return min(across), min(up), max(across), max(up)

    @property
    def size(self) -> float:
        """The longer side of its box, in kN."""
        left, bottom, right, top = self.box
        return max(right - left, top - bottom)

    def arrow(self, side: Side) -> Floats:
        """A side as a segment that points the way that its force is handed on."""
        line = self.corners[side.corner : side.corner + 2]
        return line if side.received else line[::-1]


def _place(seat: Seat, received: bool) -> float:
    """Where a force comes among the cuts, which are at 0, 1, 2 …, and the loads between them."""
    if not seat.body.cuts:
        return 0.9 if received else 0.1
    if seat.cut >= 0:
        return seat.cut + (0.1 if seat.course < seat.cut else -0.1)
    # It follows the load of its course.
    return seat.course + (0.6 if seat.body.spans else 0.4)


def _acting(handovers: Sequence[Handover]) -> list[tuple[Handover, bool, Seat]]:
    """Each handover as it acts on each of its bodies, with whether that body receives it."""
    acting = [(each, False, each.giver) for each in handovers if each.giver is not None]
    acting += [(each, True, each.receiver) for each in handovers if each.receiver is not None]
    # Of two on one course, the first is the one on an arch's left, or the higher on a pier.
    return sorted(acting, key=lambda x: x[0].at[0] if x[2].body.spans else -round(x[0].at[1], 6))


def polygon_of(spread: Floats, body: Body, handovers: Sequence[Handover]) -> Polygon:
    """What `polygons_of` gives for one body, with less work."""
    acting = [each for each in _acting(handovers) if each[2].body is body]
    loads = totals(body.course, spread[body.stones], body.courses)
    handed = [[x if received else -x for x in each.wrench] for each, received, _ in acting]
    forces = np.concatenate([loads, np.array(handed).reshape(-1, 3)])
    way = 1.0 if body.spans else -1.0
    of_acting = [_place(seat, received) for _, received, seat in acting]
    places = way * np.concatenate([np.arange(body.courses) + 0.5, of_acting])
    order = places.argsort(kind="stable")
    corner = order.argsort()
    sums = np.zeros((len(forces) + 1, 3))
    sums[1:] = forces[order].cumsum(axis=0)
    rays = places[order].searchsorted(way * np.arange(body.cuts))
    starts = corner[len(loads) :].tolist()
    sides = [Side(start, *each) for start, each in zip(starts, acting, strict=True)]
    sides.sort(key=lambda side: side.corner)
    return Polygon(body, sums, corner[: len(loads)], rays, tuple(sides))


class _Order(NamedTuple):
    """The order in which the forces on all bodies are summed. A drag seldom changes it.

    The forces are the loads of all courses, and then the handovers.
    """

    forces: Ints
    # The corner that each force starts from, and then that each cut's ray runs to, in its polygon.
    corner: Ints
    # Where each body's forces and its courses begin, and then how many there are.
    firsts: list[int]
    first_course: Ints


@functools.lru_cache(maxsize=8)
def _order_of(
    bodies: tuple[tuple[int, int, bool], ...], acting: tuple[tuple[int, float], ...]
) -> _Order:
    """Each body is given by its courses, its cuts and whether it spans.

    Each handover is given by the number of the body that it acts on, and its `_place` there.
    """
    courses, cuts, spans = np.array(bodies, dtype=np.intp).T
    course, course_body = ranges(0 * courses, courses)
    cut, cut_body = ranges(0 * cuts, cuts)
    owner = np.concatenate([course_body, [number for number, _ in acting], cut_body]).astype(int)
    places = np.concatenate([course + 0.5, [place for _, place in acting], cut])
    # The cuts are sorted among the forces, as forces of nothing.
    order = np.lexsort((places * np.where(spans, 1.0, -1.0)[owner], owner))
    count = len(course) + len(acting)
    is_force = order < count
    firsts = np.concatenate([[0], np.bincount(owner[:count], minlength=len(bodies)).cumsum()])
    corner = np.empty(len(order), dtype=np.intp)
    corner[order] = is_force.cumsum() - is_force
    corner -= firsts[owner]
    corner.flags.writeable = False
    return _Order(order[is_force], corner, firsts.tolist(), np.concatenate([[0], courses.cumsum()]))


def polygons_of(
    spread: Floats, bodies: Sequence[Body], seats: Seats, handovers: Sequence[Handover]
) -> dict[Body, Polygon]:
    """The polygon of each body. `spread` is the wrench on each stone of all but the handovers.

    For speed, the forces of all bodies are summed together.
    """
    numbers = {body: number for number, body in enumerate(bodies)}
    acting = _acting(handovers)
    order, corner, firsts, first_course = _order_of(
        tuple([(body.courses, body.cuts, body.spans) for body in bodies]),
        tuple([(numbers[seat.body], _place(seat, received)) for _, received, seat in acting]),
    )
    loads = totals(first_course[seats.body[:-1]] + seats.course, spread, first_course.item(-1))
    handed = [x if received else -x for each, received, _ in acting for x in each.wrench]
    forces = np.concatenate([loads, np.array(handed).reshape(-1, 3)])
    sums = np.zeros((len(forces) + 1, 3))
    forces.take(order, axis=0).cumsum(axis=0, out=sums[1:])

    sides: dict[Body, list[Side]] = {body: [] for body in bodies}
    for start, each in sorted(
        zip(corner[len(loads) :].tolist(), acting, strict=False), key=lambda x: x[0]
    ):
        sides[each[2].body].append(Side(start, *each))
    bounds = zip(
        bodies,
        pairwise(firsts),
        pairwise(first_course.tolist()),
        pairwise(accumulate([body.cuts for body in bodies], initial=len(forces))),
        strict=True,
    )
    return {
        body: Polygon(
            body,
            sums[first : last + 1] - sums[first],
            corner[slice(*own_loads)],
            corner[slice(*own_cuts)],
            tuple(sides[body]),
        )
        for body, (first, last), own_loads, own_cuts in bounds
    }

"""The closed polygon of the forces on one body."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from statics.base.geometry import Floats, Ints, totals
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


def _polygon(body: Body, loads: Floats, acting: Sequence[tuple[Handover, bool, Seat]]) -> Polygon:
    # Of two on one course, the first is the one on an arch's left, or the higher on a pier.
    acting = sorted(acting, key=lambda x: x[0].at[0] if body.spans else -round(x[0].at[1], 6))
    way = 1.0 if body.spans else -1.0
    places = np.append(np.arange(len(loads)) + 0.5, [_place(x[2], x[1]) for x in acting]) * way
    wrenches = [x.wrench if received else [-v for v in x.wrench] for x, received, _ in acting]
    order = places.argsort(kind="stable")
    sums = np.zeros((len(order) + 1, 3))
    np.cumsum(np.vstack([loads, *wrenches])[order], axis=0, out=sums[1:])
    corner = order.argsort()
    rays = places[order].searchsorted(way * np.arange(body.cuts))
    sides = (Side(i, *each) for i, each in zip(corner[len(loads) :].tolist(), acting, strict=True))
    return Polygon(body, sums, corner[: len(loads)], rays, tuple(sorted(sides, key=lambda x: x[0])))


def polygons_of(
    spread: Floats, bodies: Sequence[Body], seats: Seats, handovers: Sequence[Handover]
) -> dict[Body, Polygon]:
    """The polygon of each body. `spread` is the wrench on each stone of all but the handovers."""
    firsts = np.cumsum([0, *(body.courses for body in bodies)]).tolist()
    loads = totals(np.take(firsts, seats.body[:-1]) + seats.course, spread, firsts[-1])
    acting: dict[Body, list[tuple[Handover, bool, Seat]]] = {body: [] for body in bodies}
    for each in handovers:
        if each.giver is not None:
            acting[each.giver.body].append((each, False, each.giver))
        if each.receiver is not None:
            acting[each.receiver.body].append((each, True, each.receiver))
    return {
        body: _polygon(body, loads[firsts[i] : firsts[i + 1]], acting[body])
        for i, body in enumerate(bodies)
    }

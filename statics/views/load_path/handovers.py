"""The forces that bodies hand to one another and to the ground, and the loads that push on them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from statics.base.geometry import Flags, Floats, Ints, Point, cross, unit
from statics.base.lazy import kept_with_first
from statics.masonry.assembly import Assembly
from statics.masonry.equilibrium import Forces, passed_down
from statics.masonry.state import State
from statics.masonry.walls import footholds, ring_joints
from statics.views.load_path.bodies import Body

# An arch leans on a wall, as a flyer does, if that end is the higher by this share of its span,
# and carries less than this share of its weight.
HEAD_RISE = 0.15
HEAD_SHARE = 0.35

# A force and its moment about the assembly's centre, in kN and kN·m.
Wrench = tuple[float, float, float]
# A handover's name, and the first stone and the cut of each body that it acts on.
Place = tuple[str, frozenset[tuple[int, int]]]


class Seat(NamedTuple):
    """Where a force acts on a body."""

    body: Body
    course: int
    # The cut that it acts in, or -1.
    cut: int = -1


@dataclass(frozen=True, eq=False)
class Handover:
    """A force that goes from a giver to a receiver, and acts on the giver in reverse."""

    # None for a load from outside, and for the ground.
    giver: Seat | None
    receiver: Seat | None
    wrench: Wrench
    # A point on its line of action.
    at: Point
    # The name of the load or the roof that it comes from, or of the tie or strut that it runs in.
    name: str = ""
    # Whether it runs in a tie or a strut, and so leads neither up nor down.
    in_bar: bool = False
    # The cuts that it lies across, and that so carry only a share of it, each after its body.
    shared: tuple[tuple[Body, int], ...] = ()

    @property
    def joins_two_bodies(self) -> bool:
        giver, receiver = self.giver, self.receiver
        return giver is not None and receiver is not None and giver.body is not receiver.body

    @property
    def force(self) -> Floats:
        return np.array(self.wrench[:2])

    @property
    def size(self) -> float:
        return math.hypot(*self.wrench[:2])

    @property
    def place(self) -> Place:
        """What tells it from the others, in this state and in similar ones."""
        seats = (seat for seat in (self.giver, self.receiver) if seat is not None)
        return self.name, frozenset((seat.body.stones.item(0), seat.cut) for seat in seats)

    def reversed(self) -> "Handover":
        x, y, moment = self.wrench
        return Handover(self.receiver, self.giver, (-x, -y, -moment), self.at, shared=self.shared)


def _whole_wrenches(state: State) -> Floats:
    """The wrench in each joint, if an end that lies across a bed is given whole to one stone."""
    assembly = state.assembly
    if not len(assembly.spread.joint):
        return state.wrench
    to_ratios = np.array([1.0, 1.0, 1 / assembly.extent])
    shares = passed_down(assembly, (state.wrench * to_ratios)[..., None])[..., 0] / to_ratios
    wrench = state.wrench.copy()
    np.subtract.at(wrench, assembly.spread.bed, shares)
    return wrench


class Seats:
    """Finds the body and the course of any stone."""

    def __init__(self, bodies: Sequence[Body]) -> None:
        self.bodies = bodies
        stones = np.concatenate([body.stones for body in bodies])
        # One more entry, for the ground's index of -1.
        self.body = np.full(len(stones) + 1, -1)
        self.body[stones] = np.arange(len(bodies)).repeat([len(body.stones) for body in bodies])
        self.course = np.zeros(len(stones), dtype=np.intp)
        self.course[stones] = np.concatenate([body.course for body in bodies])

    def body_of(self, stone: int) -> Body:
        return self.bodies[int(self.body.item(stone))]

    def of(self, stone: int, joint: int | None = None) -> Seat:
        """The seat of a force on a stone, which may come through one of its joints."""
        body = self.body_of(stone)
        joints = body.joints.tolist()
        cut = body.joint_cut.item(joints.index(joint)) if joint in joints else -1
        return Seat(body, self.course.item(stone), cut)


def _on_its_line(state: State, wrench: Sequence[float], near: Sequence[float]) -> Point:
    """The point of a wrench's line of action that is nearest to a point."""
    x, y, moment = wrench
    centre_x, centre_y = state.assembly.centre.tolist()
    miss = moment - ((near[0] - centre_x) * y - (near[1] - centre_y) * x)
    step = miss / max(x * x + y * y, state.noise**2)
    return near[0] + step * y, near[1] - step * x


@kept_with_first
def between_rings(assembly: Assembly) -> Flags:
    """True for each joint between two rings. Their forces count as loads that are spread."""
    on_curves = ring_joints(assembly)
    # One arch that stands on another's back has a joint or two there, and hands its force on.
    return np.asarray(on_curves & (np.count_nonzero(on_curves) > 4))


def _joints_between(state: State, seats: Seats, only: Body | None) -> Ints:
    """The joints between bodies, or just those that bear on the forces on one body.

    Those take in both ends of each arch on it, which decide the way that its force is handed.
    """
    first, second = seats.body[state.assembly.sides].T
    joints: Ints = ((first != second) & ~between_rings(state.assembly)).nonzero()[0]
    if only is None:
        return joints
    own = seats.bodies.index(only)
    pairs = list(zip(first[joints].tolist(), second[joints].tolist(), strict=True))
    touching = {number for pair in pairs if own in pair for number in pair if number >= 0}
    wanted = {own, *(number for number in touching if seats.bodies[number].spans)}
    return joints[[not wanted.isdisjoint(pair) for pair in pairs]]


def _contacts(state: State, seats: Seats, joints: Ints) -> Iterator[Handover]:
    """The sum of the forces in each contact, as from the earlier body to the later."""
    assembly = state.assembly
    contacts: dict[object, list[tuple[Seat, Seat | None, list[float]]]] = {}
    rows = np.concatenate(
        [_whole_wrenches(state)[joints], assembly.middle[joints]], axis=1
    ).tolist()
    sides = assembly.sides[joints].tolist()
    for joint, (one, other), row in zip(joints.tolist(), sides, rows, strict=True):
        giver = seats.of(one, joint)
        receiver = seats.of(other, joint) if other >= 0 else None
        if receiver is not None and seats.body.item(one) > seats.body.item(other):
            giver, receiver = receiver, giver
            row[:3] = -row[0], -row[1], -row[2]
        key: object = giver.body, giver.cut, receiver and (receiver.body, receiver.cut)
        if receiver is None and giver.body.member is None and not giver.body.cuts:
            # A wall's two feet push against each other, which their sum would hide.
            key = key, next(i for i, feet in enumerate(footholds(assembly)) if joint in feet)
        contacts.setdefault(key, []).append((giver, receiver, row))
    for contact in contacts.values():
        giver, receiver, first = contact[0]
        count = len(contact)
        summed = first if count == 1 else map(sum, zip(*(x[2] for x in contact), strict=True))
        x, y, moment, across, up = summed
        at = _on_its_line(state, (x, y, moment), (across / count, up / count))
        if math.dist(at, first[3:]) > assembly.extent:
            at = first[3], first[4]
        shared = (
            () if count == 1 else _cuts_within([seat for x in contact for seat in x[:2] if seat])
        )
        yield Handover(giver, receiver, (x, y, moment), at, shared=shared)


def _cuts_within(seats: Sequence[Seat]) -> tuple[tuple[Body, int], ...]:
    """The cuts of each body that lie between the courses which have these seats."""
    courses: dict[Body, list[int]] = {}
    for seat in seats:
        courses.setdefault(seat.body, []).append(seat.course)
    return tuple(
        (body, cut)
        for body, own in courses.items()
        for cut in range(min(own) + 1, max(own) + 1)
        if cut < body.cuts
    )


def _is_end(seat: Seat | None) -> bool:
    return seat is not None and seat.body.spans and seat.cut >= 0


def _downwards(handover: Handover) -> Handover:
    """The contact turned so that an arch's end, or else what lies on top, is the giver."""
    if handover.receiver is None:
        return handover
    gives = _is_end(handover.giver)
    if gives == _is_end(handover.receiver):
        gives = handover.wrench[1] <= 0
    return handover if gives else handover.reversed()


def _heads(handovers: Sequence[Handover]) -> set[Handover]:
    """The ends at which an arch leans on a wall, and so takes a thrust rather than gives one."""
    ends: dict[Body, list[Handover]] = {}
    for each in handovers:
        if each.giver is not None and _is_end(each.giver):
            ends.setdefault(each.giver.body, []).append(each)
    heads = set()
    for own in ends.values():
        foot, *_, head = sorted(own * 2, key=lambda each: each.at[1])
        is_higher = head.at[1] - foot.at[1] > HEAD_RISE * abs(head.at[0] - foot.at[0])
        is_light = -head.wrench[1] < -HEAD_SHARE * (head.wrench[1] + foot.wrench[1])
        if is_higher and is_light and head.receiver is not None:
            heads.add(head)
    return heads


def _in_bars(state: State, seats: Seats) -> Iterator[Handover]:
    centre = state.assembly.centre
    for link, size in zip(state.assembly.links, state.bars.tolist(), strict=True):
        start, end = link.bar.line
        force = unit(start - end) * (size if link.bar.pulls else -size)
        wrench = float(force[0]), float(force[1]), float(cross(end - centre, force))
        giver, receiver = (seats.of(stone) for stone in link.stones)
        middle = float(start[0] + end[0]) / 2, float(start[1] + end[1]) / 2
        yield Handover(giver, receiver, wrench, middle, link.part.name, in_bar=True)


def _from_outside(state: State, seats: Seats, name: str, forces: Forces) -> Iterator[Handover]:
    """A load's force at each of its points. The halves of one that stands on a joint are joined."""
    moments = cross(forces.at - state.assembly.centre, forces.force)
    rows = np.column_stack([forces.force, moments]).tolist()
    pieces: dict[tuple[Body, Point], list[tuple[int, list[float]]]] = {}
    for stone, at, row in zip(forces.stone.tolist(), forces.at.tolist(), rows, strict=True):
        seat = seats.of(stone)
        pieces.setdefault((seat.body, tuple(at)), []).append((seat.course, row))
    for (body, at), own in pieces.items():
        courses = sorted(course for course, _ in own)
        x, y, moment = map(sum, zip(*(row for _, row in own), strict=True))
        shared = tuple((body, cut) for cut in range(courses[0] + 1, courses[-1] + 1))
        yield Handover(None, Seat(body, courses[-1]), (x, y, moment), at, name, shared=shared)


def handovers_of(
    state: State, seats: Seats, pushes: Sequence[tuple[str, Forces]], only: Body | None = None
) -> list[Handover]:
    """Every force on a body but its spread loads. `pushes` are the loads at points, by name.

    With `only`, just the forces on that body are found.
    """
    joints = _joints_between(state, seats, only)
    contacts = [_downwards(each) for each in _contacts(state, seats, joints)]
    heads = _heads(contacts)
    found = [each.reversed() if each in heads else each for each in contacts]
    found += _in_bars(state, seats)
    for name, forces in pushes:
        found += _from_outside(state, seats, name, forces)
    if only is not None:
        found = [
            x for x in found if any(seat and seat.body is only for seat in (x.giver, x.receiver))
        ]
    return [each for each in found if each.size > 100 * state.noise]

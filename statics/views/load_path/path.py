"""The load path of a section: its bodies in the order that the load travels, and their forces."""

import itertools
import math
import operator
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from statics.analysis.masonry_analysis import MasonryAnalysis
from statics.base.geometry import Flags, Floats, Point, totals
from statics.base.lazy import lazy
from statics.masonry.equilibrium import Forces
from statics.masonry.state import State
from statics.mechanics.combinations import Combination
from statics.views.load_path.bodies import Body, bodies_of
from statics.views.load_path.handovers import (
    Handover,
    Place,
    Seat,
    Seats,
    between_rings,
    handovers_of,
)
from statics.views.load_path.polygons import Polygon, Side, polygon_of, polygons_of

# I and O are left out, since they could be read as figures.
ALPHABET = "ABCDEFGHJKLMNPQRSTUVWXYZ"
# Forces that differ by less than this share are alike.
ALIKE = 2e-3
# A force is a thrust if at least this share of it is horizontal.
LEAST_SLANT = 0.1
# With more loads at points than this, they count among the spread loads.
MOST_PUSHES = 12


class Way(NamedTuple):
    """The way that a force takes to the ground."""

    # Each body that it passes through, with the highest cut that it crosses there.
    bodies: Mapping[Body, int]
    handovers: Sequence[Handover]


def is_thrust(handover: Handover) -> bool:
    return abs(handover.wrench[0]) >= LEAST_SLANT * handover.size


def _alphabet() -> Iterator[str]:
    for count in itertools.count(1):
        yield from map("".join, itertools.product(ALPHABET, repeat=count))


def _pushes(analysis: MasonryAnalysis, combination: Combination) -> list[tuple[str, Forces]]:
    """The loads that act at a point, and the roofs, each with its name."""
    pushes = []
    for number, forces in analysis.listed_loads(combination).items():
        if len(forces.at) <= 2 and (forces.at == forces.at[:1]).all():
            pushes.append((analysis.given.loads[number].name or "", forces))
    if len(pushes) > MOST_PUSHES:
        pushes = []
    return [*pushes, *analysis.roof_loads(combination).items()]


def _spread(state: State, pushes: Sequence[tuple[str, Forces]]) -> Floats:
    """The wrench on each stone of all its loads but these."""
    assembly = state.assembly
    spread = state.load - sum(forces.wrenches(assembly) for _, forces in pushes)
    if (joints := between_rings(assembly)).any():
        np.add.at(spread, assembly.joints.ahead[joints], state.wrench[joints])
        np.subtract.at(spread, assembly.joints.behind[joints], state.wrench[joints])
    return spread


class PartOfPath(ABC):
    """The polygons of some bodies in one state, and the letters of the forces on them."""

    state: State
    seats: Seats
    polygons: dict[Body, Polygon]

    @property
    @abstractmethod
    def letters(self) -> dict[Handover, str]:
        """A letter for each force between two bodies. Mirror images share theirs."""

    @property
    def twins(self) -> dict[Body, Body]:
        """For each body that mirrors an earlier one in its place and its forces, that one."""
        return {}

    @lazy
    def images(self) -> dict[Handover, Handover]:
        """For each handover to or from a twin that is not shown, the one that it mirrors."""
        return {}

    def title(self, body: Body) -> str:
        """A body's name; or for twins, the words that their names share."""
        other = next((twin for twin, first in self.twins.items() if first is body), body)
        if other is body:
            return body.name
        words, others = (each.name.replace(",", " ").split() for each in (body, other))
        shared = [word for word in words if word in others]
        return " ".join(shared) if shared else f"{body.name}, {other.name}"

    def has_ray(self, body: Body) -> Flags:
        """True for each cut of a body, but those that carry only a share of some handover."""
        has_ray = np.ones(body.cuts, dtype=bool)
        has_ray[body.joint_cut[self._shares_an_end[body.joints]]] = False
        for side in self.polygons[body].sides:
            has_ray[[cut for owner, cut in side.handover.shared if owner is body]] = False
        return has_ray

    @lazy
    def _shares_an_end(self) -> Flags:
        """True for each bed that an arch's end lies across, and that carries a share of it."""
        assembly = self.state.assembly
        return np.bincount(assembly.spread.bed, minlength=len(assembly.ends)) > 0


class OwnPath(PartOfPath):
    """The forces on one body, which is all that a drag shows of the path while that is selected.

    Their letters follow from the whole path, so they are taken from an earlier frame's.
    """

    def __init__(
        self,
        state: State,
        analysis: MasonryAnalysis,
        combination: Combination,
        stone: int,
        letters: Mapping[Place, str],
        whole: "LoadPath | None" = None,
    ) -> None:
        """The body is the one that has `stone` in it. The `whole` path is used if it is at hand."""
        self.state = state
        self.seats = whole.seats if whole else Seats(bodies_of(state.assembly))
        body = self.seats.body_of(stone)
        if whole is None:
            pushes = _pushes(analysis, combination)
            handovers = handovers_of(state, self.seats, pushes, body)
            self.polygons = {body: polygon_of(_spread(state, pushes), body, handovers)}
        else:
            self.polygons = {body: whole.polygons[body]}
            handovers = [side.handover for side in whole.polygons[body].sides]
        between = [each for each in handovers if each.joins_two_bodies]
        self._letters = {each: letters.get(each.place, "") for each in between}

    @property
    def letters(self) -> dict[Handover, str]:
        return self._letters

    @property
    def is_well_lettered(self) -> bool:
        """Whether each force has a letter, and any two that share one are still alike."""
        pairs = itertools.combinations(self._letters.items(), 2)
        return all(self._letters.values()) and all(
            _are_alike(one, other) for (one, mine), (other, theirs) in pairs if mine == theirs
        )


class LoadPath(PartOfPath):
    """How the loads of one state travel. Every stone must reach the ground."""

    def __init__(self, state: State, analysis: MasonryAnalysis, combination: Combination) -> None:
        self.state = state
        bodies = bodies_of(state.assembly)
        self.seats = Seats(bodies)
        pushes = _pushes(analysis, combination)
        self.handovers = handovers_of(state, self.seats, pushes)
        self.polygons = polygons_of(_spread(state, pushes), bodies, self.seats, self.handovers)
        self._near = 0.004 * state.assembly.extent

    @lazy
    def _middles(self) -> dict[Body, Point]:
        """The mean of the centroids of each body's stones."""
        owner = self.seats.body[:-1]
        means = totals(owner, self.state.assembly.centroid) / np.bincount(owner)[:, None]
        return dict(zip(self.polygons, map(tuple, means.tolist()), strict=True))

    @lazy
    def order(self) -> list[Body]:
        """The bodies, each after all that hand it a force; outwards from the chief vault."""
        givers: dict[Body, set[Body]] = {body: set() for body in self.polygons}
        pushing = dict.fromkeys(self.polygons, 0.0)
        for each in self.handovers:
            if each.giver and not each.in_bar:
                pushing[each.giver.body] += abs(each.wrench[0])
                if each.receiver:
                    givers[each.receiver.body].add(each.giver.body)
        chief = max(givers, key=lambda body: (not givers[body], round(pushing[body], 3)))
        start = self._middles[chief][0]

        def nearness(body: Body) -> tuple[bool, int, float]:
            x, y = self._middles[body]
            steps = round((x - start) / (10 * self._near))
            return steps < 0, abs(steps), -y

        waiting = sorted(givers, key=nearness)
        done: dict[Body, None] = {}
        while waiting:
            # Where bodies lean on one another in a ring, none is ready and the nearest goes first.
            body = next((x for x in waiting if givers[x] <= done.keys()), waiting[0])
            waiting.remove(body)
            done[body] = None
        return list(done)

    def _mirrors(self, one: Point, other: Point, axis: float) -> bool:
        return math.hypot(one[0] + other[0] - 2 * axis, one[1] - other[1]) < self._near

    def _twins_about(self, axis: float) -> dict[Body, Body]:
        twins: dict[Body, Body] = {}
        earlier: dict[int, list[Body]] = {}
        for second in self.order:
            alike = earlier.setdefault(second.cuts, [])
            for first in alike:
                if self._mirrors(
                    self._middles[first], self._middles[second], axis
                ) and _are_mirrored(self.polygons[first], self.polygons[second]):
                    twins[second] = first
                    break
            else:
                alike.append(second)
        return twins

    @lazy
    def _symmetry(self) -> tuple[float, dict[Body, Body]]:
        """The axis, in the middle of the section or of its chief vault, and the twins about it."""
        axis = float(self.state.assembly.centre[0])
        twins = self._twins_about(axis)
        chief = self._middles[self.order[0]][0]
        if twins or abs(chief - axis) < self._near:
            return axis, twins
        return chief, self._twins_about(chief)

    @property
    def twins(self) -> dict[Body, Body]:
        return self._symmetry[1]

    @lazy
    def shown(self) -> list[Body]:
        """The bodies in order, with only the first of each pair of twins."""
        return [body for body in self.order if body not in self.twins]

    @lazy
    def images(self) -> dict[Handover, Handover]:
        axis = self._symmetry[0]
        hidden: list[Handover] = []
        shown: list[Handover] = []
        for each in self.handovers:
            (hidden if self._is_hidden(each) else shown).append(each)
        return {
            one: other
            for one in hidden
            for other in shown
            # Most pairs fail the first test, which is the quickest.
            if abs(one.at[1] - other.at[1]) < self._near
            and self._mirrors(one.at, other.at, axis)
            and _are_alike(one, other)
        }

    def _is_hidden(self, handover: Handover) -> bool:
        twins = self.twins
        giver, receiver = handover.giver, handover.receiver
        return bool((giver and giver.body in twins) or (receiver and receiver.body in twins))

    @property
    def letters(self) -> dict[Handover, str]:
        return self._letters

    @lazy
    def _letters(self) -> dict[Handover, str]:
        letters: dict[Handover, str] = {}
        unused = _alphabet()
        for body in self.shown:
            for side in self.polygons[body].sides:
                each = self.images.get(side.handover, side.handover)
                if each.joins_two_bodies and each not in letters:
                    letters[each] = next(unused)
        return letters | {one: letters[x] for one, x in self.images.items() if x in letters}

    def way_of(self, forces: Forces) -> Way:
        """The way down of forces from outside."""
        each = zip(forces.stone.tolist(), forces.force.tolist(), strict=True)
        way = self._way([(self.seats.of(stone), x) for stone, (x, y) in each if x or y])
        points = set(map(tuple, forces.at.tolist()))
        own = [x for x in self.handovers if x.giver is None and x.at in points]
        return Way(way.bodies, [*own, *way.handovers])

    def way_from(self, seat: Seat) -> Way:
        """The way down of a weight that lies on this seat."""
        return self._way([(seat, 0.0)])

    def _way(self, waiting: list[tuple[Seat, float]]) -> Way:
        """The way down from some seats, each with the horizontal part of the force on it."""
        bodies: dict[Body, int] = {}
        taken: dict[Handover, None] = {}
        for seat, push in waiting:
            body = seat.body
            top = body.cuts - 1 if body.spans else seat.course + 1
            bodies[body] = max(bodies.get(body, 0), top)
            for side in self.polygons[body].sides:
                each = side.handover
                if each not in taken and _leads_on(side, push):
                    taken[each] = None
                    if each.receiver is not None:
                        waiting.append((each.receiver, each.wrench[0] if is_thrust(each) else 0.0))
        return Way(bodies, list(taken))


def _leads_on(side: Side, push: float) -> bool:
    """Whether a force that pushes a body sideways by `push` goes on through this side."""
    each = side.handover
    if side.received or each.in_bar:
        return False
    # A flyer takes on only what pushes the wall towards it.
    into_a_head = each.receiver is not None and each.receiver.body.spans and each.receiver.cut >= 0
    return push * each.wrench[0] > 0 if into_a_head and not side.seat.body.spans else True


def _are_alike(one: Handover, other: Handover) -> bool:
    return abs(one.size - other.size) < ALIKE * one.size


def _are_mirrored(first: Polygon, second: Polygon) -> bool:
    """Whether two polygons are made of the same forces, but for left and right."""
    if len(first.sums) != len(second.sums):
        return False
    ones, others = first.corners.T.tolist(), second.corners.T.tolist()
    one = [*_sorted_steps(ones[0]), *_sorted_steps(ones[1])]
    other = [*_sorted_steps(others[0][::-1]), *_sorted_steps(others[1])]
    least = 0.01 * max(max(one), -min(one))
    if math.dist(one, other) <= ALIKE * least:
        return True  # as in a mirrored model, where no force need be looked at by itself
    return all(abs(a - b) <= ALIKE * (abs(a) + least) for a, b in zip(one, other, strict=True))


def _sorted_steps(values: list[float]) -> list[float]:
    return sorted(map(operator.sub, values[1:], values))

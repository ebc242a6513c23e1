"""The classical figures of graphic statics for one part in one state."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from statics.base.drawing import BREAK
from statics.base.geometry import Floats, Ints, cross, dot, length, right_of, segments
from statics.masonry.assembly import Member
from statics.masonry.chains import Chain
from statics.masonry.state import State


@dataclass(frozen=True, eq=False)
class Figures:
    """The load line, pole, funicular polygon and line of thrust of one part.

    Ray k runs from the pole to point k of the load line, and is the force that crosses cut k. Side
    k of the funicular polygon is that force's line of action. The line of thrust is not the same
    thing: it joins the points where each of those lines crosses its own cut.
    """

    load_line: Floats  # kN
    pole: Floats
    funicular: Floats  # m; one more point than there are rays
    line_of_thrust: Floats

    @property
    def rays(self) -> Floats:
        return segments(self.pole, self.load_line)

    @property
    def sides(self) -> Floats:
        return segments(self.funicular[:-1], self.funicular[1:])


def corners_of(wrench: Floats, state: State, cuts: Floats) -> Floats:
    """The corners of the funicular polygon whose sides carry these wrenches, in m.

    Sides with forces F₁, F₂ and moments M₁, M₂ about the centre meet at (M₂·F₁ − M₁·F₂) / (F₁ × F₂)
    from it. A corner is NaN where they are parallel and apart.
    """
    force, moment = wrench[:, :2], wrench[:, 2]
    centre = state.assembly.centre
    before, after = force[:-1], force[1:]
    # Two lines of action cross(p, F) = M meet on the line of the load between them.
    turn = cross(before, after)
    meet = np.abs(turn) > 1e-10 * length(before) * length(after) + state.noise**2
    corners = moment[1:, None] * before - moment[:-1, None] * after
    corners /= np.where(meet, turn, np.nan)[:, None]
    if not meet.all():
        corners[~meet] = _on_one_line(wrench, cuts - centre, state.noise)[~meet]
    return np.asarray(corners + centre)


def funiculars(state: State, members: Sequence[Member]) -> Floats:
    """The funicular polygons of several parts, each followed by a break."""
    wrench = np.concatenate([state.across(member) for member in members])
    corners = corners_of(wrench, state, np.concatenate([member.work.cuts for member in members]))
    runs = []
    first = 0
    for member in members:
        line = state.line_of_thrust(member)
        runs += [line[:1], corners[first : first + len(line) - 1], line[-1:], BREAK]
        first += len(line)
    return np.concatenate(runs)


def figures_of(state: State, member: Member) -> Figures:
    return _figures(state, state.across(member), state.line_of_thrust(member), member.work.cuts)


def figures_of_chain(state: State, chain: Chain) -> Figures:
    """The figures of single blocks in a row, whose joints serve as the cuts."""
    wrench = state.wrench[chain.joints] * chain.sense[:, None]
    return _figures(state, wrench, state.point[chain.joints], state.assembly.ends[chain.joints])


def _figures(state: State, wrench: Floats, line: Floats, cuts: Floats) -> Figures:
    force = wrench[:, :2]
    funicular = np.concatenate([line[:1], corners_of(wrench, state, cuts), line[-1:]])
    # Level with its middle, so that the load line grows both ways and stays in sight.
    pole = -np.array([force[0, 0], (force[0, 1] + force[-1, 1]) / 2])
    return Figures(force + pole, pole, funicular, line)


def _on_one_line(wrench: Floats, cuts: Floats, noise: float) -> Floats:
    """Where two forces share one line, any point of it will do: take the one beside the stone."""
    before, after = wrench[:-1, :2], wrench[1:, :2]
    moment = wrench[:, 2]
    middle = (cuts[:-1].sum(axis=1) + cuts[1:].sum(axis=1)) / 4
    miss = moment[:-1] - cross(middle, before)
    squared = dot(before, before)
    astray = np.abs(moment[1:] - cross(middle, after)) + np.abs(miss)
    foot = middle + right_of(before) * (miss / np.where(squared > 0, squared, np.nan))[:, None]
    same = np.abs(moment[1:] - cross(foot, after)) <= 1e-6 * astray + noise
    return np.where(same[:, None], foot, np.nan)


def closed_polygon(state: State, member: Member) -> Floats:
    """The load on a part and then each force from its joints, end to end: it closes."""
    own = member.holds(state.assembly.sides[member.joints, 0])
    forces = state.force[member.joints] * np.where(own, -1.0, 1.0)[:, None]
    load = state.load[member.stones, :2].sum(axis=0)
    return np.cumsum(np.vstack([(0.0, 0.0), load, forces]), axis=0)


@dataclass(frozen=True, eq=False)
class WholePolygon:
    """Every load of a section on one line, part after part, and the reactions that close it."""

    load_line: Floats
    stones: Ints  # the stone that each stretch of the load line belongs to
    # The force at each cut, ending where that cut divides the loads. An arch's rays meet in its
    # pole; a pier's move to a new pole wherever an arch bears on it.
    rays: Floats
    ray_member: Ints
    ray_cut: Ints
    reactions: Floats


def whole_polygon(state: State) -> WholePolygon:
    assembly = state.assembly
    middles = assembly.boxes.mean(axis=1)
    members = [assembly.members[i] for i in np.lexsort((-middles[:, 1], middles[:, 0].round(6)))]
    stones, places, pushes, owners, cuts = [], [], [], [], []
    start = 0
    for member in members:
        course = member.work.course
        every = np.arange(len(member.work.cuts))
        before = np.searchsorted(course, every)
        own = np.arange(member.stones.start, member.stones.stop)
        # Forces run from left to right in an arch, and downwards in a pier.
        if member.part.spans:
            stones.append(own)
            places.append(start + before)
        else:
            stones.append(own[::-1])
            places.append(start + len(course) - before)
        pushes.append(state.across(member)[:, :2])
        owners.append(np.full(len(every), member.number))
        cuts.append(every)
        start += len(course)
    order = np.concatenate(stones)
    load_line = np.vstack([(0.0, 0.0), state.load[order, :2]]).cumsum(axis=0)
    load_line[:, 1] -= load_line[-1, 1] / 2
    ends = load_line[np.concatenate(places)]
    grounded = assembly.grounded[np.argsort(-assembly.middle[assembly.grounded, 0])]
    reactions = np.vstack([load_line[-1], -state.force[grounded]]).cumsum(axis=0)
    rays = segments(ends - np.concatenate(pushes), ends)
    return WholePolygon(
        load_line, order, rays, np.concatenate(owners), np.concatenate(cuts), reactions
    )

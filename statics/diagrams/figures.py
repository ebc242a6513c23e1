"""The classical figures of graphic statics for one part in one state."""

from dataclasses import dataclass

import numpy as np

from statics.geometry import Floats, cross, dot, length, right_of, segments
from statics.masonry.assembly import Member
from statics.masonry.state import State


@dataclass(frozen=True, eq=False)
class Figures:
    """Ray k runs from the pole to point k of the load line, and is the force that crosses cut k.

    Side k of the funicular polygon is that force's line of action. The line of thrust is not the
    same thing: it joins the points where each of those lines crosses its own cut.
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


def figures_of(state: State, member: Member) -> Figures:
    wrench, line = state.across(member), state.line_of_thrust(member)
    force, moment = wrench[:, :2], wrench[:, 2]
    before, after = force[:-1], force[1:]

    # Two lines of action cross(p, F) = M meet on the line of the load between them.
    turn = cross(before, after)
    meet = np.abs(turn) > 1e-10 * length(before) * length(after) + state.noise**2
    corners = moment[1:, None] * before - moment[:-1, None] * after
    corners /= np.where(meet, turn, np.nan)[:, None]
    # Where they are one line, any point of it will do: take the one beside the stone.
    cuts = member.work.cuts - state.assembly.centre
    middle = (cuts[:-1].sum(axis=1) + cuts[1:].sum(axis=1)) / 4
    miss = moment[:-1] - cross(middle, before)
    astray = np.abs(moment[1:] - cross(middle, after)) + np.abs(miss)
    squared = dot(before, before)
    foot = middle + right_of(before) * (miss / np.where(squared > 0, squared, np.nan))[:, None]
    same = ~meet & (
        np.abs(moment[1:] - cross(np.nan_to_num(foot), after)) <= 1e-6 * astray + state.noise
    )
    corners[same] = foot[same]

    funicular = np.concatenate([line[:1], corners + state.assembly.centre, line[-1:]])
    # Level with its middle, so that the load line grows both ways and stays in sight.
    pole = -np.array([force[0, 0], (force[0, 1] + force[-1, 1]) / 2])
    return Figures(force + pole, pole, funicular, line)


def closed_polygon(state: State, member: Member) -> Floats:
    """The load on a part and then each force from its joints, end to end: it closes."""
    behind = state.assembly.sides[member.joints, 0]
    own = (behind >= member.stones.start) & (behind < member.stones.stop)
    forces = state.force[member.joints] * np.where(own, -1.0, 1.0)[:, None]
    load = state.load[member.stones, :2].sum(axis=0)
    return np.cumsum(np.vstack([(0.0, 0.0), load, forces]), axis=0)

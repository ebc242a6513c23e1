"""The user's own line: through three points on joints, or from a pole."""

import numpy as np

from statics.base.geometry import Floats, Ints, Point, share_along
from statics.base.handles import tidy
from statics.masonry.assembly import Member
from statics.masonry.limits import Limits
from statics.masonry.state import State

# Three points, each as (share along the arch, share across its cut from the intrados).
Through = tuple[Point, ...]
ENDS_AND_CROWN = ((0.0, 0.5), (0.5, 0.5), (1.0, 0.5))


def pinned_cuts(member: Member, through: Through) -> Ints | None:
    """The three different cuts nearest to the points; None if the part has fewer."""
    last = len(member.work.cuts) - 1
    if last < 2:
        return None
    first, second, third = (round(along * last) for along, _ in through)
    first = min(first, last - 2)
    second = min(max(second, first + 1), last - 1)
    return np.array([first, second, max(third, second + 1)])


def pins(member: Member, through: Through, cuts: Ints) -> Floats:
    """Where the three points lie on their cuts, in m."""
    lines = member.work.cuts[cuts]
    across = np.array(through)[:, 1:]
    return np.asarray(lines[:, 0] + across * (lines[:, 1] - lines[:, 0]))


def through_points(limits: Limits, member: Member, through: Through) -> State | None:
    """The best state whose force at each of three joints passes through the point on it."""
    cuts = pinned_cuts(member, through)
    if cuts is None:
        return None
    equilibrium = limits.equilibrium
    wrenches = np.array([equilibrium.across(member, cut) for cut in cuts])
    pinned = limits.where(
        equilibrium.moment_about(wrenches, pins(member, through, cuts)),
        equilibrium.assembly.joints_of(member),
    )
    return None if pinned is None else pinned.best


def with_first_ray(limits: Limits, member: Member, force: Point) -> State | None:
    """The best state in which this force, in kN, crosses the first cut.

    That fixes the pole, and so the shape of the line but not its height.
    """
    rows = limits.equilibrium.across(member, 0)[:2]
    rows[:, -1] -= np.array(force) / limits.equilibrium.force_unit
    placed = limits.where(rows, limits.equilibrium.assembly.joints_of(member))
    return None if placed is None else placed.best


def points_of(state: State, member: Member, cuts: Ints) -> Through | None:
    """The three points that give this state's line again; None if it misses one of the cuts."""
    across = share_along(member.work.cuts[cuts], state.line_of_thrust(member)[cuts])
    if not np.all(np.abs(across) < 1e3):
        return None
    along = cuts / (len(member.work.cuts) - 1)
    return tuple((round(float(a), 6), tidy(b)) for a, b in zip(along, across, strict=True))

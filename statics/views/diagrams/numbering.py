"""Numbers the stones and the joints of a part, and their loads and rays, all alike.

Stone k lies between joints k and k + 1. Its load is load k, and the force in joint k is ray k.
They count from the left of an arch, and from the foot of a pier.
"""

import math
from dataclasses import replace

import numpy as np

from statics.base.drawing import Layer, Numbers
from statics.base.geometry import Floats, cross, unit
from statics.base.lazy import kept_with_first
from statics.masonry.assembly import Assembly, Member
from statics.views.load_path.bodies import Body

# How far along a ray its number stands.
ALONG_RAY = 0.72


def numbered_stones(cuts: Floats, *, joints: bool = True) -> list[Layer]:
    """A number outside each course, and if asked one inside each joint, from the part's cuts."""
    outer = cuts[:, 1]
    outwards = unit(outer - cuts[:, 0])
    between = unit(outwards[:-1] + outwards[1:])
    layers: list[Layer] = [Numbers("number", (outer[:-1] + outer[1:]) / 2, between)]
    if joints:
        sides = -outwards
        # On a level first bed it stands above the ground line, which would read as a minus sign.
        sides[0, 1] += 1.5 * (abs(sides[0, 1]) < 0.1)
        layers.append(Numbers("ray number", cuts[:, 0], sides))
    return layers


def numbered_body(assembly: Assembly, body: Body) -> list[Layer]:
    """The numbers of a body's courses and joints."""
    if body.member is not None:
        return numbered_member(assembly, body.member)
    cuts = np.full((body.cuts, 2, 2), np.nan)
    ends = assembly.ends[body.joints]
    # Each joint is turned to run outwards on an arch, and to the right on a pier.
    line = assembly.centroid[body.stones[np.argsort(body.course)]]
    onwards = np.gradient(line, axis=0) if len(line) > 1 else np.array([[0.0, 1.0]])
    along = onwards[np.minimum(body.joint_cut, len(line) - 1)]
    is_turned = (cross(along, ends[:, 1] - ends[:, 0]) > 0) != body.spans
    cuts[body.joint_cut] = np.where(is_turned[:, None, None], ends[:, ::-1], ends)
    return numbered_stones(cuts)


def numbered_member(assembly: Assembly, member: Member) -> list[Layer]:
    """The numbers of a part's courses and joints. A stone that ends in a pier has one inside."""
    return list(_numbered_member(assembly, member))


@kept_with_first
def _numbered_member(assembly: Assembly, member: Member) -> tuple[Numbers, Numbers]:
    work = member.work
    stones, joints = numbered_stones(work.cuts)
    assert isinstance(stones, Numbers)
    assert isinstance(joints, Numbers)
    own = member.cut >= 0
    has_joint = np.bincount(member.cut[own], minlength=len(work.cuts)) > 0
    joints = replace(joints, points=np.where(has_joint[:, None], joints.points, np.nan))
    is_sunk = np.zeros(len(work.cuts), dtype=bool)
    is_sunk[member.cut[own & assembly.joints.sunk[member.joints]]] = True
    if is_sunk.any():
        inside = np.flatnonzero(is_sunk[work.course] | is_sunk[work.course + 1])
        stones.points[work.course[inside]] = work.centroid[inside]
        stones.sides[work.course[inside]] = 0.0
    return stones, joints


def numbered_loads(loads: Floats, pole: Floats) -> Numbers:
    """A number beside each load of a load line, on the side away from the pole."""
    middles = (loads[:, 0] + loads[:, 1]) / 2
    (x0, y0), (x1, y1) = (loads.sum(axis=0) / max(len(loads), 1)).tolist()
    pole_x, pole_y = pole.tolist()
    away = (y1 - y0) * ((x0 + x1) / 2 - pole_x) + (x0 - x1) * ((y0 + y1) / 2 - pole_y)
    times = (1.5 if away >= 0 else -1.5) / max(math.hypot(x1 - x0, y1 - y0), 1e-300)
    sides = np.empty(middles.shape)
    sides[:] = (y1 - y0) * times, (x0 - x1) * times
    return Numbers("number", middles, sides)


def numbered_rays(pole: Floats, ends: Floats) -> Numbers:
    return Numbers("ray number", pole + ALONG_RAY * (ends - pole), np.zeros(ends.shape))


def numbered_fan(pole: Floats, ends: Floats, loads: Floats, *, rays: bool = True) -> list[Layer]:
    """The numbers of a fan's loads and rays. Unless `rays` spread, theirs stand at their ends."""
    of_loads = numbered_loads(loads, pole)
    if rays:
        return [of_loads, numbered_rays(pole, ends)]
    # The rays of a pier lie too close together to be written on.
    at = ends.copy()
    at[:, 0] = np.where(np.isnan(ends[:, 0]), np.nan, pole[0])
    return [of_loads, Numbers("ray number", at, -of_loads.sides[:1].repeat(len(at), axis=0))]

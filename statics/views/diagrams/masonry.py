"""Draws what is there whatever the forces: stone, joints and ground."""

from collections.abc import Sequence

import numpy as np

from statics.base.drawing import Area, Layer, PiercedArea, Segments
from statics.base.geometry import Floats, dot, ranges, right_of, segments, share_along
from statics.base.lazy import kept_with_first
from statics.masonry.assembly import Assembly, Member
from statics.model.crack import Crack, cracked_joint


def stone(assembly: Assembly) -> list[Layer]:
    return [
        *(PiercedArea.of("stone", x.work.outline, x.work.openings) for x in assembly.members),
        *(layer for member in assembly.members for layer in member.work.trim),
        Segments("joint", assembly.ends),
    ]


@kept_with_first
def ground(assembly: Assembly) -> Sequence[Layer]:
    """A firm line along each joint with the ground, hatched on the side away from the stone."""
    joints = assembly.grounded
    gap = assembly.extent / (110 + 4 * min(len(assembly.members) - 1, 20))
    way = assembly.tangent[joints]
    down = assembly.normal[joints]
    ends = assembly.ends[joints] + 3.5 * gap * way[:, None] * np.array([[-1.0], [1.0]])
    # Strokes fall on one scale of marks, so that the hatching of neighbours coincides.
    along = dot(ends - assembly.centre, way[:, None]) / gap
    first = np.ceil(along[:, 0] + 1.5)
    counts = (np.floor(along[:, 1]) - first + 1).astype(int)
    mark, joint = ranges(first.astype(int), counts)
    starts = ends[joint, 0] + ((mark - along[joint, 0]) * gap)[:, None] * way[joint]
    strokes = segments(starts, starts + 1.8 * gap * (down - way)[joint])
    return [Segments("hatch", strokes), Segments("ground", ends)]


def strip(role: str, member: Member, shares: Floats) -> Area:
    """The area between two shares of the way along each of a part's cuts."""
    cuts = member.work.cuts
    points = cuts[:, :1] + shares[..., None] * (cuts[:, 1:] - cuts[:, :1])
    return Area(role, np.concatenate([points[:, 0], points[::-1, 1]]))


def middle_third(assembly: Assembly, member: Member) -> Area:
    """The strip that is left when each cut is shrunk to a third about its core."""
    cuts = member.work.cuts
    own = member.cut >= 0
    joints, cut = member.joints[own], member.cut[own]
    ends = assembly.ends[joints]
    core = ends[:, :1] + assembly.joints.core[joints, None, None] * (ends[:, 1:] - ends[:, :1])
    shares = np.sort(share_along(cuts[cut, None], core + (ends - core) / 3), axis=1).clip(0, 1)
    thirds = np.tile([1 / 3, 2 / 3], (len(cuts), 1))
    single = np.bincount(cut, minlength=len(cuts))[cut] == 1
    thirds[cut[single]] = shares[single]
    return strip("kern", member, thirds)


def cracks(assembly: Assembly, seen: Sequence[Crack]) -> list[Layer]:
    """A wedge for each crack that was seen, gaping at its open end."""
    layers: list[Layer] = []
    for joint, end in (cracked_joint(crack, assembly) for crack in seen):
        mouth, hinge = assembly.ends[joint, [end, 1 - end]]
        half = right_of(mouth - hinge) * 0.07
        layers.append(Area("crack", np.array([hinge, mouth + half, mouth - half])))
    return layers


def selected(member: Member) -> Area:
    return PiercedArea.of("selected", member.work.outline, member.work.openings)

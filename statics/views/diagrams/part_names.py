"""Names the parts on the section."""

from collections.abc import Iterator, Sequence

import numpy as np

from statics.base.drawing import Label
from statics.base.geometry import Floats, Point, as_point
from statics.masonry.assembly import Assembly, Member
from statics.parts.part import Masonry, Part
from statics.parts.roles import drawing_of
from statics.views.diagrams.packing import wrapped

# With more single blocks than this, none of them is named.
MOST_BLOCKS = 12


def name_label(name: str, at: Floats, side: Point) -> Label:
    return Label("part name", "\n".join(wrapped(name)), as_point(at), side)


def named_stones(assembly: Assembly) -> Iterator[tuple[Member, int, Point]]:
    """Each part that is named, with the stone that its name points to and the side it prefers."""
    blocks = sum(not len(member.work.cuts) for member in assembly.members)
    for member in assembly.members:
        if len(member.work.cuts) or blocks <= MOST_BLOCKS:
            # An arch is named beside its crown, where no hinge or dimension is in the way.
            stone = member.stones.start + int(0.4 * len(member.work.volume))
            outwards = 1.0 if assembly.centroid[stone, 0] >= assembly.centre[0] else -1.0
            yield member, stone, (0.0, -1.0) if member.part.spans else (outwards, 0.0)


def masonry_names(assembly: Assembly) -> list[Label]:
    """The names. That of a pier points near its outer face, clear of the line of thrust."""
    labels = []
    for member, stone, side in named_stones(assembly):
        work = member.work
        bed = work.cuts[work.course[stone - member.stones.start]] if len(work.cuts) else None
        width = 0.0 if bed is None else abs(float(bed[1, 0] - bed[0, 0]))
        at = assembly.centroid[stone] + (0.25 * width * side[0], 0.0)
        labels.append(name_label(member.part.name, at, side))
    return labels


def other_names(parts: Sequence[Part]) -> list[Label]:
    """The names of roofs, frames and ties, each at the middle of one of its upper lines."""
    labels = []
    for part in parts:
        if not isinstance(part, Masonry) and len(lines := drawing_of(part).pick_lines()):
            middles = lines.mean(axis=1)
            labels.append(name_label(part.name, middles[np.argmax(middles @ (0.5, 1))], (0.7, 0.7)))
    return labels

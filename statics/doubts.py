"""What a verdict takes on trust because of the way that the masonry was drawn."""

import functools
import math
from collections.abc import Iterator
from dataclasses import dataclass

from statics.geometry import Point, as_point
from statics.masonry.assembly import Assembly
from statics.masonry.faces import GROUND
from statics.masonry.joining import NearMiss
from statics.outlines import is_arched
from statics.parts.stonework import Stonework
from statics.units import coordinates, metres, small_length
from statics.verdict import place_of


@dataclass(frozen=True, kw_only=True)
class Doubt:
    """Something that the verdict takes on trust, or that could overturn it."""

    part: str
    text: str
    # Where it is, in m.
    at: Point
    # It reads on from "Stands if".
    condition: str


def doubts_of(assembly: Assembly) -> tuple[Doubt, ...]:
    misses = (_near_miss(assembly, miss) for miss in assembly.misses)
    return (*_rigid_arches(assembly), *_high_ground(assembly), *misses)


@functools.lru_cache(maxsize=512)
def _spans_a_hollow(work: Stonework) -> bool:
    return len(work.outline) > 4 and is_arched(work.shape)


def _rigid_arches(assembly: Assembly) -> Iterator[Doubt]:
    for member in assembly.members:
        if not len(member.work.cuts) and _spans_a_hollow(member.work):
            name = member.part.name
            yield Doubt(
                part=name,
                text=f"“{name}” is shaped like an arch but is one rigid block, which cannot "
                "hinge. Its line of thrust is not checked. Make it an arch.",
                at=as_point(member.work.centroid[0]),
                condition=f"“{name}” is really a single stone",
            )


def _high_ground(assembly: Assembly) -> Iterator[Doubt]:
    if len(assembly.members) < 2:
        return
    lowest = assembly.ends[assembly.grounded, :, 1].min(initial=math.inf)
    heights = assembly.ends[assembly.assumed, :, 1].min(axis=1) - lowest
    named = set()
    for joint, height in zip(assembly.assumed.tolist(), heights.tolist(), strict=True):
        if height > assembly.gaps.grain and (where := place_of(assembly, joint)) not in named:
            named.add(where)
            name, place = where
            yield Doubt(
                part=name,
                text=f"“{name}” touches nothing at {place}, so fixed ground is assumed there, "
                f"{metres(height)} above the lowest foot.",
                at=as_point(assembly.middle[joint]),
                condition=f"there is firm ground at {place} of “{name}”",
            )


def _near_miss(assembly: Assembly, miss: NearMiss) -> Doubt:
    first, second = (
        "the ground" if part == GROUND else f"“{assembly.members[part].part.name}”"
        for part in miss.parts
    )
    at = as_point(miss.line.mean(axis=0))
    if miss.opening is None:
        text = f"{first} and {second} share only a sliver at ({coordinates(at)}), "
        text += "which is no joint. Give them a real seat."
    else:
        text = f"{first} and {second} are {small_length(miss.opening)} apart at "
        text += f"({coordinates(at)}), and make no joint. Move one, or widen the model's gap."
    return Doubt(
        part=assembly.members[miss.parts[0]].part.name,
        text=text,
        at=at,
        condition=f"{first} does not bear on {second} where they nearly meet",
    )

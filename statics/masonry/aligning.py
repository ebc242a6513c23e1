"""Lays the joints of a wall truly parallel and truly in line, where they are so but for roughness.

A joint with no limit on friction takes any shear. Under one stone, two beds that are a hair out of
line could then hold it down by pulling against each other, and a wall that tips would stand.
"""

import cmath
import itertools
import math
from collections.abc import Sequence

from statics.masonry.faces import Stretch, along

# No joint is turned by more than this, however short it is.
_MOST_TURN = math.radians(3)


def aligned(joints: Sequence[Stretch], grain: float) -> list[Stretch]:
    """The joints in the same order, each moved by no more than about the grain."""
    result = list(joints)
    for family, way in _families(joints, grain):
        for line in _lines(joints, family, way, grain):
            moved = _in_line([joints[i] for i in line], way, grain)
            for number, joint in zip(line, moved, strict=True):
                result[number] = joint
    return result


def _leeway(joint: Stretch, grain: float) -> float:
    """The angle by which roughness may have turned a joint."""
    return min(grain / 2 / joint.length, _MOST_TURN)


def _turn(joint: Stretch, way: complex) -> float:
    """The angle from a direction to the line of a joint, whichever way that runs."""
    return cmath.phase((joint.way / way) ** 2) / 2


def _families(joints: Sequence[Stretch], grain: float) -> list[tuple[list[int], complex]]:
    """The groups of joints that are nearly parallel, each with its mean direction."""
    families = []
    remaining = sorted(range(len(joints)), key=lambda i: -joints[i].length)
    while remaining:
        longest = joints[remaining[0]]
        leeway = _leeway(longest, grain)
        alike = [
            abs(_turn(joints[i], longest.way)) <= leeway + _leeway(joints[i], grain)
            for i in remaining
        ]
        family = list(itertools.compress(remaining, alike))
        remaining = [i for i, taken in zip(remaining, alike, strict=True) if not taken]
        weights = [joints[i].length ** 2 for i in family]
        turns = (_turn(joints[i], longest.way) * x for i, x in zip(family, weights, strict=True))
        way = longest.way * cmath.exp(1j * sum(turns) / sum(weights))
        # The beds within piers are truly level, and these must agree with them.
        square = 1j ** round(cmath.phase(way) / (math.pi / 2))
        reach = max(along(end, way) for i in family for end in joints[i][:2])
        reach -= min(along(end, way) for i in family for end in joints[i][:2])
        is_square = abs(cmath.phase(way / square)) <= grain / 2 / reach
        families.append((family, square if is_square else way))
    return families


def _lines(
    joints: Sequence[Stretch], family: list[int], way: complex, grain: float
) -> list[list[int]]:
    """The groups of parallel joints that are nearly in one line, each in order along it."""
    offsets = {i: (joints[i].middle / way).imag for i in family}
    lines: list[list[int]] = []
    for i in sorted(family, key=offsets.__getitem__):
        follows = bool(lines) and offsets[i] - offsets[lines[-1][-1]] <= grain
        if follows and offsets[i] - offsets[lines[-1][0]] <= 2 * grain:
            lines[-1].append(i)
        else:
            lines.append([i])
    return [sorted(line, key=lambda i: along(joints[i].middle, way)) for line in lines]


def _in_line(joints: list[Stretch], way: complex, grain: float) -> list[Stretch]:
    """The joints moved on to their mean line.

    Where a cross joint parts two of them, they are made to meet at its middle.
    """
    offset = sum((each.middle / way).imag * each.length for each in joints)
    offset /= sum(each.length for each in joints)
    spans = [sorted(along(end, way) for end in each[:2]) for each in joints]
    for first, second in itertools.pairwise(spans):
        shortest = min(first[1] - first[0], second[1] - second[0])
        if abs(second[0] - first[1]) <= min(1.5 * grain, shortest / 2):
            first[1] = second[0] = (first[1] + second[0]) / 2
    result = []
    for joint, (low, high) in zip(joints, spans, strict=True):
        ends = [complex(place, offset) * way for place in (low, high)]
        start, end = ends if along(joint.way, way) > 0 else ends[::-1]
        result.append(joint._replace(start=start, end=end))
    return result

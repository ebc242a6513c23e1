"""The frames of spires: rafters, rings, and each way of bracing them."""

import math

import numpy as np

from statics.mechanics.frames.skeleton import Skeleton

BRACINGS = "full", "Moller", "four feet", "four gables"
# Each pair is two corners of an octagonal ring that a beam joins.
# Moller's beams cross every ring. Otzen's join the tips of the gables.
_MOLLER = (0, 3), (7, 4), (1, 6), (2, 5)
_OTZEN = (0, 4), (2, 6), (1, 5), (3, 7)
_INNER_SQUARE = (0, 2), (2, 4), (4, 6), (6, 0)


def _ring(count: int, width: float, height: float, turn: float) -> list[tuple[float, ...]]:
    """Return the corners of a level regular polygon that is `width` across its flats.

    `turn` is the angle of the first corner, as a share of the angle between two corners.
    """
    radius = width / 2 / math.cos(math.pi / count)
    angles = (np.arange(count) + turn) * math.tau / count
    return [(radius * math.cos(angle), radius * math.sin(angle), height) for angle in angles]


def _storey(count: int, bracing: str) -> list[tuple[int, int]]:
    """Return the rafters and diagonals, each from a node of the lower ring to one of the upper."""
    diagonals = [(i + 1, i) for i in range(0, count, 2)]
    if bracing != "Moller":
        diagonals += [((i - 1) % count, i) for i in range(0, count, 2)]
    return [(i, i) for i in range(count)] + diagonals


def _from_four_feet() -> list[tuple[int, int]]:
    """Return the rafters from each corner of a square to three corners of the first octagon."""
    return [(i, (2 * i + step) % 8) for i in range(4) for step in (0, 1, 2)]


def _ring_bars(count: int, level: int, bracing: str) -> list[tuple[int, int]]:
    """Return the bars within one ring: its sides, and any beams across it."""
    on_four = bracing.startswith("four")
    if on_four and level == 0:
        return []
    bars = [(i, (i + 1) % count) for i in range(count)]
    if on_four and level == 1:
        # With gables, the even nodes are their tips.
        bars += _OTZEN if bracing == "four gables" else _INNER_SQUARE
    elif bracing == "Moller" and level > 0:
        bars += _MOLLER
    return bars


def spire_frame(sides: int, width: float, height: float, storeys: int, bracing: str) -> Skeleton:
    """Return a spire's frame, in m from the middle of its base.

    `width` is across the flats of the base, and `bracing` is one of BRACINGS. The rings are
    lettered from the foot up.
    """
    on_four = bracing.startswith("four")
    turn = 0.0 if bracing == "four gables" else 0.5
    rings = [
        _ring(sides, width * (1 - i / storeys), height * i / storeys, turn) for i in range(storeys)
    ]
    if on_four:
        rings[0] = _ring(4, width, 0.0, 0.5)
    # These are the numbers of each ring's first node, and lastly of the apex.
    first = np.cumsum([0, *map(len, rings)]).tolist()
    bars = [(first[-2] + i, first[-1]) for i in range(len(rings[-1]))]
    for level, ring in enumerate(rings):
        start = first[level]
        if level > 0:
            rising = _from_four_feet() if on_four and level == 1 else _storey(len(ring), bracing)
            bars += [(first[level - 1] + low, start + high) for low, high in rising]
        bars += [(start + a, start + b) for a, b in _ring_bars(len(ring), level, bracing)]
    # On a foot ring, every second foot is held only vertically.
    held = [
        (i, axis)
        for i in range(len(rings[0]))
        for axis in range(3)
        if on_four or axis == 2 or i % 2 == 0
    ]
    names = [
        f"{chr(ord('A') + level)}{i + 1}"
        for level, ring in enumerate(rings)
        for i in range(len(ring))
    ]
    nodes, axes = np.array(held).T
    return Skeleton(
        names=(*names, "top"),
        nodes=np.array([*(point for ring in rings for point in ring), (0.0, 0.0, height)]),
        bars=np.array(sorted(bars)),
        held=nodes,
        ways=np.eye(3)[axes],
        stiffness=np.ones(len(bars)),
        pulls_only=np.zeros(len(bars), dtype=bool),
    )

"""The frames of spires: rafters, rings, and each way of bracing them."""

import math

import numpy as np

from statics.mechanics.frames.skeleton import Skeleton

BRACINGS = "full", "Moller", "four feet", "four gables"
# Moller's cross-beams in each ring, and Otzen's through the tips of the gables.
_MOLLER, _OTZEN = ((0, 3), (7, 4), (1, 6), (2, 5)), ((0, 4), (2, 6), (1, 5), (3, 7))


def _ring(count: int, width: float, height: float, turn: float) -> list[tuple[float, ...]]:
    radius = width / 2 / math.cos(math.pi / count)
    angles = (np.arange(count) + turn) * math.tau / count
    return [(radius * math.cos(angle), radius * math.sin(angle), height) for angle in angles]


def _storey(count: int, bracing: str) -> list[tuple[int, int]]:
    """Rafters and diagonals, each from a node of the lower ring to one of the upper."""
    diagonals = [(i + 1, i) for i in range(0, count, 2)]
    if bracing != "Moller":
        diagonals += [((i - 1) % count, i) for i in range(0, count, 2)]
    return [(i, i) for i in range(count)] + diagonals


def _from_four_feet(bracing: str) -> tuple[list[tuple[int, int]], tuple[tuple[int, int], ...]]:
    """From the corners of a square to the first octagon, and the beams within that."""
    if bracing == "four gables":  # the even nodes are the gables' tips
        return [(i, (2 * i + step) % 8) for i in range(4) for step in (0, 1, 2)], _OTZEN
    rafters = [(i, (2 * i + step) % 8) for i in range(4) for step in (0, 1, 2)]
    return rafters, ((0, 2), (2, 4), (4, 6), (6, 0))


def spire_frame(sides: int, width: float, height: float, storeys: int, bracing: str) -> Skeleton:
    """About the middle of its base. Rings are lettered from the foot up."""
    on_four, turn = bracing.startswith("four"), 0.0 if bracing == "four gables" else 0.5
    rings = [
        _ring(sides, width * (1 - i / storeys), height * i / storeys, turn) for i in range(storeys)
    ]
    if on_four:
        rings[0] = _ring(4, width, 0.0, 0.5)
    first = np.cumsum([0, *map(len, rings)]).tolist()
    bars = [(first[-2] + i, first[-1]) for i in range(len(rings[-1]))]
    for level, ring in enumerate(rings):
        start, count = first[level], len(ring)
        within = [(i, (i + 1) % count) for i in range(count)] * (level > 0 or not on_four)
        if level:
            up, beams = _storey(count, bracing), _MOLLER * (bracing == "Moller")
            up, beams = _from_four_feet(bracing) if on_four and level == 1 else (up, beams)
            bars += [(first[level - 1] + low, start + high) for low, high in up]
            within += beams
        bars += [(start + a, start + b) for a, b in within]
    # On a foot ring, every second foot only bears.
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
        (*names, "top"),
        np.array([*(point for ring in rings for point in ring), (0.0, 0.0, height)]),
        np.array(sorted(bars)),
        nodes,
        np.eye(3)[axes],
        np.ones(len(bars)),
        np.zeros(len(bars), dtype=bool),
    )

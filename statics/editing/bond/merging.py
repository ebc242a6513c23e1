"""Merges slivers and tiny stones into their neighbours."""

from collections.abc import Sequence

import shapely

from statics.base.outlines import is_arched
from statics.editing.bond.stones import HAIR, Bond, Stone, as_one, shared_length

# A stone under this share of a whole one joins the next in its course.
_SHORT = 0.3
# One under this share joins whatever it lies against.
_TINY = 0.15
# So does one that is thinner than this share of a course.
_THIN = 0.25


def without_slivers(stones: Sequence[Stone], levels: Sequence[float], bond: Bond) -> list[Stone]:
    """The stones, with each that is too small to lay made part of a neighbour."""
    kept = dict(enumerate(stones))
    tree = shapely.STRtree([stone.shape for stone in stones])
    # For each stone that has gone, the one that it is now part of.
    heirs: dict[int, int] = {}

    def heir_of(index: int) -> int:
        while index in heirs:
            index = heirs[index]
        return index

    waiting = sorted(kept, key=lambda index: -round(stones[index].shape.area, 9))
    while waiting:
        index = waiting.pop()
        stone = kept.get(index)
        if stone is None:
            continue
        is_tiny = _is_tiny(stone, bond)
        if not (is_tiny or _is_short(stone, levels, bond)):
            continue
        near = {heir_of(i) for i in tree.query(stone.shape, "dwithin", HAIR).tolist()} - {index}
        claims = {i: _claim(stone, kept[i], is_tiny) for i in sorted(near)}
        ranked = sorted(filter(claims.get, claims), key=lambda i: -claims[i])
        joined = [(i, shape) for i in ranked if (shape := as_one(kept[i].shape, stone.shape))]
        # A stone that is hollow underneath would stand for an arch that cannot hinge.
        sound = [each for each in joined if not is_arched(each[1])]
        for other, shape in (sound or (joined if is_tiny else []))[:1]:
            kept[other] = kept[other]._replace(shape=shape)
            heirs[index] = other
            del kept[index]
            waiting.append(other)
    return list(kept.values())


def _is_short(stone: Stone, levels: Sequence[float], bond: Bond) -> bool:
    if stone.role != "course":
        return False
    height = levels[stone.number + 1] - levels[stone.number]
    return stone.shape.area < _SHORT * bond.length * height - 1e-9


def _is_tiny(stone: Stone, bond: Bond) -> bool:
    shape = stone.shape
    if stone.role != "course":  # voussoirs are small by right, and only a scrap of one must go
        return shape.area < _TINY * bond.course**2
    # Twice the area over the perimeter is the thickness of a strip, and half that of a square.
    is_thin = 2 * shape.area / shape.length < _THIN * min(bond.course, bond.length)
    return is_thin or shape.area < _TINY * bond.length * bond.course


def _claim(stone: Stone, other: Stone, is_tiny: bool) -> float:
    """How well a small stone would go with a neighbour; 0 if they must stay apart."""
    joint = round(shared_length(stone.shape, other.shape), 5)
    if joint < 1e-4:
        return 0.0
    _, bottom, _, top = stone.shape.bounds
    _, low, _, high = other.shape.bounds
    is_beside_lintel = other.role == "lintel" and low < (bottom + top) / 2 < high
    if (other.role, other.number) == (stone.role, stone.number) or is_beside_lintel:
        return 10 * joint
    if not is_tiny:
        return 0.0
    return joint if other.role == "course" else joint / 4

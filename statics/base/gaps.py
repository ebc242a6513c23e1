"""How far apart two faces may be and still meet: the one measure of a drawing's roughness."""

# In m: the thickest mortar joint, and how far each of its two faces may be out of true.
MORTAR = 0.020
UNEVEN = 0.002
WIDEST_GAP = MORTAR + 2 * UNEVEN
# In m: the extent up to which a model is taken for one on a table.
TABLE_MODEL = 1.5


def stone_size(area: float, perimeter: float) -> float:
    """The side of a square stone, or twice the thickness of a long one, in m."""
    return 4 * area / perimeter


def roughness(size: float) -> float:
    """How far the outline of one stone of this size may be out of true, in m."""
    return min(WIDEST_GAP, size / 8)


def usual_gap(size: float, extent: float) -> float:
    """The gap in m, for stones of this size in a model of this extent.

    It shrinks for table models, whose joints are finer. It is rounded, so that it seldom changes
    in a drag.
    """
    # In a building, even bricks may have thick joints.
    by_size = min(WIDEST_GAP, size / 4) if extent > TABLE_MODEL else roughness(size)
    return float(f"{min(by_size, extent / 40):.2g}")

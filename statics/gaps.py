"""How far apart two faces may be and still meet: the one measure of a drawing's roughness."""

# In m: the thickest mortar joint, and how far each of its two faces may be out of true.
MORTAR = 0.020
UNEVEN = 0.002
WIDEST_GAP = MORTAR + 2 * UNEVEN


def stone_size(area: float, perimeter: float) -> float:
    """The side of a square stone, or twice the thickness of a long one, in m."""
    return 4 * area / perimeter


def usual_gap(size: float, extent: float) -> float:
    """The gap in m, for stones of this size in a model of this extent.

    It shrinks for small stones and for table models, whose joints are finer. It is rounded, so
    that it seldom changes in a drag.
    """
    return float(f"{min(WIDEST_GAP, size / 8, extent / 40):.2g}")

"""A stack in thin level bands, for what must be traced between its beds."""

from dataclasses import dataclass

import numpy as np
import shapely

from statics.base.geometry import Floats, Ints, ranges
from statics.base.lazy import kept_with_first
from statics.masonry.stacks import Stack

BANDS = 160


@dataclass(frozen=True, eq=False)
class Profile:
    """A stack cut into thin level bands, in m and kN."""

    # For each band: its lower and upper level, its left and right face, and the kern between them.
    levels: Floats
    faces: Floats
    kern: Floats
    # For each slice of a stone: its band, its left and right end, its weight and where that acts.
    band: Ints
    ends: Floats
    weight: Floats
    arm: Floats


@kept_with_first
def profile_of(stack: Stack) -> Profile:
    """Cut a stack into about `BANDS` bands, and each of its stones into a slice for each."""
    assembly = stack.assembly
    stones = np.flatnonzero(stack.solid)
    levels = _levels(stack)
    polygons = np.asarray(shapely.make_valid(assembly.polygons[stones]))
    left, bottom, right, top = shapely.bounds(polygons).T
    first = np.searchsorted(levels[1:-1], bottom, side="right")
    band, stone = ranges(first, np.searchsorted(levels[1:-1], top) + 1 - first)
    boxes = shapely.box(left[stone] - 1, levels[band], right[stone] + 1, levels[band + 1])
    slices = shapely.intersection(polygons[stone], boxes)
    real = shapely.area(slices) > 1e-9 * shapely.area(polygons)[stone]
    slices, band, stone = slices[real], band[real], stone[real]

    area = shapely.area(slices)
    bounds = shapely.bounds(slices)
    middle = shapely.get_x(shapely.centroid(slices))
    half = area / (bounds[:, 3] - bounds[:, 1]) / 2
    # A plan that is no rectangle has its weight off the middle of its outline.
    offset = assembly.centroid[stones, 0] - shapely.get_x(shapely.centroid(polygons))
    weight = assembly.weight[stones][stone] * area / np.bincount(stone, area)[stone]

    filled, band = np.unique(band, return_inverse=True)
    faces = np.full((len(filled), 2), [np.inf, -np.inf])
    np.minimum.at(faces[:, 0], band, middle - half)
    np.maximum.at(faces[:, 1], band, middle + half)
    band_levels = np.column_stack([levels[filled], levels[filled + 1]])
    kern = faces[:, :1] + _kern_shares(stack, band_levels.mean(axis=1)) * np.diff(faces)
    ends = np.column_stack([middle - half, middle + half])
    return Profile(band_levels, faces, kern, band, ends, weight, middle + offset[stone])


def _levels(stack: Stack) -> Floats:
    """The levels between the bands: at equal heights, and at each set-off."""
    corners = stack.levels[[*stack.set_offs, -1]]
    even = np.linspace(corners[0], corners[-1], BANDS + 1)
    clear = np.abs(even[:, None] - corners).min(axis=1) > (even[1] - even[0]) / 4
    return np.union1d(corners, even[clear])


def _kern_shares(stack: Stack, heights: Floats) -> Floats:
    """Where the kern lies at each height, as shares of the way from the left face to the right."""
    assembly = stack.assembly
    shares = []
    for bed in stack.beds:
        joint = bed[0]
        plan = assembly.joints.plan[joint]
        shares.append((plan if assembly.tangent[joint, 0] > 0 else plan.reversed).kern)
    return np.array(shares)[np.searchsorted(stack.levels[1:-1], heights)]

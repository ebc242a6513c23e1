"""Draws the flow of force through a wall of single stones, which has no one line of thrust.

The lines follow the greatest compression, and are the wider the greater that is. Those that arch
over are picked out, and so is each stretch that leans.
"""

import math

import numpy as np
import scipy
import shapely

from statics.base.drawing import Layer, Segments
from statics.base.geometry import Flags, Floats, segments, totals
from statics.base.lazy import kept_with_first
from statics.masonry.state import State
from statics.masonry.walls import in_walls, lintels
from statics.mechanics.trajectories import Field, Trajectory, trajectories

# There are so many widths of line.
WIDTHS = 8
# So many cells lie along a wall's longer side, and so many between two lines.
_CELLS, _SPACING = 220, 6
# A line leans where it is further from plumb than the angle of this sine.
_LEANING = math.sin(math.radians(14))
# The widest line stands for the stress that this share of the wall does not pass.
_USUAL = 0.98


@kept_with_first
def flow_through(state: State) -> tuple[Layer, ...]:
    """The lines of force in the stones of an assembly's walls."""
    assembly = state.assembly
    stones = np.flatnonzero(in_walls(assembly))
    if not len(stones):
        return ()
    shapes = assembly.polygons[stones]
    left, bottom, right, top = shapely.total_bounds(shapes)
    cell = max(right - left, top - bottom) / _CELLS
    across, up = (np.arange(a + cell / 2, b, cell) for a, b in ((left, right), (bottom, top)))
    middles = np.asarray(shapely.points(*np.meshgrid(across, up, indexing="ij")))
    # A cell in a mortar joint belongs to a stone beside it.
    cells, holders = shapely.STRtree(shapes).query(middles.ravel(), "dwithin", assembly.gaps.open)
    stress = np.zeros((3, middles.size))
    stress[:, cells] = mean_stresses(state)[stones[holders]].T
    inside = np.isin(np.arange(middles.size), cells).reshape(middles.shape)
    # Over its opening a lintel bends, and its mean stress says nothing.
    for lintel in np.flatnonzero(lintels(assembly)[stones]).tolist():
        columns, rows = np.unravel_index(cells[holders == lintel], inside.shape)
        if len(rows) and rows.min() > 1:
            inside[columns, rows] = inside[columns, rows.min() - 2]
    blur = 0.3 * math.sqrt(np.median(shapely.area(shapes))) / cell
    smoothed = _smoothed(stress.reshape(3, *inside.shape), inside, blur)
    # Lines keep a cell in from the upright faces, or a wide one would spill over.
    field = Field(smoothed, scipy.ndimage.binary_erosion(inside, np.ones((3, 1))))
    if not field.greatest.max() > 0:
        return ()
    usual = float(np.quantile(field.greatest[field.greatest > 0], _USUAL))
    by_role: dict[str, list[Floats]] = {}
    for line in trajectories(field, _SPACING):
        points = line.points * cell + (left, bottom)
        steps = segments(points[:-1], points[1:])
        widths = np.ceil(WIDTHS * (line.stress[1:] / usual).clip(1e-3, 1.0)).astype(int)
        leans = _leans(line)
        for kind, own in (("plumb", ~leans), ("leaning", leans)):
            for width in np.unique(widths[own]).tolist():
                role = f"{kind} flow {width}"
                by_role.setdefault(role, []).append(steps[own & (widths == width)])
    return tuple(Segments(role, np.concatenate(steps)) for role, steps in by_role.items())


def mean_stresses(state: State) -> Floats:
    """Each stone's mean stress (xx, yy, xy) in kPa, with compression positive.

    That is the sum, over the forces on it, of each force times its arm, over the stone's volume.
    """
    assembly = state.assembly
    # A force that misses its joint counts from the nearer end.
    offset = np.nan_to_num(state.eccentricity).clip(-assembly.half_length, assembly.half_length)
    at = np.tile(assembly.middle + offset[:, None] * assembly.tangent, (2, 1))
    stone = assembly.sides.T.ravel()
    on_stone = stone >= 0
    x, y = (assembly.centroid[stone] - at)[on_stone].T
    across, up = np.concatenate([-state.force, state.force])[on_stone].T
    each = np.column_stack([across * x, up * y, (across * y + up * x) / 2])
    volumes = np.concatenate([member.work.volume for member in assembly.members])
    sums = totals(stone[on_stone], each, len(volumes))
    return np.asarray(sums / np.maximum(volumes, 1e-300)[:, None])


def _smoothed(stress: Floats, inside: Flags, blur: float) -> Floats:
    """The stress with the steps between stones evened out, over so many cells."""
    share = scipy.ndimage.gaussian_filter(inside.astype(float), blur)
    blurred = scipy.ndimage.gaussian_filter(stress * inside, blur, axes=(1, 2))
    return np.asarray(blurred / np.maximum(share, 1e-9))


def _leans(line: Trajectory) -> Flags:
    """True for each step of a line that leans, and for all the steps of a whole arch."""
    across, heights = np.abs(np.diff(line.points[:, 0])), line.points[:, 1]
    shorter, longer = sorted(heights.max() - heights[[0, -1]])
    is_arch = shorter > max(_SPACING / 2, longer / 3)
    return np.asarray(is_arch | (scipy.ndimage.uniform_filter1d(across, 2 * _SPACING) > _LEANING))

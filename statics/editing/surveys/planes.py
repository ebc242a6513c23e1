"""Lays points in three dimensions in the plane of their section."""

import math
from typing import NamedTuple

import numpy as np

from statics.base import units
from statics.base.geometry import Floats

# Points that scatter by more than this share of the section's size are hardly in one plane.
_DOUBTFUL_SCATTER = 0.02


class Plane(NamedTuple):
    """A plane that is upright or level."""

    # Its columns are the directions in space that become the section's x and y.
    axes: Floats
    normal: Floats

    @property
    def is_upright(self) -> bool:
        return bool(self.normal[2] == 0)

    def thickness(self, points: Floats) -> float:
        """Return the distance between the points that lie furthest to either side."""
        return float(np.ptp(points @ self.normal))


LEVEL = Plane(axes=np.eye(3)[:, :2], normal=np.array([0.0, 0.0, 1.0]))


def upright_plane(points: Floats) -> Plane:
    """Fit an upright plane to the points by least squares.

    The section's x runs east or north, whichever the plane is nearer to.
    """
    plan = points[:, :2] - points[:, :2].mean(axis=0)
    _, directions = np.linalg.eigh(plan.T @ plan)
    along = directions[:, -1]
    east, north = along * np.sign(along[np.abs(along).argmax()])
    axes = np.array([(east, 0.0), (north, 0.0), (0.0, 1.0)])
    return Plane(axes, normal=np.array([-north, east, 0.0]))


def nearest_plane(points: Floats) -> Plane:
    """Return the points' upright plane, or the level one if they lie closer to that."""
    upright = upright_plane(points)
    return upright if upright.thickness(points) < LEVEL.thickness(points) else LEVEL


def scatter_notes(points: Floats, plane: Plane, unit: float | None) -> list[str]:
    """Say which plane the points were laid in, and how far from it they lie.

    `unit` is the metres in one unit of the points, if that is known.
    """
    distances = np.abs((points - points.mean(axis=0)) @ plane.normal)
    greatest = float(distances.max())
    typical = math.sqrt(np.mean(distances**2))
    if plane.is_upright:
        east, north = plane.axes[:2, 0]
        bearing = round(math.degrees(math.atan2(east, north)), 1) % 360
        where = f"their upright plane, at a bearing of {bearing:.1f}°"
    else:
        where = "the level plane, with y or north as up"
    notes = [
        f"The points are laid in {where}. Their scatter from it is at most "
        f"{_length(greatest, unit)} (root mean square {_length(typical, unit)})."
    ]
    if greatest > _DOUBTFUL_SCATTER * np.ptp(points @ plane.axes, axis=0).max():
        notes.append("That is far from one plane: check that they all belong to one section.")
    return notes


def _length(value: float, unit: float | None) -> str:
    if unit is not None:
        return units.metres(value * unit)
    digits = np.format_float_positional(round(value, 6), precision=2, fractional=False, trim="-")
    return f"{digits} units"

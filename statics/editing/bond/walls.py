"""Lays the shapes of walls in stones: beds first, then what spans the openings, then the bond."""

import itertools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from statics.base.errors import ModelError
from statics.base.gaps import WIDEST_GAP
from statics.base.outlines import polygons_in
from statics.editing.bond.arches import fitted_to
from statics.editing.bond.courses import coursed, perpends_of
from statics.editing.bond.dressings import dressed
from statics.editing.bond.heads import Head, heads_of
from statics.editing.bond.levels import HEAD, Claim, claims_of_outline, levels_between
from statics.editing.bond.merging import without_slivers
from statics.editing.bond.stones import Bond, Stone


class Wall(NamedTuple):
    """A wall to lay, and what it stands among."""

    shape: shapely.Polygon
    # The beds that are wanted for the sake of what is not in its shape, such as an arch beside it.
    claims: Sequence[Claim]
    # The masonry and the ground that it touches. A soffit that rests on these needs no lintel.
    bearers: BaseGeometry


class Laid(NamedTuple):
    stones: list[Stone]
    # How many lintels have no room for the relieving arch that was asked for.
    unrelieved: int


def laid(
    walls: Sequence[Wall],
    voussoirs: Sequence[shapely.Polygon],
    bond: Bond,
    reach: float,
    axis: float | None,
) -> list[Laid]:
    """The stones of each wall, cut to fit the voussoirs of the arches that lie in it.

    Walls within `reach` of each other share their beds. `axis` is that of the mirror, if it is on.
    """
    roughness = min(WIDEST_GAP, bond.course / 12)
    heads = [_open_heads(wall, roughness, reach) for wall in walls]
    found: dict[int, Laid] = {}
    for group in _touching([wall.shape for wall in walls], reach):
        claims = []
        for index in group:
            claims += [*walls[index].claims, *claims_of_outline(walls[index].shape, roughness)]
            claims += [Claim(HEAD, head.level, head.span) for head in heads[index]]
        _, bottom, _, top = shapely.total_bounds([walls[i].shape for i in group]).tolist()
        levels = levels_between(bottom, top, claims, bond.course)
        standing: list[shapely.Polygon] = []
        for index in sorted(group, key=lambda i: walls[i].shape.bounds[1]):
            shape = walls[index].shape
            perpends = perpends_of(shape, levels, bond, axis)
            rest = fitted_to(shape, voussoirs, reach)
            dressings = dressed(rest, heads[index], levels, perpends, bond)
            neighbours = [*standing, *(stone.shape for stone in dressings.stones)]
            plain = coursed(dressings.rest, levels, perpends, bond, neighbours)
            stones = without_slivers([*plain, *dressings.stones], levels, bond)
            _check_area(stones, rest)
            found[index] = Laid(stones, dressings.unrelieved)
            standing += [stone.shape for stone in stones]
    return [found[index] for index in range(len(walls))]


def _check_area(stones: Sequence[Stone], wall: BaseGeometry) -> None:
    """Refuse stones that do not add up to the wall, as rounding may rarely lose one in a cut."""
    if abs(sum(stone.shape.area for stone in stones) - wall.area) > 1e-4 * wall.area:
        raise ModelError("Stones of just this size cannot be fitted. Try a slightly different one.")


def _open_heads(wall: Wall, roughness: float, reach: float) -> list[Head]:
    """The heads that nothing carries yet."""

    def is_open(head: Head) -> bool:
        shares = np.linspace(0.05, 0.95, 19)
        soffit = shapely.LineString(head.points)
        points = shapely.line_interpolate_point(soffit, shares, normalized=True)
        return bool(shapely.dwithin(points, wall.bearers, reach).mean() < 0.6)

    return list(filter(is_open, heads_of(wall.shape, roughness)))


def _touching(shapes: Sequence[shapely.Polygon], reach: float) -> list[list[int]]:
    """The indices of the shapes, in groups that hang together."""
    masses = polygons_in(shapely.union_all(shapely.buffer(shapes, reach / 2)))
    return [
        list(itertools.compress(range(len(shapes)), shapely.intersects(mass, shapes)))
        for mass in masses
    ]

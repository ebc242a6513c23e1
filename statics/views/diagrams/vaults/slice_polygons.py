"""The force polygons of a cross vault's slices: the rib's to one scale, the strips' to another."""

import functools

import numpy as np

from statics.base.drawing import (
    Area,
    Box,
    Drawing,
    Label,
    Layer,
    Marks,
    Polyline,
    Room,
    Scale,
    Segments,
    box_around,
)
from statics.base.geometry import Floats, as_point, segments
from statics.base.units import figure
from statics.mechanics.vaults.slicing import STEPS_IN_STRIP, CrossVault
from statics.views.diagrams.packing import Cell, pack

# The letters of the two webs: that whose strips run across the nave, and that along the wall.
WEBS = "A", "B"
CAPTION = "Their forces, half of each: own weight only"
_STRIP_PADDING = 7.0, 3.0, 7.0, 7.0
_RIB_PADDING = 8.0, 6.0, 8.0, 40.0

# The view is drawn again whenever anything changes, and the vault seldom has.
_packed = functools.lru_cache(maxsize=2)(pack)


def strip_name(web: str, index: int) -> str:
    """What a strip is called in both panes. They count from the crown of the vault."""
    return f"{web}{index + 1}"


def rib_name(vault: CrossVault) -> str:
    return "Diagonal rib" if vault.rib[1] else "Groin"


def _box(force: Floats) -> Box:
    """The box round a fan whose pole is at the origin."""
    return box_around(np.vstack([(0.0, 0.0), force]))


def _cell(title: str, group: int, force: Floats, padding: Box) -> Cell:
    left, bottom, right, top = _box(force)
    return Cell(title, group, (right - left, top - bottom), padding)


def _fan(pole: Floats, points: Floats) -> list[Layer]:
    """A slice's load line, with a ray wherever a strip's breadth ends."""
    return [
        Area("fan", np.vstack([pole, points])),
        Segments("ray", segments(pole, points[::STEPS_IN_STRIP])),
        Segments("part ray", segments(pole, points[[0, -1]])),
        Polyline("load line", points),
        Marks("small pole", pole[None]),
    ]


def polygons(vault: CrossVault, unit_weight: float, room: Room) -> Drawing:
    """The polygon of half of each slice, in the order that the load travels: strips, then rib."""
    strips = {
        strip_name(web, index): strip.force * unit_weight
        for web, of_web in zip(WEBS, vault.strips, strict=True)
        for index, strip in enumerate(of_web)
    }
    rib = vault.diagonal.force * unit_weight
    cells = [_cell(name, 0, force, _STRIP_PADDING) for name, force in strips.items()]
    cells.append(_cell(rib_name(vault), 1, rib, _RIB_PADDING))
    packing = _packed(tuple(cells), room)
    layers: list[Layer] = []
    for index, (cell, force) in enumerate(zip(cells, [*strips.values(), rib], strict=True)):
        pole = packing.shift(index, cell, _box(force))
        points = pole + force * packing.scales[cell.group]
        layers += [packing.title(index, cell), *_fan(pole, points)]
    thrust, down = rib[-1]
    text = f"thrust {figure(thrust, 'kN')}\nweight {figure(-down, 'kN')}"
    under = (pole[0] + points[-1, 0]) / 2, points[-1, 1]
    layers.append(Label("small thrust", text, as_point(np.array(under)), (0.0, -1.0)))
    scales = (
        Scale("strips", "kN", packing.scales[0]),
        Scale("rib" if vault.rib[1] else "groin", "kN", packing.scales[1]),
    )
    return Drawing(tuple(layers), packing.page, "", CAPTION, scales, laid_out=True)

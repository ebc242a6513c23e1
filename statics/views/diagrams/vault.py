"""The vault view: its plan, its strips and its diagonal rib, beside their force polygons."""

import numpy as np

from statics.base.drawing import (
    USUAL_ROOM,
    Area,
    Drawing,
    Label,
    Layer,
    Marks,
    Polyline,
    Room,
    Segments,
    box_around,
)
from statics.base.geometry import Floats, as_point, edges, segments
from statics.base.units import figure, metres
from statics.mechanics.vaults.slicing import FREE, STEPS_IN_STRIP, CrossVault, Slice
from statics.parts.roles import stones_of
from statics.views.diagrams.plate import Plate
from statics.views.diagrams.sheet import Sheet

_FLIP = np.array([-1.0, 1.0])


def sliced_vault(sheet: Sheet) -> CrossVault | None:
    """The slices of the part in focus, if that is a cross vault."""
    if not isinstance(sheet, Plate) or sheet.whole:
        return None
    return stones_of(sheet.member.part).sliced_vault()


def _plan(vault: CrossVault, centre: Floats) -> list[Layer]:
    half = np.array([vault.span, vault.bay]) / 2
    corners = np.array([(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)]) * half
    # Each ring of the plan is four strips, one in each cell of web.
    rings = [edges(corners * share) for share in vault.profile[STEPS_IN_STRIP::STEPS_IN_STRIP, 0]]
    return [
        Area("stone", corners + centre),
        Segments("joint", np.concatenate(rings) + centre),
        Segments("thrust", segments(corners[:2], corners[2:]) + centre),
        Label(
            "name",
            f"Plan, {metres(vault.span)} × {metres(vault.bay)}",
            as_point(centre + half * (0, 1)),
            (0.0, 1.0),
        ),
    ]


def _arch(piece: Slice, shift: Floats, stop: int | None = None) -> list[Layer]:
    """Both halves of a slice up to `stop`, with its line as far as the backing."""

    def whole(points: Floats) -> Floats:
        return np.concatenate([points[:0:-1] * _FLIP, points]) + shift

    across = piece.across
    offset = piece.offset[:FREE]
    under, over = (
        whole((piece.middle + across * piece.depth * share)[:stop]) for share in (-0.5, 0.5)
    )
    line = whole(piece.middle[:FREE] + across[:FREE] * offset[:, None])
    layers: list[Layer] = [
        Area("stone", np.concatenate([under, over[::-1]])),
        Polyline("part ray", line),
    ]
    outside = np.abs(np.concatenate([offset[:0:-1], offset])) > piece.depth / 2
    if outside.any():
        layers.append(Segments("astray", segments(line[:-1], line[1:])[outside[:-1] | outside[1:]]))
    return layers


def _stack(strips: list[Slice], top: Floats, gap: float, name: str) -> list[Layer]:
    """The strips one under another, the longest lowest."""
    layers: list[Layer] = [Label("name", name, as_point(top), (0.0, 1.0))]
    for number, strip in enumerate(strips):
        layers += _arch(strip, top - (0.0, strip.middle[0, 1] + strip.depth + number * gap), FREE)
    return layers


def slices(vault: CrossVault, name: str) -> Drawing:
    """The plan of a cross vault, with its strips and its diagonal rib laid out beside it."""
    size = max(vault.span, vault.bay)
    rise = float(vault.profile[0, 1])
    gap = max(3 * vault.web, size / 18)
    diagonal = float(np.hypot(vault.span, vault.bay))
    right = (diagonal + size) / 2 + 0.14 * size
    below = -max(vault.bay, rise / 2 + 8 * gap) - 0.2 * size
    rib = vault.diagonal
    layers = [
        *_plan(vault, np.array([0.0, -vault.bay / 2])),
        *_stack(vault.strips[0], np.array([right, 0.0]), gap, "Strips across the nave"),
        *_stack(vault.strips[1], np.array([right, below]), gap, "Strips along the wall"),
        *_arch(rib, np.array([0.0, below - rib.middle[0, 1] - rib.depth])),
        Label("name", "Diagonal rib" if vault.rib[1] else "Groin", (0.0, below), (0.0, 1.0)),
    ]
    box = box_around(np.concatenate([layer.ring for layer in layers if isinstance(layer, Area)]))
    return Drawing(tuple(layers), box, "m", f"Slices of {name}")


def polygons(vault: CrossVault, unit_weight: float) -> Drawing:
    """Each half slice's polygon: the rib's, and beside it those of the strips, to one scale."""
    rib = vault.diagonal.force * unit_weight
    size = float(np.abs(rib).max())
    layers: list[Layer] = []

    def fan(force: Floats, pole: Floats) -> Floats:
        points = pole + force
        layers.extend(
            [
                Segments("ray", segments(pole, points[::2])),
                Segments("part ray", segments(pole, points[[0, -1]])),
                Polyline("load line", points),
            ]
        )
        return np.vstack([pole, points])

    reach = [fan(rib, np.zeros(2))]
    layers += [
        Marks("pole", np.zeros((1, 2))),
        Label("name", "Rib", (float(rib[0, 0]) / 2, 0.0), (0.0, 1.0)),
        Label(
            "thrust",
            f"H {figure(rib[-1, 0], 'kN')}, V {figure(-rib[-1, 1], 'kN')}",
            as_point(rib[-1]),
            (0.0, -1.0),
        ),
    ]
    x = float(rib[:, 0].max()) + 0.16 * size
    for strips, name in zip(vault.strips, ("Across", "Along"), strict=True):
        y = 0.0
        layers.append(Label("name", name, (x, 0.0), (0.0, 1.0)))
        for strip in strips:
            reach.append(fan(strip.force * unit_weight, np.array([x, y])))
            y = float(reach[-1][:, 1].min()) - 0.03 * size
        x = max(float(points[:, 0].max()) for points in reach) + 0.2 * size
    return Drawing(tuple(layers), box_around(np.concatenate(reach)), "kN", "Their force polygons")


def vault_view(sheet: Sheet, room: Room = USUAL_ROOM) -> tuple[Drawing, Drawing] | None:
    """The slices of the cross vault in focus and their force polygons, or None if there is none."""
    vault = sliced_vault(sheet)
    if vault is None or not isinstance(sheet, Plate):
        return None
    unit_weight = stones_of(sheet.member.part).unit_weight() or 0.0
    return slices(vault, sheet.focus), polygons(vault, unit_weight)

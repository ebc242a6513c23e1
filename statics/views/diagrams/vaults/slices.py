"""The slices of a cross vault: its plan, its strips and its diagonal rib."""

import numpy as np

from statics.base.drawing import (
    Area,
    Drawing,
    Label,
    Layer,
    Polyline,
    Segments,
    box_around,
)
from statics.base.geometry import Floats, as_point, edges, segments
from statics.base.units import metres
from statics.mechanics.vaults.slicing import FREE, STEPS_IN_STRIP, STRIPS, CrossVault, Slice
from statics.views.diagrams.vaults.slice_polygons import WEBS, rib_name, strip_name

_FLIP = np.array([-1.0, 1.0])


def _plan(vault: CrossVault, centre: Floats) -> list[Layer]:
    half = np.array([vault.span, vault.bay]) / 2
    corners = np.array([(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)]) * half
    # Each ring of the plan is four strips, one in each cell of web.
    rings = [edges(corners * share) for share in vault.profile[STEPS_IN_STRIP::STEPS_IN_STRIP, 0]]
    # The last strip of each web is named, at the edge of the bay that it lies along.
    last = [
        Label("small thrust", strip_name(web, STRIPS - 1), as_point(centre + half * side), side)
        for web, side in zip(WEBS, ((0.0, -1.0), (1.0, 0.0)), strict=True)
    ]
    return [
        *last,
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


def _stack(strips: list[Slice], top: Floats, gap: float, web: str, title: str) -> list[Layer]:
    """The strips of one web under each other, the longest lowest, each named at its right end."""
    layers: list[Layer] = [Label("name", f"{web}: {title}", as_point(top), (0.0, 1.0))]
    for index, strip in enumerate(strips):
        shift = top - (0.0, strip.middle[0, 1] + strip.depth + index * gap)
        end = strip.middle[:FREE][-1] + shift + (strip.depth / 2, 0.0)
        layers += _arch(strip, shift, FREE)
        layers.append(Label("small thrust", strip_name(web, index), as_point(end), (1.0, 0.0)))
    return layers


def slices(vault: CrossVault, name: str) -> Drawing:
    """The plan of a cross vault beside its diagonal rib, and under them the strips of its webs."""
    diagonal = float(np.hypot(vault.span, vault.bay))
    rib = vault.diagonal
    right = (vault.span + diagonal) / 2 + 0.14 * diagonal
    width = right + (vault.span + diagonal) / 2
    below = -max(vault.bay, float(np.ptp(rib.middle[:, 1])) + rib.depth) - 0.12 * width
    # The strips are spread so that the whole is about square, as its pane is.
    last_rise = float(np.ptp(vault.strips[0][-1].middle[:FREE, 1]))
    gap = max((width + below - last_rise) / (STRIPS - 1), 3 * vault.web, 0.05 * width)
    across, along = WEBS
    layers = [
        *_plan(vault, np.array([0.0, -vault.bay / 2])),
        *_arch(rib, np.array([right, -rib.middle[0, 1] - rib.depth])),
        Label("name", rib_name(vault), (right, 0.0), (0.0, 1.0)),
        *_stack(vault.strips[0], np.array([0.0, below]), gap, across, "strips across the span"),
        *_stack(vault.strips[1], np.array([right, below]), gap, along, "strips along the wall"),
    ]
    outlines = [layer.ring for layer in layers if isinstance(layer, Area)]
    over_titles = np.array([(0.0, 0.04 * width)])
    box = box_around(np.concatenate([*outlines, over_titles]))
    return Drawing(tuple(layers), box, "m", f"Slices of {name}: own weight only")

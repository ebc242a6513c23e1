"""Draws a plane truss: its bars by their forces, its reactions, and Cremona's figure."""

import numpy as np

from statics.base.drawing import (
    Area,
    Arrows,
    Drawing,
    Label,
    Layer,
    Marks,
    Polyline,
    Segments,
    box_around,
)
from statics.base.geometry import Floats, as_point, cross, length, segments, unit
from statics.base.units import figure
from statics.mechanics.frames.bar_layers import by_force
from statics.mechanics.frames.reciprocal import Reciprocal, funicular, meeting
from statics.mechanics.frames.skeleton import Forces, Skeleton

# With more than so many, spaces and forces go unlabelled until they are pointed at.
FEW = 26


def arrows(role: str, at: Floats, forces: Floats, reach: float, labelled: bool) -> list[Layer]:
    sizes = length(forces)
    acts = sizes > 1e-6 * sizes.max(initial=0.0)
    at, way, sizes = at[acts], unit(forces[acts]), sizes[acts]
    tails = at - way * reach * np.sqrt(sizes / sizes.max(initial=1e-300))[:, None]
    each = zip(sizes.tolist(), tails, way, strict=True) if labelled else ()
    return [
        Arrows(role, segments(tails, at)),
        *(Label(role, figure(x, "kN"), as_point(tail), as_point(-to)) for x, tail, to in each),
    ]


def supports(skeleton: Skeleton, size: float) -> list[Layer]:
    """A triangle for a pin, and one on a line for a roller."""
    layers: list[Layer] = []
    for node in np.unique(skeleton.held):
        ways, at = skeleton.ways[skeleton.held == node], skeleton.nodes[node]
        shape = np.array([(0, 0), (-0.7, -1), (0.7, -1), (-1, -1.4), (1, -1.4)]) * 0.02 * size
        shape = at + (shape[:, ::-1] if len(ways) == 1 and ways[0, 0] else shape)
        layers += [
            Area("bearing", shape[:3]),
            *([Segments("ground", shape[None, 3:])] * (len(ways) == 1)),
        ]
    return layers


def construction(
    skeleton: Skeleton, loads: Floats, forces: Forces
) -> tuple[list[Layer], Floats | None]:
    """Of two reactions; and the first ray of its funicular polygon, if that has a trial pole."""
    feet = sorted(set(skeleton.held.tolist()), key=lambda node: tuple(skeleton.nodes[node]))
    if len(feet) != 2 or skeleton.redundants or not loads.any():
        return [], None
    (left, right), (first, last) = skeleton.nodes[feet], forces.reactions[feet]
    loaded = np.flatnonzero(loads.any(axis=1))
    loaded = loaded[np.lexsort(skeleton.nodes[loaded].T[::-1])]
    at = skeleton.nodes[loaded]
    each = loads[loaded]
    size = float(np.ptp(skeleton.nodes, axis=0).max())
    if (
        len(skeleton.held) == 4 and right[0] > left[0]
    ):  # the line of pressure, through all three hinges
        return [
            Polyline(
                "funicular", np.vstack([funicular(left, first, at, each, right, last)[:-1], right])
            )
        ], None
    point = meeting(left, first, right, last)
    if point is not None and length(point - skeleton.nodes.mean(axis=0)) < 1.5 * size:
        total = each.sum(axis=0)
        on_line = point + unit(total) * size / 5
        lines = np.array([(left, point), (right, point), (point, on_line)])
        return [
            Segments("leader", lines),
            Marks("pole", point[None]),
            Label("name", "the three forces meet", as_point(point)),
        ], None
    # They are nearly parallel: hang a funicular polygon between them, and close it.
    ray = first + np.array([-0.6 * float(length(each.sum(axis=0))), 0.0])
    start = left - unit(first) * 0.12 * size if cross(first, right - left) else left
    polygon = funicular(start, ray, at, each, right, last)
    if not length(polygon - left).max() < 3 * size:
        return [], None
    leaders = segments(np.vstack([left, at, right]), polygon)
    return [Polyline("funicular", np.vstack([polygon, start])), Segments("strip", leaders)], ray


def names_in(figure_: Reciprocal, points: Floats) -> list[Layer]:
    shown = len(figure_.names) if len(figure_.names) <= FEW else 0
    return [
        Label("name", name, as_point(at))
        for name, at in zip(figure_.names[:shown], points, strict=False)
    ]


def cremona(found: Reciprocal, forces: Forces, pole: Floats | None, caption: str) -> Drawing:
    outer = found.points[: found.outer]
    layers = [
        Polyline("load line", np.vstack([outer, outer[:1]])),
        *by_force(found.lines, forces.bars),
        Marks("node", found.points),
        *(
            Label(x.role, x.text, x.at, (0.7, 0.7))
            for x in names_in(found, found.points)
            if isinstance(x, Label)
        ),
    ]
    points = found.points
    if pole is not None:
        layers += [Segments("ray", segments(pole, outer)), Marks("pole", pole[None])]
        points = np.vstack([points, pole])
    return Drawing(tuple(layers), box_around(np.vstack([points, points[0] + 1e-6])), "kN", caption)


def ranked(skeleton: Skeleton, forces: Floats, caption: str, note: str) -> Drawing:
    """The greatest bar forces as bars to scale, where there is no reciprocal figure."""
    order = np.argsort(-np.abs(forces).round(9), kind="stable")[:16]
    most = max(float(np.abs(forces).max()), 1e-9)
    levels = -np.arange(len(order)) * most / 8
    lines = segments(
        np.column_stack([0 * levels, levels]), np.column_stack([np.abs(forces[order]), levels])
    )
    labels = (
        Label(
            "name",
            f"{skeleton.labels[i]}  {figure(float(forces[i]), 'kN')}",
            (0.0, y + most / 20),
            (1.0, 0.0),
        )
        for i, y in zip(order, levels, strict=True)
    )
    said = [Label("name", note, (most / 2, most / 4))] * bool(note)
    return Drawing(
        (*by_force(lines, forces[order]), *said, *labels),
        (0.0, float(levels[-1]), most, most / 4),
        "kN",
        caption,
    )

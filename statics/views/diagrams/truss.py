"""Draws a plane truss: its supports, its outer forces, and how its reactions are found."""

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
)
from statics.base.geometry import Floats, as_point, cross, length, segments, unit
from statics.base.units import figure
from statics.mechanics.frames.bar_layers import by_force
from statics.mechanics.frames.reciprocal import Reciprocal, funicular, meeting
from statics.mechanics.frames.skeleton import Forces, Skeleton
from statics.views.diagrams.bar_forces import signed, without_rounding

# With more than so many, spaces and forces go unlabelled until they are pointed at.
FEW = 26


def arrows(role: str, at: Floats, forces: Floats, reach: float, labelled: bool) -> list[Layer]:
    """An arrow to each point whose force is not nil. The greatest is `reach` long."""
    sizes = length(forces)
    acts = sizes > 1e-6 * sizes.max(initial=0.0)
    at = at[acts]
    way = unit(forces[acts])
    sizes = sizes[acts]
    tails = at - way * reach * np.sqrt(sizes / sizes.max(initial=1e-300))[:, None]
    layers: list[Layer] = [Arrows(role, segments(tails, at))]
    if labelled:
        for size, tail, towards in zip(sizes.tolist(), tails, way, strict=True):
            layers.append(Label(role, figure(size, "kN"), as_point(tail), as_point(-towards)))
    return layers


def supports(skeleton: Skeleton, size: float) -> list[Layer]:
    """A triangle for a pin, and one on a line for a roller."""
    layers: list[Layer] = []
    for node in sorted(set(skeleton.held.tolist())):
        ways = skeleton.ways[skeleton.held == node]
        is_roller = len(ways) == 1
        shape = np.array([(0, 0), (-0.7, -1), (0.7, -1), (-1, -1.4), (1, -1.4)]) * 0.02 * size
        if is_roller and ways[0, 0]:
            shape = shape[:, ::-1]  # it bears sideways
        shape = skeleton.nodes[node] + shape
        layers.append(Area("bearing", shape[:3]))
        if is_roller:
            layers.append(Segments("ground", shape[None, 3:]))
    return layers


def construction(
    skeleton: Skeleton, loads: Floats, forces: Forces
) -> tuple[list[Layer], Floats | None]:
    """The construction that finds a truss's two reactions.

    It comes with the first ray of its funicular polygon if that has a trial pole, and else with
    None.
    """
    feet = sorted(set(skeleton.held.tolist()), key=lambda node: tuple(skeleton.nodes[node]))
    if len(feet) != 2 or skeleton.redundants or not loads.any():
        return [], None
    left, right = skeleton.nodes[feet]
    first, last = forces.reactions[feet]
    loaded = np.flatnonzero(loads.any(axis=1))
    loaded = loaded[np.lexsort(skeleton.nodes[loaded].T[::-1])]
    at = skeleton.nodes[loaded]
    each = loads[loaded]
    size = skeleton.size
    if len(skeleton.held) == 4 and right[0] > left[0]:
        # On two pins it is three-hinged, and its line of pressure passes through all three.
        line = funicular(left, first, at, each, right, last)
        return [Polyline("funicular", np.vstack([line[:-1], right]))], None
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


def names_in(found: Reciprocal, points: Floats) -> list[Layer]:
    """The names of the first spaces, one at each of the points, unless there are too many."""
    if len(found.names) > FEW:
        return []
    named = zip(found.names, points, strict=False)
    return [Label("name", name, as_point(at)) for name, at in named]


def ranked(skeleton: Skeleton, forces: Floats, caption: str, note: str) -> Drawing:
    """The greatest bar forces as bars to scale, where there is no reciprocal figure."""
    forces = without_rounding(forces)
    order = np.argsort(-np.abs(forces).round(9), kind="stable")[:16]
    most = max(float(np.abs(forces).max()), 1e-9)
    levels = -np.arange(len(order)) * most / 8
    lines = segments(
        np.column_stack([0 * levels, levels]), np.column_stack([np.abs(forces[order]), levels])
    )
    labels = (
        Label(
            "name",
            f"{skeleton.labels[i]}  {signed(float(forces[i]), with_unit=True)}",
            (0.0, y + most / 20),
            (1.0, 0.0),
        )
        for i, y in zip(order, levels, strict=True)
    )
    said = [Label("name", note, (most / 2, most / 4))] if note else []
    return Drawing(
        (*by_force(lines, forces[order]), *said, *labels),
        (0.0, float(levels[-1]), most, most / 4),
        "kN",
        caption,
    )

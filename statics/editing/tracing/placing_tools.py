"""The tools that put a point load, a note or a dimension where the user clicks."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from statics.analysis.frame_analysis import frame_analysis_of
from statics.base.drawing import Arrows, Layer
from statics.base.errors import ModelError
from statics.base.geometry import Point, length
from statics.base.handles import Grid, tidy
from statics.changes.records import Address, analysed
from statics.editing.adding import with_load
from statics.editing.annotating import placed_at
from statics.editing.tracing.tracer import Made, Picks, Stage, Tracer, preview_dots, preview_line
from statics.loads.point import PointLoad
from statics.model.annotations import Note
from statics.model.model import Model
from statics.parts.framed import framed_of
from statics.parts.part import Masonry
from statics.views.diagrams.annotations import dimension_drawn

# A new load on a frame's node, in kN. One on masonry is this share of its part's weight.
ON_A_NODE = 10.0
SHARE_OF_WEIGHT = 0.04


def _needs_a_bearer(model: Model) -> str:
    bears = any(isinstance(part, Masonry) for part in model.parts) or frame_analysis_of(model).parts
    return "" if bears else "Draw a part for the load to stand on first."


def _load_near(model: Model, point: Point) -> PointLoad:
    """A load at a point if that is in the masonry, or else on the nearest face or node."""
    found: list[tuple[float, PointLoad]] = []
    for part in frame_analysis_of(model).parts:
        nodes = framed_of(part).nodes
        apart = length(nodes[:, [0, -1]] - point)
        force = [0.0] * (nodes.shape[1] - 1) + [-ON_A_NODE]
        found.append((apart.min(), PointLoad(at=nodes[apart.argmin()].tolist(), force=force)))  # type: ignore[arg-type]
    result = analysed(model)
    for member in result.assembly.members if result else ():
        assert result is not None
        line = shapely.shortest_line(member.work.shape, shapely.Point(point))
        x, y = shapely.get_coordinates(line)[0].round(6).tolist()
        back = member.work.back
        # Over an arch it drops plumb, and so keeps the x that was clicked.
        is_over = back is not None and back.reach[0] <= point[0] <= back.reach[1]
        if back is not None and is_over and point[1] >= back.height(point[0]):
            x, y = point[0], round(back.height(point[0]), 6)
        weight = float(result.assembly.weight[member.stones].sum())
        force = [0.0, -Grid(1.0).snap_size(SHARE_OF_WEIGHT * weight)]
        found.append((line.length, PointLoad(at=(tidy(x), tidy(y)), force=force)))  # type: ignore[arg-type]
    return min(found, key=lambda each: each[0])[1]


def _add_load(model: Model, picks: Picks, _: Sequence[float]) -> Made:
    return with_load(model, _load_near(model, picks[0][0])), Address("loads", len(model.loads))


def _preview_load(model: Model, picks: Picks) -> list[Layer]:
    x, *_, y = _load_near(model, picks[0][0]).at
    result = analysed(model)
    size = 0.08 * result.assembly.extent if result else 1.0
    return [Arrows("way", np.array([[(x, y + size), (x, y)]]))]


def _add_note(model: Model, picks: Picks, _: Sequence[float]) -> Made:
    note = Note(at=picks[0][0], text="Note")
    return replace(model, notes=(*model.notes, note)), Address("notes", len(model.notes))


def _add_dimension(model: Model, picks: Picks, _: Sequence[float]) -> Made:
    added = (*model.dimensions, placed_at(*picks[0], *picks[1]))
    return replace(model, dimensions=added), Address("dimensions", len(model.dimensions))


def _preview_dimension(model: Model, picks: Picks) -> list[Layer]:
    if len(picks) == 1 or not picks[1]:
        return preview_line(model, picks)
    try:
        return dimension_drawn(placed_at(*picks[0], *picks[1]))
    except ModelError:
        return []


POINT_LOAD = Tracer(
    "Point load",
    (Stage("Click where it acts.", 1, 1),),
    _add_load,
    _preview_load,
    hindrance=_needs_a_bearer,
)
NOTE = Tracer(
    "Note",
    (Stage("Click the point that it is about, and then type.", 1, 1),),
    _add_note,
    lambda _, picks: preview_dots(picks),
)
DIMENSION = Tracer(
    "Dimension",
    (Stage("Click the two points to measure.", 2, 2), Stage("Click where its line lies.", 1, 1)),
    _add_dimension,
    _preview_dimension,
)

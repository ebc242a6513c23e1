"""Turns a whole drawing, or the blocks of a model, into arches, flyers, piers and blocks."""

import functools
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from statics.base.errors import ModelError
from statics.base.geometry import Floats
from statics.base.outlines import listed
from statics.changes.records import with_loads
from statics.editing.surveys.feet import feet_of_blocks
from statics.editing.surveys.importing import USUAL_WEIGHT, account_of, with_shapes
from statics.editing.surveys.linework import Linework
from statics.editing.surveys.network import network_of
from statics.editing.surveys.recognising import ImportSettings
from statics.editing.surveys.regions import masonry_in, reach_for
from statics.editing.surveys.remarks import Remarks
from statics.editing.underlays import linework_of, strokes_of
from statics.model.model import Model
from statics.model.underlay import Underlay
from statics.parts.part import Masonry
from statics.parts.roles import stones_of, stonework
from statics.parts.support import Support

# An arch that is drawn with no joints is cut into this many voussoirs.
VOUSSOIRS = 30


def can_recognise(model: Model) -> bool:
    """Whether the model has a drawing to make parts of, or blocks to sort out."""
    has_blocks = any(isinstance(x, Masonry) and stones_of(x).is_one_stone for x in model.parts)
    return has_blocks or bool(strokes_of(model.underlay))


def recognised(model: Model) -> tuple[Model, list[str]]:
    """Return the model with parts for its drawing's unused outlines, and sentences on them.

    If there are no such outlines, its blocks are sorted into arches, piers and so on instead.
    Raises ModelError if there is nothing to make parts of.
    """
    remarks = Remarks()
    strokes = strokes_of(model.underlay)
    masonry = [part for part in model.parts if isinstance(part, Masonry)]
    drawn = shapely.STRtree([stonework(part).shape for part in masonry])
    outlines = masonry_in(strokes, remarks) if strokes else []
    shapes = [x for x in outlines if not len(drawn.query(x.point_on_surface(), "within"))]
    blocks = [part for part in masonry if stones_of(part).is_one_stone]
    if shapes:
        stone = {}
    elif blocks:
        stone = _common_stone(blocks)
        shapes = [stonework(block).shape for block in blocks]
        remarks = Remarks()
        model = with_loads(model, [x for x in model.parts if x not in blocks], model.loads)
    elif strokes:
        raise ModelError("Every outline of the drawing is a part already.")
    else:
        raise ModelError("This needs a DXF or SVG drawing as the underlay, or blocks to sort out.")
    settings = ImportSettings("auto", USUAL_WEIGHT, VOUSSOIRS, model.gap)
    made = with_shapes(model, shapes, settings, remarks)
    new = [
        replace(part, **stone)
        for part in made.parts[len(model.parts) :]
        if isinstance(part, Masonry)
    ]
    made = replace(made, parts=(*model.parts, *new), view=replace(made.view, joints=True))
    return made, account_of(made, new, remarks)


def _common_stone(blocks: list[Masonry]) -> dict[str, Any]:
    """Return the depth and the stone that all the blocks share, or raise ModelError."""
    keys = "depth", "material", "unit_weight", "strength"
    stone = {key: getattr(blocks[0], key) for key in keys}
    if any(getattr(block, key) != value for block in blocks for key, value in stone.items()):
        raise ModelError(
            "The blocks differ in depth or stone, which one arch cannot. Make them alike."
        )
    return stone


@functools.lru_cache(maxsize=2)
def _regions(underlay: Underlay, _: Linework) -> tuple[shapely.STRtree, shapely.STRtree]:
    """Return the drawing's masonry, and every region that its lines close.

    The linework is only part of the cache's key, so that a changed file is read afresh.
    """
    strokes = strokes_of(underlay)
    lines = [stroke.points for stroke in strokes]
    stones, regions = [], []
    try:
        regions = network_of(lines, reach_for(lines)).regions if lines else []
        stones = masonry_in(strokes, Remarks()) if lines else []
    except ModelError:
        pass  # The regions that were found can still be clicked.
    return shapely.STRtree(stones), shapely.STRtree(regions)


def region_at(model: Model, point: Floats) -> shapely.Polygon | None:
    """Return the drawing's stone at a point, or else the closed region round it, or else None."""
    if model.underlay is None or (found := linework_of(model.underlay)) is None:
        return None
    for tree in _regions(model.underlay, found):
        for hit in tree.query(shapely.Point(point), "within"):
            shape: shapely.Polygon = tree.geometries[hit]
            return shape
    return None


@functools.lru_cache(maxsize=2)
def _feet(underlay: Underlay, found: Linework) -> list[Floats]:
    return feet_of_blocks(list(_regions(underlay, found)[0].geometries))


def ground_for(model: Model, block: Masonry) -> list[Support]:
    """Return supports for a new block: where the drawing has a foot, or else on the ground line."""
    shape = stonework(block).shape
    near = 0.02 * shape.area / shape.length
    found = linework_of(model.underlay)
    if model.underlay is not None and found is not None and _feet(model.underlay, found):
        feet = _feet(model.underlay, found)
    elif abs(shape.bounds[1]) < 5 * near:
        feet = feet_of_blocks([shape])
    else:
        return []
    lines = np.concatenate([np.empty((0, 2, 2)), *feet])
    under = shapely.length(shapely.intersection(shapely.linestrings(lines), shape.buffer(near)))
    supports = (Support(line=listed(line)) for line in lines[under > 5 * near])
    return [support for support in supports if support not in model.supports]

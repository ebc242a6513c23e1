"""Puts what a freehand stroke draws into a model."""

from dataclasses import replace

import shapely

from statics.base.errors import ModelError
from statics.base.geometry import Floats
from statics.base.handles import Grid
from statics.changes.carrying import lines_of, shape_of
from statics.changes.records import Address, with_record
from statics.editing.adding import with_new_parts
from statics.editing.dragging import checked, magnets
from statics.model.model import Model
from statics.parts.abilities import Profiled, ability_of
from statics.parts.outlined import Outlined
from statics.parts.roles import Sketch


def outline_drawn(model: Model, sketch: Sketch, stroke: Floats, grid: Grid) -> Floats | None:
    """Return the outline that a stroke is so far taken to mean, if it means one."""
    assert sketch.from_stroke is not None
    try:
        return lines_of(sketch.from_stroke(stroke, replace(grid, magnets=magnets(model))))[:, 0]
    except ModelError:
        return None


def with_stroke(model: Model, sketch: Sketch, stroke: Floats, grid: Grid) -> tuple[Model, Address]:
    """Return the model with what a freehand stroke draws, and the address of that.

    A stroke that mostly covers a pier gives that pier its outline.

    Raises:
        ModelError: if the stroke is no profile.
    """
    assert sketch.from_stroke is not None
    new = sketch.from_stroke(stroke, replace(grid, magnets=magnets(model)))
    drawn = shape_of(new)
    for index, part in enumerate(model.parts):
        if (pier := ability_of(part, Profiled)) is None or not isinstance(new, Outlined):
            continue
        old = shape_of(part)
        shared = shapely.intersection(old, drawn).area
        if shared > 0.6 * min(old.area, drawn.area) and shared > 0.2 * max(old.area, drawn.area):
            address = Address("parts", index)
            return checked(with_record(model, address, pier.with_profile(new.outline))), address
    return checked(with_new_parts(model, [new])), Address("parts", len(model.parts))

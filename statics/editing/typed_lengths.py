"""What a length that is typed in the middle of a drag makes of that drag."""

import math
import re

from statics.base import units
from statics.base.errors import ModelError
from statics.base.fields import Number
from statics.base.geometry import Point
from statics.base.handles import Grid
from statics.changes.records import record_at
from statics.changes.values import fields_of, with_value
from statics.editing.dragging import Grip, checked
from statics.model.model import Model
from statics.parts.roles import Sketch

# It rounds only to what a file can hold, and draws nothing to a magnet.
EXACT = Grid(1e-4, free=True)


def _lengths(text: str) -> list[float | None]:
    """The lengths in "3", "3 x 9" or "x 9". One that is left out is None."""
    return [units.typed(x, "m") if x.strip() else None for x in re.split("[x×*;]", text.lower())]


def drawn_size(sketch: Sketch, text: str, so_far: Point) -> Point:
    """The run and the rise of a new part: as typed, and otherwise as the drag has them `so_far`."""
    lengths = _lengths(text)
    if len(lengths) > (2 if sketch.usual[1] else 1):
        raise ModelError(
            "Type the width, x and the height." if sketch.usual[1] else "Type the span."
        )
    across, up = (*lengths, None)[:2]
    x, y = (drawn or usual for drawn, usual in zip(so_far, sketch.usual, strict=True))
    return (
        x if across is None else math.copysign(1.0, x) * across,
        y if up is None else math.copysign(1.0, y) * up,
    )


def typed_field(model: Model, grip: Grip) -> Number | None:
    """The field that a handle sets, if it sets just one number."""
    if grip.handle.key == "sketch":
        return None
    field = fields_of(record_at(model, grip.owner)).get(grip.handle.key)
    return field if isinstance(field, Number) else None


def with_typed(model: Model, grip: Grip, text: str, so_far: Point) -> Model:
    """The model that a drag ends in: with its handle's value as typed, or moved so far.

    One length is measured the way that the pointer has gone `so_far`, or along the handle's track.
    Two are to the right and upwards.
    """
    handle = grip.handle
    if (field := typed_field(model, grip)) is not None:
        return checked(with_value(model, grip.owner, handle.key, units.typed(text, field.unit)))
    if handle.role in ("load", "line") and handle.key != "place":
        raise ModelError("This handle takes no length. Type its figure under Values.")
    first, *others = (each or 0.0 for each in _lengths(text))
    if len(others) > 1:
        raise ModelError("Type one length, or two with an x between them.")
    by = first, *others
    if not others:
        x, y = handle.axis or ((1.0, 0.0) if abs(so_far[0]) >= abs(so_far[1]) else (0.0, 1.0))
        signed = first if x * so_far[0] + y * so_far[1] >= 0 else -first
        by = signed * x, signed * y
    return checked(handle.move((handle.at[0] + by[0], handle.at[1] + by[1]), EXACT))

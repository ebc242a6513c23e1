"""Draws the user's own notes and dimensions."""

import math
import textwrap

from statics.base.drawing import Label, Layer
from statics.base.sizes import DimensionLine, dimension_layers
from statics.base.units import metres
from statics.model.annotations import Dimension, Note, way_of
from statics.model.model import Model

# A line of a note has about this many letters, or more if the note would be very tall.
LINE_LETTERS = 26


def note_text(note: Note) -> str:
    """A note's words, broken into lines."""
    width = max(LINE_LETTERS, round(1.8 * math.sqrt(len(note.text))))
    paragraphs = (textwrap.wrap(each, width) for each in note.text.expandtabs(1).splitlines())
    return "\n".join(line for lines in paragraphs for line in lines)


def line_of(dimension: Dimension) -> tuple[DimensionLine, float]:
    """Where a dimension is drawn, and the length that it measures, in m."""
    first, last = dimension.between
    x, y = way_of(dimension)
    size = (last[0] - first[0]) * x + (last[1] - first[1]) * y
    start = first[0] - y * dimension.offset, first[1] + x * dimension.offset
    end = start[0] + x * size, start[1] + y * size
    away = math.copysign(1.0, dimension.offset)
    return DimensionLine((first, last), (start, end), (-y * away, x * away)), abs(size)


def dimension_drawn(dimension: Dimension, role: str = "measure") -> list[Layer]:
    line, size = line_of(dimension)
    return dimension_layers([(line, metres(size))], role)


def annotations(model: Model, middle: float) -> list[Layer]:
    """Every note and dimension. Notes stand on the side that faces away from x = `middle`."""
    layers = [layer for each in model.dimensions for layer in dimension_drawn(each)]
    for note in model.notes:
        outwards = 0.8 if note.at[0] >= middle else -0.8
        layers.append(Label("note", note_text(note), note.at, (outwards, 0.6)))
    return layers

"""Gives the outlines of the shapes that CSS can clip by, such as inset() and polygon()."""

import math
from collections import Counter
from collections.abc import Callable
from typing import Any

import numpy as np
import tinycss2

from statics.base.geometry import Floats
from statics.editing.surveys import curves
from statics.editing.surveys.svg_bounds import BOX_NAMES
from statics.editing.surveys.svg_coordinates import Box
from statics.editing.surveys.svg_css_values import (
    Lengths,
    Tokens,
    clause,
    four_sides,
    significant,
    split_at,
    word_of,
)
from statics.editing.surveys.svg_shapes import ellipse_ring, path_lines, rounded_ring
from statics.editing.surveys.svg_styles import Style

_REACHES = {"closest-side": np.min, "farthest-side": np.max}


def clip_outline(style: Style, box_named: Callable[[str], Box]) -> tuple[list[Floats], str]:
    """Return the rings and the fill rule of a clip-path that is a shape, a box or both.

    A value that cannot be read raises ValueError.
    """
    tokens = significant(tinycss2.parse_component_value_list(style["clip-path"]))
    shapes = [token for token in tokens if token.type == "function"]
    names = [word_of(token) for token in tokens if word_of(token) in BOX_NAMES]
    if not tokens or len(shapes) > 1 or len(names) > 1 or len(shapes + names) < len(tokens):
        raise ValueError("A clip is one shape, one box, or one of each.")
    box = box_named(names[0] if names else "border-box")
    if not shapes:
        return [box.ring], "nonzero"
    rings, fill_rule = _outline(shapes[0], Lengths(style, box.width, box.height))
    return [ring + np.array([box.x, box.y]) for ring in rings], fill_rule


def _outline(shape: Any, lengths: Lengths) -> tuple[list[Floats], str]:
    """Return a shape's rings, measured from the corner of its box, and its fill rule."""
    name = shape.lower_name
    arguments = significant(shape.arguments)
    if name in ("inset", "rect", "xywh"):
        return _rectangle(name, arguments, lengths), "nonzero"
    if name in ("circle", "ellipse"):
        return [_ellipse(name, arguments, lengths)], "nonzero"
    items = split_at(arguments, ",")
    fill_rule = "nonzero"
    if len(items[0]) == 1 and word_of(items[0][0]) in ("nonzero", "evenodd"):
        fill_rule = word_of(items.pop(0)[0])
    match name, items:
        case "polygon", [_, *_]:
            lines = [np.array([lengths.pair(item) for item in items])]
        case "path", [[data]] if data.type == "string":
            lines = _path(data.value)
        case _:
            raise ValueError(f"{name}() is no shape, or has the wrong arguments.")
    return [curves.closed(line) for line in lines], fill_rule


def _path(data: str) -> list[Floats]:
    faults: Counter[str] = Counter()
    lines = path_lines(data, faults)
    # A path element is drawn up to its fault, but CSS throws the whole value away.
    if faults or not data.lstrip().startswith(("M", "m")):
        raise ValueError("The path is damaged.")
    return lines


def _rectangle(name: str, arguments: Tokens, lengths: Lengths) -> list[Floats]:
    sides, rounding = clause(arguments, "round")
    if name == "xywh":
        near = lengths.pair(sides[:2])
        far = near + _not_negative(lengths.pair(sides[2:]))
    elif name == "inset":
        top, right, bottom, left = four_sides(sides)
        near = lengths.pair([left, top])
        far = lengths.size - lengths.pair([right, bottom])
    else:
        top, right, bottom, left = sides
        near = _rect_corner([left, top], lengths, auto=np.zeros(2))
        far = _rect_corner([right, bottom], lengths, auto=lengths.size)
    radii = _corner_radii(rounding, lengths)
    box = Box(*near, *(far - near))
    return [] if box.is_empty else [rounded_ring(box, _fitted(radii, box))]


def _rect_corner(edges: Tokens, lengths: Lengths, auto: Floats) -> Floats:
    """Return a corner of rect(), in which `auto` stands for the edge of the box."""
    return np.array(
        [
            own_edge if word_of(edge) == "auto" else lengths.of(edge, whole)
            for edge, whole, own_edge in zip(edges, lengths.size, auto, strict=True)
        ]
    )


def _corner_radii(rounding: Tokens, lengths: Lengths) -> Floats:
    """Return the radii across and down of each corner, clockwise from the top left."""
    if not rounding:
        return np.zeros((4, 2))
    across, down = clause(rounding, "/")
    corners = zip(four_sides(across), four_sides(down or across), strict=True)
    return _not_negative(np.array([lengths.pair(list(corner)) for corner in corners]))


def _fitted(radii: Floats, box: Box) -> Floats:
    """Return the radii, all shrunk alike until no two on one side overlap."""
    top_left, top_right, bottom_right, bottom_left = radii
    across = max((top_left + top_right)[0], (bottom_left + bottom_right)[0])
    down = max((top_left + bottom_left)[1], (top_right + bottom_right)[1])
    return np.asarray(radii / max(1.0, across / box.width, down / box.height))


def _ellipse(name: str, arguments: Tokens, lengths: Lengths) -> Floats:
    sizes, position = clause(arguments, "at")
    centre = lengths.position(position)
    # Its first row is to the left and right sides, and its second to the top and bottom.
    distances = np.abs(np.column_stack([centre, lengths.size - centre]))

    def radius(token: Any, to_sides: Floats, whole: float) -> float:
        reach = _REACHES.get(word_of(token))
        return float(reach(to_sides)) if reach else lengths.of(token, whole)

    match name, sizes:
        case "circle", []:
            radii = np.full(2, distances.min())
        case "circle", [size]:
            radii = np.full(2, radius(size, distances, math.hypot(*lengths.size) / math.sqrt(2)))
        case "ellipse", []:
            radii = distances.min(axis=1)
        case "ellipse", [_, _]:
            radii = np.array(list(map(radius, sizes, distances, lengths.size)))
        case _:
            raise ValueError(f"{name}() has the wrong number of radii.")
    return ellipse_ring(centre, _not_negative(radii))


def _not_negative(sizes: Floats) -> Floats:
    if (sizes < 0).any():
        raise ValueError("A size cannot be negative.")
    return sizes

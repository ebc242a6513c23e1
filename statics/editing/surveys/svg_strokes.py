"""Finds how far the stroke of an SVG shape reaches, with its corners and its ends."""

import math

import numpy as np
import shapely

from statics.base.geometry import Floats
from statics.editing.surveys import curves
from statics.editing.surveys import svg_coordinates as coordinates
from statics.editing.surveys.svg_styles import keyword
from statics.editing.surveys.svg_tree import Node


def stroke_extremes(line: Floats, shape: Node) -> Floats:
    """Return points whose convex hull is that of the stroke along one of a shape's lines."""
    style = shape.style
    half_width = max(coordinates.length(style, "stroke-width", shape.viewport), 0.0) / 2
    steps = np.diff(line, axis=0)
    has_length = steps.any(axis=1)
    starts = line[:-1][has_length]
    ends = line[1:][has_length]
    directions = steps[has_length] / np.hypot(*steps[has_length].T)[:, None]
    sideways = half_width * directions[:, ::-1] * (-1, 1)
    extremes = [starts + sideways, starts - sideways, ends + sideways, ends - sideways]

    # Each segment has a corner at its start, but for the first of an open line.
    is_closed = bool((line[0] == line[-1]).all())
    first = 0 if is_closed else 1
    corners = starts[first:]
    join = keyword(style, "stroke-linejoin")
    if join == "round":
        extremes.append(_rounded(corners, half_width))
    elif join != "bevel":
        arriving = np.roll(directions, 1, axis=0)[first:]
        mitres = _mitres(arriving, directions[first:], float(style["stroke-miterlimit"]))
        extremes.append(corners + half_width * mitres)

    cap = "butt" if is_closed else keyword(style, "stroke-linecap")
    tips = line[[0, -1]]
    if cap == "round":
        extremes.append(_rounded(tips, half_width))
    elif cap == "square":
        beyond = tips + half_width * np.array([-directions[0], directions[-1]])
        extremes += [beyond + sideways[[0, -1]], beyond - sideways[[0, -1]]]
    return np.concatenate(extremes)


def _mitres(arriving: Floats, leaving: Floats, limit: float) -> Floats:
    """Return the step from each corner to its mitre's tip, in half widths. It is 0 if bevelled."""
    # The mitre is 1 / sin(θ / 2) half widths long, where θ is the angle within the corner.
    sines = np.hypot(*(arriving + leaving).T) / 2
    outwards = arriving - leaving
    sizes = np.hypot(*outwards.T)
    is_mitred = (sines * limit >= 1) & (sizes > 1e-9)
    mitres = np.zeros_like(outwards)
    mitres[is_mitred] = outwards[is_mitred] / (sizes * sines)[is_mitred, None]
    return mitres


def _rounded(centres: Floats, radius: float) -> Floats:
    """Return the outline round circles of one radius at all the centres."""
    chords_in_quarter = round(math.pi / 2 / curves.TURN)
    hull = shapely.MultiPoint(centres).convex_hull
    return shapely.get_coordinates(hull.buffer(radius, quad_segs=chords_in_quarter))

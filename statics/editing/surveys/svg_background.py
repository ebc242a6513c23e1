"""Tells which filled rectangles of an SVG drawing are only the paper behind it."""

import numpy as np
import shapely

from statics.editing.surveys.svg_coordinates import Box
from statics.editing.surveys.svg_figures import Figure

# A background may fall short of the page's edges by this share of its size.
_BACKGROUND_MARGIN = 0.01
# A colour is that of blank paper if each of its components reaches this.
_WHITE = 0.98


def without_background(figures: list[Figure], page: Box | None) -> list[Figure]:
    """Return the figures less the filled rectangles that are only the paper behind the rest."""
    is_paper_white = True
    kept: list[Figure] = []
    for place, figure in enumerate(figures):
        if not _is_filled_rectangle(figure):
            is_background = False
        elif page is not None and _covers(figure, page):
            is_background = not _is_wall(figure, [*kept, *figures[place + 1 :]])
        else:
            # White on white shows nothing. Plotting programs lay this under their axes.
            is_blank = is_paper_white and not kept and _is_white(figure) and not figure.is_stroked
            rest = figures[place + 1 :] if is_blank else []
            is_background = bool(rest) and _covers(figure, _box_round(rest))
        if is_background:
            is_paper_white = _is_white(figure)
        else:
            kept.append(figure)
    return kept


def _is_wall(rectangle: Figure, others: list[Figure]) -> bool:
    """True if a rectangle that fills the page is masonry, to which the page was cropped."""
    if not others:
        return rectangle.is_stroked or not _is_white(rectangle)
    only_joints = not any(stroke.is_ring for other in others for stroke in other.strokes)
    return only_joints and rectangle.is_stroked and not _is_white(rectangle)


def _is_white(figure: Figure) -> bool:
    return figure.fill is not None and min(figure.fill[:3]) >= _WHITE


def _is_filled_rectangle(figure: Figure) -> bool:
    if figure.fill is None or len(figure.strokes) != 1:
        return False
    outline = shapely.Polygon(figure.strokes[0].points)
    return outline.area >= (1 - _BACKGROUND_MARGIN) * outline.envelope.area


def _covers(rectangle: Figure, box: Box) -> bool:
    own = _box_round([rectangle]).ring
    wanted = box.ring
    margin = _BACKGROUND_MARGIN * np.array([box.width, box.height])
    return bool((own[0] <= wanted[0] + margin).all() and (own[2] >= wanted[2] - margin).all())


def _box_round(figures: list[Figure]) -> Box:
    """Return the least upright rectangle round one or more figures."""
    points = np.concatenate([stroke.points for figure in figures for stroke in figure.strokes])
    return Box.around(points)

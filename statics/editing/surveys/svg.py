"""Reads the lines of an SVG drawing as a browser draws it."""

import numpy as np
import shapely

from statics.base.errors import ModelError
from statics.editing.surveys.linework import Linework, Stroke
from statics.editing.surveys.svg_background import without_background
from statics.editing.surveys.svg_coordinates import Box
from statics.editing.surveys.svg_document import SvgDocument
from statics.editing.surveys.svg_figures import Figure
from statics.editing.surveys.svg_page import page_of
from statics.editing.surveys.svg_painter import Painter
from statics.editing.surveys.svg_styles import INITIAL_STYLE, Cascade
from statics.editing.surveys.svg_tree import Node


def read_svg(data: bytes) -> Linework:
    """Read an SVG file in the units of its view box. A bad one raises ModelError.

    No other file and no address is ever opened.
    """
    try:
        # Bad numbers are caught and listed by their results.
        with np.errstate(all="ignore"):
            return _read(SvgDocument(data))
    except RecursionError:
        raise ModelError("its groups or styles lie too deep. Save it as plain SVG.") from None
    except shapely.errors.ShapelyError as error:
        raise ModelError(f"a shape in it cannot be read ({error}). Save it as plain SVG.") from None


def _read(document: SvgDocument) -> Linework:
    found = Linework(None)
    if document.linked_style_sheets:
        found.skipped["style sheet in another file"] += document.linked_style_sheets
    cascade = Cascade(document.root, found.skipped)
    style = cascade.style_of(document.root, INITIAL_STYLE)
    page = page_of(document.root, style)
    found.unit = page.unit

    painter = Painter(document, cascade, page, found.skipped)
    drawn = painter.draw_root(Node(document.root, style, page.view))
    figures = without_background(drawn, page.view if page.visible else None)
    if len(figures) < len(drawn):
        found.skipped["page background"] += len(drawn) - len(figures)
    if cut := sum(figure.is_cut for figure in figures):
        found.skipped["clipped part of a shape"] += cut
    if page.visible is not None:
        figures = _on_page(figures, page.visible, painter, found.notes)
    for figure in figures:
        for stroke in figure.transformed(page.matrix).strokes:
            found.add(stroke)
    found.strokes = _stood_up(found.strokes)
    return found


def _on_page(figures: list[Figure], page: Box, painter: Painter, notes: list[str]) -> list[Figure]:
    """Return what of the figures is on the page. Add a note if its edge cuts any."""
    uncut = [figure._replace(is_cut=False) for figure in figures]
    kept = painter.clipped(uncut, shapely.Polygon(page.ring), "shape off the page")
    if any(figure.is_cut for figure in kept):
        notes.append(
            "The drawing runs over the edge of its page, and is cut there. "
            "Enlarge the page to read all of it."
        )
    return kept


def _stood_up(strokes: list[Stroke]) -> list[Stroke]:
    """Return the strokes with y running up from their lowest point. In SVG it runs down."""
    lowest = max((stroke.points[:, 1].max() for stroke in strokes), default=0.0)
    return [stroke.moved(np.diag([1.0, -1.0]), np.array([0.0, lowest])) for stroke in strokes]

"""Measures the bounding boxes of SVG elements, and gives the transforms that depend on them.

A bounding box is that of the geometry, whether it shows or not, before any clip or mask.
"""

from collections import Counter
from xml.etree.ElementTree import Element

import numpy as np
import shapely

from statics.base.errors import ModelError
from statics.base.geometry import Floats
from statics.editing.surveys import svg_coordinates as coordinates
from statics.editing.surveys.linework import are_coordinates
from statics.editing.surveys.svg_coordinates import Box
from statics.editing.surveys.svg_document import SvgDocument
from statics.editing.surveys.svg_shapes import SHAPES
from statics.editing.surveys.svg_strokes import stroke_extremes
from statics.editing.surveys.svg_styles import Cascade, keyword
from statics.editing.surveys.svg_tree import BAD_NUMBER, CONTAINERS, Node, RenderTree

# An SVG element has no padding or border, so CSS takes these for the fill box or the stroke box.
_FILL_BOXES = ("fill-box", "content-box", "padding-box")
_STROKE_BOXES = ("stroke-box", "border-box", "margin-box")
BOX_NAMES = (*_FILL_BOXES, *_STROKE_BOXES, "view-box")

_NO_POINTS = np.empty((0, 2))


class Measurer:
    """Measures nodes when it is asked to, since most drawings need no bounding box at all."""

    def __init__(self, document: SvgDocument, cascade: Cascade, skipped: Counter[str]) -> None:
        # It has a tree of its own, so that what is also painted is not counted or listed twice.
        self._tree = RenderTree(document, cascade, Counter())
        self._skipped = skipped
        self._hulls: dict[tuple[tuple[Element, ...], Element, bool], Floats] = {}
        self._unmeasured: set[Element] = set()

    def box(self, node: Node, name: str = "fill-box") -> Box:
        """Return the box that CSS calls by this name, in the node's own coordinates."""
        if name not in (*_FILL_BOXES, *_STROKE_BOXES):
            return node.viewport._replace(x=0.0, y=0.0)
        hull = self._hull(node, with_stroke=name in _STROKE_BOXES)
        return Box.around(hull) if len(hull) else Box(0.0, 0.0, 0.0, 0.0)

    def matrix(self, node: Node) -> Floats:
        """Return the matrix that takes a node's own coordinates to its parent's."""
        style = node.style
        matrix = np.eye(3)
        if "transform" in style:
            reference = self.box(node, keyword(style, "transform-box"))
            matrix = coordinates.transform_matrix(style, reference)
        if node.tag == "use":
            x = coordinates.length(style, "x", node.viewport)
            y = coordinates.length(style, "y", node.viewport)
            matrix = coordinates.translation(x, y) @ matrix
        return matrix

    def _hull(self, node: Node, *, with_stroke: bool) -> Floats:
        """Return the corners of the convex hull, which unlike a box stays tight when turned."""
        key = node.ancestors, node.element, with_stroke
        if key not in self._hulls:
            points = np.concatenate([_NO_POINTS, *self._points(node, with_stroke=with_stroke)])
            if not are_coordinates(points):
                raise ValueError("A coordinate is too large.")
            if len(points) > 1:
                points = shapely.get_coordinates(shapely.LineString(points).convex_hull)
            self._hulls[key] = points
        return self._hulls[key]

    def _points(self, node: Node, *, with_stroke: bool) -> list[Floats]:
        if node.tag in SHAPES:
            lines = self._tree.lines(node)
            if with_stroke and keyword(node.style, "stroke") != "none":
                return [*lines, *(stroke_extremes(line, node) for line in lines)]
            return lines
        if node.tag not in (*CONTAINERS, "clipPath"):
            return self._points_of_unread(node)
        frame = node.frame
        if frame is not None and frame.is_empty:
            return []
        hulls = [
            self._hull_in_parent(child, with_stroke=with_stroke)
            for child in self._tree.children(node)
            if child.is_displayed
        ]
        if frame is None:
            return hulls
        fitting = coordinates.view_matrix(node.style, frame)
        return [coordinates.transformed(hull, fitting) for hull in hulls]

    def _hull_in_parent(self, node: Node, *, with_stroke: bool) -> Floats:
        try:
            matrix = self.matrix(node)
            hull = coordinates.transformed(self._hull(node, with_stroke=with_stroke), matrix)
        except ModelError:
            raise
        except BAD_NUMBER:
            return _NO_POINTS  # It is not drawn either, and the painter lists it.
        return hull if are_coordinates(hull) and np.linalg.det(matrix) != 0 else _NO_POINTS

    def _points_of_unread(self, node: Node) -> list[Floats]:
        """Return the frame of an image. Text, and an image of no stated size, are listed."""
        sides = "width", "height"
        has_size = all(keyword(node.style, side) not in ("", "auto") for side in sides)
        if node.tag in ("image", "foreignObject") and has_size:
            frame = coordinates.box_of(node.style, node.viewport)
            return [] if frame.is_empty else [frame.ring]
        if node.tag in ("image", "text") and node.element not in self._unmeasured:
            self._unmeasured.add(node.element)
            self._skipped[f"{node.tag} left out of a bounding box"] += 1
        return []

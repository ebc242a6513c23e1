"""Goes through an SVG document as a browser does, and collects the shapes that would show."""

from collections import Counter
from collections.abc import Iterator
from xml.etree.ElementTree import Element

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from statics.base.errors import ModelError
from statics.base.geometry import Floats
from statics.editing.surveys import rings
from statics.editing.surveys import svg_coordinates as coordinates
from statics.editing.surveys.linework import are_coordinates
from statics.editing.surveys.svg_bounds import Measurer
from statics.editing.surveys.svg_clips import Clipper
from statics.editing.surveys.svg_document import SvgDocument, tag_of
from statics.editing.surveys.svg_figures import Figure, painted
from statics.editing.surveys.svg_page import Page
from statics.editing.surveys.svg_shapes import SHAPES
from statics.editing.surveys.svg_styles import (
    INITIAL_STYLE,
    Cascade,
    fill_colour,
    is_stroked,
    is_zero,
    keyword,
)
from statics.editing.surveys.svg_tree import BAD_NUMBER, CONTAINERS, Node, RenderTree

# What to call an element that is not read, where its own name will not do.
_NAMES = {"flowRoot": "text", "foreignObject": "embedded object"}
_MARKERS = ("marker", "marker-start", "marker-mid", "marker-end")
# A shape is not cut for passing a clip by this share of the clip's size, which is only rounding.
_OVERSHOOT = 1e-4


class Painter:
    """Draws nodes as figures, each in the coordinates of its parent."""

    def __init__(
        self, document: SvgDocument, cascade: Cascade, page: Page, skipped: Counter[str]
    ) -> None:
        self._skipped = skipped
        self._tree = RenderTree(document, cascade, skipped)
        self._measurer = Measurer(document, cascade, skipped)
        self._clipper = Clipper(
            document, page, self._tree, self._measurer, self._draw_children, skipped
        )
        self._text_frames = set(_text_frames(document, cascade))

    def draw_root(self, root: Node) -> list[Figure]:
        """Return the document's figures in the units of its view box."""
        if _is_hidden(root):
            return self._skip("hidden element")
        figures = self._draw_children(root)
        try:
            return self._masked(figures, root)
        except ModelError:
            raise
        except BAD_NUMBER:
            self._skip("clip that cannot be read")
            return figures

    def clipped(self, figures: list[Figure], area: BaseGeometry, listed_as: str) -> list[Figure]:
        """Return what shows of the figures within an area. List those of which nothing does."""
        with_margin = area.buffer(_OVERSHOOT * area.area**0.5, join_style="mitre")
        kept = []
        for figure in figures:
            if not rings.lie_within(figure.strokes, with_margin, filled=figure.fill is not None):
                figure = figure.clipped(area)
            if figure.strokes:
                kept.append(figure)
            else:
                self._skip(listed_as)
        return kept

    def _skip(self, what: str) -> list[Figure]:
        """List something that is left out, and return the figures that it gives: none."""
        self._skipped[what] += 1
        return []

    def _draw_children(self, node: Node) -> list[Figure]:
        return [figure for child in self._tree.children(node) for figure in self._draw(child)]

    def _draw(self, node: Node) -> list[Figure]:
        tag = node.tag
        if tag not in SHAPES and tag not in CONTAINERS:
            name = _NAMES.get(tag, tag.rpartition("}")[2])
            return [] if _is_editor_data(node.element) else self._skip(name)
        if _is_hidden(node):
            return self._skip("hidden element")
        try:
            figures = self._shape(node) if tag in SHAPES else self._container(node)
            return self._placed(self._masked(figures, node), self._measurer.matrix(node))
        except ModelError:
            raise
        except BAD_NUMBER:
            return self._skip("element with a bad number")

    def _shape(self, node: Node) -> list[Figure]:
        style = node.style
        if keyword(style, "visibility") in ("hidden", "collapse"):
            return self._skip("hidden element")
        if node.element in self._text_frames and not node.is_in_clip:
            return self._skip("text frame")
        lines = self._tree.lines(node)
        if node.is_in_clip:
            style = INITIAL_STYLE | {"fill-rule": style["clip-rule"]}
        if any(keyword(style, name) != "none" for name in _MARKERS):
            self._skip("arrowhead or marker")
        figure = painted(
            lines,
            node.layer or "0",
            fill_colour(style),
            keyword(style, "fill-rule"),
            is_stroked=is_stroked(style),
        )
        if not figure.strokes:
            return self._skip("unpainted shape" if lines else "empty shape")
        if keyword(style, "stroke-dasharray") != "none":
            dashed = [stroke._replace(dashed=True) for stroke in figure.strokes]
            figure = figure._replace(strokes=dashed)
        return [figure]

    def _container(self, node: Node) -> list[Figure]:
        """Draw a node's children. Those of a symbol or a nested svg are fitted into its frame."""
        frame = node.frame
        if frame is None:
            return self._draw_children(node)
        if frame.is_empty:
            return self._skip("hidden element")
        fitting = coordinates.view_matrix(node.style, frame)
        figures = self._placed(self._draw_children(node), fitting)
        if keyword(node.style, "overflow") in ("visible", "auto"):
            return figures
        return self.clipped(figures, shapely.Polygon(frame.ring), "shape hidden by a clip")

    def _placed(self, figures: list[Figure], matrix: Floats) -> list[Figure]:
        if (matrix == np.eye(3)).all():
            return figures
        if not are_coordinates(matrix):
            raise ValueError("A transform is too large.")
        if np.linalg.det(matrix) == 0:
            return self._skip("hidden element")
        return [figure.transformed(matrix) for figure in figures]

    def _masked(self, figures: list[Figure], node: Node) -> list[Figure]:
        """Return what a node's clip and its mask leave of its figures."""
        if not figures:
            return []
        for area in self._clipper.areas(node):
            figures = self.clipped(figures, area, "shape hidden by a clip")
        return figures


def _is_hidden(node: Node) -> bool:
    is_clear = is_zero(node.style.get("opacity", "1")) and not node.is_in_clip
    return is_clear or not node.is_displayed


def _is_editor_data(element: Element) -> bool:
    """True for an element of another namespace that holds no shape."""
    is_foreign = tag_of(element).startswith("{")
    return is_foreign and not any(tag_of(inner) in SHAPES for inner in element.iter())


def _text_frames(document: SvgDocument, cascade: Cascade) -> Iterator[Element]:
    """Yield the shapes that text is poured into."""
    for element in document.root.iter():
        if tag_of(element) == "text":
            yield from document.named_in(cascade.declared(element).get("shape-inside", ""))
        elif tag_of(element) == "flowRegion":
            targets = map(document.target_of, element)
            yield from (target for target in targets if target is not None)

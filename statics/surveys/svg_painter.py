"""Goes through an SVG document as a browser does, and collects the shapes that would show."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple
from xml.etree.ElementTree import Element

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from statics.errors import ModelError
from statics.geometry import Floats
from statics.surveys import rings
from statics.surveys import svg_coordinates as coordinates
from statics.surveys.linework import MOST_ENTITIES, MOST_POINTS, are_coordinates, too_large
from statics.surveys.svg_coordinates import Box
from statics.surveys.svg_document import SvgDocument, tag_of
from statics.surveys.svg_figures import Figure, bounding_box, painted
from statics.surveys.svg_shapes import SHAPES, shape_lines
from statics.surveys.svg_styles import (
    INITIAL_STYLE,
    Cascade,
    Style,
    fill_colour,
    is_stroked,
    is_zero,
    keyword,
)

_LABEL = "{http://www.inkscape.org/namespaces/inkscape}label"
_DRAWN = (*SHAPES, "a", "g", "svg", "switch", "use")
# These draw nothing where they stand, so nothing is lost with them.
_DEFINITIONS = (
    *("clipPath", "defs", "desc", "filter", "font", "linearGradient", "marker", "mask"),
    *("metadata", "pattern", "radialGradient", "style", "symbol", "title", "view"),
)
# What to call an element that is not read, where its own name will not do.
_NAMES = {"flowRoot": "text", "foreignObject": "embedded object"}
_MARKERS = ("marker", "marker-start", "marker-mid", "marker-end")
_DEEPEST = 150
# A shape is not cut for passing a clip by this share of the clip's size, which is only rounding.
_OVERSHOOT = 1e-4


class Context(NamedTuple):
    """What an element takes from the one that draws it."""

    style: Style
    # Percentages are of its size.
    viewport: Box
    layer: str | None = None
    # Within a clip path every shape counts as filled, however it is painted.
    is_clip: bool = False


class Painter:
    """Draws elements as figures, each in the coordinates of its parent."""

    def __init__(self, document: SvgDocument, cascade: Cascade, skipped: Counter[str]) -> None:
        self._document = document
        self._cascade = cascade
        self._skipped = skipped
        self._parents = {child: parent for parent in document.root.iter() for child in parent}
        self._text_frames = set(self._find_text_frames())
        self._clip_figures: dict[tuple[Element, Box], list[Figure]] = {}
        self._being_drawn: set[Element] = set()
        self._element_count = 0
        self._point_count = 0

    def draw_root(self, context: Context) -> list[Figure]:
        """Return the document's figures in the units of its view box. The style is the root's."""
        if _is_hidden(context.style):
            self._skipped["hidden element"] += 1
            return []
        root = self._document.root
        with self._drawing(root):
            return self._masked(self._draw_children(root, context), context)

    def clipped(self, figures: list[Figure], area: BaseGeometry, hidden: str) -> list[Figure]:
        """Return what shows of the figures within an area. `hidden` names those of which none."""
        with_margin = area.buffer(_OVERSHOOT * area.area**0.5, join_style="mitre")
        kept = []
        for figure in figures:
            if not rings.lie_within(figure.strokes, with_margin, filled=figure.fill is not None):
                figure = figure.clipped(area)
            if figure.strokes:
                kept.append(figure)
            else:
                self._skipped[hidden] += 1
        return kept

    def _find_text_frames(self) -> Iterator[Element]:
        for element in self._document.root.iter():
            if tag_of(element) == "text":
                frames = self._cascade.declared(element).get("shape-inside", "")
                yield from self._document.named_in(frames)
            elif tag_of(element) == "flowRegion":
                targets = map(self._document.target_of, element)
                yield from (target for target in targets if target is not None)

    @contextmanager
    def _drawing(self, element: Element) -> Iterator[None]:
        """Guard against an element that draws itself, and against too many copies."""
        if element in self._being_drawn:
            raise ModelError("a group or a clip holds itself. Ungroup it and save again.")
        if len(self._being_drawn) >= _DEEPEST:
            raise ModelError(f"its groups lie over {_DEEPEST} deep. Ungroup them and save again.")
        self._being_drawn.add(element)
        try:
            yield
        finally:
            self._being_drawn.remove(element)

    def _draw_children(self, element: Element, context: Context) -> list[Figure]:
        figures = []
        for child in element:
            figures += self._draw(child, context)
        return figures

    def _draw(self, element: Element, outer: Context, *, is_used: bool = False) -> list[Figure]:
        """Return an element's figures. `is_used` says that a use element draws it."""
        self._element_count += 1
        if self._element_count > MOST_ENTITIES or self._point_count > MOST_POINTS:
            raise too_large()
        tag = tag_of(element)
        if tag not in _DRAWN and not (is_used and tag == "symbol"):
            self._skip_unread(element)
            return []
        style = self._cascade.style_of(element, outer.style)
        if is_used and tag in ("svg", "symbol"):
            style |= {key: outer.style[key] for key in ("width", "height") if key in outer.style}
        if _is_hidden(style, is_clip=outer.is_clip) or not _conditions_hold(element):
            self._skipped["hidden element"] += 1
            return []
        context = outer._replace(style=style)
        if tag == "g" and outer.layer is None:
            context = context._replace(layer=element.get(_LABEL) or element.get("id"))
        try:
            with self._drawing(element):
                figures = self._masked(self._content(element, context), context)
            return self._placed(figures, _matrix_of(tag, figures, context))
        except ModelError:
            raise
        except (ValueError, ArithmeticError, AttributeError, shapely.errors.ShapelyError):
            self._skipped["element with a bad number"] += 1
            return []

    def _skip_unread(self, element: Element) -> None:
        tag = tag_of(element)
        is_editor_data = tag.startswith("{") and not any(
            tag_of(inner) in SHAPES for inner in element.iter()
        )
        if tag not in _DEFINITIONS and not is_editor_data:
            self._skipped[_NAMES.get(tag, tag.rpartition("}")[2])] += 1

    def _content(self, element: Element, context: Context) -> list[Figure]:
        """Return an element's figures before its own clip and transform."""
        tag = tag_of(element)
        if tag in SHAPES:
            return self._shape(element, context)
        if tag in ("svg", "symbol"):
            return self._viewport(element, context)
        if tag == "switch":
            choices = (child for child in element if tag_of(child) not in _DEFINITIONS)
            chosen = next(filter(_conditions_hold, choices), None)
            return [] if chosen is None else self._draw(chosen, context)
        if tag != "use":
            return self._draw_children(element, context)
        target = self._document.target_of(element)
        if target is None:
            self._skipped["link to elsewhere"] += 1
            return []
        return self._draw(target, context, is_used=True)

    def _shape(self, element: Element, context: Context) -> list[Figure]:
        style = context.style
        if keyword(style, "visibility") in ("hidden", "collapse"):
            self._skipped["hidden element"] += 1
            return []
        if element in self._text_frames and not context.is_clip:
            self._skipped["text frame"] += 1
            return []
        lines = shape_lines(tag_of(element), style, context.viewport, self._skipped)
        self._point_count += sum(map(len, lines))
        if not all(map(are_coordinates, lines)):
            raise ValueError("A coordinate is too large.")
        if context.is_clip:
            style = INITIAL_STYLE | {"fill-rule": style["clip-rule"]}
        if any(keyword(style, name) != "none" for name in _MARKERS):
            self._skipped["arrowhead or marker"] += 1
        figure = painted(
            lines,
            context.layer or "0",
            fill_colour(style),
            keyword(style, "fill-rule"),
            is_stroked=is_stroked(style),
        )
        if not figure.strokes:
            self._skipped["unpainted shape" if lines else "empty shape"] += 1
            return []
        if keyword(style, "stroke-dasharray") != "none":
            figure = figure._replace(strokes=[x._replace(dashed=True) for x in figure.strokes])
        return [figure]

    def _viewport(self, element: Element, context: Context) -> list[Figure]:
        """Draw a nested svg or a symbol, fitted into its frame."""
        style = context.style
        outer = context.viewport
        frame = Box(
            coordinates.length(style, "x", outer),
            coordinates.length(style, "y", outer),
            coordinates.length(style, "width", outer, default=outer.width),
            coordinates.length(style, "height", outer, default=outer.height),
        )
        if frame.width <= 0 or frame.height <= 0:
            self._skipped["hidden element"] += 1
            return []
        inner = context._replace(viewport=coordinates.view_box(style) or frame)
        matrix = coordinates.view_matrix(style, frame)
        figures = self._placed(self._draw_children(element, inner), matrix)
        if keyword(style, "overflow") in ("visible", "auto"):
            return figures
        return self.clipped(figures, shapely.Polygon(frame.ring), "shape hidden by a clip")

    def _placed(self, figures: list[Figure], matrix: Floats) -> list[Figure]:
        if (matrix == np.eye(3)).all():
            return figures
        if not are_coordinates(matrix):
            raise ValueError("A transform is too large.")
        if np.linalg.det(matrix) == 0:
            self._skipped["hidden element"] += 1
            return []
        return [figure.transformed(matrix) for figure in figures]

    def _masked(self, figures: list[Figure], context: Context) -> list[Figure]:
        """Return what the clip path and the mask of the context's element leave of its figures."""
        if not figures:
            return []
        unclipped = figures
        for name, tag in (("clip-path", "clipPath"), ("mask", "mask")):
            if keyword(context.style, name) in ("", "none"):
                continue
            named = self._document.named_in(context.style[name])
            if named and tag_of(named[0]) == tag:
                area = self._area_shown_by(named[0], bounding_box(unclipped), context.viewport)
                figures = self.clipped(figures, area, "shape hidden by a clip")
            else:
                self._skipped["clip that cannot be read"] += 1
        return figures

    def _area_shown_by(self, clip: Element, box: Box, viewport: Box) -> BaseGeometry:
        """Return the area that a clip path or a mask shows of a shape with this bounding box."""
        style = self._style_in_place(clip)
        is_clip = tag_of(clip) == "clipPath"
        with self._drawing(clip):
            if (clip, viewport) not in self._clip_figures:
                context = Context(style, viewport, is_clip=is_clip)
                self._clip_figures[clip, viewport] = self._draw_children(clip, context)
            figures = self._clip_figures[clip, viewport]
            if style.get("clipPathUnits" if is_clip else "maskContentUnits") == "objectBoundingBox":
                to_box = coordinates.affine(box.width, 0, 0, box.height, box.x, box.y)
                figures = self._placed(figures, to_box)
            if is_clip:
                figures = self._placed(figures, _matrix_of("g", figures, Context(style, viewport)))
            by_lightness = not is_clip and keyword(style, "mask-type") != "alpha"
            area = _area_covered(figures, by_lightness=by_lightness)
            for own_clip in self._document.named_in(style.get("clip-path", "")):
                area = area.intersection(self._area_shown_by(own_clip, box, viewport))
        return area

    def _style_in_place(self, element: Element) -> Style:
        """Return the properties that an element has where it stands, not where it is used."""
        parent = self._parents.get(element)
        inherited = INITIAL_STYLE if parent is None else self._style_in_place(parent)
        return self._cascade.style_of(element, inherited)


def _is_hidden(style: Style, *, is_clip: bool = False) -> bool:
    is_clear = is_zero(style.get("opacity", "1")) and not is_clip
    return is_clear or keyword(style, "display") == "none"


def _conditions_hold(element: Element) -> bool:
    """True unless the element is only for a program with extensions, or for another language."""
    languages = element.get("systemLanguage", "en").split(",")
    is_english = any(language.strip().startswith("en") for language in languages)
    return is_english and "requiredExtensions" not in element.attrib


def _matrix_of(tag: str, figures: list[Figure], context: Context) -> Floats:
    """Return the matrix that takes an element's figures to its parent's coordinates."""
    style = context.style
    matrix = np.eye(3)
    if "transform" in style:
        reference = context.viewport._replace(x=0.0, y=0.0)
        if figures and keyword(style, "transform-box") == "fill-box":
            reference = bounding_box(figures)
        matrix = coordinates.transform_matrix(style, reference)
    if tag == "use":
        x = coordinates.length(style, "x", context.viewport)
        y = coordinates.length(style, "y", context.viewport)
        matrix = coordinates.translation(x, y) @ matrix
    return matrix


def _area_covered(figures: list[Figure], *, by_lightness: bool) -> BaseGeometry:
    """Return the area of the figures. By lightness, a dark one takes away from those below."""
    area: BaseGeometry = shapely.Polygon()
    for figure in figures:
        if by_lightness and figure.fill is not None and max(figure.fill[:3]) < 0.1:
            area = area.difference(figure.filled_area())
        else:
            area = area.union(figure.filled_area())
    return area

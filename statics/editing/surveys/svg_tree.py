"""Sets out an SVG document's elements as a browser does, with a node for each copy of one."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from shapely.errors import ShapelyError

from statics.base.errors import ModelError
from statics.base.geometry import Floats
from statics.editing.surveys import svg_coordinates as coordinates
from statics.editing.surveys.linework import MOST_ENTITIES, MOST_POINTS, are_coordinates, too_large
from statics.editing.surveys.svg_coordinates import Box
from statics.editing.surveys.svg_document import SvgDocument, tag_of
from statics.editing.surveys.svg_shapes import shape_lines
from statics.editing.surveys.svg_styles import INITIAL_STYLE, Cascade, Style, keyword

CONTAINERS = ("a", "g", "svg", "switch", "symbol", "use")
# What an element with a bad number raises. A ModelError is among them, and must be let through.
BAD_NUMBER = (ValueError, ArithmeticError, AttributeError, ShapelyError)

_LABEL = "{http://www.inkscape.org/namespaces/inkscape}label"
# These draw nothing where they stand, so nothing is lost with them.
_DEFINITIONS = (
    *("clipPath", "defs", "desc", "filter", "font", "linearGradient", "marker", "mask"),
    *("metadata", "pattern", "radialGradient", "style", "symbol", "title", "view"),
)
_DEEPEST = 150


class Node(NamedTuple):
    """An element in one of the places where it is drawn."""

    element: Element
    style: Style
    # Percentages are of its size.
    viewport: Box
    # The elements through which it is drawn, from the root inwards.
    ancestors: tuple[Element, ...] = ()
    layer: str | None = None
    # Within a clip path every shape counts as filled, however it is painted.
    is_in_clip: bool = False

    @property
    def tag(self) -> str:
        return tag_of(self.element)

    @property
    def is_displayed(self) -> bool:
        """True if it takes up room, even though it may be invisible."""
        return keyword(self.style, "display") != "none" and _conditions_hold(self.element)

    @property
    def frame(self) -> Box | None:
        """The rectangle that a symbol or a nested svg is fitted into. Others have none."""
        if self.tag not in ("svg", "symbol") or not self.ancestors:
            return None
        return coordinates.box_of(self.style, self.viewport, default=self.viewport)


class RenderTree:
    """Gives the nodes of a document, and refuses one that is endless or too large."""

    def __init__(self, document: SvgDocument, cascade: Cascade, skipped: Counter[str]) -> None:
        self._document = document
        self._cascade = cascade
        self._skipped = skipped
        self._element_count = 0
        self._point_count = 0

    def children(self, node: Node) -> Iterator[Node]:
        """Yield what a container, a clip path or a mask draws, in order."""
        _check_depth(node.element, node.ancestors)
        self._element_count += 1 if node.tag == "use" else len(node.element)
        if self._element_count > MOST_ENTITIES:
            raise too_large()
        viewport = node.viewport
        if frame := node.frame:
            viewport = coordinates.view_box(node.style) or frame
        ancestors = (*node.ancestors, node.element)
        for element in self._drawn_by(node):
            style = self._style_within(node, element)
            layer = node.layer
            if layer is None and tag_of(element) == "g":
                layer = element.get(_LABEL) or element.get("id")
            yield Node(element, style, viewport, ancestors, layer, node.is_in_clip)

    def clip_node(self, clip: Element, user: Node) -> Node:
        """Return the node of a clip path or a mask that another node names."""
        ancestors = (*user.ancestors, user.element)
        _check_depth(clip, ancestors)
        is_clip = tag_of(clip) == "clipPath"
        return Node(clip, self._style_in_place(clip), user.viewport, ancestors, is_in_clip=is_clip)

    def lines(self, shape: Node) -> list[Floats]:
        """Return a shape's lines in its own coordinates. A bad number raises ValueError."""
        lines = shape_lines(shape.tag, shape.style, shape.viewport, self._skipped)
        self.admit(lines)
        return lines

    def admit(self, lines: list[Floats]) -> None:
        """Count lines towards the limit on points. A bad coordinate raises ValueError."""
        self._point_count += sum(map(len, lines))
        if self._point_count > MOST_POINTS:
            raise too_large()
        if not all(map(are_coordinates, lines)):
            raise ValueError("A coordinate is too large.")

    def _drawn_by(self, node: Node) -> list[Element]:
        if node.tag == "use":
            target = self._document.target_of(node.element)
            if target is None:
                self._skipped["link to elsewhere"] += 1
                return []
            is_drawn = tag_of(target) == "symbol" or tag_of(target) not in _DEFINITIONS
            return [target] if is_drawn else []
        drawn = [child for child in node.element if tag_of(child) not in _DEFINITIONS]
        if node.tag == "switch":
            return list(filter(_conditions_hold, drawn))[:1]
        return drawn

    def _style_within(self, parent: Node, element: Element) -> Style:
        style = self._cascade.style_of(element, parent.style)
        if parent.tag == "use" and tag_of(element) in ("svg", "symbol"):
            style |= {key: parent.style[key] for key in ("width", "height") if key in parent.style}
        return style

    def _style_in_place(self, element: Element) -> Style:
        """Return the properties that an element has where it stands, not where it is used."""
        parent = self._document.parents.get(element)
        inherited = INITIAL_STYLE if parent is None else self._style_in_place(parent)
        return self._cascade.style_of(element, inherited)


def _check_depth(element: Element, ancestors: tuple[Element, ...]) -> None:
    if element in ancestors:
        raise ModelError("a group or a clip holds itself. Ungroup it and save again.")
    if len(ancestors) > _DEEPEST:
        raise ModelError(f"its groups lie over {_DEEPEST} deep. Ungroup them and save again.")


def _conditions_hold(element: Element) -> bool:
    """True unless the element is only for a program with extensions, or for another language."""
    languages = element.get("systemLanguage", "en").split(",")
    is_english = any(language.strip().startswith("en") for language in languages)
    return is_english and "requiredExtensions" not in element.attrib

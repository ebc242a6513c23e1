"""Works out the area that an SVG element's clip and its mask leave showing."""

from collections import Counter
from collections.abc import Callable, Iterator
from xml.etree.ElementTree import Element

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from statics.base.errors import ModelError
from statics.base.geometry import Floats
from statics.editing.surveys import svg_coordinates as coordinates
from statics.editing.surveys.linework import are_coordinates
from statics.editing.surveys.svg_bounds import Measurer
from statics.editing.surveys.svg_coordinates import Box
from statics.editing.surveys.svg_css_shapes import clip_outline
from statics.editing.surveys.svg_document import SvgDocument, tag_of
from statics.editing.surveys.svg_figures import Figure, area_filled
from statics.editing.surveys.svg_page import Page
from statics.editing.surveys.svg_styles import keyword
from statics.editing.surveys.svg_tree import Node, RenderTree

# A mask reaches this far unless it says otherwise.
_MASK_REGION = {"x": "-10%", "y": "-10%", "width": "120%", "height": "120%"}
_UNIT_SQUARE = Box(0.0, 0.0, 1.0, 1.0)
# A shape in a mask hides what is below it if each component of its colour is less than this.
_DARK = 0.1


class Clipper:
    """Gives the areas of clips and masks, in the coordinates of the node that they act on."""

    def __init__(
        self,
        document: SvgDocument,
        page: Page,
        tree: RenderTree,
        measurer: Measurer,
        draw_children: Callable[[Node], list[Figure]],
        skipped: Counter[str],
    ) -> None:
        self._document = document
        self._page = page
        self._tree = tree
        self._measurer = measurer
        self._draw_children = draw_children
        self._skipped = skipped
        self._content_areas: dict[tuple[Element, Box], BaseGeometry] = {}

    def areas(self, node: Node) -> Iterator[BaseGeometry]:
        """Yield each area that the node is cut to. A clip that cannot be read is listed."""
        yield from self._clip_areas(node, node)
        if keyword(node.style, "mask") not in ("", "none"):
            if mask := self._named(node, "mask", tag="mask"):
                yield self._mask_area(mask, node)
                yield from self._clip_areas(mask, node)
            else:
                self._skipped["clip that cannot be read"] += 1

    def _named(self, node: Node, name: str, *, tag: str) -> Node | None:
        """Return the node that one of this node's properties names, if it has the right tag."""
        named = self._document.named_in(node.style[name])
        return self._tree.clip_node(named[0], node) if named and tag_of(named[0]) == tag else None

    def _clip_areas(self, owner: Node, target: Node) -> Iterator[BaseGeometry]:
        """Yield the areas of the owner's clip-path. The owner is the target, or a clip of it."""
        if keyword(owner.style, "clip-path") in ("", "none"):
            return
        if clip := self._named(owner, "clip-path", tag="clipPath"):
            to_target = self._units_matrix(clip.style.get("clipPathUnits"), target)
            yield _transformed(self._content_area(clip), to_target @ self._measurer.matrix(clip))
            yield from self._clip_areas(clip, target)
            return
        try:
            area = self._css_area(owner, target)
        except ModelError:
            raise
        except ValueError:
            self._skipped["clip that cannot be read"] += 1
        else:
            yield area

    def _css_area(self, owner: Node, target: Node) -> BaseGeometry:
        # The root is laid out as a box on a web page, so its clip is in the pixels of the page.
        is_root = not target.ancestors

        def box_named(name: str) -> Box:
            return self._page.frame if is_root else self._measurer.box(target, name)

        rings, fill_rule = clip_outline(owner.style, box_named)
        self._tree.admit(rings)
        area = area_filled(rings, fill_rule)
        return _transformed(area, self._page.from_pixels) if is_root else area

    def _mask_area(self, mask: Node, target: Node) -> BaseGeometry:
        units = mask.style.get("maskUnits", "objectBoundingBox")
        whole = _UNIT_SQUARE if units == "objectBoundingBox" else target.viewport
        region = coordinates.box_of(_MASK_REGION | mask.style, whole)
        if region.is_empty:
            return shapely.Polygon()
        limit = _transformed(shapely.Polygon(region.ring), self._units_matrix(units, target))
        to_target = self._units_matrix(mask.style.get("maskContentUnits"), target)
        return _transformed(self._content_area(mask), to_target).intersection(limit)

    def _units_matrix(self, units: str | None, target: Node) -> Floats:
        """Return the matrix from the units of a clip or a mask to those of its target."""
        if units != "objectBoundingBox":
            return np.eye(3)
        box = self._measurer.box(target)
        return coordinates.affine(box.width, 0, 0, box.height, box.x, box.y)

    def _content_area(self, clip: Node) -> BaseGeometry:
        """Return what the shapes of a clip path or a mask cover, in its own units."""
        key = clip.element, clip.viewport
        if key not in self._content_areas:
            by_lightness = clip.tag == "mask" and keyword(clip.style, "mask-type") != "alpha"
            figures = self._draw_children(clip)
            self._content_areas[key] = _area_covered(figures, by_lightness=by_lightness)
        return self._content_areas[key]


def _area_covered(figures: list[Figure], *, by_lightness: bool) -> BaseGeometry:
    """Return the area of the figures. By lightness, a dark one takes away from those below."""
    area: BaseGeometry = shapely.Polygon()
    for figure in figures:
        if by_lightness and figure.fill is not None and max(figure.fill[:3]) < _DARK:
            area = area.difference(figure.filled_area())
        else:
            area = area.union(figure.filled_area())
    return area


def _transformed(area: BaseGeometry, matrix: Floats) -> BaseGeometry:
    if (matrix == np.eye(3)).all():
        return area
    if not are_coordinates(matrix):
        raise ValueError("A transform is too large.")
    moved = shapely.transform(area, lambda points: coordinates.transformed(points, matrix))
    # The matrix of a bounding box with no height flattens the area to nothing.
    return shapely.make_valid(moved, method="structure", keep_collapsed=False)

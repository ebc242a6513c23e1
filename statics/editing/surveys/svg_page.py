"""Works out the size of an SVG drawing's page, and so of its unit."""

from typing import NamedTuple
from xml.etree.ElementTree import Element

import numpy as np

from statics.base.errors import ModelError
from statics.base.geometry import Floats
from statics.editing.surveys import svg_coordinates as coordinates
from statics.editing.surveys.linework import PAGE_UNITS, are_coordinates
from statics.editing.surveys.svg_coordinates import Box
from statics.editing.surveys.svg_styles import Style

# A browser gives this size to a drawing that states none.
_USUAL_WIDTH = 300.0
_USUAL_HEIGHT = 150.0


class Page(NamedTuple):
    """The page of a drawing. Its first two boxes are in the units of its view box."""

    # The box that percentages are of, and that a background fills.
    view: Box
    # What a browser shows, which may be more or less than that. None if there is no limit.
    visible: Box | None
    # The metres in one unit, if the page has a true size.
    unit: float | None
    # It puts a point where a browser shows it, measured in units from the page's corner.
    matrix: Floats
    # The page in pixels, and the matrix from those to the units of the view box.
    frame: Box
    from_pixels: Floats


class _Side(NamedTuple):
    """The width or the height of a page."""

    # None if it is left to the browser's window.
    pixels: float | None
    # It is given in mm, inches or the like.
    is_true_size: bool = False


def page_of(root: Element, style: Style) -> Page:
    """Return the page of a root element with this style. A bad one raises ModelError."""
    across = _side(root, style, "width")
    down = _side(root, style, "height")
    view = coordinates.view_box(style)
    if view is None:
        frame = Box(0.0, 0.0, across.pixels or _USUAL_WIDTH, down.pixels or _USUAL_HEIGHT)
    else:
        # A side that is not given follows from the other, by the shape of the view box.
        width = across.pixels or (down.pixels or view.height) * view.width / view.height
        frame = Box(0.0, 0.0, width, down.pixels or width * view.height / view.width)

    to_pixels = coordinates.view_matrix(style, frame)
    scale = to_pixels[0, 0]
    corners = (frame.ring - to_pixels[2, :2]) / to_pixels.diagonal()[:2]
    to_units = coordinates.affine(1 / scale, 0, 0, 1 / scale, 0, 0)
    matrix = to_pixels @ _own_transform(style, frame) @ to_units
    if not (are_coordinates(corners) and are_coordinates(matrix)):
        raise ModelError("its page has no usable size. Check its width, height and viewBox.")

    has_edges = view is not None or bool(across.pixels and down.pixels)
    has_true_size = across.is_true_size or down.is_true_size
    return Page(
        view=view or frame,
        visible=Box.around(corners) if has_edges else None,
        unit=float(f"{scale * PAGE_UNITS['px']:.12g}") if has_true_size else None,
        matrix=matrix,
        frame=frame,
        from_pixels=np.linalg.inv(to_pixels).astype(float),
    )


def _side(root: Element, style: Style, name: str) -> _Side:
    # A style of "width: 100%" for the web leaves the true size standing in the attribute.
    for text in (style.get(name, ""), root.get(name, "").strip()):
        unit = coordinates.unit_in(text)
        if unit in ("", "px", *coordinates.PIXELS_IN):
            pixels = coordinates.pixels(text, whole=0.0)
            if pixels > 0:
                return _Side(pixels, is_true_size=unit in coordinates.PIXELS_IN)
    return _Side(None)


def _own_transform(style: Style, frame: Box) -> Floats:
    """Return the transform of the whole page, which acts about its middle."""
    try:
        return coordinates.transform_matrix({"transform-origin": "center"} | style, frame)
    except ValueError:
        return np.eye(3)  # A browser ignores a bad one.

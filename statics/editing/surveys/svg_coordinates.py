"""Reads SVG's lengths, transforms and view boxes.

A matrix here is 3 × 3, and acts on a point as a row followed by a 1. So `inner @ outer` applies
`inner` first.
"""

import math
import re
from typing import NamedTuple

import numpy as np

from statics.base.geometry import Floats
from statics.editing.surveys.svg_styles import Style

# The pixels in each unit that has a true size.
PIXELS_IN = {"mm": 96 / 25.4, "cm": 96 / 2.54, "q": 96 / 101.6, "in": 96, "pt": 96 / 72, "pc": 16}

_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_QUANTITY = re.compile(rf"({_NUMBER})\s*(%|[a-zA-Z]*)")
_FUNCTION = re.compile(r"(\w+)\s*\(([^()]*)\)")
_USUAL_FONT_SIZE = 16.0
_DEGREE = math.pi / 180
_RADIANS_IN = {"": _DEGREE, "deg": _DEGREE, "grad": math.pi / 200, "rad": 1.0, "turn": math.tau}
_ALIGNMENTS = {"Min": 0.0, "Mid": 0.5, "Max": 1.0}
_ORIGINS = {"left": "0%", "top": "0%", "center": "50%", "right": "100%", "bottom": "100%"}


class Box(NamedTuple):
    """An upright rectangle."""

    x: float
    y: float
    width: float
    height: float

    @classmethod
    def around(cls, points: Floats) -> "Box":
        """Return the least box that holds one or more points."""
        return cls(*points.min(axis=0), *np.ptp(points, axis=0))

    @property
    def is_empty(self) -> bool:
        return self.width <= 0 or self.height <= 0

    @property
    def ring(self) -> Floats:
        """Its corners in order, with the first repeated."""
        unit_square = np.array([(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)], dtype=float)
        return np.asarray(unit_square * (self.width, self.height) + (self.x, self.y))


def numbers_in(text: str) -> list[float]:
    """Return the numbers of a list, however they are parted."""
    return [float(number) for number in re.findall(_NUMBER, text)]


def unit_in(text: str) -> str | None:
    """Return the unit that a length is given in, "" if it has none, or None if it is no length."""
    found = _QUANTITY.fullmatch(text)
    return found[2].lower() if found else None


def pixels(text: str, whole: float, font_size: float = _USUAL_FONT_SIZE) -> float:
    """Return a length in user units, where `whole` is 100 %. A bad one raises ValueError."""
    relative = {"%": whole / 100, "em": font_size, "ex": font_size / 2}
    sizes = {"": 1.0, "px": 1.0} | PIXELS_IN | relative
    found = _QUANTITY.fullmatch(text)
    if found is None or found[2].lower() not in sizes:
        raise ValueError(f"{text} is not a length.")
    return float(found[1]) * sizes[found[2].lower()]


def pixels_in_style(text: str, whole: float, style: Style) -> float:
    """Return a length as `pixels` does, with the em of an element that has this style."""
    if unit_in(text) in ("em", "ex"):
        return pixels(text, whole, pixels(style["font-size"], _USUAL_FONT_SIZE))
    return pixels(text, whole)


def length(style: Style, name: str, viewport: Box, default: float = 0.0) -> float:
    """Return one of an element's lengths, such as its x or its width, in user units."""
    text = style.get(name, "")
    if text in ("", "auto"):
        return default
    if name in ("r", "stroke-width"):
        whole = math.hypot(viewport.width, viewport.height) / math.sqrt(2)
    elif name in ("width", "x", "x1", "x2", "cx", "rx"):
        whole = viewport.width
    else:
        whole = viewport.height
    return pixels_in_style(text, whole, style)


def box_of(style: Style, viewport: Box, default: Box | None = None) -> Box:
    """Return an element's x, y, width and height. A size that it lacks is the default's, or 0."""
    return Box(
        length(style, "x", viewport),
        length(style, "y", viewport),
        length(style, "width", viewport, default.width if default else 0.0),
        length(style, "height", viewport, default.height if default else 0.0),
    )


def affine(a: float, b: float, c: float, d: float, e: float, f: float) -> Floats:
    """Return the matrix that SVG writes as matrix(a b c d e f)."""
    return np.array([(a, b, 0), (c, d, 0), (e, f, 1)], dtype=float)


def transformed(points: Floats, matrix: Floats) -> Floats:
    """Return the points as a matrix places them."""
    return np.asarray(points @ matrix[:2, :2] + matrix[2, :2])


def translation(x: float, y: float) -> Floats:
    """Return the matrix that shifts a point."""
    return affine(1, 0, 0, 1, x, y)


def transform_matrix(style: Style, reference: Box) -> Floats:
    """Return the matrix of an element's transform. Percentages are of the reference box."""
    matrix = np.eye(3)
    for name, arguments in _FUNCTION.findall(style.get("transform", "").lower()):
        quantities = [number + unit for number, unit in _QUANTITY.findall(arguments)]
        matrix = _function_matrix(name, quantities, reference) @ matrix
    x, y = _origin(style.get("transform-origin", "0 0"), reference)
    return translation(-x, -y) @ matrix @ translation(x, y)


def _origin(text: str, reference: Box) -> tuple[float, float]:
    first, second, *_ = [*text.lower().split(), "center", "center"]
    if first in ("top", "bottom") or second in ("left", "right"):
        first, second = second, first
    x = pixels(_ORIGINS.get(first, first), reference.width)
    y = pixels(_ORIGINS.get(second, second), reference.height)
    return reference.x + x, reference.y + y


def _function_matrix(name: str, arguments: list[str], reference: Box) -> Floats:
    match name, arguments:
        case "matrix", [_, _, _, _, _, _]:
            return affine(*map(float, arguments))
        case "translate" | "translatex", [x]:
            return translation(pixels(x, reference.width), 0)
        case "translatey", [y]:
            return translation(0, pixels(y, reference.height))
        case "translate", [x, y]:
            return translation(pixels(x, reference.width), pixels(y, reference.height))
        case "scale", [_] | [_, _]:
            return affine(float(arguments[0]), 0, 0, float(arguments[-1]), 0, 0)
        case "scalex", [factor]:
            return affine(float(factor), 0, 0, 1, 0, 0)
        case "scaley", [factor]:
            return affine(1, 0, 0, float(factor), 0, 0)
        case "rotate", [angle]:
            return _rotation(angle)
        case "rotate", [angle, x, y]:
            to_centre = translation(float(x), float(y))
            return translation(-float(x), -float(y)) @ _rotation(angle) @ to_centre
        case "skewx", [angle]:
            return affine(1, 0, math.tan(_radians(angle)), 1, 0, 0)
        case "skewy", [angle]:
            return affine(1, math.tan(_radians(angle)), 0, 1, 0, 0)
    raise ValueError(f"{name} is not a transform, or has the wrong arguments.")


def _rotation(angle: str) -> Floats:
    cosine = math.cos(_radians(angle))
    sine = math.sin(_radians(angle))
    return affine(cosine, sine, -sine, cosine, 0, 0)


def _radians(angle: str) -> float:
    unit = unit_in(angle)
    if unit is None or unit not in _RADIANS_IN:
        raise ValueError(f"{angle} is not an angle.")
    return numbers_in(angle)[0] * _RADIANS_IN[unit]


def view_box(style: Style) -> Box | None:
    """Return an element's view box, if it has a sound one."""
    numbers = numbers_in(style.get("viewBox", ""))
    is_sound = len(numbers) == 4 and min(numbers[2:]) > 0 and all(map(math.isfinite, numbers))
    return Box(*numbers) if is_sound else None


def view_matrix(style: Style, frame: Box) -> Floats:
    """Return the matrix that fits an element's view box into its frame."""
    view = view_box(style)
    if view is None:
        return translation(frame.x, frame.y)
    fitting = style.get("preserveAspectRatio", "")
    scale_x = frame.width / view.width
    scale_y = frame.height / view.height
    if "none" not in fitting:
        scale_x = scale_y = max(scale_x, scale_y) if "slice" in fitting else min(scale_x, scale_y)
    named = re.search(r"x(Min|Mid|Max)Y(Min|Mid|Max)", fitting)
    across, down = (_ALIGNMENTS[word] for word in (named.groups() if named else ("Mid", "Mid")))
    x = frame.x + across * (frame.width - scale_x * view.width) - scale_x * view.x
    y = frame.y + down * (frame.height - scale_y * view.height) - scale_y * view.y
    return affine(scale_x, 0, 0, scale_y, x, y)

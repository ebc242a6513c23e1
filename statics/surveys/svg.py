"""Reads the lines of an SVG drawing. It never opens another file or an address."""

import io
import math
import re
from typing import Any
from xml.etree import ElementTree

import numpy as np
import svgelements

from statics.errors import ModelError
from statics.geometry import Floats
from statics.surveys.linework import MOST_ENTITIES, TURN, Linework, Stroke, too_large

PIXEL = 0.0254 / 96
_LABEL = "{http://www.inkscape.org/namespaces/inkscape}label"
_UNREAD = ("text", "image", "foreignObject", "script")
# They hold shapes that are only drawn where something refers to them.
_UNDRAWN = ("marker", "mask", "clipPath", "pattern", "metadata")
_DEEPEST = 200


def _tag(element: ElementTree.Element) -> str:
    return element.tag.rpartition("}")[2]


def _parsed(data: bytes) -> ElementTree.Element:
    if re.search(rb"<!ENTITY[^>]{0,200}?\s(SYSTEM|PUBLIC)\s", data.replace(b"\0", b"")):
        raise ModelError("it refers to another file, which is never read. Save it as plain SVG.")
    try:
        root = ElementTree.fromstring(data)
    except (ElementTree.ParseError, LookupError, ValueError) as error:
        raise ModelError(
            f"it is damaged or cut short: {error}. Save it again as plain SVG."
        ) from None
    if _tag(root) != "svg":
        raise ModelError("it is not an SVG drawing. Check that it is the right file.")
    return root


def _tidied(root: ElementTree.Element, found: Linework) -> None:
    """Without what is not read, and refused if its copies would run past the limit."""
    named, counts = {f"#{each.get('id')}": each for each in root.iter()}, dict[int, int]()
    for parent in list(root.iter()):
        for child in list(parent):
            link = next((x for key, x in child.items() if key.endswith("href")), None)
            elsewhere = _tag(child) == "use" and link not in named
            if _tag(child) in _UNREAD or elsewhere:
                found.skipped["link to elsewhere" if elsewhere else _tag(child)] += 1
            if _tag(child) in _UNREAD + _UNDRAWN or elsewhere:
                parent.remove(child)
        parent.attrib.pop("clip-path", None)

    def count(element: ElementTree.Element, depth: int) -> int:
        if depth > _DEEPEST:
            raise ModelError(
                "a group holds itself, or they lie too deep. Ungroup it and save again."
            )
        if id(element) not in counts:
            links = (named[x] for key, x in element.items() if key.endswith("href") and x in named)
            within = [*element, *(links if _tag(element) == "use" else ())]
            counts[id(element)] = 1 + sum(count(each, depth + 1) for each in within)
        return counts[id(element)]

    if count(root, 0) > MOST_ENTITIES:
        raise too_large()


def _points(segment: Any) -> Floats:
    if isinstance(segment, svgelements.Linear):
        return np.array([tuple(segment.start), tuple(segment.end)], dtype=float)
    sweep = abs(segment.sweep) if isinstance(segment, svgelements.Arc) else math.pi / 3
    return np.array(
        segment.npoint(np.linspace(0, 1, max(math.ceil(sweep / TURN), 4) + 1)), dtype=float
    )


def _read(element: Any, layer: str | None, found: Linework, to_units: Floats) -> None:
    if isinstance(element, svgelements.Group | svgelements.Use):
        own = element.values.get("attributes", {})
        name = own.get(_LABEL) or own.get("id") if type(element) is svgelements.Group else None
        for child in element:
            _read(child, layer or name, found, to_units)
    elif isinstance(element, svgelements.Shape) and element.values.get("visibility") != "hidden":
        # Each curve is cut before it is transformed, since a skew would bend an arc wrongly.
        m = element.transform
        matrix = np.array([(m.a, m.b), (m.c, m.d)], dtype=float)
        shift = np.array([m.e, m.f], dtype=float)
        pieces: list[list[Floats]] = [[]]
        for segment in element.segments(transformed=False):
            if isinstance(segment, svgelements.Move):
                pieces.append([])
            elif segment.start is not None:
                pieces[-1].append(_points(segment)[bool(pieces[-1]) :])
        for piece in filter(None, pieces):
            found.add(Stroke(layer or "0", (np.concatenate(piece) @ matrix + shift) * to_units))


def read_svg(data: bytes) -> Linework:
    """Its unit is its view box's, which has a size only if the page is given in real units."""
    root, found = _parsed(data), Linework(None)
    _tidied(root, found)
    try:
        drawing = svgelements.SVG.parse(
            io.BytesIO(ElementTree.tostring(root)), reify=False, on_error="raise"
        )
        box = drawing.viewbox is not None and drawing.viewbox_transform
        pixels = float(svgelements.Matrix(box).a) if box else 1.0
        if any(
            re.search(r"\d\s*(mm|cm|in|pt|pc)\s*$", root.get(key, ""))
            for key in ("width", "height")
        ):
            found.unit = float(f"{pixels * PIXEL:.6g}")
        _read(drawing, None, found, np.array([1.0, -1.0]) / pixels)
    except ModelError:
        raise
    except Exception as error:  # the library raises every kind for a damaged file
        raise ModelError(
            f"a shape in it cannot be read ({error or 'bad data'}). Save it as plain SVG."
        ) from None
    if found.strokes:  # its y ran downwards, so stand it on 0
        lowest = min(stroke.points[:, 1].min() for stroke in found.strokes)
        found.strokes = [
            stroke._replace(points=stroke.points - (0.0, lowest)) for stroke in found.strokes
        ]
    return found

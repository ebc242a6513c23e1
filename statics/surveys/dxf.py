"""Reads the lines of a DXF drawing."""

import io
import logging
import math
from collections.abc import Iterable
from typing import Any

import numpy as np
from ezdxf import recover, units
from ezdxf.document import Drawing
from ezdxf.lldxf.tagger import binary_tags_loader

from statics.errors import ModelError
from statics.files.disk import decode
from statics.files.dxf_writer import APPLICATION
from statics.geometry import Floats
from statics.surveys.linework import MOST_ENTITIES, TURN, Linework, Stroke, too_large

_BINARY = b"AutoCAD Binary DXF"
_HEADER = b"0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1015\n0\nENDSEC\n"
_DEEPEST = 32
_SURVEY_FEET = 21

logging.getLogger("ezdxf").addHandler(logging.NullHandler())


def _document(data: bytes) -> Any:
    if b"SECTION" not in data[:100_000]:
        raise ModelError("it is not a DXF drawing. Check that it is the right file.")
    if b"EOF" not in data.rstrip(b"\0\x1a \t\r\n")[-200:]:
        where = (
            f"byte {len(data):,}"
            if data.startswith(_BINARY)
            else f"line {len(data.splitlines()):,}"
        )
        raise ModelError(f"it is cut short at {where}. Save or copy it again.")
    try:
        if data.startswith(_BINARY):
            return Drawing.load(binary_tags_loader(data))
        # With no version it would be taken for one too old to have splines.
        header = _HEADER * (b"$ACADVER" not in data and b"AcDb" in data)
        lines = (line.rstrip() for line in data.splitlines())
        return recover.read(io.BytesIO(header + b"\n".join(lines) + b"\n"))[0]
    except Exception as error:  # the library raises every kind for a damaged file
        raise ModelError(
            f"it is damaged: {str(error).rstrip('.')}. Save it again as DXF."
        ) from None


def _steps(start: float, sweep: float) -> Floats:
    return np.linspace(start, start + sweep, max(math.ceil(abs(sweep) / TURN), 4) + 1)


def _points(entity: Any) -> Floats | None:
    """In three dimensions, and on the true curve; None if it is no line."""
    kind, given = entity.dxftype(), entity.dxf
    if kind == "LINE":
        points = [given.start, given.end]
    elif kind in ("ARC", "CIRCLE"):
        start, end = (given.start_angle, given.end_angle) if kind == "ARC" else (0, 0)
        points = entity.vertices(
            np.degrees(_steps(math.radians(start), math.radians((end - start) % 360 or 360)))
        )
    elif kind == "ELLIPSE":
        sweep = (given.end_param - given.start_param) % math.tau
        points = entity.vertices(_steps(given.start_param, sweep if sweep > 1e-9 else math.tau))
    elif kind == "SPLINE":
        # Span by span, so that each kink gets a point.
        spline = entity.construction_tool()
        knots = np.unique(spline.knots()[spline.degree : spline.count + 1])
        each = 1 if spline.degree == 1 else max(4, min(60, 2000 // len(knots)))
        points = spline.points(
            np.interp(np.arange((len(knots) - 1) * each + 1) / each, range(len(knots)), knots)
        )
    elif kind == "LWPOLYLINE" and not entity.has_arc:
        points = [*entity.vertices_in_wcs()]
        points += points[: entity.closed]
    elif kind == "LWPOLYLINE" or (
        kind == "POLYLINE" and not (entity.is_polygon_mesh or entity.is_poly_face_mesh)
    ):
        return _chained(
            [piece for part in entity.virtual_entities() if (piece := _points(part)) is not None]
        )
    else:
        return None
    return np.array([tuple(point) for point in points], dtype=float).reshape(-1, 3)


def _chained(pieces: list[Floats]) -> Floats:
    """An arc always runs anticlockwise, so some pieces of a polyline come backwards."""
    if len(pieces) > 1:
        apart = np.abs(pieces[0][[0, -1], None] - pieces[1][[0, -1]]).sum(axis=2).min(axis=1)
        pieces[0] = pieces[0][:: -1 if apart[0] < apart[1] else 1]
    chain = pieces[:1] or [np.empty((0, 3))]
    for piece in pieces[1:]:
        first, last = np.abs(piece[[0, -1]] - chain[-1][-1]).sum(axis=1)
        chain.append(piece[:: 1 if first <= last else -1][1:])
    return np.concatenate(chain)


class _Reader:
    def __init__(self, document: Any) -> None:
        code = document.header.get("$INSUNITS", 0) if document.dxfversion else 0
        known = code in range(1, len(units.METER_FACTOR)) and units.METER_FACTOR[code]
        exact = {1: 0.0254, 2: 0.3048, _SURVEY_FEET: 1200 / 3937}
        self.found = Linework(exact.get(code, 1 / known if known else None))
        self._off = {x.dxf.name.lower() for x in document.layers if x.is_off() or x.is_frozen()}
        self._counts: dict[str, int] = {}

    def count(self, entities: Iterable[Any], depth: int = 0) -> int:
        """With every block set out, which is worked out without doing so."""
        total = 0
        for entity in entities:
            block = entity.block() if entity.dxftype() == "INSERT" else None
            if block is not None and block.name not in self._counts:
                if depth > _DEEPEST:
                    raise ModelError(f'the block "{block.name}" holds itself. Explode or purge it.')
                self._counts[block.name] = self.count(block, depth + 1)
            total += 1 if block is None else entity.mcount * (1 + self._counts[block.name])
        return total

    def read(self, entities: Iterable[Any], within: str, place: Floats) -> None:
        """`place` takes their points, as rows followed by a 1, to where their block is set."""
        found = self.found
        for entity in entities:
            kind = entity.dxftype()
            layer = entity.dxf.get("layer", "0") if entity.dxf.is_supported("layer") else "0"
            layer = within if layer == "0" else layer
            try:
                if layer.lower() in self._off:
                    found.skipped["entity on a layer that is off"] += 1
                elif kind == "INSERT":
                    for each in entity.multi_insert() if entity.mcount > 1 else [entity]:
                        self.read(each.block(), layer, np.array([*each.matrix44().rows()]) @ place)
                elif (points := _points(entity)) is None:
                    found.skipped[kind] += 1
                else:
                    points = points @ place[:3, :3] + place[3, :3]
                    tags = entity.get_xdata(APPLICATION) if entity.has_xdata(APPLICATION) else ()
                    found.add(
                        Stroke(layer, points, (tags[0].value, tags[1].value) if tags else None)
                    )
            except ModelError:
                raise
            except Exception:  # one damaged entity should not cost the drawing
                found.skipped[f"damaged {kind}"] += 1


def read_dxf(data: bytes) -> Linework:
    if data.startswith((b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff")):  # saved by a text editor
        data = decode(data).encode()
    document = _document(data)
    reader = _Reader(document)
    if b"$INSUNITS" not in data:  # the library supplies metres where the file says nothing
        reader.found.unit = None
    if reader.count(document.modelspace()) > MOST_ENTITIES:
        raise too_large()
    reader.read(document.modelspace(), "0", np.eye(4))
    found = reader.found
    if found.strokes:
        axes = _plane_of(np.concatenate([stroke.points for stroke in found.strokes]))
        found.strokes = [stroke._replace(points=stroke.points @ axes) for stroke in found.strokes]
    return found


def _plane_of(points: Floats) -> Floats:
    """The drawing's x and y; or, for a section that was surveyed standing up, along it and z."""
    plan = points[:, :2] - points[:, :2].mean(axis=0)
    across, along = np.linalg.eigh(plan.T @ plan)[1].T
    if np.ptp(plan @ across) >= 0.1 * np.ptp(points[:, 2]):
        return np.eye(3)[:, :2]
    along = along * np.sign(along[np.abs(along).argmax()])
    return np.array([(along[0], 0.0), (along[1], 0.0), (0.0, 1.0)])

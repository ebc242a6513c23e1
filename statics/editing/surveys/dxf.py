"""Reads the lines that a DXF drawing shows in its model space."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from ezdxf.document import Drawing

from statics.base.errors import ModelError
from statics.base.geometry import Floats
from statics.editing.surveys import planes
from statics.editing.surveys.dxf_clips import Clip, clip_of, transformed
from statics.editing.surveys.dxf_curves import CURVES
from statics.editing.surveys.dxf_document import count_entities, open_document
from statics.editing.surveys.dxf_fills import FILLS, fill_strokes
from statics.editing.surveys.linework import MOST_ENTITIES, Linework, Stroke, too_large
from statics.editing.surveys.own_dxf import APPLICATION

# What to call a type of entity, where its own name in lower case will not do.
_NAMES = {
    "3DFACE": "3D face",
    "3DSOLID": "3D solid",
    "ACAD_PROXY_ENTITY": "object of an add-on",
    "ACAD_TABLE": "table",
    "ARC_DIMENSION": "dimension",
    "ATTDEF": "attribute",
    "ATTRIB": "attribute",
    "BODY": "3D solid",
    "DGNUNDERLAY": "underlay",
    "DWFUNDERLAY": "underlay",
    "INSERT": "block reference",
    "LARGE_RADIAL_DIMENSION": "dimension",
    "LWPOLYLINE": "polyline",
    "MLEADER": "leader",
    "MLINE": "multiline",
    "MPOLYGON": "hatch",
    "MTEXT": "text",
    "MULTILEADER": "leader",
    "OLE2FRAME": "embedded object",
    "PDFUNDERLAY": "underlay",
    "RAY": "construction line",
    "XLINE": "construction line",
}
# A drawing stands up only if its thickness in plan is less than this share of its height.
_THICKEST_UPRIGHT = 0.25
# The names that CAD programs give their dashed, dotted and chain lines.
_BROKEN_LINETYPE = re.compile(r"DASH|DOT|CENTER|HIDDEN|PHANTOM|DIVIDE|BORDER|ACAD_ISO", re.I)


def read_dxf(data: bytes) -> Linework:
    """Read a DXF file, in text or binary. A bad one raises ModelError."""
    document, unit = open_document(data)
    if count_entities(document) > MOST_ENTITIES:
        raise too_large()
    found = Linework(unit)
    # Bad numbers are caught and listed by their results.
    with np.errstate(all="ignore"):
        _Reader(document, found).read()
    if found.strokes:
        _lay_flat(found)
    return found


class _Placement(NamedTuple):
    """Where and how the entities of a block are set out."""

    # The layer that entities on layer 0 take on.
    layer: str
    # The linetype that entities drawn "by block" take on.
    linetype: str
    # It takes a point, as a row followed by a 1, to the world.
    matrix: Floats
    clips: tuple[Clip, ...] = ()


class _Reader:
    """Adds a document's strokes to a Linework, in three dimensions."""

    def __init__(self, document: Drawing, found: Linework) -> None:
        self._document = document
        self._found = found
        self._off = {layer.dxf.name.lower() for layer in document.layers if layer.is_off()}
        self._frozen = {layer.dxf.name.lower() for layer in document.layers if layer.is_frozen()}

    def read(self) -> None:
        world = _Placement("0", "CONTINUOUS", np.eye(4))
        # A stack takes the place of recursion, so that blocks may nest to any depth.
        stack = [(entity, world) for entity in self._document.modelspace()][::-1]
        while stack:
            entity, placement = stack.pop()
            try:
                stack += self._read_entity(entity, placement)[::-1]
            except ModelError:
                raise
            except Exception:  # One damaged entity should not cost the drawing.
                self._skip(f"damaged {_name_of(entity)}")
        self._skip_paper_space()

    def _linetype(self, entity: Any, layer: str, placement: _Placement) -> str:
        """Return the name of the linetype that an entity is drawn in."""
        linetype: str = _attribute(entity, "linetype", "BYLAYER")
        if linetype.upper() == "BYBLOCK":
            return placement.linetype
        if linetype.upper() == "BYLAYER" and layer in self._document.layers:
            linetype = self._document.layers.get(layer).dxf.linetype
        return linetype

    def _skip(self, what: str) -> None:
        self._found.skipped[what] += 1

    def _skip_paper_space(self) -> None:
        for block in self._document.blocks:
            if block.is_any_paperspace:
                for entity in block:
                    if entity.dxftype() != "VIEWPORT":
                        self._skip("entity in paper space")

    def _read_entity(self, entity: Any, placement: _Placement) -> list[tuple[Any, _Placement]]:
        """Add the entity's strokes, and return any entities within it that are still to read."""
        kind = entity.dxftype()
        layer = _attribute(entity, "layer", "0")
        if layer == "0":
            layer = placement.layer
        if _attribute(entity, "extrusion", None) == (0, 0, 0):
            entity.dxf.discard("extrusion")  # Some programs write this for the usual direction.

        if _is_invisible(entity):
            self._skip("invisible entity")
        elif kind == "INSERT" and layer.lower() not in self._frozen:
            # Freezing a layer hides its blocks whole. Turning it off hides only what is on it.
            linetype = self._linetype(entity, layer, placement)
            inherited = placement._replace(layer=layer, linetype=linetype)
            return list(self._block_contents(entity, inherited))
        elif layer.lower() in self._off or layer.lower() in self._frozen:
            self._skip("entity on a layer that is off")
        elif kind in FILLS:
            self._add(fill_strokes(entity, layer, self._found.skipped), placement)
        elif kind in CURVES and not _is_mesh(entity):
            own = entity.has_xdata(APPLICATION)
            dashed = bool(_BROKEN_LINETYPE.search(self._linetype(entity, layer, placement)))
            stroke = Stroke(layer, CURVES[kind](entity), _stone_of(entity), own=own, dashed=dashed)
            self._add([stroke], placement)
        else:
            self._skip(_name_of(entity))
        return []

    def _block_contents(self, insert: Any, outer: _Placement) -> Iterator[tuple[Any, _Placement]]:
        block = insert.block()
        if block is None:
            self._skip("reference to a missing block")
            return
        if block.block.is_xref or block.block.is_xref_overlay:
            self._skip("external reference")
            return
        for attribute in insert.attribs:
            yield attribute, outer
        clip = clip_of(insert)
        for copy in insert.multi_insert() if insert.mcount > 1 else [insert]:
            matrix = np.array(list(copy.matrix44().rows())) @ outer.matrix
            clips = outer.clips if clip is None else (*outer.clips, clip._replace(matrix=matrix))
            placement = outer._replace(matrix=matrix, clips=clips)
            for entity in block:
                yield entity, placement

    def _add(self, strokes: list[Stroke], placement: _Placement) -> None:
        strokes = [transformed(stroke, placement.matrix) for stroke in strokes]
        for clip in placement.clips:
            kept = clip.cut(strokes)
            if kept is not None:
                self._skip("clipped part of an entity" if kept else "entity hidden by a clip")
                strokes = kept
        for stroke in strokes:
            self._found.add(stroke)


def _attribute(entity: Any, name: str, default: Any) -> Any:
    """Return a DXF attribute, which an entity of an unknown type may not have at all."""
    return entity.dxf.get(name, default) if entity.dxf.is_supported(name) else default


def _is_invisible(entity: Any) -> bool:
    if entity.dxftype() in ("ATTRIB", "ATTDEF") and entity.is_invisible:
        return True
    return bool(_attribute(entity, "invisible", 0))


def _is_mesh(entity: Any) -> bool:
    if entity.dxftype() != "POLYLINE":
        return False
    return bool(entity.is_polygon_mesh or entity.is_poly_face_mesh)


def _name_of(entity: Any) -> str:
    kind: str = entity.dxftype()
    return "mesh" if _is_mesh(entity) else _NAMES.get(kind, kind.lower().replace("_", " "))


def _stone_of(entity: Any) -> tuple[float, float] | None:
    """Return the depth and the unit weight that Thrustline exported a stone with."""
    if not entity.has_xdata(APPLICATION) or len(entity.get_xdata(APPLICATION)) < 2:
        return None
    depth, unit_weight, *_ = (tag.value for tag in entity.get_xdata(APPLICATION))
    return float(depth), float(unit_weight)


def _lay_flat(found: Linework) -> None:
    """Keep x and y; or, for a section that was surveyed standing up, its own plane."""
    points = np.concatenate([stroke.points for stroke in found.strokes])
    # A corner that two lines share must count once.
    points = np.unique(points, axis=0)
    plane = planes.upright_plane(points)
    is_thin = plane.thickness(points) < _THICKEST_UPRIGHT * planes.LEVEL.thickness(points)
    # A flat drawing with a stray line far above it is thin too, but its lines do not climb.
    steps = np.concatenate([np.diff(stroke.points, axis=0) for stroke in found.strokes])
    climb = np.abs(steps[:, 2]).sum()
    if not (is_thin and climb > np.abs(steps @ plane.normal).sum()):
        plane = planes.LEVEL
    if plane.is_upright or climb > 1e-6 * np.abs(steps).sum():
        found.notes += planes.scatter_notes(points, plane, found.unit)
    found.strokes = [stroke.moved(plane.axes) for stroke in found.strokes]

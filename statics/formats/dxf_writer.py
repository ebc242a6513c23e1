"""Writes both diagrams as DXF: the section in true units, each role on a layer of its own."""

import io
import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from statics.base import units
from statics.base.drawing import (
    Area,
    Arrows,
    Drawing,
    Label,
    Marks,
    Numbers,
    Polyline,
    Scale,
    rings_in,
)
from statics.base.geometry import Floats, right_of, unit
from statics.editing.surveys.own_dxf import APPLICATION, OUTLINES, STONES, SUPPORTS
from statics.views.diagrams.plate import Plate
from statics.views.diagrams.sheet import Details, Sheet
from statics.views.diagrams.vaults.vault_sheet import VaultSheet
from statics.views.page_blocks import title_block_of
from statics.views.teaching.showing import diagrams, words

# This extended data marks an entity as one that the program drew.
_OWN = [(1070, 1)]
_INSUNITS = {"m": 6, "mm": 4, "ft": 2}
_LAYERS = {
    "stone": OUTLINES,
    "joint": "JOINTS",
    "fine thrust": "THRUST",
    "hatch": "GROUND",
    "note": "NOTES",
    "measure": "DIMENSIONS",
    "dimension": "DIMENSIONS",
    "tick": "DIMENSIONS",
}
# From one line of text to the next, in the height of its letters.
_LEADING = 1.6
_COLOURS = {
    "THRUST": 5,
    "NETWORK": 5,
    "FORCES": 5,
    "LOAD": 32,
    "FAULT": 1,
    "ASTRAY": 1,
    "JOINTS": 8,
    STONES: 8,
}


def _literal(text: str) -> str:
    """The text, escaped so that CAD programs find none of their codes in it."""
    text = re.sub(r"%%+", lambda run: "%%%" * len(run[0]), " ".join(text.split()))
    return re.sub(r"\\(?=[UuMm]\+)", r"\\U+005C", text.replace("^", "^ "))


class _Space:
    """Draws into a DXF document's model space. It takes metres, and writes the units in use."""

    def __init__(self, document: Any, extent: float) -> None:
        self._document = document
        self._space = document.modelspace()
        self._letter_height = extent / 60
        # The highest baseline so far, in m.
        self.highest_text = -np.inf

    def _on(self, layer: str) -> dict[str, str]:
        """The attributes that put an entity on the layer, which is made if need be."""
        if layer not in self._document.layers:
            self._document.layers.add(layer, color=_COLOURS.get(layer, 7))
        return {"layer": layer}

    def line(self, layer: str, points: Floats, close: bool = False) -> Any:
        points = points / units.size("m")
        line = self._space.add_lwpolyline(points.tolist(), close=close, dxfattribs=self._on(layer))
        line.set_xdata(APPLICATION, _OWN)
        return line

    def edge(self, layer: str, ends: Floats, force: float) -> None:
        """A line in space, which carries its force in kN."""
        line = self._space.add_line(*(ends / units.size("m")).tolist(), dxfattribs=self._on(layer))
        line.set_xdata(APPLICATION, [(1040, force)])

    def face(self, layer: str, corners: Floats) -> None:
        self._space.add_3dface((corners / units.size("m")).tolist(), dxfattribs=self._on(layer))

    def point(self, layer: str, at: Floats) -> None:
        self._space.add_point((at / units.size("m")).tolist(), dxfattribs=self._on(layer))

    def text(
        self, text: str, at: Floats, size: float = 1.0, layer: str = "TEXT", side: float = 1.0
    ) -> None:
        """Write one line: to the right of `at` for a `side` of 1, to its left for -1, or about it.

        It is TEXT and never MTEXT, in which braces and backslashes would be codes.
        """
        self.highest_text = max(self.highest_text, float(at[1]))
        point = tuple(at / units.size("m"))
        place: dict[str, object] = {"insert": point, **self._on(layer)}
        if side <= 0:
            place |= {"align_point": point, "halign": 2 if side < 0 else 1}
        self._space.add_text(
            _literal(text), height=size * self._letter_height / units.size("m"), dxfattribs=place
        )

    def lines_of_text(
        self, lines: Sequence[str], at: Floats, layer: str, side: float = 1.0
    ) -> None:
        """Write lines one under another, with the last at `at`."""
        for number, line in enumerate(lines, start=1):
            above = (len(lines) - number) * _LEADING * self._letter_height
            self.text(line, at + np.array([0.0, above]), layer=layer, side=side)

    def _label(self, label: Label, at: Floats, layer: str) -> None:
        """Write a label. Those of notes and dimensions lie on one layer with their lines."""
        side = np.array(label.side)
        if layer == "NOTES":
            end = at + 4 * self._letter_height * side
            self.line(layer, np.array([at, end]))
            self.lines_of_text(label.text.split("\n"), end, layer, side[0])
        elif layer == "DIMENSIONS":
            # The point of a text is on its baseline, half a letter below its middle.
            off = self._letter_height * (side - (0.0, 0.5))
            self.text(label.text, at + off, layer=layer, side=round(side[0]))
        else:
            self.text(label.text, at)

    def draw(self, drawing: Drawing, scale: float, shift: Floats, on: str | None = None) -> None:
        """Draw it scaled and then shifted, each role on its own layer unless `on` names one."""
        for layer in drawing.layers:
            name = on or _LAYERS.get(layer.role, layer.role.upper().replace(" ", "_"))
            if isinstance(layer, Label):
                self._label(layer, np.array(layer.at) * scale + shift, name)
            elif isinstance(layer, Numbers):
                for label in layer.labels():
                    self.text(label.text, np.array(label.at) * scale + shift, 0.4)
            elif isinstance(layer, Area):
                for ring in rings_in(layer.ring):
                    self.line(name, ring * scale + shift, close=True)
            elif isinstance(layer, Marks):
                for at in layer.points[np.isfinite(layer.points[:, 0])] * scale + shift:
                    self._mark(name, at)
            elif isinstance(layer, Polyline):
                for run in np.split(layer.points, np.flatnonzero(np.isnan(layer.points[:, 0]))):
                    if len(run := run[np.isfinite(run[:, 0])]) > 1:
                        self.line(name, run * scale + shift)
            else:
                for line in layer.lines[np.isfinite(layer.lines).all(axis=(1, 2))] * scale + shift:
                    self.line(name, self._arrow(line) if isinstance(layer, Arrows) else line)

    def _mark(self, layer: str, at: Floats) -> None:
        centre = tuple(at / units.size("m"))
        radius = self._letter_height / 4 / units.size("m")
        circle = self._space.add_circle(centre, radius, dxfattribs=self._on(layer))
        circle.set_xdata(APPLICATION, _OWN)

    def _arrow(self, line: Floats) -> Floats:
        """The line with an arrowhead at its end, as one run of points."""
        back = unit(line[0] - line[1]) * self._letter_height * 0.7
        barb = right_of(back) / 3
        return np.array([*line, line[1] + back + barb, line[1] + back - barb, line[1]])


def _draw_stones(space: _Space, plate: Plate) -> None:
    """Draw each stone as a closed outline that carries its depth and unit weight."""
    assembly = plate.assembly
    for stone, polygon in enumerate(assembly.polygons):
        member = assembly.member_of(stone)
        volume = float(member.work.volume[stone - member.stones.start])
        depth = volume / polygon.area if volume else float(member.work.faces.breadth[0])
        weight = float(assembly.weight[stone] + assembly.burden[stone]) / (depth * polygon.area)
        outline = space.line(STONES, shapely.get_coordinates(polygon)[:-1], close=True)
        outline.set_xdata(APPLICATION, [(1040, depth), (1040, max(weight, 1e-6))])
    for line in assembly.ends[assembly.grounded]:
        space.line(SUPPORTS, line)


def _draw_in_space(space: _Space, sheet: VaultSheet) -> None:
    """Draw a vault in three dimensions, about the middle of its plan at the springing."""
    for layer, rings in (
        ("INTRADOS", sheet.surfaces.intrados),
        ("EXTRADOS", sheet.surfaces.extrados),
    ):
        for ring in rings:
            for step in range(len(ring) // 2 - 1):
                space.face(layer, ring[[step, step + 1, -2 - step, -1 - step]])
    if (network := sheet.network) is None:
        return
    for line, force in zip(network.lines, network.forces.tolist(), strict=True):
        if abs(force) > network.noise:
            space.edge("NETWORK" if force > 0 else "HOOPS", line, force)
    for face, touching in zip(("EXTRADOS", "INTRADOS"), network.contacts, strict=True):
        for point in network.nodes[touching]:
            space.point(f"CONTACTS_{face}", point)


def _draw_forces(space: _Space, forces: Drawing, corner: Floats, extent: float) -> None:
    """Draw the force diagram from a corner, with its first scale a round one, and caption it."""
    low, high = np.array(forces.box).reshape(2, 2)
    first = next(iter(forces.all_scales), Scale("", ""))
    size = max(float((high - low).max()), 1e-9) / first.times
    share = 1.6 if forces.laid_out else 0.7
    # What one unit of the DXF stands for.
    step = units.round_step(size / (share * extent) * units.size("m"), first.unit)
    scale = units.size("m") / step / first.times
    space.draw(forces, scale, corner - low * scale, "FORCES")
    said = (
        f"{name} 1 {units.shown('m')} = {units.figure(step * first.times / times, unit, 4)}".strip()
        for name, unit, times in forces.all_scales
    )
    caption = ": ".join(filter(None, [forces.caption, "; ".join(said)]))
    space.text(caption, corner - (0.0, 0.06 * extent))


def as_dxf(sheet: Sheet, details: Details) -> bytes:
    """A DXF file of the section, with the force diagram to its right."""
    import ezdxf  # slow to load, and seldom needed

    document = ezdxf.new("R2010", units=_INSUNITS[units.shown("m")])  # type: ignore[attr-defined]
    document.appids.add(APPLICATION)
    section, forces = diagrams(sheet, details, exported=True)
    left, bottom, right, top = section.box
    extent = max(right - left, top - bottom)
    space = _Space(document, extent)
    if isinstance(sheet, VaultSheet) and sheet.sliced is None:
        _draw_in_space(space, sheet)
        right, top = sheet.web.shell.reach
        left, bottom = -right, -top
    else:
        space.draw(section, 1.0, np.zeros(2))
    top = max(top, space.highest_text)  # The title goes above the tallest note.
    if isinstance(sheet, Plate) and sheet.editable:
        _draw_stones(space, sheet)
    _draw_forces(space, forces, np.array([right + 0.2 * extent, bottom]), extent)
    said = words(sheet, details)
    space.text(f"{said.headline} {said.reason}", np.array([left, top + 0.08 * extent]))
    if sheet.model.title:
        space.text(sheet.model.title, np.array([left, top + 0.13 * extent]), 1.6)
    cells = title_block_of(sheet.model).cells
    lines = [f"{label}: {text}" for label, text in cells if text]
    space.lines_of_text(lines, np.array([left, bottom - 0.2 * extent]), "TITLE_BLOCK")
    document.set_modelspace_vport(
        1.5 * extent / units.size("m"), np.array([right, (top + bottom) / 2]) / units.size("m")
    )
    text = io.StringIO()
    document.write(text)
    return text.getvalue().encode()

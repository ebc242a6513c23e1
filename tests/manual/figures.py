"""The manual's figures. Each is a small model, solved and drawn by the program."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QRectF, QSize
from PySide6.QtGui import QImage, QPainter

import statics
from statics.base.drawing import Area, Drawing, Label, Layer, Marks, mapped
from statics.base.geometry import Floats
from statics.views.diagrams.joint import joint_detail
from statics.views.diagrams.sheet import Sheet
from statics.views.diagrams.sheet_choice import sheet_of
from thrustline.base.examples import example
from thrustline.base.theme import PRINT
from thrustline.export.files import start_fonts
from thrustline.painting.frame import Frame
from thrustline.painting.painter import paint

WIDTH = 960
PIXEL_DENSITY = 1.5
ARCH = statics.Arch(name="arch", span=8, rise=4, thickness=0.9, voussoirs=16, unit_weight=20)
# The roles of the layers that would only distract from a figure's point.
DIMENSIONS = {"dimension", "tick"}


def side_by_side(drawings: Sequence[Drawing], height: int) -> QImage:
    """The drawings in one row, each fitted to an equal share of the width."""
    image = QImage(QSize(WIDTH, height) * PIXEL_DENSITY, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(PIXEL_DENSITY)
    image.fill(PRINT.colour("paper"))
    width = WIDTH / len(drawings)
    with QPainter(image) as painter:
        for column, drawing in enumerate(drawings):
            rect = QRectF(column * width, 0, width, height)
            painter.setClipRect(rect)
            paint(painter, drawing, Frame.around(drawing, rect), PRINT)
    return image


def solved(
    part: statics.Arch | statics.Pier, view: statics.View, *loads: statics.PointLoad
) -> Sheet:
    """The sheet of a model that has one part."""
    return sheet_of(statics.Model(parts=[part], loads=loads, view=view), part.name).settled()


def adapted(
    drawing: Drawing, caption: str, hide: Collection[str] = (), add: Sequence[Layer] = ()
) -> Drawing:
    """The drawing with a new caption, without the roles in `hide`, and with more layers."""
    kept = [layer for layer in drawing.layers if layer.role not in hide]
    return replace(drawing, layers=(*kept, *add), caption=caption)


def with_stress_scaled(drawing: Drawing, factor: float) -> Drawing:
    """A joint's drawing with its stress diagram, and the labels on it, `factor` times as deep."""
    stress = next(x for x in drawing.layers if isinstance(x, Area) and x.role == "stress")
    corner = stress.ring[0]  # on the diagram's base line

    def scaled(points: Floats) -> Floats:
        return corner + (points - corner) * (1, factor)

    layers = [mapped(x, scaled) if x.role in ("stress", "thrust") else x for x in drawing.layers]
    return replace(drawing, layers=tuple(layers))


def kern_and_stress() -> QImage:
    """One joint under 720 kN, with the force inside the kern, on its edge and outside it."""
    width = 1.2
    force = 720.0
    highest_stress = 4.0
    outline = [(0, 0), (width, 0), (width, 1), (0, 1)]
    # All but weightless, so that the force in the joint is the load alone.
    pier = statics.Pier(name="pier", outline=outline, courses=1, depth=0.6, unit_weight=0.001)
    eccentricities = {"Inside the kern": 0.1, "On its edge": 0.2, "Outside it": 0.4}
    drawings = []
    for caption, eccentricity in eccentricities.items():
        load = statics.PointLoad(at=(width / 2 + eccentricity, 1), force=(0, -force))
        sheet = solved(pier, statics.View(), load)
        detail = joint_detail(sheet, 0)
        assert detail is not None
        peak = statics.analyse(sheet.model).parts["pier"].safest.joints[0].stress
        drawing = with_stress_scaled(detail.drawing, peak / highest_stress)
        drawings.append(adapted(drawing, f"{caption}: {eccentricity} m off centre"))
    return side_by_side(drawings, 400)


def two_lines() -> QImage:
    """An arch of so few stones that its two lines lie well apart, beside its force diagram."""
    sheet = solved(replace(ARCH, thickness=1.6, voussoirs=5), statics.View())
    joints = statics.analyse(sheet.model).parts["arch"].safest.joints
    crossings = Marks("pressure", np.array([joint.point for joint in joints]))
    section = adapted(sheet.section(), "Section", DIMENSIONS | {"tightest"}, [crossings])
    forces = adapted(sheet.forces(), "Force diagram", {"region"})
    return side_by_side([section, forces], 440)


def safety_factor() -> QImage:
    """Two arches, each with the narrowest band about its middle that still holds a line."""
    drawings = []
    for thickness in (0.9, 1.7):
        sheet = solved(replace(ARCH, thickness=thickness), statics.View(funicular=False))
        result = statics.analyse(sheet.model)
        ends = np.array([(joint.start, joint.end) for joint in result.parts["arch"].safest.joints])
        middles = ends.mean(axis=1, keepdims=True)
        shrunk = middles + (ends - middles) / result.safety_factor
        band = Area("diagram", np.concatenate([shrunk[:, 0], shrunk[::-1, 1]]))
        caption = f"A ring of {thickness} m: F = {result.safety_factor:.2f}"
        drawing = adapted(sheet.section(), caption, DIMENSIONS, [band])
        drawings.append(replace(drawing, box=(-1.7, -0.9, 9.7, 5.7)))
    return side_by_side(drawings, 380)


def least_and_greatest_thrust() -> QImage:
    """The steepest and the flattest line that fit one arch, with their hinges."""
    part = statics.analyse(statics.Model(parts=[ARCH])).parts["arch"]
    captions = {
        "least": f"Least thrust: {part.thrust_min:.1f} kN",
        "most": f"Greatest thrust: {part.thrust_max:.1f} kN",
    }
    drawings = []
    for line, caption in captions.items():
        sheet = solved(ARCH, statics.View(line=line, funicular=False))
        drawings.append(adapted(sheet.section(), caption, DIMENSIONS))
    return side_by_side(drawings, 380)


def wind_breadths() -> QImage:
    """A basilica in wind from the left, with the breadth of each face that the wind reaches."""
    model = example("15-wind.toml")
    sheet = sheet_of(replace(model, view=statics.View(wind=1.0)), None).settled()
    parts = statics.analyse(model).parts
    wall, buttress = (x for x in parts["north buttress"].wind if x.side == "left")
    (clerestory,) = (x for x in parts["north clerestory"].wind if x.side == "left")
    labels = [
        Label("wind", f"A: aisle wall, {wall.breadth:g} m", (-20.0, 4.0), (-1.0, 0.0)),
        Label("wind", f"B: buttress, {buttress.breadth:g} m", (-17.2, 21.0), (-1.0, 0.0)),
        Label("wind", f"C: clerestory, {clerestory.breadth:g} m", (-5.5, 17.0), (1.0, 0.0)),
    ]
    forces = {"thrust", "fine thrust", "reaction", "tightest"}
    return side_by_side([adapted(sheet.section(), "Wind from the left", forces, labels)], 760)


def wall() -> QImage:
    """The flow in the example of a wall with a door."""
    sheet = sheet_of(example("33-wall-with-a-door.toml"), None).settled()
    return side_by_side([sheet.section()], 520)


FIGURES: dict[str, Callable[[], QImage]] = {
    "theory-kern": kern_and_stress,
    "theory-two-lines": two_lines,
    "theory-safety-factor": safety_factor,
    "theory-thrusts": least_and_greatest_thrust,
    "theory-wind": wind_breadths,
    "wall": wall,
}


def draw_figures() -> dict[str, QImage]:
    """Every figure, by the name of its file."""
    start_fonts()
    return {name: draw() for name, draw in FIGURES.items()}

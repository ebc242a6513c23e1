"""One arch, drawn as CAD programs and people would draw it."""

import math

import ezdxf
import numpy as np

from tests.models import model

SPAN, RISE, THICKNESS = 8.0, 3.0, 0.6
RADIUS = (SPAN**2 / 4 + RISE**2) / (2 * RISE)
HALF = math.asin(SPAN / 2 / RADIUS)
ARCH = model(span=SPAN, rise=RISE, thickness=THICKNESS, voussoirs=60)


def on_ring(angle, outer, size=1.0):
    """At an angle from the crown, about the centre of the arcs."""
    return np.array([math.sin(angle), math.cos(angle)]) * (RADIUS + outer * THICKNESS) * size


def bulged(first, last, size):
    bulge = math.tan((last - first) / 4)
    corners = (first, 0, -bulge), (last, 0, 0), (last, 1, bulge), (first, 1, 0)
    return [(*on_ring(angle, outer, size), bend) for angle, outer, bend in corners]


def saved(path, draw, unit=6, **how):
    document = ezdxf.new("R2010", units=unit)
    draw(document, document.modelspace())
    document.saveas(path, **how)
    return path


def mirrored_block_in_mm(document, space):
    document.blocks.new("ring").add_lwpolyline(bulged(-HALF, HALF, 1000), "xyb", close=True)
    document.blocks.new("bay").add_blockref("ring", (500, 0), {"xscale": -1})
    space.add_blockref("bay", (3_456_789_000, 5_432_100_000))
    space.add_text("Section")


def loose_arcs_in_inches(_, space):
    size, angles = 1 / 0.0254, 90 + np.degrees([-HALF, HALF])
    space.add_arc((0, 0), RADIUS * size, *angles)
    space.add_arc(
        (0, 0), (RADIUS + THICKNESS) * size, *angles, dxfattribs={"extrusion": (0, 0, -1)}
    )
    for angle in (-HALF, HALF, HALF):  # one end twice, and each a hair short
        space.add_line(on_ring(angle, 0.003, size), on_ring(angle, 0.998, size))


def ellipse_and_spline(_, space):
    space.add_ellipse((0, 0), (RADIUS, 0), 1.0, math.pi / 2 - HALF, math.pi / 2 + HALF)
    space.add_spline([on_ring(angle, 1) for angle in np.linspace(-HALF, HALF, 25)])
    for angle in (-HALF, HALF):
        space.add_line(on_ring(angle, 0), on_ring(angle, 1))


def svg(page='width="200mm" height="100mm" viewBox="0 0 1000 500"', more=""):
    """At 1:50, in units of 1 cm of the building."""
    a, b, c, d = (
        on_ring(angle, outer, 50) for angle, outer in ((-HALF, 0), (HALF, 0), (HALF, 1), (-HALF, 1))
    )
    r, t = 50 * RADIUS, 50 * (RADIUS + THICKNESS)
    path = (
        f"M{a[0]},{a[1]} A{r},{r} 0 0 0 {b[0]},{b[1]} L{c[0]},{c[1]} A{t},{t} 0 0 1 {d[0]},{d[1]}z"
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" {page}>{more}'
        f'<g id="ring" transform="translate(500 480) scale(2 -2)"><path d="{path}"/></g></svg>'
    )

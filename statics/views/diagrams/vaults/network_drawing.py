"""Draws a network of thrust inside its translucent vault, as seen from any side."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from statics.base.drawing import Area, Arrows, Label, Layer, Marks, Segments
from statics.base.geometry import Floats, as_point
from statics.base.lazy import lazy
from statics.base.units import figure
from statics.mechanics.vaults.cracks import between_lunes, hinges_of
from statics.mechanics.vaults.network import Network
from statics.results.webs import corner_forces
from statics.views.diagrams.vaults.surfaces import Surfaces

# There is an ink for each of so many widths of edge, and for each of so many shades of stone.
WIDTHS = 10
SHADES = 8
# An edge with less than this share of the greatest force is drawn as idle.
IDLE = 2e-3
_AT_THE_FACE = 0.98
# The light comes from over the viewer's left shoulder: to the right, away, and up.
_LIGHT = np.array([-0.55, -0.35, 0.76])


@dataclass(frozen=True)
class Camera:
    """A parallel view from the front, turned about the upright and looking down, in degrees."""

    turn: float
    tilt: float

    @lazy
    def _turning(self) -> Floats:
        cos, sin = math.cos(math.radians(self.turn)), math.sin(math.radians(self.turn))
        return np.array([[cos, -sin, 0.0], [sin, cos, 0.0], [0.0, 0.0, 1.0]])

    @lazy
    def matrix(self) -> Floats:
        """It takes a row (x, y, z) to the page."""
        tilt = math.radians(self.tilt)
        tilting = np.array([[1.0, 0.0], [0.0, math.sin(tilt)], [0.0, math.cos(tilt)]])
        return np.asarray(self._turning @ tilting)

    @property
    def light(self) -> Floats:
        return np.asarray(self._turning @ _LIGHT)

    def __call__(self, points: Floats) -> Floats:
        return np.asarray(points @ self.matrix)


def masonry_layers(surfaces: Surfaces, camera: Camera) -> list[Layer]:
    """The extrados, darker as it turns from the light, with the cut faces, edges and ribs."""
    rings = surfaces.extrados
    half = rings.shape[1] // 2
    normals = np.cross(rings[:, half] - rings[:, 0], rings[:, -1] - rings[:, half - 1])
    normals *= np.where(normals[:, 2:] < 0, -1.0, 1.0)
    lit = normals @ camera.light / np.maximum(np.linalg.norm(normals, axis=1), 1e-300)
    shades = np.clip((1 - lit) / 1.3 * SHADES, 0, SHADES - 1).astype(int).tolist()
    return [
        *(Area(f"shade {shade}", ring) for shade, ring in zip(shades, camera(rings), strict=True)),
        *(Area("cut face", ring) for ring in camera(surfaces.cut_faces)),
        Segments("dimension", camera(surfaces.floor)),
        Segments("vault edge", camera(surfaces.edges)),
        Segments("vault rib", camera(surfaces.ribs)),
    ]


def edge_layers(
    network: Network, lines: Floats, greatest: float, widths: int = WIDTHS
) -> list[Layer]:
    """A network's edges along `lines`, each as thick as its share of the `greatest` force."""
    shares = network.forces / greatest
    classes = np.clip(np.ceil(shares * widths), 1, WIDTHS).astype(int)
    classes[shares < IDLE] = 0
    classes[shares < -IDLE] = -1
    drawn = ~network.pattern.supports[network.pattern.edges].all(axis=1)
    roles = {-1: "hoop", 0: "idle edge"}
    layers: list[Layer] = [
        Segments(roles.get(each, f"edge {each}"), lines[drawn & (classes == each)])
        for each in np.unique(classes[drawn]).tolist()
    ]
    if not network.fits:
        layers.append(Segments("stray edge", lines[network.strays]))
    return layers


@dataclass(frozen=True, eq=False)
class Contacts:
    """Where a network touches the two faces, and the cracks in the faces opposite."""

    network: Network

    @lazy
    def _found(self) -> list[tuple[type[Marks] | type[Segments], str, Floats]]:
        network = self.network
        above, below = (hinges_of(network, each) for each in network.contacts)

        def on_face(lines: Floats, side: float) -> Floats:
            heights = network.shell.height(lines.reshape(-1, 2), side)
            return np.dstack([lines, heights.reshape(-1, 2)])

        marks: list[tuple[type[Marks] | type[Segments], str, Floats]] = [
            (Marks, "extrados contact", above.points),
            (Marks, "intrados contact", below.points),
        ]
        # With thickness to spare, it only comes nearest there, and nothing cracks.
        if network.need < _AT_THE_FACE:
            return marks
        return [
            *marks,
            (Segments, "intrados crack", on_face(above.lines, -1.0)),
            (Segments, "extrados crack", on_face(below.lines, 1.0)),
            (Segments, "parting", on_face(between_lunes(network), 0.0)),
        ]

    def layers(self, place: Callable[[Floats], Floats]) -> list[Layer]:
        return [kind(role, place(points)) for kind, role, points in self._found if len(points)]


def reaction_layers(network: Network, camera: Camera) -> list[Layer]:
    """An arrow for the force on each corner of a cross vault, with the nearest one's figures.

    On a rim, each force is drawn on from its support to the joint that it stands on.
    """
    shell = network.shell
    if shell.form != "cross":
        return [Segments("edge 2", camera(network.to_springings))]
    corners = corner_forces(network)
    tails = np.array([(*np.multiply(at, shell.reach), x.height) for at, x in corners.items()])
    forces = np.array(
        [(*np.multiply(at, (x.across, x.along)), -x.down) for at, x in corners.items()]
    )
    tips = tails + forces * 0.3 * shell.size / np.linalg.norm(forces, axis=1).max()
    lines = camera(np.stack([tails, tips], axis=1))
    nearest = int(lines[:, 1, 1].argmin())
    force = list(corners.values())[nearest]
    ways = (force.across, "across"), (force.along, "along"), (force.down, "down")
    text = "\n".join(f"{figure(size, 'kN')} {way}" for size, way in ways)
    side = -math.copysign(1.0, lines[nearest, 1, 0]), 0.0
    return [
        Arrows("reaction", lines),
        Label("small reaction", text, as_point(lines[nearest, 1]), side),
    ]

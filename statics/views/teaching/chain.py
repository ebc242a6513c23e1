"""Hooke's hanging chain: an arch's funicular polygon, mirrored beneath it."""

from dataclasses import replace

import numpy as np

from statics.base.drawing import Area, Drawing, Label, Layer, Marks, Polyline, Segments, box_around
from statics.base.geometry import Floats, as_point, length, segments, unit
from statics.base.units import figure
from statics.views.diagrams.figures import figures_of
from statics.views.diagrams.plate import Plate

_TURN = np.linspace(0.0, 2 * np.pi, 24, endpoint=False)
_CIRCLE = np.column_stack([np.cos(_TURN), np.sin(_TURN)])


def with_chain(section: Drawing, plate: Plate) -> Drawing:
    """The section with a chain hung under the arch in focus, or else under the first arch.

    The area of each weight is in proportion to its force.
    """
    arches = [member for member in (plate.member, *plate.assembly.members) if member.part.spans]
    if plate.state is None or not arches:
        return section
    work = arches[0].work
    figures = figures_of(plate.state, arches[0])
    level = float(work.cuts[[0, -1], 0, 1].min())
    size = float(np.ptp(work.box, axis=0).max())

    def mirrored(points: Floats) -> Floats:
        return np.asarray(points * (1, -1) + (0.0, 2 * level))

    near = length(figures.funicular - work.box.mean(axis=0)) < 2 * size
    if near.sum() < 3:
        return section
    chain = mirrored(figures.funicular[near])
    links = mirrored(figures.funicular[1:-1][near[1:-1]])
    # Mirrored, and then reversed, since the chain pulls where the arch pushes.
    loads = np.diff(figures.load_line, axis=0)[near[1:-1]] * (-1, 1)
    forces = length(loads)
    radii = min(0.03, 0.3 / len(loads)) * size * np.sqrt(forces / max(forces.mean(), 1e-300))
    centres = links + unit(loads) * (0.05 * size + radii)[:, None]
    heaviest = int((forces.round(6) - 1e-9 * centres[:, 1]).argmax())
    under = centres[heaviest] - (0.0, radii[heaviest])
    layers: list[Layer] = [
        Area("mirrored", mirrored(work.outline)),
        Segments("timber", segments(links, centres)),
        *(Area("weight", at + radius * _CIRCLE) for at, radius in zip(centres, radii, strict=True)),
        Polyline("chain", chain),
        Marks("anchor", chain),
        Label("load", figure(float(forces[heaviest]), "kN"), as_point(under), (0.0, -1.0)),
    ]
    box = box_around(np.vstack([np.reshape(section.box, (2, 2)), chain, centres - (0, size / 12)]))
    return replace(section, layers=(*section.layers, *layers), box=box)

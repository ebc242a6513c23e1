"""An invented church section, typed and as surveyors would draw it."""

import itertools

import ezdxf
import numpy as np
import shapely

from statics import Arch, Flyer, Model, Pier
from statics.base.outlines import closed_up, polygons_in
from statics.base.record import replace_unchecked
from statics.parts.roles import editing_of
from statics.results.assessing import assess
from tests.models import pier


def church(buttress=3.2):
    """A nave and two aisles, with flyers to buttresses that are so long."""
    outer = 10.5 + buttress
    steps = [(10.5, 0), (outer, 0), (outer, 6), (outer - 0.5, 6.8), (outer - 0.5, 15), (10.5, 15)]
    spire = [(10.5, 15), (11.3, 15), (11.3, 17), (10.9, 19), (10.5, 17)]
    south = [
        pier("pier", 4.5, 0, 6, 16, courses=16),
        Pier(name="buttress", outline=steps, courses=14, unit_weight=20),
        Pier(name="pinnacle", outline=spire, courses=4, unit_weight=20),
        Arch(
            name="aisle",
            origin=(6, 5),
            span=4.5,
            rise=1.2,
            thickness=0.4,
            voussoirs=10,
            unit_weight=20,
        ),
        Flyer(
            name="flyer",
            head=(6, 14.6),
            foot=(10.5, 11),
            thickness=0.8,
            voussoirs=10,
            unit_weight=20,
        ),
    ]
    north = [
        replace_unchecked(editing_of(part).mirrored(0.0), name=f"north {part.name}")
        for part in south
    ]
    nave = Arch(
        name="nave",
        shape="pointed",
        origin=(-4.5, 16),
        span=9,
        rise=6,
        thickness=0.7,
        voussoirs=16,
        unit_weight=20,
    )
    return Model(parts=[nave, *south, *north])


def _rough(points, random, noise):
    """With a point each half metre or less, and each point out by up to the noise."""
    points = shapely.get_coordinates(shapely.LineString(points).segmentize(0.5))
    return points + random.uniform(-noise, noise, points.shape)


def _closed(ring, random, noise):
    points = _rough(shapely.get_coordinates(ring.simplify(1e-3)), random, noise)
    return np.vstack([points[:-1], points[:1]])


def as_outlines(model, random, noise):
    """Each part is a closed outline of its own."""
    return [_closed(x.work.shape.exterior, random, noise) for x in assess(model).assembly.members]


def as_stones(model, random, noise):
    """The free-standing ring is drawn stone by stone, with mortar between."""
    lines = []
    for member in assess(model).assembly.members:
        shapes = [member.work.shape]
        if member.part.name == "nave":
            mortar = shapely.MultiLineString(list(member.work.cuts)).buffer(0.005)
            shapes = polygons_in(member.work.shape.difference(mortar))
        lines += [_closed(shape.exterior, random, noise) for shape in shapes]
    return lines


def as_one_outline(model, random, noise):
    shapes = [member.work.shape for member in assess(model).assembly.members]
    (whole,) = polygons_in(closed_up(shapes, 0.01))
    return [_closed(ring, random, noise) for ring in shapely.get_rings(whole)]


def as_loose_lines(model, random, noise):
    """Each edge once, running over or falling short at its ends, and a ground line."""
    assembly = assess(model).assembly
    shapes = [member.work.shape for member in assembly.members]
    (whole,) = polygons_in(closed_up(shapes, 0.01))
    lines = [[(-16, 0), (16, 0)], *assembly.member("nave").work.cuts[1:-1]]
    between = np.diff(assembly.stone_member[assembly.sides], axis=1)[:, 0] != 0
    lines += list(assembly.ends[between & (assembly.joints.ahead >= 0)])
    for ring in shapely.get_rings(whole):
        points = shapely.get_coordinates(ring.simplify(1e-3))
        runs = np.diff(points, axis=0) @ (1, 1j)
        corners = np.flatnonzero(np.abs(np.angle(runs[1:] / runs[:-1])) > 0.5) + 1
        for first, last in itertools.pairwise([0, *corners, len(points) - 1]):
            if points[first : last + 1, 1].max() > 1e-6:
                lines.append(points[first : last + 1])
    drawn = []
    for line in lines:
        points = _rough(line, random, noise)
        for end, before in ((0, 1), (-1, -2)):
            way = points[end] - points[before]
            points[end] += way / np.hypot(*way) * random.uniform(-5, 5) * noise
        drawn.append(points)
    return drawn


STYLES = as_outlines, as_stones, as_one_outline, as_loose_lines


def saved(path, lines):
    """As DXF in mm, at survey coordinates."""
    document = ezdxf.new("R2010", units=4)
    for line in lines:
        document.modelspace().add_lwpolyline(np.add(line, (5200, 130)) * 1000)
    document.saveas(path)
    return path

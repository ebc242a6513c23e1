"""Models for tests, fixed and generated."""

import math
from dataclasses import replace

from hypothesis import assume
from hypothesis import strategies as st

from statics import (
    Arch,
    Block,
    DistributedLoad,
    Fill,
    Model,
    ModelError,
    Pier,
    PointLoad,
    Roof,
)
from statics.editing import tools
from statics.parts.arch import SHAPE
from statics.parts.roles import stonework
from statics.results.assessing import assess
from statics.views.studies.catalogue import filmed


def arch(**changes):
    usual = {"span": 8.0, "rise": 4.0, "thickness": 0.9, "voussoirs": 20, "unit_weight": 20.0}
    return Arch(**{"name": "arch", **usual, **changes})


def model(*loads, friction=None, **changes):
    return Model(parts=[arch(**changes)], loads=loads, friction=friction)


def sector(ratio, half_angle=90.0, voussoirs=60, friction=None):
    """A circular arch with a centre-line radius of 1 and the thickness `ratio`."""
    inner, angle = 1 - ratio / 2, math.radians(half_angle)
    span, rise = 2 * inner * math.sin(angle), inner * (1 - math.cos(angle))
    return model(span=span, rise=rise, thickness=ratio, voussoirs=voussoirs, friction=friction)


def rectangle(left, bottom, right, top):
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


def pier(name, *box, courses=4):
    return Pier(name=name, outline=rectangle(*box), courses=courses, unit_weight=20.0)


def block(name, *box):
    return Block(name=name, outline=rectangle(*box), unit_weight=20.0)


def on_piers(width=2.0):
    piers = [pier("west", -width, 0, 0, 5), pier("east", 8, 0, 8 + width, 5)]
    return Model(parts=[arch(origin=(0, 5)), *piers])


def roofed(span=12.0, loads=(), weather=None, **changes):
    walls = [
        replace(pier(name, x - 1, 0, x + 1, 6), depth=2.0)
        for name, x in (("west", -1), ("east", span - 1))
    ]
    roof = Roof(
        **{"name": "roof", "origin": (-1, 6), "span": span, "pitch": 40, "bay": 6, **changes}
    )
    return Model(parts=[*walls, roof], loads=loads, weather=weather)


def truss(label):
    """Over a span of 10 m."""
    return next(x for x in tools.groups()["Roof"] if x.label == label).make((0, 0), (10, 0))[0]


def finished(work):
    """What a generator returns."""
    try:
        while True:
            next(work)
    except StopIteration as done:
        return done.value


def film_of(made, study):
    return [*filmed(assess(made).masonry_analysis, study)][-1]


def between(low, high):
    return st.integers(round(low * 100), round(high * 100)).map(lambda n: n / 100)


@st.composite
def arches(draw):
    shape, span = draw(st.sampled_from(SHAPE.options)), draw(between(2, 12))
    rise = 0.0 if shape == "flat" else span * draw(between(0.08, 0.9))
    thickness = span * draw(between(0.03, 0.25))
    return arch(
        shape=shape,
        span=span,
        rise=rise,
        step=(rise or span / 4) * draw(st.just(0.0) | between(-1.2, 1.2)),
        thickness=thickness,
        springing_thickness=draw(st.none() | between(0.7, 2).map(lambda share: share * thickness)),
        voussoirs=draw(st.integers(1, 40)),
        joints=draw(st.sampled_from(["radial", "radial", "vertical"])),
        depth=draw(between(0.3, 2)),
    )


@st.composite
def loads(draw, part):
    back = stonework(part).back
    x = part.span * draw(between(0.03, 0.8))
    size = float(stonework(part).volume.sum()) * draw(between(0.2, 6))
    force = size * draw(between(-0.6, 0.6)), size * draw(between(-1, 0.2))
    level = back.points[:, 1].max() * draw(between(0.5, 1.3))
    choices = [
        PointLoad(at=(x, back.height(x)), force=force),
        DistributedLoad(between=(x, x + part.span / 5), intensity=(force[0] / 3, force[1] / 3)),
        Fill(level=level, slope=draw(between(-20, 20)), unit_weight=draw(between(5, 20))),
    ]
    return draw(st.sampled_from(choices))


@st.composite
def models(draw):
    try:
        part = draw(arches())
        made = Model(
            parts=[part],
            loads=draw(st.lists(loads(part), max_size=3)),
            friction=draw(st.none() | between(0.2, 1.0)),
        )
        assess(made)
    except ModelError:
        assume(False)
    return made


def buttressed(friction=None):
    """A pushed wall with a buttress against it, and the mirror image of both."""
    parts = [
        pier("east wall", 4, 0, 4.8, 10, courses=10),
        pier("east buttress", 4.8, 0, 6.6, 9, courses=9),
        pier("west wall", -4.8, 0, -4, 10, courses=10),
        pier("west buttress", -6.6, 0, -4.8, 9, courses=9),
    ]
    loads = [PointLoad(at=(4 * side, 7.5), force=(45 * side, -130)) for side in (1, -1)]
    return Model(parts=parts, loads=loads, friction=friction)

"""Buildings from a seed, and the ways in which people would draw them roughly."""

import itertools
import math
from dataclasses import replace

import numpy as np
import shapely

from statics import Arch, Block, Flyer, Model, Pier, PointLoad, Support
from statics.base.outlines import ring_of
from statics.parts.roles import editing_of, stonework
from tests.models import pier, rectangle


def _block(name, corners):
    return Block(name=name, outline=np.asarray(corners), unit_weight=20.0)


def _friction(random):
    return random.choice([None, None, 0.7])


def _ring(random, origin=(0.0, 0.0), rise=None):
    span = random.uniform(4, 10)
    share = rise or random.choice([0.5, 0.5, random.uniform(0.2, 0.45), random.uniform(0.55, 0.9)])
    return Arch(
        name="arch",
        shape="pointed" if share > 0.5 else "circular",
        origin=origin,
        span=span,
        rise=share * span,
        thickness=max(span * random.uniform(0.04, 0.13), 0.3),
        voussoirs=2 * int(random.integers(4, 9)),
        unit_weight=20.0,
    )


def _voussoirs(arch):
    """Its stones as blocks with straight sides."""
    cuts = stonework(arch).cuts
    return [
        _block(f"{arch.name} {i}", [first[0], last[0], last[1], first[1]])
        for i, (first, last) in enumerate(itertools.pairwise(cuts))
    ]


def arch_of_blocks(random):
    arch = _ring(random)
    supports = [Support(line=line) for line in stonework(arch).cuts[[0, -1]]]
    return Model(parts=_voussoirs(arch), supports=supports, friction=_friction(random))


def arcade(random):
    """Of typed arches or of single voussoirs, on piers."""
    height, in_blocks = random.uniform(2, 6), random.random() < 0.4
    arch = _ring(random, (0.0, height), 0.5 if in_blocks else None)
    inner = 2 * arch.thickness + random.uniform(0.15, 0.6)
    outer = max(random.uniform(0.12, 0.4) * arch.span, arch.thickness + 0.1)
    parts, x = [pier("pier 0", -outer, 0, 0, height, courses=6)], 0.0
    count = int(random.integers(1, 4))
    for i in range(1, count + 1):
        bay = replace(arch, name=f"arch {i}", origin=(x, height))
        parts += _voussoirs(bay) if in_blocks else [bay]
        width = outer if i == count else inner
        x += arch.span + width
        parts.append(pier(f"pier {i}", x - width, 0, x, height, courses=6))
    return Model(parts=parts, friction=_friction(random))


def flyer(random):
    """From a wall that is pushed, to a buttress with a pinnacle."""
    span, width = random.uniform(3, 6), random.uniform(1.5, 3)
    foot = random.uniform(5, 9)
    head = foot + span * random.uniform(0.6, 0.95)
    strut = Flyer(
        name="flyer",
        form=random.choice(["quarter-circle", "half-pointed", "steep"]),
        head=(0.0, head),
        foot=(span, foot),
        thickness=random.uniform(0.7, 1.2),
        depth=0.6,
        unit_weight=20.0,
    )
    top = stonework(strut).cuts[-1, 1, 1] + random.uniform(0.5, 2)
    parts = [
        pier("wall", -random.uniform(1, 1.6), 0, 0, head + 3, courses=12),
        strut,
        pier("buttress", span, 0, span + width, top, courses=12),
        pier("pinnacle", span, top, span + 0.6 * width, top + 2, courses=2),
    ]
    push = PointLoad(at=(-0.5, head + 0.3), force=(random.uniform(10, 90), 0.0))
    return Model(parts=parts, loads=[push], friction=_friction(random))


def wall(random):
    """In running bond, and pushed at its top."""
    length, height = random.uniform(0.8, 1.2), random.uniform(0.4, 0.6)
    columns, courses = int(random.integers(2, 4)), int(random.integers(3, 6))
    parts = []
    for course in range(courses):
        joints = np.arange(columns + 2) - 0.5 * (course % 2)
        joints = np.unique(joints.clip(0, columns)) * length
        for left, right in itertools.pairwise(joints):
            corners = rectangle(left, course * height, right, (course + 1) * height)
            parts.append(_block(f"stone {len(parts)}", corners))
    weight = 20 * columns * length * courses * height
    push = PointLoad(
        at=(0.25 * length, (courses - 0.5) * height), force=(weight * random.uniform(0.1, 0.7), 0)
    )
    floor = Support(line=[(-1, 0), (columns * length + 1, 0)])
    return Model(parts=parts, loads=[push], supports=[floor])


BUILDINGS = arch_of_blocks, arcade, flyer, wall


def _nudged(point, random, most):
    angle, size = random.uniform(0, math.tau), most * math.sqrt(random.random())
    return point[0] + size * math.cos(angle), point[1] + size * math.sin(angle)


def with_corners_out(model, random, most=0.002):
    """Each corner, and each end of an arch, is up to 2 mm from where it was."""

    def rough(part):
        if part.spans:
            return editing_of(part).with_anchors(
                [_nudged(end, random, most) for end in editing_of(part).anchors()]
            )
        return replace(part, outline=[_nudged(x, random, most) for x in part.outline])

    return replace(model, parts=[rough(part) for part in model.parts])


def _with_joints_moved(model, by):
    """Each side that lies against another block or pier is moved inwards by so much."""
    solids = {x.name: stonework(x).shape for x in model.parts if not x.spans}

    def moved(part):
        ring = ring_of(solids[part.name])
        others = shapely.union_all([x for name, x in solids.items() if name != part.name])
        lines = []
        for start, end in zip(ring, np.roll(ring, -1, axis=0), strict=True):
            side = shapely.LineString([start, end])
            meets = side.intersection(others.buffer(1e-6)).length > 0.3 * side.length
            inwards = np.array([start[1] - end[1], end[0] - start[0]]) / side.length
            lines.append((inwards, inwards @ start + by * meets))
        pairs = zip(lines[-1:] + lines[:-1], lines, strict=True)
        corners = [np.linalg.solve([a, b], [c, d]) for (a, c), (b, d) in pairs]
        return replace(part, outline=np.array(corners))

    return replace(model, parts=[x if x.spans else moved(x) for x in model.parts])


def _with_arches_moved(model, by):
    """Each arch is lifted off its piers, and each flyer is short of its walls, by so much."""

    def moved(part):
        if isinstance(part, Flyer):
            (x0, y0), (x1, y1) = editing_of(part).anchors()
            return editing_of(part).with_anchors([(x0 + by / 2, y0), (x1 - by / 2, y1)])
        return editing_of(part).moved((0.0, by)) if part.spans else part

    return replace(model, parts=[moved(part) for part in model.parts])


def with_mortar(model, random):
    mortar = random.uniform(0.002, 0.02)
    return _with_arches_moved(_with_joints_moved(model, mortar / 2), mortar)


def overlapping(model, random):
    depth = random.uniform(0.002, 0.02)
    return _with_arches_moved(_with_joints_moved(model, -depth / 2), -depth)


def in_lifts(model, random):
    """Each pier is cut at one or two of its beds."""

    def lifts(part):
        if not isinstance(part, Pier) or part.courses < 4:
            return [part]
        (left, foot), (right, top) = stonework(part).box
        beds = sorted({0, *random.integers(1, part.courses, 2).tolist(), part.courses})
        course = (top - foot) / part.courses
        return [
            replace(
                part,
                name=f"{part.name}, lift {low}",
                outline=rectangle(left, foot + low * course, right, foot + high * course),
                courses=high - low,
            )
            for low, high in itertools.pairwise(beds)
        ]

    return reordered(replace(model, parts=[x for part in model.parts for x in lifts(part)]), random)


def reordered(model, random):
    """The parts come in any order, and their outlines begin anywhere and run either way."""

    def turned(part):
        if part.spans:
            return part
        ring = np.roll(part.outline, random.integers(4), axis=0)
        return replace(part, outline=ring[:: random.choice([1, -1])])

    return replace(
        model, parts=[turned(model.parts[i]) for i in random.permutation(len(model.parts))]
    )


def all_at_once(model, random):
    joints = random.choice([with_mortar, overlapping])
    return with_corners_out(joints(in_lifts(model, random), random), random)


WAYS = with_corners_out, with_mortar, overlapping, in_lifts, all_at_once


def clean_and_rough(seed):
    """A building, and the same drawn another way."""
    random = np.random.default_rng(seed)
    clean = BUILDINGS[seed % len(BUILDINGS)](random)
    return clean, WAYS[seed // len(BUILDINGS) % len(WAYS)](clean, random)


def as_joint_lines(ring, random):
    """A ring of blocks as its two sides, and a line that is up to 15 mm out for each joint."""
    outlines = np.array([part.outline for part in ring.parts])
    joints = np.concatenate([outlines[:, [0, 3]], outlines[-1:, [1, 2]]])
    ways = np.diff(joints, axis=1) / np.linalg.norm(np.diff(joints, axis=1), axis=2)[..., None]
    lines = joints + ways * random.uniform(-0.015, 0.015, (len(joints), 2, 1))
    return [joints[:, 0], joints[:, 1], *lines]

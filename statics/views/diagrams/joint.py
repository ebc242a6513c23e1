"""One joint in detail: its plan, its kern, the point of pressure and the stress."""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from statics.base.drawing import Area, Drawing, Label, Layer, Marks, Segments, box_around
from statics.base.geometry import Floats, cross, dot, edges, pair, right_of, unit
from statics.base.units import bare, figure, metres, shown
from statics.masonry.places import place_of
from statics.mechanics.plans import Plan
from statics.results.checks.parts import kern_use
from statics.views.diagrams.plate import Plate
from statics.views.diagrams.sheet import Sheet

# A joint by its part and its place in that part's list, which outlast an edit.
Pinned = tuple[str, int]


@dataclass(frozen=True)
class JointDetail:
    title: str
    drawing: Drawing
    rows: tuple[tuple[str, str], ...]


def pin(plate: Plate, joint: int) -> Pinned:
    name = place_of(plate.assembly, joint)[0]
    return name, int(np.flatnonzero(plate.assembly.member(name).joints == joint)[0])


def pinned_joint(sheet: Sheet, pinned: Pinned | None) -> int | None:
    """The number that a pinned joint has on this sheet, or None if it is gone."""
    if not isinstance(sheet, Plate) or pinned is None:
        return None
    name, place = pinned
    for member in sheet.assembly.members:
        if member.part.name == name and place < len(member.joints):
            return int(member.joints[place])
    return None


def kern_of(ring: Floats) -> Floats:
    """The kern of an anticlockwise polygon that is symmetric about y = 0.

    Each side of its hull, taken as the neutral axis, gives one corner of the kern.
    """
    p, q = edges(ring).transpose(1, 0, 2)
    twice_area = cross(p, q)[:, None]
    centroid = (twice_area * (p + q)).sum(axis=0) / (3 * twice_area.sum())
    gyration = (twice_area * (p * p + p * q + q * q)).sum(axis=0) / (
        6 * twice_area.sum()
    ) - centroid**2
    hull = shapely.orient_polygons(shapely.convex_hull(shapely.multipoints(ring)))
    sides = edges(shapely.get_coordinates(hull)[:-1])
    outward = right_of(unit(sides[:, 1] - sides[:, 0]))
    return np.asarray(centroid - gyration * outward / dot(sides[:, 0] - centroid, outward)[:, None])


def _ring(plan: Plan, size: float, breadth: float) -> Floats:
    """The outline of a joint's plan in m, anticlockwise and symmetric about y = 0."""
    near = pair(plan.along * size, -plan.breadth * breadth / 2)
    return np.concatenate([near, near[::-1] * (1, -1)])


def joint_detail(sheet: Sheet, joint: int | None) -> JointDetail | None:
    """The drawing and figures of a joint, or None if the sheet has no forces in it."""
    if joint is None or not isinstance(sheet, Plate) or sheet.state is None:
        return None
    state = sheet.state
    assembly = sheet.assembly
    plan = assembly.joints.plan[joint]
    breadth = float(assembly.joints.breadth[joint])
    size = 2 * float(assembly.half_length[joint])
    share = float(state.share[joint])
    normal = state.without_noise(state.normal[joint])
    shear = state.without_noise(state.shear[joint])
    # Drawn as it lies in the section: left to right, or else from the bottom up.
    if assembly.tangent[joint] @ (1.0, 1e-3) < 0:
        plan = plan.reversed
        share = 1 - share
    ring = _ring(plan, size, breadth)
    room = max(size, breadth)
    base = -breadth / 2 - 0.12 * room
    layers: list[Layer] = [Area("stone", ring), Area("kern of plan", kern_of(ring))]
    area = plan.area * size * breadth
    has_shear = abs(shear) > 1e-5 * abs(normal)
    rows = [
        ("Size", f"{metres(size)} × {metres(breadth)}, {figure(area, 'm²')}"),
        ("Normal force", figure(normal, "kN")),
        ("Shear", figure(abs(shear) if has_shear else 0.0, "kN")),
    ]

    if normal > state.noise:
        layers.append(Marks("pressure", np.array([(min(max(share, -0.3), 1.3) * size, 0.0)])))
        rows.append(("From the centroid", metres(abs(share - plan.centroid) * size)))
        rows.append(("Share of the kern", f"{float(kern_use(state, np.array([joint]))[0]):.0%}"))
    if assembly.joints.sunk[joint]:
        rows.append(("Stress", "spread into the pier"))
    elif state.outside[joint]:
        rows.append(("Stress", "the force misses the joint"))
    elif math.isinf(state.stress[joint]):
        rows.append(("Stress", "a hinge: unlimited"))
    elif normal > state.noise:
        start, end, first, last = plan.pressure(share)
        mean = normal / (1000 * size * breadth)  # MPa
        stress_scale = 0.4 * room / max(first, last)
        x = np.array([start, end]) * size
        y = base - stress_scale * np.array([first, last])
        layers.append(
            Area("stress", np.array([(x[0], base), (x[0], y[0]), (x[1], y[1]), (x[1], base)]))
        )
        layers += [
            Label("thrust", figure(mean * each, "MPa"), (a, b), (0.0, -1.0))
            for each, a, b in zip((first, last), x, y, strict=True)
            if each > 1e-6
        ]
        if end - start < 1 - 1e-6:
            left, right = (end * size, size) if end < 1 else (0.0, start * size)
            opened = shapely.clip_by_rect(shapely.Polygon(ring), left, -breadth, right, breadth)
            layers += [
                Area("opened", shapely.get_coordinates(piece))
                for piece in shapely.get_parts(opened)
            ]
            rows.append(("Open", f"{metres(right - left)}, {1 - end + start:.0%} of it"))
        limit = assembly.strength[joint]
        allowed = f" of {bare(limit, 'MPa')}" if math.isfinite(limit) else ""
        rows.append(
            ("Peak stress", f"{bare(mean * max(first, last), 'MPa')}{allowed} {shown('MPa')}")
        )
    bonded = assembly.joints.bonded[joint]
    needed = float(state.friction_needed[joint])
    rows.append(
        ("Friction needed", "none: bonded" if bonded else figure(round(needed, 4), digits=2))
    )

    layers.append(Segments("dimension", np.array([[(0.0, base), (size, base)]])))
    box = box_around(np.vstack([ring, (0.0, base - 0.4 * room)]))
    name, place = place_of(assembly, joint)
    return JointDetail(f"{name}: {place}", Drawing(tuple(layers), box, "m", ""), tuple(rows))

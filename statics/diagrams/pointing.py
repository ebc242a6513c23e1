"""What lies under the pointer, its partner in the other diagram, and its figures."""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from statics import verdict
from statics.diagrams.plate import Plate
from statics.diagrams.thrust import on_sheet
from statics.drawing import Area, Layer, Marks, Segments
from statics.geometry import Floats, Point, distance_to, length, segments
from statics.masonry.state import State
from statics.result import joint_figures
from statics.units import figure, metres


@dataclass(frozen=True)
class Pointed:
    part: str
    section: tuple[Layer, ...]
    forces: tuple[Layer, ...]
    text: str


def in_section(plate: Plate, point: Point, reach: float) -> Pointed | None:
    """The joint within `reach` of the point, or else the stone that holds it."""
    assembly = plate.assembly
    stone = assembly.stone_at(point)
    if stone is not None:
        # Leave the middle of a narrow stone to the stone.
        polygon = assembly.polygons[stone]
        reach = min(reach, 0.6 * polygon.area / polygon.length)
    distance = distance_to(assembly.ends, np.array(point))
    if plate.state is not None and distance.min(initial=math.inf) <= reach:
        return _joint(plate, plate.state, int(distance.argmin()))
    return None if stone is None else _stone(plate, stone)


def in_forces(plate: Plate, point: Point, reach: float) -> Pointed | None:
    """The stone whose load lies at the point on the load line, or else the ray's joint."""
    figures, member = plate.figures, plate.member
    if figures is None or plate.state is None:
        return None
    loads = distance_to(segments(figures.load_line[:-1], figures.load_line[1:]), np.array(point))
    if loads.min() <= reach:
        stones = np.flatnonzero(member.work.course == loads.argmin())
        return _stone(plate, member.stones.start + int(stones[0]))
    rays = distance_to(figures.rays, np.array(point))
    joints = member.joints[member.cut == rays.argmin()]
    if rays.min() <= reach and len(joints):
        return _joint(plate, plate.state, int(joints[0]))
    return None


def _joint(plate: Plate, state: State, joint: int) -> Pointed:
    assembly, member, figures = plate.assembly, plate.member, plate.figures
    section: list[Layer] = [
        Segments("lit", assembly.ends[joint][None]),
        Marks("lit", on_sheet(state.point[joint][None], assembly)),
    ]
    forces: list[Layer] = []
    cuts = member.cut[(member.joints == joint) & (member.cut >= 0)]
    if figures is not None and len(cuts):
        forces.append(Segments("lit", figures.rays[cuts]))
        if plate.has_lines:
            section.append(Segments("lit", on_sheet(figures.sides[cuts[0]], assembly)[None]))

    name, place = verdict.place_of(assembly, joint)
    on = joint_figures(state, joint)
    parts = [
        f"Joint at {place} of “{name}”".replace("Joint at the joint", "Joint"),
        f"force {figure(float(length(state.force[joint])), 'kN')}",
        f"normal {figure(on.normal, 'kN')}",
        f"shear {figure(abs(on.shear), 'kN')}",
    ]
    if on.eccentricity is not None:
        half = metres(float(assembly.half_length[joint]))
        parts.append(f"eccentricity {metres(abs(on.eccentricity))} of {half}")
    if state.outside[joint]:
        parts.append("would need tension")
    else:
        parts.append("hinge" if on.hinge else f"stress {figure(on.stress, 'MPa')}")
    parts.append(f"friction needed {on.friction_needed:.2f}".replace("inf", "unlimited"))
    return Pointed(name, tuple(section), tuple(forces), "  ·  ".join(parts))


def _stone(plate: Plate, stone: int) -> Pointed:
    assembly, figures = plate.assembly, plate.figures
    member = assembly.member_of(stone)
    index = stone - member.stones.start
    forces: tuple[Layer, ...] = ()
    if figures is not None and member is plate.member:
        course = member.work.course[index]
        load: Floats = figures.load_line[course : course + 2]
        forces = Area("lit", np.vstack([load, figures.pole])), Segments("lit", load[None])

    weight = float(assembly.weight[stone])
    parts = [
        f"Stone {index + 1} of {len(member.work.area)} in “{member.part.name}”",
        f"weight {figure(weight, 'kN')}",
    ]
    carried = plate.limits.equilibrium.load[stone, :2] + (0.0, weight)
    if (size := float(length(carried))) > 1e-9 * weight:
        parts.append(f"load on it {figure(size, 'kN')}")
    section = (
        Area("lit", shapely.get_coordinates(assembly.polygons[stone])),
        Marks("centroid", assembly.centroid[stone][None]),
    )
    return Pointed(member.part.name, section, forces, "  ·  ".join(parts))

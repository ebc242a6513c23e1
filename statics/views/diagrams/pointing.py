"""What lies under the pointer, its partner in the other diagram, and its figures."""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from statics.base.drawing import Area, Layer, Marks, Segments
from statics.base.geometry import Floats, Point, distance_to, length, segments
from statics.base.units import figure, metres
from statics.masonry.places import place_of
from statics.masonry.state import State
from statics.mechanics.frames.reciprocal import Reciprocal
from statics.parts.part import Part
from statics.parts.roles import bars_of, drawing_of
from statics.results.lines import joint_figures
from statics.results.schedule import Row, roof_rows
from statics.views.diagrams.framework import Framework
from statics.views.diagrams.plate import Plate
from statics.views.diagrams.sheet import Sheet
from statics.views.diagrams.thrust import on_sheet


@dataclass(frozen=True)
class Pointed:
    """What the pointer is on: its part, the layers that light up in each diagram, and its text."""

    part: str
    section: tuple[Layer, ...]
    forces: tuple[Layer, ...]
    text: str
    joint: int | None = None


def in_section(plate: Sheet, point: Point, reach: float) -> Pointed | None:
    """The tie, roof or joint within `reach` of the point, or else the stone that holds it."""
    frameworks = plate.frameworks if plate.editable else filter(None, [plate.framework])
    for framework in frameworks:
        distance = distance_to(framework.lines, np.array(point))
        if framework.skeleton is not None and distance.min() <= reach:
            return _bar(plate, framework, int(distance.argmin()))
    if plate.editable:
        for part in plate.model.parts:
            distance = distance_to(drawing_of(part).pick_lines(), np.array(point))
            if distance.min(initial=math.inf) <= reach:
                return _part(plate, part)
    if not isinstance(plate, Plate):
        return None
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


def in_forces(plate: Sheet, point: Point, reach: float) -> Pointed | None:
    """The stone whose load lies at the point on the load line, or else the ray's joint."""
    if (framework := plate.framework) is not None:
        if not isinstance(found := framework.reciprocal, Reciprocal):
            return None
        distance = distance_to(found.lines, np.array(point))
        return _bar(plate, framework, int(distance.argmin())) if distance.min() <= reach else None
    if not isinstance(plate, Plate) or plate.state is None:
        return None
    member = plate.member
    chain = plate.chain
    if chain is not None and plate.figures is not None:
        load_line, rays, stones = plate.figures.load_line, plate.figures.rays, chain.stones
    elif plate.whole:
        whole = plate.whole_polygon
        load_line, rays, stones = whole.load_line, whole.rays, whole.stones
    elif plate.figures is not None:
        load_line, rays = plate.figures.load_line, plate.figures.rays
        stones = member.stones.start + np.searchsorted(member.work.course, np.arange(len(rays) - 1))
    else:
        return None
    loads = distance_to(segments(load_line[:-1], load_line[1:]), np.array(point))
    distance = distance_to(rays, np.array(point))
    if loads.min() <= (reach / 2 if plate.whole else reach):
        return _stone(plate, int(stones[loads.argmin()]))
    if distance.min(initial=math.inf) > reach:
        return None
    cut = int(distance.argmin())
    if chain is not None:
        return _joint(plate, plate.state, int(chain.joints[cut]))
    if plate.whole:
        member = plate.assembly.members[whole.ray_member[cut]]
        cut = whole.ray_cut[cut]
    joints = member.joints[member.cut == cut]
    return _joint(plate, plate.state, int(joints[0])) if len(joints) else None


def _bar(plate: Sheet, framework: Framework, index: int) -> Pointed:
    section, forces, text = framework.bar(index)
    if framework is not plate.framework:
        forces = []  # the force diagram is another frame's
    return Pointed(framework.part.name, tuple(section), tuple(forces), text)


def _part(plate: Sheet, part: Part) -> Pointed:
    """What is shown when the pointer is on a tie or a roof."""
    rows: list[Row] = []
    if isinstance(plate, Plate) and plate.state is not None:
        for link, force in zip(plate.assembly.links, plate.state.bars, strict=True):
            if link.part.name == part.name:
                rows = [Row("Pull", figure(max(0.0, round(force * link.gearing, 6)), "kN"))]
        if part.name in plate.in_combination.roofs:
            rows = roof_rows(plate.in_combination.roofs[part.name])
    figures = [f"{row.label.lower()} {row.text}" for row in rows]
    if not figures and bars_of(part):
        figures = ["carries nothing"]
    text = "  ·  ".join([f"“{part.name}”", *figures])
    return Pointed(part.name, (Segments("lit", drawing_of(part).pick_lines()),), (), text)


def _joint(plate: Plate, state: State, joint: int) -> Pointed:
    assembly = plate.assembly
    member = plate.member
    figures = plate.figures
    section: list[Layer] = [
        Segments("lit", assembly.ends[joint][None]),
        Marks("lit", on_sheet(state.point[joint][None], assembly)),
    ]
    forces: list[Layer] = []
    cuts = member.cut[(member.joints == joint) & (member.cut >= 0)]
    if plate.chain is not None:
        cuts = np.flatnonzero(plate.chain.joints == joint)
    if figures is not None and len(cuts):
        forces.append(Segments("lit", figures.rays[cuts]))
        if plate.has_lines or plate.chain:
            section.append(Segments("lit", on_sheet(figures.sides[cuts[0]], assembly)[None]))

    if plate.whole and plate.chain is None:
        member = assembly.member_of(assembly.joints.behind[joint])
        whole = plate.whole_polygon
        ray = (whole.ray_member == member.number) & (whole.ray_cut == assembly.joints.cut[joint])
        forces.append(Segments("lit", whole.rays[ray]))

    name, place = place_of(assembly, joint)
    acting = joint_figures(state, joint)
    phrases = [
        f"Joint at {place} of “{name}”".replace("Joint at the joint", "Joint"),
        f"force {figure(float(length(state.force[joint])), 'kN')}",
        f"normal {figure(acting.normal, 'kN')}",
        f"shear {figure(abs(acting.shear), 'kN')}",
    ]
    if acting.eccentricity is not None:
        half = metres(float(assembly.half_length[joint]))
        phrases.append(f"eccentricity {metres(abs(acting.eccentricity))} of {half}")
    if state.outside[joint]:
        phrases.append("would need tension")
    elif not assembly.joints.sunk[joint]:
        phrases.append("hinge" if acting.hinge else f"stress {figure(acting.stress, 'MPa')}")
    phrases.append(f"friction needed {acting.friction_needed:.2f}".replace("inf", "unlimited"))
    return Pointed(name, tuple(section), tuple(forces), "  ·  ".join(phrases), joint)


def _stone(plate: Plate, stone: int) -> Pointed:
    assembly = plate.assembly
    figures = plate.figures
    member = assembly.member_of(stone)
    index = stone - member.stones.start
    forces: tuple[Layer, ...] = ()
    course = member.work.course[index] if member is plate.member else None
    if plate.chain is not None:
        course = next(iter(np.flatnonzero(plate.chain.stones == stone)), None)
    if figures is not None and course is not None:
        load: Floats = figures.load_line[course : course + 2]
        forces = Area("lit", np.vstack([load, figures.pole])), Segments("lit", load[None])

    if plate.whole and plate.state is not None and plate.chain is None:
        place = int(np.flatnonzero(plate.whole_polygon.stones == stone)[0])
        forces = (Segments("lit", plate.whole_polygon.load_line[None, place : place + 2]),)

    weight = float(assembly.weight[stone])
    phrases = [
        f"Stone {index + 1} of {len(member.work.volume)} in “{member.part.name}”",
        f"weight {figure(weight, 'kN')}",
    ]
    equilibrium = plate.limits.equilibrium
    carried = equilibrium.load[stone, :2] + (0.0, weight * equilibrium.gravity)
    if (size := float(length(carried))) > 1e-9 * weight + 1e-12:
        phrases.append(f"load on it {figure(size, 'kN')}")
    section = (
        Area("lit", shapely.get_coordinates(assembly.polygons[stone])),
        Marks("centroid", assembly.centroid[stone][None]),
    )
    return Pointed(member.part.name, section, forces, "  ·  ".join(phrases))

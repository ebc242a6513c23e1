"""What lies under the pointer, its partner in the other diagram, and its figures."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from statics.base.drawing import USUAL_ROOM, Area, Arrows, Layer, Marks, Room, Segments, rings_in
from statics.base.geometry import Floats, Point, distance_from, distance_to, length
from statics.base.units import figure, metres
from statics.loads.load import action_of
from statics.masonry.equilibrium import Forces
from statics.masonry.places import place_of
from statics.masonry.state import State
from statics.mechanics.frames.reciprocal import Reciprocal
from statics.parts.part import Masonry, Part
from statics.parts.roles import bars_of, drawing_of, stonework
from statics.results.lines import joint_figures
from statics.results.schedule import Row, roof_rows
from statics.views.diagrams.draft import Draft
from statics.views.diagrams.following import lit_way
from statics.views.diagrams.framework import Framework
from statics.views.diagrams.plate import Plate
from statics.views.diagrams.sheet import Sheet
from statics.views.diagrams.thrust import on_sheet
from statics.views.diagrams.vaults.vault_sheet import VaultSheet
from statics.views.load_path.path import Way


@dataclass(frozen=True)
class Pointed:
    """What the pointer is on: its part, the layers that light up in each diagram, and its text."""

    # None if it is on a load, and then `load` is that load's place.
    part: str | None
    section: tuple[Layer, ...]
    forces: tuple[Layer, ...]
    text: str
    joint: int | None = None
    load: int | None = None


def in_section(plate: Sheet, point: Point, reach: float, room: Room = USUAL_ROOM) -> Pointed | None:
    """The tie, roof or joint within `reach` of the point, or else the stone or the load there.

    `room` is that of the force diagram.
    """
    if isinstance(plate, VaultSheet):
        return _edge(plate, [plate.seen_lines], point, reach, room)
    frameworks = plate.frameworks if plate.editable else filter(None, [plate.framework])
    for framework in frameworks:
        distance = distance_to(framework.lines, np.array(point))
        if framework.skeleton is not None and distance.min() <= reach:
            return _followed_roof(plate, _bar(plate, framework, int(distance.argmin())), room)
    if plate.editable:
        for part in (each for each in plate.model.parts if not isinstance(each, Masonry)):
            distance = distance_to(drawing_of(part).pick_lines(), np.array(point))
            if distance.min(initial=math.inf) <= reach:
                return _followed_roof(plate, _part(plate, part), room)
    if isinstance(plate, Draft) and (held := plate.part_at(point)) is not None:
        return Pointed(held.name, (Area("lit", stonework(held).outline),), (), f"“{held.name}”")
    if not isinstance(plate, Plate):
        return None
    assembly = plate.assembly
    stone = assembly.stone_at(point)
    if stone is None and (load := _load_at(plate, point, reach, room)):
        return load
    if stone is not None:
        # Leave the middle of a narrow stone to the stone.
        polygon = assembly.polygons[stone]
        reach = min(reach, 0.6 * polygon.area / polygon.length)
    distance = distance_to(assembly.ends, np.array(point))
    if plate.state is not None and distance.min(initial=math.inf) <= reach:
        return _joint(plate, plate.state, int(distance.argmin()), room)
    return None if stone is None else _stone(plate, stone, room)


def in_forces(plate: Sheet, point: Point, reach: float, room: Room = USUAL_ROOM) -> Pointed | None:
    """The stone whose load lies at the point on the load line, or else the ray's joint."""
    if isinstance(plate, VaultSheet):
        figures = plate.plan_and_forces(room)
        return None if figures is None else _edge(plate, figures.lines, point, reach, room)
    if (framework := plate.framework) is not None:
        if not isinstance(found := framework.reciprocal, Reciprocal):
            return None
        distance = distance_to(found.lines, np.array(point))
        return _bar(plate, framework, int(distance.argmin())) if distance.min() <= reach else None
    if not isinstance(plate, Plate) or plate.state is None:
        return None
    if (diagram := plate.force_diagram(room)) is None:
        return None
    places = diagram.map()
    if (stone := places.stone_at(point, reach / 2 if plate.whole else reach)) is not None:
        return _stone(plate, stone, room)
    joint = places.joint_at(point, reach)
    return None if joint is None else _joint(plate, plate.state, joint, room)


def _followed(plate: Plate, pointed: Pointed, way: Way, room: Room) -> Pointed:
    """What is pointed at, with a way to the ground lit up in both diagrams."""
    assert plate.path is not None
    diagram = plate.force_diagram(room)
    return replace(
        pointed,
        section=(*lit_way(plate.path, way), *pointed.section),
        forces=(*(diagram.lit_way(way) if diagram else ()), *pointed.forces),
    )


def _followed_stone(plate: Plate, pointed: Pointed, stone: int, room: Room) -> Pointed:
    """The same with the way down from a stone, if that leads through any other body."""
    if plate.path is None or len(plate.path.polygons) == 1:
        return pointed
    return _followed(plate, pointed, plate.path.way_from(plate.path.seats.of(stone)), room)


def _followed_forces(plate: Plate, pointed: Pointed, forces: Forces, room: Room) -> Pointed:
    """The same with the way down of forces from outside."""
    if plate.path is None or not forces.force.any():
        return pointed
    return _followed(plate, pointed, plate.path.way_of(forces), room)


def _followed_roof(plate: Sheet, pointed: Pointed, room: Room) -> Pointed:
    if isinstance(plate, Plate) and plate.state is not None:
        roofs = plate.masonry_analysis.roof_loads(plate.combination)
        if pointed.part in roofs:
            return _followed_forces(plate, pointed, roofs[pointed.part], room)
    return pointed


def _touches(layer: Layer, point: Point, reach: float) -> bool:
    """Whether a point is within reach of a layer's lines, or inside its area."""
    if isinstance(layer, Area):
        return distance_from(rings_in(layer.ring)[0].tolist(), point) == 0
    if isinstance(layer, Segments | Arrows):
        return bool(distance_to(layer.lines, np.array(point)).min(initial=math.inf) <= reach)
    return False


def _load_at(plate: Plate, point: Point, reach: float, room: Room) -> Pointed | None:
    """The load whose arrows or fill lie at the point. A later one lies on top."""
    for number, forces in reversed(plate.masonry_analysis.listed_loads(plate.combination).items()):
        load = plate.model.loads[number]
        layers = action_of(load).layers(plate.assembly)
        if any(_touches(layer, point, reach) for layer in layers):
            name = f"“{load.name}”" if load.name else load.noun
            text = f"{name}  ·  {figure(float(length(forces.force.sum(axis=0))), 'kN')} in all"
            lit = tuple(Arrows("way", x.lines) for x in layers if isinstance(x, Arrows))
            return _followed_forces(plate, Pointed(None, lit, (), text, load=number), forces, room)
    return None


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


def _joint(plate: Plate, state: State, joint: int, room: Room) -> Pointed:
    assembly = plate.assembly
    member = plate.member
    section: list[Layer] = [
        Segments("lit", assembly.ends[joint][None]),
        Marks("lit", on_sheet(state.point[joint][None], assembly)),
    ]
    diagram = plate.force_diagram(room)
    forces = diagram.lit_joint(joint) if diagram else []
    cuts = member.cut[(member.joints == joint) & (member.cut >= 0)]
    if plate.chain is not None:
        cuts = np.flatnonzero(plate.chain.joints == joint)
    if plate.figures is not None and len(cuts) and (plate.has_lines or plate.chain):
        section.append(Segments("lit", on_sheet(plate.figures.sides[cuts[0]], assembly)[None]))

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
    pointed = Pointed(name, tuple(section), tuple(forces), "  ·  ".join(phrases), joint)
    own = (x for x in assembly.sides[joint].tolist() if assembly.member_of(x).part.name == name)
    return _followed_stone(plate, pointed, next(own), room)


def _stone(plate: Plate, stone: int, room: Room) -> Pointed:
    assembly = plate.assembly
    member = assembly.member_of(stone)
    index = stone - member.stones.start
    diagram = plate.force_diagram(room)
    forces = tuple(diagram.lit_stone(stone)) if diagram else ()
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
    pointed = Pointed(member.part.name, section, forces, "  ·  ".join(phrases))
    return _followed_stone(plate, pointed, stone, room)


def _edge(
    sheet: VaultSheet, drawn: Sequence[Floats], point: Point, reach: float, room: Room
) -> Pointed | None:
    """The edge of a network whose line in any of these figures is at the point."""
    network, figures = sheet.network, sheet.plan_and_forces(room)
    if network is None or figures is None:
        return None
    apart = np.min([distance_to(lines, np.array(point)) for lines in drawn], axis=0)
    acts = np.abs(network.forces) > network.noise
    apart = np.where(acts, apart, np.inf)
    edge = int(apart.argmin())
    if apart[edge] > reach:
        return None
    force = float(network.forces[edge])
    level = float(np.hypot(*network.vectors[edge, :2]))
    text = (
        f"{'Compression' if force > 0 else 'Pull in the hoop'} {figure(abs(force), 'kN')}"
        f"  ·  level part {figure(level, 'kN')}"
        f"  ·  {metres(float(network.lines[edge, :, 2].mean()))} above the springing"
    )
    in_forces = np.array([lines[edge] for lines in figures.lines])
    lit = Segments("pinned", sheet.seen_lines[edge][None])
    return Pointed(sheet.focus, (lit,), (Segments("pinned", in_forces),), text)

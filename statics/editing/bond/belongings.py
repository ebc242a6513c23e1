"""Hands a part's ground, loads and removed joints on to the stones that take its place."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import shapely

from statics.base.geometry import Floats, as_point, distance_to, edges, length, unit
from statics.base.outlines import listed, real_corners
from statics.loads.load import Load, LoadOnBack, action_of
from statics.loads.point import PointLoad
from statics.loads.push import Push
from statics.masonry.assembly import Assembly, Member
from statics.masonry.no_joint import NoJoint
from statics.model.model import Model
from statics.parts.block import Block
from statics.parts.part import Masonry
from statics.parts.support import Support

# The blocks that take the place of each part, by its name.
Heirs = Mapping[str, Sequence[Block]]


def ground_of(model: Model, assembly: Assembly, names: Sequence[str]) -> list[Support]:
    """A support for the ground that these parts have without one.

    Ground above the lowest foot was a doubt, and stays one unless the user has accepted it.
    """
    lowest = assembly.ends[assembly.grounded, :, 1].min(initial=np.inf)
    accepted = {each.part for each in model.acceptances if each.doubt == "assumed ground"}
    supports = []
    for member in map(assembly.member, names):
        feet = assembly.ends[np.intersect1d(assembly.assumed, member.joints)]
        is_doubted = len(assembly.members) > 1 and member.part.name not in accepted
        for line in (*feet, *_other_feet(assembly, member, feet)):
            is_raised = bool(line[:, 1].min() > lowest + assembly.gaps.grain)
            supports.append(Support(line=listed(line), assumed=is_raised and is_doubted))
    return supports


def _other_feet(assembly: Assembly, member: Member, feet: Floats) -> list[Floats]:
    """The soles that touch nothing, and are level with a wall's feet to within the gap.

    A surveyed wall with a door may stand on its lower jamb alone, which single stones cannot.
    """
    if not len(feet) or member.part.spans:
        return []
    grain = assembly.gaps.grain
    ring = member.work.outline
    sides = edges(ring[real_corners(ring, grain / 2)])
    is_sole = sides[:, 1, 0] - sides[:, 0, 0] > 2 * grain
    is_sole &= (np.abs(sides[:, :, 1] - feet[:, :, 1].min()) <= grain).all(axis=1)
    outer = member.joints[~member.holds(assembly.sides[member.joints]).all(axis=1)]
    known = np.concatenate([assembly.ends[outer], *assembly.removed])
    return [sole for sole in sides[is_sole] if distance_to(known, sole.mean(axis=0)).min() > grain]


def loads_on_stones(
    model: Model, assembly: Assembly, heirs: Heirs, taken: set[str]
) -> tuple[list[Load], list[str]]:
    """The model's loads with none that names a part that has gone, and remarks on the changes."""
    gone = [part for part in model.parts if part.name in heirs]
    masonry = [part.name for part in model.parts if isinstance(part, Masonry)]
    loads: list[Load] = []
    remarks = []
    for load in model.loads:
        part = next((each for each in gone if action_of(load).lies_on(each)), None)
        if part is None:
            loads.append(load)
            continue
        if isinstance(load, Push) and masonry == [part.name]:
            loads.append(replace(load, on=None))
            continue
        shares: list[Load]
        if isinstance(load, Push):
            shares = [replace(load, on=block.name) for block in heirs[part.name]]
            outcome = "a push on each stone"
        else:
            assert isinstance(load, LoadOnBack)
            shares = list(_as_point_loads(load, assembly, heirs[part.name]))
            outcome = "a point load on each voussoir" if shares else "nothing, as it weighs nothing"
        numbered = (f"{load.name} {n}" for n in itertools.count(1))
        free = (name for name in numbered if name not in taken)
        for share in shares:
            loads.append(replace(share, name=next(free) if load.name else None))
            taken.add(loads[-1].name or "")
        remark = f"The {load.noun.lower()} on “{part.name}” becomes {outcome}."
        if load.case == "live" and len(shares) > 1:
            remark += " As live loads, these come and go one by one."
        remarks.append(remark)
    return loads, remarks


def _as_point_loads(load: Load, assembly: Assembly, blocks: Sequence[Block]) -> list[PointLoad]:
    """The resultant on each voussoir of a load whose forces are parallel."""
    forces = action_of(load).forces(assembly)
    ring = shapely.union_all([shapely.Polygon(block.outline) for block in blocks])
    loads = []
    for stone in np.unique(forces.stone).tolist():
        own = forces.stone == stone
        sizes = length(forces.force[own])
        if not sizes.any():
            continue
        force = forces.force[own].sum(axis=0)
        at = np.average(forces.at[own], axis=0, weights=sizes)
        # It slides along its line into the voussoir, or the wall over that would take it.
        way = unit(force) * assembly.extent
        inside = shapely.LineString([at - way, at + way]) & assembly.polygons[stone] & ring
        if inside.length:
            at = shapely.get_coordinates(inside.centroid)[0]
        loads.append(
            PointLoad(
                at=as_point(at.round(6)), force=as_point(force.round(6) + 0.0), case=load.case
            )
        )
    return loads


def no_joints_of_stones(model: Model, assembly: Assembly, heirs: Heirs) -> list[NoJoint]:
    """The removed joints, each as one for every two stones that meet along it."""
    grain = assembly.gaps.grain
    shapes = {member.part.name: member.work.shape for member in assembly.members}

    def stones_along(name: str, lines: Floats) -> list[tuple[str, shapely.Geometry]]:
        """Each stone of a part that touches the lines, with the stretch of them that it does."""
        stones = {block.name: shapely.Polygon(block.outline) for block in heirs.get(name, ())}
        joint = shapely.MultiLineString(lines.tolist())
        return [
            (stone, joint & shape.buffer(grain))
            for stone, shape in (stones or {name: shapes[name]}).items()
            if shape.dwithin(joint, grain)
        ]

    no_joints = []
    for no_joint, lines in zip(model.no_joints, assembly.removed, strict=True):
        if not any(name in heirs for name in no_joint.between):
            no_joints.append(no_joint)
            continue
        for sides in itertools.product(*(stones_along(x, lines) for x in no_joint.between)):
            common = shapely.intersection_all([stretch for _, stretch in sides])
            # Two stones that meet only at a corner have twice the grain in common.
            if common.length > 2.001 * grain:
                at = as_point(shapely.get_coordinates(common.centroid)[0].round(4))
                no_joints.append(NoJoint(between=tuple(name for name, _ in sides), at=at))
    return no_joints

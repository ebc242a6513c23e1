"""Corrects the joints that were found: removes one, puts it back, or grounds a face."""

from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np

from statics.base.geometry import Floats, Point, as_point, distance_to, edges
from statics.base.outlines import real_corners
from statics.changes.records import assembly_of
from statics.masonry.assembly import Member
from statics.masonry.no_joint import NoJoint
from statics.model.model import Model
from statics.parts.part import flipped
from statics.parts.support import Support

Change = Literal["remove this joint", "remove this ground", "put this back", "ground this face"]


class Target(NamedTuple):
    """What a click would change."""

    change: Change
    lines: Floats
    # This is the index of the joint, or of the entry among the model's removed joints.
    number: int = -1


def _groundable_faces(member: Member, grain: float) -> Floats:
    """Return the faces that ground can hold: an arch's ends, or other masonry's straight sides."""
    work = member.work
    if member.part.spans:
        return work.faces.lines[work.faces.cut >= 0]
    return edges(work.outline[real_corners(work.outline, grain / 2)])


def target_at(model: Model, point: Point) -> Target:
    """Return the nearest joint between parts, ground joint, removed joint or free face."""
    assembly = assembly_of(model)
    at = np.array(point)
    grain = assembly.gaps.grain
    choices: list[tuple[float, Target]] = []
    for number, lines in enumerate(assembly.removed):
        if len(lines):
            choices.append((distance_to(lines, at).min(), Target("put this back", lines, number)))
    behind, ahead = assembly.sides.T
    found = (ahead < 0) | (assembly.stone_member[behind] != assembly.stone_member[ahead])
    if found.any():
        distances = np.where(found, distance_to(assembly.ends, at), np.inf)
        joint = int(distances.argmin())
        change: Change = "remove this ground" if ahead[joint] < 0 else "remove this joint"
        choices.append((distances[joint], Target(change, assembly.ends[joint][None], joint)))
    sides = np.concatenate([_groundable_faces(member, grain) for member in assembly.members])
    distances = distance_to(sides, at)
    # A joint lies up to a gap from its faces, and comes before them.
    face = Target("ground this face", sides[distances.argmin()][None])
    choices.append((distances.min() + 2 * grain, face))
    return min(choices, key=lambda choice: choice[0])[1]


def with_click(model: Model, point: Point) -> Model:
    """Return the model as a click there changes it, on both sides if the mirror is on."""
    target = target_at(model, point)
    changed = _changed(model, target)
    if model.view.mirror is None:
        return changed
    image = flipped(as_point(target.lines[0].mean(axis=0)), model.view.mirror)
    twin = target_at(changed, image)
    is_at_image = distance_to(twin.lines, np.array(image)).min() <= assembly_of(model).gaps.grain
    return _changed(changed, twin) if is_at_image and twin.change == target.change else changed


def _changed(model: Model, target: Target) -> Model:
    if target.change == "ground this face":
        return with_ground(model, target.lines)
    if target.change == "put this back":
        kept = [each for i, each in enumerate(model.no_joints) if i != target.number]
        return replace(model, no_joints=kept)
    assembly = assembly_of(model)
    line = target.lines[0]
    if target.change == "remove this ground":
        # A support that holds nothing else goes altogether.
        near = 2 * assembly.gaps.grain
        kept_supports = [
            support
            for support in model.supports
            if max(distance_to(line[None], np.array(end))[0] for end in support.line) > near
        ]
        if len(kept_supports) < len(model.supports):
            return replace(model, supports=kept_supports)
    stones = [stone for stone in assembly.sides[target.number] if stone >= 0]
    between = tuple(assembly.member_of(stone).part.name for stone in stones)
    removed = NoJoint(between=between, at=as_point(line.mean(axis=0).round(4)))
    return replace(model, no_joints=(*model.no_joints, removed))


def with_ground(model: Model, lines: Floats) -> Model:
    """Return the model with fixed ground along these faces."""
    supports = [Support(line=tuple(map(as_point, line.round(7) + 0.0))) for line in lines]
    return replace(model, supports=(*model.supports, *supports))

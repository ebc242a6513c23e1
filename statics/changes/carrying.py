"""Takes along all that lies on a part, or names it, as that part changes."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from statics.analysis.frame_analysis import frame_analysis_of
from statics.base.geometry import Floats, Point, as_point, distance_to, edges, share_along
from statics.base.handles import tidy
from statics.base.record import edited, replace_unchecked
from statics.loads.load import Load, action_of
from statics.masonry.no_joint import NoJoint
from statics.model.annotations import Dimension
from statics.model.lesson import with_owners_renamed
from statics.model.model import Model
from statics.parts.framed import Framed, framed_of
from statics.parts.part import Masonry, Part, without_own_line
from statics.parts.roles import drawing_of, stonework
from statics.parts.solid import Solid, solid_of

# A note or a dimension belongs to a part that is within this share of the part's size.
NEAR = 0.02


def lines_of(part: Part) -> Floats:
    """The straight lines that make up a part: its outline, its joints or its bars."""
    if isinstance(part, Solid):
        return edges(solid_of(part).outline_ring())
    return stonework(part).cuts if isinstance(part, Masonry) else drawing_of(part).pick_lines()


def shape_of(part: Part) -> BaseGeometry:
    if isinstance(part, Masonry):
        return stonework(part).shape
    return shapely.MultiLineString(drawing_of(part).pick_lines().tolist())


def part_under(parts: Sequence[Part], point: Point) -> int | None:
    """The index of the part that a point lies on or close to, if there is one."""
    shapes = np.array([shape_of(part) for part in parts])
    if not len(shapes):
        return None
    apart = shapely.distance(shapes, shapely.Point(point))
    bounds = shapely.bounds(shapes)
    nearest = int(apart.round(6).argmin())
    size = float((bounds[nearest, 2:] - bounds[nearest, :2]).max())
    return nearest if apart[nearest] <= NEAR * size else None


def carried_point(point: Point, before: Part, after: Part) -> Point:
    """Where a point on a part goes: it keeps its place beside the nearest of the part's lines."""
    old, new = lines_of(before), lines_of(after)
    at = np.array(point)
    if old.shape == new.shape:
        nearest = int(distance_to(old, at).argmin())
        start, end = new[nearest] - old[nearest]
        x, y = at + start + share_along(old[nearest], at) * (end - start)
    else:
        low, new_low = (lines.min(axis=(0, 1)) for lines in (old, new))
        size, new_size = (np.ptp(lines, axis=(0, 1)) for lines in (old, new))
        x, y = new_low + (at - low) * new_size / np.maximum(size, 1e-9)
    return tidy(round(x, 6)), tidy(round(y, 6))


def _annotations(model: Model, parts: Sequence[Part]) -> Model:
    """The model with its notes and dimensions where these new parts take them."""

    def carried(point: Point) -> Point:
        index = part_under(model.parts, point)
        if index is None or parts[index] is model.parts[index]:
            return point
        return carried_point(point, model.parts[index], parts[index])

    def stretched(dimension: Dimension) -> Dimension:
        first, last = map(carried, dimension.between)
        return dimension if first == last else replace(dimension, between=(first, last))

    notes = [replace(note, at=carried(note.at)) for note in model.notes]
    return replace(model, notes=notes, dimensions=list(map(stretched, model.dimensions)))


def _load(load: Load, moved: Sequence[tuple[Masonry, Masonry]]) -> Load:
    """A load as the first part that moves it leaves it. Each pair is before and after."""
    for before, after in moved:
        carried = action_of(load).carried(before, after)
        if carried != load:
            return carried
    return load


def _loads(model: Model, parts: Sequence[Part], on_masonry: bool) -> list[Load]:
    moved = [
        (without_own_line(old), without_own_line(new))
        for old, new in zip(model.parts, parts, strict=True)
        if on_masonry and old is not new and isinstance(old, Masonry) and isinstance(new, Masonry)
    ]
    loads = [_load(load, moved) for load in model.loads]
    for index, (part, _, load) in frame_analysis_of(model).taken.items():
        after = parts[[each.name for each in model.parts].index(part.name)]
        assert isinstance(after, Framed)
        loads[index] = edited(load, "at", framed_of(part).node_after(load.at, after))
    return loads


def _no_joint(no_joint: NoJoint, before: Sequence[Part], after: Sequence[Part]) -> NoJoint:
    """A removed joint with its parts' new names, and at its old place on the first."""
    now = {old.name: (old, new) for old, new in zip(before, after, strict=True)}
    old, new = now[no_joint.between[0]]
    assert isinstance(old, Masonry)
    assert isinstance(new, Masonry)
    low, high = stonework(old).box
    new_low, new_high = stonework(new).box
    at = new_low + (no_joint.at - low) / (high - low) * (new_high - new_low)
    between = tuple(now[name][1].name for name in no_joint.between)
    return NoJoint(between=between, at=as_point(at.round(4)))


def with_references_renamed(model: Model, renamed: Mapping[str, str]) -> Model:
    """The model with the new names in its accepted doubts, its study, its steps and its lesson."""
    acceptances = [
        replace_unchecked(
            each,
            part=renamed.get(each.part, each.part),
            subject=renamed.get(each.subject, each.subject),
        )
        for each in model.acceptances
    ]
    study, steps = model.study, model.construction
    return replace(
        model,
        acceptances=acceptances,
        study=study and replace(study, part=renamed.get(study.part or "", study.part)),
        construction=steps and replace(steps, part=renamed.get(steps.part or "", steps.part)),
        lesson=model.lesson and with_owners_renamed(model.lesson, renamed),
    )


def with_all_carried(model: Model, parts: Sequence[Part], *, carry_loads: bool) -> Model:
    """The model with these parts in place of its own, one for one.

    Loads on masonry move with it only if `carry_loads` is true.
    """
    loads = _loads(model, parts, carry_loads)
    no_joints = [_no_joint(each, model.parts, parts) for each in model.no_joints]
    pairs = zip(model.parts, parts, strict=True)
    if renamed := {old.name: new.name for old, new in pairs if old.name != new.name}:
        model = with_references_renamed(model, renamed)
    if model.notes or model.dimensions:
        model = _annotations(model, parts)
    return replace(model, parts=parts, loads=loads, no_joints=no_joints)

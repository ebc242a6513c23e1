"""Takes along all that lies on a part, or names it, as that part changes."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from statics.analysis.frame_analysis import frame_analysis_of
from statics.base.geometry import Floats, Point, as_point, distance_to, edges, length, share_along
from statics.base.handles import tidy
from statics.base.record import edited, replace_unchecked
from statics.changes.outline_points import point_in_solid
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


def _parts_at(parts: Sequence[Part], point: Point) -> dict[int, bool]:
    """The parts that a point lies on or closest to, and whether it is at a corner of each."""
    shapes = np.array([shape_of(part) for part in parts])
    if not len(shapes):
        return {}
    apart = shapely.distance(shapes, shapely.Point(point))
    return {
        i: bool(length(lines_of(parts[i]) - point).min() <= apart[i] + 1e-6)
        for i in np.flatnonzero(apart <= apart.min() + 1e-6).tolist()
        if apart[i] <= _reach(parts[i])
    }


def _reach(part: Part) -> float:
    """How far from a part a point may lie, and still belong to it."""
    left, bottom, right, top = shape_of(part).bounds
    return NEAR * max(right - left, top - bottom)


def parts_under(parts: Sequence[Part], points: Sequence[Point]) -> list[int | None]:
    """For each point of a note or a dimension, the index of the part that it belongs to, if any.

    Where parts meet, that is the one with a corner there; then the one that has the other points
    too; and then the upper. The order of the parts must not decide, since a paste changes it.
    """
    found = [_parts_at(parts, point) for point in points]

    def owner(at: dict[int, bool]) -> int | None:
        def claim(index: int) -> tuple[bool, int, float, float]:
            left, bottom, _, _ = shape_of(parts[index]).bounds
            return at[index], sum(index in each for each in found), bottom, left

        return max(at, key=claim, default=None)

    return list(map(owner, found))


def _beside_its_line(point: Point, before: Part, after: Part) -> Point:
    """Where a point goes if it keeps its place beside the nearest of a part's joints or bars."""
    old, new = lines_of(before), lines_of(after)
    at = np.array(point)
    if old.shape == new.shape:
        nearest = int(distance_to(old, at).argmin())
        start, end = new[nearest] - old[nearest]
        return as_point(at + start + share_along(old[nearest], at) * (end - start))
    low, new_low = (lines.min(axis=(0, 1)) for lines in (old, new))
    size, new_size = (np.ptp(lines, axis=(0, 1)) for lines in (old, new))
    return as_point(new_low + (at - low) * new_size / np.maximum(size, 1e-9))


def carried_point(point: Point, before: Part, after: Part) -> Point:
    """Where a point on a part goes. It is never left further from the part than it was."""
    if isinstance(before, Solid) and isinstance(after, Solid):
        x, y = point_in_solid(point, before, after, _reach(before))
    else:
        x, y = _beside_its_line(point, before, after)
    way = shapely.shortest_line(shape_of(after), shapely.Point(x, y))
    allowed = shape_of(before).distance(shapely.Point(point))
    if way.length > allowed + 1e-5:
        x, y = way.interpolate(allowed).coords[0]
    return tidy(round(x, 6)), tidy(round(y, 6))


def _annotations(model: Model, parts: Sequence[Part]) -> Model:
    """The model with its notes and dimensions where these new parts take them."""

    def carried(points: Sequence[Point]) -> Iterator[Point]:
        for point, index in zip(points, parts_under(model.parts, points), strict=True):
            if index is None or parts[index] is model.parts[index]:
                yield point
            else:
                yield carried_point(point, model.parts[index], parts[index])

    def stretched(dimension: Dimension) -> Dimension:
        first, last = carried(dimension.between)
        return dimension if first == last else replace(dimension, between=(first, last))

    notes = [replace(note, at=next(carried([note.at]))) for note in model.notes]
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

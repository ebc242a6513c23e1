"""Mirror images among a model's parts. Twins are told by their shape, so files need no links."""

import functools
from collections.abc import Sequence

import numpy as np

from statics.base.geometry import aligned, as_point
from statics.base.record import fields_in_use, replace_unchecked
from statics.parts.outlined import Outlined, outlined_of
from statics.parts.part import Part, flipped
from statics.parts.roles import drawing_of, editing_of
from statics.parts.solid import Solid, solid_of


def rounded(value: object) -> object:
    """Return a value without the last digits of its numbers, so that it can be compared."""
    if isinstance(value, tuple):
        return tuple(map(rounded, value))
    return round(value, 5) + 0.0 if isinstance(value, float) else value


def _likeness(part: Part) -> object:
    """Return a key that is equal for parts of the same kind, shape, place and stone."""
    values = {key: rounded(getattr(part, key)) for key in fields_in_use(part)}
    for key in ("outline", "plan_outline", "ends"):
        if isinstance(points := values.get(key), tuple):
            values[key] = tuple(sorted(points))
    return part.kind, tuple(
        value for key, value in values.items() if key not in ("name", "through")
    )


@functools.lru_cache(maxsize=512)
def _both_ways(part: Part, axis: float) -> tuple[object, object]:
    """Return the likeness of a part, and that of its mirror image."""
    return _likeness(part), _likeness(editing_of(part).mirrored(axis))


def twins(parts: Sequence[Part], axis: float) -> dict[int, int]:
    """Map the index of each part that has a mirror image to its twin's, or its own on the axis."""
    each = [_both_ways(part, axis) for part in parts]
    index = {likeness: i for i, (likeness, _) in enumerate(each)}
    return {
        i: i if own == image else index[image]
        for i, (own, image) in enumerate(each)
        if image in index
    }


def middle_of(part: Part) -> float:
    """Return the x half way between a part's ends, or between the faces of a solid."""
    if isinstance(part, Solid):
        across = solid_of(part).outline_ring()[:, 0].tolist()
    else:
        anchors = editing_of(part).anchors()
        across = [x for x, _ in anchors] or drawing_of(part).pick_lines()[..., 0].ravel().tolist()
    return float(min(across) + max(across)) / 2


def image_of(part: Part, axis: float, twin: Part) -> Part:
    """Return a part mirrored, with the name and the user's line of the twin that it replaces."""
    kept = {key: getattr(twin, key) for key in ("name", "through") if hasattr(twin, key)}
    image = editing_of(part).mirrored(axis)
    if isinstance(image, Outlined) and isinstance(twin, Outlined):
        # What is attached follows an outline corner by corner, so the twin keeps their order.
        corners, old = np.array(image.outline), np.array(twin.outline)
        if corners.shape == old.shape:
            kept["outline"] = tuple(map(as_point, aligned(corners, old)))
    return replace_unchecked(image, **kept)


def centred(before: Part, after: Part, axis: float) -> Part:
    """Return a part that lies across the axis, with a change to one side made on the other too."""
    if isinstance(before, Solid) and isinstance(after, Solid):
        return _centred_solid(before, after, axis)
    old_anchors = editing_of(before).anchors()
    anchors = editing_of(after).anchors()
    if len(old_anchors) != 2 or len(anchors) != 2:
        return after
    if not (before.pushes and before.spans) and old_anchors == anchors:
        return after
    old_left, old_right = old_anchors
    left, right = anchors
    keeps_span = abs((right[0] - left[0]) - (old_right[0] - old_left[0])) < 1e-7
    if keeps_span and left[0] != old_left[0]:
        left = old_left[0], left[1]  # Moved as a whole, it can only go up or down.
    elif (left[0] == old_left[0] and right[0] != old_right[0]) or left == old_left:
        left = flipped(right, axis)
    return editing_of(after).with_anchors([left, flipped(left, axis)])


def _centred_solid(before: Solid, after: Solid, axis: float) -> Part:
    if (shift := solid_of(before).shift_to(after)) is not None:
        return editing_of(after).moved((-shift[0], 0.0))
    if not (isinstance(before, Outlined) and isinstance(after, Outlined)):
        return editing_of(after).moved((axis - middle_of(after), 0.0))
    if len(before.outline) != len(after.outline):
        return after
    corners = list(after.outline)
    old = np.array(before.outline)
    for was, now in zip(before.outline, after.outline, strict=True):
        if was != now:
            image = int(np.abs(old - flipped(was, axis)).sum(axis=1).argmin())
            is_on_axis = before.outline[image] == was
            corners[image] = (axis, now[1]) if is_on_axis else flipped(now, axis)
    return outlined_of(after).with_outline(corners)

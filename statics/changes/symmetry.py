"""Mirror images among a model's parts. Twins are told by their shape, so files need no links."""

import functools
from collections.abc import Sequence

import numpy as np

from statics.base.record import fields_in_use
from statics.parts.part import Part, flipped
from statics.parts.solid import Outlined, Solid


def _rounded(value: object) -> object:
    if isinstance(value, tuple):
        return tuple(map(_rounded, value))
    return round(value, 5) + 0.0 if isinstance(value, float) else value


def _likeness(part: Part) -> object:
    values = {key: _rounded(getattr(part, key)) for key in fields_in_use(part)}
    for key in ("outline", "plan_outline", "ends"):
        if isinstance(points := values.get(key), tuple):
            values[key] = tuple(sorted(points))
    return part.kind, tuple(
        value for key, value in values.items() if key not in ("name", "through")
    )


@functools.lru_cache(maxsize=512)
def _both_ways(part: Part, axis: float) -> tuple[object, object]:
    return _likeness(part), _likeness(part._mirrored(axis))


def twins(parts: Sequence[Part], axis: float) -> dict[int, int]:
    """For each part that has a mirror image, its index; a part on the axis is its own."""
    each = [_both_ways(part, axis) for part in parts]
    index = {likeness: i for i, (likeness, _) in enumerate(each)}
    return {
        i: i if own == image else index[image]
        for i, (own, image) in enumerate(each)
        if image in index
    }


def image_of(part: Part, axis: float, twin: Part) -> Part:
    """The part mirrored, with the name and own line of the twin that it replaces."""
    kept = {key: getattr(twin, key) for key in ("name", "through") if hasattr(twin, key)}
    return part._mirrored(axis)._as_is(**kept)


def centred(before: Part, after: Part, axis: float) -> Part:
    """A part that lies across the axis, with a change to one side made on the other too."""
    if isinstance(before, Solid) and isinstance(after, Solid):
        if (shift := before._shift_to(after)) is not None:
            return after._moved((-shift[0], 0.0))
        if not (isinstance(before, Outlined) and isinstance(after, Outlined)):
            x = after._ring()[:, 0]
            return after._moved((axis - float(x.min() + x.max()) / 2, 0.0))
        if len(before.outline) != len(after.outline):
            return after
        corners, old = list(after.outline), np.array(before.outline)
        for was, now in zip(before.outline, after.outline, strict=True):
            if was != now:
                image = int(np.abs(old - flipped(was, axis)).sum(axis=1).argmin())
                corners[image] = (
                    (axis, now[1]) if before.outline[image] == was else flipped(now, axis)
                )
        return after._with(corners)
    if {len(before._anchors()), len(after._anchors())} != {2} or (
        not before.pushes and before._anchors() == after._anchors()
    ):
        return after
    (old_left, old_right), (left, right) = before._anchors(), after._anchors()
    if abs((right[0] - left[0]) - (old_right[0] - old_left[0])) < 1e-7 and left[0] != old_left[0]:
        left = old_left[0], left[1]  # moved as a whole, it can only go up or down
    elif (left[0] == old_left[0] and right[0] != old_right[0]) or left == old_left:
        left = flipped(right, axis)
    return after._anchored([left, flipped(left, axis)])

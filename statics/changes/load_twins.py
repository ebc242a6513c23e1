"""Which part a load belongs to, and the mirror images of loads."""

import functools
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import shapely

from statics.analysis.frame_analysis import frame_analysis_of
from statics.base.record import values_of
from statics.changes import symmetry
from statics.changes.carrying import shape_of
from statics.loads.load import Load, LoadOnBack, action_of
from statics.loads.point import PointLoad
from statics.mechanics.combinations import WINDS
from statics.model.model import Model
from statics.parts.part import Masonry

_OTHER_WIND = dict(zip(WINDS, reversed(WINDS), strict=True))


def bearers_of(model: Model) -> list[int | None]:
    """For each load, the index of the part that it lies on or nearest to."""
    number = {part.name: i for i, part in enumerate(model.parts)}
    taken = frame_analysis_of(model).taken
    masonry = [i for i, part in enumerate(model.parts) if isinstance(part, Masonry)]
    shapes = np.array([shape_of(model.parts[i]) for i in masonry])

    def bearer(index: int, load: Load) -> int | None:
        if index in taken:
            return number[taken[index][0].name]
        if isinstance(load, PointLoad) and masonry:
            return masonry[int(shapely.distance(shapes, shapely.Point(load.at)).round(6).argmin())]
        return next((i for i, x in enumerate(model.parts) if action_of(load).lies_on(x)), None)

    return [bearer(index, load) for index, load in enumerate(model.loads)]


def on_renamed(load: Load, names: Mapping[str, str]) -> Load:
    """A load that lies on one of these parts, laid on the part whose name that one maps to."""
    if isinstance(load, LoadOnBack) and load.on and load.on in names:
        return replace(load, on=names[load.on])
    return load


def flipped_load(load: Load, axis: float) -> Load:
    """A load's mirror image. A wind's image blows from the other side."""
    return replace(action_of(load).mirrored(axis), case=_OTHER_WIND.get(load.case, load.case))


def image_of(model: Model, load: Load) -> Load | None:
    """A load's image in the model's mirror, unnamed; or None if nothing is there to bear it."""
    axis = model.view.mirror
    if axis is None:
        return None
    twins = symmetry.twins(model.parts, axis)
    (bearer,) = bearers_of(replace(model, loads=(load,), combinations=()))
    if bearer not in twins:
        return None
    names = {model.parts[one].name: model.parts[other].name for one, other in twins.items()}
    return on_renamed(replace(flipped_load(load, axis), name=None), names)


def are_alike(one: Load, other: Load) -> bool:
    """Whether two loads are the same but for their names."""
    first, second = (
        symmetry.rounded(tuple((values_of(x) | {"name": ""}).values())) for x in (one, other)
    )
    return one.kind == other.kind and first == second


# Each frame of a drag asks this of the model as it was at the press.
@functools.lru_cache(maxsize=2)
def twin_of(model: Model, index: int) -> int | None:
    """The index of another load that mirrors this one, if the mirror is on and there is one."""
    image = image_of(model, model.loads[index])
    if image is None or are_alike(image, model.loads[index]):
        return None
    return next((i for i, load in enumerate(model.loads) if are_alike(load, image)), None)


def with_images(model: Model, loads: list[Load]) -> Model:
    """The model with the mirror image of each of these loads, where it has none yet."""
    images = [image for load in loads if (image := image_of(model, load)) is not None]
    new = [x for x in images if not any(are_alike(x, load) for load in model.loads)]
    return replace(model, loads=(*model.loads, *new)) if new else model

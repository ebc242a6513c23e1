"""The handles of a whole model, and what a drag or a nudge of one makes of it."""

import math
from dataclasses import dataclass, replace
from typing import Any

from statics.diagrams.plate import Plate
from statics.editing import mine
from statics.editing.records import Address, address_of, analysed, with_record
from statics.errors import ModelError
from statics.geometry import Point
from statics.handles import Grid, Handle
from statics.model import Model

# Beyond this many loads, only the selected one shows its handles.
MOST_LOADS_WITH_HANDLES = 12


@dataclass(frozen=True)
class Grip:
    """A handle, and the record that dragging it selects."""

    owner: Address
    handle: Handle[Model]

    @property
    def key(self) -> tuple[Address, str]:
        return self.owner, self.handle.key


def _grip(model: Model, owner: Address, handle: Handle[Any]) -> Grip:
    def move(to: Point, grid: Grid) -> Model:
        return with_record(model, owner, handle.move(to, grid))

    return Grip(owner, replace(handle, move=move))


def section_grips(plate: Plate, selected: Address) -> list[Grip]:
    model, part = plate.model, address_of(plate.model, plate.focus)
    grips = [_grip(model, part, handle) for handle in model.parts[part.number]._handles()]
    for index, load in enumerate(model.loads):
        owner = Address("loads", index)
        if owner == selected or len(model.loads) <= MOST_LOADS_WITH_HANDLES:
            grips += [_grip(model, owner, handle) for handle in load._handles(plate.assembly)]
    return grips + [Grip(part, handle) for handle in mine.point_handles(plate)]


def force_grips(plate: Plate) -> list[Grip]:
    pole = mine.pole_handle(plate)
    return [] if pole is None else [Grip(address_of(plate.model, plate.focus), pole)]


def line_grip(plate: Plate, point: Point, reach: float) -> Grip | None:
    handle = mine.line_handle(plate, point, reach)
    return None if handle is None else Grip(address_of(plate.model, plate.focus), handle)


def _valid(handle: Handle[Model], to: Point, grid: Grid) -> Model | None:
    try:
        model = handle.move(to, grid)
        analysed(model)
    except ModelError:
        return None
    return model


def dragged(handle: Handle[Model], to: Point, grid: Grid) -> Model | None:
    """The model with the handle at the point, or as near as a valid shape allows."""
    if (model := _valid(handle, to, grid)) is not None:
        return model
    (x, y), good, bad = handle.at, 0.0, 1.0
    while (bad - good) * math.dist(handle.at, to) > grid.step / 8:
        share = (good + bad) / 2
        found = _valid(handle, (x + share * (to[0] - x), y + share * (to[1] - y)), grid)
        good, bad, model = (good, share, model) if found is None else (share, bad, found)
    return model


def nudged(handle: Handle[Model], way: Point, grid: Grid) -> Model | None:
    """The model after the least move that way that changes anything."""
    if handle.axis is not None:
        along = way[0] * handle.axis[0] + way[1] * handle.axis[1]
        # Across its track, up and right mean more.
        sign = math.copysign(1.0, along if abs(along) > 0.3 else way[0] + way[1])
        way = sign * handle.axis[0], sign * handle.axis[1]
    (x, y), still = handle.at, _valid(handle, handle.at, grid)
    distance = grid.step / (200 if grid.free else 20)
    for _ in range(40):
        model = _valid(handle, (x + distance * way[0], y + distance * way[1]), grid)
        if model is None or model != still:
            return model
        distance *= 1.3
    return None

"""The handles of a whole model, and what a drag or a nudge of one makes of it."""

import math
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from statics.analysis.frame_analysis import frame_analysis_of
from statics.base.errors import ModelError
from statics.base.geometry import Floats, Point, edges
from statics.base.handles import Grid, Handle
from statics.changes.attachment import holds_of
from statics.changes.records import UNDERLAY, Address, address_of, analysed, record_at, with_record
from statics.editing import own_line as mine
from statics.editing.adding import with_new_parts
from statics.editing.underlays import magnets_of
from statics.loads.load import action_of
from statics.model.crack import crack_handles
from statics.model.model import Model
from statics.model.underlay import underlay_handles
from statics.parts.part import Part
from statics.parts.roles import Sketch, editing_of, stonework
from statics.parts.solid import Solid
from statics.parts.support import support_handles
from statics.views.diagrams.plate import Plate
from statics.views.diagrams.sheet import Sheet
from statics.views.teaching.course import step_of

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


def magnets(model: Model, but: int | None = None) -> Floats:
    """The level of the ground and the edges of piers, without those that move with a part."""
    holds = holds_of(tuple(model.parts), model.gap)
    moving: set[int | None] = {but}
    if but is not None and model.view.attach and model.parts[but].pushes:
        moving.update(*(holds.joined(host) for host in holds.hosts[but] if host is not None))
    elif but in holds.touches and model.view.attach:
        moving.update(
            i for i in holds.touches[but] if holds.works[i].box[0, 1] > holds.works[but].box[0, 1]
        )
    level = min((float(holds.works[i].box[0, 1]) for i in holds.solids), default=0.0)
    ground = np.array([[(-1e4, y), (1e4, y)] for y in {0.0, level}])
    return np.concatenate(
        [
            ground,
            magnets_of(model),
            *(edges(holds.works[i].outline) for i in holds.solids if i not in moving),
        ]
    )


def _grip(model: Model, owner: Address, handle: Handle[Any]) -> Grip:
    around: list[Floats] = []  # found at the first move, since most handles are never moved

    def move(to: Point, grid: Grid) -> Model:
        if not around:
            around.append(magnets(model, owner.number if owner.table == "parts" else None))
        return with_record(model, owner, handle.move(to, replace(grid, magnets=around[0])))

    key, label, at, value, _, axis, role = vars(handle).values()  # `replace` is slow for so many
    return Grip(owner, Handle(key, label, at, value, move, axis, role))


def section_grips(plate: Sheet, selected: Address) -> list[Grip]:
    if not plate.editable:
        return [Grip(selected, handle) for handle in plate.handles()]
    model, part = plate.model, selected if selected.table == "parts" else None
    if part is None and isinstance(plate, Plate) and len(plate.assembly.members) == 1:
        part = address_of(model, plate.focus)
    grips = (
        []
        if part is None
        else [_grip(model, part, h) for h in editing_of(model.parts[part.number]).handles()]
    )
    if selected.table == "supports":
        grips += [
            _grip(model, selected, h) for h in support_handles(model.supports[selected.number])
        ]
    if selected == UNDERLAY and model.underlay is not None:
        grips += [_grip(model, selected, handle) for handle in underlay_handles(model.underlay)]
    if not isinstance(plate, Plate):
        return grips
    for index, crack in enumerate(model.cracks):
        grips += [
            _grip(model, Address("cracks", index), h) for h in crack_handles(crack, plate.assembly)
        ]
    for index, load in enumerate(model.loads):
        owner = Address("loads", index)
        if index not in plate.loading.frames.taken and (
            owner == selected or len(model.loads) <= MOST_LOADS_WITH_HANDLES
        ):
            grips += [
                _grip(model, owner, handle) for handle in action_of(load).handles(plate.assembly)
            ]
    step = step_of(plate)
    if _shows_line(plate) and (model.view.line == "mine" or (step and step.line_of)):
        grips += [Grip(address_of(model, plate.focus), h) for h in mine.point_handles(plate)]
    return grips


def _shows_line(plate: Plate) -> bool:
    """A construction may not have come to it yet."""
    step = step_of(plate)
    return step is None or step.forces is None or step.line_of == plate.focus


def force_grips(plate: Sheet, selected: Address) -> list[Grip]:
    step = step_of(plate)
    grips = [Grip(selected, step.trial)] if step and step.trial else []
    if isinstance(plate, Plate) and _shows_line(plate) and (pole := mine.pole_handle(plate)):
        grips.append(Grip(address_of(plate.model, plate.focus), pole))
    return grips


def line_grip(plate: Sheet, point: Point, reach: float) -> Grip | None:
    if not (isinstance(plate, Plate) and _shows_line(plate)):
        return None
    if (handle := mine.line_handle(plate, point, reach)) is None:
        return None
    return Grip(address_of(plate.model, plate.focus), handle)


def body_grip(model: Model, owner: Address, at: Point) -> Grip:
    """Moves a whole part, and draws its feet or its ends to what they come near."""
    part = model.parts[owner.number]
    feet = editing_of(part).anchors()
    if isinstance(part, Solid):
        (left, y), (right, top) = stonework(part).box.tolist()
        feet = (left, y), (right, y), ((left + right) / 2, top)

    def move(to: Point, grid: Grid) -> Part:
        x, y = by = grid.snap_point((to[0] - at[0], to[1] - at[1]))
        for foot in feet:
            loose = foot[0] + x, foot[1] + y
            if (drawn := grid.attract(loose)) != grid.snap_point(loose):
                by = drawn[0] - foot[0], drawn[1] - foot[1]
                break
        return editing_of(part).moved(by)

    return _grip(model, owner, Handle("body", "Move", at, "", move))


def sketch_grip(model: Model, sketch: Sketch, start: Point, grid: Grid) -> Grip:
    """Draws new parts from the start to wherever it is dragged."""
    around = magnets(model)
    first = replace(grid, magnets=around).attract(start, 1.5)

    def move(to: Point, grid: Grid) -> Model:
        to = (to[0], first[1]) if sketch.usual[1] == 0 and not grid.free else to
        return with_new_parts(
            model, sketch.make(first, replace(grid, magnets=around).attract(to, 1.5))
        )

    table: Literal["parts", "supports"] = (
        "parts" if isinstance(sketch.make((0.0, 0.0), sketch.usual)[0], Part) else "supports"
    )
    return Grip(
        Address(table, len(getattr(model, table))), Handle("sketch", sketch.label, first, "", move)
    )


def with_corner(model: Model, address: Address, point: Point, reach: float) -> Model | None:
    """With a corner added to the part's outline, if the point is on that outline."""
    part = record_at(model, address)
    more = editing_of(part).with_corner(point, reach) if isinstance(part, Part) else None
    return None if more is None else with_record(model, address, more)


def without_corner(model: Model, grip: Grip) -> Model | None:
    """Without the corner that the grip holds, if it holds one."""
    part = record_at(model, grip.owner)
    fewer = editing_of(part).without_handle(grip.handle.key) if isinstance(part, Part) else None
    return None if fewer is None else with_record(model, grip.owner, fewer)


def _valid(handle: Handle[Model], to: Point, grid: Grid) -> Model | None:
    try:
        model = handle.move(to, grid)
        frame_analysis_of(model)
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

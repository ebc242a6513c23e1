"""The handles of a whole model, and what a drag or a nudge of one makes of it."""

import math
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from statics.analysis.frame_analysis import frame_analysis_of
from statics.base.errors import ModelError
from statics.base.geometry import Floats, Point, edges
from statics.base.handles import Grid, Handle
from statics.changes.attachment import attachments_of
from statics.changes.records import (
    UNDERLAY,
    WHOLE,
    Address,
    address_of,
    analysed,
    has_many_parts,
    record_at,
    with_record,
)
from statics.editing import groups, own_line
from statics.editing.adding import with_new_parts
from statics.editing.annotating import dimension_handles, note_handles
from statics.editing.underlays import magnets_of
from statics.editing.vault_handles import turning_handle, vault_handles
from statics.editing.weights import weight_handles
from statics.loads.load import action_of
from statics.model.crack import crack_handles
from statics.model.model import Model
from statics.model.underlay import underlay_handles
from statics.parts.part import Part
from statics.parts.roles import Sketch, editing_of, stonework
from statics.parts.solid import Solid
from statics.parts.support import support_handles
from statics.views.diagrams.draft import Draft
from statics.views.diagrams.plate import Plate
from statics.views.diagrams.sheet import Sheet
from statics.views.diagrams.vaults.vault_sheet import VaultSheet
from statics.views.teaching.chain import chain_of
from statics.views.teaching.course import step_of

# Beyond this many loads, only the selected one shows its handles.
MOST_LOADS_WITH_HANDLES = 12
# Of a group that is moved, only so many of the lowest feet snap.
MOST_FEET = 8

# What names a grip throughout a drag: its owner, and its handle's key.
GripKey = tuple[Address, str]


@dataclass(frozen=True)
class Grip:
    """A handle, and the record that dragging it selects."""

    owner: Address
    handle: Handle[Model]

    @property
    def key(self) -> GripKey:
        return self.owner, self.handle.key


def magnets(model: Model, *dragged: int) -> Floats:
    """Return the lines that a drag snaps to: the ground, the underlay and the edges of piers.

    The parts with the indices `dragged` are left out, with all that they move.
    """
    attachments = attachments_of(tuple(model.parts), model.gap)
    works = attachments.works
    moving = set(dragged)
    for dragged_part in dragged if model.view.attach else ():
        if model.parts[dragged_part].pushes:
            hosts = (host for host in attachments.hosts[dragged_part] if host is not None)
            moving.update(*map(attachments.joined, hosts))
        elif dragged_part in attachments.touches:
            foot = works[dragged_part].box[0, 1]
            moving.update(i for i in attachments.touches[dragged_part] if works[i].box[0, 1] > foot)
    level = min((float(works[i].box[0, 1]) for i in attachments.solids), default=0.0)
    ground = np.array([[(-1e4, y), (1e4, y)] for y in {0.0, level}])
    pier_edges = (edges(works[i].outline) for i in attachments.solids if i not in moving)
    return np.concatenate([ground, magnets_of(model), *pier_edges])


def _grip(model: Model, owner: Address, handle: Handle[Any]) -> Grip:
    """Turn a handle that gives a changed record into a grip that gives the changed model."""
    # The magnets are found at the first move, since most handles are never moved.
    around: Floats | None = None

    def move(to: Point, grid: Grid) -> Model:
        nonlocal around
        if around is None:
            around = magnets(model, *groups.numbers_in([owner], "parts"))
        return with_record(model, owner, handle.move(to, replace(grid, magnets=around)))

    return Grip(owner, replace(handle, move=move))


def _grips(model: Model, owner: Address, handles: Iterable[Handle[Any]]) -> list[Grip]:
    return [_grip(model, owner, handle) for handle in handles]


def section_grips(plate: Sheet, selected: Address, held: GripKey | None = None) -> list[Grip]:
    """Return the grips that the section shows with this selection; in a drag, the one `held`."""
    if held is None:
        return _all_section_grips(plate, selected)
    owner, key = held
    if plate.editable and owner == selected and owner.table == "parts":
        handles = editing_of(plate.model.parts[owner.number]).handles_like(key)
        if own := [handle for handle in handles if handle.key == key]:
            return _grips(plate.model, owner, own)
    return [grip for grip in _all_section_grips(plate, selected) if grip.key == held]


def _all_section_grips(plate: Sheet, selected: Address) -> list[Grip]:
    if isinstance(plate, VaultSheet):
        return [Grip(owner, handle) for owner, handle in vault_handles(plate)]
    if not plate.editable:
        return [Grip(selected, handle) for handle in plate.handles()]
    model = plate.model
    part = selected if selected.table == "parts" else None
    if part is None and isinstance(plate, Plate) and len(plate.assembly.members) == 1:
        part = address_of(model, plate.focus)
    grips = []
    if part is not None:
        grips += _grips(model, part, editing_of(model.parts[part.number]).handles())
    if selected.table == "supports":
        grips += _grips(model, selected, support_handles(model.supports[selected.number]))
    if selected.table == "notes":
        grips += _grips(model, selected, note_handles(model.notes[selected.number]))
    if selected.table == "dimensions":
        grips += _grips(model, selected, dimension_handles(model.dimensions[selected.number]))
    if selected == UNDERLAY and model.underlay is not None:
        grips += _grips(model, selected, underlay_handles(model.underlay))
    if isinstance(plate, Draft) and plate.earlier is not None and selected.table == "loads":
        with suppress(ModelError):  # it may lie on a part that is newer than that assembly
            handles = action_of(model.loads[selected.number]).handles(plate.earlier.assembly)
            grips += _grips(model, selected, handles)
    if not isinstance(plate, Plate):
        return grips
    for index, crack in enumerate(model.cracks):
        grips += _grips(model, Address("cracks", index), crack_handles(crack, plate.assembly))
    for index, load in enumerate(model.loads):
        owner = Address("loads", index)
        has_handles = owner == selected or len(model.loads) <= MOST_LOADS_WITH_HANDLES
        if has_handles and index not in plate.masonry_analysis.frames.taken:
            grips += _grips(model, owner, action_of(load).handles(plate.assembly))
    if (chain := chain_of(plate)) is not None:
        arch = address_of(model, chain.arch.part.name)
        grips += [Grip(arch, handle) for handle in weight_handles(chain)]
    step = step_of(plate)
    if _shows_line(plate) and (model.view.line == "mine" or (step and step.line_of)):
        grips += [Grip(address_of(model, plate.focus), h) for h in own_line.point_handles(plate)]
    return grips


def _shows_line(plate: Plate) -> bool:
    """True unless a construction is under way that has not yet come to the line of thrust."""
    step = step_of(plate)
    return plate.editable and (step is None or step.forces is None or step.line_of == plate.focus)


def force_grips(plate: Sheet, selected: Address, held: GripKey | None = None) -> list[Grip]:
    """Return the force diagram's grips: its pole and any trial pole; in a drag, the one `held`."""
    step = step_of(plate)
    grips = [Grip(selected, step.trial)] if step and step.trial else []
    if isinstance(plate, Plate) and _shows_line(plate) and (pole := own_line.pole_handle(plate)):
        grips.append(Grip(address_of(plate.model, plate.focus), pole))
    return [grip for grip in grips if held in (None, grip.key)]


def line_grip(plate: Sheet, point: Point, reach: float) -> Grip | None:
    """Return a grip on the line of thrust, if the point is within `reach` of that line.

    In the vault view any point is a grip, by which the vault is turned.
    """
    if isinstance(plate, VaultSheet) and plate.sliced is None:
        return Grip(address_of(plate.model, plate.focus), turning_handle(plate, point))
    if not (isinstance(plate, Plate) and _shows_line(plate)):
        return None
    if (handle := own_line.line_handle(plate, point, reach)) is None:
        return None
    return Grip(address_of(plate.model, plate.focus), handle)


def _feet(part: Part) -> Sequence[Point]:
    """The points of a part that are drawn to a magnet as it moves."""
    if not isinstance(part, Solid):
        return editing_of(part).anchors()
    (left, y), (right, top) = stonework(part).box.tolist()
    return (left, y), (right, y), ((left + right) / 2, top)


def _snapped_shift(feet: Sequence[Point], at: Point, to: Point, grid: Grid) -> Point:
    """The move from one point to another: on the grid, or so that a foot lands on a magnet."""
    x, y = by = grid.snap_point((to[0] - at[0], to[1] - at[1]))
    for foot in feet:
        loose = foot[0] + x, foot[1] + y
        if (drawn := grid.attract(loose)) != grid.snap_point(loose):
            return drawn[0] - foot[0], drawn[1] - foot[1]
    return by


def body_grip(model: Model, group: Sequence[Address], at: Point) -> Grip:
    """Return a grip that moves whole records, and snaps feet or ends to what they come near."""
    parts = groups.numbers_in(group, "parts")
    feet = sorted((x for i in parts for x in _feet(model.parts[i])), key=lambda foot: foot[1])
    if len(group) == 1 and parts:
        editing = editing_of(model.parts[parts[0]])
        feet = list(_feet(editing.part))

        def move_one(to: Point, grid: Grid) -> Part:
            return editing.moved(_snapped_shift(feet, at, to, grid))

        return _grip(model, group[0], Handle("body", "Move", at, "", move_one))
    around = magnets(model, *parts)

    def move(to: Point, grid: Grid) -> Model:
        by = _snapped_shift(feet[:MOST_FEET], at, to, replace(grid, magnets=around))
        return groups.moved(model, group, by, at)

    return Grip(group[0] if len(group) == 1 else WHOLE, Handle("body", "Move", at, "", move))


def sketch_grip(model: Model, sketch: Sketch, start: Point, grid: Grid) -> Grip:
    """Return a grip that draws new parts from `start` to wherever it is dragged."""
    around = magnets(model)
    first = replace(grid, magnets=around).attract(start, 1.5)

    def move(to: Point, grid: Grid) -> Model:
        stays_level = sketch.usual[1] == 0 and not grid.free
        if stays_level:
            to = to[0], first[1]
        last = replace(grid, magnets=around).attract(to, 1.5)
        ends = sketch.aimed(first, last, model.parts) if sketch.aimed else (first, last)
        return with_new_parts(model, sketch.make(*ends))

    if isinstance(sketch.make((0.0, 0.0), sketch.usual)[0], Part):
        owner = Address("parts", len(model.parts))
    else:
        owner = Address("supports", len(model.supports))
    return Grip(owner, Handle("sketch", sketch.label, first, "", move))


def with_corner(model: Model, address: Address, point: Point, reach: float) -> Model | None:
    """Return the model with a corner added to a part's outline, or None if the point is off it."""
    part = record_at(model, address)
    more = editing_of(part).with_corner(point, reach) if isinstance(part, Part) else None
    return None if more is None else with_record(model, address, more)


def without_corner(model: Model, grip: Grip) -> Model | None:
    """Return the model without the corner that a grip holds, or None if it holds no corner."""
    part = record_at(model, grip.owner)
    fewer = editing_of(part).without_handle(grip.handle.key) if isinstance(part, Part) else None
    return None if fewer is None else with_record(model, grip.owner, fewer)


def checked(model: Model) -> Model:
    """Return the model, or raise ModelError for a fault that shows only when its stones are cut.

    With many parts that takes too long, and is left to whoever solves it.
    """
    frame_analysis_of(model)
    if not has_many_parts(model):
        analysed(model)
    return model


def _try_move(handle: Handle[Model], to: Point, grid: Grid) -> Model | None:
    """Return the model with a handle moved, or None if that makes no valid model."""
    try:
        return checked(handle.move(to, grid))
    except ModelError:
        return None


def dragged(handle: Handle[Model], to: Point, grid: Grid) -> Model | None:
    """Return the model with a handle at a point, or as near to it as a valid shape allows.

    The result is None if no move towards the point is valid.
    """
    if (model := _try_move(handle, to, grid)) is not None:
        return model
    # Bisect the drag, between a share of it that is valid and one that is not.
    x, y = handle.at
    good, bad = 0.0, 1.0
    while (bad - good) * math.dist(handle.at, to) > grid.step / 8:
        share = (good + bad) / 2
        found = _try_move(handle, (x + share * (to[0] - x), y + share * (to[1] - y)), grid)
        if found is None:
            bad = share
        else:
            good = share
            model = found
    return model


def nudged(handle: Handle[Model], direction: Point, grid: Grid) -> Model | None:
    """Return the model after the least move that changes it, or None if there is no valid one."""
    if handle.axis is not None:
        along = direction[0] * handle.axis[0] + direction[1] * handle.axis[1]
        # For a nudge across the handle's track, up and right mean forwards.
        sign = math.copysign(1.0, along if abs(along) > 0.3 else direction[0] + direction[1])
        direction = sign * handle.axis[0], sign * handle.axis[1]
    x, y = handle.at
    unmoved = _try_move(handle, handle.at, grid)
    distance = grid.step / (200 if grid.free else 20)
    for _ in range(40):
        model = _try_move(handle, (x + distance * direction[0], y + distance * direction[1]), grid)
        if model is None or model != unmoved:
            return model
        distance *= 1.3
    return None

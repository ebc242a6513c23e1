"""The handles of the vault view: a vault's sizes, its loads, and the turning of the view."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from statics.base.errors import ModelError
from statics.base.fields import Number
from statics.base.geometry import Floats, Point, as_point, unit
from statics.base.handles import Grid, Handle, tidy
from statics.base.record import declared, edited, fields_in_use
from statics.base.units import metres
from statics.changes.records import Address, address_of, record_at, with_record
from statics.changes.values import with_value
from statics.loads.load import action_of
from statics.loads.point import PointLoad, top_of
from statics.loads.push import Push
from statics.model.model import Model
from statics.parts.roles import stones_of
from statics.views.diagrams.vaults.vault_sheet import LoadArrow, VaultSheet

Owned = tuple[Address, Handle[Model]]
_X, _Y, _Z = np.eye(3)
# A direction that is shortened to less than this on the page cannot be dragged along.
_FORESHORTENED = 0.2
# Dragging across the vault's size turns it by this many degrees.
_DEGREES = 50.0


def _sliding(
    sheet: VaultSheet, at: Floats, way: Floats, moved: Callable[[float, Grid], Model]
) -> tuple[Point, Callable[[Point, Grid], Model], Point]:
    """The place, the move and the axis of a handle that slides along a line in space."""
    seen, along = sheet.camera(at), sheet.camera(way)

    def move(to: Point, grid: Grid) -> Model:
        return moved(float((to - seen) @ along / (along @ along)), grid)

    return as_point(seen), move, as_point(unit(along))


def _places(sheet: VaultSheet) -> dict[str, tuple[Floats, Floats, float]]:
    """For each size: where its handle is, the way it slides, and how fast the size then grows."""
    shell = sheet.web.shell
    (_, rise), (half, _) = shell.profile.soffit[[0, -1]]
    across, along = shell.reach
    # The handles keep to the sides that face the viewer.
    right = -math.copysign(1.0, sheet.camera(_X)[1] or -1.0)
    front = -math.copysign(1.0, sheet.camera(_Y)[1] or 1.0)
    face = front * along * _Y if shell.form in ("cross", "barrel") else np.zeros(3)
    haunch = len(shell.profile.soffit) * 2 // 5
    (out, up), (lean, upright) = shell.profile.face(1.0)[haunch], shell.profile.normals[haunch]
    ridge = np.array([[right * across / 2, 0.0]])
    return {
        "span": (right * half * _X, right * _X, 2.0),
        "bay": (front * half * shell.stretch * _Y, front * _Y, 2.0),
        "rise": (face + rise * _Z, _Z, 1.0),
        "raised": ((rise + shell.raised + shell.thickness) * _Z, _Z, 1.0),
        "doming": (np.append(ridge, shell.height(ridge, 1.0)), _Z, 1.0),
        "thickness": (face - right * out * _X + up * _Z, -right * lean * _X + upright * _Z, 1.0),
        "backing": (front * along * _Y - right * across * _X + shell.backing * _Z, _Z, 1.0),
    }


def _size_handles(sheet: VaultSheet) -> Iterator[Owned]:
    model = sheet.model
    address = address_of(model, sheet.focus)
    part = record_at(model, address)
    fields = fields_in_use(part)

    def handle(key: str, field: Number, at: Floats, way: Floats, rate: float) -> Handle[Model]:
        value = getattr(part, key)
        value = sheet.web.shell.backing if value is None else value

        def moved(by: float, grid: Grid) -> Model:
            step = grid.step / 5 if key == "thickness" else None
            size = max(grid.snap(value + rate * by, step), 0.0)
            if key == "bay":
                return with_value(model, address, key, size)
            changed = edited(part, key, size)
            if key == "span":
                middle, springing = stones_of(sheet.member.part).web_origin()
                changed = edited(changed, "origin", (tidy(middle - size / 2), springing))
            return with_record(model, address, changed)

        seen, move, axis = _sliding(sheet, at, way, moved)
        return Handle(key, field.label, seen, metres(value), move, axis)

    for key, (at, way, rate) in _places(sheet).items():
        field = declared(type(part)).get(key)
        is_seen = math.hypot(*sheet.camera(way)) > _FORESHORTENED
        if key in fields and isinstance(field, Number) and is_seen:
            yield address, handle(key, field, at, way, rate)


def _point_handles(sheet: VaultSheet, arrow: LoadArrow, load: PointLoad) -> Iterator[Handle[Model]]:
    model = sheet.model
    address = Address("loads", arrow.number)
    shell = sheet.web.shell
    seen = sheet.camera(arrow.tip)
    size = math.hypot(*load.force)
    length = float(np.linalg.norm(arrow.tail - arrow.tip))

    def place(to: Point, grid: Grid) -> Model:
        """It keeps under the pointer, on the extrados."""
        shares = np.linspace(-1.0, 1.0, 81)
        plan = np.stack(np.meshgrid(shares, shares), axis=-1).reshape(-1, 2)
        if shell.form == "dome":
            plan = plan[np.hypot(*plan.T) <= 1]
        plan = plan * shell.reach
        points = np.column_stack([plan, np.maximum(shell.height(plan, 1.0), shell.backing)])
        # Where the near side hides the far one, it stays on the side that it was on.
        apart = np.hypot(*(sheet.camera(points) - to).T)
        apart += 0.03 * np.linalg.norm(points - arrow.tip, axis=1)
        across, along = grid.snap_point(as_point(plan[apart.argmin()]))
        x = tidy(stones_of(sheet.member.part).web_origin()[0] + across)
        moved = replace(load, at=(x, top_of(sheet.member.work, x)), along=along)
        return with_record(model, address, moved)

    def resized(by: float, grid: Grid) -> Model:
        root = 1 + by / (length - 0.12 * shell.size)
        if root < 0.01:
            raise ModelError("a load needs a size")
        times = grid.snap_size(size * root**2) / size
        force = tidy(load.force[0] * times), tidy(load.force[1] * times)
        return with_record(model, address, replace(load, force=force))

    where = f"{metres(float(arrow.tip[0]))} across, {metres(float(arrow.tip[1]))} along"
    yield Handle("place", "Place", as_point(seen), where, place, None, "load")
    way = (arrow.tail - arrow.tip) / max(length, 1e-300)
    if size and math.hypot(*sheet.camera(way)) > _FORESHORTENED:
        at, move, axis = _sliding(sheet, arrow.tail, way, resized)
        yield Handle("size", "Size", at, action_of(load).summary(), move, axis, "load")


def _push_handles(sheet: VaultSheet, arrow: LoadArrow, load: Push) -> Iterator[Handle[Model]]:
    def resized(by: float, grid: Grid) -> Model:
        share = grid.snap(load.share + by / (3 * sheet.web.shell.size), 0.005)
        return with_record(sheet.model, Address("loads", arrow.number), replace(load, share=share))

    if math.hypot(*sheet.camera(_X)) > _FORESHORTENED:
        at, move, axis = _sliding(sheet, arrow.tip, _X, resized)
        yield Handle("size", "Size", at, action_of(load).summary(), move, axis, "load")


def vault_handles(sheet: VaultSheet) -> list[Owned]:
    """Each handle of the vault view, with the record that it changes. The slices have none."""
    if sheet.sliced is not None:
        return []
    found = list(_size_handles(sheet))
    for arrow in sheet.load_arrows:
        address = Address("loads", arrow.number)
        match sheet.model.loads[arrow.number]:
            case PointLoad() as point:
                found += [(address, each) for each in _point_handles(sheet, arrow, point)]
            case Push() as push:
                found += [(address, each) for each in _push_handles(sheet, arrow, push)]
    return found


def turning_handle(sheet: VaultSheet, at: Point) -> Handle[Model]:
    """The handle that any point of the paper is: it turns the vault, and tilts it."""
    model = sheet.model
    rate = _DEGREES / sheet.web.shell.size

    def move(to: Point, grid: Grid) -> Model:
        turn = grid.snap(model.view.turn - rate * (to[0] - at[0]), 1.0)
        tilt = grid.snap(model.view.tilt - rate * (to[1] - at[1]), 1.0)
        view = replace(
            model.view, turn=tidy((turn + 180) % 360 - 180), tilt=min(max(tilt, -30), 90)
        )
        return replace(model, view=view)

    return Handle("turning", "Turn the vault", at, "", move, None, "line")

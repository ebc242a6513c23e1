"""Handles for the user's own line: its three points, its pole, and the line itself."""

import numpy as np

from statics.base.errors import ModelError
from statics.base.geometry import (
    Ints,
    Point,
    as_point,
    distance_to,
    dot,
    right_of,
    segments,
    share_along,
)
from statics.base.handles import Grid, Handle
from statics.base.units import figure, metres
from statics.changes.records import address_of, with_value, with_view
from statics.masonry import own_line
from statics.masonry.own_line import ENDS_AND_CROWN, Through
from statics.masonry.state import State
from statics.model.model import Model
from statics.views.diagrams.plate import Plate
from statics.views.diagrams.sheet import Sheet

# Twelfths take in the edges, the third points and the middle.
ACROSS_STEP = 1 / 12


def _stored(plate: Plate) -> Through | None:
    return plate.result.parts[plate.focus].own_line


def _cuts(plate: Plate) -> Ints | None:
    if not plate.has_lines or plate.state is None:
        return None
    return own_line.pinned_cuts(plate.member, _stored(plate) or ENDS_AND_CROWN)


def _shown(plate: Plate, cuts: Ints) -> Through:
    """Three points of the line that is on the screen, so that taking it over moves nothing."""
    assert plate.state is not None
    last = len(plate.member.work.cuts) - 1
    centred = tuple((round(cut / last, 6), 0.5) for cut in cuts.tolist())
    return own_line.points_of(plate.state, plate.member, cuts) or centred


def _with_line(plate: Plate, through: Through) -> Model:
    model = with_value(plate.model, address_of(plate.model, plate.focus), "through", through)
    return with_view(model, "line", "mine")


def _pressing(plate: Plate, state: State | None, cuts: Ints) -> State:
    """The state, if it is a line of thrust and not of tension."""
    lines = plate.member.work.cuts[cuts]
    if state is not None:
        normal = dot(state.across(plate.member)[cuts, :2], right_of(lines[:, 1] - lines[:, 0]))
        if np.all(normal > 0):
            return state
    raise ModelError("No line of thrust passes there.")


def with_line(plate: Sheet, line: str) -> Model:
    """The model showing another line. The first Mine starts from the line on the screen."""
    if (
        line == "mine"
        and isinstance(plate, Plate)
        and _stored(plate) is None
        and (cuts := _cuts(plate)) is not None
    ):
        return _with_line(plate, _shown(plate, cuts))
    return with_view(plate.model, "line", line)


def _point_handle(plate: Plate, through: Through, cuts: Ints, which: int) -> Handle[Model]:
    member, lines = plate.member, plate.member.work.cuts
    first = cuts[which - 1] + 1 if which else 0
    last = cuts[which + 1] - 1 if which < 2 else len(lines) - 1
    free = lines[first : last + 1]
    run = free[:, 1] - free[:, 0]
    lengthened = segments(free[:, 0] - run, free[:, 1] + run)

    def move(to: Point, grid: Grid) -> Model:
        cut = first + int(distance_to(lengthened, np.array(to)).argmin())
        across = grid.snap(float(share_along(lines[cut], np.array(to))), ACROSS_STEP)
        point = round(float(cut / (len(lines) - 1)), 6), across
        moved = (*through[:which], point, *through[which + 1 :])
        state = own_line.through_points(plate.limits, member, moved)
        _pressing(plate, state, np.array([*cuts[:which], cut, *cuts[which + 1 :]]))
        return _with_line(plate, moved)

    at = own_line.pins(member, through, cuts)[which]
    off = float(np.hypot(*(at - lines[cuts[which]].mean(axis=0))))
    value = f"{metres(off)} from the middle"
    return Handle(f"point {which}", "My line", as_point(at), value, move, role="line")


def point_handles(plate: Plate) -> list[Handle[Model]]:
    cuts, stored = _cuts(plate), _stored(plate)
    if cuts is None:
        return []
    stored = stored if plate.model.view.line == "mine" else None
    shown = _shown(plate, cuts)
    through = tuple((a, b) for (a, _), (_, b) in zip(shown, stored or shown, strict=True))
    return [_point_handle(plate, through, cuts, which) for which in range(3)]


def line_handle(plate: Plate, point: Point, reach: float) -> Handle[Model] | None:
    """If the point is on the line, a handle that brings the nearest of the three points there."""
    cuts = _cuts(plate)
    if cuts is None or plate.figures is None:
        return None
    line = plate.figures.line_of_thrust
    sides = segments(line[:-1], line[1:])
    distance = distance_to(sides, np.array(point))
    side = int(distance.argmin())
    if distance[side] > reach:
        return None
    cut = side + int(share_along(sides[side], np.array(point)) > 0.5)
    which = int(np.abs(cuts - cut).argmin())
    cuts[which] = cut
    return _point_handle(plate, _shown(plate, cuts), cuts, which)


def pole_handle(plate: Plate) -> Handle[Model] | None:
    cuts = _cuts(plate)
    if cuts is None or plate.figures is None:
        return None

    pole, start = as_point(plate.figures.pole), as_point(plate.figures.load_line[0])

    def move(to: Point, grid: Grid) -> Model:
        force = grid.snap_point((start[0] - to[0], start[1] - to[1]))
        state = own_line.with_first_ray(plate.limits, plate.member, force)
        through = own_line.points_of(_pressing(plate, state, cuts), plate.member, cuts)
        if through is None:
            raise ModelError("No line of thrust has that pole.")
        return _with_line(plate, through)

    value = f"H {figure(start[0] - pole[0], 'kN')}, V {figure(start[1] - pole[1], 'kN')}"
    return Handle("pole", "Pole", pole, value, move, role="line")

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
from statics.changes.records import address_of, with_view
from statics.changes.values import with_value
from statics.masonry import own_line
from statics.masonry.own_line import ENDS_AND_CROWN, Through
from statics.masonry.state import State
from statics.model.model import Model
from statics.views.diagrams.plate import Plate
from statics.views.diagrams.sheet import Sheet

# Twelfths take in the edges, the third points and the middle.
ACROSS_STEP = 1 / 12


def _stored_points(plate: Plate) -> Through | None:
    """Return the three points that the model holds for the user's line, if it holds any."""
    return plate.in_combination.parts[plate.focus].own_line


def _pinned_cuts(plate: Plate) -> Ints | None:
    """Return the indices of the three joints that pin the user's line, or None with no line."""
    if not plate.has_lines or plate.state is None:
        return None
    return own_line.pinned_cuts(plate.member, _stored_points(plate) or ENDS_AND_CROWN)


def _shown_points(plate: Plate, cuts: Ints) -> Through:
    """Return three points of the line on the screen, so that taking it over moves nothing."""
    assert plate.state is not None
    last = len(plate.member.work.cuts) - 1
    centred = tuple((round(cut / last, 6), 0.5) for cut in cuts.tolist())
    return own_line.points_of(plate.state, plate.member, cuts) or centred


def _with_line(plate: Plate, through: Through) -> Model:
    model = with_value(plate.model, address_of(plate.model, plate.focus), "through", through)
    return with_view(model, "line", "mine")


def _require_compression(plate: Plate, state: State | None, cuts: Ints) -> State:
    """Return the state if it presses on these joints. Otherwise raise ModelError."""
    lines = plate.member.work.cuts[cuts]
    if state is not None:
        normal = dot(state.across(plate.member)[cuts, :2], right_of(lines[:, 1] - lines[:, 0]))
        if np.all(normal > 0):
            return state
    raise ModelError("No line of thrust passes there.")


def with_line(plate: Sheet, line: str) -> Model:
    """Return the model showing another line. The user's own starts as the one on the screen."""
    if (
        line == "mine"
        and isinstance(plate, Plate)
        and _stored_points(plate) is None
        and (cuts := _pinned_cuts(plate)) is not None
    ):
        return _with_line(plate, _shown_points(plate, cuts))
    return with_view(plate.model, "line", line)


def _point_handle(plate: Plate, through: Through, cuts: Ints, which: int) -> Handle[Model]:
    """Return a handle on one of the three points. It moves between the joints of the other two."""
    member = plate.member
    lines = member.work.cuts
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
        _require_compression(plate, state, np.array([*cuts[:which], cut, *cuts[which + 1 :]]))
        return _with_line(plate, moved)

    at = own_line.pins(member, through, cuts)[which]
    off = float(np.hypot(*(at - lines[cuts[which]].mean(axis=0))))
    value = f"{metres(off)} from the middle"
    return Handle(f"point {which}", "My line", as_point(at), value, move, role="line")


def point_handles(plate: Plate) -> list[Handle[Model]]:
    """Return a handle on each of the line's three points, or none if no line is shown."""
    cuts = _pinned_cuts(plate)
    if cuts is None:
        return []
    stored = _stored_points(plate) if plate.model.view.line == "mine" else None
    shown = _shown_points(plate, cuts)
    pairs = zip(shown, stored or shown, strict=True)
    through = tuple((along, across) for (along, _), (_, across) in pairs)
    return [_point_handle(plate, through, cuts, which) for which in range(3)]


def line_handle(plate: Plate, point: Point, reach: float) -> Handle[Model] | None:
    """Return a handle that brings the nearest of the three points to a point on the line.

    The result is None if the point is further than `reach` from the line.
    """
    cuts = _pinned_cuts(plate)
    if cuts is None or plate.figures is None:
        return None
    line = plate.figures.line_of_thrust
    sides = segments(line[:-1], line[1:])
    distance = distance_to(sides, np.array(point))
    side = int(distance.argmin())
    if distance[side] > reach:
        return None
    cut = side + 1 if share_along(sides[side], np.array(point)) > 0.5 else side
    which = int(np.abs(cuts - cut).argmin())
    cuts[which] = cut
    return _point_handle(plate, _shown_points(plate, cuts), cuts, which)


def pole_handle(plate: Plate) -> Handle[Model] | None:
    """Return a handle on the pole of the force diagram, or None if no line is shown."""
    cuts = _pinned_cuts(plate)
    if cuts is None or plate.figures is None:
        return None

    pole = as_point(plate.figures.pole)
    start = as_point(plate.figures.load_line[0])

    def move(to: Point, grid: Grid) -> Model:
        force = grid.snap_point((start[0] - to[0], start[1] - to[1]))
        state = own_line.with_first_ray(plate.limits, plate.member, force)
        through = own_line.points_of(_require_compression(plate, state, cuts), plate.member, cuts)
        if through is None:
            raise ModelError("No line of thrust has that pole.")
        return _with_line(plate, through)

    value = f"H {figure(start[0] - pole[0], 'kN')}, V {figure(start[1] - pole[1], 'kN')}"
    return Handle("pole", "Pole", pole, value, move, role="line")

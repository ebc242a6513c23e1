"""The tools that work by a run of clicks: for the underlay, for tracing, and for what was seen."""

import functools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
import shapely.ops

from statics.base.drawing import Area, Label, Layer, Marks, Polyline, Segments
from statics.base.errors import ModelError
from statics.base.fields import Outline
from statics.base.geometry import Floats, Point, as_point, distance_to
from statics.base.handles import Grid
from statics.base.record import behaviour_of
from statics.base.units import figure, metres
from statics.changes.records import (
    UNDERLAY,
    Address,
    address_of,
    analysed,
    assembly_of,
    with_record,
    with_view,
)
from statics.editing import dragging, jointing, sections, underlays
from statics.editing.adding import with_new_parts
from statics.editing.surveys.shapes import part_of
from statics.model.crack import Crack, cracked_joint, snapped_to_joint
from statics.model.model import Model
from statics.parts.abilities import TakesBars, TakesJoints, ability_of
from statics.parts.curves import sampled
from statics.parts.frame import Frame
from statics.parts.part import USUAL_WEIGHT, Masonry
from statics.parts.roles import stones_of, stonework
from statics.parts.solid import Outlined, outlined_of, rectangle
from statics.parts.traced import TracedArch
from statics.views.diagrams.joints import as_found

Picks = Sequence[Sequence[Point]]
Made = tuple[Model, Address | None]
ON = "  Enter or a double click ends it; Backspace takes back a point."


@dataclass(frozen=True)
class Stage:
    hint: str
    least: int
    # It ends by itself at so many points; None leaves that to the user.
    most: int | None = None


@dataclass(frozen=True)
class Tracer:
    label: str
    stages: tuple[Stage, ...]
    # From the model, each stage's points and the lengths that were asked for.
    make: Callable[[Model, Picks, Sequence[float]], Made]
    # What is shown while it is in hand. The last point is the pointer's.
    preview: Callable[[Model, Picks], list[Layer]]
    # The lengths to ask for at the end, each with a first guess.
    asks: Callable[[Picks], dict[str, float]] = lambda _: {}
    # Why it cannot be used on a model, if it cannot.
    hindrance: Callable[[Model], str] = lambda _: ""
    # Whether it stays in hand, snaps to what is there, and takes corners in its curves.
    repeats: bool = False
    snaps: bool = True
    curved: bool = False


def magnets(model: Model) -> Floats:
    """What a click is drawn to: the underlay's lines, the piers, and the ends of arches."""
    ends = [stonework(x).cuts[[0, -1]] for x in model.parts if isinstance(x, Masonry) and x.spans]
    frames = filter(None, (ability_of(part, TakesBars) for part in model.parts))
    ends += [frame.open_nodes()[:, None].repeat(2, axis=1) for frame in frames]
    return np.concatenate([*ends, dragging.magnets(model)])


def squared(point: Point, picked: Sequence[Point], grid: Grid, *, held: bool) -> Point:
    """Level with the last or the first corner, or plumb with it, if it is nearly so.

    A point that is `held` by a magnet may only slide along that.
    """
    x, y = point
    for other in (*picked[:1], *picked[-1:]):
        x = other[0] if abs(other[0] - point[0]) < grid.reach / 2 else x
        y = other[1] if abs(other[1] - point[1]) < grid.reach / 2 else y
    if (
        held
        and grid.magnets is not None
        and distance_to(grid.magnets, np.array([x, y])).min() > 1e-9
    ):
        return point
    return x, y


def _dots(picks: Picks) -> list[Layer]:
    return [Marks("picked", np.array(points)) for points in picks if points]


def _line(_: Model, picks: Picks) -> list[Layer]:
    return [Polyline("picked", np.array(picks[0])), *_dots(picks)]


def _ring(_: Model, picks: Picks) -> list[Layer]:
    return [Area("picked", np.array(picks[0])), *_dots(picks)]


def _curves(fit: str, _: Model, picks: Picks) -> list[Layer]:
    lines = (sampled(tuple(points), fit)[0] for points in picks if len(set(points)) > 1)
    return [*(Polyline("picked", line) for line in lines), *_dots(picks)]


def measurement(first: Point, last: Point) -> str:
    across, up = abs(last[0] - first[0]), abs(last[1] - first[1])
    slope = figure(round(math.degrees(math.atan2(up, across)), 2), "°")
    return f"{metres(math.dist(first, last))}  ({metres(across)} across, {metres(up)} up, {slope})"


def _measured(model: Model, picks: Picks) -> list[Layer]:
    first, last = picks[0][0], picks[0][-1]
    label = [Label("value", measurement(first, last), last, (0.6, 0.8))] * (first != last)
    return [*_line(model, picks), *label]


def _region(model: Model, picks: Picks) -> list[Layer]:
    shape = sections.region_at(model, np.array(picks[0][-1]))
    return [] if shape is None else [Area("lit", shapely.get_coordinates(shape.exterior))]


def _loose_underlay(model: Model) -> str:
    if model.underlay is None:
        return "There is no underlay yet. Choose Trace → Underlay, or drop a picture on the window."
    return "The underlay is locked. Unlock it first." * model.underlay.locked


def _drawing(model: Model) -> str:
    return "This needs a DXF or SVG drawing as the underlay." * (
        not underlays.lines_of(model.underlay)
    )


def _masonry(model: Model) -> str:
    return "There is no masonry yet." * (analysed(model) is None)


def _added(model: Model, part: Masonry) -> Made:
    """Of the last part's stone, and on the ground if it is a single stone at a foot."""
    last = next(
        (x for x in model.parts[::-1] if isinstance(x, Masonry) and behaviour_of(x).uses("depth")),
        None,
    )
    if last is not None:
        part = replace(part, depth=last.depth, material=last.material, unit_weight=last.unit_weight)
    ground = sections.ground_for(model, part) if stones_of(part).is_one_stone else []
    return with_new_parts(model, [part, *ground]), Address("parts", len(model.parts))


def _arch(fit: str, model: Model, picks: Picks, _: Sequence[float]) -> Made:
    """Either curve may come first, and run either way."""
    inner, outer = (tuple(points[:: 1 if points[0][0] < points[-1][0] else -1]) for points in picks)
    if not shapely.LinearRing([*inner, *outer[::-1]]).is_ccw:
        inner, outer = outer, inner
    part = TracedArch(
        name="arch", fit=fit, intrados=inner, extrados=outer, unit_weight=USUAL_WEIGHT
    )
    return _added(model, part)


def _outlined(kind: str, model: Model, picks: Picks, _: Sequence[float]) -> Made:
    try:
        shape = shapely.Polygon(Outline("", "").clean(picks[0]))
    except ModelError as error:
        raise ModelError(f"The outline {error}") from None
    return _added(model, part_of(shape, kind, USUAL_WEIGHT, 14))


def _filled(kind: str, model: Model, picks: Picks, _: Sequence[float]) -> Made:
    shape = sections.region_at(model, np.array(picks[0][0]))
    if shape is None:
        raise ModelError("No closed region is there. Show more layers, or trace it by its points.")
    return _added(model, part_of(shape, kind, USUAL_WEIGHT, 14 if kind == "flyer" else 30))


def _joint(model: Model, picks: Picks, _: Sequence[float]) -> Made:
    result, ends = analysed(model), np.array(picks[0])
    stone = None if result is None else result.assembly.stone_at(ends.mean(axis=0))
    if result is None or stone is None:
        raise ModelError("Draw the joint across the stone that it parts.")
    address = address_of(model, result.assembly.member_of(stone).part.name)
    part = model.parts[address.number]
    masonry = ability_of(part, TakesJoints)
    if masonry is None:
        raise ModelError("A joint can be drawn in a traced arch, a pier or a single stone.")
    first, *cut_off = masonry.with_joint(picks[0])
    if not cut_off:
        return with_record(model, address, first), address
    parts = [first if each is part else each for each in model.parts]
    return with_new_parts(replace(model, parts=parts), cut_off), address


def _bar(model: Model, picks: Picks, _: Sequence[float]) -> Made:
    """In the frame that has a node at either end, or else as a new one."""
    for number, part in enumerate(model.parts):
        drawn = ability_of(part, TakesBars)
        if drawn is not None and any(map(drawn.node_at, picks[0])):
            parts = [drawn.with_bar(picks[0]) if each is part else each for each in model.parts]
            return replace(model, parts=parts), Address("parts", number)
    nodes = dict(zip("AB", picks[0], strict=True))
    frame = Frame(
        name="frame", nodes=nodes, bars=(("A", "B"),), supports={"A": "pin", "B": "roller"}
    )
    return with_new_parts(model, [frame]), Address("parts", len(model.parts))


def _crack(model: Model, picks: Picks, _: Sequence[float]) -> Made:
    crack = snapped_to_joint(Crack(at=picks[0][0]), assembly_of(model))
    return replace(model, cracks=tuple(dict.fromkeys((*model.cracks, crack)))), None


def _crack_there(model: Model, picks: Picks) -> list[Layer]:
    assembly = assembly_of(model)
    joint, end = cracked_joint(Crack(at=picks[0][0]), assembly)
    ends = assembly.ends[joint]
    return [Polyline("lit", ends), Label("value", "opens here", as_point(ends[end]), (0.6, 0.8))]


def _opening_corners(picks: Picks) -> Sequence[Point]:
    """Two points are opposite corners of a rectangle."""
    return rectangle(*picks[0]) if len(picks[0]) == 2 else picks[0]


def _opening(model: Model, picks: Picks, _: Sequence[float]) -> Made:
    corners = _opening_corners(picks)
    assembly = assembly_of(model)
    stone = assembly.stone_at(np.mean(corners, axis=0))
    if stone is not None:
        address = address_of(model, assembly.member_of(stone).part.name)
        part = model.parts[address.number]
        if isinstance(part, Outlined):
            return with_record(model, address, outlined_of(part).with_opening(corners)), address
    raise ModelError("Draw the opening inside a pier or a block.")


def _opening_there(model: Model, picks: Picks) -> list[Layer]:
    return [Area("picked", np.array(_opening_corners(picks))), *_dots(picks)]


def _joints_changed(model: Model, picks: Picks, _: Sequence[float]) -> Made:
    return with_view(jointing.with_click(model, picks[0][0]), "joints", True), None


def _joint_there(model: Model, picks: Picks) -> list[Layer]:
    target = jointing.target_at(model, picks[0][-1])
    label = Label("value", target.change, as_point(target.lines[0].mean(axis=0)), (0.6, 0.8))
    found = [] if model.view.joints else as_found(assembly_of(model))
    return [*found, Segments("pinned", target.lines), label]


def _traced_arch(label: str, fit: str) -> Tracer:
    hint = "Click along the {}, from one springing to the other. Ctrl+click makes a corner." + ON
    stages = tuple(Stage(hint.format(side), 2) for side in ("intrados", "extrados"))
    return Tracer(
        label, stages, functools.partial(_arch, fit), functools.partial(_curves, fit), curved=True
    )


UNDERLAY_TOOLS = (
    Tracer(
        "Set Scale",
        (Stage("Click both ends of a length that you know, such as the scale bar.", 2, 2),),
        lambda model, picks, known: (underlays.scaled(model, np.array(picks[0]), *known), UNDERLAY),
        _line,
        lambda picks: {"True length": math.dist(*picks[0])},
        _loose_underlay,
        snaps=False,
    ),
    Tracer(
        "Level",
        (
            Stage(
                "Click two points on the floor, which becomes the ground; or two on a plumb line.",
                2,
                2,
            ),
        ),
        lambda model, picks, _: (underlays.levelled(model, np.array(picks[0])), UNDERLAY),
        _line,
        hindrance=_loose_underlay,
        snaps=False,
    ),
    Tracer(
        "Straighten",
        (Stage("Click the four corners of something that is truly an upright rectangle.", 4, 4),),
        lambda model, picks, sides: (
            underlays.straightened(model, np.array(picks[0]), *sides),
            UNDERLAY,
        ),
        _ring,
        lambda picks: dict(
            zip(("True width", "True height"), underlays.sides_of(np.array(picks[0])), strict=True)
        ),
        _loose_underlay,
        snaps=False,
    ),
)
TRACING_TOOLS = (
    _traced_arch("Arch by Smooth Curves", "smooth"),
    _traced_arch("Arch by Fitted Arcs", "arcs"),
    *(
        Tracer(
            f"{noun} by Outline",
            (Stage("Click round its outline." + ON, 3),),
            functools.partial(_outlined, kind),
            _ring,
        )
        for kind, noun in (("pier", "Pier"), ("flyer", "Flyer"), ("block", "Stone"))
    ),
)
REGION_TOOLS = tuple(
    Tracer(
        f"Region to {kind.capitalize()}",
        (Stage("Click inside a closed region of the drawing.", 1, 1),),
        functools.partial(_filled, kind),
        _region,
        hindrance=_drawing,
        repeats=True,
        snaps=False,
    )
    for kind in ("arch", "pier", "flyer", "block")
)
MEASURE = Tracer(
    "Measure",
    (Stage("Click two points.", 2, 2),),
    lambda model, *_: (model, None),
    _measured,
    repeats=True,
)
JOINTS = Tracer(
    "Change Joints and Ground",
    (Stage("Click a joint to remove it or to put it back, or a face to ground it.", 1, 1),),
    _joints_changed,
    _joint_there,
    hindrance=_masonry,
    repeats=True,
    snaps=False,
)
SEEN_TOOLS = (
    JOINTS,
    Tracer(
        "Opening",
        (Stage("Inside a pier, click two opposite corners or round the opening." + ON, 2),),
        _opening,
        _opening_there,
        hindrance=_masonry,
    ),
    Tracer(
        "Real Joint",
        (Stage("Click both ends of the joint.", 2, 2),),
        _joint,
        _line,
        hindrance=_masonry,
        repeats=True,
        snaps=False,
    ),
    Tracer(
        "Observed Crack",
        (Stage("Click the end of the joint that gapes.", 1, 1),),
        _crack,
        _crack_there,
        hindrance=_masonry,
        repeats=True,
        snaps=False,
    ),
    MEASURE,
)
BAR = Tracer(
    "Nodes and Bars",
    (Stage("Click both ends of a bar to draw it, or to remove it.", 2, 2),),
    _bar,
    _line,
    repeats=True,
)
GROUPS = UNDERLAY_TOOLS, TRACING_TOOLS, REGION_TOOLS, SEEN_TOOLS

"""The tools that make parts: by tracing, from a drawing's regions, or bar by bar."""

import functools
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from statics.base.drawing import Area, Layer, Polyline
from statics.base.errors import ModelError
from statics.base.fields import Outline
from statics.base.geometry import Point
from statics.base.record import behaviour_of
from statics.changes.records import (
    Address,
)
from statics.editing import sections, underlays
from statics.editing.adding import with_new_parts
from statics.editing.surveys.shapes import part_of
from statics.editing.tracing.tracer import (
    ENDING_HINT,
    Made,
    Picks,
    Stage,
    Tracer,
    preview_dots,
    preview_line,
    preview_ring,
)
from statics.model.model import Model
from statics.parts.abilities import TakesBars, ability_of
from statics.parts.curves import sampled
from statics.parts.frame import Frame
from statics.parts.part import USUAL_WEIGHT, Masonry
from statics.parts.roles import stones_of
from statics.parts.traced import TracedArch


def _add_part(model: Model, part: Masonry) -> Made:
    """Add a part in the last part's stone, with ground under it if it is one stone at a foot."""
    last = next(
        (x for x in model.parts[::-1] if isinstance(x, Masonry) and behaviour_of(x).uses("depth")),
        None,
    )
    if last is not None:
        part = replace(part, depth=last.depth, material=last.material, unit_weight=last.unit_weight)
    ground = sections.ground_for(model, part) if stones_of(part).is_one_stone else []
    return with_new_parts(model, [part, *ground]), Address("parts", len(model.parts))


def _preview_curves(fit: str, _: Model, picks: Picks) -> list[Layer]:
    lines = (sampled(tuple(points), fit)[0] for points in picks if len(set(points)) > 1)
    return [*(Polyline("picked", line) for line in lines), *preview_dots(picks)]


def _left_to_right(points: Sequence[Point]) -> tuple[Point, ...]:
    return tuple(points if points[0][0] < points[-1][0] else points[::-1])


def _add_arch(fit: str, model: Model, picks: Picks, _: Sequence[float]) -> Made:
    """Add a traced arch. Either curve may come first, and each may run either way."""
    inner, outer = (_left_to_right(points) for points in picks)
    if not shapely.LinearRing([*inner, *outer[::-1]]).is_ccw:
        inner, outer = outer, inner
    part = TracedArch(
        name="arch", fit=fit, intrados=inner, extrados=outer, unit_weight=USUAL_WEIGHT
    )
    return _add_part(model, part)


def _arch_tool(label: str, fit: str) -> Tracer:
    hint = (
        "Click along the {}, from one springing to the other. Ctrl+click makes a corner."
        + ENDING_HINT
    )
    stages = tuple(Stage(hint.format(side), 2) for side in ("intrados", "extrados"))
    return Tracer(
        label,
        stages,
        functools.partial(_add_arch, fit),
        functools.partial(_preview_curves, fit),
        curved=True,
    )


def _add_outline(kind: str, model: Model, picks: Picks, _: Sequence[float]) -> Made:
    try:
        shape = shapely.Polygon(Outline("", "").clean(picks[0]))
    except ModelError as error:
        raise ModelError(f"The outline {error}") from None
    return _add_part(model, part_of(shape, kind, USUAL_WEIGHT, voussoirs=14))


def _needs_drawing(model: Model) -> str:
    if underlays.lines_of(model.underlay):
        return ""
    return "This needs a DXF or SVG drawing as the underlay."


def _preview_region(model: Model, picks: Picks) -> list[Layer]:
    shape = sections.region_at(model, np.array(picks[0][-1]))
    return [] if shape is None else [Area("lit", shapely.get_coordinates(shape.exterior))]


def _add_region(kind: str, model: Model, picks: Picks, _: Sequence[float]) -> Made:
    shape = sections.region_at(model, np.array(picks[0][0]))
    if shape is None:
        raise ModelError("No closed region is there. Show more layers, or trace it by its points.")
    return _add_part(
        model, part_of(shape, kind, USUAL_WEIGHT, voussoirs=14 if kind == "flyer" else 30)
    )


def _toggle_bar(model: Model, picks: Picks, _: Sequence[float]) -> Made:
    """Draw or remove a bar in the frame that has a node at either end, or else start a frame."""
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


TRACING_TOOLS = (
    _arch_tool("Arch by Smooth Curves", "smooth"),
    _arch_tool("Arch by Fitted Arcs", "arcs"),
    *(
        Tracer(
            f"{noun} by Outline",
            (Stage("Click round its outline." + ENDING_HINT, 3),),
            functools.partial(_add_outline, kind),
            preview_ring,
        )
        for kind, noun in (("pier", "Pier"), ("flyer", "Flyer"), ("block", "Stone"))
    ),
)


REGION_TOOLS = tuple(
    Tracer(
        f"Region to {kind.capitalize()}",
        (Stage("Click inside a closed region of the drawing.", 1, 1),),
        functools.partial(_add_region, kind),
        _preview_region,
        hindrance=_needs_drawing,
        repeats=True,
        snaps=False,
    )
    for kind in ("arch", "pier", "flyer", "block")
)


BAR = Tracer(
    "Nodes and Bars",
    (Stage("Click both ends of a bar to draw it, or to remove it.", 2, 2),),
    _toggle_bar,
    preview_line,
    repeats=True,
)

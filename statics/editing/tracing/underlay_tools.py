"""The tools that set an underlay to scale, level it and straighten it."""

import math
from collections.abc import Sequence

import numpy as np

from statics.changes.records import (
    UNDERLAY,
)
from statics.editing import underlays
from statics.editing.tracing.tracer import Made, Picks, Stage, Tracer, preview_line, preview_ring
from statics.model.model import Model


def _needs_unlocked_underlay(model: Model) -> str:
    if model.underlay is None:
        return "There is no underlay yet. Choose Trace → Underlay, or drop a picture on the window."
    return "The underlay is locked. Unlock it first." if model.underlay.locked else ""


def _scale(model: Model, picks: Picks, lengths: Sequence[float]) -> Made:
    return underlays.scaled(model, np.array(picks[0]), *lengths), UNDERLAY


def _ask_length(picks: Picks) -> dict[str, float]:
    return {"True length": math.dist(*picks[0])}


def _level(model: Model, picks: Picks, _: Sequence[float]) -> Made:
    return underlays.levelled(model, np.array(picks[0])), UNDERLAY


def _straighten(model: Model, picks: Picks, sides: Sequence[float]) -> Made:
    return underlays.straightened(model, np.array(picks[0]), *sides), UNDERLAY


def _ask_sides(picks: Picks) -> dict[str, float]:
    width, height = underlays.sides_of(np.array(picks[0]))
    return {"True width": width, "True height": height}


UNDERLAY_TOOLS = (
    Tracer(
        "Set Scale",
        (Stage("Click both ends of a length that you know, such as the scale bar.", 2, 2),),
        _scale,
        preview_line,
        asks=_ask_length,
        hindrance=_needs_unlocked_underlay,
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
        _level,
        preview_line,
        hindrance=_needs_unlocked_underlay,
        snaps=False,
    ),
    Tracer(
        "Straighten",
        (Stage("Click the four corners of something that is truly an upright rectangle.", 4, 4),),
        _straighten,
        preview_ring,
        asks=_ask_sides,
        hindrance=_needs_unlocked_underlay,
        snaps=False,
    ),
)

"""The tools that record what was seen in the masonry: joints, openings and cracks."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from statics.base.drawing import Area, Label, Layer, Polyline, Segments
from statics.base.errors import ModelError
from statics.base.geometry import Point, as_point
from statics.changes.records import (
    address_of,
    analysed,
    assembly_of,
    with_record,
    with_view,
)
from statics.editing import jointing
from statics.editing.adding import with_new_parts
from statics.editing.tracing.tracer import (
    ENDING_HINT,
    Made,
    Picks,
    Stage,
    Tracer,
    preview_dots,
    preview_line,
)
from statics.model.crack import Crack, cracked_joint, snapped_to_joint
from statics.model.model import Model
from statics.parts.abilities import TakesJoints, ability_of
from statics.parts.outlined import Outlined, outlined_of
from statics.parts.part import Masonry
from statics.parts.solid import rectangle
from statics.views.diagrams.joints import as_found


def _needs_masonry(model: Model) -> str:
    return "" if any(isinstance(x, Masonry) for x in model.parts) else "There is no masonry yet."


def _change_joint(model: Model, picks: Picks, _: Sequence[float]) -> Made:
    return with_view(jointing.with_click(model, picks[0][0]), "joints", True), None


def _preview_joint_change(model: Model, picks: Picks) -> list[Layer]:
    target = jointing.target_at(model, picks[0][-1])
    label = Label("value", target.change, as_point(target.lines[0].mean(axis=0)), (0.6, 0.8))
    found = [] if model.view.joints else as_found(assembly_of(model))
    return [*found, Segments("pinned", target.lines), label]


def _opening_corners(picks: Picks) -> Sequence[Point]:
    """Return the clicked corners. Just two are taken for opposite corners of a rectangle."""
    return rectangle(*picks[0]) if len(picks[0]) == 2 else picks[0]


def _add_opening(model: Model, picks: Picks, _: Sequence[float]) -> Made:
    corners = _opening_corners(picks)
    assembly = assembly_of(model)
    stone = assembly.stone_at(np.mean(corners, axis=0))
    if stone is not None:
        address = address_of(model, assembly.member_of(stone).part.name)
        part = model.parts[address.number]
        if isinstance(part, Outlined):
            return with_record(model, address, outlined_of(part).with_opening(corners)), address
    raise ModelError("Draw the opening inside a pier or a block.")


def _preview_opening(model: Model, picks: Picks) -> list[Layer]:
    return [Area("picked", np.array(_opening_corners(picks))), *preview_dots(picks)]


def _add_joint(model: Model, picks: Picks, _: Sequence[float]) -> Made:
    result = analysed(model)
    ends = np.array(picks[0])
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


def _add_crack(model: Model, picks: Picks, _: Sequence[float]) -> Made:
    crack = snapped_to_joint(Crack(at=picks[0][0]), assembly_of(model))
    return replace(model, cracks=tuple(dict.fromkeys((*model.cracks, crack)))), None


def _preview_crack(model: Model, picks: Picks) -> list[Layer]:
    assembly = assembly_of(model)
    joint, end = cracked_joint(Crack(at=picks[0][0]), assembly)
    ends = assembly.ends[joint]
    return [Polyline("lit", ends), Label("value", "opens here", as_point(ends[end]), (0.6, 0.8))]


JOINTS = Tracer(
    "Change Joints and Ground",
    (Stage("Click a joint to remove it or to put it back, or a face to ground it.", 1, 1),),
    _change_joint,
    _preview_joint_change,
    hindrance=_needs_masonry,
    repeats=True,
    snaps=False,
)


MASONRY_TOOLS = (
    JOINTS,
    Tracer(
        "Opening",
        (
            Stage(
                "Inside a pier, click two opposite corners or round the opening." + ENDING_HINT, 2
            ),
        ),
        _add_opening,
        _preview_opening,
        hindrance=_needs_masonry,
    ),
    Tracer(
        "Real Joint",
        (Stage("Click both ends of the joint.", 2, 2),),
        _add_joint,
        preview_line,
        hindrance=_needs_masonry,
        repeats=True,
        snaps=False,
    ),
    Tracer(
        "Observed Crack",
        (Stage("Click the end of the joint that gapes.", 1, 1),),
        _add_crack,
        _preview_crack,
        hindrance=_needs_masonry,
        repeats=True,
        snaps=False,
    ),
)

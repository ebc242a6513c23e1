"""Reshapes an arch round its own line of thrust."""

from dataclasses import replace
from typing import Any

import numpy as np

from statics.base.errors import ModelError
from statics.base.geometry import Floats, as_point, distances_along, length, right_of, unit
from statics.changes.records import Address, record_at, with_record
from statics.loads.load import Load, action_of
from statics.loads.point import PointLoad, bearers
from statics.masonry.own_line import ENDS_AND_CROWN, through_points
from statics.mechanics.combinations import Combination, factor_on_load
from statics.model.model import Model
from statics.parts.abilities import Reshapeable, ability_of
from statics.parts.part import Span
from statics.parts.roles import editing_of, stonework
from statics.parts.traced import TracedArch
from statics.results.assessing import assess

# Each curve of the new arch has at most this many points.
MOST_POINTS = 25
MOST_ITERATIONS = 24


def can_reshape(model: Model, address: Address) -> bool:
    return ability_of(record_at(model, address), Reshapeable) is not None


def _loads_on(model: Model, arch: Span) -> dict[int, Load]:
    """Return the loads that lie on an arch, by their indices among the model's loads."""
    result = assess(model)
    assembly = result.assembly
    framed = result.frame_analysis.taken
    member = assembly.member(arch.name)
    return {
        index: load
        for index, load in enumerate(model.loads)
        if action_of(load).lies_on(arch)
        or (
            isinstance(load, PointLoad)
            and index not in framed
            and member.holds(bearers(load.at, assembly)[0]).any()
        )
    }


def _middle_line(alone: Model, combination: Combination) -> Floats:
    """Return the line of thrust through the middles of both end joints and of the crown."""
    analysis = assess(alone).masonry_analysis
    member = analysis.assembly.members[0]
    state = through_points(analysis.limits(combination), member, ENDS_AND_CROWN)
    if state is None or not (state.normal > 0).all():
        raise ModelError(
            "No line of thrust presses through the middle of its ends and its crown. "
            "Give it more rise, or more voussoirs."
        )
    return state.line_of_thrust(member)


def _ring_round(
    line: Floats, thickness: Floats, ends: Floats, crown: Floats
) -> tuple[Floats, Floats]:
    """Return an intrados and an extrados round a line, adjusted to keep the springings and rise."""
    along = distances_along(line)
    share = along[:, None] / along[-1]
    half = -right_of(unit(np.gradient(line, along, axis=0, edge_order=2))) * thickness[:, None] / 2
    inner = line - half
    # A shift that varies linearly along it brings both ends back to the springings.
    inner += (ends[0] - inner[0]) * (1 - share) + (ends[1] - inner[-1]) * share
    # Its heights above the chord are then scaled to pass through the crown.
    heights = inner[:, 1] - np.interp(inner[:, 0], *ends.T)
    rise = np.interp(crown[0], inner[:, 0], heights)
    wanted_rise = crown[1] - np.interp(crown[0], *ends.T)
    inner[:, 1] += (wanted_rise / rise - 1) * heights
    return inner, inner + 2 * half


def made_funicular(model: Model, address: Address, combination: Combination) -> Model:
    """Return the model with an arch reshaped round its line of thrust under one combination.

    The arch keeps its span, rise and thickness. Its weight moves as its shape changes, so the
    line is found again until the shape settles. Raises ModelError if it cannot be reshaped.
    """
    arch = record_at(model, address)
    ring = ability_of(arch, Reshapeable)
    if ring is None or not isinstance(arch, Span):
        raise ModelError("Select an arch to reshape.")
    crown = ring.crown_to_keep()
    cuts = stonework(arch).cuts
    springings = editing_of(arch).anchors()
    ends = np.array(springings)
    thickness = length(cuts[:, 1] - cuts[:, 0])
    # A pointed crown's joint is longer than the ring is thick.
    thickness[1:-1] = np.median([thickness[:-2], thickness[1:-1], thickness[2:]], axis=0)
    if len(cuts) < 5 or crown[1] - np.interp(crown[0], *ends.T) < thickness.min() / 4:
        raise ModelError("It needs some rise, and at least four voussoirs, to be reshaped.")
    keys = "name", "depth", "material", "unit_weight", "strength", "wind_breadth"
    kept: dict[str, Any] = {key: getattr(arch, key) for key in keys} | {"voussoirs": len(cuts) - 1}
    kept["form"] = getattr(arch, "form", "arch")
    chosen = np.unique(np.linspace(0, len(cuts) - 1, MOST_POINTS).round().astype(int))
    loads = [x for i, x in _loads_on(model, arch).items() if factor_on_load(combination, x.case, i)]
    combination = Combination(name=combination.name, factors=combination.factors)
    alone = Model(parts=[arch], loads=loads, materials=model.materials)
    shaped = arch
    for _ in range(MOST_ITERATIONS):
        line = _middle_line(alone, combination)
        curves = _ring_round(line[chosen], thickness[chosen], ends, np.array(crown))
        inner, outer = (tuple(map(as_point, curve.round(5))) for curve in curves)
        inner = springings[0], *inner[1:-1], springings[1]
        before = shaped
        shaped = TracedArch(intrados=inner, extrados=outer, **kept)
        try:
            carried = [action_of(load).carried(arch, shaped) for load in loads]
        except ModelError:
            raise ModelError("Its line bends too sharply for a ring so thick.") from None
        alone = replace(alone, parts=[shaped], loads=carried)
        if shaped == before:
            break
    return with_record(model, address, shaped)

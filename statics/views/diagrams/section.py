"""Draws the section of a solved model, with all that its view asks for."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from statics.base.drawing import (
    Arrows,
    Box,
    Drawing,
    Label,
    Layer,
    Polyline,
    Segments,
    box_around,
)
from statics.base.errors import SolverError
from statics.design.least_profile import has_least_profiles, least_profiles
from statics.loads.load import action_of
from statics.masonry.state import State
from statics.mechanics.combinations import ROOF, WINDS, factor_on, factor_on_load
from statics.parts.roles import drawing_of
from statics.results.usual_friction import asks_too_much, with_usual_friction
from statics.views.diagrams import bar_forces, joints, masonry, thrust
from statics.views.diagrams.following import lettered
from statics.views.diagrams.numbering import numbered_body, numbered_stones
from statics.views.diagrams.parallelograms import parallelograms
from statics.views.diagrams.sheet import (
    Details,
)
from statics.views.diagrams.solved import Solved
from statics.views.load_path.bodies import body_of_member

# The room for the wind's arrows and words, as a share of the extent.
WINDWARD = 0.13
# With more parts than this, a section is slow to paint.
MANY_STONES = 150


def section_of(sheet: Solved, details: Details) -> Drawing:
    assembly = sheet.assembly
    at_rest = sheet.judgement(details) is not None
    layers = [
        *_loads(sheet),
        # The wind's breadths are written in when the hand rests.
        *sheet.masonry_analysis.weather_layers(sheet.combination, at_rest),
        *sheet.frame_layers(),
        *masonry.ground(assembly),
        *masonry.stone(assembly),
    ]
    dimensions = sheet.dimensions()
    # Selecting one part of several must not change what the view has to hold.
    box = _box(sheet, layers + dimensions if len(assembly.members) == 1 else layers)
    layers += dimensions
    is_roofed = bool(factor_on(sheet.combination, ROOF))
    layers += sheet.aids(box[1], box[3] + 0.04 * assembly.extent, is_roofed)
    layers += masonry.cracks(assembly, sheet.model.cracks) + joints.faults(assembly)
    if at_rest or not sheet.dragged:
        layers += joints.doubted(sheet.doubts(details))
    layers += _zones(sheet, details) + _lines(sheet) + _of_load_path(sheet)
    if sheet.model.view.numbers:
        layers += _numbers(sheet)
    kept = len(layers) if len(assembly.members) > MANY_STONES else 0
    return Drawing(tuple(layers), box, "m", sheet.captioned("Section"), kept=kept)


def _box(sheet: Solved, layers: list[Layer]) -> Box:
    """The box round the masonry, the roofs and the layers' lines, with room for their figures."""
    assembly = sheet.assembly
    analysis = sheet.masonry_analysis
    roofs = (drawing_of(roof).pick_lines() for roof in (*analysis.roofs, *analysis.frames.parts))
    drawn = (layer for layer in layers if isinstance(layer, Segments | Arrows))
    lines = (layer.lines for layer in drawn if layer.role not in ("joint", "hatch", "wind"))
    points = np.concatenate([each.reshape(-1, 2) for each in (assembly.boxes, *roofs, *lines)])
    left, bottom, right, top = box_around(points)
    if sheet.frameworks:
        top += 0.05 * assembly.extent  # for the figures on their loads
    if sheet.model.view.wind is None:
        # The wind is named on the side that it comes from, unless a slider may turn it round.
        left -= WINDWARD * assembly.extent * _blows(sheet, 1)
        right += WINDWARD * assembly.extent * _blows(sheet, -1)
    # Room for the reactions.
    bottom = min(bottom, float(assembly.boxes[:, 0, 1].min()) - 0.09 * assembly.extent)
    return left, bottom, right, top


def _blows(sheet: Solved, way: int) -> bool:
    """Whether the combination has a wind that blows to the right (1), or to the left (-1)."""
    return any(factor_on(sheet.combination, case) for case, to in WINDS.items() if to == way)


def _loads(sheet: Solved) -> Iterator[Layer]:
    """Each load's arrows, labelled with its factor; or drawn faintly if it does not act."""
    for number, load in enumerate(sheet.model.loads):
        if number in sheet.masonry_analysis.frames.taken:
            continue
        times = factor_on_load(sheet.combination, load.case, number)
        spread = sheet.masonry_analysis.spread_lines(load)
        layers = action_of(load).layers(sheet.assembly)
        # The lines of its spread take the place of the one that leads to its stone.
        for layer in [x for x in layers if x.role != "leader"] + spread if spread else layers:
            if not isinstance(layer, Label):
                yield layer if times else replace(layer, role="idle")
            elif times:
                yield layer if times == 1 else replace(layer, text=f"{times:g} × {layer.text}")


def _zones(sheet: Solved, details: Details) -> list[Layer]:
    """What is marked on the masonry: its joints, the selection, and where lines may run."""
    assembly = sheet.assembly
    member = sheet.member
    view = sheet.model.view
    layers = joints.as_found(assembly) if view.joints else []
    if len(assembly.members) > 1 and not sheet.whole:
        layers.append(masonry.selected(member))
    if view.least_profile and not sheet.whole and not sheet.assembly.adrift and sheet.state:
        layers += _least_profiles(sheet, sheet.state)
    if view.middle_third:
        layers += [masonry.middle_third(assembly, x) for x in assembly.members if len(x.work.cuts)]
    if view.envelope and details.key == sheet.key and details.envelope is not None:
        layers.append(Polyline("envelope", details.envelope))
    details, stale = sheet.usable(details)
    if view.band and details.band is not None and len(details.band) == len(member.work.cuts):
        layers.append(masonry.strip("stale band" if stale else "band", member, details.band))
    return layers


def _least_profiles(sheet: Solved, state: State) -> list[Layer]:
    """The least faces of the selected buttress, under forces that its joints could hand on."""
    found = None
    if has_least_profiles(sheet.member):
        with suppress(SolverError):  # it is only a picture
            if asks_too_much(state):
                held = with_usual_friction(sheet.limits, sheet.friction_start)
                state = held.best
                sheet.friction_start = held.warm_start()
            found = least_profiles(state, sheet.member, sheet.limits.equilibrium.gravity)
    if found is None:
        return []
    edge, kern = (thrust.on_sheet(face, sheet.assembly) for face in found)
    return [Polyline("least edge", edge), Polyline("least kern", kern)]


def _lines(sheet: Solved) -> list[Layer]:
    """The line of thrust, with its funicular polygon, reactions, hinges and faults."""
    state = sheet.state
    if state is None or sheet.assembly.adrift:
        return []
    view = sheet.model.view
    layers = thrust.funicular_polygons(state) if view.funicular else []
    limited = sheet.draws_safest and 1 <= sheet.limits.safety_factor < math.inf
    layers += thrust.lines(state) + thrust.reactions(state) + thrust.marks(state, limited)
    layers += thrust.resistance(state)
    if view.bar_forces:
        layers += bar_forces.of_links(state)
    if view.wind is not None:
        layers += thrust.thrust_labels(state)
    return layers


def _of_load_path(sheet: Solved) -> list[Layer]:
    """The letters of the forces that the polygons mark, and the parallelograms."""
    layers: list[Layer] = []
    if sheet.is_lettered and (path := sheet.shown_path) is not None:
        layers += lettered(path, None if sheet.whole else sheet.body)
    has_piers = not all(member.part.spans for member in sheet.assembly.members)
    if sheet.model.view.parallelograms and has_piers and sheet.path is not None:
        layers += parallelograms(sheet.path)
    return layers


def _numbers(sheet: Solved) -> list[Layer]:
    """The numbers of the stones and joints whose loads and rays the force diagram shows."""
    assembly = sheet.assembly
    if sheet.chain is not None:
        return numbered_stones(sheet.chain.cuts(assembly))
    if sheet.shows_polygons:
        bodies = sheet.shown_bodies
    else:
        bodies = list(map(body_of_member, assembly.members if sheet.whole else [sheet.member]))
    return [layer for body in bodies if body.cuts for layer in numbered_body(assembly, body)]

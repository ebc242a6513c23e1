"""The two mends for a foot that is adrift: seat it on the masonry, or fix it to the ground."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from statics.base.errors import ModelError
from statics.base.geometry import Floats, as_point, cross, dot, edges, length, right_of, unit
from statics.base.outlines import real_corners
from statics.changes.records import Address, address_of, analysed, assembly_of, with_record
from statics.editing.jointing import with_ground
from statics.masonry.assembly import Assembly
from statics.masonry.ground import Foot
from statics.masonry.places import foot_name
from statics.model.model import Model
from statics.parts.part import Part, shifted
from statics.parts.roles import editing_of

# Only so many of the shortest moves are tried, since each is a whole assembly.
MOST_TRIALS = 8
# A foot slides no further than so many times its own length.
MOST_SLIDE = 3


def adrift_names(model: Model) -> tuple[str, ...]:
    """Return a name for each foot that is adrift. The two mends take a foot by its index here."""
    result = analysed(model)
    if result is None:
        return ()
    return tuple(foot_name(result.assembly, foot) for foot in result.assembly.adrift)


def fixed_to_ground(model: Model, number: int) -> Model:
    """Return the model with ground along a foot, and along its image if that is adrift too."""
    assembly = assembly_of(model)
    axis = model.view.mirror
    foot = assembly.adrift[number]
    feet = [foot]
    if axis is not None:
        image = (foot.line * (-1, 1) + (2 * axis, 0))[::-1]
        others = (each for each in assembly.adrift if each is not foot)
        feet += [x for x in others if np.abs(x.line - image).max() <= assembly.gaps.grain]
    lines = [assembly.members[x.member].work.faces.lines[list(x.faces)] for x in feet]
    return with_ground(model, np.concatenate(lines))


def seated(model: Model, number: int) -> Model:
    """Return the model with a foot set on masonry, by the least move of its part or of that end.

    If a removed joint is what left the foot adrift, that is put back instead. Raises ModelError
    if no move seats it.
    """
    assembly = assembly_of(model)
    foot = assembly.adrift[number]
    address = address_of(model, assembly.members[foot.member].part.name)
    part = model.parts[address.number]
    for removed in (each for each in model.no_joints if part.name in each.between):
        restored = replace(model, no_joints=[x for x in model.no_joints if x is not removed])
        if _bears(assembly_of(restored), foot):
            return restored
    # Each trial comes with the number of feet that it leaves adrift or on assumed ground.
    trials: list[tuple[int, Model]] = []
    for move in _moves(assembly, foot)[:MOST_TRIALS]:
        for moved in _ways_to_move(part, foot, move):
            try:
                trial = _with_part(model, address, moved)
                after = assembly_of(trial)
            except ModelError:
                continue
            # A move that buries it in other masonry shows as a loss of weight.
            lost = float(assembly.weight.sum() - after.weight.sum())
            buried = lost > 0.2 * assembly.weight[assembly.members[foot.member].stones].sum()
            if _bears(after, foot) and len(after.adrift) < len(assembly.adrift) and not buried:
                trials.append((len(after.adrift) + len(after.assumed), trial))
    if not trials:
        raise ModelError(f"“{part.name}” finds no seat near by. Drag it on to one.")
    # Among equals `min` keeps the first, which is the shortest move.
    return min(trials, key=lambda trial: trial[0])[1]


def _bears(assembly: Assembly, foot: Foot) -> bool:
    """True if the foot's end of its part has a joint with other masonry in this assembly."""
    member = assembly.members[foot.member]
    cut = len(member.work.cuts) - 1 if foot.cut else 0
    return bool((assembly.joints.ahead[member.joints[member.cut == cut]] >= 0).any())


def _with_part(model: Model, address: Address, part: Part) -> Model:
    """Replace a part. What stands on a pier goes with it, but an arch leaves its abutments."""
    for_the_move = replace(model, view=replace(model.view, attach=not part.spans))
    return replace(with_record(for_the_move, address, part), view=model.view)


def _ways_to_move(part: Part, foot: Foot, move: Floats) -> Iterator[Part]:
    """Yield the part moved as a whole and then, if it spans, with only that end moved."""
    by = as_point(move.round(7))
    yield editing_of(part).moved(by)
    if part.spans:
        anchors = list(editing_of(part).anchors())
        end = 1 if foot.cut > 0 else 0
        anchors[end] = shifted(anchors[end], by)
        try:
            yield editing_of(part).with_anchors(anchors)
        except ModelError:
            return


def _moves(assembly: Assembly, foot: Foot) -> list[Floats]:
    """Return the moves that would lay a foot against some face, the shortest first."""
    moves = []
    for member in assembly.members:
        if member.number == foot.member:
            continue
        outline = member.work.outline
        if member.part.spans:
            moves += _moves_on_to_back(foot.line, member.work.shape)
        else:
            sides = edges(outline[real_corners(outline, assembly.gaps.grain / 4)])
            moves += _moves_on_to_sides(foot.line, sides)
    return sorted(moves, key=lambda move: float(length(move)))


def _moves_on_to_sides(line: Floats, sides: Floats) -> list[Floats]:
    """Return a move for each side that faces a foot: across to it, and along until it bears."""
    directions = unit(sides[:, 1] - sides[:, 0])
    moves = []
    for side, direction in zip(sides, directions, strict=True):
        if dot(direction, unit(line[1] - line[0])) > -0.3:
            continue
        out = right_of(direction)
        across = -float(dot(line - side[0], out).min())
        first, last = np.sort(dot(line - side[0], direction))
        side_length = float(length(side[1] - side[0]))
        # After any slide between these, the shorter of the two lies wholly on the other.
        limits = sorted((-first, side_length - last))
        # A foot that would bear by half its length or more need not slide at all.
        shared = min(last, side_length) - max(first, 0.0)
        slide = 0.0 if shared >= (last - first) / 2 else float(np.clip(0.0, *limits))
        if abs(slide) <= MOST_SLIDE * (last - first) and across < (last - first):
            moves.append(across * out + slide * direction)
    return moves


def _moves_on_to_back(line: Floats, shape: shapely.Polygon) -> list[Floats]:
    """Return the move straight down that sets a foot on a curved back, if there is one below."""
    run = line[1] - line[0]
    if run[0] <= 0:
        return []
    floor = min(shape.bounds[1], float(line[:, 1].min())) - 1.0
    beneath = shapely.Polygon([*line, (line[1, 0], floor), (line[0, 0], floor)])
    points = shapely.get_coordinates(shapely.intersection(shapely.make_valid(shape), beneath))
    if not len(points):
        return []
    return [np.array([0.0, float(cross(run, points - line[0]).max() / run[0])])]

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
    """Of each foot that is adrift. The two mends take a foot by its place among these."""
    result = analysed(model)
    if result is None:
        return ()
    return tuple(foot_name(result.assembly, foot) for foot in result.assembly.adrift)


def fixed_to_ground(model: Model, number: int) -> Model:
    """With ground along a foot, and along its mirror image if that is adrift too."""
    assembly, axis = assembly_of(model), model.view.mirror
    foot = assembly.adrift[number]
    feet = [foot]
    if axis is not None:
        image = (foot.line * (-1, 1) + (2 * axis, 0))[::-1]
        others = (each for each in assembly.adrift if each is not foot)
        feet += [x for x in others if np.abs(x.line - image).max() <= assembly.gaps.grain]
    lines = [assembly.members[x.member].work.faces.lines[list(x.faces)] for x in feet]
    return with_ground(model, np.concatenate(lines))


def seated(model: Model, number: int) -> Model:
    """With the part, or just that end of it, moved by the least that sets it on masonry.

    Raises ModelError if there is no such move.
    """
    assembly = assembly_of(model)
    foot = assembly.adrift[number]
    address = address_of(model, assembly.members[foot.member].part.name)
    part = model.parts[address.number]
    for removed in (each for each in model.no_joints if part.name in each.between):
        restored = replace(model, no_joints=[x for x in model.no_joints if x is not removed])
        if _bears(assembly_of(restored), foot):
            return restored
    trials: list[tuple[int, int, Model]] = []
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
                trials.append((len(after.adrift) + len(after.assumed), len(trials), trial))
    if not trials:
        raise ModelError(f"“{part.name}” finds no seat near by. Drag it on to one.")
    return min(trials, key=lambda trial: trial[:2])[2]


def _bears(assembly: Assembly, foot: Foot) -> bool:
    """Whether that cut of the part now has a joint with other masonry."""
    member = assembly.members[foot.member]
    cut = len(member.work.cuts) - 1 if foot.cut else 0
    return bool((assembly.joints.ahead[member.joints[member.cut == cut]] >= 0).any())


def _with_part(model: Model, address: Address, part: Part) -> Model:
    """What stands on a pier goes with it, but an arch does not drag its abutments along."""
    loosened = replace(model, view=replace(model.view, attach=not part.spans))
    return replace(with_record(loosened, address, part), view=model.view)


def _ways_to_move(part: Part, foot: Foot, move: Floats) -> Iterator[Part]:
    by = as_point(move.round(7))
    yield editing_of(part).moved(by)
    if part.spans:
        anchors = list(editing_of(part).anchors())
        end = int(foot.cut > 0)
        anchors[end] = shifted(anchors[end], by)
        try:
            yield editing_of(part).with_anchors(anchors)
        except ModelError:
            return


def _moves(assembly: Assembly, foot: Foot) -> list[Floats]:
    """The moves that would lay the foot against some face, the shortest first."""
    moves = []
    for member in assembly.members:
        if member.number == foot.member:
            continue
        outline = member.work.outline
        if member.part.spans:
            moves += _drop(foot.line, member.work.shape)
        else:
            moves += _on_to(
                foot.line, edges(outline[real_corners(outline, assembly.gaps.grain / 4)])
            )
    return sorted(moves, key=lambda move: float(length(move)))


def _on_to(line: Floats, sides: Floats) -> list[Floats]:
    """For each side that looks towards a foot: across to it, and along until the foot is on it."""
    ways = unit(sides[:, 1] - sides[:, 0])
    moves = []
    for side, way in zip(sides, ways, strict=True):
        if dot(way, unit(line[1] - line[0])) > -0.3:
            continue
        out = right_of(way)
        across = -float(dot(line - side[0], out).min())
        first, last = np.sort(dot(line - side[0], way))
        # The least slide after which the shorter of the two lies wholly on the other.
        limits = sorted((-first, float(length(side[1] - side[0])) - last))
        # A foot that would bear by half its length or more need not slide at all.
        shared = min(last, float(length(side[1] - side[0]))) - max(first, 0.0)
        slide = 0.0 if shared >= (last - first) / 2 else float(np.clip(0.0, *limits))
        if abs(slide) <= MOST_SLIDE * (last - first) and across < (last - first):
            moves.append(across * out + slide * way)
    return moves


def _drop(line: Floats, shape: shapely.Polygon) -> list[Floats]:
    """Straight down, until the foot touches a curved back."""
    run = line[1] - line[0]
    if run[0] <= 0:
        return []
    floor = min(shape.bounds[1], float(line[:, 1].min())) - 1.0
    beneath = shapely.Polygon([*line, (line[1, 0], floor), (line[0, 0], floor)])
    points = shapely.get_coordinates(shapely.intersection(shapely.make_valid(shape), beneath))
    if not len(points):
        return []
    return [np.array([0.0, float(cross(run, points - line[0]).max() / run[0])])]

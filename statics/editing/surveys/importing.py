"""Makes a whole model of a drawing."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import shapely

from statics.base import units
from statics.base.errors import ModelError
from statics.base.geometry import Floats, edges, length
from statics.base.outlines import listed, polygons_in
from statics.editing.surveys.feet import feet_of
from statics.editing.surveys.linework import Stroke, origin_for
from statics.editing.surveys.own_dxf import OUTLINES, STONES, SUPPORTS
from statics.editing.surveys.reading import metres_in_unit, read_linework
from statics.editing.surveys.recognising import ImportSettings, parts_of
from statics.editing.surveys.regions import masonry_in, refuse_too_many
from statics.editing.surveys.remarks import Remarks
from statics.editing.surveys.rings import area_within
from statics.editing.surveys.shapes import part_of
from statics.masonry.assembly import Assembly, assemble
from statics.masonry.places import foot_name
from statics.model.model import Model, resolved_parts
from statics.parts.part import Masonry, Part
from statics.parts.roles import stonework
from statics.parts.support import Support
from statics.results.assessing import assess
from statics.results.doubts.doubt import still_open

USUAL_WEIGHT = 20.0  # kN/m³
# Ground above this share of the height may only be where the drawing stops.
_HIGH_GROUND = 0.2


def imported(
    path: Path,
    kind: str = "block",
    unit: str | None = None,
    scale: float | None = None,
    unit_weight: float | None = None,
    voussoirs: int = 60,
    gap: float | None = None,
) -> tuple[Model, list[str]]:
    """Return the model of a drawing, and the sentences that its user should read.

    `kind` is what to make of the outlines: one of `shapes.PART_KINDS`. `unit` overrides the
    drawing's own, and `scale` is 50 for a drawing at 1:50. `unit_weight` is in kN/m³, and `gap`
    is the model's, in m. Raises ModelError if the drawing makes no model.
    """
    found = read_linework(path)
    size = metres_in_unit(found, unit) * (scale or 1.0)
    origin = origin_for(found.box * size)
    remarks = Remarks(size, origin)
    strokes = [stroke.moved(size * np.eye(2), -origin) for stroke in found.strokes]
    title = "".join(filter(str.isprintable, path.stem))
    model = Model(title=title, gap=gap, parts=())
    weight = USUAL_WEIGHT if unit_weight is None else unit_weight
    settings = ImportSettings(kind, weight, voussoirs, gap)
    if any(stroke.stone for stroke in strokes):
        model = _from_own_export(model, strokes, settings, unit_weight, remarks)
    else:
        model = with_shapes(model, masonry_in(strokes, remarks), settings, remarks)
    if origin.any():
        remarks.say(f"Its origin is now at {remarks.place(np.zeros(2))} of the drawing.")
    made = [part for part in model.parts if isinstance(part, Masonry)]
    notes = [*account_of(model, made, remarks), *found.notes, found.skipped_note]
    return model, [note for note in notes if note]


def with_shapes(
    model: Model, shapes: Sequence[shapely.Polygon], settings: ImportSettings, remarks: Remarks
) -> Model:
    """Return the model with parts made of these shapes, and ground under the feet that need it."""
    refuse_too_many(len(shapes))
    model = _with_parts(model, parts_of(shapes, settings, remarks))
    assembly = _assembled(model, remarks)
    lowest = assembly.boxes[:, 0, 1].min()
    highest = assembly.boxes[:, 1, 1].max()
    high_up = lowest + _HIGH_GROUND * (highest - lowest)

    def is_guess(line: Floats) -> bool:
        return bool(line[:, 1].min() > high_up) or _goes_on_down(line, remarks.unused_lines)

    lines = [line for foot in feet_of(assembly) for line in foot]
    # The assembly doubts its own ground only above the lowest foot, and among several parts.
    is_one_part = len(assembly.members) == 1
    for line in assembly.ends[assembly.assumed]:
        is_doubtful = is_guess(line) if is_one_part else _goes_on_down(line, remarks.unused_lines)
        if is_doubtful:
            lines.append(line)
    supports = (Support(line=listed(line), assumed=is_guess(line)) for line in lines)
    return replace(model, supports=(*model.supports, *supports))


def _goes_on_down(foot: Floats, unused: Sequence[Floats]) -> bool:
    """True if lines that made no masonry hang from a foot, as those of an unclosed pier do."""
    size = float(length(foot[1] - foot[0]))
    level = foot[:, 1].min()
    ground = shapely.LineString(foot)
    return any(
        line[:, 1].min() < level - 2 * size
        and line[:, 1].max() < foot[:, 1].max() + size
        and ground.dwithin(shapely.LineString(line), size)
        for line in unused
    )


def _with_parts(model: Model, parts: Sequence[Masonry]) -> Model:
    """Return the model with the parts added. Those that share a name are numbered."""
    taken = {part.name for part in model.parts} | {load.name for load in model.loads}
    counts = Counter(part.name for part in parts)
    numbers: Counter[str] = Counter()
    named = []
    for part in parts:
        name = part.name if counts[part.name] == 1 else None
        while name is None or name in taken:
            numbers[part.name] += 1
            name = f"{part.name} {numbers[part.name]}"
        taken.add(name)
        named.append(replace(part, name=name))
    return replace(model, parts=(*model.parts, *named))


def _assembled(model: Model, remarks: Remarks) -> Assembly:
    """Return the model's assembly. An error names the faulty outline's place in the drawing."""
    supports = tuple(support.line for support in model.supports)
    try:
        return assemble(resolved_parts(model), supports, model.gap, tuple(model.no_joints))
    except ModelError as error:
        part = model.parts[int(error.place[1])] if len(error.place) > 1 else None
        if not isinstance(part, Masonry):
            raise
        at = remarks.place(stonework(part).outline[0])
        raise ModelError(f"the outline at {at} makes no part: {error}") from None


def _from_own_export(
    model: Model,
    strokes: list[Stroke],
    settings: ImportSettings,
    weight: float | None,
    remarks: Remarks,
) -> Model:
    """Rebuild the model from a drawing that Thrustline wrote, with whatever its user has added."""
    # The first release marked its stones alone, and drew nothing on layer 0.
    all_marked = any(stroke.own and not stroke.stone for stroke in strokes)
    read_layer = STONES if settings.kind == "block" else OUTLINES
    own = []
    added = []
    supports = []
    left_out: Counter[str] = Counter()
    for stroke in strokes:
        is_added = not stroke.own and (all_marked or stroke.layer in ("0", STONES))
        if stroke.layer == SUPPORTS:
            supports += [Support(line=listed(line)) for line in edges(stroke.points)[:-1]]
        elif is_added:
            added.append(stroke)
        elif stroke.layer == read_layer:
            own.append(stroke)
        else:
            left_out[stroke.layer] += 1
    layers = ", ".join(f"{count} on {layer}" for layer, count in left_out.most_common())
    remarks.say(f"Left out the lines of Thrustline's own diagrams: {layers}.")
    model = replace(model, supports=supports)
    if settings.kind != "block":
        model = with_shapes(model, masonry_in([*own, *added], remarks), settings, remarks)
        exported = [stroke for stroke in strokes if stroke.stone]
        return replace(
            model, parts=[_with_exported_weight(x, exported, weight) for x in model.parts]
        )
    stones = []
    for stroke in own:
        depth, own_weight = stroke.stone or (1.0, USUAL_WEIGHT)
        for shape in polygons_in(area_within(stroke.points))[:1]:
            stones.append(replace(part_of(shape, "block", weight or own_weight), depth=depth))
    model = _with_parts(model, stones)
    try:
        shapes = masonry_in(added, remarks) if added else []
    except ModelError as error:
        remarks.count(f"Left out {{}} that were added to it: {error}", len(added), "line")
        return model
    remarks.count("Took {} that were added to it.", len(shapes), "outline")
    return with_shapes(model, shapes, settings, remarks) if shapes else model


def _with_exported_weight(part: Part, stones: Sequence[Stroke], weight: float | None) -> Part:
    """Return the part with the mean depth and unit weight of the exported stones that lie in it."""
    assert isinstance(part, Masonry)
    volume = area = load = 0.0
    for stone in stones:
        shape = area_within(stone.points)
        if stone.stone and stonework(part).shape.contains(shape.point_on_surface()):
            depth, own_weight = stone.stone
            area += shape.area
            volume += shape.area * depth
            load += shape.area * depth * own_weight
    if not area:
        return part
    return replace(part, depth=volume / area, unit_weight=weight or load / volume)


def account_of(model: Model, made: Sequence[Masonry], remarks: Remarks) -> list[str]:
    """Return sentences on what was made, where it stands, and what was remarked on the way."""
    result = assess(model)
    assembly = result.assembly
    kinds = Counter(getattr(part, "form", None) or part.kind for part in made)
    counts = ", ".join(f"{count} × {kind}" for kind, count in kinds.items())
    width, height = np.ptp(assembly.boxes, axis=(0, 1))
    notes = [f"Made {counts}, {units.metres(width)} wide and {units.metres(height)} high."]
    weights = {part.unit_weight for part in made if part.unit_weight}
    depths = {part.depth for part in made}
    if len(weights) == len(depths) == 1:
        weight = units.figure(weights.pop(), "kN/m³")
        notes.append(f"It is {units.metres(depths.pop())} deep, and weighs {weight}.")
    stretches = _stretches_of_ground(assembly)
    if stretches:
        ends = (
            f"from {remarks.place(first)} to {remarks.place(last)}" for first, last in stretches
        )
        notes.append(f"Put ground {'; '.join(ends)}.")
    else:
        notes.append("Found no foot to put ground under. Add it in the window.")
    behind, ahead = assembly.stone_member[assembly.sides.T]
    joints = int(((behind != ahead) & (assembly.joints.ahead >= 0)).sum())
    if len(assembly.members) > 1:
        gap = units.small_length(assembly.gaps.open)
        noun = "joint" if joints == 1 else "joints"
        notes.append(f"Found {joints:,} {noun} between parts, across gaps of up to {gap}.")
    notes += remarks.sentences
    for foot in assembly.adrift:
        where = remarks.place(foot.line.mean(axis=0))
        notes.append(f"Warning: {foot_name(assembly, foot)} is adrift, at {where}.")
    # Nothing is solved here, so these are the doubts about the drawing alone.
    return notes + [f"Warning: {doubt.text}" for doubt in still_open(result.quick_doubts)]


def _stretches_of_ground(assembly: Assembly) -> list[Floats]:
    """Return the grounded joints from left to right, with those that follow on merged."""
    lines = assembly.ends[assembly.grounded]
    stretches: list[Floats] = []
    for line in lines[np.argsort(lines[:, :, 0].min(axis=1))]:
        line = line if line[0, 0] <= line[1, 0] else line[::-1]
        if stretches and np.abs(line[0] - stretches[-1][1]).max() <= assembly.gaps.reach:
            stretches[-1] = np.array([stretches[-1][0], line[1]])
        else:
            stretches.append(line)
    return stretches

"""Makes a whole model of a drawing's closed outlines."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import shapely

from statics import units
from statics.errors import ModelError
from statics.files.dxf_writer import STONES, SUPPORTS
from statics.geometry import Floats, as_point
from statics.model import MOST_STONES, Model
from statics.parts.block import Block
from statics.parts.part import Masonry, stonework
from statics.result import analyse
from statics.support import Support
from statics.surveys import regions
from statics.surveys.linework import Linework, origin_for
from statics.surveys.reading import metres_in_unit, read_linework
from statics.surveys.shapes import ground_under, part_of

USUAL_WEIGHT = 20.0


def _where(point: Floats) -> str:
    return "({:.10g}, {:.10g})".format(*point.round(3))


def _shapes(
    lines: list[Floats], notes: list[str], to_file: "_Placing"
) -> tuple[list[shapely.Polygon], float]:
    gap = regions.gap_for(lines)
    for line in (each for each in lines if regions.is_closed(each, gap)):
        outline = shapely.Polygon(line)
        # A twist no larger than a gap is only a slip of the pen.
        pieces = sorted(
            x.area for x in shapely.get_parts(shapely.make_valid(outline, method="structure"))
        )
        if not outline.is_valid and len(pieces) > 1 and pieces[-2] > gap * outline.length / 20:
            at = np.array(
                re.findall(r"\[(\S+) (\S+?)[\] ]", shapely.is_valid_reason(outline))[0], float
            )
            raise ModelError(
                f"an outline crosses itself at {_where(to_file.back(at))}. Untangle it there."
            )
    while frame := regions.frame_among(lines, gap):
        notes.append("Skipped a rectangle that frames everything else.")
        lines = [line for number, line in enumerate(lines) if number not in frame]
    found = regions.solid_regions(lines, gap)
    holed = [shapely.Polygon(shape.exterior) for shape in found if shape.interiors]
    filled = [x for x in holed if not any(other is not x and other.contains(x) for other in holed)]
    shapes = filled + [
        x for x in found if not any(each.contains(x.point_on_surface()) for each in filled)
    ]
    for shape in filled:
        where = _where(to_file.back(np.array(shape.exterior.coords[0])))
        notes.append(f"The outline at {where} is taken as solid: what lies within it is skipped.")
    if not shapes:
        ends = [
            end
            for line in lines
            for end in line[[0, -1]]
            if sum(np.abs(x[[0, -1]] - end).max(axis=1).min() <= gap for x in lines[:300]) < 2
        ]
        where = f" One line ends loose at {_where(to_file.back(ends[0]))}." if ends else ""
        raise ModelError(f"its lines close no outline.{where} Close it, or trace it in the window.")
    if len(shapes) > MOST_STONES:
        raise ModelError(f"it has {len(shapes):,} outlines. Keep at most {MOST_STONES:,}.")
    return shapes, gap


class _Placing:
    """From the file's coordinates to the model's, and back."""

    def __init__(self, found: Linework, size: float) -> None:
        self.size, self.origin = size, origin_for(found.box * size)

    def __call__(self, points: Floats) -> Floats:
        return points * self.size - self.origin

    def back(self, point: Floats) -> Floats:
        return (point + self.origin) / self.size


def _our_stones(
    found: Linework, place: _Placing, weight: float | None
) -> tuple[list[Masonry], list[Support]]:
    """A drawing that Thrustline wrote has its stones and its ground on layers of their own."""
    stones: list[Masonry] = []
    for stroke in (each for each in found.strokes if each.layer == STONES):
        depth, own = stroke.stone or (1.0, USUAL_WEIGHT)
        shape = shapely.make_valid(shapely.Polygon(place(stroke.points)), method="structure")
        shape = max(shapely.get_parts(shape), key=lambda piece: piece.area)
        stones.append(replace(part_of(shape, "block", weight or own), depth=depth))
    lines = (place(each.points[[0, -1]]) for each in found.strokes if each.layer == SUPPORTS)
    return stones, [Support(line=tuple(map(as_point, line.round(7)))) for line in lines]


def _parts(
    lines: list[Floats], kind: str, weight: float, voussoirs: int, place: _Placing, notes: list[str]
) -> tuple[list[Masonry], list[Support]]:
    shapes, gap = _shapes(lines, notes, place)
    parts = []
    for shape in sorted(
        regions.jointed(shapes, gap), key=lambda x: (round(x.bounds[1] / gap), x.bounds[0])
    ):
        try:
            parts.append(part_of(shape, kind, weight, voussoirs))
            stonework(parts[-1])
        except ModelError as error:
            if error.place[:1] in (("unit_weight",), ("voussoirs",)):
                raise
            at = _where(place.back(np.array(shape.exterior.coords[0])))
            raise ModelError(f"the outline at {at} makes no {kind}: {error}") from None
    blocks = [part.outline for part in parts if isinstance(part, Block)]
    return parts, ground_under(blocks, gap) if blocks else []


def imported(
    path: Path,
    kind: str = "block",
    unit: str | None = None,
    scale: float | None = None,
    unit_weight: float | None = None,
    voussoirs: int = 60,
) -> tuple[Model, list[str]]:
    """The model, and what the user should know of it."""
    found = read_linework(path)
    place, notes = _Placing(found, metres_in_unit(found, unit) * (scale or 1.0)), list[str]()
    ours = any(stroke.stone for stroke in found.strokes)
    if ours and kind == "block":
        parts, supports = _our_stones(found, place, unit_weight)
    else:
        lines = [
            place(each.points) for each in found.strokes if not ours or each.layer == "OUTLINES"
        ]
        weight = USUAL_WEIGHT if unit_weight is None else unit_weight
        parts, supports = _parts(lines, kind, weight, voussoirs, place, notes)
    if len(parts) > 1:
        parts = [replace(part, name=f"{part.name} {i}") for i, part in enumerate(parts, start=1)]
    model = Model(title="".join(filter(str.isprintable, path.stem)), parts=parts, supports=supports)
    width, height = np.ptp(analyse(model)._assembly.boxes, axis=(0, 1))
    size = f"{units.metres(width)} wide and {units.metres(height)} high"
    notes = [f"Made {len(parts)} × {kind}, {size}.", *notes, *found.notes, found.skips]
    if place.origin.any():
        notes.append(f"Its origin is now at {_where(place.back(np.zeros(2)))} of the drawing.")
    return model, [note for note in notes if note]

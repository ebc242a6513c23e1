"""A drawing as plain lines, whatever file it came from."""

import functools
from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from statics.base.errors import ModelError
from statics.base.geometry import Floats

MOST_BYTES = 50_000_000
MOST_ENTITIES = 100_000
MOST_POINTS = 2_000_000
# The metres in the units of a page, which a model has no use for.
PAGE_UNITS = {"pt": 0.0254 / 72, "px": 0.0254 / 96}

_LARGEST_COORDINATE = 1e15


class Stroke(NamedTuple):
    """One line of a drawing. A closed ring repeats its first point at the end."""

    layer: str
    points: Floats
    # The depth and the unit weight that a stone was exported with.
    stone: tuple[float, float] | None = None
    # The ring bounds a DXF hatch or a like fill, and may repeat an outline that is drawn too.
    hatch: bool = False
    # The ring is an island of a hatch, or an unfilled inner ring of a filled SVG path.
    hole: bool = False
    # Thrustline drew it, in a drawing that it exported.
    own: bool = False
    dashed: bool = False

    @property
    def is_ring(self) -> bool:
        """True if the line goes round and ends exactly where it began."""
        return len(self.points) > 3 and bool((self.points[0] == self.points[-1]).all())

    def moved(self, matrix: Floats, shift: Floats | float = 0.0) -> "Stroke":
        """Return the stroke with each point, as a row, multiplied by the matrix and shifted."""
        points = self.points @ matrix + shift
        if self.is_ring:
            points[-1] = points[0]  # Equal rows need not be rounded alike.
        return self._replace(points=points)


@dataclass(eq=False)
class Linework:
    """The lines of a drawing in the file's own units, with y up."""

    # The metres in one of those units, if the file says.
    unit: float | None
    strokes: list[Stroke] = field(default_factory=list)
    # How many things of each kind were left out.
    skipped: Counter[str] = field(default_factory=Counter)
    # Whole sentences that the user should see.
    notes: list[str] = field(default_factory=list)
    _point_count: int = 0

    def add(self, stroke: Stroke) -> None:
        """Keep the stroke, or count it as skipped if it is no line."""
        self._point_count += len(stroke.points)
        if len(self.strokes) >= MOST_ENTITIES or self._point_count > MOST_POINTS:
            raise too_large()
        if not are_coordinates(stroke.points):
            self.skipped["line with a bad coordinate"] += 1
        elif (stroke.points == stroke.points[:1]).all():
            self.skipped["line of no length"] += 1
        else:
            self.strokes.append(stroke)

    @property
    def layers(self) -> list[str]:
        return sorted({stroke.layer for stroke in self.strokes})

    @functools.cached_property
    def box(self) -> Floats:
        """The lower left and the upper right corner of all the lines."""
        points = np.concatenate([stroke.points for stroke in self.strokes])
        return np.array([points.min(axis=0), points.max(axis=0)])

    @property
    def skipped_note(self) -> str:
        """A sentence that lists what was left out. It is empty if nothing was."""
        listed = ", ".join(f"{count} × {what}" for what, count in self.skipped.most_common())
        return f"Skipped: {listed}." if listed else ""


def are_coordinates(points: Floats) -> bool:
    """True if every number is finite, and small enough to calculate with."""
    return bool((np.abs(points) < _LARGEST_COORDINATE).all())


def too_large() -> ModelError:
    """Return the error for a drawing that is past the limits."""
    return ModelError(
        f"it holds over {MOST_ENTITIES:,} lines or {MOST_POINTS:,} points, the limits. "
        "Copy the section into a drawing of its own."
    )


def origin_for(box: Floats) -> Floats:
    """Return the point to take as the origin of a drawing with this bounding box, in m.

    A drawing in survey coordinates is brought near the origin, since it would lose digits.
    """
    far = np.abs(box).max() > max(1000.0, 20 * float(np.ptp(box, axis=0).max()))
    # A floor that is a hair under a whole metre is at that metre.
    return np.floor(box[0] + 0.05) if far else np.zeros(2)

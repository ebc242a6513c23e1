"""A drawing as plain lines, whatever file it came from."""

import functools
import math
from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from statics.errors import ModelError
from statics.geometry import Floats

MOST_BYTES, MOST_ENTITIES, MOST_POINTS = 50_000_000, 100_000, 2_000_000
# Curves are cut into chords that turn by about this much. An arch then weighs true to 0.01 %.
TURN = math.radians(1.0)


class Stroke(NamedTuple):
    layer: str
    points: Floats
    # The depth and the unit weight that a stone was exported with.
    stone: tuple[float, float] | None = None


@dataclass(eq=False)
class Linework:
    """In the file's own units, with y up."""

    # Of one of those units in m, if the file says.
    unit: float | None
    strokes: list[Stroke] = field(default_factory=list)
    skipped: Counter[str] = field(default_factory=Counter)
    _points: int = 0

    def add(self, stroke: Stroke) -> None:
        self._points += len(stroke.points)
        if len(self.strokes) >= MOST_ENTITIES or self._points > MOST_POINTS:
            raise too_large()
        if not (np.abs(stroke.points) < 1e15).all():
            self.skipped["line with a bad coordinate"] += 1
        elif len(stroke.points) > 1 and np.ptp(stroke.points, axis=0).any():
            self.strokes.append(stroke)

    @property
    def layers(self) -> list[str]:
        return sorted({stroke.layer for stroke in self.strokes})

    @functools.cached_property
    def box(self) -> Floats:
        points = np.concatenate([stroke.points for stroke in self.strokes])
        return np.array([points.min(axis=0), points.max(axis=0)])

    @property
    def skips(self) -> str:
        """A sentence, or none."""
        listed = ", ".join(f"{count} × {what}" for what, count in self.skipped.most_common())
        return listed and f"Skipped: {listed}."


def too_large() -> ModelError:
    return ModelError(
        f"it holds over {MOST_ENTITIES:,} lines or {MOST_POINTS:,} points, the limits. "
        "Copy the section into a drawing of its own."
    )


def origin_for(box: Floats) -> Floats:
    """Where 0, 0 should be for a drawing with this box, in m: survey coordinates lose digits."""
    far = np.abs(box).max() > max(1000.0, 20 * float(np.ptp(box, axis=0).max()))
    return np.floor(box[0]) if far else np.zeros(2)

"""What a tool that works by clicks consists of, and the previews that many of them share."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from statics.base.drawing import Area, Layer, Marks, Polyline
from statics.base.geometry import Point
from statics.changes.records import (
    Address,
)
from statics.model.model import Model

# These are the points that were clicked, in one list for each stage of a tool.
Picks = Sequence[Sequence[Point]]
# A tool makes a new model, and may name a record in it to select.
Made = tuple[Model, Address | None]
ENDING_HINT = "  Enter or a double click ends it; Backspace takes back a point."


@dataclass(frozen=True)
class Stage:
    """One run of clicks, such as those along an arch's intrados."""

    hint: str
    # It needs at least this many points.
    least: int
    # It ends by itself at this many points. None leaves the ending to the user.
    most: int | None = None


@dataclass(frozen=True)
class Tracer:
    """A tool that collects clicks in one or more stages, and then changes the model."""

    label: str
    stages: tuple[Stage, ...]
    # It makes the change from the model, the points and the lengths that were asked for.
    make: Callable[[Model, Picks, Sequence[float]], Made]
    # It draws what is shown while the tool is in hand. The last point is the pointer's.
    preview: Callable[[Model, Picks], list[Layer]]
    # It names the lengths to ask for at the end, each with a first guess in m.
    asks: Callable[[Picks], dict[str, float]] = lambda _: {}
    # It says why the tool cannot be used on a model, or returns "" if it can.
    hindrance: Callable[[Model], str] = lambda _: ""
    # The tool stays in hand after each use.
    repeats: bool = False
    # Its clicks snap to what is already there.
    snaps: bool = True
    # It draws curves, in which Ctrl+click makes a corner.
    curved: bool = False


def preview_dots(picks: Picks) -> list[Layer]:
    return [Marks("picked", np.array(points)) for points in picks if points]


def preview_line(_: Model, picks: Picks) -> list[Layer]:
    return [Polyline("picked", np.array(picks[0])), *preview_dots(picks)]


def preview_ring(_: Model, picks: Picks) -> list[Layer]:
    return [Area("picked", np.array(picks[0])), *preview_dots(picks)]

"""Draws how the parts were joined: the joints and the ground as found, and what is amiss."""

from collections.abc import Sequence

import numpy as np

from statics.base.drawing import Label, Layer, Marks, Segments
from statics.base.geometry import Floats, as_point, right_of, unit
from statics.base.units import small_length
from statics.masonry.assembly import Assembly
from statics.results.doubts.doubt import Doubt, still_open

# More labels than this would bury the section.
MOST_LABELS = 6


def _beside(role: str, text: str, line: Floats) -> Label:
    """A label to the right of a line, which for a face is away from its stone."""
    side = right_of(unit(line[1] - line[0]))
    return Label(role, text, as_point(line.mean(axis=0)), as_point(side))


def faults(assembly: Assembly) -> list[Layer]:
    """Marks for the feet that are adrift, and for faces that nearly meet."""
    layers: list[Layer] = []
    if assembly.adrift:
        lines = np.array([foot.line for foot in assembly.adrift])
        layers.append(Segments("adrift", lines))
        # On the stone's side, which leaves the masonry that it misses in sight.
        layers += [_beside("fault", "adrift", line[::-1]) for line in lines[:MOST_LABELS]]
    if assembly.misses:
        lines = np.array([miss.line for miss in assembly.misses])
        layers += [Segments("near miss", lines), Marks("doubt", lines.mean(axis=1))]
        for miss in assembly.misses[:MOST_LABELS]:
            text = "sliver" if miss.opening is None else f"{small_length(miss.opening)} apart"
            layers.append(_beside("doubt", text, miss.line))
    return layers


def doubted(doubts: Sequence[Doubt]) -> list[Layer]:
    """A mark at each open doubt, but for faces that nearly meet, which have their own."""
    points = [doubt.at for doubt in still_open(doubts) if doubt.kind != "near miss"]
    return [Marks("doubted", np.array(points))] if points else []


def as_found(assembly: Assembly) -> list[Layer]:
    """Each joint between two parts and each piece of ground, with a dot at both its ends."""
    behind, ahead = assembly.sides.T
    between = (ahead >= 0) & (assembly.stone_member[behind] != assembly.stone_member[ahead])
    assumed = np.isin(np.arange(len(ahead)), assembly.assumed)
    kinds = {
        "found joint": assembly.ends[between],
        "found ground": assembly.ends[(ahead < 0) & ~assumed],
        "assumed ground": assembly.ends[assumed],
        "removed joint": np.concatenate([np.empty((0, 2, 2)), *assembly.removed]),
    }
    layers: list[Layer] = [Segments(role, lines) for role, lines in kinds.items() if len(lines)]
    layers.append(Marks("joint end", assembly.ends[between | (ahead < 0)].reshape(-1, 2)))
    return layers

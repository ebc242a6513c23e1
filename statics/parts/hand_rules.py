"""The hand rules for ribbed domes and spires, which are shown beside the exact forces."""

import math
from typing import NamedTuple

import numpy as np

from statics.base.geometry import Floats, length


class DomeRules(NamedTuple):
    """Schwedler's forces in kN, from the lantern down. Tension is positive."""

    rib_dead: Floats
    rib_live: Floats
    ring_dead: Floats
    ring_least: Floats
    ring_greatest: Floats
    diagonal: Floats


def dome_rules(meridian: Floats, ribs: int, dead: Floats, live: Floats) -> DomeRules:
    """The forces in a ribbed dome, from the loads in kN on each ring but the wall's.

    With n ribs, a load W above a storey of pitch a puts -W / (n sin a) in each of its ribs.
    It puts W cot a / (2n sin(π/n)) of tension in the ring below, and as much compression in
    the ring above.
    """
    run = np.diff(meridian, axis=0)
    rib_length = length(run)
    chords = 2 * meridian[:, 0] * math.sin(math.pi / ribs)
    sine = -run[:, 1] / rib_length
    cotangent = -run[:, 0] / run[:, 1]
    # What a unit load in each zone (across) puts in each ring (down).
    spread = np.tri(len(run)) * cotangent[:, None] / (2 * ribs * math.sin(math.pi / ribs))
    rings = np.pad(spread, ((1, 0), (0, 0))) - np.pad(spread, ((0, 1), (0, 0)))
    rib_live = -live.cumsum() / ribs / sine
    diagonal_length = np.sqrt(rib_length**2 + chords[:-1] * chords[1:])
    return DomeRules(
        rib_dead=-dead.cumsum() / ribs / sine,
        rib_live=rib_live,
        ring_dead=rings @ dead,
        ring_least=np.minimum(rings, 0.0) @ live,
        ring_greatest=np.maximum(rings, 0.0) @ live,
        diagonal=-rib_live * diagonal_length / rib_length,
    )


def octagon_rules(
    width: float, height: float, storeys: int, pressure: float, moment: float
) -> dict[str, float]:
    """The forces in kN in the lowest storey of an octagonal spire, by name.

    An outer rafter of pitch a takes M·w / (2·(s² + w²)·sin a), where M is the wind's moment in
    kN·m, w is the width in m and s is one side of the base. The pressure is in kN/m².
    """
    side = width * math.tan(math.pi / 8)
    sine = height / math.hypot(height, math.hypot(side, width) / 2)
    outer = moment * width / (2 * (side**2 + width**2) * sine)
    # The wind on the lowest storey's windward face, with half as much on each neighbour.
    face = pressure * side * height / storeys * (1 - 0.5 / storeys)
    cos_45 = math.sqrt(0.5)
    oblique = -(0.5 + cos_45 / 4) / cos_45
    return {
        "outer_rafter_by_rule": outer,
        "inner_rafter_by_rule": outer * side / width,
        "wind_on_face": face,
        "windward_ring_by_rule": (oblique - 0.25) * cos_45 * face,
        "oblique_ring_by_rule": oblique * face,
    }

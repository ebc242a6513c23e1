"""Mohrmann's Table 1: the weight and thrust of half a square cross vault."""

import csv
import functools
import math
from importlib import resources

import numpy as np

from statics.base.geometry import Floats
from statics.base.units import KG

# Each has its web's thickness in m and its density in kg/m³, in the order of the table's rows.
CONSTRUCTIONS = {
    "porous half brick": (0.12, 1250),
    "half brick": (0.12, 1600),
    "three-quarter brick": (0.18, 1600),
    "one brick": (0.25, 1600),
    "rubble": (0.30, 2400),
    "brick with floor": (0.32, 1600),
}
# The table has rows for these ratios of rise to span.
RISES = np.array([1 / 8, 1 / 3, 1 / 2, 2 / 3, 5 / 6])


@functools.cache
def _cells() -> Floats:
    """Return the table in kg, by rise, construction, bay (4 m or 8 m), and weight or thrust."""
    text = (resources.files(__package__) / "table-1.csv").read_text(encoding="utf-8")
    rows = [[float(cell) for cell in row[-4:]] for row in list(csv.reader(text.splitlines()))[1:]]
    return np.array(rows).reshape(len(RISES), len(CONSTRUCTIONS), 2, 2)


def half_vault(construction: str, span: float, bay: float, rise: float) -> tuple[float, float]:
    """Return the weight and the thrust of half a vault in kN, from its sizes in m.

    The table is interpolated per m² of plan. An oblong bay counts as a square of the same area.
    """
    half_plans = np.array([[8.0], [32.0]])  # m², for the table's two bays
    cells = _cells()[:, list(CONSTRUCTIONS).index(construction)] / half_plans
    # The size is 0 for the 4 m bay and 1 for the 8 m one.
    size = (math.sqrt(span * bay) - 4) / 4
    # Only the fill under a floor goes on growing with the vault.
    size = min(max(size, 0.0), math.inf if construction == "brick with floor" else 1.0)
    weight, thrust = (cells[:, 0] + size * (cells[:, 1] - cells[:, 0])).T
    # Thrust times rise changes little from row to row, so that is what is interpolated.
    steepness = rise / span
    thrust_here = np.interp(steepness, RISES, thrust * RISES) / min(steepness, RISES[-1])
    plan = span * bay / 2 * KG
    return float(np.interp(steepness, RISES, weight)) * plan, float(thrust_here) * plan

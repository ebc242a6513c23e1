"""The thrust that reaches the ground under each abutment: a wall and all that stands against it."""

import numpy as np

from statics.base.geometry import Ints, totals
from statics.masonry.assembly import Assembly
from statics.masonry.stacks import in_arches
from statics.masonry.state import State


def _abutments(assembly: Assembly) -> Ints:
    """A number for each stone, which those share that are joined other than through an arch."""
    in_arch = in_arches(assembly)
    inner = assembly.sides[assembly.sides[:, 1] >= 0]
    pairs = assembly.stone_member[inner[~in_arch[inner].any(axis=1)]]
    of_member = np.arange(len(assembly.members))
    for first, second in pairs[pairs[:, 0] != pairs[:, 1]].tolist():
        of_member[of_member == of_member[second]] = of_member[first]
    # Each foot of an arch that springs from the ground is an abutment by itself.
    own = len(of_member) + np.arange(len(in_arch))
    return np.where(in_arch, own, of_member[assembly.stone_member])


def greatest_thrust(state: State) -> float:
    """The greatest net horizontal force that any abutment puts on the ground, in kN.

    A wall and its buttress may push against each other, so that a single foot says little.
    """
    assembly = state.assembly
    feet = assembly.grounded
    if not len(feet):
        return 0.0
    owners = _abutments(assembly)[assembly.sides[feet, 0]]
    return float(np.abs(totals(owners, state.force[feet, 0])).max())

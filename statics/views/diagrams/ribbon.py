"""Draws the line of thrust as a band whose width is the force."""

import itertools

import numpy as np

from statics.base.drawing import Area, Layer, Scale
from statics.base.geometry import Floats, length, right_of, unit
from statics.masonry.chains import chains_of
from statics.masonry.state import State
from statics.views.diagrams.thrust import on_sheet

# At its widest, the band fills this share of a joint.
FILLS = 0.9


def _runs(state: State) -> list[tuple[Floats, Floats, Floats]]:
    """For each line of thrust: its points, the force at each, and the cuts that they lie in."""
    assembly = state.assembly
    runs = [
        (state.line_of_thrust(member), state.across(member)[:, :2], member.work.cuts)
        for member in assembly.members
        if len(member.work.cuts)
    ]
    for chain in chains_of(assembly):
        force = state.force[chain.joints] * chain.sense[:, None]
        runs.append((state.point[chain.joints], force, assembly.ends[chain.joints]))
    return runs


def ribbons(state: State, scale: float | None) -> tuple[list[Layer], tuple[Scale, ...]]:
    """A band for each line of thrust, and their one scale: by default the greatest that fits."""
    runs = _runs(state)
    if not runs:
        return [], ()
    points, forces, cuts = (np.concatenate(each) for each in zip(*runs, strict=True))
    points = on_sheet(points, state.assembly)
    sizes = length(forces)
    # A cut that tapers to nothing, as under a finial, would leave no band at all.
    widths = np.maximum(length(cuts[:, 1] - cuts[:, 0]), 0.01 * state.assembly.extent)
    scale = scale or FILLS / max(float((sizes / widths).max()), 1e-12)
    half = right_of(unit(forces)) * (scale * sizes / 2)[:, None]
    is_drawn = ~np.isnan(points[:, 0])
    left, right = (points + half)[is_drawn], (points - half)[is_drawn]
    ends = np.append(0, is_drawn.cumsum())[np.cumsum([0, *(len(line) for line, _, _ in runs)])]
    layers: list[Layer] = [
        Area("ribbon", np.concatenate([left[first:end], right[first:end][::-1]]))
        for first, end in itertools.pairwise(ends.tolist())
        if end > first
    ]
    return layers, (Scale("width of the band", "kN", scale),)

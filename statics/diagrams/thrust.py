"""Draws a state on the section: its line of thrust, hinges, faults and reactions."""

import numpy as np

from statics.drawing import Arrows, Label, Layer, Marks, Polyline, Segments
from statics.geometry import Flags, Floats, as_point, length, segments, share_along, unit
from statics.masonry.assembly import Assembly
from statics.masonry.state import State
from statics.units import figure

MOST_REACTIONS = 8


def on_sheet(points: Floats, assembly: Assembly) -> Floats:
    """The points, with a break where one lies too far off to mean anything."""
    far = length(points - assembly.centre) > 5 * assembly.extent
    return np.where(far[:, None], np.nan, points)


def lines(state: State) -> list[Layer]:
    assembly = state.assembly
    layers: list[Layer] = []
    in_a_cut = np.zeros(len(assembly.ends), dtype=bool)
    for member in assembly.members:
        if len(member.work.cuts):
            points = on_sheet(state.line_of_thrust(member), assembly)
            layers.append(Polyline("thrust", points))
            in_a_cut[member.joints[member.cut >= 0]] = True
            if state.outside[member.joints].any():
                layers.append(Segments("astray", _astray(points, member.work.cuts)))
    # Single blocks have no line, so each of their joints shows its own force.
    alone = ~in_a_cut & ~np.isnan(state.eccentricity)
    if alone.any():
        at = on_sheet(state.point[alone], assembly)
        half = unit(state.force[alone]) * assembly.extent / 60
        layers.append(Segments("thrust", segments(at - half, at + half)))
    return layers


def _astray(points: Floats, cuts: Floats) -> Floats:
    """The stretches of a line that lie beyond the ends of its cuts."""
    share = share_along(cuts, points)
    beyond = np.flatnonzero(np.abs(share - 0.5) > 0.5 + 1e-7)
    start = np.tile(beyond, 2)
    towards = np.clip(np.concatenate([beyond - 1, beyond + 1]), 0, len(points) - 1)
    change = share[towards] - share[start]
    back = (np.clip(share[start], 0, 1) - share[start]) / np.where(change == 0, 1e-30, change)
    reach = np.where(back > 0, np.minimum(back, 1.0), 1.0)[:, None]
    return segments(points[start], points[start] + reach * (points[towards] - points[start]))


def _worst_of_each_run(joints: Flags, badness: Floats) -> list[int]:
    chosen = np.flatnonzero(joints)
    runs = np.split(chosen, np.flatnonzero(np.diff(chosen) > 1) + 1)
    return [int(run[badness[run].round(6).argmax()]) for run in runs if len(run)]


def marks(state: State, tightest: Flags | None) -> list[Layer]:
    """Hinges, the joints that fail, and if given the joints where the line is tightest."""
    assembly, point = state.assembly, on_sheet(state.point, state.assembly)
    layers: list[Layer] = []
    failing = state.outside | state.sliding
    if failing.any():
        layers.append(Segments("failing", assembly.ends[failing]))
        at = np.where(np.isnan(point), assembly.middle, point)
        pulls = state.normal < 0
        outside = _worst_of_each_run(state.outside, np.nan_to_num(state.reach))
        sliding = _worst_of_each_run(state.sliding & ~state.outside, state.friction_needed)
        layers.append(Marks("fault", at[outside + sliding]))
        for joint in outside + sliding:
            word = "pulls" if pulls[joint] else "outside" if state.outside[joint] else "slides"
            side = assembly.tangent[joint] * (-1 if state.eccentricity[joint] < 0 else 1)
            layers.append(Label("fault", word, as_point(at[joint]), as_point(side)))
    if state.hinged.any():
        layers.append(Marks("hinge", point[state.hinged]))
    elif tightest is not None:
        layers.append(Marks("tightest", point[tightest]))
    return layers


def reactions(state: State) -> list[Layer]:
    assembly = state.assembly
    joints = assembly.grounded[length(state.force[assembly.grounded]) > state.noise]
    if len(joints) > MOST_REACTIONS:
        return []
    at = on_sheet(state.point[joints], assembly)
    at = np.where(np.isnan(at), assembly.middle[joints], at)
    force = state.force[joints]
    tails = at + unit(force) * 0.085 * assembly.extent
    labels = [
        Label("reaction", figure(float(size), "kN"), as_point(tail), as_point(way))
        for size, tail, way in zip(length(force), tails, unit(force), strict=True)
    ]
    return [Arrows("reaction", segments(tails, at)), *labels]

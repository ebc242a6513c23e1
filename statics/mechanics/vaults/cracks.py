"""Where a network touches the faces of its web, and the cracks that this implies."""

from typing import NamedTuple

import numpy as np

from statics.base.geometry import Flags, Floats, right_of, unit
from statics.mechanics.vaults.network import Network


class Hinges(NamedTuple):
    """The nodes at or beside which a network touches one face, and a line on plan through each."""

    points: Floats
    lines: Floats


def hinges_of(network: Network, touching: Flags) -> Hinges:
    """The masonry hinges square to the greatest force at each node, as far as its neighbours."""
    edges = network.pattern.edges
    nodes = np.flatnonzero(touching & ~network.pattern.supports)
    meets = (edges[:, 0] == nodes[:, None]) | (edges[:, 1] == nodes[:, None])
    runs = network.lines[:, 1, :2] - network.lines[:, 0, :2]
    across = right_of(unit(runs[(meets * network.forces).argmax(axis=1)]))
    reach = (np.abs(across @ runs.T) * meets).max(axis=1, initial=0.0)
    half = across * np.minimum(reach, network.shell.size / 5)[:, None] / 2
    plan = network.nodes[nodes, :2]
    lines = np.stack([plan - half, plan + half], axis=1)
    reaches = np.array(network.shell.reach)
    return Hinges(network.nodes[touching], np.clip(lines, -reaches, reaches))


def between_lunes(network: Network) -> Floats:
    """Lines on plan down a dome wherever its rings are idle, for there the lunes may part."""
    pattern = network.pattern
    if network.shell.form != "dome":
        return np.empty((0, 2, 2))
    radii = np.hypot(*pattern.nodes.T)
    first, second, face = pattern.corners.T
    is_level = np.abs(radii[first] - radii[second]) < 1e-9
    presses = network.forces[pattern.corner_edges] > 2e-3 * network.forces.max()
    parted = np.bincount(face, is_level & presses) == 0
    inner, outer = np.full(len(parted), np.inf), np.zeros(len(parted))
    np.minimum.at(inner, face, radii[first])
    np.maximum.at(outer, face, radii[first])
    centres = pattern.face_centres(pattern.nodes)
    # One crack in every second lune is enough to show the pattern.
    lune = np.floor(np.arctan2(centres[:, 1], centres[:, 0]) * 12 / np.pi)
    shown = parted & (lune % 2 == 0)
    angles = (lune[shown] + 0.5) * np.pi / 12
    ways = np.column_stack([np.cos(angles), np.sin(angles)]) * network.shell.reach
    return np.stack([ways * inner[shown, None], ways * outer[shown, None]], axis=1)

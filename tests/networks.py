"""The shells and the searches of the published thrust networks: 10 × 10 m on plan, at 20 kN/m³."""

from dataclasses import replace

import numpy as np

from statics.mechanics.vaults.loading import Loading, node_loads
from statics.mechanics.vaults.search import Search
from statics.mechanics.vaults.shell import Profile, Shell
from statics.mechanics.vaults.symmetry import Symmetry

WEIGHT = Loading(unit_weight=20)


def shell_of(form, radius=5.0, beyond=0.0, thickness=0.5):
    """Its middle has this radius, about a centre on the springing that is `beyond` the axis."""
    angles = np.linspace(np.arcsin(beyond / radius), np.pi / 2, 257)
    normals = np.column_stack([np.sin(angles), np.cos(angles)])
    soffit = normals * (radius - thickness / 2) - (beyond, 0.0)
    profile = Profile(soffit, normals, np.full(len(angles), thickness / 2))
    return Shell(form=form, profile=profile, reach=(5.0, 5.0))


def as_published(shell, pattern):
    """Only nodes are checked, and the thrust is the sum of the sizes of the level reactions."""
    unchecked = np.zeros(len(pattern.edges), dtype=bool)
    loads = node_loads(shell, WEIGHT, pattern)
    search = Search.of(shell, pattern, loads, Symmetry(True, True, True), unchecked)
    return replace(search, ways=lambda _, places: places / np.hypot(*places.T)[:, None])


def thrust_over_weight(network):
    return np.hypot(*network.support_forces[:, :2].T).sum() / network.weight

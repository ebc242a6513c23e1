"""The reciprocal diagram of a network's plan: the level part of each edge's force.

Each face of the plan is a point, and each edge the line between the points of the faces on its two
sides. The lines of the edges round a node then form its polygon of forces. Where a node has a level
load, that polygon stays open by the load.
"""

import functools

import numpy as np

from statics.base.geometry import Floats, Ints
from statics.mechanics.vaults.network import Network
from statics.mechanics.vaults.patterns import Pattern


@functools.lru_cache(maxsize=16)
def _ways(pattern: Pattern) -> tuple[Ints, Floats, Ints, Ints]:
    """For each edge a face beside it and its sense there, and for each face the way to it.

    That way is the face before it and the corner whose edge is crossed, from the innermost face.
    """
    first, second, face = pattern.corners.T
    corners_of: dict[int, list[int]] = {}
    by_face: dict[int, list[int]] = {}
    for corner, edge in enumerate(pattern.corner_edges.tolist()):
        corners_of.setdefault(edge, []).append(corner)
        by_face.setdefault(int(face[corner]), []).append(corner)
    root = int(np.hypot(*pattern.face_centres(pattern.nodes).T).argmin())
    crossed = {root: -1}
    reached = [root]
    for here in reached:
        for corner in by_face[here]:
            for other in corners_of[int(pattern.corner_edges[corner])]:
                if (beyond := int(face[other])) not in crossed:
                    crossed[beyond] = corner
                    reached.append(beyond)
    own = np.array([corners_of[edge][0] for edge in range(len(pattern.edges))])
    entries = np.array([crossed[each] for each in range(len(reached))])
    before = np.where(entries < 0, root, face[entries])
    return own, np.where(first < second, 1.0, -1.0), before, entries


def reciprocal_lines(network: Network) -> Floats:
    """A line for each edge, in kN."""
    pattern = network.pattern
    own, senses, before, entries = _ways(pattern)
    # Leaving a face across an edge adds the edge's force, taken anticlockwise round that face.
    steps = network.vectors[pattern.corner_edges, :2] * senses[:, None]
    points = np.where(entries[:, None] < 0, 0.0, steps[entries])
    # Each round doubles the length of the way that has been summed.
    while (before != before[before]).any():
        points = points + points[before]
        before = before[before]
    starts = points[pattern.corners[own, 2]]
    return np.stack([starts, starts + steps[own]], axis=1)

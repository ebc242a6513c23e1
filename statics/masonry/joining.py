"""Makes the joints between parts, and between parts and the ground."""

from dataclasses import dataclass

import numpy as np

from statics.geometry import Flags, Floats, Ints, share_along
from statics.masonry.contacts import common_lengths
from statics.parts.courses import narrowed
from statics.parts.stonework import Edges

GROUND = -1


@dataclass(frozen=True, eq=False)
class Spread:
    """Where one joint lies across several courses of a pier.

    Its force goes to the lowest of them. Each bed above that carries the share that a linear
    stress puts on the joint above the bed.
    """

    joint: Ints
    bed: Ints
    sense: Floats  # 1 where the bed has its upper stone behind
    share: Floats  # of the joint's length, above the bed


@dataclass(frozen=True, eq=False)
class Contacts:
    joints: Edges  # `cut` is that of the part behind
    ahead_cut: Ints
    # The last this many stand on ground that no support asked for.
    assumed: int
    spread: Spread


def contacts(
    faces: Edges,
    member: Ints,
    spans: Flags,
    boxes: Floats,
    beds: Edges,
    supports: Floats,
    near: float,
) -> Contacts:
    """`member` and `spans` are of each face's part; `beds` are the joints within all parts."""
    if len(boxes) == 1 and not len(supports):
        feet, none = faces.take(faces.foot), np.empty(0, dtype=np.intp)
        return Contacts(
            feet,
            np.full(len(feet.cut), -1),
            len(feet.cut),
            Spread(none, none, np.empty(0), np.empty(0)),
        )
    close = _near_other_parts(faces.lines, boxes, near)
    lines, mine, theirs = common_lengths(faces.lines[close], faces.lines[close], near, facing=True)
    mine, theirs = close[mine], close[theirs]
    # Once for each pair, and seen from the arch where one of them is an arch.
    rank = member - spans * (member[-1] + 1)
    once = rank[mine] < rank[theirs]
    lines, mine, theirs = lines[once], mine[once], theirs[once]
    borne, supported, _ = common_lengths(faces.lines, supports, near, facing=False)
    free = faces.foot.copy()
    free[mine] = free[theirs] = free[supported] = False

    ends = spans[mine] & (faces.cut[mine] >= 0) & ~spans[theirs]
    lines, mine, theirs, spread = _merged(lines, mine, theirs, ends, faces.behind, beds)
    behind, ahead = faces.take(mine), faces.take(theirs)
    between = _within(narrowed(lines, behind, ahead), behind).but(ahead=ahead.behind)
    grounded = faces.take(supported)
    if len(supported):
        grounded = _within(narrowed(borne, grounded), grounded)
    joints = Edges.joined([between, grounded, faces.take(free)])
    ahead_cut = np.append(ahead.cut, np.full(len(joints.cut) - len(mine), -1))
    return Contacts(joints, ahead_cut, int(free.sum()), spread)


def _near_other_parts(lines: Floats, boxes: Floats, near: float) -> Ints:
    """The faces within the box of another part. Among many parts it is quicker not to ask."""
    if len(boxes) > 64:
        return np.arange(len(lines))
    low, high = np.sort(lines, axis=1).transpose(1, 2, 0)[..., None]
    (left, bottom), (right, top) = boxes.transpose(1, 2, 0)
    across = (low[0] <= right + near) & (high[0] >= left - near)
    up = (low[1] <= top + near) & (high[1] >= bottom - near)
    return np.flatnonzero((across & up).sum(axis=1) > 1)


def _within(joints: Edges, faces: Edges) -> Edges:
    """A face's own core, where it has one, becomes the core of the joint on it."""
    point = faces.lines[:, 0] + faces.core[:, None] * (faces.lines[:, 1] - faces.lines[:, 0])
    core = np.clip(
        share_along(joints.lines, point), np.minimum(faces.core, 0.5), np.maximum(faces.core, 0.5)
    )
    return joints.but(core=core)


def _merged(
    lines: Floats, mine: Ints, theirs: Ints, ends: Flags, stone: Ints, beds: Edges
) -> tuple[Floats, Ints, Ints, Spread]:
    """One joint for the end of an arch, however many courses it lies against."""
    # The ends come last, so that merging them renumbers no bed between two parts.
    order = np.lexsort((lines[..., 1].sum(axis=1), mine, ends))
    lines, mine, theirs, ends = lines[order], mine[order], theirs[order], ends[order]
    behind = np.append(beds.behind, stone[mine][~ends])
    ahead = np.append(beds.ahead, stone[theirs][~ends])
    pairs = zip(behind.tolist(), ahead.tolist(), strict=True) if ends.any() else ()
    between = {pair: bed for bed, pair in enumerate(pairs)}

    stones, keep, joint = stone[theirs].tolist(), np.ones(len(mine), dtype=bool), 0
    crossed: list[tuple[int, int, float, float]] = []
    for piece in np.flatnonzero(ends).tolist():
        pair = stones[piece], stones[piece - 1]
        bed = between.get(pair, between.get(pair[::-1]))
        upper = int(lines[piece, 1, 1] > lines[piece, 0, 1])
        level = float(lines[piece, 1 - upper, 1])
        steep = lines[piece, upper, 1] - level > 0.05 * abs(lines[piece, 1, 0] - lines[piece, 0, 0])
        if (
            not (piece and ends[piece - 1] and mine[piece] == mine[piece - 1] and steep)
            or bed is None
        ):
            joint = piece
            continue
        crossed.append((joint, bed, 1.0 if pair in between else -1.0, level))
        lines[joint, upper], keep[piece] = lines[piece, upper], False
    joints, under, sense, levels = np.array(crossed).reshape(-1, 4).T
    y = lines[joints.astype(int), :, 1]
    share = (y.max(axis=1, initial=-np.inf) - levels) / np.abs(y[:, 1] - y[:, 0])
    joints = len(beds.cut) + (np.cumsum(keep) - 1)[joints.astype(int)]
    return lines[keep], mine[keep], theirs[keep], Spread(joints, under.astype(int), sense, share)

"""Cuts the masonry between two curves into voussoirs."""

import functools
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from statics.base.errors import ModelError
from statics.base.geometry import Floats, Ints, cross, fan_moments, pair, segments
from statics.parts.intrados import Arc, Intrados
from statics.parts.stonework import Back, Edges, Stonework

Thickness = Callable[[Floats], Floats]


@dataclass(frozen=True, eq=False)
class Curve:
    """A curve as a function of a parameter, and the values between which it is smooth."""

    trace: Callable[[Floats], Floats]
    grid: Floats

    @classmethod
    def of(cls, intrados: Intrados) -> "Curve":
        return cls(lambda share: intrados.trace(share)[0], intrados.grid)

    @classmethod
    def through(cls, points: Floats) -> "Curve":
        """The polyline through the points, with the parameter 0, 1, 2 … at them."""
        grid = np.arange(len(points), dtype=float)
        return cls(lambda u: pair(*(np.interp(u, grid, each) for each in points.T)), grid)


@dataclass(frozen=True, eq=False)
class _Side:
    """A curve sampled at its grid and at the joints."""

    # The points and the middles between them, in order.
    fine: Floats
    points: Floats
    middles: Floats  # on the curve, half way between points
    joints: Ints  # which points are the ends of joints

    @classmethod
    def of(cls, curve: Curve, at_joints: Floats) -> "_Side":
        parameters, joints = _sampling(_packed(curve.grid), _packed(at_joints))
        fine = curve.trace(parameters)
        return cls(fine, fine[::2], fine[1::2], joints)

    def moments(self) -> Floats:
        """Each stone's share of ∫ dA, ∫ x dA and ∫ y dA along this side, by Green's theorem.

        Each step is a chord with a parabolic segment on it, of area 2/3 · chord · sag.
        """
        starts, ends = self.points[:-1], self.points[1:]
        moments = fan_moments(starts, ends)
        middle = (starts + ends) / 2
        sag = self.middles - middle
        segment = cross(sag, ends - starts) * (2 / 3)
        moments[:, 0] += segment
        moments[:, 1:] += segment[:, None] * (middle + 0.4 * sag)
        return np.add.reduceat(moments, self.joints[:-1])


def _packed(parameters: Floats) -> bytes:
    """The parameters as the key of a cache. Most drags change a curve, and leave them alone."""
    return np.asarray(parameters, dtype=float).tobytes()


@functools.lru_cache(maxsize=16)
def _sampling(grid: bytes, joints: bytes) -> tuple[Floats, Ints]:
    """The parameters of a side's fine points, and which of its points are the ends of joints."""
    at_joints = np.frombuffer(joints).round(12)
    nodes = np.sort(np.concatenate([np.frombuffer(grid).round(12), at_joints]))
    nodes = nodes[np.append(True, nodes[1:] != nodes[:-1])]
    ends = np.searchsorted(nodes, at_joints)
    if (ends[1:] <= ends[:-1]).any():
        raise ModelError("joints cross each other in this shape. Choose radial.", ("joints",))
    parameters = np.empty(2 * len(nodes) - 1)
    parameters[::2] = nodes
    parameters[1::2] = (nodes[:-1] + nodes[1:]) / 2
    parameters.flags.writeable = False
    return parameters, ends


class _Numbering(NamedTuple):
    """Which of the fine points of a ring's two sides belong to which stone."""

    # Each stone's corners in order, among the inner side's points followed by the outer's.
    corners: Ints
    corner_stone: Ints
    # The stone under each fine step of the outer side.
    outer_stone: Ints


@functools.lru_cache(maxsize=16)
def _numbering(
    inner_joints: tuple[int, ...], outer_joints: tuple[int, ...], inner_points: int
) -> _Numbering:
    # How many steps each stone has along each side.
    inner: Ints = np.diff(inner_joints)
    outer: Ints = np.diff(outer_joints)
    stones = np.arange(len(inner))
    # The end of a joint is a corner of the stones on both sides of it.
    under_stone, over_stone = stones.repeat(2 * inner + 1), stones.repeat(2 * outer + 1)
    under = np.arange(len(under_stone)) - under_stone
    over = np.arange(len(over_stone)) - over_stone + inner_points
    corner_stone = np.concatenate([under_stone, over_stone[::-1]])
    order = np.argsort(corner_stone, kind="stable")
    corners = np.concatenate([under, over[::-1]])
    return _Numbering(corners[order], corner_stone[order], stones.repeat(2 * outer))


def _mitre(left: Arc, right: Arc, thickness: float) -> tuple[float, float]:
    """The angles at which the two extrados arcs of a pointed crown meet."""
    apart = math.dist(left.centre, right.centre)

    def turn(arc: Arc, other: Arc) -> float:
        # The triangle of both centres and the apex, before and after it is thickened.
        def angle(near: float, far: float) -> float:
            cosine = (apart**2 + (near - far) * (near + far)) / (2 * near * apart)
            return math.acos(max(-1.0, min(1.0, cosine)))

        thick = angle(arc.radius + thickness, other.radius + thickness)
        return abs(thick - angle(arc.radius, other.radius))

    return left.end - turn(left, right), right.start + turn(right, left)


def extrados(intrados: Intrados, thickness: Thickness, shares: Floats) -> tuple[Curve, Floats]:
    """The outer curve, and its parameters at the radial joints that leave from `shares`."""

    def offset(share: Floats) -> Floats:
        points, outward = intrados.trace(share)
        return points + thickness(share)[:, None] * outward

    if intrados.apex is None:
        return Curve(offset, intrados.grid), shares

    # Over a pointed crown each arc runs on to the apex, for one more unit of the parameter.
    left, right = intrados.apex
    crown = float(thickness(np.array([0.5]))[0])
    left_apex, right_apex = _mitre(left, right, crown)

    def trace(u: Floats) -> Floats:
        points = offset(np.where(u < 1.5, np.minimum(u, 0.5), np.maximum(u - 2, 0.5)))
        for arc, begin, angles in (
            (left, 0.5, (left.end, left_apex)),
            (right, 1.5, (right_apex, right.start)),
        ):
            over = (u > begin) & (u <= begin + 1)
            angle = np.interp(u[over], (begin, begin + 1), angles)
            points[over] = arc.centre + (arc.radius + crown) * pair(np.cos(angle), np.sin(angle))
        return points

    def opposite(share: Floats) -> Floats:
        return share + 1 + np.sign((share - 0.5).round(12))

    grid = np.union1d(
        opposite(intrados.grid), np.linspace(0.5, 2.5, len(intrados.grid) // 24 * 2 + 1)
    )
    return Curve(trace, grid), opposite(shares)


def _top(x: Floats) -> slice:
    """The stretch of a curve that faces upwards: between its sides, where those are upright."""
    least, greatest = float(x.min()), float(x.max())
    near = 1e-9 * (greatest - least)
    first = (x <= least + near).nonzero()[0][-1]
    last = (x >= greatest - near).nonzero()[0][0]
    return slice(int(first), int(last) + 1)


def plumb(curve: Curve, x: Floats) -> Floats:
    """The parameters at which the top of the curve has the abscissae x, and at its two ends."""
    across = curve.trace(curve.grid)[:, 0]
    top = _top(across)
    grid, across = curve.grid[top], across[top]
    if np.any(np.diff(across) < 0) or np.any(x <= across[0]) or np.any(x >= across[-1]):
        raise ModelError("joints cannot be vertical in this shape. Choose radial.", ("joints",))
    index = np.searchsorted(across, x)
    low, high = grid[index - 1], grid[index]
    x_low, x_high = across[index - 1], across[index]
    for _ in range(4):  # false position
        found = low + (high - low) * (x - x_low) / np.maximum(x_high - x_low, 1e-300)
        reached = curve.trace(found)[:, 0]
        short = reached < x
        low, x_low = np.where(short, found, low), np.where(short, reached, x_low)
        high, x_high = np.where(short, high, found), np.where(short, x_high, reached)
    return np.concatenate([curve.grid[:1], found, curve.grid[-1:]])


def _back(outer: _Side, stones: Ints, origin: Floats) -> Back:
    points = outer.fine
    top = _top(points[:, 0])
    return Back(points[top] + origin, stones[top.start : top.stop - 1])


def cut_between(
    inner_curve: Curve, outer_curve: Curve, at: tuple[Floats, Floats], origin: Floats, depth: float
) -> Stonework:
    """The stones from left to right, with joints between the parameters `at` of two curves."""
    inner, outer = _Side.of(inner_curve, at[0]), _Side.of(outer_curve, at[1])
    lines = segments(inner.points[inner.joints], outer.points[outer.joints])
    across = fan_moments(lines[:, 0], lines[:, 1])
    moments = inner.moments() - outer.moments() + across[1:] - across[:-1]
    if (moments[:, 0] <= 0).any():
        raise ModelError("a voussoir is left with no area. Make the part thicker.")
    lines += origin

    joints = tuple(inner.joints.tolist()), tuple(outer.joints.tolist())
    numbering = _numbering(*joints, len(inner.fine))
    stones = np.arange(len(moments))
    return Stonework(
        volume=moments[:, 0] * depth,
        centroid=moments[:, 1:] / moments[:, :1] + origin,
        course=stones,
        corners=np.concatenate([inner.fine, outer.fine])[numbering.corners] + origin,
        corner_stone=numbering.corner_stone,
        outline=np.concatenate([inner.points, outer.points[::-1]]) + origin,
        joints=Edges.of(lines[1:-1], stones[:-1], depth, ahead=stones[1:], cut=stones[1:]),
        faces=end_faces(lines, depth),
        cuts=lines,
        back=_back(outer, numbering.outer_stone, origin),
    )


def without_repeats(ring: Floats) -> Floats:
    """The ring without any point that is the same as the one before it."""
    return ring[np.any(ring != np.roll(ring, 1, axis=0), axis=1)]


def end_faces(cuts: Floats, depth: float) -> Edges:
    """The first and the last cut, as the faces on which a ring stands."""
    count = len(cuts) - 1
    lines = np.array([cuts[0, ::-1], cuts[-1]])
    stones = np.array([0, count - 1])
    return Edges.of(lines, stones, depth, cut=np.array([0, count]), foot=True)


def cut_ring(
    intrados: Intrados,
    thickness: Thickness,
    count: int,
    origin: Floats,
    depth: float,
    vertical: bool,
) -> Stonework:
    """Voussoirs of equal length along the intrados, or of equal width between vertical joints."""
    inner = Curve.of(intrados)
    at_inner = np.arange(count + 1) / count
    outer, at_outer = extrados(intrados, thickness, at_inner)
    if vertical:
        x = at_inner[1:-1] * inner.trace(at_inner[-1:])[0, 0]
        at_inner, at_outer = plumb(inner, x), plumb(outer, x)
    return cut_between(inner, outer, (at_inner, at_outer), origin, depth)

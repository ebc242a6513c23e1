"""Cuts curves into chords whose ends lie on the true curve."""

import math

import numpy as np

from statics.base.geometry import Floats

# Each chord turns by about this much from the last. An arch then weighs true to 0.01 %.
TURN = math.radians(1.0)

_FEWEST_CHORDS = 4


def _chord_count(turn: float) -> int:
    return max(math.ceil(abs(turn) / TURN), _FEWEST_CHORDS)


def elliptical_arc(
    centre: Floats, first_axis: Floats, second_axis: Floats, start: float, sweep: float
) -> Floats:
    """Return points of centre + first_axis cos t + second_axis sin t, with t in radians.

    A whole turn ends exactly where it began.
    """
    angles = np.linspace(start, start + sweep, _chord_count(sweep) + 1)
    points = centre + np.outer(np.cos(angles), first_axis) + np.outer(np.sin(angles), second_axis)
    if math.isclose(abs(sweep), math.tau):
        points[-1] = points[0]
    return points


def circular_arc(centre: Floats, radius: float, start: float, sweep: float) -> Floats:
    """Return points of an arc in the plane. The angles are anticlockwise, in radians."""
    x_axis, y_axis = radius * np.eye(2)
    return elliptical_arc(centre, x_axis, y_axis, start, sweep)


def bezier(controls: Floats) -> Floats:
    """Return points of a Bézier curve in the plane, of any degree."""
    # The curve turns no further than its control polygon does.
    # Its legs are taken as complex numbers, whose quotients give the angles between them.
    legs = np.diff(controls, axis=0) @ (1, 1j)
    legs = legs[legs != 0]
    turn = np.abs(np.angle(legs[1:] * legs[:-1].conj())).sum()

    along = np.linspace(0, 1, _chord_count(turn) + 1)[:, None]
    degree = len(controls) - 1
    powers = np.arange(degree + 1)
    binomials = [math.comb(degree, power) for power in range(degree + 1)]
    weights = along**powers * (1 - along) ** (degree - powers) * binomials
    return np.asarray(weights @ controls)


def joined(pieces: list[Floats]) -> Floats:
    """Return one line from pieces that each begin where the last one ends."""
    return np.concatenate([pieces[0], *(piece[1:] for piece in pieces[1:])])


def closed(points: Floats) -> Floats:
    """Return the line as a ring whose last point is exactly its first."""
    gap = np.abs(points[-1] - points[0]).max()
    is_rounding = gap <= 1e-9 * np.ptp(points, axis=0).max()
    return np.vstack([points[:-1] if is_rounding else points, points[:1]])

"""A pin-jointed frame, against the method of joints."""

from dataclasses import replace

import numpy as np
import pytest

from statics.mechanics.frames import skeleton
from statics.mechanics.frames.skeleton import Skeleton

TRIANGLE = (0, 1), (0, 2), (1, 2)
LOAD_ON_APEX = np.array([(0.0, 0.0), (0.0, 0.0), (0.0, -12.0)])


def truss(bars, pulls_only=False):
    """A span of 8 m and a rise of 3 m, on a pin at the left and a roller at the right."""
    return Skeleton(
        ("left", "right", "apex"),
        np.array([(0.0, 0.0), (8.0, 0.0), (4.0, 3.0)]),
        np.array(bars),
        np.array([0, 0, 1]),
        np.array([(1.0, 0.0), (0.0, 1.0), (0.0, 1.0)]),
        np.ones(len(bars)),
        np.full(len(bars), pulls_only),
    )


def test_a_triangle_by_the_method_of_joints():
    """Each support takes 6 kN, so a rafter pushes with 6·5/3 and the tie pulls with 6·4/3."""
    frame = truss(TRIANGLE)
    assert (frame.mechanisms, frame.redundants) == (0, 0)
    assert frame.solve(LOAD_ON_APEX).bars == pytest.approx([8, -10, -10])


def test_rafters_with_no_tie_are_a_mechanism():
    frame = truss(TRIANGLE[1:])
    assert frame.mechanisms == 1
    assert frame.solve(LOAD_ON_APEX) is None


def test_ropes_make_no_rafters():
    assert truss(TRIANGLE, pulls_only=True).solve(LOAD_ON_APEX) is None


@pytest.mark.parametrize("rise", [3.0, 1e-2, 1e-3, 1e-5, 1e-9])
@pytest.mark.parametrize("bars", [TRIANGLE, (*TRIANGLE, (0, 1))])
def test_a_frame_is_judged_alike_with_and_without_its_singular_values(monkeypatch, rise, bars):
    def found():
        frame = replace(truss(bars), nodes=np.array([(0.0, 0.0), (8.0, 0.0), (4.0, rise)]))
        forces = frame.elastic(LOAD_ON_APEX)
        return frame.mechanisms, frame.redundants, frame.shakiness or 0.0, *forces.bars

    quick = found()
    monkeypatch.setattr(skeleton, "_firm_inverse", lambda _: None)
    assert quick == pytest.approx(found(), rel=1e-9)

"""A hemisphere as separate lunes, after Heyman, as quoted in the later literature.

Each tolerance is half a unit of the last digit given, unless a comment says otherwise.
"""

import math

import pytest

import statics
from statics import Dome, Model, analyse
from tests.validation.rows import rows_of

row = rows_of("domes")


def hemisphere(ratio, **more):
    inner = 1 - ratio / 2
    sizes = {"span": 2 * inner, "rise": inner, "thickness": ratio, "courses": 360}
    return Model(parts=[Dome(name="dome", unit_weight=20, **sizes, **more)])


def test_least_thickness_of_a_dome():
    """Heyman's 0.042 is 0.04284 when recomputed."""
    thickness = statics.size(hemisphere(0.1), "dome", "thickness")
    assert row(
        "Hemisphere as lunes, least t/R", "0.042", thickness / (0.95 + thickness / 2), "Heyman"
    ) == pytest.approx(0.04284, abs=5e-6)


def test_least_thrust_of_a_dome():
    figures = analyse(hemisphere(0.1)).parts["dome"].figures
    # The lunes' volumes are summed in steps along the curve.
    assert figures["whole_weight"] == pytest.approx(
        20 * 2 / 3 * math.pi * (1.05**3 - 0.95**3), rel=1e-5
    )
    share = figures["thrust_all_round"] / figures["whole_weight"]
    assert row(
        "its least thrust all round at t/R = 0.1, over its weight", "0.195", share, "recomputed"
    ) == pytest.approx(0.195, abs=5e-4)

"""The least profile, by hand and by building it."""

from dataclasses import replace

import numpy as np
import pytest

import statics
from statics.design.least_profile import least_profiles
from statics.results.assessing import assess


def buttress(way=1.0):
    outline = [(0, 0), (way * 3, 0), (way * 3, 10), (0, 10)]
    pier = statics.Pier(name="b", outline=outline, courses=40, unit_weight=20, depth=1.5)
    return statics.Model(
        parts=[pier], loads=[statics.PointLoad(at=(0, 8.1), force=(way * 90, -60))]
    )


def profiles(model):
    result = assess(model)
    return least_profiles(result.limits.best, result.assembly.member("b"))


@pytest.mark.parametrize("way", [1.0, -1.0])
@pytest.mark.parametrize(("which", "share"), [("edge", 1.0), ("kern", 2 / 3)])
def test_built_to_that_profile_the_line_reaches_that_limit_at_the_foot(way, which, share):
    model = buttress(way)
    face = getattr(profiles(model), which)
    top = face[0, 1] + 0.25
    kept = [(way * 3, top), (way * 3, 10), (0, 10), (0, 0)]
    outline = [*map(tuple, face[::-1]), (face[0, 0], top), *kept]
    built = replace(model, parts=[replace(model.parts[0], outline=outline)])
    foot = statics.analyse(built).parts["b"].joints[0]
    assert foot.point[0] / face[-1, 0] == pytest.approx(share, rel=0.015)


def test_just_under_the_thrust_the_edge_is_where_the_resultant_crosses():
    # 1.75 m of the pier lie over the course that is pushed, and weigh 157.5 kN at x = 1.5.
    x, y = profiles(buttress()).edge[0]
    assert y == pytest.approx(8.0)
    own = 30 * 0.25 * x
    assert x == pytest.approx((157.5 * 1.5 + 90 * 0.1 + own * x / 2) / (157.5 + 60 + own))


def test_the_kern_needs_more_than_the_edge_and_an_unloaded_pier_has_no_limit():
    edge, kern = profiles(buttress())
    assert np.all(kern[:, 0] > edge[:, 0])
    assert profiles(replace(buttress(), loads=())) is None

"""What is said of walls in single stones, whose verdicts need more care than a pier's."""

from dataclasses import replace

import numpy as np
import pytest

from statics import Model, PointLoad, Study, Support, analyse
from statics.results.assessing import assess
from statics.views.diagrams.plate import Plate
from statics.views.studies.support_movement import giving_way
from tests.models import arch, finished, rectangle
from tests.statics.editing.test_bond import arc, laid, wall, with_door


def kinds(made):
    return [doubt.kind for doubt in analyse(made).doubts]


@pytest.mark.parametrize(("share", "doubts"), [(0.6, []), (0.9, ["shared stress"])])
def test_a_wall_near_its_allowed_stress_is_doubted(share, doubts):
    mean_at_foot = 20 * 4 / 1000
    made = laid(wall(rectangle(0, 0, 5, 4), strength=mean_at_foot / share))
    assert analyse(made).stands
    assert kinds(made) == doubts


def test_a_wall_that_is_only_wedged_between_supports_is_doubted():
    sides = [Support(line=((x, -1), (x, 5))) for x in (0, 5)]
    made = replace(laid(wall(rectangle(0, 0, 5, 4))), supports=sides)
    assert analyse(made).stands
    assert "wedged" in kinds(made)


def test_a_sinking_jamb_takes_its_stones_down_and_no_fall_is_claimed():
    made = laid(with_door([(2.5, 2), (4.5, 2)], width=8.0, height=5.0))
    analysis = assess(made).masonry_analysis
    film = finished(giving_way(analysis, Study(of="spread", direction=270.0)))
    last, centroids = film.scenes[-1], analysis.assembly.centroid
    drops = (centroids - last.pose.carry(centroids, np.arange(len(centroids))))[:, 1]
    x, y = centroids.T
    assert drops[(x < 2) & (y < 0.5)] == pytest.approx(0, abs=0.1 * last.amount)
    assert drops[(x > 5) & (y < 0.5)].max() == pytest.approx(last.amount, rel=0.15)
    assert last.commentary.stands is None
    assert "first cracks" in last.commentary.reason()


def test_the_polygons_of_an_arch_within_a_wall_can_be_drawn():
    head = [(2, 2), *arc(4, 2, 2.35, 180, 0, 24), (6, 2)]
    ring = arch(origin=(2, 2), span=4, rise=2, thickness=0.35, voussoirs=15)
    parts = [replace(with_door(head, 8.0, 5.5), courses=8), ring]
    loads = [PointLoad(at=(4, 5.5), force=(0, -1))]
    plate = Plate(assess(Model(parts=parts, loads=loads, friction=0.6)))
    assert all(plate.path.has_ray(body).any() for body in plate.shown_bodies if body.cuts)

"""Another ring on the back of an arch."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from statics import Fill, Model, ModelError, Study, analyse
from statics.changes.records import Address, with_record
from statics.editing.rings import with_ring
from statics.parts.roles import stonework
from statics.results.assessing import assess
from statics.views.studies.moving_load import moving_load
from tests.models import arch, finished


@pytest.mark.parametrize(
    "fields",
    [
        {"rise": 3},
        {"rise": 1.5},
        {"rise": 2, "step": 1},
        {"rise": 2, "springing_thickness": 0.6},
        {"shape": "pointed", "rise": 4},
        {"shape": "pointed", "rise": 2.5},
        {"shape": "elliptical", "rise": 2},
        {"shape": "catenary", "rise": 3},
    ],
)
def test_a_ring_lies_on_the_whole_back_of_any_arch(fields):
    made, _ = with_ring(Model(parts=[arch(span=6, thickness=0.35, voussoirs=20, **fields)]), 0)
    assembly = assess(made).assembly
    inner = assembly.members[0]
    back = np.hypot(*np.diff(inner.work.cuts[:, 1], axis=0).T).sum()
    touching = 2 * assembly.half_length[inner.joints[inner.cut < 0]].sum()
    assert touching == pytest.approx(back, rel=0.04)


def test_fill_goes_on_to_the_new_ring():
    made = Model(parts=[arch()], loads=[Fill(level=8, unit_weight=18)], friction=0.6)
    ringed, address = with_ring(made, 0)
    assert ringed.loads[0].on == ringed.parts[address.number].name
    assert analyse(ringed).weight > 2 * analyse(made).weight


def test_an_arch_with_backing_takes_no_ring():
    with pytest.raises(ModelError, match="no backing"):
        with_ring(Model(parts=[arch(backing=1.0)]), 0)


def ringed(**fields):
    return with_ring(Model(parts=[arch(span=6, rise=2, thickness=0.3, **fields)]), 0)[0]


def test_rings_get_the_usual_friction_and_are_doubted_without_it():
    assert ringed().friction == 0.6
    assert not analyse(ringed()).doubts
    assert [x.kind for x in analyse(replace(ringed(), friction=None)).doubts] == ["locked rings"]


def test_the_verdict_warns_that_rings_flatter_the_factor():
    assert "flatter the factor" in analyse(ringed()).verdict


@pytest.mark.parametrize("shape", ["circular", "elliptical"])
@pytest.mark.parametrize("change", [{"span": 7}, {"rise": 2.6}, {"thickness": 0.4}])
def test_rings_follow_their_arch_and_keep_their_own_thickness(shape, change):
    made = with_ring(ringed(shape=shape), 1)[0] if shape == "circular" else ringed(shape=shape)
    changed = with_record(made, Address("parts", 0), replace(made.parts[0], **change))
    for inner, outer in pairwise(stonework(part).cuts for part in changed.parts):
        assert outer[[0, -1], 0] == pytest.approx(inner[[0, -1], 1], abs=1e-4)
        assert np.hypot(*(outer[:, 1] - outer[:, 0]).T) == pytest.approx(0.3, abs=0.003)
    assert not analyse(changed).doubts


def test_fill_cannot_push_on_a_ring_that_another_covers():
    fills = [Fill(level=3, unit_weight=18, passive=0.3, on=part.name) for part in ringed().parts]
    inner, outer = (assess(replace(ringed(), loads=[x])).assembly.props for x in fills)
    assert len(inner) == 0
    assert len(outer) > 10


def test_a_moving_load_crosses_the_outer_ring_whichever_is_chosen():
    made = ringed()
    film = finished(moving_load(assess(made).masonry_analysis, Study(of="moving", part="arch")))
    assert max(scene.growing.at[0, 1] for scene in film.scenes) == pytest.approx(2.6, abs=0.01)


def test_rings_that_overlap_too_far_to_make_joints_are_doubted():
    inner, outer = ringed().parts
    made = replace(ringed(), parts=[replace(inner, thickness=0.4), outer])
    assert "overlap" in [doubt.kind for doubt in analyse(made).doubts]

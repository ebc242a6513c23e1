"""Another ring on the back of an arch."""

import numpy as np
import pytest

from statics import Fill, Model, ModelError, analyse
from statics.editing.rings import with_ring
from statics.results.assessing import assess
from tests.models import arch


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

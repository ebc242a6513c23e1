"""The buttress of least masonry that keeps the line of thrust in the kern."""

import pytest

import statics
from statics import Model, ModelError, Pier, PointLoad
from statics.changes.records import Address, address_of
from statics.design.shaping import shaped
from statics.results.assessing import assess
from tests.models import rectangle
from tests.statics.basilica import BASILICA, is_symmetric, is_whole


@pytest.mark.parametrize("side", [1, -1])
def test_the_shaped_buttress_keeps_the_line_in_the_kern_with_less_masonry(side):
    outline = rectangle(0, 0, 4 * side, 14)
    start = Model(
        parts=[Pier(name="b", outline=outline, courses=16, unit_weight=22)],
        loads=[PointLoad(at=(0, 10), force=(60 * side, -60))],
    )
    result = assess(shaped(start, Address("parts")))
    plain = 14 * statics.size(start, "b", "length", factor=3)
    assert 3 <= result.safety_factor < 3.1
    assert result.volume < 0.8 * plain
    assert len(result.model.parts[0].outline) <= 11


def test_shaping_in_the_basilica_keeps_it_whole():
    after = shaped(BASILICA, address_of(BASILICA, "south buttress"))
    result = assess(after)
    assert (result.stands, is_whole(after), is_symmetric(after)) == (True, True, True)
    assert result.volume < assess(BASILICA).volume
    assert result.safety_factor >= 0.999 * assess(BASILICA).safety_factor
    with pytest.raises(ModelError, match="outer face"):
        shaped(BASILICA, address_of(BASILICA, "south aisle pier"))

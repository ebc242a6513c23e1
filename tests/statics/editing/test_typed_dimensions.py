"""Every dimension ends at the length that is typed over it."""

import itertools

import pytest

from statics import Dimension, Model, ModelError, View
from statics.editing.typed_dimensions import with_dimension_typed
from statics.views.diagrams.annotations import line_of
from tests.models import arch, pier

PARTS = [
    arch(origin=(-4, 5)),
    pier("west", -6, 0, -4, 5),
    pier("east", 4, 0, 6, 5),
    pier("west buttress", -7, 0, -6, 4),
    pier("east buttress", 6, 0, 7, 4),
    pier("font", -1, 0, 1, 2),
]
ENDS = {
    "between twins": ((-4, 0), (4, 0)),
    "over all": ((7, 0), (-7, 0)),
    "aslant": ((-4, 0), (4, 1)),
    "to a part on the axis": ((4, 0), (1, 0)),
    "from a part on the axis": ((1, 0), (4, 0)),
    "to the wall that carries the other": ((7, 0), (4, 0)),
    "from the paper": ((9, 0), (7, 0)),
    "a span": ((-4, 5), (4, 5)),
    "a width": ((4, 0), (6, 0)),
    "a width on the axis": ((-1, 0), (1, 0)),
    "a height that equals the width": ((1, 0), (1, 2)),
}


@pytest.mark.parametrize("name", ENDS)
def test_it_ends_at_the_length_typed_whatever_is_switched_on(name):
    dimension = Dimension(between=ENDS[name])
    for mirror, attach, share in itertools.product((None, 0.0), (True, False), (0.8, 1.3)):
        model = Model(parts=PARTS, dimensions=[dimension], view=View(mirror=mirror, attach=attach))
        typed = round(share * line_of(dimension)[1], 2)
        changed = with_dimension_typed(model, 0, typed)
        assert line_of(changed.dimensions[0])[1] == pytest.approx(typed, abs=1e-5)
        assert changed.view == model.view


def test_one_that_is_no_size_of_its_part_is_refused():
    model = Model(parts=PARTS, dimensions=[Dimension(between=((4, 1), (4, 2.3)))])
    with pytest.raises(ModelError, match="none of the part's sizes"):
        with_dimension_typed(model, 0, 2.0)

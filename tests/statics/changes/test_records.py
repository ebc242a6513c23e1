"""What else changes in a model when one of its records does."""

import pytest

from statics import Combination, DistributedLoad, Model, PointLoad
from statics.changes.records import Address, with_table
from statics.changes.values import with_value
from tests.models import arch, model

ARCH = Address("parts", 0)


def test_loads_keep_their_share_of_the_span_as_an_arch_widens():
    """The crown's extrados is at half the span, and 0.9 m above the rise of 4 m."""
    start = model(
        PointLoad(at=(4, 4.9), force=(0, -1)), DistributedLoad(between=(2, 6), intensity=(0, -1))
    )
    point, spread = with_value(start, ARCH, "span", 10).loads
    assert point.at == pytest.approx((5, 4.9), abs=1e-4)
    assert spread.between == (2.5, 7.5)


def test_a_load_follows_its_arch_to_a_new_name():
    start = model(DistributedLoad(on="arch", between=(2, 6), intensity=(0, -1)))
    assert with_value(start, ARCH, "name", "gate").loads[0].on == "gate"


def test_a_case_leaves_the_combinations_with_its_last_load():
    start = Model(
        parts=[arch()],
        loads=[PointLoad(at=(4, 4.9), force=(0, -1), case="bell")],
        combinations=[Combination(name="ringing", factors={"dead": 1.2, "bell": 2})],
    )
    assert with_table(start, "loads", []).combinations[0].factors == {"dead": 1.2}

"""The least size with which a model reaches a safety factor or a stress."""

import pytest

import statics
from statics import Model, ModelError, PointLoad
from statics.changes import records
from statics.changes.records import address_of
from statics.changes.values import with_value
from statics.results.assessing import assess
from tests.models import model, on_piers, pier
from thrustline.base.examples import example


@pytest.mark.parametrize(
    ("file", "name", "key", "factor"),
    [
        ("01-round-arch.toml", "arch", "thickness", 1.0),
        ("01-round-arch.toml", "arch", "thickness", 3.0),
        ("09-stepped-buttress.toml", "buttress", "length", 3.0),
    ],
)
def test_sizing_finds_the_least_that_reaches_the_factor(file, name, key, factor):
    start = example(file)
    value, address = statics.size(start, name, key, factor=factor), address_of(start, name)
    variable = statics.design.sizing.variables(start, address)[key]
    less, more = (
        records.with_record(start, address, variable.at(value * share), carry_loads=False)
        for share in (0.999, 1.001)
    )
    assert assess(less).safety_factor < factor <= assess(more).safety_factor


def test_sizing_a_footing_for_its_soil_and_what_cannot_be_reached():
    start = example("09-stepped-buttress.toml")
    width = statics.size(start, "footing", "width", stress=0.2)
    sized = assess(with_value(start, address_of(start, "footing"), "width", width))
    assert next(
        each.value for each in sized.checks if each.name == "soil pressure"
    ) == pytest.approx(0.2, rel=5e-3)
    assert statics.size(model(thickness=0.3), "arch", "unit_weight") is None
    with pytest.raises(ModelError, match='nearest is "thickness"'):
        statics.size(model(), "arch", "thikness")


def test_sizing_a_pinnacle():
    """About the toe: 100 kN·m against (100 kN + pinnacle) at 0.5 m."""
    parts = [pier("post", 0, 0, 1, 5), pier("pinnacle", 0, 5, 1, 6)]
    start = Model(parts=parts, loads=[PointLoad(at=(0, 4.9), force=(100 / 4.9, 0))])
    assert statics.size(start, "pinnacle", "weight") == pytest.approx(100, rel=1e-5)


def test_one_part_can_be_sized_alone():
    assert statics.size(on_piers(), "east", "length", factor=3) is None
    assert 2 < statics.size(on_piers(), "east", "length", factor=3, alone=True) < 6

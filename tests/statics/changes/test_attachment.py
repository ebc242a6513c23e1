"""Parts stay on each other, and twins stay mirror images, as one part changes."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from statics.changes import records
from statics.changes.records import Address, with_view
from statics.model.model import resolved_parts
from statics.parts.roles import editing_of, shifted_part, stones_of
from statics.results.assessing import assess
from tests.models import between, on_piers, rectangle
from tests.statics.basilica import BASILICA, is_symmetric, is_whole, part, pulled
from thrustline.base.examples import example


@pytest.mark.parametrize("mirror", [0.0, None])
def test_widen_the_nave_and_all_beyond_it_follows(mirror):
    wider = pulled(with_view(BASILICA, "mirror", mirror), "nave vault", "span", 1, 0)
    for old, new in zip(BASILICA.parts[1:], wider.parts[1:], strict=True):
        assert new == editing_of(old).moved((1.0 if old.name.startswith("south") else -1.0, 0.0))


def test_thin_a_wall_and_the_flyers_heads_stay_on_it():
    thinner = pulled(BASILICA, "south clerestory", "edge 1", -0.4, 0)
    assert part(thinner, "south upper inner flyer").head == pytest.approx((6.9, 27))
    assert part(thinner, "north upper inner flyer").head == pytest.approx((-6.9, 27))
    assert part(thinner, "south upper inner flyer").foot == (12.3, 23)
    assert is_whole(thinner)


def test_with_attach_off_nothing_follows():
    alone = pulled(with_view(BASILICA, "attach", False), "nave vault", "span", -0.5, 0)
    assert alone.parts[1:] == BASILICA.parts[1:]
    assert "“nave vault” are adrift" in assess(alone).verdict


@settings(max_examples=40)
@given(st.sampled_from(BASILICA.parts), st.data(), between(-0.4, 0.4), between(-0.4, 0.4))
def test_no_small_drag_breaks_the_symmetry(chosen, data, right, up):
    key = data.draw(st.sampled_from([each.key for each in editing_of(chosen).handles()]))
    after = pulled(BASILICA, chosen.name, key, right, up)
    assert after is None or is_symmetric(after)


def test_what_stands_on_a_pier_goes_up_with_it_and_a_footing_goes_along():
    start = example("09-stepped-buttress.toml")
    taller = pulled(start, "buttress", "edge 6", 0, 1)
    assert part(taller, "pinnacle") == editing_of(part(start, "pinnacle")).moved((0, 1))
    moved = records.with_record(start, Address("parts"), editing_of(start.parts[0]).moved((2, 0)))
    assert moved.parts == tuple(editing_of(each).moved((2, 0)) for each in start.parts)
    assert moved.loads[0].at == (2, 9)


def test_an_arch_raised_takes_up_the_top_of_its_pier():
    raised = pulled(on_piers(), "arch", "right", 0.5, 1)
    assert part(raised, "east").outline == tuple(rectangle(8.5, 0, 10.5, 6))


def test_a_hoop_stays_in_its_dome():
    wider = pulled(example("12-dome.toml"), "dome", "span", 1.5, 0)
    assert assess(wider).ties["hoop"].force > 0


@pytest.mark.parametrize("hair", [0.0, 4e-10])
def test_a_part_that_is_carried_along_has_the_shape_that_a_new_one_has(hair):
    pier = part(BASILICA, "south buttress")
    pier = replace(pier, outline=[(x + hair * i, y) for i, (x, y) in enumerate(pier.outline)])
    moved = shifted_part(pier, (0.1234567893, 0.0))
    carried = replace(
        BASILICA, parts=[moved, *pulled(BASILICA, "nave vault", "span", 1, 0).parts[:5]]
    )
    for each in (*carried.parts, *resolved_parts(carried)):
        assert stones_of(each).at_origin == stones_of(replace(each)).at_origin

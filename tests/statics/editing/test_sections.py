"""Whole sections: editing them, designing in them, and what is drawn as they change."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import statics
from statics import Model, ModelError, Pier, PointLoad
from statics.base.handles import Grid
from statics.changes import records, symmetry
from statics.changes.records import Address, address_of, with_value, with_view
from statics.design.ghost import comparison, with_ghost_switched
from statics.design.shaping import shaped
from statics.editing import dragging
from statics.editing.adding import with_mirror_switched, without
from statics.formats.reader import from_text
from statics.formats.writer import to_text
from statics.parts.roles import editing_of
from statics.results.assessment import assess
from statics.solvers import least_ratio as minimax
from statics.views.diagrams.plate import Plate
from tests import oracle
from tests.models import arch, between, model, on_piers, pier, rectangle
from thrustline.base.examples import example, examples

BASILICA = example("13-basilica.toml")


def part(made, name):
    return made.parts[address_of(made, name).number]


def handle(made, name, key):
    grips = dragging.section_grips(Plate(assess(made), name), address_of(made, name))
    return next(grip.handle for grip in grips if grip.handle.key == key)


def pulled(made, name, key, right, up):
    held = handle(made, name, key)
    return dragging.dragged(held, (held.at[0] + right, held.at[1] + up), Grid(0.1))


def is_whole(made):
    result = assess(made)
    return len(result.reactions) == 6 and not result.quick_doubts


def is_symmetric(made):
    return len(symmetry.twins(made.parts, 0.0)) == len(made.parts)


def test_the_basilica_is_a_full_one():
    assert len(assess(BASILICA).assembly.weight) >= 300
    assert is_whole(BASILICA)
    assert is_symmetric(BASILICA)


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


def test_the_mirror_completes_a_half_and_deletes_in_pairs():
    half = replace(on_piers(), parts=on_piers().parts[:2])
    whole = with_mirror_switched(half, Address("parts"))
    assert assess(whole).safety_factor == pytest.approx(assess(on_piers()).safety_factor)
    assert without(whole, Address("parts", 1)).parts == half.parts[:1]


@pytest.mark.parametrize(
    ("name", "key", "way"),
    [
        ("south upper inner flyer", "head", (0, -1.2)),
        ("south lower outer flyer", "foot", (0, 1.0)),
        ("south buttress", "edge 1", (-1.0, 0)),
        ("nave vault", "span", (0.8, 0)),
        ("nave vault", "rise", (0, 1.2)),
    ],
)
def test_a_sweep_has_no_jumps_and_comes_back_the_same(name, key, way):
    held, steps = handle(BASILICA, name, key), 30
    there = [
        held.move(np.add(held.at, np.multiply(way, i / steps)), Grid(1e-4))
        for i in range(steps + 1)
    ]

    def pictures(models):
        plate, lines = None, []
        for each in models:
            plate = Plate(assess(each), name, plate)
            lines.append(
                np.concatenate(
                    [
                        plate.state.line_of_thrust(m)[
                            [0, len(m.work.cuts) // 2 * m.part.spans, -m.part.spans]
                        ]
                        for m in plate.assembly.members
                    ]
                )
            )
        return np.array(lines)

    forwards, back = pictures(there), pictures(there[::-1])[::-1]
    moves = np.abs(np.diff(forwards, axis=0)).max(axis=(1, 2))
    assert moves.max() < 4 * np.hypot(*way) / steps
    assert np.abs(forwards - back).max() < 1e-3


def test_the_quick_search_agrees_with_the_plain_one(monkeypatch):
    quick = [assess(replace(BASILICA, friction=mu)).safety_factor for mu in (None, 0.75)]
    monkeypatch.setattr(minimax, "FEW_UNKNOWNS", 1000)
    statics.analysis.masonry_analysis._cached_analysis.cache_clear()
    assert [
        assess(replace(BASILICA, friction=mu)).safety_factor for mu in (None, 0.75)
    ] == pytest.approx(quick, rel=2e-5)


@given(between(0.5, 2.5), between(0.5, 1.2), st.none() | between(0.3, 0.8))
def test_an_arcade_agrees_with_the_textbook_matrix(width, thickness, friction):
    arches = [
        arch(name=f"a{i}", origin=(i * 10.5, 5), thickness=thickness, voussoirs=8) for i in range(3)
    ]
    piers = [
        pier(f"p{i}", x - (2.5 if i else width), 0, x, 5, courses=2)
        for i, x in enumerate((0, 10.5, 21, 31.5))
    ]
    result = assess(Model(parts=[*arches, *piers], friction=friction))
    assert not result.safety_factor or oracle.fits(result, result.safety_factor * 0.999)
    assert not oracle.fits(result, max(result.safety_factor * 1.001, 1e-3))


def test_the_whole_polygon_closes():
    polygon = Plate(assess(BASILICA)).whole_polygon
    assert polygon.reactions[-1] == pytest.approx(polygon.load_line[0], abs=1e-6)
    nave = polygon.rays[polygon.ray_member == 0]
    assert np.ptp(nave[:, 0], axis=0) == pytest.approx(0, abs=1e-6)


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


def test_the_ghost_compares_and_is_saved():
    kept = with_ghost_switched(model())
    thinner = with_value(kept, Address("parts"), "thickness", 0.6)
    assert "(−36%)" in comparison(assess(thinner), thinner.ghost)
    assert from_text(to_text(thinner)) == thinner


@pytest.mark.parametrize(
    "made", [*examples().values(), Model(parts=())], ids=lambda made: made.title
)
def test_every_kind_of_part_is_saved_whole(made):
    assert from_text(to_text(made)) == made


def test_a_drag_into_overstress_and_out_gives_the_verdicts_of_a_fresh_start():
    start, last, verdicts = example("13-basilica.toml"), None, []
    for wind in (0.2, 0.8, 1.2, 1.4, 1.6, 1.5, 1.2, 0.9, 0.2):
        loading = assess(replace(start, weather=statics.Weather(wind=wind))).masonry_analysis
        forces = loading.forces(loading.combinations[1])
        limits, fresh = loading.under(forces, last), loading.under(forces)
        assert (limits.fault, limits.safety_factor) == (
            fresh.fault,
            pytest.approx(fresh.safety_factor, rel=1e-4),
        )
        last = limits.warm_start()
        verdicts.append((limits.fault, limits._search.conflict is not None))
    assert {(None, False), ("stress", True)} <= set(verdicts)

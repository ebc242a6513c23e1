"""Vaults and domes in three dimensions, as a model's results have them."""

import json
import math
import pickle
import re
from dataclasses import replace

import numpy as np
import pytest

import statics
from statics import Model, Pier, PointLoad, Push, Vault, analyse
from statics.formats.summary import as_json
from statics.parts.roles import sketches_of, stones_of
from statics.results.assessing import assess
from statics.solvers.failure import logged_failure

GROIN = Vault(
    name="v", form="groin", shape="circular", span=8, bay=8, rise=4, thickness=0.3, unit_weight=20
)
THIN = Vault(name="v", span=8, bay=8, rise=6.5, thickness=0.12, unit_weight=18)


def web_of(*parts, **more):
    return analyse(Model(parts=parts, **more)).parts["v"].web


def test_the_doubt_about_a_web_names_a_thickness_and_a_ridge_weight_that_do():
    (doubt,) = analyse(Model(parts=[THIN])).doubts
    thickness, weight = re.search(r"were (\S+) m thick.* were (\S+) kN/m", doubt.finding).groups()
    assert doubt.kind == "web"
    assert web_of(replace(THIN, thickness=float(thickness))).fits
    assert not web_of(replace(THIN, thickness=0.85 * float(thickness))).fits
    assert web_of(replace(THIN, ridge_weight=float(weight))).fits


def test_the_supports_carry_the_whole_weight_and_the_least_thrust():
    result = analyse(Model(parts=[replace(GROIN, backing=0.0)]))
    web = result.parts["v"].web
    corner, row, end = (web.supports[kind] for kind in ("corner", "row", "end"))
    # The middle surface, of radius 4.15, over the clear plan.
    angle = math.asin(4 / 4.15)
    area = 4 * 4.15 * (8 * angle - 2 * 4.15 * (1 - math.cos(angle)))
    assert 4 * corner.down == pytest.approx(area * 0.3 * 20, rel=1e-3)
    assert (row.across, row.along, row.down) == pytest.approx((web.thrust_min, 0, 2 * corner.down))
    assert (end.across, end.along) == pytest.approx((0, 2 * corner.along))
    # Mohrmann: a corner takes half the thrust each way, or 0.7 of it diagonally.
    assert corner.level / web.thrust_min == pytest.approx(0.707, rel=0.03)


def test_an_oblong_bay_thrusts_along_the_nave_in_proportion_to_its_sides():
    corner = web_of(replace(GROIN, bay=4)).supports["corner"]
    assert corner.along / corner.across == pytest.approx(0.5, rel=0.15)


@pytest.mark.parametrize(
    "more", [{"boss": 6}, {"plaster": 0.02}, {"ridge_weight": 1}, {"wall_ribs": True}, {"fill": 4}]
)
def test_what_is_added_to_a_vault_weighs_alike_in_the_section_and_in_the_network(more):
    bare = replace(GROIN, form="rib", thickness=0.15)
    heavier = replace(bare, **more)
    in_section, in_space = (
        [stones_of(x).figures(20)["half_weight"] * 2 for x in (bare, heavier)],
        [stones_of(x).web().safest.weight for x in (bare, heavier)],
    )
    assert in_section[1] > in_section[0] + 4
    assert in_space[1] - in_space[0] == pytest.approx(in_section[1] - in_section[0], rel=0.1)


def on_piers(width):
    piers = [
        Pier(
            name=f"{x}",
            outline=[(x, -5), (x + width, -5), (x + width, 3), (x, 3)],
            depth=1.2,
            courses=8,
            unit_weight=22,
        )
        for x in (-width, 8)
    ]
    return Model(parts=[replace(THIN, rise=5.3, thickness=0.14), *piers])


def test_piers_that_would_bear_only_less_thrust_than_the_web_can_give_do_not_stand():
    narrow, wide = 0.5, 4.0
    for _ in range(12):
        width = (narrow + wide) / 2
        narrow, wide = (narrow, width) if analyse(on_piers(width)).stands else (width, wide)
    assert "thrust that the web of “v” can give" in analyse(on_piers(narrow)).verdict
    part = analyse(on_piers(wide)).parts["v"]
    assert part.thrust_min == pytest.approx(part.web.thrust_min, rel=1e-6)


def test_a_point_load_is_judged_where_it_stands_and_a_live_one_in_its_own_combination():
    def factor(force, **more):
        return web_of(
            GROIN, loads=[PointLoad(at=(2, 3.8), force=(0, -force), **more)]
        ).safety_factor

    assert factor(30, along=1.0) == pytest.approx(factor(30, along=-1.0), rel=0.01)
    # There it is on the groin, which takes it straight to a corner.
    assert factor(30, along=2.0) != pytest.approx(factor(30, along=0.0), rel=0.05)
    live = PointLoad(at=(2, 3.8), force=(0, -120), along=3.9, case="live")
    (doubt,) = (x for x in analyse(Model(parts=[GROIN], loads=[live])).doubts if x.kind == "web")
    assert " in “" in doubt.finding


def test_a_push_reaches_the_supports_of_both_the_section_and_the_network():
    pushed = assess(Model(parts=[GROIN], loads=[Push(share=0.1)]))
    assert sum(x.force[0] for x in pushed.reactions) == pytest.approx(-0.1 * pushed.weight)
    web = pushed.parts["v"].web
    network = web.shown.safest
    assert network.support_forces[:, 0].sum() == pytest.approx(0.1 * network.weight)
    assert 1 < web.safety_factor < web_of(GROIN).safety_factor
    with pytest.raises(statics.ModelError, match="which is no masonry"):
        analyse(Model(parts=[GROIN], loads=[Push(share=0.1, on="nave")]))


@pytest.mark.parametrize("span", [3.0, 8.0, 14.0])
def test_a_newly_drawn_vault_stands_with_no_doubt(span):
    for sketch in sketches_of(Vault):
        result = analyse(Model(parts=sketch.make((0, 0), (span, 0))))
        assert (result.stands, result.warnings) == (True, ()), sketch.label


def test_the_web_is_in_the_json_and_in_a_pickle_and_a_quick_vault_has_none():
    web = json.loads(as_json(assess(Model(parts=[GROIN]))))["parts"]["v"]["web"]
    assert web["fits"] is True
    assert web["least_thickness"] * web["safety_factor"] == pytest.approx(0.3)
    assert pickle.loads(pickle.dumps(web_of(GROIN))).thrust_max == web["thrust_max"]
    assert web_of(replace(GROIN, form="quick")) is None


def test_a_failure_in_a_network_is_no_verdict(monkeypatch):
    def fail(*_):
        raise logged_failure("lost")

    monkeypatch.setattr("statics.mechanics.vaults.web.Web.search", fail)
    with pytest.raises(statics.SolverError):
        _ = analyse(Model(parts=[replace(GROIN, rise=3.21)])).stands
    dome = statics.Dome(name="v", span=7.77, rise=3, thickness=0.5, unit_weight=20)
    assert [x.kind for x in analyse(Model(parts=[dome])).doubts] == ["unchecked"]


def test_a_collapse_that_takes_more_than_the_web_can_give_says_so():
    notes = analyse(on_piers(1.6)).collapse.notes
    assert "no network in “v” has" in notes["tilt_left"]


def test_a_load_beyond_the_bay_is_a_doubt():
    model = Model(parts=[GROIN], loads=[PointLoad(at=(4, 4.1), force=(0, -1), along=30)])
    assert "from any masonry" in assess(model).quick_doubts[0].finding


def test_the_four_walls_of_a_square_cloister_vault_take_alike():
    web = web_of(replace(GROIN, form="cloister", thickness=0.4, backing=0.0))
    side, end = web.supports["wall"], web.supports["end wall"]
    assert (side.across, side.down) == pytest.approx((end.along, end.down))
    assert side.across == pytest.approx(web.thrust_min)
    assert 4 * side.down == pytest.approx(8 * 4.2**2 * 0.4 * 20, rel=1e-3)


def test_a_web_is_sized_by_its_network():
    model = Model(parts=[replace(GROIN, span=6, bay=6, rise=3)])
    thickness = statics.size(model, "v", "thickness", factor=2)
    sized = web_of(replace(model.parts[0], thickness=thickness))
    assert sized.safety_factor == pytest.approx(2, rel=0.01)


def test_a_block_on_the_crown_weighs_on_the_network_and_a_propped_one_is_a_doubt():
    def block(name, left, bottom, right, top):
        corners = [(left, bottom), (right, bottom), (right, top), (left, top)]
        return statics.Block(name=name, outline=corners, unit_weight=25)

    top = float(assess(Model(parts=[GROIN])).assembly.boxes[0, 1, 1])
    post = block("post", 3.7, top, 4.3, top + 2)
    bare, loaded = (assess(Model(parts=x)).parts["v"].web.shown for x in ([GROIN], [GROIN, post]))
    assert loaded.safest.weight - bare.safest.weight == pytest.approx(0.6 * 2 * 25, rel=0.02)
    beam, pier = block("beam", 3.7, top + 2, 11, top + 3), block("pier", 10, 0, 11, top + 2)
    ground = [statics.Support(line=[(10, 0), (11, 0)])]
    doubts = analyse(Model(parts=[GROIN, post, beam, pier], supports=ground)).doubts
    assert ("web", "v", "post") in [doubt.key for doubt in doubts]


def test_a_long_cloister_vaults_walls_get_no_less_thrust_than_its_networks_have():
    long = replace(GROIN, form="cloister", bay=24, thickness=0.5, backing=0.0)
    walls = [
        Pier(
            name=f"{x}",
            outline=[(x, -6), (x + 0.8, -6), (x + 0.8, 0), (x, 0)],
            depth=24,
            courses=4,
            unit_weight=20,
        )
        for x in (-0.8, 8)
    ]
    alone = analyse(Model(parts=[long])).parts["v"]
    assert alone.thrust_min >= 0.999 * alone.web.supports["wall"].across
    assert alone.thrust_max <= 1.001 * alone.web.thrust_max
    on_walls = assess(Model(parts=[long, *walls]))
    assert not on_walls.stands
    assert on_walls.limits.wants_another_thrust


def test_a_barrel_that_falls_for_want_of_walls_is_told_that_its_web_would_hold():
    barrel = replace(GROIN, form="barrel", span=6, rise=3, thickness=0.2, backing=2.0)
    result = analyse(Model(parts=[barrel]))
    assert not result.stands
    assert result.verdict.endswith("the web of “v” would hold.")


def cloister(bay):
    return replace(GROIN, form="cloister", bay=bay, thickness=0.3, backing=None, unit_weight=18)


def test_a_cloister_vaults_least_thrust_does_not_jump_where_it_is_square():
    square, nearly = (web_of(cloister(bay)).thrust_min for bay in (8.0, 7.99))
    assert nearly == pytest.approx(square, rel=0.03)


@pytest.mark.parametrize("bay", [6.5, 7.0, 7.5])
def test_the_search_for_the_most_thrust_gets_well_beyond_the_safest(bay):
    web = web_of(cloister(bay))
    assert web.thrust_max > 3 * web.thrust_min


def test_a_vault_that_leans_on_its_walls_still_gives_its_whole_thrust():
    walls = [
        Pier(name=f"{x}", outline=outline, depth=8, courses=6, unit_weight=20)
        for x, way in ((0, 1), (8, -1))
        if (
            outline := [
                (x + way * across, up)
                for across, up in ((-3, -4), (0, -4), (0, 2.2), (0.4, 2.2), (0.4, 5), (-3, 5))
            ]
        )
    ]
    result = analyse(Model(parts=[GROIN, *walls]))
    vault = result.parts["v"]
    assert vault.safest.thrust == pytest.approx(result.reactions[0].force[0])
    assert vault.thrust_min >= 0.999 * vault.web.thrust_min


def test_a_pier_that_is_nearly_wide_enough_has_a_factor_near_one():
    def on_piers(width):
        piers = [
            Pier(
                name=f"{x}",
                outline=[(x, -6), (x + width, -6), (x + width, 0), (x, 0)],
                material="brick in lime",
                depth=4,
                courses=6,
            )
            for x in (-width, 8)
        ]
        return analyse(Model(parts=[GROIN, *piers]))

    results = [on_piers(width) for width in np.arange(1.0, 3.0, 0.05)]
    falling = [each.safety_factor for each in results if "No line fits" in each.verdict]
    assert falling == sorted(falling)
    assert falling[-1] > 0.9

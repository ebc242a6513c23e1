"""Trusses, ribs, Schwedler's dome and spires.

Landsberg, Handbuch der Architektur, part I, on the statics of roofs, and part III, vol. 2, no. 4.
"""

import math
from dataclasses import replace

import numpy as np
import pytest

from app.examples import example
from statics import Model, Rib, Spire, Weather, analyse
from statics.frames.bending import depth_needed
from statics.geometry import length, right_of
from statics.materials import KG, KG_PER_CM2
from tests.models import truss
from tests.validation.rows import rows_of

row = rows_of("roof frames")


def reactions(part, case, **weather):
    return -part._of_case(case, Weather(**weather))


def test_wind_on_a_truss_on_a_pin_and_a_roller():
    found, pitch = reactions(truss("Fink"), "wind from left"), math.atan(0.6)
    windward, leeward = math.cos(pitch) * (3 - math.tan(pitch) ** 2) / 4, 1 / (4 * math.cos(pitch))
    whole = math.hypot(*found.sum(axis=0))
    assert found.ravel() / whole == pytest.approx([-math.sin(pitch), windward, 0, leeward])


@pytest.mark.parametrize(
    "part",
    [
        truss("Three-hinged frame"),
        Rib(name="r", shape="parabolic", span=10, rise=6, hinges="three", bay=4),
    ],
)
def test_three_hinges(part):
    p, c, f = 4.0, 5.0, 6.0
    whole, half = (
        reactions(part, case, rule="Landsberg", snow=1.0) for case in ("snow", "snow on left")
    )
    assert whole[0, 0] == pytest.approx(p * c**2 / (2 * f))
    assert [*half[0], half[1, 1]] == pytest.approx([p * c**2 / (4 * f), 3 * p * c / 4, p * c / 4])
    assert -half[1, 1] / half[1, 0] == pytest.approx(f / c)  # through the crown


def circular(half_angle, radius=1.0):
    """Its bending under a unit load on all its plan, on half, and under wind of sin φ."""
    angle = math.radians(half_angle)
    rib = Rib(
        name="r", span=2 * radius * math.sin(angle), rise=radius * (1 - math.cos(angle)), bay=1
    )
    run = np.diff(rib._nodes, axis=0)
    left, down = run[:, 1:] > 0, run[:, :1] * (0, -1)
    each = down, down * left, right_of(run) * (run[:, 1] / length(run))[:, None] * left
    halves = (np.pad(loads / 2, ((1, 1), (0, 0))) for loads in each)
    return [rib._bend(x[:-1] + x[1:]) for x in halves]


@pytest.mark.parametrize(
    "line",
    [
        (30, 0.9234, 0.00129, -0.00164, 0.0153, -0.0160, 0.0951, 0.0056, -0.0039),
        (45, 0.8323, 0.00622, -0.00784, 0.0304, -0.0329, 0.1420, 0.0192, -0.0134),
        (60, 0.7134, 0.01832, -0.02276, 0.0462, -0.0514, 0.1880, 0.0459, -0.0328),
        (75, 0.5743, 0.04083, -0.04977, 0.0618, -0.0676, 0.2328, 0.0913, -0.0668),
        (90, 0.4244, 0.07559, -0.09006, 0.0778, -0.0779, 0.2759, 0.1626, -0.1223),
    ],
)
def test_the_table_of_two_hinged_ribs(line):
    """The book's rows for 30° and 75° are wrong; these are the recomputed ones."""
    full, half, wind = circular(line[0])
    ours = [full.thrust, full.moment[90], full.moment.min(), half.moment.max(), half.moment.min()]
    ours += [wind.thrust, wind.moment.max(), wind.moment.min()]
    printed = {30: "0.9382", 75: "0.5615"}.get(line[0])
    case = f"Two-hinged rib, half angle {line[0]}°: thrust under full load"
    row(case, printed or str(line[1]), ours[0], "misprint: the whole row is wrong" * bool(printed))
    assert ours == pytest.approx(line[1:], abs=1e-4)


def test_the_rib_of_16_metres():
    full, _, wind = circular(90, 8.0)
    assert [60 * full.thrust, 75 * full.thrust, *120 * wind.reactions[:, 0]] == pytest.approx(
        [204, 255, -489, -265], abs=0.6
    )
    moments = np.array([60 * full.moment.min(), 75 * full.moment.min(), 120 * wind.moment.min()])
    assert moments == pytest.approx([-345.8, -432.3, -940], rel=1e-3)
    depth = depth_needed(3 * KG * moments.sum(keepdims=True), np.zeros(1), 0.2, 120 * KG_PER_CM2)
    row("The rib of 16 m: thrust under snow, kg", "255", 75 * full.thrust)
    row("its moment in wind, kg·m", "-940", moments[2])
    row("its depth, m", "0.36", depth)
    assert depth == pytest.approx(0.36, abs=0.002)


def test_a_parabola_does_not_bend_and_a_raised_tie_pulls_more():
    rib = Rib(
        name="r", shape="parabolic", span=12, rise=3, bay=1, tie="raised", camber=1, hangers=29
    )
    loads = rib._node_loads("snow", Weather(rule="Landsberg", snow=1.0))
    free, tied = replace(rib, tie="none")._bend(loads), rib._bend(loads)
    assert (free.thrust, np.abs(free.moment).max()) == pytest.approx((144 / 24, 0), abs=1e-3)
    assert tied.thrust == pytest.approx(144 / 16, rel=2e-3)
    assert tied.reactions[:, 0] == pytest.approx([0, 0])
    one = replace(rib, hangers=1)
    figures = analyse(Model(parts=[one])).frames["r"].figures
    assert figures["tie_force"] / figures["greatest_thrust"] == pytest.approx(math.hypot(6, 1) / 6)
    assert figures["hanger_force"] / figures["greatest_thrust"] == pytest.approx(2 / 6)


SCHWEDLER = {
    "rib_dead": [-4791, -4327, -4349, -4655, -5259],
    "rib_live": [-7650, -7933, -8312, -9055, -10324],
    "ring_dead": [-24390, 2651, 752, 312, 159, 20515],
    "ring_least": [-38943, -25506, -19647, -15889, -13314, 0],
    "ring_greatest": [0, 24595, 19388, 15782, 13259, 40274],
}
DOME = example("19-schwedler-dome.toml").parts[0]


def test_schwedler_by_his_rules():
    rules = DOME._rules(Weather())
    for key, published in SCHWEDLER.items():
        assert getattr(rules, key) / KG == pytest.approx(published, abs=1)
    row(
        "Schwedler's rules: lowest rib, dead load, kg",
        "-5,259",
        rules.rib_dead[-1] / KG,
        "recomputed; see below",
    )
    row("wall ring, dead load", "20,515", rules.ring_dead[-1] / KG)
    assert row(
        "lowest diagonal",
        "13,877",
        rules.diagonal[-1] / KG,
        "misprint: it is 6.77 m long, not 7.02",
    ) == pytest.approx(13358, abs=1)


def test_schwedler_by_the_space_frame():
    """The live load lies on the zones that his rules name. Diagonals take a trace of the force."""

    def solved(case, zones):
        loads = DOME._node_loads(case, Weather()) * np.append(np.repeat(zones, 32), 0)[:, None]
        return DOME._grouped(DOME._skeleton.solve(loads).bars[None])[0, :, 0] / KG

    assert (DOME._skeleton.mechanisms, DOME._skeleton.redundants) == (0, 160 + 29)
    every = np.ones(6)
    dead = solved("roof", every)
    row("The same by the space frame: lowest rib", "-5,259", dead[4])
    row("and wall ring", "20,515", dead[10])
    within = {"rel": 2e-3, "abs": 5}
    assert dead[:11] == pytest.approx(SCHWEDLER["rib_dead"] + SCHWEDLER["ring_dead"], **within)
    assert solved("snow", every)[:5] == pytest.approx(SCHWEDLER["rib_live"], **within)
    for key, inside in (("ring_least", False), ("ring_greatest", True)):
        rings = [solved("snow", (np.arange(6) < ring) == inside)[5 + ring] for ring in range(6)]
        assert rings == pytest.approx(SCHWEDLER[key], **within)
    loads = DOME._node_loads("roof", Weather()) + DOME._node_loads("snow on left", Weather())
    one_sided = DOME._skeleton.solve(loads)
    assert one_sided.bars[DOME._skeleton.pulls_only].min() > -1e-6 * np.abs(one_sided.bars).max()
    assert one_sided.reactions.sum(axis=0) == pytest.approx(-loads.sum(axis=0), abs=1e-4)


SPIRE = Spire(name="s", width=6, height=21, pressure=2.0, timber=90, anchors=120)


@pytest.mark.parametrize(("plan", "share"), [("square", 0.5), ("octagon", 0.414), ("cone", 0.39)])
def test_wind_on_spires_acts_a_third_of_the_way_up(plan, share):
    spire = replace(SPIRE, plan=plan, cross=1.5, cross_height=2)
    wind = share * 2 * 6 * 21
    found = spire._resultant(spire._node_loads("wind from left", Weather()))
    assert found == pytest.approx((wind + 1.5, 0, wind * 7 + 1.5 * 23))


def test_a_spire_is_held_by_its_bare_weight_or_twice_over_by_anchors():
    moment = 0.414 * 2 * 6 * 21 * 7

    def stands(**changes):
        return analyse(Model(parts=[replace(SPIRE, **changes)])).stands

    needed = analyse(Model(parts=[SPIRE])).frames["s"].figures["anchors_needed"]
    assert needed == pytest.approx(2 * moment / 6 - 45)
    assert [stands(anchors=needed * x) for x in (1.01, 0.99)] == [True, False]
    assert [stands(anchors=None, timber=moment / 3 * x) for x in (1.01, 0.99)] == [True, False]
    squat = {"anchors": None, "height": 6.0}
    assert [stands(**squat, timber=2 * 0.414 * 72 * x) for x in (1.01, 0.99)] == [True, False]


def test_the_rules_for_an_octagon():
    figures = analyse(Model(parts=[SPIRE])).frames["s"].figures
    x, y = 6 * math.tan(math.pi / 8), 6
    sine = math.sin(math.atan(21 / (math.hypot(x, y) / 2)))
    outer, inner = figures["outer_rafter_by_rule"], figures["inner_rafter_by_rule"]
    assert (2 * outer * y + 2 * inner * x) * sine == pytest.approx(figures["overturning_moment"])
    assert inner / outer == pytest.approx(x / y)
    rings = [
        figures[f"{ring}_ring_by_rule"] / figures["wind_on_face"]
        for ring in ("windward", "oblique")
    ]
    row("Octagonal spire, by rule: windward ring over wind", "-0.854", rings[0])
    row("its oblique ring", "-0.957", rings[1])
    assert rings == pytest.approx([-0.854, -0.957], abs=5e-4)


@pytest.mark.parametrize(
    ("bracing", "stable"),
    [("full", True), ("Moller", False), ("four feet", True), ("four gables", True)],
)
def test_each_bracing(bracing, stable):
    """The two single storeys are among the cases."""
    found = analyse(Model(parts=[replace(SPIRE, bracing=bracing, anchors=500)]))
    assert (found.frames["s"].mechanisms == 0, found.stands) == (stable, stable)

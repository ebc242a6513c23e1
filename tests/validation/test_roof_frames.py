"""Trusses, ribs, Schwedler's dome and spires.

Landsberg, Handbuch der Architektur, part I, on the statics of roofs, and part III, vol. 2, no. 4.
Each tolerance is half a unit of the last digit given, unless a comment says otherwise.
"""

import math
from dataclasses import replace

import numpy as np
import pytest

from statics import Combination, Frame, Model, PointLoad, Rib, RibbedDome, Spire, Weather, analyse
from tests.validation.rows import rows_of
from tests.validation.units import KG, KG_PER_CM2

row = rows_of("roof frames")


def under(part, *cases, loads=(), snow=1.0):
    """The part's result with those cases together. Its snow lies on every slope."""
    model = Model(
        parts=[part],
        loads=loads,
        weather=Weather(rule="Landsberg", snow=snow),
        combinations=[Combination(name="test", factors=dict.fromkeys(cases, 1))],
    )
    return analyse(model).combinations["test"].frames[part.name]


def reactions(found):
    return np.array([each.force for each in sorted(found.reactions, key=lambda each: each.at)])


def table_of(found):
    """Its rows by their names, each with its cells by their headings."""
    headings, *rows = found.table
    return {each[0]: dict(zip(headings, each, strict=True)) for each in rows}


def truss(bars, right, **nodes):
    """With no weight of its own, on a pin at A."""
    bars, supports = [tuple(bar) for bar in bars.split()], {"A": "pin", "B": right}
    return Frame(name="truss", nodes=nodes, bars=bars, supports=supports, bay=4, weight=0)


def test_wind_on_a_truss_on_a_pin_and_a_roller():
    king_post = truss("AC CB AD DB CD", "roller", A=(0, 0), B=(10, 0), C=(5, 3), D=(5, 0))
    pitch = math.atan(0.6)
    whole = 120 * KG * math.sin(pitch + math.radians(10)) ** 2 * math.hypot(5, 3) * 4
    windward, leeward = math.cos(pitch) * (3 - math.tan(pitch) ** 2) / 4, 1 / (4 * math.cos(pitch))
    found = reactions(under(king_post, "wind from left"))
    assert found.ravel() / whole == pytest.approx([-math.sin(pitch), windward, 0, leeward])


@pytest.mark.parametrize(
    "part",
    [
        truss("AD DC AC BE EC BC", "pin", A=(0, 0), B=(10, 0), C=(5, 6), D=(0, 4), E=(10, 4)),
        Rib(name="r", shape="parabolic", span=10, rise=6, hinges="three", bay=4, weight=0),
    ],
)
def test_three_hinges(part):
    p, c, f = 4.0, 5.0, 6.0
    whole, half = (reactions(under(part, case)) for case in ("snow", "snow on left"))
    assert whole[0, 0] == pytest.approx(p * c**2 / (2 * f))
    assert [*half[0], half[1, 1]] == pytest.approx([p * c**2 / (4 * f), 3 * p * c / 4, p * c / 4])
    assert -half[1, 1] / half[1, 0] == pytest.approx(f / c)  # through the crown


def circular(half_angle, radius=1.0, **more):
    angle = math.radians(half_angle)
    sizes = {"span": 2 * radius * math.sin(angle), "rise": radius * (1 - math.cos(angle))}
    return Rib(**{"name": "rib", "bay": 1, "weight": 0, **sizes, **more})


def gust(half_angle, radius=1.0, pressure=1.0):
    """The book's wind for ribs, a·sin φ square to the left half, as 91 point loads."""
    angle = math.radians(half_angle)
    angles = np.linspace(0.0, angle, 91)
    edges = np.concatenate([[0.0], (angles[:-1] + angles[1:]) / 2, [angle]])
    sizes = -np.diff(np.cos(edges)) * pressure * radius
    return [
        PointLoad(
            at=(
                radius * (math.sin(angle) - math.sin(at)),
                radius * (math.cos(at) - math.cos(angle)),
            ),
            force=(size * math.sin(at), -size * math.cos(at)),
            case="gust",
        )
        for at, size in zip(angles.tolist(), sizes.tolist(), strict=True)
    ]


def bending(found):
    """A rib's thrust at its right foot, its greatest moment and its least."""
    cells = table_of(found)["test"]
    return cells["Thrust"], cells["Greatest moment"], cells["Least moment"]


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
    """These are recomputed, since the book's table has slips: see docs/validation.md."""
    angle, rib = line[0], circular(line[0])
    full, half = (bending(under(rib, case)) for case in ("snow", "snow on left"))
    wind = bending(under(rib, "gust", loads=gust(angle)))
    wrong = "misprint: the whole row is wrong"
    printed, note = {
        30: ("0.9382", wrong),
        60: ("0.7134", "the scan reads 0.7184"),
        75: ("0.5615", wrong),
    }.get(angle, (str(line[1]), ""))
    row(f"Two-hinged rib, half angle {angle}°: thrust under full load", printed, full[0], note)
    # Half a unit for the rounding, and as much for a rib of straight pieces.
    assert [*full, *half[1:], *wind] == pytest.approx(line[1:], abs=1e-4)


def test_the_thrusts_and_moments_of_the_rib_of_16_metres():
    rib = circular(90, 8.0)
    dead, snow = (bending(under(rib, "snow", snow=load * KG)) for load in (60, 75))
    wind = under(rib, "gust", loads=gust(90, 8.0, 120 * KG))
    thrusts = np.array([dead[0], snow[0], *reactions(wind)[:, 0]]) / KG
    moments = np.array([dead[2], snow[2], bending(wind)[2]]) / KG
    row("The rib of 16 m: thrust under snow, kg", "255", thrusts[1])
    row("its moment in wind, kg·m", "-940", moments[2])
    assert thrusts == pytest.approx([204, 255, -489, -265], abs=0.5)
    # The book multiplies out a coefficient of 0.1224 that is one out in its last digit.
    assert moments == pytest.approx([-345.8, -432.3, -940], rel=1e-3)


def timber_rib(**more):
    """The book's example: ribs 3 m apart, under g = 60, p = 75 and a = 120 kg/m² together."""
    rib = circular(90, 8.0, bay=3, width=0.2, strength=120 * KG_PER_CM2, **more)
    model = Model(
        parts=[rib],
        loads=gust(90, 8.0, 3 * 120 * KG),
        # A covering's weight lies on the slope. The book's lies on the plan, as snow does.
        weather=Weather(rule="Landsberg", snow=(60 + 75) * KG),
        combinations=[Combination(name="all", factors={"snow": 1, "gust": 1})],
    )
    return analyse(model)


def depth_by_closed_form():
    """On the leeward half, from the book's reactions. In kg and m, with φ from the crown."""
    radius, load, wind = 8.0, 3 * (60 + 75), 3 * 120
    thrust = radius * (4 / (3 * math.pi) * load + (1 / 4 + math.pi**2 / 16) / math.pi * wind)
    upward = radius * (load + wind / 4)
    angle = np.linspace(0.0, math.pi / 2, 1000)
    x, y = radius * (1 - np.sin(angle)), radius * np.cos(angle)
    moment = np.abs(upward * x - thrust * y - load * x**2 / 2)
    axial = thrust * np.cos(angle) + (upward - load * x) * np.sin(angle)
    # N/(b·d) + 6M/(b·d²) is the allowed stress.
    strength = 120e4 * 0.2
    return ((axial + np.sqrt(axial**2 + 24 * strength * moment)) / (2 * strength)).max()


def test_the_depth_of_the_rib_of_16_metres():
    depth = timber_rib().frames["rib"].figures["depth_needed"]
    row("its depth, m", "0.36", depth, "see below")
    # The rib is straight pieces of 1°, which is good to about the square of that angle.
    assert depth == pytest.approx(depth_by_closed_form(), rel=3e-4)
    # The book adds three moments that peak at different places, and leaves out the axial force.
    # So its 36 cm must suffice, and one board of its 4 cm less must not.
    assert timber_rib(section=0.36).stands
    assert not timber_rib(section=0.32).stands


def test_a_parabola_does_not_bend_and_a_raised_tie_pulls_more():
    rib = Rib(name="r", shape="parabolic", span=12, rise=3, bay=1, weight=0)
    # The rib and the tie are both chords of their parabolas, and the tie's are the longer.
    assert bending(under(rib, "snow")) == pytest.approx((144 / 24, 0, 0), abs=1e-3)
    tied = under(replace(rib, tie="raised", camber=1, hangers=29), "snow")
    assert bending(tied)[0] == pytest.approx(144 / 16, rel=2e-3)
    assert reactions(tied)[:, 0] == pytest.approx([0, 0])
    figures = under(replace(rib, tie="raised", camber=1, hangers=1), "snow").figures
    assert figures["tie_force"] / figures["greatest_thrust"] == pytest.approx(math.hypot(6, 1) / 6)
    assert figures["hanger_force"] / figures["greatest_thrust"] == pytest.approx(2 / 6)


# In kg, recomputed from the book's data with exact sines.
SCHWEDLER = {
    "rib_dead": [-4791, -4327, -4349, -4655, -5259],
    "rib_live": [-7650, -7933, -8312, -9055, -10324],
    "ring_dead": [-24390, 2651, 752, 312, 159, 20515],
    "ring_least": [-38943, -25506, -19647, -15889, -13314, 0],
    "ring_greatest": [0, 24595, 19388, 15782, 13259, 40274],
}
# As printed, but for the dead load on the four inner rings. Those are small differences of large
# rounded figures.
PRINTED = {
    "rib_dead": [-4766, -4346, -4402, -4651, -5258],
    "rib_live": [-7608, -7966, -8400, -9045, -10319],
    "ring_dead": [-24396, None, None, None, None, 20636],
    "ring_least": [-38932, -25647, -19572, -15926, -13386, 0],
    "ring_greatest": [0, 24514, 19689, 15589, 13212, 40494],
}
RINGS = [(radius, 8 - 8 * (radius / 24) ** 3) for radius in range(4, 25, 4)]
DOME = RibbedDome(
    name="dome", ribs=32, rings=RINGS, lantern=2000 * KG, weight=70 * KG, live=140 * KG
)


def test_schwedler_by_his_rules():
    table = table_of(under(DOME))

    def column(member, count, heading):
        return [table[f"{member} {i + 1}"][f"Rule: {heading}"] / KG for i in range(count)]

    ours = {
        "rib_dead": column("rib", 5, "dead"),
        "rib_live": column("rib", 5, "live, least"),
        "ring_dead": column("ring", 6, "dead"),
        "ring_least": column("ring", 6, "live, least"),
        "ring_greatest": column("ring", 6, "live, greatest"),
    }
    diagonal = column("diagonal", 5, "live, greatest")[-1]
    row(
        "Schwedler's rules: lowest rib, dead load, kg",
        "-5,258",
        ours["rib_dead"][-1],
        "recomputed, −5,259",
    )
    row("wall ring, dead load", "20,636", ours["ring_dead"][-1], "recomputed, 20,515")
    row("lowest diagonal", "13,877", diagonal, "misprint: it is 6.77 m long, not 7.02")
    assert diagonal == pytest.approx(13358, abs=0.5)
    for key, forces in ours.items():
        assert forces == pytest.approx(SCHWEDLER[key], abs=0.5)
        for force, printed in zip(forces, PRINTED[key], strict=True):
            # The book rounds some sines and cotangents to two digits.
            assert printed is None or force == pytest.approx(printed, rel=0.02)


def live_on(zones):
    """140 kg on each m² of those zones' plan, shared among the nodes of their rings."""
    edges = [0, 6, 10, 14, 18, 22, 24]
    turns = [(i + 0.5) * math.tau / 32 for i in range(32)]
    return [
        PointLoad(
            at=(RINGS[zone][0] * math.cos(turn), RINGS[zone][0] * math.sin(turn), RINGS[zone][1]),
            force=(0, 0, -140 * KG * math.pi * (edges[zone + 1] ** 2 - edges[zone] ** 2) / 32),
        )
        for zone in zones
        for turn in turns
    ]


def ribs_and_rings(found):
    """In kg, from the lantern down. A node is named by its ring and its rib."""
    bars = found.bars
    ribs = [bars[f"{ring}.1-{ring + 1}.1"] / KG for ring in range(1, 6)]
    return ribs, [bars[f"{ring}.1-{ring}.2"] / KG for ring in range(1, 7)]


# The diagonals take a trace of the force, which the rules leave out.
WITHIN = {"rel": 2e-3, "abs": 5}


def test_schwedler_by_the_space_frame_under_dead_load():
    found = under(DOME)
    ribs, rings = ribs_and_rings(found)
    row("The same by the space frame: lowest rib", "-5,258", ribs[-1])
    row("and wall ring", "20,636", rings[-1])
    assert ribs == pytest.approx(SCHWEDLER["rib_dead"], **WITHIN)
    assert rings == pytest.approx(SCHWEDLER["ring_dead"], **WITHIN)
    # Each panel has a spare diagonal, and the lantern's point needs only three of its rafters.
    assert (found.mechanisms, found.redundants) == (0, 5 * 32 + (32 - 3))


def test_schwedler_by_the_space_frame_under_live_load_on_the_zones_that_his_rules_name():
    bare = replace(DOME, weight=0, lantern=0)
    assert ribs_and_rings(under(bare, "snow"))[0] == pytest.approx(SCHWEDLER["rib_live"], **WITHIN)
    for ring in range(6):
        for key, zones in (("ring_least", range(ring, 6)), ("ring_greatest", range(ring))):
            force = ribs_and_rings(under(bare, loads=live_on(zones)))[1][ring]
            assert force == pytest.approx(SCHWEDLER[key][ring], **WITHIN)


def test_the_diagonals_of_the_dome_only_pull_under_snow_on_one_side():
    found = under(DOME, "snow on left")

    def is_diagonal(label):
        ends = [node.split(".") for node in label.split("-")]
        return "top" not in label and all(a != b for a, b in zip(*ends, strict=True))

    diagonals = [force for label, force in found.bars.items() if is_diagonal(label)]
    assert len(diagonals) == 2 * 5 * 32
    assert min(diagonals) > -1e-6 * max(map(abs, found.bars.values()))
    whole = (2000 + math.pi * 24**2 * (70 + 140 / 2)) * KG
    assert reactions(found).sum(axis=0) == pytest.approx([0, 0, whole], abs=1e-4)


SPIRE = Spire(name="s", width=6, height=21, pressure=2.0, timber=90, anchors=120)


@pytest.mark.parametrize(("plan", "share"), [("square", 0.5), ("octagon", 0.414), ("cone", 0.39)])
def test_wind_on_spires_acts_a_third_of_the_way_up(plan, share):
    """The shares are the book's rule, and are given to the engine as they stand."""
    spire = replace(SPIRE, plan=plan, cross=1.5, cross_height=2, weight=0, anchors=500)
    wind = share * 2 * 6 * 21
    found = under(spire, "wind from left")
    across = sum(each.force[0] for each in found.reactions)
    upward = sum(each.force[-1] for each in found.reactions)
    holding = sum(each.at[0] * each.force[-1] for each in found.reactions)
    expected = wind + 1.5, wind * 7 + 1.5 * 23
    assert (-across, holding) == pytest.approx(expected)
    assert upward == pytest.approx(0, abs=1e-6)
    assert (found.figures["wind"], found.figures["overturning_moment"]) == pytest.approx(expected)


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


def test_the_rafters_of_an_octagon_hold_the_wind_in_proportion_to_their_arms():
    figures = under(SPIRE).figures
    x, y = 6 * math.tan(math.pi / 8), 6
    sine = math.sin(math.atan(21 / (math.hypot(x, y) / 2)))
    outer, inner = figures["outer_rafter_by_rule"], figures["inner_rafter_by_rule"]
    assert (2 * outer * y + 2 * inner * x) * sine == pytest.approx(0.414 * 2 * 6 * 21 * 7)
    assert inner / outer == pytest.approx(x / y)


def ring_by_equilibrium():
    """The forces in the windward side of a ring and in its two neighbours, under a unit wind.

    As in the book, the far ends of the neighbours are fixed. Each side takes the wind times the
    squared cosine of its turn, square to itself, and hands half to each end.
    """
    turns = np.radians([-67.5, -22.5, 22.5, 67.5])
    corners = np.column_stack([np.cos(turns), np.sin(turns)])
    pulls, loads = np.zeros((4, 2, 3)), np.zeros((4, 2))
    for side in range(3):
        along = corners[side + 1] - corners[side]
        along /= np.linalg.norm(along)
        inward = np.array([-along[1], along[0]])
        pulls[side, :, side], pulls[side + 1, :, side] = along, -along
        loads[side : side + 2] += inward * inward[0] ** 2 / 2
    matrix, free = pulls[1:3].reshape(4, 3), loads[1:3].ravel()
    forces = np.linalg.lstsq(matrix, -free)[0]
    assert matrix @ forces == pytest.approx(-free)
    return forces[1], forces[0]


def test_the_rings_of_an_octagon():
    # The lowest of four storeys shows the wind a trapezium.
    side = 6 * math.tan(math.pi / 8)
    wind = 2.0 * (side + 0.75 * side) / 2 * 21 / 4
    figures = under(replace(SPIRE, storeys=4)).figures
    rings = [figures[f"{ring}_ring_by_rule"] / wind for ring in ("windward", "oblique")]
    row("Octagonal spire, by rule: windward ring over wind", "-0.854", rings[0])
    row("its oblique ring", "-0.957", rings[1])
    assert figures["wind_on_face"] == pytest.approx(wind)
    assert rings == pytest.approx(ring_by_equilibrium())
    assert rings == pytest.approx([-0.854, -0.957], abs=5e-4)


@pytest.mark.parametrize(
    ("bracing", "stable"),
    [("full", True), ("Moller", False), ("four feet", True), ("four gables", True)],
)
def test_each_bracing(bracing, stable):
    """The two single storeys are among the cases."""
    found = analyse(Model(parts=[replace(SPIRE, bracing=bracing, anchors=500)]))
    assert (found.frames["s"].mechanisms == 0, found.stands) == (stable, stable)

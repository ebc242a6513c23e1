"""Ungewitter and Mohrmann, Lehrbuch der gotischen Konstruktionen, part II, on abutments.

The book's forces are in kg and its stresses in kg/cm². Each tolerance is half a unit of the last
digit given, unless a comment says otherwise. Misprints are listed in docs/validation.md.
"""

import csv
import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import brentq

import statics
from statics import Model, Pier, PointLoad, analyse
from tests.models import rectangle
from tests.validation.rows import rows_of
from tests.validation.units import KG, KG_PER_CM2

row = rows_of("abutments")


def pier(width, height, density, courses=1, left=0.0, **more):
    outline = rectangle(left, 0, left + width, height)
    return Pier(name="pier", outline=outline, courses=courses, unit_weight=density * KG, **more)


def load(x, y, across, down, name=None):
    return PointLoad(at=(x, y), force=(across * KG, -down * KG), name=name)


def foot(model):
    return analyse(model).parts["pier"].joints[0]


def test_plain_buttress():
    model = Model(parts=[pier(2, 10, 2400, courses=10)], loads=[load(0, 8, 3000, 9600)])
    joint = foot(model)
    assert row("Plain buttress: place of the force, m", "1.25", joint.point[0]) == pytest.approx(
        1.25, abs=5e-3
    )
    assert row("its size, kg", "57,600", joint.normal / KG) == pytest.approx(57_600, abs=0.5)
    row("its edge stress, kg/cm²", "5.04", joint.stress / KG_PER_CM2)
    assert joint.stress / KG_PER_CM2 == pytest.approx(5.04, abs=5e-3)


def hall_church(*more, plan="diagonal"):
    width = 1.25 * math.sqrt(2)
    loads = [load(0, 12, 0, 11_500), load(-0.35, 13.5, 3240, 10_260), load(0.35, 13, -2160, 6840)]
    return Model(parts=[pier(width, 12, 2300, left=-width / 2, plan=plan)], loads=[*loads, *more])


def balancing(weight):
    return load(0.35, 13.2, -weight / 3, weight, name="wall")


def test_hall_church_pier():
    joint = foot(hall_church())
    kern = next(each for each in analyse(hall_church()).checks if each.name == "kern")
    row("Hall church pier: eccentricity, m", "0.20", joint.eccentricity, "recomputed, 0.2016")
    row("its kern, m", "0.157", joint.eccentricity / kern.value, "misprint: diagonal ÷ 12 is 0.147")
    row("its mean stress, kg/cm²", "4.6", joint.normal / 1562.5 / KG_PER_CM2)
    row("its peak stress, kg/cm²", "12", joint.stress / KG_PER_CM2, "printed as “under 12”")
    assert joint.eccentricity == pytest.approx(0.2016, abs=5e-5)
    assert joint.eccentricity / kern.value == pytest.approx(0.147, abs=5e-4)  # printed 0.157
    assert joint.normal / 1562.5 / KG_PER_CM2 == pytest.approx(4.6, abs=0.05)
    assert joint.stress / KG_PER_CM2 == pytest.approx(11.0, abs=0.05)


def test_hall_church_balancing_load():
    """Printed 3,559. A factor of 10,000 leaves the force 0.09 mm, or 1.5 kg, from the centre."""
    weight = statics.size(hall_church(balancing(1000)), "wall", "force", factor=1e4)
    weight /= KG * math.hypot(1, 1 / 3)
    row("its balancing load, kg", "3,559", weight, "by sizing; the exact centre needs 3,571")
    assert weight == pytest.approx(3571, abs=2)


def test_hall_church_round_pier():
    model = hall_church(balancing(3571), plan="circle")
    width = statics.size(model, "pier", "width", stress=20 * KG_PER_CM2)
    row("then as a round pier at 20 kg/cm², m", "0.49", width)
    assert width == pytest.approx(0.49, abs=5e-3)


@pytest.mark.parametrize(("wind", "height", "shift"), [(10_000, 16, 0.53), (20_000, 25, 1.67)])
def test_wind_moves_the_line(wind, height, shift):
    model = Model(parts=[pier(4, 30, 2500)], loads=[load(0, height, wind, 0)])
    assert foot(model).eccentricity == pytest.approx(shift, abs=5e-3)


def pressed_at(share, **plan):
    """Peak over mean stress in an almost weightless pier 1 m wide."""
    joint = foot(Model(parts=[pier(1, 1, 1e-3, **plan)], loads=[load(share, 1, 0, 1e5)]))
    return joint.stress * 1000 / joint.normal


@pytest.mark.parametrize(
    ("from_edge", "peak"),
    [(1 / 2, 1), (5 / 12, 1.5), (1 / 3, 2), (1 / 4, 2.667), (1 / 6, 4), (1 / 12, 8)],  # printed 2¾
)
def test_edge_stress_table(from_edge, peak):
    printed, note = ("2.75", "misprint") if from_edge == 1 / 4 else (str(peak), "")
    row(
        f"Peak over mean stress, {12 * from_edge:.0f}/12 from the edge",
        printed,
        pressed_at(from_edge),
        note,
    )
    assert pressed_at(from_edge) == pytest.approx(peak, abs=5e-4)
    # The same through the general plan, with a rectangle that has a needless corner.
    general = {"plan": "polygon", "plan_outline": [(0, 0), (1, 0), (1, 1.000001), (0, 1)]}
    assert pressed_at(from_edge, **general) == pytest.approx(peak, abs=5e-4)


def kern_and_area(plan):
    result = analyse(Model(parts=[pier(1, 1, 1e-3, plan=plan)], loads=[load(0.51, 1, 0, 1e5)]))
    use = next(each.value for each in result.checks if each.name == "kern")
    return 0.01 / use, result.volume


@pytest.mark.parametrize(
    ("plan", "whole"), [("rectangle", 1 / 3), ("circle", 1 / 4), ("diagonal", 1 / 6)]
)
def test_kerns(plan, whole):
    assert 2 * kern_and_area(plan)[0] == pytest.approx(whole, rel=1e-5)


@pytest.mark.parametrize(
    ("plan", "width", "kern"),
    [("octagon", 1.10, 0.87), ("circle", 1.13, 0.85), ("diagonal", 1.41, 0.71)],
)
def test_plans_of_equal_area(plan, width, kern):
    reach, area = kern_and_area(plan)
    printed, note = (
        ("0.88", "misprint: 0.264 of its width") if plan == "octagon" else (str(kern), "")
    )
    row(f"Kern at equal area, against a square's: {plan}", printed, 6 * reach * area**-0.5, note)
    assert area**-0.5 == pytest.approx(width, abs=5e-3)
    assert 6 * reach * area**-0.5 == pytest.approx(kern, abs=5e-3)  # the octagon's is printed 0.88


def test_table_3_by_sizing():
    """The book solved its cubics by trial, and gives most lengths to the nearest 5 cm: so 3 %."""
    with (Path(__file__).parent / "table-3.csv").open(encoding="utf-8") as file:
        cells = list(csv.DictReader(file))
    ratios = []
    for cell in cells:
        height = min(float(cell["height_m"]), 5000)  # for "infinitely high"
        buttress = pier(1.5, height, float(cell["q_kg_per_m3"]), proportion=0.5)
        thrust = load(0, height - float(cell["u_m"]), float(cell["H_kg"]), float(cell["V_kg"]))
        factor = {"edge": 1, "kern": 3}[cell["force_at"]]
        length = statics.size(
            Model(parts=[buttress], loads=[thrust]), "pier", "length", factor=factor
        )
        if cell["note"]:
            assert length == pytest.approx(float(cell["note"].split()[-1]), abs=5e-3)
        else:
            ratios.append(length / float(cell["printed_length_m"]))
    note = "the other six are misprints, marked in `tests/validation/table-3.csv`"
    row(
        "Table 3: the worst of 282 lengths, over the printed one",
        "1.00",
        max(ratios, key=lambda x: abs(x - 1)),
        note,
    )
    assert len(ratios) == 282
    assert np.abs(np.array(ratios) - 1).max() <= 0.03


def least_masonry(bay, down, across, below, density):
    """Volumes of a wall, a plain buttress and a triangular one, with the force at the foot's kern.

    All are of the book's middle height. A buttress is half as broad as its foot is long.
    """
    height = 2.5 * bay

    def volume(outline, breadth):
        def analysed(x):
            part = Pier(
                name="pier",
                outline=outline(x),
                depth=breadth(x),
                courses=1,
                unit_weight=density * KG,
            )
            return analyse(Model(parts=[part], loads=[load(0, height - below, across, down)]))

        def past_the_kern(x):
            return analysed(x).parts["pier"].joints[0].eccentricity - x / 6

        return analysed(brentq(past_the_kern, 0.3, 5, xtol=1e-8)).volume

    def upright(x):
        return rectangle(0, 0, x, height)

    return (
        volume(upright, lambda x: bay),
        volume(upright, lambda x: x / 2),
        volume(lambda x: [(0, 0), (x, 0), (0, height)], lambda x: x / 2),
    )


# The middle vault of Table 3, three-quarter brick at a rise of 2:3: its bay, V, H and u.
# Each bay is tried on ashlar and on brick.
MIDDLING = [
    (*vault, density)
    for vault in ((4, 4240, 1440, 2.2), (8, 17_000, 5100, 4.5))
    for density in (2400, 1600)
]


@pytest.fixture(scope="module")
def volumes():
    return {case: least_masonry(*case) for case in MIDDLING}


@pytest.mark.parametrize("case", MIDDLING)
def test_wall_plain_and_tapered_buttress_by_the_books_equation(volumes, case):
    """About the kern, V·2x/3 + Q·e = H·(t − u). The weight Q has e = x/6, or x/3 if triangular."""
    bay, down, across, below, density = case
    height = 2.5 * bay

    def root(*leading):
        return np.roots([*leading, 2 * down / 3, -across * (height - below)]).real.max()

    wall = root(density * height * bay / 6)
    plain = root(density * height / 2 / 6, 0)
    tapered = root(density * height / 4 / 3, 0)
    expected = wall * bay * height, plain**2 * height / 2, tapered**2 * height / 4
    assert volumes[case] == pytest.approx(expected, rel=1e-6)


def test_wall_plain_and_tapered_buttress_need_masonry_as_about_4_to_2_to_1(volumes):
    wall, plain, tapered = np.array(list(volumes.values())).T
    steps = wall / plain, plain / tapered
    spread = f"mean of four, from {steps[0].min():.2f} to {steps[0].max():.2f}; see below"
    row("Masonry in a wall, over that in a plain buttress", "2", steps[0].mean(), spread)
    row("in a plain buttress, over that in a triangular one", "2", steps[1].mean())
    # The book says "about", in powers of two. So each step must be nearer to 2 than to 1 or 4.
    for step in steps:
        assert 2 / math.sqrt(2) < step.mean() < 2 * math.sqrt(2)


@pytest.mark.parametrize("mirrored", [False, True])
def test_ochsendorf_fractured_buttress(mirrored):
    buttress = replace(pier(2.7, 13.4, 25 / KG), courses=10)
    thrust = PointLoad(at=(2.7 * mirrored, 12.5), force=(-80 if mirrored else 80, -64))
    result = analyse(Model(parts=[buttress], loads=[thrust]))
    checks = {each.name: each for each in result.checks}
    row("Ochsendorf's buttress overturns, solid, kN", "112", checks["overturning, solid"].value)
    row("with a wedge split off, kN", "69", checks["overturning, wedge split"].value)
    assert checks["overturning, solid"].value == pytest.approx(112, abs=0.5)
    assert checks["overturning, wedge split"].value == pytest.approx(69, abs=0.5)
    # The crack's height is given only in words. It is printed as 8.7 m, and recomputed as 8.8.
    assert "8.8 m" in checks["overturning, wedge split"].text
    holding = 25 * 2.7 * 13.4 * 2.7 / 2 + 64 * 2.7
    assert checks["overturning"].value == pytest.approx(holding / (80 * 12.5))
    assert result.stands
    assert (checks["overturning, solid"].ok, checks["overturning, wedge split"].ok) == (True, False)
    assert any("wedge" in warning for warning in result.warnings)

"""A hemisphere as separate lunes, after Heyman; and cross vaults against Mohrmann's Table 1."""

import csv
import math
from importlib import resources

import numpy as np
import pytest

import statics
from statics import Dome, Model, Vault, analyse
from statics.materials import KG
from statics.vaults.table import CONSTRUCTIONS
from tests.validation.rows import rows_of

row = rows_of("domes and vaults")


def hemisphere(ratio, **more):
    inner = 1 - ratio / 2
    sizes = {"span": 2 * inner, "rise": inner, "thickness": ratio, "courses": 360}
    return Model(parts=[Dome(name="dome", unit_weight=20, **sizes, **more)])


def test_least_thickness_of_a_dome():
    thickness = statics.size(hemisphere(0.1), "dome", "thickness")
    assert row(
        "Hemisphere as lunes, least t/R", "0.042", thickness / (0.95 + thickness / 2), "Heyman"
    ) == pytest.approx(0.04284, abs=5e-6)


def test_least_thrust_of_a_dome():
    figures = analyse(hemisphere(0.1)).parts["dome"].figures
    assert figures["whole_weight"] == pytest.approx(
        20 * 2 / 3 * math.pi * (1.05**3 - 0.95**3), rel=1e-5
    )
    share = figures["thrust_all_round"] / figures["whole_weight"]
    assert row(
        "its least thrust all round at t/R = 0.1, over its weight", "0.195", share
    ) == pytest.approx(0.195, abs=5e-4)


def table_1():
    rows = csv.reader(
        (resources.files("statics.vaults") / "table-1.csv").read_text().splitlines()[1:]
    )
    for line, construction in zip(rows, [*CONSTRUCTIONS] * 5, strict=True):
        rise, span = map(int, line[0].split(":"))
        for bay, cells in ((4, line[3:5]), (8, line[5:7])):
            yield construction, bay, bay * rise / span, *map(float, cells)


def half(**fields):
    figures = analyse(Model(parts=[Vault(name="v", **fields)])).parts["v"].figures
    return figures["half_weight"] / KG, figures["mean_thrust"] / KG


def sliced(construction, bay, rise):
    """As Mohrmann describes his: modest brick ribs, and backing to half the rise."""
    web, density = CONSTRUCTIONS[construction]
    shape = "pointed" if rise > bay / 2 else "circular"
    sizes = {"span": bay, "bay": bay, "rise": rise, "rib_width": 0.2, "rib_depth": 0.15}
    return half(shape=shape, thickness=web, unit_weight=density * KG, **sizes)


def test_the_quick_vault_gives_every_cell_of_table_1():
    for construction, bay, rise, weight, thrust in table_1():
        quick = half(form="quick", construction=construction, span=bay, bay=bay, rise=rise)
        assert quick == pytest.approx((weight, thrust))


def test_slicing_against_table_1():
    """The table is an estimate, not a solution: this holds the spread that the manual explains."""
    rows = [each for each in table_1() if each[0] != "brick with floor"]
    ratios = np.array([np.divide(sliced(*each[:3]), each[3:]) for each in rows])
    for (construction, bay, rise, *printed), both in zip(rows, ratios, strict=True):
        if (construction, bay) == ("half brick", 8):
            for name, value, ratio in zip(("weight", "thrust"), printed, both, strict=True):
                row(
                    f"Sliced vault, rise/span {rise / bay:.2f}: {name}, kg",
                    f"{value:,.0f}",
                    value * ratio,
                )
    assert ratios.min(axis=0) == pytest.approx((0.70, 0.73), abs=0.01)
    assert ratios.max(axis=0) == pytest.approx((0.95, 1.29), abs=0.01)


@pytest.mark.parametrize("form", ["quick", "groin", "rib"])
def test_the_ideal_barrel_of_every_vault_in_the_table_holds_its_mean_thrust(form):
    for construction, bay, rise, *_ in table_1():
        sizes = {"span": bay, "bay": bay, "rise": rise, "thickness": CONSTRUCTIONS[construction][0]}
        vault = Vault(
            name="v", form=form, construction=construction, rib_depth=0.15, unit_weight=16, **sizes
        )
        part = analyse(Model(parts=[vault])).parts["v"]
        # A flat rib's own line may end just under the springing, where the section's cannot.
        assert 0.96 * part.thrust_min < part.figures["mean_thrust"] < part.thrust_max

"""Thrust networks from compas_tno 0.4.0, and Maia Avelino's least thicknesses of groin vaults.

`cross-vault-thickness.csv` has his figures, which are the best of three fan-like networks.
"""

import csv
import math
from pathlib import Path

import pytest

from statics import Dome, Model, analyse
from statics.mechanics.vaults import patterns
from statics.mechanics.vaults.web import Web
from tests.networks import WEIGHT, as_published, shell_of, thrust_over_weight
from tests.validation.rows import rows_of

row = rows_of("networks")
groin_row = rows_of("groin vaults")
GRID = patterns.grid(14, patterns.at_corners)
PUBLISHED = {
    "Round groin": (shell_of("cross"), GRID, 225, "1,146", "0.3347", "0.760", "1.020"),
    "The same in fans": (
        *(shell_of("cross"), patterns.fans(14, 14, patterns.at_corners), 393),
        *("1,146", "0.4687", "0.869", "0.924"),
    ),
    "Pointed groin": (shell_of("cross", 7.4, 2.4), GRID, 225, "1,296", "0.2548", "0.503", "0.667"),
    "Cloister vault": (
        *(shell_of("cloister"), patterns.grid(14, patterns.on_four_walls), 225),
        *("1,993", "0.2749"),
    ),
    "Hemisphere": (
        *(shell_of("dome"), patterns.radial(16, 20), 321),
        *("1,567", "0.2045", "0.212", "0.626"),
    ),
}


@pytest.mark.parametrize("name", PUBLISHED)
def test_the_published_networks_are_reached(name):
    shell, pattern, nodes, *printed = PUBLISHED[name]
    assert len(pattern.nodes) == nodes
    search = as_published(shell, pattern)
    safest = search.safest()
    ours = [safest.weight, safest.need * shell.thickness]
    ours += [
        thrust_over_weight(search.extreme(sign, safest)) for sign in (1, -1)[: len(printed) - 2]
    ]
    labels = "weight, kN", "least thickness, m", "least thrust over weight", "greatest"
    for label, text, value in zip(labels, printed, ours, strict=False):
        row(f"{name}: {label}", text, value)
        assert value == pytest.approx(float(text.replace(",", "")), rel=5e-3), label


def test_a_refined_hemisphere_needs_the_thickness_of_the_true_one():
    dome = Dome(name="d", span=9.5, rise=4.75, thickness=0.5, unit_weight=20)
    least = analyse(Model(parts=[dome])).parts["d"].web.least_thickness
    row("Hemisphere as the program does it: least thickness, m", "0.2145", least, "the limit")
    # Its 24 straight edges cut inside the curve by R·(1 − cos 1.9°), which is 2.7 mm.
    assert 0.2145 < least < 0.2145 + 2 * 0.0027


def test_our_least_thickness_of_groin_vaults_is_near_maia_avelinos():
    with (Path(__file__).parent / "cross-vault-thickness.csv").open(encoding="utf-8") as file:
        table = list(csv.reader(file))[1:]
    assert len(table) == 49
    for degrees, radius, printed in table:
        angle, share = math.radians(float(degrees)), float(radius)
        span = 10 / (2 * share * (math.cos(angle) - 1) + 1)
        web = Web(shell_of("cross", share * span, (share - 0.5) * span, 0.6), WEIGHT)
        ours = web.least_thickness / 10
        groin_row(f"{degrees}°, {radius}", printed, ours, web.safest.pattern.name)
        # The networks differ, and each only bounds the truth from above. Ours are checked along
        # their edges, which costs about 2 cm, and their bowed strips suit steep webs better.
        assert 0.7 * float(printed) < ours < float(printed) + 0.0035, (degrees, radius)
        if share == 0.5:
            assert ours == pytest.approx(float(printed), rel=0.08)

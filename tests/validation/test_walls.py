"""Walls of single blocks, and a bridge that was loaded until it fell.

The walls are in the running bond of Ferris and Tin-Loi. Their tilts were found by a separate
programme, with four solvers. Prestwood bridge is from TRL Research Report 110, as others quote it.
"""

import pytest

from statics import Arch, DistributedLoad, Fill, Model, analyse
from tests.validation.rows import rows_of
from tests.walls import running_bond

row = rows_of("walls")
TESTED_LOAD = 228.0


@pytest.mark.parametrize(
    ("wide", "high", "blocks", "tilt"),
    [(12, 12, 150, 0.5102), (20, 18, 369, 0.4715), (32, 31, 1008, 0.4335), (55, 54, 2997, 0.4135)],
)
def test_a_wall_in_running_bond_falls_at_its_tilt(wide, high, blocks, tilt):
    wall = running_bond(wide, high)
    assert len(wall.parts) == blocks
    ours = analyse(wall).collapse.tilt_right
    row(f"Wall of {blocks:,} blocks: tilt in g", str(tilt), ours, "recomputed")
    assert ours == pytest.approx(tilt, abs=5e-5)


def prestwood(**help_of_fill):
    arch = Arch(
        name="a",
        span=6.55,
        rise=1.428,
        thickness=0.22,
        voussoirs=60,
        depth=3.8,
        unit_weight=20,
        strength=4.5,
    )
    fill = Fill(level=1.428 + 0.22 + 0.165, unit_weight=20, friction_angle=37, **help_of_fill)
    strip = 6.55 / 4 - 0.15, 6.55 / 4 + 0.15
    load = DistributedLoad(between=strip, intensity=(0, -1 / 0.3), case="live")
    return analyse(Model(parts=[arch], loads=[fill, load], friction=0.6)).collapse


def test_prestwood_bridge_falls_by_four_hinges_below_its_tested_load():
    fills = {
        "fill as weight alone": {},
        "the load spread at 30°": {"spread": 30},
        "and a third of the passive pressure": {"spread": 30, "passive": 1 / 3},
    }
    loads = []
    for words, fields in fills.items():
        collapse = prestwood(**fields)
        assert len(collapse.mechanisms["live"].hinges) == 4
        assert not collapse.mechanisms["live"].sliding
        loads.append(row(f"Prestwood, {words}: kN", "228", collapse.live, "as tested"))
    assert loads[0] < loads[1] < loads[2] < TESTED_LOAD

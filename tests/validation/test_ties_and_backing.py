"""A tied arch and a backed arch, against calculations that are written out here.

No published figure is used. The method is Coulomb's: moments of the stones between the crown and
each joint, about the two ends of that joint. It shares no geometry and no solver with the engine.
"""

import math
from dataclasses import replace

import numpy as np
import pytest

import statics
from statics import Arch, Model, Pier, Tie, analyse
from tests.models import rectangle
from tests.validation.rows import rows_of

row = rows_of("ties and backing")

RADIUS, UNIT_WEIGHT, VOUSSOIRS = 4.0, 20.0, 36
# The engine promises areas and centroids to 0.01 %.
CLOSE = 1e-4


def semicircle(thickness, **more):
    sizes = {"span": 2 * RADIUS, "rise": RADIUS, "voussoirs": VOUSSOIRS}
    return Arch(name="arch", thickness=thickness, unit_weight=UNIT_WEIGHT, **sizes, **more)


class HalfArch:
    """Half a semicircle about its centre, with radial joints from the crown to the springing."""

    def __init__(self, thickness, backing=0.0, backing_width=0.0):
        def outer(angle):
            box = np.minimum(
                backing / np.maximum(np.cos(angle), 1e-12),
                (RADIUS + backing_width) / np.maximum(np.sin(angle), 1e-12),
            )
            return np.maximum(RADIUS + thickness, box)

        joints, steps = np.linspace(0, math.pi / 2, VOUSSOIRS // 2 + 1), 200
        step = joints[1] / steps
        thin = (np.arange(steps * (len(joints) - 1)) + 0.5) * step
        areas = (outer(thin) ** 2 - RADIUS**2) / 2 * step
        moments = (outer(thin) ** 3 - RADIUS**3) / 3 * np.sin(thin) * step
        # From the crown down to each joint: the weight, and its moment about the axis.
        self.weight, self.moment = (
            UNIT_WEIGHT * np.append(0.0, each.cumsum())[::steps] for each in (areas, moments)
        )
        ways = np.array([np.sin(joints), np.cos(joints)])
        self.inner, self.outer = RADIUS * ways, outer(joints) * ways

    def thrusts(self):
        """The least and greatest crown thrust H, or None if no line fits.

        At height c it must hold the stones about each inner end, and not tip them about any outer
        one: H·y + W·x − M is at most H·c at the first, and at least H·c at the second.
        Each inner end with each outer end therefore bounds H.
        """
        inner, outer = (self.weight * x - self.moment for x, _ in (self.inner, self.outer))
        need, lever = inner[:, None] - outer, self.outer[1] - self.inner[1][:, None]
        above, below = lever > 1e-9, lever < -1e-9
        least, greatest = (need[above] / lever[above]).max(), (need[below] / lever[below]).min()
        level = need[~above & ~below]
        return (least, greatest) if least <= greatest and (level <= 0).all() else None


def test_the_calculation_itself_finds_the_published_least_thickness():
    """Milankovitch's t/R is 0.1075. Joints 5° apart may miss his hinge, and so lower it a trace."""
    thickness = least_thickness()
    assert thickness / (RADIUS + thickness / 2) == pytest.approx(0.1075, abs=1e-4)


def least_thickness(**backing):
    low, high = 0.01, 1.0
    while high - low > 1e-8:
        middle = (low + high) / 2
        low, high = (low, middle) if HalfArch(middle, **backing).thrusts() else (middle, high)
    return high


BACKING = {"backing": 2.5, "backing_width": 0.8}


def test_backing_holds_a_ring_that_is_too_thin_to_stand_bare():
    half = HalfArch(0.3, **BACKING)
    least, greatest = half.thrusts()
    arch = analyse(Model(parts=[semicircle(0.3, **BACKING)])).parts["arch"]
    row("Backed arch, ring 0.3 m: weight, kN", f"{2 * half.weight[-1]:.2f}", arch.weight)
    row("its least thrust, kN", f"{least:.3f}", arch.thrust_min)
    row("its greatest thrust, kN", f"{greatest:.3f}", arch.thrust_max)
    assert arch.weight == pytest.approx(2 * half.weight[-1], rel=CLOSE)
    assert [arch.thrust_min, arch.thrust_max] == pytest.approx([least, greatest], rel=CLOSE)
    assert HalfArch(0.3).thrusts() is None
    assert not analyse(Model(parts=[semicircle(0.3)])).stands


def test_the_least_thickness_of_a_backed_arch():
    expected = least_thickness(**BACKING)
    ours = statics.size(Model(parts=[semicircle(0.3, **BACKING)]), "arch", "thickness")
    row("its least ring, m", f"{expected:.6f}", ours, f"bare, it needs {least_thickness():.3f}")
    assert ours == pytest.approx(expected, rel=CLOSE)


RING, PIER_WIDTH, PIER_HEIGHT = 0.7, 0.9, 5.0


def on_slender_piers(*ties):
    piers = [
        Pier(
            name=name,
            outline=rectangle(left, 0, left + PIER_WIDTH, PIER_HEIGHT),
            courses=5,
            unit_weight=UNIT_WEIGHT,
        )
        for name, left in (("west", -PIER_WIDTH), ("east", 2 * RADIUS))
    ]
    return Model(parts=[semicircle(RING, origin=(0, PIER_HEIGHT)), *piers, *ties])


def tie_at(height):
    return Tie(name="tie", ends=[(-0.3, height), (2 * RADIUS + 0.3, height)])


def least_pull(height):
    """Moments of half the structure about the pier's outer toe.

    The arch tips it least with its least thrust, which acts at the top of the crown.
    """
    half, toe = HalfArch(RING), RADIUS + PIER_WIDTH
    tipping = half.thrusts()[0] * (PIER_HEIGHT + RADIUS + RING)
    arch = half.weight[-1] * toe - half.moment[-1]
    pier = UNIT_WEIGHT * PIER_WIDTH * PIER_HEIGHT * PIER_WIDTH / 2
    return (tipping - arch - pier) / height


@pytest.mark.parametrize(("height", "place"), [(4.8, "piers"), (5.2, "springers")])
def test_a_tie_takes_what_the_piers_cannot(height, place):
    expected = least_pull(height)
    ours = analyse(on_slender_piers(tie_at(height))).ties["tie"].force_min
    row(f"Arch tied through its {place}: least pull, kN", f"{expected:.3f}", ours)
    assert ours == pytest.approx(expected, rel=CLOSE)


def test_the_arch_stands_just_when_its_tie_can_give_that_pull():
    tie, pull = tie_at(4.8), least_pull(4.8)
    assert not analyse(on_slender_piers()).stands
    assert not analyse(on_slender_piers(replace(tie, capacity=0.999 * pull))).stands
    assert analyse(on_slender_piers(replace(tie, capacity=1.001 * pull))).stands

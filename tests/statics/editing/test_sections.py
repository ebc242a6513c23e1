"""Whole sections: mirroring and dragging them, and what is drawn as they change."""

from dataclasses import replace

import numpy as np
import pytest

from statics.base.handles import Grid
from statics.changes.records import Address
from statics.editing.adding import with_mirror_switched, without
from statics.results.assessing import assess
from statics.views.diagrams.figures import whole_polygon
from statics.views.diagrams.plate import Plate
from tests.models import on_piers
from tests.statics.basilica import BASILICA, handle, is_symmetric, is_whole


def test_the_basilica_is_a_full_one():
    assert len(assess(BASILICA).assembly.weight) >= 300
    assert is_whole(BASILICA)
    assert is_symmetric(BASILICA)


def test_the_mirror_completes_a_half_and_deletes_in_pairs():
    half = replace(on_piers(), parts=on_piers().parts[:2])
    whole = with_mirror_switched(half, Address("parts"))
    assert assess(whole).safety_factor == pytest.approx(assess(on_piers()).safety_factor)
    assert without(whole, [Address("parts", 1)]).parts == half.parts[:1]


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

    # Until the hand rests, each frame takes its vaults' thrusts from the last.
    plates = [Plate(assess(there[0]), name).settled()]

    def pictures(models):
        lines = []
        for each in models:
            plates.append(plate := Plate(assess(each), name, plates[-1]))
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


def test_the_whole_polygon_closes():
    polygon = whole_polygon(Plate(assess(BASILICA)).state)
    assert polygon.reactions[-1] == pytest.approx(polygon.load_line[0], abs=1e-6)
    nave = polygon.rays[polygon.ray_member == 0]
    assert np.ptp(nave[:, 0], axis=0) == pytest.approx(0, abs=1e-6)

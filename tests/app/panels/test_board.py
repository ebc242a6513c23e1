"""The two diagrams light each other, and show what is still being worked out."""

import pytest

from thrustline.base.theme import LIGHT


def test_pointing_at_a_joint_lights_its_ray(hand):
    hand.point((4, 4.25))
    (ray,) = hand.layers("lit", hand.forces)[0].lines
    assert ray == pytest.approx(hand.document.plate.figures.rays[10])
    assert hand.painted(ray.mean(axis=0), LIGHT.lit, hand.forces)
    for word in ("crown", "normal", "shear", "eccentricity", "friction needed"):
        assert word in hand.window.status.readout.text()


def test_pointing_at_a_ray_lights_its_joint(hand):
    ray = hand.document.plate.figures.rays[7]
    hand.point(0.4 * ray[0] + 0.6 * ray[1], hand.forces)
    assert hand.layers("lit")[0].lines[0] == pytest.approx(hand.document.plate.member.work.cuts[7])


def test_pointing_at_a_stone_lights_its_weight_and_back(hand):
    plate = hand.document.plate
    hand.point(plate.assembly.centroid[3])
    assert hand.layers("lit", hand.forces)[1].lines[0] == pytest.approx(
        plate.figures.load_line[3:5]
    )
    assert "Stone 4 of 20" in hand.window.status.readout.text()
    hand.point(plate.figures.load_line[15:17].mean(axis=0), hand.forces)
    assert hand.layers("centroid")[0].points[0] == pytest.approx(plate.assembly.centroid[15])


def test_the_band_is_marked_stale_until_it_has_caught_up(hand, qtbot):
    for key in ("band", "middle_third"):
        hand.window.build.switches[key].trigger()
    qtbot.waitUntil(lambda: bool(hand.layers("band")))
    assert hand.layers("kern")
    hand.grab("rise")
    hand.move(0, -40)
    assert (len(hand.layers("stale band")), hand.layers("band")) == (1, [])
    qtbot.waitUntil(lambda: bool(hand.layers("band")))
    hand.release()

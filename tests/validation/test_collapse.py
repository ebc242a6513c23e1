"""Collapse of arches and walls, as quoted in the later literature.

Oppenheim (1992); Castellazzi, in aLoTiA; Cocchetti and Rizzi; Ferris and Tin-Loi; Coccia;
Ochsendorf. Each tolerance is half a unit of the last printed digit, unless a comment says
otherwise.
"""

import itertools
import math

import pytest

from statics import Block, Model, Study, Support, analyse
from tests.models import block, film_of, model, sector
from tests.validation.rows import rows_of

row = rows_of("collapse")


def test_oppenheim_arch_falls_at_0_370_g():
    collapse = analyse(sector(0.15, 157.5 / 2, voussoirs=7)).collapse
    row(
        "Embrace 157.5°, t/R = 0.15, 7 voussoirs: tilt in g",
        "0.370",
        collapse.tilt_left,
        "Oppenheim",
    )
    assert collapse.tilt_left == pytest.approx(0.370, abs=5e-4)
    assert collapse.tilt_right == pytest.approx(collapse.tilt_left)
    assert len(collapse.mechanisms["tilt_right"].hinges) == 4


def straight_sided(ratio):
    rays = [(math.cos(i * math.pi / 16), math.sin(i * math.pi / 16)) for i in range(17)]
    stones = [
        Block(
            name=f"stone {i}",
            outline=[
                (r * x, r * y)
                for r, (x, y) in zip((1, 1 + ratio, 1 + ratio, 1), (a, a, b, b), strict=True)
            ],
            unit_weight=20,
        )
        for i, (a, b) in enumerate(itertools.pairwise(rays))
    ]
    return Model(parts=stones, supports=[Support(line=[(-2, 0), (2, 0)])])


@pytest.mark.parametrize(("ratio", "published"), [(0.2, 0.23853), (0.3, 0.43725), (0.5, 0.73905)])
def test_castellazzi_semicircles(ratio, published):
    tilt = analyse(straight_sided(ratio)).collapse.tilt_right
    row(f"16 straight-sided stones, t/r = {ratio}: tilt in g", str(published), tilt, "Castellazzi")
    assert tilt == pytest.approx(published, abs=5e-6)


def running_bond():
    stones = []
    for course in range(6):
        edges = [0, 0.4, 0.8, 1.2, 1.6, 2.0] if course % 2 else [0, 0.2, 0.6, 1.0, 1.4, 1.8, 2.0]
        low, high = round(0.175 * course, 6), round(0.175 * (course + 1), 6)
        stones += [block(f"{course}.{a}", a, low, b, high) for a, b in itertools.pairwise(edges)]
    return Model(parts=stones, supports=[Support(line=[(-1, 0), (3, 0)])], friction=0.65)


def test_ferris_and_tin_loi_wall_falls_at_0_643_g_and_slides():
    collapse = analyse(running_bond()).collapse
    row(
        "Running-bond wall, μ = 0.65: tilt in g", "0.643", collapse.tilt_right, "Ferris and Tin-Loi"
    )
    assert collapse.tilt_right == pytest.approx(0.643, abs=5e-4)
    assert collapse.mechanisms["tilt_right"].sliding
    assert "too high" in collapse.notes["tilt_right"]


def test_a_thin_semicircle_only_hinges_with_a_friction_of_0_396():
    """At a hair over its least thickness, so that a trace of tilt brings it down."""
    enough, too_little = (
        analyse(sector(0.10749, voussoirs=180, friction=friction)).collapse
        for friction in (0.396, 0.395)
    )
    assert enough.mechanisms["tilt_right"].hinges
    assert not enough.mechanisms["tilt_right"].sliding
    assert too_little.tilt_right is None or too_little.mechanisms["tilt_right"].sliding


def test_below_a_friction_of_0_309_no_semicircle_has_a_collapse_load():
    for ratio in (0.12, 0.2, 0.4):
        collapse = analyse(sector(ratio, voussoirs=90, friction=0.308)).collapse
        assert collapse.tilt_right is None
    assert analyse(sector(0.22, voussoirs=90, friction=0.31)).collapse.tilt_right > 0


def coccia_spread():
    """The public interface gives no figure from a study, so this reads the study's film."""
    film = film_of(model(span=0.39, rise=0.195, thickness=0.05, voussoirs=16), Study(of="spread"))
    return next(scene.amount for scene in film.scenes if scene.climax) / 0.39


def test_semicircle_falls_when_its_span_has_grown_by_16_5_percent():
    """Coccia has 16.5 % and Ochsendorf 16.9 %; the model arch fell at 15.4 %."""
    spread, note = coccia_spread(), "Coccia; Ochsendorf has 16.9, and measured 15.4"
    row("Semicircle, R 220 mm, t 50 mm: spread in %", "16.5", 100 * spread, note)
    # One unit of the printed digit, since the study only closes in on the fall.
    assert spread == pytest.approx(0.165, abs=1e-3)

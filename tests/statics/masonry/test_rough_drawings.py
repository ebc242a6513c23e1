"""The same building gives the same verdict, however it was drawn.

SEEDS in the environment sets how many buildings are tried.
"""

import os
from dataclasses import replace

import numpy as np
import pytest

from statics.editing.surveys.importing import imported
from statics.results.assessing import assess
from tests import church, rough
from tests.models import on_piers

SEEDS = int(os.environ.get("SEEDS", 100))
# At a higher factor the line keeps within a few centimetres of the middle of each joint, and
# 2 mm is itself over 3 % of that. The room that the line takes is then compared instead.
HIGH = 10.0


def assert_alike(clean, drawn):
    right, found = assess(clean), assess(drawn)
    assert right.stands or not found.stands
    if right.safety_factor < HIGH:
        assert found.safety_factor == pytest.approx(right.safety_factor, rel=0.03)
    else:
        assert 1 / found.safety_factor == pytest.approx(1 / right.safety_factor, abs=0.03 / HIGH)
    assert found.quick_doubts == ()  # those about the drawing


@pytest.mark.parametrize("seed", range(SEEDS))
def test_a_model_drawn_roughly(seed):
    assert_alike(*rough.clean_and_rough(seed))


@pytest.mark.parametrize("seed", [99, 219, 243, 563, 599])
def test_a_wall_that_tips_is_not_locked_by_beds_that_are_out_of_line(seed):
    clean, drawn = rough.clean_and_rough(seed)
    assert not assess(clean).stands
    assert not assess(drawn).stands


@pytest.mark.parametrize("seed", range(SEEDS // 5))
def test_a_ring_whose_joint_lines_overshoot_or_fall_short(seed, tmp_path):
    random = np.random.default_rng(seed)
    clean = replace(rough.arch_of_blocks(random), friction=None)
    file = church.saved(tmp_path / "ring.dxf", rough.as_joint_lines(clean, random))
    made = imported(file, random.choice(["block", "arch", "auto"]))[0]
    assert len(assess(made).assembly.weight) == len(clean.parts)
    assert_alike(clean, made)


@pytest.mark.parametrize("seed", range(SEEDS // 12))
def test_a_survey_of_a_whole_church(seed, tmp_path):
    random = np.random.default_rng(seed)
    clean = church.church(buttress=round(random.uniform(1.4, 2.0), 2))
    lines = church.STYLES[seed % len(church.STYLES)](clean, random, 0.002)
    made = imported(church.saved(tmp_path / "church.dxf", lines), "auto")[0]
    forms = [getattr(part, "form", part.kind) for part in made.parts]
    assert (forms.count("arch"), forms.count("flyer"), forms.count("block")) == (3, 2, 0)
    assert len(assess(made).reactions) == 4
    assert_alike(clean, made)


@pytest.mark.parametrize("size", [0.03, 10.0])
def test_the_gap_follows_the_size_of_the_model(size):
    def lifted(by):
        arch, *piers = on_piers().parts
        sizes = {key: getattr(arch, key) * size for key in ("span", "rise", "thickness")}
        parts = [replace(part, outline=np.array(part.outline) * size) for part in piers]
        parts.append(replace(arch, origin=(0, 5 * size + by), **sizes))
        return assess(replace(on_piers(), parts=parts))

    slight = min(0.02, 0.02 * size)
    assert lifted(slight).safety_factor == pytest.approx(lifted(0).safety_factor, rel=0.01)
    assert "adrift" in lifted(min(0.03, 0.3 * size)).verdict

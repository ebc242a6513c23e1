"""A model with no friction says what the usual friction would cost it."""

from dataclasses import replace

import numpy as np
import pytest

import statics
from statics.base.units import factor
from statics.design.alternatives import with_new_design
from statics.masonry.limits import Limits
from statics.results.assessing import assess
from statics.views.comparison import comparison_of
from statics.views.diagrams.sheet_choice import sheet_of
from tests.models import buttressed, model
from thrustline.base.examples import example


def test_the_verdict_keeps_its_factor_and_gives_the_lower_one():
    free, held = statics.analyse(buttressed()), statics.analyse(buttressed(0.6))
    assert free.safety_factor > 1.5 * held.safety_factor
    assert free.verdict.startswith(f"Stands. Geometric safety factor {factor(free.safety_factor)}")
    said = (
        f"With the usual friction of 0.6 the safety factor would be {factor(held.safety_factor)}."
    )
    assert free.verdict.endswith(said)
    assert comparison_of(with_new_design(buttressed()))[0].caution == said


@pytest.mark.parametrize("plain", [model(), buttressed(0.9)])
def test_nothing_is_said_if_it_changes_little_or_a_friction_is_given(plain):
    assert "usual friction" not in statics.analyse(plain).verdict


def test_a_model_that_would_slide_says_so():
    flat = example("04-basket-handle.toml")
    assert not statics.analyse(replace(flat, friction=0.6)).stands
    assert statics.analyse(flat).verdict.endswith("friction of 0.6 it would not stand.")


def test_a_failure_of_that_solve_is_told_and_is_no_verdict(monkeypatch):
    real = Limits.optimum.fget

    def optimum(limits):
        if limits.friction == 0.6:
            raise statics.SolverError("it gave up")
        return real(limits)

    monkeypatch.setattr(Limits, "optimum", property(optimum))
    verdict = assess(replace(buttressed(), gap=0.011)).verdict
    assert verdict.startswith("Stands.")
    assert verdict.endswith("the safety factor could not be worked out.")


def test_the_least_profile_is_that_of_forces_within_the_friction():
    def kern(friction):
        layers = sheet_of(buttressed(friction), "east buttress").section().layers
        return next(layer.points for layer in layers if layer.role == "least kern")

    assert np.allclose(kern(None), kern(0.6), atol=1e-3)

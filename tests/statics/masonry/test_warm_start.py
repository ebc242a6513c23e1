"""A warm start saves steps, and changes no verdict."""

from dataclasses import replace

import numpy as np
import pytest

import statics
from statics import SolverError
from statics.analysis.masonry_analysis import masonry_analysis_of
from statics.masonry.warm_start import WarmStart
from statics.results.assessing import assess
from statics.solvers.highs import Highs
from tests.models import model, sector
from thrustline.base.examples import example


def limits_of(rise, start=None):
    analysis = masonry_analysis_of(model(rise=rise))
    return analysis.under(analysis.forces(analysis.calm), start)


def test_a_start_from_a_similar_arch_gives_the_same_factor():
    start = limits_of(3.0).warm_start()
    assert start is not None
    cold = limits_of(3.1).safety_factor
    assert limits_of(3.1, start).safety_factor == pytest.approx(cold, rel=1e-6)


def test_a_start_with_another_number_of_unknowns_is_ignored():
    assert limits_of(3.1, WarmStart(np.ones(9))).safety_factor == limits_of(3.1).safety_factor


def test_a_model_that_the_solver_fails_on_gives_no_start(monkeypatch):
    def fail(_):
        raise SolverError("it broke")

    monkeypatch.setattr(Highs, "solve", fail)
    assert limits_of(3.0).warm_start() is None


def test_a_drag_into_overstress_and_out_gives_the_verdicts_of_a_fresh_start():
    start, last, verdicts = example("13-basilica.toml"), None, []
    for wind in (0.2, 0.8, 1.2, 1.4, 1.6, 1.5, 1.2, 0.9, 0.2):
        loading = assess(replace(start, weather=statics.Weather(wind=wind))).masonry_analysis
        forces = loading.forces(loading.combinations[1])
        limits, fresh = loading.under(forces, last), loading.under(forces)
        assert (limits.fault, limits.safety_factor) == (
            fresh.fault,
            pytest.approx(fresh.safety_factor, rel=1e-4),
        )
        last = limits.warm_start()
        verdicts.append((limits.fault, limits._search.conflict is not None))
    assert {(None, False), ("stress", True)} <= set(verdicts)


@pytest.mark.parametrize("ratio", [0.0, 0.5, 0.999, 1.001, 50.0])
@pytest.mark.parametrize("thickness", [0.1074, 0.1076])
def test_a_misleading_ratio_changes_no_verdict(ratio, thickness):
    analysis = masonry_analysis_of(sector(thickness))
    forces = analysis.forces(analysis.calm)
    start = limits_of(3.0).warm_start()._replace(ratio=ratio)
    led, fresh = analysis.under(forces, start), analysis.under(forces)
    assert led.stands == fresh.stands == (thickness > 0.1075)
    assert led.safety_factor == pytest.approx(fresh.safety_factor, rel=1e-6)

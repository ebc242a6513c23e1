"""A warm start saves steps, and changes no verdict."""

import numpy as np
import pytest

from statics import SolverError
from statics.analysis.masonry_analysis import masonry_analysis_of
from statics.masonry.limits import WarmStart
from statics.solvers.highs import Highs
from tests.models import model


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

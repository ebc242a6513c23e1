"""The one rule for retries in HiGHS, and what it logs."""

import logging
import subprocess
import sys

import highspy
import numpy as np
import pytest

from statics import SolverError, analyse
from statics.solvers.highs import RETRIES, NoOptimum
from statics.solvers.linear import Programme
from tests.models import model

# x ≥ 2, and x ≤ 1.
AT_LEAST_TWO, AT_MOST_ONE = [-1.0, 2.0], [1.0, -1.0]


class Stumbling:
    """Makes HiGHS's next runs end with no answer, and notes the tolerance of every run."""

    def __init__(self, monkeypatch):
        self.failures = 0
        self.tolerances = []
        real_status = highspy.Highs.getModelStatus

        def status(highs):
            self.tolerances.append(highs.getOptionValue("primal_feasibility_tolerance")[1])
            if self.failures:
                self.failures -= 1
                return highspy.HighsModelStatus.kUnknown
            return real_status(highs)

        monkeypatch.setattr(highspy.Highs, "getModelStatus", status)


@pytest.fixture
def highs(monkeypatch):
    return Stumbling(monkeypatch)


def least_x(*limits):
    with Programme() as programme:
        programme.set_limits(np.array(limits))
        found = programme.minimise(np.array([1.0, 0.0]))
    return found if isinstance(found, NoOptimum) else found[0]


def levels(caplog):
    assert all(record.name.startswith("statics.solvers.") for record in caplog.records)
    return [record.levelno for record in caplog.records]


@pytest.mark.parametrize(
    ("limits", "answer"),
    [
        ([AT_LEAST_TWO], 2.0),
        ([AT_LEAST_TWO, AT_MOST_ONE], NoOptimum.INFEASIBLE),
        ([AT_MOST_ONE], NoOptimum.UNBOUNDED),
    ],
)
def test_an_answer_is_neither_retried_nor_logged(highs, caplog, limits, answer):
    assert least_x(*limits) == answer
    assert len(highs.tolerances) == 1
    assert not caplog.records


@pytest.mark.parametrize("failures", range(1, len(RETRIES) + 1))
def test_each_retry_is_logged_and_gives_the_same_answer(highs, caplog, failures):
    highs.failures = failures
    assert least_x(AT_LEAST_TWO) == 2.0
    assert highs.tolerances[1:] == [retry.tolerance for retry in RETRIES[:failures]]
    assert levels(caplog) == [logging.WARNING] * failures
    assert "Unknown" in caplog.messages[0]


def test_the_last_failure_is_logged_and_raised(highs, caplog):
    highs.failures = len(RETRIES) + 1
    with pytest.raises(SolverError, match="stopped with: Unknown"):
        least_x(AT_LEAST_TWO)
    assert levels(caplog) == [logging.WARNING] * len(RETRIES) + [logging.ERROR]


def test_a_retry_does_not_loosen_the_next_solve(highs):
    highs.failures = len(RETRIES)
    least_x(AT_LEAST_TWO)
    least_x(AT_LEAST_TWO)
    assert highs.tolerances[-1] == highs.tolerances[0] < highs.tolerances[-2]


def test_limits_that_are_not_numbers_are_a_logged_failure(caplog):
    with pytest.raises(SolverError, match="could not take in"):
        least_x([np.nan, 1.0])
    assert levels(caplog) == [logging.ERROR]


def test_a_collapse_is_retried_by_the_same_rule(highs, caplog):
    expected = analyse(model(rise=3.77)).collapse.tilt_left
    result = analyse(model(rise=3.77))
    assert result.stands
    highs.failures = len(RETRIES)
    assert result.collapse.tilt_left == pytest.approx(expected)
    assert levels(caplog) == [logging.WARNING] * len(RETRIES)


def test_the_library_prints_nothing_unless_its_user_sets_up_logging():
    script = "from statics.solvers.failure import logged_failure; logged_failure('it broke')"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")

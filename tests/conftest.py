import os

import pytest
from hypothesis import HealthCheck, settings

from statics.base import units
from thrustline.base.threads import algebra_on_one_thread

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=int(os.environ.get("EXAMPLES", 60)),
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.filter_too_much],
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def usual_units():
    """A window leaves its units in use."""
    units.use("m")


@pytest.fixture(autouse=True, scope="session")
def _one_thread():
    """As the program has it. Threads only slow down matrices as small as ours."""
    with algebra_on_one_thread():
        yield

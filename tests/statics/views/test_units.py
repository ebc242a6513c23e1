"""What is kept holds figures, so other units only reword it."""

from dataclasses import replace

import pytest

from statics.base import units
from statics.changes.records import analysed
from statics.solvers.highs import Highs
from statics.views.diagrams.sheet_choice import sheet_of
from tests.statics.results.test_doubts import DOUBTFUL
from thrustline.base.examples import example, examples

MODELS = {**DOUBTFUL, **{name: example(name) for name in list(examples())[2::3]}}


def in_units(model, system):
    return replace(model, view=replace(model.view, units=system))


def all_text(sheet, details):
    rows = details.checks().values()
    return (
        sheet.words_with(details),
        sheet.doubts(details),
        sheet.warnings(details),
        [(row.label, row.text) for group in rows for row in group],
    )


@pytest.mark.parametrize("name", MODELS)
def test_details_from_metres_read_as_those_from_feet(name, monkeypatch):
    in_metres = sheet_of(in_units(MODELS[name], "m"), None).settled()
    details = in_metres.all_details()
    all_text(in_metres, details)
    with units.using("ft"):
        analysed.cache_clear()
        in_feet = sheet_of(in_units(MODELS[name], "ft"), None).settled()
        expected = all_text(in_feet, in_feet.all_details())
        monkeypatch.setattr(Highs, "solve", lambda *_: pytest.fail("Wording solved something."))
        assert in_feet.key == in_metres.key
        assert all_text(in_feet, details) == expected
    assert not any(unit in str(expected) for unit in (" kN", " MPa", " m up", " mm"))

"""The solver's rounding is never shown as a figure."""

from dataclasses import replace

from statics import Model
from statics.results.assessing import assess
from statics.results.checks import parts
from statics.results.lines import joint_figures
from statics.views.diagrams.joint import joint_detail
from statics.views.diagrams.sheet_choice import sheet_of
from tests.models import buttressed, pier


def test_a_force_that_is_mere_rounding_reads_as_none():
    sheet = sheet_of(Model(parts=[pier("p", 0, 0, 2, 8)]), None)
    sheet.state = state = replace(sheet.state, wrench=sheet.state.wrench * -1e-10)
    assert dict(joint_detail(sheet, 0).rows)["Normal force"] == "0 kN"
    assert joint_figures(state, 0).normal == 0


def test_a_stack_that_is_held_within_the_rounding_is_held_once(monkeypatch):
    real = parts.overturning_of

    def just_held(limits, stack):
        found = real(limits, stack)
        return replace(found, held=found.held.clip(max=1 - 1e-8))

    monkeypatch.setattr(parts, "overturning_of", just_held)
    checks = assess(replace(buttressed(), gap=0.012)).checks
    assert [x.text for x in checks if x.name == "overturning"] == ["held 1.00 times"]

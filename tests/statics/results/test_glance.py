"""A doubt marks every part that it is about, and no other."""

from dataclasses import replace

from statics.results.assessing import assess
from statics.results.glance import glances
from tests.models import buttressed, pier


def doubted(model, kind):
    result = assess(model)
    assert kind in {doubt.kind for doubt in result.doubts}
    return {name for name, glance in glances(result).items() if glance.state == "doubted"}


def pushed_hard(sides):
    model = buttressed()
    loads = [replace(x, force=(x.force[0] * 2.3, x.force[1])) for x in model.loads[:sides]]
    return replace(model, loads=[*loads, *model.loads[sides:]])


def test_a_doubt_about_a_joint_marks_both_its_parts_and_their_twins():
    assert doubted(pushed_hard(2), "friction") == {part.name for part in buttressed().parts}


def test_a_twin_that_is_loaded_less_is_not_marked():
    assert doubted(pushed_hard(1), "friction") == {"east wall", "east buttress"}


def test_a_near_miss_marks_both_parts():
    parts = [pier("a", 0, 0, 2, 5), pier("b", 2.05, 0, 4, 5), pier("far", 9, 0, 11, 5)]
    assert doubted(replace(buttressed(), parts=parts, loads=()), "near miss") == {"a", "b"}

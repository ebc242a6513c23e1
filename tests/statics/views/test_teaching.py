import re
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from statics import Construction, Lesson, ModelError, PointLoad, SolverError, View, analyse
from statics.base.geometry import cross, length, unit
from statics.changes.records import Address
from statics.design.funicular import made_funicular
from statics.formats.reader import from_text
from statics.formats.writer import to_text
from statics.masonry.limits import Limits
from statics.mechanics.combinations import DEAD_LOAD
from statics.model.load_cases import cases_of
from statics.parts.roles import editing_of
from statics.views.diagrams.sheet import NO_DETAILS
from statics.views.diagrams.sheet_choice import sheet_of
from statics.views.teaching.arch import ArchSteps
from statics.views.teaching.course import steps_of
from statics.views.teaching.goals import marks
from statics.views.teaching.showing import at_step, diagrams
from tests.models import between, model, models, on_piers
from thrustline.base.examples import LESSONS, example, examples

ARCH = Address("parts")


def role(drawing, name):
    return [layer for layer in drawing.layers if layer.role == name]


@given(models(), st.none() | st.tuples(between(0.1, 3), between(-1, 1)))
def test_any_trial_pole_is_corrected_to_the_true_one(made, chosen):
    plate = sheet_of(replace(made, construction=Construction(step=1, trial=chosen)), None)
    assume(plate.state is not None and plate.limits.stands)
    trial = ArchSteps(plate.model, plate.state, plate.member)._trial
    assume(trial is not None)
    true = plate.figures
    assert trial.corrected == pytest.approx(true.pole, abs=1e-5 * np.ptp(true.rays))
    sides = np.diff(trial.polygon, axis=0)
    rays = unit(true.load_line - trial.pole)
    assert not (np.abs(cross(sides, rays)) > 1e-6 * (1 + length(sides))).any()
    loads = plate.state.load.sum(axis=0)
    assembly = plate.assembly
    arm = cross(trial.resultant - assembly.centre, loads[:2]) - loads[2]
    assert arm == pytest.approx(0, abs=1e-6 * assembly.extent * length(loads[:2]))


def test_the_steps_come_in_the_draughtsmans_order_with_the_models_figures():
    plate = sheet_of(on_piers(), "arch")
    steps = steps_of(plate)
    assert list(dict.fromkeys(step.title for step in steps)) == [
        "Weigh the stones",
        "Lay off the load line",
        "Choose a trial pole",
        "Draw the rays",
        "Draw the funicular polygon",
        "Find the resultant",
        "Correct the pole",
        "Draw it again from the true pole",
        "Find the line of thrust",
        "Go down “east”",
        "Go on down “east”",
        "Set the polygons side by side",
        "Judge it",
    ]
    assert "12.6 kN each, 252 kN in all" in steps[0].sentence
    assert "x = 4.00 m" in steps[25].sentence
    pier = " ".join(step.sentence for step in steps if "“east”" in step.title)
    own = re.findall(r"loads? [\d andto]+ \(([\d.]+) kN\)", pier)
    assert sum(map(float, own)) == pytest.approx(200, abs=0.6)
    drawn = [at_step(plate, step, NO_DETAILS)[0] for step in steps]
    assert [len(role(x, "trial")[0].points) for x in drawn[4:25]] == list(range(2, 23))
    assert not any(role(x, "thrust") for x in drawn[:28])


@pytest.mark.parametrize("name", examples())
def test_every_example_has_steps_that_can_be_drawn(name):
    plate = sheet_of(replace(example(name), study=None), None).settled()
    steps = steps_of(plate)
    assert len(steps) > 1
    for step in steps:
        assert "nan" not in step.sentence.split()
        assert np.isfinite([x.box for x in at_step(plate, step, NO_DETAILS)]).all()


def test_a_truss_is_built_space_by_space():
    plate = sheet_of(
        replace(example("16-fink-truss.toml"), construction=Construction(step=1, part="truss")),
        "truss",
    )
    closing = [step for step in steps_of(plate) if step.title.startswith("Close")]
    points = [len(role(step.forces, "node")[0].points) for step in closing]
    assert points == [5, 6, 7, 8, 9, 10]
    assert not role(at_step(plate, steps_of(plate)[0], NO_DETAILS)[0], "reaction")


def test_the_chain_hangs_in_balance_under_its_weights():
    made = model(PointLoad(at=(2, 4.47), force=(8, -30)))
    plate = sheet_of(replace(made, view=View(chain=True)), None)
    section = diagrams(plate)[0]
    chain = role(section, "chain")[0].points
    strings = role(section, "timber")[0].lines
    assert chain == pytest.approx(plate.figures.funicular * (1, -1))
    pulls = unit(np.diff(chain, axis=0)) * length(np.diff(plate.figures.rays, axis=1))
    weights = pulls[:-1] - pulls[1:]
    assert unit(weights) == pytest.approx(unit(strings[:, 1] - strings[:, 0]))
    areas = np.array([np.ptp(disc.ring[:, 0]) ** 2 for disc in role(section, "weight")])
    assert areas / areas[0] == pytest.approx(length(weights) / length(weights[0]))


@pytest.mark.parametrize(
    "made",
    [
        model(thickness=0.3),
        model(shape="pointed", rise=6, step=1.5),
        example("03-bridge.toml"),
        example("27-hanging-chain.toml"),
    ],
)
def test_a_funicular_arch_has_its_line_in_the_middle(made):
    shown = cases_of(made).combinations[0]
    after = made_funicular(made, ARCH, shown)
    assert analyse(after).combinations[shown.name].safety_factor > 25
    assert editing_of(after.parts[0]).anchors() == editing_of(made.parts[0]).anchors()
    assert analyse(after).volume == pytest.approx(analyse(made).volume, rel=0.1)
    assert len(after.loads) == len(made.loads)


def test_a_funicular_arch_stays_on_its_piers_and_a_backed_one_is_refused():
    after = analyse(made_funicular(on_piers(), ARCH, DEAD_LOAD))
    assert after.stands
    assert {each.part for each in after.reactions} == {"west", "east"}
    with pytest.raises(ModelError, match="backing"):
        made_funicular(model(backing=2.0), ARCH, DEAD_LOAD)


def marked(condition, made=None):
    lesson = Lesson(text="Text", goals={"goal": condition})
    return next(marks(replace(made or model(), lesson=lesson)))


@pytest.mark.parametrize(
    ("condition", "met"),
    [
        ("stands", True),
        ("Stands = FALSE", False),
        ("safety factor ≥ 1,8; safety-factor < 2", True),
        ("arch.span = 8.02", True),
        ("arch.span = 8.1", False),
        ("arch.shape == 'Circular'", True),
        ("arch.thrust_min < 39; arch.thrust_max > 64", True),
        ("arch.mine_fits", False),
        ("arch.mine_thrust < 1000", False),
        ("arch.shape > 3", False),
        ("weather.wind > 0", False),
    ],
)
def test_conditions(condition, met):
    assert marked(condition).met is met


def test_a_frame_is_measured_by_its_greatest_bar_force_and_its_height():
    made = example("11-cremona.toml", LESSONS)
    # Each reaction is 30 kN, and the rafter rises 1.8 m in 6 m.
    rafter = 30 * np.hypot(6, 1.8) / 1.8
    assert marked(f"truss.force = {rafter}; truss.rise = 1.8", made).met
    loose = replace(made.parts[0], bars=made.parts[0].bars[:-2])
    assert not marked("truss.force < 1000", replace(made, parts=[loose])).met


def test_a_goal_that_cannot_be_checked_is_never_met(monkeypatch):
    assert marked("pier.weight < 5")[1:] == (False, "nothing is called “pier”")

    def fail(_):
        raise SolverError("no answer")

    monkeypatch.setattr(Limits, "stands", property(fail))
    assert [marked(each).met for each in ("stands", "stands = false")] == [False, False]


@pytest.mark.parametrize(
    ("condition", "said"),
    [
        ("safty_factor > 3", 'nearest is "safety_factor"'),
        ("arch.thicknes < 1", 'nearest is "thickness"'),
        ("safety_factor", "no value"),
        ("volume < lots", "Write a number"),
        ("stands > 1", "alone"),
        (" ; ", "no condition"),
    ],
)
def test_a_bad_condition_is_refused_with_its_line(condition, said):
    text = to_text(model()) + f'[lesson]\ntext = "a"\n\n[lesson.goals]\n"Do it" = "{condition}"\n'
    with pytest.raises(ModelError, match=said) as caught:
        from_text(text)
    assert str(caught.value).startswith(f"line {text.count(chr(10))}:")


@given(st.text(st.sampled_from("a \"'\\\n\t#[]=é\r"), min_size=1).filter(str.strip))
def test_any_text_of_a_lesson_is_saved_whole(text):
    made = replace(
        model(), lesson=Lesson(text=text, goals={text * 40: "stands"} if len(text) < 20 else None)
    )
    assert from_text(to_text(made)) == made

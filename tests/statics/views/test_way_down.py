"""What the steps number, what they hold back, and the parts that they take in."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from statics import Block, Construction, Model, SolverError, Support, View
from statics.base.drawing import USUAL_ROOM, Label, Numbers
from statics.base.geometry import distance_to
from statics.masonry.limits import Limits
from statics.views.diagrams.sheet import NO_DETAILS
from statics.views.diagrams.sheet_choice import sheet_of
from statics.views.page_blocks import Figure
from statics.views.teaching.course import steps_of
from statics.views.teaching.handout import handout
from statics.views.teaching.showing import at_step, diagrams, warnings, words
from tests.models import model, on_piers
from thrustline.base.examples import example


def stepped(made, part, step=1, **view):
    made = replace(made, view=replace(made.view, **view))
    return sheet_of(replace(made, construction=Construction(step=step, part=part)), part).settled()


def labels(drawing, role):
    own = [x for x in drawing.layers if x.role == role]
    runs = [label for x in own if isinstance(x, Numbers) for label in x.labels()]
    return runs + [x for x in own if isinstance(x, Label)]


def parts_in(plate):
    titles = (re.search("“(.*)”", step.title) for step in steps_of(plate))
    named = [found[1] if found else plate.model.construction.part for found in titles][:-2]
    return list(dict.fromkeys(named))


@pytest.mark.parametrize("voussoirs", [8, 90])
def test_each_load_and_ray_that_is_spoken_of_is_marked_in_both_diagrams(voussoirs):
    plate = stepped(model(voussoirs=voussoirs), "arch")
    line = plate.figures.load_line
    cuts = plate.member.work.cuts
    for step in (x for x in steps_of(plate) if x.title == "Draw the funicular polygon"):
        spoken = set(re.findall(r"(?:load|rays?) \d+(?: (?:to|and) \d+)?", step.sentence))
        section, forces = (
            {x.text: x.at for x in labels(each, "way")} for each in at_step(plate, step, NO_DETAILS)
        )
        assert len(spoken) >= 2
        assert spoken == section.keys() == forces.keys()
        for name in (x for x in spoken if x.startswith("load")):
            k = int(name.split()[1])
            assert forces[name] == pytest.approx(line[k - 1 : k + 1].mean(axis=0))
            assert section[name] == pytest.approx(cuts[k - 1 : k + 1, 1].mean(axis=0))


@pytest.mark.parametrize("numbers", [False, True])
def test_the_steps_number_stones_as_the_finished_drawing_does_and_only_once(numbers):
    finished = sheet_of(replace(on_piers(), view=View(numbers=True)), None).section()
    plate = stepped(on_piers(), "arch", numbers=numbers)
    for step in steps_of(plate):
        section, forces = at_step(plate, step, NO_DETAILS)
        assert labels(section, "number")
        for role in ("number", "ray number"):
            assert set(labels(section, role)) <= set(labels(finished, role))
            for drawing in (section, forces):
                assert max(Counter(labels(drawing, role)).values(), default=1) == 1


def test_nothing_gives_the_verdict_away_before_the_last_step():
    switches = dict.fromkeys(("ribbon", "parallelograms", "band", "chain"), True)
    made = example("10-flyer.toml")
    push = replace(made.loads[0], force=(400.0, -100.0))
    made = replace(made, loads=[push, replace(push, at=(-5.0, 9.0), name=None)])
    telling = {"fault", "failing", "astray", "doubted", "ribbon", "parallelogram", "reaction"}
    count = len(steps_of(stepped(made, "flyer")))
    for number in (1, 3, count - 2, count - 1):
        plate = stepped(made, "flyer", number, **switches)
        section = diagrams(plate)[0]
        assert not telling & {layer.role for layer in section.layers}
        assert not section.scales
        assert not warnings(plate, NO_DETAILS)
        assert words(plate, NO_DETAILS).stands is None
    last = stepped(made, "flyer", count, **switches)
    assert {"fault", "ribbon"} <= {layer.role for layer in diagrams(last)[0].layers}
    assert warnings(last, NO_DETAILS)
    assert words(last, NO_DETAILS).stands is False


def test_a_solvers_failure_is_not_held_back(monkeypatch):
    def fail(_):
        raise SolverError("no answer")

    monkeypatch.setattr(Limits, "best", property(fail))
    assert "no answer" in words(stepped(model(thickness=0.987), "arch"), NO_DETAILS).reason


def test_the_flyers_steps_take_in_its_wall_and_the_pinnacle():
    plate = stepped(example("10-flyer.toml"), "flyer")
    assert parts_in(plate) == ["wall", "flyer", "pinnacle", "buttress"]
    said = " ".join(step.sentence for step in steps_of(plate))
    whole = sheet_of(example("10-flyer.toml"), None).forces()
    lettered = {x.text for x in labels(whole, "letter") if " " in x.text}
    assert len(lettered) == 3
    for letter, size in (text.split(" ", 1) for text in lettered):
        assert said.count(f"{letter} ({size})") == 2


@pytest.mark.parametrize("part", ["nave vault", "north outer aisle", "south lower outer flyer"])
def test_each_part_of_a_basilica_comes_once_and_after_those_that_bear_on_it(part):
    order = parts_in(stepped(example("13-basilica.toml"), part))
    assert part in order
    order = [name.removeprefix("south ").removeprefix("north ") for name in order]
    assert len(order) == len(set(order)) == 13
    for way in (
        ("nave vault", "clerestory", "lower inner flyer", "aisle pier", "lower outer flyer"),
        ("inner aisle", "clerestory", "nave pier"),
        ("aisle pinnacle", "aisle pier", "upper outer flyer", "buttress"),
        ("outer aisle", "aisle pier"),
        ("pinnacle", "buttress"),
    ):
        assert [name for name in order if name in way] == list(way)


def test_the_ray_of_a_piers_step_is_the_force_in_the_joint_of_that_number():
    plate = stepped(example("14-tied-arch.toml"), "arch")
    members = {member.part.name: member for member in plate.assembly.members}
    steps = [step for step in steps_of(plate) if "down “" in step.title]
    assert len(steps) > 3
    for step in steps:
        member = members[re.search("“(.*)”", step.title)[1]]
        cut = int(re.search(r"They make ray (\d+)", step.sentence)[1]) - 1
        section, forces = at_step(plate, step, NO_DETAILS)
        (ray,) = labels(forces, "way")
        assert ray.at == pytest.approx(plate.state.across(member)[cut, :2], abs=1e-4)
        (on_bed,) = (x for x in labels(section, "way") if x.text == f"ray {cut + 1}")
        assert distance_to(member.work.cuts[cut][None], np.array(on_bed.at))[0] < 1e-9


def block(name, left, bottom, right, top):
    outline = [(left, bottom), (right, bottom), (right, top), (left, top)]
    return Block(name=name, outline=outline, unit_weight=20)


def loose_stones():
    rings = [x.exterior.coords[:-1] for x in sheet_of(model(voussoirs=7), None).assembly.polygons]
    return [Block(name=f"stone {i}", outline=ring, unit_weight=20) for i, ring in enumerate(rings)]


@pytest.mark.parametrize(
    ("parts", "title"),
    [
        ([block("one", 0, 0, 1, 1)], "Go through “one”"),
        ([block(f"b{i}", 0, i, 1, i + 1) for i in range(5)], "Go down “pier of 5 blocks”"),
        (loose_stones(), "Go through “arch of 7 blocks”"),
    ],
)
def test_single_blocks_have_steps_too(parts, title):
    plate = sheet_of(Model(parts=parts, supports=[Support(line=((-2, 0), (10, 0)))]), None)
    steps = steps_of(plate)
    assert [step.title for step in steps] == ["Weigh the stones", title, "Judge it"]
    section, forces = at_step(plate, steps[1], NO_DETAILS)
    assert "nan" not in steps[1].sentence
    assert np.isfinite([x.at for x in labels(section, "way")]).all()
    assert forces.box[3] - forces.box[1] == pytest.approx(plate.assembly.weight.sum(), rel=1e-3)


@pytest.mark.parametrize("named", [True, False])
def test_a_handout_names_the_parts_unless_told_not_to_and_has_their_polygons(named):
    plate = stepped(example("10-flyer.toml"), "flyer", names_in_exports=named)
    figures = [block for block in handout(plate) if isinstance(block, Figure)]
    names = {x.text for x in labels(figures[0].drawings[0], "part name")}
    parts = {"wall", "flyer", "pinnacle", "buttress"}
    assert names == (parts if named else set())
    (polygons,) = figures[-2].drawings
    assert {x.text for x in labels(polygons(USUAL_ROOM), "title")} == parts

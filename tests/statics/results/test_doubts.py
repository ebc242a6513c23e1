"""A green tick takes nothing on trust, and each figure beside it is a fact about the structure."""

import json
import math
from dataclasses import replace

import pytest

import statics
from statics import (
    Block,
    Crack,
    Dome,
    Fill,
    Model,
    Pier,
    PointLoad,
    SolverError,
    Support,
    Tie,
    Vault,
    Weather,
)
from statics.changes.records import address_of
from statics.changes.values import with_value
from statics.design.sizing import sized
from statics.editing.accepting import with_accepted, with_reopened
from statics.editing.adding import without
from statics.formats.report.chapters import report
from statics.formats.summary import as_json
from statics.formats.writer import to_text
from statics.parts.roles import editing_of, sketches_of
from statics.results.assessing import assess
from statics.results.doubts import rigidity
from statics.results.schedule import rows_by_part
from tests.models import arch, block, model, on_piers, pier, rectangle, roofed, truss
from thrustline.base.examples import EXAMPLES, example, names

TAPERED = [(0, 0), (4, 0), (1, 12), (0, 12)]
THRUST = [PointLoad(at=(0, 11), force=(50, 0))]
SHOVED = Model(
    parts=[pier("p", 0, 0, 4, 1, courses=1)], loads=[PointLoad(at=(0, 0.1), force=(72, 0))]
)
LEDGES = [pier("west", -4, 0, -1.25, 1), pier("east", 3.25, 0, 6, 1)]

DOUBTFUL = {
    "assumed ground": Model(parts=[pier("wall", 0, 0, 1, 5), pier("pinnacle", 4, 6, 5, 8)]),
    "sliver": Model(parts=[arch(origin=(0, 1), span=2, rise=1, thickness=1.5), *LEDGES]),
    "missed load": model(PointLoad(at=(4, 8), force=(0, -1))),
    "few stones": Model(
        parts=[Pier(name="p", outline=TAPERED, courses=1, unit_weight=20)], loads=THRUST
    ),
    "friction": SHOVED,
    "stress": model(shape="flat", rise=0, span=20, thickness=0.1),
    "thrust": model(shape="flat", rise=0, span=5, thickness=0.12),
    "uplift": roofed(pitch=72, covering="felt, no trusses", span=4, bay=3),
    "bay": replace(roofed(), weather=statics.Weather(bay=4)),
    "slender": Model(parts=[pier("a", 0, 0, 0.4, 5), pier("b", 0, 5, 0.4, 10)]),
    "long stone": Model(
        parts=[pier("a", 0, 0, 1, 3), pier("b", 7, 0, 8, 3), block("lintel", 0, 3, 8, 3.15)]
    ),
    "web": Model(parts=[Vault(name="v", span=14, rise=8, bay=7, thickness=0.03, unit_weight=18)]),
    "cracks": replace(model(), cracks=[Crack(at=at) for at in ((4, 4), (4, 4.9))]),
    "wedge": Model(
        parts=[pier("plinth", 0, 0, 2.7, 1), pier("b", 0, 1, 2.7, 13.4, courses=10)],
        loads=[PointLoad(at=(0, 12.5), force=(70, -64))],
    ),
}


@pytest.mark.parametrize("kind", DOUBTFUL)
def test_a_doubt_turns_the_verdict_amber_until_it_is_accepted(kind, tmp_path):
    made = DOUBTFUL[kind]
    result = assess(made)
    assert (result.stands, {doubt.kind for doubt in result.doubts}) == (True, {kind})
    assert result.verdict.startswith("Stands if ")
    printed = json.loads(as_json(result))
    assert all(doubt["text"] in printed["warnings"] for doubt in printed["doubts"])
    for doubt in result.doubts:
        assert doubt.part in [part.name for part in made.parts]
        made = with_accepted(made, doubt, "Seen <b>on site</b>.")

    statics.save(made, tmp_path / "accepted.toml")
    after = assess(statics.load(tmp_path / "accepted.toml"))
    assert (after.doubts, len(after.accepted)) == ((), len(result.doubts))
    assert after.verdict.startswith("Stands. ")
    assert "accepted" in after.verdict
    assert any("Seen <b>on site</b>." in x for x in report(after) if isinstance(x, str))
    assert assess(with_reopened(made, result.doubts[0])).doubts == result.doubts[:1]


@pytest.mark.parametrize("name", names(EXAMPLES))
def test_every_example_is_green(name):
    result = assess(example(name))
    assert (result.stands, result.doubts) == (True, ())


def test_an_acceptance_follows_its_part_and_lapses_as_the_doubt_grows():
    made = with_accepted(SHOVED, assess(SHOVED).doubts[0], "")
    renamed = with_value(made, address_of(made, "p"), "name", "q")
    assert assess(renamed).doubts == ()
    assert len(assess(with_value(made, address_of(made, "p"), "unit_weight", 15)).doubts) == 1
    assert "acceptance" not in to_text(without(made, [address_of(made, "p")]))


def test_what_the_model_limits_itself_is_no_doubt():
    assert assess(replace(SHOVED, friction=1.0)).doubts == ()
    assert assess(model(shape="flat", rise=0, span=20, thickness=0.1, strength=60)).doubts == ()


def test_a_load_on_the_fill_does_not_miss():
    wheel = PointLoad(at=(1, 5.2), force=(0, -5))
    assert assess(model(Fill(level=5.2, unit_weight=18), wheel)).doubts == ()


def test_few_voussoirs_and_a_tall_block_are_doubted_too():
    assert [x.kind for x in assess(model(thickness=0.3, voussoirs=2)).doubts] == ["few stones"]
    stone = Block(name="b", outline=TAPERED, unit_weight=20)
    made = Model(parts=[stone], loads=THRUST, supports=[Support(line=TAPERED[:2])])
    assert [doubt.kind for doubt in assess(made).doubts] == ["few stones"]


def test_accepted_few_stones_reopen_when_the_finer_stones_are_more_overstressed():
    def coarse(thickness):
        shape = {"span": 6, "rise": 3, "voussoirs": 4, "material": "brick in lime"}
        return Model(parts=[statics.Arch(name="a", thickness=thickness, **shape)], friction=0.8)

    (doubt,) = assess(coarse(0.38)).doubts
    accepted = [statics.Acceptance(doubt="few stones", part="a", size=doubt.size)]
    assert assess(replace(coarse(0.38), acceptances=accepted)).doubts == ()
    thinner = assess(replace(coarse(0.36), acceptances=accepted))
    assert [each.kind for each in thinner.doubts] == ["few stones"]


def test_an_arch_steadies_a_pier_that_would_be_slender():
    walls = [
        pier("west", -3, 0, 0, 12),
        pier("shaft", 4, 0, 4.45, 12),
        pier("east", 8.45, 0, 11, 12),
    ]
    assert [doubt.kind for doubt in assess(Model(parts=walls)).doubts] == ["slender"]
    struts = [
        arch(
            name=str(x),
            origin=(x, 6),
            span=4,
            rise=0,
            shape="flat",
            thickness=0.5,
            joints="vertical",
        )
        for x in (0, 4.45)
    ]
    assert assess(Model(parts=[*walls, *struts])).doubts == ()


def test_a_check_that_fails_is_a_doubt_and_no_green_tick(monkeypatch):
    def fail(*_):
        raise SolverError("it broke")

    monkeypatch.setattr(rigidity, "few_stones", fail)
    result = assess(model(thickness=0.91))
    assert (result.stands, [doubt.kind for doubt in result.doubts]) == (True, ["unchecked"])


def test_the_least_stress_of_a_post_and_of_a_flat_arch():
    post = Model(parts=[pier("p", 0, 0, 1, 6)], loads=[PointLoad(at=(0, 6), force=(5, 0))])
    # The force of 120 kN is 0.25 m from the edge.
    assert assess(post).stress_needed == pytest.approx(2 * 120 / (3 * 0.25) / 1000, rel=5e-3)
    # With the line a quarter of the depth t from each face, H = M / (t/2) and σ = 8H / 3t.
    flat = model(shape="flat", rise=0, span=6, thickness=0.3, joints="vertical")
    thrust = 20 * 0.3 * 6**2 / 8 / 0.15
    assert assess(flat).stress_needed == pytest.approx(8 * thrust / 0.9 / 1000, rel=5e-3)


def test_the_allowed_stress_turns_the_verdict_at_the_least_stress():
    least = assess(model()).stress_needed
    weak, strong = (assess(model(strength=share * least)) for share in (0.99, 1.01))
    assert (weak.stands, strong.stands) == (False, True)
    for result in (weak, strong):
        assert f"any line needs {least:.3f} MPa" in result.verdict
    assert "Governed" not in assess(model(strength=4 * least)).verdict


def test_a_wedge_that_needs_no_friction_is_not_governed_by_it():
    wedge = Block(name="wedge", outline=[(0, 0), (1, 0), (1.3, 1), (-0.3, 1)], unit_weight=20)
    sides = [Support(line=[(0, 0), (-0.3, 1)]), Support(line=[(1, 0), (1.3, 1)])]
    result = assess(Model(parts=[wedge], supports=sides, friction=0.7))
    assert result.friction_needed < 1e-4
    assert "friction" not in result.verdict
    assert "any line needs 0.90, and it has 1" in assess(replace(SHOVED, friction=1.0)).verdict


def test_a_tie_is_named_only_if_every_line_needs_it():
    tie = Tie(name="tie", ends=[(-0.5, 4.9), (8.5, 4.9)], capacity=1.0)
    assert "tie" not in assess(replace(on_piers(), parts=[*on_piers().parts, tie])).verdict


def test_size_it_and_the_checks_agree_and_the_pinnacle_keeps_its_seat():
    made = replace(on_piers(5), parts=[*on_piers(5).parts, pier("pinnacle", 12, 5, 13, 7)])
    after = sized(made, address_of(made, "east"), "length", 3.0, alone=True).model
    assert assess(after).parts["east"].safety_factor == pytest.approx(3, rel=2e-3)
    rows = dict(rows_by_part(assess(after)))["east"]
    assert "3.00, with its line inside the kern" in [row.text for row in rows]
    east, pinnacle = (max(x for x, _ in part.outline) for part in after.parts[2:])
    assert pinnacle == pytest.approx(east)
    assert east < 12


def test_a_failing_wall_is_not_blamed_on_its_flyer():
    start = example("10-flyer.toml")
    pushes = [replace(load, force=(-abs(load.force[0]), load.force[1])) for load in start.loads]
    result = assess(replace(start, loads=pushes))
    assert not result.stands
    assert result.verdict.partition("worst at")[2].split("“")[1].startswith("wall")


def test_lunes_that_press_on_each_other_bear_a_membranes_stress():
    dome = Dome(name="d", span=8, rise=1.5, thickness=0.25, unit_weight=16)
    radius = (4**2 + 1.5**2) / 3 + 0.125
    membrane = 16 * radius / (1 + (radius - 0.125 - 1.5) / (radius - 0.125)) / 1000
    result = assess(Model(parts=[dome]))
    assert result.stress_needed == pytest.approx(membrane, rel=0.1)
    assert max(joint.stress for joint in result.parts["d"].joints) < 1.2 * membrane
    assert assess(Model(parts=[replace(dome, rings=False)])).stress_needed > 10 * membrane


def test_figures_are_rounded_as_people_say_them():
    tall = Model(parts=[pier("p", 0, 0, 2, 22.99, courses=6)])
    top = assess(replace(tall, loads=[PointLoad(at=(0, 22.99), force=(3, -900))]))
    assert "the bed 19.2 m up" in top.verdict
    nudged = assess(replace(tall, loads=[PointLoad(at=(0, 22.99), force=(0.02, 0))]))
    assert 1000 < nudged.safety_factor < math.inf
    assert "safety factor over 100" in nudged.verdict


def test_a_frames_verdict_has_its_greatest_forces_of_all():
    result = assess(Model(parts=[truss("Three-hinged frame")]))
    present = [x for name, x in result.combinations.items() if "no roof" not in name]
    bars = [force for each in present for force in each.frames["truss"].bars.values()]
    assert f"pull up to {max(bars):.1f} kN and push up to {-min(bars):.1f} kN" in result.verdict


def test_a_joint_between_blocks_is_named_by_both():
    parts = [block("a", 0, 0, 2, 1), block("b", 1.6, 1, 2.6, 2)]
    result = assess(Model(parts=parts, supports=[Support(line=rectangle(0, 0, 2, 1)[:2])]))
    assert "worst at the joint between “a” and “b”" in result.verdict


def test_a_thin_pier_is_blamed_before_the_arch_that_it_lets_down():
    west, thin = on_piers().parts[1], pier("thin", 8, 0, 8.9, 5)
    result = assess(Model(parts=[arch(origin=(0, 5)), west, thin]))
    assert "worst at the foot of “thin”, and also in “arch”" in result.verdict


@pytest.mark.parametrize("width", [0.5, 0.6, 0.8, 1.0, 1.4])
def test_the_wind_on_an_ordinary_pinnacle_is_no_doubt(width):
    sketch = next(each for each in sketches_of(Pier) if each.label == "Pinnacle")
    pinnacle = sketch.make((-2, 6), (width - 2, 6 + 3.3 * width))[0]
    assert assess(replace(roofed(), parts=[*roofed().parts, pinnacle])).doubts == ()


def test_the_wedge_of_a_wall_in_wind_hardly_depends_on_its_courses():
    def split(courses):
        wall = Model(parts=[pier("w", 0, 0, 1.5, 8, courses=courses)], weather=Weather(bay=4))
        return next(x.value for x in assess(wall).checks if "wedge" in x.name)

    assert [split(8), split(16), split(20)] == pytest.approx([split(80)] * 3, rel=0.02)


def test_one_course_does_not_hide_sliding():
    made = Model(
        parts=[pier("p", 0, 0, 4, 6, courses=1)], loads=[PointLoad(at=(0, 5.7), force=(50, 0))]
    )
    (doubt,) = assess(made).doubts
    assert "needs a friction" in doubt.finding


def test_thin_leaves_do_not_steady_each_other():
    leaves = [pier("a", 0, 0, 0.1, 12), pier("b", 0.1, 0, 0.2, 12)]
    assert {doubt.kind for doubt in assess(Model(parts=leaves)).doubts} == {"slender"}


def test_a_truss_that_the_users_own_load_lifts():
    bare = editing_of(replace(truss("King post"), bay=None)).moved((0, 5))
    walls = [pier("a", -1, 0, 1, 5), pier("b", 9, 0, 11, 5)]
    made = Model(parts=[*walls, bare], loads=[PointLoad(at=(5, 9), force=(0, 30), case="gust")])
    assert [doubt.kind for doubt in assess(made).doubts] == ["uplift"]


def test_accepted_ground_does_not_move_with_its_part():
    made = DOUBTFUL["assumed ground"]
    made = with_accepted(made, assess(made).doubts[0], "On a tower")
    moved = replace(made, parts=[made.parts[0], editing_of(made.parts[1]).moved((5, -2))])
    assert (len(assess(made).doubts), len(assess(moved).doubts)) == (0, 1)


def test_a_parts_own_best_is_of_the_combination_that_is_worst_for_it():
    start = example("16-fink-truss.toml")
    after = sized(start, address_of(start, "west wall"), "length", 3.0, alone=True).model
    assert assess(after).parts["west wall"].safety_factor == pytest.approx(3, rel=2e-3)

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given

import statics
from statics import Model, PointLoad, SolverError, Study, Tie
from statics.base.geometry import cross, dot
from statics.results.assessing import assess
from statics.results.collapse import WAYS
from statics.solvers.highs import Highs
from tests.models import film_of, finished, model, models, on_piers, pier, roofed
from thrustline.base.examples import example

WHEEL = PointLoad(at=(2.5, 4.66), force=(0, -10), case="live")


def velocity(growth, stones, points):
    """In m, from the dual solution; the ground is still."""
    assembly = growth.analysis.assembly
    motion = np.vstack([growth.collapse.motion, np.zeros(3)])[stones]
    arm = (points - assembly.centre) / assembly.extent
    return motion[:, :2] + motion[:, 2:] * arm[:, ::-1] * (-1, 1)


def work(growth, forces):
    return dot(forces.force, velocity(growth, forces.stone, forces.at)).sum()


@given(models())
def test_the_collapse_factor_is_that_of_its_mechanism_by_virtual_work(made):
    loads = [replace(load, case="live") if i == 0 else load for i, load in enumerate(made.loads)]
    collapse = assess(replace(made, loads=loads)).collapse
    growths = [x for way in WAYS if (x := collapse.growth(way)) and x.collapse]
    assume(growths)
    for growth in growths:
        dead, assembly = growth.analysis.forces(growth.held), growth.analysis.assembly
        assert -work(growth, dead) / work(growth, growth.growing) == pytest.approx(
            growth.factor, rel=1e-5, abs=1e-7
        )
        # And it is a mechanism: no stone enters another, or slips without lifting by its friction.
        noise = 1e-6 * np.abs(growth.collapse.motion).max()
        for end in assembly.ends.transpose(1, 0, 2):
            behind, ahead = (velocity(growth, side, end) for side in assembly.sides.T)
            slip = np.abs(cross(assembly.normal, ahead - behind))
            assert made.friction is not None or slip.max() < noise
            assert (
                dot(assembly.normal, ahead - behind) > (made.friction or 0) * slip - noise
            ).all()


@pytest.mark.parametrize("name", ["03-bridge", "10-flyer", "12-dome", "14-tied-arch", "15-wind"])
def test_the_verdict_turns_at_the_collapse_factor(name):
    """The verdict comes from another programme, so each checks the other."""
    collapse = assess(example(f"{name}.toml")).collapse
    for growth in filter(None, map(collapse.growth, WAYS)):
        under = [growth.analysis.under(growth.at(growth.factor * x)) for x in (0.999, 1.001)]
        assert [limits.stands for limits in under] == [True, False]


def block_on_a_table(**changes):
    friction = changes.pop("friction", None)
    tower = replace(pier("tower", 0, 0, 2, 8), **changes)
    return assess(Model(parts=[tower], friction=friction)).collapse


def test_a_tower_tips_slides_or_crushes():
    assert block_on_a_table().tilt_right == pytest.approx(2 / 8)
    assert block_on_a_table().mechanisms["tilt_right"].hinges == (pytest.approx((2, 0)),)
    assert block_on_a_table(friction=0.2).tilt_left == pytest.approx(0.2)
    assert "Sliding governs" in block_on_a_table(friction=0.2).notes["tilt_left"]
    assert "Sliding" not in block_on_a_table(friction=0.3).notes["tilt_left"]
    # 320 kN at 1 MPa needs a triangle 0.64 m long. The chords give away a trace.
    weak = block_on_a_table(strength=1.0)
    assert 0.997 < weak.tilt_right / ((1 - 0.64 / 3) / 4) <= 1
    assert "allowed stress" in weak.notes["tilt_right"]


def test_dead_loads_tilt_too_and_live_ones_are_left_off():
    def tilt(case):
        load = PointLoad(at=(1, 8), force=(0, -320), case=case)
        return assess(Model(parts=[pier("tower", 0, 0, 2, 8)], loads=[load])).collapse.tilt_right

    assert (tilt("dead"), tilt("live")) == pytest.approx((1 / 6, 1 / 4))


def test_no_collapse_gets_a_sentence_and_no_figure():
    thin = assess(model(WHEEL, thickness=0.2)).collapse
    assert (thin.live, thin.tilt_left, thin.mechanisms) == (None, None, {})
    assert set(thin.notes.values()) == {"It cannot stand under its own weight."}
    load = PointLoad(at=(1, 8), force=(0, -10), case="live")
    tower = assess(Model(parts=[pier("tower", 0, 0, 2, 8)], loads=[load])).collapse
    assert tower.live == math.inf
    assert tower.notes["live"] == "No live load can bring it down, however great."
    assert tower.wind is None


def test_a_roof_is_no_help_against_collapse():
    load = PointLoad(at=(-1, 6), force=(10, 0), case="live")
    with_roof = roofed(loads=[load])
    bare = replace(with_roof, parts=with_roof.parts[:-1])
    assert assess(with_roof).collapse.live == pytest.approx(assess(bare).collapse.live)
    assert "with its roof off" in assess(with_roof).collapse.notes["live"]


def test_a_tie_that_gives_is_named():
    tied = on_piers(1.0)
    tie = Tie(name="rod", ends=[(-0.5, 4.9), (8.5, 4.9)], capacity=25)
    load = PointLoad(at=(4, 9.9), force=(0, -10), case="live")
    made = replace(
        tied, parts=[replace(tied.parts[0], thickness=1.0), *tied.parts[1:], tie], loads=[load]
    )
    assert "overloads “rod”" in assess(made).collapse.notes["live"]


@pytest.mark.parametrize("made", [model(WHEEL), on_piers(), model(friction=0.42)])
def test_falling_stones_stay_in_contact_and_keep_out_of_each_other(made):
    moving = assess(made).collapse.growth("tilt_right").kinematics
    poses = finished(moving.fall())
    assert np.abs(np.angle(poses[-1].turn)).max() > 0.05
    for pose in poses:
        assert pose.openings[:, :2].min() > -2e-3
        pinned = moving.hinged[~moving.sliding[moving.hinged]]
        assert np.hypot(*(pose.faces[1] - pose.faces[0])[pinned].T).min(axis=0).max() < 1e-6


def test_the_moving_load_finds_the_worst_place():
    film = film_of(model(), Study(of="moving"))
    worst = film.scenes[film.home]
    assert worst.plotted[1] == pytest.approx(film.chart.points[:, 1].min())
    for scene in (worst, film.scenes[30]):
        load = PointLoad(at=tuple(scene.growing.at[0]), force=(0, -1), case="live")
        assert assess(model(load)).collapse.live == pytest.approx(scene.plotted[1], rel=1e-4)


def test_a_spreading_arch_sags_on_three_hinges_and_its_thrust_grows():
    made = model(rise=3.0, thickness=0.6, voussoirs=60)
    film = film_of(made, Study(of="spread"))
    standing = [scene for scene in film.scenes if scene.state is not None]
    thrust = [scene.plotted[1] for scene in standing]
    assert thrust[0] == pytest.approx(assess(made).parts["arch"].thrust_min, rel=1e-3)
    assert (np.diff(thrust) > 0).all()
    cracked = [
        tuple(np.flatnonzero(x.pose.openings[:, :2].max(axis=1) > 1e-4)) for x in standing[1:]
    ]
    assert {len(joints) for joints in cracked} == {3}
    assert len(set(cracked)) > 1  # the haunch hinges climb
    for scene in standing:
        assert scene.state.holds
        assert scene.pose.openings[:, :2].min() > -1e-5
        gone = scene.pose.carry(np.array([8.0, 0.0]), 59)
        assert gone == pytest.approx((8 + scene.amount, 0), abs=1e-3)


def test_a_sinking_support_and_a_leaning_tower():
    sunk = film_of(model(), Study(of="spread", direction=270, support=(0, 0)))
    last = next(scene for scene in sunk.scenes if scene.climax)
    assert last.pose.faces[1, -2, 0] == pytest.approx((-0.9, -last.amount))
    tower = film_of(Model(parts=[pier("tower", 0, 0, 2, 8)]), Study(of="lean"))
    fell = next(scene.amount for scene in tower.scenes if scene.climax)
    assert fell == pytest.approx(math.degrees(math.atan(2 / 8)), rel=2e-3)


@pytest.mark.parametrize(
    ("made", "study", "said"),
    [
        (model(), Study(of="live"), "There is no live load"),
        (model(), Study(of="wind"), "There is no wind"),
        (model(), Study(of="lean"), "No pier stands"),
        (Model(parts=[pier("tower", 0, 0, 2, 8)]), Study(of="moving"), "no arch"),
        (model(shape="flat", rise=0), Study(of="tilt"), "No tilt to the right can bring it down"),
        (model(shape="flat", rise=0), Study(of="spread", direction=180), "The stones jam"),
        *(
            (model(thickness=0.2), Study(of=x), "cannot stand")
            for x in ("tilt", "moving", "spread")
        ),
    ],
)
def test_a_study_with_nothing_to_show_says_why(made, study, said):
    film = film_of(made, study)
    assert said in film.scenes[film.home].words.reason


def test_a_failure_of_the_solver_is_no_figure(monkeypatch):
    def fail(_):
        raise SolverError("it broke")

    monkeypatch.setattr(Highs, "solve", fail)
    with pytest.raises(SolverError):
        _ = assess(model()).collapse.tilt_left
    for kind in ("tilt", "moving", "spread"):
        (scene,) = film_of(model(), Study(of=kind)).scenes
        assert scene.words.stands is None
        assert scene.words.reason.startswith("No answer.")


def test_a_load_that_hangs_on_a_truss_tilts_with_it_in_whichever_case_it_is():
    fink = example("16-fink-truss.toml")
    apex = max(fink.parts[0].nodes.values(), key=lambda node: node[1])

    def tilt(case):
        load = PointLoad(at=apex, force=(0, -500), case=case)
        return statics.analyse(replace(fink, loads=[load])).collapse.tilt_right

    assert tilt("roof") == pytest.approx(tilt("dead"), rel=1e-4)

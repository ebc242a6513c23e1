"""The sparse path, held against the dense one on models that are small enough for both."""

import math
from dataclasses import replace

import numpy as np
import pytest

import statics
from statics import Crack, SolverError, analyse
from statics.analysis.collapse import programme
from statics.base.progress import Cancelled, watched_by
from statics.masonry import envelope, solving
from statics.masonry.least_stress import least_peak
from statics.masonry.loop_equilibrium import LoopEquilibrium
from statics.masonry.own_line import through_points
from statics.masonry.sparse_equilibrium import SparseEquilibrium
from statics.masonry.walls import least_strained
from statics.results.assessing import assess
from statics.results.cracks import CrackAssessment
from statics.solvers import interior
from tests import rough
from tests.models import block, model, on_piers
from tests.walls import running_bond
from thrustline.base.examples import example


def both_ways(made):
    limits = assess(made).limits
    given = limits.equilibrium.assembly, limits.equilibrium.forces
    return [replace(limits, equilibrium=x.of(*given)) for x in (LoopEquilibrium, SparseEquilibrium)]


def building(seed):
    random = np.random.default_rng(seed)
    if seed % 6 < 4:
        return rough.BUILDINGS[seed % 6](random)
    left, width = 0.2 * random.integers(1, 4, size=2)
    friction = [None, 0.65, 0.3][random.integers(3)]
    wall = running_bond(4, 4, friction=friction, without=(left, 0, left + width, 0.4))
    strength = 0.03 if seed % 6 == 5 else None
    return replace(wall, parts=[replace(part, strength=strength) for part in wall.parts])


def figures(limits):
    least = least_peak(limits)
    found = [limits.safety_factor, limits.friction_needed, least.share if least else math.inf]
    for member in limits.equilibrium.assembly.members if limits.stands else ():
        if member.part.spans:
            row = limits.equilibrium.thrust(member)
            found += [math.inf if x is None else row @ x for x in map(limits.least, (row, -row))]
    return found


EXAMPLES = "07-flat-arch", "11-hall-church", "12-dome", "14-tied-arch", "31-cloister-vault"


@pytest.mark.parametrize("which", [*range(36), *EXAMPLES])
def test_the_two_paths_agree(which):
    dense, sparse = both_ways(example(f"{which}.toml") if which in EXAMPLES else building(which))
    assert (sparse.stands, sparse.fault) == (dense.stands, dense.fault)
    assert sparse.best.holds == sparse.stands
    assert figures(sparse) == pytest.approx(figures(dense), rel=1e-3, abs=2e-5)


def test_the_two_paths_draw_the_same_lines():
    dense, sparse = both_ways(on_piers())
    arch = next(x for x in dense.equilibrium.assembly.members if x.part.spans)
    size = np.abs(dense.best.force).max()
    assert sparse.best.force == pytest.approx(dense.best.force, abs=2e-3 * size)
    pins = (0.0, 0.7), (0.5, 0.7), (1.0, 0.7)
    own = [through_points(each, arch, pins).thrust(arch) for each in (dense, sparse)]
    assert own[1] == pytest.approx(own[0], rel=1e-6)
    poles = [envelope.pole_region(each, arch) for each in (dense, sparse)]
    assert np.ptp(poles[1], axis=0) == pytest.approx(np.ptp(poles[0], axis=0), rel=0.02)
    bands = [envelope.band(each, arch)[[0, -1]] for each in (dense, sparse)]
    assert bands[1] == pytest.approx(bands[0], abs=2e-3)


def test_the_two_paths_read_cracks_alike():
    cracked = example("22-cracked-arch.toml")
    dense, sparse = (CrackAssessment(each, cracked.cracks) for each in both_ways(cracked))
    assert sparse.fit
    assert sparse.thrust["arch"] == pytest.approx(dense.thrust["arch"], rel=1e-3)


@pytest.mark.parametrize("seed", range(4))
def test_the_interior_and_the_simplex_method_find_the_same_collapse(monkeypatch, seed):
    wall = running_bond(6 + seed, 6, friction=[0.65, 0.3, None, 0.9][seed])
    tilts = []
    for most in (1000, 0):
        monkeypatch.setattr(programme, "MOST_FOR_SIMPLEX", most)
        tilts.append(analyse(wall).collapse.tilt_left)
    assert tilts[1] == pytest.approx(tilts[0], rel=1e-5)


def test_the_engine_chooses_the_path_by_the_loops():
    assert not solving.has_many_loops(assess(model()).assembly)
    assert solving.has_many_loops(assess(running_bond(8, 8)).assembly)


def test_every_stone_of_a_large_wall_is_in_equilibrium():
    limits = assess(running_bond(12, 10, without=(1.8, 0, 3.0, 1.0))).limits
    for state in (limits.best, least_strained(limits)):
        assembly = state.assembly
        left = np.vstack([state.load, np.zeros(3)])
        np.add.at(left, assembly.joints.ahead, state.wrench)
        np.subtract.at(left, assembly.joints.behind, state.wrench)
        assert np.abs(left[:-1]).max() < 1e-9
        assert state.holds


def test_a_loose_stone_beside_a_large_wall_is_named():
    wall = running_bond(8, 8)
    result = analyse(replace(wall, parts=[*wall.parts, block("stray", 0, 3, 1, 4)]))
    assert not result.stands
    assert "Nothing holds up “stray”" in result.verdict


def test_a_wall_with_a_wide_opening_and_little_friction_falls():
    assert not analyse(running_bond(10, 8, friction=0.1, without=(0.6, 0, 3.4, 1.2))).stands


def test_a_crack_may_be_marked_in_a_large_wall():
    wall = replace(running_bond(8, 9), cracks=[Crack(at=(0.2, 0.4))])
    assert analyse(wall).cracks.fit


def test_a_failure_of_the_sparse_solver_is_no_verdict(monkeypatch):
    monkeypatch.setattr(interior, "_ATTEMPTS", ({"max_iter": 2},))
    with pytest.raises(SolverError, match="MaxIterations"):
        _ = statics.analyse(running_bond(9, 8, without=(1.0, 0, 2.2, 0.8))).stands


def test_a_solve_says_what_it_is_doing_and_can_be_given_up_and_begun_again():
    wall = running_bond(9, 9)
    heard = []

    def give_up(subject):
        heard.append(subject)
        if heard.count("the safety factor") == 5:
            raise Cancelled

    with pytest.raises(Cancelled), watched_by(give_up):
        _ = analyse(wall).stands
    assert heard.count("the safety factor") == 5
    assert analyse(wall).stands

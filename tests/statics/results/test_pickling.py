"""A model and its result go through `multiprocessing`, as in a parameter study."""

import multiprocessing
import pickle
from dataclasses import replace

import pytest

import statics
from statics import Arch, Model, ModelError, analyse
from statics.results import assessment
from thrustline.base.examples import example, examples


def figures_of(result):
    """Every public figure, down through the results that it holds."""
    if isinstance(result, dict):
        return {key: figures_of(value) for key, value in result.items()}
    if not type(result).__module__.startswith("statics.results.public"):
        return result
    names = [name for name in dir(result) if name[0] != "_" and name != "combinations"]
    return {name: figures_of(getattr(result, name)) for name in names}


def semicircle(thickness):
    ring = Arch(name="arch", span=2, rise=1, thickness=thickness, voussoirs=60, unit_weight=20)
    return Model(parts=[ring])


def test_a_parameter_study_finds_the_least_thickness_of_a_semicircle():
    """Milankovitch's 0.1075 of the mean radius is 0.1136 of the inner one."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        thin, thick = pool.map(analyse, [semicircle(0.112), semicircle(0.115)])
    assert (thin.stands, thick.stands) == (False, True)
    assert thick.parts["arch"].thrust_min < thick.parts["arch"].thrust_max


@pytest.mark.parametrize("name", examples())
def test_every_example_survives_pickling(name):
    model = example(name)
    copy = pickle.loads(pickle.dumps(model))
    assert (copy, hash(copy)) == (model, hash(model))


@pytest.mark.parametrize("name", list(examples())[2::6])
def test_a_copy_holds_the_figures_that_were_asked_for(name, monkeypatch):
    result = analyse(example(name))
    asked = figures_of(result)
    data = pickle.dumps(result)
    for solver in ("masonry_analysis_of", "frame_analysis_of"):
        monkeypatch.delattr(assessment, solver)
    assert repr(figures_of(pickle.loads(data))) == repr(asked)


def test_a_copy_in_one_combination_stays_in_it():
    live = statics.PointLoad(at=(0.5, 1.2), force=(0, -2), case="live")
    results = analyse(replace(semicircle(0.3), loads=[live])).combinations
    carried = [
        sum(reaction.force[1] for reaction in pickle.loads(pickle.dumps(result)).reactions)
        for result in results.values()
    ]
    assert max(carried) - min(carried) == pytest.approx(2)


def test_an_error_keeps_its_place():
    error = pickle.loads(pickle.dumps(ModelError("span is 0.", ("part", 0, "span"))))
    assert (str(error), error.place) == ("span is 0.", ("part", 0, "span"))

import pytest

from statics import PointLoad, Study
from statics.base import units
from statics.results.assessing import assess
from statics.solvers.highs import Highs
from statics.views.studies.catalogue import film_key
from statics.views.studies.scene_sheet import Still
from tests.models import film_of, model, on_piers

CART = PointLoad(at=(2, 4.47), force=(0, -10), case="live")


def all_text(made, film):
    """Everything that is written in any scene: its words, its handles and its chart."""
    text = []
    for index, scene in enumerate(film.scenes):
        still = Still(made, film, index)
        chart = still.forces()
        text += [scene.caption, still.words.reason, still.words.line, chart.caption]
        text += [handle.value for handle in still.handles()]
        text += [layer.text for layer in chart.layers if hasattr(layer, "text")]
    return text


@pytest.mark.parametrize(
    ("made", "kind"),
    [
        (model(), "moving"),
        (model(), "spread"),
        (on_piers(), "lean"),
        (on_piers(), "tilt"),
        (model(CART), "live"),
    ],
)
def test_a_film_is_reworded_in_other_units_with_nothing_solved(made, kind, monkeypatch):
    with units.using("ft"):
        made_in_feet = all_text(made, film_of(made, Study(of=kind)))
    film = film_of(made, Study(of=kind))
    monkeypatch.setattr(Highs, "solve", lambda *_: pytest.fail("Wording a film solved something."))
    in_metres = all_text(made, film)
    with units.using("ft"):
        assert all_text(made, film) == made_in_feet
    assert all_text(made, film) == in_metres
    assert not any("kN" in text for text in made_in_feet)


def test_the_key_of_a_film_does_not_depend_on_the_units():
    analysis = assess(model()).masonry_analysis
    key = film_key(analysis, Study(of="moving"))
    with units.using("ft"):
        assert film_key(analysis, Study(of="moving")) == key

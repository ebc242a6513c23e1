"""A design that is kept to compare with."""

from statics.changes.records import Address
from statics.changes.values import with_value
from statics.design.alternatives import with_ghost_switched
from statics.design.ghost import comparison
from statics.formats.reader import from_text
from statics.formats.writer import to_text
from statics.results.assessing import assess
from tests.models import model


def test_the_ghost_compares_and_is_saved():
    kept = with_ghost_switched(model())
    thinner = with_value(kept, Address("parts"), "thickness", 0.6)
    assert "(−36%)" in comparison(assess(thinner), thinner.ghost)
    assert from_text(to_text(thinner)) == thinner

"""An incomplete kind of part fails at once, and a part shows users only its fields."""

import dataclasses
import inspect
from dataclasses import dataclass

import pytest

from statics import Arch, Model, analyse
from statics.base.record import behaviour_for
from statics.parts import KINDS
from statics.parts.masonry_roles import SpanBehaviour
from statics.parts.part import Span


@dataclass(frozen=True, kw_only=True)
class Lintel(Span):
    kind = "lintel"


def test_a_behaviour_that_lacks_a_method_is_refused_with_its_name():
    with pytest.raises(TypeError, match=r"LintelBehaviour must implement .*cut_stones.*handles"):

        @behaviour_for(Lintel)
        class LintelBehaviour(SpanBehaviour):
            def stone_count(self):
                return 1


def test_a_part_with_no_behaviour_cannot_be_made():
    with pytest.raises(TypeError, match="Lintel needs a class marked with @behaviour_for"):
        Lintel(name="lintel", unit_weight=20)


@pytest.mark.parametrize("kind", KINDS.values())
def test_a_kind_has_no_public_methods(kind):
    assert not [name for name in dir(kind) if name[0] != "_" and callable(getattr(kind, name))]


def test_a_part_is_unchanged_by_its_analysis():
    ring = Arch(name="arch", span=4, rise=2, thickness=0.5, voussoirs=9, unit_weight=20)
    model = Model(parts=[ring])
    assert analyse(model).stands
    for record in (ring, model):
        assert set(vars(record)) == {field.name for field in dataclasses.fields(record)}


def test_a_record_that_is_no_dataclass_is_refused():
    class Corbel(Span):
        reach: float

    with pytest.raises(TypeError, match="Corbel needs @dataclass"):
        behaviour_for(Corbel)(SpanBehaviour)


def test_help_shows_a_plain_signature():
    assert str(inspect.signature(Arch)).startswith("(*, name, depth=1.0, material=None,")

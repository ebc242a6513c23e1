"""Frozen records, which check their declared fields."""

import pickle

import pytest

from statics import ModelError
from statics.base.record import edited
from tests.models import arch, on_piers


def test_a_model_keeps_no_hash_through_pickling():
    made = on_piers()
    assert hash(made) == hash(on_piers())
    assert b"_hash" not in pickle.dumps(made)
    assert pickle.loads(pickle.dumps(made)) == made


def test_a_record_stores_clean_values_so_that_equal_ones_hash_alike():
    typed = arch(origin=[1, 2], span=8, shape="Basket handle", rise=3)
    plain = arch(origin=(1.0, 2.0), span=8.0, shape="basket-handle", rise=3.0)
    assert typed == plain
    assert hash(typed) == hash(plain)


def test_an_edit_is_checked_and_its_fault_is_placed():
    with pytest.raises(ModelError, match="Write a whole number") as caught:
        edited(arch(), "voussoirs", 2.5)
    assert caught.value.place == ("voussoirs",)

"""The window saves a typed file with its comments."""

from dataclasses import replace

import pytest

from statics.changes.records import Address
from statics.formats.writer import to_text
from tests.models import on_piers
from thrustline.actions.gallery import Gallery
from thrustline.base import examples

TYPED = "# For Monday.\n" + to_text(on_piers()).replace('"west"', '"west"  # it leans')


@pytest.fixture
def file(hand, tmp_path):
    path = tmp_path / "typed.toml"
    path.write_bytes(TYPED.replace("\n", "\r\n").encode())
    hand.window.file_actions.open(path)
    return path


def test_save_and_save_as_keep_the_typed_text(hand, file):
    hand.document.select(Address("parts", 0))
    hand.type_into("thickness", "1.2")
    expected = file.read_bytes().replace(b"thickness = 0.9", b"thickness = 1.2")
    assert hand.window.file_actions.save()
    assert file.read_bytes() == expected
    other = file.with_name("other.toml")
    other.write_text("# About something else.\nformat = 1\npart = []\n")
    assert hand.window.file_actions.save_as(other)
    assert other.read_bytes() == expected


def test_undo_brings_back_a_comment_that_a_save_has_dropped(hand, file):
    arch, _, east = hand.model.parts
    hand.document.apply(replace(hand.model, parts=[arch, east]), "Delete")
    hand.window.file_actions.save()
    assert "it leans" not in file.read_text()
    hand.document.history.undo()
    hand.window.file_actions.save()
    assert file.read_text() == TYPED


@pytest.mark.parametrize("span", ["8.0", "7.5"])
def test_a_comment_typed_while_the_file_is_open_is_kept(hand, file, span):
    retyped = TYPED.replace("span = 8.0", f"span = {span}  # by tape")
    file.write_text(retyped)
    hand.window.watcher.look()
    hand.document.select(Address("parts", 0))
    hand.type_into("thickness", "1.2")
    hand.window.file_actions.save()
    assert file.read_text() == retyped.replace("thickness = 0.9", "thickness = 1.2")


def test_a_new_model_takes_nothing_from_the_last_file(hand, file):
    hand.window.file_actions.new(on_piers())
    hand.window.file_actions.save_as(file)
    assert file.read_text() == to_text(on_piers())


def test_a_lesson_from_the_gallery_is_saved_as_it_was_written(hand, tmp_path, monkeypatch):
    shipped = examples._text
    monkeypatch.setattr(examples, "_text", lambda *place: f"# {place[0]}\n{shipped(*place)}")
    Gallery(hand.window, hand.window.file_actions, examples.LESSONS_GROUP).accept()
    hand.document.apply(replace(hand.model, title="Mine"), "Title")
    hand.window.file_actions.save_as(tmp_path / "mine.toml")
    expected = examples._text("01-chain.toml", examples.LESSONS)
    expected = expected.replace("The chain and the arch", "Mine")
    assert (tmp_path / "mine.toml").read_text(encoding="utf-8") == expected

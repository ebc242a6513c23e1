"""Lengths are typed in any unit, and come back in metres."""

import pytest
from PySide6.QtWidgets import QDialog

from thrustline.dialogs.lengths import LengthsDialog


@pytest.fixture
def dialog(qtbot):
    made = LengthsDialog(None, "Scale", {"Width": 2.0, "Height": 3.0}, "A note.")
    qtbot.addWidget(made)
    return made


@pytest.mark.parametrize(("text", "metres"), [("30 cm", 0.3), ("12' 6\"", 3.81), ("1,5", 1.5)])
def test_a_typed_length_is_converted_and_an_untouched_one_keeps_its_guess(dialog, text, metres):
    dialog.entries[0].setText(text)
    dialog.accept()
    assert dialog.result() == QDialog.DialogCode.Accepted
    assert dialog.lengths == pytest.approx([metres, 3.0])


@pytest.mark.parametrize(
    ("text", "words"), [("0", "more than 0"), ("-2 m", "more than 0"), ("long", "not a number")]
)
def test_a_bad_length_is_refused_in_words(dialog, text, words):
    dialog.entries[1].setText(text)
    dialog.accept()
    assert dialog.result() != QDialog.DialogCode.Accepted
    assert words in dialog.complaint.text()

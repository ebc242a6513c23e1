"""The window as a whole: its layout, its keys and what it remembers."""

from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QDialog,
    QTabWidget,
    QWidget,
)

import statics
from statics.changes.records import contents
from tests.models import block, on_piers, pier
from thrustline.base import examples
from thrustline.base.theme import DARK

CTRL = Qt.KeyboardModifier.ControlModifier


def test_a_click_selects_a_part_and_warnings_show(opened):
    whole = on_piers()
    hand = opened(
        replace(whole, parts=[*whole.parts, block("cap", -2, 5, -1, 6), pier("post", 3, 1, 4, 2)])
    )
    assert "“post” touches nothing" in hand.window.notices.banner.text.text()
    hand.click((9.9, 3))
    assert hand.forces.drawing.caption == "Forces on east"
    hand.drag("corner 1", 30, 0)
    assert hand.model.parts[2].outline[1][0] > 10
    hand.click((-1.5, 5.8))
    assert hand.document.plate.focus == "cap"


def unnamed(parent):
    def named(control):
        if isinstance(control.parent(), QComboBox | QAbstractSpinBox) or isinstance(
            control, QTabWidget
        ):
            return True
        return control.accessibleName() or (isinstance(control, QAbstractButton) and control.text())

    controls = (x for x in parent.findChildren(QWidget) if x.isVisible() and not x.focusProxy())
    return [x for x in controls if x.focusPolicy() & Qt.FocusPolicy.TabFocus and not named(x)]


@pytest.mark.parametrize(
    "name", ["09-stepped-buttress.toml", "16-fink-truss.toml", "28-step-by-step.toml"]
)
def test_controls_have_names_and_fit_a_small_screen(qtbot, opened, name):
    window = opened(examples.example(name)).window
    window.resize(1270, 680)
    for address in contents(window.document.model):
        window.document.select(address)
        QApplication.processEvents()
        assert not unnamed(window)
    assert window.size().toTuple() == (1270, 680)
    assert all(button.isVisible() for button in window.add.palette.buttons.values())
    for action in (window.edit.materials, window.design.size, window.file.gallery):
        action.trigger()
        dialog = QApplication.activeModalWidget()
        assert isinstance(dialog, QDialog)
        assert dialog.height() < 680
        assert not unnamed(dialog)
        dialog.reject()


def test_a_pier_is_drawn_moved_and_reshaped_by_the_keys_alone(opened):
    hand = opened(statics.Model(parts=()))
    hand.window.add.palette.tools["Plain pier or wall"].trigger()
    for key in (Qt.Key.Key_Space, *[Qt.Key.Key_Right] * 3, *[Qt.Key.Key_Up] * 10, Qt.Key.Key_Space):
        hand.key(key)
    (left, foot), _, (right, top), _ = drawn = hand.part.outline
    assert (top - foot) / (right - left) == pytest.approx(10 / 3, rel=0.1)
    hand.key(Qt.Key.Key_Escape)
    hand.key(Qt.Key.Key_Right)
    shifts = {round(new[0] - old[0], 6) for new, old in zip(hand.part.outline, drawn, strict=True)}
    assert len(shifts) == 1
    assert min(shifts) > 0
    hand.key(Qt.Key.Key_Tab)
    hand.key(Qt.Key.Key_Right)
    assert hand.part.lean > 0
    seen = set()
    for _ in range(6):
        hand.key(Qt.Key.Key_F6)
        seen.add(QApplication.focusWidget().accessibleName())
    assert {"Section", "Force diagram", "Collapse", "Parts and loads", "Panels"} <= seen


def test_layout_units_and_theme_are_remembered(opened):
    first = opened().window
    first.resize(790, 700)
    first.table_switch.trigger()
    first.view.units["ft"].trigger()
    first.view.themes["dark"].trigger()
    first.side.setSizes([300, 300])
    sizes = first.side.sizes()
    assert first.close()
    hand = opened()
    hand.window.restore_layout()
    QApplication.processEvents()
    assert hand.window.joints.isVisible()
    assert (hand.window.height(), hand.window.side.sizes()) == (700, sizes)
    assert hand.section.theme is DARK
    hand.key(Qt.Key.Key_N, CTRL)
    assert hand.model.view.units == "ft"

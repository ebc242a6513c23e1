"""Seeded random use of the whole window. `SEEDS=200 pytest` runs more of it."""

import os
import random
import time

import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtWidgets import QApplication

import statics
from statics.changes.records import contents
from statics.parts.roles import drawing_of
from thrustline.base.examples import LESSONS, examples

STARTS = [
    x
    for x in (*examples().values(), *examples(LESSONS).values())
    if len(x.parts) < 7 and len(drawing_of(x.parts[0]).pick_lines()) < 300
]
KEYS = [Qt.Key.Key_Escape, Qt.Key.Key_Tab, Qt.Key.Key_Up, Qt.Key.Key_Left, Qt.Key.Key_Space]


class User:
    def __init__(self, hand, seed, file):
        self.hand, self.window, self.file = hand, hand.window, file
        self.random = random.Random(seed)

    def somewhere(self):
        """In the view, since a click beyond it might land on a menu."""
        frame = self.hand.section.frame
        x, y = (self.random.uniform(0.1, 0.9) * size for size in frame.rect.size().toTuple())
        return frame.point(QPointF(x, y))

    def add(self):
        tool = self.random.choice(list(self.window.add.palette.tools))
        self.hand.draw(tool, self.somewhere(), self.somewhere())

    def load(self):
        self.random.choice(list(self.window.add.loads.values())).trigger()
        if self.window.board.clicker.tracer is not None:
            self.hand.click(self.somewhere())
            self.window.board.clicker.take(None)

    def trace(self):
        self.random.choice(list(self.window.add.tracers.values())[3:]).trigger()
        for _ in range(0 if QApplication.activeModalWidget() else self.random.randint(1, 4)):
            self.hand.click(self.somewhere())
        self.hand.section.setFocus()
        self.hand.key(Qt.Key.Key_Return)
        self.window.board.clicker.take(None)

    def select(self):
        self.hand.document.select(self.random.choice(list(contents(self.hand.model))))

    def drag(self):
        grips = [(v, x) for v in self.window.board.views for x in v.tool.grips]
        view, grip = self.random.choice(grips) if grips else (None, None)
        self.hand.point(
            grip.handle.at if grip and self.random.random() < 0.8 else self.somewhere(), view
        )
        self.hand.press()
        for _ in range(2):
            self.hand.move(self.random.randint(-40, 40), self.random.randint(-40, 40))
        if self.hand.section.tool.busy and self.random.random() < 0.3:
            self.hand.write(self.random.choice(["2", "0.4", "-1", "1x2", "3q"]))
        self.hand.release()

    def type(self):
        editors = [x for x in self.window.side.inspector.editors.values() if x.isVisible()]
        editor = self.random.choice(editors) if editors else None
        if hasattr(editor, "combo"):
            editor.combo.setCurrentIndex(self.random.randrange(editor.combo.count()))
            editor.edited.emit()
        elif hasattr(editor, "entries"):
            editor.entries[0].setText(self.random.choice(["", "0", "0.3", "2", "-1", "40", "x"]))
            editor.edited.emit()

    def key(self):
        self.hand.section.setFocus()
        self.hand.key(self.random.choice(KEYS))

    def edit(self):
        edit = self.window.edit
        commands = edit.delete, edit.duplicate, edit.cut, edit.paste, edit.flip, edit.mirror
        self.random.choice([*commands, edit.copy, edit.select_all]).trigger()

    def gather(self):
        self.hand.sweep(self.somewhere(), self.somewhere())
        self.hand.click(self.somewhere(), Qt.KeyboardModifier.ShiftModifier)

    def stroke(self):
        self.window.add.palette.tools["Freehand buttress"].trigger()
        self.hand.sweep(*(self.somewhere() for _ in range(6)))
        self.window.board.pointers[0].take(None)

    def annotate(self):
        add = self.window.add
        self.random.choice([add.note, add.dimension, add.loads["point"]]).trigger()
        while self.window.board.clicker.tracer is not None and self.random.random() < 0.9:
            self.hand.click(self.somewhere())
        if self.window.board.pointers[0].field.hasFocus():
            self.hand.write("<b>")
            self.hand.key(Qt.Key.Key_Return)
        self.window.board.clicker.take(None)

    def alternate(self):
        self.random.choice([self.window.design.new, self.window.design.next]).trigger()

    def undo(self):
        history = self.hand.document.history
        self.random.choice([history.undo, history.undo, history.redo])()

    def switch(self):
        window, view, teach = self.window, self.window.view, self.window.teach
        groups = window.build.switches, view.lines, view.units, view.projections, view.studies
        actions = [action for group in groups for action in group.values()]
        actions += [window.design.mirror, window.design.ghost, view.vault, window.table_switch]
        actions += [window.design.shape, teach.steps, teach.steps] + [teach.next] * 4
        self.random.choice(actions).trigger()

    def step(self):
        self.window.narration.go(self.random.randint(-5, 30))

    def look(self):
        self.window.side.tabs.setCurrentIndex(self.random.randrange(3))
        self.hand.point(self.somewhere())
        time.sleep(0.11)  # the hand rests, and the slow figures start

    def save(self):
        self.hand.document.save(self.file)
        assert statics.load(self.file) == self.hand.model

    def act(self):
        often = [self.drag] * 5 + [self.switch] * 4 + [self.select, self.add, self.type] * 2
        rest = [
            self.load,
            self.trace,
            self.key,
            self.edit,
            self.edit,
            self.edit,
            self.gather,
            self.stroke,
            self.annotate,
            self.alternate,
            self.undo,
            self.step,
            self.look,
            self.save,
        ]
        self.random.choice(often + rest)()
        QApplication.processEvents()
        while box := QApplication.activeModalWidget():
            box.close()
        self.window.activateWindow()


@pytest.mark.parametrize("seed", range(int(os.environ.get("SEEDS", 8))))
def test_nothing_breaks_and_undo_leads_back_to_the_start(opened, tmp_path, seed):
    # A picture that an earlier test left there would start a new model when it is pasted.
    QApplication.clipboard().clear()
    first = random.Random(seed).choice(STARTS)
    user = User(hand := opened(first), seed, tmp_path / "a.toml")
    for _ in range(50):
        user.act()
    hand.section.tool.cancel()
    user.save()
    last, history = hand.model, hand.document.history
    assert history.index() > 0
    history.setIndex(0)
    assert hand.model == first
    history.setClean()
    hand.window.file_actions.open(user.file)
    assert hand.model == last

"""Each lesson is solved as its text says, by the mouse and the menus."""

from dataclasses import replace

import pytest
from PySide6.QtCore import Qt

import statics
from thrustline.base.examples import LESSONS, example, names


def chain(hand):
    hand.drag("weight 9", 0, -70)
    hand.window.design.shape.trigger()


def many_lines(hand):
    pole = hand.handle("pole")[1].at
    hand.pull("pole", (-41.0, pole[1]))


def thin(to):
    def solve(hand):
        handle, now = hand.handle("thickness")[1], hand.part.thickness
        hand.pull(
            "thickness",
            [x + way * (to - now) for x, way in zip(handle.at, handle.axis, strict=True)],
        )

    return solve


def pointed(hand):
    hand.click((1.0, 6.7))
    hand.pull("rise", (3, 9.2))


def pinnacle(hand):
    hand.section.zoom(0.5)
    hand.draw("Pinnacle", (0, 9), (1.2, 12.6))


def middle_third(hand):
    hand.pull("edge 1", (2.65, 4))


def flyer(hand):
    hand.click((4.5, 10.8))
    hand.pull("head", (1.2, 14))


def wind(hand):
    hand.draw("Quarter-circle flyer", (12.3, 23.5), (7.1, 27))


def cracks(hand):
    hand.window.add.tracers["Observed Crack"].trigger()
    for point in ((4, 4), (-0.37, 2.22), (8.37, 2.22)):
        hand.click(point)


def cremona(hand):
    x, y = hand.handle("rise")[1].at
    hand.pull("rise", (x, y + 1.3))


def basilica(hand):
    hand.draw("Quarter-circle flyer", (18.9, 14.4), (13.9, 18.6))


def haunches(hand):
    x, y = hand.handle("backing")[1].at
    hand.pull("backing", (x, y + 2.2))


def hoops(hand):
    hand.draw("Dome hoop", (-4.86, 1.5), (4.86, 1.5))


WAYS = (
    chain,
    many_lines,
    thin(0.47),
    pointed,
    pinnacle,
    middle_third,
    flyer,
    wind,
    thin(0.25),
    cracks,
    cremona,
    basilica,
    haunches,
    hoops,
)


@pytest.mark.parametrize(("name", "solve"), list(zip(names(LESSONS), WAYS, strict=True)))
def test_each_lesson_is_unsolved_at_first_and_can_be_solved(qtbot, opened, tmp_path, name, solve):
    hand = opened(example(name, LESSONS))
    panel = hand.window.side.lesson

    def checked():
        qtbot.waitUntil(lambda: panel._marked == hand.model, timeout=20_000)
        assert not any(mark.note for mark in panel.marks)
        return [mark.met for mark in panel.marks]

    assert panel.isVisible()
    assert not all(checked())
    assert not panel.solved
    assert panel.text.verticalScrollBar().value() == 0
    solve(hand)
    assert all(checked())
    assert hand.model.lesson.done.split()[1] in panel.text.toPlainText().split("\n")[-1]
    hand.document.save(tmp_path / "mine.toml")
    assert statics.load(tmp_path / "mine.toml") == hand.model
    hand.document.history.undo()
    assert not panel.solved


def test_a_teachers_own_lesson_opens_and_its_text_stays_text(qtbot, hand, tmp_path):
    text = "<b>bold</b> ![](icon.png) *slanted*"
    lesson = statics.Lesson(text=text, goals={"<i>Stand</i>": "stands"})
    statics.save(replace(hand.model, title="*A* <b>", lesson=lesson), tmp_path / "own.toml")
    hand.window.file_actions.open(tmp_path / "own.toml")
    panel = hand.window.side.lesson
    qtbot.waitUntil(lambda: panel.solved)
    assert panel.text.toPlainText().startswith("*A* <b>\n<b>bold</b>")
    assert "&lt;i&gt;" in panel.goals.text()
    assert not panel.next.isVisible()
    hand.window.teach.leave.trigger()
    assert not panel.isVisible()
    hand.key(Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    assert panel.isVisible()


def test_the_next_lesson_follows(qtbot, opened):
    hand = opened(example(names(LESSONS)[0], LESSONS))
    chain(hand)
    panel = hand.window.side.lesson
    qtbot.waitUntil(panel.next.isVisible)
    hand.document.history.setClean()
    panel.next.click()
    assert hand.model == example(names(LESSONS)[1], LESSONS)

"""A lesson's text, and its goals, which are checked whenever the hand rests."""

import re
from collections.abc import Iterator
from html import escape
from typing import Any

from PySide6.QtCore import Qt, QTimer, QUrl, Signal
from PySide6.QtGui import QTextBlockFormat, QTextCursor, QTextDocument
from PySide6.QtWidgets import QFrame, QLabel, QPushButton, QTextBrowser, QVBoxLayout, QWidget

from statics import Lesson, Model
from statics.views.teaching.goals import Mark, marks

from ..base import examples, theme
from ..base.background import Background
from ..state.document import REST, Document

_MARKDOWN = QTextDocument.MarkdownFeature
_PUNCTUATION = re.compile(r"([!-/:-@\[-`{-~])")


class _Text(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        """Load nothing, so that a lesson never makes the program open another file."""
        return b""


class LessonPanel(QWidget):
    # The user asks for this lesson next.
    next_asked = Signal(object)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.theme = theme.LIGHT
        self._document = document
        self._background = Background(self)
        self.text = _Text(openLinks=False)
        self.text.setAccessibleName("Lesson")
        self.text.setFrameShape(QFrame.Shape.NoFrame)
        self.goals = QLabel(wordWrap=True, textFormat=Qt.TextFormat.RichText)
        self.goals.setObjectName("goals")
        self.next = QPushButton("Next lesson")
        self.next.clicked.connect(self._ask_for_next)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        for widget in (self.text, self.goals, self.next):
            column.addWidget(widget)
        # The latest marks, and the model that they are true of.
        self.marks: list[Mark] = []
        self._marked: Model | None = None
        # The model whose marks were last asked for.
        self._asked: Model | None = None
        self._written: tuple[object, ...] = ()
        self._rest = QTimer(self, singleShot=True, interval=REST)
        self._rest.timeout.connect(self._check)
        self.set_magnification(1.0)
        document.reworded.connect(self.refresh)

    def set_magnification(self, magnified: float) -> None:
        self._magnified = magnified
        for widget in (self.text, self.goals):
            widget.setFont(theme.serif(round(14 * magnified)))
        self.refresh()

    @property
    def solved(self) -> bool:
        current = self._marked == self._document.model
        return current and bool(self.marks) and all(mark.met for mark in self.marks)

    def _next_lesson(self) -> str | None:
        """The name of the lesson after this one, among those that ship with the program."""
        names = examples.names(examples.LESSONS)
        titles = [examples.title(name, examples.LESSONS) for name in names[:-1]]
        title = self._document.model.title
        return names[titles.index(title) + 1] if title in titles else None

    def _ask_for_next(self) -> None:
        self.next_asked.emit(examples.example(self._next_lesson(), examples.LESSONS))

    def stop(self) -> None:
        self._rest.stop()
        self._background.stop()

    def _check(self) -> None:
        """Start checking the goals in the background."""
        model = self._document.model

        def work() -> Iterator[list[Mark] | None]:
            found = []
            for mark in marks(model):
                found.append(mark)
                yield None  # The work can be stopped between goals.
            yield found

        def take(found: list[Mark]) -> None:
            self.marks = found
            self._marked = model
            self.refresh()

        self._background.start(work, take)

    def refresh(self) -> None:
        model = self._document.model
        if model is not self._asked:
            self._asked = model
            self.stop()
            if model.lesson and model.lesson.goals:
                self._rest.start()
        if (lesson := model.lesson) is not None:
            self._show_text(model.title, lesson)
            self._show_goals(lesson)
        else:
            # Unless they are hidden, they keep their room in the column.
            self.goals.hide()
            self.next.hide()

    def _show_text(self, title: str, lesson: Lesson) -> None:
        solved = self.solved and bool(lesson.done)
        written = title, lesson, solved, self._magnified
        if written == self._written:
            return
        same_lesson = self._written[:2] == written[:2]
        self._written = written
        bar = self.text.verticalScrollBar()
        place = bar.value()
        # Escaped, since a title is not Markdown.
        heading = _PUNCTUATION.sub(r"\\\1", " ".join(title.split()))
        text = f"### {heading or 'Lesson'}\n\n{lesson.text}"
        if solved:
            text += f"\n\n---\n\n{lesson.done}"
        page = self.text.document()
        page.setMarkdown(text, _MARKDOWN.MarkdownDialectGitHub | _MARKDOWN.MarkdownNoHTML)
        page.setDocumentMargin(12)
        spacing = QTextBlockFormat()
        spacing.setBottomMargin(7 * self._magnified)
        everything = QTextCursor(page)
        everything.select(QTextCursor.SelectionType.Document)
        everything.mergeBlockFormat(spacing)
        # The view follows its cursor when it is resized, and new text leaves that at the end.
        self.text.moveCursor(QTextCursor.MoveOperation.Start)
        page.size()  # This lays it out, so that the scroll bar knows its range.
        bar.setValue(place if same_lesson else 0)
        if solved:  # Scroll to the closing words, once the button has taken its room.
            QTimer.singleShot(50, self, lambda: bar.setValue(bar.maximum()))

    def _show_goals(self, lesson: Lesson) -> None:
        """List the goals with their ticks. Old ticks stay, but pale, until new ones are known."""
        known = {}
        if self._marked and self._marked.lesson == lesson:
            known = {mark.goal: mark for mark in self.marks}
        good = self.theme.good if self._marked == self._document.model else self.theme.joint
        rows = [f"<b style='color: {good}'>Done.</b>" if self.solved else "<b>Your task</b>"]
        for goal in lesson.goals or ():
            _, met, note = known.get(goal, Mark(goal, False))
            text = escape(f"{goal} ({note})" if note else goal)
            rows.append(f"<span style='color: {good}'>✓ {text}</span>" if met else f"○ {text}")
        self.goals.setText("<br>".join(rows))
        self.goals.setVisible(bool(lesson.goals))
        self.next.setVisible(self.solved and self._next_lesson() is not None)

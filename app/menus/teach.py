"""The Teach menu."""

from dataclasses import replace

from statics.views.diagrams.plate import Plate

from ..actions.export_actions import ExportActions
from ..actions.file_actions import FileActions
from ..actions.gallery import Gallery
from ..actions.presentation import Presentation
from ..base.examples import LESSONS_GROUP
from ..panels.narration import Narration
from .builder import Builder


class TeachMenu:
    def __init__(
        self,
        build: Builder,
        narration: Narration,
        presentation: Presentation,
        file_actions: FileActions,
        export_actions: ExportActions,
    ) -> None:
        self._document = build.document
        self._presentation = presentation
        menu = build.menu("&Teach")
        action = build.action
        build.heading("Teach")
        self.steps = build.toggle(menu, "&Step Through the Construction", narration.switch, "S")
        build.show_in_bar(self.steps, "Draw it as the draughtsmen did, step by step", "Steps")
        self.next = action(menu, "&Next Step", lambda: narration.go(1), "PgDown")
        self.back = action(menu, "Step &Back", lambda: narration.go(-1), "PgUp")
        self.film = action(menu, "Play the Steps as a &Film", narration.play, "Shift+P")
        self.handout = action(menu, "&Handout of the Steps…", export_actions.handout)
        narration.handout.clicked.connect(self.handout.trigger)
        menu.addSeparator()
        self.chain = build.view_switch(menu, "chain", "C")
        self.chain.setText("Hanging &Chain")
        self.chain.setIconText("Chain")
        menu.addSeparator()
        self.lessons = action(
            menu,
            "&Lessons…",
            lambda: Gallery(build.window, file_actions, LESSONS_GROUP).open(),
            "Ctrl+L",
        )
        action(menu, "&Open a Lesson of Your Own…", file_actions.open)
        self.leave = action(menu, "Lea&ve the Lesson", self._leave)
        menu.addSeparator()
        self.present = build.toggle(menu, "&Present", presentation.switch, "F5", "F11")
        presentation.ended.connect(self.refresh)

    def _leave(self) -> None:
        self._document.apply(replace(self._document.model, lesson=None), "Leave the lesson")

    def refresh(self) -> None:
        model = self._document.model
        plate = self._document.plate
        stepping = model.construction is not None
        has_steps = isinstance(plate, Plate) or bool(plate.frameworks)
        self.steps.setChecked(stepping)
        for action in (self.steps, self.film, self.handout):
            action.setEnabled(stepping or has_steps)
        # While these are disabled, Page Up and Page Down are left to the lists.
        for action in (self.next, self.back):
            action.setEnabled(stepping or self._presentation.showing)
        self.chain.setEnabled(model.view.chain or any(part.spans for part in model.parts))
        self.leave.setEnabled(model.lesson is not None)
        self.present.setChecked(self._presentation.showing)

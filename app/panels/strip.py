"""The strip under the diagrams: the loads or a film, and the choice of design and of study."""

from PySide6.QtWidgets import QComboBox, QFrame, QHBoxLayout, QSizePolicy

from statics.editing.load_settings import with_study
from statics.model.load_cases import cases_of
from statics.model.study import STUDIES
from statics.views.diagrams.plate import Plate

from ..state.document import Document
from .combination_picker import CombinationPicker, heading
from .design_picker import DesignPicker
from .player import Player

_STUDIES = [None, *STUDIES]


class Strip(QFrame):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.setObjectName("strip")
        self._document = document
        self._presenting = False
        # What its own controls were last set for.
        self._shown: object = None
        self.picker = CombinationPicker(document)
        self.player = Player(document)
        self.design = DesignPicker(document)
        self.study = QComboBox()
        self.study.setAccessibleName("Collapse")
        self.study.setToolTip("Find what brings it down, and watch it fall.")
        self.study.addItems(["off", *(name.lower() for name in STUDIES.values())])
        self.study.setSizeAdjustPolicy(self.picker.combination.sizeAdjustPolicy())
        self.study.view().setMinimumWidth(170)
        self.study.activated.connect(lambda index: self.choose(_STUDIES[index]))
        # F6 goes to each of these, since they have nothing to do with each other.
        self.panes = self.picker, self.player, self.design, self.study
        row = QHBoxLayout(self)
        row.setContentsMargins(12, 0, 10, 0)
        row.addWidget(self.picker, 1)
        row.addWidget(self.player, 1)
        row.addWidget(self.design)
        row.addWidget(heading("Collapse"))
        row.addWidget(self.study)
        # Fixed, so that no change of its contents resizes the diagrams.
        self.setFixedHeight(self.study.sizeHint().height() + 12)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        document.changed.connect(self.refresh)

    def set_magnification(self, magnified: float) -> None:
        self._presenting = magnified > 1
        self.refresh()

    def choose(self, study: str | None) -> None:
        document = self._document
        document.cancel()
        model = with_study(document.model, study, document.selection)
        document.apply(model, STUDIES[study] if study else "Leave the study")

    def refresh(self) -> None:
        document = self._document
        study = document.model.study
        studying = document.sheet is not document.plate
        # It gives its room to a presentation or the steps, unless it has a study or wind to show.
        gives_way = self._presenting or document.model.construction is not None
        is_wanted = not gives_way or studying or cases_of(document.model).weather is not None
        has_masonry = isinstance(document.plate, Plate)
        shown = study, studying, is_wanted, has_masonry
        if not document.previewing or shown != self._shown:
            self._shown = shown
            self.setVisible(is_wanted)
            self.study.setCurrentIndex(_STUDIES.index(study.of if study else None))
            self.study.setMinimumContentsLength(14 if study else 5)  # The loads need the room.
            self.study.setEnabled(has_masonry)
            self.picker.setVisible(not studying)
            self.player.setVisible(studying)
            self.design.setVisible(not studying)
        if not document.previewing:
            self.design.refresh()
        self.picker.refresh()
        self.player.refresh()

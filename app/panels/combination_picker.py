"""Chooses the combination that is drawn, and the strength of the wind."""

from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLabel, QToolButton, QWidget

from statics import Model, View
from statics.base.record import declared
from statics.changes.records import with_view
from statics.editing.load_settings import with_combination_shown
from statics.mechanics.combinations import wind_factor
from statics.mechanics.weather import RULES
from statics.model.load_cases import cases_of
from statics.model.model import MOST_WIND

from ..state.document import Document
from .slider import ModelSlider

# The slider's steps in a full wind.
STEPS = 50


def heading(text: str) -> QLabel:
    label = QLabel(text)
    label.setObjectName("heading")
    return label


class CombinationPicker(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        # The combination of each entry in the list. None stands for whichever is worst.
        self._names: list[str | None] = []
        self.combination = QComboBox(maxVisibleItems=16)
        self.combination.setAccessibleName("Combination")
        self.combination.setToolTip("The combination that is drawn. The verdict is on them all.")
        self.combination.setMinimumContentsLength(13)
        self.combination.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.combination.view().setMinimumWidth(260)
        self.combination.activated.connect(self._choose)
        self.envelope = QToolButton()
        self.envelope.setCheckable(True)
        self.envelope.setText("Envelope")
        self.envelope.setToolTip(declared(View)["envelope"].help)
        self.envelope.clicked.connect(
            lambda on: document.apply(with_view(document.model, "envelope", on), "Envelope")
        )
        self.wind = ModelSlider(document, "Wind", self._in_wind)
        self.wind.setToolTip("Push it the way that the wind is to blow.")
        self.strength = QLabel()
        self.strength.setFixedWidth(
            self.fontMetrics().horizontalAdvance("→ 150%, Mohrmann's rules ")
        )
        self._wind_heading = heading("Wind")
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        for widget in (
            heading("Loads"),
            self.combination,
            self.envelope,
            self._wind_heading,
        ):
            row.addWidget(widget)
        row.addWidget(self.wind, 100)
        row.addWidget(self.strength)
        row.addStretch(1)
        self._shown: object = None

    def _choose(self, index: int) -> None:
        model = with_combination_shown(self._document.model, self._names[index])
        self._document.apply(model, "Combination")

    def _in_wind(self, step: int) -> Model:
        """The model with the wind slider at this step."""
        return with_view(self._document.model, "wind", step / STEPS)

    def refresh(self) -> None:
        plate = self._document.plate
        model = self._document.model
        blowing = wind_factor(plate.combination)
        cases = cases_of(model)
        combinations = cases.combinations
        weather = cases.weather
        shown = combinations, weather, model.view, blowing
        if shown == self._shown:
            return
        self._shown = shown
        several = len(combinations) > 1
        names: list[str | None] = [each.name for each in combinations]
        if several:
            names.insert(0, None)
        if names != self._names:
            self._names = names
            self.combination.clear()
            self.combination.addItems([name or "the worst" for name in names])
        chosen = model.view.combination
        self.combination.setPlaceholderText("by the slider")
        by_slider = model.view.wind is not None and weather is not None
        index = names.index(chosen) if chosen in names else 0
        self.combination.setCurrentIndex(-1 if by_slider else index)
        self.combination.setEnabled(several or by_slider)
        self.envelope.setChecked(model.view.envelope)
        self.envelope.setVisible(several)
        for widget in (self._wind_heading, self.wind, self.strength):
            widget.setVisible(weather is not None)
        if weather is not None:
            most = round(MOST_WIND * STEPS)
            self.wind.show_value(round(blowing * STEPS), -most, most)
            arrow = "→" if blowing > 0 else "←"
            strength = f"{arrow} {abs(blowing):.0%}" if blowing else "calm"
            self.strength.setText(f"{strength}, {RULES[weather.rule][0]}")

"""A slider whose place is kept in the model: one pull of it is one step of history."""

from collections.abc import Callable

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QSlider, QStyle

from statics import Model

from ..state.document import Document


class ModelSlider(QSlider):
    def __init__(self, document: Document, label: str, model_at: Callable[[int], Model]) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.setAccessibleName(label)
        self.setMinimumWidth(90)
        self._document = document
        self._label = label
        self._model_at = model_at
        self.valueChanged.connect(self._move)
        self.sliderReleased.connect(lambda: document.apply(document.model, label))

    def _move(self, value: int) -> None:
        if self.isSliderDown():
            self._document.preview(self._model_at(value))
        else:
            self._document.apply(self._model_at(value), self._label, again=True)

    def show_value(self, value: int, low: int, high: int) -> None:
        if (value, low, high) != (self.value(), self.minimum(), self.maximum()):
            with QSignalBlocker(self):
                self.setRange(low, high)
                self.setValue(value)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """The knob comes to the pointer, rather than stepping towards it."""
        knob = self.style().pixelMetric(QStyle.PixelMetric.PM_SliderLength)
        place = round(event.position().x()) - knob // 2
        travel = self.width() - knob
        value = QStyle.sliderValueFromPosition(self.minimum(), self.maximum(), place, travel)
        if event.button() == Qt.MouseButton.LeftButton and value != self.value():
            self.setSliderDown(True)
            self.setValue(value)
        super().mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        self.setSliderDown(False)

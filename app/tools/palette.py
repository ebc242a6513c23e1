"""The bar of tools that draw parts and add loads. Each icon is drawn from what its tool makes."""

import functools
from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QAction, QIcon, QPainter, QPixmap
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolBar, QToolButton

from statics.base.drawing import Arrows, Drawing, Marks, Polyline, Segments
from statics.editing import tools
from statics.editing.tracing import DIMENSION, NOTE, POINT_LOAD

from ..base.glossary import explained
from ..base.theme import Theme
from ..painting.frame import Frame
from ..painting.painter import paint_shapes
from .clicker import Clicker
from .pointer import Pointer

ICON_SIZE = 22
_LOAD = Drawing((Arrows("load", np.array([[(0.0, 1.0), (0.0, 0.0)]])),), (-0.5, 0, 0.5, 1), "", "")
_POINTS = np.array([(0.0, 0.0), (0.25, 0.65), (0.75, 0.9), (1.25, 0.65), (1.5, 0.0)])
_TRACE = Drawing(
    (Polyline("picked", _POINTS), Marks("anchor", _POINTS)), (-0.15, -0.1, 1.65, 1), "", ""
)
_LINE = np.array([(0.0, 0.3), (1.0, 0.3)])
_WORDS = np.array([[(0.25, y), (0.75, y)] for y in (0.6, 0.8)])
_NOTE = Drawing(
    (Segments("bar", np.array([_LINE, *_WORDS])), Marks("tick", _LINE)), (-0.2, 0, 1.2, 1), "", ""
)
# The button of each clicking tool that is not under Trace.
_BUTTONS = {POINT_LOAD: "Load", NOTE: "Note", DIMENSION: "Note"}
_SELECT = Drawing(
    (Arrows("reaction", np.array([[(1.0, 0.0), (0.0, 1.0)]])),), (-0.2, -0.2, 1.2, 1.2), "", ""
)


def _icon(drawing: Drawing, theme: Theme) -> QIcon:
    pixmap = QPixmap(3 * ICON_SIZE, 3 * ICON_SIZE)
    pixmap.setDevicePixelRatio(3)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        frame = Frame.fitting(drawing.box, QRectF(0, 0, ICON_SIZE, ICON_SIZE), margins=(2, 2, 2, 2))
        paint_shapes(painter, drawing.layers, frame, theme)
    return QIcon(pixmap)


class Palette(QToolBar):
    def __init__(self, pointer: Pointer, menu: QMenu, loads: list[QAction]) -> None:
        super().__init__("Parts", movable=False)
        self.setObjectName("palette")
        self.toggleViewAction().setVisible(False)
        self._pointer = pointer
        self._clicker: Clicker | None = None
        self._pictures: list[tuple[QAction | QToolButton, Callable[[], Drawing]]] = []
        # The theme in which the menus' icons have yet to be drawn.
        self._pending_theme: Theme | None = None
        menu.aboutToShow.connect(self._draw_menu_icons)
        self.tools: dict[str, QAction] = {}
        self.buttons: dict[str | None, QToolButton] = {}

        self._button(None, "Select", lambda: _SELECT, []).clicked.connect(
            lambda: pointer.take(None)
        )
        for group, sketches in tools.groups().items():
            actions = [self._tool(sketch) for sketch in sketches]
            owner = menu.addMenu(group) if len(actions) > 1 else menu
            owner.addActions(actions)
            self._button(group, group, functools.partial(tools.picture, sketches[0]), actions)
        menu.addSeparator()
        menu.addActions(loads)
        self._button("Load", "Load", lambda: _LOAD, loads)
        pointer.changed.connect(self._refresh)

    def add_notes(self, actions: list[QAction]) -> None:
        self._button("Note", "Note", lambda: _NOTE, actions)

    def add_tracing(self, menu: QMenu, clicker: Clicker) -> None:
        self._clicker = clicker
        self._button("Trace", "Trace", lambda: _TRACE, menu.actions())
        clicker.changed.connect(self._refresh)

    def _tool(self, sketch: tools.Sketch) -> QAction:
        action = self.tools[sketch.label] = QAction(sketch.label, self)
        action.setToolTip(explained(sketch.hint, sketch.label))
        action.triggered.connect(lambda: self._pointer.take(sketch))
        self._pictures.append((action, functools.partial(tools.picture, sketch)))
        return action

    def _button(
        self, key: str | None, text: str, picture: Callable[[], Drawing], actions: list[QAction]
    ) -> QToolButton:
        """Add a button that runs its one action, or opens a menu of several."""
        button = self.buttons[key] = QToolButton()
        button.setText(text)
        button.setCheckable(True)
        button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        button.setIconSize(QSize(ICON_SIZE, ICON_SIZE))
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
        button.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        if len(actions) > 1:
            choices = QMenu(button)
            choices.addActions(actions)
            choices.setToolTipsVisible(True)
            choices.aboutToShow.connect(self._draw_menu_icons)
            button.setMenu(choices)
            button.setToolTip(explained("", text))
            # The menu takes the pointer, so the button never hears that it has left.
            choices.aboutToHide.connect(
                functools.partial(button.setAttribute, Qt.WidgetAttribute.WA_UnderMouse, False)
            )
            button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        elif actions:
            button.setToolTip(actions[0].toolTip())
            button.clicked.connect(actions[0].trigger)
        self._pictures.append((button, picture))
        self.addWidget(button)
        return button

    def fit_into(self, height: int) -> None:
        """Put each name beside its icon if the window is low, so that no tool is hidden."""
        tall = ICON_SIZE + self.fontMetrics().height() + 13
        styles = Qt.ToolButtonStyle
        low = height < tall * len(self.buttons)
        for button in self.buttons.values():
            button.setToolButtonStyle(
                styles.ToolButtonTextBesideIcon if low else styles.ToolButtonTextUnderIcon
            )

    def set_theme(self, theme: Theme) -> None:
        self._pending_theme = theme
        self._draw_icons(QToolButton, theme)
        self._refresh()

    def _draw_icons(self, kind: type, theme: Theme) -> None:
        for owner, picture in self._pictures:
            if isinstance(owner, kind):
                owner.setIcon(_icon(picture(), theme))

    def _draw_menu_icons(self) -> None:
        """Draw the menus' icons. This waits until a menu opens, since it would slow the start."""
        if self._pending_theme is not None:
            self._draw_icons(QAction, self._pending_theme)
        self._pending_theme = None

    def _refresh(self) -> None:
        sketch = self._pointer.sketch
        in_hand = sketch.group if sketch else None
        if self._clicker and self._clicker.tracer:
            in_hand = _BUTTONS.get(self._clicker.tracer, "Trace")
        for key, button in self.buttons.items():
            button.setChecked(key == in_hand)

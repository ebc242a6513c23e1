"""The colours and type of the plate and of the widgets round it, light and dark."""

import functools
from dataclasses import dataclass, replace

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QGuiApplication, QPalette

from . import preferences


@dataclass(frozen=True, eq=False)
class Theme:
    """A set of colours, each as "#rrggbb". An `Ink` refers to them by these names."""

    paper: str
    panel: str
    rule: str
    ink: str
    faint: str
    stone: str
    joint: str
    earth: str
    thrust: str
    ray: str
    wash: str
    load: str
    good: str
    fault: str
    doubt: str
    lit: str

    def colour(self, name: str, alpha: int = 255) -> QColor:
        """The colour of this name. The object is shared, and must not be changed."""
        return _colour(getattr(self, name), alpha)


@functools.cache
def _colour(code: str, alpha: int) -> QColor:
    colour = QColor(code)
    colour.setAlpha(alpha)
    return colour


LIGHT = Theme(
    paper="#faf6ec",
    panel="#f0eadb",
    rule="#d8cfba",
    ink="#332d25",
    faint="#7a7061",
    stone="#ddd3c0",
    joint="#998c76",
    earth="#f0e6cf",
    thrust="#1553a8",
    ray="#93a9c8",
    wash="#f0f0ec",
    load="#8a5a14",
    good="#2c7549",
    fault="#d01f1f",
    doubt="#b06a00",
    lit="#e88a00",
)
DARK = Theme(
    paper="#201e1b",
    panel="#2a2723",
    rule="#48423a",
    ink="#e8e0d0",
    faint="#a59b89",
    stone="#48423a",
    joint="#8a7f6d",
    earth="#302a20",
    thrust="#74b3ff",
    ray="#4e688a",
    wash="#23252a",
    load="#e0b062",
    good="#74cc96",
    fault="#ff6a5e",
    doubt="#f0b040",
    lit="#ffb92e",
)
# Prints are on white, since a tinted sheet wastes a printer's ink.
PRINT = replace(LIGHT, paper="#ffffff", wash="#f4f6fa")


@functools.cache
def serif(pixels: int, *, italic: bool = False, bold: bool = False) -> QFont:
    font = QFont()
    font.setFamilies(["Palatino Linotype", "Palatino", "P052", "Georgia", "DejaVu Serif"])
    font.setStyleHint(QFont.StyleHint.Serif)
    font.setPixelSize(pixels)
    font.setItalic(italic)
    font.setBold(bold)
    return font


def chosen() -> Theme:
    """The theme that the user has chosen, or else the one that suits the system."""
    if (name := preferences.theme()) == "system":
        is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    else:
        is_dark = name == "dark"
    return DARK if is_dark else LIGHT


def palette(theme: Theme) -> QPalette:
    """The palette that gives the widgets around the plate its colours."""
    role = QPalette.ColorRole
    colours = QPalette(theme.colour("panel"), theme.colour("panel"))
    for name, roles in {
        "paper": (role.Base, role.ToolTipBase, role.HighlightedText),
        "panel": (role.AlternateBase,),
        "ink": (role.WindowText, role.Text, role.ButtonText, role.ToolTipText),
        "faint": (role.PlaceholderText,),
        "thrust": (role.Highlight, role.Link, role.Accent),
    }.items():
        for each in roles:
            colours.setColor(each, theme.colour(name))
    for each in (role.WindowText, role.Text, role.ButtonText):
        colours.setColor(QPalette.ColorGroup.Disabled, each, theme.colour("joint"))
    return colours


def style_sheet(theme: Theme) -> str:
    return f"""
        QToolBar {{ border: none; border-bottom: 1px solid {theme.rule}; padding: 4px 6px;
                    spacing: 2px; background: {theme.panel}; }}
        QToolBar QLabel, #heading {{ color: {theme.faint}; padding: 0 5px; font-style: italic; }}
        QToolBar::separator {{ background: {theme.rule}; width: 1px; margin: 4px 10px; }}
        #strip {{ border-top: 1px solid {theme.rule}; }}
        QToolBar QToolButton, #strip QToolButton {{
                                border: 1px solid {theme.rule}; border-radius: 4px;
                                padding: 4px 4px; background: {theme.paper}; }}
        QToolBar QToolButton:hover {{ border-color: {theme.thrust}; }}
        QToolBar QToolButton:checked, #strip QToolButton:checked {{
                                        background: {theme.thrust}; color: {theme.paper};
                                        border-color: {theme.thrust}; }}
        #qt_toolbar_ext_button {{ padding: 0; qproperty-text: "»"; qproperty-icon: none;
                                  qproperty-toolButtonStyle: ToolButtonTextOnly; }}
        #menu::menu-indicator {{ image: none; width: 0; }}
        #palette {{ border: none; border-right: 1px solid {theme.rule}; padding: 4px 3px;
                    spacing: 1px; }}
        #palette QToolButton {{ border-color: transparent; background: transparent; padding: 1px; }}
        #palette QToolButton:hover {{ border-color: {theme.thrust}; }}
        #palette QToolButton:checked {{ background: {theme.paper}; color: {theme.thrust};
                                        border-color: {theme.thrust}; }}
        QSlider::groove:horizontal {{ height: 4px; background: {theme.rule}; border-radius: 2px; }}
        QSlider::handle:horizontal {{ background: {theme.thrust}; width: 14px; margin: -5px 0;
                                      border-radius: 7px; }}
        QSlider::handle:focus {{ background: {theme.lit}; }}
        QSlider::handle:disabled {{ background: {theme.rule}; }}
        QTabWidget::pane {{ border: none; border-top: 1px solid {theme.rule}; }}
        QTabBar::tab {{ padding: 5px 9px; color: {theme.faint};
                        border-bottom: 2px solid transparent; }}
        QTabBar::tab:selected {{ color: {theme.ink}; border-color: {theme.thrust}; }}
        QSplitter::handle {{ background: {theme.rule}; }}
        QStatusBar {{ border-top: 1px solid {theme.rule}; }}
        QStatusBar::item {{ border: none; }}
        Contents {{ padding: 6px 0; outline: none; }}
        Contents {{ selection-background-color: {theme.stone}; selection-color: {theme.ink}; }}
        Contents::item {{ padding: 1px 2px; }}
        Contents::item:selected {{ background: {theme.stone}; color: {theme.ink}; }}
        #stands {{ color: {theme.good}; }}
        #doubted {{ color: {theme.doubt}; }}
        #doubts {{ outline: none; }}
        #doubts::item {{ padding: 7px 8px; border-bottom: 1px solid {theme.rule}; }}
        #doubts::item:selected {{ background: {theme.stone}; color: {theme.ink}; }}
        #goals {{ background: {theme.panel}; border-top: 1px solid {theme.rule};
                  padding: 6px 10px; }}
        #corner QToolButton {{ border: none; color: {theme.thrust}; padding: 2px 6px; }}
        #corner QToolButton:hover {{ background: {theme.paper}; }}
        #strip QToolButton:focus, QToolBar QToolButton:focus {{ border-color: {theme.lit}; }}
        #ghost {{ color: {theme.load}; background: {theme.paper}; }}
        #complaint {{ color: {theme.fault}; }}
        #warnings, #banner {{ color: {theme.ink}; background: {theme.earth}; padding: 6px 8px;
                              border: 1px solid {theme.load}; border-radius: 4px; }}
        #banner {{ padding-right: 26px; }}
        #cross {{ color: {theme.ink}; background: none; border: none; padding: 0; }}
    """

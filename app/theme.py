"""The inks of the plate, light and dark. Roles differ in weight or shape as well as in colour."""

import functools
from dataclasses import dataclass, replace

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QGuiApplication, QPalette

from app import preferences


@dataclass(frozen=True, eq=False)
class Theme:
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
    lit: str

    def colour(self, name: str, alpha: int = 255) -> QColor:
        colour = QColor(getattr(self, name))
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
    lit="#ffb92e",
)
# On white, since a tinted sheet wastes a printer's ink.
PRINT = replace(LIGHT, paper="#ffffff", wash="#f4f6fa")


@dataclass(frozen=True, eq=False)
class Ink:
    """How a role is drawn. Colours are named as in Theme, and sizes are in pixels."""

    line: str | None = None
    width: float = 1.0
    dashed: bool = False
    fill: str | None = None
    alpha: int = 255
    symbol: str = "dot"
    size: float = 3.0
    # Its name in the key.
    key: str = ""


# In the order of painting.
INKS = {
    "fill": Ink(fill="earth"),
    "strip": Ink("rule"),
    "surface": Ink("load"),
    "hatch": Ink("faint"),
    "dimension": Ink("joint"),
    "tick": Ink("faint", symbol="slash", size=4),
    "web": Ink(fill="earth"),
    "loft": Ink("load", fill="earth", alpha=150),
    "timber": Ink("joint"),
    "before": Ink("joint", dashed=True, key="where it stood"),
    "table": Ink("load", fill="earth"),
    "axis": Ink("faint", dashed=True, key="mirror"),
    "beyond": Ink("faint", dashed=True),
    "mirrored": Ink("rule", fill="wash"),
    "post": Ink("joint", 3.0),
    "stone": Ink("ink", fill="stone"),
    "veil": Ink("ink", fill="stone", alpha=110),
    "underlay": Ink("faint"),
    "opening": Ink("rule", fill="paper"),
    "opened": Ink("faint", dashed=True, fill="paper", alpha=200, key="open"),
    "kern of plan": Ink("good", fill="good", alpha=85, key="kern"),
    "stress": Ink("thrust", fill="thrust", alpha=60, key="stress"),
    "pressure": Ink("paper", fill="thrust", size=4, key="force"),
    "kern": Ink("faint", dashed=True, fill="paper", alpha=150, key="middle third"),
    "stale band": Ink(fill="good", alpha=35, key="lines that fit (catching up)"),
    "band": Ink("good", fill="good", alpha=75, key="all lines that fit"),
    "joint": Ink("joint"),
    "crack": Ink("ink", fill="paper", key="crack"),
    "surveyed": Ink("load", symbol="plus", size=4, key="surveyed"),
    "selected": Ink("ink", 2.0),
    "ghost": Ink("load", dashed=True, key="ghost"),
    "snow": Ink("ray", fill="wash", key="snow"),
    "weight": Ink("load", fill="load", alpha=200),
    "rafter": Ink("load", 2.0),
    "bar": Ink("ink"),
    "rib": Ink("load", 4.0),
    "bearing": Ink("ink", fill="stone"),
    "diagram": Ink("thrust", fill="thrust", alpha=45),
    "idle bar": Ink("faint", dashed=True, key="idle"),
    "compression": Ink("ink", 3.0, key="compression"),
    "fine compression": Ink("ink", 1.7, key="compression"),
    "tension": Ink("thrust", key="tension"),
    "tie": Ink("ink", 2.0),
    "anchor": Ink("ink", fill="ink", size=2.5),
    "ground": Ink("ink", 1.6),
    "fan": Ink(fill="wash"),
    "ray": Ink("ray"),
    "stale region": Ink(fill="good", alpha=35, key="where it could stand (catching up)"),
    "part ray": Ink("thrust"),
    "region": Ink("good", fill="good", alpha=85, key="where the pole can stand"),
    "end ray": Ink("thrust", 2.0),
    "load line": Ink("load", 2.0, key="load line"),
    "division": Ink("load", symbol="dash", size=3.5),
    "leader": Ink("load", dashed=True),
    "idle": Ink("rule", size=6),
    "wind": Ink("load", symbol="open", size=5),
    "spread": Ink("load", size=6),
    "load": Ink("load", 1.8, size=10),
    "reaction": Ink("ink", 1.4, size=9),
    "funicular": Ink("ink", dashed=True, key="funicular polygon"),
    "action": Ink("joint"),
    "trial": Ink("ink", 1.8, key="funicular polygon"),
    "closing": Ink("good", 1.8, dashed=True, key="closing line"),
    "chain": Ink("thrust", 2.0, key="chain"),
    "resultant": Ink("thrust", 2.4, size=12),
    "envelope": Ink("good", key="every combination"),
    "curve": Ink("thrust", 2.0),
    "slides": Ink("fault", 3.0, key="slides"),
    "failing": Ink("fault", 1.6),
    "thrust": Ink("thrust", 2.4, key="line of thrust"),
    "fine thrust": Ink("thrust", 1.6, key="line of thrust"),
    "astray": Ink("fault", 4.5, key="outside the stone"),
    "pinned": Ink("lit", 4.0),
    "node": Ink("ink", fill="paper", size=2.5),
    "name": Ink("ink"),
    "lit": Ink("lit", 2.4, fill="lit", alpha=80, size=4),
    "centroid": Ink("ink", symbol="plus", size=4),
    "tightest": Ink("paper", fill="thrust", size=3.6, key="tightest"),
    "hinge": Ink("thrust", 2.0, fill="paper", size=5, key="hinge"),
    "worst": Ink("fault", 2.0, fill="paper", symbol="diamond", size=6),
    "now": Ink("paper", fill="thrust", size=5),
    "pole": Ink("thrust", 1.6, symbol="target", size=7, key="pole"),
    "trial pole": Ink("ink", 1.4, symbol="target", size=7),
    "shape handle": Ink("ink", 1.3, fill="paper", symbol="square", size=4.5),
    "edge handle": Ink("ink", fill="paper", size=3.2),
    "load handle": Ink("load", 1.3, fill="paper", symbol="diamond", size=5.5),
    "line handle": Ink("thrust", 1.6, fill="paper", alpha=90, symbol="target", size=7),
    "fault": Ink("fault", 2.4, symbol="cross", size=7),
    "picked": Ink("fault", 1.4, fill="lit", alpha=50, size=3),
    "cross": Ink("lit", 1.6, symbol="plus", size=14),
    "chosen": Ink("lit", 1.6, size=10),
    "hot": Ink("lit", 2.0, fill="lit", alpha=110, size=11),
}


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
    system = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    return DARK if {"light": False, "dark": True}.get(preferences.theme(), system) else LIGHT


def palette(theme: Theme) -> QPalette:
    """The widgets around the plate take its colours."""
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
        QTabBar::tab {{ padding: 5px 16px; color: {theme.faint};
                        border-bottom: 2px solid transparent; }}
        QTabBar::tab:selected {{ color: {theme.ink}; border-color: {theme.thrust}; }}
        QSplitter::handle {{ background: {theme.rule}; }}
        QStatusBar {{ border-top: 1px solid {theme.rule}; }}
        QStatusBar::item {{ border: none; }}
        Contents {{ padding: 6px 0; outline: none; }}
        Contents::item {{ padding: 3px 10px; }}
        Contents::item:selected {{ background: {theme.stone}; color: {theme.ink}; }}
        #goals {{ background: {theme.panel}; border-top: 1px solid {theme.rule};
                  padding: 6px 10px; }}
        #corner QToolButton {{ border: none; color: {theme.thrust}; padding: 2px 6px; }}
        #corner QToolButton:hover {{ background: {theme.paper}; }}
        #strip QToolButton:focus, QToolBar QToolButton:focus {{ border-color: {theme.lit}; }}
        #ghost {{ color: {theme.load}; background: {theme.paper}; }}
        #complaint {{ color: {theme.fault}; }}
        #warnings {{ color: {theme.ink}; background: {theme.earth}; padding: 6px 8px;
                     border: 1px solid {theme.load}; border-radius: 4px; }}
    """

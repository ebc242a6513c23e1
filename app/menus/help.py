"""The Help menu."""

from PySide6.QtGui import QAction

from ..dialogs import help as pages
from .builder import Builder


class HelpMenu:
    def __init__(self, build: Builder) -> None:
        menu, window = build.menu("&Help"), build.window
        self.keys = build.action(menu, "&Keys", lambda: pages.keys(window).open(), "F1")
        self.words = build.action(menu, "&Words of the Trade", lambda: pages.words(window).open())
        self.about = build.action(menu, "&About Thrustline", lambda: pages.about(window).open())
        self.about.setMenuRole(QAction.MenuRole.AboutRole)

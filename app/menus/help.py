"""The Help menu."""

from PySide6.QtCore import QUrl
from PySide6.QtGui import QAction, QDesktopServices
from PySide6.QtWidgets import QWidget

from ..base.log import log_file
from ..dialogs import help as pages
from ..dialogs.manual import Manual
from ..state.messages import complain, inform
from .builder import Builder


class HelpMenu:
    def __init__(self, build: Builder) -> None:
        menu = build.menu("&Help")
        window = build.window
        self.manual = build.action(menu, "&Manual", lambda: _open_manual(window), "F1")
        self.keys = build.action(menu, "&Keys", lambda: pages.keys(window).open(), "Ctrl+/")
        self.words = build.action(menu, "&Words of the Trade", lambda: pages.words(window).open())
        self.log = build.action(menu, "Open &Log", lambda: _open_log(window))
        self.about = build.action(menu, "&About Thrustline", lambda: pages.about(window).open())
        self.about.setMenuRole(QAction.MenuRole.AboutRole)


def _open_manual(window: QWidget) -> None:
    """Show the manual. There is only one, which keeps its page while it is closed."""
    manual = window.findChild(Manual) or Manual(window)
    manual.show()
    manual.raise_()
    manual.activateWindow()


def _open_log(window: QWidget) -> None:
    """Hand the log to the system's viewer, or say why that cannot be done."""
    file = log_file()
    try:
        file.open("rb").close()
    except OSError:
        complain(window, "There is no log.", f"Thrustline cannot write in {file.parent}.")
        return
    if not QDesktopServices.openUrl(QUrl.fromLocalFile(file)):
        inform(window, "No program is set to open the log.", f"Open {file} in a text editor.")

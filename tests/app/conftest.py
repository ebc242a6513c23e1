import pytest
from PySide6.QtCore import QCoreApplication, QSettings, QStandardPaths

from tests.app.hand import Hand
from tests.models import model
from thrustline.base.collector import calm_collector
from thrustline.state.document import Document
from thrustline.window import Window


@pytest.fixture(autouse=True, scope="package")
def collector_as_in_the_program(qapp):
    with calm_collector():
        yield


@pytest.fixture(autouse=True)
def own_settings(qapp, tmp_path, monkeypatch):
    QCoreApplication.setOrganizationName("Thrustline tests")
    monkeypatch.setattr(QStandardPaths, "writableLocation", lambda _: str(tmp_path / "data"))
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(
        QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path / "settings")
    )


@pytest.fixture(autouse=True)
def words_in_every_frame(monkeypatch):
    """What a test reads in a drag must not depend on how quick the machine is."""
    monkeypatch.setattr("thrustline.state.document.READING_PACE", 0)


@pytest.fixture
def opened(qtbot):
    """Opens a window on a model, and returns a hand to work it."""
    windows = []

    def open_window(shown=None):
        window = Window(Document(shown or model()))
        windows.append(window)
        qtbot.addWidget(window, before_close_func=lambda w: w.document.history.setClean())
        window.resize(1400, 850)
        with qtbot.waitActive(window):
            window.show()
            window.activateWindow()
        return Hand(window)

    return open_window


@pytest.fixture
def hand(opened):
    return opened()

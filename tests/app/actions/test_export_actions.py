"""The window's commands that copy, print and report."""

from PySide6.QtPrintSupport import QPrintDialog
from PySide6.QtWidgets import QApplication

from tests.app.pdf import text_of
from thrustline.dialogs.layout import LayoutDialog
from thrustline.export.sheet import Layout


def test_the_window_copies_prints_and_reports(hand, tmp_path, monkeypatch):
    export_actions = hand.window.export_actions
    hand.window.edit.copy_drawing.trigger()
    assert QApplication.clipboard().image().width() > 2000
    QApplication.clipboard().clear()

    def choose(dialog):
        dialog.scale.setCurrentText("1:5")
        assert not dialog.ok.isEnabled()
        dialog.scale.setCurrentText("1:100")
        return dialog.ok.isEnabled()

    monkeypatch.setattr(LayoutDialog, "exec", choose)
    monkeypatch.setattr(
        QPrintDialog, "exec", lambda x: x.printer().setOutputFileName(str(tmp_path / "p.pdf")) or 1
    )
    export_actions.print()
    assert export_actions.layout == Layout("A3", 100)
    assert "1:100" in text_of(tmp_path / "p.pdf")
    export_actions.report(tmp_path / "r.pdf")
    assert "Verdict" in text_of(tmp_path / "r.pdf")

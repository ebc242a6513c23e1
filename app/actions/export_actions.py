"""Export, report, handout, copy and print, with their dialogs."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path

from PySide6.QtWidgets import QMainWindow

from statics import ModelError, SolverError
from statics.base.disk import reason
from statics.base.progress import Cancelled
from statics.results.assessing import assess

from ..dialogs.layout import LayoutDialog
from ..export import files
from ..export.report import write_handout, write_report
from ..export.sheet import Layout, Page
from ..state.document import Document
from ..state.long_work import long_work
from ..state.messages import complain
from .file_actions import FileActions


class ExportActions:
    """The commands that put the drawing into a file, onto paper or on the clipboard."""

    def __init__(self, window: QMainWindow, document: Document, file_actions: FileActions) -> None:
        self._window = window
        self._document = document
        self._file_actions = file_actions
        self.layout = Layout()

    @contextmanager
    def _trying(self, failure: str, success: str) -> Iterator[None]:
        """Wait for the work, and then say how it went."""
        try:
            with long_work(self._window):
                yield
        except Cancelled:
            self._window.statusBar().showMessage(f"Cancelled. {failure}", 6000)
        except (OSError, ModelError, SolverError) as error:
            text = f"{reason(error).capitalize()}." if isinstance(error, OSError) else str(error)
            complain(self._window, failure, text)
        else:
            self._window.statusBar().showMessage(success, 6000)

    def _writing(self, path: Path) -> AbstractContextManager[None]:
        return self._trying(f"{path.name} was not written.", f"{path.name} is written.")

    def _ask_layout(self) -> bool:
        """Ask for the paper and the scale, and return False if the user cancels."""
        dialog = LayoutDialog(self._window, self._document.sheet, self.layout)
        if accepted := bool(dialog.exec()):
            self.layout = dialog.chosen
        dialog.deleteLater()
        return accepted

    def export(self, path: Path | None = None) -> None:
        filters = [f"{name} (*{ending})" for ending, (name, _) in files.FORMATS.items()]
        if path is None:
            path = self._file_actions.ask("Export", filters, f"{self._file_actions.stem}.pdf")
            if path is None or (path.suffix.lower() in files.ON_PAPER and not self._ask_layout()):
                return
        with self._writing(path):
            files.export(self._document.sheet, path, self.layout)

    def report(self, path: Path | None = None) -> None:
        suggested = f"{self._file_actions.stem} report.pdf"
        if path := path or self._file_actions.ask("Report", ["PDF report (*.pdf)"], suggested):
            with self._writing(path):
                write_report(assess(self._document.model), path)

    def handout(self, path: Path | None = None) -> None:
        suggested = f"{self._file_actions.stem} handout.pdf"
        if path := path or self._file_actions.ask("Handout", ["PDF handout (*.pdf)"], suggested):
            with self._writing(path):
                write_handout(self._document.plate, path)

    def copy(self) -> None:
        with self._trying("Nothing was copied.", "The drawing is on the clipboard."):
            files.copy(self._document.sheet, Layout("A4"))

    def print(self) -> None:
        from PySide6.QtPrintSupport import QPrintDialog, QPrinter  # slow to load

        self._file_actions.finish_typing()
        if not self._ask_layout():
            return
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        files.set_paper(printer, self.layout.millimetres)
        if QPrintDialog(printer, self._window).exec():
            printer.setFullPage(True)  # or the margins would shift the drawing
            with self._trying("Nothing was printed.", "It has gone to the printer."):
                page = Page(self._document.sheet, self.layout)
                with files.on_paper(printer) as painter:
                    page.paint(painter)

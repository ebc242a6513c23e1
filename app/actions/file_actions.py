"""New, open and save, with their dialogs and the list of recent files."""

from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox, QWidget

import statics
from statics.base.disk import reason, stamp
from statics.base.errors import as_sentence
from statics.base.progress import Cancelled

from ..base import preferences
from ..state.document import Document
from ..state.long_work import long_work
from ..state.messages import complain, question

MOST_RECENT = 8
Button = QMessageBox.StandardButton
MODELS = "Thrustline models (*.toml)"


def _suffix_in(name_filter: str) -> str:
    """The suffix that a dialog's filter names, such as ".pdf" in "PDF report (*.pdf)"."""
    return name_filter.split("*")[1].removesuffix(")")


class FileActions:
    """The commands that open and save. Each asks before it drops unsaved work."""

    def __init__(self, window: QWidget, document: Document) -> None:
        self._window = window
        self._document = document
        if document.path is not None:
            self._remember(document.path)

    @property
    def name(self) -> str:
        return self._document.path.name if self._document.path else "Untitled"

    @property
    def stem(self) -> str:
        """The model's name without its ending, from which other files' names are suggested."""
        return Path(self.name).stem

    def recent(self) -> list[Path]:
        stored = QSettings().value("recent") or []
        names = stored if isinstance(stored, list) else [stored]  # Qt unwraps a list of one
        return [Path(name) for name in names if isinstance(name, str)]

    def _remember(self, path: Path) -> None:
        paths = dict.fromkeys([path.absolute(), *self.recent()])
        QSettings().setValue("recent", [str(each) for each in paths][:MOST_RECENT])

    def finish_typing(self) -> None:
        """Put a value that is still being typed into the model."""
        if focus := QApplication.focusWidget():
            focus.clearFocus()
            focus.setFocus()

    def may_discard(self) -> bool:
        """Whether the model may be put away. The user is first offered to save any changes."""
        self.finish_typing()
        if not self._document.worth_saving:
            return True
        headline = f"Save the changes to {self.name}?"
        choices = Button.Save, Button.Discard, Button.Cancel
        answer = question(self._window, headline, "Otherwise they are lost.", *choices)
        return self.save() if answer == Button.Save else answer == Button.Discard

    def new(self, model: statics.Model) -> None:
        if self.may_discard():
            self._document.open(preferences.in_own_units(model), None)

    def ask(self, title: str, filters: list[str], suggested: str | None = None) -> Path | None:
        """Ask for a file to open or, if a name is suggested, to write. Cancelling gives None."""
        self.finish_typing()
        known = [self._document.path or Path(), *self.recent()]
        folder = next((path.parent for path in known if path.name), Path.cwd())
        dialog = QFileDialog(self._window, title, str(folder))
        dialog.setNameFilters(filters)
        if suggested is None:
            dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        else:
            dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
            dialog.setDefaultSuffix(Path(suggested).suffix)
            dialog.filterSelected.connect(lambda text: dialog.setDefaultSuffix(_suffix_in(text)))
            dialog.selectFile(Path(suggested).stem)
        chosen = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
        dialog.deleteLater()
        return chosen

    def open(self, path: Path | None = None) -> None:
        path = path or self.ask("Open", [MODELS, "All files (*)"])
        if path is None:
            return
        try:
            as_of = stamp(path)
            with long_work(self._window):
                model = statics.load(path)  # a bad file is reported before anything is asked
            if not self.may_discard():
                return
            if stamp(path) != as_of:  # the answer was to save over it
                model = statics.load(path)
        except Cancelled:
            return
        except statics.ModelError as error:
            complain(self._window, f"{path.name} cannot be opened.", str(error))
            return
        self._document.open(model, path.absolute())
        self._remember(path)

    def save(self) -> bool:
        """Save to the model's own file, and return whether it was saved."""
        path = self._document.path
        if path is not None and stamp(path) not in (None, self._document.stamp):
            headline = f"{path.name} has changed on the disk."
            text = "Replace it with your model?"
            if question(self._window, headline, text, Button.Cancel, Button.Yes) != Button.Yes:
                return False
        return self.save_as(path)

    def save_as(self, path: Path | None = None) -> bool:
        self.finish_typing()
        path = path or self.ask("Save as", [MODELS], f"{self.stem}.toml")
        if path is None:
            return False
        try:
            self._document.save(path)
        except OSError as error:
            text = f"{path}: {reason(error)}. Any old file is unchanged. Try Save As."
            complain(self._window, f"{path.name} was not saved.", text)
            return False
        except statics.ModelError as error:
            complain(self._window, f"{path.name} was not saved.", as_sentence(error))
            return False
        self._remember(path)
        return True

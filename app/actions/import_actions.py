"""Brings in pictures, drawings and points: by menu, drop or paste."""

import hashlib
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QInputDialog, QMainWindow

from statics import Model, ModelError
from statics.base import units
from statics.base.errors import as_sentence
from statics.base.progress import Cancelled
from statics.changes.records import SURVEY, UNDERLAY, WHOLE, Address
from statics.editing import underlays
from statics.editing.sections import recognised
from statics.editing.surveys.points import read_points
from statics.editing.surveys.reading import POINTS, read_linework
from statics.editing.surveys.tables import table_text
from statics.editing.tracing.underlay_tools import UNDERLAY_TOOLS
from statics.model.underlay import DRAWINGS

from ..base.folders import pasted_pictures
from ..dialogs.lengths import ask_lengths
from ..painting.pictures import levels_of, page_count
from ..panels.board import Board
from ..state.document import Document
from ..state.long_work import long_work
from ..state.messages import complain, inform
from .file_actions import FileActions

PICTURES = "Pictures and drawings (*.png *.jpg *.jpeg *.tif *.tiff *.pdf *.dxf *.svg)"
TABLES = "Tables of points (*.csv *.tsv *.txt)"
_ACROSS = "It is {:,.6g} units across. Type 1 m, 1 mm, 1 in or any other length."
NO_PART = "this text is no part. A part begins with [[part]], as it does in a model file."
ANY = "All files (*)"
# Any further notes go under the message's Details.
MOST_NOTES = 9


class ImportActions:
    """The commands that put an underlay or surveyed points beneath the model."""

    def __init__(
        self, window: QMainWindow, document: Document, board: Board, file_actions: FileActions
    ) -> None:
        self._window = window
        self._document = document
        self._board = board
        self._file_actions = file_actions

    def choose(self, kinds: str = PICTURES) -> None:
        """Ask for a file of these kinds, and bring it in."""
        title = "Points" if kinds == TABLES else "Underlay"
        if path := self._file_actions.ask(title, [kinds, ANY]):
            self.bring(path)

    def find(self) -> None:
        """Ask where an underlay's missing file has gone. It keeps its place and its scale."""
        model = self._document.model
        if model.underlay is None:
            return
        title = f"Find {Path(model.underlay.file).name}"
        if path := self._file_actions.ask(title, [PICTURES, ANY]):
            found = replace(model.underlay, file=str(path.absolute()))
            self._document.apply(replace(model, underlay=found), "Find the underlay")

    def recognise(self) -> None:
        """Make parts of the whole drawing, and say what was made."""
        try:
            with long_work(self._window):
                model, notes = recognised(self._document.model)
        except Cancelled:
            return
        self._document.apply(model, "Make parts of the section", WHOLE)
        self._board.fit()
        inform(
            self._window, notes[0], "\n\n".join(notes[1:MOST_NOTES]), "\n".join(notes[MOST_NOTES:])
        )

    def take(self, data: QMimeData | None) -> None:
        """Bring in what was dropped or pasted: a file, a table of points or a picture."""
        urls = data.urls() if data else []
        files = [Path(url.toLocalFile()) for url in urls if url.isLocalFile()]
        try:
            if files:
                self.bring(files[0])
            # A spreadsheet offers a picture of its cells too.
            elif data and data.hasText() and ("\t" in data.text() or not data.hasImage()):
                self._bring_text(data.text().replace("\r\n", "\n").replace("\r", "\n"))
            elif data and data.hasImage():
                self.bring(_saved_picture(QImage(data.imageData())))
            else:
                raise ModelError("there is no part, picture, file or table of points in it.")
        except ModelError as error:
            complain(self._window, "That cannot be brought in.", as_sentence(error))

    def bring(self, path: Path) -> None:
        """Bring in a model, points, a drawing or a picture, according to the file's ending."""
        path = path.absolute()
        ending = path.suffix.lower()
        try:
            if ending == ".toml":
                self._file_actions.open(path)
            elif ending in POINTS:
                self._bring_points(table_text(path))
            elif ending in DRAWINGS:
                self._bring_drawing(path)
            else:
                self._bring_picture(path)
        except ModelError as error:
            complain(self._window, f"{path.name} cannot be brought in.", as_sentence(error))

    def _target_model(self) -> Model:
        """The model to import into. An example that was never touched gives way to an empty one."""
        document = self._document
        if document.path is None and not document.worth_saving and document.model.parts:
            self._file_actions.new(Model(parts=()))
        return replace(document.model, study=None)

    def _apply(self, model: Model, address: Address, message: str = "") -> None:
        self._document.apply(model, "Underlay" if address == UNDERLAY else "Points", address)
        self._board.fit()
        self._window.statusBar().showMessage(message, 12_000)

    def _ask_unit(self, note: str, guess: float) -> float | None:
        """Ask how long one unit of the file is, in m. Cancelling gives None."""
        lengths = ask_lengths(self._window, "Unit", {"One unit is": guess}, note)
        return lengths[0] if lengths else None

    def _bring_text(self, text: str) -> None:
        try:
            self._bring_points(text)
        except ModelError as error:
            raise ModelError(f"{NO_PART}\n\nNor is it a table of points: {error}") from None

    def _bring_points(self, text: str) -> None:
        points, unit, notes = read_points(text)
        across = (points.max(axis=0) - points.min(axis=0)).max()
        note = f"The table does not say its unit. {_ACROSS.format(across)}"
        if unit := unit or self._ask_unit(note, units.size("m")):
            model = underlays.with_points(self._target_model(), points * unit)
            self._apply(model, SURVEY, " ".join(notes))

    def _bring_drawing(self, path: Path) -> None:
        found = read_linework(path)
        across = float((found.box[1] - found.box[0]).max())
        note = f"The drawing does not say its unit. {_ACROSS.format(across)}"
        if unit := found.unit or self._ask_unit(note, 0.001 if across > 500 else 1.0):
            size = units.metres(across * unit)
            scale = f"It is {size} across; Trace → Set Scale changes that."
            message = " ".join([scale, *found.notes, found.skipped_note])
            model = underlays.with_drawing(self._target_model(), path, found, unit)
            self._apply(model, UNDERLAY, message)

    def _bring_picture(self, path: Path) -> None:
        page = 1
        count = page_count(path)
        if count > 1:
            page, chosen = QInputDialog.getInt(
                self._window, "Page", f"Page, of {count}", 1, 1, count
            )
            if not chosen:
                return
        image = levels_of(path, page)[0]
        aspect = image.width() / image.height()
        self._apply(underlays.with_picture(self._target_model(), path, aspect, page), UNDERLAY)
        self._board.take(*UNDERLAY_TOOLS[:2])  # first the scale, and then the level


def _saved_picture(image: QImage) -> Path:
    """Write a pasted picture to a file. Saving the model later copies it beside the model."""
    digest = hashlib.sha256(bytes(image.constBits())).hexdigest()
    path = pasted_pictures() / f"pasted-{digest[:10]}.png"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise ModelError(f"it cannot be kept: {error.strerror}.") from None
    if not image.save(str(path)):
        raise ModelError(f"it cannot be kept in {path.parent}. Save it as a file, and open that.")
    return path

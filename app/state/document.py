"""The open model: its history, its selection and its file. Views redraw on its one signal."""

import functools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from statics import Model, ModelError
from statics.base import units
from statics.base.disk import stamp, write_atomically
from statics.base.errors import as_sentence
from statics.changes.records import WHOLE, Address, analysed, exists, first_selection
from statics.design.alternatives import with_ghost_as_design
from statics.editing.groups import PLACED, everything
from statics.formats.saving import Original, read_original, save_like
from statics.views.diagrams.draft import Draft
from statics.views.diagrams.joint import Pinned
from statics.views.diagrams.sheet import NO_DETAILS, Details, Sheet
from statics.views.diagrams.sheet_choice import sheet_at_once

from ..base import examples
from ..base.background import Background
from ..base.folders import pasted_pictures
from .study_runner import StudyRunner

# The hand counts as resting after this long, in ms.
REST = 100
# In a drag, the words are brought up to date this often, in ms.
READING_PACE = 125


class _Step(QUndoCommand):
    """One step of the history. With `again`, it merges into a last step of the same label."""

    def __init__(
        self, keep: Callable[[Model], None], before: Model, after: Model, label: str, again: bool
    ) -> None:
        super().__init__(label)
        self._keep = keep
        self._before = before
        self.after = after
        self.again = again

    def redo(self) -> None:
        self._keep(self.after)

    def undo(self) -> None:
        self._keep(self._before)

    def id(self) -> int:
        return 1  # Qt tries to merge only commands that have the same id

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not (isinstance(other, _Step) and other.again and other.text() == self.text()):
            return False
        self.after = other.after
        return True


def _sheet(
    model: Model, selection: Address, last: Sheet | None = None, dragged: bool = False
) -> Sheet:
    """The sheet that shows the model. The model's units become those in use."""
    focus = model.parts[selection.number].name if selection.table == "parts" else None
    load = selection.number if selection.table == "loads" else None
    with units.using(model.view.units):
        sheet = sheet_at_once(model, focus, last, dragged, load)
    units.use(model.view.units)  # only now, since a bad model changes nothing
    return sheet


def _details_of(sheet: Sheet) -> Iterator[Details | str | None]:
    """The sheet's details; or why its model is not valid, if it is a draft that was not checked."""
    try:
        yield from sheet.details()
    except ModelError as error:
        if not isinstance(sheet, Draft):
            raise
        match error.place:
            case ("part", int(number), *_):
                yield f"“{sheet.model.parts[number].name}”: {error}"
            case _:
                yield as_sentence(error)


class Document(QObject):
    """The model that a window shows.

    `kept` is the model at the present step of the history, and `model` is the one that is drawn.
    They differ only while `previewing` a drag.
    """

    changed = Signal()
    # It follows `changed`, but in a drag no oftener than words and figures can be read.
    reworded = Signal()
    # It follows `changed` when another model has taken the place of this one.
    replaced = Signal()
    # The document has caught up with its file, by reading or writing it or by the user's word.
    filed = Signal()
    # Before `changed`, when the units may have changed: text that is on show must be made again.
    units_changed = Signal()
    # `working_on` or `is_cancelled` has changed.
    progressed = Signal()
    # It says why an edit, which was too slow to check at once, has been taken back.
    refused = Signal(str)

    def __init__(self, model: Model, path: Path | None = None) -> None:
        super().__init__()
        self.history = QUndoStack(self)
        self._background = Background(self)
        self._background.progressed.connect(self._take_subject)
        # What long work is being done for the figures, if any; and whether the user has stopped it.
        self.working_on = ""
        self.is_cancelled = False
        self.study_runner = StudyRunner(self)
        self.study_runner.changed.connect(self._announce)
        self._rest = QTimer(self, singleShot=True, interval=REST)
        self._rest.timeout.connect(self._start_details)
        self._pace = QTimer(self, singleShot=True, interval=READING_PACE)
        self._pace.timeout.connect(self._reword_if_behind)
        # The sheet that was last worded.
        self._worded: Sheet | None = None
        self.open(model, path)

    def open(self, model: Model, path: Path | None) -> None:
        model = with_ghost_as_design(model)
        selection = first_selection(model)
        self.plate = _sheet(model, selection)
        self.kept = model
        self.path = path
        self.previewing = False
        self.selection = selection
        # Several records that are selected together. `selection` is then the whole model.
        self.group: tuple[Address, ...] = ()
        self.joint: Pinned | None = None
        # The latest slow figures, which may be of an earlier model.
        self.details = NO_DETAILS
        self._details_key: object = (
            object()
        )  # equals no key, so even the same model is asked about anew
        # The model as it was opened or last saved.
        self.on_disk: Model | None = model
        # Every save starts again from the text as it was read, so an undo brings comments back.
        self._original = read_original(path) if path else None
        # Every model that has been kept since, by which each comment follows its own part.
        self._versions = [model]
        self.accept_disk()
        self.history.clear()
        self.units_changed.emit()
        self._announce()
        self.replaced.emit()

    @property
    def model(self) -> Model:
        """The model that is shown, which during a drag is ahead of the one that is kept."""
        return self.plate.model

    @property
    def selected(self) -> tuple[Address, ...]:
        """All that is selected: nothing, one record, or a group."""
        return self.group if self.selection == WHOLE else (self.selection,)

    @property
    def has_drawing(self) -> bool:
        """Whether there is masonry or a frame, and so anything to export."""
        return self.plate.assessment is not None or isinstance(self.plate, Draft)

    @property
    def modified(self) -> bool:
        return not self.history.isClean()

    @property
    def worth_saving(self) -> bool:
        """Whether there is work to lose. Another view of an unsaved example is no work."""
        if not self.modified or self.path is not None or self.on_disk is None:
            return self.modified
        seen = replace(
            self.kept,
            view=self.on_disk.view,
            study=self.on_disk.study,
            construction=self.on_disk.construction,
        )
        return seen != self.on_disk

    def accept_disk(self) -> None:
        """Take the file as it is now to be known, so that saving replaces it without asking."""
        self.stamp: object = stamp(self.path) if self.path else None
        self.filed.emit()

    def lose_disk(self) -> None:
        """Note that no step of the history is what the file holds any more."""
        self.on_disk = None
        self.history.resetClean()

    def reread_text(self) -> None:
        """Take up the comments and layout that the file has now."""
        if self.path is not None:
            self._original = read_original(self.path) or self._original

    def reload(self, model: Model, as_of: object) -> None:
        """Take the model that the file held at the stamp `as_of`, as a step that can be undone."""
        self.reread_text()
        model = with_ghost_as_design(model)
        self.apply(model, "Load from the disk")
        self.on_disk = model
        self.stamp = as_of
        self.history.setClean()
        self.filed.emit()

    def recover(self, model: Model, path: Path | None, *, overtaken: bool) -> None:
        """Open recovered work. If a later save has `overtaken` it, the file counts as changed."""
        self.open(model, path)
        if overtaken:
            self.stamp = None
        self.lose_disk()

    def _announce(self) -> None:
        """Tell the views. If the slow figures are out of date, ask for them once the hand rests."""
        if self.plate.key != self._details_key:
            self._details_key = self.plate.key
            self._background.stop()
            self._rest.start()
            self._set_cancelled(False)
        # What the views show: the plate, or a scene of the model's study.
        self.sheet = self.study_runner.follow(self.plate)
        self.changed.emit()
        # The verdict never lags behind a line that has just left the stone, or come back.
        is_alike = self._worded is not None and self._worded.line_holds == self.sheet.line_holds
        if not (self.previewing and self._pace.isActive() and is_alike):
            self._reword()

    def _reword(self) -> None:
        self._worded = self.sheet
        if self.previewing:
            self._pace.start()
        else:
            self._pace.stop()
        self.reworded.emit()

    def _reword_if_behind(self) -> None:
        if self._worded is not self.sheet:
            self._reword()

    def close(self) -> None:
        """Give up the slow figures, which nothing is left to show."""
        self._rest.stop()
        self._pace.stop()
        self.study_runner.stop()
        self._background.stop()

    def _start_details(self) -> None:
        self._background.start(functools.partial(_details_of, self.plate), self._take_details)

    def _take_subject(self, subject: str) -> None:
        self.working_on = subject
        self.progressed.emit()

    def _set_cancelled(self, is_cancelled: bool) -> None:
        if is_cancelled != self.is_cancelled:
            self.is_cancelled = is_cancelled
            self.progressed.emit()

    def switch_work(self) -> None:
        """Give up the slow figures until the model changes, or take them up again."""
        if self.is_cancelled:
            self._start_details()
        else:
            self._background.stop()
        self._set_cancelled(not self.is_cancelled)

    def _take_back(self, why: str) -> None:
        """Undo an edit that has turned out to make no valid model. A drag is left to go on."""
        if not self.previewing:
            self.history.undo()
        self.refused.emit(why)

    def _take_details(self, details: Details | str) -> None:
        if isinstance(details, str):
            self._take_back(details)
            return
        # The verdict comes late among them, and the last one stands in until then.
        if details.judgement is None:
            details = replace(details, judgement=self.details.judgement)
        self.details = details
        self.plate = self.plate.settled()
        self._announce()

    def _show(self, model: Model, selection: Address) -> None:
        """Make the model's sheet. A bad model raises here, before anything has changed."""
        selection = selection if exists(model, selection) else WHOLE
        before = self.model
        if model != before or selection != self.selection:
            self.plate = _sheet(model, selection, self.plate, self.previewing)
            self.selection = selection
            # Once records come or go, the same addresses may mean others.
            if selection != WHOLE or (self.group and everything(model) != everything(before)):
                self.group = ()
            if model.view.units != before.view.units:
                self.units_changed.emit()

    def _show_all(self, model: Model, addresses: Sequence[Address]) -> None:
        """Make the model's sheet, with these records selected."""
        chosen = tuple(dict.fromkeys(addresses))
        if len(chosen) > 1:
            chosen = tuple(address for address in chosen if address.table in PLACED)
        self._show(model, chosen[0] if len(chosen) == 1 else WHOLE)
        self.group = chosen if len(chosen) > 1 else ()

    def _keep(self, model: Model) -> None:
        self._show(model, self.selection)
        self.plate.come_to_rest()
        if self.previewing and isinstance(self.plate, Draft):
            self._details_key = object()  # a fault that the drag passed over must now be heard
        self.kept = model
        self.previewing = False
        self._versions.append(model)
        self._announce()

    def select(self, address: Address, joint: Pinned | None = None) -> None:
        if address != self.selection or self.group or joint not in (None, self.joint):
            self._show_all(self.model, [address])
            self.joint = joint
            self._announce()

    def select_all(self, addresses: Sequence[Address]) -> None:
        self._show_all(self.model, addresses)
        self.joint = None
        self._announce()

    def preview(self, model: Model, select: Address | None = None) -> None:
        """Show one frame of a drag. Nothing is kept until `apply`."""
        self.previewing = True
        if model != self.model:
            self._show(model, select or self.selection)
            self._announce()

    def cancel(self) -> None:
        if self.previewing:
            self._keep(self.kept)

    def apply(
        self,
        model: Model,
        label: str,
        select: Address | list[Address] | None = None,
        *,
        again: bool = False,
    ) -> None:
        """Keep the model as a new step of the history, or with `again` as more of the last."""
        if select is None:
            self._show(model, self.selection)
        else:
            self._show_all(model, select if isinstance(select, list) else [select])
        if model == self.kept:
            self._keep(model)
        else:
            self.history.push(_Step(self._keep, self.kept, model, label, again))

    def save(self, path: Path) -> None:
        """Save the kept model, in the manner of the text that it came from.

        Raises OSError, or ModelError for an edit that was still to be checked.
        """
        self.cancel()
        if isinstance(self.plate, Draft):
            analysed(self.kept)  # or a file might be written that cannot be opened
        self._move_pasted_picture(path)
        if self._original is None and (text := examples.text_titled(self._versions[0].title)):
            self._original = Original(text)
        save_like(self._original, self.kept, path, self._versions)
        self.path = path
        self.on_disk = self.kept
        self.accept_disk()
        self.history.setClean()
        self._announce()

    def _move_pasted_picture(self, path: Path) -> None:
        """Put a pasted underlay beside the model's file, so that the two can travel together."""
        underlay = self.kept.underlay
        if underlay is None:
            return
        file = Path(underlay.file)
        if file.parent == pasted_pictures() and file.is_file():
            beside = path.absolute().with_name(file.name)
            write_atomically(beside, file.read_bytes())
            moved = replace(self.kept, underlay=replace(underlay, file=str(beside)))
            self.apply(moved, "Keep the pasted picture")

"""Writes a report or a handout as a PDF."""

from collections.abc import Iterable
from pathlib import Path

from PySide6.QtCore import QSizeF
from PySide6.QtGui import QPainter, QPdfWriter

from statics import Model, ModelError
from statics.base.disk import write_atomically
from statics.formats.report.chapters import report, title_of
from statics.results.assessment import Assessment
from statics.views.diagrams.sheet import Sheet
from statics.views.page_blocks import Block
from statics.views.teaching.handout import handout

from .bookmarks import Bookmark, with_bookmarks
from .files import pdf_of
from .pages import Pages

A4 = QSizeF(210, 297)


def _write(blocks: Iterable[Block], model: Model, title: str, path: Path) -> None:
    if path.suffix.lower() != ".pdf":
        raise ModelError(f"{path}: this is written as a PDF. End its name in .pdf.")
    listed = list(blocks)
    bookmarks: list[Bookmark] = []

    def draw(painter: QPainter, writer: QPdfWriter) -> None:
        pages = Pages(painter, listed)
        pages.paint(writer, "  ·  ".join(filter(None, [model.project, title, model.date])))
        bookmarks.extend(pages.bookmarks)

    pdf = pdf_of(title, model.author, A4, draw)
    write_atomically(path, with_bookmarks(pdf, bookmarks))


def write_report(result: Assessment, path: Path) -> None:
    _write(report(result), result.model, title_of(result.model), path)


def write_handout(sheet: Sheet, path: Path) -> None:
    _write(handout(sheet), sheet.model, sheet.model.title or "Handout", path)

"""Writes a plate in each format, and to the clipboard or a printer."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QMimeData, QPoint, QRect, QSizeF
from PySide6.QtGui import (
    QGuiApplication,
    QImage,
    QImageWriter,
    QPagedPaintDevice,
    QPageLayout,
    QPageSize,
    QPainter,
    QPdfWriter,
)
from PySide6.QtSvg import QSvgGenerator

from statics import ModelError, Result, analyse
from statics.base.disk import write_atomically
from statics.changes.records import WHOLE, first_selection
from statics.formats.assumptions import program
from statics.formats.dxf_writer import as_dxf
from statics.formats.joint_table import as_csv
from statics.views.diagrams.sheet import Sheet
from statics.views.diagrams.sheet_choice import sheet_of
from statics.views.studies.scene_sheet import still_of

from .sheet import DPI, Layout, Page

PNG_DENSITY, MOST_PIXELS = 2, 5000


def _written(write: Callable[[QBuffer], object]) -> bytes:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    write(buffer)
    return bytes(buffer.data().data())


def _svg(page: Page) -> bytes:
    def write(buffer: QBuffer) -> None:
        generator = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)  # the first version that clips
        generator.setOutputDevice(buffer)
        generator.setResolution(DPI)
        generator.setSize(page.layout.size)
        generator.setViewBox(QRect(QPoint(0, 0), page.layout.size))
        generator.setTitle(page.title)
        generator.setDescription(f"{page.words.headline} {page.words.reason}")
        with QPainter(generator) as painter:
            page.paint(painter)

    return _written(write)


def _image(page: Page) -> QImage:
    size = page.layout.size
    density = min(PNG_DENSITY, MOST_PIXELS / max(size.width(), size.height()))
    image = QImage(size * density, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(density)
    with QPainter(image) as painter:
        page.paint(painter)
    for set_dots in (image.setDotsPerMeterX, image.setDotsPerMeterY):
        set_dots(round(density * DPI / 0.0254))
    return image


def _png(page: Page) -> bytes:
    def write(buffer: QBuffer) -> None:
        writer = QImageWriter(buffer, b"png")
        if not writer.write(_image(page)):
            raise OSError(writer.errorString())

    return _written(write)


def set_paper(device: QPagedPaintDevice, millimetres: QSizeF) -> None:
    wide, ways = millimetres.width() > millimetres.height(), QPageLayout.Orientation
    size = QPageSize(millimetres.transposed() if wide else millimetres, QPageSize.Unit.Millimeter)
    layout = QPageLayout(size, ways.Landscape if wide else ways.Portrait, QMarginsF())
    layout.setMode(QPageLayout.Mode.FullPageMode)
    device.setPageLayout(layout)


@contextmanager
def on_paper(device: QPagedPaintDevice) -> Iterator[QPainter]:
    """A painter whose pixel is 1/96 inch."""
    painter = QPainter()
    if not painter.begin(device):
        raise ModelError("The printer could not be started.")
    try:
        painter.scale(device.logicalDpiX() / DPI, device.logicalDpiY() / DPI)
        yield painter
    finally:
        painter.end()


def pdf_of(title: str, millimetres: QSizeF, draw: Callable[[QPainter, QPdfWriter], None]) -> bytes:
    def write(buffer: QBuffer) -> None:
        writer = QPdfWriter(buffer)
        writer.setTitle(title)
        writer.setCreator(program())
        writer.setResolution(10 * DPI)
        set_paper(writer, millimetres)
        with on_paper(writer) as painter:
            draw(painter, writer)

    return _written(write)


def _pdf(page: Page) -> bytes:
    return pdf_of(page.title, page.layout.millimetres, lambda painter, _: page.paint(painter))


def _csv(page: Page) -> bytes:
    result = analyse(page.sheet.model)
    each = sorted(result.combinations.items(), key=lambda item: item[0] != result.combination)
    return as_csv(
        {name: found._limits.best for name, found in each if found.parts},
        {name: x._findings for name, x in result.frames.items()},
    )


FORMATS: dict[str, tuple[str, Callable[[Page], bytes]]] = {
    ".pdf": ("PDF drawing", _pdf),
    ".svg": ("SVG drawing", _svg),
    ".png": ("PNG picture", _png),
    ".dxf": ("DXF, in true units", lambda page: as_dxf(page.sheet, page.details)),
    ".csv": ("CSV table of joints", _csv),
}
ON_PAPER = ".pdf", ".svg", ".png"


def export(sheet: Sheet, path: Path, layout: Layout | None = None) -> None:
    """Write the sheet in the format that the path's ending names."""
    ending = path.suffix.lower()
    if ending not in FORMATS:
        raise ModelError(f"{path}: that is no format to export. End it in {', '.join(FORMATS)}.")
    page = Page(sheet, layout if layout and ending in ON_PAPER else Layout())
    write_atomically(path, FORMATS[ending][1](page))


def copy(sheet: Sheet, layout: Layout) -> None:
    page, data = Page(sheet, layout), QMimeData()
    data.setImageData(_image(page))
    data.setData("image/svg+xml", _svg(page))
    QGuiApplication.clipboard().setMimeData(data)


def start_fonts() -> None:
    """With no window, fonts still need an application."""
    if QGuiApplication.instance() is None:
        QGuiApplication(["thrustline"])


def export_alone(result: Result, path: Path, layout: Layout) -> None:
    start_fonts()
    model, chosen = result.model, first_selection(result.model)
    # Any other line than the safest belongs to one arch: the first.
    arches = (part.name for part in model.parts if part.spans and model.view.line != "safest")
    sheet = sheet_of(
        model, next(arches, None) if chosen == WHOLE else model.parts[chosen.number].name
    )
    if result.model.study is not None and result.parts:
        sheet = still_of(result)
    export(sheet, path, layout)

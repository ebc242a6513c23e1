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

from statics import ModelError
from statics.base.disk import write_atomically
from statics.changes.records import WHOLE, first_selection
from statics.formats.assumptions import program
from statics.formats.dxf_writer import as_dxf
from statics.formats.joint_table import as_csv
from statics.results.assessing import assess
from statics.results.assessment import Assessment
from statics.views.diagrams.sheet import Sheet
from statics.views.diagrams.sheet_choice import sheet_of
from statics.views.studies.scene_sheet import still_of

from .sheet import DPI, Layout, Page

# A PNG has this many pixels to each of the page's, up to a limit on its longer side.
PNG_DENSITY = 2
MOST_PIXELS = 5000


def _bytes_written_by(write: Callable[[QBuffer], object]) -> bytes:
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

    return _bytes_written_by(write)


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

    return _bytes_written_by(write)


def set_paper(device: QPagedPaintDevice, millimetres: QSizeF) -> None:
    """Give the device a page of this size, with no margins."""
    wide = millimetres.width() > millimetres.height()
    orientation = QPageLayout.Orientation.Landscape if wide else QPageLayout.Orientation.Portrait
    size = QPageSize(millimetres.transposed() if wide else millimetres, QPageSize.Unit.Millimeter)
    layout = QPageLayout(size, orientation, QMarginsF())
    layout.setMode(QPageLayout.Mode.FullPageMode)
    device.setPageLayout(layout)


@contextmanager
def on_paper(device: QPagedPaintDevice) -> Iterator[QPainter]:
    """Open a painter on the device, scaled so that its pixel is 1/96 inch."""
    painter = QPainter()
    if not painter.begin(device):
        raise ModelError("The printer could not be started.")
    try:
        painter.scale(device.logicalDpiX() / DPI, device.logicalDpiY() / DPI)
        yield painter
    finally:
        painter.end()


def pdf_of(
    title: str, author: str, millimetres: QSizeF, draw: Callable[[QPainter, QPdfWriter], None]
) -> bytes:
    """The bytes of a PDF with pages of this size, on which `draw` paints."""

    def write(buffer: QBuffer) -> None:
        writer = QPdfWriter(buffer)
        writer.setTitle(title)
        writer.setAuthor(author)
        writer.setCreator(program())
        writer.setResolution(10 * DPI)
        set_paper(writer, millimetres)
        with on_paper(writer) as painter:
            draw(painter, writer)

    return _bytes_written_by(write)


def _pdf(page: Page) -> bytes:
    author = page.sheet.model.author
    return pdf_of(
        page.title, author, page.layout.millimetres, lambda painter, _: page.paint(painter)
    )


def _csv(page: Page) -> bytes:
    result = assess(page.sheet.model)
    worst_first = sorted(
        result.combinations.items(), key=lambda item: item[0] != result.combination
    )
    return as_csv(
        {name: found.limits.best for name, found in worst_first if found.parts},
        {name: x.findings for name, x in result.frames.items()},
    )


# For each ending: the format's name, and the function that writes it.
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
    if layout is None or ending not in ON_PAPER:
        layout = Layout()
    _, to_bytes = FORMATS[ending]
    write_atomically(path, to_bytes(Page(sheet, layout)))


def copy(sheet: Sheet, layout: Layout) -> None:
    """Put the sheet on the clipboard, both as a picture and as SVG."""
    page = Page(sheet, layout)
    data = QMimeData()
    data.setImageData(_image(page))
    data.setData("image/svg+xml", _svg(page))
    QGuiApplication.clipboard().setMimeData(data)


def start_fonts() -> None:
    """Start the application that Qt needs for its fonts, if no window has done so."""
    if QGuiApplication.instance() is None:
        QGuiApplication(["thrustline"])


def opening_sheet(result: Assessment) -> Sheet:
    """The sheet that the window would show on opening the model."""
    model = result.model
    chosen = first_selection(model)
    focus = None
    if chosen != WHOLE:
        focus = model.parts[chosen.number].name
    elif model.view.line != "safest":
        # Any other line than the safest belongs to one arch: the first.
        focus = next((part.name for part in model.parts if part.spans), None)
    if result.model.study is not None and result.parts:
        return still_of(result)
    return sheet_of(model, focus)


def export_alone(result: Assessment, path: Path, layout: Layout) -> None:
    """Export with no window."""
    start_fonts()
    export(opening_sheet(result), path, layout)

"""Writes a plate as SVG or PNG."""

from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QPoint, QRect
from PySide6.QtGui import QGuiApplication, QImage, QImageWriter, QPainter
from PySide6.QtSvg import QSvgGenerator

from app.export.sheet import paint_sheet, sheet_size
from statics import ModelError, Result
from statics.diagrams.plate import Plate
from statics.diagrams.sheet import Details, Sheet
from statics.diagrams.still import Still
from statics.files.disk import write_atomically
from statics.studies.catalogue import filmed
from statics.studies.film import Film

FORMATS = {".svg": "SVG drawing", ".png": "PNG picture"}
PNG_DENSITY = 2


def _svg(plate: Sheet, details: Details, buffer: QBuffer) -> None:
    generator = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)  # the first version that clips
    generator.setOutputDevice(buffer)
    generator.setResolution(96)
    generator.setSize(sheet_size(plate, details))
    generator.setViewBox(QRect(QPoint(0, 0), sheet_size(plate, details)))
    generator.setTitle(plate.model.title or "Line of thrust")
    generator.setDescription(f"{plate.words.headline} {plate.words.reason}")
    with QPainter(generator) as painter:
        paint_sheet(painter, plate, details)


def _png(plate: Sheet, details: Details, buffer: QBuffer) -> None:
    image = QImage(sheet_size(plate, details) * PNG_DENSITY, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(PNG_DENSITY)
    with QPainter(image) as painter:
        paint_sheet(painter, plate, details)
    writer = QImageWriter(buffer, b"png")
    if not writer.write(image):
        raise OSError(writer.errorString())


def export(plate: Sheet, path: Path) -> None:
    """Write the plate in the format that the path's ending names."""
    ending = path.suffix.lower()
    if ending not in FORMATS:
        raise ModelError(f"{path}: that is no format to export. End it in {' or '.join(FORMATS)}.")
    plate = plate.settled()
    if type(plate) is Sheet:
        raise ModelError("The sheet is empty, so there is nothing to export.")
    if plate.failure is not None:
        raise plate.failure
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    (_svg if ending == ".svg" else _png)(plate, plate.all_details(), buffer)
    write_atomically(path, bytes(buffer.data().data()))


def export_alone(result: Result, path: Path) -> None:
    """Export with no window. Fonts need an application, though."""
    if QGuiApplication.instance() is None:
        QGuiApplication(["thrustline"])
    # Any other line than the safest belongs to one arch: the first.
    first = next((part.name for part in result.model.parts if part.spans), None)
    sheet: Sheet = Plate(result, None if result.model.view.line == "safest" else first)
    if (study := result.model.study) is not None:
        *_, film = filmed(result._loading, study)
        assert isinstance(film, Film)
        sheet = Still(result.model, film, film.index(study.at))
    export(sheet, path)

"""Reads a picture, or a page of a PDF. Error messages leave the file's name to the caller."""

import functools
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QImage, QImageReader

from statics import ModelError

MOST_PIXELS = 150_000_000
# Qt paints no larger picture.
LONGEST_SIDE = 32_000
# A page of a PDF is rendered with so many pixels along its longer side.
PDF_SIDE = 5000


def page_count(path: Path) -> int:
    """The number of pages in a PDF. Any other file counts as one page."""
    if path.suffix.lower() != ".pdf":
        return 1
    import pypdfium2  # slow to load

    try:
        with pypdfium2.PdfDocument(path) as document:
            return len(document)
    except (pypdfium2.PdfiumError, OSError):
        raise ModelError("it is damaged, cut short or locked by a password.") from None


def _pdf_page(path: Path, number: int) -> QImage:
    import pypdfium2

    if number > (count := page_count(path)):
        pages = "page" if count == 1 else "pages"
        raise ModelError(f"it has only {count} {pages}.")
    try:
        with pypdfium2.PdfDocument(path) as document:
            page = document[number - 1]
            bitmap = page.render(
                scale=PDF_SIDE / max(page.get_size()), rev_byteorder=True, prefer_bgrx=True
            )
            sizes = bitmap.width, bitmap.height, bitmap.stride
            return QImage(bytes(bitmap.buffer), *sizes, QImage.Format.Format_RGBX8888).copy()
    except (pypdfium2.PdfiumError, ValueError):
        raise ModelError(f"page {number} is damaged.") from None


def _image(path: Path, page: int) -> QImage:
    reader = QImageReader(str(path))
    reader.setDecideFormatFromContent(True)
    reader.setAutoTransform(True)  # a camera's rotation tag
    reader.setAllocationLimit(8 * MOST_PIXELS // 2**20)
    if bytes(reader.format().data()).startswith(b"svg"):  # Qt would follow its links
        raise ModelError("it is an SVG drawing. Give it the ending .svg.")
    if page > 1 and not reader.jumpToImage(page - 1):
        raise ModelError(f"it has no page {page}.")
    width, height = reader.size().width(), reader.size().height()
    if width * height > MOST_PIXELS or max(width, height) > LONGEST_SIDE:
        raise ModelError(
            f"it has {width:,} × {height:,} pixels. Crop or shrink it to "
            f"{MOST_PIXELS // 10**6} megapixels, and {LONGEST_SIDE:,} a side."
        )
    if (image := reader.read()).isNull():
        raise ModelError("it is no picture, or is cut short. Use PNG, JPEG, TIFF, PDF, DXF or SVG.")
    return image


@functools.lru_cache(maxsize=1)
def _levels(path: Path, page: int, *_file_version: int) -> list[QImage]:
    """Read and halve the picture. The file's time and size serve only as the cache's key."""
    read = _pdf_page if path.suffix.lower() == ".pdf" else _image
    levels = [read(path, page)]
    while max(levels[-1].width(), levels[-1].height()) > 1000:
        size = (levels[-1].size() / 2).expandedTo(QSize(1, 1))
        levels.append(levels[-1].scaled(size, mode=Qt.TransformationMode.SmoothTransformation))
    return levels


def levels_of(path: Path, page: int) -> list[QImage]:
    """The picture at full size, followed by copies that are each half as large as the last."""
    if not path.is_file():
        raise ModelError("there is no such file.")
    status = path.stat()
    return _levels(path, page, status.st_mtime_ns, status.st_size)

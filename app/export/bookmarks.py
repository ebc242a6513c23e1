"""Gives a PDF its bookmarks, which Qt cannot write."""

import io
from collections.abc import Sequence
from typing import NamedTuple

from .sheet import DPI

POINTS_IN_INCH = 72


class Bookmark(NamedTuple):
    title: str
    # 1 for a chapter. One of level 2 lies within the last chapter, if there is one.
    level: int
    # The page, from 0, and the pixels from its top.
    page: int
    y: float


def with_bookmarks(pdf: bytes, bookmarks: Sequence[Bookmark]) -> bytes:
    """The same PDF with these bookmarks, which a viewer shows as it opens."""
    from pypdf import PdfWriter  # slow to load
    from pypdf.generic import Fit

    writer = PdfWriter(clone_from=io.BytesIO(pdf))
    chapter = None
    for title, level, page, y in bookmarks:
        top = float(writer.pages[page].mediabox.top) - y * POINTS_IN_INCH / DPI
        parent = chapter if level > 1 else None
        item = writer.add_outline_item(
            title=title, page_number=page, parent=parent, fit=Fit.xyz(top=top), is_open=False
        )
        if level == 1:
            chapter = item
    writer.page_mode = "/UseOutlines"
    written = io.BytesIO()
    writer.write(written)
    return written.getvalue()

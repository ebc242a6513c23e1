"""Reads back a PDF that the program has written."""

import pypdfium2


def pages_of(path):
    """The text of each page, with single spaces."""
    with pypdfium2.PdfDocument(path) as document:
        return [" ".join(page.get_textpage().get_text_range().split()) for page in document]


def bookmarks_of(path):
    """The title, the depth and the page of each bookmark. Both count from 0."""
    with pypdfium2.PdfDocument(path) as document:
        return [(x.get_title(), x.level, x.get_dest().get_index()) for x in document.get_toc()]


def text_of(path):
    return " ".join(pages_of(path))

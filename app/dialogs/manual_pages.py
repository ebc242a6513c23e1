"""The pages of the installed manual, each set as a document that Qt can show."""

import re
from collections.abc import Iterator
from importlib import resources
from importlib.resources.abc import Traversable

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import (
    QFontDatabase,
    QImage,
    QTextBlock,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextFrameFormat,
    QTextTable,
)

from ..base.theme import Theme, serif

# The order of reading. A page that is not named here comes after these.
_ORDER = (
    *("window", "tutorial-sketching", "tutorial-teaching", "tutorial-checking", "editing"),
    *("diagrams", "sections", "vaults", "walls", "doubts", "joints", "collapse", "roofs"),
    *("surveys", "drawings", "teaching", "format", "scripting", "theory", "validation", "speed"),
)
# These are for programmers, and come last.
_LAST = "building", "contributing", "architecture"
# In pixels.
TEXT_SIZE = 16
CODE_SIZE = 13
MARGIN = 28
_HEADING_SIZES = {1: 30, 2: 22}
# Qt's own reading of HTML would swallow text such as <name>.
_DIALECT = (
    QTextDocument.MarkdownFeature.MarkdownDialectGitHub
    | QTextDocument.MarkdownFeature.MarkdownNoHTML
)


def _folder() -> Traversable:
    return resources.files("thrustline.manual")


def _source(name: str) -> str:
    return (_folder() / name).read_text(encoding="utf-8")


def titles() -> dict[str, str]:
    """The title of each page by its file's name, in the order of reading."""
    places = {f"{stem}.md": place for place, stem in enumerate((*_ORDER, "*", *_LAST))}
    names = sorted(file.name for file in _folder().iterdir() if file.name.endswith(".md"))
    names.sort(key=lambda name: places.get(name, places["*.md"]))
    return {name: _source(name).partition("\n")[0].lstrip("# ") for name in names}


def has_words(name: str, words: str) -> bool:
    """Whether a page says this, in any case."""
    document = QTextDocument()
    document.setMarkdown(_source(name), _DIALECT)
    return not document.find(words).isNull()


def _anchor(heading: str) -> str:
    """The name by which a link finds a heading, as GitHub makes it."""
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")


class ManualPage(QTextDocument):
    """One page in the colours of a theme, with its pictures no wider than `width` pixels."""

    def __init__(self, name: str, theme: Theme, width: float, density: float) -> None:
        super().__init__()
        self._theme = theme
        self._room = max(width - 2 * MARGIN - 4, 100)
        self._density = density
        # The place in the text of each heading, by its anchor.
        self.headings: dict[str, int] = {}
        self.setUndoRedoEnabled(False)
        self.setDefaultFont(serif(TEXT_SIZE))
        self.setMarkdown(_source(name), _DIALECT)
        self.setDocumentMargin(MARGIN)
        self.setIndentWidth(26)
        for block in list(self._blocks()):
            self._set_block(block)
        for frame in self.rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                self._set_table(frame)

    def _blocks(self) -> Iterator[QTextBlock]:
        block = self.begin()
        while block.isValid():
            yield block
            block = block.next()

    def _set_block(self, block: QTextBlock) -> None:
        cursor = QTextCursor(block)
        form = block.blockFormat()
        level = form.headingLevel()
        is_code = form.hasProperty(QTextFormat.Property.BlockCodeLanguage)
        in_table = cursor.currentTable() is not None
        if level:
            self.headings.setdefault(_anchor(block.text()), block.position())
            form.setTopMargin(0 if level == 1 else 24)
            form.setBottomMargin(8)
        elif is_code:
            form.setBackground(self._theme.colour("panel"))
            form.setNonBreakableLines(False)
        elif not in_table:
            form.setTopMargin(4 if block.textList() else 10)
            form.setBottomMargin(4 if block.textList() else 10)
        cursor.setBlockFormat(form)
        size = TEXT_SIZE - 2 if in_table else TEXT_SIZE
        if level:
            size = _HEADING_SIZES.get(level, TEXT_SIZE + 2)
        runs = [(run.start, run.length, QTextCharFormat(run.format)) for run in block.textFormats()]
        for start, length, letters in runs:
            cursor.setPosition(block.position() + start)
            cursor.setPosition(cursor.position() + length, QTextCursor.MoveMode.KeepAnchor)
            if letters.isImageFormat():
                cursor.setCharFormat(self._picture(letters))
            else:
                cursor.setCharFormat(self._lettered(letters, size, is_code=is_code))

    def _lettered(self, letters: QTextCharFormat, size: int, *, is_code: bool) -> QTextCharFormat:
        letters.clearProperty(QTextFormat.Property.FontSizeAdjustment)
        letters.clearProperty(QTextFormat.Property.FontPointSize)
        if is_code or letters.fontFixedPitch():
            fixed = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
            letters.setFontFamilies([fixed.family(), "DejaVu Sans Mono"])
            size -= TEXT_SIZE - CODE_SIZE
        letters.setProperty(QTextFormat.Property.FontPixelSize, size)
        if letters.anchorHref().startswith("../"):
            # It leads to a file of the source, which is not installed.
            letters.setAnchor(False)
            letters.clearProperty(QTextFormat.Property.AnchorHref)
            letters.clearForeground()
            letters.setFontUnderline(False)
        elif letters.isAnchor():
            letters.setForeground(self._theme.colour("thrust"))
        return letters

    def _picture(self, letters: QTextCharFormat) -> QTextCharFormat:
        """Load a picture at the size that it is shown, since Qt would shrink it coarsely."""
        form = letters.toImageFormat()
        image = QImage.fromData(_folder().joinpath(*form.name().split("/")).read_bytes())
        width = min(self._room, image.width())
        smooth = Qt.TransformationMode.SmoothTransformation
        image = image.scaledToWidth(round(width * self._density), smooth)
        self.addResource(QTextDocument.ResourceType.ImageResource, QUrl(form.name()), image)
        form.setWidth(width)
        form.setHeight(image.height() / self._density)
        return form

    def _set_table(self, table: QTextTable) -> None:
        form = table.format()
        form.setBorder(1)
        form.setBorderCollapse(True)
        form.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
        form.setBorderBrush(self._theme.colour("rule"))
        form.setCellSpacing(0)
        form.setCellPadding(6)
        form.setTopMargin(8)
        form.setBottomMargin(8)
        table.setFormat(form)
        for column in range(table.columns()):
            cell = table.cellAt(0, column)
            shaded = cell.format()
            shaded.setBackground(self._theme.colour("panel"))
            cell.setFormat(shaded)

"""Splits text into rows of cells, and reads numbers however they are spelled."""

import contextlib
import csv
import re
import unicodedata
from pathlib import Path
from typing import NamedTuple

from statics.base.disk import MOST_BYTES, decode, read_bytes
from statics.base.errors import ModelError
from statics.base.fields import shown

_NUMBER = re.compile(r"[-+]?(\d[\d.,' ]*|[.,]\d+)([eE][-+]?\d+)?")
_DECIMAL_COMMA = re.compile(r"[-+]?[\d.']+,\d+([eE][-+]?\d+)?")
# A quote opens a cell only at its start: elsewhere it may stand for inches.
_QUOTED_CELL = re.compile(r'(?<![^\n\t;|, ])"(?:[^"]|"")*"')
# A spreadsheet's error, such as #N/A or #DIV/0!, is a bad cell and no comment.
_COMMENT = re.compile(r"\s*(#(?!N/A|NV\b|[A-Z/0]+[!?])|//|sep=|```)")
_TYPOGRAPHY = str.maketrans({"−": "-", "–": "-", "’": "'", "\u200b": None, "\ufeff": None})


class Row(NamedTuple):
    """A row of a table that holds anything."""

    # The number of the line that it starts on.
    line: int
    cells: list[str]
    is_comment: bool = False


def table_text(path: Path) -> str:
    """Return the text of a table's file, in whichever encoding it is."""
    data = read_bytes(path, MOST_BYTES)
    try:
        return decode(data)
    except ModelError:
        if b"\0" in data:
            raise
    # Numbers are written alike in every code page, so one that cannot be told does no harm.
    return data.decode("ascii", errors="replace")


def is_number(cell: str) -> bool:
    """True if the cell looks like a number, with any marks for decimals and thousands."""
    return _NUMBER.fullmatch(cell) is not None


def split_table(text: str) -> tuple[str, list[Row]]:
    """Return the delimiter that the text uses, and its rows."""
    text = unicodedata.normalize("NFKC", text).translate(_TYPOGRAPHY)
    text = re.sub(r"\r\n?", "\n", text)
    delimiter = _delimiter_of(text)
    # The blank line at the end is taken into a cell only if a quote is left open.
    lines = [line.strip(" ") + "\n" for line in text.split("\n")] + ["\n"]
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    rows = []
    start = 1
    try:
        for cells in reader:
            if cells and reader.line_num == len(lines):
                raise ModelError(f"line {start} opens a quote that is never closed. Remove it.")
            cells = [cell.strip() for cell in cells]
            if any(cells):
                rows.append(Row(start, cells, _is_comment(lines[start - 1])))
            start = reader.line_num + 1
    except csv.Error as error:
        raise ModelError(f"it is not a table: {error}.") from None
    return delimiter, rows


def _is_comment(line: str) -> bool:
    return _COMMENT.match(line) is not None


def _delimiter_of(text: str) -> str:
    # What is quoted is replaced by a digit, so that it still counts as data.
    lines = _QUOTED_CELL.sub("0", text).split("\n")
    data = [line.strip(" ") for line in lines if re.search(r"\d", line) and not _is_comment(line)]

    def splits_most_lines(mark: str) -> bool:
        return 2 * sum(mark in line for line in data) > len(data)

    for mark in "\t;|":
        if splits_most_lines(mark):
            return mark
    return "," if splits_most_lines(",") and not _is_spaced(data) else " "


def _is_spaced(lines: list[str]) -> bool:
    """True if spaces part the cells, and any commas could be decimal ones."""
    words_by_line = [line.split() for line in lines]
    if any(word.count(",") > 1 for words in words_by_line for word in words):
        return False
    # The last lines are asked, since the first may be a title.
    return all(
        len(words) > 1 and all(_DECIMAL_COMMA.fullmatch(word) for word in words if "," in word)
        for words in words_by_line[-3:]
    )


def has_decimal_comma(cells: list[str], delimiter: str) -> bool:
    """Tell from the cells whether commas are decimal. If nothing tells, raise ModelError."""
    for mark in ",.":
        if any(_must_be_decimal(mark, cell) for cell in cells):
            return mark == ","
    doubtful = next((cell for cell in cells if cell.count(",") == 1), None)
    # A spreadsheet parts its cells by semicolons where the comma is decimal.
    if doubtful and delimiter != ";":
        raise ModelError(
            f"the comma in {doubtful} could be decimal or one of thousands. Write a point, or none."
        )
    return doubtful is not None


def _must_be_decimal(mark: str, cell: str) -> bool:
    """True if the mark stands in the cell where one of thousands could not."""
    if cell.count(mark) != 1 or not is_number(cell):
        return False
    before, after = cell.lstrip("+-").split(mark)
    if re.search(r"[.,]", after):
        return False
    return not (re.fullmatch(r"[1-9]\d{0,2}", before) and re.fullmatch(r"\d{3}", after))


def number_in(cell: str, line: int, *, decimal_comma: bool) -> float:
    """Return the cell's number. If it holds none, raise a ModelError that names the line."""
    thousands, decimal = (".", ",") if decimal_comma else (",", ".")
    # A space or an apostrophe may part groups of three digits.
    text = re.sub(r"[' ](?=\d{3}(?!\d))", "", cell)
    if re.fullmatch(rf"[-+]?[1-9]\d{{0,2}}(\{thousands}\d{{3}})+(\{decimal}\d*)?", text):
        text = text.replace(thousands, "")
    if is_number(cell):
        with contextlib.suppress(ValueError):
            return float(text.replace(decimal, "."))
    raise ModelError(f"line {line}: {shown(cell)} is not a number. Mend or remove that row.")

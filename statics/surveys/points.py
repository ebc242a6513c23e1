"""Reads surveyed points from CSV, or from cells pasted out of a spreadsheet."""

import csv
import re
import unicodedata

import numpy as np

from statics.errors import ModelError
from statics.fields import MOST_CORNERS, shown, spelling
from statics.geometry import Floats
from statics.units import SIZES

_ACROSS = ("x", "east", "easting", "offset")
_UP = ("z", "height", "h", "level", "y", "north", "northing")
_NUMBER = re.compile(r"[-+]?(\d[\d.,' ]*|[.,]\d+)([eE][-+]?\d+)?")
_HEADING = re.compile(r"([^\W\d_]+)[\W_]*(?:in[\W_]+)?([a-z]*)\W*")


def _rows(text: str) -> tuple[str, list[tuple[int, list[str]]]]:
    """The delimiter, and each line that holds anything, with its number."""
    lines = unicodedata.normalize("NFKC", text).replace("−", "-").split("\n")
    data = [line for line in lines if re.search(r"\d", line) and not line.lstrip().startswith("#")]

    def splits(mark: str) -> bool:
        return 2 * sum(mark in re.sub(r'"[^"]*"', "", line).strip(" ") for line in data) > len(data)

    spaced = all(re.fullmatch(r"\s*(\S*[^\s,] +)+\S+\s*", line) for line in data[-3:])
    mark = next(
        (x for x in "\t;|" if splits(x)),
        "," if splits(",") and not (spaced and _commas_are_decimal(data)) else " ",
    )
    try:
        rows = [
            (
                number,
                [
                    cell.strip()
                    for cell in next(
                        csv.reader([line.strip(" ")], delimiter=mark, skipinitialspace=True), []
                    )
                ],
            )
            for number, line in enumerate(lines, start=1)
            if not line.lstrip().startswith(("#", "sep="))
        ]
    except csv.Error as error:
        raise ModelError(f"it is not a table: {error}.") from None
    return mark, [(number, cells) for number, cells in rows if any(cells)]


def _commas_are_decimal(lines: list[str]) -> bool:
    return all(word.count(",") <= 1 for line in lines for word in line.split())


def _number(cell: str, line: int, comma: bool) -> float:
    text = re.sub(r"[' ]", "", cell) if _NUMBER.fullmatch(cell) else "?"
    thousands, point = (".", ",") if comma else (",", ".")
    if re.fullmatch(rf"[-+]?\d{{1,3}}(\{thousands}\d{{3}})+(\{point}\d*)?", text):
        text = text.replace(thousands, "")
    try:
        return float(text.replace(",", ".") if comma else text)
    except ValueError:
        raise ModelError(
            f"line {line}: {shown(cell)} is not a number. Mend or remove that row."
        ) from None


def _decimal_comma(cells: list[str], mark: str) -> bool:
    """Told from any cell in which a comma or a point cannot be one of thousands."""
    for separator in ",.":
        if any(
            re.search(
                rf"\{separator}(\d{{0,2}}|\d{{4,}})$|(\b0|\d{{4}})\{separator}\d+$|[.,]\d+\{separator}\d+$",
                x,
            )
            and x.count(separator) == 1
            for x in cells
        ):
            return separator == ","
    if mark != ";" and (doubtful := next((x for x in cells if x.count(",") == 1), None)):
        raise ModelError(
            f"the comma in {doubtful} could be decimal or one of thousands. Write a point, or none."
        )
    return any(x.count(",") == 1 for x in cells)


def _columns(headings: list[str], rows: list[list[str]]) -> tuple[int, int, float | None]:
    """Those of x and y, and their unit in m if the headings give one."""
    matches = [_HEADING.fullmatch(spelling(heading)) for heading in headings]
    named = {match[1]: (i, match[2]) for i, match in enumerate(matches) if match}
    # Of a survey in three dimensions, the plan direction that the section runs in.
    across = [
        named[x]
        for x in (*_ACROSS, *(("y", "north", "northing") if "z" in named else ()))
        if x in named
    ]
    varied = [x for x in across if len({tuple(row[x[0] : x[0] + 1]) for row in rows}) > 1] or across
    ups = [named[x] for x in _UP if x in named and named[x] not in varied[:1]]
    ups = [x for x in ups if len({tuple(row[x[0] : x[0] + 1]) for row in rows}) > 1] or ups
    if varied and ups:
        (x, unit), (y, other) = varied[0], ups[0]
        if unit and other and unit != other:
            raise ModelError(f"x is in {unit} and y in {other}. Give both in one unit.")
        return x, y, SIZES["m"].get(unit or other)
    numeric = max(([i for i, x in enumerate(row) if _NUMBER.fullmatch(x)] for row in rows), key=len)
    counting = [row[numeric[0] :][:1] for row in rows] == [
        [str(i)] for i in range(1, len(rows) + 1)
    ]
    if len(numeric) - (counting and len(numeric) > 2) != 2:
        raise ModelError("it has more than two columns of numbers. Head the right ones x and y.")
    return numeric[-2], numeric[-1], None


def read_points(text: str) -> tuple[Floats, float | None]:
    """The points, and the size of their unit in m if the table says."""
    mark, rows = _rows(text)
    first = next(
        (
            i
            for i, (_, cells) in enumerate(rows)
            if sum(bool(_NUMBER.fullmatch(x)) for x in cells) >= 2
        ),
        None,
    )
    if first is None:
        raise ModelError("no row holds two numbers. Give x and y in two columns.")
    # A first row with one bad cell is no title, and must not be dropped as one.
    while (
        first
        and len(rows[first - 1][1]) == len(rows[first][1])
        and any(map(_NUMBER.fullmatch, rows[first - 1][1]))
    ):
        first -= 1
    if len(rows) - first > MOST_CORNERS:
        raise ModelError(f"it has over {MOST_CORNERS:,} points, the limit. Thin them out.")
    headings = next(
        (cells for _, cells in rows[:first][::-1] if "x" in [spelling(c)[:1] for c in cells]),
        rows[first - 1][1] if first else [],
    )
    data = [
        (line, cells)
        for line, cells in rows[first:]
        if cells != headings and spelling(cells[0]) not in ("total", "sum")
    ]
    x, y, unit = _columns(headings, [cells for _, cells in data])
    for line, cells in data:
        if len(cells) <= max(x, y) or (mark == "," and headings and any(cells[len(headings) :])):
            raise ModelError(
                f"line {line} has {len(cells)} cells, unlike the others. Mend or remove it."
            )
    comma = _decimal_comma([cells[i] for _, cells in data for i in (x, y)], mark)
    points = np.array([[_number(cells[i], line, comma) for i in (x, y)] for line, cells in data])
    if not (np.abs(points) < 1e12).all():
        raise ModelError("it holds a number too large to be a coordinate.")
    return points, unit

"""Reads surveyed points from CSV, or from cells pasted out of a spreadsheet."""

import itertools
from typing import NamedTuple

import numpy as np

from statics.base.errors import ModelError
from statics.base.fields import MOST_CORNERS, spelling
from statics.base.geometry import Floats
from statics.editing.surveys import planes
from statics.editing.surveys.headings import Column, coordinate_columns, unit_of
from statics.editing.surveys.tables import Row, has_decimal_comma, is_number, number_in, split_table

_LARGEST_COORDINATE = 1e12
# Three columns with no headings are taken for coordinates only if the points lie in a plane to
# within this share of the section's lesser size.
_THICKEST_UNHEADED = 0.05
# Points lie on a line if their spread across it is less than this share of that along it.
_THICKEST_LINE = 0.02


class SurveyedPoints(NamedTuple):
    """The points of a table, in the plane of their section."""

    points: Floats
    # The metres in their unit, if the table says.
    unit: float | None
    # Whole sentences that the user should see.
    notes: list[str]


def read_points(text: str) -> SurveyedPoints:
    """Read a table of points in two dimensions or three. A bad one raises ModelError."""
    delimiter, rows = split_table(text)
    headings, data = _headings_and_data(rows, delimiter)
    columns = coordinate_columns(headings)
    if len(columns) == 3:
        # A list of points in two dimensions may keep an empty column for the third.
        columns = [column for column in columns if any(_cells_at(column.place, data))]
        if len(columns) < 2:
            raise _no_numbers()
    places = [column.place for column in columns] or _unheaded_places(data)
    unit = unit_of(columns)
    _check_widths(data, headings, places, delimiter)
    points = _coordinates(data, places, delimiter)
    notes = _skipped_notes(rows)
    if len(places) == 2:
        if _is_plan_of_section(points, data):
            notes.append("The points lie nearly on one line. If a column holds heights, head it Z.")
        return SurveyedPoints(points, unit, notes)

    plane = planes.nearest_plane(points)
    if not columns:
        if not _is_plainly_a_section(points, plane):
            raise _unknown_columns()
        notes.append("The three columns of numbers are taken as east, north and height.")
    if plane.is_upright or plane.thickness(points) > 0:
        notes += planes.scatter_notes(points, plane, unit)
    return SurveyedPoints(points @ plane.axes, unit, notes)


def _headings_and_data(rows: list[Row], delimiter: str) -> tuple[list[str], list[Row]]:
    """Return the headings, if there are any, and the rows of points. Titles are left out."""
    body = [row for row in rows if not row.is_comment]
    first = _first_data_row(body)
    start = body[first].line
    headings = body[first - 1].cells if first else []
    # The headings may be written as a comment, or have a row of units below them.
    for above in reversed([row for row in rows if row.line < start]):
        cells = _headings_in(above, delimiter)
        if columns := coordinate_columns(cells):
            headings = cells
            below = [row for row in body if above.line < row.line < start]
            meant = [row.line for row in below if _is_meant_for_point(row, columns)]
            start = min(meant, default=start)
            break
    # A long table may repeat its headings on each page.
    data = [row for row in body if row.line >= start and row.cells != headings]
    data = [row for row in data if not _is_total(row)]
    if len(data) > MOST_CORNERS:
        raise ModelError(f"it has over {MOST_CORNERS:,} points, the limit. Thin them out.")
    if not data:
        raise _no_numbers()
    return headings, data


def _is_total(row: Row) -> bool:
    return spelling(row.cells[0]) in ("total", "sum")


def _number_count(row: Row) -> int:
    return sum(map(is_number, row.cells))


def _first_data_row(rows: list[Row]) -> int:
    counts = [_number_count(row) for row in rows]
    if max(counts, default=0) < 2:
        # These will be refused, but by a message that shows one of them.
        counts = [sum(map(_has_digit, row.cells)) for row in rows]
    first = next((place for place, count in enumerate(counts) if count >= 2), None)
    if first is None:
        raise _no_numbers()
    # A first row with one bad cell is no title, and must not be dropped as one.
    while first and counts[first - 1] and len(rows[first - 1].cells) == len(rows[first].cells):
        first -= 1
    return first


def _has_digit(cell: str) -> bool:
    return any(letter.isdigit() for letter in cell)


def _is_meant_for_point(row: Row, columns: list[Column]) -> bool:
    """True if the row was meant for a point, however badly its coordinates are written."""
    return all(_has_digit(_cells_at(column.place, [row])[0]) for column in columns)


def _headings_in(row: Row, delimiter: str) -> list[str]:
    if delimiter != " ":
        return row.cells
    # Here a comment's mark and a unit in brackets have been taken for cells of their own.
    headings: list[str] = []
    for cell in row.cells:
        if headings and cell.startswith(("[", "(")):
            headings[-1] += cell
        elif headings or cell not in ("#", "//"):
            headings.append(cell)
    return headings


def _cells_at(place: int, data: list[Row]) -> list[str]:
    return [row.cells[place] if place < len(row.cells) else "" for row in data]


def _unheaded_places(data: list[Row]) -> list[int]:
    """Return the places of the columns of numbers, less any that numbers the points."""
    by_row = ([place for place, cell in enumerate(row.cells) if is_number(cell)] for row in data)
    places = max(by_row, key=len)
    if len(places) > 2 and _numbers_the_points(data, places):
        places = places[1:]
    if len(places) < 2:
        raise _no_numbers()
    if len(places) > 3:
        raise _unknown_columns()
    return places


def _numbers_the_points(data: list[Row], places: list[int]) -> bool:
    """True if the first column of numbers is no coordinate."""
    cells = _cells_at(places[0], data)
    if not all(cell.isdecimal() and len(cell) < 20 for cell in cells):
        return False
    steps = [int(after) - int(before) for before, after in itertools.pairwise(cells)]
    if len(places) > 3:
        return all(step > 0 for step in steps)
    # Beside a column that never changes, it must be a coordinate for there to be a section.
    others_vary = all(len(set(_cells_at(place, data))) > 1 for place in places[1:])
    return others_vary and all(step == 1 for step in steps)


def _is_plainly_a_section(points: Floats, plane: planes.Plane) -> bool:
    if len(points) < 4:  # So few lie near some plane by chance.
        return False
    if not plane.is_upright:
        return plane.thickness(points) == 0
    lesser_size = np.ptp(points @ plane.axes, axis=0).min()
    return bool(plane.thickness(points) <= _THICKEST_UNHEADED * lesser_size)


def _is_plan_of_section(points: Floats, data: list[Row]) -> bool:
    """True if two coordinates give only a line, and the table has more numbers to offer."""
    if len(points) < 3 or _number_count(data[0]) < 3:
        return False
    along, across = np.linalg.svd(points - points.mean(axis=0), compute_uv=False)
    return bool(across <= _THICKEST_LINE * along)


def _check_widths(data: list[Row], headings: list[str], places: list[int], delimiter: str) -> None:
    """Refuse rows whose cells cannot be matched with the columns."""
    widest = max(len(row.cells) for row in data)
    if delimiter == " " and len(headings) > widest and coordinate_columns(headings):
        raise ModelError("it has more headings than columns. Give each heading as one word.")
    for row in data:
        is_short = len(row.cells) <= max(places)
        # Decimal commas between commas make too many cells.
        is_long = delimiter == "," and bool(headings) and any(row.cells[len(headings) :])
        if is_short or is_long:
            raise ModelError(
                f"line {row.line} has {len(row.cells)} cells, unlike the others. Mend or remove it."
            )


def _coordinates(data: list[Row], places: list[int], delimiter: str) -> Floats:
    comma = has_decimal_comma([row.cells[place] for row in data for place in places], delimiter)
    points = np.array(
        [
            [number_in(row.cells[place], row.line, decimal_comma=comma) for place in places]
            for row in data
        ]
    )
    if not (np.abs(points) < _LARGEST_COORDINATE).all():
        raise ModelError("it holds a number too large to be a coordinate.")
    return points


def _skipped_notes(rows: list[Row]) -> list[str]:
    """Say which comments and totals look like points, in case they were meant for points."""
    like_points = [row for row in rows if _number_count(row) >= 2]
    lines_by_kind = {
        "row marked as a comment": [row.line for row in like_points if row.is_comment],
        "row of totals": [row.line for row in like_points if _is_total(row) and not row.is_comment],
    }
    return [
        f"Skipped: {len(lines)} × {kind}, the first on line {lines[0]}."
        for kind, lines in lines_by_kind.items()
        if lines
    ]


def _no_numbers() -> ModelError:
    return ModelError("no row holds two numbers. Give x and y in two columns.")


def _unknown_columns() -> ModelError:
    return ModelError(
        "it has more than two columns of numbers. "
        "Head the right ones x and y, or Easting, Northing and Height."
    )

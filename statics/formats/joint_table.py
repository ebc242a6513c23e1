"""The table of joints, for the window, the report and CSV."""

import csv
import io
import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

from statics.base import units
from statics.masonry.places import place_of
from statics.masonry.state import State
from statics.parts.framed import Findings
from statics.results.lines import joint_figures
from statics.views.load_path.bodies import bodies_of
from statics.views.load_path.handovers import Seats

# Each column's heading, and the engine's unit for it.
COLUMNS = (
    ("Part", ""),
    ("Joint", ""),
    ("Place", ""),
    ("From x", "m"),
    ("From y", "m"),
    ("To x", "m"),
    ("To y", "m"),
    ("Length", "m"),
    ("Breadth", "m"),
    ("Normal", "kN"),
    ("Shear", "kN"),
    ("Eccentricity", "m"),
    ("Share of edge", ""),
    ("Stress", "MPa"),
    ("Friction needed", ""),
    ("Holds", ""),
    ("Stones", ""),
)
Columns = Sequence[tuple[str, str]]
Cell = str | int | float | None


class JointRow(NamedTuple):
    joint: int
    # The cells are in the engine's units. None means that there is no such value.
    cells: tuple[Cell, ...]


def headings(columns: Columns = COLUMNS) -> list[str]:
    """The heading of each column, with the unit that is shown."""
    return [f"{name}, {units.shown(unit)}" if unit else name for name, unit in columns]


def joint_rows(state: State) -> list[JointRow]:
    """A row for each joint, part by part. A joint between two parts is listed once.

    Joints and stones have the numbers that they have on the drawing.
    """
    assembly = state.assembly
    seats = Seats(bodies_of(assembly))
    rows = []
    for member in assembly.members:
        # Joints that are in no cut are numbered on from those that are.
        further = itertools.count(seats.of(member.stones.start).body.cuts + 1)
        for joint, sense in zip(member.joints.tolist(), member.sense, strict=True):
            name, place = place_of(assembly, joint)
            if name != member.part.name:
                continue
            figures = joint_figures(state, joint, sense)
            reach = float(state.reach[joint])
            sides = assembly.sides[joint]
            seat = seats.of(int(sides[member.holds(sides)][0]), joint)
            beside = (seats.of(stone) for stone in sides.tolist() if stone >= 0)
            stones = sorted({each.course + 1 for each in beside if each.body is seat.body})
            cells = (
                name,
                seat.cut + 1 if seat.cut >= 0 else next(further),
                place,
                *figures.start,
                *figures.end,
                math.dist(figures.start, figures.end),
                float(assembly.joints.breadth[joint]),
                figures.normal,
                figures.shear,
                figures.eccentricity,
                None if math.isnan(reach) else reach,
                figures.stress,
                figures.friction_needed,
                "yes" if figures.holds else "no",
                " and ".join(map(str, stones)),
            )
            rows.append(JointRow(joint, cells))
    return rows


def cell_text(cell: Cell, unit: str) -> str:
    """The cell as it is shown, with the same number of decimals all down its column."""
    if not isinstance(cell, float):
        return "" if cell is None else str(cell)
    if math.isinf(cell):
        return "unlimited"
    in_engine_unit = 2 if unit.startswith("kN") else 3
    decimals = max(0, in_engine_unit + round(math.log10(units.size(unit))))
    rounded = round(cell / units.size(unit), decimals)
    return f"{rounded:z,.{decimals}f}".replace("-", "−")


def _csv_text(cell: Cell, unit: str) -> str:
    """The cell as it is written to CSV."""
    if isinstance(cell, float) and math.isfinite(cell):
        return f"{round(cell / units.size(unit), 9):z.9g}"
    text = cell_text(cell, unit)
    # A spreadsheet would take these for the start of a formula.
    if text.lstrip().startswith(("=", "+", "-", "@")) or text.startswith(("\t", "\r")):
        return f"'{text}"
    return text


def _with_combination(cells: list[str], combination: str) -> list[str]:
    """A row of the CSV file. The combination keeps the column that users' programs read it from."""
    return [*cells[:-1], combination, cells[-1]]


def as_csv(states: dict[str, State], frames: dict[str, Findings]) -> bytes:
    """A CSV file of the joints in each combination, and then of each frame's table."""
    text = io.StringIO()
    writer = csv.writer(text)
    if states:
        writer.writerow(_with_combination(headings(), "Combination"))
    for name, state in states.items():
        for row in joint_rows(state):
            cells = (
                _csv_text(cell, unit) for cell, (_, unit) in zip(row.cells, COLUMNS, strict=True)
            )
            writer.writerow(_with_combination([*cells], _csv_text(name, "")))
    for name, found in frames.items():
        if text.tell():
            writer.writerow([])
        writer.writerow(["Part", *headings(found.columns)])
        for each in found.rows:
            cells = (
                _csv_text(cell, unit) for cell, (_, unit) in zip(each, found.columns, strict=True)
            )
            writer.writerow([_csv_text(name, ""), *cells])
    return text.getvalue().encode("utf-8-sig")  # the mark tells a spreadsheet that it is UTF-8

"""The table of joints, for the window, the report and CSV."""

import csv
import io
import math
from collections.abc import Sequence
from typing import NamedTuple

from statics.base import units
from statics.masonry.places import place_of
from statics.masonry.state import State
from statics.parts.framed import Findings
from statics.results.lines import joint_figures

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
)
Columns = Sequence[tuple[str, str]]
Cell = str | int | float | None


class JointRow(NamedTuple):
    joint: int
    # In the engine's units. None is no such value.
    cells: tuple[Cell, ...]


def headings(columns: Columns = COLUMNS) -> list[str]:
    return [f"{name}, {units.shown(unit)}" if unit else name for name, unit in columns]


def joint_rows(state: State) -> list[JointRow]:
    """Each joint once, part by part."""
    assembly, rows = state.assembly, []
    for member in assembly.members:
        for number, (joint, sense) in enumerate(
            zip(member.joints.tolist(), member.sense, strict=True)
        ):
            name, place = place_of(assembly, joint)
            if name != member.part.name:
                continue
            on, reach = joint_figures(state, joint, sense), float(state.reach[joint])
            cells = (
                *(name, number + 1, place, *on.start, *on.end),
                *(math.dist(on.start, on.end), float(assembly.joints.breadth[joint])),
                *(on.normal, on.shear, on.eccentricity, None if math.isnan(reach) else reach),
                *(on.stress, on.friction_needed, "yes" if on.holds else "no"),
            )
            rows.append(JointRow(joint, cells))
    return rows


def cell_text(cell: Cell, unit: str) -> str:
    """For reading, with as many decimals in each row."""
    if not isinstance(cell, float):
        return "" if cell is None else str(cell)
    if math.isinf(cell):
        return "unlimited"
    decimals = max(0, round(math.log10(units.size(unit))) + (2 if unit.startswith("kN") else 3))
    return f"{round(cell / units.size(unit), decimals) + 0.0:,.{decimals}f}".replace("-", "−")


def _exact(cell: Cell, unit: str) -> str:
    if isinstance(cell, float) and math.isfinite(cell):
        return f"{round(cell / units.size(unit), 9) + 0.0:.9g}"
    text = cell_text(cell, unit)
    # A spreadsheet would take these for the start of a formula.
    return f"'{text}" if text.lstrip()[:1] in tuple("=+-@") or text[:1] in ("\t", "\r") else text


def as_csv(states: dict[str, State], frames: dict[str, Findings]) -> bytes:
    """The joints in each combination, then each frame's table. The mark says that it is UTF-8."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerows([[*headings(), "Combination"]] * bool(states))
    for name, state in states.items():
        for row in joint_rows(state):
            cells = (_exact(cell, unit) for cell, (_, unit) in zip(row.cells, COLUMNS, strict=True))
            writer.writerow([*cells, _exact(name, "")])
    for name, found in frames.items():
        writer.writerows([[]] * bool(text.tell()) + [["Part", *headings(found.columns)]])
        for each in found.rows:
            cells = (
                _exact(cell, unit) for cell, (_, unit) in zip(each, found.columns, strict=True)
            )
            writer.writerow([_exact(name, ""), *cells])
    return text.getvalue().encode("utf-8-sig")

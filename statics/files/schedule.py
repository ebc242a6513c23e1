"""Each part's figures as rows of text, for the command line and the panel of checks."""

from collections.abc import Iterator
from typing import NamedTuple

from statics.checks.parts import Check
from statics.result import Result
from statics.results.parts import PartResult, TieResult
from statics.units import figure
from statics.verdict import thrust_range

_FIGURES = {
    "half_weight": "Weight of half the vault",
    "mean_thrust": "Thrust of its mean line",
    "whole_weight": "Weight of the whole dome",
    "thrust_all_round": "Least thrust all round",
}


class Row(NamedTuple):
    label: str
    text: str
    check: Check | None = None


def row_of(check: Check, *, name_part: bool = False) -> Row:
    where = f" at {check.place}" if check.place else ""
    return Row(
        check.name.capitalize(), check.text + where + (f" of “{check.part}”" * name_part), check
    )


def _masonry(part: PartResult) -> list[Row]:
    rows = [Row("Weight", figure(part.weight, "kN", 4))]
    if part.thrust_min is not None and part.thrust_max is not None:
        rows.append(
            Row("Thrust, passive to active", thrust_range(part.thrust_min, part.thrust_max))
        )
    rows += [Row(f"When {label}", text) for label, text in part.notes.items()]
    rows += [Row(_FIGURES[key], figure(value, "kN")) for key, value in part.figures.items()]
    if part.mine is not None and part.mine.thrust is not None:
        holds = "holds" if part.mine.holds else "does not hold"
        rows.append(Row("My line", f"{holds}; thrust {figure(part.mine.thrust, 'kN')}"))
    return rows + [row_of(check) for check in part.checks]


def _tie(tie: TieResult) -> list[Row]:
    least = [] if tie.force_min is None else [Row("Least pull needed", figure(tie.force_min, "kN"))]
    return [
        Row("Pull", figure(tie.force, "kN")),
        *least,
        Row("Iron needed", figure(tie.iron_area, "cm²")),
    ]


def rows_by_part(result: Result) -> Iterator[tuple[str, list[Row]]]:
    yield from ((name, _masonry(part)) for name, part in result.parts.items())
    yield from ((name, _tie(tie)) for name, tie in result.ties.items())

"""Each part's figures as rows of text, for the command line and the panel of checks."""

from collections.abc import Iterator
from typing import NamedTuple

from statics.checks.parts import Check
from statics.errors import SolverError
from statics.result import Result
from statics.results.frames import FrameResult
from statics.results.parts import PartResult, RoofResult, TieResult
from statics.results.side import NOT_FOUND
from statics.units import factor, figure
from statics.verdict import thrust_range

_FIGURES = {
    "half_weight": "Weight of half the vault",
    "mean_thrust": "Thrust of its mean line",
    "whole_weight": "Weight of the whole dome",
    "thrust_all_round": "Least thrust all round",
}
# The key of the rows of the combinations. No part can have this name.
COMBINATIONS = ""


class Row(NamedTuple):
    label: str
    text: str
    check: Check | None = None
    # The combination that it is about, and whether the model stands in that.
    combination: tuple[str, bool] | None = None

    @property
    def ok(self) -> bool | None:
        return self.combination[1] if self.combination else self.check.ok if self.check else None


def row_of(check: Check, *, name_part: bool = False) -> Row:
    where = f" at {check.place}" if check.place else ""
    return Row(
        check.name.capitalize(), check.text + where + (f" of “{check.part}”" * name_part), check
    )


def combination_rows(result: Result) -> list[Row]:
    """The worst first."""
    each = sorted(result.combinations.items(), key=lambda item: item[0] != result.combination)
    return [
        Row(
            name,
            (f"safety factor {factor(x.safety_factor)}" if x.parts else "stands")
            if x.stands
            else "does not stand",
            None,
            (name, x.stands),
        )
        for name, x in each
    ]


def _masonry(part: PartResult) -> list[Row]:
    try:
        thrusts = _thrusts(part)
    except SolverError:
        thrusts = [Row("Thrust, passive to active", NOT_FOUND)]
    checks = [row_of(check) for check in part.checks]
    return [Row("Weight", figure(part.weight, "kN", 4)), *thrusts, *checks]


def _thrusts(part: PartResult) -> list[Row]:
    rows = []
    if part.thrust_min is not None and part.thrust_max is not None:
        rows.append(
            Row("Thrust, passive to active", thrust_range(part.thrust_min, part.thrust_max))
        )
    rows += [Row(f"When {label}", text) for label, text in part.notes.items()]
    rows += [Row(_FIGURES[key], figure(value, "kN")) for key, value in part.figures.items()]
    if part.mine is not None and part.mine.thrust is not None:
        holds = "holds" if part.mine.holds else "does not hold"
        rows.append(Row("My line", f"{holds}; thrust {figure(part.mine.thrust, 'kN')}"))
    return rows


def _tie(tie: TieResult) -> list[Row]:
    try:
        pull = None if tie.force_min is None else figure(tie.force_min, "kN")
    except SolverError:
        pull = NOT_FOUND
    least = [] if pull is None else [Row("Least pull needed", pull)]
    return [
        Row("Pull", figure(tie.force, "kN")),
        *least,
        Row("Iron needed", figure(tie.iron_area, "cm²")),
    ]


def roof_rows(roof: RoofResult) -> list[Row]:
    rows = [Row("Weight", figure(roof.weight, "kN", 4))]
    for side, (across, up) in zip(("left", "right"), roof.bearings, strict=True):
        text = f"{figure(abs(up), 'kN')} {'up' if up > 0 else 'down'}"
        if abs(across) > 1e-9:
            text += f", {figure(abs(across), 'kN')} to the {'right' if across > 0 else 'left'}"
        rows.append(Row(f"On its {side} wall", text))
    return rows


def _frame(frame: FrameResult) -> list[Row]:
    rows = [Row("Mechanisms, redundants", f"{frame.mechanisms}, {frame.redundants}")] * bool(
        frame.bars
    )
    rows += [
        Row(key.replace("_", " ").capitalize(), figure(*each))
        for key, each in frame._findings.figures.items()
    ]
    bars = [(label, force) for label, force in frame.bars.items() if force is not None]
    most = bars if len(bars) <= 60 else sorted(bars, key=lambda bar: -round(abs(bar[1]), 6))[:10]
    return rows + [Row(f"Bar {label}", figure(force, "kN")) for label, force in most]


def rows_by_part(result: Result) -> Iterator[tuple[str, list[Row]]]:
    yield from ((name, _masonry(part)) for name, part in result.parts.items())
    yield from ((name, _tie(tie)) for name, tie in result.ties.items())
    yield from ((name, roof_rows(roof)) for name, roof in result.roofs.items())
    yield from ((name, _frame(frame)) for name, frame in result.frames.items())

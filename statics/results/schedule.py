"""Each part's figures as rows of text, for the command line and the panel of checks."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from statics.base.errors import SolverError
from statics.base.units import factor, figure, metres, rough_length
from statics.masonry.walls import in_walls
from statics.results.assessment import Assessment
from statics.results.checks.parts import LocatedCheck, kern_use
from statics.results.doubts.doubt import Doubt
from statics.results.frames import FrameAssessment
from statics.results.parts import PartAssessment, RoofAssessment, TieAssessment
from statics.results.side_figures import NOT_FOUND, SideFigures
from statics.results.verdict import thrust_range
from statics.results.webs import WebAssessment

_FIGURES = {
    "half_weight": "Weight of half the vault",
    "mean_thrust": "Thrust of its mean line",
    "whole_weight": "Weight of the whole dome",
    "thrust_all_round": "Least thrust all round",
}
_SUPPORTS = {
    "row": "On a support in a row",
    "end": "On an end wall, between two bays",
    "corner": "On a corner",
    "wall": "On a wall",
    "end wall": "On an end wall",
}
# The key of the rows of the combinations. No part can have this name.
COMBINATIONS = ""
OWN_BEST = "Its own best safety factor"
# In a model of more parts than this, single blocks get no safety factor of their own.
MOST_SOLVED_BLOCKS = 30
# A frame of more bars than this lists only those with the greatest forces.
_MOST_LISTED_BARS = 60
_HARDEST_BARS = 10
# These checks are of one line among many, and their labels say so.
_OF_THE_LINE = {
    "safety factor": "Safety factor of this line",
    "kern": "Kern, for this line",
    "peak stress": "Peak stress of this line",
    "friction needed": "Friction used by this line",
}


class Row(NamedTuple):
    """One line of the schedule: a label and its figure as text."""

    label: str
    text: str
    check: LocatedCheck | None = None
    # The combination that it is about, and whether the model stands in that.
    combination: tuple[str, bool] | None = None

    @property
    def ok(self) -> bool | None:
        """Whether the row passes; None if it sets no limit."""
        if self.combination:
            _, stands = self.combination
            return stands
        return self.check.ok if self.check else None


def row_of(check: LocatedCheck, *, name_part: bool = False) -> Row:
    where = f" at {check.place}" if check.place else ""
    if name_part:
        where += f" of “{check.part}”"
    return Row(_OF_THE_LINE.get(check.name, check.name.capitalize()), check.text + where, check)


def combination_rows(result: Assessment) -> list[Row]:
    """A row for each combination, with the worst first."""
    worst_first = sorted(
        result.combinations.items(), key=lambda item: item[0] != result.combination
    )
    rows = []
    for name, each in worst_first:
        if not each.stands:
            text = "does not stand"
        elif each.parts:
            text = f"safety factor {factor(each.safety_factor)}"
        else:
            text = "stands"
        rows.append(Row(name, text, combination=(name, each.stands)))
    return rows


def _masonry_rows(part: PartAssessment) -> list[Row]:
    try:
        thrusts = _thrust_rows(part)
    except SolverError:
        thrusts = [Row("Thrust, passive to active", NOT_FOUND)]
    checks = [row_of(check) for check in part.checks]
    weight = Row("Weight", figure(part.weight, "kN", 4))
    return [
        weight,
        *thrusts,
        *_own_best_rows(part),
        *checks,
        *web_rows(part.web),
        *_wind_rows(part),
    ]


def web_rows(web: WebAssessment | None) -> list[Row]:
    """The thrusts of a web's networks, and what the least of them puts on each kind of support."""
    if web is None:
        return []
    rows = []
    if web.thrust_min is not None and web.thrust_max is not None:
        is_dome = web.shown.shell.form == "dome"
        label = "Thrust of its networks" + (", all round" if is_dome else "")
        rows.append(Row(label, thrust_range(web.thrust_min, web.thrust_max)))
    for kind, force in web.supports.items():
        ways = (force.across, "across"), (force.along, "along"), (force.down, "down")
        said = [
            f"{figure(size, 'kN')} {way}" for size, way in ways if abs(size) > 1e-4 * force.down
        ]
        text = f"{', '.join(said)}; {metres(force.height)} above the springing"
        if kind == "corner":
            text += f"; {figure(force.level, 'kN')} diagonally"
        rows.append(Row(_SUPPORTS[kind], text))
    return rows


def has_own_factor(part: PartAssessment) -> bool:
    """Whether the part's own safety factor is worked out.

    Each takes a solve of the whole model, which is too much for every stone of a wall.
    """
    members = part.limits.equilibrium.assembly.members
    return bool(len(part.member.work.cuts)) or len(members) <= MOST_SOLVED_BLOCKS


def _own_best_rows(part: PartAssessment) -> list[Row]:
    """The row of the part's own best factor, which is what "Size it" works to.

    It may exceed that of the line that is drawn, which is the best for the whole section.
    """
    if len(part.limits.equilibrium.assembly.members) == 1 or not has_own_factor(part):
        return []
    try:
        if part.own_best is None:
            return []
        combination, safety_factor, state = part.own_best
        text = factor(safety_factor)
        if len(part.masonry_analysis.combinations) > 1:
            text += f" in “{combination.name}”"
        beds = part.member.joints[part.member.cut >= 0]
        if len(beds) and not part.member.part.spans:
            inside = kern_use(state, beds).max() <= 1 + 1e-3
            text += f", with its line {'inside' if inside else 'outside'} the kern"
    except SolverError:
        text = NOT_FOUND
    return [Row(OWN_BEST, text)]


def _wind_rows(part: PartAssessment) -> list[Row]:
    rows = []
    for side in ("left", "right"):
        exposures = [each for each in part.wind if each.side == side]
        runs = [
            f"{rough_length(each.breadth)} broad "
            f"from {rough_length(each.bottom)} to {rough_length(each.top)}"
            for each in exposures
        ]
        if len(runs) > 3:
            broadest = max(each.breadth for each in exposures)
            runs = [f"up to {rough_length(broadest)} broad"]
        if runs:
            rows.append(Row(f"Wind on its {side} side", "; ".join(runs)))
    return rows


def least_rows(result: Assessment) -> list[Row]:
    """The rows of the least stress and friction that any line needs, whichever is drawn."""
    side = SideFigures()
    rows = []
    stress = side.attempt("stress", lambda: result.stress_needed)
    friction = side.attempt("friction", lambda: result.friction_needed)
    if stress is None or math.isfinite(stress):
        text = NOT_FOUND if stress is None else figure(stress, "MPa")
        rows.append(Row("Least stress of any line", text))
    if friction is None or math.isfinite(friction):
        text = NOT_FOUND if friction is None else f"{friction:.2f}"
        rows.append(Row("Least friction of any line", text))
    return rows


def acceptance_of(doubt: Doubt) -> str:
    """The sentence in which a report records an accepted doubt."""
    reason = f" The reason given: {doubt.reason}" if doubt.reason else ""
    return f"Accepted by the user: {doubt.finding}{reason}"


def _thrust_rows(part: PartAssessment) -> list[Row]:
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


def _tie_rows(tie: TieAssessment) -> list[Row]:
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


def roof_rows(roof: RoofAssessment) -> list[Row]:
    rows = [Row("Weight", figure(roof.weight, "kN", 4))]
    for side, (across, up) in zip(("left", "right"), roof.bearings, strict=True):
        text = f"{figure(abs(up), 'kN')} {'up' if up > 0 else 'down'}"
        if abs(across) > 1e-9:
            text += f", {figure(abs(across), 'kN')} to the {'right' if across > 0 else 'left'}"
        rows.append(Row(f"On its {side} wall", text))
    return rows


def _frame_rows(frame: FrameAssessment) -> list[Row]:
    rows = []
    if frame.bars:
        rows.append(Row("Mechanisms, redundants", f"{frame.mechanisms}, {frame.redundants}"))
    rows += [
        Row(key.replace("_", " ").capitalize(), figure(value, unit))
        for key, (value, unit) in frame.findings.figures.items()
    ]
    bars = [(label, force) for label, force in frame.bars.items() if force is not None]
    if len(bars) > _MOST_LISTED_BARS:
        bars.sort(key=lambda bar: -round(abs(bar[1]), 6))
        bars = bars[:_HARDEST_BARS]
    return rows + [Row(f"Bar {label}", figure(force, "kN")) for label, force in bars]


def _unlisted(result: Assessment) -> set[str]:
    """The single stones of walls, but for those that are the worst in some check."""
    if not result.parts or not (is_in_wall := in_walls(result.assembly)).any():
        return set()
    stones = {x.part.name for x in result.assembly.members if is_in_wall[x.stones.start]}
    return stones - {check.part for check in result.checks}


def about_unlisted(result: Assessment) -> str:
    """A sentence on the parts that `rows_by_part` leaves out, or "" if there are none."""
    count = len(_unlisted(result))
    return f"The other {count:,} single stones are no worse in any check." if count else ""


def rows_by_part(result: Assessment, also: str | None = None) -> Iterator[tuple[str, list[Row]]]:
    """The name and the rows of each part: masonry first, then ties, roofs and frames.

    Of a wall's stones, only the worst are given, and that which is `also` asked for.
    """
    unlisted = _unlisted(result) - {also}
    for name, part in result.parts.items():
        if name not in unlisted:
            yield name, _masonry_rows(part)
    yield from ((name, _tie_rows(tie)) for name, tie in result.ties.items())
    yield from ((name, roof_rows(roof)) for name, roof in result.roofs.items())
    yield from ((name, _frame_rows(frame)) for name, frame in result.frames.items())

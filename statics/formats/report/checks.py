"""The chapters on the joints that govern, and on the checks of each part."""

import math
from collections.abc import Iterator

from statics.base.units import figure, metres
from statics.masonry.state import State
from statics.mechanics.plans import RECTANGLE
from statics.results.assessment import Assessment
from statics.results.schedule import about_unlisted, least_rows, rows_by_part
from statics.views.diagrams.joint import joint_detail
from statics.views.diagrams.plate import Plate
from statics.views.page_blocks import (
    Block,
    Card,
    Heading,
    Table,
)

MOST_JOINTS = 4


def _by_hand(state: State, joint: int) -> str:
    """The stress in a rectangular joint, worked out in full."""
    assembly = state.assembly
    normal = float(state.normal[joint])
    eccentricity = abs(float(state.eccentricity[joint]))
    size = 2 * float(assembly.half_length[joint])
    breadth = float(assembly.joints.breadth[joint])
    has_stress = math.isfinite(state.stress[joint]) and not math.isnan(eccentricity)
    if assembly.joints.sunk[joint] or not has_stress:
        return ""
    if assembly.joints.plan[joint] is not RECTANGLE:
        return "The joint is no rectangle: the stress is the linear one that balances its force."
    given = f"N = {figure(normal, 'kN', 4)}, e = {metres(eccentricity)}"
    given += f", L = {metres(size)}, b = {metres(breadth)}"
    rule = (
        "In the kern, σ = N/(b·L) · (1 + 6e/L)"
        if eccentricity <= size / 6
        else "Outside the kern, σ = 2N/(3b·(L/2 − e))"
    )
    return f"{given}. {rule} = {figure(float(state.stress[joint]), 'MPa')}."


def governing_joints(assessment: Assessment, plate: Plate) -> Iterator[Block]:
    """The joints that govern the verdict or a check, each drawn and worked out in full."""
    yield Heading("Governing joints")
    reasons: dict[int, list[str]] = {}
    if (first := assessment.full_verdict.joint) is not None:
        reasons[first] = ["the verdict"]
    for check in assessment.checks:
        if check.joint is not None and not check.name.startswith(("kern", "overturning")):
            reasons.setdefault(check.joint, []).append(check.name)
    for joint, names in list(reasons.items())[:MOST_JOINTS]:
        if (detail := joint_detail(plate, joint)) is not None:
            yield Heading(f"{detail.title} ({', '.join(names)})", 2)
            yield Card(detail.drawing, detail.rows, margins=(60, 6, 60, 70))
            yield _by_hand(assessment.limits.best, joint)


def checks(assessment: Assessment) -> Iterator[Block]:
    yield Heading("Checks")
    if assessment.parts:
        state = "safest state" if assessment.stands else "least bad state"
        if assessment.is_worst_of_several:
            state += f" of “{assessment.combination}”"
        yield f"These, the joints above and the tables in the appendix are in the {state}."
        yield Table((), [(row.label, row.text) for row in least_rows(assessment)], 2)
    for name, rows in rows_by_part(assessment):
        yield Heading(name, 2)
        cells = [
            (row.label, f"{row.text}. Fails." if row.ok is False else row.text) for row in rows
        ]
        yield Table((), cells, 2)
    if others := about_unlisted(assessment):
        yield others

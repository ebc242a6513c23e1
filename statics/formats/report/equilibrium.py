"""The chapter on each combination: its reactions, and the sums that check them."""

from collections.abc import Iterator

import numpy as np

from statics.base.geometry import cross
from statics.base.units import bare, coordinates, figure, shown
from statics.formats.report.plates import plate_in
from statics.masonry.state import State
from statics.mechanics.combinations import factor_on
from statics.model.load_cases import cases_of
from statics.results.assessment import Assessment
from statics.results.lines import reactions_of
from statics.views.page_blocks import (
    Block,
    Figure,
    Heading,
    Table,
)

MOST_COMBINATIONS = 20


def _equilibrium(each: Assessment) -> Iterator[Block]:
    """The reactions, and the sums by which to check them."""
    state = each.limits.best
    forces, resisted = each.limits.equilibrium.forces, state.resisted
    origin = each.assembly.boxes[:, 0].min(axis=0)
    rows = []
    total = np.zeros(3)
    named = [
        (f"Ground under “{x.part}”", coordinates(x.at), np.array([x.at]), np.array([x.force]))
        for x in reactions_of(state)
    ]
    if len(resisted.stone):
        named.insert(0, ("Resistance of the fill", "", resisted.at, resisted.force))
    for name, where, at, force in [("All loads", "", forces.at, forces.force), *named]:
        wrench = np.append(force.sum(axis=0), cross(at - origin, force).sum())
        total += wrench
        rows.append((name, where, *_wrench_texts(wrench, state)))
    rows.append(("Sum", "", *_wrench_texts(total, state)))
    headings = (
        "",
        "At",
        f"To the right, {shown('kN')}",
        f"Upwards, {shown('kN')}",
        f"Moment, {shown('kN·m')}",
    )
    yield Table(headings, rows, 2)
    yield f"Moments are anticlockwise about {coordinates((origin[0], origin[1]))}."


def _wrench_texts(wrench: np.ndarray, state: State) -> list[str]:
    """The two forces and the moment as text, with mere rounding errors shown as 0."""
    wrench = np.where(np.abs(wrench) < 100 * state.noise * state.assembly.extent, 0.0, wrench)
    return [bare(x, unit, 4) for x, unit in zip(wrench, ("kN", "kN", "kN·m"), strict=True)]


def combinations(assessment: Assessment) -> Iterator[Block]:
    cases = cases_of(assessment.model).names
    several = assessment.is_worst_of_several
    yield Heading("Combinations" if several else "Equilibrium")
    worst = sorted(assessment.combinations.items(), key=lambda x: (x[1].stands, x[1].safety_factor))
    in_full = dict(worst[:MOST_COMBINATIONS])
    if len(worst) > len(in_full):
        yield f"Of the {len(worst)} that were checked, these {len(in_full)} are the least safe."
    for name, each in assessment.combinations.items():
        if name not in in_full:
            continue
        factors = ((case, factor_on(each.governing, case)) for case in cases)
        if several:
            yield Heading(name, 2)
        loads = " + ".join(f"{factor:g} × {case}" for case, factor in factors if factor)
        yield f"{loads}. {each.verdict}"
        if several and assessment.parts:
            yield Figure([plate_in(assessment, name, small=True).section()], 0.3)
        if assessment.parts:
            yield from _equilibrium(each)
        else:
            rows = [
                (x.part, coordinates(x.at), ", ".join(figure(round(f, 3), "kN") for f in x.force))
                for x in each.reactions
            ]
            yield Table(("Part", "Support at", "Reaction"), rows, 3)

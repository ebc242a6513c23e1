"""The calculation report, as a run of headings, paragraphs, tables and figures."""

import functools
import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from statics.analysis.masonry_analysis import MasonryAnalysis
from statics.base import units
from statics.base.fields import Field
from statics.base.geometry import cross
from statics.base.record import Record, fields_in_use
from statics.base.units import bare, coordinates, figure, metres, shown
from statics.formats import joint_table
from statics.formats.assumptions import FRAMES, MASONRY, RESPONSIBILITY, program
from statics.masonry.state import State
from statics.mechanics.combinations import factor_on
from statics.mechanics.plans import RECTANGLE
from statics.mechanics.weather import weather_summary
from statics.model.load_cases import cases_of
from statics.model.model import View, resolved_parts
from statics.results.assessment import Assessment
from statics.results.lines import reactions_of
from statics.results.schedule import acceptance_of, combination_rows, least_rows, rows_by_part
from statics.results.side_figures import SideFigures
from statics.views.diagrams.joint import joint_detail
from statics.views.diagrams.plate import Plate
from statics.views.diagrams.sheet import NO_DETAILS, Sheet
from statics.views.diagrams.sheet_choice import sheet_of
from statics.views.page_blocks import Block, Figure, Heading, Table
from statics.views.teaching.showing import annotated, section_share

MOST_JOINTS = 4
MOST_COMBINATIONS = 20
# More polygons than this get the page's whole width.
MOST_BESIDE = 4
_KEPT_SWITCHES = (
    *("units", "funicular", "ribbon", "parallelograms", "numbers", "names_in_exports"),
    *("bar_forces", "one_polygon"),
)


def _value(value: object, field: Field) -> str:
    """A field's value as text, without its unit."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return units.for_reading(value, field.unit).replace("-", "−")
    if isinstance(value, Mapping):
        return ", ".join(f"{key}: {_value(item, field)}" for key, item in value.items())
    if isinstance(value, tuple):
        return f"({', '.join(_value(item, field) for item in value)})"
    return str(value)


def _inputs(record: Record) -> str:
    """The fields of a record that are set, each with its label and unit."""
    said = []
    for key, field in fields_in_use(record).items():
        if (value := getattr(record, key)) not in (None, ()) and key not in ("name", "through"):
            unit = f" {shown(field.unit)}".rstrip().replace(" °", "°")
            said.append(f"{field.label.lower()} {_value(value, field)}{unit}")
    return "; ".join(said)


def _inputs_and_loads(assessment: Assessment) -> Iterator[Block]:
    model = assessment.model
    weather = cases_of(model).weather
    yield Heading("Inputs")
    friction = "none is given, so no joint slides" if model.friction is None else model.friction
    yield f"x runs to the right and y upwards. Friction: {friction}."
    if assessment.parts:
        gap = units.small_length(assessment.assembly.gaps.open)
        yield f"Faces of two parts make a joint if they are within {gap} of each other."
    rows = [(part.name, part.kind, _inputs(part)) for part in resolved_parts(model)]
    rows += [("", "support", _inputs(each)) for each in model.supports]
    rows += [("", "no joint", _inputs(each)) for each in model.no_joints]
    rows += [("", "crack", _inputs(each)) for each in model.cracks]
    yield Table(("Name", "Kind", "Values"), rows, 3)
    yield Heading("Loads")
    rows = [(load.name or "", load.noun.lower(), _inputs(load)) for load in model.loads]
    if weather is not None:
        rows.append(("", "weather", f"{weather_summary(weather)}; {_inputs(weather)}"))
    if rows:
        yield Table(("Name", "Kind", "Values"), rows, 3)
    if not assessment.parts:
        return
    analysis = assessment.masonry_analysis
    yield f"The masonry weighs {figure(assessment.weight, 'kN', 5)}, which is in the case “dead”."
    totals = [(case, *_resultant(analysis, case)) for case in analysis.cases]
    force = shown("kN")
    yield Table(("Case", f"To the right, {force}", f"Upwards, {force}"), totals)


def _resultant(analysis: MasonryAnalysis, case: str) -> Iterator[str]:
    """The total force of a load case, to the right and upwards, as text."""
    return (bare(round(x, 6), "kN", 4) for x in analysis.of_case(case, True).force.sum(axis=0))


def _plain_view(view: View) -> View:
    """The view with only its units, and the switches that say how forces are drawn."""
    return View(**{key: getattr(view, key) for key in _KEPT_SWITCHES})


def _figures(sheet: Sheet, height: float) -> Iterator[Figure]:
    """A sheet's named section beside its forces; or above them, if they are many polygons."""
    section = annotated(sheet.section(), sheet, exported=True)
    forces = functools.partial(sheet.forces, NO_DETAILS)
    polygons = len(sheet.path.shown) if isinstance(sheet, Plate) and sheet.path else 0
    if sheet.framework or sheet.model.view.one_polygon or polygons <= MOST_BESIDE:
        yield Figure([section, forces], height, section_share(sheet.model))
    else:
        yield Figure([section], height)
        yield Figure([forces], 0.6)


def _plate(assessment: Assessment, name: str, cracked: bool = False, small: bool = False) -> Plate:
    """The plate of the named combination: in the safest state, or the one that fits the cracks.

    One that is `small` has no aids on its section.
    """
    model = assessment.model
    view = replace(_plain_view(model.view), combination=name)
    if small:
        view = View(combination=name, funicular=False, one_polygon=True, units=view.units)
    cracks = model.cracks if cracked else ()
    plain = replace(model, view=view, ghost=None, study=None, cracks=cracks)
    return Plate(Assessment(plain)).settled()


def _equilibrium(each: Assessment) -> Iterator[Block]:
    """The reactions, and the sums by which to check them."""
    forces = each.limits.equilibrium.forces
    state = each.limits.best
    origin = each.assembly.boxes[:, 0].min(axis=0)
    rows = []
    total = np.zeros(3)
    named = [
        (f"Ground under “{x.part}”", coordinates(x.at), np.array([x.at]), np.array([x.force]))
        for x in reactions_of(state)
    ]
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


def _combinations(assessment: Assessment) -> Iterator[Block]:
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
            yield Figure([_plate(assessment, name, small=True).section()], 0.3)
        if assessment.parts:
            yield from _equilibrium(each)
        else:
            rows = [
                (x.part, coordinates(x.at), ", ".join(figure(round(f, 3), "kN") for f in x.force))
                for x in each.reactions
            ]
            yield Table(("Part", "Support at", "Reaction"), rows, 3)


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


def _governing(assessment: Assessment, plate: Plate) -> Iterator[Block]:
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
            yield replace(detail, title=f"{detail.title} ({', '.join(names)})")
            yield _by_hand(assessment.limits.best, joint)


def _schedules(assessment: Assessment) -> Iterator[Block]:
    """The tables of all stones and all joints."""
    assembly = assessment.assembly
    load = assessment.limits.equilibrium.load
    yield Heading("Stones")
    yield "Each stone is held in balance by these loads and by the forces in its joints."
    rows = []
    for stone, centroid in enumerate(assembly.centroid):
        member = assembly.member_of(stone)
        moment = load[stone, 2] - cross(centroid - assembly.centre, load[stone, :2])
        cells = (*centroid, assembly.weight[stone], *load[stone, :2], moment)
        sizes = zip(cells, ("m", "m", "kN", "kN", "kN", "kN·m"), strict=True)
        texts = [joint_table.cell_text(float(value), unit) for value, unit in sizes]
        rows.append((member.part.name, str(stone - member.stones.start + 1), *texts))
    size, force = shown("m"), shown("kN")
    headings = (
        "Part",
        "Stone",
        f"Centroid x, {size}",
        f"Centroid y, {size}",
        f"Own weight, {force}",
        f"All loads x, {force}",
        f"All loads y, {force}",
        f"Their moment, {shown('kN·m')}",
    )
    yield Table(headings, rows)
    yield Heading("Joints")
    yield (
        "Shear and eccentricity are positive towards “to”, for the force from the stone on the "
        "left, or above. Joint k comes before stone k, and its force is ray k."
    )
    chosen = [
        i
        for i, (name, _) in enumerate(joint_table.COLUMNS)
        if name not in ("Place", "Length", "Share of edge", "Stones")
    ]
    yield Table(
        [joint_table.headings()[i] for i in chosen],
        [
            [joint_table.cell_text(row.cells[i], joint_table.COLUMNS[i][1]) for i in chosen]
            for row in joint_table.joint_rows(assessment.limits.best)
        ],
    )


def _frames(assessment: Assessment) -> Iterator[Block]:
    for name, frame in assessment.frames.items():
        model = replace(
            assessment.model,
            view=replace(_plain_view(assessment.model.view), projection="axonometric"),
            study=None,
        )
        sheet = sheet_of(model, name).settled()
        found = frame.findings
        yield Heading(name)
        yield sheet.words.line
        yield from _figures(sheet, 0.42)
        if found.rows:
            yield "Tension is positive."
            measures = [unit for _, unit in found.columns]
            rows = [list(map(joint_table.cell_text, row, measures)) for row in found.rows]
            yield Table(joint_table.headings(found.columns), rows)


def _masonry(assessment: Assessment, plate: Plate) -> Iterator[Block]:
    yield from _figures(plate, 0.42 if assessment.is_worst_of_several else 0.55)
    yield Heading("Collapse, with the dead loads held", 2)
    side = SideFigures()
    notes = side.attempt("load at collapse", lambda: assessment.collapse.notes) or {}
    yield from (*dict.fromkeys(notes.values()), *side.warnings)
    if assessment.is_worst_of_several:
        yield Heading("In each combination", 2)
        yield Table((), [(row.label, row.text) for row in combination_rows(assessment)], 2)
    if assessment.cracks is not None:
        yield Heading("Observed cracks", 2)
        yield assessment.cracks.note
        yield Figure(
            [
                _plate(
                    assessment, assessment.masonry_analysis.calm.name, cracked=True, small=True
                ).section()
            ],
            0.35,
        )


def _checks(assessment: Assessment) -> Iterator[Block]:
    yield Heading("Checks")
    if assessment.parts:
        state = "safest state" if assessment.stands else "least bad state"
        if assessment.is_worst_of_several:
            state += f" of “{assessment.combination}”"
        yield f"These, the joints above and the tables below are in the {state}."
        yield Table((), [(row.label, row.text) for row in least_rows(assessment)], 2)
    for name, rows in rows_by_part(assessment):
        yield Heading(name, 2)
        cells = [
            (row.label, f"{row.text}. Fails." if row.ok is False else row.text) for row in rows
        ]
        yield Table((), cells, 2)


def report(assessment: Assessment) -> Iterator[Block]:
    """The blocks of the calculation report, in the units in use."""
    plate = _plate(assessment, assessment.combination) if assessment.parts else None
    yield Heading(assessment.model.title or "Calculation report", 0)
    yield Heading("Verdict")
    yield assessment.verdict
    yield from (f"Warning: {warning}" for warning in assessment.warnings)
    if assessment.accepted:
        yield Heading("Doubts that the user has accepted", 2)
        yield "The verdict takes these on trust."
        yield from map(acceptance_of, assessment.accepted)
    if plate:
        yield from _masonry(assessment, plate)
    yield from _frames(assessment)
    yield from _inputs_and_loads(assessment)
    yield from _combinations(assessment)
    if plate:
        yield from _governing(assessment, plate)
    yield from _checks(assessment)
    if plate:
        yield from _schedules(assessment)
    yield Heading("Assumptions and their limits")
    if plate:
        yield from MASONRY
    if assessment.frames:
        yield FRAMES
    yield RESPONSIBILITY
    yield f"Worked out by {program()}."

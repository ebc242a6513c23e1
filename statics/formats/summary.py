"""An assessment as the text and the JSON that `thrustline check` prints."""

import json
import math
from dataclasses import asdict
from typing import Any

from statics.base.units import coordinates, figure
from statics.mechanics.combinations import Pattern, factor_on
from statics.mechanics.weather import weather_summary
from statics.model.load_cases import cases_of
from statics.results.assessment import Assessment
from statics.results.checks.parts import Check
from statics.results.collapse import WAYS, CollapseAssessment
from statics.results.cracks import CrackAssessment
from statics.results.doubts.doubt import Doubt
from statics.results.frames import FrameAssessment
from statics.results.lines import Joint
from statics.results.parts import PartAssessment, RoofAssessment, TieAssessment
from statics.results.public_parts import plain_checks
from statics.results.schedule import about_unlisted, acceptance_of, has_own_factor, rows_by_part
from statics.results.side_figures import SideFigures
from statics.results.webs import WebAssessment

# What a warning calls each side figure that the solver fails to find.
_FRICTION = "least friction"
_STRESS = "least stress"
_CRACKS = "fit of the cracks"
_COLLAPSE = "load at collapse"


def _finite(value: float | None) -> float | None:
    """The value, or None if JSON cannot hold it."""
    return value if value is not None and math.isfinite(value) else None


def _joint(joint: Joint) -> dict[str, Any]:
    return {
        "from": joint.start,
        "to": joint.end,
        "point": joint.point,
        "normal": joint.normal,
        "shear": joint.shear,
        "eccentricity": joint.eccentricity,
        "stress": _finite(joint.stress),
        "friction_needed": _finite(joint.friction_needed),
        "holds": joint.holds,
    }


def _check(check: Check) -> dict[str, Any]:
    figures = asdict(plain_checks([check])[0])
    return figures | {"value": _finite(check.value), "limit": _finite(check.limit)}


def _doubt(doubt: Doubt) -> dict[str, Any]:
    return {"part": doubt.part, "text": doubt.text} | asdict(doubt)


def _tie(name: str, tie: TieAssessment, side: SideFigures) -> dict[str, Any]:
    return {
        "weight": 0.0,
        "force": tie.force,
        "force_min": side.attempt(f"least pull of “{name}”", lambda: tie.force_min),
        "iron_area": tie.iron_area,
    }


def _thrusts(part: PartAssessment) -> dict[str, Any]:
    return {
        "thrust_min": _finite(part.thrust_min),
        "thrust_max": _finite(part.thrust_max),
        "hinges_min": part.least and part.least.hinges,
        "hinges_max": part.most and part.most.hinges,
        **part.figures,
        **({"notes": part.notes} if part.notes else {}),
    }


def _web(web: WebAssessment) -> dict[str, Any]:
    return {
        "fits": web.fits,
        "least_thickness": web.least_thickness,
        "safety_factor": _finite(web.safety_factor) or None,
        "thrust_min": _finite(web.thrust_min),
        "thrust_max": _finite(web.thrust_max),
        "supports": {kind: asdict(force) for kind, force in web.supports.items()},
    }


def _part(name: str, part: PartAssessment, side: SideFigures) -> dict[str, Any]:
    figures: dict[str, Any] = {"weight": part.weight}
    if part.safest.thrust is not None:
        figures |= dict.fromkeys(("thrust_min", "thrust_max", "hinges_min", "hinges_max"))
        figures |= side.attempt(f"range of thrust of “{name}”", lambda: _thrusts(part)) or {}
    if mine := side.attempt(f"own line of “{name}”", lambda: part.mine):
        joints = [_joint(joint) for joint in mine.joints]
        figures["mine"] = {"holds": mine.holds, "thrust": mine.thrust, "joints": joints}
    if has_own_factor(part):
        own = side.attempt(f"own safety factor of “{name}”", lambda: part.safety_factor)
        figures["safety_factor"] = _finite(own)
    if (web := part.web) is not None:
        figures["web"] = side.attempt(f"web of “{name}”", lambda: _web(web))
    if part.wind:
        figures["wind"] = [asdict(exposure) for exposure in part.wind]
    figures["checks"] = [_check(check) for check in part.checks]
    return figures | {"joints": [_joint(joint) for joint in part.joints]}


def _roof(roof: RoofAssessment) -> dict[str, Any]:
    return {"weight": roof.weight, "bearings": roof.bearings, "cases": roof.cases}


def _frame(frame: FrameAssessment) -> dict[str, Any]:
    counts = {"mechanisms": frame.mechanisms, "redundants": frame.redundants}
    return {"weight": 0.0, **counts, "bars": frame.bars, **frame.figures, "table": frame.table}


def _collapse(collapse: CollapseAssessment) -> dict[str, Any]:
    figures = {way: _finite(getattr(collapse, way)) for way in ("wind", *WAYS)}
    for way in ("tilt_left", "tilt_right"):
        tilt = figures[way]
        figures[f"{way}_degrees"] = None if tilt is None else math.degrees(math.atan(tilt))
    mechanisms = {way: asdict(each) for way, each in collapse.mechanisms.items()}
    return {**figures, "notes": collapse.notes, "mechanisms": mechanisms}


def _cracks(cracks: CrackAssessment) -> dict[str, Any]:
    thrust = {name: list(map(_finite, both)) for name, both in cracks.thrust.items()}
    return {"fit": cracks.fit, "note": cracks.note, "thrust": thrust}


def _combination(assessment: Assessment) -> dict[str, Any]:
    combination = assessment.governing
    acting = {case: factor_on(combination, case) for case in cases_of(assessment.model).names}
    return {
        "factors": {case: factor for case, factor in acting.items() if factor},
        "idle_loads": sorted(combination.idle) if isinstance(combination, Pattern) else [],
        "stands": assessment.stands,
        "verdict": assessment.verdict,
        "safety_factor": _finite(assessment.safety_factor) or None,
        "reactions": [asdict(reaction) for reaction in assessment.reactions],
    }


def as_json(assessment: Assessment) -> str:
    """The assessment as JSON, always in the engine's units."""
    side = SideFigures()
    weather = cases_of(assessment.model).weather
    figures = {
        "stands": assessment.stands,
        "verdict": assessment.verdict,
        "doubts": list(map(_doubt, assessment.doubts)),
        "accepted": list(map(_doubt, assessment.accepted)),
        "warnings": assessment.warnings,
        "safety_factor": _finite(assessment.safety_factor) or None,
        "friction_needed": _finite(side.attempt(_FRICTION, lambda: assessment.friction_needed)),
        "stress_needed": _finite(side.attempt(_STRESS, lambda: assessment.stress_needed)),
        "weight": assessment.weight,
        "volume": assessment.volume,
        "checks": [_check(check) for check in assessment.checks],
        "parts": {name: _part(name, part, side) for name, part in assessment.parts.items()}
        | {name: _tie(name, tie, side) for name, tie in assessment.ties.items()}
        | {name: _roof(roof) for name, roof in assessment.roofs.items()}
        | {name: _frame(frame) for name, frame in assessment.frames.items()},
        "reactions": [asdict(reaction) for reaction in assessment.reactions],
        "rule": weather.rule if weather else None,
        "combination": assessment.combination,
        "combinations": {
            name: _combination(each) for name, each in assessment.combinations.items()
        },
        "cracks": side.attempt(_CRACKS, lambda: assessment.cracks and _cracks(assessment.cracks)),
        "collapse": side.attempt(_COLLAPSE, lambda: _collapse(assessment.collapse)),
    }
    figures |= {"warnings": [*assessment.warnings, *side.warnings], "failed": list(side.failed)}
    return json.dumps(figures, indent=1, allow_nan=False)


def as_text(assessment: Assessment) -> str:
    """The assessment as plain text, in the units in use."""
    lines = [assessment.model.title] if assessment.model.title else []
    side = SideFigures()
    cracks = side.attempt(_CRACKS, lambda: assessment.cracks.note if assessment.cracks else None)
    friction = _finite(side.attempt(_FRICTION, lambda: assessment.friction_needed))
    stress = _finite(side.attempt(_STRESS, lambda: assessment.stress_needed))
    collapse = side.attempt(_COLLAPSE, lambda: assessment.collapse.notes) or {}
    warnings = (*assessment.warnings, *side.warnings)
    lines += [assessment.verdict, *(f"Warning: {warning}" for warning in warnings)]
    lines += [*map(acceptance_of, assessment.accepted), ""]
    if cracks is not None:
        lines.append(cracks)
    if assessment.parts:
        lines.append(f"Weight of masonry: {figure(assessment.weight, 'kN', 4)}")
    if assessment.parts and friction is not None:
        needed = f"{friction:.3f}" if friction >= 5e-4 else "none"
        lines.append(f"Least friction with which a line fits: {needed}")
    if assessment.parts and stress is not None:
        lines.append(f"Least peak stress with which a line fits: {figure(stress, 'MPa')}")
    if weather := cases_of(assessment.model).weather:
        lines.append(f"Snow and wind: {weather_summary(weather)}")
    if assessment.is_worst_of_several:
        lines += ["", "Combinations"]
        width = max(map(len, assessment.combinations))
        lines += [f"  {name:<{width}}  {x.verdict}" for name, x in assessment.combinations.items()]
    if collapse:
        lines += ["", "Collapse, with the dead loads held"]
        lines += [f"  {note}" for note in dict.fromkeys(collapse.values())]
    if assessment.is_worst_of_several:
        lines += ["", f"What follows is in “{assessment.combination}”."]
    for name, rows in rows_by_part(assessment):
        lines += ["", name, *(f"  {row.label:<27} {row.text}" for row in rows)]
    if others := about_unlisted(assessment):
        lines += ["", others]
    state = "safest" if assessment.stands else "least bad"
    heading = f"Reactions of the {state} line" if assessment.parts else "Reactions"
    lines += ["", f"{heading} (to the right, upwards)"]
    for reaction in assessment.reactions:
        force = ", ".join(figure(component, "kN") for component in reaction.force)
        lines.append(f"  {reaction.part} at ({coordinates(reaction.at)}): {force}")
    if assessment.parts and len((resisted := assessment.limits.best.resisted).stone):
        across = resisted.force[:, 0]
        right, left = (figure(abs(across[way].sum()), "kN") for way in (across > 0, across < 0))
        lines.append(f"  The fill resists with {right} to the right, and {left} to the left.")
    return "\n".join(lines)

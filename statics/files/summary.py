"""A result as the text and the JSON that `thrustline check` prints."""

import json
import math
from typing import Any

from statics.checks.parts import Check
from statics.files.schedule import rows_by_part
from statics.result import Result
from statics.results.collapse import WAYS, Collapse
from statics.results.cracks import CrackResult
from statics.results.frames import FrameResult
from statics.results.lines import Joint
from statics.results.parts import PartResult, RoofResult, TieResult
from statics.units import coordinates, figure


def _finite(value: float | None) -> float | None:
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
    figures = {key: value for key, value in vars(check).items() if not key.startswith("_")}
    return figures | {"value": _finite(check.value), "limit": _finite(check.limit)}


def _tie(tie: TieResult) -> dict[str, Any]:
    return {
        "weight": 0.0,
        "force": tie.force,
        "force_min": tie.force_min,
        "iron_area": tie.iron_area,
    }


def _part(part: PartResult) -> dict[str, Any]:
    figures: dict[str, Any] = {"weight": part.weight}
    if part.safest.thrust is not None:
        figures |= {
            "thrust_min": _finite(part.thrust_min),
            "thrust_max": _finite(part.thrust_max),
            "hinges_min": part.least and part.least.hinges,
            "hinges_max": part.most and part.most.hinges,
        }
    if part.mine is not None:
        mine = part.mine
        joints = [_joint(joint) for joint in mine.joints]
        figures["mine"] = {"holds": mine.holds, "thrust": mine.thrust, "joints": joints}
    figures |= {**part.figures, **({"notes": part.notes} if part.notes else {})}
    figures["checks"] = [_check(check) for check in part.checks]
    return figures | {"joints": [_joint(joint) for joint in part.joints]}


def _roof(roof: RoofResult) -> dict[str, Any]:
    return {"weight": roof.weight, "bearings": roof.bearings, "cases": roof.cases}


def _frame(frame: FrameResult) -> dict[str, Any]:
    counts = {"mechanisms": frame.mechanisms, "redundants": frame.redundants}
    return {"weight": 0.0, **counts, "bars": frame.bars, **frame.figures, "table": frame.table}


def _collapse(collapse: Collapse) -> dict[str, Any]:
    figures = {way: _finite(getattr(collapse, way)) for way in ("wind", *WAYS)}
    for way in ("tilt_left", "tilt_right"):
        tilt = figures[way]
        figures[f"{way}_degrees"] = tilt and math.degrees(math.atan(tilt))
    mechanisms = {way: vars(each) for way, each in collapse.mechanisms.items()}
    return {**figures, "notes": collapse.notes, "mechanisms": mechanisms}


def _cracks(cracks: CrackResult) -> dict[str, Any]:
    thrust = {name: list(map(_finite, both)) for name, both in cracks.thrust.items()}
    return {"fit": cracks.fit, "note": cracks.note, "thrust": thrust}


def _combination(result: Result) -> dict[str, Any]:
    acting = {case: result._combination._factor(case) for case in result.model._cases}
    return {
        "factors": {case: factor for case, factor in acting.items() if factor},
        "stands": result.stands,
        "verdict": result.verdict,
        "safety_factor": _finite(result.safety_factor) or None,
        "reactions": [vars(reaction) for reaction in result.reactions],
    }


def as_json(result: Result) -> str:
    figures = {
        "stands": result.stands,
        "verdict": result.verdict,
        "warnings": result.warnings,
        "safety_factor": _finite(result.safety_factor) or None,
        "friction_needed": _finite(result.friction_needed),
        "weight": result.weight,
        "volume": result.volume,
        "checks": [_check(check) for check in result.checks],
        "parts": {name: _part(part) for name, part in result.parts.items()}
        | {name: _tie(tie) for name, tie in result.ties.items()}
        | {name: _roof(roof) for name, roof in result.roofs.items()}
        | {name: _frame(frame) for name, frame in result.frames.items()},
        "reactions": [vars(reaction) for reaction in result.reactions],
        "rule": weather.rule if (weather := result.model._weather) else None,
        "combination": result.combination,
        "combinations": {name: _combination(each) for name, each in result.combinations.items()},
        "cracks": result.cracks and _cracks(result.cracks),
        "collapse": _collapse(result.collapse),
    }
    return json.dumps(figures, indent=1, allow_nan=False)


def as_text(result: Result) -> str:
    lines = [result.model.title] if result.model.title else []
    lines += [result.verdict, *(f"Warning: {warning}" for warning in result.warnings), ""]
    if result.cracks is not None:
        lines.append(result.cracks.note)
    lines += [f"Weight of masonry: {figure(result.weight, 'kN', 4)}"] * bool(result.parts)
    if result.parts and math.isfinite(result.friction_needed):
        lines.append(f"Least friction with which a line fits: {figure(result.friction_needed)}")
    if weather := result.model._weather:
        lines.append(f"Snow and wind: {weather._summary()}")
    if result._several:
        lines += ["", "Combinations"]
        lines += [f"  {name:<29} {each.verdict}" for name, each in result.combinations.items()]
    lines += ["", "Collapse, with the dead loads held"] * bool(result.parts)
    lines += [f"  {note}" for note in dict.fromkeys(result.collapse.notes.values())]
    if result._several:
        lines += ["", f"What follows is in “{result.combination}”."]
    state = "safest" if result.stands else "least bad"
    for name, rows in rows_by_part(result):
        lines += ["", name, *(f"  {row.label:<28}{row.text}" for row in rows)]
    lines += [
        "",
        f"Reactions{f' of the {state} line' * bool(result.parts)} (to the right, upwards)",
    ]
    for reaction in result.reactions:
        force = ", ".join(figure(component, "kN") for component in reaction.force)
        lines.append(f"  {reaction.part} at ({coordinates(reaction.at)}): {force}")
    return "\n".join(lines)

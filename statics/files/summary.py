"""A result as the text and the JSON that `thrustline check` prints."""

import json
import math
from typing import Any

from statics.result import Joint, Line, PartResult, Result
from statics.units import figure, metres
from statics.verdict import thrust_range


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
    return figures | {"joints": [_joint(joint) for joint in part.joints]}


def as_json(result: Result) -> str:
    figures = {
        "stands": result.stands,
        "verdict": result.verdict,
        "warnings": result.warnings,
        "safety_factor": _finite(result.safety_factor) or None,
        "friction_needed": _finite(result.friction_needed),
        "weight": result.weight,
        "parts": {name: _part(part) for name, part in result.parts.items()},
        "reactions": [vars(reaction) for reaction in result.reactions],
    }
    return json.dumps(figures, indent=1, allow_nan=False)


def _point(point: tuple[float, float]) -> str:
    return f"({metres(point[0])}, {metres(point[1])})"


def _hinges(line: Line | None) -> str:
    hinges = line.hinges if line else ()
    return ", ".join(map(_point, hinges[:6])) + (" …" if len(hinges) > 6 else "")


def as_text(result: Result) -> str:
    lines = [result.model.title] if result.model.title else []
    lines += [result.verdict, *(f"Warning: {warning}" for warning in result.warnings), ""]
    lines.append(f"Weight of masonry: {figure(result.weight, 'kN', 4)}")
    if math.isfinite(result.friction_needed):
        lines.append(f"Least friction with which a line fits: {figure(result.friction_needed)}")
    state = "safest" if result.stands else "least bad"
    for name, part in result.parts.items():
        rows = [("weight", figure(part.weight, "kN", 4))]
        if part.thrust_min is not None and part.thrust_max is not None:
            rows.append(("thrust", thrust_range(part.thrust_min, part.thrust_max)))
            rows.append(("hinges at least thrust", _hinges(part.least)))
            rows.append(("hinges at most thrust", _hinges(part.most)))
        if result.stands and part.joints:
            peak = max(joint.stress for joint in part.joints)
            rows.append((f"peak stress, {state} line", figure(peak, "MPa")))
        if part.mine is not None and part.mine.thrust is not None:
            holds = "holds" if part.mine.holds else "does not hold"
            rows.append(("my line", f"{holds}; thrust {figure(part.mine.thrust, 'kN')}"))
        lines += ["", name, *(f"  {label:<26}{text}" for label, text in rows if text)]
    lines += ["", f"Reactions of the {state} line (to the right, upwards)"]
    for reaction in result.reactions:
        force = ", ".join(figure(component, "kN") for component in reaction.force)
        lines.append(f"  {reaction.part} at {_point(reaction.at)}: {force}")
    return "\n".join(lines)
